"""Work that goes on in the server."""

from __future__ import annotations

import time
from collections.abc import Callable

from ._errors import KindredError, warn
from ._http import Http
from ._inputs import Json
from ._replies import Summary

LONGEST_POLL = 1.0


class Job:
    """An upload, a training or a reindex. `raw` is its JSON as it was last fetched."""

    def __init__(self, http: Http, json: Json) -> None:
        self._http = http
        self.raw = json
        self.id: str = json["id"]

    def __repr__(self) -> str:
        return f"Job({self.raw['type']!r}, {self.raw['collection']!r}, {self.raw['state']!r})"

    def state(self) -> str:
        """Asks the server: queued, running, succeeded, failed or cancelled."""
        self.raw = self._http.json("GET", f"/v1/jobs/{self.id}")
        return str(self.raw["state"])

    def cancel(self) -> None:
        self.raw = self._http.json("DELETE", f"/v1/jobs/{self.id}")

    def wait(
        self,
        timeout: float | None = None,
        progress: Callable[[str, int, int], object] | None = None,
    ) -> Summary:
        """Returns once the job has succeeded. `progress` hears its stage, done and total."""
        start = time.monotonic()
        while self.state() in ("queued", "running"):
            waited = time.monotonic() - start
            if timeout is not None and waited > timeout:
                raise TimeoutError(f"{self} goes on in the server")
            if progress is not None:
                progress(*(self.raw["progress"][name] for name in ("stage", "done", "total")))
            time.sleep(min(LONGEST_POLL, 0.02 + waited / 10))
        if self.raw["state"] != "succeeded":
            raise KindredError(self.raw.get("detail", "the job was cancelled"))
        summary = Summary()._add(self.raw["summary"])
        warn(summary._complaints())
        return summary
