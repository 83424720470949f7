"""Rings, with moduli on both sides of each boundary between kernels."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import count
from random import Random
from typing import Any

flint: Any = import_module("flint")

TINY_PRIMES = [2, 2, 2, 3, 3, 5, 7, 17]
WORD_BITS = [8, 12, 15, 16, 25, 26, 28, 30, 31, 32, 44, 48, 50, 51, 52, 60, 62, 63, 64]
LONG_BITS = [64, 104, 127, 128, 156, 192, 208, 255, 256, 260, 520]
# Past this one, residues have no tables.
HUGE_PRIME = 2**3217 - 1


@dataclass(frozen=True)
class Ring:
    """Z if the modulus is 0, or Q if there are `fractions`."""

    modulus: int = 0
    # The coefficients of an irreducible polynomial in a, from the constant up.
    extension: tuple[int, ...] = ()
    fractions: bool = False
    is_composite: bool = False

    @property
    def degree(self) -> int:
        return max(len(self.extension) - 1, 1)

    @property
    def size(self) -> int:
        return int(self.modulus**self.degree)

    def extension_text(self) -> str:
        return "+".join(f"{c}*a^{i}" for i, c in enumerate(self.extension) if c)

    def options(self) -> list[str]:
        modulus = ["--mod", str(self.modulus)] if self.modulus else []
        return modulus + (["--ext", self.extension_text()] if self.extension else [])


@cache
def prime_beside(bits: int, step: int) -> int:
    """The first prime among 2^bits + 1 + k·step."""
    candidates = count(int(2**bits) + 1 + step, step)
    return next(n for n in candidates if flint.fmpz(n).is_probable_prime())


def word_prime(rng: Random) -> int:
    if rng.random() < 0.4:
        return rng.choice(TINY_PRIMES)
    bits = rng.choice(WORD_BITS)
    step = rng.choice([2, 2 ** min(bits // 2, 20)])
    return prime_beside(bits, -step if bits == 64 else rng.choice([step, -step]))


def long_prime(rng: Random) -> int:
    if rng.random() < 0.01:
        return HUGE_PRIME
    bits, step = rng.choice(LONG_BITS), rng.choice([2, 2, 2**20])
    return prime_beside(bits, step if bits == 64 else rng.choice([step, -step]))


def composite(rng: Random) -> int:
    bits, p, q = rng.choice(WORD_BITS + LONG_BITS), word_prime(rng), word_prime(rng)
    choices = [2**bits, 4 ** (bits // 2) - 1, p * q, p * p, 12 * p, p * long_prime(rng), 3**bits]
    return int(rng.choice(choices))


@cache
def irreducible(p: int, degree: int, seed: int) -> tuple[int, ...]:
    """A monic one: dense, or if the seed is 0 with few terms."""
    rng, ring = Random(seed), flint.fmpz_mod_poly_ctx(p)
    while True:
        used = range(degree) if seed else [0, *rng.choices(range(degree), k=3)]
        f = [rng.randrange(p) if i in used else 0 for i in range(degree)] + [1]
        if ring(f).is_irreducible():
            return tuple(f)


def extension(rng: Random) -> Ring:
    p = long_prime(rng) if rng.random() < 0.1 else word_prime(rng)
    degrees = [2, 2, 3, 4] if p > 2**64 else [2, 2, 3, 4, 5, 8, 9, 13]
    degrees += [16, 32, 33, 63, 64, 65, 127, 128, 129] if p == 2 else [21, 64, 65] * (p < 8)
    p = 2**127 - 1 if p == HUGE_PRIME else p
    return Ring(p, irreducible(p, rng.choice(degrees), rng.randrange(2)))


def draw_ring(rng: Random, kinds: str) -> Ring:
    """One of the kinds: Z, Q, t(iny), w(ord) or l(ong) prime, c(omposite) or e(xtension)."""
    match rng.choice(kinds):
        case "t":
            return Ring(rng.choice(TINY_PRIMES))
        case "w":
            return Ring(word_prime(rng))
        case "l":
            return Ring(long_prime(rng))
        case "c":
            return Ring(composite(rng), is_composite=True)
        case "e":
            return extension(rng)
        case kind:
            return Ring(fractions=kind == "Q")
