"""--mermaid and --svg, and what can be told of --html without a browser."""

import json
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from harness import ScratchTest, main, railcheck

SVG = "{http://www.w3.org/2000/svg}"
# The server offers more actions than the client, and comes first in the composition.
SERVICE = """
SERVER = (ask -> answer -> SERVER | reset -> SERVER) + {never}.
CLIENT = (think -> ASK), ASK = (ask -> (answer -> ASK | never -> STOP)) + {reset}.
||SERVICE = (SERVER || CLIENT).
progress THINKS = {think}
"""
HOSTILE = "</text></script><script>x;#{{data}}%%`é"


def page_data(page: Path) -> Any:
    found = re.search(r'<script id="data" type="application/json">([^<]*)</script>', page.read_text(encoding="utf-8"))
    assert found
    return json.loads(found[1])


class Diagrams(ScratchTest):
    def diagrams(self, *arguments: str | Path, status: int = 1) -> tuple[list[str], ElementTree.Element]:
        railcheck(*arguments, "--mermaid", self.folder / "t.mmd", "--svg", self.folder / "t.svg", status=status)
        mermaid = (self.folder / "t.mmd").read_text(encoding="utf-8").splitlines()
        return mermaid, ElementTree.parse(self.folder / "t.svg").getroot()

    @staticmethod
    def of_class(svg: ElementTree.Element, kind: str) -> list[ElementTree.Element]:
        return svg.findall(f".//*[@class='{kind}']")

    def test_a_lasso_has_arrows_from_the_initiator_and_a_loop(self) -> None:
        mermaid, svg = self.diagrams("check", self.write("service.lts", SERVICE))
        self.assertEqual(mermaid[:3], ["sequenceDiagram", "  participant c0 as SERVER", "  participant c1 as CLIENT"])
        self.assertTrue(mermaid[3].endswith("progress THINKS is violated"))
        self.assertEqual(mermaid[4:], [
            "  Note over c1: 1. think", "  loop for ever", "    c1->>c0: 2. ask", "    c0->>c1: 3. answer", "  end"])
        self.assertEqual([text.text for text in self.of_class(svg, "label")], ["think", "ask", "answer"])
        server, client = (name.get("x") for name in self.of_class(svg, "name"))
        arrows = self.of_class(svg, "arrow")
        self.assertEqual([arrow.get("x1") for arrow in arrows], [client, server])
        (loop,) = self.of_class(svg, "loop")
        top, height = int(loop.attrib["y"]), int(loop.attrib["height"])
        inside = [top < int(text.attrib["y"]) < top + height for text in self.of_class(svg, "label")]
        self.assertEqual(inside, [False, True, True])

    def test_an_mcrl2_arrow_starts_at_the_sender(self) -> None:
        model = self.write("m.mcrl2", """act s, r, c: Nat;
            proc In = sum n: Nat . r(n) . delta; Out = s(7) . delta;
            init allow({c}, comm({s|r -> c}, In || Out));""")
        mermaid, _ = self.diagrams("check", model)
        self.assertEqual(mermaid[1:3], ["  participant c0 as In", "  participant c1 as Out"])
        self.assertEqual(mermaid[4:], ["  c1->>c0: 1. c(7)", "  Note over c0,c1: Deadlock#58; no step is possible"])

    def test_without_values_the_names_tell_the_sender(self) -> None:
        for send, receive in (("s_go", "r_go"), ("go_send", "go_recv"), ("s1", "r1"), ("putGo", "stop")):
            model = self.write("m.mcrl2", f"""act {send}, {receive}, go;
                proc In = {receive} . delta; Out = {send} . delta;
                init allow({{go}}, comm({{{receive}|{send} -> go}}, In || Out));""")
            self.assertIn("  c1->>c0: 1. go", self.diagrams("check", model)[0])

    def test_names_stay_text(self) -> None:
        mermaid, svg = self.diagrams("check", self.write("m.aut", f'des (0, 1, 2)\n(0, "{HOSTILE}", 1)\n'))
        label = mermaid[-2].removeprefix("  Note over c0: 1. ")
        self.assertNotRegex(re.sub(r"#\d+;", "", label), "[<>;#%{}`]")
        self.assertEqual(re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label), HOSTILE)
        self.assertEqual([text.text for text in self.of_class(svg, "label")], [HOSTILE])
        self.assertIsNone(svg.find(f".//{SVG}script"))

    def test_without_a_trace_the_diagram_says_so(self) -> None:
        mermaid, svg = self.diagrams("check", self.write("m.lts", "P = (a -> P)."), status=0)
        self.assertEqual(mermaid[-1], "  Note over c0: No trace#58; 1 holds")
        self.assertEqual(svg.findtext(f"{SVG}title"), "No trace: 1 holds")

    def test_an_unexpected_failure_comes_before_an_expected_one(self) -> None:
        self.write("m.lts", "ONE = (first -> STOP). TWO = (second -> STOP).")
        project = self.write("railcheck.toml", """version = 1
            [[model]]
            name = "m"
            file = "m.lts"
            target = "ONE"
            violates = ["live"]
            variant = [{ name = "two", target = "TWO" }]
            requirement = [{ id = "live", text = "It goes on.", check = "deadlock" }]""")
        self.assertIn("  Note over c0: 1. second", self.diagrams("verify", project)[0])


class PageData(ScratchTest):
    def run_of(self, *arguments: str | Path, status: int) -> Any:
        railcheck(*arguments, "--html", self.folder / "page.html", status=status)
        return page_data(self.folder / "page.html")["runs"][0]

    def test_the_page_changes_no_other_output(self) -> None:
        arguments = ["check", str(self.write("service.lts", SERVICE)), "--format", "json"]
        plain = json.loads(railcheck(*arguments, status=1))
        drawn = json.loads(railcheck(*arguments, "--html", self.folder / "page.html", status=1))
        self.assertEqual(plain | {"seconds": 0}, drawn | {"seconds": 0})

    def test_a_trace_is_followed_through_states_that_look_alike(self) -> None:
        model = self.write("m.lts", "P = (pick[i:0..2] -> show[i] -> if i == 2 then STOP else P).")
        run = self.run_of("check", model, status=1)
        (graph,) = run["graphs"]
        (path,) = run["results"][0]["trace"]["paths"]
        actions = {(edge["from"], edge["to"]): edge["actions"] for edge in graph["edges"]}
        self.assertEqual([actions[step] for step in zip(path, path[1:])], [["pick.2"], ["show.2"]])
        self.assertEqual([index for index, node in enumerate(graph["nodes"]) if node["ending"]], [path[-1]])

    def test_an_endless_model_has_no_coverage_and_only_incomplete_graphs(self) -> None:
        model = self.write("m.mcrl2", """act up, rest, stop;
            proc P(n: Nat) = up . rest . P(n + 1) + (n == 1) -> stop . delta;
            init P(0);""")
        run = self.run_of("check", model, status=1)
        self.assertIsNone(run["coverage"])
        self.assertEqual(run["undrawn"], ["whole model"])
        self.assertEqual([(one["complete"], one["locationsOnly"], len(one["nodes"])) for one in run["graphs"]],
                         [(False, True, 3)])

    def test_a_search_that_was_cut_short_is_not_green(self) -> None:
        model = self.write("m.lts", "P = Q[0], Q[i:0..5000] = (a -> Q[(i + 1) % 5001]).")
        run = self.run_of("check", model, "--max-states", "10", status=3)
        self.assertEqual((run["results"][0]["tone"], run["coverage"]), ("caution", None))
        self.assertEqual(page_data(self.folder / "page.html")["tone"], "caution")

    def test_of_a_long_trace_only_the_end_is_kept(self) -> None:
        model = self.write("m.mcrl2", "act a: Nat; proc P(n: Nat) = (n < 5003) -> a(n) . P(n + 1); init P(0);")
        trace = self.run_of("check", model, status=1)["results"][0]["trace"]
        self.assertEqual((trace["skipped"], len(trace["steps"]), trace["steps"][0]["label"]), (3, 5000, "a(3)"))
        self.assertEqual(trace["initial"][0]["variables"], [["n", "3"]])

    def test_of_a_large_file_only_the_lines_in_use_are_kept(self) -> None:
        self.run_of("check", self.write("m.lts", f"// {'x' * 97}\n" * 11000 + "P = (a -> STOP)."), status=1)
        (source,) = page_data(self.folder / "page.html")["sources"]
        self.assertEqual((source["numbers"], source["lines"]), ([11001], ["P = (a -> STOP)."]))


if __name__ == "__main__":
    main()
