"""Runs a program and measures the whole process."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple


class Measurement(NamedTuple):
    output: str
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def measure(command: Sequence[str], folder: str | None = None) -> Measurement:
    """Ends the script if the program fails."""
    # GNU time starts the program from a small process, so this script's own memory does not count.
    with tempfile.NamedTemporaryFile("r") as figures:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%U %S %M", "-o", figures.name, *command], cwd=folder,
                              capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
        user, system, kibibytes = figures.read().split()
    return Measurement(done.stdout, seconds, float(user) + float(system), 1024 * int(kibibytes))


def medians(commands: Sequence[Sequence[str]], runs: int, folder: str | None = None) -> list[Measurement]:
    """Each command's run with the median time. They take turns, so that a change in the machine's speed hits all."""
    rounds = [[measure(command, folder) for command in commands] for _ in range(runs)]
    return [sorted(results, key=attrgetter("seconds"))[(runs - 1) // 2] for results in zip(*rounds)]
