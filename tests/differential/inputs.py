"""Structured random operands, as text that Bezout, PARI/GP and `flint_peer` all read."""

from random import Random

from rings import Ring

Cells = list[list[str]]


def vector(entries: list[str]) -> str:
    return f"[{', '.join(entries)}]"


def matrix(cells: Cells) -> str:
    rows = "; ".join(", ".join(row) for row in cells)
    return f"[{rows}]" if len(cells) > 1 else f"Mat([{rows}])"


class Inputs:
    """Operands over one ring, with one taste in sizes and coefficients."""

    def __init__(self, rng: Random, ring: Ring, scale: float) -> None:
        self.rng, self.ring = rng, ring
        self.bits = rng.choice([1, 1, 2, 2, 8, 31, 52, 63, 64, 65, 128, 200])
        self.density = rng.choice([1, 1, 1, 0.5, 0.1])
        self.is_extreme = rng.random() < 0.2
        self.is_unbalanced = rng.random() < 0.15
        self.scale = scale / (ring.degree * (1 + ring.modulus.bit_length() // 200)) ** 0.5

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def size(self, most: int) -> int:
        """From 1 up, small more often than large, and often beside a power of two."""
        size = int((self.scale * most + 1) ** self.rng.random() ** 0.6)
        if self.chance(0.3):
            size = (1 << size.bit_length() - 1) + self.rng.randint(-1, 1)
        return max(size, 1)

    def integer(self, bits: int = 0) -> int:
        own = self.bits * (8 if self.is_unbalanced and self.chance(0.1) else 1)
        top = 1 << bits if bits else self.ring.modulus or 1 << own
        size = top - self.rng.randint(1, 2) if self.is_extreme else self.rng.randrange(top)
        return size * self.rng.choice([1, 1, -1])

    def scalar(self) -> str:
        if not self.chance(self.density):
            return "0"
        if self.ring.extension:
            powers = self.rng.sample(range(self.ring.degree), min(self.ring.degree, 5))
            return "(" + "+".join(f"({self.integer()})*a^{i}" for i in powers) + ")"
        if self.ring.fractions:
            return f"(0{self.integer():+}/{self.rng.randint(1, 12)})"
        # A number alone in brackets would be refused as a negative one from a spreadsheet.
        return f"(0{self.integer():+})"

    def unit(self) -> str:
        """Invertible modulo the modulus, or else not zero."""
        if self.ring.is_composite:
            return self.rng.choice(["1", "(0-1)"])
        if self.ring.extension and self.chance(0.5):
            return "(a+1)"
        return str(self.integer() % (self.ring.modulus or 1 << self.bits) or 1)

    def scalars(self, length: int) -> list[str]:
        return [self.scalar() for _ in range(length)]

    def vector(self, length: int) -> str:
        return vector(self.scalars(length))

    def points(self, most: int) -> list[str]:
        """Distinct elements of a field: as many as asked for, if it has them."""
        p, found = self.ring.modulus, dict[int, None]()
        size = self.ring.size or max(1 << min(self.bits, 16), 2 * most)
        start, is_run = self.rng.randrange(size), self.chance(0.3)
        while len(found) < min(most, size):
            found[(start + len(found)) % size if is_run else self.rng.randrange(size)] = None
        if not self.ring.extension:
            return [str(n) for n in found]
        places = range(self.ring.degree)
        return ["(" + "+".join(f"{n // p**i % p}*a^{i}" for i in places) + ")" for n in found]

    def dense(self, length: int, name: str = "x") -> str:
        """Any polynomial with so many places, zero included."""
        terms = [f"{c}*{name}^{i}" for i, c in enumerate(self.scalars(length)) if c != "0"]
        return "(" + ("+".join(terms) or f"0*{name}") + ")"

    def of_degree(self, degree: int) -> str:
        """With a leading coefficient that is a unit."""
        return f"({self.unit() if self.chance(0.5) else 1}*x^{degree}+{self.dense(degree)})"

    def poly(self, most: int) -> str:
        """Not constant: dense, or a product with repeated, cyclotomic or inflated factors."""
        if self.chance(0.5):
            return self.of_degree(self.size(most))
        factors = [self.of_degree(self.size(most // 4)) for _ in range(2)]
        factors += [f"(x^{self.size(most // 4)}{self.rng.choice('+-')}1)", "(x)"]
        inner = f"(x^{self.rng.randint(2, 4)})"
        factors.append(self.of_degree(self.size(3)).replace("x", inner))
        chosen = self.rng.sample(factors, self.rng.randint(1, 4))
        return "(" + "*".join(f"{f}^{self.rng.choice([1, 1, 1, 2, 3])}" for f in chosen) + ")"

    def any_poly(self, most: int) -> str:
        return (
            self.dense(self.rng.choice([0, 1, self.size(most)]))
            if self.chance(0.2)
            else self.poly(most)
        )

    def pair(self, most: int) -> list[str]:
        """Two polynomials that often share a factor, or have a gap in their remainders."""
        f, g = self.poly(most), self.any_poly(most)
        if self.chance(0.3):
            g = f"({f}*{self.dense(self.size(most // 2))}+{self.dense(self.size(most // 2))})"
        common = self.rng.choice(["1", self.poly(most // 2)])
        return self.rng.sample([f"{f}*{common}", f"{g}*{common}"], 2)

    def plane(self, degree: int) -> str:
        """With both variables: in a triangle or a box, and at times a polynomial in powers."""
        is_box, (m, n) = self.chance(0.3), (self.rng.randint(1, degree) for _ in range(2))
        places = [(i, j) for i in range(m + 1) for j in range(n + 1)]
        corners = [(m, n)] if is_box else [(m, 0), (0, n)]
        inside = [(i, j) for i, j in places if is_box or i * n + j * m <= m * n]
        s, t = (self.rng.choice([1, 1, 1, 1, 2, 3]) for _ in range(2))
        terms = (
            f"{self.unit() if (i, j) in corners else self.scalar()}*x^{i * s}*y^{j * t}"
            for i, j in inside
        )
        return f"({'+'.join(terms)})"

    def cells(self, rows: int, columns: int) -> Cells:
        """Dense, triangular, of low rank, or with a repeated block on the diagonal."""
        cells = [self.scalars(columns) for _ in range(rows)]
        kind, block = self.rng.randrange(7), self.size(4)
        for i, row in enumerate(cells):
            if kind == 0:
                row[: min(i, columns)] = ["0"] * min(i, columns)
            elif kind == 1 and self.chance(0.3):
                row[:] = self.rng.choice(cells)
            elif kind == 2 and i >= block:
                row[:] = (["0"] * block + cells[i - block])[:columns]
            elif kind == 3 and i >= block:
                pairs = zip(*self.rng.choices(cells[:block], k=2), strict=True)
                row[:] = [f"{u}-{i}*{v}" for u, v in pairs]
        return cells

    def matrix(self, rows: int, columns: int) -> str:
        return matrix(self.cells(rows, columns))

    def square(self, most: int) -> str:
        order = self.size(most)
        return self.matrix(order, order)

    def sparse(self, rows: int, columns: int) -> dict[tuple[int, int], int]:
        """A few integers in each row: scattered, on a permutation, or in equal diagonal blocks."""
        kind, weight, block = self.rng.randrange(5), self.size(6), self.size(12)
        order, found = self.rng.sample(range(columns), columns), dict[tuple[int, int], int]()
        for i in range(rows):
            if kind == 0 and i >= block:
                above = [(j, c) for (k, j), c in found.items() if k == i - block]
                found |= {(i, j + block): c for j, c in above if j + block < columns}
                continue
            width = min(block, columns) if kind == 0 else columns
            found |= {(i, self.rng.randrange(width)): self.integer() for _ in range(weight)}
            if kind > 2:
                found[i, order[i % columns]] = 1
        return {place: c for place, c in found.items() if c}
