"""The server's replies as objects. Each keeps its JSON in `raw`, with any further fields."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _notebook
from ._inputs import Json

Facets = dict[str, list[tuple[Any, int]]]


@dataclass(frozen=True)
class Item:
    """A stored graph or model. The nodes and edges of a fetched graph are in `raw`."""

    id: str
    smiles: str | None
    metadata: Json
    raw: Json = field(repr=False)

    @staticmethod
    def _of(json: Json) -> Item:
        return Item(json["id"], json.get("smiles"), json["metadata"], json)


@dataclass(frozen=True)
class Hit:
    """An item that a search found. Edits, match counts and a verdict's evidence are in `raw`."""

    id: str
    distance: float
    score: float | None
    verified: bool
    verdict: str | None
    smiles: str | None
    metadata: Json
    mapping: list[int] = field(repr=False)
    names: list[str | None] = field(repr=False)
    raw: Json = field(repr=False)

    @staticmethod
    def _of(json: Json) -> Hit:
        return Hit(
            json["id"],
            json["distance"],
            json.get("score"),
            json["verified"],
            json.get("verdict"),
            json.get("smiles"),
            json["metadata"],
            json.get("mapping", []),
            json.get("names", []),
            json,
        )


class Pair(NamedTuple):
    """Two items of which a search from one finds the other."""

    a: str
    b: str
    distance: float


@dataclass(frozen=True)
class Result:
    """A page of hits. `complete` is false if a deadline left hits out."""

    hits: list[Hit]
    total: int
    complete: bool
    facets: Facets
    raw: Json = field(repr=False)
    _next: Callable[[str], Result] = field(repr=False, compare=False)
    _draw: Callable[[Result], list[Json | None]] = field(repr=False, compare=False)

    def __iter__(self) -> Iterator[Hit]:
        return iter(self.hits)

    def __len__(self) -> int:
        return len(self.hits)

    def pages(self) -> Iterator[Result]:
        """This page and each later one, fetched as they are needed."""
        page = self
        yield page
        while page.raw["cursor"] is not None:
            page = page._next(page.raw["cursor"])
            yield page

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each hit."""
        return to_pandas(self.hits)

    def _repr_html_(self) -> str:
        return _notebook.table([_row(hit) for hit in self.hits], self._draw(self), self.raw)


@dataclass
class Summary:
    """What a write did. `errors` has the place and the cause of each rejection that was told."""

    added: int = 0
    replaced: int = 0
    rejected: int = 0
    errors: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def _add(self, json: Json, place: Callable[[str], str] = str) -> Summary:
        self.added += json.get("added", 0)
        self.replaced += json.get("replaced", 0)
        self.rejected += json["rejected"]
        self.errors += [(place(error["place"]), error["cause"]) for error in json["errors"]]
        self.warnings += [text for text in json.get("warnings", []) if text not in self.warnings]
        return self

    def _complaints(self) -> list[str]:
        first = "; ".join(": ".join(error) for error in self.errors[:3])
        return [f"{self.rejected} rejected, such as {first}"] if self.rejected else []


def facets_of(json: Json) -> Facets:
    return {
        name: [(count["value"], count["count"]) for count in counts]
        for name, counts in json.get("facets", {}).items()
    }


def to_pandas(rows: Iterable[Hit | Item | Pair]) -> Any:
    """Hits, items or pairs as a DataFrame, with a column for each metadata name."""
    pandas = importlib.import_module("pandas")
    records = [row._asdict() if isinstance(row, Pair) else _row(row) for row in rows]
    table = pandas.DataFrame(records) if records else pandas.DataFrame(columns=["id"])
    for name in table.columns:
        values = [record.get(name) for record in records]
        # With a gap in it the column would be of floats, which round large numbers.
        if None in values and all(type(value) is int for value in values if value is not None):
            table[name] = pandas.array(values, dtype="Int64")
    return table


def _row(row: Hit | Item) -> Json:
    shown = ("id", "distance", "score", "verified", "verdict", "matchCount", "smiles", "path")
    own = {name: row.raw[name] for name in shown if name in row.raw}
    for name, value in row.metadata.items():
        own[f"metadata.{name}" if name in shown else name] = value
    return own
