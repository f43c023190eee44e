"""What a sweep's plot crosses out, how far its axis runs, and which fonts it uses."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import font_manager
from support import command

from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.plotting import fonts
from fso_outage.studies.warned_points import warned_points

PRESET = ("--preset", "moderate", "--wave", "plane")


@pytest.mark.parametrize(
    ("warning", "column", "error", "is_crossed"),
    [
        (ResultWarning.FEW_SAMPLES, "ber", 0.6, True),
        (ResultWarning.FEW_SAMPLES, "capacity", 0.001, False),
        (ResultWarning.FEW_SAMPLES, "capacity", None, True),
        (ResultWarning.FEW_SAMPLES, "outage", 0.6, False),
        (ResultWarning.FEW_OUTAGES, "outage", 0.6, True),
        (ResultWarning.FEW_OUTAGES, "ber", 0.6, False),
        (ResultWarning.FEW_OUTAGES, "pointing_loss_db", None, False),
        (ResultWarning.RATE_UNDERFLOW, "capacity", 1e-12, False),
        (ResultWarning.NO_DISTANCE, "outage", None, False),
        (ResultWarning.NARROW_BEAM, "capacity", 1e-12, True),
    ],
    ids=str,
)
def test_a_warning_crosses_out_only_the_result_that_it_is_about(warning, column, error, is_crossed):
    errors = None if error is None else np.full(2, error)
    marked = warned_points(column, np.ones(2), np.array([warning.value, ""], object), errors)
    assert marked.warned.tolist() == [is_crossed, False]


def test_estimates_from_a_few_samples_do_not_stretch_the_axis(saved, tmp_path):
    sweep = ("--mean-snr-db", "10:50:2", "--method", "monte-carlo", "--samples", 20_000)
    rows = command("ber", *PRESET, *sweep, "--plot", tmp_path / "ber.png").rows
    least_trusted = min(float(row["ber"]) for row in rows if not row["warnings"])
    assert any(1e-20 < float(row["ber"]) < 1e-6 * least_trusted for row in rows)
    assert 1e-3 * least_trusted < saved[0].axes[0].get_ylim()[0] < least_trusted


@pytest.mark.parametrize("is_installed", [False, True])
def test_a_letter_that_our_fonts_lack_is_drawn_in_another_or_warned_of(
    saved, tmp_path, monkeypatch, is_installed
):
    """The letter is in DejaVu Sans Mono, which here stands for an installed Chinese font."""
    font = Path(mpl.get_data_path(), "fonts/ttf/DejaVuSansMono.ttf")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(font)] if is_installed else [])
    fonts._installed_families.cache_clear()
    table = "name,cn2,jitter_cm\nsite ⍝,1e-14,10\nother,2e-14,20".encode()
    outcome = command("outage", "-", *PRESET, "--snr-db", "70,80", "--plot", tmp_path / "a.png", stdin=table)
    assert outcome.status == 0
    assert ("shows boxes for some letters of 'site ⍝'" in outcome.err) is not is_installed
    label = saved[0].legends[0].texts[0]
    assert ("DejaVu Sans Mono" in label.get_fontfamily()) is is_installed
