#!/usr/bin/env python3
"""Time railcheck on one and on two threads, beside SPIN where that is installed.

    bench/run.py [--exe build/railcheck] [--runs N] [MODEL...]

With no MODEL it explores the station of platforms.lts and platforms.mcrl2, and SPIN explores a twin that is tuned
for it: one d_step a transition, a hash table sized in advance, and its generation and compilation not counted.
"""
import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Measurement, medians

HERE = Path(__file__).parent
TRAINS = 7
PLATFORMS = 4
SPIN_FLAGS = "-O2 -w -DSAFETY -DNOREDUCE -DNOFAIR -DNOBOUNDCHECK -DNOCOMP -DBFS -DMEMLIM=20000".split()


def promela_twin() -> str:
    steps = []
    for train in range(TRAINS):
        phase, at = f"phase{train}", f"at{train}"
        steps += [f"{phase} != 2 && {phase} != 5 -> {phase}++",
                  f"{phase} == 5 -> taken = taken & ~(1 << {at}); {at} = 0; {phase} = 0"]
        steps += [f"{phase} == 2 && !(taken & {1 << p}) -> taken = taken | {1 << p}; {at} = {p}; {phase} = 3"
                  for p in range(PLATFORMS)]
    variables = "".join(f"unsigned phase{train} : 3, at{train} : 3;\n" for train in range(TRAINS))
    body = "".join(f"  :: d_step {{ {step} }}\n" for step in steps)
    return f"byte taken;\n{variables}active proctype Station() {{\n  do\n{body}  od\n}}\n"


def measure_spin(states: int, runs: int) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "twin.pml").write_text(promela_twin())
        subprocess.run(["spin", "-a", "twin.pml"], cwd=folder, check=True, capture_output=True)
        subprocess.run(["gcc", *SPIN_FLAGS, "-o", "pan", "pan.c"], cwd=folder, check=True)
        [result] = medians([["./pan", f"-w{states.bit_length() + 1}", "-n"]], runs, folder)
    stored = re.search(r"(\d+) states, stored", result.output)
    if not stored or int(stored[1]) != states:
        sys.exit(f"railcheck found {states} states, SPIN {stored and stored[1]}")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="*", metavar="MODEL")
    parser.add_argument("--exe", default=str(HERE.parent / "build" / "railcheck"))
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    spin = None
    for model in options.models or [str(HERE / "platforms.lts"), str(HERE / "platforms.mcrl2")]:
        explore = [options.exe, "explore", model, "--format", "json", "--threads"]
        one, two = medians([[*explore, "1"], [*explore, "2"]], options.runs)
        answer = json.loads(two.output)
        states = answer["states"]
        print(f"{Path(model).name}: {states:,} states, {answer['transitions']:,} transitions")
        print(f"  1 thread   {one.seconds:7.2f} s  {one.peak_bytes / states:4.0f} B/state")
        print(f"  2 threads  {two.seconds:7.2f} s  {two.peak_bytes / states:4.0f} B/state"
              f"  {one.seconds / two.seconds:.2f} times one thread")
        if not options.models and shutil.which("spin") and shutil.which("gcc"):
            spin = spin or measure_spin(states, options.runs)
            print(f"  SPIN       {spin.seconds:7.2f} s  {spin.peak_bytes / states:4.0f} B/state"
                  f"  railcheck is {spin.seconds / two.seconds:.1f} times as fast")


if __name__ == "__main__":
    main()
