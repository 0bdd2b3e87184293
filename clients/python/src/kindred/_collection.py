"""One collection of a server."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any, Union
from urllib.parse import quote

from . import _inputs, _notebook
from ._errors import KindredError, warn
from ._http import Body, Http
from ._inputs import Json
from ._jobs import Job
from ._replies import Facets, Hit, Item, Pair, Result, Summary, facets_of

FilePath = Union[str, "os.PathLike[str]"]

# What a server with a small heap takes in one body, and commits without a long write's turn.
BATCH_ITEMS = 1000
BATCH_BYTES = 4 << 20
BATCH_SEARCHES = 100

INCOMPLETE = "the search is incomplete, so hits may be missing; allow a longer timeout_ms"
LINE = re.compile(r"line (\d+)")


class Collection:
    """Keyword options are the server's, with underscores: max_distance, timeout_ms, id_prefix.

    Ids travel in bodies, never in paths, so that each arrives as it was written.
    """

    def __init__(self, http: Http, name: str) -> None:
        if name.strip(".") == "":
            raise ValueError(f"{name!r} is no collection's name")
        self.name = name
        self._http = http
        self._path = "/v1/collections/" + quote(name, safe="")

    def __repr__(self) -> str:
        return f"Collection({self._http.url + self._path!r})"

    def __len__(self) -> int:
        return int(self._list(limit=1, fields=[])["total"])

    def __contains__(self, id: str) -> bool:
        return bool(self.fetch([id]))

    def __getitem__(self, id: str) -> Item:
        for item in self.fetch([id]):
            return item
        raise KeyError(id)

    def __iter__(self) -> Iterator[Item]:
        return self.items()

    def _post(self, route: str, body: object) -> Any:
        return self._http.json("POST", self._path + route, Body.of_json(body))

    def _list(self, **options: Any) -> Any:
        return self._http.json("GET", self._path + "/items", query=_inputs.parameters(options))

    def info(self) -> Json:
        """Its kind, size, encoders and metadata names."""
        return dict(self._http.json("GET", self._path))

    def add(
        self,
        items: Any,
        *,
        id_column: str | None = None,
        structure_column: str | None = None,
        **options: Any,
    ) -> Summary:
        """Adds or replaces graphs, in batches, each of which is committed by itself.

        `items` is a DataFrame, a dict from ids to items, an iterable of items, or one. An item is
        SMILES, an RDKit molecule, a NetworkX or PyG graph, or a dict of Kindred's JSON.
        """
        summary = Summary()
        for batch in _batches(_inputs.items(items, id_column, structure_column)):
            self._add_batch(batch, options, summary)
        warn(summary._complaints())
        return summary

    def _add_batch(self, batch: list[tuple[str, bytes]], options: Json, summary: Summary) -> None:
        def place(text: str) -> str:
            return LINE.sub(lambda line: batch[int(line[1]) - 1][0], text, count=1)

        body = Body.of_bytes(b"\n".join(line for _, line in batch), "application/x-ndjson")
        try:
            reply = self._http.json(
                "POST", self._path + "/items", body, _inputs.parameters(options)
            )
        except KindredError as refusal:
            if refusal.status != 400 or not LINE.match(str(refusal)):
                raise
            if options.get("strict"):
                raise KindredError(place(str(refusal)), refusal.status) from None
            # The server refuses a batch with no good item, which must not stop the later ones.
            where, _, cause = str(refusal).partition(": ")
            reply = {"rejected": len(batch), "errors": [{"place": where, "cause": cause}]}
        summary._add(reply, place)

    def upload(self, *paths: FilePath, metadata: FilePath | None = None, **options: Any) -> Summary:
        """Indexes files of any format, checkpoints too, in one commit; see `start_upload`."""
        return self.start_upload(*paths, metadata=metadata, **options).wait()

    def start_upload(
        self, *paths: FilePath, metadata: FilePath | None = None, **options: Any
    ) -> Job:
        """Sends files, each of which is read alone. `metadata` is a table with an id column."""
        files = [("file", Path(path).name, _file(path)) for path in paths]
        if metadata is not None:
            files.append(("metadata", Path(metadata).name, _file(metadata)))
        form = Body.of_form(files, _inputs.parameters(options))
        return Job(self._http, self._http.json("POST", self._path + "/jobs", form))

    def train(self, **options: Any) -> Job:
        """Starts to train an encoder on the stored items."""
        return Job(self._http, self._post("/jobs", {**_inputs.options(options), "type": "train"}))

    def reindex(self, **options: Any) -> Job:
        """Starts to build the index anew."""
        return Job(self._http, self._post("/jobs", {**_inputs.options(options), "type": "reindex"}))

    def update(self, changes: Any, *, id_column: str | None = None) -> int:
        """Merges values into metadata, and counts the items that were there.

        `changes` is a dict from ids to values, where None removes a name; or a DataFrame, whose
        empty cells change nothing.
        """
        if _inputs.is_table(changes):
            pairs: Iterable[tuple[Any, Json]] = (
                (id, {name: cell for name, cell in _inputs.plain(row).items() if cell is not None})
                for id, row in _inputs.rows(changes, id_column)
            )
        else:
            pairs = changes.items()
        items = (_inputs.plain({"id": id, "metadata": values}) for id, values in pairs)
        return self._change("/update", "items", items, "updated")

    def delete(self, ids: str | Iterable[str] | None = None, *, filter: str | None = None) -> int:
        """Deletes items by id, or those that pass a filter, and counts them."""
        if (ids is None) == (filter is None):
            raise ValueError("give either ids or filter=")
        if ids is None:
            return int(self._post("/delete", {"filter": filter})["deleted"])
        many = map(_inputs.plain, [ids] if isinstance(ids, str) else ids)
        return self._change("/delete", "ids", many, "deleted")

    def _change(self, route: str, field: str, values: Iterable[Any], count: str) -> int:
        replies = [self._post(route, {field: batch}) for batch in _slices(values, BATCH_ITEMS)]
        missing = [id for reply in replies for id in reply["missing"]]
        if missing:
            warn([f"the collection lacks {len(missing)} of the ids, such as {missing[0]!r}"])
        return sum(reply[count] for reply in replies)

    def fetch(self, ids: Iterable[str]) -> list[Item]:
        """The items of those ids that the collection has."""
        batches = _slices(map(_inputs.plain, ids), BATCH_ITEMS)
        replies = (self._post("/fetch", {"ids": batch}) for batch in batches)
        return [Item._of(item) for reply in replies for item in reply["items"]]

    def items(
        self, filter: str | None = None, *, fields: Sequence[str] | None = None
    ) -> Iterator[Item]:
        """Every item that passes the filter, in the order of their ids."""
        cursor = None
        while True:
            page = self._list(filter=filter, fields=fields, cursor=cursor, limit=BATCH_ITEMS)
            yield from map(Item._of, page["items"])
            cursor = page["cursor"]
            if cursor is None:
                return

    def facets(self, *names: str, filter: str | None = None) -> Facets:
        """For each metadata name, its commonest values with their counts."""
        page = self._list(filter=filter, facets=names, limit=1)
        warn(page.get("warnings", []))
        return facets_of(page)

    def search(
        self, query: Any = None, *, id: str | None = None, smarts: str | None = None, **options: Any
    ) -> Result:
        """One page of hits, for what `add` takes, an InChIKey, a molfile's text, or a file."""
        return self._search(_inputs.query(query, id, smarts), _inputs.options(options))

    def _search(self, query: Json | Path, options: Json) -> Result:
        reply = self._http.json("POST", self._path + "/search", _request(query, options))
        return self._result(reply, query, options)

    def _result(self, reply: Json, query: Json | Path, options: Json) -> Result:
        warn(reply.get("warnings", []) + ([] if reply["complete"] else [INCOMPLETE]))
        later = {name: value for name, value in options.items() if name != "facets"}
        return Result(
            [Hit._of(hit) for hit in reply["hits"]],
            reply["total"]["value"],
            reply["complete"],
            facets_of(reply),
            reply,
            lambda cursor: self._search(query, {**later, "cursor": cursor}),
            lambda result: self._pictures(result, query, options),
        )

    def _pictures(self, result: Result, query: Json | Path, options: Json) -> list[Json | None]:
        hits = [{"id": hit.id, "mapping": hit.mapping} for hit in result.hits[:_notebook.MOST_ROWS]]
        body = {"mode": result.raw["mode"], "hits": hits, "encoder": options.get("encoder")}
        marked = {} if isinstance(query, Path) else {"query": query}
        return list(self._post("/pictures", {**body, **marked})["hits"])

    def search_many(self, queries: Iterable[Any], **options: Any) -> list[Result]:
        """A result for each query, from few requests. Files are searched for one at a time."""
        shared = _inputs.options(options)
        results: list[Result] = []
        for batch in _slices((_inputs.query(q, None, None) for q in queries), BATCH_SEARCHES):
            searches = [{**shared, "query": q} for q in batch if not isinstance(q, Path)]
            replies = iter(self._post("/searches", {"searches": searches})["results"])
            for query in batch:
                reply = None if isinstance(query, Path) else next(replies)
                if reply is None or reply.get("error", {}).get("status") in (429, 503):
                    results.append(self._search(query, shared))
                elif "error" in reply:
                    problem = reply["error"]
                    detail = f"query {len(results)}: {problem['detail']}"
                    raise KindredError(detail, problem["status"])
                else:
                    results.append(self._result(reply, query, shared))
        return results

    def all_hits(
        self, query: Any = None, *, id: str | None = None, smarts: str | None = None, **options: Any
    ) -> Iterator[Hit]:
        """Streams every hit from one state of the collection, and raises if any is missing."""
        request = _request(_inputs.query(query, id, smarts), _inputs.options(options))
        for line in self._http.json_lines("POST", self._path + "/export", request):
            if "id" not in line:
                raise KindredError(f"hits are missing: {line['detail']}")
            yield Hit._of(line)

    def origin(self, path: FilePath | None = None, *, id: str | None = None) -> Json:
        """A model's likeliest parents, and a merge's shares."""
        query = _inputs.query(None if path is None else _file(path), id, None)
        reply = self._http.json("POST", self._path + "/origin", _request(query, {}))
        warn(reply.get("warnings", []))
        return dict(reply)

    def pairs(self, mode: str | None = None, **options: Any) -> Iterator[Pair]:
        """Every pair of duplicates or of kin; the modes that rank need max_distance."""
        for line in self._pairs(mode=mode, **options):
            yield Pair(line["a"], line["b"], line["distance"])

    def clusters(self, mode: str | None = None, **options: Any) -> list[list[str]]:
        """The groups of ids that `pairs` connect, the largest first."""
        return [line["ids"] for line in self._pairs(mode=mode, clusters=True, **options)]

    def _pairs(self, **options: Any) -> Iterator[Json]:
        body = Body.of_json(_inputs.options(options))
        for line in self._http.json_lines("POST", self._path + "/pairs", body):
            if "complete" not in line:
                yield line
            else:
                gaps = [] if line["complete"] else [f"pairs may be missing for {line['undecided']}"]
                warn(line["warnings"] + gaps)

    def dump(self, path: FilePath) -> None:
        """Saves the collection as JSON Lines, which `upload` and `kindred index` read back."""
        partial = Path(f"{os.fspath(path)}.partial")
        try:
            with partial.open("wb") as file:
                file.writelines(self._http.chunks("GET", self._path + "/dump"))
            partial.replace(Path(path))
        finally:
            partial.unlink(missing_ok=True)

    def vectors(self, encoder: str | None = None) -> tuple[Any, Any]:
        """The ids and an encoder's vectors, as NumPy arrays."""
        query = _inputs.parameters({"encoder": encoder})
        content = b"".join(self._http.chunks("GET", self._path + "/vectors", query=query))
        with import_module("numpy").load(io.BytesIO(content)) as arrays:
            return arrays["ids"], arrays["vectors"]


def _file(path: FilePath) -> Path:
    if Path(path).is_dir():
        raise ValueError(
            f"{path} is a folder, and an upload is one file; zip it, or use kindred index"
        )
    return Path(path)


def _request(query: Json | Path, options: Json) -> Body:
    if isinstance(query, Path):
        return Body.of_form([("file", query.name, _file(query))], {"request": json.dumps(options)})
    return Body.of_json({**options, "query": query})


def _slices(values: Iterable[Any], size: int) -> Iterator[list[Any]]:
    rest = iter(values)
    return iter(lambda: list(islice(rest, size)), [])


def _batches(items: Iterable[Json]) -> Iterator[list[tuple[str, bytes]]]:
    """Each item as its name in messages and its line."""
    batch: list[tuple[str, bytes]] = []
    size = 0
    for position, item in enumerate(items):
        line = json.dumps(item, allow_nan=False).encode()
        if batch and (len(batch) == BATCH_ITEMS or size + len(line) > BATCH_BYTES):
            yield batch
            batch, size = [], 0
        batch.append((str(item.get("id", f"item {position}")), line))
        size += len(line)
    if batch:
        yield batch
