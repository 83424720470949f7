import random
from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pytest
import sympy

from bezout import Matrix, NoSolutionError, NotInvertibleError, Poly

A = Matrix([[1, 2], [3, 4]])


@pytest.mark.parametrize("denominator", [1, 6])
def test_agrees_with_sympy(denominator: int) -> None:
    rng = random.Random(1)
    a = Matrix([[rng.randrange(-(2**40), 2**40) for _ in range(5)] for _ in range(5)]) / denominator
    s = a.to_sympy()
    assert a * a == a @ a == a.mul(a) == a**2 == Matrix(s * s)
    assert 2 * a - a.transpose() + -a * Fraction(1, 3) == Matrix(2 * s - s.T - s / 3)
    assert a.det() == s.det()
    assert a.inverse() == a**-1 == Matrix(s.inv())
    assert a.charpoly() == a.minpoly() == Poly(s.charpoly("x"))
    low = Matrix(a.tolist()[:3] * 2)
    assert (low.rank(), low.rref()) == (3, Matrix(low.to_sympy().rref()[0]))
    assert low @ low.kernel().transpose() == Matrix.zeros(6, 2)


@pytest.mark.parametrize("mod", [101, 2**64 - 59])
def test_residues_are_the_images_of_integers(mod: int) -> None:
    rng = random.Random(2)
    a = Matrix([[rng.randrange(-99, 99) for _ in range(30)] for _ in range(30)])
    b = Matrix(a, mod)
    assert b.det() == a.det() % mod
    assert b.charpoly() == Poly(a.charpoly(), mod)
    assert b.inverse() == Matrix(a.inverse(), mod)
    assert a * b / 3 == Matrix(a * a / 3, mod)
    assert pow(a, 5, mod) == Matrix(a**5, mod)
    assert b**-2 * b**2 == Matrix.identity(30, mod)
    assert b @ b.solve(range(30)) == list(range(30))


def test_solutions_have_the_form_of_the_right_side() -> None:
    for right in ([5, 6], (5, 6), iter([5, 6]), np.array([5, 6]), np.array([5, 6], dtype=object)):
        assert A.solve(right) == [-4, Fraction(9, 2)]
    for right in ([[5], [6]], Matrix([[5], [6]]), np.array([[5], [6]]), sympy.Matrix([5, 6])):
        assert A.solve(right) == Matrix("[-4; 9/2]")


def test_lattices() -> None:
    assert A.hnf() == Matrix([[1, 0], [0, 2]])
    assert A.snf() == [1, 2]
    assert (A / 4).snf() == [Fraction(1, 4), Fraction(1, 2)]
    basis = Matrix([[1, 0], [10**30, 1]])
    assert sorted(sorted(map(abs, row)) for row in basis.lll(delta=0.75)) == [[0, 1], [0, 1]]
    assert (basis / 3).lll() == basis.lll() / 3


def test_protocols() -> None:
    assert (A.shape, len(A), list(A), A[1], A[0, -1]) == ((2, 2), 2, A.tolist(), [3, 4], 2)
    assert len({A, +A, Matrix("[1, 2; 3, 4]"), Matrix(A, 7), Matrix([[1, 2, 3, 4]])}) == 3
    assert A.tolist() != A
    assert str(A) == "[1, 2; 3, 4]"
    shapes = [Matrix([]), Matrix([[], []]), Matrix.zeros(0, 3, mod=7), Matrix([[1]]) / 2]
    assert [a.shape for a in shapes] == [(0, 0), (2, 0), (0, 3), (1, 1)]
    for a in (A, A / 3, Matrix(A, 3), Matrix([[1, 2]]) / 2, Matrix([[1], [2]]) / 2, *shapes):
        assert eval(repr(a)) == a
    assert Matrix([]).det() == 1


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Matrix([[1, 2], [3]]), ValueError, "row 2 has 1"),
        (lambda: Matrix([1, 2]), TypeError, "row of numbers"),
        (lambda: Matrix(3), TypeError, "not int"),
        (lambda: Matrix([[1, 2]]).det(), ValueError, "not square"),
        (lambda: A * Matrix([[1, 2]]), ValueError, "do not fit"),
        (lambda: A.solve([1]), ValueError, "do not fit"),
        (lambda: Matrix(A, 5) + Matrix(A, 7), ValueError, "different rings"),
        (lambda: Matrix([[1, 2], [2, 4]]).inverse(), NotInvertibleError, "singular"),
        (lambda: Matrix([[1, 2], [2, 4]]).solve([1, 1]), NoSolutionError, "inconsistent"),
        (lambda: Matrix(A, 7).hnf(), ValueError, "modulus"),
        (lambda: A.lll(delta=float("nan")), ValueError, "0.9999"),
        (lambda: A / 0, ZeroDivisionError, "zero"),
        (lambda: A + 1, TypeError, "unsupported"),
        (lambda: A[2, 0], IndexError, "range"),
        (lambda: A[-3], IndexError, "range"),
        (lambda: Matrix.zeros(-1, 2), ValueError, "negative"),
        (lambda: Matrix.zeros(10**6, 10**6), OverflowError, "limit"),
    ],
)
def test_errors(call: Callable[[], object], error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        call()
