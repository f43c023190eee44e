"""Fits to records. Expected values are the generators' own parameters, scipy's, or closed forms."""

import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up_records import POWER, normals
from scipy import stats
from support import command

from fso_outage import fit_fading, outage_probability
from fso_outage.analysis.fitting import blocks

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


@pytest.fixture(scope="module")
def correlated():
    samples = stats.exponweib.ppf(stats.norm.cdf(normals(40_000, 0.9)), 0.5, 2.6, scale=1e-6)
    return samples, fit_fading(samples, sample_rate_hz=1000, fade_level_db=10).set_index("fading")


def test_a_fit_finds_the_law_and_its_intervals_hold_the_truth(correlated):
    samples, table = correlated
    row, truth = table.iloc[0], stats.exponweib(0.5, 2.6)
    assert row.name == "exponentiated_weibull"
    assert list(table.verdict) == ["best", "worse", "worse", "worse"]
    assert row.fading_alpha_low < 0.5 < row.fading_alpha_high < 0.65
    for prefix in ("", "measured_"):
        low, high = (row[f"{prefix}fade_1e-2_{end}_optical_db"] for end in ("low", "high"))
        assert high - 3 < low < 10 * np.log10(truth.ppf(0.01) / truth.mean()) < high
    assert row["measured_fade_1e-1_optical_db"] == pytest.approx(
        10 * np.log10(np.quantile(samples, 0.1) / samples.mean())
    )
    assert row.independent_samples == pytest.approx(40_000 * 0.1 / 1.9, rel=0.2)
    sigma, _, scale = stats.lognorm.fit(samples, floc=0)
    assert table.log_likelihood["lognormal"] == pytest.approx(
        stats.lognorm.logpdf(samples, sigma, 0, scale).sum(), abs=1e-4
    )
    assert "the unsafe side" in table.warnings["lognormal"]
    assert "fading_alpha ran to its bound" in table.warnings["gamma_gamma"]


def test_fades_in_time_are_counted(correlated):
    samples, table = correlated
    lengths = [len(run) for run in "".join(np.where(samples < 0.1 * samples.mean(), "x", " ")).split()]
    found = table.iloc[0][["fades_per_second", "mean_fade_ms", "longest_fade_ms"]]
    assert list(found) == pytest.approx([len(lengths) / 40, np.mean(lengths), max(lengths)])


def test_repeating_each_sample_adds_no_evidence():
    row = fit_fading(np.repeat(POWER[:150], 100)).iloc[0]
    assert row.verdict == "a tie"
    assert row.independent_samples == pytest.approx(150, rel=0.25)
    assert row.resolved_down_to > 0.01
    assert "extrapolation" in row.warnings


@pytest.mark.parametrize("memory", [0, 0.5, 0.99])
def test_independent_samples_are_those_of_the_closed_form(memory):
    count = 300_000
    assert blocks.independent_samples(normals(count, memory)) == pytest.approx(
        count * (1 - memory) / (1 + memory), rel=0.15
    )


def test_the_result_is_a_table_of_links(tmp_path):
    """Its Fisher-Snedecor law has no variance."""
    samples = stats.betaprime.rvs(3, 1.6, size=2000, random_state=0)
    pd.DataFrame({"irradiance": samples}).to_csv(tmp_path / "log.csv")
    fits = command("fit", tmp_path / "log.csv", "--sample-rate-hz", 100, "--plot", tmp_path / "fit.png")
    outages = command(
        "outage", "-", "--phi", "inf", "--mean-snr-db", 30, "--threshold-snr-db", 10, stdin=fits.out.encode()
    )
    row = outages.rows[0]
    a, b = float(row["fading_alpha"]), float(row["fading_beta"])
    assert row["fading"] == "fisher_snedecor"
    assert len(outages.rows) == 4
    assert fits.rows[0]["scintillation_index"] == "inf"
    assert float(row["outage"]) == pytest.approx(stats.betaprime.cdf(0.1 * a / (b - 1), a, b))
    assert "not link fields" not in outages.err
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


def test_a_fitted_frame_gives_back_its_own_fades(correlated):
    table = correlated[1].reset_index()
    margin = table.law_mean_optical_db - table["fade_1e-3_optical_db"]
    found = outage_probability(table.assign(phi=np.inf, mean_snr_db=2 * margin, threshold_snr_db=0))
    assert list(found.outage) == pytest.approx([1e-3] * 4)


def fades_without_the_offset(warnings):
    """The dark level that a fit warns of, and the fade at 1e-2 that it would give."""
    found = re.search(r"one of about (\S+) than.* to (-[\d.]+) dB at 1e-2", warnings)
    return float(found[1].replace(",", "")), float(found[2])


@pytest.mark.parametrize(
    ("reading", "unit"),
    [
        (lambda power: 1000 * power, "linear"),
        (lambda power: -power, "negative"),
        (lambda power: 10 * np.log10(power), "db"),
    ],
    ids=["linear", "negative", "db"],
)
def test_an_offset_that_was_not_given_is_shown(reading, unit):
    truth = stats.exponweib(0.44, 2.6)
    samples = truth.ppf(stats.norm.cdf(normals(30_000, 0.99)))
    row = fit_fading(reading(samples + 0.04), unit=unit).iloc[0]
    dark_level, fade_db = fades_without_the_offset(row.warnings)
    assert dark_level == pytest.approx(reading(0.04), rel=0.05)
    assert fade_db == pytest.approx(10 * np.log10(np.quantile(samples, 0.01) / samples.mean()), abs=0.7)
    assert row["measured_fade_1e-2_optical_db"] > fade_db + 3
    told = fit_fading(reading(samples + 0.04), unit=unit, dark_level=reading(0.04)).iloc[0]
    assert "no dark level" not in told.warnings


def test_no_law_is_best_by_an_offset_alone():
    """Over an offset, exponentiated Weibull samples look log-normal."""
    samples = stats.exponweib.rvs(3, 1.2, size=20_000, random_state=1) + 0.5
    assert fit_fading(samples, dark_level=0).set_index("fading").verdict["exponentiated_weibull"] == "worse"
    table = fit_fading(samples).set_index("fading")
    assert table.verdict["exponentiated_weibull"] == "a tie"
    assert "best" not in list(table.verdict)


def test_a_record_with_no_offset_gets_no_warning_of_one(correlated):
    assert "dark level" not in correlated[1].warnings.iloc[0]


def test_weak_fading_is_shown_with_two_digits():
    """A log-normal's fades are its normal quantiles: 4.343 dB × 0.004 × −1.282 is −0.022 dB."""
    samples = np.exp(0.004 * normals(20_000, 0))
    text = "power_mw\n" + "\n".join(map(str, samples))
    shown = command("fit", "-", "--dark-level", 0, "--format", "table", stdin=text.encode()).out
    assert re.search(r"Log-normal +-0\.022 \(", shown)


RECORDS = os.environ.get("FSO_OUTAGE_MEASURED_DIR")


@pytest.mark.skipif(not RECORDS, reason="FSO_OUTAGE_MEASURED_DIR does not point to the real records")
@pytest.mark.parametrize(
    ("name", "shapes", "fades", "verdict"),
    [
        ("power_data18_28modes.csv", (5.56, 2.05), (-3.0, -2.9, -2.8, -2.7), "a tie"),
        ("power_data18_off1.csv", (0.44, 2.62), (-14.5, -15.1, -12.1, -10.6), "best"),
        ("power_data22_off2.csv", (1.07, 0.90), (-18.9, -21.2, -21.5, -16.2), "a tie"),
    ],
)
def test_real_records_give_the_independently_computed_fits(name, shapes, fades, verdict):
    samples = pd.read_csv(Path(RECORDS, name)).irradiance
    table = fit_fading(
        samples[2479:] if "28modes" in name else samples, dark_level=68_500, noise_floor=71_500
    ).set_index("fading")
    row, fitted_fades = (
        table.iloc[0],
        table["fade_1e-2_optical_db"][["exponentiated_weibull", "gamma_gamma", "lognormal"]],
    )
    assert (row.fading_alpha, row.fading_beta) == pytest.approx(shapes, abs=0.015)
    assert row.verdict == verdict
    assert [row["measured_fade_1e-2_optical_db"], *fitted_fades] == pytest.approx(fades, abs=0.07)


@pytest.mark.skipif(not RECORDS, reason="FSO_OUTAGE_MEASURED_DIR does not point to the real records")
@pytest.mark.parametrize(
    ("name", "fade_db"),
    [("power_data18_off1.csv", -14.5), ("power_data18_off3.csv", -17.6), ("power_data22_off2.csv", -18.9)],
)
def test_real_records_show_their_offset(name, fade_db):
    """The expected fades were computed apart from this package, for a dark level of 68,500 counts."""
    table = fit_fading(pd.read_csv(Path(RECORDS, name)).irradiance)
    dark_level, found_db = fades_without_the_offset(table.warnings[0])
    assert dark_level == pytest.approx(68_500, rel=0.03)
    assert found_db == pytest.approx(fade_db, abs=1.5)
