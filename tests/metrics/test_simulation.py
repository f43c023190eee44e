"""Both simulations against the exact method, with which they share no integration code."""

import tracemalloc

import numpy as np
import pytest
from random_links import LAWS, random_fields, with_random_outage
from scipy import stats
from support import evaluate

from fso_outage import Link, required_snr_db
from fso_outage.channel.fading import ExponentiatedWeibull
from fso_outage.link.schema import FIELDS
from fso_outage.metrics.simulation.monte_carlo import _counter, confidence_interval, generator

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


@pytest.mark.parametrize("fading", LAWS)
def test_monte_carlo_counts_are_binomial_about_the_exact_outage(fading):
    link = Link(**random_fields(4, 40, fading)).replace(
        jitter_x_cm=0.01 + random_fields(4, 40)["jitter_x_cm"]
    )
    target, samples = np.array([[0.9], [0.3], [1e-3]]), 100_000
    result = evaluate(link, required_snr_db(link, target), method="monte-carlo", samples=samples)
    scores = (result.outage - target) / np.sqrt(target * (1 - target) / samples)
    assert np.abs(scores).max() < 4.5
    assert 0.75 < scores.std() < 1.25
    assert result.outage_error == pytest.approx(np.sqrt(result.outage * (1 - result.outage) / samples))


def test_monte_carlo_tail_at_one_in_a_million():
    link = Link.preset("strong", jitter_x_cm=[5, 70])
    result = evaluate(link, required_snr_db(link, 3e-6), method="monte-carlo", samples=3e7)
    assert np.all(np.abs(result.outage - 3e-6) < 4 * np.sqrt(3e-6 / 3e7))


def test_monte_carlo_memory_does_not_grow_with_the_samples():
    peaks = []
    for samples in (1e5, 3e6):
        tracemalloc.start()
        evaluate(Link.preset("moderate"), 80, method="monte-carlo", samples=samples)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_no_outage_seen_is_not_passed_off_as_certain():
    result = evaluate(Link.preset("moderate"), 130, method="monte-carlo", samples=1000)
    assert result.outage == 0
    assert result.outage_error == 1e-3
    assert "fewer than 10" in result.warnings


@pytest.mark.parametrize("outages", [0, 3, 500, 1000])
def test_the_interval_is_clopper_pearsons(outages):
    assert confidence_interval(outages, 1000) == pytest.approx(
        tuple(stats.binomtest(outages, 1000).proportion_ci())
    )


@pytest.mark.parametrize("fading", LAWS)
def test_importance_sampling_on_random_links(fading):
    link = Link(**with_random_outage(6, 80, fading))
    result, exact = evaluate(link, method="importance", samples=30_000), evaluate(link).outage
    assert np.abs((result.outage - exact) / result.outage_error).max() < 4.5
    assert np.median(result.outage_error / exact) < 0.04


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"jitter_x_cm": 90, "jitter_y_cm": 90},
        {"jitter_x_cm": 120, "jitter_y_cm": 0, "cn2": 1e-17},
        {"jitter_x_cm": 43, "jitter_y_cm": 43, "boresight_x_cm": 100},
        {"fading": "gamma_gamma", "jitter_x_cm": 60},
        {"fading": "lognormal"},
    ],
)
def test_importance_intervals_cover_over_many_seeds(changes):
    link, target, runs = Link.preset("moderate", **changes), 1e-12, 300
    link = link.replace(snr_db=required_snr_db(link, target))
    results = [evaluate(link, method="importance", samples=8000, seed=seed) for seed in range(runs)]
    outage, error = np.array([(each.outage, each.outage_error) for each in results]).T
    covered = int(np.sum(np.abs(outage - target) < 1.96 * error))
    assert stats.binomtest(covered, runs, 0.95).pvalue > 1e-3
    assert abs(outage.mean() - target) < 4 * outage.std() / np.sqrt(runs)


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
def test_a_links_result_depends_on_the_seed_and_not_on_its_neighbours(method):
    def simulate(jitters, seed):
        return evaluate(
            Link.preset("moderate", jitter_x_cm=jitters), 68, method=method, samples=9999, seed=seed
        ).outage

    assert simulate([10, 20], 1)[1] == simulate([20, 30], 1)[0] != simulate([20], 2)[0]


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("limit_count", [1, 24, 25, 3000])
def test_counting_equals_sorting(kind, limit_count):
    rng = np.random.default_rng(limit_count)
    values = np.r_[rng.normal(size=40_000).round(3), -1e30, 1e30].astype(kind)
    for limits in (
        rng.choice(values[:-2], limit_count),
        np.zeros(limit_count),
        rng.normal(0, 1e3, limit_count),
    ):
        limits = limits.astype(kind)
        assert np.array_equal(_counter(limits)(values), np.sort(values).searchsorted(limits))


@pytest.mark.parametrize(("alpha", "beta"), [(4.57, 1.18), (0.3, 40), (5.9, 0.4)])
def test_tabulated_samples_are_scipys_quantiles_of_the_same_bits(alpha, beta):
    law, count = ExponentiatedWeibull(*np.array([[alpha], [beta], [1.0]])), 200_000
    uniform = np.abs(generator(1).bit_generator.random_raw(count // 2).view(np.int32) / 2**31)
    drawn = stats.exponweib.cdf(np.exp(law.draw(generator(1), count).astype(float)), alpha, beta)
    assert np.abs(drawn - uniform)[uniform >= 2**-10].max() < 1e-6
    assert stats.kstest(drawn[uniform < 2**-10] * 2**10, "uniform").pvalue > 1e-3


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
def test_naming_a_default_does_not_change_the_samples():
    defaults = {name: field.default for name, field in FIELDS.items() if "boresight" not in name}
    link = Link.preset("moderate", snr_db=70)
    named = link.replace(**defaults)
    first, second = (evaluate(each, method="monte-carlo", samples=1e4).outage for each in (link, named))
    assert first == second
