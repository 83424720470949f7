"""Rational functions, partial fractions and integrals, with SymPy as the judge."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy

import bezout
from bezout import Poly, RationalFunction
from bezout.integrals import Log, RootSum

x = sympy.Symbol("x")


def test_field_operations() -> None:
    f, t = RationalFunction("(2t + 2)/(4 - 4t^2)"), Poly("t")
    assert (f.numerator, f.denominator, f.var, f.mod) == (-1, 2 * t - 2, "t", None)
    assert f == RationalFunction(Fraction(1, 2), 1 - t) == eval(repr(f))
    assert str(t + f) == "(2*t^2 - 2*t - 1)/(2*t - 2)"
    assert 1 / f == f**-1 == 2 - 2 * t
    assert hash(1 / f) == hash(2 - 2 * t)
    assert f.derivative() == 2 * f * f
    assert not f - f
    assert 1 - f == -(f - 1)
    assert f(3) == Fraction(-1, 4)
    assert RationalFunction("1/x", mod=7)(3) == 5
    assert f(t + 1) == RationalFunction("-1/(2t)")
    assert pickle.loads(pickle.dumps(f)) == f != 1
    assert RationalFunction("(x^2 + 1)/(2x + 4)", mod=5) == Poly("3x + 4", 5)
    assert RationalFunction(x + 1 / x).to_sympy() == (x**2 + 1) / x
    assert f._repr_latex_() == r"$\frac{-1}{2 t - 2}$"


def test_partial_fractions() -> None:
    found = bezout.apart("x^3/(x^2 - 1)")
    assert str(found) == "x + 1/(2*(x - 1)) + 1/(2*(x + 1))"
    assert sympy.cancel(found.to_sympy() - x**3 / (x**2 - 1)) == 0
    for mod in (2, 101, 2**127 - 1, bezout.GF(3, 2)):
        f = RationalFunction("(x^9 + 1)/((x^2 + 1)^2 * x^3)", mod=mod)
        found = f.apart()
        assert sum(RationalFunction(a, v**e) for a, v, e in found.terms) == f - found.polynomial


def test_integrals_differentiate_back() -> None:
    assert str(bezout.integrate("x/(x^2 + 1)^3")) == "-1/(4*(x^2 + 1)^2)"
    assert bezout.integrate(3 / x).terms == [Log(3, Poly("x"))]
    (term,) = bezout.integrate("1/(x^3 + x + 1)").terms
    assert isinstance(term, RootSum)
    assert term.polynomial == Poly("31t^3 - 3t - 1")
    assert sympy.cancel(term.to_sympy().diff(x) - 1 / (x**3 + x + 1)) == 0
    rng = random.Random(0)

    def draw(degree: int) -> Poly:
        return Poly([rng.randint(-9, 9) for _ in range(degree)] + [rng.randint(1, 3)])

    for _ in range(12):
        f = RationalFunction(draw(8), draw(1) * draw(2) * draw(2) ** 2)
        g, h = f.hermite_reduce()
        assert g.derivative() + h == f
        error = f.integrate().to_sympy().diff(x) - f.to_sympy()
        assert abs(error.subs(x, sympy.Rational(101, 7)).evalf(40)) < 1e-25


def test_bad_input() -> None:
    for source in ("sin(x)", "x^(1/2)", sympy.exp(x), sympy.sqrt(x)):
        with pytest.raises(ValueError, match="not a rational function"):
            bezout.integrate(source)
    f = RationalFunction("1/x")
    for call in (lambda: f / 0, lambda: f(0), lambda: RationalFunction(1, 0)):
        with pytest.raises(ZeroDivisionError):
            call()
    with pytest.raises(ValueError, match="not prime"):
        RationalFunction("1/x", mod=6)
    with pytest.raises(ValueError, match="not available"):
        RationalFunction(f, mod=7).integrate()
    with pytest.raises(ValueError, match="different variables"):
        f + Poly("y")
    with pytest.raises(TypeError):
        f + "x"  # type: ignore[operator]
