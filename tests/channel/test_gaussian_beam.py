"""A beam that is given by its waist. Values called independent were computed apart from this package."""

import numpy as np
import pytest
from scipy import integrate

from fso_outage import Link, gain_distribution, link_parameters, outage_probability
from fso_outage.link.points import blocks

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
HORIZONTAL = Link(distance_km=2, wavelength_nm=1550, aperture_diameter_cm=1, cn2=2e-15, beam_waist_cm=2.5)
UPLINK = Link.preset("leo_downlink", direction="uplink", beam_waist_cm=5)
RADII = ("long_term_radius_cm", "short_term_radius_cm", "wander_cm")


@pytest.mark.parametrize(
    ("link", "long_term", "short_term", "both_axes", "on_axis_index"),
    [
        (UPLINK, 1386.5, 1019.0, 664.9, 0.08721),
        (HORIZONTAL, 4.897, 4.729, 0.8986, 0.03636),
        (HORIZONTAL.replace(focus_km=2), 4.198, 3.988, 0.9267, 0.02056),
    ],
    ids=["uplink", "collimated", "focused"],
)
def test_the_independent_values(link, long_term, short_term, both_axes, on_axis_index):
    found = link_parameters(link.replace(averaging="none"))
    expected = [long_term, short_term, both_axes / np.sqrt(2)]
    assert [found[name] for name in RADII] == pytest.approx(expected, rel=2e-4)
    # On a horizontal path, Eq. (5) adds a little to the first order.
    assert found["scintillation_index"] == pytest.approx(on_axis_index, rel=2e-4 if link is UPLINK else 6e-3)


def test_andrews_and_phillips_horizontal_example():
    """Second-hand. Their radii agree, and their wander of 3.35 cm is that of a larger coefficient."""
    found = link_parameters(HORIZONTAL.replace(distance_km=1, cn2=1e-13, beam_waist_cm=1))
    assert [found[name] for name in RADII[:2]] == pytest.approx([6.52, 5.59], rel=0.02)
    assert np.sqrt(2) * found["wander_cm"] == pytest.approx(2.48, abs=0.005)


def test_tracking_leaves_the_independent_share_of_the_wander():
    tracked = UPLINK.replace(tracking=["none", "ideal"])
    free, left = link_parameters(tracked)["wander_cm"]
    assert (left / free) ** 2 == pytest.approx(0.0899, abs=5e-5)
    assert list(link_parameters(tracked.replace(point_ahead_urad=0))["wander_cm"]) == [free, 0]
    assert np.ptp(link_parameters(tracked)["short_term_radius_cm"]) == 0


def test_in_a_vacuum_it_is_the_textbook_beam():
    found = link_parameters(HORIZONTAL.replace(cn2=0, focus_km=[np.inf, 2, -1]))
    far_field = 1550e-9 * 2e3 / (np.pi * 0.025)
    expected = 100 * np.hypot(0.025 * np.array([1, 0, 3]), far_field)
    np.testing.assert_allclose([found[name] for name in RADII], [expected, expected, np.zeros(3)])


@pytest.mark.parametrize(("waist_cm", "wave"), [(0.002, "spherical"), (200, "plane")])
def test_a_tiny_and_a_huge_waist_scintillate_as_the_two_waves(waist_cm, wave):
    link = HORIZONTAL.replace(cn2=[1e-16, 3e-14, 3e-13], aperture_diameter_cm=8)
    of_wave = link_parameters(link.replace(beam_width_cm=100, wave=wave))["scintillation_index"]
    of_beam = link_parameters(link.replace(beam_waist_cm=waist_cm))["scintillation_index"]
    np.testing.assert_allclose(of_beam, of_wave, rtol=7e-3)


def test_wander_is_jitter_that_is_independent_of_the_mounts():
    """The same link by its width, with the covariances added by hand."""
    mount = {"jitter_x_cm": 300.0, "jitter_y_cm": 700.0, "jitter_correlation": 0.6, "boresight_x_cm": 200}
    link = UPLINK.replace(**mount, snr_db=[100, 130])
    found = link_parameters(UPLINK)
    x, y = np.hypot([300, 700], found["wander_cm"])
    by_hand = link.replace(
        beam_width_cm=found["short_term_radius_cm"],
        scintillation_index=found["scintillation_index"],
        jitter_x_cm=x,
        jitter_y_cm=y,
        jitter_correlation=0.6 * 300 * 700 / (x * y),
    )
    np.testing.assert_allclose(outage_probability(link), outage_probability(by_hand), rtol=1e-7)


def test_a_distribution_without_jitter_has_the_wander():
    law = gain_distribution(UPLINK.replace(jitter_mrad=0), 0.1)["cumulative_probability"]
    assert law == pytest.approx(
        outage_probability(UPLINK.replace(jitter_mrad=0, mean_snr_db=20, threshold_snr_db=0))
    )
    assert law > 0.01


def test_the_wander_of_a_beam_with_its_focus_inside_the_path():
    """By adaptive quadrature. The focus is a sharp peak between the model's layers."""

    def integrand(s):
        return (2e3 - s) ** 2 * np.hypot(0.05 * (1 - s / 300), 1550e-9 * s / (np.pi * 0.05)) ** (-1 / 3)

    expected = 100 * np.sqrt(4.569 * 2e-15 * integrate.quad(integrand, 0, 2e3, points=[300])[0] / 2)
    found = link_parameters(HORIZONTAL.replace(beam_waist_cm=5, focus_km=0.3))["wander_cm"]
    assert found == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("link", [HORIZONTAL, UPLINK], ids=["horizontal", "uplink"])
def test_turbulence_only_widens_a_beam_and_each_width_has_its_waist(link):
    rng = np.random.default_rng(2)
    strength = {"cn2" if link is HORIZONTAL else "ground_cn2": 10 ** rng.uniform(-17, -11, 500)}
    focus = rng.choice([-1, 1], 500) * 10 ** rng.uniform(-2, 4, 500)
    (block,) = blocks(link.replace(**strength, beam_waist_cm=10 ** rng.uniform(-2, 2, 500), focus_km=focus))
    channel = block.channel
    in_vacuum = channel.beam.vacuum_width(channel.path.distance)
    assert np.all(in_vacuum <= channel.spot.short_term * (1 + 1e-7))
    assert np.all(channel.spot.short_term <= channel.spot.long_term)
    same = channel.with_beam_width(in_vacuum)
    np.testing.assert_allclose(same.beam.vacuum_width(channel.path.distance), in_vacuum, rtol=1e-7)
    assert np.all(same.waist <= channel.waist * (1 + 1e-7))
