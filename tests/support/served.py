"""A server on a free loopback port, and requests to it."""

import http.client
import json
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from yoheki.app.web import server


@dataclass
class Reply:
    status: int
    headers: dict
    content: bytes

    @property
    def json(self):
        return json.loads(self.content)


@dataclass
class Served:
    folder: Path
    port: int

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}/"

    def send(self, method, path, body=None, headers=None, **query):
        if isinstance(body, dict):
            body, headers = json.dumps(body), {"content-type": "application/json", **(headers or {})}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, f"{path}?{urlencode({'language': 'en', **query})}", body, headers or {})
            reply = connection.getresponse()
            return Reply(reply.status, dict(reply.getheaders()), reply.read())
        finally:
            connection.close()

    def post(self, route, /, **body):
        return self.send("POST", f"/api/{route}", body)

    def upload(self, name, content, **query):
        return self.send("PUT", "/api/uploads", content, name=name, **query)


@contextmanager
def serving(place, port=0, language="en"):
    with server.listen(port) as listener:
        port, running = listener.getsockname()[1], server.server_for(listener, place, language)
        thread = threading.Thread(target=running.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield Served(place, port)
        finally:
            running.should_exit = True
            thread.join()
