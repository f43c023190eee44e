"""The variants of the weather services' formats. Expected values are means with weights worked out here."""

import sys

import numpy as np
import pytest
from sites import MILE, SITE_LINK, mean_outage
from support import DATA
from weather_files import epw, hourly, iem, lcd, table, tmy3

from fso_outage import InputError, availability
from fso_outage.io.weather.formats import metar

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


def test_a_bound_in_words_is_used_as_it_stands(read):
    row = read(table(["10.0 and more", "Less than 2", "≥ 5", "7 or more", "менее 3"]))
    assert row["unavailability"] == pytest.approx(mean_outage([10, 2, 5, 7, 3]))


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
    assert result["format"] == name
    assert result["visibility_unit"] == unit
    assert result["hours_used"] == 4
    assert result["hours_missing"] == 1
    assert result["unavailability"] == pytest.approx((1 + 3 * mean_outage(km)) / 4, rel=1e-8)
    assert "-02-" in result["period"]


def test_without_pvlib_the_message_says_how_to_install_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pvlib", None)
    with pytest.raises(InputError, match="-m pip install pvlib"):
        read(epw([1, 2]))


@pytest.mark.parametrize(
    ("body", "km"),
    [
        ("24004KT 200V280 0350 0100N R27/0600 FG VV001", 0.35),
        ("AUTO 00000KT 9999NDV NCD 05/04", 10),
        ("24004KT CAVOK 05/04 Q1018 BECMG 0800", 10),
        ("24004KT 1 1/2SM BR", 1.5 * MILE),
        ("24004KT 11/2SM BR", 1.5 * MILE),
        ("24004KT M1/4SM FG", MILE / 4),
        ("24004KT 1/16SM FG", MILE / 16),
        ("24004KT 15SM FEW020", 15 * MILE),
        ("24004KT\n      25KM FEW020", 25),
        ("AUTO 24004KT //// BKN010 TEMPO 0500", np.nan),
        ("24004KT BKN010 05/04 Q1018 TEMPO 0500", np.nan),
        ("NIL=", np.nan),
        ("AUTO /////KT 0200 FG", 0.2),
        ("24004KT 1/4 SM FG", MILE / 4),
    ],
)
def test_a_metars_visibility(body, km):
    assert metar.visibility_km(f" {body}") == pytest.approx(km, nan_ok=True)


def test_metar_text_has_corrections_forecasts_and_wrapped_lines(read):
    text = """202002010000 METAR ZZZZ 010000Z 24004KT 9999 BKN010=
202002010000 METAR COR ZZZZ 010000Z 24004KT
                 2000 BR=
2020/02/01 01:00
ZZZZ 010100Z 24004KT 5000 BR
202002010100 TAF ZZZZ 010100Z 0103/0112 0100 FG="""
    assert read(text)["unavailability"] == pytest.approx(mean_outage([2, 5]))


def test_isd_takes_cavok_for_a_clear_hour_and_skips_summaries(read):
    rows = [
        "00:00,FM-15,22000;1;9;N,002000;1;N;1",
        "00:30,SOD,99999;9;9;9,999999;9;9;9",
        "01:00,FM-15,99999;9;9;Y,999999;9;9;9",
    ]
    text = "\n".join(["STATION,DATE,REPORT_TYPE,CIG,VIS", *(f"1,2020-02-01T{row}" for row in rows)])
    row = read(text.replace(",", "\t").replace(";", ","))
    assert row["unavailability"] == pytest.approx(mean_outage([2, 10]))
    assert row["hours_missing"] == 0


def test_meteo_frances_hourly_file_by_the_stations_name(read):
    rows = [
        f"{number};{name};202002010{hour};1.5;{metres + hour};1"
        for number, name, metres in ((1, "LYON", 2000), (2, "NICE", 7777))
        for hour in (0, 1)
    ]
    row = read("\n".join(["NUM_POSTE;NOM_USUEL;AAAAMMJJHH;RR1;VV;QVV", *rows]), station="Nice")
    assert row["unavailability"] == pytest.approx(mean_outage([7.777, 7.778]))
