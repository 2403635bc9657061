"""Runs railcheck under caps on address space and processor time. The caps catch a blow-up; they measure no speed."""

import errno
import json
import os
import pty
import re
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from extremes import HOST, INCONCLUSIVE, REFUSED, Extreme, doubling, extremes
from harness import ScratchTest, main

PROGRAM = str(Path(sys.argv[1]).resolve())
MEBIBYTE = 1 << 20
CPU_SECONDS = 30
WALL_SECONDS = 300

ENDLESS_SEARCH = "act a; proc P(m, n: Nat) = a . P(m + 1, n) + (n < m) -> a . P(m, n + 1); init P(0, 0);"
# Each takes 2^60 steps to evaluate, and hardly any memory. The first never gets past loading.
ENDLESS_LOAD = """map f: Nat -> Nat; var n: Nat; eqn f(n) = if(n == 0, 1, f(Int2Nat(n - 1)) + f(Int2Nat(n - 1)));
                  act a: Nat; init a(f(60));"""
SHARED_TERM = ("act a: Nat; proc P0(n: Nat) = a(n);" + doubling("P{new}(n: Nat) = P{old}(n + n);")
               + "init sum m: Nat . (m < 2) -> P60(m);")


def catches(process: subprocess.Popen[str], number: int) -> bool:
    mask = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{process.pid}/status").read_text())
    return mask is not None and int(mask[1], 16) >> (number - 1) & 1 == 1


class CappedTest(ScratchTest):
    def start(self, *arguments: str, mebibytes: int = 1536, **options: Any) -> subprocess.Popen[str]:
        def cap() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MEBIBYTE,) * 2)
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS,) * 2)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        # Each thread takes address space, so their number must not depend on the machine.
        threads = [] if arguments[0] == "replay" else ["--threads", "2"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, **options}
        process = subprocess.Popen([PROGRAM, *arguments, *threads], cwd=self.folder, preexec_fn=cap, encoding="utf-8",
                                   **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def finish(self, process: subprocess.Popen[str], status: int, words: str) -> str:
        output, _ = process.communicate(timeout=WALL_SECONDS)
        self.assertEqual(process.returncode, status, output[:2000])
        self.assertIn(words, output[:2000])
        return output


class Extremes(CappedTest):
    def check(self, extreme: Extreme) -> None:
        self.write("host.mcrl2", HOST)
        self.write(extreme.file, extreme.text)
        output = self.finish(self.start(*extreme.command, extreme.file), extreme.status, extreme.words)
        if extreme.status == REFUSED:
            self.assertLess(len(output), 4000)
            self.assertRegex(output, re.escape(extreme.file) + r":\d+:\d+")

    def test_a_huge_file_is_refused_unread(self) -> None:
        for name, size, words in (("huge.lts", 1 << 30, "64 MB"), ("huge.aut", 1 << 34, "the limit")):
            os.truncate(self.write(name, "text"), size)
            self.finish(self.start("check", name, mebibytes=512), REFUSED, words)


def as_test(extreme: Extreme) -> Callable[[Extremes], None]:
    return lambda self: self.check(extreme)


for one in extremes():
    setattr(Extremes, "test_" + one.file.replace(".", "_"), as_test(one))


class RunningOut(CappedTest):
    def start_check(self, model: str, *arguments: str, **options: Any) -> subprocess.Popen[str]:
        self.write("model.mcrl2", model)
        (self.folder / "report.json").unlink(missing_ok=True)
        return self.start("check", "model.mcrl2", "--json", "report.json", *arguments, **options)

    def expect_stop(self, process: subprocess.Popen[str], words: str) -> None:
        self.finish(process, INCONCLUSIVE, words)
        self.assertEqual(json.loads((self.folder / "report.json").read_text())["command"], "check")

    def test_the_time_limit_ends_loading_and_evaluation(self) -> None:
        for model in (ENDLESS_LOAD, SHARED_TERM):
            self.expect_stop(self.start_check(model, "--timeout", "0.2"), "time limit")

    def test_a_signal_ends_loading_and_searching(self) -> None:
        for model in (ENDLESS_LOAD, ENDLESS_SEARCH):
            for number in (signal.SIGINT, signal.SIGTERM):
                process = self.start_check(model)
                while process.poll() is None and not catches(process, number):
                    time.sleep(0.01)
                time.sleep(0.1)
                process.send_signal(number)
                self.expect_stop(process, "nterrupt")

    def test_a_search_that_runs_out_of_address_space_is_inconclusive(self) -> None:
        self.expect_stop(self.start_check(ENDLESS_SEARCH, mebibytes=512), "memory limit")

    def test_a_failed_allocation_is_inconclusive(self) -> None:
        self.expect_stop(self.start_check(ENDLESS_SEARCH, "--max-memory", "100G", mebibytes=512), "memory limit")

    def test_running_out_of_memory_while_loading_is_inconclusive(self) -> None:
        model = f"act a; proc P = {'a . ' * 1_000_000} P; init P;"
        self.expect_stop(self.start_check(model, "--max-memory", "100G", mebibytes=512), "memory limit")


class Colour(CappedTest):
    def on_terminal(self, **variables: str) -> bytes:
        self.write("stop.lts", "P = (a -> STOP).")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        process = self.start("check", "stop.lts", stdout=theirs, env={"TERM": "xterm", **variables})
        os.close(theirs)
        output = b""
        try:
            while chunk := os.read(ours, 4096):
                output += chunk
        except OSError as error:
            self.assertEqual(error.errno, errno.EIO)
        self.assertEqual(process.wait(), 1)
        self.assertIn(b"violated", output)
        return output

    def test_a_terminal_gets_colour_unless_no_color_is_set(self) -> None:
        colour = rb"\x1b\[[0-9;]*m"
        self.assertRegex(self.on_terminal(), colour)
        self.assertNotRegex(self.on_terminal(NO_COLOR="1"), colour)


if __name__ == "__main__":
    main()
