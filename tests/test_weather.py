"""Availability. Expected values are means of `outage_probability` with weights worked out here."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest
from support import command
from weather_files import epw, iem, lcd, table, tmy3

from fso_outage import InputError, Link, availability, outage_probability
from fso_outage.downtime import conditions

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
MILE = 1.609344
FIELDS = {
    "distance_km": 1,
    "wavelength_nm": 1550,
    "aperture_diameter_cm": 10,
    "cn2": 2e-14,
    "beam_width_cm": 100,
}
FIELDS |= {"jitter_x_cm": 10, "jitter_y_cm": 10, "transmit_power_dbm": 20, "sensitivity_dbm": -34}
SITE_LINK = Link(**FIELDS)
# So little power that every visibility matters.
LINK = SITE_LINK.replace(transmit_power_dbm=-9)


@pytest.fixture
def read(tmp_path):
    def assess(text, *target, link=LINK, **options):
        (tmp_path / "weather").write_bytes(text if isinstance(text, bytes) else text.encode())
        return availability(tmp_path / "weather", link, *target, **options)

    return assess


def mean_outage(visibility_km, hours=None, link=LINK, **changes):
    return np.average(outage_probability(link.replace(visibility_km=visibility_km, **changes)), weights=hours)


@pytest.mark.parametrize(
    ("text", "name", "unit", "km"),
    [
        (tmy3([0, 2500, -9900, 16000, 777700]), "TMY3", "m", [2.5, 16, 100]),
        (
            tmy3([0, 2500, -9900, 16000, 7777]).replace(",", ";").replace(".", ",").encode("utf-16"),
            "TMY3",
            "m",
            [2.5, 16, 100],
        ),
        (epw([0, 2.5, 9999, 16, 777.7]), "EPW", "km", [2.5, 16, 100]),
        (iem(["0.00", "2.50", "M", "10.00", "7.00"]), "IEM ASOS", "mi", MILE * np.array([2.5, 10, 7])),
        (lcd([0, "1.75V", "*", 10, "7s"]), "NOAA LCD version 1", "mi", MILE * np.array([1.75, 10, 7])),
        (
            lcd([0, 1.75, "", 10, 10], located=True),
            "NOAA LCD version 1",
            "mi",
            MILE * np.array([1.75, 10, 10]),
        ),
        (
            lcd([0, "4.023V", "", 16.093, 7], "USW00014939", True),
            "NOAA LCD version 2",
            "km",
            [4.023, 16.093, 7],
        ),
        (table([0, 2.5, "NA", 16, 7], "Visibility (km)"), "table", "km", [2.5, 16, 7]),
        (table([0, 999, 99999, 9999, 7000], "vis_m"), "table", "m", [0.999, 9.999, 7]),
        (table([0, 2500, 9999, 16000, 7000], "vis_m"), "table", "m", [2.5, 16, 7]),
    ],
    ids=range(10),
)
def test_each_format_with_a_zero_a_missing_value_and_its_codes(read, text, name, unit, km):
    result = read(text)
    assert (result["format"], result["visibility_unit"], result["hours_used"], result["hours_missing"]) == (
        name,
        unit,
        4,
        1,
    )
    assert result["unavailability"] == pytest.approx((1 + 3 * mean_outage(km)) / 4, rel=1e-8)
    assert "-02-" in result["period"]


def test_reports_are_weighted_by_time(read):
    reports = [
        ("01:00", 9),
        ("00:00", 1),
        ("00:15", 2),
        ("00:15", 3),
        ("00:15", ""),
        ("02:00", 4),
        ("12:00", 5),
        ("13:00", 6),
    ]
    text = "time,visibility_km\n" + "\n".join(f"2020-01-01 {clock},{km}" for clock, km in reports)
    result = read(text)
    assert result["unavailability"] == pytest.approx(
        mean_outage([1, 2, 3, 9, 4, 5, 6], [0.25, 0.375, 0.375, 1, 3, 1, 1])
    )
    assert (result["hours_used"], result["hours_missing"], "patchy" in result["warnings"]) == (7, 7, True)
    assert read(text, max_hold_hours=24)["hours_missing"] == 0


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("13/01/2020 23:00", "13/01/2020 24:00", {}),
        ("1/13/2020 11:00 PM", "1/14/2020 12:00 AM", {}),
        ("13 Jan 2020 23:00", "14-Jan-2020", {}),
        ("2020-01-14T01:00+02:00", "2020-01-14T00:00:00Z", {}),
        ("1578956400", "1578960000", {"time_format": "unix"}),
        ("43843.958333", "43844", {"time_format": "excel"}),
        ("23h 13 01 20", "00h 14 01 20", {"time_format": "%Hh %d %m %y"}),
    ],
)
def test_ways_to_write_a_time(read, first, second, options):
    result = read(
        f"when,sicht\n{first},5\n{second},6",
        time_column="when",
        visibility_column="sicht",
        visibility_unit="km",
        **options,
    )
    assert result["period"] == "2020-01-13 23:00 to 2020-01-14 00:00"


def test_cn2_from_the_file_with_and_without_visibility(read):
    both = read(table(["2,1e-15", "9,1e-13", "9,-999"], "visibility_km,Cn2_3m"))
    assert both["unavailability"] == pytest.approx(mean_outage([2, 9], cn2=[1e-15, 1e-13]), rel=1e-8)
    assert (both["cn2_column"], both["hours_missing"]) == ("Cn2_3m", 1)
    link = SITE_LINK.replace(visibility_km=5)
    alone = read(table([1e-15, 1e-14, 2e-15], "cn2"), link=link)["unavailability"]
    assert alone == pytest.approx(mean_outage(5, link=link, cn2=[1e-15, 1e-14, 2e-15]), rel=1e-8, abs=0)


def test_downtime_is_split_between_attenuation_and_the_rest(read):
    result = read(table([0.3, 9, 9, 9]))
    assert result["attenuation_hours_per_year"] == 8760 / 4
    assert result["fading_and_pointing_hours_per_year"] == pytest.approx(
        8760 * 0.75 * mean_outage(9), rel=1e-7
    )
    assert (result["visibility_cap_km"], result["hours_at_cap"]) == (9, 3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (epw([9999, 9999]), "no visibility values"),
        (epw([800, 16000, 24000]), "--visibility-unit m"),
        (tmy3([1.5, 16, 24]), "--visibility-unit km"),
        (tmy3([900, 16000]).replace("02/28", "28.02"), "dates are damaged"),
        (lcd([4.023, 16.093, 16.093]), "--visibility-unit km"),
        (table([1, 2], "visibility"), "does not settle its unit"),
        (table([1, 200], "visibility (100 m)"), "does not settle its unit"),
        (table(["M,1e-14"], "visibility_km,cn2"), "no visibility values"),
        (table([1, 2], "visibility_nm"), "does not settle its unit"),
        (lcd([3, 7], located=True), "does not settle its unit"),
        (table([5] * 22 + [888]), "row 24, column visibility_km"),
        (table([1, "fog"]), "row 3, column visibility_km"),
        (table([-14.2, -15], "cn2"), "log10"),
        (table([2, 3], "cn2"), "row 2, column cn2"),
        (table([1, 2], "temperature"), "--visibility-column"),
        (table(["1,2"], "vis_km,visibility_m"), "several columns"),
        ("time,vis_km\n01/02/2020 10:00,5", "day or the month first"),
        ("time,vis_km\n2020-02-30 10:00,5", "row 2, column time"),
        (iem([1, 2]) + "\nLGA,2020-02-01 00:51,66.00,3", r"\(JFK, LGA\); choose one with --station"),
    ],
    ids=range(19),
)
def test_what_could_be_misread_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_the_cures_work(read):
    assert "--visibility-unit mi" in read(table([0.25, 10, 10]))["warnings"]
    assert "--visibility-unit" not in read(table([0.25, 10, 10]), visibility_unit="km")["warnings"]
    assert read(epw([800, 16000]), visibility_unit="m")["unavailability"] == pytest.approx(
        mean_outage([0.8, 16])
    )
    result = read(iem([1, 2]) + "\nLGA,2020-02-01 00:51,66.00,3", station="lga")
    assert (result["station"], result["unavailability"]) == ("LGA", pytest.approx(mean_outage(3 * MILE)))


def test_what_stands_in_for_the_file_is_told(read):
    link = LINK.replace(visibility_km=5)
    assert "no visibility was read" in read(table(["300,1e-14"], "MOR_m,measured_cn2"), link=link)["warnings"]
    assert "although the file says km" in read(epw([1, 2]), visibility_unit="mi")["warnings"]
    assert "9999 was taken" in read(table([9999, 20000], "vis_m"))["warnings"]
    assert read(table([9999, 10000], "vis_m"))["hours_missing"] == 0
    assert read(lcd([1, 2]), station=72219013874)["station"] == "72219013874"


def test_without_pvlib_the_message_names_the_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pvlib", None)
    with pytest.raises(InputError, match=r"\.\[weather\]"):
        read(epw([1, 2]))


def test_each_answer_for_a_target_meets_it(read, tmp_path):
    text, link = (
        table([0.9, 2, 5, 9, 20]),
        LINK.replace(divergence_mrad=1, jitter_x_mrad=0.2, jitter_y_mrad=0.1),
    )
    result = read(text, 0.999, link=link, plot=tmp_path / "site.png")
    best = {
        "beam_width_cm": result["optimum_beam_width_cm"],
        "transmit_power_dbm": result["optimum_transmit_power_dbm"],
    }
    for changes in (
        {"transmit_power_dbm": result["required_transmit_power_dbm"]},
        best,
        {"distance_km": result["longest_distance_km"]},
    ):
        assert read(text, link=link.replace(**changes))["unavailability"] == pytest.approx(1e-3, rel=1e-4)
    for factor in (0.99, 1.01):
        other = link.replace(**best | {"beam_width_cm": factor * best["beam_width_cm"]})
        assert read(text, link=other)["unavailability"] > 1e-3
    assert result["target_reachable"]
    assert "too short for the target" in result["warnings"]
    assert (tmp_path / "site.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("fog", [0, 0.05])
def test_fog_can_put_the_target_out_of_reach(read, fog):
    result = read(table([fog, 9, 9]), 0.9)
    assert (result["target_reachable"], "unreachable" in result["warnings"]) == (False, True)


def test_merging_conditions_moves_the_power_by_under_a_hundredth_of_a_decibel(read, monkeypatch):
    rng, times = np.random.default_rng(0), np.datetime64("2020-01-01T00:00") + 60 * np.arange(300)
    rows = zip(times, rng.uniform(1, 20, 300), rng.lognormal(-31, 1, 300), strict=True)
    text = "time,vis_km,cn2\n" + "\n".join(",".join(map(str, row)) for row in rows)
    monkeypatch.setattr(conditions, "MOST_CONDITIONS_SEARCHED", 10)
    power = read(text, 0.99)["required_transmit_power_dbm"]
    above, below = (
        read(text, link=LINK.replace(transmit_power_dbm=power + step))["unavailability"]
        for step in (-0.01, 0.01)
    )
    assert above > 0.01 > below


def test_the_command_gives_one_row_and_says_what_it_left_unused(tmp_path):
    (tmp_path / "site.txt").write_text(iem([1, 2]))
    link = ("availability", tmp_path / "site.txt", "--preset", "moderate")
    outcome = command(*link, "--snr-db", 90, "--visibility-km", 5)
    (row,) = outcome.rows
    assert float(row["availability"]) == pytest.approx(
        1 - mean_outage([MILE, 2 * MILE], link=Link.preset("moderate", snr_db=90))
    )
    assert ("visibility_km" in row, "--visibility-km was not used" in outcome.err) == (False, True)
    assert command(*link).refused("--snr-db")
    assert command(*link, "--snr-db", 90, "--target-availability", 99.9).refused("0.999")


RECORDS = os.environ.get("FSO_OUTAGE_WEATHER_DIR")
real = pytest.mark.skipif(not RECORDS, reason="FSO_OUTAGE_WEATHER_DIR does not point to the real records")


@real
@pytest.mark.parametrize(
    ("name", "expected", "tolerance"),
    [
        ("tmy3_arcata_725945TYA.CSV", 0.02962154, 1e-5),
        ("epw_chicago_tmy3.epw", 0.00388129, 1e-5),
        ("iem_asos_jfk.txt", 0.01523, 0.01),
    ],
)
def test_real_records_give_the_independently_computed_unavailability(name, expected, tolerance):
    assert availability(Path(RECORDS, name), SITE_LINK)["unavailability"] == pytest.approx(
        expected, rel=tolerance
    )


@real
def test_the_other_real_records():
    link = SITE_LINK.replace(visibility_km=5)
    for name, unit in (("lcd_v1_3876540.csv", "mi"), ("lcd_v2_USW00014939_2020.csv", "km")):
        result = availability(Path(RECORDS, name), link)
        assert (result["visibility_unit"], result["visibility_cap_km"]) == (
            unit,
            pytest.approx(10 * MILE, abs=0.01),
        )
    assert availability(Path(RECORDS, "usna_cn2_sm.converted.csv"), link)["hours_used"] == pytest.approx(
        92 * 24, abs=0.2
    )
    with pytest.raises(InputError, match="no visibility values"):
        availability(Path(RECORDS, "epw_pvgis_no_visibility.epw"), link)
    workbook = Path(RECORDS, "usna_hourly_cn2_visibility.xlsx")
    with pytest.raises(InputError, match="--visibility-unit mi"):
        availability(workbook, link)
    assert availability(workbook, link, visibility_unit="mi")["hours_used"] == 10909
