"""The stored run of downlinks and beams: that it is today's model's, and that the warnings follow from it."""

import re

import numpy as np
import pandas as pd
import pytest
from support import ROOT

from fso_outage.paper.beam_simulation import chunks, figure, table
from fso_outage.paper.beam_simulation.plan import CASES
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.compare import differences
from fso_outage.pipeline.plan import Plan

STORED_FILE = ROOT / "docs/source/beam_simulation.csv"
STORED = pd.read_csv(STORED_FILE).fillna({"warning_codes": ""})
# Positive where the model is too hopeful.
ERRORS = STORED["exponentiated_weibull_fade_1e-3_optical_db"] - STORED["fade_1e-3_optical_db"]


def test_the_models_columns_are_todays():
    cases = sorted((case._asdict() for case in CASES), key=lambda case: case["path"])
    links = [fields for case in cases for fields in table.links_of(case)]
    assert len(links) == len(STORED)
    for fields, (_, stored) in list(zip(links, STORED.iterrows(), strict=True))[::3]:
        today = table.modelled(fields)
        assert dict(stored[list(today)]) == pytest.approx(today, abs=0.006)


def test_a_link_without_a_warning_is_at_most_1_db_too_hopeful():
    assert -2 < ERRORS[STORED.warning_codes == ""].min() < ERRORS[STORED.warning_codes == ""].max() < 1


@pytest.mark.parametrize(
    ("code", "column", "near_the_bound"),
    [
        ("strong_downlink", "rytov_variance", 1.5),
        ("strong_uplink", "rytov_variance", 0.45),
        ("wide_waist", "waist_over_r0", 0.25),
    ],
)
def test_just_past_each_bound_the_model_is_over_1_db_out(code, column, near_the_bound):
    assert ERRORS[(STORED.warning_codes == code) & (STORED[column] < near_the_bound)].abs().max() > 1


def test_the_wander_and_the_mean_power_agree_everywhere():
    untracked = STORED[STORED.tracking == "none"]
    assert (untracked.model_wander_cm / untracked.wander_cm - 1).abs().max() < 0.02
    assert (untracked.model_mean_optical_db - untracked.mean_optical_db).abs().max() < 0.2


def test_a_finer_and_wider_grid_changes_no_fade():
    link = ["path", "elevation_deg", "cn2", "beam_waist_cm", "focus_km", "aperture_diameter_cm", "tracking"]
    pairs = STORED[STORED.finer > 1].merge(STORED[STORED.finer == 1], on=link)
    assert len(pairs) == 8
    assert (pairs["fade_1e-3_optical_db_x"] - pairs["fade_1e-3_optical_db_y"]).abs().max() < 0.25


def test_a_short_run_agrees_with_the_stored_one(tmp_path):
    plan = Plan(load_config(ROOT)).beam_simulation
    number = next(number for number, case in enumerate(CASES) if case.link.get("cn2") == 8e-15)
    chunks.simulate(
        plan.chunks[f"{number}_0"] | {"realisations_a_row": 12, "seed": 5}, histograms=tmp_path / "c"
    )
    case = CASES[number]._asdict() | {"files": [tmp_path / "c"]}
    table.write({"cases": [case]}, chunks=[], table=tmp_path / "t.csv")
    stored = STORED.query("cn2 == 8e-15 and beam_waist_cm == 2.5 and finer == 1")
    fresh, stored = pd.read_csv(tmp_path / "t.csv"), stored[stored.focus_km.isna()]
    np.testing.assert_allclose(fresh.mean_optical_db, stored.mean_optical_db, atol=0.15)
    np.testing.assert_allclose(fresh.wander_cm, stored.wander_cm, rtol=0.04)
    np.testing.assert_allclose(
        fresh["fade_1e-2_optical_db"][:2], stored["fade_1e-2_optical_db"][:2], atol=0.7
    )


def test_the_picture_in_the_docs_is_of_the_stored_table(tmp_path):
    figure.draw({}, table=STORED_FILE, image=tmp_path / "f.png")
    assert not differences(ROOT / "docs/pictures/beam_simulation.png", tmp_path / "f.png")


def test_the_docs_table_of_errors_is_that_of_the_stored_run():
    rows = STORED[STORED.finer == 1]
    down, up, across = (rows[rows.path == path] for path in ("downlink", "uplink", "horizontal"))
    groups = [down[down.warning_codes == code] for code in ("", "small_aperture", "strong_downlink")]
    groups += [up[up.warning_codes == ""], up[up.warning_codes.str.contains("strong_uplink")]]
    is_wide = across.warning_codes.str.contains("wide_waist")
    groups += [up[up.warning_codes == "wide_waist"], across[~is_wide], across[is_wide]]
    page = (ROOT / "docs/slant_paths.md").read_text().replace("−", "-")
    shown = re.findall(r"\| (\d+) \| (\S+) to (\S+) \| (\S+) to (\S+) \|", page)
    for group, cells in zip(groups, shown, strict=True):
        expected = [len(group)]
        for depth in table.DEPTHS:
            errors = (
                group[f"exponentiated_weibull_fade_{depth}_optical_db"] - group[f"fade_{depth}_optical_db"]
            )
            expected += [errors.min(), errors.max()]
        assert list(map(float, cells)) == pytest.approx(expected, abs=0.051)
