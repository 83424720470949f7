"""Recurrences, guesses and codes."""

import re

from inputs import Inputs, matrix, vector
from rings import flint

from cases import FINITE, PRIME_FIELDS, Case, over


@over(FINITE + "cZQ")
def constant_recurrence(i: Inputs) -> Case:
    order, count = i.size(80 if i.ring.modulus else 6), i.size(20)
    index = abs(i.integer(i.size(70))) if i.ring.modulus else i.size(200)
    f, initial = f"x^{order}+{i.dense(order)}", i.vector(order)
    power = f"Mod(C(x), A)^{index}"
    claim = f"my(g = {power}); same(R[1], vector({count}, k, Vecrev(lift(g * x^(k - 1)), #B) * B~))"
    options = ["--initial", initial, "--index", str(index), "--count", str(count)]
    return Case("term", [f, initial], claim, None, options, written=[f])


@over("ZQtwwwlc")
def recurrence(i: Inputs) -> Case:
    order, length, count = i.size(4), i.size(4), i.size(3)
    index = i.size(4000 if i.ring.modulus else 100)
    step = [i.dense(length, "n") for _ in range(order)] + [i.dense(i.rng.choice([0, 2]), "n")]
    lead = f"(n+{i.size(5)})" if i.chance(0.3) else "1"
    right = "+".join([f"{c}*a(n+{k})" for k, c in enumerate(step[:-1])] + step[-1:])
    initial = i.vector(order)
    unrolled = f"unroll(n -> {vector(step)} / C({lead}), A, {index}, {count})"
    options = ["--initial", initial, "--index", str(index), "--count", str(count)]
    return Case(
        "term",
        [initial],
        f"same(R[1], {unrolled})",
        options=options,
        refusal=f'iferr({unrolled}; 0, error, errname(error) == "e_INV")',
        written=[f"{lead}*a(n+{order}) = {right}"],
    )


@over("Zttwwl")
def linear_guess(i: Inputs) -> Case:
    p, order = i.ring.modulus, i.size(60 if i.ring.modulus else 8)
    step, terms = ([i.integer() * i.chance(i.density) for _ in range(order)] for _ in range(2))
    while len(terms) < 2 * order + 2:
        term = sum(c * u for c, u in zip(step, terms[-order:], strict=True))
        terms.append(term % p if p else term)
    hankel = f"C(matrix({order + 1}, {order + 1}, i, j, A[i + j - 1]))"
    holds = "prod(k = 1, #A - d, Vecrev(R[1]) * A[k..k + d]~ == 0)"
    return Case(
        "guess",
        [str(terms)],
        f"my(d = deg(R[1])); d == matrank({hankel}) && {holds}",
        lambda v: (
            not p
            or list(map(int, v.r[0].coeffs()))
            == list(map(int, flint.fmpz_mod_poly_ctx(p).minpoly(terms).coeffs()))
        ),
        ["--kind", "linear"],
    )


@over(PRIME_FIELDS)
def recurrence_guess(i: Inputs) -> Case:
    """An equation must be found, unless the field is small, and must hold on all the terms."""
    p, order, length = i.ring.modulus, i.size(3), i.size(3)
    step = [[i.rng.randint(-3, 3) for _ in range(length)] for _ in range(order)]
    terms = [i.integer() for _ in range(order)]
    for n in range((order + 1) * (length + 2) + 30):
        values = [sum(c * n**k for k, c in enumerate(f)) for f in step]
        term = sum(c * u for c, u in zip(values, terms[-order:], strict=True))
        terms.append(term % p if p else term)

    def left_side(lines: list[str]) -> list[str]:
        side = re.sub(r"a\(n(\+\d+)?\)", r"A[n+1\1]", lines[0].removesuffix(" = 0"))
        top = max(int(shift or 0) for shift in re.findall(r"a\(n(\+\d+)?\)", lines[0]))
        return [f"vector(#A - {top}, k, my(n = k - 1); {side})"]

    refusal = f"(p && p < 2^16) || A[{len(terms) - 3}..#A] == 0"
    return Case("guess", [str(terms)], "R[1] == 0", refusal=refusal, lines=left_side)


@over("t")
def code_distance(i: Inputs) -> Case:
    rows = min(i.size(10), max(k for k in range(1, 11) if i.ring.modulus**k < 1500))
    cells = i.cells(rows, rows + i.size(70))
    cells[0][0] = "1"
    return Case("code linear", [matrix(cells)], "T[1] == distance(A)", options=["--distance"])


def damage(i: Inputs, length: int, checks: int) -> tuple[list[str], list[str]]:
    """Errors and erasures that so many checks can correct."""
    erased = i.rng.choice([0, i.rng.randint(0, checks)])
    errors = i.rng.choice([(checks - erased) // 2, i.rng.randint(0, (checks - erased) // 2)])
    places = i.rng.sample(range(length), erased + errors)
    noise = [i.unit() if k in places else "0" for k in range(length)]
    return noise, ["--erased", str(places[:erased])] if erased else []


@over(FINITE)
def reed_solomon(i: Inputs) -> Case:
    points = i.points(i.size(24) + 1)
    n, k = len(points), i.rng.randint(1, len(points))
    message, (noise, erased) = i.scalars(k), damage(i, n, n - k)
    word = [
        "+".join([e] + [f"{c}*{u}^{j}" for j, c in enumerate(message)])
        for u, e in zip(points, noise, strict=True)
    ]
    options = [str(n), str(k), "--points", vector(points), *erased, "--decode"]
    return Case(
        "code reed-solomon",
        [vector(message)],
        "same(R[1], A)",
        None,
        options,
        written=[vector(word)],
    )


@over("tt")
def bch(i: Inputs) -> Case:
    """The word with every symbol 1 is a codeword, since 1 is no root."""
    p = i.ring.modulus
    n = i.rng.choice([n for n in range(3, 130) if any(p**k % n == 1 for k in range(1, 13))])
    distance = i.rng.randint(2, n - 1)
    noise, erased = damage(i, n, distance - 1)
    options = [str(n), str(distance), *erased, "--decode"]
    word = vector([f"1+{e}" for e in noise])
    return Case("code bch", [], f"R[2] == vector({n}, k, one)", None, options, written=[word])


@over("t")
def nearest_codeword(i: Inputs) -> Case:
    rows = min(i.size(8), max(k for k in range(1, 9) if i.ring.modulus**k < 400))
    length = rows + i.size(14)
    cells, word = i.cells(rows, length), i.vector(length)
    cells[0][0] = "1"
    return Case(
        "code linear",
        [matrix(cells), word],
        "nearest(A, B) == [lift(R[2])]",
        options=["--decode", word],
        refusal="#nearest(A, B) > 1",
        written=[matrix(cells)],
    )


@over("t")
def cyclic_distance(i: Inputs) -> Case:
    p, n = i.ring.modulus, i.size(60) + 1
    whole = flint.nmod_poly([-1] + [0] * (n - 1) + [1], p)
    parts = [f for f, times in whole.factor()[1] for _ in range(times)]
    generator = whole
    for f in i.rng.sample(parts, len(parts)):
        if p ** (n - generator.degree() + f.degree()) < 2000:
            generator //= f
    text = f"({generator}+0*x)"
    claim = f"T[1] == distance(matrix({n} - deg(A), {n}, i, j, polcoef(A * x^(i - 1), j - 1)))"
    return Case(f"code cyclic {n}", [text], claim, options=["--distance"])
