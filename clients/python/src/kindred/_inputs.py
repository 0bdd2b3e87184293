"""Turns other libraries' objects into Kindred's JSON. It knows them by their attributes, so that
none of the libraries is needed, or imported, until one of its objects comes."""

from __future__ import annotations

import importlib
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

INCHI_KEY = re.compile(r"[A-Z]{14}(-[A-Z]{10}(-[A-Z])?)?")
ID_COLUMNS = ("id", "name")
STRUCTURE_COLUMNS = ("smiles", "canonical_smiles", "romol", "mol", "molecule", "graph")
TENSORS = ("edge_index", "x", "edge_attr", "edge_type", "node_type", "z", "y", "num_nodes")

Json = dict[str, Any]


def plain(value: Any) -> Any:
    """A value that JSON can hold. NumPy's, pandas' and PyTorch's missing values become None."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Mapping):
        return {str(name): plain(inner) for name, inner in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(inner) for inner in value]
    if isinstance(value, (set, frozenset)):
        return [plain(inner) for inner in sorted(value, key=str)]
    raise TypeError(f"Kindred cannot store a {type(value).__name__}: {value!r:.60}")


def options(given: Mapping[str, Any]) -> Json:
    """Keyword arguments under the server's names: max_distance is maxDistance."""
    return {
        re.sub(r"_([a-z])", lambda part: part[1].upper(), name): plain(value)
        for name, value in given.items()
        if value is not None
    }


def parameters(given: Mapping[str, Any]) -> dict[str, str]:
    """The same as a query string."""
    return {name: _text(value) for name, value in options(given).items()}


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def is_table(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "itertuples")


def _is_molecule(value: object) -> bool:
    return hasattr(value, "GetAtoms")


def _is_networkx(value: object) -> bool:
    return hasattr(value, "is_multigraph")


def is_one(value: object) -> bool:
    """Whether it is one item, though strings, graphs and tensors can be iterated over too."""
    return (
        isinstance(value, str)
        or _is_molecule(value)
        or _is_networkx(value)
        or (hasattr(value, "edge_index") and not hasattr(value, "len"))
        or (isinstance(value, Mapping) and any(f in value for f in ("smiles", "nodes", TENSORS[0])))
    )


def structure(value: Any) -> Json:
    """An item's JSON, with the id and the metadata that the object has of its own."""
    if isinstance(value, str):
        return {"smiles": value}
    if isinstance(value, Mapping):
        return dict(plain(value))
    if _is_molecule(value):
        return _of_rdkit(value)
    if _is_networkx(value):
        return _of_networkx(value)
    if hasattr(value, "edge_index"):
        fields = {name: getattr(value, name, None) for name in (*TENSORS, "name")}
        return {name: plain(field) for name, field in fields.items() if field is not None}
    raise TypeError(
        "expected SMILES, an RDKit molecule, a NetworkX or PyG graph, or a dict,"
        f" not {value!r:.60}; files go to upload()"
    )


def _of_rdkit(molecule: Any) -> Json:
    chem = importlib.import_module("rdkit.Chem")
    if len(molecule.GetStereoGroups()) > 0:
        bare = chem.Mol(molecule)
        bare.RemoveAllConformers()
        smiles = chem.MolToCXSmiles(bare)
    else:
        smiles = chem.MolToSmiles(molecule)
    name = molecule.GetProp("_Name") if molecule.HasProp("_Name") else ""
    return {"id": name or smiles, "smiles": smiles, "metadata": plain(molecule.GetPropsAsDict())}


def _of_networkx(graph: Any) -> Json:
    # A node may be any object, such as a tuple, and two may print alike.
    numbers = {node: number for number, node in enumerate(graph.nodes)}
    return {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "nodes": [
            {**plain(data), "id": _node_id(node, numbers)} for node, data in graph.nodes(data=True)
        ],
        "edges": [
            {**plain(data), "source": _node_id(a, numbers), "target": _node_id(b, numbers)}
            for a, b, data in graph.edges(data=True)
        ],
        "graph": plain(graph.graph),
    }


def _node_id(node: object, numbers: Mapping[object, int]) -> str:
    return str(node) if isinstance(node, str) or str(node) not in numbers else repr(node) + "#"


def query(value: Any, item: str | None, smarts: str | None) -> Json | Path:
    """A search's field `query`, or the file to upload in its place."""
    if sum(given is not None for given in (value, item, smarts)) != 1:
        raise ValueError("give one of a query, id= and smarts=")
    if value is None:
        return {"smarts": smarts} if item is None else {"id": str(item)}
    if isinstance(value, os.PathLike) or (isinstance(value, str) and os.path.isfile(value)):
        return Path(value)
    if isinstance(value, str):
        if "M  END" in value:
            return {"molfile": value}
        return {"inchiKey" if INCHI_KEY.fullmatch(value) else "smiles": value}
    if _is_molecule(value) and any(p.HasQuery() for p in (*value.GetAtoms(), *value.GetBonds())):
        return {"smarts": importlib.import_module("rdkit.Chem").MolToSmarts(value)}
    json = structure(value)
    return {"smiles": json["smiles"]} if _is_molecule(value) else {"graph": json}


def items(given: Any, id_column: str | None, structure_column: str | None) -> Iterator[Json]:
    """The JSON of one item, of many, of a mapping from ids to items, or of a DataFrame's rows."""
    if is_table(given):
        yield from _of_table(given, id_column, structure_column)
    elif isinstance(given, Mapping) and not is_one(given):
        for name, value in given.items():
            yield {**_structure_of(value, name), "id": plain(name)}
    else:
        for position, value in enumerate([given] if is_one(given) else given):
            yield _named(value, position)


def _structure_of(value: Any, name: object) -> Json:
    """A missing structure, such as RDKit's None, is the server's to reject, by its id."""
    try:
        missing = value is None or (isinstance(value, float) and math.isnan(value))
        return {} if missing else structure(value)
    except TypeError as cause:
        raise TypeError(f"item {name!r}: {cause}") from None


def _named(value: Any, position: int) -> Json:
    if isinstance(value, str):
        # As in a SMILES file: an extension between bars, and then the name.
        parts = re.fullmatch(r"\s*(\S*(?:\s+\|[^|]*\|)?)\s*(.*?)\s*", value, re.DOTALL)
        smiles, name = parts.groups() if parts else (value, "")
        return {"id": name or smiles, "smiles": smiles}
    json = _structure_of(value, position)
    own = json.get("graph", {})
    if json and not any(name in json or name in own for name in ID_COLUMNS):
        raise ValueError(f"item {position} has no id or name; pass a dict from ids to items")
    return json or {"id": f"item {position}"}


def _column(names: Iterable[str], given: str | None, usual: Iterable[str]) -> str | None:
    if given is not None and given not in names:
        raise ValueError(f"the table has no column {given!r}")
    by_case = {name.lower(): name for name in names}
    return given or next((by_case[name] for name in usual if name in by_case), None)


def rows(table: Any, id_column: str | None) -> Iterator[tuple[Any, Json]]:
    """Each row's id and its other cells. A named or textual index serves where no column does."""
    names = [str(name) for name in table.columns]
    ids = _column(names, id_column, ID_COLUMNS)
    # Row numbers start anew in each table, and its rows would replace those of the last.
    if ids is None and table.index.name is None and table.index.dtype.kind in "iu":
        raise ValueError("the table has no column id or name, and no named index; give id_column=")
    for index, *cells in table.itertuples(name=None):
        row = dict(zip(names, cells))
        yield plain(index if ids is None else row.pop(ids)), row


def _of_table(table: Any, id_column: str | None, structure_column: str | None) -> Iterator[Json]:
    column = _column([str(name) for name in table.columns], structure_column, STRUCTURE_COLUMNS)
    if column is None:
        raise ValueError("the table has no column of SMILES or graphs; give structure_column=")
    for name, row in rows(table, id_column):
        json = _structure_of(row.pop(column), name)
        values = {key: plain(cell) for key, cell in row.items() if not _is_molecule(cell)}
        yield {**json, "id": name, "metadata": {**json.get("metadata", {}), **values}}
