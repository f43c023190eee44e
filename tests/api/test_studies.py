"""`sweep` and `run_study`: a study's table, made in this process."""

import logging
import warnings

import numpy as np
import pandas as pd
import pytest
from support import ROOT, command

from fso_outage import (
    InputError,
    Link,
    ValidityWarning,
    availability,
    outage_probability,
    run_study,
    solve,
    sweep,
)
from fso_outage.api import asking
from fso_outage.io.writing import write_csv

LINK = Link.preset("moderate", wave="spherical")
STUDY = """
link: {preset: moderate, wave: spherical, target_outage: 1e-4}
vary: {snr_db: {start: 60, stop: 80, count: 3}, jitter_x_cm+jitter_y_cm: [10, [35, 15]]}
compute: [outage, required_snr_db]
method: [exact, monte-carlo]
samples: 2000
seed: 3
"""


def test_each_row_has_the_result_of_its_own_link():
    table = sweep(LINK, snr_db=np.array([80, 90]), jitter_cm=(10, 35, 70), distance_km=range(2, 4))
    assert len(table) == 12
    for row in table.itertuples():
        link = LINK.replace(jitter_cm=row.jitter_cm, distance_km=row.distance_km)
        assert row.outage == pytest.approx(outage_probability(link, row.snr_db), rel=1e-8)


def test_a_sweep_is_the_study_with_the_same_keys_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.yaml").write_text(STUDY)
    vary = {"snr_db": {"start": 60, "stop": 80, "count": 3}, "jitter_x_cm+jitter_y_cm": [10, (35, 15)]}
    options = {"method": ["exact", "monte-carlo"], "samples": 2000, "seed": 3}
    with pytest.warns(ValidityWarning, match="samples"):
        table = sweep(LINK.replace(target_outage=1e-4), ["outage", "required_snr_db"], **options, **vary)
    with pytest.warns(ValidityWarning, match="samples"):
        pd.testing.assert_frame_equal(table, run_study("s.yaml"))
    assert [path.name for path in tmp_path.iterdir()] == ["s.yaml"]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", [None, "reach.yaml", "replications/made_up.yaml"])
def test_the_table_is_the_commands_to_the_byte(name, tmp_path):
    (tmp_path / "s.yaml").write_text(STUDY)
    path = ROOT / "examples" / name if name else tmp_path / "s.yaml"
    assert command("study", path, "--dir", tmp_path).status == 0
    write_csv(tmp_path / "ours.csv", run_study(path))
    assert (tmp_path / "ours.csv").read_text() == (tmp_path / f"results/studies/{path.stem}.csv").read_text()


def test_a_replication_gives_its_verdicts():
    table = run_study(ROOT / "examples/replications/kim.yaml")
    assert table.verdict.tolist() == ["agrees"] * 16


def test_a_sweep_solves():
    link = LINK.replace(target_outage=1e-6)
    table = sweep(link, "solve", solve_for="snr_db", jitter_cm=[10, 35])
    expected = solve(link.replace(jitter_cm=[10, 35]), "snr_db")
    assert table.required_snr_db.to_numpy() == pytest.approx(expected["required_snr_db"])


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
def test_a_sweep_reads_weather_from_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hours = pd.date_range("2023-01-01", periods=48, freq="h")
    pd.DataFrame({"time": hours, "visibility_km": [20, 20, 3, 0.1] * 12}).to_csv("site.csv", index=False)
    table = sweep(LINK, "availability", weather="site.csv", snr_db=[80, 100])
    expected = [availability("site.csv", LINK.replace(snr_db=each))["unavailability"] for each in (80, 100)]
    assert table.unavailability.tolist() == pytest.approx(expected)


def test_what_has_no_effect_is_warned_of():
    with pytest.warns(UserWarning, match="target_outage was not used"):
        sweep(LINK.replace(snr_db=90), target_outage=[1e-3, 1e-6])
    with pytest.warns(UserWarning, match="seed was not used"):
        sweep(LINK, snr_db=[90], seed=1)
    with pytest.warns(UserWarning, match="name their law"):
        sweep(Link(fading_alpha=4, fading_beta=2, phi=2), "ber", mean_snr_db=[20])


def test_advice_is_logged_and_a_presets_fields_draw_none(caplog, monkeypatch):
    monkeypatch.setattr(asking, "_logged", set())
    monkeypatch.setattr(logging.getLogger("fso_outage"), "handlers", [])
    monkeypatch.setattr(logging.getLogger("fso_outage"), "propagate", True)
    caplog.set_level(logging.INFO, "fso_outage")
    with warnings.catch_warnings(action="error"):
        sweep(Link.preset("moderate", target_outage=1e-3), "diversity_order", jitter_cm=[10, 20])
    assert [record.diagnostic.fields for record in caplog.records] == [("target_outage",), ("wave",)]


@pytest.mark.parametrize(
    ("link", "arguments", "words"),
    [
        (LINK, {"snr_dB": [80]}, "did you mean snr_db"),
        (LINK, {"snr_db": []}, "the list is empty"),
        (LINK, {"snr_db": [80, np.nan]}, "nan is not a number"),
        (LINK, {"jitter_cm": [10]}, "snr_db"),
        (LINK, {"snr_db": [80], "compute": "outages"}, "did you mean outage"),
        (LINK.replace(jitter_cm=[10, 20]), {"snr_db": [80]}, "jitter_cm is an array"),
    ],
)
def test_bad_input_is_refused_with_its_cure(link, arguments, words):
    with pytest.raises(InputError, match=words):
        sweep(link, **arguments)
