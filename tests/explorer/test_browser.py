"""The explorer in a real browser. Expected values are those of the commands."""

import re

import pytest
from browser import CHROMIUM, chromium, enter, explorer, settle
from playwright.sync_api import expect
from support import command

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")]


@pytest.fixture(scope="module")
def running():
    with explorer() as address, chromium() as browser:
        yield address, browser


@pytest.fixture
def page(running):
    address, browser = running
    page, faults, asked = browser.new_page(viewport={"width": 1400, "height": 900}), [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: asked.append(request.url))
    page.goto(address)
    settle(page)
    yield page
    page.close()
    assert faults == []
    assert all(url.startswith(address) for url in asked)


def of_command(name, column, *flags):
    return float(command(name, "--preset", "moderate", *flags).rows[0][column])


def drag(page, name, start, stop):
    box = page.locator(f"#{name}-slider").bounding_box()
    page.mouse.move(box["x"] + start * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + stop * box["width"], box["y"] + box["height"] / 2, steps=25)
    page.mouse.up()
    settle(page)


def test_a_dragged_slider_gives_the_commands_number(page):
    drag(page, "jitter_cm", 0.35, 0.7)
    jitter = page.input_value("#jitter_cm")
    assert 65 < float(jitter) < 75
    outage = of_command("outage", "outage", "--snr-db", 90, "--jitter-cm", jitter)
    assert page.text_content("#value") == f"{outage:.6g}"
    drawn = page.evaluate("document.getElementById('chart').data.find(each => each.line?.width === 3)")
    assert drawn["y"][drawn["x"].index(90)] == pytest.approx(outage, rel=1e-9)
    best = of_command("design", "optimum_beam_width_cm", "--jitter-cm", jitter, "--target-outage", 1e-6)
    assert f"{best:.4g} cm" in page.text_content("#best-beam")
    radii = [float(page.get_attribute(f"#picture .{name}", "r")) for name in ("beam", "best", "aperture")]
    assert [radius / radii[2] for radius in radii] == pytest.approx([200 / 5, best / 5, 1])


def test_the_address_brings_back_a_pinned_comparison(page):
    page.click("#pin")
    page.select_option("#metric", "ber")
    enter(page, "distance_km", "2")
    assert "typical" in page.text_content("#threshold_snr_db-note")
    page.wait_for_url("**distance_km=2*")
    page.reload()
    settle(page)
    ber = of_command("ber", "ber", "--snr-db", 90, "--distance-km", 2, "--threshold-snr-db", 10)
    assert page.text_content("#value") == f"{ber:.6g}"
    expect(page.locator("#legend li").nth(1)).to_contain_text("Distance = 3 km")
    with page.expect_download() as download:
        page.click("[data-download=pdf]")
    assert download.value.path().read_bytes().startswith(b"%PDF")


def test_a_bad_value_stays_text_and_the_last_curve_stays(page):
    before = page.text_content("#value")
    enter(page, "cn2", "<img src=x>")
    expect(page.locator("#cn2-problem")).to_contain_text("'<img src=x>' is not a number")
    assert (page.text_content("#value"), page.locator("img").count()) == (before, 0)
    expect(page.locator("#stale")).to_contain_text("last good result")
    enter(page, "cn2", "8e-14")
    expect(page.locator("#stale")).to_be_hidden()
    assert (
        page.text_content("#value") == f"{of_command('outage', 'outage', '--snr-db', 90, '--cn2', 8e-14):.6g}"
    )


def test_by_keyboard_alone_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 740})

    def tab_to(selector, key="Tab"):
        for _ in range(80):
            page.keyboard.press(key)
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"{selector} cannot be reached")

    tab_to("#pin")
    page.keyboard.press("Enter")
    tab_to("[aria-label='All fields: Losses']")
    page.keyboard.press("Space")
    tab_to("#optics_loss_db")
    page.keyboard.type("3\n")
    tab_to("#snr_db-slider", "Shift+Tab")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    settle(page)
    assert (
        page.text_content("#value")
        == f"{of_command('outage', 'outage', '--snr-db', 93, '--optics-loss-db', 3):.6g}"
    )
    # The chart stays in view, and does not hide the control that has the focus.
    chart, slider = (page.locator(each).bounding_box() for each in ("#chart", "#snr_db-slider"))
    assert 0 <= chart["y"] < chart["y"] + chart["height"] <= slider["y"] < 740
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    tab_to("[aria-label='Remove pin 1']", "Shift+Tab")
    page.keyboard.press("Enter")
    settle(page)
    expect(page.get_by_label("Name of pin 1")).to_have_count(0)


def test_a_message_leads_to_its_controls_and_sliders_suit_their_values(page):
    page.select_option("#fading", "malaga")
    page.click("#fading-problem a:has-text('Shape α')")
    page.keyboard.type("4\n")
    settle(page)
    enter(page, "jitter_cm", "0.2")
    for name in ("fading_beta", "jitter_cm"):
        page.press(f"#{name}-slider", "ArrowRight")
    settle(page)
    assert [page.input_value(name) for name in ("#fading_beta", "#jitter_cm")] == ["3", "0.21"]
    page.press("#cn2-slider", "Home")
    settle(page)
    assert page.input_value("#cn2") == "0"
    expect(page.locator("#stale")).to_be_hidden()


def test_back_and_forward_take_one_step_for_each_change(page):
    def shown():
        settle(page)
        boxes = [page.input_value(f"#{name}") for name in ("jitter_cm", "snr_db", "cn2", "against")]
        return *boxes, page.locator("#legend input").count(), page.is_visible("#stale")

    def press_thrice():
        for _ in range(3):
            page.press("#snr_db-slider", "ArrowRight")

    states, value = [shown()], page.text_content("#value")
    for change in (
        lambda: drag(page, "jitter_cm", 0.35, 0.7),
        lambda: drag(page, "jitter_cm", 0.7, 0.5),
        press_thrice,
        lambda: page.click("#pin"),
        lambda: page.select_option("#against", "visibility_km"),
        lambda: enter(page, "cn2", "x"),
        lambda: page.click("#paper-link"),
    ):
        change()
        states.append(shown())
    assert len(set(states)) == len(states)
    for state in reversed(states[:-1]):
        page.go_back()
        assert shown() == state
    assert page.text_content("#value") == value
    for state in states[1:3]:
        page.go_forward()
        assert shown() == state


def test_a_named_pin_stays_text_beside_the_datasheet_link(page):
    name, box = "<img src=x> & pin=50%", page.get_by_label("Name of pin 1")
    page.click("#pin")
    box.fill(name)
    box.press("Enter")
    settle(page)
    expect(box).to_be_focused()
    page.click("#pin")
    page.click("#datasheet-link")
    settle(page)
    page.reload()
    settle(page)
    expect(box).to_have_value(name)
    expect(page.locator("#legend input")).to_have_count(1)
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("#divergence_full_mrad")).to_have_value("2")
    expect(page.locator("#warnings")).to_contain_text("not any product's")


def test_a_refused_point_is_a_gap_on_a_logarithmic_axis(page):
    page.select_option("#fading", "fisher_snedecor")
    page.select_option("#against", "fading_beta")
    settle(page)
    drawn = page.evaluate("document.getElementById('chart').data.find(each => each.line?.width === 3)")
    assert [value is None for value in drawn["y"]] == [place <= 1 for place in drawn["x"]]
    assert page.evaluate("document.getElementById('chart').layout.xaxis.type") == "log"
    expect(page.locator("#legend")).to_contain_text("Outside the model")


def luminance(colour):
    """As WCAG 2 defines it."""
    parts = [int(each) / 255 for each in re.findall(r"\d+", colour)[:3]]
    red, green, blue = (
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def test_a_dark_preference_is_followed_with_readable_contrast(page):
    def style(selector, name):
        return page.locator(selector).first.evaluate("(node, name) => getComputedStyle(node)[name]", name)

    page.click("#pin")
    settle(page)
    page.emulate_media(color_scheme="dark")
    ground = style("body", "backgroundColor")
    assert luminance(ground) < 0.05
    expect(page.locator("#chart .main-svg").first).to_have_css("background-color", ground)
    marks = {
        "color": ("h1", "nav a", ".help", ".problem", ".note", "#cn2"),
        "fill": ("#chart .xtick text", "#picture text"),
        "stroke": ("#chart .js-line", "#legend line", "#picture .beam", "#picture .aperture"),
    }
    for name, selectors in marks.items():
        for selector in selectors:
            assert (luminance(style(selector, name)) + 0.05) / (luminance(ground) + 0.05) > 4.5, selector
