"""Matrices of polynomials, guessing and transposition."""

import pickle
from fractions import Fraction
from math import comb, factorial

import pytest

import bezout
from bezout import GF, LinearProgram, Matrix, NoSolutionError, NotInvertibleError, Poly, PolyMatrix


@pytest.mark.parametrize("mod", [None, 2, 101, 2**89 - 1, GF(3, 2)])
def test_a_matrix_in_each_ring(mod: int | GF | None) -> None:
    a = PolyMatrix("[t, 1; t + 1, t^2]", mod=mod)
    assert (a.shape, a.degree(), a.mod) == ((2, 2), 2, mod)
    assert a == PolyMatrix(a.tolist()) == pickle.loads(pickle.dumps(a)) == eval(repr(a))
    assert hash(a) == hash(a.transpose().transpose())
    assert a.det() == a[0, 0] * a[-1, -1] - a[0, 1] * a[1, 0]
    assert (a @ a).det() == a.det() ** 2
    assert (a + a - a) @ Matrix.identity(2) == a == Matrix.identity(2) @ a
    top, bottom = a.solve([[1], ["t"]])
    assert (a @ top).tolist() == [[bottom], [bottom * Poly("t")]]


def test_fractions() -> None:
    a = PolyMatrix([["x/2", 1], [Fraction(1, 3), [0, 1]]])
    assert a.det() == Poly("x^2/2 - 1/3")
    assert a[0, 0] == Poly("x/2")
    assert a.solve("[1; 0]") == (PolyMatrix("[6x; -2]"), Poly("3x^2 - 2"))


def test_over_a_field() -> None:
    f = PolyMatrix([[[1, 1, 2, 3, 5, 8]], [1]], mod=101)
    basis, degrees = f.approximant_basis(6, popov=True)
    assert (degrees, basis[0, 0]) == ([2, 4], Poly("x^2 + x - 1", mod=101))
    assert f.approximant_basis(6, [0, -9])[1] == [0, -3]
    assert (f.rank(), (f.transpose().kernel() @ f).degree()) == (1, -1)
    a = PolyMatrix("[1, x; 0, 1 - x]", mod=7)
    assert a.inverse_series(3) == PolyMatrix("[1, -x - x^2; 0, 1 + x + x^2]", mod=7)


def test_hermite_pade() -> None:
    exp = [Fraction(1, factorial(n)) for n in range(5)]
    assert bezout.hermite_pade([exp, 1], [2, 2]) == [Poly("-x^2 + 6x - 12"), Poly("x^2 + 6x + 12")]
    assert bezout.hermite_pade([exp, 1], [1, 1], mod=7) == [
        Poly("x - 2", mod=7),
        Poly("x + 2", mod=7),
    ]


def test_guesses() -> None:
    catalan = [comb(2 * n, n) // (n + 1) for n in range(100)]
    found = bezout.guess(catalan)
    assert str(found) == "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0"
    assert found.coefficients == (Poly("-4n - 2"), Poly("n + 2"))
    assert (found.kind, found.order, found.degree) == ("recurrence", 1, 1)
    assert (found.terms_used, found.terms_confirmed) == (32, 68)
    assert str(bezout.guess(catalan, "algebraic", mod=101)) == "x*y^2 + 100*y + 1 = 0"
    exp = [Fraction(1, factorial(n)) for n in range(9)]
    assert "y' - y = 0: found from 5 terms" in repr(bezout.guess(exp, "ode", confirm=4))
    with pytest.raises(NoSolutionError, match="orders 0 to 3"):
        bezout.guess(catalan, max_order=3, max_degree=0)


def test_transposition() -> None:
    assert bezout.mul_transposed(Poly([1, 2], mod=101), [1, 10, 20], 2) == [21, 50]
    assert bezout.rem_transposed(Poly("x^2 - x - 1", mod=101), [0, 1], 7) == [0, 1, 1, 2, 3, 5, 8]
    assert bezout.evaluate_transposed([2, 3], [1, 1], 4, mod=101) == [2, 5, 13, 35]
    for mod in (None, 1009):
        program = LinearProgram(2, mod=mod)
        program.output(program.add(program.scale(10, 0), 1))
        program.output(program.sub(1, 1))
        assert (program.shape, program([4, 2])) == ((2, 2), [42, 0])
        back = program.transpose()
        assert back.matrix() == program.matrix().transpose()
        assert (back.additions, back.multiplications) == (2, 1)


def test_refusals() -> None:
    with pytest.raises(NotInvertibleError, match="row 2"):
        PolyMatrix("[x, 1; x^2, x]").solve("[1; 1]")
    for call, cause in [
        (lambda: PolyMatrix([[1, 2], [3]]), "ragged"),
        (lambda: PolyMatrix([["x", "y"]]), "different variables"),
        (lambda: PolyMatrix("Mat(x)") @ PolyMatrix("Mat(y)"), "different variables"),
        (lambda: PolyMatrix("Mat(x)").rank(), "not available over Z"),
        (lambda: PolyMatrix("Mat(x)", mod=5).approximant_basis(-1), "negative"),
        (lambda: bezout.hermite_pade([], []), "at least one"),
        (lambda: bezout.guess([1] * 9, "rational"), "one of"),
        (lambda: LinearProgram(1).add(0, 1), "no value 1"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
