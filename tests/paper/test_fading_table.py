"""The run that makes the table of `fading: wave_optics`."""

import numpy as np
import pandas as pd
import pytest
from projects import make
from support import ROOT, command

from fso_outage.channel.fading.wave_optics import FadingTable, shipped_table
from fso_outage.paper.fading_table.runs import Run
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.plan import Plan
from fso_outage.wave_optics.chunks import simulate
from fso_outage.wave_optics.statistics import SimulatedFading

SMALL = "fading_table={rytov_variance: [0.1, 0.4], check_rytov_variance: [0.2], effort: 0.01}"


def test_a_node_agrees_with_a_fresh_run(tmp_path):
    chances = np.array([0.1, 1e-2, 1e-3])
    for case in Run("plane", 0.8, is_check=False, effort=0.01, seed=1).cases:
        (settings,) = case.chunks().values()
        simulate(settings, histograms=tmp_path / "run")
        for place, aperture in enumerate(case.diameters):
            level, _, high = SimulatedFading.read([tmp_path / "run"], place).fades_db(chances)
            law = shipped_table().law(np.array([0.8]), np.array([aperture], float), np.array([False]))
            error = 10 / np.log(10) * law.log_quantiles()[0](chances) - level
            # Four standard errors of so short a run, and 1 % for the table's own.
            assert np.nanmax(np.abs(error) / (2 * (high - level) - 0.01 * level)) < 1, aperture


def test_every_job_fits_in_its_memory():
    plan = Plan(load_config(ROOT)).fading_table
    assert max(case.grid.megabytes for _, case in plan._cases) < plan.memory_mb / 2


def test_a_check_cannot_be_a_node(tmp_path):
    setting = "fading_table.check_rytov_variance=[0.8]"
    assert command("fading-table", "--dir", tmp_path, "--set", setting).refused("kept out of the fit")


@pytest.mark.slow
def test_a_small_table_is_made_and_resumes(tmp_path):
    assert command("fading-table", "--dir", tmp_path, "--set", SMALL).status == 0
    table = tmp_path / "results/fading_table/table.csv"
    text = table.read_text()
    assert list(FadingTable.from_text(text).nodes.rytov_variances) == [0, 0.1, 0.4]
    assert pd.read_csv(table.with_name("errors.csv"))["error_1e-2_optical_db"].abs().max() < 0.3
    lost = next(tmp_path.glob(".fso-outage/fading_table/*.npz"))
    lost.unlink()
    table.unlink()
    assert make(tmp_path, "fading_table", SMALL) == {f"fading_table/{lost.stem}", "fading_table/fit"}
    assert table.read_text() == text
