#!/usr/bin/env python3
"""Explore Abrial's interlocking with all ten routes, and compare the counts with the reference counts."""

import argparse
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MODEL = ROOT / "models" / "interlocking" / "interlocking.mcrl2"
ALL_ROUTES = "{" + ", ".join(f"R{number}" for number in range(1, 11)) + "}"


@dataclass(frozen=True)
class Case:
    name: str
    constants: tuple[str, ...]
    states: int
    transitions: int


@dataclass(frozen=True)
class Measurement:
    states: int
    transitions: int
    seconds: float
    cpu_seconds: float
    peak_bytes: int


CASES = (
    Case("free-first", ("Level=1", "FreeFirst=true"), 672_173, 2_244_484),
    Case("level-0", ("Level=0",), 12_215_040, 91_614_592),
    Case("level-1", ("Level=1",), 61_648_075, 445_223_286),
    Case("level-2", ("Level=2",), 61_648_075, 445_223_286),
)


class RunFailed(Exception):
    """railcheck did not finish the exploration."""


def explore(program: str, case: Case, options: list[str]) -> Measurement:
    command = [program, "explore", str(MODEL), "--format", "json", *options]
    for constant in (f"Routes={ALL_ROUTES}", *case.constants):
        command += ["-D", constant]
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        # Unlike getrusage, wait4 gives the peak memory of this one child.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.monotonic() - start
    if process.returncode != 0:
        raise RunFailed(f"exit status {process.returncode}\n{output}")
    report = json.loads(output)
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Measurement(report["states"], report["transitions"], seconds, cpu_seconds, usage.ru_maxrss * 1024)


def run(program: str, case: Case, options: list[str]) -> bool:
    """Print the case's row, and tell whether its counts are right."""
    try:
        found = explore(program, case, options)
    except (OSError, RunFailed) as error:
        print(f"{case.name:<11}FAILED: {error}", flush=True)
        return False
    right = (found.states, found.transitions) == (case.states, case.transitions)
    verdict = "ok" if right else f"WRONG: expected {case.states:,} and {case.transitions:,}"
    print(f"{case.name:<11}{found.states:>12,}{found.transitions:>14,}{found.seconds:>9.1f}{found.cpu_seconds:>9.1f}"
          f"{found.peak_bytes / 1e6:>9.0f}{found.peak_bytes / found.states:>9.1f}  {verdict}", flush=True)
    return right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--railcheck", default=str(ROOT / "build" / "railcheck"), help="the program to run")
    parser.add_argument("--threads", type=int, help="default: one for each processor")
    parser.add_argument("--case", action="append", choices=[case.name for case in CASES],
                        help="run only this one (repeatable)")
    arguments = parser.parse_args()
    options = [] if arguments.threads is None else ["--threads", str(arguments.threads)]
    print(f"{'case':<11}{'states':>12}{'transitions':>14}{'wall s':>9}{'CPU s':>9}{'peak MB':>9}{'B/state':>9}")
    chosen = [case for case in CASES if not arguments.case or case.name in arguments.case]
    results = [run(arguments.railcheck, case, options) for case in chosen]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
