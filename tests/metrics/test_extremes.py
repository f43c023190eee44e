"""Links at and between the ends of every field's range. Any warning from numpy fails a test here."""

import contextlib

import numpy as np
import pytest
from extreme_links import extreme_fields
from scipy import integrate, special, stats
from support import command

from fso_outage import InputError, Link, bit_error_rate, ergodic_capacity, link_parameters, outage_probability
from fso_outage.link.schema import FIELDS

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
METRICS = {"outage": outage_probability, "ber": bit_error_rate, "capacity": ergodic_capacity}
SAMPLES = 4000
LINKS_A_TEST = 25


def possible_links(seeds):
    for seed in seeds:
        # Some combinations have no meaning, such as turbulence on a path of a million km.
        with contextlib.suppress(InputError):
            link_parameters(link := Link(**extreme_fields(seed)))
            yield seed, link


@pytest.mark.parametrize("first_seed", range(0, 100, LINKS_A_TEST))
def test_exact_agrees_with_simulation_anywhere_in_the_fields_ranges(first_seed):
    links = list(possible_links(range(first_seed, first_seed + LINKS_A_TEST)))
    assert len(links) > LINKS_A_TEST / 2
    for seed, link in links:
        for name, metric in METRICS.items():
            exact = metric(link, full_output=True)
            simulated = metric(link, method="monte-carlo", samples=SAMPLES, full_output=True)
            if name == "capacity" and "fewer than 10" in str(simulated.warnings):
                continue
            value, error = getattr(exact, name), getattr(exact, f"{name}_error")
            # The samples are in single precision, and can miss an event that is rarer than they are many.
            allowed = 6 * getattr(simulated, f"{name}_error") + error + 1e-5 * value
            allowed += 1e-300 if name == "capacity" else 10 / SAMPLES
            assert abs(getattr(simulated, name) - value) <= allowed, (seed, name)


@pytest.mark.parametrize("fading", FIELDS["fading"].choices)
def test_each_fields_ends_beside_a_usual_value_give_what_they_give_alone(fading):
    """A batch shares its arithmetic, in which one link's 0 must not disturb the others."""
    usual = Link.preset(
        "moderate", mean_snr_db=30, threshold_snr_db=10, sensitivity_dbm=-30, fading="lognormal"
    )
    shapes = {"fading_alpha": 4, "fading_beta": 2, "scatter_fraction": 0.2}
    usual = usual.replace(fading=fading, **(shapes if fading == "malaga" else {}))
    tried = 0
    for name, field in FIELDS.items():
        for end in () if field.choices else (field.lowest, field.highest):
            companions = {field.partner: 2} if field.partner in shapes else {}
            with contextlib.suppress(InputError):
                values = [float(field.typical), end]
                together = outage_probability(usual.replace(**companions, **{name: values}), full_output=True)
                alone = outage_probability(usual.replace(**companions, **{name: end}), full_output=True)
                allowed = together.outage_error[1] + alone.outage_error + 1e-9 * alone.outage
                assert abs(together.outage[1] - alone.outage) <= allowed, (name, end)
                tried += 1
    assert tried > 50


def gamma_gamma_cdf(gain, alpha=4, beta=2):
    """By quadrature over one of the two gamma variables."""

    def integrand(large):
        return stats.gamma.pdf(large, alpha, scale=1 / alpha) * special.gammainc(beta, beta * gain / large)

    return integrate.quad(integrand, 0, 40, epsabs=1e-13, epsrel=1e-13)[0]


@pytest.mark.parametrize("jitter_cm", [0, 1e-7, 1e-4, 1e-3])
def test_a_beam_far_off_the_aperture_keeps_its_jitter_and_an_honest_error(jitter_cm):
    """So far out the loss is linear in the jitter, so the gain over its mean is log-normal."""
    spread = 4 * (1e5 - 5) * jitter_cm / 20**2
    deviations, weights = special.roots_hermitenorm(24)
    gains = 0.1 * np.exp(spread * deviations + spread**2 / 2)
    expected = np.average([gamma_gamma_cdf(gain) for gain in gains], weights=weights)
    link = Link(
        fading="gamma_gamma", fading_alpha=4, fading_beta=2, aperture_diameter_cm=10, beam_width_cm=20,
        overlap="exact", jitter_cm=jitter_cm, boresight_x_cm=1e5, mean_snr_db=30, threshold_snr_db=10,
    )  # fmt: skip
    found = outage_probability(link, full_output=True)
    assert found.outage == pytest.approx(expected, rel=1e-6)
    # The loss is 5e7 nepers, of which a double holds only 8 decimals.
    assert 1e-10 < found.outage_error < 1e-6
    assert "see the error column" in found.warnings
    assert outage_probability(link.replace(jitter_cm=0.01)) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
@pytest.mark.parametrize(("boresight_cm", "jitter_cm"), [(5e3, 1e-6), (1e5, 0), (200, 1e-10)])
def test_simulations_keep_their_digits_far_off_the_aperture(method, boresight_cm, jitter_cm):
    """With a mean SNR and next to no jitter, only the log-normal fading is left."""
    link = Link(
        fading="lognormal", scintillation_index=np.e - 1, aperture_diameter_cm=10, beam_width_cm=20,
        overlap="exact", boresight_x_cm=boresight_cm, jitter_x_cm=0, jitter_y_cm=jitter_cm, mean_snr_db=30,
        threshold_snr_db=10,
    )  # fmt: skip
    found = outage_probability(link, method=method, samples=100_000, full_output=True)
    assert found.outage == pytest.approx(stats.norm.cdf(np.log(0.1) + 0.5), abs=4 * found.outage_error)


def test_a_link_with_no_turbulence_beside_a_strong_one_prints_no_raw_warning():
    flags = ("--preset", "moderate", "--snr-db", 90, "--fading", "fisher_snedecor", "--cn2", "0,2e-14")
    first, second = command("outage", *flags).rows
    assert first["warnings"] == ""
    assert "Fisher-Snedecor a > b" in second["warnings"]
