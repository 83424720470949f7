"""Commands on random operands, each with what PARI/GP and FLINT must find true of its answer."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from flint_peer import Values
from inputs import Inputs

# Kinds of ring, as `draw_ring` takes them.
FINITE, PRIME_FIELDS = "wwwlee", "ZZQwwwl"
FIELDS, RINGS = "ZZQwwwlee", "ZZQwwwlccee"


@dataclass(frozen=True)
class Case:
    command: str
    operands: list[str]
    # For GP. The operands, in their ring, are A, B, D, E and F; R holds the answer's lines in the
    # ring, and T the same as they are printed.
    pari: str
    flint: Callable[[Values], object] | None = None
    options: list[str] = field(default_factory=list)
    # What GP must find true if the command finds no answer.
    refusal: str = "0"
    # The operands as Bezout gets them, where that differs.
    written: list[str] | None = None
    # Turns the lines of the answer into expressions.
    lines: Callable[[list[str]], list[str]] = list


Maker = Callable[[Inputs], Case]
MAKERS: dict[str, tuple[str, Maker]] = {}


def over(kinds: str) -> Callable[[Maker], None]:
    def register(maker: Maker) -> None:
        MAKERS[f"{maker.__module__.removeprefix('cases.')}.{maker.__name__}"] = kinds, maker

    return register


def factors(lines: list[str]) -> list[str]:
    """Each factor, as often as it divides."""
    found: list[str] = []
    for part in lines[0].split(" * "):
        power = re.fullmatch(r"(\(.*\)|\d+|[xy])\^(\d+)", part)
        found += [power[1]] * int(power[2]) if power else [part]
    return found
