"""Drives the HTML report in headless Chromium. No page may log anything, or ask for anything but itself."""

import itertools
import json
import tempfile
from pathlib import Path

from chromium import Browser, find_chromium
from harness import ScratchTest, main, railcheck

HOSTILE = "</script></pre><img/src=x/onerror=window.ran=1><!--{{data}}"
COUNTER = """act up, send, take, hand: Nat;
    spare;
proc Counter(n: Nat) = (n < 2) -> up(n) . Counter(n + 1)
                     + (n == 2) -> send(n) . Counter(3)
                     + (n > 5) -> spare . Counter(0);
     Store(last: Nat) = sum m: Nat . (m > last) -> take(m) . Store(m);
init allow({up, hand, spare}, comm({send|take -> hand}, Counter(0) || Store(0)));
"""
# A token goes 25 times round a ring of 20 components.
RING = """NODE(I=0) = (pass[I] -> pass[(I + 1) % 20] -> NODE).
FIRST = LAP[0], LAP[n:0..25] = (when n < 25 pass[1] -> pass[0] -> LAP[n + 1]).
||RING = (FIRST || forall[i:1..19] NODE(i)).
"""
BOX = "(({x, y, right, bottom}) => [x, y, right, bottom])(e.getBoundingClientRect())"


def overlapping(boxes: list[list[float]]) -> list[tuple[list[float], list[float]]]:
    return [(a, b) for a, b in itertools.combinations(boxes, 2)
            if min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 1]


class Page(ScratchTest):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        program = find_chromium()
        assert program, "this test needs chromium on PATH, or its path in $CHROMIUM"
        profile = cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        cls.browser = Browser(program, Path(profile))
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        super().setUp()
        self.page = self.folder / "page.html"
        self.browser.complaints.clear()
        self.browser.emulate()

    def tearDown(self) -> None:
        self.assertIsNone(self.browser.evaluate("window.ran"))
        self.assertEqual(self.browser.complaints, [])
        self.assertEqual(self.browser.requests, [self.page.resolve().as_uri()])

    def show(self, *arguments: str | Path, status: int = 1) -> None:
        railcheck(*arguments, "--html", self.page, status=status)
        self.browser.open(self.page)

    def expect(self, selector: str, *texts: str) -> None:
        self.assertEqual(self.browser.texts(selector), list(texts))

    def visible(self, selector: str) -> list[bool]:
        return self.browser.each(selector, "e.checkVisibility()")

    def lit(self, light: str) -> set[str]:
        return set(self.browser.each(f".chosen .element:has(.{light})", "e.dataset.name"))

    def test_stepping_changes_the_state_and_the_source_line(self) -> None:
        self.show("check", self.write("counter.mcrl2", COUNTER))
        self.expect(".heads span", "Counter", "Store")
        self.expect(".row .label", "up(0)", "up(1)", "hand(2)")
        self.expect(".component dd", "0", "0")
        self.browser.press("ArrowRight")
        self.expect(".component dd", "0 → 1", "0")
        self.expect(".origin .place", "counter.mcrl2:3")
        self.expect(".origin mark", "up(n)")
        self.browser.click(".toolbar .next")
        self.expect(".row.current .label", "up(1)")
        self.browser.press("End")
        self.expect(".component dd", "2 → 3", "0 → 2")
        self.expect(".origin mark", "send(n)", "take(m)")
        self.expect(".stuck .culprit > b", "Counter")
        self.assertIn("cannot do spare: (n > 5) is false", self.browser.texts(".stuck p"))
        self.browser.press("ArrowRight")
        self.browser.press("ArrowLeft")
        self.expect(".counter", "Step 2 of 3")
        self.browser.click(".row")
        self.expect(".counter", "Step 1 of 3")

    def test_an_arrow_joins_the_lifelines_of_sender_and_receiver(self) -> None:
        self.show("check", self.write("counter.mcrl2", COUNTER))
        sender, receiver = ((box[0] + box[2]) / 2 for box in self.browser.each(".heads span", BOX))
        (arrow,) = self.browser.each(".arrow.rightwards", BOX)
        self.assertAlmostEqual(arrow[0], sender, delta=1)
        self.assertAlmostEqual(arrow[2], receiver, delta=1)

    def test_graphs_follow_the_stepper_and_coverage_marks_the_source(self) -> None:
        self.show("check", self.write("counter.mcrl2", COUNTER))
        self.expect(".model option", "whole model", "Counter", "Store")
        self.expect(".model .edge text", "up(0)", "up(1)", "hand(2)")
        self.expect(".listing mark.unfired", "spare")
        self.expect(".listing mark.fired", "up(n)", "send(n)", "take(m)")
        self.browser.click(".tabs button:last-child")
        self.browser.press("ArrowRight")
        self.expect(".chosen .edge.current text", "up(0)")
        self.expect(".chosen .node.deadlock.current")
        self.browser.press("End")
        self.expect(".chosen .node.deadlock.current text", "Counter(3) | Store(2)")

    def test_a_loop_is_marked_and_goes_round(self) -> None:
        self.show("check", self.write("m.lts", "P = (a -> Q), Q = (b -> c -> Q).\nprogress A = {a}"))
        self.expect(".row.looping .label", "b", "c")
        self.browser.press("End")
        self.browser.press("ArrowRight")
        self.expect(".row.current .label", "b")

    def test_the_address_names_a_result_and_a_step(self) -> None:
        self.show("check", self.write("m.lts", "P = (a -> Q), Q = (b -> c -> Q).\nprogress A = {a}"))
        self.browser.press("ArrowRight")
        fragment = self.browser.evaluate("location.hash")
        self.browser.open(self.page, fragment)
        self.expect(".counter", "Step 1 of 3")
        self.browser.open(self.page, "#run=7&result=__proto__&step=x")
        self.expect(".counter", "Step 0 of 3")

    def test_the_track_plan_follows_the_stepper(self) -> None:
        self.show("station", "models/stations/passing-wrong-platform.csv")
        self.expect(".chosen .point-name .position", "N", "N", "N")
        self.expect(".chosen :is(.train, .proceed, .hazard, .rail.reserved)")
        sentences = self.browser.texts(".row .label")
        for sentence in sentences:
            self.browser.press("ArrowRight")
            if sentence.startswith("Route West-Loop is set"):
                self.assertLessEqual({"AW", "P1", "T1"}, self.lit("reserved"))
            if sentence == "Signal S1 clears for route West-Loop.":
                self.expect(".chosen .proceed > title", "S1: proceed")
                self.expect(".chosen .point-name.locked .position", "R", "R")
                self.assertLessEqual({"AW", "P1", "T1"}, self.lit("cleared"))
        self.assertIn("Signal S1 clears for route West-Loop.", sentences)
        self.assertEqual(self.lit("occupied"), {"T2"})
        self.expect(".chosen .proceed")
        (section,) = self.browser.each(".chosen [data-name=T2]", BOX)
        trains = self.browser.each(".chosen .train", BOX)
        self.assertEqual([section[0] < box[0] < box[2] < section[2] for box in trains], [True, True])
        self.assertEqual(len(self.browser.texts(".chosen .hazard")), 1)
        self.expect(".chosen .remark mark", "AW W T1")

    def test_plans_have_no_overlapping_names_and_no_needless_jump(self) -> None:
        for station in ("abrial", "passing"):
            self.show("station", f"models/stations/{station}.csv", status=0)
            self.assertEqual(overlapping(self.browser.each(".track :is(text, .signal circle)", BOX)), [])
            self.expect(".jump")
        # The loop platform lies alongside the main one.
        main_line, loop = (self.browser.each(f"[data-name={name}]", BOX)[0] for name in ("T1", "T2"))
        self.assertTrue(main_line[3] < loop[1] and main_line[0] < loop[0] < main_line[2])

    def test_any_track_can_be_laid_out(self) -> None:
        """Elements that are joined at random have rings, reversing loops, and ports joined to their own element."""
        self.show("station", "models/stations/passing.csv", status=0)
        self.assertEqual(self.browser.evaluate((Path(__file__).parent / "random_tracks.js").read_text()), [])

    def test_a_trace_is_saved_as_the_command_line_writes_it(self) -> None:
        self.show("check", self.write("counter.mcrl2", COUNTER), "--mermaid", self.folder / "expected.mmd")
        self.browser.evaluate("""HTMLAnchorElement.prototype.click = () => {};
                                 URL.createObjectURL = (blob) => { window.saved = blob; return 'blob:'; }""")
        self.browser.click(".toolbar [title$='.mmd']")
        self.assertEqual(self.browser.evaluate("saved.text()"), (self.folder / "expected.mmd").read_text())

    def test_a_project_has_a_matrix_whose_cells_open_their_traces(self) -> None:
        self.write("m.lts", "const Fault = 0\nP = (go -> if Fault then STOP else P).")
        self.show("verify", self.write("railcheck.toml", f"""version = 1
            [[model]]
            name = "m"
            file = "m.lts"
            variant = [{{ name = "broken", constants = {{ Fault = 1 }}, violates = ["live"] }}]
            requirement = [{{ id = "live", text = "It goes on.", check = "deadlock" }},
                           {{ id = "idle", text = "{HOSTILE}", formula = "[go . go . go]false || true" }},
                           {{ id = "empty", text = "No crash.", formula = "[go . go]<go>true" }}]"""))
        self.expect(".matrix tbody th", "live It goes on.", f"idle {HOSTILE}", "empty No crash.")
        self.expect(".matrix tbody tr:first-child td", "holds", "caught")
        self.expect(".matrix tbody tr:last-child td", "holds", "VACUOUS")
        self.browser.click(".matrix .caught")
        self.expect(".chosen .sentence", "Required: It goes on.")
        self.expect(".chosen .row .label", "go")

    def test_a_station_in_a_project_has_its_plan(self) -> None:
        self.show("verify", "models/stations", "--variant", "wrong-platform", status=0)
        self.browser.press("End")
        self.assertEqual(self.lit("occupied"), {"T2"})

    def test_a_comparison_follows_only_the_side_that_has_the_trace(self) -> None:
        left, right = self.write("a.lts", "P = (a -> P)."), self.write("b.lts", "P = (a -> P | b -> P).")
        self.show("compare", left, right, "--relation", "trace")
        self.expect(".row .label", "b")
        self.expect(".model option", "a.lts: whole model", "b.lts: whole model")
        self.expect(".chosen option", "b.lts: whole model")

    def test_hostile_names_stay_text(self) -> None:
        self.show("check", self.write("<b id=x>.aut", f'des (0, 1, 2)\n(0, "{HOSTILE}\u202e", 1)\n'))
        self.browser.press("End")
        self.expect(".row .label", f"{HOSTILE}\\u202E")
        self.assertIn("<b id=x>.aut", self.browser.texts("h1")[0])
        self.expect("img, #x")
        table = Path("models/stations/passing-wrong-platform.csv").read_text()
        self.show("station", self.write("s.csv", table.replace("T2", "<img>").replace("S1", "</script><img>")))
        self.browser.press("End")
        self.assertEqual(self.lit("occupied"), {"<img>"})
        self.expect("img")

    def test_the_policy_stops_markup_that_gets_in_anyway(self) -> None:
        self.show("check", self.write("m.lts", "P = STOP."))
        self.page.write_text(self.page.read_text().replace("<body>", "<body><script>window.ran = 1</script>"))
        self.browser.open(self.page)
        self.assertIn("Content Security Policy", self.browser.complaints.pop())

    def test_bad_input_has_a_page_too(self) -> None:
        self.show("check", self.write("m.lts", "P = (a[Q] -> P)."), status=2)
        self.expect(".summary.bad", "1 error")
        self.expect(".remark.error mark", "Q")

    def test_an_evaluation_failure_has_its_trace(self) -> None:
        model = "act a: Nat; proc P(l: List(Nat)) = a(head(l)) . P(tail(l)); init P([4]);"
        self.show("check", self.write("m.mcrl2", model), status=2)
        self.expect(".chosen .row .label", "a(4)")

    def test_without_scripts_there_is_the_text_report(self) -> None:
        self.browser.call("Emulation.setScriptExecutionDisabled", value=True)
        try:
            self.show("check", self.write("m.aut", f'des (0, 1, 2)\n(0, "{HOSTILE}", 1)\n'))
        finally:
            self.browser.call("Emulation.setScriptExecutionDisabled", value=False)
        self.assertIn(HOSTILE, self.browser.texts("#text-report")[0])
        self.expect("img, main")

    def test_twenty_components_and_five_hundred_steps_stay_readable(self) -> None:
        self.show("check", self.write("ring.lts", RING))
        self.browser.press("End")
        self.browser.press("ArrowLeft")
        self.expect(".counter", "Step 499 of 500")
        (frame,) = self.browser.each(".sequence", BOX)
        heads = self.browser.each(".heads span", BOX)
        self.assertEqual((len(heads), overlapping(heads)), (20, []))
        for box in heads + self.browser.each(".row.current .label span", BOX):
            self.assertTrue(frame[0] <= box[0] and box[2] <= frame[2] and frame[1] <= box[1] and box[3] <= frame[3])
        self.assertTrue(self.browser.evaluate("document.documentElement.scrollWidth <= innerWidth"))

    def test_light_and_dark(self) -> None:
        def is_dark() -> bool:
            colours = self.browser.each("body", "[getComputedStyle(e).backgroundColor, getComputedStyle(e).color]")[0]
            ground, ink = (sum(json.loads(f"[{colour[4:-1]}]")) for colour in colours)
            self.assertGreater(abs(ground - ink), 500)
            return bool(ground < ink)

        self.show("check", self.write("m.lts", "P = STOP."))
        self.assertFalse(is_dark())
        self.browser.emulate("dark")
        self.assertTrue(is_dark())
        self.browser.click("header button")
        self.assertFalse(is_dark())

    def test_print_has_every_failure_in_full(self) -> None:
        self.show("check", self.write("ring.lts", RING + "assert NEVER = []!pass[3]"))
        self.browser.emulate(media="print")
        self.browser.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertEqual(self.visible(".sequence"), [True, True])
        self.assertEqual(self.visible(".toolbar"), [False, False])
        self.expect(".details > .excerpt", "assert NEVER = []!pass[3]")
        self.assertEqual(self.browser.each(".sequence, .panes", "e.scrollHeight <= e.clientHeight + 1"), [True] * 4)


if __name__ == "__main__":
    main()
