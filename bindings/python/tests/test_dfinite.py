"""D-finite series, P-recursive sequences, and proofs."""

import pickle
from fractions import Fraction

import pytest

from bezout import Bivariate, DFinite, NoSolutionError, Poly, PRecursive, prove


def test_series() -> None:
    sin = DFinite("y'' + y = 0", [0, 1])
    cos = sin.derivative()
    assert sin**2 + cos**2 == 1
    assert cos.integral() == sin != cos
    assert (2 * sin * cos).first_difference(sin.compose("2x")) is None
    assert sin.first_difference(Poly("x")) == 3
    assert (1 - -cos).terms(3) == [2, 0, Fraction(-1, 2)]
    assert DFinite("exp(x)") ** -2 == DFinite("f(-2x)", f="y' = y; [1]")
    assert sin.operator() == [1, 0, 1]
    assert repr(sin) == "DFinite(\"y'' + y = 0; [0, 1]\")"
    assert pickle.loads(pickle.dumps(sin)) == sin
    assert not sin.hadamard(cos)


def test_the_catalan_equation_is_certified() -> None:
    catalan = PRecursive("(n+2)*a(n+1) = (4n+2)*a(n)", [1]).series()
    assert catalan.is_root_of("y = 1 + x*y^2")
    assert not catalan.is_root_of(Bivariate("x*y^2 - y + 1 + x^40"))
    assert DFinite("y = 1 + x*y^2").sequence().term(10) == 16796


def test_sequences() -> None:
    f = PRecursive("a(n+2) = a(n+1) + a(n)", [0, 1])
    assert f.partial_sums() == f.subsequence(1, 2) - 1
    assert (f * Poly("n")).terms(5) == [0, 1, 2, 6, 12]
    assert f.recurrence() == [-1, -1, 1]
    assert prove("f(n+1)*f(n-1) - f(n)^2 = (-1)^n", 1, f=f)
    with pytest.raises(NoSolutionError, match="false: at n = 3"):
        prove("f(2n) = f(n)*(2n - 1)", f=f)
    with pytest.raises(NoSolutionError, match="index 4"):
        PRecursive("(n-3)*a(n+1) = a(n)", [0])
    with pytest.raises(TypeError):
        f + f.series()  # type: ignore[operator]
