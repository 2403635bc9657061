#!/usr/bin/env python3
"""Check generated FSP, mCRL2 and formula files of growing size, and print the time and memory as a table."""

import argparse
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure

KILOBYTES = (75, 250, 750)
HOST = "act enter: Nat; leave; proc P(n: Nat) = enter(n) . leave . P((n + 1) mod 4); init P(0);"


def fsp(count: int) -> str:
    """A line of sections, each with a constant, a set and a local process of its own."""
    names = "".join(f"const Speed{i} = {i} % 3 + 1\nset Exits{i} = {{north{i}, south{i}}}\n" for i in range(count))
    sections = ",\n".join(
        f"S{i}[v:0..3] = (when (v < Speed{i}) faster -> S{i}[v + 1] | Exits{i} -> leave -> S{(i + 1) % count}[0])"
        for i in range(count))
    return f"{names}LINE = S0[0],\n{sections}.\n"


def mcrl2(count: int) -> str:
    """The same line, where each section has a sort, a function, an action and a process."""
    return "act faster;\n" + "".join(
        f"sort Exit{i} = struct north{i} | south{i};\n"
        f"map speed{i}: Exit{i} -> Nat;\neqn speed{i}(north{i}) = 2; speed{i}(south{i}) = {i} mod 3;\n"
        f"act leave{i}: Exit{i};\n"
        f"proc S{i}(v: Nat) = (v < 2) -> faster . S{i}(v + 1)\n"
        f"  + sum e: Exit{i} . (v <= speed{i}(e)) -> leave{i}(e) . S{(i + 1) % count}(0);\n"
        for i in range(count)) + "init S0(0);\n"


def formula(count: int) -> str:
    return " &&\n".join(f"[true* . enter({i} mod 4)] (mu X{i} . [!leave]X{i} && <true>true)" for i in range(count))


def text_of_size(generate: Callable[[int], str], size: int) -> str:
    count = 100
    for _ in range(3):
        count = count * size // len(generate(count))
    return generate(count)


def cost(command: list[str]) -> str:
    result = measure([*command, "--threads", "1"])
    return f"{result.cpu_seconds:.2f} s, {result.peak_bytes >> 20} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/railcheck")
    program = os.path.abspath(parser.parse_args().program)
    print("| input | " + " | ".join(f"{size:,} kB" for size in KILOBYTES) + " |\n|---" + "|---" * len(KILOBYTES) + "|")
    with tempfile.TemporaryDirectory() as folder:
        host = Path(folder, "host.mcrl2")
        host.write_text(HOST)
        for name, file, generate in (("FSP", "line.lts", fsp), ("mCRL2", "line.mcrl2", mcrl2),
                                     ("formula", "line.mcf", formula)):
            before = [str(host), "--formula"] if generate is formula else []
            cells = []
            for size in KILOBYTES:
                path = Path(folder, file)
                path.write_text(text_of_size(generate, size * 1000))
                cells.append(cost([program, "check", *before, str(path)]))
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
