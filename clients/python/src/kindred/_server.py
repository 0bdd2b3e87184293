"""A server: one that runs somewhere, or one started for a folder."""

from __future__ import annotations

import os
import secrets
import shutil
import ssl
import subprocess
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, cast

from ._collection import Collection, FilePath
from ._errors import KindredError
from ._http import Body, Http
from ._jobs import Job

KEY_VARIABLE = "KINDRED_API_KEY"
LISTENING = "Listening on "
TIMEOUT = 300.0
RETRIES = 8
STOPPING_SECONDS = 40


class Server:
    """Its collections, by name. Thread-safe."""

    def __init__(self, http: Http) -> None:
        self._http = http
        self.url = http.url

    def __repr__(self) -> str:
        return f"Server({self.url!r})"

    def __getitem__(self, name: str) -> Collection:
        return Collection(self._http, name)

    def __iter__(self) -> Iterator[str]:
        return (one["name"] for one in self._http.json("GET", "/v1/collections")["collections"])

    def create(self, name: str, kind: str = "graphs") -> Collection:
        """The collection of graphs or of models, made unless it is there."""
        self._http.json("PUT", self[name]._path, Body.of_json({"kind": kind}))
        return self[name]

    def drop(self, name: str) -> None:
        """Deletes a collection for good."""
        self._http.json("DELETE", self[name]._path)

    def jobs(self) -> list[Job]:
        """The latest jobs, newest first."""
        return [Job(self._http, job) for job in self._http.json("GET", "/v1/jobs")["jobs"]]


class LocalServer(Server):
    """A server in a child process, until `close`, the end of a `with`, or that of Python.

    `key` is what its page asks for.
    """

    def __init__(self, process: subprocess.Popen[str], url: str, key: str) -> None:
        super().__init__(Http(url, key, TIMEOUT, RETRIES, None))
        self.key = key
        # Tied to the connection, which the server's collections keep alive too.
        self._stop = weakref.finalize(self._http, _stop, process)

    def close(self) -> None:
        self._stop()

    def __enter__(self) -> LocalServer:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


def connect(
    url: str = "http://127.0.0.1:8080",
    *,
    key: str | None = None,
    timeout: float = TIMEOUT,
    retries: int = RETRIES,
    tls: ssl.SSLContext | None = None,
) -> Server:
    """A server, which is not called yet. The key is by default KINDRED_API_KEY's.

    A request that finds it busy is sent again, up to `retries` times.
    """
    return Server(Http(url, key or os.environ.get(KEY_VARIABLE), timeout, retries, tls))


def serve(folder: FilePath, *, command: FilePath | Sequence[str] = "kindred") -> LocalServer:
    """Starts a server for a collection, or for a folder of them, which is made if need be.

    `command` is Kindred's launcher. The server has a new key, so other users cannot reach it.
    """
    words = [os.fspath(command)] if isinstance(command, (str, os.PathLike)) else list(command)
    program = shutil.which(words[0])
    if program is None:
        raise KindredError(f"{words[0]} is not on the PATH; name Kindred's launcher with command=")
    place = Path(folder).absolute()
    place.mkdir(parents=True, exist_ok=True)
    key = secrets.token_hex(16)
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        process = subprocess.Popen(
            [program, *words[1:], "serve", str(place), "--port", "0", "--quiet"],
            env={**os.environ, KEY_VARIABLE: key},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            encoding="utf-8",
            # Interrupting a notebook's cell must not stop the server.
            start_new_session=True,
        )
        try:
            with cast(IO[str], process.stdout) as lines:
                for line in lines:
                    if line.startswith(LISTENING):
                        return LocalServer(process, line[len(LISTENING):].strip(), key)
            process.wait()
            log.seek(0)
            raise KindredError(f"the server did not start: {log.read().strip()}")
        except BaseException:
            _stop(process)
            raise


def _stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.wait(STOPPING_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
