"""A client for Kindred, a search engine for graphs and trained models.

>>> drugs = kindred.connect("http://127.0.0.1:8080")["drugs"]
>>> drugs.search("O=C1CCN1", mode="contains").hits[0].id
"""

from ._collection import Collection
from ._errors import KindredError, KindredWarning
from ._jobs import Job
from ._replies import Hit, Item, Pair, Result, Summary, to_pandas
from ._server import LocalServer, Server, connect, serve

__all__ = [
    "Collection",
    "Hit",
    "Item",
    "Job",
    "KindredError",
    "KindredWarning",
    "LocalServer",
    "Pair",
    "Result",
    "Server",
    "Summary",
    "connect",
    "serve",
    "to_pandas",
]
