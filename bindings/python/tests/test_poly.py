import math
import random
from collections.abc import Callable
from fractions import Fraction

import pytest
import sympy

from bezout import Matrix, NoSolutionError, NotInvertibleError, Poly

RINGS = ["Z", "Q", 2, 7, 998244353, 2**64 - 59]
x = Poly("x")


def draw(rng: random.Random, ring: str | int, degree: int) -> Poly:
    coefficients = [rng.randrange(-(2**70), 2**70) for _ in range(degree)] + [1]
    if ring == "Q":
        return Poly([Fraction(c, rng.randrange(2, 9)) for c in coefficients])
    return Poly(coefficients, mod=None if ring == "Z" else ring)


@pytest.mark.parametrize("ring", RINGS)
def test_arithmetic(ring: str | int) -> None:
    rng = random.Random(1)
    for m, n in [(0, 0), (3, 1), (2, 5), (70, 40)]:
        f, g = draw(rng, ring, m), draw(rng, ring, n)
        naive = [sum(f[i] * g[k - i] for i in range(k + 1)) for k in range(m + n + 1)]
        assert f * g == f.mul(g) == Poly(naive, f.mod)
        assert f - g == -(g - f) == Poly([f[i] - g[i] for i in range(max(m, n) + 1)], f.mod)
        q, r = divmod(f, g)
        assert (q, r) == f.divrem(g) == (f // g, f % g)
        assert q * g + r == f
        assert r.degree() < n
        assert f * g / g == +f
        assert f**3 == f * f * f
        assert pow(f, 3, g) == f.pow(3, rem=g) == f**3 % g
        assert (f * g).derivative() == f.derivative() * g + f * g.derivative()


@pytest.mark.parametrize("ring", RINGS)
def test_euclid_and_points(ring: str | int) -> None:
    rng = random.Random(2)
    a, b, c = (draw(rng, ring, n) for n in (5, 4, 3))
    g, s, t = (a * c).xgcd(b * c)
    assert s * a * c + t * b * c == g
    assert g % c == 0
    assert ((a * c).gcd(b * c) / g).degree() == 0
    rows = [
        [0] * i + f.coeffs()[::-1] + [0] * (k - 1 - i)
        for f, k in [(a, 3), (c, 5)]
        for i in range(k)
    ]
    assert a.resultant(c) == Matrix(rows, a.mod).det()
    assert a(b)(3) == a.compose(b)(3) == a(b(3))
    assert a.compose(b, rem=c) == a(b) % c
    if ring != 2:
        points = [0, 1, -2, 3, Fraction(1, 2), -1]
        assert Poly.interpolate(points, a.eval(points), a.mod) == a


@pytest.mark.parametrize("ring", RINGS)
def test_factors_multiply_back(ring: str | int) -> None:
    rng = random.Random(3)
    f = -3 * draw(rng, ring, 4) ** 2 * draw(rng, ring, 5) * x
    for constant, factors in (f.factor(), f.squarefree()):
        assert constant * math.prod(g**e for g, e in factors) == f
    assert all(g.irreducible() for g, _ in f.factor()[1])
    assert 0 in f.roots()
    assert not any(f.eval(f.roots()))


def test_known_answers() -> None:
    assert Poly("-2x^3 + 2x").factor() == (-2, [(x - 1, 1), (x, 1), (x + 1, 1)])
    assert Poly("x^2/2 - 1/8").factor() == (Fraction(1, 8), [(2 * x - 1, 1), (2 * x + 1, 1)])
    assert (4 * x**2 - 1).roots() == [Fraction(-1, 2), Fraction(1, 2)]
    assert (6 * x + 6).gcd(4 * x**2 - 4) == 2 * x + 2
    assert Poly("2x^2+5x+1").discriminant() == 17
    assert (x**2 + 1).subresultants(2 * x + 1) == [x**2 + 1, 2 * x + 1, 5]
    assert (x**2 - 2).algebraic_sum(x**2 - 3) == Poly("x^4 - 10x^2 + 1")
    assert (x**2 - 2).algebraic_product(x - 3) == x**2 - 18
    assert (2 * x + 1).invmod(x**2 + 1) == pow(2 * x + 1, -1, x**2 + 1) == (1 - 2 * x) / 5
    assert (x**2 + 1)(Fraction(1, 2)) == Fraction(5, 4)
    assert divmod(7, x + 1) == (0, 7)
    assert Poly([1, 2], mod=7) / 2 == Poly([4, 1], mod=7)
    assert x / -Fraction(2, 3) == Poly([0, Fraction(-3, 2)])


def test_agrees_with_sympy() -> None:
    rng = random.Random(4)
    f, g = draw(rng, "Q", 6), draw(rng, "Z", 4)
    assert f.resultant(g) == sympy.resultant(f.to_sympy(), g.to_sympy())
    assert f.discriminant() == sympy.discriminant(f.to_sympy())


def test_rings_and_variables() -> None:
    assert (x / 2).denominator == 2
    assert (x / 2 * 2).gcd(2 * x) == x
    assert Poly([1, 1], mod=7) + x / 2 == Poly([1, 5], mod=7)
    assert Poly("Mod(3, 7)*x").mod == Poly("2 7  0 3").mod == 7
    assert Poly(x - 1, mod=7).coeffs() == [6, 1]
    t = Poly("t")
    assert (Poly(2) * t + 1).var == (x**2)(t).var == Poly([1, 2], var="t").var == "t"
    assert t != x
    assert Poly("x", mod=7) != x


def test_protocols() -> None:
    f = Poly([1, Fraction(1, 2), 3, 0])
    assert (len(f), f.degree(), list(f), f[1], f[9]) == (3, 2, f.coeffs(), Fraction(1, 2), 0)
    assert type(f[0]) is int
    assert (bool(f), bool(f - f), Poly([]).degree()) == (True, False, -1)
    assert len({f, f + 0, Poly(3), 3, Poly(Fraction(1, 2)), Fraction(1, 2)}) == 3
    assert Poly(-1, mod=7) == -1
    assert f not in ("f", None, 0.5, [1])
    for g in (f, Poly("t^2 - 1", mod=7), Poly(0), Poly([10**5000, -1])):
        assert eval(repr(g)) == g


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Poly([1], 7) + Poly([1], 5), ValueError, "Z/7 and Z/5"),
        (lambda: Poly(Poly([1], 7), 5), ValueError, "different rings"),
        (lambda: Poly("Mod(1, 7)", 5), ValueError, "different rings"),
        (lambda: Poly("t") * x, ValueError, "different variables"),
        (lambda: Poly("x^"), ValueError, "column 3"),
        (lambda: Poly([1], var="2x"), ValueError, "variable"),
        (lambda: Poly([1], mod=1), ValueError, "at least 2"),
        (lambda: Poly([1], mod=-7), ValueError, "at least 2"),
        (lambda: Poly([Fraction(1, 7)], mod=7), ZeroDivisionError, "not invertible"),
        (lambda: Poly("x^2+1", mod=15).factor(), ValueError, "not prime"),
        (lambda: Poly(0).factor(), ValueError, "zero"),
        (lambda: x % 0, ZeroDivisionError, "zero"),
        (lambda: x / 0, ZeroDivisionError, "zero"),
        (lambda: x / (x + 1), NoSolutionError, "not exact"),
        (lambda: Poly(x, 7) / (x + 1), NoSolutionError, "not exact"),
        (lambda: x**-1, ValueError, "negative"),
        (lambda: (x + 1) ** 10**12, OverflowError, "limit"),
        (lambda: Poly("x^99999999999"), OverflowError, "limit"),
        (lambda: Poly.interpolate([1, 1], [2, 3]), NoSolutionError, "repeated"),
        (lambda: Poly.interpolate([1, 2], [2]), ValueError, "expected"),
        (lambda: x[-1], IndexError, "negative"),
        (lambda: x + "x", TypeError, "unsupported"),
        (lambda: x.gcd([1]), TypeError, "not list"),
    ],
)
def test_errors(call: Callable[[], object], error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("mod", [None, 7])
def test_a_failed_inverse_gives_the_factor(mod: int | None) -> None:
    with pytest.raises(NotInvertibleError) as caught:
        Poly("2t + 2", mod).invmod(Poly("t^2 - 1"))
    assert caught.value.factor == Poly("t + 1", mod)
