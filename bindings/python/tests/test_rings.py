import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from bezout import GF, Bivariate, Matrix, NotInvertibleError, Poly

P255 = 2**255 - 19


@pytest.mark.parametrize("n", [2**64, 2**64 + 13, P255, 3**700])
def test_large_moduli_agree_with_the_integers(n: int) -> None:
    rng = random.Random(n)
    a, b = ([rng.randrange(-n, 2 * n) for _ in range(40)] for _ in range(2))
    f = Poly(a, mod=n)
    assert f.mod == n
    assert f.coeffs() == [c % n for c in a]
    assert f * Poly(b) == Poly(Poly(a) * Poly(b), mod=n)
    assert f(5) == Poly(a)(5) % n
    assert f[3] == a[3] % n
    assert f[99] == 0
    rows = [a[i : i + 6] for i in range(0, 36, 6)]
    m = Matrix(rows, mod=n)
    assert m.det() == Matrix(rows).det() % n
    assert (3 * m @ m).tolist() == [[x % n for x in row] for row in 3 * Matrix(rows) ** 2]
    for value in (f, m, Bivariate("x*y - 1", mod=n)):
        assert pickle.loads(pickle.dumps(value)) == value == eval(repr(value))


def test_a_large_prime_field() -> None:
    f = Poly("(x - 2^200)*(x + 1)", mod=P255)
    assert f.roots() == [2**200, P255 - 1]
    assert Poly.interpolate([1, 2, 3], f.eval([1, 2, 3]), mod=P255) == f
    assert Poly(f.to_sympy()) == f
    assert f.to_numpy().tolist() == f.coeffs()
    assert Poly(np.array([-1, 1]), mod=P255).roots() == [1]
    assert Matrix([[2]], mod=P255).solve([Fraction(1, 3)]) == [pow(6, -1, P255)]
    with pytest.raises(NotInvertibleError) as caught:
        Poly("x + 1", mod=P255).invmod(f)
    assert caught.value.factor == Poly("x + 1", mod=P255)
    with pytest.raises(NotInvertibleError) as caught:
        Poly([Fraction(1, P255)], mod=P255 * 7)
    assert caught.value.factor == P255


def test_the_field_of_bytes() -> None:
    field = GF(256)
    assert field == GF(2, 8) == GF(2, modulus="a^8 + a^4 + a^3 + a + 1") == eval(repr(field))
    assert (field.characteristic, field.degree, field.order) == (2, 8, 256)
    u, v, a = field.from_index(0x57), field.from_index(0x83), field.generator()
    assert (u * v).index() == 0xC1
    assert u / v * v == u == 1 / u**-1
    assert field("a^2 + 1") == field([1, 0, 1]) == a * a - 1 == 1 - a**2
    assert (a.order(), field.primitive_element().order()) == (51, 255)
    assert u.frobenius(3) == u**8
    assert u.frobenius(-1) ** 2 == u
    assert u.trace() == sum(u.frobenius(i) for i in range(8))
    assert u.norm() == 1
    assert u.minpoly()(u) == 0
    assert Poly(field.modulus, var="x") == a.minpoly()
    assert len({field(3), 1, u, u + 0}) == 2
    assert not field(2)
    embedding = GF(2, 4).embedding(field)
    b = GF(2, 4).generator()
    assert embedding(b * b + 1) == embedding(b) ** 2 + 1
    assert embedding.preimage(embedding(b)) == b


def test_polynomials_and_matrices_over_a_field() -> None:
    field = GF(3, modulus="t^2 + 1")
    t = field.generator()
    f = Poly("x^2 + 1", mod=field)
    assert f.mod == field
    assert f.roots() == [t, -t]
    assert f == Poly([t, 1]) * Poly("x - t", mod=field) == Poly(Poly("x^2 + 1", mod=3), mod=field)
    assert f.factor() == (1, [(Poly([t, 1]), 1), (Poly([2 * t, 1]), 1)])
    assert Poly("x^2 + 1")(t) == 0
    assert (t * f)[2] == t
    assert f[5].field == field
    assert Poly.interpolate([0, 1, t], [1, 2, 0]) == f
    m = Matrix([[1, t], [t, 1]])
    assert m.det() == 2
    assert m @ m.solve([t, 1]) == [t, 1]
    assert t * m / t == m
    assert m.charpoly().eval([1 + t, 1 - t]) == [0, 0]
    curve = Bivariate("x + t*y", mod=field)
    assert curve.terms() == {(1, 0): 1, (0, 1): t}
    for value in (t * f, m, curve):
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value == eval(repr(value))
        assert str(copy) == str(value)
        assert "t^{2} + 1" in value._repr_latex_()
    assert pickle.loads(pickle.dumps([field, t])) == [field, t]
    assert hash(f) == hash(Poly("x^2 + 1", mod=GF(3, modulus="a^2 + 1")))
    assert Poly(sympy.Poly(sympy.Symbol("x") ** 2 + 1, modulus=3), mod=field) == f


def test_bad_fields_are_named() -> None:
    field = GF(9)
    a = field.generator()
    for call, message in [
        (lambda: GF(5, modulus="a^2 + 1"), "a \\+ 2"),
        (lambda: GF(6), "prime"),
        (lambda: GF(2, 0), "degree"),
        (lambda: GF(3, 3, modulus="a^2 + 1"), "another degree"),
        (lambda: field.from_index(9), "index"),
        (lambda: field("x"), "only name"),
        (lambda: a + GF(27).generator(), "different rings"),
        (lambda: Poly([1, a], mod=5), "different rings"),
        (lambda: Poly([1, a], var="a"), "generator"),
        (lambda: Poly([1, a]).to_sympy(), "extension field"),
        (lambda: Matrix([[a]]).hnf(), "over Z or Q"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    with pytest.raises(ZeroDivisionError):
        a / 0
    assert a != GF(27).generator()
    assert a != "a"
