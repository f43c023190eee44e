"""Weather that could mislead: what is refused, what is warned of, and that the cures work."""

import unicodedata

import numpy as np
import pytest
from sites import LINK, MILE, SITE_LINK, mean_outage
from support import DATA
from weather_files import epw, hourly, iem, lcd, table, tmy3

from fso_outage import InputError, availability
from fso_outage.io.weather import units

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (epw([9999, 9999]), "no visibility values"),
        (epw([800, 16000, 24000]), "--visibility-unit m"),
        (tmy3([1.5, 16, 24]), "--visibility-unit km"),
        (tmy3([900, 16000]).replace("02/28", "28.02"), "dates are damaged"),
        (lcd([4.023, 16.093, 16.093]), "--visibility-unit km"),
        (table([1, 2], "visibility"), "does not settle its unit"),
        (table([1, 200], "visibility_100m"), "does not settle its unit"),
        (table(["M,1e-14"], "visibility_km,cn2"), "no visibility values"),
        (table([1, 2], "visibility_nm"), "does not settle its unit"),
        (lcd([3, 7], station=""), "does not settle its unit"),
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
    assert "have in miles" in read(table([0.25, 10, 10]))["warnings"]
    assert "--visibility-unit" not in read(table([0.25, 10, 10]), visibility_unit="km")["warnings"]
    assert read(epw([800, 16000]), visibility_unit="m")["unavailability"] == pytest.approx(
        mean_outage([0.8, 16])
    )
    result = read(iem([1, 2]) + "\nLGA,2020-02-01 00:51,66.00,3", station="lga")
    assert result["station"] == "LGA"
    assert result["unavailability"] == pytest.approx(mean_outage(3 * MILE))


def test_what_stands_in_for_the_file_is_told(read):
    link = LINK.replace(visibility_km=5)
    assert "no visibility was read" in read(table(["300,1e-14"], "MOR_m,measured_cn2"), link=link)["warnings"]
    assert "although the file says km" in read(epw([1, 2]), visibility_unit="mi")["warnings"]
    assert "9999 was taken" in read(table([9999, 20000], "vis_m"))["warnings"]
    assert read(table([9999, 10000], "vis_m"))["hours_missing"] == 0
    assert read(lcd([1, 2]), station=72219013874)["station"] == "72219013874"


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        (
            "two_stations_origin.csv",
            {"visibility_unit": "mi"},
            r"'origin'.*\(AAA, BBB\); choose one with --station",
        ),
        ("meteofrance_synop.csv", {}, "07998, 07999"),
        ("daily_means.csv", {"visibility_unit": "km"}, "daily mean hides fog.*--single-readings"),
        ("gsod.csv", {"single_readings": True}, "daily mean hides fog"),
        ("epw_all_999.epw", {}, "no visibility values"),
        ("epw_all_999.epw", {"visibility_unit": "m"}, "no visibility values"),
        ("midas_badc.csv", {"visibility_unit": "m"}, "units of 10m"),
        ("decametres_in_header.csv", {"visibility_unit": "m"}, "units of 10m"),
        ("knmi_uurgeg.txt", {"visibility_unit": "km"}, "class codes"),
        ("ogimet_metar.txt", {"visibility_unit": "m"}, "does not apply"),
    ],
)
def test_the_samples_that_must_be_refused(name, options, words):
    with pytest.raises(InputError, match=words):
        availability(DATA / "weather" / name, SITE_LINK, **options)


@pytest.mark.parametrize(
    ("header", "above", "below", "km"),
    [
        ("Visibility (x100 m)", "", "", 0.1),
        ("visibility [0.1 km]", "", "", 0.1),
        ("visibility in tens of metres", "", "", 0.01),
        ("visibility_dam", "", "", 0.01),
        ("Visibility (1/10 mile)", "", "", MILE / 10),
        ("Visibility (100s of feet)", "", "", 0.03048),
        ("Visibility at 10 m (km)", "", "", 1),
        ("visibility_10min_m", "", "", 0.001),
        ("visibilityKm", "", "", 1),
        ("Visibility (nautical miles)", "", "", 1.852),
        ("visibility", "", "UTC,10 m", 0.01),
        ("visibility", ",[km]", "", 1),
        ("visibility", "# visibility is given in units of 10 m", "", 0.01),
        ("vis", "vis = horizontal visibility (m); temp = temperature (C)", "", 0.001),
        ("visibility", "long_name,visibility,visibility,decametres", "", 0.01),
        ("visibility", "# visibility in units of 1 m", "", 0.001),
        ("visibility", "Visibility: metres", "", 0.001),
        ("visibility_10m", "", "", None),
        ("visibility (km*10)", "", "", None),
        ("visibility x 100 (m)", "", "", None),
        ("visibility (dm)", "", "", None),
        ("visibility", "Visibility sensor height: 10 m", "", None),
        ("visibility", "Visibility, temperature, altitude (m)", "", None),
        ("visibility", "# visibility: km, scale factor 0.1", "", None),
        ("visibility", "# visibility originally in miles, now km", "", None),
        ("visibility", "Elevation,10 m", "", None),
    ],
)
def test_a_unit_is_read_wherever_the_file_declares_it(header, above, below, km):
    found = units.declared_units(header, 1, [above.split(",")], [below.split(",")])
    assert [unit.km for unit in found] == pytest.approx([km] if km else [])


@pytest.mark.parametrize(
    "values", [[1200, 800, 30, 2000], [12, 8, 3, 20], [62, 58, 30, 8], [15000, 800, 300]]
)
def test_no_unit_is_advised_that_the_values_leave_open(read, values):
    with pytest.raises(InputError, match="Find the unit in the file's source") as refusal:
        read(table(values, "visibility"))
    assert "give --visibility-unit " not in str(refusal.value)


def test_class_codes_are_no_distances(read):
    codes = [3, 50, *range(56, 90), 97]
    for text, options in (
        (hourly(codes[:3], "visibility class"), {"visibility_unit": "km"}),
        (hourly(codes * 2, "VV"), {"visibility_unit": "km"}),
        (hourly(codes * 2), {}),
    ):
        with pytest.raises(InputError, match="give --visibility-unit wmo"):
            read(text, **options)
    # The middles of 300-400 m, 5-6 km, 6-7 km, 35-40 km and 10-20 km, by WMO code table 4377.
    row = read(hourly([3, 50, 56, 81, 97], "visibility class"), visibility_unit="wmo")
    assert row["unavailability"] == pytest.approx(mean_outage([0.35, 5.5, 6.5, 37.5, 15]))


def two_series(label, names, minutes=("00", "00")):
    rows = (
        f"2020-02-01 {hour:02}:{minute},{name},{10 + hour * (place + 1) % 7},{2 + place + hour % 3}"
        for hour in range(8)
        for place, (name, minute) in enumerate(zip(names, minutes, strict=True))
    )
    return "\n".join([f"time,{label},temperature,visibility_km", *rows])


@pytest.mark.parametrize(
    ("names", "minutes"),
    [(("north", "south"), ("00", "00")), (("101", "205"), ("00", "00")), (("a", "b"), ("51", "53"))],
)
def test_series_are_found_whatever_their_column_is_called(read, names, minutes):
    text = two_series("ort", names, minutes)
    with pytest.raises(InputError, match=f"column 'ort'.*{', '.join(names)}"):
        read(text)
    assert read(text, station=names[1])["unavailability"] == pytest.approx(mean_outage(3 + np.arange(8) % 3))
    assert read(text, station=",".join(names))["station"] == ", ".join(names)


def test_what_only_looks_like_several_series_is_read(read):
    assert read(two_series("type", ("FM-15", "FM-12"), ("00", "30")))["hours_used"] == 8
    # Two downloads that overlap.
    assert read([hourly([1, 2, 3, 4]), hourly([None, 2, 3, 4, 5])])["unavailability"] == pytest.approx(
        mean_outage([1, 2, 3, 4, 5])
    )
    text = "Datum,Stunde,Sicht (km)\n" + "\n".join(
        f"{day}.02.2020,{hour},{2 + hour}" for day in (1, 2) for hour in range(24)
    )
    with pytest.raises(InputError, match=r"--time-column 'Datum\+Stunde'"):
        read(text)
    assert read(text, time_column="Datum+Stunde")["period"] == "2020-02-01 00:00 to 2020-02-02 23:00"


def test_two_sites_with_no_name_are_not_averaged(read):
    with pytest.raises(InputError, match="several series"):
        read([hourly([1, 2, 3, 4]), hourly([9, 9, 8, 9])])


def test_daily_values_need_the_users_word(read):
    daily = hourly([2, 3, 5, 4, 8, 9, 7], start="2020-02-01T09:00", step_hours=24)
    for text in (daily, hourly([2, 3, 5], step_hours=24 * 30), hourly(np.repeat([2, 3, 5, 4, 8, 9, 7], 24))):
        with pytest.raises(InputError, match="daily mean hides fog"):
            read(text)
    row = read(daily, single_readings=True)
    assert row["unavailability"] == pytest.approx(mean_outage([2, 3, 5, 4, 8, 9, 7]))
    assert "from 10:00 to 09:00" in row["warnings"]


@pytest.mark.parametrize(
    "text",
    [table([10] * 8), table([9999] * 8, "vis_m"), epw([0] * 8), table([1e-14] * 8, "cn2")],
    ids=range(4),
)
def test_a_column_that_never_varies_is_a_placeholder(read, text):
    with pytest.raises(InputError, match="placeholder"):
        read(text, link=LINK.replace(visibility_km=5))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            hourly([(2 + hour % 5 if 6 <= hour % 24 < 22 else None) for hour in range(72)]),
            "from 22:00 to 06:00",
        ),
        (hourly([(2 + hour % 5 if hour % 24 > 3 else "") for hour in range(72)]), "from 00:00 to 04:00"),
        (iem([10] * 20), "never varies"),
        (table([999, 999, 999, 5000, 12000], "vis_m"), "999 was taken as a code"),
        (table([99, 3, 20]), "99 was taken as a code"),
        (hourly([0] * 30 + [5, 6]), "under 50 m for 29 hours"),
        (hourly([5000, 6000, *range(2, 32)], "vis_m"), "under 50 m for 29 hours"),
        (hourly([0.3, "", "", 5, 6, 7, 8, 0.2, "", 9, 8]), "go missing more in fog"),
        (table([-0.25, 3, 10], "vis_mi"), "-0.25 and the like"),
        (table([99.9] * 4 + [300, 9000], "vis_m"), "99.9 was taken as a code"),
        (table([65535, 300, 9000], "vis_m"), "65535 was taken as a code"),
        (table([32766] * 3 + [300, 9000, 30000], "vis_m"), "32766 was read as a visibility, in 3 of"),
        (table([6999] * 3 + [300, 9000], "vis_m"), "6999 was read as a visibility"),
        (table([123.4] * 3 + [0.3, 9, 20]), "123.4 was read as a visibility"),
        (table([2, 5], "visibility\n,km\n,Max"), "means or maxima"),
        (hourly([30, 1200, 800, 2000] * 50, "vis_m"), "never over 2 km"),
        (table(["0.2,", "9,1e-14", "8,2e-14"], "vis_km,cn2"), "1 of the 1 reports of fog have no Cn2"),
        (hourly([2, 5, 9], "Vis_Avg (km)", step_hours=6), "means or maxima"),
        (table([2, 5]) + "\nMean,3.5\n2 rows", r"skipped (4, 5)"),
    ],
    ids=range(19),
)
def test_what_could_mislead_is_warned_of(read, text, words):
    assert words in read(text)["warnings"]


@pytest.mark.parametrize("cap", [9999, 16093, 20000, 75000])
def test_a_usual_cap_is_not_doubted(read, cap):
    assert "read as a visibility" not in read(table([cap] * 5 + [300, 4000], "vis_m"))["warnings"]


def test_reports_every_six_hours_cover_the_day(read):
    assert "hours of the day" not in read(hourly([2, 5, 9, 4, 3] * 4, step_hours=6))["warnings"]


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


@pytest.mark.parametrize(
    "options", [{}, {"station": "Zürich"}, {"station": unicodedata.normalize("NFD", "Zürich")}]
)
def test_one_station_in_two_unicode_forms(read, options):
    rows = [f"{km},{unicodedata.normalize(form, 'Zürich')}" for km, form in ((2, "NFC"), (5, "NFD"))]
    row = read(table(rows, "vis_km,station"), **options)
    assert row["station"] == "Zürich"
    assert row["hours_used"] == 2
