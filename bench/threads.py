#!/usr/bin/env python3
"""Measure how many times as fast two threads explore a model as one.

The cores of a shared machine can differ by a third for minutes, so one thread is timed on each, and the gain is over
their mean speed. Two separate processes, side by side, show what the machine itself gains from its second core.
"""
import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import harmonic_mean, median

from measure import measure

HERE = Path(__file__).parent


def seconds_on(cores: list[int], explore: list[str]) -> float:
    return measure(["taskset", "-c", ",".join(map(str, cores)), *explore, "--threads", str(len(cores))]).seconds


def measure_round(cores: list[int], explore: list[str]) -> tuple[float, float]:
    """Prints a row, and gives the gains of two threads and of two processes."""
    first = seconds_on(cores[:1], explore)
    both = seconds_on(cores, explore)
    second = seconds_on(cores[1:], explore)
    with ThreadPoolExecutor(2) as pool:
        side_by_side = list(pool.map(lambda core: seconds_on([core], explore), cores))
    alone = harmonic_mean([first, second])
    gains = alone / both, 2 * alone / harmonic_mean(side_by_side)
    print(f"{first:>11.2f}{second:>11.2f}{both:>11.2f}{gains[0]:>11.2f}{gains[1]:>11.2f}", flush=True)
    return gains


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", nargs="?", default=str(HERE / "platforms.lts"))
    parser.add_argument("--exe", default=str(HERE.parent / "build" / "railcheck"))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cores", type=int, nargs=2, default=sorted(os.sched_getaffinity(0))[:2])
    options = parser.parse_args()
    if len(set(options.cores)) < 2:
        parser.error("this needs two cores")
    print(f"{'1st core s':>11}{'2nd core s':>11}{'both s':>11}{'threads':>11}{'processes':>11}")
    rounds = [measure_round(options.cores, [options.exe, "explore", options.model]) for _ in range(options.runs)]
    threads, processes = zip(*rounds)
    print(f"{'median':<33}{median(threads):>11.2f}{median(processes):>11.2f}")


if __name__ == "__main__":
    main()
