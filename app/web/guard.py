"""Who may talk to the server: a page that it served itself, in requests of a bounded size."""

from __future__ import annotations

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...importers.text.toml_file import LARGEST

UPLOADS = "/api/uploads"  # which bounds its own bodies, by the kind of file
LARGEST_REQUEST = 4 * LARGEST  # bytes: a project's text, and a new value in it, as JSON
_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "content-security-policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    """Host stops a site whose name has been pointed at this machine; Origin, a site that calls it outright."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {f"{name}:{port}" for name in _NAMES} | (set(_NAMES) if port == 80 else set())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        headers, received = Headers(scope=scope), 0

        async def bounded() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > LARGEST_REQUEST and scope["path"] != UPLOADS:
                raise HTTPException(413)
            return message

        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self.app if self._own(headers, scope["path"]) else PlainTextResponse("Forbidden", 403)
        await app(scope, bounded, marked)

    def _own(self, headers: Headers, path: str) -> bool:
        host = ",".join(headers.getlist("host")).lower()
        linked = path == "/" or headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        return host in self.hosts and linked and headers.getlist("origin") in ([], [f"http://{host}"])
