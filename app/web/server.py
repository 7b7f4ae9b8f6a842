"""Listening, on this machine's loopback address alone."""

from __future__ import annotations

import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import uvicorn

from ...errors import InputError
from ...language import say
from .. import console
from .folder import Folder
from .routes import application

LOOPBACK = "127.0.0.1"
# A browser keeps unsaved work by the port, so the same one is used from day to day if it is free.
_USUAL_PORTS = (*range(8642, 8652), 0)


def listen(port: int | None) -> socket.socket:
    """Port 0 is any that is free."""
    cause = ""
    for number in _USUAL_PORTS if port is None else (port,):
        try:
            return socket.create_server((LOOPBACK, number))
        except (OSError, OverflowError) as error:
            cause = getattr(error, "strerror", None) or str(error)
    raise InputError(say("error.no_port", port=port, cause=cause), ("--port",))


def server_for(listener: socket.socket, place: Path, language: str) -> uvicorn.Server:
    """`place` is the folder, or a project or a drawing in it."""
    folder = Folder(place.parent if place.is_file() else place)
    folder.sweep()
    # Where a reply's head and body are sent apart, the body would otherwise wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    app = application(folder, listener.getsockname()[1], language, folder.path(place.name) if place.is_file() else None)
    options = {"lifespan": "off", "ws": "none", "proxy_headers": False, "server_header": False}
    return uvicorn.Server(uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=2, **options))


def serve(place: Path, port: int | None, browse: bool, language: str) -> None:
    with listen(port) as listener:
        server = server_for(listener, place, language)
        address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        console.tell(language, "serving", address=address, folder=(place if place.is_dir() else place.parent).resolve())
        sys.stdout.flush()
        if browse:  # aside, since some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run([listener])
