import array
import copy
import enum
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from bezout import Bivariate, Matrix, NotInvertibleError, Poly, _native

EDGES = [
    sign * (2**bits + offset)
    for bits in (0, 7, 8, 30, 32, 60, 63, 64, 65, 127, 128, 129, 192, 20_000)
    for offset in (-1, 0, 1)
    for sign in (1, -1)
]
OBJECTS = [
    Poly([]),
    Poly(EDGES),
    Poly("t^2/3 - 1"),
    Poly(EDGES, mod=256),
    Poly(EDGES, mod=2**64 - 1),
    Matrix([EDGES, EDGES]),
    Matrix.zeros(0, 3),
    Matrix("[1/2, 3]"),
    Matrix([[1], [-1]], mod=7),
    Bivariate("0"),
    Bivariate("u^3*v/2 - v^4"),
    Bivariate("x*y - 1", mod=7),
]


def test_integers_at_every_boundary() -> None:
    assert Poly(EDGES).coeffs() == EDGES
    for mod in (2, 2**63 - 1, 2**63, 2**64 - 1):
        assert Matrix([EDGES], mod).tolist() == [[n % mod for n in EDGES]]


def test_fractions() -> None:
    fractions = [Fraction(n, 3**k) for n in EDGES[-12:] for k in (1, 50, 1000)]
    assert Poly(fractions).coeffs() == Matrix([fractions])[0] == fractions


def test_other_numbers_and_sequences() -> None:
    class Size(enum.IntEnum):
        LARGE = 2**70

    numbers = [True, Size.LARGE, 3.0, np.int8(-4), np.uint64(2**64 - 1), sympy.Rational(1, 2)]
    assert Poly(numbers).coeffs() == [1, 2**70, 3, -4, 2**64 - 1, Fraction(1, 2)]
    for source in (range(3), (0, 1, 2), iter([0, 1, 2]), array.array("h", [0, 1, 2])):
        assert Poly(source) == Poly("2x^2 + x")
    assert np.int64(2) * Poly("x") == Poly("2x")
    assert np.int64(2) * Matrix([[1]]) == Matrix([[2]])


@pytest.mark.parametrize("bad", [0.5, float("nan"), float("inf"), 2.0**53])
def test_floats_must_be_exact(bad: float) -> None:
    with pytest.raises(ValueError, match="float"):
        Poly(np.array([bad]))
    with pytest.raises(ValueError, match="float"):
        Matrix([[bad]], mod=7)


def test_short_floats_lose_digits_sooner() -> None:
    with pytest.raises(ValueError, match="lost digits"):
        Poly(np.array([2**24], dtype=np.float32))


@pytest.mark.parametrize(
    "bad",
    [
        None,
        b"x",
        {1, 2},
        {0: 1},
        ["1"],
        [1j],
        [[1]],
        np.poly1d([1, 2]),
        np.array([1j]),
        np.ma.array([1, 2], mask=[False, True]),
        Matrix([[1]]),
    ],
)
def test_what_is_no_polynomial(bad: object) -> None:
    with pytest.raises(TypeError):
        Poly(bad)


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", ">u8", "f4", "f8", "O"]
)
def test_arrays_of_every_type_and_layout(dtype: str) -> None:
    whole = (np.arange(24).reshape(4, 6) * 11 - 100).astype(dtype)
    for part in (whole, whole.T, whole[::-2, 1::2], np.asfortranarray(whole)):
        rows = [[int(x) for x in row] for row in part]
        assert Matrix(part).tolist() == rows
        assert Matrix(part, mod=7) == Matrix(rows, mod=7)
        assert Poly(part[1]) == Poly(rows[1])


def test_arrays_of_other_shapes() -> None:
    assert Matrix(np.zeros((0, 3), dtype=int)).shape == (0, 3)
    with pytest.raises(ValueError, match="one dimension"):
        Poly(np.eye(2))
    with pytest.raises(ValueError, match="two dimensions"):
        Matrix(np.arange(3))


@pytest.mark.parametrize(
    ("a", "dtype"),
    [
        (Matrix([[-(2**63), 2]]), "int64"),
        (Matrix([[2**63], [2]]), "object"),
        (Matrix([[-1]], mod=2**63), "int64"),
        (Matrix([[-1]], mod=2**64 - 1), "uint64"),
        (Matrix("[1/2, 3]"), "object"),
        (Matrix.zeros(0, 2), "int64"),
    ],
)
def test_arrays_out(a: Matrix, dtype: str) -> None:
    for out in (a.to_numpy(), np.asarray(a)):
        assert (out.dtype, out.shape, out.tolist()) == (dtype, a.shape, a.tolist())
    assert all(Poly(row, a.mod).to_numpy().tolist() == row for row in a)


def test_arrays_are_not_cut_off() -> None:
    assert np.array(Poly([1, 300]), dtype="i2").tolist() == [1, 300]
    for f in (Poly([1, 300]), Poly("x/2")):
        with pytest.raises(OverflowError):
            np.array(f, dtype="i1")


def test_sympy() -> None:
    t, u = sympy.symbols("t u")
    assert Poly((t + 1) ** 2 / 2) == Poly(sympy.Poly((t + 1) ** 2 / 2)) == Poly("(t + 1)^2/2")
    assert Poly(sympy.Poly(t - 1, modulus=7)) == Poly(t - 1, mod=7) == Poly("t + 6", mod=7)
    assert Poly("t^2 - 3").to_sympy() == sympy.Poly(t**2 - 3)
    assert Bivariate(t * u**2) == Bivariate("t*u^2")
    assert Bivariate(t, vars=("u", "t")).terms() == {(0, 1): 1}
    for f in OBJECTS:
        assert type(f)(f.to_sympy(), f.mod) == f
    for bad in (t * u, 1 / t, sympy.sin(t), t / 2.0, sympy.sqrt(2) * t):
        with pytest.raises(ValueError, match=r"polynomial|fraction"):
            Poly(bad)
    with pytest.raises(ValueError, match="different rings"):
        Poly(sympy.Poly(t, modulus=7), mod=5)
    with pytest.raises(ValueError, match="fraction"):
        Matrix(sympy.Matrix([[t]]))


def test_pickles() -> None:
    for f in OBJECTS:
        assert pickle.loads(pickle.dumps(f, 0)) == copy.deepcopy(f) == f
    error = pickle.loads(pickle.dumps(NotInvertibleError("why", Poly("x"))))
    assert (str(error), error.factor) == ("why", Poly("x"))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("01 00 00 0203 0174 02 052c01 0201", Poly("t/3 - 100")),
        ("01 01 01 040101 01 02 02 0001 0500", Matrix([[256, 5]], mod=257)),
        ("01 02 01 0207 0178 0179 02 0106 020001", Bivariate("x*y - 1", mod=7)),
    ],
)
def test_the_first_format_stays_readable(data: str, expected: object) -> None:
    raw = bytes.fromhex(data)
    assert pickle.loads(b"cbezout._native\n_restore\n(C%c%btR." % (len(raw), raw)) == expected
    for damaged in [raw[:end] for end in range(len(raw))] + [raw + b"\0"]:
        with pytest.raises(ValueError, match="damaged"):
            _native._restore(damaged)
    with pytest.raises(ValueError, match="format 99"):
        _native._restore(b"\x63" + raw[1:])


def test_latex() -> None:
    assert Poly("3x^12 - x/2")._repr_latex_() == r"$3 x^{12} - \frac{1}{2} x$"
    assert Bivariate("a_1*b", 7)._repr_latex_() == r"$\mathit{a\_1} b \pmod{7}$"
    expected = r"$\begin{pmatrix} 1 & -\frac{1}{2} \\ 3 & 4 \end{pmatrix}$"
    assert Matrix("[1, -1/2; 3, 4]")._repr_latex_() == expected
    for large in (Poly(range(9999)), Matrix.identity(300), Matrix([[10**9999]])):
        assert "dots" in large._repr_latex_()
        assert len(large._repr_latex_()) < 3000
