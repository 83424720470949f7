"""One PARI/GP process that judges claim after claim."""

import resource
import subprocess
from pathlib import Path

from rings import Ring

COMMAND = ["gp", "--quiet", "--fast", "--default", "parisizemax=1G", "--default", "debugmem=0"]
END = "end of case "


def definition(ring: Ring) -> str:
    """The modulus p, the generator a, and the function C that takes a value into the ring."""
    one = f"Mod(1, {ring.modulus})" if ring.modulus else "1"
    field = f"a = ffgen(one * ({ring.extension_text()}), 'a); one = a^0;" * bool(ring.extension)
    return f"p = {ring.modulus}; a = 'a; one = {one}; {field}"


class Pari:
    def __init__(self, patience: int) -> None:
        self.patience, self.seconds = patience, 0.0
        self.start()

    def start(self) -> None:
        prelude, pipe = str(Path(__file__).with_name("prelude.gp")), subprocess.PIPE
        self.process = subprocess.Popen(
            [*COMMAND, prelude], stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, text=True
        )
        self.seconds = 0

    def judge(self, ring: Ring, values: list[str], claim: str) -> str:
        """What GP prints for the claim: 1 if it holds. Past its CPU time, `TimeoutError`."""
        assert self.process.stdin and self.process.stdout
        limit = (int(self.seconds) + 1 + self.patience, resource.RLIM_INFINITY)
        resource.prlimit(self.process.pid, resource.RLIMIT_CPU, limit)
        # On one line, so that an error skips the rest.
        script = f"{definition(ring)} {' '.join(values)} print({claim})"
        self.process.stdin.write(f'{script}\nprint("{END}", getabstime())\n')
        self.process.stdin.flush()
        printed: list[str] = []
        for line in self.process.stdout:
            if END in line:
                self.seconds = int(line.rpartition(END)[2]) / 1000
                return "".join(printed).strip()
            printed.append(line)
        self.process.wait()
        self.start()
        raise TimeoutError
