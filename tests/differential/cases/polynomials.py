"""Polynomials in one variable."""

from flint_peer import Values
from inputs import Inputs, vector

from cases import FIELDS, FINITE, PRIME_FIELDS, RINGS, Case, factors, over


@over(RINGS)
def product(i: Inputs) -> Case:
    f = i.dense(i.size(600))
    operands = [f, f if i.chance(0.1) else i.any_poly(600)]
    return Case("mul", operands, "same(R[1], A * B)", lambda v: v.r == [v.a * v.b])


@over(RINGS)
def power(i: Inputs) -> Case:
    n = i.size(20)
    return Case("pow", [i.any_poly(10)], f"same(R[1], A^{n})", lambda v: v.r == [v.a**n], [str(n)])


@over(RINGS)
def division(i: Inputs) -> Case:
    g, most = i.poly(200 if i.ring.modulus else 40), 500 if i.ring.modulus else 60
    f = f"{g}*{i.any_poly(most)}" if i.chance(0.3) else i.dense(i.size(most))
    claim = "same(R[1] * B + R[2], A) && deg(R[2]) < deg(B)"
    return Case("divrem", [f, g], claim, lambda v: tuple(v.r) == divmod(v.a, v.b))


@over(FINITE + "cc")
def modular_power(i: Inputs) -> Case:
    f, modulus, n = i.any_poly(80), i.poly(80), abs(i.integer(i.size(70))) + 1
    return Case(
        "pow",
        [f, modulus],
        f"deg(R[1]) < deg(B) && same(R[1], lift(Mod(A, B)^{n}))",
        lambda v: v.r == [(v.a % v.b).pow_mod(n, v.b)],
        [str(n), "--rem", modulus],
        written=[f],
    )


@over(FIELDS)
def gcd(i: Inputs) -> Case:
    def peer(v: Values) -> object:
        is_whole = not i.ring.modulus and not i.ring.fractions
        ours = v.r[0] if i.ring.modulus or is_whole else v.r[0] / v.r[0].leading_coefficient()
        return ours == (v.a.numer().gcd(v.b.numer()) if is_whole else v.a.gcd(v.b))

    return Case("gcd", i.pair(150), "associates(R[1], gcd(A, B))", peer)


@over(FIELDS + "c")
def extended_gcd(i: Inputs) -> Case:
    claim = "same(R[2] * A + R[3] * B, R[1]) && A % P(R[1]) == 0 && B % P(R[1]) == 0"
    claim += " && pollead(R[1]) == 1 && deg(R[2]) <= max(0, deg(B) - deg(R[1]) - 1)"
    operands = i.pair(150 if i.ring.modulus else 20)
    if i.ring.is_composite:
        return Case("xgcd", operands, claim, refusal="1")
    return Case("xgcd", operands, claim, lambda v: v.r[0] == v.a.gcd(v.b))


@over(FIELDS)
def inverse(i: Inputs) -> Case:
    most = 150 if i.ring.modulus else 20
    claim = "(R[1] * A - 1) % B == 0 && deg(R[1]) < deg(B)"
    refusal = "deg(gcd(A, B)) > 0"
    return Case("invmod", [i.any_poly(most), i.poly(most)], claim, refusal=refusal)


@over(PRIME_FIELDS)
def resultant(i: Inputs) -> Case:
    operands = i.pair(100 if i.ring.modulus else 30)
    claim = "same(R[1], polresultant(P(A), P(B), x))"
    return Case("resultant", operands, claim, lambda v: v.r[0] == v.a.resultant(v.b))


@over("ec")
def other_resultant(i: Inputs) -> Case:
    if i.ring.is_composite:
        return Case("resultant", i.pair(12), "same(R[1], sylvester(A, B))", refusal="1")
    return Case("resultant", i.pair(60), "same(R[1], polresultant(P(A), P(B), x))")


@over(FIELDS)
def discriminant(i: Inputs) -> Case:
    peer = None if i.ring.extension else lambda v: v.r[0] == v.a.discriminant()
    return Case("discriminant", [i.poly(40)], "same(R[1], poldisc(A))", peer)


@over(FIELDS)
def subresultants(i: Inputs) -> Case:
    degree = i.size(9)
    operands = [i.of_degree(degree + i.size(3)), i.of_degree(degree)]
    claim = "prod(k = 3, #R, same(R[k], subresultant(A, B, deg(R[k - 1]) - 1)))"
    claim += " && same(R[1..2], [A, B]) && deg(R[#R]) == deg(gcd(A, B))"
    return Case("subresultants", operands, claim)


@over(RINGS)
def evaluation(i: Inputs) -> Case:
    most = 200 if i.ring.modulus else 40
    return Case(
        "eval",
        [i.any_poly(most), i.vector(i.size(most))],
        "same(R[1], [subst(A, x, point) | point <- B])",
        lambda v: v.r == [[v.a(point) for point in v.b]],
    )


@over(FIELDS)
def interpolation(i: Inputs) -> Case:
    points = i.points(i.size(200 if i.ring.modulus else 30))
    return Case(
        "interpolate",
        [vector(points), i.vector(len(points))],
        "deg(R[1]) < #A && same(B, [subst(R[1], x, point) | point <- A])",
        lambda v: v.b == [v.r[0](point) for point in v.a],
    )


@over(RINGS)
def composition(i: Inputs) -> Case:
    operands = [i.any_poly(100), i.dense(2)] if i.chance(0.4) else [i.poly(16), i.any_poly(8)]
    return Case("compose", operands, "same(R[1], subst(A, x, B))")


@over(FINITE + "cc")
def modular_composition(i: Inputs) -> Case:
    operands = [i.any_poly(100), i.any_poly(60), i.poly(60)]
    claim = "deg(R[1]) < deg(D) && Mod(R[1], D) == subst(A, x, Mod(B, D))"
    return Case("compose", operands, claim, options=["--rem", operands[2]], written=operands[:2])


def many_factors(i: Inputs) -> str:
    """Many factors of one degree, or over Z few true factors among many local ones."""
    if i.chance(0.6):
        return i.poly(80)
    if i.ring.modulus or i.chance(0.5):
        degree = i.size(6)
        return "*".join(i.of_degree(degree) for _ in range(i.size(12)))
    quartics = []
    for _ in range(i.size(6)):
        (m, n), u = i.rng.sample([-1, 2, 3, 5, 7], 2), f"(x+{i.rng.randrange(3)})"
        quartics.append(f"({u}^4-({2 * (m + n)})*{u}^2+{(m - n) ** 2})")
    return "*".join(quartics).replace("x", i.rng.choice(["x", "(x^2)", "(x^2+x)"]))


@over(FIELDS)
def factoring(i: Inputs) -> Case:
    claim = "same(vecprod(R), A) && #[f | f <- R, deg(f) > 0] == irreducibles(A)"
    return Case(
        "factor", [many_factors(i)], claim, lambda v: v.are_factors(v.a.factor()[1]), lines=factors
    )


@over(FIELDS)
def squarefree(i: Inputs) -> Case:
    f = "*".join(f"{i.poly(6)}^{i.size(9)}" for _ in range(i.size(3)))
    claim = "same(vecprod(R), A) && issquarefree(vecprod(Set([f | f <- R, deg(f) > 0])))"
    return Case("squarefree", [f], claim, lines=factors)


@over(FIELDS)
def irreducibility(i: Inputs) -> Case:
    degree = i.size(12)
    f = "*".join(i.of_degree(degree) for _ in range(i.rng.choice([1, 1, 1, 2])))
    return Case("irreducible", [f], "T[1] == polisirreducible(A)")


@over(FIELDS)
def roots(i: Inputs) -> Case:
    f = "*".join([i.poly(20)] + [i.of_degree(1) for _ in range(i.size(30))])
    linear = "#[f | f <- factor(A)[, 1], deg(f) == 1]"
    return Case(
        "roots",
        [f],
        f"#Set(R[1]) == {linear} && #[r | r <- R[1], subst(A, x, r) != 0] == 0",
        lambda v: sorted(map(str, v.r[0])) == sorted(str(root) for root, _ in v.a.roots()),
    )


@over(PRIME_FIELDS)
def algebraic(i: Inputs) -> Case:
    kind, other = i.rng.choice(
        [("sum", "subst(B, x, x - y)"), ("product", "subst(B, x, x / y) * y^deg(B)")]
    )
    operands = [i.of_degree(i.size(7)) for _ in range(2)]
    lifted = "my(A = lift(monic(A)), B = lift(monic(B)))"
    claim = f"{lifted}; same(R[1], C(polresultant(subst(A, x, y), {other}, y)))"
    return Case(f"algebraic {kind}", operands, claim)


@over(FIELDS)
def partial_fractions(i: Inputs) -> Case:
    top, bottom = i.any_poly(12), i.poly(10)

    def terms(lines: list[str]) -> list[str]:
        # Each division must be in the ring.
        return [lines[0].replace("x", "C(x)")]

    claim = "same(R[1] * B, A)"
    return Case("apart", [top, bottom], claim, written=[f"{top}/{bottom}"], lines=terms)


@over("ZQ")
def integral(i: Inputs) -> Case:
    i.bits, i.is_unbalanced = min(i.bits, 4), False
    top = i.any_poly(6)
    bottom = "*".join(f"{i.of_degree(i.size(4))}^{i.size(2)}" for _ in range(i.size(3)))
    claim = "my(u = 1009 / 997, v = subst(A / B, x, u)); abs(T[1] - v) < 1e-60 * (1 + abs(v))"
    return Case(
        "integrate",
        [top, bottom],
        claim,
        written=[f"{top}/({bottom})"],
        lines=lambda lines: [f"localprec(700); derivnum(x = 1009 / 997, {lines[0]})"],
    )
