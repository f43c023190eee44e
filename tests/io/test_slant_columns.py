"""Tables of slant paths, and older tables whose own columns have the same names."""

import pytest
from support import command

from fso_outage import Link, outage_probability

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
LEO = ("--preset", "leo_downlink", "--snr-db", 100)
HORIZONTAL = {
    "distance_km": 3, "wavelength_nm": 1550, "aperture_diameter_cm": 10, "cn2": 2e-14, "visibility_km": 4,
    "beam_width_cm": 200, "jitter_cm": 35, "snr_db": 90,
}  # fmt: skip


def run(name, columns, *flags):
    text = f"{','.join(columns)}\n{','.join(map(str, columns.values()))}\n"
    return command(name, "-", *flags, stdin=text.encode())


@pytest.mark.parametrize(
    ("columns", "fields"),
    [
        ({"Elevation angle (°)": 45}, {"elevation_deg": 45}),
        ({"Orbit altitude (m)": 6e5}, {"altitude_km": 600}),
        ({"Station altitude (km)": 2.4}, {"station_altitude_m": 2400}),
        ({"RMS wind speed (m/s)": 30}, {"wind_m_per_s": 30}),
        ({"Ground Cn2": 1e-13, "Direction": "Up"}, {"ground_cn2": 1e-13, "direction": "uplink"}),
        ({"Zenith transmission": 0.7}, {"zenith_transmittance": 0.7}),
        ({"Beam waist (mm)": 15, "Focus (m)": -900}, {"beam_waist_cm": 1.5, "focus_km": -0.9}),
    ],
)
def test_headers_as_people_write_them(columns, fields):
    expected = outage_probability(Link.preset("leo_downlink", **fields), 100)
    assert float(run("outage", columns, *LEO).rows[0]["outage"]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Elevation", "elevation_deg"),
        ("elevaton_deg", "elevation_deg"),
        ("Zenith angle (deg)", "90° less"),
        ("Wind speed (m/s)", "not the wind at the ground"),
        ("Atmospheric transmittance", "zenith_transmittance"),
        ("OGS alt (m)", "station_altitude_m"),
        ("Focal length", "focus_km"),
        ("Wind (m/s)", "not the wind at the ground"),
        ("Altitude (m)", "station_altitude_m"),
        ("Elevation (m)", "station_altitude_m"),
        ("Zenith loss (dB)", "zenith_transmittance"),
        ("Tx aperture (cm)", "beam_waist_cm"),
        ("Slant range (km)", "follows from altitude_km"),
        ("Waist diameter (mm)", "1/e² radius"),
        ("r0 (cm)", "follows from ground_cn2"),
    ],
)
def test_a_column_that_the_preset_would_stand_in_for_is_refused(header, words):
    assert run("outage", {header: 0.5}, *LEO).refused(header, words)


def test_a_column_of_directions_is_not_passed_over():
    assert run("outage", {"elevation_deg": 30, "Link type": "Uplink"}, *LEO).refused("did you mean direction")


def test_the_advice_on_a_pass_with_its_range_leads_to_the_slant_path():
    columns = {"Elevation (deg)": 30, "Altitude (km)": 500, "Range (km)": 909}
    assert run("outage", columns, *LEO).refused("--keep 'Range (km)'")
    kept = run("outage", columns, *LEO, "--keep", "Range (km)")
    assert kept.rows[0]["outage"] == command("outage", *LEO).rows[0]["outage"]


def test_a_stations_name_passes_through():
    assert run("outage", {"Station": "Tenerife", "elevation_deg": 40}, *LEO).rows[0]["Station"] == "Tenerife"


@pytest.mark.parametrize("name", ["outage", "parameters"])
def test_beside_a_whole_horizontal_link_the_columns_stay_the_users_own(name):
    own = {"direction": "north", "altitude_km": 0.03, "elevation_deg": 2, "wind_m_per_s": "calm"}
    own |= {"tracking": "yes", "beam_waist_cm": 1.2, "ground_cn2": 1e-13, "focus_km": 0}
    outcome, (plain,) = run(name, HORIZONTAL | own), run(name, HORIZONTAL).rows
    assert outcome.rows == [plain | {header: str(value) for header, value in own.items()}]
    assert all(repr(header) in outcome.err for header in own)


def test_design_passes_an_older_tables_waist_through():
    link = {name: value for name, value in HORIZONTAL.items() if name != "beam_width_cm"} | {
        "target_outage": 1e-4
    }
    assert run("design", link | {"Waist (mm)": 2}).rows == [run("design", link).rows[0] | {"Waist (mm)": "2"}]


def test_a_slant_path_in_the_table_is_not_dropped_for_a_horizontal_preset():
    columns = {"altitude_km": 500, "elevation_deg": 30, "snr_db": 90}
    assert run("outage", columns, "--preset", "moderate").refused("give ground_cn2", "If they are your own")


@pytest.mark.parametrize("flags", [(), ("--direction", "uplink", "--tracking", "ideal")])
def test_parameters_can_be_piped_on(flags):
    table = command("parameters", *LEO[:2], "--elevation-deg", "30,60", *flags).out
    piped = command("outage", "-", *LEO[2:], stdin=table.encode())
    direct = command("outage", *LEO, "--elevation-deg", "30,60", *flags)
    assert [float(row["outage"]) for row in piped.rows] == pytest.approx(
        [float(row["outage"]) for row in direct.rows]
    )
