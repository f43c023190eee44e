"""BER, capacity and the laws given by their shapes."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_links import normalised_fields, row, with_random_ber
from scipy import special, stats
from slow_metrics import slow_metric
from support import DATA

from fso_outage import (
    Link,
    bit_error_rate,
    equations,
    ergodic_capacity,
    link_parameters,
    outage_probability,
    required_snr_db,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
METRICS = {"outage": outage_probability, "ber": bit_error_rate, "capacity": ergodic_capacity}
LAWS = ("exponentiated_weibull", "gamma_gamma", "lognormal", "malaga", "fisher_snedecor")
TEXTBOOK = Link(fading="gamma_gamma", fading_alpha=4.2, fading_beta=1.4, phi=2, mean_snr_db=20)
SNR_DB = np.linspace(-60, 140, 41)


def relative(expected, tolerance=1e-8):
    return pytest.approx(expected, rel=tolerance, abs=0)


def with_error(metric, link, **options):
    result = METRICS[metric](link, full_output=True, **options)
    return getattr(result, metric), getattr(result, f"{metric}_error"), result.warnings


def fading_cdf(gain, **fields):
    link = Link(
        **fields, phi=np.inf, detection="heterodyne", mean_snr_db=-10 * np.log10(gain), threshold_snr_db=0
    )
    return outage_probability(link)


@pytest.mark.parametrize("metric", METRICS)
def test_the_reference_table(metric):
    result = METRICS[metric](pd.read_csv(DATA / "normalised.csv"))
    assert list(result[metric]) == relative(list(result[f"reference_{metric}"]), 1e-10)


@pytest.mark.parametrize("fading", LAWS)
def test_random_links_against_the_slow_integral(fading):
    fields = with_random_ber(21, 7, fading)
    for metric in METRICS:
        expected = np.array([slow_metric(metric, row(fields, index)) for index in range(7)])
        (value, error, _), resolved = with_error(metric, Link(**fields)), expected > 1e-20
        assert value[resolved] == relative(expected[resolved])
        # The slow integral is itself good to about 1e-10.
        assert np.all((np.abs(value - expected) <= error + 3e-10 * expected)[resolved])


@pytest.mark.parametrize(
    ("fields", "snr_db"),
    [
        ({"fading_alpha": 3.9, "fading_beta": 0.115}, -60),
        ({"fading_alpha": 50, "fading_beta": 0.4}, 45),
        ({"fading_alpha": 0.1, "fading_beta": 12}, 200),
        ({"fading": "fisher_snedecor", "fading_alpha": 3, "fading_beta": 1.05}, -50),
        ({"fading": "malaga", "fading_alpha": 8, "fading_beta": 6, "scatter_fraction": 1e-7}, 65),
    ],
)
def test_the_edges_of_each_law_against_the_slow_integral(fields, snr_db):
    link = row(normalised_fields(3, 1, "exponentiated_weibull", widest_jitter=0.1), 0) | fields
    link |= {"mean_snr_db": snr_db, "detection": "direct"}
    for metric, function in METRICS.items():
        assert function(Link(**link)) == relative(slow_metric(metric, link), 1e-9)


@pytest.mark.parametrize("fading", LAWS)
def test_every_point_meets_the_promised_accuracy(fading):
    fields = normalised_fields(5, 200, fading, widest_jitter=2)
    link = Link(**fields, mean_snr_db=np.random.default_rng(0).uniform(-150, 300, 200))
    for metric in METRICS:
        value, error, _ = with_error(metric, link)
        assert np.all(error <= 1e-8 * value + 1e-100)


def test_rayleigh_closed_forms():
    """With heterodyne detection, EW fading with α = β = 1 makes γ exponential."""
    link = Link(fading_alpha=1, fading_beta=1, phi=np.inf, detection="heterodyne", mean_snr_db=SNR_DB)
    mean = 10 ** (SNR_DB / 10)
    assert bit_error_rate(link.replace(modulation="dpsk")) == relative(0.5 / (1 + mean))
    assert bit_error_rate(link.replace(modulation="fsk")) == relative(1 / (2 + mean))
    for name, snr in (("bpsk", mean), ("ook", mean / 2)):
        assert bit_error_rate(link.replace(modulation=name)) == relative(
            0.5 / (1 + snr + np.sqrt(snr + snr**2))
        )
    capacity = np.exp(1 / mean[8:]) * special.exp1(1 / mean[8:]) / np.log(2)
    assert ergodic_capacity(link)[8:] == relative(capacity)


def test_a_steady_link_has_the_formulas_themselves():
    link, snr = Link(cn2=0, jitter_cm=0, mean_snr_db=[0, 10, 20]), np.array([1, 10, 100])
    assert bit_error_rate(link) == relative(stats.norm.sf(np.sqrt(snr)), 1e-12)
    assert ergodic_capacity(link) == relative(np.log2(1 + np.e / (2 * np.pi) * snr), 1e-12)
    assert "too small" in with_error("ber", link.replace(mean_snr_db=60))[2]


def test_pointing_errors_alone():
    """DPSK's BER is then an incomplete gamma function."""
    snr, half = 10 ** (SNR_DB / 10) * (3.25 / 2.25) ** 2, 2.25 / 2
    link = Link(cn2=0, phi=1.5, modulation="dpsk", mean_snr_db=SNR_DB)
    assert bit_error_rate(link) == relative(
        special.gamma(half + 1) * special.gammainc(half, snr) / (2 * snr**half)
    )


@pytest.mark.parametrize("alpha", [0.1, 0.5, 7, 7.01, 20, 50])
@pytest.mark.parametrize("beta", [0.2, 1, 8])
def test_weibull_fading_is_scipys_over_the_whole_range(alpha, beta):
    eta = link_parameters(Link(fading_alpha=alpha, fading_beta=beta))["eta"]
    law, levels = (
        stats.exponweib(alpha, beta, scale=eta),
        np.array([1e-5, 1e-3, 0.5, 0.99, 1 - 1e-9]) ** (1 + (alpha > 1)),
    )
    assert fading_cdf(law.ppf(levels), fading_alpha=alpha, fading_beta=beta) == relative(levels)


def test_fisher_snedecor_fading_is_scipys_beta_prime():
    gain = np.geomspace(1e-7, 1e5, 25)
    expected = stats.betaprime.cdf(gain, 1.9, 2.5, scale=1.5 / 1.9)
    assert fading_cdf(gain, fading="fisher_snedecor", fading_alpha=1.9, fading_beta=2.5) == relative(expected)


def test_fisher_snedecor_fading_from_cn2_has_the_index_of_eq5():
    derived = link_parameters(Link.preset("moderate", fading="fisher_snedecor"))
    variance = stats.betaprime.var(
        derived["alpha"], derived["beta"], scale=(derived["beta"] - 1) / derived["alpha"]
    )
    assert variance == pytest.approx(0.206937, abs=1e-6)


def test_malaga_fading_and_its_limits():
    """The check values were computed apart from the package."""
    fraction = equations.scatter_fraction(b0=0.1079, rho=0.596, omega=1.3265, phase=np.pi / 2)
    shapes = {"fading": "malaga", "fading_alpha": 4.2, "fading_beta": 3}
    index = link_parameters(Link(**shapes, scatter_fraction=fraction))["scintillation_index"]
    found = fraction, index, fading_cdf(0.1, **shapes, scatter_fraction=fraction)
    assert found == pytest.approx((0.056528, 0.741472, 0.029233), abs=1e-6)
    limits = fading_cdf(1e-3, fading="gamma_gamma", fading_alpha=4.2, fading_beta=[3, 1])
    assert fading_cdf(1e-3, **shapes, scatter_fraction=[0, 1]) == relative(limits)


@pytest.mark.parametrize("fading", LAWS)
def test_simulations_agree_with_the_exact_values(fading):
    link, scores = Link(**with_random_ber(4, 8, fading)), []
    for metric, function in METRICS.items():
        for method in ("monte-carlo", "importance")[: 1 + (metric != "capacity")]:
            (value, error, warnings), exact = (
                with_error(metric, link, method=method, samples=3e4),
                function(link),
            )
            trusted = np.array(["fewer" not in text for text in warnings]) & (exact > 1e-200)
            scores += list(((value - exact) / np.maximum(error, 1e-300))[trusted])
            if method == "importance":
                assert np.all((error < 0.2 * exact)[trusted])
    assert len(scores) > 25
    assert np.abs(scores).max() < 4.5
    assert 0.5 < np.std(scores) < 1.5


def test_a_simulation_that_rests_on_few_samples_says_so():
    _, error, warnings = with_error(
        "ber", TEXTBOOK.replace(mean_snr_db=130), method="monte-carlo", samples=1e4
    )
    assert "fewer than 10 samples" in warnings
    assert error > bit_error_rate(TEXTBOOK.replace(mean_snr_db=130))


def test_small_shapes_do_not_underflow_in_a_simulation():
    link = TEXTBOOK.replace(fading_alpha=0.05, fading_beta=0.05, threshold_snr_db=0)
    value, error, _ = with_error("outage", link, method="monte-carlo", samples=1e5)
    assert abs(value - outage_probability(link)) < 4 * error


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"phi": 0.9},
        {"phi": 0.9, "fading": "lognormal", "scintillation_index": 0.3},
        {"phi_x": 3, "detection": "heterodyne", "modulation": "fsk"},
        {"fading": "exponentiated_weibull", "fading_alpha": 1.5},
        {"fading": "fisher_snedecor", "fading_alpha": 2.2},
        {"fading": "malaga", "fading_beta": 3, "scatter_fraction": 0.2},
        {"fading": "malaga", "fading_alpha": 0.6, "fading_beta": 3, "scatter_fraction": 0.2},
    ],
)
def test_the_asymptote_is_the_limit_of_the_exact_ber(changes):
    link = TEXTBOOK.replace(mean_snr_db=400, **changes)
    assert bit_error_rate(link, method="asymptotic") == relative(bit_error_rate(link), 1e-6)


@pytest.mark.parametrize(("beta", "phi"), [(4, 2), (1, 1), (2.25, 1.5), (1.21, 1.1)])
def test_a_double_pole_has_no_asymptote(beta, phi):
    link = TEXTBOOK.replace(fading_alpha=8, fading_beta=beta, phi=phi, threshold_snr_db=0)
    for metric in ("outage", "ber"):
        value, _, warnings = with_error(metric, link, method="asymptotic")
        assert np.isnan(value)
        assert "no asymptote" in warnings


def test_where_the_asymptote_is_absent_capped_or_no_bound():
    value, _, warnings = with_error(
        "ber", TEXTBOOK.replace(phi_x=[0.5, 2], mean_snr_db=-20), method="asymptotic"
    )
    assert value == pytest.approx([np.nan, 0.5], nan_ok=True)
    assert "pointing errors dominate" in warnings[0]
    assert "exceeds 1/2" in warnings[1]
    link = TEXTBOOK.replace(fading="malaga", fading_beta=4, scatter_fraction=1e-3)
    value, _, warnings = with_error("ber", link, method="asymptotic")
    assert value < bit_error_rate(link)
    assert "no upper bound" in warnings


@pytest.mark.parametrize("fading", ["exponentiated_weibull", "malaga", "fisher_snedecor"])
def test_the_required_snr_gives_the_target(fading):
    link = Link(**normalised_fields(6, 12, fading, 0.3) | {"detection": "direct"}, attenuation_db_per_km=0)
    target = np.geomspace(0.3, 1e-10, 12)
    assert outage_probability(link, required_snr_db(link, target)) == relative(target, 1e-6)


@given(st.integers(0, 10**6), st.sampled_from(LAWS))
def test_ber_falls_and_capacity_rises_under_jensens_bounds(seed, fading):
    """With heterodyne detection the BER is convex in the gain and the capacity concave."""
    fields = row(normalised_fields(seed, 1, fading), 0) | {
        "detection": "heterodyne",
        "mean_snr_db": SNR_DB[::4],
    }
    steady = Link(**fields).replace(cn2=0, jitter_cm=0)
    ber, capacity = bit_error_rate(Link(**fields)), ergodic_capacity(Link(**fields))
    assert np.all((np.diff(ber) <= 0) & (np.diff(capacity) > 0))
    assert np.all(ber >= bit_error_rate(steady) * (1 - 1e-8))
    assert np.all(capacity <= ergodic_capacity(steady) * (1 + 1e-8))
