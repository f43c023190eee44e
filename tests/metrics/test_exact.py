"""Exact outage against reference tables, a slow independent integral, closed forms and its own invariants."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from random_links import LAWS, normalised_fields, random_fields, row, with_random_outage
from scipy import special, stats
from slow_integral import slow_outage
from support import evaluate, read_reference

from fso_outage import Link
from fso_outage.channel.fading import ExponentiatedWeibull
from fso_outage.link.model import given_fields
from fso_outage.link.points import blocks
from fso_outage.metrics.exact.mellin import mellin_mean
from fso_outage.metrics.exact.polar import polar_mean
from fso_outage.metrics.kernels import OUTAGE, BitErrors, Capacity

STEADY = {"jitter_x_cm": 0, "jitter_y_cm": 0}


def relative(expected, tolerance=1e-8):
    return pytest.approx(expected, rel=tolerance, abs=0)


def test_reference_tables_together_and_one_link_at_a_time(reference):
    link, expected = reference
    assert evaluate(link).outage == relative(expected, 1e-10)
    singly = [evaluate(Link(**one)).outage for one in each_link(link)]
    assert singly == relative(expected, 1e-9)


def each_link(link):
    fields = {name: np.broadcast_to(value, link.shape) for name, value in given_fields(link).items()}
    return [{name: values[index].item() for name, values in fields.items()} for index in range(link.shape[0])]


def test_the_slow_integral_is_itself_right(reference):
    link, expected = reference
    assert [slow_outage(one) for one in each_link(link)[::9]] == relative(expected[::9], 1e-10)


@pytest.mark.parametrize(("fading", "count"), list(zip(LAWS, (100, 20, 30), strict=True)))
def test_random_links_against_the_slow_integral(fading, count):
    fields = with_random_outage(11, count, fading)
    expected = np.array([slow_outage(row(fields, index)) for index in range(count)])
    result = evaluate(Link(**fields))
    assert result.outage == relative(expected)
    # The slow integral is itself good to about 1e-10.
    assert np.all(np.abs(result.outage - expected) <= result.outage_error + 2e-10 * expected)


@pytest.mark.parametrize("fading", LAWS)
@pytest.mark.parametrize("cn2", [1e-21, 1e-19, 1e-17])
def test_very_weak_turbulence_against_the_slow_integral(fading, cn2):
    fields = given_fields(Link.preset("moderate", cn2=cn2, fading=fading, snr_db=80))
    assert evaluate(Link(**fields)).outage == relative(slow_outage(fields))


@pytest.mark.parametrize("fading", LAWS)
@pytest.mark.parametrize("cn2", [0, 1e-300, 1e-40, 1e-26])
def test_without_turbulence_outage_is_a_marcum_q_function(fading, cn2):
    link = Link.preset("moderate", cn2=cn2, fading=fading, snr_db=np.linspace(55, 100, 31))
    (block,) = blocks(link)
    (sigma, _), mu = block.channel.pointing.jitter[0], block.channel.pointing.boresight[0]
    margin = block.channel.log_aligned_gain - block.log_threshold
    assert evaluate(link).outage == relative(stats.ncx2.sf(margin / sigma**2, 2, mu @ mu / sigma**2))


def test_without_jitter_outage_is_the_fading_cdf():
    link = Link.preset("strong", **STEADY, snr_db=np.linspace(35, 110, 151))
    (block,) = blocks(link)
    ((_, law),) = block.channel.fading.laws
    gain = np.exp(
        block.log_threshold - block.channel.log_aligned_gain + np.sum(block.channel.pointing.boresight**2)
    )
    assert evaluate(link).outage == relative(
        stats.exponweib.cdf(gain, law.alpha, law.beta, scale=law.eta), 1e-10
    )


def test_with_nothing_random_outage_is_a_step():
    result = evaluate(Link.preset("strong", cn2=0, **STEADY), [50, 60])
    assert list(result.outage) == [1, 0]
    assert list(result.outage_error) == [0, 0]
    assert list(result.warnings) == ["", ""]


def test_equal_gamma_gamma_shapes():
    """For shapes 1 and 1 the CDF is 1 − 2√h K1(2√h)."""
    shapes = {"fading": "gamma_gamma", "fading_alpha": 1, "fading_beta": 1}
    link = Link.preset(
        "strong", **STEADY, **shapes, boresight_x_cm=0, boresight_y_cm=0, snr_db=np.linspace(30, 130, 21)
    )
    (block,) = blocks(link)
    root = 2 * np.exp((block.log_threshold - block.channel.log_aligned_gain) / 2)
    assert evaluate(link).outage == relative(1 - root * special.k1(root))
    assert "equal Gamma-Gamma shapes" in evaluate(link, method="asymptotic").warnings[0]


def test_the_two_rules_agree_on_the_papers_curve():
    (block,) = blocks(Link.preset("moderate", snr_db=np.linspace(40, 125, 171)))
    polar, _ = polar_mean(OUTAGE, block.channel, block.log_threshold)
    assert polar == relative(mellin_mean(OUTAGE, block.channel, block.log_threshold, block.rows)[0], 1e-10)


@given(st.integers(0, 10**6), st.sampled_from([OUTAGE, BitErrors(0.5, 2), BitErrors(1, 1), Capacity(2)]))
def test_the_gamma_gamma_lattice_agrees_with_mellin_inversion_within_its_error(seed, kernel):
    fields = row(normalised_fields(seed, 1, "gamma_gamma"), 0) | {
        "jitter_y_cm": 20,
        "jitter_x_cm": 10 + seed % 40,
    }
    (block,) = blocks(Link(**fields, mean_snr_db=np.linspace(-30, 120, 31)))
    curve = polar_mean(kernel, block.channel, block.log_threshold)
    assume(curve is not None)
    expected, error = mellin_mean(kernel, block.channel, block.log_threshold, block.rows)
    assert np.all(np.abs(curve[0] - expected) <= curve[1] + error)


@given(st.floats(0.05, 7), st.integers(0, 10**6))
def test_the_lattice_gives_the_plain_sums(alpha, seed):
    rng = np.random.default_rng(seed)
    first, second, weights = (
        rng.uniform(-20, 5, 400),
        np.sort(rng.uniform(0, 8, 129)),
        rng.random((2, 129)) ** 30,
    )
    plain = weights @ stats.exponweib.cdf(np.exp(second[:, None] + first), alpha, 1)
    law = ExponentiatedWeibull(*np.array([[alpha], [1.0], [1.0]]))
    assert law.cdf_sums(first, second, weights) == relative(plain, 1e-12)


@given(st.integers(0, 10**6), st.sampled_from(LAWS))
def test_a_curve_falls_and_ignores_mirrors_and_swaps_of_the_axes(seed, fading):
    link, snr_db = Link(**row(random_fields(seed, 1, fading), 0)), np.linspace(0, 200, 81)
    outage = evaluate(link, snr_db).outage
    assert np.all((outage >= 0) & (outage <= 1))
    assert np.all(outage[1:] <= outage[:-1] * (1 + 1e-9) + 1e-300)
    swapped = link.replace(
        jitter_x_cm=link.jitter_y_cm,
        jitter_y_cm=link.jitter_x_cm,
        boresight_x_cm=-link.boresight_y_cm,
        boresight_y_cm=[[link.boresight_x_cm]] * 2,  # two links, so that the other rule is used
    )
    assert evaluate(swapped, snr_db).outage[0] == pytest.approx(outage, rel=1e-8, abs=1e-100)


def test_links_past_one_block_keep_their_order():
    link, expected = read_reference("outage_ew.csv")
    tiled = Link(
        **{
            name: np.tile(value, 60) if np.ndim(value) else value
            for name, value in given_fields(link).items()
        }
    )
    assert evaluate(tiled).outage == relative(np.tile(expected, 60))


def test_dense_fog_is_certain_outage_and_underflow_is_named():
    assert evaluate(Link.preset("strong", visibility_km=0.001), 200).outage == 1
    assert "too small" in evaluate(Link.preset("strong"), 5000).warnings
