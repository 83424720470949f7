"""Fractions that are known to be in lowest terms."""

from fractions import Fraction
from numbers import Rational
from typing import cast


class _Reduced:
    """`Fraction` copies the parts of a `Rational` without seeking their gcd."""

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator


Rational.register(_Reduced)


def from_lowest_terms(numerator: int, denominator: int) -> Fraction:
    return Fraction(cast(Rational, _Reduced(numerator, denominator)))
