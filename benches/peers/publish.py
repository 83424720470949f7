#!/usr/bin/env python3
"""Writes the figures of some races into docs/performance.md, with a plot for each section.

Usage: publish.py [RESULTS.json...]

Without files, it first runs every race, which takes over an hour and a CPU with IFMA.
A section's table replaces the text between `<!-- BACKEND SECTION -->` and `<!-- end -->`. If a row
is in several files, the last one counts.
"""

import json
import math
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
DOCS = HERE.parents[1] / "docs"
RACES = {"native": [], "largest": ["largest"], "avx2": ["--peers", "avx2"]}
MOST_MEMORY = 1.5
PANEL_WIDTH, PANEL_HEIGHT, PANELS_ACROSS = 290, 130, 3


@dataclass(frozen=True)
class Point:
    size: int
    bits: int | None
    label: str | None
    ratio: float
    seconds: float
    best_peer: str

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
    peak_bytes: int
    is_partial: bool

    @property
    def mean(self) -> float:
        return geometric_mean(point.ratio for point in self.points)


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs))


def read_point(point: dict[str, Any]) -> Point:
    ours, *peers = point["times"]
    best = min(peers, key=lambda peer: peer["seconds"])["name"]
    return Point(
        point["size"], point["bits"], point["label"], point["ratio"], ours["seconds"], best
    )


def read_row(row: dict[str, Any], is_partial: bool) -> Row:
    if row["failure"]:
        sys.exit(f"error: {row['name']} failed: {row['failure']}")
    return Row(
        title=row["title"],
        group=row["group"],
        target=row["target"],
        points=[read_point(point) for point in row["points"] if point["ratio"]],
        first_call=row["first_call_ratio"],
        memory=row["memory_ratio"],
        peak_bytes=next((call["peak_bytes"] for call in row["first_calls"]), 0),
        is_partial=is_partial,
    )


def group_means(rows: list[Row]) -> list[float]:
    """One mean for each group of rows that has a target."""
    groups = defaultdict(list)
    for row in rows:
        if row.target is not None:
            groups[row.group].append(row.mean)
    return [geometric_mean(means) for means in groups.values()]


def figure(value: float | None, is_miss: bool = False) -> str:
    text = "–" if value is None else f"{value:.2f}"
    return f"**{text}**" if is_miss else text


def table(rows: list[Row]) -> str:
    lines = ["| Row | Up to | Mean | Target | Least | At | First call | Memory |"]
    lines.append("|---" + "|--:" * 7 + "|")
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
    return "\n".join(lines)


def table_of_largest(rows: list[Row]) -> str:
    lines = ["| Problem | Size | Seconds | GiB | Ratio | Target | Best peer |"]
    lines.append("|---" + "|--:" * 5 + "|---|")
    for row in rows:
        (point,) = row.points
        cells = [
            row.title,
            str(point),
            f"{point.seconds:.3f}",
            figure(row.peak_bytes / 2**30, row.peak_bytes > 8 * 2**30),
            figure(point.ratio, point.ratio < (row.target or 0)),
            "–" if row.target is None else f"{row.target:g}",
            point.best_peer,
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def summary(sections: dict[str, list[Row]]) -> str:
    """The mean and the worst size of each section, and the mean of all."""
    lines = ["| Section | Mean | Least | Rows at their target |", "|---|--:|--:|--:|"]
    aimed = {name: [row for row in rows if row.target] for name, rows in sections.items()}
    means = {name: group_means(rows) for name, rows in aimed.items()}
    aimed["all"] = [row for rows in aimed.values() for row in rows]
    means["all"] = [mean for section in means.values() for mean in section]
    for name, rows in aimed.items():
        least = min(point.ratio for row in rows for point in row.points)
        met = sum(row.mean >= (row.target or 0) for row in rows)
        figures = f"{figure(geometric_mean(means[name]))} | {figure(least, least < 1)}"
        lines.append(f"| `{name}` | {figures} | {met} of {len(rows)} |")
    return "\n".join(lines)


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


def run_races() -> list[Path]:
    files = []
    (HERE / "target").mkdir(exist_ok=True)
    for name, arguments in RACES.items():
        files.append(HERE / "target" / f"{name}.json")
        subprocess.run([str(HERE / "run"), *arguments, "--json", str(files[-1])], check=True)
    return files


def read_races(files: list[Path]) -> dict[str, dict[str, list[Row]]]:
    """The rows of each section, for each back end."""
    found: dict[tuple[str, str], dict[str, Row]] = defaultdict(dict)
    for file in files:
        race = json.loads(file.read_text())
        for entry in race["rows"]:
            row = read_row(entry, race["sizes"] != "all")
            if row.points:
                found[race["backend"], entry["section"]][entry["name"]] = row
    backends: dict[str, dict[str, list[Row]]] = defaultdict(dict)
    for (backend, section), rows in found.items():
        backends[backend][section] = list(rows.values())
    return backends


def replaced(page: str, place: str, text: str) -> str:
    before, mark, rest = page.partition(f"<!-- {place} -->")
    if not mark:
        sys.exit(f"error: docs/performance.md has no place for {place}")
    return f"{before}{mark}\n{text}\n{rest[rest.index('<!-- end -->') :]}"


def main(files: list[Path]) -> None:
    page = (DOCS / "performance.md").read_text()
    (DOCS / "plots").mkdir(exist_ok=True)
    for backend, sections in read_races(files).items():
        if largest := sections.pop("largest", None):
            page = replaced(page, f"{backend} largest", table_of_largest(largest))
        for section, rows in sections.items():
            text, image = table(rows), f"plots/{backend}-{section}.svg"
            if any(len(row.points) > 1 for row in rows):
                (DOCS / image).write_text(plot(rows))
                text += f"\n\n[The ratios against size]({image})"
            page = replaced(page, f"{backend} {section}", text)
        # A summary of some sections would not match the other tables.
        places = set(re.findall(rf"<!-- {backend} (\S+) -->", page))
        if set(sections) == places - {"summary", "largest"}:
            page = replaced(page, f"{backend} summary", summary(sections))
    (DOCS / "performance.md").write_text(page)


if __name__ == "__main__":
    if any(argument.startswith("-") for argument in sys.argv[1:]):
        sys.exit(__doc__)
    main([Path(file) for file in sys.argv[1:]] or run_races())
