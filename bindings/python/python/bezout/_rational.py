"""The class `RationalFunction`."""

from __future__ import annotations

import sys

from . import _native
from ._native import Poly

TYPE_CHECKING = False  # Importing `typing` takes longer than importing this package.
if TYPE_CHECKING:
    from typing import Any, SupportsIndex

    from ._native import _Operand, _PolySource
    from .integrals import Integral, PartialFractions


def _parts(source: Any, mod: Any) -> tuple[Poly, Poly]:
    if isinstance(source, str):
        return _native._read_fraction(source, mod)
    sympy = sys.modules.get("sympy")
    if isinstance(source, RationalFunction):
        above, below = source.numerator, source.denominator
    elif sympy is not None and isinstance(source, sympy.Expr):
        if len(source.free_symbols) > 1 or not source.is_rational_function():
            raise ValueError(f"not a rational function of one variable: {source}")
        above, below = source.as_numer_denom()
    else:
        above, below = source, Poly(1)
    return Poly(above, mod), Poly(below, mod)


class RationalFunction:
    """A quotient of polynomials over Q or a finite field, in lowest terms. It never changes.

    Each of `numerator` and `denominator` is a text such as "1/x + 1/(x + 1)", a rational function
    of this package or of SymPy, or whatever `Poly` takes. `mod` and `var` are as for `Poly`.
    """

    __module__ = "bezout"
    __slots__ = ("_above", "_below")
    __array_ufunc__ = None

    def __init__(
        self,
        numerator: RationalFunction | _PolySource,
        denominator: RationalFunction | _PolySource | None = None,
        mod: Any = None,
        *,
        var: str | None = None,
    ) -> None:
        above, below = _parts(numerator, mod)
        if denominator is not None:
            top, bottom = _parts(denominator, mod)
            above, below = above * bottom, below * top
        above, below = _native._lowest_terms(above, below)
        self._above, self._below = Poly(above, var=var), Poly(below, var=var)

    @classmethod
    def _of(cls, above: Poly, below: Poly) -> RationalFunction:
        """For parts that are in lowest terms."""
        made = cls.__new__(cls)
        made._above, made._below = above, below
        return made

    @property
    def numerator(self) -> Poly:
        """Over Q it has integer coefficients, with no factor in common with the denominator's."""
        return self._above

    @property
    def denominator(self) -> Poly:
        """It is monic over a finite field, and over Q its leading coefficient is positive."""
        return self._below

    @property
    def mod(self) -> Any:
        """The modulus or the field, or None over Q."""
        return self._below.mod

    @property
    def var(self) -> str:
        """The name of the variable."""
        return self._below.var

    def derivative(self) -> RationalFunction:
        """The derivative."""
        a, b = self._above, self._below
        return _quotient(a.derivative() * b - a * b.derivative(), b * b)

    def apart(self) -> PartialFractions:
        """The partial fractions."""
        from .integrals import PartialFractions

        text, polynomial, terms = _native._apart(self._above, self._below)
        return PartialFractions(polynomial, terms, text)

    def hermite_reduce(self) -> tuple[RationalFunction, RationalFunction]:
        """The g and h with `self == g.derivative() + h`, where h has only simple poles. Over Q."""
        g, h = _native._hermite_reduce(self._above, self._below)
        return self._of(*g), self._of(*h)

    def integrate(self) -> Integral:
        """An antiderivative, over Q."""
        from . import integrals

        text, polynomial, rational, terms = _native._integrate(self._above, self._below)
        others = [getattr(integrals, kind)(*fields) for kind, *fields in terms]
        return integrals.Integral(polynomial, self._of(*rational), others, text)

    def to_sympy(self) -> Any:
        """This function as an expression of SymPy. Residues become integers."""
        return self._above.to_sympy().as_expr() / self._below.to_sympy().as_expr()

    def __call__(self, point: Any) -> Any:
        """The value at a number, or at a Poly. A pole raises ZeroDivisionError."""
        if isinstance(point, Poly):
            return _quotient(self._above(point), self._below(point))
        return (Poly(self._above(point), self.mod) / Poly(self._below(point), self.mod))[0]

    def __str__(self) -> str:
        return _native._print_fraction(self._above, self._below)

    def __repr__(self) -> str:
        mod = "" if self.mod is None else f", mod={self.mod!r}"
        return f"RationalFunction('{self}'{mod})"

    def _repr_latex_(self) -> str:
        from ._latex import quotient

        return quotient(self._above, self._below)

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalFunction, (self._above, self._below)

    def __bool__(self) -> bool:
        return bool(self._above)

    def _as_polynomial(self) -> Poly | None:
        return self._above / self._below if self._below.degree() == 0 else None

    def __hash__(self) -> int:
        polynomial = self._as_polynomial()
        return hash((self._above, self._below) if polynomial is None else polynomial)

    def __eq__(self, other: object) -> bool:
        polynomial = self._as_polynomial()
        if polynomial is not None:
            return polynomial == other
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return self._above == other._above and self._below == other._below

    def _operand(self, other: Any) -> tuple[Poly, Poly] | None:
        if isinstance(other, RationalFunction):
            return other._above, other._below
        one = self._below**0
        product = one.__mul__(other)
        return None if product is NotImplemented else (product, one)

    def __pos__(self) -> RationalFunction:
        return self

    def __neg__(self) -> RationalFunction:
        return self._of(-self._above, self._below)

    def __add__(self, other: RationalFunction | _Operand) -> RationalFunction:
        if (parts := self._operand(other)) is None:
            return NotImplemented
        return _quotient(self._above * parts[1] + parts[0] * self._below, self._below * parts[1])

    __radd__ = __add__

    def __sub__(self, other: RationalFunction | _Operand) -> RationalFunction:
        if (parts := self._operand(other)) is None:
            return NotImplemented
        return _quotient(self._above * parts[1] - parts[0] * self._below, self._below * parts[1])

    def __rsub__(self, other: _Operand) -> RationalFunction:
        return (-self).__add__(other)

    def __mul__(self, other: RationalFunction | _Operand) -> RationalFunction:
        if (parts := self._operand(other)) is None:
            return NotImplemented
        return _quotient(self._above * parts[0], self._below * parts[1])

    __rmul__ = __mul__

    def __truediv__(self, other: RationalFunction | _Operand) -> RationalFunction:
        if (parts := self._operand(other)) is None:
            return NotImplemented
        return _quotient(self._above * parts[1], self._below * parts[0])

    def __rtruediv__(self, other: _Operand) -> RationalFunction:
        if (parts := self._operand(other)) is None:
            return NotImplemented
        return _quotient(parts[0] * self._below, parts[1] * self._above)

    def __pow__(self, exponent: SupportsIndex) -> RationalFunction:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        n = exponent.__index__()
        base = self if n >= 0 else 1 / self
        return self._of(base._above ** abs(n), base._below ** abs(n))


def _quotient(above: Poly, below: Poly) -> RationalFunction:
    return RationalFunction._of(*_native._lowest_terms(above, below))


def apart(f: RationalFunction | _PolySource, mod: Any = None) -> PartialFractions:
    """The partial fractions of whatever `RationalFunction` takes."""
    return RationalFunction(f, mod=mod).apart()


def integrate(f: RationalFunction | _PolySource) -> Integral:
    """An antiderivative of whatever `RationalFunction` takes, over Q."""
    return RationalFunction(f).integrate()
