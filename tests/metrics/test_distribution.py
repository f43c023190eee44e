"""The methods for a fading law that is given by its distribution alone."""

import contextlib
from dataclasses import dataclass

import numpy as np
import pytest
from extreme_links import extreme_fields
from scipy import special

from fso_outage import (
    InputError,
    Link,
    bit_error_rate,
    ergodic_capacity,
    link_parameters,
    outage_probability,
    required_snr_db,
)
from fso_outage.channel.fading import ExponentiatedWeibull
from fso_outage.channel.fading.base import LawByDistribution
from fso_outage.channel.fading.tabulated import TabulatedLaw
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.metrics.exact import distribution
from fso_outage.metrics.exact.contour import Fade
from fso_outage.metrics.exact.fourier import fourier_mean
from fso_outage.metrics.exact.mellin import fade_mean
from fso_outage.metrics.kernels import OUTAGE, BitErrors, Capacity

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
KERNELS = [OUTAGE, BitErrors(0.5, 2), BitErrors(1, 1), Capacity(2)]
METRICS = {"outage": outage_probability, "ber": bit_error_rate, "capacity": ergodic_capacity}
LINK = Link.preset("moderate", fading="wave_optics", wave="spherical", threshold_snr_db=10)


@dataclass(frozen=True)
class WeibullByItsCdf(LawByDistribution):
    """A law whose transform is known, but is kept from the engine."""

    law: ExponentiatedWeibull

    tail_exponent = property(lambda self: self.law.tail_exponent)
    log_scale = property(lambda self: self.law.log_scale)
    scintillation_index = property(lambda self: self.law.scintillation_index)

    def log_cdf(self, log_gain):
        return self.law.log_cdf(log_gain)

    def log_survival(self, log_gain):
        power = np.exp(np.minimum(self.law.beta[:, None] * (log_gain - np.log(self.law.eta)[:, None]), 6))
        with np.errstate(divide="ignore"):
            return np.log(-np.expm1(self.law.alpha[:, None] * np.log1p(-np.exp(-power))))

    def log_density(self, log_gain):
        return self.law.log_density(log_gain)

    def draw(self, rng, count):
        return self.law.draw(rng, count)


def random_cases(count):
    rng = np.random.default_rng(5)
    law = ExponentiatedWeibull.from_shapes(rng.uniform(1, 5, count), rng.uniform(0.7, 6, count), 0)
    jitter = np.exp(rng.uniform(-4, -0.3, (count, 2))) * (rng.random((count, 2)) > 0.15)
    pointing = Beckmann(jitter, rng.normal(0, 0.4, (count, 2)) * (jitter > 0))
    return law, pointing, np.arange(count), rng.uniform(-2, 7, count)


@pytest.mark.parametrize("kernel", KERNELS, ids=repr)
def test_the_fft_gives_what_mellin_inversion_gives(kernel):
    law, pointing, links, margin = random_cases(60)
    expected, _ = fade_mean(kernel, Fade(law, pointing), links, margin, margin)
    found, error = fourier_mean(kernel, WeibullByItsCdf(law), pointing, links, margin, 0)
    worked = np.isfinite(error)
    assert worked.mean() > 0.8
    assert np.all(np.abs(found - expected)[worked] <= (error + 1e-11 * expected)[worked])


@pytest.mark.parametrize("kernel", KERNELS, ids=repr)
def test_the_outage_curve_gives_what_mellin_inversion_gives(kernel):
    law, pointing, links, margin = random_cases(8)
    expected, _ = fade_mean(kernel, Fade(law, pointing), links, margin, margin)
    found, error = distribution._by_quadrature(kernel, WeibullByItsCdf(law), pointing, links, margin, -700)
    assert found == pytest.approx(expected, rel=1e-9, abs=0)
    assert np.all(error < 1e-8 * found)


def test_a_law_through_quantiles_has_them():
    """A logistic law of ln h_a with the scale s has straight log odds, and E[h_a^n] = πns/sin(πns)."""
    chances, scale = np.array([1e-4, 1e-2, 0.1, 0.5, 0.9, 0.99]), 0.15
    law = TabulatedLaw.through(chances, scale * np.diff(special.logit(chances))[None])
    mean, square = 1 / np.sinc([scale, 2 * scale])
    deep = np.array([1e-30, 1e-9, 0.3])
    assert law.log_quantiles()[0](deep) == pytest.approx(scale * special.logit(deep) - np.log(mean))
    assert law.scintillation_index == pytest.approx(square / mean**2 - 1)
    assert law.tail_exponent == pytest.approx(1 / scale)


@pytest.mark.parametrize("name", METRICS)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"jitter_x_cm": 90, "jitter_y_cm": 4, "jitter_correlation": 0.5, "cn2": 1e-15},
        {"jitter_cm": 0, "averaging": "none", "wave": "plane"},
        {"overlap": "exact", "beam_width_cm": 8, "jitter_cm": 1.5, "boresight_x_cm": 1, "boresight_y_cm": 0},
    ],
)
def test_every_method_agrees(name, changes):
    link = LINK.replace(**changes)
    link = link.replace(snr_db=required_snr_db(link, [1e-2, 1e-9]))
    exact = METRICS[name](link)
    if name == "outage":
        assert exact == pytest.approx([1e-2, 1e-9], rel=1e-7)
    for method, points in (("monte-carlo", 1), ("importance", 2 * (name != "capacity"))):
        if points:
            found = METRICS[name](link, method=method, samples=3e4, full_output=True)
            value, error = (getattr(found, each)[:points] for each in (name, f"{name}_error"))
            assert np.all(np.abs(value - exact[:points]) < 4 * error)
            assert method != "importance" or np.all(error < 0.2 * value)


def test_a_curve_and_a_mixed_batch_give_what_each_link_gives_alone():
    laws, snr_db = ["wave_optics", "gamma_gamma", "wave_optics", "wave_optics"], np.linspace(60, 110, 41)
    cn2 = [2e-14, 2e-14, 0, 3e-15]
    together = outage_probability(LINK.replace(fading=laws, cn2=cn2), snr_db[:, None])
    for column, (law, each) in enumerate(zip(laws, cn2, strict=True)):
        alone = outage_probability(LINK.replace(fading=law, cn2=each), snr_db)
        assert together[:, column] == pytest.approx(alone, rel=1e-8, abs=0)


def test_exact_agrees_with_simulation_anywhere_in_the_fields_ranges():
    tried = 0
    for seed in [*range(7, 40), 58, 80, 98, 117]:
        with contextlib.suppress(InputError):
            link_parameters(link := Link(**extreme_fields(seed) | {"fading": "wave_optics"}))
            for name in ("outage", "ber"):
                exact = METRICS[name](link, full_output=True)
                simulated = METRICS[name](link, method="monte-carlo", samples=4000, full_output=True)
                allowed = sum(6 * getattr(each, f"{name}_error") for each in (exact, simulated)) + 10 / 4000
                assert abs(getattr(simulated, name) - getattr(exact, name)) <= allowed, (seed, name)
            tried += 1
    assert tried > 10
