"""What goes wrong."""

from __future__ import annotations

import warnings
from collections.abc import Iterable


class KindredError(Exception):
    """A refusal or a failure. `status` is the HTTP status, or None where there was no reply."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class KindredWarning(UserWarning):
    """Something was guessed, skipped or left undecided."""


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, KindredWarning, stacklevel=3)
