"""Six design jobs, from a STEP file to a PDF, with nothing but the page."""

import json
import re
import tomllib

import cadquery as cq
import pypdf
import pytest
from playwright.sync_api import expect

from tests.app import job_parts
from tests.app.conftest import PATIENCE

expect.set_options(timeout=PATIENCE)
# Where a point of the part is on the canvas, if that is what a click there would meet.
_IN_SIGHT = """async (at) => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    const { part } = page;
    const [x, y] = part.spotOf(at).pixel.map(Math.round);
    const box = part.canvas.getBoundingClientRect();
    const found = part.faceAt({ clientX: box.x + x, clientY: box.y + y });
    const miss = found ? Math.hypot(...found.at.map((own, k) => own - at[k])) : Infinity;
    return miss < part.data.radius / 60 ? { x, y } : null;
}"""


class Engineer:
    def __init__(self, page, folder, name):
        self.page, self.folder, self.name = page, folder, name

    def rest(self):
        self.page.wait_for_function(
            "() => page.link.state && page.link.isSaved && !page.link.state.isReading"
            " && page.loaded.part === page.link.state.part"
        )

    def press(self, *names):
        for name in names:
            self.page.get_by_role("button", name=name, exact=True).last.click()
            self.rest()

    def pick(self, *points):
        """Each from the first side that shows it."""
        self.rest()
        for at in points:
            for side in ("reset", "below", "left", "top", "front", "right"):
                self.page.locator("#part").get_by_role("button", name=side, exact=True).click()
                if pixel := self.page.evaluate(_IN_SIGHT, at):
                    break
            self.page.locator("#part canvas").click(
                position=pixel or pytest.fail(f"{at} is hidden")
            )

    def pattern(self, at):
        self.pick(at)
        self.page.get_by_role("button", name="Take the pattern").click()

    def fill(self, label, text):
        box = self.page.get_by_label(label, exact=True)
        if not box.count():
            self.press(f"More of {label.split()[0] if label[1].isdigit() else 'Load cycle'}")
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(text)
        else:
            box.fill(text)
            box.press("Enter")
        self.rest()

    def patch(self, radius):
        self.page.locator("[name=patch]").fill(radius)

    def load(self, kind, tag, size, direction, **more):
        self.press(kind)
        self.fill(f"{tag} {'moment' if kind == 'Moment' else 'force'}", size)
        if "," in direction:
            self.page.get_by_label("Direction as x, y, z").last.fill(direction)
            self.page.keyboard.press("Enter")
        else:
            self.press(direction)
        for label, text in more.items():
            self.fill(f"{tag} {label.replace('_', ' ')}", text)

    def run(self):
        self.press("Run")
        return self.answer()

    def answer(self):
        ended = self.page.locator("#verdict .answer, #notice.is-bad, #notice.is-doubt")
        ended.wait_for(timeout=10 * PATIENCE)
        assert self.page.locator("#verdict").count(), ended.inner_text()
        return ended.inner_text()

    def pdf(self):
        """Its words."""
        with self.page.expect_download() as download:
            self.press("Save as PDF")
        download.value.save_as(path := self.folder / download.value.suggested_filename)
        self.page.screenshot(path=self.folder / f"{self.name}.png")
        assert path.name == f"{self.name}.pdf"
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
        for heading in ("Failure modes", "The part", "Reactions", "Codes applied", "Signatures"):
            assert heading in text
        assert self.answer() in text
        return " ".join(text.split())

    @property
    def result(self):
        return json.loads((self.folder / "results" / self.name / "result.json").read_text())

    @property
    def reactions(self):
        return [pytest.approx(own["force"], rel=5e-3, abs=0.5) for own in self.result["reactions"]]


@pytest.fixture
def take_on(serve, visit, folder):
    def start(name, material, quality="normal"):
        cq.exporters.export(getattr(job_parts, name)(), str(folder / f"{name}.step"))
        user = Engineer(visit(serve(f"{name}.step")[0]), folder, name)
        user.rest()
        user.fill("Quality", quality)
        user.fill("material", material)
        return user

    return start


def test_a_bracket_fails_is_mended_by_its_advice_and_is_signed(take_on, folder):
    user = take_on("angle", "S235", "draft")
    user.pick([0, 0, 35])
    user.press("Fixed")
    user.pick([70.5, 3.16, 4])
    user.load("Force", "L1", "1.5 kN", "−Z", name="drive")
    user.fill("factor required", "1.5")
    assert user.run() == "Does not hold"
    outcome = user.page.locator("#outcome")
    expect(outcome).to_contain_text(re.compile(r"Reactions.*S1.*1,500.*-1125\d\d", re.S))
    assert not re.search(r"= true|\[\[|`", outcome.inner_text())
    expect(outcome.get_by_role("button", name="Run with load at collapse")).to_be_visible()
    outcome.get_by_role("button", name="Lower the loads").click()
    expect(user.page.locator("#verdict .answer")).to_have_text("Holds")
    # The title block needs no new run.
    run = user.page.evaluate("page.link.state.run.id")
    user.fill("project", "Conveyor #7 <b>")
    user.fill("revision", "B")
    text = user.pdf()
    assert user.page.evaluate("page.link.state.run.id") == run
    for words in ("Conveyor #7 <b>", "revision B", "angle.step", "L1 drive force", "90 × 50 × 70"):
        assert words in text
    assert tomllib.loads((folder / "angle.toml").read_text())["load"][0]["value"][2].endswith(" kN")
    assert 1.5 <= user.result["least_factor"] < 1.6


@pytest.mark.slow
def test_a_lifting_lug_in_two_load_cases(take_on):
    user = take_on("lug", "S355")
    user.pick([70, 0, -20])
    user.press("Fixed")
    for tag, way, case in (("L1", "+Z", "0 deg"), ("L2", "1, 0, 1", "45 deg")):
        user.pick([-6.36, -5, 53.64])
        user.load("Bearing load", tag, "2 t", way, load_case=case, name="sling")
    user.fill("factor required", "2")
    user.fill("fillets may yield", "on")
    assert user.run() == "Holds"
    text = user.pdf()
    assert all(words in text for words in ("Load case 0 deg", "Load case 45 deg", "ASME BTH-1"))
    assert user.reactions == [[0, 0, -19613], [-13869, 0, -13869]]


@pytest.mark.slow
def test_a_printed_hook_under_its_washers_for_five_years(take_on):
    user = take_on("hook", "PETG printed")
    user.pick([6.5, 1.77, 38.23], [6.5, 1.77, 66.23])
    user.patch("5")
    user.press("Fixed")
    user.pick([0, 0, 20])
    user.press("Sliding")
    user.pick([38, 0, 12])
    user.patch("6")
    user.load("Force", "L1", "8 kg", "−Z")
    user.pick([58, 0, 2])
    user.press("Deflection")
    user.fill("R1 at most", "2")
    user.fill("load lasts", "5")
    user.run()
    assert "5 years" in user.pdf()
    pushes = [own["force"][2] for own in user.result["reactions"] if own["support"] == 1]
    assert pushes == pytest.approx([8 * 9.80665] * len(pushes), rel=1e-3)


@pytest.mark.slow
def test_a_shaft_under_blocks_of_bending_and_a_steady_torque(take_on):
    user = take_on("shaft", "C45+N")
    for x in (20, 220):
        user.pick([x, 0, 15])
        user.press("Pivot")
    user.fill("S2 holds", "yz")
    user.fill("S2 and turning about", "x")
    user.press("+ Load cycle")
    shares = ((0.22, 555e3), (0.44, 336e4), (0.66, 861e4), (0.88, 4935e3), (1.1, 54e4))
    user.fill("or blocks", "; ".join(f"-{share}, {share}, {count:.0f}" for share, count in shares))
    user.pick([70, 0, 17.5])
    user.load("Force", "L1", "9 kN", "−Z", name="hub")
    user.pick([70, 0, 17.5])
    user.load("Moment", "L2", "300 Nm", "+X", name="torque", stays_steady="on")
    user.run()
    expect(user.page.locator("#model-field [name=quantity]")).to_have_value("fatigue factor")
    assert "8,610,000" in user.pdf()
    assert sum(own["force"][2] for own in user.result["reactions"]) == pytest.approx(9000, rel=1e-3)


@pytest.mark.slow
def test_a_welded_frame_under_a_motor(take_on):
    user = take_on("frame", "S235")
    user.fill("Solids", "bond")
    user.pick(*([x, y, 0] for x in (-280, 280) for y in (-180, 180)))
    user.press("Fixed")
    for tag, name, size, way in (("L1", "motor", "30 kg", "−Z"), ("L2", "unbalance", "69", "+X")):
        user.pattern([66.1, -76.1, 507])
        user.load("Force", tag, size, way, name=name, acts_from="0, 0, 610")
    user.press("+ Own weight", "+ Least frequency")
    user.fill("R1 at least", "72.5")
    user.fill("factor required", "1.5")
    user.run()
    expect(user.page.locator("#model-field .pin.number").first).to_have_text("seam 1")
    text = user.pdf()
    assert all(words in text for words in ("Parts list", "L1 motor", "(0, 0, 610)"))
    assert user.reactions == [[-69, 0, (30 + user.result["mass"]) * 9.81]]


@pytest.mark.slow
def test_a_sheet_bracket_on_two_screws_in_slots(take_on):
    user = take_on("sheet", "S355")
    user.pick([0, 0, 20])
    user.press("Resting")
    user.pick([0.9, 46.97, 27.53], [0.9, -33.03, 27.53])
    user.press("Bolt")
    user.fill("B1 size", "1/4-20")
    user.fill("B1 grade", "SAE 5")
    user.pattern([32.53, 42.47, 0.9])
    user.load("Force", "L1", "60 kgf", "−Z", name="unit", acts_from="35, 0, 30")
    user.run()
    expect(user.page.locator("#model-field .pin.number")).to_have_text(["bolt 1", "bolt 2"])
    assert "SAE 5" in user.pdf()
    assert user.reactions == [[0, 0, 588.4]]


def test_a_bracket_carries_a_box_through_a_shock(take_on):
    user = take_on("angle", "S235", "draft")
    user.pick([0, 0, 35])
    user.press("Fixed")
    user.pick([70.5, 3.16, 4])
    user.press("Mass")
    user.fill("M1 mass", "10")
    user.press("+ Shock")
    assert user.run() == "Does not hold"
    assert all(words in user.pdf() for words in ("10 kg", "half-sine"))
    assert [own["kind"] for own in user.result["vibrations"]] == ["shock"]
