"""Polynomials in two variables. PARI/GP cannot factor them over finite fields."""

from inputs import Inputs

from cases import FINITE, PRIME_FIELDS, RINGS, Case, factors, over


def curves(i: Inputs, degree: int, count: int) -> list[str]:
    return [i.plane(i.size(degree)) for _ in range(count)]


def reducible(i: Inputs) -> list[str]:
    """Factors: some repeated, some in one variable, and some that vanish on many lines."""
    found = curves(i, 5, i.size(4))
    p = min(i.ring.modulus, 7)
    found += [f"({found[0]}+(x^{p}-x)*{i.plane(2)})"] * i.chance(0.3)
    found += [f"({found[0]}*(x^{p}-x)*y+1)"] * i.chance(0.2)
    found += [i.of_degree(i.size(3)).replace("x", i.rng.choice("xy"))] * i.chance(0.3)
    return found + found[:1] * i.rng.choice([0, 0, 0, 1, 2])


@over(RINGS)
def product(i: Inputs) -> Case:
    return Case("mul", curves(i, 12, 2), "same(R[1], A * B)")


@over(PRIME_FIELDS)
def gcd(i: Inputs) -> Case:
    f, g, common = curves(i, 5, 3)
    return Case(
        "gcd",
        [f"{f}*{common}", f"{g}*{common}"],
        "",
        lambda v: v.r[0] / v.r[0].leading_coefficient() == v.a.gcd(v.b),
    )


@over(PRIME_FIELDS + "e")
def resultant(i: Inputs) -> Case:
    operands, options = curves(i, 5, 2), ["--var", "y"]
    if i.ring.extension:
        claim = "same(R[1], subst(polresultant(swap(A), swap(B), x), y, x))"
        return Case("resultant", curves(i, 3, 2), claim, options=options)
    return Case("resultant", operands, "", lambda v: v.r[0] == v.a.resultant(v.b, "y"), options)


@over("ttwwl")
def factoring(i: Inputs) -> Case:
    return Case(
        "factor",
        ["*".join(reducible(i))],
        "same(vecprod(R), A)",
        lambda v: all(f.is_constant() or [k for _, k in f.factor()[1]] == [1] for f in v.r),
        lines=factors,
    )


@over("lee")
def known_factors(i: Inputs) -> Case:
    """Factors that are linear and monic in one variable are irreducible."""
    swapped = [i.chance(0.5) for _ in range(i.size(5))]
    parts = [f"({'xy'[not s]}+{i.dense(i.size(5), 'xy'[s])})" for s in swapped]
    claim = f"same(vecprod(R), A) && #[f | f <- R, deg(f) > 0 || deg(f, y) > 0] == {len(parts) + 1}"
    return Case("factor", ["*".join([*parts, f"(x*y+{i.unit()})"])], claim, lines=factors)


@over("t")
def irreducibility(i: Inputs) -> Case:
    f = "*".join(curves(i, 6, i.rng.choice([1, 1, 1, 2])))
    return Case("irreducible", [f], "", lambda v: v.r == [[k for _, k in v.a.factor()[1]] == [1]])


@over(FINITE)
def squarefree(i: Inputs) -> Case:
    peer = (
        None
        if i.ring.extension or i.ring.modulus >= 2**64
        else lambda v: all(times == 1 for f in v.r for _, times in f.factor_squarefree()[1])
    )
    return Case("squarefree", ["*".join(reducible(i))], "same(vecprod(R), A)", peer, lines=factors)


@over("ZQw")
def implicit_equation(i: Inputs) -> Case:
    parts = [i.of_degree(i.size(4)).replace("x", "t") for _ in range(3)]
    x, y = f"{parts[0]}*t/(t*{parts[1]}+1)", parts[2]
    claim = "R[1] != 0 && substvec(R[1], [x, y], [A / B, D]) == 0"
    operands = [f"{parts[0]}*t", f"t*{parts[1]}+1", y]
    return Case("implicitize", operands, claim, written=[x, y])


@over("ZQ")
def intersection(i: Inputs) -> Case:
    i.bits, i.is_unbalanced = min(i.bits, 8), False
    on = "substvec({}, [x, y], [Mod(R[2], R[1]), Mod(R[3], R[1])] / Mod(R[4], R[1])) == 0"
    # After a shear that is all but surely generic, each point has its own x.
    shear = "my(r = polresultant(subst(A, x, x + 1009 * y), subst(B, x, x + 1009 * y), y))"
    count = "deg(R[1], t) == deg(r) - deg(gcd(r, r'))"
    claim = f"{shear}; {count} && (deg(R[1], t) == 0 || ({on.format('A')} && {on.format('B')}))"
    refusal = "my(d = gcd(A, B)); deg(d) > 0 || deg(d, y) > 0"
    return Case("intersect", curves(i, 2, 2), claim, refusal=refusal)
