"""`distribution`: the density and the cumulative probability of the fading, or of the whole gain."""

import contextlib

import numpy as np
import pytest
from extreme_links import extreme_fields
from random_links import normalised_fields, row
from scipy import stats
from slow_metrics import log_density
from support import command

from fso_outage import InputError, Link, compare, gain_distribution, link_parameters, outage_probability
from fso_outage.metrics.result_warnings import ResultWarning

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
GAINS = np.array([1e-4, 0.05, 0.3, 0.9, 1.1, 2.5, 8])
PAPERS = Link.preset("moderate", wave="plane")
SHAPES = ("fading", "fading_alpha", "fading_beta", "scatter_fraction", "scintillation_index")


@pytest.mark.parametrize(
    "fading", ["exponentiated_weibull", "gamma_gamma", "lognormal", "fisher_snedecor", "malaga"]
)
def test_each_laws_density_is_its_closed_form(fading):
    every = normalised_fields(3, 6, fading)
    for index in range(6):
        fields = {name: value for name, value in row(every, index).items() if name in SHAPES}
        expected = np.exp(log_density(fields)[0](np.log(GAINS))) / GAINS
        assert gain_distribution(Link(**fields), GAINS)["density"] == pytest.approx(
            expected, rel=1e-8, abs=1e-40
        )


def test_the_cumulative_probability_is_scipys():
    found = gain_distribution(Link(fading="fisher_snedecor", fading_alpha=1.9, fading_beta=6), [0, *GAINS])
    expected = stats.betaprime.cdf([0, *GAINS], 1.9, 6, scale=5 / 1.9)
    assert found["cumulative_probability"] == pytest.approx(expected, rel=1e-9, abs=0)


def test_jitter_alone_gives_a_power_law_up_to_the_centred_beam():
    gains = np.array([0, 0.01, 0.5, 1, 1.01])
    found = gain_distribution(Link(cn2=0, phi=1.5, gain_relative_to="centred"), gains)
    assert found["density"] == pytest.approx(np.where(gains > 1, 0, 2.25 * gains**1.25), rel=1e-9)
    assert found["cumulative_probability"] == pytest.approx(np.minimum(gains, 1) ** 2.25, rel=1e-9)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"fading": "gamma_gamma", "jitter_x_cm": 60, "jitter_correlation": 0.5},
        {"fading": "wave_optics"},
        {"fading": "wave_optics", "cn2": 1e-20},
        {"fading": "gamma_gamma", "overlap": "exact", "beam_width_cm": 30, "jitter_cm": 8},
        {"cn2": 0, "jitter_x_cm": 0},
        {"cn2": 0, "overlap": "exact", "beam_width_cm": 30, "jitter_y_cm": 10},
        {"cn2": 1e-24, "overlap": "exact"},
    ],
)
def test_the_density_is_the_slope_of_the_cumulative_probability(changes):
    link, gains = PAPERS.replace(**changes), GAINS[1:-1]
    near = gain_distribution(link, gains * (1 + 1e-4 * np.array([[-2], [-1], [1], [2]])))
    slope = [1, -8, 8, -1] @ near["cumulative_probability"] / (12e-4 * gains)
    assert gain_distribution(link, gains)["density"] == pytest.approx(slope, rel=1e-7, abs=1e-11)


def test_each_unit_of_the_gain_gives_the_outage_at_its_threshold():
    by_mean = outage_probability(PAPERS.replace(mean_snr_db=20, threshold_snr_db=0))
    assert gain_distribution(PAPERS, 0.1)["cumulative_probability"] == pytest.approx(by_mean)
    by_power, known = outage_probability(PAPERS, 80), link_parameters(PAPERS)
    centred = 0.5e-4 / (known["path_loss"] * known["collected_fraction"])
    link = PAPERS.replace(gain=[0.5e-4, centred], gain_relative_to=["transmitted", "centred"])
    found = gain_distribution(link)
    assert found["cumulative_probability"] == pytest.approx(by_power)
    assert np.ptp(found["density"] * link.gain) < 1e-12


@pytest.mark.parametrize(("alpha", "beta", "expected"), [(3, 2, 0), (3, 1, 1.5), (3, 0.5, np.inf)])
def test_the_density_at_zero_is_its_limit(alpha, beta, expected):
    """For the K law it is α/(α − 1)."""
    link = Link(fading="gamma_gamma", fading_alpha=alpha, fading_beta=beta)
    assert gain_distribution(link, 0)["density"] == pytest.approx(expected)


def test_a_steady_gain_has_no_density():
    found = gain_distribution(Link(cn2=0), [0, 0.5, 2])
    assert np.isnan(found["density"]).all()
    assert list(found["cumulative_probability"]) == [0, 0, 1]
    assert set(found["warnings"]) == {ResultWarning.NO_DENSITY.value}


def test_both_extrapolated_tails_of_wave_optics_are_warned_of():
    found = gain_distribution(PAPERS.replace(fading="wave_optics", jitter_cm=0), [0, 0.02, 1, 9])
    assert list(found["warnings"]) == [
        "",
        ResultWarning.TAIL_EXTRAPOLATED.value,
        "",
        ResultWarning.RARE_PEAK.value,
    ]


def test_the_command_plots_both(tmp_path):
    flags = ["--fading", "lognormal", "--scintillation-index", "0.1,0.5", "--gain", "0:3:0.5"]
    assert len(command("distribution", *flags, "--plot", tmp_path / "law.svg").rows) == 14
    text = (tmp_path / "law.svg").read_text()
    assert "Probability density" in text
    assert "Cumulative probability" in text


def test_compare_finds_the_unit_of_a_papers_gain():
    gains = np.linspace(0.1, 0.9, 9)
    points = np.column_stack([gains, np.round(2.25 * gains**1.25, 5)])
    table = compare(points, Link(cn2=0, phi=1.5), x="gain", y="density")
    assert "gain_over_centred" in table.agrees_if[0]


@pytest.mark.parametrize("seed", range(25))
def test_extreme_links_give_a_law_or_are_refused(seed):
    with contextlib.suppress(InputError):
        found = gain_distribution(Link(**extreme_fields(seed)), [0, 1e-9, 0.5, 1, 1e6])
        assert np.all(np.diff(found["cumulative_probability"]) >= -1e-9)
        assert np.all((found["density"] >= 0) | (found["warnings"] != ""))
