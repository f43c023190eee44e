"""Each law's likelihood. Expected values are the generators' own parameters, scipy's, or closed forms."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, special, stats

from fso_outage import equations
from fso_outage.analysis.fitting import laws, likelihood
from fso_outage.analysis.fitting.families import FAMILIES
from fso_outage.analysis.fitting.likelihood import Histogram

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
WEIBULL, GAMMA_GAMMA, LOGNORMAL, FISHER = FAMILIES


def quantiles(law, count=4000):
    """Samples with no luck in them."""
    return law.ppf((np.arange(count) + 0.5) / count)


def fitted(family, samples, floor=0.0):
    """One law alone, without the intervals, which take most of a fit's time."""
    levels = np.where(samples > floor, np.log(samples), -np.inf)
    seen = levels, None, np.zeros(len(levels), int), np.log(floor) if floor else -np.inf
    coarse = Histogram.of(*seen)
    point, _ = likelihood.polish(
        family, Histogram.of(*seen, likelihood.FINE_NODES), likelihood.search(family, coarse)
    )
    law = laws.FittedLaw.at(family, coarse, point)
    return [float(each) for each in law.fields.values()], 10 ** (law.mean_db / 10)


@pytest.mark.parametrize("beta", [0.25, 1.2, 40])
@pytest.mark.parametrize("alpha", [0.08, 0.44, 4.6, 30, 300])
def test_weibull_shapes_are_recovered_all_along_the_ridge(alpha, beta):
    shapes, _ = fitted(WEIBULL, quantiles(stats.exponweib(alpha, beta, scale=3e-6), 20_000))
    assert shapes == pytest.approx([alpha, beta], rel=0.015)


@pytest.mark.parametrize(("alpha", "beta"), [(0.3, 3), (5.5, 2), (20, 0.7)])
def test_the_likelihood_is_no_lower_than_scipys(alpha, beta):
    samples = stats.exponweib.rvs(alpha, beta, size=1000, random_state=1)
    shapes, mean = fitted(WEIBULL, samples)
    ours = stats.exponweib.logpdf(samples, *shapes, scale=mean * equations.scale_eta(*shapes)).sum()
    assert ours >= stats.exponweib.logpdf(samples, *stats.exponweib.fit(samples, floc=0)).sum() - 1e-9


@pytest.mark.parametrize("share_censored", [0, 0.3])
def test_the_other_laws_are_recovered_with_and_without_a_floor(share_censored):
    rng = np.random.default_rng(0)
    for family, samples, expected, tolerance in (
        (GAMMA_GAMMA, rng.gamma(4.2, 1 / 4.2, 10**5) * rng.gamma(1.4, 1 / 1.4, 10**5), [4.2, 1.4], 0.1),
        (FISHER, quantiles(stats.betaprime(1.9, 6, scale=5 / 1.9)), [1.9, 6], 0.01),
        (LOGNORMAL, quantiles(stats.lognorm(0.5, scale=np.exp(-0.125))), [np.expm1(0.25)], 0.003),
        (WEIBULL, quantiles(stats.exponweib(3, 1.2, scale=1 / stats.exponweib.mean(3, 1.2))), [3, 1.2], 0.01),
    ):
        shapes, mean = fitted(
            family, 7 * samples, 7 * np.quantile(samples, share_censored) if share_censored else 0.0
        )
        assert shapes == pytest.approx(expected, rel=tolerance)
        assert mean == pytest.approx(7, rel=0.01)


@pytest.mark.parametrize(
    ("log_variance", "evenness"), [(0.5, 1), (0, 0.7), (-2, 0.01), (-4, 0.9), (-5, 0.8), (2.5, 0.3)]
)
def test_the_gamma_gamma_density_is_the_bessel_form(log_variance, evenness):
    parameters = np.float64(log_variance), np.float64(evenness)
    a, b = map(mpmath.mpf, GAMMA_GAMMA.fields(*parameters).values())
    for z in np.array([-5, 0, 2]) * np.exp(log_variance / 2):
        x = a * b * mpmath.exp(z - GAMMA_GAMMA.log_mean(*parameters))
        density = (
            2
            * x ** ((a + b) / 2)
            * mpmath.besselk(a - b, 2 * mpmath.sqrt(x))
            / mpmath.gamma(a)
            / mpmath.gamma(b)
        )
        assert GAMMA_GAMMA.log_density(np.array([z]), *parameters) == pytest.approx(
            float(mpmath.log(density)), abs=1e-9
        )


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_each_density_has_mass_1_and_its_stated_mean(family):
    z = np.linspace(-30, 12, 8000)
    for parameters in family.starts(0.6):
        density = np.exp(family.log_density(z, *np.array(parameters)))
        found = [integrate.trapezoid(density * each, z) for each in (1, np.exp(z))]
        assert found == pytest.approx([1, np.exp(family.log_mean(*np.array(parameters)))], rel=1e-7)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_every_corner_of_a_familys_bounds_is_a_link(family):
    corners = [each.ravel() for each in np.meshgrid(*family.bounds)]
    link = laws.fading_only_link(fading=family.name, **family.fields(*corners))
    assert np.all(laws.probabilities_below(link, np.float64(-1)) <= 1)


def test_weibull_outage_holds_at_the_ends_of_its_range():
    """Without jitter, outage is the CDF of Eq. (2)."""
    alpha, gain = np.array([[0.05], [1000]]), np.array([0.6, 0.8, 1.2])
    expected = equations.weibull_cdf(gain, alpha, 1.1, equations.scale_eta(alpha, 1.1))
    link = laws.fading_only_link(fading="exponentiated_weibull", fading_alpha=alpha, fading_beta=1.1)
    assert laws.probabilities_below(link, 10 * np.log10(gain)) == pytest.approx(expected, rel=1e-8, abs=0)
    deepest = equations.weibull_cdf(
        10 ** (laws.fades_db(link, 1e-3) / 10), alpha, 1.1, equations.scale_eta(alpha, 1.1)
    )
    assert deepest == pytest.approx(np.full((2, 1), 1e-3))
    assert equations.scale_eta(1000, 1) == pytest.approx(1 / (special.digamma(1001) + np.euler_gamma))
