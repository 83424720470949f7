import math
import random
from fractions import Fraction

import pytest

import bezout
from bezout import NoSolutionError, NotInvertibleError


@pytest.mark.parametrize("bits", [1, 63, 64, 65, 1000, 200_000])
def test_arithmetic_agrees_with_python(bits: int) -> None:
    rng = random.Random(bits)
    a, b = -rng.getrandbits(2 * bits), rng.getrandbits(bits) + 2
    assert bezout.mul(a, b) == a * b
    assert bezout.divrem(a, b) == divmod(a, b)
    g, s, t = bezout.xgcd(6 * a, 6 * b)
    assert g == bezout.gcd(6 * a, 6 * b) == 6 * math.gcd(a, b) == 6 * (s * a + t * b)
    assert bezout.pow(b, 3) == b**3
    assert bezout.pow(a, 5, b) == pow(a, 5, b)


def test_known_answers() -> None:
    assert bezout.divrem(-7, -2) == (4, 1)
    assert bezout.invmod(3, 7) == bezout.pow(3, -1, mod=7) == 5
    assert bezout.crt([(1, 4), (3, 6)]) == bezout.crt(zip([1, 3], [4, 6], strict=True)) == (9, 12)
    assert bezout.ratrec(34, 101) == Fraction(1, 3)
    assert [bezout.isprime(n) for n in (2**61 - 1, 561, -7)] == [True, False, False]
    assert bezout.factor(-360) == (-1, [(2, 3), (3, 2), (5, 1)])
    assert [bezout.pow(-1, 10**30 + i) for i in (0, 1)] == [1, -1]


def test_primes_of_any_size() -> None:
    assert [bezout.isprime(2**p - 1) for p in (521, 523)] == [True, False]
    assert [bezout.passes_fermat(561, 2), bezout.passes_miller_rabin(561, 2)] == [True, False]
    assert bezout.factor(2**128 + 1) == (1, [(59649589127497217, 1), (5704689200685129054721, 1)])
    for method in "trial", "rho", "ecm", "siqs", "pollard-strassen":
        assert bezout.factor(2**64 + 1, method=method) == (1, [(274177, 1), (67280421310721, 1)])
    with pytest.raises(ValueError, match="no method"):
        bezout.factor(6, method="guess")


def test_transform() -> None:
    p, root = bezout.fourier_prime(30, 3)
    assert pow(root, 4, p) == p - 1
    f = [3, -1, 4, 1, 5, 9, 2, 6]
    values = bezout.dft(f, p, root)
    assert values == [sum(c * root ** (i * j) for j, c in enumerate(f)) % p for i in range(8)]
    assert bezout.dft(values, p, root, inverse=True) == [c % p for c in f]


def test_errors() -> None:
    with pytest.raises(NotInvertibleError) as caught:
        bezout.invmod(6, 15)
    assert caught.value.factor == 3
    with pytest.raises(NoSolutionError):
        bezout.crt([(0, 4), (1, 6)])
    with pytest.raises(ZeroDivisionError):
        bezout.divrem(1, 0)
    with pytest.raises(OverflowError, match="limit"):
        bezout.pow(3, 10**30)
    with pytest.raises(ValueError, match="fraction"):
        bezout.gcd(Fraction(1, 2), 3)
    with pytest.raises(ValueError, match="pairs"):
        bezout.crt([(1, 2, 3)])
    with pytest.raises(ValueError, match="order"):
        bezout.dft([1, 2, 3], 7, 3)
    with pytest.raises(TypeError, match="not str"):
        bezout.mul("2", 3)
