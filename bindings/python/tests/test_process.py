"""Threads, signals and forks. Each script runs in a process of its own."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import bezout
from bezout import Poly

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

PRELUDE = """
import os, random, sys, threading, time
import bezout
from bezout import Matrix, Poly

def matrix(n, bits):
    return Matrix([[random.getrandbits(bits) for _ in range(n)] for _ in range(n)])

def poly(n, bits, mod=None):
    return Poly([random.getrandbits(bits) for _ in range(n)], mod)
"""

# Uninterrupted, each takes minutes or hours.
ENDLESS = [
    "poly(300_000, 60, 2**61 - 1).factor",
    "matrix(400, 2000).charpoly",
    "poly(60_000, 500).discriminant",
]


def output_of(script: str, **variables: str) -> str:
    command = [sys.executable, "-c", PRELUDE + script]
    return subprocess.check_output(command, text=True, timeout=120, env=os.environ | variables)


@posix
@pytest.mark.parametrize(("call", "threads"), [*zip(ENDLESS, [1, 2, 2], strict=True)])
def test_ctrl_c_stops_a_long_call(call: str, threads: int) -> None:
    # The timer's thread can speak only if the call has released the lock.
    script = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
bezout.set_threads({threads})
call = {call}
threading.Timer(0.3, lambda: print("running", flush=True)).start()
try:
    call()
except KeyboardInterrupt:
    print(Poly("x^200 - 1").factor()[1][0])
"""
    command = [sys.executable, "-c", PRELUDE + script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "(Poly('x - 1'), 1)\n"
        finally:
            child.kill()


@posix
def test_a_handler_may_compute_and_raise_its_own_exception() -> None:
    script = f"""
import signal
seen = []
def handler(*_):
    seen.append(Poly("(x + 1)^2")(len(seen)))
    if len(seen) == 3:
        raise TimeoutError
    signal.setitimer(signal.ITIMER_REAL, 0.05)
signal.signal(signal.SIGALRM, handler)
call = {ENDLESS[0]}
signal.setitimer(signal.ITIMER_REAL, 0.05)
try:
    call()
except TimeoutError:
    print(seen)
"""
    assert output_of(script) == "[1, 4, 9]\n"


@posix
def test_a_fork_computes_without_its_parents_threads() -> None:
    script = """
bezout.set_threads(2)
a = matrix(60, 300)
expected = a.charpoly()
if os.fork() == 0:
    import signal
    signal.alarm(60)
    print(a.charpoly() == expected, bezout.info()["threads"], flush=True)
    os._exit(0)
os.wait()
print(bezout.info()["threads"])
"""
    assert output_of(script) == "True 1\n2\n"


def test_importing_loads_nothing_heavy() -> None:
    assert output_of("print({'numpy', 'sympy', 'fractions'} & set(sys.modules))") == "set()\n"


def test_an_unknown_back_end_is_an_exception() -> None:
    script = "try: Poly([1])\nexcept RuntimeError as error: print(error)"
    assert "'abacus'" in output_of(script, BEZOUT_BACKEND="abacus")


def test_threads_share_objects() -> None:
    f = Poly(range(1, 3000), mod=998244353)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda i: (f * (f + i)).gcd(f).degree(), range(16))) == [2998] * 16


def test_settings() -> None:
    assert bezout.info()["version"] == bezout.__version__
    bezout.set_threads(1)
    assert bezout.info()["threads"] == 1
    bezout.set_threads(None)
    with pytest.raises(RuntimeError, match="cannot start"):
        bezout.set_threads(bezout.info()["threads"] + 1)
    with pytest.raises(ValueError, match="between"):
        bezout.set_threads(0)
