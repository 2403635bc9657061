#!/usr/bin/env python3
"""Explore Abrial's interlocking with all ten routes, and compare the counts with the reference counts."""

import argparse
import json
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import measure

ROOT = Path(__file__).resolve().parent.parent
MODEL = ROOT / "models" / "interlocking" / "interlocking.mcrl2"
ALL_ROUTES = "{" + ", ".join(f"R{number}" for number in range(1, 11)) + "}"


@dataclass(frozen=True)
class Case:
    name: str
    constants: tuple[str, ...]
    states: int
    transitions: int


CASES = (
    Case("free-first", ("Level=1", "FreeFirst=true"), 672_173, 2_244_484),
    Case("level-0", ("Level=0",), 12_215_040, 91_614_592),
    Case("level-1", ("Level=1",), 61_648_075, 445_223_286),
    Case("level-2", ("Level=2",), 61_648_075, 445_223_286),
)


def run(program: str, case: Case, options: list[str]) -> bool:
    """Print the case's row, and tell whether its counts are right."""
    command = [program, "explore", str(MODEL), "--format", "json", *options]
    for constant in (f"Routes={ALL_ROUTES}", *case.constants):
        command += ["-D", constant]
    result = measure(command)
    report = json.loads(result.output)
    states, transitions = report["states"], report["transitions"]
    right = (states, transitions) == (case.states, case.transitions)
    verdict = "ok" if right else f"WRONG: expected {case.states:,} and {case.transitions:,}"
    print(f"{case.name:<11}{states:>12,}{transitions:>14,}{result.seconds:>9.1f}{result.cpu_seconds:>9.1f}"
          f"{result.peak_bytes / 1e6:>9.0f}{result.peak_bytes / states:>9.1f}  {verdict}", flush=True)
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
