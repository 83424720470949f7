#!/usr/bin/env python3
"""Checks the command line against FLINT and PARI/GP, across back ends, threads and cutoffs.

It needs Linux, gp and python-flint. Every time that it counts is CPU time.
"""

import argparse
import os
import pkgutil
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from random import Random

import cases
from cases import MAKERS, Case
from flint_peer import Values
from inputs import Inputs
from pari_peer import Pari
from rings import Ring, draw_ring

ROOT = Path(__file__).resolve().parents[2]
# The seconds of wall time that stand for a deadlock.
DEADLOCK = 900
Answer = subprocess.CompletedProcess[str]


def random_profile(rng: Random, template: str) -> str:
    """Every cutoff anywhere in its range. Tiny ones lead small operands to the fast routes."""
    tiny = rng.choice([0.5, 0.9, 1])

    def entry(match: re.Match[str]) -> str:
        least, most = int(match[2]), 1 << 30 if match[3] == "never" else int(match[3])
        above = rng.randrange(rng.choice([2, 8, 32])) if rng.random() < tiny else most
        return f"{match[1]} = {min(least + above, most)}"

    sections = template[template.index("\n[") :]
    return "format = 1" + re.sub(r"(\w+) = .*# (\d+) to (\w+)", entry, sections)


def execute(command: list[str], backend: str, patience: int) -> Answer:
    environment, pipe = os.environ | {"BEZOUT_BACKEND": backend}, subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdout=pipe, stderr=pipe, text=True) as child:
        resource.prlimit(child.pid, resource.RLIMIT_CPU, (patience, patience))
        try:
            out, err = child.communicate(timeout=DEADLOCK)
        except subprocess.TimeoutExpired:
            child.kill()
            out, err = child.communicate()
    return Answer(command, child.returncode, out, err)


def spoiled(answer: Answer, rng: Random) -> Answer:
    """The answer with one digit or truth value changed."""
    text = answer.stdout
    places = list(re.finditer(r"(?<![\^\d])\d|true|false", text))
    if not places:
        return Answer(answer.args, 1 - answer.returncode, "", "")
    place = rng.choice(places)
    other = {"true": "false", "false": "true", "9": "8"}.get(place[0]) or str(int(place[0]) + 1)
    return Answer(answer.args, 0, text[: place.start()] + other + text[place.end() :], "")


class Run:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self.pari = options, Pari(options.patience)
        self.template = (ROOT / "tuning/portable.toml").read_text()
        self.names = [name for name in MAKERS if re.search(options.only, name)]
        self.folder = Path(tempfile.mkdtemp(prefix="bezout-"))
        self.counts = Counter[str]()
        self.backends = [
            name
            for name in ("portable", "avx2", "avx512", "ifma", "neon")
            if not execute([options.program, "info"], name, options.patience).returncode
        ]

    def seconds(self) -> float:
        return sum(os.times()[:4]) + self.pari.seconds

    def objections(self, ring: Ring, case: Case, answer: Answer) -> list[str]:
        if answer.returncode == -signal.SIGKILL:
            return [f"no answer in {self.options.patience} s"]
        if answer.returncode not in (0, 1):
            return [f"exit status {answer.returncode}: {answer.stderr[-300:].strip()}"]
        lines = [line for line in answer.stdout.splitlines() if not line.startswith("#")]
        if answer.returncode:
            case = replace(case, pari=case.refusal, flint=None, lines=list)
        found, lines = [], case.lines(lines)
        if case.pari:
            values = [f"{n} = C({text});" for n, text in zip("ABDEF", case.operands, strict=False)]
            values.append(f"T = [{', '.join(f'(() -> {line})()' for line in lines)}]; R = C(T);")
            try:
                verdict = self.pari.judge(ring, values, f"(() -> {case.pari})()")
                self.counts["judged by PARI"] += 1
                if verdict != "1":
                    found.append(f"PARI says {verdict[-300:]} {answer.stderr[:200].strip()}")
            except TimeoutError:
                self.counts["too long for PARI"] += 1
        if case.flint:
            self.counts["judged by FLINT"] += 1
            if not case.flint(Values(ring, case.operands, lines)):
                found.append("FLINT disagrees")
        return found

    def attempt(self, name: str, seed: int) -> None:
        """Runs one case, and keeps its files if it fails."""
        rng, (kinds, make), options = Random(f"{name} {seed}"), MAKERS[name], self.options
        ring, folder = draw_ring(rng, kinds), self.folder / f"{name}-{seed}"
        case = make(Inputs(rng, ring, options.scale))
        folder.mkdir()
        files = []
        for k, text in enumerate(case.operands if case.written is None else case.written):
            (folder / f"{k}.txt").write_text(text)
            files.append(f"@{folder}/{k}.txt")
        profile = folder / "profile.toml"
        profile.write_text(random_profile(rng, self.template))
        # Options that end with a name take the operand as their value.
        is_value = bool(case.options) and case.options[-1] == "--decode"
        words = [*case.options, *files] if is_value else [*files, *case.options]
        command = [options.program, *case.command.split(), *words, *ring.options()]
        command += ["--threads", str(rng.choice([1, 1, 2, 5])), "--seed", str(seed)]
        command += ["--tuning", str(profile) if rng.random() < 0.8 else "built-in"]
        backend = rng.choice(self.backends)
        answer = execute(command, backend, options.patience)
        self.counts["cases"] += 1
        self.counts["without an answer"] += answer.returncode == 1
        try:
            found = self.objections(ring, case, spoiled(answer, rng) if options.spoil else answer)
        except (ArithmeticError, LookupError, SyntaxError, TypeError, ValueError) as error:
            found = [f"the answer cannot be judged: {error!r}"]
        if not found:
            shutil.rmtree(folder)
            return
        self.counts["faults"] += 1
        (folder / "command").write_text(f"BEZOUT_BACKEND={backend} {shlex.join(command)}\n")
        again = f"--only '^{name}$' --seed {seed} --scale {options.scale} --minutes 0"
        print(f"{name}: {'; '.join(found)}\n  {again}\n  sh {folder}/command", flush=True)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="by default, a release build of this checkout")
    parser.add_argument("--minutes", type=float, default=60, help="0 runs each kind of case once")
    parser.add_argument("--seed", type=int, default=int(time.time()), help="of the first round")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the sizes")
    parser.add_argument("--only", default="", help="a pattern for names, such as plane.gcd")
    parser.add_argument("--patience", type=int, default=60, help="seconds for one command")
    parser.add_argument("--spoil", action="store_true", help="change each answer, to see it caught")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    if not options.program:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
        options.program = str(ROOT / "target/release/bezout")
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(20000)
    for module in pkgutil.iter_modules(cases.__path__):
        import_module(f"cases.{module.name}")
    run = Run(options)
    if not run.names or not run.backends:
        sys.exit("no case has such a name, or the program does not run")

    # Each kind of case gets the same share of the time.
    spent, rounds = dict.fromkeys(run.names, 0.0), Counter[str]()
    end = run.seconds() + 60 * options.minutes
    while len(rounds) < len(spent) or run.seconds() < end:
        name, start = min(spent, key=lambda name: (name in rounds, spent[name])), run.seconds()
        run.attempt(name, options.seed + rounds[name])
        rounds[name] += 1
        spent[name] += max(run.seconds() - start, 0.001)
    print(f"{len(rounds)} kinds on {', '.join(run.backends)}, from seed {options.seed}:")
    print(", ".join(f"{count} {what}" for what, count in run.counts.most_common()))
    if not run.counts["faults"]:
        run.folder.rmdir()
    return int(run.counts["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main())
