"""One set of links through a command, Python, a DataFrame, a study and the explorer.

Python's answer for each link alone is the expected value. Other tests hold that to independent methods.
"""

import logging
import warnings
from urllib.parse import urlencode

import pandas as pd
import pytest
import yaml
from support import command

import fso_outage
from fso_outage import InputError, Link, bit_error_rate, outage_probability
from fso_outage.analysis.questions import METRICS, QUESTIONS, SOLVE
from fso_outage.analysis.sweep import ask
from fso_outage.api import asking
from fso_outage.diagnostics import flag, sentences_in
from fso_outage.explorer.app import create_app
from fso_outage.explorer.start import starting_state
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.schema import overlay, preset
from fso_outage.studies.loading import load_study

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")

PLAIN = {
    "distance_km": 3.0, "wavelength_nm": 1550.0, "aperture_diameter_cm": 10.0, "cn2": 2e-14,
    "visibility_km": 4.0, "beam_width_cm": 200.0, "jitter_cm": 35.0, "transmit_power_dbm": 15.0,
    "sensitivity_dbm": -30.0, "threshold_snr_db": 10.0, "target_outage": 1e-4,
    "fading": "exponentiated_weibull", "gain": 0.3,
}  # fmt: skip
UPLINK = overlay(
    PLAIN, preset("leo_downlink"), {"direction": "uplink", "tracking": "ideal", "transmit_power_dbm": 35.0}
)
LINKS = {
    "plain": PLAIN,
    "narrow beam": PLAIN | {"beam_width_cm": 20.0, "jitter_cm": 5.0},
    "small aperture": PLAIN | {"aperture_diameter_cm": 1.0, "cn2": 1e-15},
    "lognormal in strong turbulence": PLAIN | {"fading": "lognormal", "cn2": 8e-14},
    "past the table of wave optics": PLAIN | {"fading": "wave_optics", "cn2": 2e-13},
    "low uplink": UPLINK | {"elevation_deg": 20.0},
    "low downlink": UPLINK | {"direction": "downlink", "elevation_deg": 9.0},
    "wide waist": overlay(PLAIN, {"beam_waist_cm": 5.0, "focus_km": -0.1}),
}
FRAME = pd.DataFrame(LINKS.values())
WITH_COMMANDS = [question for question in QUESTIONS.values() if question.command and question is not SOLVE]
CLIENT = create_app(starting_state(None, {})[0]).test_client()
WAVE_ADVICE = "this beam diverges, so it is a spherical wave"


def by_name(question):
    return question.name


def flags(fields):
    """For `outage`, which takes no target and no gain."""
    return [
        f"{flag(name)}={value}" for name, value in fields.items() if name not in ("target_outage", "gain")
    ]


def each_alone(question):
    """The expected table: every column of every link, asked one link at a time."""
    rows = [ask(Link(**fields), question).table() for fields in LINKS.values()]
    return pd.DataFrame([{name: values.item() for name, values in row.items()} for row in rows])


def assert_same(found, expected):
    """Text is equal, and numbers agree to the digits that a table keeps. An error's estimate is left out."""
    for name in expected:
        if expected[name].dtype.kind != "f":
            assert [str(each).lower() for each in found[name].fillna("")] == [
                str(each).lower() for each in expected[name]
            ], name
        elif not name.endswith("_error"):
            assert list(found[name]) == pytest.approx(list(expected[name]), rel=1e-8, nan_ok=True), name


def explorer(fields, metric="outage"):
    texts = fields | {"metric": metric}
    return CLIENT.get(f"/view?{urlencode(texts)}", base_url="http://127.0.0.1:8750").json


@pytest.fixture
def study_file(tmp_path):
    def write(**study):
        (tmp_path / "s.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        return tmp_path / "s.yaml"

    return write


@pytest.fixture
def logged(caplog, monkeypatch):
    """The log of a process that has given no advice yet."""
    monkeypatch.setattr(asking, "_logged", set())
    # A command that ran in this process has taken the logger over.
    monkeypatch.setattr(logging.getLogger("fso_outage"), "handlers", [])
    monkeypatch.setattr(logging.getLogger("fso_outage"), "propagate", True)
    return caplog


def test_the_links_bring_different_warnings():
    assert each_alone(QUESTIONS["outage"])["warnings"].nunique() == len(LINKS)


@pytest.mark.parametrize("question", WITH_COMMANDS, ids=by_name)
def test_a_command_a_link_and_a_frame_give_the_declared_columns(question, tmp_path):
    expected = each_alone(question)
    assert set(expected) == {"warnings", *(column.name for column in question.columns)} - {"sensitivity_dbm"}

    FRAME.to_csv(tmp_path / "links.csv", index=False)
    outcome = command(question.command.name, tmp_path / "links.csv", "--output", tmp_path / "out.csv")
    assert outcome.status == 0, outcome.err
    assert_same(pd.read_csv(tmp_path / "out.csv"), expected)

    function = getattr(fso_outage, question.public_function)
    with warnings.catch_warnings(action="ignore"):
        assert_same(function(FRAME), expected)
    options = {} if question.name in ("parameters", "budget", "distribution") else {"full_output": True}
    for _, rows in FRAME.groupby(FRAME.isna().apply(tuple, axis=1)):
        found = function(Link(**rows.dropna(axis=1)), **options).to_frame()
        assert_same(found, expected.loc[rows.index].dropna(axis=1, how="all"))


@pytest.mark.pipeline
def test_a_study_gives_the_same(study_file, tmp_path):
    path = study_file(scenarios=LINKS, compute=[question.name for question in WITH_COMMANDS])
    outcome = command("study", path, "--dir", tmp_path)
    assert WAVE_ADVICE in outcome.err
    table = read_frame(tmp_path / "results/studies/s.csv")
    expected_warnings = [set() for _ in LINKS]
    for question in WITH_COMMANDS:
        expected = each_alone(question)
        columns = {
            name: expected[column.name]
            for name, column in question.study_columns.items()
            if column.name in expected
        }
        assert_same(table, pd.DataFrame(columns))
        for sentences, cell in zip(expected_warnings, expected["warnings"], strict=True):
            sentences.update(sentences_in(cell))
    assert [set(sentences_in(cell)) for cell in table["warnings"].fillna("")] == expected_warnings


@pytest.mark.parametrize("metric", METRICS.values(), ids=by_name)
def test_the_explorer_gives_the_same(metric):
    for fields, (_, expected) in zip(LINKS.values(), each_alone(metric).iterrows(), strict=True):
        view = explorer(fields, metric.name)["view"]
        assert view["value"] == pytest.approx(expected[metric.name], rel=1e-8)
        for sentence in sentences_in(expected["warnings"]):
            assert sentence in " ".join(view["warnings"])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("metric", METRICS.values(), ids=by_name)
def test_each_way_gives_the_same_for_a_receiver(metric, study_file):
    parts = {
        "responsivity_a_per_w": 0.9,
        "noise_current_na": 130.0,
        "bandwidth_mhz": 1000.0,
        "apd_gain": 10.0,
    }
    scheme = {"threshold_ber": 1e-6, "modulation": "qam", "modulation_order": 16.0}
    fields = overlay(PLAIN, parts | scheme)
    expected = ask(Link(**fields), metric).table()
    path = study_file(
        scenarios={"receiver": fields, "sensitivity": PLAIN}, compute=[metric.name, "parameters"]
    )
    study = fso_outage.run_study(path)
    for row in (
        command(metric.name, *flags(fields)).rows[0],
        getattr(fso_outage, metric.public_function)(pd.DataFrame([fields, PLAIN])).iloc[0],
        study.iloc[0],
    ):
        assert float(row[metric.name]) == pytest.approx(expected[metric.name], rel=1e-8)
        assert row["warnings"] == expected["warnings"]
    assert explorer(fields, metric.name)["view"]["value"] == pytest.approx(expected[metric.name], rel=1e-8)
    assert list(study["sensitivity_dbm"]) == [
        fso_outage.link_parameters(Link(**fields))["sensitivity_dbm"],
        -30,
    ]


@pytest.mark.parametrize("named", [{}, {"wave": "plane"}])
def test_each_way_advises_on_the_wave_unless_it_is_named(named, study_file, logged):
    fields = PLAIN | named
    said = {}
    for way, links in {"link": Link(**fields), "frame": pd.DataFrame([fields])}.items():
        asking._logged.clear()
        logged.clear()
        with warnings.catch_warnings(action="ignore"):
            outage_probability(links)
        said[way] = logged.text
    said["command"] = command("outage", *flags(fields)).err
    said["study"] = " ".join(
        each.text() for each in load_study(study_file(link=fields, compute="outage")).advice
    )
    said["explorer"] = " ".join(explorer(fields)["view"]["notes"])
    assert {way for way, text in said.items() if WAVE_ADVICE in text} == (set() if named else set(said))


def test_each_way_refuses_a_link_with_the_same_words(study_file):
    fields = PLAIN | {"fading": "malaga"}
    with pytest.raises(InputError) as refusal:
        outage_probability(Link(**fields))
    (problem,) = refusal.value.problems
    with pytest.raises(InputError) as of_frame:
        outage_probability(pd.DataFrame([fields]))
    with pytest.raises(InputError) as of_study:
        load_study(study_file(link=fields, compute="outage"))
    assert problem in str(of_frame.value)
    assert problem in str(of_study.value)
    assert problem in command("outage", *flags(fields)).err


def test_python_logs_its_advice_once_and_raises_no_warning(logged):
    logged.set_level(logging.INFO, "fso_outage")
    with warnings.catch_warnings(action="error"):
        for _ in range(2):
            outage_probability(Link(**PLAIN))
            bit_error_rate(Link(**PLAIN))
    advice = [
        (record.diagnostic.code, record.diagnostic.fields, record.levelname) for record in logged.records
    ]
    assert len(advice) == len(set(advice))
    assert ("spherical_wave", ("wave",), "WARNING") in advice
    assert ("unused_field", ("target_outage",), "INFO") in advice


@pytest.mark.pipeline
def test_a_study_advises_on_the_beam_that_it_chose_as_the_command_does(study_file, tmp_path):
    fields = {
        name: value for name, value in PLAIN.items() if name not in ("beam_width_cm", "transmit_power_dbm")
    }
    assert WAVE_ADVICE in command("design", *flags(fields), "--target-outage=1e-4").err
    path = study_file(link=fields, compute="optimum_beam_width")
    assert command("study", path, "--dir", tmp_path).err.count(WAVE_ADVICE) == 1
