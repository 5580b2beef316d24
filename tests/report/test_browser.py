"""The page in a real Chromium, opened as a file with the network off."""

import shutil
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from partproof.report.index import write_index
from partproof.report.machine import write_report

sync_api = pytest.importorskip("playwright.sync_api")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")

QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
NAME = "</script><img src=x onerror=alert(1)>" + "w" * 50
NO_WEBGL = """const real = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? real.call(this, kind) : null; };"""


@pytest.fixture(scope="module")
def out(results_of, scene, field, tmp_path_factory):
    (folder := tmp_path_factory.mktemp("out") / "press").mkdir()
    view = field(label=NAME)
    write_report(
        results_of(name=NAME), scene, {"press/bar": (view, replace(view, label="Half", values=view.values / 2))}, folder
    )
    write_index([results_of(name=NAME)], folder.parent / "index.html")
    return folder.parent


@pytest.fixture(scope="module")
def opened(out):
    @contextmanager
    def open_page(name="press/report.html", width=900, before=""):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.set_default_timeout(120_000)
        faults = []
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
        page.add_init_script(before)
        page.goto((out / name).as_uri())
        yield page
        page.close()
        assert faults == []

    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[*QUIET, "--enable-unsafe-swiftshader"])
        yield open_page
        browser.close()


def drawn(page, section, action=None):
    """The 3D view's pixels, once it has been drawn anew."""
    figure = page.locator(f"{section} .figure")
    before = int(figure.get_attribute("data-drawn") or 0) if action else 0
    (action or figure.scroll_into_view_if_needed)()
    page.wait_for_function("([figure, before]) => figure.dataset.drawn > before", arg=[figure.element_handle(), before])
    return np.asarray(Image.open(BytesIO(figure.locator("canvas").screenshot())).convert("RGB")).astype(int)[70:]


def blue_from_red(pixels):
    """Down and to the right, in pixels."""
    lead = pixels[..., 2] - pixels[..., 0]
    return np.argwhere(lead > 60).mean(axis=0) - np.argwhere(lead < -60).mean(axis=0)


def test_the_assembly_changes_pose_turns_and_names_its_parts(opened):
    with opened() as page:
        down, right = blue_from_red(drawn(page, "#assembly"))
        assert down < -80 and abs(right) < 10
        assert not page.locator("#assembly .stills").is_visible()
        assert blue_from_red(drawn(page, "#assembly", page.get_by_role("button", name="Pose: beside").click))[1] > 80
        box = page.locator("#assembly canvas").bounding_box()
        page.mouse.move(box["x"] + 50, box["y"] + 200)
        page.mouse.down()
        pixels = drawn(page, "#assembly", lambda: page.mouse.move(box["x"] + 458, box["y"] + 200))
        page.mouse.up()
        assert blue_from_red(pixels)[1] < -60
        row, column = np.argwhere(pixels[..., 2] - pixels[..., 0] > 60).mean(axis=0)
        assert "slide/block" in said_on_click(page, "#assembly", column, row + 70)


def said_on_click(page, section, x, y):
    page.evaluate(
        "() => { window.said = []; CanvasRenderingContext2D.prototype.fillText = words => said.push(words); }"
    )
    drawn(page, section, lambda: page.locator(f"{section} canvas").click(position={"x": float(x), "y": float(y)}))
    return page.evaluate("said")


def test_a_field_is_drawn_in_its_scales_colours_and_tells_its_value(opened):
    with opened() as page:
        pixels = drawn(page, "#check-bar")[:-70]
        assert blue_from_red(pixels)[1] > 200
        row, column = np.argwhere(np.ptp(pixels, axis=2) > 60).mean(axis=0)
        page.get_by_role("button", name="Half").click()
        said = said_on_click(page, "#check-bar", column, row + 70)
        assert {"Half, MPa", "100", "1000 N", f"Fixed: {NAME}"} <= set(said)
        [answer] = [words for words in said if words.startswith("about")]
        assert float(answer.split()[1]) == pytest.approx(50, abs=6)


def test_without_webgl_a_phone_shows_stills_and_needs_no_sideways_scrolling(opened):
    with opened(width=360, before=NO_WEBGL) as page:
        page.locator("#check-bar .figure").scroll_into_view_if_needed()
        page.wait_for_selector("#check-bar [data-stills]")
        assert page.locator("#check-bar .stills img").first.is_visible() and not page.locator("canvas:visible").count()
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.locator("h1").inner_text() == f"Press with a {NAME}"


def test_the_index_leads_to_the_report(opened):
    with opened("index.html", before=NO_WEBGL) as page:
        assert page.evaluate("document.images[0].naturalWidth") > 0
        page.locator(".card").click()
        assert page.locator("#verdict strong").inner_text() == "Pass"
