"""What `apart` and `integrate` return. Each prints as the command line does."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ._native import Bivariate, Poly
from ._rational import RationalFunction

__all__ = ["Arctan", "Integral", "Log", "PartialFractions", "RootSum", "SurdLog"]


def _expression(f: Poly | Bivariate | int | Fraction) -> Any:
    return (f if isinstance(f, Bivariate) else Poly(f)).to_sympy().as_expr()


@dataclass(frozen=True)
class PartialFractions:
    """`polynomial`, plus a / v^e for each (a, v, e) in `terms`. Each v is irreducible."""

    polynomial: Poly
    terms: list[tuple[Poly, Poly, int]]
    _text: str = field(compare=False)

    def to_sympy(self) -> Any:
        """The sum, as an expression of SymPy. Residues become integers."""
        import sympy

        fractions = (_expression(a) / _expression(v) ** e for a, v, e in self.terms)
        return sympy.Add(_expression(self.polynomial), *fractions)

    def __repr__(self) -> str:
        return self._text


@dataclass(frozen=True)
class Log:
    """coefficient * log(argument)."""

    coefficient: int | Fraction
    argument: Poly

    def to_sympy(self) -> Any:
        import sympy

        return _expression(self.coefficient) * sympy.log(_expression(self.argument))


@dataclass(frozen=True)
class SurdLog:
    """coefficient * r * log(p + r*q), where r = sqrt(radicand) and (p, q) = argument."""

    coefficient: int | Fraction
    radicand: int
    argument: tuple[Poly, Poly]

    def to_sympy(self) -> Any:
        import sympy

        root, (p, q) = sympy.sqrt(self.radicand), map(_expression, self.argument)
        return _expression(self.coefficient) * root * sympy.log(p + root * q)


@dataclass(frozen=True)
class Arctan:
    """coefficient * r * atan(argument / r), where r = sqrt(radicand)."""

    coefficient: int | Fraction
    radicand: int
    argument: Poly

    def to_sympy(self) -> Any:
        import sympy

        root = sympy.sqrt(self.radicand)
        return _expression(self.coefficient) * root * sympy.atan(_expression(self.argument) / root)


@dataclass(frozen=True)
class RootSum:
    """The sum of t * log(argument(x, t)) over the complex roots t of `polynomial`."""

    polynomial: Poly
    argument: Bivariate

    def to_sympy(self) -> Any:
        import sympy

        t = sympy.Symbol(self.polynomial.var)
        term = sympy.Lambda(t, t * sympy.log(_expression(self.argument)))
        return sympy.RootSum(self.polynomial.to_sympy(), term)


@dataclass(frozen=True)
class Integral:
    """An antiderivative: the sum of `polynomial`, `rational` and the `terms`."""

    polynomial: Poly
    rational: RationalFunction
    terms: list[Log | SurdLog | Arctan | RootSum]
    _text: str = field(compare=False)

    def to_sympy(self) -> Any:
        """The sum, as an expression of SymPy."""
        import sympy

        others = (term.to_sympy() for term in self.terms)
        return sympy.Add(_expression(self.polynomial), self.rational.to_sympy(), *others)

    def __repr__(self) -> str:
        return self._text
