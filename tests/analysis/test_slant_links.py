"""Each question, asked of slant paths and of beams with a waist. Searches are held to the plain outage."""

import contextlib

import numpy as np
import pandas as pd
import pytest
from extreme_links import extreme_slant_or_waist
from support import command, evaluate

import fso_outage
from fso_outage import (
    InputError,
    Link,
    link_budget,
    link_parameters,
    optimum_beam_width,
    outage_probability,
    required_snr_db,
    solve,
)
from fso_outage.metrics.result_warnings import ResultWarning

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
POWER = {"transmit_power_dbm": 27, "sensitivity_dbm": -32, "target_outage": 1e-4}
DOWNLINK = Link.preset("leo_downlink", **POWER)
UPLINK = DOWNLINK.replace(direction="uplink", jitter_mrad=0.003, transmit_power_dbm=30)
HORIZONTAL = Link.preset("moderate", beam_waist_cm=0.1, **POWER).replace(transmit_power_dbm=10)
LEO = ("--preset", "leo_downlink", "--snr-db", 100)


def warnings_of(link):
    return {each for each in ResultWarning if each.value in evaluate(link).warnings.split("; ")}


@pytest.mark.parametrize(
    "link",
    [
        DOWNLINK,
        UPLINK,
        UPLINK.replace(tracking="ideal"),
        DOWNLINK.replace(altitude_km=20, transmit_power_dbm=0),
    ],
    ids=["downlink", "uplink", "tracked", "platform"],
)
def test_the_budget_and_solve_give_the_lowest_elevation(link):
    budget = link_budget(link)
    lowest = budget["lowest_elevation_deg"]
    assert outage_probability(link.replace(elevation_deg=lowest)) == pytest.approx(1e-4, rel=1e-4)
    assert solve(link, "elevation_deg")["required_elevation_deg"] == pytest.approx(lowest, abs=1e-4)
    assert np.isnan(budget["longest_distance_km"])


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"transmit_power_dbm": 0}, ResultWarning.NO_ELEVATION),
        ({"transmit_power_dbm": 90, "cn2": 0}, ResultWarning.ANY_ELEVATION),
        ({"transmit_power_dbm": 45}, ResultWarning.STRONG_DOWNLINK_AT_LOWEST),
        ({"transmit_power_dbm": 45, "direction": "uplink"}, ResultWarning.STRONG_UPLINK_AT_LOWEST),
        (
            {"elevation_deg": 60, "fading": "lognormal", "transmit_power_dbm": 35},
            ResultWarning.SLANT_LOGNORMAL,
        ),
        (
            {"direction": "uplink", "transmit_power_dbm": 150, "target_outage": 0.5},
            ResultWarning.STRONG_UPLINK_AT_LOWEST,
        ),
        ({"scintillation_index": 0.1}, ResultWarning.FADING_HELD_AT_LOWEST),
    ],
)
def test_a_budget_says_where_its_elevation_is_in_doubt(changes, warning):
    assert warning.value in link_budget(DOWNLINK.replace(**changes))["warnings"]


def test_a_budget_prints_and_draws_its_elevation(tmp_path):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in POWER.items()]
    outcome = command("budget", *LEO[:2], *flags, "--format", "table", "--plot", tmp_path / "b.png")
    assert f"down to an elevation of {link_budget(DOWNLINK)['lowest_elevation_deg']:.4g}°" in outcome.out
    assert (tmp_path / "b.png").exists()


def test_a_beam_keeps_its_waist_out_to_the_longest_distance():
    link = HORIZONTAL.replace(jitter_mrad=0.1, boresight_x_cm=0, boresight_y_cm=0)
    budget = link_budget(link)
    farthest = link.replace(distance_km=budget["longest_distance_km"])
    assert outage_probability(farthest) == pytest.approx(1e-4, rel=1e-4)
    assert budget["beam_width_at_longest_cm"] == pytest.approx(
        link_parameters(farthest)["short_term_radius_cm"]
    )


@pytest.mark.parametrize(
    "link", [DOWNLINK, UPLINK, UPLINK.replace(jitter_mrad=0), HORIZONTAL, HORIZONTAL.replace(focus_km=-1)]
)
def test_no_waist_within_the_models_range_beats_the_designs(link):
    best = optimum_beam_width(link, full_output=True)
    chosen = link.replace(beam_waist_cm=best.optimum_beam_waist_cm)
    assert required_snr_db(chosen) == pytest.approx(best.required_snr_db, abs=1e-6)
    assert link_parameters(chosen)["short_term_radius_cm"] == pytest.approx(best.optimum_beam_width_cm)
    others = link.replace(beam_waist_cm=np.geomspace(0.02, 2.5, 300))
    assert best.required_snr_db <= required_snr_db(others).min() + 1e-4


def test_an_uplink_is_designed_by_its_waist_in_whichever_form_it_came():
    by_waist, by_angle = (
        optimum_beam_width(each, full_output=True) for each in (UPLINK, UPLINK.replace(divergence_mrad=1))
    )
    assert by_angle.optimum_beam_waist_cm == pytest.approx(by_waist.optimum_beam_waist_cm, rel=1e-6)
    assert by_angle.warnings == ""
    again = UPLINK.replace(divergence_mrad=by_angle.optimum_divergence_mrad)
    assert required_snr_db(again) == pytest.approx(by_waist.required_snr_db, abs=1e-6)


@pytest.mark.parametrize("beam", [{"beam_waist_cm": 1}, {"divergence_mrad": 1}])
@pytest.mark.parametrize("overlap", ["gaussian", "exact"])
def test_without_jitter_a_design_stops_at_diffraction(beam, overlap):
    link = DOWNLINK.replace(**beam, jitter_mrad=0, aperture_diameter_cm=10, overlap=overlap, cn2=0)
    best = optimum_beam_width(link, full_output=True)
    assert best.optimum_beam_width_cm == pytest.approx(100 * np.sqrt(2 * 1550e-9 * 909_425 / np.pi), rel=1e-5)
    assert ResultWarning.OPTIMUM_AT_DIFFRACTION.value in best.warnings
    assert np.isnan(best.paper_beam_width_cm)


def test_a_tracked_design_stops_where_the_model_ends():
    best = optimum_beam_width(UPLINK.replace(tracking="ideal", jitter_mrad=0), full_output=True)
    assert best.warnings == ResultWarning.OPTIMUM_AT_WIDEST_WAIST.value
    assert best.optimum_beam_waist_cm == pytest.approx(0.2 * 12.72, rel=3e-3)


def test_a_horizontal_design_by_width_is_warned_under_diffraction():
    space = Link(distance_km=2000, wavelength_nm=1550, aperture_diameter_cm=8, cn2=0, attenuation_db_per_km=0)
    best = optimum_beam_width(space.replace(jitter_cm=1), 1e-6, full_output=True)
    assert ResultWarning.UNDER_DIFFRACTION.value in best.warnings


def test_the_command_keeps_the_waist_as_the_form_to_design():
    outcome = command("design", *LEO[:2], "--beam-waist-cm", 3, "--target-outage", 1e-4)
    expected = optimum_beam_width(DOWNLINK, full_output=True).optimum_beam_waist_cm
    assert float(outcome.rows[0]["optimum_beam_waist_cm"]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        (DOWNLINK, set()),
        (UPLINK, set()),
        (DOWNLINK.replace(elevation_deg=13), set()),
        (DOWNLINK.replace(elevation_deg=12), {ResultWarning.STRONG_DOWNLINK}),
        (UPLINK.replace(elevation_deg=24), {ResultWarning.STRONG_UPLINK}),
        (UPLINK.replace(beam_waist_cm=2.6), {ResultWarning.WIDE_WAIST}),
        (UPLINK.replace(fading="lognormal"), {ResultWarning.SLANT_LOGNORMAL}),
        (UPLINK.replace(divergence_mrad=0.05), {ResultWarning.WAIST_FROM_DIVERGENCE}),
        (UPLINK.replace(scintillation_index=0.1), {ResultWarning.BEAM_IN_VACUUM}),
        (HORIZONTAL.replace(scintillation_index=0.1), {ResultWarning.BEAM_IN_VACUUM}),
        (DOWNLINK.replace(scintillation_index=0.1), set()),
        (DOWNLINK.replace(altitude_km=5, cn2=0, beam_waist_cm=0.1, snr_db=20), {ResultWarning.LOW_PLATFORM}),
        (DOWNLINK.replace(beam_width_cm=90, aperture_diameter_cm=10), {ResultWarning.IMPOSSIBLE_BEAM}),
        (DOWNLINK.replace(aperture_diameter_cm=2.5), {ResultWarning.SMALL_APERTURE}),
    ],
)
def test_the_warnings(link, expected):
    assert warnings_of(link) == expected


def test_only_the_warnings_of_solve_and_uncertainty_lie_past_a_numpy_integer():
    assert ResultWarning.NEVER_MET.bit <= 2**63


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--fading", "wave_optics"), "table of horizontal paths"),
        (("--fading", "malaga"), "no formula from ground_cn2"),
        (("--cn2", 1e-14), "give ground_cn2 and wind_m_per_s"),
        (("--rytov-variance", 0.3), "give ground_cn2 and wind_m_per_s"),
        (("--visibility-km", 10), "zenith_transmittance"),
        (("--attenuation-db-per-km", 0.1), "zenith_transmittance"),
        (("--precipitation-mm-per-hour", 1), "zenith_transmittance"),
        (("--distance-km", 3), "in place of distance_km"),
        (("--altitude-km", 2, "--station-altitude-m", 2400), "not above the station"),
        (("--direction", "uplink", "--beam-width-cm", 900), "give beam_waist_cm or a divergence"),
        (("--phi", 2), "give the jitter in cm or mrad"),
        (("--focus-km", 0), "collimated"),
        (("--zenith-transmittance", 90), "not a percentage"),
    ],
)
def test_what_has_no_meaning_is_refused_with_its_reason(flags, words):
    assert command("outage", *LEO, *flags).refused(words)


@pytest.mark.parametrize(
    ("fields", "missing"),
    [
        ({"altitude_km": 500}, "elevation_deg is missing"),
        ({"ground_cn2": 1e-14}, "altitude_km is missing"),
        ({"altitude_km": 500, "elevation_deg": 30, "ground_cn2": 0}, "wind_m_per_s is missing"),
        (
            {"altitude_km": 500, "elevation_deg": 30, "ground_cn2": 0, "direction": "uplink"},
            "beam_waist_cm is",
        ),
    ],
)
def test_what_a_slant_path_lacks_is_named(fields, missing):
    with pytest.raises(InputError, match=missing):
        link_parameters(Link(**fields))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--preset", "moderate", "--direction", "uplink"), "it is for a slant path"),
        (("--preset", "moderate", "--tracking", "ideal"), "given by beam_waist_cm"),
        (("--preset", "moderate", "--beam-waist-cm", 1, "--wave", "plane"), "settle its wave"),
        ((*LEO[:2], "--direction", "uplink", "--averaging", "none"), "averages nothing"),
        ((*LEO[:2], "--point-ahead-urad", 10), "ideal tracking"),
    ],
)
def test_a_field_without_effect_is_noted_and_has_none(flags, words):
    outcome, without = (command("outage", *each, "--snr-db", 100) for each in (flags, flags[:-2]))
    assert words in outcome.err
    assert outcome.rows[0]["outage"] == without.rows[0]["outage"]


@pytest.fixture
def record(tmp_path):
    hours = pd.date_range("2024-01-01", periods=400, freq="h")
    frame = pd.DataFrame({"time": hours, "visibility_km": np.tile([1, 20, 20, 20], 100)})
    frame.assign(cn2=np.tile([1e-15, 1e-13], 200)).to_csv(tmp_path / "w.csv", index=False)
    return tmp_path / "w.csv"


def test_a_weather_record_is_refused_for_a_slant_path(record, tmp_path):
    (tmp_path / "s.yaml").write_text(
        "link: {preset: leo_downlink, snr_db: 100}\ncompute: [availability]\nweather: {file: w.csv}"
    )
    for outcome in (
        command("availability", record, *LEO),
        command("study", tmp_path / "s.yaml", "--dir", tmp_path),
    ):
        assert outcome.refused("a weather record holds near the ground")
        assert "visibility_km:" not in outcome.err
    with pytest.raises(InputError, match="a weather record holds near the ground"):
        fso_outage.availability(record, DOWNLINK)


def test_a_records_turbulence_spreads_a_beam_with_a_waist(record):
    def unavailability(link):
        return outage_probability(link.replace(visibility_km=[1, 20, 20, 20], cn2=[1e-15, 1e-13] * 2)).mean()

    link = HORIZONTAL.replace(
        distance_km=1, beam_waist_cm=0.3, jitter_cm=3, boresight_x_cm=0, boresight_y_cm=0
    )
    found = fso_outage.availability(record, link.replace(transmit_power_dbm=-15), target_availability=0.999)
    assert found["unavailability"] == pytest.approx(unavailability(link.replace(transmit_power_dbm=-15)))
    best = link.replace(
        beam_waist_cm=found["optimum_beam_waist_cm"], transmit_power_dbm=found["optimum_transmit_power_dbm"]
    )
    assert unavailability(best) == pytest.approx(1e-3, rel=1e-3)


@pytest.mark.parametrize(
    "link",
    [
        DOWNLINK.replace(beam_waist_cm=5),
        UPLINK,
        UPLINK.replace(beam_waist_cm=2, jitter_mrad=0.01),
        HORIZONTAL.replace(transmit_power_dbm=20),
    ],
)
def test_solve_finds_the_first_range_of_the_focus_that_a_sweep_finds(link):
    sizes = np.geomspace(1e-5, 1e3, 801)
    focus = np.r_[-sizes[::-1], sizes]
    meets = outage_probability(link.replace(focus_km=focus)) < 1e-4
    first_end = np.flatnonzero(meets[:-1] & ~meets[1:])[0]
    found = solve(link, "focus_km")
    assert focus[first_end] <= found["required_focus_km_high"] <= focus[first_end + 1]
    assert ResultWarning.ANOTHER_RANGE.value in found["warnings"]


def test_solve_says_that_a_given_fading_is_held():
    assert (
        ResultWarning.FADING_HELD_AT_LOWEST.value
        in solve(DOWNLINK.replace(scintillation_index=0.02), "elevation_deg")["warnings"]
    )


def test_the_altitude_is_searched_from_just_above_each_station():
    link = DOWNLINK.replace(station_altitude_m=[0, 5000])
    highest = solve(link, "altitude_km")["required_altitude_km"]
    np.testing.assert_allclose(outage_probability(link.replace(altitude_km=highest)), 1e-4, rtol=1e-3)


def test_uncertain_elevations_give_the_percentiles_of_a_monotonic_result():
    flags = ("--uncertain", "elevation_deg=20:40", "--direction", "uplink")
    (row,) = command("outage", *LEO, *flags).rows
    expected = outage_probability(
        Link.preset("leo_downlink", direction="uplink", elevation_deg=[39, 21]), 100
    )
    assert [float(row["outage_p05"]), float(row["outage_p95"])] == pytest.approx(expected, rel=0.01)


def test_compare_finds_a_waist_that_was_meant_as_a_diameter(tmp_path):
    elevation = np.arange(25.0, 60, 5)
    outage = outage_probability(Link.preset("leo_downlink", elevation_deg=elevation), 92)
    pd.DataFrame({"elevation_deg": elevation, "outage": outage}).to_csv(tmp_path / "p.csv", index=False)
    line = ("compare", tmp_path / "p.csv", "--x", "elevation_deg", "--y", "outage", *LEO[:3], 92)
    assert command(*line).status == 0
    assert "it is a downlink" in command(*line, "--direction", "uplink").err
    assert "the beam's waist is a diameter" in command(*line, "--beam-waist-cm", 2).err


def test_both_directions_in_one_link_give_what_each_gives_alone():
    links = DOWNLINK.replace(
        divergence_mrad=0.05, direction=[["uplink"], ["downlink"]], overlap=["exact", "gaussian"]
    )
    alone = [
        [outage_probability(links.replace(direction=way, overlap=overlap)) for overlap in links.overlap]
        for way in links.direction.ravel()
    ]
    np.testing.assert_allclose(outage_probability(links), alone, rtol=1e-9)


def test_exact_agrees_with_simulation_anywhere_in_the_fields_ranges():
    tried = 0
    for seed in range(60):
        with contextlib.suppress(InputError):
            link = Link(**extreme_slant_or_waist(seed))
            exact, drawn = evaluate(link), evaluate(link, method="monte-carlo", samples=4000)
            assert abs(drawn.outage - exact.outage) <= 6 * drawn.outage_error + 10 / 4000, seed
            assert np.isfinite(optimum_beam_width(link)), seed
            tried += 1
    assert tried > 45
