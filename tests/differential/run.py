#!/usr/bin/env python3
"""Checks the command line against PARI/GP, across back ends, thread counts and random cutoffs."""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random

from cases import MAKERS, Case
from inputs import Inputs, Ring, draw_ring

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120
PRELUDE = """
x; y; a; true = 1; false = 0;
isproduct(f, factors) = foreach(factors, h, if(type(h) == "t_POL" && divides(h, f), f /= h)); \
    poldegree(f, x) <= 0 && poldegree(f, y) <= 0;
divides(h, f) = my(q = denominator(simplify(f / h))); poldegree(q, x) <= 0 && poldegree(q, y) <= 0;
"""


def random_profile(rng: Random) -> str:
    """Every cutoff anywhere in its range, and mostly near the least."""

    def entry(match: re.Match[str]) -> str:
        least, most = int(match[2]), 1 << 30 if match[3] == "never" else int(match[3])
        value = least + rng.choice([rng.randrange(4), rng.randrange(64), rng.randrange(64), most])
        return f"{match[1]} = {min(value, most)}"

    text = (ROOT / "tuning/portable.toml").read_text()
    return "format = 1" + re.sub(r"(\w+) = .*# (\d+) to (\w+)", entry, text[text.index("\n[") :])


def factors(line: str) -> list[str]:
    found: list[str] = []
    for part in line.split(" * "):
        power = re.fullmatch(r"(\(.*\)|\d+|[xy])\^(\d+)", part)
        found += [power[1]] * int(power[2]) if power else [part]
    return found


def verdict(ring: Ring, case: Case, answer: subprocess.CompletedProcess[str]) -> str | None:
    """What is wrong with an answer, if anything."""
    if answer.returncode not in (0, 1):
        return f"exit status {answer.returncode}: {answer.stderr[-300:]}"
    lines = answer.stdout.splitlines()
    if case.command == "factor" and lines:
        lines = factors(lines[0])
    values = [f"{name} = C({text});" for name, text in zip("AB", case.operands, strict=False)]
    values.append(f"R = [{', '.join(f'C({line})' for line in lines)}];")
    claim = case.refusal if answer.returncode else case.claim
    script = "\n".join([PRELUDE, ring.definition(), *values, f"holds() = {claim};", "holds()"])
    gp = ["gp", "--quiet", "--fast", "--default", "parisizemax=1G", "--default", "debugmem=0"]
    found = subprocess.run(gp, input=script, capture_output=True, text=True, timeout=PATIENCE)
    if (found.stdout.strip(), found.stderr) == ("1", ""):
        return None
    return f"PARI does not confirm the answer: {answer.stderr[:200]}{found.stderr[-400:]}"


def try_case(options: argparse.Namespace, seed: int, folder: Path) -> tuple[str, str | None]:
    rng = Random(seed)
    kinds, make = rng.choice([m for m in MAKERS if re.search(options.only, m[1].__name__)])
    ring = draw_ring(rng, kinds)
    case = make(Inputs(rng, ring, options.scale))
    files = [folder / f"{i}.txt" for i in range(len(case.operands))]
    for file, text in zip(files, case.operands, strict=True):
        file.write_text(text)
    (folder / "profile.toml").write_text(random_profile(rng))
    command = [options.program, case.command, *(f"@{file}" for file in files), *case.options]
    command += [*ring.options(), "--threads", str(rng.choice([1, 2, 5])), "--seed", str(seed)]
    command += ["--tuning", rng.choice(["built-in", str(folder / "profile.toml")])]
    backend = rng.choice(options.backends)
    environment = os.environ | {"BEZOUT_BACKEND": backend}
    try:
        answer = subprocess.run(
            command, env=environment, capture_output=True, text=True, timeout=PATIENCE
        )
        fault = verdict(ring, case, answer)
    except subprocess.TimeoutExpired as expired:
        fault = f"{expired.cmd[0]} took over {PATIENCE} s"
    return (
        make.__name__,
        fault and f"{fault}\n  BEZOUT_BACKEND={backend} {shlex.join(command)[:400]}",
    )


def backends(program: str) -> list[str]:
    def runs(name: str) -> bool:
        environment = os.environ | {"BEZOUT_BACKEND": name}
        return not subprocess.run(
            [program, "info"], env=environment, capture_output=True
        ).returncode

    return [name for name in ("portable", "avx2", "avx512", "ifma", "neon") if runs(name)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="by default, a release build of this checkout")
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument(
        "--seed", type=int, default=time.time_ns() // 1000, help="of the first case"
    )
    parser.add_argument("--scale", type=float, default=1, help="multiplies the sizes")
    parser.add_argument("--only", default="", help="a pattern for the names in cases.py")
    options = parser.parse_args()
    if not options.program:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
        options.program = str(ROOT / "target/release/bezout")
    options.backends = backends(options.program)
    sys.set_int_max_str_digits(0)

    tried, faults, end = Counter[str](), 0, time.monotonic() + 60 * options.minutes
    folder = Path(tempfile.mkdtemp(prefix="bezout-"))
    while not tried or time.monotonic() < end:
        seed = options.seed + tried.total()
        name, fault = try_case(options, seed, folder)
        tried[name] += 1
        if fault:
            faults += 1
            print(f"{name}, seed {seed}: {fault}", flush=True)
            # The operands of a fault are kept.
            folder = Path(tempfile.mkdtemp(prefix="bezout-"))
    print(f"{tried.total()} cases of {len(tried)} kinds on {options.backends}: {faults} faults")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
