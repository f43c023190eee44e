"""The variants of the weather services' formats. Expected values are means with weights worked out here."""

import unicodedata

import numpy as np
import pytest
from sites import MILE, SITE_LINK, mean_outage
from support import DATA
from weather_files import hourly, lcd, table

from fso_outage import InputError, availability

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


@pytest.mark.parametrize(
    ("station", "unit"),
    [
        ("WBAN:13874", "mi"),
        ("13874", "mi"),
        ("7.2219E+10", "mi"),
        ("A0002453848", "mi"),
        ("USI0000KATL", "km"),
    ],
)
def test_an_lcd_stations_code_gives_its_unit(read, station, unit):
    assert read(lcd([2, 3, 7], station))["visibility_unit"] == unit


@pytest.mark.parametrize("station", ["Atlanta", "KATL", "MINNEAPOLIS"])
def test_an_lcd_station_of_no_known_form_gives_no_unit(read, station):
    with pytest.raises(InputError, match="does not settle its unit"):
        read(lcd([2, 3, 7], station))
    older = lcd([2, 3, 7], station).replace("REPORT_TYPE", "REPORTTPYE")
    assert read(older)["unavailability"] == pytest.approx(mean_outage(MILE * np.array([2, 3, 7])))


FIRST_METAR = "202002010000 METAR ZZZZ 010000Z 24004KT 9000 BKN010=\n"
WRONG_METAR = "202002010100 METAR ZZZZ 010100Z 24004KT 7000 BKN010=\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "text",
    [
        WRONG_METAR + "202002010100 METAR COR ZZZZ 010100Z 24004KT 2000 BR=",
        WRONG_METAR + "202002010100 COR METAR ZZZZ 010100Z 24004KT 2000 BR=",
        WRONG_METAR + "202002010100 METAR ZZZZ COR 010100Z 24004KT 2000 BR=",
        WRONG_METAR + "202002010100 METAR ZZZZ 010100Z AUTO COR 24004KT 2000 BR=",
        WRONG_METAR + "202002010112 METAR ZZZZ 010100Z CCA 24004KT 2000 BR=",
        "202002010100 METAR ZZZZ 010100Z CCB 24004KT 2000 BR=\n"
        + WRONG_METAR.replace("Z 240", "Z CCA 240")
        + WRONG_METAR,
        WRONG_METAR.replace("METAR", "METAR COR") + "202002010100 METAR COR ZZZZ 010100Z 24004KT 2000 BR=",
        "202002010100 METAR ZZZZ 010100Z\n24004KT 2000 BR=",
        "202002010100 METAR ZZZZ 010100Z 24004G15KT\n200V280\n2000 BR=",
        "202002010100 METAR ZZZZ\n010100Z 24004KT\n2000 BR\n202002010100\nTAF ZZZZ 010100Z 0103/0112 0100",
        "SA\t01/02/2020 01:00->\tMETAR ZZZZ 010100Z 24004KT 2000 BR=",
        "2/1/2020 1:00,METAR ZZZZ 010100Z 24004KT 2000 BR=",
    ],
    ids=range(12),
)
def test_metar_corrections_wrapped_lines_and_dates(read, text, line_end):
    row = read((FIRST_METAR + text).replace("\n", line_end))
    assert row["period"] == "2020-02-01 00:00 to 2020-02-01 01:00"
    assert row["unavailability"] == pytest.approx(mean_outage([9, 2]))


def test_a_metar_whose_heading_is_garbled_is_counted(read):
    row = read(FIRST_METAR + WRONG_METAR + "2020020102 METAR Z?ZZ 010200Z 24004KT 0200 FG=")
    assert "1 reports were skipped" in row["warnings"]


def test_metar_in_metres_is_not_taken_for_miles():
    row = availability(DATA / "weather/metar_false_miles.txt", SITE_LINK)
    assert "--visibility-unit" not in row["warnings"]


@pytest.mark.parametrize("name", ["ghcnh_blank_rows.psv", "lcd_blank_reporttpye.csv"])
def test_the_samples_with_blank_rows_of_another_type(name):
    """Each has two spells of fog, of 43 minutes, in 18 hours."""
    row = availability(DATA / "weather" / name, SITE_LINK)
    assert row["unavailability"] == pytest.approx(2 * 43 / 60 / 18)


def test_only_blank_rows_on_another_schedule_are_passed_over(read):
    """The temperature comes every 20 minutes and the visibility every hour, except in the third."""
    cells = [cell for km in (2, 3, "", 5, 7, 9) for cell in (km, "", "")]
    row = read(hourly(cells, step_hours=1 / 3))
    assert row["unavailability"] == pytest.approx(mean_outage([2, 3, 5, 7, 9]))
    assert row["hours_used"] == 5
    assert row["hours_missing"] == 1


def ghcnh(rows):
    header = "STATION|DATE|visibility|visibility_Quality_Code|visibility_Source_Code"
    return "\n".join([header, *(f"A|2020-02-01T{hour:02}:00:00|{row}" for hour, row in enumerate(rows))])


def test_a_ghcnh_quality_code_depends_on_its_source(read):
    row = read(ghcnh(["2|5|343", "1|5|223", "1|5.0|348.0", "1|3|223", "1|7|343", "4|1|223", "6|2|223"]))
    assert row["unavailability"] == pytest.approx(mean_outage([2, 4, 6]))


def test_metres_among_km_are_refused_where_no_source_tells_them_apart(read):
    mixed = [12, 15, 20, 9, 4, 8000, 4000, 300, 200, 1500]
    for options in ({}, {"visibility_unit": "m"}, {"visibility_unit": "km"}):
        with pytest.raises(InputError, match="mix two units"):
            read(table(mixed), **options)
    with pytest.raises(InputError, match="mix two units"):
        availability(DATA / "weather/ghcnh_two_units.psv", SITE_LINK, visibility_unit="m")


def test_km_among_metres_are_warned_of(read):
    assert "are not in km" in read(table([12, 15, 20, 8000, 4000, 300], "vis_m"))["warnings"]


def test_a_column_of_units_is_read_if_it_has_one(read):
    assert read(table(["2,km", "3,km"], "visibility,unit"))["visibility_unit"] == "km"
    with pytest.raises(InputError, match="parts of it are in the units km and m"):
        read(table(["2,km", "300,m"], "visibility,unit"), visibility_unit="m")


@pytest.mark.parametrize("flag", ["VisibilityAlarm", "Visibility_Warning", "VisibilityLow"])
def test_a_switch_is_not_the_visibility(read, flag):
    rows = [f"{km},{int(km < 3)}" for km in (2, 3, 5, 7, 9, 4)]
    assert read(table(rows, f"Vis_Avg (km),{flag}"))["visibility_column"] == "Vis_Avg (km)"


def test_a_bound_in_words_is_used_as_it_stands(read):
    row = read(table(["10.0 and more", "Less than 2", "≥ 5", "7 or more", "менее 3"]))
    assert row["unavailability"] == pytest.approx(mean_outage([10, 2, 5, 7, 3]))


def test_a_clock_with_no_date_gets_advice_that_works(read):
    text = "Vuosi,Kk,Pv,Time,vis_km\n" + "\n".join(f"2020,2,1,{hour:02}:00,{hour + 2}" for hour in range(24))
    with pytest.raises(InputError, match="give --time-column the date's columns too") as refusal:
        read(text)
    assert len(refusal.value.problems) == 1
    assert read(text, time_column="Vuosi+Kk+Pv+Time")["hours_used"] == 24


@pytest.mark.parametrize(
    "options", [{}, {"station": "Zürich"}, {"station": unicodedata.normalize("NFD", "Zürich")}]
)
def test_one_station_in_two_unicode_forms(read, options):
    rows = [f"{km},{unicodedata.normalize(form, 'Zürich')}" for km, form in ((2, "NFC"), (5, "NFD"))]
    row = read(table(rows, "vis_km,station"), **options)
    assert row["station"] == "Zürich"
    assert row["hours_used"] == 2
