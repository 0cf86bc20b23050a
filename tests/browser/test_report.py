"""Uses the report as a reader would, in one Chromium. Any console message or request fails a test."""
import re
import struct
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from selenium.webdriver.common.keys import Keys

from browser import Browser
from genomes import HOSTILE, HOSTILE_GENE, write_reports

BLUE, ORANGE = "#0060a8", "#d55e00"
SHIFT = 8  # among the modifiers of a mouse event


class Report(unittest.TestCase):
    folder: Path
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        write_reports(cls.folder)
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        """Going back to the first view is much quicker than loading the page again."""
        if self.browser.driver.current_url.split("#")[0] != (self.folder / "pair.html").as_uri():
            self.browser.open(self.folder / "pair.html")
        self.browser.run("location.hash = location.hash === '#first' ? '#again' : '#first'; scrollTo(0, 0)")
        self.browser.wait()

    def tearDown(self) -> None:
        self.assertEqual(self.browser.faults(), [])

    def find(self, selector: str) -> Any:
        return self.browser.driver.find_element("css selector", selector)

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].map((it) => it.textContent)"
        return list(self.browser.run(script, selector))

    def click(self, selector: str) -> None:
        self.find(selector).click()
        self.browser.wait()

    def type(self, selector: str, keys: str) -> None:
        self.find(selector).send_keys(keys)
        self.browser.wait()

    def fill(self, selector: str, keys: str) -> None:
        self.type(selector, Keys.CONTROL + "a" + Keys.NULL + Keys.DELETE + keys)

    def shown(self) -> tuple[int, str, str]:
        """The number of alignments in view, and the two windows."""
        status = self.texts("#status")[0]
        match = re.fullmatch(r"([\d,]+) of .* in view\. Target: (.*)\. Query: (.*)\.", status)
        assert match
        return int(match[1].replace(",", "")), match[2], match[3]

    def window(self, side: int) -> tuple[str, int, int]:
        name, span = str(self.shown()[side]).rsplit(":", 1)
        begin, end = span.replace(",", "").split("-")
        return name, int(begin) - 1, int(end)

    def lines(self, panel: str, colour: str) -> list[tuple[float, ...]]:
        """The ends of the panel's lines, as hundredths of its frame from the lower left."""
        left, top, width, height = map(float, re.findall(r"[\d.]+", self.find(f".{panel} .frame")
                                                         .get_attribute("d"))[:4])
        script = "return [...document.querySelectorAll(arguments[0])].map((it) => it.outerHTML).join()"
        paths = self.browser.run(script, f".{panel} .strokes[stroke='{colour}']")
        return sorted(tuple(round(100 * share) for x, y in [(x0, y0), (x1, y1)]
                            for share in [(float(x) - left) / width, 1 - (float(y) - top) / height])
                      for x0, y0, x1, y1 in re.findall(r"M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)", paths))

    def mouse(self, kind: str, x: float, y: float, panel: str = ".dots .frame", **more: Any) -> None:
        """At shares of a panel, from its lower left."""
        box = self.browser.run("return document.querySelector(arguments[0]).getBoundingClientRect()", panel)
        place = {"x": box["left"] + x * box["width"], "y": box["bottom"] - y * box["height"]}
        self.browser.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, **place, **more})
        self.browser.wait()

    def drag(self, start: tuple[float, float], end: tuple[float, float], **more: Any) -> None:
        self.mouse("mousePressed", *start, button="left", buttons=1, clickCount=1, **more)
        self.mouse("mouseMoved", *end, button="left", buttons=1, **more)
        self.mouse("mouseReleased", *end, button="left", clickCount=1, **more)

    def details(self, box: str) -> dict[str, str]:
        return dict(zip(self.texts(f"{box} dt"), self.texts(f"{box} dd")))

    def saved(self, extension: str) -> bytes:
        self.click(f"#save-{extension}")
        file = self.browser.downloads / f"alignments.{extension}"
        for _ in range(3000):
            if file.exists() and file.stat().st_size > 0:
                break
            time.sleep(0.02)
        picture = file.read_bytes()
        file.unlink()
        return picture

    def assert_near(self, window: tuple[str, int, int], name: str, begin: int, end: int, slack: int) -> None:
        self.assertEqual(window[0], name)
        self.assertLessEqual(max(abs(window[1] - begin), abs(window[2] - end)), slack, window)

    def test_contigs_are_ordered_and_turned_to_follow_the_target(self) -> None:
        self.assertEqual(self.shown(), (7, "3 sequences, 200 kb", "5 sequences, 201 kb"))
        self.assertEqual(self.lines("dots", ORANGE), [(15, 20, 20, 15)])
        self.assertIn((35, 35, 60, 60), self.lines("dots", BLUE))
        self.assertIn("back*", self.texts(".axis.query text"))
        self.assertEqual(self.texts(".axis.target .title"), ["Target plant: 3 sequences, 200 kb"])
        self.assertEqual(len(self.texts(".ribbon")), 4)  # the inversion, its sides, and the copy
        self.click("#arranged")
        self.assertEqual(self.lines("dots", ORANGE), [(15, 85, 20, 80), (35, 55, 60, 30)])
        self.assertIn("back", self.texts(".axis.query text"))

    def test_identity_and_ribbons_follow_the_region(self) -> None:
        self.fill("#target-place", "chrA:20,001-50k\n")
        self.assertEqual(self.shown(), (3, "chrA:20,001-50,000", "front:20,001-50,000"))
        self.assertEqual(self.lines("identity", BLUE), [(0, 80, 33, 80), (67, 80, 100, 80)])
        self.assertEqual(self.lines("identity", ORANGE), [(33, 50, 67, 50)])
        self.assertEqual(len(self.texts(".ribbon")), 3)
        self.assertEqual(len(self.texts(f".ribbon[fill='{ORANGE}']")), 1)
        self.assertEqual((self.texts(".gene"), self.texts(".repeats path")), (["Kinase >"], []))
        self.fill("#target-place", "chrA:80001-100000\n")
        self.assertEqual(self.shown(), (1, "chrA:80,001-100,000", "back:20,001-40,000"))
        mask, frame = self.find(".repeats path").rect, self.find(".identity .frame").rect
        self.assertAlmostEqual(mask["x"] + mask["width"], frame["x"] + frame["width"], delta=2)

    def test_the_mouse_zooms_and_pans(self) -> None:
        self.drag((0.1, 0.1), (0.25, 0.25), modifiers=SHIFT)
        self.assert_near(self.window(1), "chrA", 20_000, 50_000, 300)
        self.assert_near(self.window(2), "front", 20_000, 50_000, 600)
        self.drag((0.5, 0.5), (0.25, 0.75))
        self.assert_near(self.window(1), "chrA", 27_500, 57_500, 400)
        self.assert_near(self.window(2), "front", 12_500, 42_500, 700)
        self.fill("#target-place", "chrA:20001-60000\n")
        self.find("#figure").send_keys(Keys.ESCAPE)
        self.mouse("mouseWheel", 0.25, 0.75, deltaX=0, deltaY=-500)
        self.assert_near(self.window(1), "chrA", 25_000, 45_000, 100)
        self.assert_near(self.window(2), "front", 35_000, 55_000, 100)
        self.click("#zoom-in")
        self.assert_near(self.window(1), "chrA", 30_000, 40_000, 100)
        self.click("#show-all")
        self.assertEqual(self.shown()[0], 7)

    def test_pointing_tells_of_an_alignment(self) -> None:
        self.mouse("mouseMoved", 0.175, 0.175)
        facts = self.details("#tip")
        self.assertEqual([facts[name] for name in ["Target", "Query", "Strand", "Identity", "E-value"]],
                         ["chrA:30,001-40,000", "front:30,001-40,000", "minus", "75%", "under 1e-200"])
        self.mouse("mouseMoved", 0.9, 0.2)
        self.assertFalse(self.find("#tip").is_displayed())
        self.mouse("mouseMoved", 0.651, 0.5, panel=".identity .frame")
        facts = self.details("#tip")
        self.assertEqual((facts["Query"], facts["E-value"]), ("extra:1-500", "0.0025"))
        self.drag((0.5, 0.5), (0.5, 0.5))
        self.assertEqual(self.details("#selection")["Query"], "back:1-50,000")

    def test_search_finds_genes_and_explains_a_miss(self) -> None:
        for name in ["kinase", "NM_7"]:
            self.click("#show-all")
            self.fill("#target-place", name + "\n")
            self.assertEqual(self.shown(), (1, "chrA:30,001-38,000", "front:32,001-40,000"))
        self.fill("#target-place", "rB:5-10\n")
        self.assertIn("Did you mean chrB?", self.texts("#message")[0])
        self.fill("#target-place", "chrB:70000\n")
        self.assertIn("chrB has 60,000 bases", self.texts("#message")[0])
        self.assertEqual(self.shown()[1], "chrA:30,001-38,000")
        self.click("#show-all")
        self.fill("#query-place", "extra\n")
        self.assertEqual(self.shown(), (1, "chrB:10,001-10,500", "extra:1-500"))

    def test_filters_and_colours(self) -> None:
        self.fill("#min-length", "25k")
        self.assertEqual((self.shown()[0], self.lines("dots", ORANGE)), (4, []))
        self.fill("#min-identity", "92")
        self.assertEqual(self.lines("dots", BLUE), [(35, 35, 60, 60)])
        self.fill("#min-length", "")
        self.fill("#min-identity", "")
        self.click("#best-only")
        self.assertEqual(self.shown()[0], 6)
        self.type("#colour", "i")
        self.assertIn("under 80%", self.texts(".legend"))
        self.assertEqual(self.lines("dots", "#dcb300"), [(15, 20, 20, 15)])

    def test_a_row_leads_to_its_place(self) -> None:
        self.assertEqual(self.texts("#rearrangement-rows td:first-child"), ["inversion", "duplication"])
        self.click("#rearrangement-rows tbody tr td:nth-child(3)")
        self.assertEqual(self.shown(), (3, "chrA:25,001-45,000", "front:25,001-45,000"))
        self.assertEqual(self.texts(".gene"), ["Kinase >"])
        self.assertLess(abs(self.browser.run("return explorer.getBoundingClientRect().top")), 2)
        self.assertEqual(self.texts("#gene-rows td:nth-child(2)"), ["disrupted", "intact"])
        self.fill("#gene-rows input", "intact")
        self.type("#gene-rows tbody button", Keys.ENTER)
        self.assertEqual(self.shown(), (1, "chrB:39,001-43,000", "b:39,001-43,000"))
        self.browser.driver.back()
        self.browser.wait()
        self.assertEqual(self.shown()[1], "chrA:25,001-45,000")

    def test_the_address_holds_the_view(self) -> None:
        self.fill("#min-length", "1000")
        self.type("#colour", "i")
        self.click("#show-ribbons")
        self.fill("#target-place", HOSTILE + ":5001-9000\n")
        before = self.shown(), self.find("#drawing").get_attribute("outerHTML")
        self.assertEqual(before[0], (1, f"{HOSTILE}:5,001-9,000", f"{HOSTILE}:5,001-9,000"))
        self.browser.open(self.folder / "pair.html", self.browser.run("return location.hash"))
        self.assertEqual((self.shown(), self.find("#drawing").get_attribute("outerHTML")), before)
        self.assertEqual(self.find("#min-length").get_attribute("value"), "1000")
        self.browser.open(self.folder / "pair.html", "#target=%ZZ&query=9..1&length=x&alignment=99&mark=<b>")
        self.assertEqual(self.shown()[1], "3 sequences, 200 kb")

    def test_the_keyboard_alone_will_do(self) -> None:
        self.type("#arranged", Keys.TAB)
        self.browser.driver.switch_to.active_element.send_keys("nn" + Keys.ENTER)
        self.browser.wait()
        self.assertEqual(self.details("#selection")["Target"], "chrA:30,001-40,000")
        self.assertEqual(self.shown()[1], "chrA:25,001-45,000")
        self.type("#figure", "+" + Keys.RIGHT + Keys.DOWN)
        self.assertEqual(self.shown()[1:], ("chrA:32,001-42,000", "front:28,001-38,000"))
        self.type("#figure", Keys.SHIFT + Keys.RIGHT * 5)
        self.assertEqual(self.shown()[1:], ("chrA:42,001-52,000", "front:42,001-52,000"))
        self.type("#figure", "0")
        self.assertEqual(self.shown()[0], 7)

    def test_hostile_names_stay_text_on_the_page_and_in_a_saved_picture(self) -> None:
        self.fill("#target-place", HOSTILE_GENE + "\n")
        self.assertEqual(self.texts(".gene"), [f"< {HOSTILE_GENE}"])
        self.fill("#target-place", HOSTILE + "\n")
        self.mouse("mouseMoved", 0.5, 0.5)
        self.assertEqual(self.details("#tip")["Target"], f"{HOSTILE}:1-20,000")
        self.assertEqual((self.browser.driver.title, self.texts("h1")), (HOSTILE, [HOSTILE]))
        self.assertEqual(self.texts("img, [onload], [onerror]"), [])
        picture = ElementTree.fromstring(self.saved("svg"))
        self.assertIn(f"Target plant: {HOSTILE}", [element.text for element in picture.iter()])
        self.assertEqual([path.get("d") for path in picture.iter() if path.get("class") == "strokes"][0],
                         self.find(".dots .strokes").get_attribute("d"))

    def test_many_alignments_become_an_image_that_is_saved_too(self) -> None:
        self.browser.open(self.folder / "dense.html")
        self.assertEqual(self.shown(), (65_000, "t:1-5,000,000,000", "q:1-5,000,000,000"))
        darkest = """const canvas = document.querySelector('.dots canvas'), {width, height} = canvas;
            const dots = canvas.getContext('2d').getImageData(0, 0, width, height).data;
            const near = (share, size) => [-3, -2, -1, 0, 1, 2, 3].map((by) => Math.round(share * size) + by);
            return arguments[0].map(([across, down]) => Math.max(
                ...near(down, height).flatMap((y) =>
                    near(across, width).map((x) => dots[4 * (y * width + x) + 3]))))"""
        diagonal, dust, blank = self.browser.run(darkest, [[0.5, 0.5], [0.2, 0.2], [0.8, 0.8]])
        self.assertTrue(diagonal > 200 and 0 < dust < 100 and blank == 0, (diagonal, dust, blank))
        self.assertEqual(len(self.texts(".ribbon")), 1)
        self.assertEqual(len(ElementTree.fromstring(self.saved("svg")).findall(".//{*}image")), 1)
        png, drawing = self.saved("png"), self.find("#drawing").rect
        self.assertEqual(struct.unpack(">4x4s8xII", png[:24]),
                         (b"\r\n\x1a\n", 3 * drawing["width"], 3 * drawing["height"]))
        self.assertGreater(len(png), 100_000)  # a blank picture of that size takes less
        self.fill("#target-place", "4,600,000,001-4,600,400,000\n")
        self.assertEqual(self.shown()[::2], (1, "q:4,600,000,001-4,600,400,000"))

    def test_a_narrow_window_needs_no_sideways_scrolling(self) -> None:
        self.addCleanup(self.browser.resize, 1240, 1300)
        self.browser.resize(340, 700)
        self.browser.open(self.folder / "pair.html")
        self.browser.run("for (const it of document.querySelectorAll('details')) it.open = true")
        self.assertLessEqual(self.browser.run("return document.documentElement.scrollWidth"), 340)
        self.assertIn((35, 35, 60, 60), self.lines("dots", BLUE))

    def test_a_fault_would_be_seen(self) -> None:
        page = self.folder / "faulty.html"
        page.write_text("<img src='absent.png'><script>console.error('wrong')</script>")
        self.browser.open(page)
        faults = " ".join(self.browser.faults())
        self.assertTrue("wrong" in faults and "a request for file:" in faults, faults)


if __name__ == "__main__":
    unittest.main()
