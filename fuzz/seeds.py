#!/usr/bin/env python3
"""Writes the fuzzer's seeds to FOLDER/READER/seeds: the project's models, and the texts in its tests."""

import hashlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LITERAL = re.compile(r'R"\((.*?)\)"|((?:"(?:[^"\\\n]|\\.)*"\s*)+)', re.DOTALL)


def files(pattern: str) -> Iterator[str]:
    for folder in ("models", "properties", "bench", "tests"):
        for path in (ROOT / folder).rglob(pattern):
            yield path.read_text(errors="replace")


def literals(pattern: str, holding: str) -> Iterator[str]:
    """The string literals of the C++ tests that match `pattern`, if the expression `holding` is found in them."""
    for path in (ROOT / "tests").glob(pattern):
        for raw, quoted in LITERAL.findall(path.read_text()):
            joined = "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', quoted))
            text = raw or joined.replace("\\n", "\n").replace("\\t", "\t").replace('\\"', '"')
            if re.search(holding, text):
                yield text


def mcrl2_seeds() -> Iterator[str]:
    yield from files("*.mcrl2")
    for text in literals("*/*.cpp", r"\binit\b.*;"):
        yield text if "act " in text else "act a, b, c, d; " + text
    for term in literals("mcrl2/data_test.cpp", r"^[^;`]*[-+(\[{][^;`]*$"):
        yield f"act a: Bool; init a(({term}) == ({term}));"


def seeds() -> dict[str, list[str]]:
    conditions = literals("mcrl2/*.cpp", r"^[^;`]*(==|<)[^;`]*$")
    return {
        "fsp": [*files("*.lts"), *literals("fsp/*.cpp", r"=[^`]*\.")],
        "mcrl2": [*mcrl2_seeds()],
        "mcf": [*files("*.mcf"), *literals("logic/*.cpp", r"true|false|val\(|[mn]u ")],
        "aut": [*literals("*/*.cpp", r"^\s*des\b")],
        "csv": [*files("*.csv"), *literals("station/*pp", r"kind.name|route.entry")],
        "railjson": [*literals("station/*pp", "track_sections\"")],
        "trace": [*files("*trains.txt"), *literals("relate/*.cpp", "railcheck-trace")],
        "labels": [*files("*.map"), *literals("relate/*.cpp", "railcheck-labels")],
        "invariants": [*files("*.inv"), *(f"version 1; invariant i: {one};" for one in conditions)],
        "project": [*files("railcheck.toml"), *literals("cli/*.cpp", r"\[\[(model|station)")],
    }


def main() -> None:
    for reader, texts in seeds().items():
        folder = Path(sys.argv[1]) / reader / "seeds"
        folder.mkdir(parents=True, exist_ok=True)
        kept = [path.read_bytes() for path in (ROOT / "tests/fuzz/inputs" / reader).glob("*")]
        # The shortest seed also comes in another encoding, and as if pasted from a PDF.
        shortest = min(texts, key=len)
        odd = [shortest.encode("utf-16"), shortest.replace(" ", "\u00a0").replace("->", "\u2192").encode()]
        for seed in [text.encode() for text in texts] + kept + odd:
            (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main()
