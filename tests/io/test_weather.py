"""Reading weather. Expected values are means of `outage_probability` with weights worked out here."""

import gzip
import io
import os
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sites import LINK, MILE, SITE_LINK, mean_outage
from support import DATA, command
from weather_files import hourly, table

from fso_outage import InputError, availability
from fso_outage.io import archives
from fso_outage.io.weather.formats import metar
from fso_outage.io.weather.values import step_bounds

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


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
    assert result["hours_used"] == 7
    assert result["hours_missing"] == 7
    assert "patchy" in result["warnings"]
    assert read(text, max_hold_hours=24)["hours_missing"] == 0


def test_cn2_from_the_file_with_and_without_visibility(read):
    both = read(table(["2,1e-15", "9,1e-13", "9,-999"], "visibility_km,Cn2_3m"))
    assert both["unavailability"] == pytest.approx(mean_outage([2, 9], cn2=[1e-15, 1e-13]), rel=1e-8)
    assert both["cn2_column"] == "Cn2_3m"
    assert both["hours_missing"] == 1
    link = SITE_LINK.replace(visibility_km=5)
    alone = read(table([1e-15, 1e-14, 2e-15], "cn2"), link=link)["unavailability"]
    assert alone == pytest.approx(mean_outage(5, link=link, cn2=[1e-15, 1e-14, 2e-15]), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("names", "expected", "hours", "options"),
    [
        *(
            (name, 3 / 11, 11, {})
            for name in (
                "decametres_in_header.csv", "midas_badc.csv", "knmi_uurgeg.txt", "hour_column.csv",
                "ghcnh.psv", "eccc_short_rows.csv", "toa5.dat", "dwd_vv.zip", "part2.csv part1.csv",
                "ogimet_metar.txt",
            )
        ),
        ("two_stations_origin.csv", 1 / 2, 6, {"station": "aaa", "visibility_unit": "mi"}),
        ("meteofrance_synop.csv", 1 / 2, 18, {"station": 7998}),
        ("lcd_v1_lettered.csv", 0, 7, {}),
        ("lcd_v1_abroad.csv", 1 / 5, 5, {}),
        ("units_row.csv", 0, 3, {}),
        ("tmy3_filled_unlimited.csv", 3 / 12, 12, {}),
        ("tmy3_as_workbook.xlsx", 0, 3, {}),
        ("iem_joined.txt", 2 / 8, 8, {}),
        ("formula_gives_blank.xlsx", 1 / 3, 3, {}),
        ("isd_global_hourly.csv", 3 / 10, 10, {}),
        ("isd_raw.txt", 3 / 10, 10, {}),
        ("scintec.mnd", 6.12486e-4, 11, {}),
        *(
            (name, 1 / 12, 24, {})
            for name in (
                "metar_cor_after_station.txt", "metar_wrapped.txt", "metar_cca1.txt", "metar_ogimet_page.txt",
                "toa5_alarm.dat", "fmi.csv",
            )
        ),
        ("lcd_wban_silent.csv", 0, 24, {}),
        ("ghcnh_removed.psv", 1 / 21, 21, {}),
        ("ghcnh_two_units.psv", 1 / 8, 24, {}),
        ("rp5_words.csv", 1 / 6, 24, {"time_column": "1", "visibility_unit": "km"}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_each_sample_gives_the_share_of_its_hours_with_fog(names, expected, hours, options):
    """tests/data/README.md says where the expected values come from."""
    paths = [DATA / "weather" / name for name in names.split()]
    row = availability(paths, SITE_LINK.replace(visibility_km=0.6), **options)
    assert row["unavailability"] == pytest.approx(expected, rel=2e-6, abs=1e-9)
    assert row["hours_used"] == hours


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_packed_files_and_parts_are_one_record(read):
    first, second = hourly([2, 3]), hourly([None, None, 5000, 7000], "vis_m")
    members = {
        "README.txt": "Visibility at our site",
        "a.csv": first,
        "b.csv.gz": gzip.compress(second.encode()),
    }
    for content in ([gzip.compress(first.encode()), second], zipped(members | {"__MACOSX/._a.csv": b"\0\1"})):
        row = read(content)
        assert row["unavailability"] == pytest.approx(mean_outage([2, 3, 5, 7]))
        assert row["visibility_unit"] == "km, m"
    assert "README.txt" in row["warnings"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"CDF\x01\0\0\0\0", "NetCDF"),
        (gzip.compress(b"\x89HDF\r\n\x1a\n\0"), "NetCDF-4"),
        (gzip.compress(hourly([2, 3]).encode())[:-9], "cannot be unpacked"),
        (gzip.compress(b"0" * 5000), "unpacks to over"),
        (zipped({"a": "0" * 3000, "b": "0" * 3000}), "unpacks to over"),
        (zipped({"a.csv": hourly([2, 3]), "b.csv": hourly([2, "x"])}), "b.csv: row 3, column visibility_km"),
        ([hourly([2, 3]), hourly([1e-14, 2e-14], "cn2")], "only one of"),
        (hourly([2, 3]) + "\n" + hourly([None, None, 300, 200], "vis_m"), "row 4: a second header"),
        (hourly([2, 3]) + "\n" + hourly([None, None, "1,300"], "temperature,vis_m"), "second header"),
        ("time,vis\n,km\n2020-01-01 00:00,2\ntime,vis\n,m\n2020-01-01 01:00,300", "units km and m"),
        (hourly([2, 3]) + "\n,4\n2020-02-01T03:00,5", "row 4, column time"),
        (
            "# visibility in m\n"
            + table([300, 900], "vis")
            + "\n# visibility in km\n"
            + hourly([None, None, 3], "vis"),
            "units m and km",
        ),
        ([hourly([1, 2, 3, 4]), hourly([9, 9, 8, 9], start="2020-02-01T00:07")], "two series"),
        ("time,vis_km\n" + "".join(f"23/01/{day} 12:00,{day}\n" for day in (13, 14, 15)), "year first"),
        (table([100, 200], "Vertical visibility (m)"), "no visibility column"),
        (
            "time rh vis_km wind\n2020-01-01T00:00 80 5 3\n2020-01-01T01:00 5 3",
            "row 3: spaces part the columns",
        ),
        ("METAR EGLL 311250Z 24004KT 0800 FG=", "only the day of the month"),
    ],
    ids=range(17),
)
def test_files_that_cannot_be_read_say_why(read, monkeypatch, content, words):
    monkeypatch.setattr(archives, "MOST_TABLE_BYTES", 4000)
    with pytest.raises(InputError, match=words):
        read(content)


def test_columns_that_spaces_part_and_fractions_of_a_mile(read):
    buoy = "#YY  MM DD hh mm  WSPD  VIS\n#yr  mo dy hr mn  m/s   nmi\n"
    buoy += "2020 02 01 00 00   3.0  1.5\n2020 02 01 01 00    MM   MM\n2020 02 01 02 00   2.0  4.0\n"
    assert read(buoy)["unavailability"] == pytest.approx(mean_outage([1.5 * 1.852, 4 * 1.852]))
    assert read(table(["1 1/2", "M1/4", 3], "vis_mi"))["unavailability"] == pytest.approx(
        mean_outage(MILE * np.array([1.5, 0.25, 3]))
    )


def test_cn2_in_centimetres_is_converted(read):
    link, cn2 = LINK.replace(visibility_km=5), np.array([1e-15, 3e-15])
    assert read(table(cn2, "Cn2 (cm^-2/3)"), link=link)["unavailability"] == pytest.approx(
        mean_outage(5, cn2=21.5443469 * cn2)
    )


def test_a_download_that_stops_inside_a_number_loses_that_hour(read):
    assert read(table(["5000,1", "7000,1", "12"], "vis_m,flag"))["hours_missing"] == 1


def test_a_dataframe_is_read_as_its_file_would_be():
    times = pd.date_range("2020-02-01", periods=4, freq="h", tz="Europe/Paris")
    frame = pd.DataFrame({"visibility_km": [2.125, np.nan, 5, 9]}, index=times)
    for each in (
        frame,
        frame.rename_axis("time").reset_index(),
        frame.assign(site="A").set_index("site", append=True),
    ):
        row = availability(each, LINK)
        assert row["unavailability"] == pytest.approx(mean_outage([2.125, 5, 9]))
        assert row["hours_missing"] == 1
    assert list(frame) == ["visibility_km"]
    isd = availability(pd.read_csv(DATA / "weather/isd_global_hourly.csv"), SITE_LINK)
    assert isd["unavailability"] == pytest.approx(0.3)
    with pytest.raises(InputError, match="the DataFrame: row 2, column visibility_km"):
        availability(frame.assign(visibility_km=[1, 2, "fog", 4]), LINK)


def test_the_command_takes_several_files():
    parts = [DATA / "weather" / name for name in ("part1.csv", "part2.csv")]
    (row,) = command("availability", *parts, "--preset", "moderate", "--snr-db", 90).rows
    assert row["hours_used"] == "11"
    assert row["fog_model"] == "kim"
    assert row["visibility_threshold"] == "0.02"


def test_steps_run_from_half_a_step_under_to_a_whole_one_over():
    """0.5 is a filled gap among steps of 0.4 km."""
    km = np.repeat([0, 0.4, 0.5, 0.8, 1.2], [5, 40, 1, 40, 500])
    least, greatest = (each[[0, 5, 46, -1]] for each in step_bounds(km))
    assert list(least) == pytest.approx([0, 0.3, 0.6, 1])
    assert list(greatest) == pytest.approx([0.1, 0.8, 1.2, 1.2])


@given(st.lists(st.sampled_from([0, 0.05, 0.1, 0.35, 0.4, 1, 1.001, 7, 16, 100]), min_size=1, max_size=60))
def test_a_value_lies_within_its_steps(values):
    least, greatest = step_bounds(km := np.array(values, float))
    assert np.all(
        (0.75 * km <= least + 1e-15)
        & (least <= km)
        & (km <= greatest)
        & (greatest <= np.maximum(2 * km, 0.1))
    )


RECORDS = os.environ.get("FSO_OUTAGE_WEATHER_DIR")
real = pytest.mark.skipif(not RECORDS, reason="FSO_OUTAGE_WEATHER_DIR does not point to the real records")


@real
@pytest.mark.parametrize(
    ("name", "expected", "tolerance"),
    [
        ("tmy3_arcata_725945TYA.CSV", 0.02962154, 1e-5),
        ("epw_chicago_tmy3.epw", 0.00388129, 1e-5),
        ("iem_asos_jfk.txt", 0.01523, 0.01),
        ("isd_csv_07156099999.csv", 0.00293, 0.002),
        ("isd_raw_720538-00164-2020.gz", 0.000371, 0.002),
        ("knmi_uurgeg_260_2021.txt", 0.0123, 0.005),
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
        assert result["visibility_unit"] == unit
        assert result["visibility_cap_km"] == pytest.approx(10 * MILE, abs=0.01)
    assert availability(Path(RECORDS, "usna_cn2_sm.converted.csv"), link)["hours_used"] == pytest.approx(
        92 * 24, abs=0.2
    )
    with pytest.raises(InputError, match="no visibility values"):
        availability(Path(RECORDS, "epw_pvgis_no_visibility.epw"), link)
    workbook = Path(RECORDS, "usna_hourly_cn2_visibility.xlsx")
    with pytest.raises(InputError, match="statute miles"):
        availability(workbook, link)
    assert availability(workbook, link, visibility_unit="mi")["hours_used"] == 10909


@real
def test_the_real_records_of_the_weather_services():
    def row(*names):
        return availability([Path(RECORDS, name) for name in names], SITE_LINK)

    assert "only some hours of the day" in row("isd_csv_07156099999.csv")["warnings"]
    # January and February of a leap year, of which one hour is blank.
    assert row("eccc_legacy_2016-01.csv", "eccc_legacy_2016-02.csv")["hours_used"] == 60 * 24 - 1
    assert [row(name)["format"] for name in ("dwd_VV_akt.zip", "ghcnh_USW00013967.psv")] == [
        "DWD",
        "NOAA GHCNh",
    ]
    with pytest.raises(InputError, match="daily mean hides fog"):
        row("gsod_72429793812_2015.csv")


@real
def test_real_metar_text_agrees_with_the_mesonets_own_decoding():
    reports = pd.read_csv(Path(RECORDS, "iem_asos_jfk.txt"), usecols=["vsby", "metar"], na_values="M")
    ours = [metar.visibility_km(text.split("Z", 1)[1]) / MILE for text in reports.metar]
    assert ours == pytest.approx(list(reports.vsby), abs=0.0051, nan_ok=True)
