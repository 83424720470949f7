"""Recurrences, factorials and hypergeometric sums."""

import math
import pickle
from fractions import Fraction

import pytest

import bezout
from bezout import GF, LinearSequence, NoSolutionError, Poly


def test_constant_coefficients() -> None:
    fibonacci = LinearSequence("x^2 - x - 1", [0, 1])
    assert fibonacci.term(100) == 354224848179261915075
    assert fibonacci.terms(3, 8) == [21, 34, 55]
    assert LinearSequence("x^2 - x - 1", [0, 1], mod=67108879).term(10**18) == 35892757
    assert LinearSequence.from_fraction(*fibonacci.fraction()) == fibonacci
    assert LinearSequence.guess([0, 1, 1, 2, 3]) == fibonacci
    assert (fibonacci * fibonacci).characteristic == Poly("x^3 - 2x^2 - 2x + 1")
    assert (fibonacci - fibonacci).order == 0
    halves = LinearSequence("2x - 1", [1])
    assert (fibonacci + halves).term(3) == Fraction(17, 8)
    assert halves != fibonacci
    with pytest.raises(NoSolutionError, match="too few"):
        LinearSequence.guess([0, 1, 1, 2])
    with pytest.raises(ValueError, match=r"a\(1\) is missing"):
        LinearSequence("x^2 - x - 1", [0])


@pytest.mark.parametrize("mod", [None, 101, 2**127 - 1, GF(7, 2)])
def test_a_sequence_reads_back(mod: int | GF | None) -> None:
    sequence = LinearSequence("3x^2 - x - 1", [2, 0], mod=mod)
    assert pickle.loads(pickle.dumps(sequence)) == sequence
    assert LinearSequence.guess(sequence.terms(9), mod=mod) == sequence
    assert sequence.term(70) == bezout.term("3a(n+2) = a(n+1) + a(n)", [2, 0], 70, mod=mod)


def test_polynomial_coefficients() -> None:
    catalan = "(n+2)*a(n+1) = (4n+2)*a(n)"
    assert bezout.term(catalan, [1], 300) == math.comb(600, 300) // 301
    assert bezout.terms(catalan, [1], 3, 4, mod=101) == [14, 42, 31]
    assert bezout.term("h(n) = h(n-1) + 1/n", [0], 4) == Fraction(25, 12)
    with pytest.raises(NoSolutionError, match="index 100"):
        bezout.term(catalan, [1], 10**6, mod=101)
    with pytest.raises(OverflowError):
        bezout.term(catalan, [1], 10**18)
    with pytest.raises(ValueError, match="negative"):
        bezout.terms(catalan, [1], -1)


def test_factorials_and_sums() -> None:
    assert bezout.factorial(3000) == math.factorial(3000)
    for mod in (10**9 + 7, 2**127 - 1, 10007 * 10009):
        assert bezout.factorial(9000, mod) == math.factorial(9000) % mod
        assert bezout.binomial(30000, 12345, mod) == math.comb(30000, 12345) % mod
    assert bezout.binomial(-2, 3) == -4
    assert bezout.hypergeometric_sum(1, 1, "n + 1", 5) == Fraction(65, 24)
    assert bezout.hypergeometric_sum(1, 1, "n + 1", 20, scale=10**6) == 2718281
