from fractions import Fraction

import pytest
import sympy

from bezout import GF, Bivariate, NoSolutionError, Poly, implicitize

x, y = Bivariate("x"), Bivariate("y")
CIRCLE = Bivariate("x^2 + y^2 - 1")


def test_arithmetic() -> None:
    assert x**2 + y * y - 1 == CIRCLE == Bivariate({(2, 0): 1, (0, 2): 1, (0, 0): -1})
    f = Fraction(1, 2) * x - Poly("y/3")
    assert f.terms() == {(1, 0): Fraction(1, 2), (0, 1): Fraction(-1, 3)}
    assert (1 - f) ** 3 == Bivariate("(1 - x/2 + y/3)^3")
    assert -f + f == 0
    assert (f**0, f.degree(), (f - f).degree(), bool(f - f)) == (1, 1, -1, False)
    assert f.mul(Bivariate(6, mod=7)) == Bivariate("3x + 5y", mod=7)
    assert (CIRCLE * (x + y)).gcd(CIRCLE * (x - y)) == CIRCLE
    assert len({CIRCLE, CIRCLE + 0, Bivariate(3), 3}) == 2


def test_variables() -> None:
    names = [Bivariate(text).vars for text in ("y + 1", "v + u", "t")]
    assert names == [("x", "y"), ("u", "v"), ("t", "x")]
    f = Bivariate("v^2 + u/2", vars=("v", "u"))
    assert f.terms() == {(2, 0): 1, (0, 1): Fraction(1, 2)}
    assert eval(repr(f)) == f
    with pytest.raises(ValueError, match="different variables"):
        f + x
    with pytest.raises(ValueError, match="neither"):
        x + Poly("t")
    with pytest.raises(ValueError, match="different names"):
        Bivariate("x", vars=("x", "x"))
    with pytest.raises(ValueError, match="negative"):
        Bivariate({(-1, 0): 1})
    with pytest.raises(OverflowError):
        Bivariate({(10**9, 10**9): 1})


@pytest.mark.parametrize("var", ["x", "y"])
def test_resultant_agrees_with_sympy(var: str) -> None:
    f, g = Bivariate("x^3*y^3/2 + 3y^2 - x + 5"), Bivariate("x^2*y - 7x*y + 2")
    expected = Poly(
        sympy.resultant(f.to_sympy().as_expr(), g.to_sympy().as_expr(), sympy.Symbol(var))
    )
    assert f.resultant(g, var) == expected
    assert Bivariate(f, 101).resultant(g, var=var) == Poly(expected, 101)
    with pytest.raises(ValueError, match="x or y"):
        f.resultant(g, "z")


@pytest.mark.parametrize("mod", [None, 101])
def test_curves(mod: int | None) -> None:
    circle, t = Bivariate(CIRCLE, mod), Poly("t")
    assert implicitize("(1 - t^2)/(1 + t^2)", "2t/(1 + t^2)", mod) == circle
    assert implicitize((1 - t**2, 1 + t**2), (2 * t, 1 + t**2), mod) == circle
    assert implicitize(t, t**2 / 2, mod, vars=("u", "v")) == Bivariate("u^2 - 2v", mod)
    e, a, b, d = circle.intersect(y - 2 * x)
    assert (e.degree(), e.var) == (2, "t")
    assert (a * a + b * b - d * d) % e == (b - 2 * a) % e == 0
    with pytest.raises(NoSolutionError):
        circle.intersect(circle * x)


def test_factors() -> None:
    for mod in (2, 7, 2**127 - 1, GF(2, 2), GF(3, 2)):
        u, v = (Bivariate(name, mod, vars=("u", "v")) for name in "uv")
        line, cusp, hyperbola = u + v + 1, u**3 + v**2, u * v + 1
        f = -(line**4) * cusp * hyperbola
        assert f.factor() == (f.terms()[8, 1], [(line, 4), (hyperbola, 1), (cusp, 1)])
        assert f.squarefree()[1] == [(line, 4), (cusp * hyperbola, 1)]
        assert cusp.irreducible()
        assert not f.irreducible()
    with pytest.raises(ValueError, match="not available over Z"):
        Bivariate("x*y").factor()
