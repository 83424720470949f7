"""Sparse and structured matrices, against the dense ones."""

import doctest
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from bezout import Matrix, NoSolutionError, NotInvertibleError, SparseMatrix, Wiedemann, structured
from bezout.structured import Cauchy, CauchyLike, Hankel, Toeplitz, ToeplitzLike, Vandermonde

MODULI = [None, 101, 2**89 - 1]


@pytest.mark.parametrize("mod", [*MODULI, 2])
@pytest.mark.parametrize("denominator", [1, 3])
def test_a_sparse_matrix_answers_as_the_dense_one(mod: int | None, denominator: int) -> None:
    rng, n = random.Random(1), 30
    places = [(rng.randrange(n), rng.randrange(n)) for _ in range(4 * n)]
    entries = {place: Fraction(rng.randrange(-9, 9), denominator) for place in places}
    entries |= {(i, i): 1 for i in range(n - denominator + 1)}
    a = SparseMatrix(entries, mod, shape=(n, n))
    dense = Matrix([[entries.get((i, j), 0) for j in range(n)] for i in range(n)], mod)
    assert a.to_dense() == dense
    assert SparseMatrix(dense) == a
    assert (a.shape, a.mod, a[3, -1], a.nnz) == (dense.shape, mod, dense[3, -1], len(a.todict()))
    for method in ["det", "rank", "kernel", "charpoly", "minpoly"]:
        assert getattr(a, method)() == getattr(dense, method)()
    b = a @ list(range(n))
    assert b == dense @ list(range(n))
    assert a.solve(b) == dense.solve(b)
    assert (a @ a.transpose() - a).to_dense() == dense @ dense.transpose() - dense
    assert pickle.loads(pickle.dumps(a)) == a


def test_scipy_converts_both_ways() -> None:
    n = 20_000
    second_difference = scipy.sparse.diags_array(
        [-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(n, n)
    )
    a = SparseMatrix(second_difference, mod=1_000_003)
    assert (a.nnz, a.det()) == (3 * n - 2, n + 1)
    assert (SparseMatrix(second_difference.tocsc()).to_scipy() != second_difference).nnz == 0
    repeated = scipy.sparse.coo_matrix((np.array([100, 100], np.int8), ([0, 0], [1, 1])), (1, 2))
    assert SparseMatrix(repeated).todict() == {(0, 1): 200}
    assert SparseMatrix(scipy.sparse.dok_array(np.eye(2, dtype=bool))).det() == 1
    with pytest.raises(ValueError, match=r"0\.1"):
        SparseMatrix(scipy.sparse.csr_array([[0.1]]))
    with pytest.raises(OverflowError):
        SparseMatrix([[2**70]]).to_scipy()


def test_files_stay_sparse_and_faults_are_named() -> None:
    assert SparseMatrix("100000 100000 M\n7 9 -1\n0 0 0").rank() == 1
    assert SparseMatrix("2 2 M\n1 2 1/2\n0 0 0")[0, 1] == Fraction(1, 2)
    for place in [(2, 0), (0, -1)]:
        with pytest.raises(IndexError, match="out of range"):
            SparseMatrix({place: 1}, shape=(2, 2))
    with pytest.raises(ValueError, match="shape"):
        SparseMatrix({(0, 0): 1})
    with pytest.raises(NoSolutionError, match="row 2"):
        SparseMatrix([[1, 1], [2, 2]], mod=7).solve([1, 1])


def test_wiedemann_takes_any_operator() -> None:
    dense = Matrix([[(i * i + j) % 7 * (i != j) for j in range(12)] for i in range(12)], mod=101)
    for operator in [dense, SparseMatrix(dense)]:
        w = Wiedemann(operator)
        assert (w.det(), w.minpoly(), w.charpoly()) == (
            dense.det(),
            dense.minpoly(),
            dense.charpoly(),
        )
        assert w.probable_rank() == dense.rank()
    toeplitz = Toeplitz([0, 1, 2], [0, 3, 4], mod=101)
    assert Wiedemann(toeplitz).solve([1, 2, 3]) == toeplitz.solve([1, 2, 3])
    assert Wiedemann(toeplitz).probable_rank() == 3
    assert Wiedemann(toeplitz).kernel_vector() is None
    assert Wiedemann(Matrix([[1, 2]], mod=7)).kernel_vector() == [5, 1]

    class Broken:
        shape, mod = (3, 3), 7

        def __matmul__(self, block: Matrix) -> Matrix:
            raise KeyError("from the operator")

    with pytest.raises(KeyError, match="from the operator"):
        Wiedemann(Broken()).det()


@pytest.mark.parametrize("mod", MODULI)
def test_structured_systems(mod: int | None) -> None:
    half, x, y = Fraction(1, 2), [1, 2, Fraction(1, 2)], [0, -1, 3]
    pairs = [
        (Toeplitz([0, half, 3], [0, 5, -1], mod), [[0, 5, -1], [half, 0, 5], [3, half, 0]]),
        (Hankel([0, 0, 3], [3, 5, half], mod), [[0, 0, 3], [0, 3, 5], [3, 5, half]]),
        (Toeplitz([1, half, 0], [1, 2, 0], mod).like(), [[1, 2, 0], [half, 1, 2], [0, half, 1]]),
        (Vandermonde(x, mod), [[t**k for k in range(3)] for t in x]),
        (Cauchy(x, y, mod), [[1 / Fraction(s - t) for t in y] for s in x]),
    ]
    b = [1, -2, Fraction(1, 3)]
    for k, (a, rows) in enumerate(pairs):
        dense = Matrix(rows, mod)
        assert a.solve(b) == dense.solve(b)
        assert pickle.loads(pickle.dumps(a)).solve(Matrix.identity(3)) == dense.inverse()
        if mod is not None or k < 3:
            assert a.to_dense() == dense
            assert a @ b == dense @ b
            assert a.transpose() @ b == dense.transpose() @ b
    assert Vandermonde(x, mod).solve_transpose(b) == Matrix(pairs[3][1], mod).transpose().solve(b)


def test_low_displacement_rank() -> None:
    t = Toeplitz([0, 1, 2, 3, 5], [0, 7, 1, 8, 2], mod=101).like()
    dense = t.to_dense()
    assert (t.det(), t.rank(), t.inverse().to_dense()) == (dense.det(), 5, dense.inverse())
    assert (t @ t.inverse()).compress().generators[0].shape == (5, 1)
    assert (t + t.transpose()).to_dense() == dense + dense.transpose()
    assert ToeplitzLike.from_dense(dense).generators[0].shape == (5, 2)
    c = CauchyLike.from_dense(range(5), range(5, 10), dense).compress()
    assert c.inverse().to_dense() == dense.inverse()
    assert c.solve([1] * 5) == dense.solve([1] * 5)
    assert (
        c @ CauchyLike.from_dense(range(5, 10), range(10, 15), dense)
    ).to_dense() == dense @ dense


def test_structured_faults_are_named() -> None:
    with pytest.raises(NotInvertibleError, match="singular"):
        Toeplitz([1, 1], [1, 1]).solve([1, 1])
    with pytest.raises(NotInvertibleError, match="singular"):
        ToeplitzLike([[0], [1]], [[1], [1]], mod=7).inverse()
    with pytest.raises(NoSolutionError, match="entry 2 of x equals entry 1 of y"):
        Cauchy([1, 2], [9, 3], mod=7)
    with pytest.raises(ValueError, match="differ"):
        Hankel([1, 2], [3, 4])
    with pytest.raises(ValueError, match="needs a modulus"):
        Cauchy([1], [2]).to_dense()
    assert doctest.testmod(structured).failed == 0
