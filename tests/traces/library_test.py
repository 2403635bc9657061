"""Every counterexample of the railway library replays."""

import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import ScratchTest, main, railcheck

# The sorts of each action's arguments in the model that `station --emit` writes. It leaves the train out of a hazard.
EMITTED_ARGUMENTS = {
    "start": ["train", "sig_"], "reserve": ["rt_"], "clear": ["rt_"], "move": ["pt_", "pos_"],
    "enter": ["train", "sec_"], "leave": ["train", "rt_"],
    "collision": ["", "sec_"], "point_moved": ["", "pt_"], "run_through": ["", "pt_"], "off_route": ["", "rt_"],
}


def faulty_variants(project: Path) -> Iterator[tuple[str, str, list[str]]]:
    """Entry, variant, and the requirements that it must violate."""
    content = tomllib.loads(project.read_text(encoding="utf-8"))
    for name in content.get("include", []):
        path = project.parent / name
        yield from faulty_variants(path / "railcheck.toml" if path.is_dir() else path)
    for entry in content.get("model", []) + content.get("station", []):
        for variant in [entry | {"name": "base"}, *entry.get("variant", [])]:
            if "violates" in variant:
                yield entry["name"], variant["name"] + ("[*" if "sweep" in variant else ""), variant["violates"]


def emitted_action(action: str) -> str:
    name, _, arguments = action.removesuffix(")").partition("(")
    values = zip(EMITTED_ARGUMENTS[name], arguments.split(", "), strict=True)
    return f"{name}({', '.join(prefix + re.sub('[^A-Za-z0-9]', '_', value) for prefix, value in values if prefix)})"


class Library(ScratchTest):
    def replay(self, model: str | Path, lines: list[str], *options: str) -> None:
        trace = self.write("run.trace", "\n".join(["railcheck-trace 1", *lines]))
        railcheck("replay", model, trace, *options, status=0)

    def replay_on_model(self, run: Any, result: Any) -> None:
        lines = [f'"{step["action"]}"' for step in result["trace"]]
        if result["loop"]:
            lines += ["@loop", *(f'"{step["action"]}"' for step in result["loop"])]
        elif result["kind"] == "deadlock":
            lines.append("@end deadlock")
        elif result["kind"] == "safety":
            lines.append("@end error")
        options = [f"-D{name}={value}" for name, value in run.get("constants", {}).items()]
        self.replay(run["model"], lines, *options, *([] if run["target"] == "init" else ["--target", run["target"]]))

    def replay_on_station(self, run: Any, result: Any) -> None:
        """The mCRL2 model is a second account of the interlocking. Its first step chooses the routes."""
        model = self.write("station.mcrl2", railcheck("station", run["model"], "--whole", "--emit", "mcrl2", status=0))
        walk = json.loads(railcheck("simulate", model, "--random", "1", "--format", "json", status=0))
        self.replay(model, [walk["trace"][0]["action"], *(emitted_action(step["action"]) for step in result["trace"])])

    def test_every_counterexample_replays(self) -> None:
        entries, replayed = set(), []
        for entry, variant, requirements in faulty_variants(Path("railcheck.toml")):
            entries.add(entry)
            filters = [f"--model={entry}", f"--variant={variant}", *(f"--requirement={one}" for one in requirements)]
            for run in json.loads(railcheck("verify", *filters, "--format", "json", status=0))["runs"]:
                for result in run["results"]:
                    if "initial" not in result:  # Such as a flaw in a route table, which no run shows.
                        continue
                    with self.subTest(entry=entry, variant=run["variant"], requirement=result["name"]):
                        (self.replay_on_station if result["kind"] == "station" else self.replay_on_model)(run, result)
                        replayed.append(entry)
        self.assertTrue(entries)
        self.assertEqual(set(replayed), entries)
        print(f"replayed {len(replayed)} counterexamples")


if __name__ == "__main__":
    main()
