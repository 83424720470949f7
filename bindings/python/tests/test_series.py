"""Series, their equations and Newton sums."""

import pickle
from fractions import Fraction
from math import comb, factorial

import pytest

from bezout import NoSolutionError, Poly, Series, frobenius, ode, ode_system


@pytest.mark.parametrize("mod", [None, 998244353, 2**127 - 1])
def test_operations_undo_each_other(mod: int | None) -> None:
    f = Series([0, 2, -1, 5, 0, 7, 0, 0], mod=mod)
    x = Series("x", 8, mod)
    assert (f.precision, f.valuation(), f.mod) == (8, 1, mod)
    assert f.exp().log() == f
    assert f(f.revert()) == x
    assert (1 + f).sqrt() ** 2 == 1 + f
    assert ((1 + f) ** Fraction(-2, 3)) ** -3 == (f + 1) * (f + 1)
    assert (1 - f).inverse() == 1 / (1 - f)
    assert (-f).derivative().integral() == 0 - f
    assert (f * x / x, f / x) == (f, Series("f/x", 99, let={"f": f}))
    assert pickle.loads(pickle.dumps(f)) == f == eval(repr(f))
    assert len({f, f + 0, f.truncate(3)}) == 2


def test_coefficients_and_text() -> None:
    catalan = Series("(1 - sqrt(1 - 4t))/(2t)", 30)
    assert catalan.coeffs() == list(catalan) == [comb(2 * n, n) // (n + 1) for n in range(30)]
    assert str(catalan.truncate(3)) == "1 + t + 2*t^2 + O(t^3)"
    assert Series("exp(x)", 9)[8] == Fraction(1, factorial(8))
    assert Series("1/(1 - x)", 3)(Poly("t^2")) == Series("1 + t^2 + t^4", 6)
    assert Series("exp(x)", 3).pade(1, 1) == (Poly("1 + x/2"), Poly("1 - x/2"))
    assert Series("1/p", 3, let={"p": Poly("1 - x", mod=5)}) == Series([1, 1, 1], mod=5)


def test_a_matrix_inverts() -> None:
    x = Series("x", 5)
    (a, b), (c, d) = Series.matrix_inverse([[1, x], [x, 1]])
    assert a == d == 1 / (1 - x * x).truncate(5)
    assert b == c == (-x * a).truncate(5)


def test_equations() -> None:
    assert ode("y' = 1 + y^2", [0], 12) == Series("tan(x)", 12)
    assert ode("y = 1 + x*y^2", [1], 9, mod=2).coeffs() == [1, 1, 0, 1, 0, 0, 0, 1, 0]
    assert ode("y' = f*y", [1], 9, let={"f": Series("cos(x)", 5)}) == Series("exp(sin(x))", 6)
    found = ode_system("s' = c; c' = -s", [0, 1], 9, mod=101)
    assert found == {"s": Series("sin(x)", 9, 101), "c": Series("cos(x)", 9, 101)}
    indicial, [(e, [j]), (_, [rest, with_log])] = frobenius("x*y'' + y' + x*y", 4)
    assert (indicial, e, j, rest) == (Poly("x^2"), 0, with_log, Series("x^2/4", 4))
    assert frobenius("2*(x - 1)*y' = y", 2, at=1)[1] == [(Fraction(1, 2), [Series(1, 2)])]


def test_power_sums() -> None:
    f = Poly("(x - 2)*(x - 1/2)")
    assert f.power_sums(2) == [Fraction(5, 2), Fraction(17, 4)]
    assert Poly.from_power_sums(f.power_sums(2)) == f
    assert Poly.from_power_sums([5, 13], mod=101) == Poly("(x - 2)*(x - 3)", mod=101)


def test_errors() -> None:
    with pytest.raises(NoSolutionError, match="degree 5"):
        Series("x", 9, mod=5).exp()
    with pytest.raises(NoSolutionError, match="irregular"):
        frobenius("x^2*y' = y", 3)
    with pytest.raises(NoSolutionError, match=r"y'\(0\)"):
        ode("y'' + y", [1], 3)
    with pytest.raises(ValueError, match="precision"):
        Series("x")
    with pytest.raises(ValueError, match="variables"):
        Series("x", 3) + Series("t", 3)
    with pytest.raises(OverflowError):
        Series("x", 10**30)
    with pytest.raises(IndexError):
        Series("x", 3)[3]
