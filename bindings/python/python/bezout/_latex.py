"""LaTeX for notebooks. The middle of a large object is left out, which keeps the page usable."""

import re
from fractions import Fraction

from ._native import GF, Bivariate, GFElement, Matrix, Poly

_MOST_TERMS = 60
_MOST_LINES = 20
_MOST_DIGITS = 200


def _digits(match: re.Match[str]) -> str:
    digits = match[0]
    return rf"{digits[:20]}\ldots({len(digits) - 40}\text{{ digits}})\ldots{digits[-20:]}"


def _name(match: re.Match[str]) -> str:
    name = match[0].replace("_", r"\_")
    return name if len(name) == 1 else rf"\mathit{{{name}}}"


def _typeset(text: str) -> str:
    text = re.sub(r"[^\W\d]\w*", _name, text)
    text = re.sub(r"(?<!\d)(\d+)/(\d+)", r"\\frac{\1}{\2}", text)
    text = re.sub(r"\^(\d+)", r"^{\1}", text)
    return re.sub(rf"\d{{{_MOST_DIGITS},}}", _digits, text).replace("*", " ")


def _formula(body: str, mod: int | GF | None) -> str:
    if isinstance(mod, GF):
        return rf"${body} \pmod{{{_number(mod.characteristic)},\ {_typeset(str(mod.modulus))}}}$"
    return f"${body}$" if mod is None else rf"${body} \pmod{{{_number(mod)}}}$"


def element(value: GFElement) -> str:
    return f"${_number(value)}$"


def _sum(f: Poly | Bivariate) -> str:
    terms = re.split(r" (?=[+-] )", str(f))
    if len(terms) <= _MOST_TERMS:
        return _typeset(" ".join(terms))
    first, last = " ".join(terms[: _MOST_TERMS // 2]), " ".join(terms[-_MOST_TERMS // 2 :])
    return rf"{_typeset(first)} + \cdots {_typeset(last)}"


def polynomial(f: Poly | Bivariate) -> str:
    return _formula(_sum(f), f.mod)


def quotient(above: Poly, below: Poly) -> str:
    if below == 1:
        return polynomial(above)
    return _formula(rf"\frac{{{_sum(above)}}}{{{_sum(below)}}}", below.mod)


def _shown(count: int) -> list[int | None]:
    if count <= _MOST_LINES:
        return [*range(count)]
    return [*range(_MOST_LINES // 2), None, *range(count - _MOST_LINES // 2, count)]


def _number(value: int | Fraction | GFElement) -> str:
    if isinstance(value, GFElement):
        return _typeset(str(value))
    return _typeset(str(Poly(value)))  # Python refuses to print long integers.


def matrix(a: Matrix) -> str:
    def cell(i: int | None, j: int | None) -> str:
        if i is None:
            return r"\ddots" if j is None else r"\vdots"
        return r"\cdots" if j is None else _number(a[i, j])

    rows, columns = map(_shown, a.shape)
    body = r" \\ ".join(" & ".join(cell(i, j) for j in columns) for i in rows)
    return _formula(rf"\begin{{pmatrix}} {body} \end{{pmatrix}}", a.mod)
