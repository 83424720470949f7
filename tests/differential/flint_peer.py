"""The operands and the answer of a case, as python-flint's objects."""

import re
from functools import cached_property
from typing import Any

from rings import Ring, flint

NUMBER = re.compile(r"(?<![\^\d])\d+")


class Values:
    """`a`, `b` and `c` are the operands, and `r` the lines of the answer. Z is taken inside Q."""

    def __init__(self, ring: Ring, operands: list[str], lines: list[str]) -> None:
        self.ring, self.operands, self.lines = ring, operands, lines
        n = ring.modulus
        self.names: dict[str, Any] = {"true": True, "false": False, "__builtins__": {}}
        self.scalar: Any
        self.new_matrix: Any
        if ring.extension:
            modulus = flint.fmpz_mod_poly_ctx(n)(list(ring.extension))
            self.scalar = flint.fq_default_ctx(modulus=modulus, check_prime=False)
            self.x, self.names["a"] = (
                flint.fq_default_poly_ctx(self.scalar).gen(),
                self.scalar.gen(),
            )
        elif n >= 2**64:
            self.scalar = flint.fmpz_mod_ctx(n)
            self.x = flint.fmpz_mod_poly_ctx(self.scalar).gen()
            self.new_matrix = lambda rows: flint.fmpz_mod_mat(rows, self.scalar)
        elif n:
            self.scalar, self.x = lambda c: flint.nmod(c, n), flint.nmod_poly([0, 1], n)
            self.new_matrix = lambda rows: flint.nmod_mat(rows, n)
        else:
            self.scalar, self.x, self.new_matrix = (
                flint.fmpq,
                flint.fmpq_poly([0, 1]),
                flint.fmpq_mat,
            )
        self.names |= {"N": self.scalar, "x": self.x}
        if any("y" in text for text in operands):
            self.use_two_variables()

    def use_two_variables(self) -> None:
        n, names = self.ring.modulus, ("x", "y")
        kind = flint.nmod_mpoly_ctx if n < 2**64 else flint.fmpz_mod_mpoly_ctx
        plane = kind.get(names, modulus=n) if n else flint.fmpq_mpoly_ctx.get(names)
        self.x, y = plane.gens()
        self.names |= {"N": int if n else flint.fmpq, "x": self.x, "y": y}

    def expression(self, text: str) -> Any:  # noqa: ANN401
        return eval(NUMBER.sub(r"N(\g<0>)", text).replace("^", "**"), self.names)

    def read(self, text: str) -> Any:  # noqa: ANN401
        """A matrix, a list of scalars, a truth value, or else a polynomial."""
        if ";" in text or text.startswith("Mat("):
            rows = text.removeprefix("Mat(").removesuffix(")").strip("[]").split(";")
            return self.new_matrix([self.expression(f"[{row}]") for row in rows])
        value = self.expression(text)
        return value if isinstance(value, list | bool) else self.x * 0 + value

    @cached_property
    def a(self) -> Any:  # noqa: ANN401
        return self.read(self.operands[0])

    @cached_property
    def b(self) -> Any:  # noqa: ANN401
        return self.read(self.operands[1])

    @cached_property
    def c(self) -> Any:  # noqa: ANN401
        return self.read(self.operands[2])

    @cached_property
    def r(self) -> list[Any]:
        return [self.read(line) for line in self.lines]

    @cached_property
    def integers(self) -> list[Any]:
        """The lines of the answer, outside the ring."""
        return [flint.fmpz(int(line)) for line in self.lines]

    def are_factors(self, factors: list[tuple[Any, int]]) -> bool:
        """Whether the lines that are not constant are these factors, up to units and order."""
        ours = [f / f.leading_coefficient() for f in self.r if not f.is_constant()]
        theirs = [f / f.leading_coefficient() for f, times in factors for _ in range(times)]
        return sorted(map(str, ours)) == sorted(map(str, theirs))
