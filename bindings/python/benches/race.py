"""Races the installed package against python-flint, and two Dask workers against one.

A ratio is the peer's time over ours, on one thread. Each call builds its operands from lists of
ints, operates, and reads the result back as ints. Answers are compared.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import flint

import bezout
from bezout import Matrix, Poly

P26 = 67108879
P60 = 2**60 - 93
Call = Callable[..., Any]
Inputs = Sequence[tuple[Any, ...]]
Figure = tuple[str, float, float]

rng = random.Random(0)


def numbers(count: int, mod: int | None, bits: int) -> list[int]:
    if mod:
        return [rng.randrange(1, mod) for _ in range(count)]
    return [rng.choice((1, -1)) * (rng.getrandbits(bits) or 1) for _ in range(count)]


def operands(operation: str, n: int, mod: int | None, bits: int) -> tuple[Any, ...]:
    if operation == "det":
        return ([numbers(n, mod, bits) for _ in range(n)],)
    if operation == "product":
        return numbers(n, mod, bits), numbers(n, mod, bits)
    a, b, c = (Poly(numbers(n // 2 + 1, mod, bits), mod) for _ in range(3))
    return ((a * c).coeffs(), (b * c).coeffs())[: 2 if operation == "gcd" else 1]


def our_calls(mod: int | None) -> dict[str, Call]:
    def factor(a: list[int]) -> Any:
        constant, factors = Poly(a, mod).factor()
        return constant, [(f.coeffs(), e) for f, e in factors]

    return {
        "product": lambda a, b: (Poly(a, mod) * Poly(b, mod)).coeffs(),
        "gcd": lambda a, b: Poly(a, mod).gcd(Poly(b, mod)).coeffs(),
        "factor": factor,
        "det": lambda a: Matrix(a, mod).det(),
    }


def flint_calls(mod: int | None) -> dict[str, Call]:
    z, zn, z_matrix, zn_matrix = flint.fmpz_poly, flint.nmod_poly, flint.fmpz_mat, flint.nmod_mat

    def factor(a: list[int]) -> Any:
        constant, factors = (zn(a, mod) if mod else z(a)).factor()
        return int(constant), [([*map(int, f.coeffs())], e) for f, e in factors]

    if mod:
        return {
            "product": lambda a, b: [*map(int, (zn(a, mod) * zn(b, mod)).coeffs())],
            "gcd": lambda a, b: [*map(int, zn(a, mod).gcd(zn(b, mod)).coeffs())],
            "factor": factor,
            "det": lambda a: int(zn_matrix(a, mod).det()),
        }
    return {
        "product": lambda a, b: [*map(int, (z(a) * z(b)).coeffs())],
        "gcd": lambda a, b: [*map(int, z(a).gcd(z(b)).coeffs())],
        "factor": factor,
        "det": lambda a: int(z_matrix(a).det()),
    }


def seconds(call: Call, inputs: Inputs, rounds: int = 1) -> float:
    start = time.perf_counter()
    for arguments in [*inputs] * rounds:
        call(*arguments)
    return (time.perf_counter() - start) / (rounds * len(inputs))


def best(calls: Sequence[Call], inputs: Inputs, samples: int) -> tuple[float, float]:
    """The least time of each of two calls, in interleaved samples."""
    first = [seconds(call, inputs) for call in calls]
    rounds = math.ceil(0.002 / (max(first) * len(inputs)))
    times = [[seconds(call, inputs, rounds) for call in calls] for _ in range(samples)]
    ours, theirs = map(min, zip(first, *times, strict=True))
    return ours, theirs


def race(operation: str, mod: int | None, bits: int, sizes: list[int]) -> Iterator[Figure]:
    calls = our_calls(mod)[operation], flint_calls(mod)[operation]
    for n in sizes:
        is_largest = n == sizes[-1]
        inputs = [operands(operation, n, mod, bits) for _ in range(1 if is_largest else 4)]
        for arguments in inputs:
            answers = [call(*arguments) for call in calls]
            if operation == "factor":
                answers = [(constant, sorted(factors)) for constant, factors in answers]
            if answers[0] != answers[1]:
                sys.exit(f"the answers differ: {operation} at size {n}")
        yield str(n), *best(calls, inputs, 2 if is_largest else 5)


def imports() -> Iterator[Figure]:
    def once(name: str) -> float:
        script = f"from time import perf_counter as t; s = t(); import {name}; print(t() - s)"
        return float(subprocess.check_output([sys.executable, "-c", script]))

    ours, theirs = map(min, zip(*[(once("bezout"), once("flint")) for _ in range(5)], strict=True))
    yield "", ours, theirs


def dask(operation: str, n: int, bits: int, **options: bool) -> Iterator[Figure]:
    """Two workers in place of "ours"; one worker, and then no executor, in place of the peer."""
    from distributed import Client, LocalCluster

    call: Call
    if operation == "resultant":
        call = partial(Poly.resultant, *map(Poly, operands("product", n, None, bits)))
    else:
        call = getattr(Matrix(*operands("det", n, None, bits)), operation)
    start = time.perf_counter()
    expected = call()
    alone = time.perf_counter() - start

    def on(client: Any) -> None:
        if call(executor=client.get_executor(), **options) != expected:
            sys.exit("the answers differ")

    cluster = partial(
        LocalCluster,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    )
    with (
        cluster(n_workers=2) as two,
        cluster(n_workers=1) as one,
        Client(two) as pair,
        Client(one) as single,
    ):
        ours, theirs = best([partial(on, pair), partial(on, single)], [()], 1)
    yield f"{n}, one worker", ours, theirs
    yield f"{n}, no executor", ours, alone


ROWS: dict[str, Callable[[], Iterator[Figure]]] = {
    "product-p26": partial(race, "product", P26, 0, [2, 8, 64, 1500, 100_000]),
    "product-p60": partial(race, "product", P60, 0, [2, 8, 64, 1500, 100_000]),
    "product-z16": partial(race, "product", None, 16, [2, 8, 64, 1500, 100_000]),
    "product-z64": partial(race, "product", None, 64, [2, 8, 64, 1500, 30_000]),
    "product-z1000": partial(race, "product", None, 1000, [2, 8, 64, 3000]),
    "gcd-p26": partial(race, "gcd", P26, 0, [2, 8, 64, 1500, 20_000]),
    "gcd-z16": partial(race, "gcd", None, 16, [2, 8, 64, 600, 5000]),
    "gcd-z200": partial(race, "gcd", None, 200, [2, 8, 64, 2000]),
    "factor-p26": partial(race, "factor", P26, 0, [2, 8, 64, 1000]),
    "factor-z16": partial(race, "factor", None, 16, [2, 8, 64, 400]),
    "det-p26": partial(race, "det", P26, 0, [2, 4, 16, 64, 600]),
    "det-z8": partial(race, "det", None, 8, [2, 4, 16, 64, 300]),
    "det-z200": partial(race, "det", None, 200, [2, 4, 16, 80]),
    "import": imports,
    "dask-det-modular": partial(dask, "det", 450, 32, divisor=False),
    "dask-det": partial(dask, "det", 900, 32),
    "dask-charpoly": partial(dask, "charpoly", 350, 32),
    "dask-resultant": partial(dask, "resultant", 1500, 128),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"rows, or their first words: {', '.join(ROWS)}")
    parser.add_argument("--json", metavar="FILE", help="also write the figures here")
    options = parser.parse_args()
    names: list[str] = []
    for word in options.rows or ROWS:
        found = [word] if word in ROWS else [row for row in ROWS if row.startswith(f"{word}-")]
        names += found or parser.error(f"no row is named {word}")
    bezout.set_threads(1)
    flint.ctx.threads = 1
    print(f"bezout {bezout.info()}, python-flint {flint.__version__}")
    print(f"{'row':22}{'size':>18}{'ours, us':>14}{'peer, us':>14}{'ratio':>8}")
    figures = []
    for name in names:
        for size, ours, theirs in ROWS[name]():
            print(f"{name:22}{size:>18}{ours * 1e6:14.2f}{theirs * 1e6:14.2f}{theirs / ours:8.2f}")
            figures.append({"row": name, "size": size, "ours": ours, "peer": theirs})
    if options.json:
        with open(options.json, "w") as file:
            json.dump(figures, file, indent=1)


if __name__ == "__main__":
    main()
