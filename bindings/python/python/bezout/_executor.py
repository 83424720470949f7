"""Multi-modular work on an executor: plan here, compute the images there, combine and check here.

The executor does the scheduling and the retries. Each task is a pure function of the problem and
a run of primes, so it may run anywhere and more than once.
"""

import math
import operator
import os
import pickle
import sys
from concurrent.futures import FIRST_EXCEPTION, wait
from fractions import Fraction
from typing import Any

from ._native import Matrix, Poly, _images, _Plan

_Problem = tuple[str, tuple[Matrix] | tuple[Poly, Poly]]

# Dask keeps the input, so more tasks cost little there, and even out the load. But each task
# for a characteristic polynomial begins with the same powers of the matrix.
_TASKS_FOR_EACH_THREAD = {"det": 3, "modular det": 3, "resultant": 3, "charpoly": 1}


def _runs(primes: list[int], count: int) -> list[list[int]]:
    count = min(count, len(primes))
    return [primes[i * len(primes) // count : (i + 1) * len(primes) // count] for i in range(count)]


def _dask_client(executor: Any) -> Any:
    """The executor if it is a Dask client, the client behind it if there is one, or else None."""
    distributed = sys.modules.get("distributed")
    for candidate in (executor, getattr(executor, "_client", None)):
        if distributed is not None and isinstance(candidate, distributed.Client):
            return candidate
    return None


def _on_dask(
    client: Any, options: dict[str, Any], problem: _Problem, primes: list[int], batches: int | None
) -> list[bytes]:
    options = {**options, "pure": False}
    threads = [worker for worker, count in client.nthreads().items() for _ in range(count)]
    runs = _runs(primes, batches or _TASKS_FOR_EACH_THREAD[problem[0]] * max(1, len(threads)))
    # The result of a task reaches each worker once. Unlike scattered data, it is made again if
    # every worker that holds it dies.
    futures = [client.submit(pickle.loads, pickle.dumps(problem), **options)]
    try:
        if len(runs) <= 2 * len(threads) and "workers" not in options:
            # Dask would put so few tasks all beside their input, so each names a preference.
            for i, run in enumerate(runs):
                hint = {"workers": [threads[i % len(threads)]], "allow_other_workers": True}
                futures.append(client.submit(_images, futures[0], run, **options | hint))
        else:
            futures += client.map(_images, [futures[0]] * len(runs), runs, **options)
        return list(client.gather(futures[1:]))
    except BaseException:
        client.cancel(futures)
        raise


def _on_any(
    executor: Any, problem: _Problem, primes: list[int], batches: int | None
) -> list[bytes]:
    # Each task carries the input, so there is one for each worker.
    workers = getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None)
    futures = []
    try:
        for run in _runs(primes, batches or workers or os.cpu_count() or 1):
            futures.append(executor.submit(_images, problem, run))
        for future in wait(futures, return_when=FIRST_EXCEPTION).done:
            future.result()
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def _check(executor: Any, batches: int | None) -> None:
    if not hasattr(executor, "submit"):
        raise TypeError(f"expected an executor, not {type(executor).__name__}")
    if batches is not None and operator.index(batches) < 1:
        raise ValueError("batches must be at least 1")


def _solve(problem: _Problem, executor: Any, batches: int | None) -> Any:
    plan = _Plan(problem)
    client = _dask_client(executor)
    if client is None:
        images = _on_any(executor, problem, plan.primes(), batches)
    else:
        options = {} if client is executor else getattr(executor, "_kwargs", {})
        images = _on_dask(client, options, problem, plan.primes(), batches)
    return plan.combine(problem, b"".join(images))


def _over(numerator: int, denominator: int) -> int | Fraction:
    return (Poly(numerator) / denominator)[0]


def det(a: Matrix, executor: Any, batches: int | None, divisor: bool) -> int | Fraction:
    _check(executor, batches)
    if a.mod is not None:
        return a.det()
    scales = []
    if a.denominator != 1:
        rows = a.tolist()
        scales = [math.lcm(*(x.denominator for x in row)) for row in rows]
        a = Matrix([[x * scale for x in row] for row, scale in zip(rows, scales, strict=True)])
    value = _solve(("det" if divisor else "modular det", (a,)), executor, batches)
    return _over(value, math.prod(scales))


def charpoly(a: Matrix, executor: Any, batches: int | None) -> Poly:
    _check(executor, batches)
    if a.mod is not None:
        return a.charpoly()
    scale = a.denominator
    f: Poly = _solve(("charpoly", (a if scale == 1 else a * scale,)), executor, batches)
    return f if scale == 1 else f(Poly([0, scale])) / scale ** f.degree()


def resultant(f: Poly, g: Poly, executor: Any, batches: int | None) -> int | Fraction:
    _check(executor, batches)
    if f.mod is not None or g.mod is not None:
        return f.resultant(g)
    value = _solve(("resultant", (f * f.denominator, g * g.denominator)), executor, batches)
    return _over(value, f.denominator ** max(g.degree(), 0) * g.denominator ** max(f.degree(), 0))
