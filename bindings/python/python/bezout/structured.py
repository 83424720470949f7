"""Toeplitz, Hankel, Vandermonde and Cauchy matrices, and those of low displacement rank.

Products and solutions take quasi-linear time. Each class takes `mod` as `Matrix` does.

>>> Toeplitz([2, 1], [2, 3]).solve([1, 0])
[2, -1]
>>> Cauchy([1, 2], [0, -1], mod=7) @ [4, 1]
[1, 0]
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, overload

from ._native import Matrix, _column, _structured

__all__ = [
    "Cauchy",
    "CauchyLike",
    "Hankel",
    "Structured",
    "Toeplitz",
    "ToeplitzLike",
    "Vandermonde",
]

_NOTHING = Matrix.zeros(0, 0)


def _numbers(values: Iterable[Any], mod: Any) -> Matrix:
    column = _column(list(values), mod)
    if column is None:
        raise TypeError("expected a flat sequence of numbers")
    return column


def _beside(a: Matrix, b: Matrix) -> Matrix:
    if a.shape[1] == 0 or a.shape[0] == 0:
        return b if a.shape[0] else Matrix.zeros(0, a.shape[1] + b.shape[1], b.mod)
    rows = [left + right for left, right in zip(a.tolist(), b.tolist(), strict=True)]
    return Matrix(rows, b.mod if a.mod is None else a.mod)


class Structured:
    """What all these matrices share. They never change.

    Without a modulus, Vandermonde and Cauchy matrices have only `solve`.
    Cauchy-like ones need one.
    """

    __array_ufunc__ = None
    _kind: str
    shape: tuple[int, int]
    """The numbers of rows and of columns."""

    def __init__(
        self,
        shape: tuple[int, int],
        values: Matrix = _NOTHING,
        generators: tuple[Matrix, Matrix] = (_NOTHING, _NOTHING),
    ) -> None:
        self.shape, self._values, self._generators = shape, values, generators
        # A product by no vectors finds whatever is wrong with the description.
        self._run("apply", Matrix.zeros(shape[1], 0))

    @property
    def mod(self) -> Any:
        """The modulus, or None over Z and Q."""
        moduli = (part.mod for part in (self._values, *self._generators))
        return next((modulus for modulus in moduli if modulus is not None), None)

    def _run(self, task: str, right: Matrix = _NOTHING) -> list[Matrix]:
        count = self.shape[self._kind == "Vandermonde"]
        return _structured(self._kind, task, count, (self._values, *self._generators, right))

    def _results(self, task: str, right: Matrix = _NOTHING) -> list[Matrix]:
        if task.startswith("solve") and self.shape[0] != self.shape[1]:
            raise ValueError(f"the matrix is {self.shape[0]} x {self.shape[1]}, not square")
        if results := self._run(task, right):
            return results
        raise ValueError(f"this needs a modulus, for a {self._kind} matrix")

    def _on_columns(self, task: str, right: Any) -> Any:
        column = None if isinstance(right, Matrix) else _column(right, self.mod)
        if column is None:
            return self._results(task, Matrix(right, self.mod))[0]
        return self._results(task, column)[0].transpose()[0]

    def to_dense(self) -> Matrix:
        """This matrix as a `Matrix`."""
        return self._results("to_dense")[0]

    def transpose(self) -> Any:
        """The transpose, which has at least `shape`, `mod` and `@`."""
        return _Transpose(self)

    def solve(self, right: Any) -> Any:
        """The X with self @ X == right: a list for a flat sequence, and otherwise a `Matrix`."""
        return self._on_columns("solve", right)

    def __matmul__(self, right: Any) -> Any:
        return self._on_columns("apply", right)

    def __repr__(self) -> str:
        ring = "" if self.mod is None else f", mod={self.mod}"
        return f"<{self._kind} {self.shape[0]} x {self.shape[1]}{ring}>"


class _Transpose:
    def __init__(self, of: Structured) -> None:
        self._of, self.shape, self.mod = of, of.shape[::-1], of.mod

    def transpose(self) -> Structured:
        return self._of

    def __matmul__(self, right: Any) -> Any:
        return self._of._on_columns("apply_transpose", right)


class _TwoLists(Structured):
    def __init__(self, first: Iterable[Any], second: Iterable[Any], mod: Any) -> None:
        first, second = list(first), list(second)
        super().__init__((len(first), len(second)), _numbers(first + second, mod))


class Toeplitz(_TwoLists):
    """The matrix with constant diagonals that has this first column and first row."""

    _kind = "Toeplitz"

    def __init__(
        self, first_column: Iterable[Any], first_row: Iterable[Any], mod: Any = None
    ) -> None:
        super().__init__(first_column, first_row, mod)

    def like(self) -> ToeplitzLike:
        """The same matrix by its generators, which has an inverse, a determinant and a rank."""
        return ToeplitzLike(*self._results("generators"))


class Hankel(_TwoLists):
    """The matrix with constant antidiagonals that has this first column and last row."""

    _kind = "Hankel"

    def __init__(
        self, first_column: Iterable[Any], last_row: Iterable[Any], mod: Any = None
    ) -> None:
        super().__init__(first_column, last_row, mod)


class Cauchy(_TwoLists):
    """The matrix with the entries 1/(x[i] - y[j])."""

    _kind = "Cauchy"

    def __init__(self, x: Iterable[Any], y: Iterable[Any], mod: Any = None) -> None:
        super().__init__(x, y, mod)


class Vandermonde(Structured):
    """The matrix with the entries nodes[i]**j. It is square unless `columns` is given."""

    _kind = "Vandermonde"

    def __init__(
        self, nodes: Iterable[Any], mod: Any = None, *, columns: int | None = None
    ) -> None:
        values = _numbers(nodes, mod)
        if columns is not None and columns < 0:
            raise ValueError("a dimension cannot be negative")
        super().__init__((len(values), len(values) if columns is None else columns), values)

    def solve_transpose(self, right: Any) -> Any:
        """The same as `solve`, for the transpose."""
        return self._on_columns("solve_transpose", right)


class ToeplitzLike(Structured):
    """The matrix in which a[i, j] - a[i-1, j-1] is row i of g times row j of h.

    Without a modulus it has only sums, products by dense matrices, and `solve`.
    """

    _kind = "ToeplitzLike"

    def __init__(self, g: Any, h: Any, mod: Any = None) -> None:
        g, h = Matrix(g, mod), Matrix(h, mod)
        super().__init__((len(g), len(h)), generators=(g, h))

    @staticmethod
    def from_dense(source: Any, mod: Any = None) -> ToeplitzLike:
        """Any matrix, with its shortest generators."""
        empty = ToeplitzLike(_NOTHING, _NOTHING)
        return ToeplitzLike(*empty._results("from_dense", Matrix(source, mod)))

    @property
    def generators(self) -> tuple[Matrix, Matrix]:
        """g and h."""
        return self._generators

    def compress(self) -> ToeplitzLike:
        """The same matrix with its shortest generators, whose width is the displacement rank."""
        return ToeplitzLike(*self._results("compress"))

    def transpose(self) -> ToeplitzLike:
        """The transpose."""
        return ToeplitzLike(self._generators[1], self._generators[0])

    def inverse(self) -> ToeplitzLike:
        """The inverse, whichever minors vanish."""
        return ToeplitzLike(*self._results("inverse"))

    def det(self) -> Any:
        """The determinant."""
        return self._results("det")[0][0, 0]

    def rank(self) -> int:
        """The rank of a square matrix."""
        return len(self._results("rank")[0])

    def __add__(self, other: ToeplitzLike) -> ToeplitzLike:
        if not isinstance(other, ToeplitzLike):
            return NotImplemented
        if self.shape != other.shape or self.mod != other.mod:
            raise ValueError("the matrices differ in shape or in ring")
        (g, h), (more_g, more_h) = self._generators, other._generators
        return ToeplitzLike(_beside(g, more_g), _beside(h, more_h))

    @overload
    def __matmul__(self, right: ToeplitzLike) -> ToeplitzLike: ...
    @overload
    def __matmul__(self, right: Any) -> Any: ...
    def __matmul__(self, right: Any) -> Any:
        if not isinstance(right, ToeplitzLike):
            return super().__matmul__(right)
        g, h = right._generators
        if results := _structured(self._kind, "mul", 0, (g, *self._generators, h)):
            return ToeplitzLike(*results)
        raise ValueError("this needs a modulus, for a ToeplitzLike matrix")


class CauchyLike(Structured):
    """The matrix whose entries are row i of g times row j of h, over x[i] - y[j]."""

    _kind = "CauchyLike"

    def __init__(self, x: Iterable[Any], y: Iterable[Any], g: Any, h: Any, mod: Any = None) -> None:
        self._x, self._y = list(x), list(y)
        values, generators = _numbers(self._x + self._y, mod), (Matrix(g, mod), Matrix(h, mod))
        super().__init__((len(self._x), len(self._y)), values, generators)

    @staticmethod
    def from_dense(x: Iterable[Any], y: Iterable[Any], source: Any, mod: Any = None) -> CauchyLike:
        """Any matrix, with its shortest generators for these nodes."""
        x, y, dense = list(x), list(y), Matrix(source, mod)
        zero = CauchyLike(x, y, Matrix.zeros(len(x), 0), Matrix.zeros(len(y), 0), dense.mod)
        g, h = zero._results("from_dense", dense)
        return CauchyLike(x, y, g, h, dense.mod)

    @property
    def generators(self) -> tuple[Matrix, Matrix]:
        """g and h."""
        return self._generators

    def compress(self) -> CauchyLike:
        """The same matrix with its shortest generators, whose width is the displacement rank."""
        g, h = self._results("compress")
        return CauchyLike(self._x, self._y, g, h, self.mod)

    def inverse(self) -> CauchyLike:
        """The inverse, whose nodes are y and x."""
        g, h = self._results("inverse")
        return CauchyLike(self._y, self._x, g, h, self.mod)

    def __matmul__(self, right: Any) -> Any:
        if not isinstance(right, CauchyLike):
            return super().__matmul__(right)
        if _numbers(self._y, self.mod) != _numbers(right._x, right.mod):
            raise ValueError("the nodes y of the first factor are not the x of the second")
        (g, h), (next_g, next_h) = self._generators, right._generators
        g, h = _beside(g, self @ next_g), _beside(right.transpose() @ h, next_h)
        return CauchyLike(self._x, right._y, g, h, self.mod)
