"""Pages through the molecules nearest to aspirin. First run search.sh, which uploads them."""

import json
import sys
import urllib.request
from collections.abc import Iterator
from typing import Any


def hits(collection: str, search: dict[str, Any]) -> Iterator[dict[str, Any]]:
    while True:
        request = urllib.request.Request(
            f"{collection}/search", json.dumps(search).encode(), {"Content-Type": "application/json"}
        )
        with urllib.request.urlopen(request) as response:
            reply = json.load(response)
        yield from reply["hits"]
        if reply["cursor"] is None:
            return
        search = {**search, "cursor": reply["cursor"]}


server: str = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"
nearest: dict[str, Any] = {"query": {"id": "aspirin"}, "mode": "edit", "maxDistance": 10, "k": 2}
for hit in hits(f"{server}/v1/collections/drugs", nearest):
    print(hit["id"], hit["distance"])
