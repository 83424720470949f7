"""Races `integrate` against SymPy's `ratint`, which is cut off after a time.

A ratio is SymPy's time over ours; after a cut-off it is a lower bound. Our time covers the call
from lists of ints to the printed answer. Each answer of ours is checked by its derivative at a
point, in floating point.
"""

import argparse
import json
import math
import multiprocessing
import random
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import mpmath
import sympy
from sympy.integrals.rationaltools import ratint

import bezout
from bezout import Poly, RationalFunction
from bezout.integrals import RootSum

rng = random.Random(0)
x = sympy.Symbol("x")


def draw(degree: int) -> Poly:
    return Poly([rng.randint(-9, 9) for _ in range(degree)] + [rng.randint(1, 9)])


def product(degrees: list[int]) -> Poly:
    return math.prod(map(draw, degrees), start=Poly(1))


DENOMINATORS: dict[str, Callable[[int], Poly]] = {
    "dense": draw,
    "quadratics": lambda n: product([2] * (n // 2)),
    "linear": lambda n: product([1] * n),
    "cube": lambda n: draw(n // 3) ** 3,
}


def check(f: RationalFunction) -> None:
    found, point = f.integrate(), 37
    slope = sympy.Rational((found.rational + found.polynomial).derivative()(point) - f(point))
    for term in found.terms:
        if not isinstance(term, RootSum):
            slope += term.to_sympy().diff(x).subs(x, point).evalf(200)
            continue
        with mpmath.workdps(200):
            terms = term.argument.terms().items()
            for t in mpmath.polyroots(term.polynomial.coeffs()[::-1], maxsteps=500, extraprec=500):
                below = sum(c * point**i * t**j for (i, j), c in terms)
                above = sum(c * i * point**i * t**j for (i, j), c in terms)
                slope += sympy.Float((t * above / below / point).real, 200)
    assert abs(slope) < 1e-50, f


def our_time(above: list[int], below: list[int]) -> float:
    best = math.inf
    for _ in range(5):
        start = time.perf_counter()
        str(bezout.integrate(RationalFunction(above, below)))
        best = min(best, time.perf_counter() - start)
    return best


def run_peer(f: RationalFunction, out: Connection) -> None:
    expression, start = f.to_sympy(), time.process_time()
    ratint(expression, x)
    out.send(time.process_time() - start)


def peer_time(f: RationalFunction, limit: float) -> float | None:
    """None if it is cut off."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=run_peer, args=(f, writer))
    process.start()
    seconds: float | None = reader.recv() if reader.poll(limit) else None
    process.kill()
    process.join()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=60, help="SymPy's seconds for one integral")
    parser.add_argument("--degrees", type=int, nargs="+", default=[6, 12, 30])
    parser.add_argument("--shapes", nargs="+", choices=DENOMINATORS, default=list(DENOMINATORS))
    parser.add_argument("--json", help="where to write the figures")
    options = parser.parse_args()
    bezout.set_threads(1)
    ratint(1 / (x**3 + x), x)  # Its imports are not timed.
    figures = []
    for shape in options.shapes:
        for degree in options.degrees:
            above, below = draw(degree - 1), DENOMINATORS[shape](degree)
            f = RationalFunction(above, below)
            check(f)
            ours = our_time([*map(int, above)], [*map(int, below)])
            peer = peer_time(f, options.limit)
            ratio = (peer or options.limit) / ours
            figures.append(dict(shape=shape, degree=degree, ours=ours, sympy=peer, ratio=ratio))
            bound = " " if peer else ">"
            print(f"{shape:10} {degree:3} {1e3 * ours:9.3f} ms  {bound}{ratio:.0f}", flush=True)
    if options.json:
        with open(options.json, "w") as file:
            json.dump(figures, file)


if __name__ == "__main__":
    main()
