"""The report's order, and how it lies on a screen and on paper."""

import re

import pytest
from browser import CHROMIUM, chromium

from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.pipeline.sources import files_and_imports


@pytest.mark.pipeline
def test_the_verdict_and_the_figures_come_first_on_one_offline_page(finished):
    page = (finished / "report.html").read_text()
    sections = ["figures", "errata", "claims", "beyond", "wave_optics", "warnings", "provenance"]
    assert re.findall(r"<h2 id=\"(\w+)\"", page) == sections
    marks = ["main results hold", "For the real beam", 'id="fig2"', "Changes a quoted", "Rounding or wording"]
    assert sorted(marks, key=page.index) == marks
    assert re.findall(r'<tr id="(\w+)"', page) == [claim.id for claim in catalogue().claims]
    assert page.count('<img src="data:image/png') == 18
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_an_edit_to_the_style_sheet_or_a_template_writes_the_report_again():
    files, _ = files_and_imports("paper.report.page")
    (template,) = (path for path in files if path.name == "page.html.jinja")
    assert set(template.parent.glob("*.jinja")) <= files


@pytest.mark.slow
@pytest.mark.pipeline
@pytest.mark.skipif(not CHROMIUM, reason="it needs Chromium")
def test_it_fits_a_screen_and_a_phone_and_unfolds_for_print(finished):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 700})
        page.goto((finished / "report.html").as_uri())
        note = page.locator("#real_beam").bounding_box()
        assert note["y"] + note["height"] < 700
        row = page.locator("#boresight_dramatic")
        folded = row.bounding_box()["height"]
        page.emulate_media(media="print")
        assert row.bounding_box()["height"] > 2 * folded
        page.emulate_media(media="screen")
        page.set_viewport_size({"width": 360, "height": 700})
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
