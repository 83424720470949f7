"""Rings, and structured random operands as text that both Bezout and PARI/GP read."""

from dataclasses import dataclass
from random import Random

WORD_PRIMES = [
    2,
    3,
    5,
    17,
    65521,
    67108879,
    998244353,
    2**31 - 1,
    2**50 - 27,
    2**60 - 93,
    2**64 - 59,
]
LONG_PRIMES = [2**64 + 13, 2**127 - 1, 2**128 - 159, 2**255 - 19, 2**256 - 189, 2**521 - 1]
COMPOSITES = [4, 6, 2**32, 2**63, 2**64 - 1, 2**64, 3**50, 10**100, (2**61 - 1) * (2**89 - 1)]
# A prime, and the degree and text of an irreducible polynomial.
EXTENSIONS = [
    (2, 2, "a^2+a+1"),
    (2, 8, "a^8+a^4+a^3+a+1"),
    (2, 64, "a^64+a^4+a^3+a+1"),
    (2, 127, "a^127+a+1"),
    (3, 2, "a^2+1"),
    (5, 5, "a^5-a-1"),
    (23, 23, "a^23-a-1"),
    (2**31 - 1, 2, "a^2+1"),
    (998244353, 4, "a^4-3"),
    (2**61 - 1, 2, "a^2+1"),
]


@dataclass(frozen=True)
class Ring:
    """Z if the modulus is 0, or Q if there are `fractions`."""

    modulus: int = 0
    degree: int = 1
    extension: str = ""
    fractions: bool = False

    def options(self) -> list[str]:
        modulus = ["--mod", str(self.modulus)] if self.modulus else []
        return modulus + (["--ext", self.extension] if self.extension else [])

    def definition(self) -> str:
        """GP's function C, which takes what has been read into this ring."""
        if self.extension:
            generator = f"ffgen(Mod(1, {self.modulus}) * ({self.extension}), 'a)"
            return f"g = {generator}; C = (v -> subst(v, 'a, g) * g^0);"
        return f"C = (v -> v * Mod(1, {self.modulus}));" if self.modulus else "C = (v -> v);"


def draw_ring(rng: Random, kinds: str) -> Ring:
    """One of the kinds: Z, Q, w(ord prime), l(ong prime), c(omposite) or e(xtension)."""
    match rng.choice(kinds):
        case "w":
            return Ring(rng.choice(WORD_PRIMES))
        case "l":
            return Ring(rng.choice(LONG_PRIMES))
        case "c":
            return Ring(rng.choice(COMPOSITES))
        case "e":
            return Ring(*rng.choice(EXTENSIONS))
        case kind:
            return Ring(fractions=kind == "Q")


class Inputs:
    """Operands over one ring, with one taste in sizes and coefficients."""

    def __init__(self, rng: Random, ring: Ring, scale: float) -> None:
        self.rng, self.ring, self.scale = rng, ring, scale
        self.bits = rng.choice([1, 2, 8, 31, 52, 63, 64, 65, 128, 200])
        self.density = rng.choice([1, 1, 1, 0.5, 0.1])
        self.is_extreme = rng.random() < 0.25

    def size(self, most: int) -> int:
        """From 1 up, small more often than large, and often beside a power of two."""
        size = int((self.scale * most / self.ring.degree**0.5 + 1) ** self.rng.random())
        if self.rng.random() < 0.3:
            size = (1 << size.bit_length() - 1) + self.rng.randint(-1, 1)
        return max(size, 1)

    def integer(self, bits: int = 0) -> int:
        top = 1 << bits if bits else self.ring.modulus or 1 << self.bits
        size = top - self.rng.randint(1, 2) if self.is_extreme else self.rng.randrange(top)
        return size * self.rng.choice([1, 1, -1])

    def scalar(self) -> str:
        if self.rng.random() > self.density:
            return "0"
        if self.ring.extension:
            powers = self.rng.sample(range(self.ring.degree), min(self.ring.degree, 6))
            return "(" + "+".join(f"({self.integer()})*a^{i}" for i in powers) + ")"
        if self.ring.fractions:
            return f"(0{self.integer():+}/{self.rng.randint(1, 12)})"
        # A number alone in brackets would be refused as a negative one from a spreadsheet.
        return f"(0{self.integer():+})"

    def vector(self, length: int) -> str:
        return "[" + ", ".join(self.scalar() for _ in range(length)) + "]"

    def dense(self, length: int, name: str = "x") -> str:
        return "(" + "+".join(f"{self.scalar()}*{name}^{i}" for i in range(length)) + ")"

    def monic(self, degree: int) -> str:
        return f"(x^{degree}+{self.dense(degree)})"

    def poly(self, most: int) -> str:
        """Not zero: dense, or a product with repeated, cyclotomic or inflated factors."""
        if self.rng.random() < 0.5:
            return self.monic(self.size(most))
        factors = [self.monic(self.size(most // 4)) for _ in range(2)]
        factors.append(f"(x^{self.size(most // 4)}-1)")
        factors.append(self.monic(self.size(3)).replace("x", f"(x^{self.rng.randint(2, 4)})"))
        chosen = self.rng.sample(factors, self.rng.randint(1, 4))
        return "(" + "*".join(f"{f}^{self.rng.choice([1, 1, 2, 3])}" for f in chosen) + ")"

    def pair(self, most: int) -> tuple[str, str]:
        """Two polynomials that often share a factor."""
        common = self.rng.choice(["1", self.poly(most // 2)])
        return f"{self.poly(most)}*{common}", f"({self.poly(most)}*x+{self.scalar()})*{common}"

    def plane(self, degree: int) -> str:
        terms = (f"{self.scalar()}*x^{i}*y^{j}" for i in range(degree) for j in range(degree - i))
        return f"(x^{degree}+x*y^{degree - 1}+y^{degree}+{'+'.join(terms)})"

    def matrix(self, rows: int, columns: int) -> str:
        """Dense, triangular, with repeated rows, or with a repeated block on the diagonal."""
        cells = [[self.scalar() for _ in range(columns)] for _ in range(rows)]
        kind, block = self.rng.randrange(6), self.size(4)
        for i, row in enumerate(cells):
            if kind == 0:
                row[: min(i, columns)] = ["0"] * min(i, columns)
            elif kind == 1 and self.rng.random() < 0.3:
                row[:] = self.rng.choice(cells)
            elif kind == 2 and i >= block:
                row[:] = (["0"] * block + cells[i - block])[:columns]
        return "[" + "; ".join(", ".join(row) for row in cells) + "]"
