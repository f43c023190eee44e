"""The channel's formulas against the paper, published tables, closed forms and mpmath."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from fso_outage import Link
from fso_outage.channel import atmosphere, attenuation
from fso_outage.channel.fading import GammaGamma, Lognormal, weibull_moment
from fso_outage.channel.fading import exponentiated_weibull as ew
from fso_outage.channel.fading.gamma_gamma import log_gamma_inverse_moment
from fso_outage.channel.pointing import formulas as pointing
from fso_outage.metrics.derived import derived_columns

# Computed apart from this package; each rounds to the value in the paper's Section V.
PAPER_LINK = {
    "rytov_variance": ("2.9841", "11.9364"),
    "scintillation_index": ("0.206937", "0.163751"),
    "aperture_averaging": ("0.187", "0.132"),
    "coherence_radius_mm": ("12.63", "5.50"),
    "alpha": ("4.573665", "4.312944"),
    "beta": ("1.183376", "1.354615"),
    "eta": ("0.522414", "0.584373"),
    "tail_exponent": ("5.41237", "5.84238"),
    "path_loss": ("0.345642", "0.826428"),
}
# dB/km from Kim, McArthur and Korevaar (2001), in a second-hand transcription.
KIM_VISIBILITY_KM = (0.05, 0.2, 0.5, 1, 2, 4, 10, 23)
KIM_TABLE = {785: "340 85 34 14 7 3 1 0.5", 1550: "340 85 34 10 4 2 0.4 0.2"}


def rounds_to(printed):
    return pytest.approx(float(printed), abs=0.5 * 10.0 ** -len(printed.partition(".")[2]))


@pytest.mark.parametrize("name", PAPER_LINK)
def test_parameters_of_the_papers_link(name):
    for weather, printed in zip(("moderate", "strong"), PAPER_LINK[name], strict=True):
        assert derived_columns(Link.preset(weather), "parameters")[name] == rounds_to(printed)


@pytest.mark.parametrize("wavelength_nm", KIM_TABLE)
def test_kims_published_attenuations(wavelength_nm):
    link = Link.preset("moderate", wavelength_nm=wavelength_nm, visibility_km=KIM_VISIBILITY_KM)
    ours = derived_columns(link, "parameters")["path_attenuation_db_per_km"]
    assert list(ours) == [rounds_to(printed) for printed in KIM_TABLE[wavelength_nm].split()]


@pytest.mark.parametrize(
    ("km", "q"), [(0.3, 0), (0.5, 0), (0.8, 0.3), (1, 0.5), (4, 0.98), (6, 1.3), (50, 1.3), (50.1, 1.6)]
)
def test_each_branch_of_kims_exponent(km, q):
    assert attenuation.kim_exponent(km * 1e3) == pytest.approx(q)


def test_attenuation_is_in_decibels_not_nepers():
    link = Link.preset("moderate", attenuation_db_per_km=10, distance_km=2)
    assert derived_columns(link, "parameters")["path_loss"] == pytest.approx(0.01)


@pytest.mark.parametrize(("rytov", "shapes"), [(1.6, (4.0, 1.9)), (3.5, (4.2, 1.4))])
def test_textbook_gamma_gamma_shapes_of_a_point_receiver(rytov, shapes):
    """These fail if σ_R stands for σ_R² under the power 12/5."""
    law = GammaGamma.from_log_variances(*atmosphere.log_irradiance_variances(rytov, 0, 1e3, 1.55e-6))
    assert (law.large_scale_shape, law.small_scale_shape) == pytest.approx(shapes, abs=0.05)


@pytest.mark.parametrize("law", [GammaGamma, Lognormal])
def test_mean_is_one_and_variance_is_the_scintillation_index(law):
    """This fails if a log-amplitude variance stands for the log-intensity one."""
    moments = law.from_log_variances(np.array([0.1]), np.array([0.2])).log_inverse_moment(
        np.array([[-1.0, -2]])
    )
    assert moments[0] == pytest.approx([0, 0.3], abs=1e-12)


@pytest.mark.parametrize("index", [1e-3, 0.2, 1.2])
def test_weibull_density_and_cdf_match_scipy_and_the_mean_is_one(index):
    alpha = ew.shape_alpha(index)
    beta = ew.shape_beta(index, alpha)
    eta = ew.scale_eta(alpha, beta)
    law, gain = stats.exponweib(alpha, beta, scale=eta), np.array([0.5, 0.9, 1.03])
    assert ew.density(gain, alpha, beta, eta) == pytest.approx(law.pdf(gain), rel=1e-10)
    assert ew.cdf(gain, alpha, beta, eta) == pytest.approx(law.cdf(gain), rel=1e-10)
    assert integrate.quad(law.isf, 0, 1)[0] == pytest.approx(1, rel=1e-8)


def test_g1_is_the_series_of_eq4_where_that_ends():
    """For α = 3 the series has three terms."""
    assert ew.g1(3.0, 2.0) == pytest.approx(1 - 2 / 2**1.5 + 1 / 3**1.5, rel=1e-13)


def test_eq14_is_the_limit_of_eq2():
    assert ew.density_near_zero(1e-9, 4.5, 1.2, 0.5) / ew.density(1e-9, 4.5, 1.2, 0.5) == pytest.approx(1)


@pytest.mark.parametrize("z", [0.5, -3.0, 2.9, 1 + 2j, -4 + 1j, 4.5 + 3j])
def test_weibull_moment_has_its_closed_form_for_a_whole_alpha(z):
    expected = 3 * mpmath.gamma(1 - z) * (1 - 2 * mpmath.mpf(2) ** (z - 1) + mpmath.mpf(3) ** (z - 1))
    factor, exponent = weibull_moment.inverse_moment(np.array([3.0]), np.ones(1), np.array([[z]]))
    assert (factor * np.exp(exponent)).item() == pytest.approx(complex(expected), rel=1e-11)


@pytest.mark.parametrize("shape", [2.0, 999.0, 1001.0, 1e7, 1e15])
def test_gamma_moment_keeps_its_digits_for_a_large_shape(shape):
    s = (0.9 + 2j) * shape**0.5
    with mpmath.workdps(50):
        a = mpmath.mpf(shape)
        expected = complex(mpmath.exp(mpmath.loggamma(a - s) - mpmath.loggamma(a) + s * mpmath.log(a)))
    assert np.exp(log_gamma_inverse_moment(np.array([shape]), np.array([[s]]))).item() == pytest.approx(
        expected, rel=1e-10
    )


def test_eq6_matches_a_gaussian_beam_on_a_disc():
    """The exact share is a noncentral chi-squared probability. This fails if A0 is counted twice."""
    width, radius = 2.0, np.array([1e-9, 0.5, 1.0])
    exact = stats.ncx2.cdf((0.1 / width) ** 2, 2, (2 * radius / width) ** 2)
    assert pointing.pointing_gain(radius, 0.1, width) == pytest.approx(exact, rel=1e-4)


def test_beckmann_density_is_rice_for_equal_jitters():
    radius = np.linspace(0.01, 1.5, 20)
    expected = stats.rice.pdf(radius, 0.5 / 0.1, scale=0.1)
    assert pointing.beckmann_density(radius, 0.1, 0.1, 0.3, -0.4) == pytest.approx(expected, rel=1e-10)


def test_eq8_is_the_mgf_of_eq7_and_is_empty_past_its_pole():
    errors, radius = (0.3, 0.15, 0.1, 0.2), np.linspace(0, 4, 2001)
    mean = integrate.simpson(pointing.beckmann_density(radius, *errors) * np.exp(2 * radius**2), x=radius)
    assert pointing.squared_radius_mgf(2, *errors) == pytest.approx(mean, rel=1e-8)
    assert np.isnan(pointing.squared_radius_mgf(6, *errors))
