"""Sparse, structured and polynomial matrices, against their dense forms."""

from inputs import Inputs, matrix, vector

from cases import FIELDS, FINITE, RINGS, Case, over
from cases.matrices import KERNEL


def sparse_matrix(i: Inputs, rows: int, columns: int) -> tuple[str, str]:
    """For GP, and as an SMS file."""
    entries = [[r + 1, c + 1, value] for (r, c), value in i.sparse(rows, columns).items()]
    lines = [f"{rows} {columns} M", *(" ".join(map(str, entry)) for entry in entries), "0 0 0"]
    return f"scatter({rows}, {columns}, {entries})", "\n".join(lines)


@over("Zttwwwle")
def sparse_square(i: Inputs) -> Case:
    order = i.size(100 if i.ring.modulus and not i.ring.extension else 30)
    ours = sparse_matrix(i, order, order)
    # The entries lie in the prime field, where GP is faster.
    base = f"({ours[0]} * if(p, Mod(1, p), 1))"
    command, claim = i.rng.choice(
        [("det", "matdet"), ("charpoly", "charpoly"), ("minpoly", "minpoly")]
    )
    return Case(command, [], f"same(R[1], C(lift({claim}{base})))", written=[ours[1]])


@over("Zttwwwle")
def sparse_system(i: Inputs) -> Case:
    most = 120 if i.ring.modulus and not i.ring.extension else 40
    rows = i.size(most) + 1
    a, file = sparse_matrix(i, rows, i.rng.choice([rows, rows + 1, i.size(most)]))
    match i.rng.randrange(4):
        case 0:
            options = ["--monte-carlo"] * (i.ring.modulus > 0 and i.chance(0.5))
            return Case("rank", [a], "T[1] == matrank(A)", options=options, written=[file])
        case 1:
            return Case("kernel", [a], KERNEL, written=[file])
        case _:
            b, refusal = i.vector(rows), "matrank(concat(A, B~)) > matrank(A)"
            return Case("solve", [a, b], "solves(A, R[1], B)", refusal=refusal, written=[file, b])


def system(command: str, operands: list[str], entry: str, *options: str) -> Case:
    """The last operand is the right side, and `entry` defines the matrix from i and j."""
    right = "ABDEF"[len(operands) - 1]
    a = entry if entry.startswith("undisplace") else f"matrix(#{right}, #{right}, i, j, {entry})"
    claim = f"my(M = C({a})); solves(M, R[1], {right}) && matrank(M) == #M"
    return Case(command, operands, claim, None, list(options), f"matrank(C({a})) < #{right}")


def order(i: Inputs) -> int:
    return i.size(70 if i.ring.modulus else 20) + 1


def diagonals(i: Inputs, count: int) -> list[str]:
    period = i.size(count) if i.chance(0.2) else count
    return (i.scalars(period) * count)[:count]


@over(FIELDS)
def toeplitz(i: Inputs) -> Case:
    n = order(i)
    t = diagonals(i, 2 * n - 1)
    operands = [vector(t[n - 1 :]), vector(t[n - 1 :: -1]), i.vector(n)]
    return system("toeplitz", operands, "if(i >= j, A[i - j + 1], B[j - i + 1])")


@over(FIELDS)
def hankel(i: Inputs) -> Case:
    n = order(i)
    h = diagonals(i, 2 * n - 1)
    operands = [vector(h[:n]), vector(h[n - 1 :]), i.vector(n)]
    return system("hankel", operands, "if(i + j <= #A, A[i + j - 1], B[i + j - #A])")


@over(FIELDS)
def vandermonde(i: Inputs) -> Case:
    nodes = i.points(order(i))
    operands = [vector(nodes), i.vector(len(nodes))]
    if i.chance(0.5):
        return system("vandermonde", operands, "A[j]^(i - 1)", "--transpose")
    return system("vandermonde", operands, "A[i]^(j - 1)")


def two_lists(i: Inputs) -> tuple[int, list[str]]:
    nodes = i.points(2 * order(i))
    n = len(nodes) // 2
    return n, [vector(nodes[:n]), vector(nodes[n : 2 * n])]


@over(FIELDS)
def cauchy(i: Inputs) -> Case:
    n, nodes = two_lists(i)
    return system("cauchy", [*nodes, i.vector(n)], "1 / (A[i] - B[j])")


@over(FIELDS + "t")
def toeplitz_like(i: Inputs) -> Case:
    n, width = order(i), i.size(6)
    operands = [i.matrix(n, width), i.matrix(n, width), i.vector(n)]
    return system("toeplitz-like", operands, "undisplace(A * B~)")


@over(FINITE)
def cauchy_like(i: Inputs) -> Case:
    (n, nodes), width = two_lists(i), i.size(5)
    operands = [*nodes, i.matrix(n, width), i.matrix(n, width), i.vector(n)]
    return system("cauchy-like", operands, "D[i, ] * E[j, ]~ / (A[i] - B[j])")


def poly_matrix(i: Inputs, rows: int, columns: int, most: int) -> str:
    """With even or uneven degrees, and at times singular, at 0 or everywhere."""
    length, kind = i.size(most) + 1, i.rng.randrange(6)
    cells = [
        [i.dense(i.size(length) if kind == 0 else length) for _ in range(columns)]
        for _ in range(rows)
    ]
    if kind in (1, 2) and rows > 1:
        shift = f"x^{i.size(6)}" if kind == 1 else "0"
        cells[-1] = [f"(x+1)*{u}+{shift}*{v}" for u, v in zip(cells[0], cells[-1], strict=True)]
    return matrix(cells)


@over(RINGS)
def polynomial_product(i: Inputs) -> Case:
    m, k, n = (i.size(9) + 1 for _ in range(3))
    return Case("mul", [poly_matrix(i, m, k, 20), poly_matrix(i, k, n, 20)], "same(R[1], A * B)")


@over(RINGS + "t")
def polynomial_determinant(i: Inputs) -> Case:
    n = i.size(7 if i.ring.modulus and not i.ring.is_composite else 5) + 1
    exact = "C(matdet(liftint(A)))" if i.ring.is_composite else "matdet(A)"
    return Case("det", [poly_matrix(i, n, n, 8)], f"same(R[1], {exact})")


@over(FIELDS + "t")
def polynomial_system(i: Inputs) -> Case:
    n = i.size(5 if i.ring.modulus else 3) + 1
    return Case(
        "solve",
        [poly_matrix(i, n, n, 5), poly_matrix(i, n, 2, 5)],
        "same(A * R[1], B)",
        refusal="matdet(A) == 0",
        lines=lambda lines: [lines[0].replace("x", "C(x)")],
    )


@over(FINITE + "t")
def polynomial_kernel(i: Inputs) -> Case:
    a = poly_matrix(i, i.size(4) + 1, i.size(4) + 1, 4)
    return Case("kernel", [a], KERNEL) if i.chance(0.6) else Case("rank", [a], "T[1] == matrank(A)")


@over(FIELDS + "t")
def hermite_pade(i: Inputs) -> Case:
    degrees = [i.size(40 if i.ring.modulus else 6) - 1 for _ in range(i.size(4) + 1)][:5]
    terms = sum(degrees) + len(degrees) - 1
    series = [i.dense(i.rng.choice([terms, i.size(terms)])) for _ in degrees]
    names = vector(list("ABDEF"[: len(degrees)]))
    claim = f"R != 0 && vanishes(R * {names}~, {terms}) && vecmin({degrees} - apply(deg, R)) >= 0"
    return Case("hermite-pade", series, claim, options=["--degrees", ",".join(map(str, degrees))])
