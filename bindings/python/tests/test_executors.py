import multiprocessing
import os
import random
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from bezout import Matrix, Poly

rng = random.Random(1)
A = Matrix([[rng.randrange(-(2**200), 2**200) for _ in range(30)] for _ in range(30)])
LARGE = Matrix([[rng.randrange(-(2**20), 2**20) for _ in range(120)] for _ in range(120)])
F, G = (Poly([rng.randrange(-(2**90), 2**90) for _ in range(n)]) for n in (40, 50))


def check_all(executor: Any) -> None:
    assert A.det(executor=executor) == A.det(executor=executor, divisor=False) == A.det()
    assert LARGE.det(executor=executor) == LARGE.det()
    assert A.charpoly(executor=executor) == A.charpoly()
    assert F.resultant(G, executor=executor) == F.resultant(G)


def test_threads() -> None:
    with ThreadPoolExecutor(3) as pool:
        check_all(pool)
        assert A.det(executor=pool, batches=10**6) == A.det(executor=pool, batches=1)
        q = Matrix([[Fraction(1, i + j + 1) for j in range(6)] for i in range(6)])
        large = Matrix([[rng.randrange(-9, 9) for _ in range(90)] for _ in range(90)])
        singular = Matrix(large.tolist()[:45] * 2)
        for a in (q, large, singular, Matrix(A, 7), Matrix([]), Matrix([[0]])):
            assert a.det(executor=pool) == a.det()
            assert a.charpoly(executor=pool) == a.charpoly()
        operands = [F / 6, G / 35, Poly(0), Poly(Fraction(2, 3)), Poly(G, 101), F * G]
        for f in operands:
            assert [f.resultant(g, executor=pool) for g in operands] == [
                f.resultant(g) for g in operands
            ]


def test_processes() -> None:
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        check_all(pool)


class Tampering:
    """An executor that changes what its second task returns."""

    def __init__(self, change: Callable[[bytes], bytes]) -> None:
        self.change, self.count = change, 0

    def submit(self, task: Callable[..., bytes], *arguments: object) -> Future[bytes]:
        self.count += 1
        future: Future[bytes] = Future()
        future.set_result((self.change if self.count == 2 else bytes)(task(*arguments)))
        return future


def test_a_wrong_image_is_noticed() -> None:
    def flip(data: bytes) -> bytes:
        return bytes([data[0] ^ 1]) + data[1:]

    for call in (A.det, A.charpoly, lambda **options: F.resultant(G, **options)):
        with pytest.raises(RuntimeError, match="image is wrong"):
            call(executor=Tampering(flip), batches=3)
    with pytest.raises(ValueError, match="expected"):
        A.charpoly(executor=Tampering(lambda data: data[8:]), batches=3)


def test_bad_arguments() -> None:
    with pytest.raises(TypeError, match="executor"):
        A.det(executor=2)
    with pytest.raises(ValueError, match="needs an executor"):
        A.det(batches=2)
    with pytest.raises(ValueError, match="at least 1"):
        A.det(executor=Tampering(bytes), batches=0)
    with pytest.raises(ValueError, match="not square"):
        Matrix([[1, 2]]).det(executor=Tampering(bytes))


@pytest.fixture
def client() -> Iterator[Client]:
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_dask(client: Client) -> None:
    check_all(client)
    check_all(client.get_executor())


def test_dask_sends_the_input_once_to_each_worker(client: Client) -> None:
    def received(dask_worker: Any) -> int:
        return sum(len(entry["keys"]) for entry in dask_worker.transfer_incoming_log)

    before = sum(client.run(received).values())
    assert A.charpoly(executor=client, batches=40) == A.charpoly()
    # One worker loads it, and the other fetches it.
    assert sum(client.run(received).values()) - before <= 1


@pytest.mark.parametrize(
    ("task", "batches", "fatal"), [("images", 16, 3), ("images", 2, 1), ("share", 2, 1)]
)
def test_dask_survives_a_killed_worker(
    client: Client, tmp_path: Path, task: str, batches: int, fatal: int
) -> None:
    class Dies(WorkerPlugin):
        """Kills the first worker to begin so many batches, with the results that it holds."""

        begun = 0

        def transition(self, key: str, start: str, finish: str, **_: object) -> None:
            self.begun += finish == "executing" and task in key
            if self.begun == fatal:
                try:
                    (tmp_path / "died").touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), 9)

    before = set(client.scheduler_info()["workers"])
    client.register_plugin(Dies(), name="dies")
    a, divisor = (LARGE, True) if task == "share" else (A, False)
    assert a.det(executor=client.get_executor(), batches=batches, divisor=divisor) == a.det()
    assert (tmp_path / "died").exists()
    assert len(before - set(client.scheduler_info()["workers"])) == 1
