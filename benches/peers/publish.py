#!/usr/bin/env python3
"""Writes the figures of some races into docs/performance.md, with a plot for each section.

Usage: publish.py RESULTS.json...

A section's table replaces the text between `<!-- BACKEND SECTION -->` and `<!-- end -->`. If a row
is in several files, the last one counts.
"""

import json
import math
import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parents[2] / "docs"
MOST_MEMORY = 1.5
PANEL_WIDTH, PANEL_HEIGHT, PANELS_ACROSS = 290, 130, 3


@dataclass(frozen=True)
class Point:
    size: int
    bits: int | None
    label: str | None
    ratio: float

    def __str__(self) -> str:
        return self.label or (f"{self.size} × {self.bits}" if self.bits else str(self.size))


@dataclass(frozen=True)
class Row:
    title: str
    group: int
    target: float | None
    points: list[Point]
    first_call: float | None
    memory: float | None
    is_partial: bool

    @property
    def mean(self) -> float:
        return geometric_mean(point.ratio for point in self.points)


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs))


def read_row(row: dict[str, Any], is_partial: bool) -> Row:
    if row["failure"]:
        sys.exit(f"error: {row['name']} failed: {row['failure']}")
    first_call, memory = row["first_call_ratio"], row["memory_ratio"]
    points = [Point(p["size"], p["bits"], p["label"], p["ratio"]) for p in row["points"]]
    points = [point for point in points if point.ratio]
    return Row(row["title"], row["group"], row["target"], points, first_call, memory, is_partial)


def figure(value: float | None, is_miss: bool = False) -> str:
    text = "–" if value is None else f"{value:.2f}"
    return f"**{text}**" if is_miss else text


def table(rows: list[Row]) -> str:
    lines = ["| Row | Up to | Mean | Target | Least | At | First call | Memory |"]
    lines.append("|---" + "|--:" * 7 + "|")
    groups = defaultdict(list)
    for row in rows:
        least = min(row.points, key=lambda point: point.ratio)
        has_target = row.target is not None
        cells = [
            re.sub(r"([\[\]])", r"\\\1", row.title),
            f"{max(point.size for point in row.points)}{' †' * row.is_partial}",
            figure(row.mean, row.mean < (row.target or 0)),
            f"{row.target:g}" if has_target else "–",
            figure(least.ratio, has_target and least.ratio < 1),
            str(least),
            figure(row.first_call),
            figure(row.memory, has_target and (row.memory or 0) > MOST_MEMORY),
        ]
        lines.append(f"| {' | '.join(cells)} |")
        if has_target:
            groups[row.group].append(row.mean)
    mean = geometric_mean(map(geometric_mean, groups.values()))
    return "\n".join([*lines, "", f"The geometric mean of the section is {mean:.2f}."])


def panel(row: Row) -> list[str]:
    """The ratio against size, on logarithmic axes, with a line for each number of bits."""
    sizes = [point.size for point in row.points]
    ratios = [point.ratio for point in row.points] + [1, row.target or 1]
    low, high = min(ratios) / 1.2, max(ratios) * 1.2

    def x(size: int) -> int:
        span = math.log(max(sizes) / min(sizes)) or 1
        return round(32 + (PANEL_WIDTH - 44) * math.log(size / min(sizes)) / span)

    def y(ratio: float) -> int:
        return round(22 + (PANEL_HEIGHT - 44) * math.log(high / ratio) / math.log(high / low))

    bottom = PANEL_HEIGHT - 10
    parts = [
        f'<text x="4" y="14" class="title">{escape(row.title)}</text>',
        f'<text x="32" y="{bottom}">{min(sizes)}</text>',
        f'<text x="{PANEL_WIDTH - 12}" y="{bottom}" text-anchor="end">{max(sizes)}</text>',
    ]
    for level, kind in {row.target or 1: "target", 1: "floor"}.items():
        parts.append(f'<path class="{kind}" d="M32 {y(level)}H{PANEL_WIDTH - 12}"/>')
        parts.append(f'<text x="28" y="{y(level) + 3}" text-anchor="end">{level:g}</text>')
    for bits in sorted({point.bits or 0 for point in row.points}):
        line = sorted((p.size, p.ratio) for p in row.points if (p.bits or 0) == bits)
        corners = " ".join(f"{x(size)},{y(ratio)}" for size, ratio in line + line[-1:])
        parts.append(f'<polyline points="{corners}"/>')
    return parts


def plot(rows: list[Row]) -> str:
    width = PANEL_WIDTH * PANELS_ACROSS
    height = PANEL_HEIGHT * math.ceil(len(rows) / PANELS_ACROSS)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">',
        "<style>text{font:9px sans-serif;fill:#555}.title{font-size:10px;fill:#000}"
        ".floor{stroke:#c33}.target{stroke:#393;stroke-dasharray:3}"
        "polyline{fill:none;stroke:#246;stroke-width:1.5;stroke-linecap:round}</style>",
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    for i, row in enumerate(rows):
        down, across = divmod(i, PANELS_ACROSS)
        corner = f"{across * PANEL_WIDTH} {down * PANEL_HEIGHT}"
        lines.append(f'<g transform="translate({corner})">{"".join(panel(row))}</g>')
    return "\n".join([*lines, "</svg>\n"])


def main(files: list[str]) -> None:
    sections: dict[tuple[str, str], dict[str, Row]] = defaultdict(dict)
    for file in files:
        race = json.loads(Path(file).read_text())
        for found in race["rows"]:
            row = read_row(found, race["sizes"] != "all")
            if row.points:
                sections[race["backend"], found["section"]][found["name"]] = row
    page = (DOCS / "performance.md").read_text()
    (DOCS / "plots").mkdir(exist_ok=True)
    for (backend, section), named in sections.items():
        before, mark, rest = page.partition(f"<!-- {backend} {section} -->")
        if not mark:
            sys.exit(f"error: docs/performance.md has no place for {backend} {section}")
        rows, image = list(named.values()), f"plots/{backend}-{section}.svg"
        (DOCS / image).write_text(plot(rows))
        text = f"{table(rows)} [The ratios against size]({image})."
        page = f"{before}{mark}\n{text}\n{rest[rest.index('<!-- end -->') :]}"
    (DOCS / "performance.md").write_text(page)


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
