"""Multi-modular work on an executor: plan here, compute the images there, combine and check here.

The executor does the scheduling and the retries. Each task is a pure function of the problem and
a run of primes, or a share of the plan, so it may run anywhere and more than once.
"""

import math
import operator
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, wait
from fractions import Fraction
from functools import cached_property
from typing import Any

from ._native import Matrix, Poly, _has_shares, _images, _Plan, _share

_Problem = tuple[str, tuple[Matrix] | tuple[Poly, Poly]]
_Task = Callable[[_Problem, list[int]], bytes]

# Dask keeps the input, so more tasks cost little there, and even out the load. But each task
# for a characteristic polynomial begins with the same powers of the matrix, and a divisor leaves
# few primes.
_TASKS_FOR_EACH_THREAD = {"det": 1, "modular det": 3, "resultant": 3, "charpoly": 1}

# Each share of a plan begins with its own inverses of the matrix.
_MOST_SHARES = 64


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


class _OnDask:
    def __init__(self, client: Any, options: dict[str, Any], problem: _Problem) -> None:
        self.client, self.options = client, {**options, "pure": False}
        self.threads = [name for name, count in client.nthreads().items() for _ in range(count)]
        self.workers = max(1, len(self.threads))
        self.batches = _TASKS_FOR_EACH_THREAD[problem[0]] * self.workers
        # The result of a task reaches each worker once. Unlike scattered data, it is made again if
        # every worker that holds it dies.
        self.problem = client.submit(_Parcel, pickle.dumps(problem), **self.options)

    def map(self, task: _Task, arguments: list[list[int]]) -> list[bytes]:
        futures = []
        # Dask would put a few tasks all beside their input, so each then names a preference.
        is_few = len(arguments) <= 2 * len(self.threads) and "workers" not in self.options
        try:
            for i, argument in enumerate(arguments):
                options = {**self.options, "key": f"{task.__name__}-{uuid.uuid4()}"}
                if is_few:
                    options.update(
                        workers=[self.threads[i % self.workers]], allow_other_workers=True
                    )
                futures.append(
                    self.client.submit(_Parcel.run, self.problem, task, argument, **options)
                )
            return list(self.client.gather(futures))
        except BaseException:
            self.client.cancel([*futures, self.problem])
            raise


class _Parcel:
    """A problem that travels as its pickle, and is opened once by each worker."""

    def __init__(self, pickled: bytes) -> None:
        self.pickled = pickled

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        return _Parcel, (self.pickled,)

    @cached_property
    def problem(self) -> Any:
        return pickle.loads(self.pickled)

    def run(self, task: _Task, argument: list[int]) -> bytes:
        return task(self.problem, argument)


class _OnAny:
    def __init__(self, executor: Any, problem: _Problem) -> None:
        self.executor, self.problem = executor, problem
        workers = getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None)
        # Each task carries the input, so there is one for each worker.
        self.workers = self.batches = int(workers or os.cpu_count() or 1)

    def map(self, task: _Task, arguments: list[list[int]]) -> list[bytes]:
        futures = []
        try:
            for argument in arguments:
                futures.append(self.executor.submit(task, self.problem, argument))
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
    client = _dask_client(executor)
    options = {} if client is executor else getattr(executor, "_kwargs", {})
    pool = _OnAny(executor, problem) if client is None else _OnDask(client, options, problem)
    count = min(batches or pool.workers, pool.workers, _MOST_SHARES) if _has_shares(problem) else 0
    plan = _Plan(problem, pool.map(_share, [[index, count] for index in range(count)]))
    images = pool.map(_images, _runs(plan.primes(), batches or pool.batches))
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
