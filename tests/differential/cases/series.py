"""Series, differential equations and D-finite expressions."""

import re

from flint_peer import Values
from inputs import Inputs, vector
from rings import flint

from cases import FIELDS, Case, over

# Ours, and GP's if it differs. The argument has no constant term, and neither has the result.
ALGEBRAIC = [
    ("#*@", ""),
    ("#+@", ""),
    ("#/(1+@)", ""),
    ("(1+#)^3-1", ""),
    ("(1-#)^(-2)-1", ""),
    ("x*deriv(#)", ""),
    ("revert(x+x*#)", "reversion(X+X*#)"),
    ("(#+x*@)/x*x", ""),
]
TRANSCENDENTAL = [
    ("exp(#)-1", ""),
    ("log(1+#)", ""),
    ("sqrt(1+#)-1", "exp(log(1+#)/2)-1"),
    ("(1+#)^(2/3)-1", "exp(log(1+#)*2/3)-1"),
    ("integral(#)", "intformal(#)"),
    *((f"{name}(#)", "") for name in ("sin", "tan", "atan")),
    ("cos(#)-1", ""),
]


def expression(i: Inputs, forms: list[tuple[str, str]], depth: int) -> tuple[str, str]:
    """For Bezout, and for GP with X for x + O(x^n)."""
    if depth == 0:
        f = f"(x^{i.rng.choice([1, 1, 1, 2])}*({i.unit()}+x*{i.dense(i.size(20))}))"
        return f, f"(C({f})+0*X+O(x^N))"
    form, inner = i.rng.choice(forms), expression(i, forms, depth - 1)
    other = expression(i, forms, i.rng.randrange(depth))
    ours, theirs = (
        (form[k] or form[0]).replace("#", inner[k]).replace("@", other[k]) for k in (0, 1)
    )
    return f"({ours})", f"({theirs})"


def agrees(theirs: str, terms: int, ours: str = "R[1]") -> str:
    known = f"my(N = {terms + 4}, X = C(x) + O(x^N), s = {theirs}); serprec(s, x) >= {terms}"
    return f"{known} && vanishes(truncate(s) - {ours}, {terms})"


def truncated(lines: list[str]) -> list[str]:
    return [re.sub(r"( \+ )?O\(.*", "", line) or "0" for line in lines]


@over(FIELDS)
def expansion(i: Inputs) -> Case:
    terms = i.size(150 if i.ring.modulus else 25)
    is_divisible = not 0 < i.ring.modulus < terms + 9 and not i.ring.extension
    ours, theirs = expression(i, ALGEBRAIC + TRANSCENDENTAL * is_divisible, i.rng.randint(1, 3))
    options = ["--terms", str(terms)]
    return Case("series", [], agrees(theirs, terms), None, options, written=[ours], lines=truncated)


@over("ZQ")
def function(i: Inputs) -> Case:
    terms = i.size(50) + 1
    f = f"({i.unit()}*x+x^2*{i.dense(i.size(50))})"
    ours, name, constant = i.rng.choice(
        [("revert", "reversion", 0), ("log", "log", 1), ("sqrt", "sqrt", 1)]
        + [(name, name, 0) for name in ("exp", "sin", "cos", "tan", "atan")]
    )

    def peer(v: Values) -> object:
        flint.ctx.cap = terms
        found = getattr(flint.fmpq_series(v.a + constant, prec=terms), name)()
        return v.r[0] == flint.fmpq_poly(found.coeffs())

    text, options = f"{ours}({constant}+{f})", ["--terms", str(terms)]
    return Case("series", [f], "", peer, options, written=[text], lines=truncated)


@over(FIELDS)
def composition(i: Inputs) -> Case:
    terms = i.size(150 if i.ring.modulus else 30)
    f, g = i.dense(i.size(terms)), f"x^{i.size(2)}*{i.dense(i.size(terms))}"
    options = ["--let", f"f={f}", "--terms", str(terms)]
    claim = f"vanishes(lift(subst(A, x, Mod(B, x^{terms}))) - R[1], {terms})"
    return Case("series", [f, g], claim, None, options, written=[f"f({g})"], lines=truncated)


@over(FIELDS)
def pade(i: Inputs) -> Case:
    m, n = (i.size(60 if i.ring.modulus else 10) - 1 for _ in range(2))
    claim = f"deg(R[1]) <= {m} && deg(R[2]) <= {n} && polcoef(R[2], 0) == 1"
    claim += f" && vanishes(A * R[2] - R[1], {m + n + 1})"
    rows = f"C(matrix({n}, {n + 1}, i, j, if({m} + i < j - 1, 0, polcoef(A, {m + 1} + i - j))))"
    refusal = f"my(M = {rows}); matrank(M) > matrank(M[, ^1])"
    f = i.dense(i.rng.choice([m + n + 1, i.size(m + n + 1)]))
    return Case("pade", [f], claim, None, ["--degrees", f"{m},{n}"], refusal)


@over(FIELDS)
def differential_equation(i: Inputs) -> Case:
    order, terms = i.rng.randint(1, 3), i.size(120 if i.ring.modulus else 20) + 3
    terms = min(terms, i.ring.modulus or terms)
    order = min(order, terms - 1)
    unknowns = ["y" + "'" * k for k in range(order)]
    products = ["1", *unknowns, *(f"{u}*y" for u in unknowns if i.chance(0.3))]
    right = "+".join(f"{i.dense(i.size(5))}*{u}" for u in products)
    left = f"(1+x*{i.dense(i.size(3))})*y" + "'" * order
    initial = i.vector(order)
    claim = f"my(y = P(R[1])); vanishes(C({left}-({right})), {terms - order})"
    claim += " && same(A, vector(#A, k, polcoef(R[1], k - 1) * (k - 1)!))"
    options, text = ["--initial", initial, "--terms", str(terms)], f"{left} = {right}"
    return Case("ode", [initial], claim, None, options, written=[text], lines=truncated)


@over(FIELDS)
def algebraic_equation(i: Inputs) -> Case:
    terms = i.size(150 if i.ring.modulus else 25)
    right = "x*(" + "+".join(f"{i.dense(i.size(4))}*y^{k}" for k in range(i.size(4) + 1)) + ")"
    claim = f"my(y = R[1]); vanishes(C(y - {right}), {terms})"
    options = ["--initial", "[0]", "--terms", str(terms)]
    return Case("ode", [], claim, None, options, written=[f"y = {right}"], lines=truncated)


@over("ZQ")
def frobenius(i: Inputs) -> Case:
    """Exponents that differ by an integer bring logarithms, for which t stands."""
    (r, s), terms = (i.rng.randrange(5) for _ in range(2)), i.size(20)
    f, g = f"({1 - r - s}+x*{i.dense(i.size(4))})", f"({r * s}+x*{i.dense(i.size(4))})"
    image = "euler(euler(y)) + (A - 1) * euler(y) + B * y"
    solves = f"#[y | y <- R[2..3], y != 0 && vanishes({image}, valuation(y, x) + {terms})] == 2"
    return Case(
        "frobenius",
        [f, g],
        f"R[1] == (x - {r}) * (x - {s}) && {solves} && R[2] != R[3]",
        options=["--terms", str(terms)],
        written=[f"x^2*y'' + x*{f}*y' + {g}*y = 0"],
        lines=lambda lines: [re.sub(r"O\(.*?\)", "0", y).replace("log(x)", "t") for y in lines],
    )


def dfinite_series(i: Inputs, depth: int) -> str:
    if depth:
        f, g = dfinite_series(i, depth - 1), dfinite_series(i, i.rng.randrange(depth))
        return i.rng.choice(
            [f"({f}+{g})", f"({f}-x*{g})", f"{f}*{g}", f"integral({f})", f"diff({f})"]
        )
    u = f"({i.rng.randint(1, 3)}*x^{i.size(3)}{i.rng.choice(['', '', '/(1-x)', '*(1+2*x)'])})"
    names = ["exp", "sin", "cos", "sinh", "cosh", "asin", "atan"]
    others = [f"log(1+{u})", f"sqrt(1-{u})", f"(1+{u})^(1/3)", f"(1/(2+{u}))", u]
    return i.rng.choice([f"{name}({u})" for name in names] + others)


def for_gp(text: str) -> str:
    return re.sub(r"\bx\b", "X", text).replace("integral", "intformal").replace("diff", "deriv")


@over("Z")
def dfinite_terms(i: Inputs) -> Case:
    f, terms = dfinite_series(i, i.rng.randint(1, 2)), 40
    claim = agrees(for_gp(f), terms, "Polrev(R[1])")
    return Case("dfinite terms", [], claim, options=["--count", str(terms)], written=[f])


@over("Z")
def dfinite_equality(i: Inputs) -> Case:
    f, g, gap = dfinite_series(i, 0), dfinite_series(i, 0), i.rng.choice([0, i.size(40)])
    sides = [f"{f}*({g}+x)", f"{g}*{f}+x*{f}" + f"+x^{gap}" * bool(gap)]
    return Case("dfinite equal", [], f"T[1] == {int(not gap)}", written=sides)


def dfinite_sequence(i: Inputs, depth: int) -> tuple[str, str]:
    if depth == 0:
        k, c = i.rng.randint(1, 2), i.rng.randrange(4)
        leaves = [
            f"f({k}*n+{c})",
            f"factorial({k}*n+{c})",
            f"(-2)^(n+{c})",
            f"(n-{c})",
            f"1/(n+{c + 1})",
        ]
        leaf = i.rng.choice([*leaves, leaves[0], f"(n-{i.size(12)})*(n-{c})"])
        return f"({leaf})", "(" + re.sub(r"factorial(\(.*\))", r"\1!", leaf) + ")"
    f, g = dfinite_sequence(i, depth - 1), dfinite_sequence(i, i.rng.randrange(depth))
    if i.chance(0.3):
        return f"sum({f[0]})", f"sum(k = 0, n, my(n = k); {f[1]})"
    sign = i.rng.choice("+-**")
    return f"({f[0]}{sign}{g[0]})", f"({f[1]}{sign}{g[1]})"


@over("Z")
def dfinite_sequence_terms(i: Inputs) -> Case:
    (ours, theirs), terms = dfinite_sequence(i, i.rng.randint(1, 3)), 24
    step = [f"({i.rng.randint(-2, 2)}*(n-{i.rng.randrange(6)})+{i.rng.randrange(2)})" for _ in "ab"]
    initial = vector([str(i.rng.randint(-1, 2)) for _ in step])
    f = f"f=a(n+2) = {step[0]}*a(n)+{step[1]}*a(n+1); {initial}"
    table = (
        f"my(v = unroll(n -> {vector([*step, '0'])}, {initial}, 0, {3 * terms}), f = k -> v[k + 1])"
    )
    claim = f"{table}; R[1] == vector({terms}, m, my(n = m - 1); {theirs})"
    return Case(
        "dfinite terms", [], claim, None, ["--count", str(terms), "--let", f], written=[ours]
    )
