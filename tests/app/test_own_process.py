"""A command that has its process to itself takes short cuts at its start and its end, and loses nothing by them."""

import json
import os
import subprocess
import sys

import pytest

from support.walls import ROOT

PLAIN_ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("PYDANTIC_DISABLE_PLUGINS", "OPENBLAS_NUM_THREADS")
}


def run(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=PLAIN_ENVIRONMENT | environment, check=False)


def test_the_whole_of_a_result_reaches_a_pipe_with_its_status():
    done = run("from yoheki.app.cli import main; main()", "check", ROOT / "samples" / "gravity.toml", "--json")
    assert (done.returncode, done.stderr, json.loads(done.stdout)["ok"]) == (0, b"", True)


@pytest.mark.parametrize(
    ("end", "status", "freed"),
    [("sys.exit(130)", 130, []), ("sys.exit('why')", 1, [b"freed"]), ("1 / 0", 1, [b"freed"]), ("pass", 0, [b"freed"])],
)
def test_threads_and_exit_handlers_finish_before_the_process_ends(end, status, freed):
    code = f"""if True:
        import atexit, sys, threading
        from yoheki.app.cli.own_process import leaving_quickly
        class Object:
            def __del__(self): print("freed")
        kept = Object()
        with leaving_quickly():
            atexit.register(print, "handler")
            threading.Timer(0.05, print, ["thread"]).start()
            {end}"""
    done = run(code)
    assert (done.returncode, done.stdout.split()) == (status, [b"thread", b"handler", *freed])


LOADING = """if True:
    import gc, os, sys
    from yoheki.app.cli.own_process import loading_quickly
    with loading_quickly():
        from pydantic import TypeAdapter
        TypeAdapter(int)
    print(gc.isenabled(), os.environ["OPENBLAS_NUM_THREADS"], "importlib.metadata" in sys.modules)
    from pydantic.plugin._loader import PYDANTIC_ENTRY_POINT_GROUP
    print(PYDANTIC_ENTRY_POINT_GROUP)"""


def test_pydantics_search_for_plugins_is_loaded_only_when_more_is_asked_of_it():
    """It fails if pydantic moves the module that `own_process` stands in for."""
    assert run(LOADING).stdout.split() == [b"True", b"1", b"False", b"pydantic"]


def test_the_users_own_settings_hold():
    done = run(LOADING, OPENBLAS_NUM_THREADS="2", PYDANTIC_DISABLE_PLUGINS="logfire-plugin")
    assert done.stdout.split() == [b"True", b"2", b"True", b"pydantic"]
