"""Dense matrices. FLINT's Python module has none over an extension, and aborts on a composite."""

from collections.abc import Callable

from flint_peer import Values
from inputs import Inputs

from cases import FIELDS, PRIME_FIELDS, RINGS, Case, over


def peer(i: Inputs, claim: Callable[[Values], object]) -> Callable[[Values], object] | None:
    return None if i.ring.extension or i.ring.is_composite else claim


def any_shape(i: Inputs, most: int) -> str:
    return i.matrix(i.size(most), i.size(most))


@over(RINGS)
def product(i: Inputs) -> Case:
    m, k, n = (i.size(50) for _ in range(3))
    operands = [i.matrix(m, k), i.matrix(k, n)]
    return Case("mul", operands, "same(R[1], A * B)", peer(i, lambda v: v.r == [v.a * v.b]))


@over(RINGS)
def power(i: Inputs) -> Case:
    n = i.size(20)
    return Case("pow", [i.square(10)], f"same(R[1], A^{n})", options=[str(n)])


@over(RINGS)
def determinant(i: Inputs) -> Case:
    claim = "same(R[1], C(matdet(lift(A))))" if i.ring.is_composite else "same(R[1], matdet(A))"
    a = i.square(16 if i.ring.is_composite else 40)
    return Case("det", [a], claim, peer(i, lambda v: v.r[0] == v.a.det()))


@over(FIELDS)
def rank(i: Inputs) -> Case:
    check = peer(i, lambda v: v.integers == [v.a.rank()])
    return Case("rank", [any_shape(i, 40)], "T[1] == matrank(A)", check)


@over(RINGS)
def inverse(i: Inputs) -> Case:
    refusal = "gcd(matdet(lift(A)), p) > 1" if i.ring.is_composite else "matrank(A) < #A"
    check = peer(i, lambda v: v.r == [v.a.inv()])
    return Case("inverse", [i.square(24)], "same(R[1] * A, matid(#A))", check, refusal=refusal)


@over(PRIME_FIELDS)
def echelon_form(i: Inputs) -> Case:
    return Case("rref", [any_shape(i, 30)], "", lambda v: v.r[0] == v.a.rref()[0])


@over(FIELDS + "c")
def solving(i: Inputs) -> Case:
    m, n = i.size(30), i.size(30)
    operands = [i.matrix(m, i.rng.choice([m, n])), i.matrix(m, i.size(4) + 1)]
    refusal = "1" if i.ring.is_composite else "matrank(concat(A, B)) > matrank(A)"
    check = peer(i, lambda v: v.a * v.r[0] == v.b)
    return Case("solve", operands, "same(A * R[1], B)", check, refusal=refusal)


KERNEL = "#R == #A - matrank(A) && (#R == 0 || (A * Mat(R~)~ == 0 && matrank(Mat(R~)) == #R))"


@over(FIELDS)
def kernel(i: Inputs) -> Case:
    return Case("kernel", [any_shape(i, 30)], KERNEL)


@over(RINGS)
def characteristic_polynomial(i: Inputs) -> Case:
    check = peer(i, lambda v: v.r[0] == v.a.charpoly())
    return Case("charpoly", [i.square(20)], "same(R[1], charpoly(A, x, 3))", check)


@over(FIELDS)
def minimal_polynomial(i: Inputs) -> Case:
    check = peer(i, lambda v: v.r[0] == v.a.minpoly())
    claim = "subst(R[1], x, A) == 0 && deg(R[1]) == powers_rank(A)"
    return Case("minpoly", [i.square(20 if check else 10)], "" if check else claim, check)


@over("Z")
def smith_form(i: Inputs) -> Case:
    return Case("snf", [i.square(14)], "R[1] == Vecrev(matsnf(A))")


@over("Z")
def hermite_form(i: Inputs) -> Case:
    return Case(
        "hnf",
        [any_shape(i, 16)],
        "mathnf(R[1]~, 4)[1] == mathnf(A~, 4)[1]",
        lambda v: v.r[0].numer_denom()[0] == v.a.numer_denom()[0].hnf(),
    )


@over("Z")
def lattice_reduction(i: Inputs) -> Case:
    claim = "mathnf(R[1]~, 4)[1] == mathnf(A~, 4)[1] && is_reduced(R[1])"
    return Case("lll", [any_shape(i, 12)], f"if(A == 0, #R[1]~ == 0, {claim})")
