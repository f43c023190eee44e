"""The explorer's server. Expected values are those of the commands, which have their own tests."""

import csv
import io
import socket
import sys
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import command

import fso_outage
from fso_outage import Link, link_budget, outage_probability
from fso_outage.analysis.questions import METRICS
from fso_outage.diagnostics import flag
from fso_outage.explorer.app import create_app
from fso_outage.explorer.axis import AXES
from fso_outage.explorer.fields import link_of
from fso_outage.explorer.refusal import RefusedError
from fso_outage.explorer.scene import scene_of
from fso_outage.explorer.sizing import budget_fields, sizing
from fso_outage.explorer.start import DATASHEET_LINK, starting_state
from fso_outage.explorer.state import State
from fso_outage.link.equivalents import signal_forms
from fso_outage.link.schema import FIELDS, NAMES, without
from fso_outage.link.schema.fields import HORIZONTAL_FIELDS, RECEIVER_FIELDS, SLANT_FIELDS, WAIST_FIELDS
from fso_outage.studies.loading import load_study

START = starting_state(None, {})[0].texts
LINK = {name: text for name, text in START.items() if name in NAMES}
CLIENT = create_app(starting_state(None, {})[0]).test_client()
TEXTBOOK = {
    "fading": "gamma_gamma", "fading_alpha": 4.2, "fading_beta": 1.4, "phi": "inf", "mean_snr_db": 20,
    "threshold_snr_db": 5, "detection": "heterodyne",
}  # fmt: skip


def get(path, texts=START, pins=(), headers=None, **edits):
    pairs = [*texts.items(), *(("pin", pin) for pin in pins), *((f"edit.{k}", v) for k, v in edits.items())]
    return CLIENT.get(f"{path}?{urlencode(pairs)}", base_url="http://127.0.0.1:8750", headers=headers)


def after(texts=START, pins=(), **edits):
    reply = get("/view", texts, pins, **edits).json
    return reply | {"texts": dict(reply["texts"])}


def column(rows, name, method="exact"):
    return [float(row[name] or "nan") for row in rows if row.get("method", "exact") == method]


def test_every_field_has_a_control_whose_slider_holds_possible_values():
    page = get("/").text
    assert all(f'id="{name}"' in page for name in NAMES if not name.startswith("gain"))
    for field in (field for field in FIELDS.values() if not field.choices):
        assert field.lowest <= field.span[0] <= float(field.typical) <= field.span[1] <= field.highest, field


def test_it_starts_on_the_papers_link():
    assert after()["view"]["value"] == outage_probability(Link.preset("moderate"), 90)
    assert CLIENT.get("/", base_url="http://127.0.0.1").location == f"/?{urlencode(START)}"


def test_flags_are_a_whole_link_or_changes_to_the_papers():
    own, notes = starting_state(None, {"scintillation_index": 0.2, "phi": 2.0})
    assert own.texts.keys() - {"metric", "against"} == {
        *("scintillation_index", "phi", "mean_snr_db", "threshold_snr_db", "target_outage")
    }
    assert "mean_snr_db 30" in notes[0]
    changed, notes = starting_state(None, {"distance_km": 1.0})
    assert changed.texts == START | {"distance_km": "1"}
    assert "boresight_y_cm 20" in notes[0]


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@pytest.mark.parametrize(
    ("texts", "edits"),
    [
        (START, {"against": "beam_width_cm", "jitter_x_mrad": 0.05}),
        (START, {"metric": "ber", "against": "transmit_power_dbm", "modulation": "dpsk", "start": -30}),
        (START, {"metric": "capacity", "against": "distance_km", "divergence_full_mrad": 2}),
        (TEXTBOOK, {"fading_beta": 2}),
        (START, {"against": "cn2", "wave": "spherical"}),
        # The model refuses the start of the link's own curve, and none of the pin's.
        (START, {"against": "fading_beta", "fading": "fisher_snedecor"}),
    ],
    ids=range(6),
)
def test_the_recipes_and_the_table_give_what_is_on_screen(texts, edits, tmp_path):
    pins = [after(texts)["view"]["as_pin"]]
    reply = after(texts, pins, **edits)
    view, metric, sizing = reply["view"], reply["texts"]["metric"], get("/sizing", reply["texts"]).json
    whole = [value for curve in view["curves"] for value in curve["exact"]]
    own, pinned = ([value for value in curve["exact"] if value is not None] for curve in view["curves"])
    assert own != pinned

    lines = [line.partition(" --plot")[0] for line in view["recipes"]["command"].splitlines()[1::2]]
    point, curve, pin, *beside = (command(*line.split()[1:]) for line in lines)
    assert "not used" not in "".join(each.err for each in (point, curve, pin, *beside))
    assert column(point.rows, metric) == pytest.approx([view["value"]], rel=1e-10)
    assert column(curve.rows, metric) + column(pin.rows, metric) == pytest.approx(
        own + pinned, rel=1e-9, abs=0
    )
    assert bool(beside) == ("reason" not in sizing["budget"]) == (texts is START)
    if beside:
        design, budget = (each.rows[0] for each in beside)
        assert float(design["optimum_beam_width_cm"]) == pytest.approx(sizing["best_beam"]["width_cm"])
        assert f"{float(budget['margin_optical_db']):.2f}" == sizing["budget"]["lines"][-1]["value"]

    exec(view["recipes"]["python"], names := {})
    assert [*names["curve"], *names["curve1"]] == pytest.approx(own + pinned, rel=1e-9, abs=0)

    rows = list(csv.DictReader(io.StringIO(get("/curve.csv", reply["texts"], pins).data.decode("utf-8-sig"))))
    assert column(rows, metric) == pytest.approx(np.array(whole, float), rel=1e-10, abs=0, nan_ok=True)

    (tmp_path / "curve.yaml").write_text(view["recipes"]["study"], encoding="utf-8")
    study = load_study(tmp_path / "curve.yaml")
    against, places = study.axes[-1].names[0], study.axes[-1].grid.values()
    links = (Link(**fields, **{against: places}) for fields in study.links.values())
    assert np.concatenate(
        [*map(getattr(fso_outage, METRICS[metric].public_function), links)]
    ) == pytest.approx(own + pinned[-len(own) :], rel=1e-9, abs=0)


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@given(st.floats(60, 110), st.floats(-60, -10), st.floats(-10, 30), st.floats(0, 10))
def test_every_form_of_a_signal_gives_the_same_outage(snr_db, sensitivity, threshold, optics):
    link = Link.preset(
        "strong",
        snr_db=snr_db,
        sensitivity_dbm=sensitivity,
        threshold_snr_db=threshold,
        optics_loss_db=optics,
    )
    outages = [
        outage_probability(link.replace(**{name: value})) for name, value in signal_forms(link).items()
    ]
    assert outages == pytest.approx([outage_probability(link)] * 4, rel=1e-8)


UPLINK = starting_state(
    "leo_downlink", {"snr_db": 110, "direction": "uplink", "tracking": "ideal", "point_ahead_urad": 40}
)[0].texts


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@pytest.mark.parametrize(
    ("texts", "without_a_curve", "without_a_dot"),
    [
        (
            [*START.items(), ("edit.divergence_mrad", "0.5")],
            {*SLANT_FIELDS, *WAIST_FIELDS} - {"beam_waist_cm"},
            {"beam_waist_cm"},
        ),
        (
            [*UPLINK.items(), ("edit.focus_km", "-5")],
            {*HORIZONTAL_FIELDS, "precipitation_mm_per_hour", "visibility_threshold", "beam_width_cm"}
            | {"phi", "phi_x", "phi_y"},
            {"divergence_mrad", "divergence_full_mrad", "divergence_fwhm_mrad", "scintillation_index"}
            | {"fading_alpha", "fading_beta"},
        ),
    ],
    ids=["horizontal", "uplink"],
)
def test_the_link_lies_on_its_curve_against_every_field_that_it_depends_on(
    texts, without_a_curve, without_a_dot
):
    flat, elsewhere = set(), set()
    for against in AXES:
        try:
            scene = scene_of(State.read([*texts, ("edit.against", against)]))
        except RefusedError:
            flat.add(against)
            continue
        if scene.place is None:
            elsewhere.add(against)
            continue
        assert scene.x_axis.start <= scene.place <= scene.x_axis.stop, against
        on_curve = outage_probability(link_of(scene.curves[0].fields | {against: scene.place}))
        assert on_curve == pytest.approx(outage_probability(link_of(scene.fields)), rel=1e-6, abs=0), against
    of_the_signal = {"sensitivity_dbm", "threshold_snr_db", "threshold_ber", *RECEIVER_FIELDS}
    assert flat == {"scatter_fraction", *of_the_signal, *without_a_curve}.intersection(AXES)
    assert elsewhere == without_a_dot


def test_a_responsivity_takes_the_place_of_the_sensitivity_and_brings_what_it_needs():
    texts = State.read([*START.items(), ("edit.transmit_power_dbm", "5")]).texts
    pin = urlencode({name: text for name, text in texts.items() if name in FIELDS})
    edits = [("edit.responsivity_a_per_w", "0.8"), ("edit.modulation", "ppm")]
    state = State.read([*texts.items(), *edits, ("pin", pin)])
    assert state.notes.keys() == {"noise_current_na", "threshold_ber", "modulation_order"}
    scene = scene_of(state)
    assert "sensitivity_dbm" not in scene.fields
    assert scene.curves.keys() == {0, 1}
    assert sizing(scene)["budget"]["lines"][5]["label"].startswith("Less the sensitivity, -3")


@pytest.mark.parametrize(
    ("edits", "ends", "is_logarithmic"),
    [
        ({"against": "cn2"}, (1e-17, 1e-12), True),
        ({"against": "cn2", "start": 0, "stop": 1e-13}, (0, 1e-13), False),
        ({"against": "cn2", "start": 1e-14, "stop": 3e-14}, (1e-14, 3e-14), False),
        ({"against": "visibility_km", "visibility_km": 80}, (0.1, 200), True),
        ({"against": "jitter_mrad", "jitter_mrad": 0.6}, (0, 1), False),
        ({"against": "distance_km"}, (0.1, 10), False),
        ({"against": "fading_beta", "fading": "malaga", "fading_alpha": 4}, (1, 10), False),
    ],
    ids=range(7),
)
def test_an_axis_suits_its_field(edits, ends, is_logarithmic):
    axis = scene_of(State.read([*START.items(), *((f"edit.{k}", str(v)) for k, v in edits.items())])).x_axis
    spaced = np.geomspace if is_logarithmic else np.linspace
    assert axis.values == pytest.approx(spaced(*ends, len(axis.values)), rel=1e-9, abs=0)


def test_points_that_the_model_refuses_are_a_gap_with_its_reason():
    view = after(against="distance_km", start=100, stop=300)["view"]
    places, values = view["axis"]["values"], view["curves"][0]["exact"]
    assert [value is None for value in values] == [place > 200 for place in places]
    assert view["axis"]["refused"] == [[200, 300]]
    assert any("over 200 km" in text and "from 202 to 300 km" in text for text in view["warnings"])


def test_a_study_leaves_out_a_pin_that_it_would_refuse():
    pin = after(fading="fisher_snedecor")["view"]["as_pin"]
    study = after(pins=[pin], against="fading_beta")["view"]["recipes"]["study"]
    assert "Pin 1 is left out" in study
    assert "fisher" not in study


def test_a_link_that_is_not_on_its_curve_has_no_dot():
    # The shapes have an index, but that index gives other shapes.
    view = after(fading_alpha=3, against="scintillation_index")["view"]
    assert view["place"] is None
    assert "no dot" in " ".join(view["notes"])


def table_rows(texts, pins):
    return list(csv.DictReader(io.StringIO(get("/curve.csv", texts, pins).data.decode("utf-8-sig"))))


def test_the_table_gives_no_default_beside_another_form():
    rows = table_rows(START, [after(boresight_x_mrad=0.1)["view"]["as_pin"]])
    assert (rows[-1]["boresight_x_cm"], rows[-1]["boresight_x_mrad"]) == ("", "0.1")
    assert rows[-1]["curve"] == "Horizontal boresight = 0.1 mrad"


def test_a_pins_name_stays_text(tmp_path):
    given = ["=1+1", r"$\frac{$ <b> & 'é': #", "1e5", "no", "two\nlines"]
    kept = [*given[:-1], "two lines"]
    pins = [urlencode(LINK | {"jitter_cm": 40 + at, "name": name}) for at, name in enumerate(given)]
    texts = START | {"start": 80, "stop": 81}
    recipes = after(texts, pins)["view"]["recipes"]
    assert "<b>" not in recipes["command"] + recipes["python"]
    (tmp_path / "curve.yaml").write_text(recipes["study"], encoding="utf-8")
    assert list(load_study(tmp_path / "curve.yaml").links)[1:] == kept
    assert list(dict.fromkeys(row["curve"] for row in table_rows(texts, pins)))[1:] == ["'=1+1", *kept[1:]]
    assert get("/curve.pdf", texts, pins).status_code == 200
    assert "over 40 characters" in after(pins=[urlencode(LINK | {"name": "x" * 41})])["problems"]["page"]


def test_the_datasheet_link_is_the_examples_and_is_marked_as_typical():
    view = after(starting_state(None, DATASHEET_LINK)[0].texts)["view"]
    site = ("distance_km", "visibility_km", "cn2", "jitter_mrad", "wave")
    flags = [each for name in site for each in (flag(name), DATASHEET_LINK[name])]
    # Its 160 mW are 0.04 dB over the page's power.
    (row,) = command("outage", Path(__file__).parents[2] / "examples/datasheet.csv", *flags).rows
    assert view["value"] == pytest.approx(float(row["outage"]), rel=0.1, abs=0)
    assert "not any product's" in view["notes"][0]
    assert "product" not in " ".join(after()["view"]["notes"])


def test_a_new_form_replaces_the_old_and_a_companion_is_announced():
    reply = after(fading_alpha=3, jitter_y_cm=10, transmit_power_mw=10)
    texts = reply["texts"]
    assert {"cn2", "jitter_cm", "snr_db"}.isdisjoint(texts)
    assert (texts["jitter_x_cm"], texts["against"]) == ("35", "transmit_power_dbm")
    assert reply["notes"].keys() == {"fading_beta", "sensitivity_dbm"}
    # The paper's β in moderate turbulence, Section V.
    assert float(texts["fading_beta"]) == pytest.approx(1.18, abs=0.005)
    assert "threshold_snr_db" in after(threshold_snr_db=3)["view"]["unused"]


@pytest.mark.parametrize(
    ("edits", "control", "words"),
    [
        ({"wavelength_nm": 1.55}, "wavelength_nm", "1.55 µm is 1550"),
        ({"rytov_variance": "1,6"}, "rytov_variance", "not a number"),
        ({"snr_db": "nan"}, "snr_db", "not a number"),
        ({"cn2": ""}, "cn2", "is missing"),
        ({"detection": "heterodyne"}, "detection", "direct detection only"),
        ({"fading": "malaga"}, "fading", "give fading_alpha"),
        ({"start": 150}, "start", "end above"),
        ({"against": "distance_km", "start": 300, "stop": 500}, "against", "over 200 km"),
        ({"against": "phi", "stop": "inf"}, "stop", "cannot reach inf"),
        ({"against": "visibility"}, "against", "did you mean visibility_km"),
        ({"against": "wave"}, "against", "cannot be an axis"),
        ({"metric": "speed"}, "metric", "use one of"),
        ({"distnce_km": 1}, "page", "did you mean distance_km"),
        (
            {"fading": "malaga", "fading_alpha": 4, "fading_beta": 99, "overlap": "exact"},
            "overlap",
            "too slow",
        ),
        ({"mean_snr_db": 20, "scintillation_index": 1, "against": "distance_km"}, "against", "flat"),
    ],
    ids=range(15),
)
def test_a_bad_value_is_explained_at_its_control(edits, control, words):
    reply = after(**edits)
    assert "view" not in reply
    assert list(reply["problems"]) == [control]
    assert words in reply["problems"][control]


def test_the_advice_for_another_law_can_be_followed():
    reply = after(after(fading="malaga")["texts"], fading_alpha=4)
    assert (reply["notes"].keys(), reply["whole_numbers"]) == (
        {"fading_beta", "scatter_fraction"},
        ["fading_beta"],
    )
    assert "view" in reply
    assert "were kept" in after(reply["texts"], fading="gamma_gamma")["notes"]["fading_alpha"]
    assert "view" in after(after(TEXTBOOK, fading="lognormal")["texts"], fading="malaga", fading_beta=2)


def test_a_pin_keeps_the_sensitivity_that_it_first_needed():
    first = after(START, [after()["view"]["as_pin"]], transmit_power_dbm=12)
    second = after(first["texts"], first["pins"], sensitivity_dbm=-40)["view"]["curves"]
    assert second[0]["exact"] != second[1]["exact"] == first["view"]["curves"][1]["exact"]
    assert second[1]["label"] == "Sensitivity = -34 dBm"


def test_what_stays_fixed_along_the_distance_is_said():
    notes = " ".join(after(against="distance_km", rytov_variance=0.5)["view"]["notes"])
    assert all(words in notes for words in ("rytov_variance stays fixed", "beam_width_cm, jitter_cm"))


def distance_on_the_curve(view):
    """The first at which the outage passes the target."""
    outages = np.log(np.maximum(view["curves"][0]["exact"], 1e-300))
    return np.interp(np.log(view["target"]), np.maximum.accumulate(outages), view["axis"]["values"])


def test_two_longest_distances_agree_or_each_says_why_not():
    in_cm = after(against="distance_km", snr_db=110)
    assert "reach the target at different distances" in " ".join(in_cm["view"]["notes"])
    reach, why, *_ = get("/sizing", in_cm["texts"]).json["budget"]["sentences"]
    assert "it keeps beam_width_cm, jitter_cm, boresight_x_cm and boresight_y_cm fixed" in why

    names = ("divergence_mrad", "jitter_mrad", "boresight_x_mrad", "boresight_y_mrad")
    in_angles = after(in_cm["texts"], **{name: in_cm["view"]["equivalents"][name] for name in names})
    sentences = get("/sizing", in_angles["texts"]).json["budget"]["sentences"]
    assert sentences[0] == reach
    assert "chart" not in " ".join(sentences)
    by_phi = after(in_angles["texts"], phi=2)
    assert "keeps phi fixed" in " ".join(get("/sizing", by_phi["texts"]).json["budget"]["sentences"])
    assert distance_on_the_curve(in_angles["view"]) == pytest.approx(float(reach.split()[-2]), abs=0.01)


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@pytest.mark.parametrize(
    "edits",
    [
        {"precipitation_mm_per_hour": 10, "snr_db": 120},
        {"precipitation_mm_per_hour": 2, "precipitation": "wet_snow", "fog_model": "kruse", "snr_db": 120},
        {"wave": "spherical", "fading": "gamma_gamma", "overlap": "exact", "jitter_correlation": 0.4},
        {"metric": "ber", "transmit_power_mw": 20, "optics_loss_db": 3, "fading": "fisher_snedecor"},
        {"detection": "heterodyne", "transmit_power_dbm": 10, "threshold_snr_db": 3, "rytov_variance": 1},
        {"metric": "capacity", "mean_snr_db": 30, "phi": 2, "fading": "lognormal"},
        {"divergence_fwhm_mrad": 1, "jitter_x_mrad": 0.1, "jitter_y_mrad": 0.2, "fading_alpha": 3},
        {"fading": "malaga", "fading_alpha": 4, "fading_beta": 2, "jitter_cm": 0},
        {"cn2": 0},
        {
            "beam_width_cm": 6,
            "overlap": "exact",
            "jitter_cm": 1,
            "boresight_x_cm": 0,
            "boresight_y_cm": 0,
            "snr_db": 40,
        },
    ],
    ids=range(10),
)
def test_taking_any_grey_value_as_it_stands_changes_no_result(edits):
    def results(reply):
        budget = link_budget(link_of(budget_fields(scene_of(State.read(reply["texts"].items())))))
        return [reply["view"]["value"], budget["atmospheric_loss_optical_db"], budget["received_power_dbm"]]

    # With no target, the budget takes no search.
    before = after(target_outage="", threshold_snr_db=5, sensitivity_dbm=-34)
    before = after(before["texts"], **edits)
    defaults = {name: field.default for name, field in FIELDS.items() if isinstance(field.default, float)}
    grey = without(defaults, before["texts"]) | before["view"]["equivalents"] | before["view"]["ends"]
    assert len(grey) > 10
    for name, text in grey.items():
        changed = after(before["texts"], **{name: text})
        assert changed["problems"] == {}, name
        assert results(changed) == pytest.approx(results(before), rel=5e-4, abs=0), name


def test_a_bad_value_replaces_nothing():
    assert after(after(rytov_variance="x")["texts"], rytov_variance="")["texts"] == START


@given(
    st.dictionaries(
        st.sampled_from([*NAMES, "start", "stop"]),
        st.sampled_from(
            ["", "0", "-1", "0.03", "1", "150", "1e9", "1e-30", "inf", "lognormal", "heterodyne"]
        ),
        max_size=3,
    ),
    st.sampled_from(AXES),
)
def test_any_edit_gives_a_view_or_a_problem(edits, against):
    response = get("/view", against=against, **edits)
    assert ("view" in response.json) != bool(response.json["problems"])
    assert "NaN" not in response.text
    assert "Infinity" not in response.text


def test_warnings_say_where_they_hold():
    view = after(against="beam_width_cm")["view"]
    # Six radii of the 10 cm aperture.
    assert any("6 aperture radii" in text and "from 10 to 30 cm" in text for text in view["warnings"])
    assert np.compress(view["curves"][0]["warned"], view["axis"]["values"]).tolist() == [10, 30]


def test_a_request_is_bounded_and_reads_no_file():
    view = after(start=-1000, stop=1e4)["view"]
    assert len(view["axis"]["values"]) <= 121
    assert "at most 5" in after(pins=[view["as_pin"]] * 6)["problems"]["page"]
    assert "damaged" in after(pins=["distance_km=x"])["problems"]["page"]
    assert get("/view", {"cn2": "1" * 20_000}).status_code == 414
    assert "not a number" in after(snr_db="0:100:1e-9")["problems"]["snr_db"]
    slow = after(fading="malaga", fading_alpha=4, fading_beta=31)["texts"]
    assert "too slow" in get("/sizing", slow).json["best_beam"]["reason"]
    paths = ("/assets/page.html.jinja", "/assets/..%2Fapp.py", "/static/page.css", "/curve.py")
    assert [get(path).status_code for path in (*paths, "/assets/page.css")] == [404] * 4 + [200]


def test_it_answers_only_its_own_host_and_page():
    hosts = ("example.test", "127.0.0.1.example.test", "127.0.0.1:80@example.test", "localhost:8750")
    assert {get("/view", headers={"Host": host}).status_code for host in hosts} == {403}
    assert get("/view", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert get("/view", headers={"Origin": "http://example.test"}).status_code == 403
    assert "default-src 'self'" in get("/").headers["Content-Security-Policy"]
    refusal = get("/curve.csv", cn2="<b>")
    assert (refusal.status_code, refusal.mimetype) == (400, "text/plain")


def test_the_figure_is_a_journal_column_wide_and_mostly_chart():
    from PIL import Image

    changes = {"jitter_cm": 50, "visibility_km": 9, "distance_km": 2, "wavelength_nm": 850, "cn2": 1e-14}
    pins = [urlencode(LINK | {name: value}) for name, value in changes.items()]
    with Image.open(io.BytesIO(get("/curve.png", pins=pins).data)) as image:
        assert image.width / image.info["dpi"][0] == pytest.approx(3.5, abs=0.01)
        is_dark = np.array(image.convert("L")) < 100
    top, *_, bottom = np.flatnonzero(is_dark.mean(axis=1) > 0.75)
    assert (bottom - top) / len(is_dark) > 0.65


def test_the_command_says_why_it_cannot_start(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert command("explore", "--port", taken.getsockname()[1]).refused("is in use", "--port 0")
    assert command("explore", "--snr-db", "60,70").refused("--snr-db", "pin")
    assert command("explore", "--fading", "malaga").refused("fading_alpha")
    assert command("explore", "--scintillation-index", 0.2).refused("phi")
    monkeypatch.setitem(sys.modules, "flask", None)
    assert command("explore").refused("-m pip install flask")
