"""Small weather files in each format, from a list of hourly visibilities as that format writes them."""

import numpy as np


def tmy3(values):
    lines = [
        '723000,"TEST FIELD",NC,-5.0,36.1,-79.9,273',
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),Hvis (m),Hvis source",
    ]
    lines += [f"02/28/1988,{hour:02}:00,0,{value},A" for hour, value in enumerate(values, 25 - len(values))]
    return "\n".join(lines)


def epw(values):
    lines = ["LOCATION,Test Field,IL,USA,TMY3,725300,41.98,-87.92,-6.0,201.0", "DESIGN CONDITIONS,0"]
    lines += ["TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0"]
    lines += ["COMMENTS 1,visibility", "COMMENTS 2,", "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31"]
    lines += [f"1986,2,1,{hour},0,?9,{'0,' * 18}{value}{',9' * 10}" for hour, value in enumerate(values, 1)]
    return "\n".join(lines)


def iem(values):
    rows = (f"JFK,2020-02-01 {hour:02}:51,66.00,{value}" for hour, value in enumerate(values))
    return "\n".join(["#DEBUG: Format Typ -> comma", "station,valid,tmpf,vsby", *rows])


def lcd(values, station="72219013874", located=False):
    place, place_header = ("33.6,-84.4,", "LATITUDE,LONGITUDE,") if located else ("", "")
    lines = [f"STATION,DATE,{place_header}REPORT_TYPE,HourlyVisibility,REPORT_TYPE"]
    for hour, value in enumerate(values):
        lines.append(f"{station},2020-02-01T{hour:02}:00:00,{place}FM-15,{value},FM-15")
        lines.append(f"{station},2020-02-01T{hour:02}:30:00,{place}{'SOD  ' if hour % 2 else 'FM-12'},,")
    return "\n".join(lines)


def table(values, header="visibility_km"):
    return "\n".join(
        [f"time,{header}", *(f"2020-02-01T{hour:02}:00,{value}" for hour, value in enumerate(values))]
    )


def hourly(values, header="visibility_km", start="2020-02-01T00:00", step_hours=1):
    """Any number of values. One that is None has no row."""
    times = np.datetime64(start) + np.arange(len(values)) * np.timedelta64(round(60 * step_hours), "m")
    rows = (f"{time},{value}" for time, value in zip(times, values, strict=True) if value is not None)
    return "\n".join([f"time,{header}", *rows])
