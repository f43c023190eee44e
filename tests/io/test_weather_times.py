"""The ways in which a weather file may write its times."""

import pytest

from fso_outage import InputError

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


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


@pytest.mark.parametrize(
    ("header", "first", "second", "options"),
    [
        ("Year,Month,Day,Hour", "2020,1,13,23", "2020,1,13,24", {}),
        ("yr,mo,dy,hr,min", "2020,Jan,13,23,0", "2020,Jan,14,0,0", {}),
        ("Year,DOY,HrMn", "2020,13,2300", "2020,14,0", {}),
        ("Date,Hour", "13/01/2020,11 PM", "14/01/2020,12 AM", {}),
        ("Date,Time", "20200113,2300", "20200114,0000", {}),
        ("Date,Hour", "13.01.20,23", "14.01.20,0", {"time_format": "%d.%m.%y", "time_column": "Date"}),
        ("Date,Hour", "43843,23", "43844,0", {"time_format": "excel"}),
        ("Local date,Local time", "2020-01-13,23:00", "2020-01-14,00:00", {}),
        ("a,b", "01/13/2020,23", "01/14/2020,0", {"time_column": "a+b", "time_format": "month-first"}),
        ("Date,Time", "20200113,230000", "20200114,0", {}),
        ("Date,Time,half", "1/13/2020,11:00,PM", "1/14/2020,12:00,AM", {}),
        ("year,day,hour", "2020,13,23", "2020,14,0", {}),
        ("t,t,t", "x,2020-01-13,23", "x,2020-01-14,0", {"time_column": "2+3"}),
        ("time", "1578956400000", "1578960000000", {"time_format": "unix"}),
        ("date", "2020011323", "202001140000", {}),
    ],
)
def test_a_time_in_several_columns(read, header, first, second, options):
    row = read(f"{header},vis_km\n{first},5\n{second},6", **options)
    assert row["period"] == "2020-01-13 23:00 to 2020-01-14 00:00"


def test_a_clock_with_no_date_gets_advice_that_works(read):
    text = "Vuosi,Kk,Pv,Time,vis_km\n" + "\n".join(f"2020,2,1,{hour:02}:00,{hour + 2}" for hour in range(24))
    with pytest.raises(InputError, match="give --time-column the date's columns too") as refusal:
        read(text)
    assert len(refusal.value.problems) == 1
    assert read(text, time_column="Vuosi+Kk+Pv+Time")["hours_used"] == 24
