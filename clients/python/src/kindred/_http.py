"""Requests to one server, with retries."""

from __future__ import annotations

import http.client
import json
import random
import ssl
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from ._errors import KindredError

CHUNK = 1 << 16
LONGEST_PAUSE = 10.0

# The server has done nothing for such a request, so it is safe to send again.
BUSY = (429, 503)


@dataclass(frozen=True)
class Body:
    """A request's content, which can be produced again for a retry."""

    content_type: str
    length: int
    chunks: Callable[[], Iterable[bytes]]

    @staticmethod
    def of_bytes(content: bytes, content_type: str) -> Body:
        return Body(content_type, len(content), lambda: [content])

    @staticmethod
    def of_json(value: object) -> Body:
        return Body.of_bytes(json.dumps(value, allow_nan=False).encode(), "application/json")

    @staticmethod
    def of_form(files: Sequence[tuple[str, str, Path]], fields: Mapping[str, str]) -> Body:
        """Files, each as (part, name, path), are streamed from the disk."""
        boundary = uuid.uuid4().hex
        start = f"--{boundary}\r\nContent-Disposition: form-data; name="
        pieces: list[bytes | Path] = []
        for part, text in fields.items():
            pieces.append(f'{start}"{part}"\r\n\r\n{text}\r\n'.encode())
        for part, name, path in files:
            label = name.replace('"', '\\"').replace("\r", " ").replace("\n", " ")
            pieces += [f'{start}"{part}"; filename="{label}"\r\n\r\n'.encode(), path, b"\r\n"]
        pieces.append(f"--{boundary}--\r\n".encode())

        def chunks() -> Iterator[bytes]:
            for piece in pieces:
                if isinstance(piece, bytes):
                    yield piece
                else:
                    with piece.open("rb") as file:
                        yield from iter(lambda: file.read(CHUNK), b"")

        length = sum(len(p) if isinstance(p, bytes) else p.stat().st_size for p in pieces)
        return Body(f"multipart/form-data; boundary={boundary}", length, chunks)


class Http:
    """Thread-safe: each request has a connection of its own."""

    def __init__(
        self, url: str, key: str | None, timeout: float, retries: int, tls: ssl.SSLContext | None
    ) -> None:
        self.url = url.rstrip("/")
        self._address = urlsplit(self.url)
        if self._address.scheme not in ("http", "https") or not self._address.hostname:
            raise ValueError(f"{url!r} is no server's URL; write it as http://127.0.0.1:8080")
        self._key = key
        self._timeout = timeout
        self._retries = retries
        self._tls = tls

    def json(
        self,
        method: str,
        path: str,
        body: Body | None = None,
        query: Mapping[str, str] | None = None,
    ) -> Any:
        with self.open(method, path, body, query) as reply:
            return json.loads(reply.read())

    def chunks(
        self,
        method: str,
        path: str,
        body: Body | None = None,
        query: Mapping[str, str] | None = None,
    ) -> Iterator[bytes]:
        """A download, which raises if it is cut off, and may be silent for any time."""
        with self.open(method, path, body, query, patient=True) as reply:
            yield from iter(lambda: reply.read(CHUNK), b"")

    def json_lines(self, method: str, path: str, body: Body) -> Iterator[Any]:
        rest = b""
        for chunk in self.chunks(method, path, body):
            *lines, rest = (rest + chunk).split(b"\n")
            yield from map(json.loads, lines)

    @contextmanager
    def open(
        self,
        method: str,
        path: str,
        body: Body | None,
        query: Mapping[str, str] | None,
        patient: bool = False,
    ) -> Iterator[http.client.HTTPResponse]:
        target = self._address.path + path + ("?" + urlencode(query) if query else "")
        for attempt in range(self._retries + 1):
            connection = self._connection()
            try:
                reply = self._send(connection, method, target, body, patient)
                if reply.status < 300:
                    yield reply
                    return
                if reply.status not in BUSY or attempt == self._retries:
                    raise KindredError(_detail(reply), reply.status)
                pause = _pause(reply.getheader("Retry-After", ""), attempt)
            except (OSError, http.client.HTTPException) as cause:
                raise KindredError(f"the request to {self.url} failed: {cause!r}") from cause
            finally:
                connection.close()
            time.sleep(pause)

    def _connection(self) -> http.client.HTTPConnection:
        host = self._address.netloc
        if self._address.scheme == "https":
            return http.client.HTTPSConnection(host, timeout=self._timeout, context=self._tls)
        return http.client.HTTPConnection(host, timeout=self._timeout)

    def _send(
        self,
        connection: http.client.HTTPConnection,
        method: str,
        target: str,
        body: Body | None,
        patient: bool,
    ) -> http.client.HTTPResponse:
        headers = {"Authorization": f"Bearer {self._key}"} if self._key else {}
        if body is not None:
            headers["Content-Type"] = body.content_type
            headers["Content-Length"] = str(body.length)
        try:
            connection.request(method, target, body.chunks() if body else None, headers)
        except (BrokenPipeError, ConnectionResetError):
            pass  # A server that refuses a large body says why without reading it.
        if patient:
            connection.sock.settimeout(None)
        return connection.getresponse()


def _detail(reply: http.client.HTTPResponse) -> str:
    try:
        return str(json.loads(reply.read())["detail"])
    except (ValueError, KeyError, TypeError):
        return f"the server answered {reply.status} {reply.reason}"


def _pause(retry_after: str, attempt: int) -> float:
    """Grows, and varies so that many clients do not come back together."""
    asked = float(retry_after) if retry_after.isdigit() else 0.0
    return max(asked, min(LONGEST_PAUSE, 0.1 * 2.0**attempt)) * random.uniform(1, 1.5)
