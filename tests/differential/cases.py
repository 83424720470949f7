"""Commands on random operands, each with what PARI/GP must find true of its answer.

In a claim, A, B and so on are the operands in their ring, and R holds the answer's lines.
For a factorisation, R holds each factor as often as it divides.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from inputs import Inputs

FIELDS, RINGS = "ZQwwle", "ZQwwlce"


@dataclass(frozen=True)
class Case:
    command: str
    operands: list[str]
    claim: str
    options: list[str] = field(default_factory=list)
    # What must hold if the command finds no answer.
    refusal: str = "0"


Maker = Callable[[Inputs], Case]
MAKERS: list[tuple[str, Maker]] = []


def over(kinds: str) -> Callable[[Maker], None]:
    return lambda maker: MAKERS.append((kinds, maker))


@over(RINGS)
def product(i: Inputs) -> Case:
    return Case("mul", [i.dense(i.size(600)), i.poly(600)], "R[1] == A * B")


@over(RINGS)
def division(i: Inputs) -> Case:
    claim = "R[1] * B + R[2] == A && (R[2] == 0 || poldegree(R[2]) < poldegree(B))"
    return Case("divrem", [i.dense(i.size(500)), i.poly(100)], claim)


@over("wlce")
def modular_power(i: Inputs) -> Case:
    modulus, exponent = i.poly(60), str(abs(i.integer(70)))
    claim = f"Mod(R[1], C({modulus})) == Mod(A, C({modulus}))^{exponent}"
    return Case("pow", [i.poly(60)], claim, [exponent, "--rem", modulus])


@over(FIELDS)
def gcd(i: Inputs) -> Case:
    claim = "my(d = gcd(A, B)); R[1] * pollead(d) == d * pollead(R[1])"
    return Case("gcd", list(i.pair(100)), claim)


@over(FIELDS)
def extended_gcd(i: Inputs) -> Case:
    claim = "R[2] * A + R[3] * B == R[1] && A % R[1] == 0 && B % R[1] == 0 && pollead(R[1]) == 1"
    return Case("xgcd", list(i.pair(30)), claim)


@over(FIELDS)
def resultant(i: Inputs) -> Case:
    return Case("resultant", list(i.pair(40)), "R[1] == polresultant(A, B)")


@over(FIELDS)
def discriminant(i: Inputs) -> Case:
    # Over a large binary field, the zero that PARI finds may compare unequal to 0.
    claim = "R[1] == poldisc(A) || Str(R[1]) == Str(poldisc(A))"
    return Case("discriminant", [i.poly(40)], claim)


@over(RINGS)
def evaluation(i: Inputs) -> Case:
    claim = "R[1] == [subst(A, x, point) | point <- B]"
    return Case("eval", [i.poly(150), i.vector(i.size(150))], claim)


@over(RINGS)
def composition(i: Inputs) -> Case:
    return Case("compose", [i.poly(20), i.poly(10)], "R[1] == subst(A, x, B)")


@over(FIELDS)
def factoring(i: Inputs) -> Case:
    claim = "vecprod(R) == A && #[f | f <- R, poldegree(f) > 0] == vecsum(factor(A)[, 2])"
    return Case("factor", [i.poly(50)], claim)


@over(FIELDS)
def roots(i: Inputs) -> Case:
    f = "*".join([i.poly(20)] + [i.monic(1) for _ in range(i.size(30))])
    linear = "#[f | f <- factor(A)[, 1], poldegree(f) == 1]"
    claim = f"#Set(R[1]) == {linear} && [subst(A, x, r) | r <- R[1]] == 0 * R[1]"
    return Case("roots", [f], claim)


@over("Zw")
def plane_resultant(i: Inputs) -> Case:
    curves = [i.plane(i.size(6) + 1) for _ in range(2)]
    return Case("resultant", curves, "R[1] == polresultant(A, B, y)", ["--var", "y"])


@over("wwl")
def plane_factoring(i: Inputs) -> Case:
    """PARI cannot factor these, but each factor that went in must be a product of some found."""
    curves = [i.plane(i.size(6) + 1) for _ in range(i.size(4))]
    parts = " && ".join(f"isproduct(C({f}), R)" for f in curves)
    return Case("factor", ["*".join(curves + curves[:1])], f"vecprod(R) == A && {parts}")


@over(RINGS)
def matrix_product(i: Inputs) -> Case:
    m, k, n = (i.size(40) + 1 for _ in range(3))
    return Case("mul", [i.matrix(m, k), i.matrix(k, n)], "R[1] == A * B")


def square(i: Inputs, most: int) -> str:
    order = i.size(most) + 1
    return i.matrix(order, order)


@over(FIELDS)
def determinant(i: Inputs) -> Case:
    return Case("det", [square(i, 40)], "R[1] == matdet(A)")


@over("c")
def composite_determinant(i: Inputs) -> Case:
    return Case("det", [square(i, 20)], "R[1] == C(matdet(lift(A)))")


@over(FIELDS)
def inverse(i: Inputs) -> Case:
    return Case("inverse", [square(i, 25)], "R[1] * A == matid(#A)", refusal="matdet(A) == 0")


@over(FIELDS)
def solving(i: Inputs) -> Case:
    m, n = i.size(30) + 1, i.size(30) + 1
    operands = [i.matrix(m, i.rng.choice([m, n])), i.matrix(m, 2)]
    return Case("solve", operands, "A * R[1] == B", refusal="matrank(concat(A, B)) > matrank(A)")


@over(FIELDS)
def kernel(i: Inputs) -> Case:
    claim = "#R == #A - matrank(A) && (#R == 0 || (A * Mat(R~)~ == 0 && matrank(Mat(R~)) == #R))"
    return Case("kernel", [i.matrix(i.size(30) + 1, i.size(30) + 1)], claim)


@over(RINGS)
def characteristic_polynomial(i: Inputs) -> Case:
    return Case("charpoly", [square(i, 20)], "R[1] == charpoly(A, x, 3)")


@over("Zwl")
def minimal_polynomial(i: Inputs) -> Case:
    return Case("minpoly", [square(i, 20)], "R[1] == minpoly(A)")


@over("Z")
def smith_form(i: Inputs) -> Case:
    return Case("snf", [square(i, 12)], "R[1] == Vecrev(matsnf(A))")


@over("Z")
def hermite_form(i: Inputs) -> Case:
    return Case("hnf", [square(i, 12)], "mathnf(R[1]~) == mathnf(A~)")


@over("ZQww")
def polynomial_determinant(i: Inputs) -> Case:
    order = range(i.size(7) + 1)
    rows = (", ".join(i.dense(i.size(12) + 1) for _ in order) for _ in order)
    return Case("det", [f"[{'; '.join(rows)}]"], "R[1] == matdet(A, 1)")


@over("Z")
def integer_factoring(i: Inputs) -> Case:
    parts = (f"{abs(i.integer(i.size(50))) + 2}^{i.size(3)}" for _ in range(i.size(4)))
    return Case("factor", ["*".join(parts)], "vecprod(R) == A && #R == bigomega(A)")


@over("Z")
def primality(i: Inputs) -> Case:
    return Case("isprime", [str(abs(i.integer(i.size(200))) | 1)], "R[1] == isprime(A)")


@over("Z")
def integer_gcd(i: Inputs) -> Case:
    common = i.integer(i.size(4000))
    operands = [str(common * i.integer(i.size(8000))) for _ in range(2)]
    return Case("xgcd", operands, "R[1] == gcd(A, B) && R[2] * A + R[3] * B == R[1]")


@over("Qw")
def series(i: Inputs) -> Case:
    terms = min(i.size(60) + 1, i.ring.modulus or 30)
    f = f"(x+x^2*{i.dense(i.size(30))})"
    ours, theirs = i.rng.choice(
        [
            ("exp(f)", "exp(f)"),
            ("log(1+f)", "log(1+f)"),
            ("1/(1-f)^3", "1/(1-f)^3"),
            ("revert(f)", "serreverse(f)"),
            ("f(f)", "subst(f, x, f)"),
        ]
    )
    claim = f"my(f = {f} + O(x^{terms})); truncate(R[1]) == C(truncate({theirs} + O(x^{terms})))"
    return Case("series", [], claim, [ours, "--let", f"f={f}", "--terms", str(terms)])


@over("Qwl")
def recurrence(i: Inputs) -> Case:
    order, length = i.size(5), i.size(3)
    index = i.size(3000 if i.ring.modulus else 100)
    p = [i.dense(length, "n") for _ in range(order)]
    equation = f"a(n+{order}) = " + "+".join(f"{c}*a(n+{k})" for k, c in enumerate(p))
    initial = i.vector(order)
    step = f"concat(v[^1], v * [{', '.join(p)}]~)"
    claim = f"my(v = C({initial})); for(n = 0, {index - 1}, v = {step}); R[1] == v[1]"
    return Case("term", [], claim, [equation, "--initial", initial, "--index", str(index)])


@over("Zwc")
def factorial(i: Inputs) -> Case:
    n = i.size(30000 if i.ring.modulus else 3000)
    return Case("factorial", [], f"R[1] == C({n}!)", [str(n)])


@over("Qw")
def partial_fractions(i: Inputs) -> Case:
    return Case("apart", [f"{i.dense(i.size(12))}/{i.poly(10)}"], "R[1] == A")
