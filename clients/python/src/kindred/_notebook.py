"""Hits as an HTML table with pictures."""

from __future__ import annotations

import base64
import math
from collections.abc import Sequence
from html import escape

from ._inputs import Json

MOST_ROWS = 20
SIZE = 200
COLOURS = {"matched": "#1b7f5c", "added": "#1f66c1", "changed": "#c26a00", "removed": "#c0392b"}
PLAIN = "#777"


def table(rows: Sequence[Json], pictures: Sequence[Json | None], reply: Json) -> str:
    shown = rows[:MOST_ROWS]
    columns = list(dict.fromkeys(name for row in shown for name in row))
    lines = ["<tr><th></th>" + "".join(f"<th>{escape(name)}</th>" for name in columns) + "</tr>"]
    for position, row in enumerate(shown):
        picture = pictures[position] if position < len(pictures) else None
        cells = "".join(f"<td>{escape(_text(row.get(name, '')))}</td>" for name in columns)
        lines.append(f"<tr><td>{_image(picture['hit']) if picture else ''}</td>{cells}</tr>")
    total = f"{'' if reply['total']['exact'] else 'at least '}{reply['total']['value']:,}"
    gap = "" if reply["complete"] else "; the search is incomplete"
    return f"<table>{''.join(lines)}</table><p>{len(shown)} of {total} hits{gap}</p>"


def _text(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def _image(picture: Json) -> str:
    """As an image, in which no script runs and no style reaches the notebook."""
    svg = picture.get("svg") or _circle(picture)
    data = base64.b64encode(svg.encode()).decode()
    style = f"width:{SIZE}px;max-width:none;height:{SIZE * 3 // 4}px;background:#fff"
    return f'<img alt="" style="{style}" src="data:image/svg+xml;base64,{data}">'


def _circle(graph: Json) -> str:
    """A graph that is no molecule, with its nodes on a circle."""
    step = 2 * math.pi / max(1, len(graph["nodes"]))
    places = {
        node["id"]: (round(100 + 75 * math.sin(i * step)), round(75 - 55 * math.cos(i * step)))
        for i, node in enumerate(graph["nodes"])
    }
    arrow = ' marker-end="url(#arrow)"' if graph["directed"] else ""
    parts = [
        '<marker id="arrow" refX="11" refY="3" markerWidth="6" markerHeight="6" orient="auto">'
        f'<path d="M0 0 6 3 0 6z" fill="{PLAIN}"/></marker>'
    ]
    for edge in graph["edges"]:
        (x1, y1), (x2, y2) = places[edge["source"]], places[edge["target"]]
        colour = COLOURS.get(edge["mark"], PLAIN)
        parts.append(f'<path d="M{x1} {y1} {x2} {y2}" stroke="{colour}"{arrow}/>')
    for node in graph["nodes"]:
        x, y = places[node["id"]]
        label = escape((node["label"] or node.get("name", ""))[:12]) if len(places) <= 30 else ""
        parts.append(f'<circle cx="{x}" cy="{y}" r="4" fill="{COLOURS.get(node["mark"], PLAIN)}"/>')
        parts.append(f'<text x="{x}" y="{y + (14 if y > 75 else -7)}">{label}</text>')
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 150" font-size="9"'
        f' font-family="sans-serif" text-anchor="middle">{"".join(parts)}</svg>'
    )
