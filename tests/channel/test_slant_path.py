"""A slant path's geometry and turbulence. Published values are second-hand: we did not open their sources."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special
from support import DATA

from fso_outage import Link, link_parameters, required_snr_db
from fso_outage.channel import layers
from fso_outage.channel.slant_path import air_mass, altitude_along
from fso_outage.link.points import blocks

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
LEO = Link.preset("leo_downlink")


def test_the_parameters_match_the_independent_reference():
    table = pd.read_csv(DATA / "slant.csv")
    references = [name for name in table if name.startswith("reference_")]
    found = link_parameters(table.drop(columns=references))
    for name in references:
        given = table[name].notna()
        np.testing.assert_allclose(
            found[name.removeprefix("reference_")][given], table[name][given], rtol=2e-4
        )


@pytest.mark.parametrize(
    ("wind", "published"), [(21, [0.23, 0.13, 0.10, 0.07]), (30, [0.36, 0.21, 0.16, 0.10])]
)
def test_the_rytov_variances_of_itu_r_p1622(wind, published):
    # Its integral ends 20 km up.
    link = LEO.replace(
        altitude_km=20, elevation_deg=75, station_altitude_m=5.5, wavelength_nm=[532, 850, 1064, 1550]
    )
    assert list(link_parameters(link.replace(wind_m_per_s=wind))["rytov_variance"].round(2)) == published


def test_andrews_and_phillips_geostationary_example():
    # Their range of 38,500 km at 60° is that to an altitude of 37,760 km. They take the secant law.
    link = LEO.replace(altitude_km=37_760, elevation_deg=60, wavelength_nm=1060, beam_waist_cm=2)
    found = link_parameters(link.replace(direction="uplink"))
    assert found["slant_range_km"] == pytest.approx(38_500, rel=1e-3)
    assert found["fried_parameter_cm"] == pytest.approx(11.24, rel=5e-3)
    assert found["isoplanatic_angle_urad"] == pytest.approx(13.5, rel=5e-3)
    assert round(found["rytov_variance"], 2) == 0.13
    assert round(found["scintillation_index"], 2) == 0.07


def test_the_ranges_of_liang_2022():
    # Its Earth is 7 km wider than ours, which is worth 0.03 % at 10°.
    found = link_parameters(LEO.replace(altitude_km=550, station_altitude_m=1000, elevation_deg=[10, 40]))
    np.testing.assert_allclose(found["slant_range_km"], [1813.4, 810.7], rtol=5e-4)


def test_the_measured_fades_of_osirisv1_agree():
    steady = LEO.replace(altitude_km=600, station_altitude_m=600, elevation_deg=[10, 20], jitter_mrad=0)
    faded = required_snr_db(steady.replace(fading="lognormal"), 0.01)
    fades_db = (faded - required_snr_db(steady.replace(scintillation_index=0), 0.01)) / 2
    assert np.all(abs(fades_db - [4.2, 1.9]) < [1.8, 0.9])
    assert list(fades_db.round(1)) == [5.2, 2.1]


def test_two_measurements_disagree_as_the_docs_say():
    # KIODO measured 0.2 and 0.1, and LCRD 0.063.
    kiodo = LEO.replace(altitude_km=600, station_altitude_m=600, wavelength_nm=847, elevation_deg=[5, 30])
    assert list(link_parameters(kiodo)["aperture_averaging"].round(2)) == [0.19, 0.04]
    lcrd = LEO.replace(altitude_km=35_786, station_altitude_m=2286, elevation_deg=90)
    assert round(link_parameters(lcrd)["rytov_variance"], 3) == 0.041


def test_the_ground_layer_starts_at_the_station():
    # From the independent calculation. The other readings of the profile give 79, 19 and 69 cm.
    found = link_parameters(LEO.replace(station_altitude_m=2400, elevation_deg=90))
    assert found["fried_parameter_cm"] == pytest.approx(21.17, rel=5e-4)
    assert found["rytov_variance"] == pytest.approx(0.04076, rel=5e-4)


def test_the_air_mass_is_kasten_and_youngs():
    # Their value at the horizon, and the secant law high up.
    assert air_mass(0.0) == pytest.approx(37.92, abs=0.01)
    assert air_mass(np.radians(60)) == pytest.approx(2 / np.sqrt(3), rel=1e-3)
    assert link_parameters(LEO)["path_loss"] == pytest.approx(0.9**2, rel=1e-3)


def test_a_range_gives_its_elevation_back():
    rng = np.random.default_rng(1)
    fields = {
        "altitude_km": 10 ** rng.uniform(1, 5.6, 200),
        "station_altitude_m": rng.uniform(-400, 9000, 200),
    }
    elevation = rng.uniform(0, 89, 200)
    (low,), (zenith,) = (blocks(LEO.replace(**fields, elevation_deg=each)) for each in (elevation, 90))
    moved = zenith.channel.path.at_distance(low.channel.path.distance)
    np.testing.assert_allclose(np.degrees(moved.elevation), elevation, atol=1e-6)
    np.testing.assert_allclose(
        altitude_along(moved.distance, moved.elevation, moved.station_altitude), 1e3 * fields["altitude_km"]
    )


@pytest.mark.parametrize("u", [0, 1e-5, 0.03, 1, 7])
def test_the_apertures_integral_against_a_plain_sum(u):
    t = np.exp(log_t := np.linspace(-30, 5, 700_001))
    disc = (2 * special.j1(u * t) / (u * t)) ** 2 if u else 1
    # Past the last node the cosine averages out, and only a point receiver sees anything.
    tail = 0.6 * t[-1] ** (-5 / 3) * (u < 1e-4)
    expected = np.trapezoid(t ** (-5 / 3) * disc * 2 * np.sin(t**2 / 2) ** 2, log_t) + tail
    assert layers._aperture_integral(np.array(u)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("altitude_km", "elevation_deg"), [(500, 0), (500, 3), (12, 40), (0.3, 10), (4e5, 90)]
)
def test_the_layers_against_adaptive_quadrature(altitude_km, elevation_deg):
    link = LEO.replace(altitude_km=altitude_km, elevation_deg=elevation_deg, ground_cn2=1e-13)
    found = link_parameters(link)

    def integrand(s):
        h = np.sqrt(6371e3**2 + s**2 + 2 * 6371e3 * s * np.sin(np.radians(elevation_deg))) - 6371e3
        cn2 = 0.00594 * (21 / 27) ** 2 * (h / 1e5) ** 10 * np.exp(-h / 1e3) + 2.7e-16 * np.exp(-h / 1500)
        return (cn2 + 1e-13 * np.exp(-h / 100)) * s ** (5 / 6)

    end = min(1e3 * found["slant_range_km"], 2e6)
    total, _ = integrate.quad(integrand, 0, end, points=end * np.logspace(-6, -0.1, 40), epsabs=0, limit=200)
    assert found["rytov_variance"] == pytest.approx(
        2.2526 * (2 * np.pi / 1550e-9) ** (7 / 6) * total, rel=1e-5
    )


def test_the_point_ahead_angle():
    # 2v/c at the zenith, with v = 7616.6 m/s at 500 km; the independent 30.28 at 30°; none for a platform.
    link = LEO.replace(tracking="ideal", altitude_km=[500, 500, 20], elevation_deg=[90, 30, 30])
    np.testing.assert_allclose(link_parameters(link)["point_ahead_urad"], [50.81, 30.28, 0], atol=0.01)
