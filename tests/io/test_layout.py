"""Finding the separator, the header and the blocks. Expected values are those written into each file."""

import tracemalloc

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_records import POWER
from sites import SITE_LINK, mean_outage
from support import DATA, command
from weather_files import hourly

from fso_outage import InputError, availability
from fso_outage.io.logs import read_log
from fso_outage.io.tables import reading
from fso_outage.io.tables.reading import ReadOptions

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")

BY_NUMBER = {"time_column": "1", "visibility_column": "3", "visibility_unit": "km"}
VISIBILITY_KM = [3, 1, 2, 3, 8, 9, 1, 4]
# The temperatures 1 and 3 are also the numbers of the columns.
REPORTS = [f"2020-02-01 {hour:02}:00,{1 + hour % 3},{km}" for hour, km in enumerate(VISIBILITY_KM)]
DAILY = "2020-02-01,9.4,0.1\n2020-02-02,8.8,0.2\n"


@pytest.mark.parametrize("name", ["column_numbers.csv", "column_numbers_plain.csv"])
def test_the_samples_with_columns_by_number(name):
    row = availability(DATA / "weather" / name, SITE_LINK, **BY_NUMBER)
    assert row["visibility_column"] == "Sehweite"
    assert row["unavailability"] == pytest.approx(1 / 12)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("일시,기온,시정\n", "시정"),
        ("", "3"),
        ("Visibility at the site\nStation,1,3\n\nWann,Grad,Weite\n", "Weite"),
        ("Wann,Grad,Weite\n,°C,km\n", "Weite"),
        ("Wann,Grad,Weite\nTS,C,km\n,Avg,Smp\n", "Weite"),
        ("time,10865,10870\n", "10870"),
    ],
    ids=range(6),
)
def test_columns_by_number_under_any_heading(read, heading, name, separator):
    row = read((heading + "\n".join(REPORTS)).replace(",", separator), **BY_NUMBER)
    assert row["visibility_column"] == name
    assert row["hours_used"] == len(REPORTS)
    assert row["unavailability"] == pytest.approx(mean_outage(VISIBILITY_KM))


def test_a_word_in_the_data_does_not_make_it_the_header(read):
    row = read("\n".join(["Wann,Grad,Weite,Zone", *(f"{each},UTC" for each in REPORTS)]), **BY_NUMBER)
    assert row["visibility_column"] == "Weite"
    assert row["hours_used"] == len(REPORTS)


def test_the_sample_with_a_daily_block():
    row = availability(DATA / "weather/openmeteo_daily_block.csv", SITE_LINK)
    assert row["unavailability"] == pytest.approx(1 / 36)
    assert "rows 42 to 44 are another table" in row["warnings"]


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\n\nDaily values\n"])
@pytest.mark.parametrize(
    ("header", "below", "options"),
    [
        ("time,temperature,vis_km", "time,t_max,t_min\n" + DAILY, {}),
        ("time,temperature,vis_km", "time,t_max,t_min\n" + DAILY, BY_NUMBER),
        ("time,temperature,vis_km", "time,t_max,vis_km,t_min\n" + DAILY.replace("\n", ",1\n"), {}),
        ("time,temperature,vis_km", "time,rain\n2020-02-01 00:15,0.1\n2020-02-01 00:30,0.2", {}),
        ("time,temperature,vis_km", "count,mean,least\n8,3.9,0.1", {}),
        ("Wann,Grad,Weite", "Tag,Hoch,Tief\n" + DAILY, BY_NUMBER),
    ],
    ids=range(6),
)
def test_another_table_below_the_weather_is_skipped(read, header, below, options, gap):
    row = read("\n".join([header, *REPORTS]) + gap + below, **options)
    assert row["unavailability"] == pytest.approx(mean_outage(VISIBILITY_KM))
    assert "another table" in row["warnings"]


def test_two_downloads_with_daily_blocks_are_one_record(read):
    def download(reports):
        return "\n".join(["lat,lon\n48.1,7.3\n\ntime,t,vis_km", *reports, "\ntime,t_max,t_min", DAILY])

    row = read(download(REPORTS[:4]) + download(REPORTS[4:]))
    assert row["unavailability"] == pytest.approx(mean_outage(VISIBILITY_KM))


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("time,t,vis_km", "Wann,Weite,Grad", {}),
        ("time,t,vis_km", "time,sensor,cleaned", {}),
        ("Wann,Grad,Weite", "Wann,Weite,Grad", BY_NUMBER),
    ],
)
def test_a_second_table_that_may_be_more_of_the_record_is_refused(read, first, second, options):
    with pytest.raises(InputError, match="row 6: a second header"):
        read("\n".join([first, *REPORTS[:4], second, *REPORTS[4:]]), **options)


@pytest.mark.parametrize("above", ["", "Время,Т,Видимость\n"])
def test_reports_above_the_header_are_not_dropped(read, above):
    with pytest.raises(InputError, match="a second header"):
        read(above + "\n".join([*REPORTS[:4], "time,t,vis_km", *REPORTS[4:]]))


def test_the_current_weather_is_not_the_record(read):
    row = read("time,t,vis_km\n2020-02-01T10:15,3,0.1\n\n" + hourly(VISIBILITY_KM * 2))
    assert row["unavailability"] == pytest.approx(mean_outage(VISIBILITY_KM))
    assert "rows 1 to 2 are another table" in row["warnings"]


def test_a_header_that_comes_again_under_another_title_is_told(read):
    row = read("\n".join(["North", "time,t,vis_km", *REPORTS[:4], "South", "Time,T,VIS_KM", *REPORTS[4:]]))
    assert row["hours_used"] == len(REPORTS)
    assert "under the new title 'South'" in row["warnings"]
    links = "Site A,\nname,snr_db\na,70\n\nSite B,\nname,snr_db\nb,80"
    outcome = command("outage", "-", "--preset", "moderate", stdin=links.encode())
    assert [row["name"] for row in outcome.rows] == ["a", "b"]


def test_a_part_with_another_separator_is_refused(read):
    with pytest.raises(InputError, match="another separator"):
        read("\n".join(["time,t,vis_km", *REPORTS[:4], *(each.replace(",", ";") for each in REPORTS[4:])]))


@pytest.mark.parametrize("above", ["wavelength_nm,850", "name,Strecke\na,1\nb,2"])
def test_values_above_a_table_of_links_are_warned_of(above):
    outcome = command("outage", "-", "--preset", "moderate", stdin=f"{above}\n\nname,snr_db\nc,70".encode())
    assert len(outcome.rows) == 1
    assert "above the header" in outcome.err


def test_a_remark_among_the_reports_starts_no_table(read):
    row = read("\n".join(["time,t,vis_km", *REPORTS[:4], "sensor cleaned", "# time to check", *REPORTS[4:]]))
    assert row["hours_used"] == len(REPORTS)


@pytest.mark.parametrize(
    "text",
    [
        "name,snr_db\na,70\n\nname,distance_km,snr_db\nb,1,70",
        "name,distance_km,snr_db\nb,1,70\n\nname,snr_db,distance_km\na,70,2",
        "snr_db\n70\n\nsnr_db,distance_km\n70,2",
    ],
)
def test_a_second_table_of_links_is_refused(text):
    outcome = command("outage", "-", "--preset", "moderate", stdin=text.encode())
    assert outcome.refused("row 4: a second header")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dbm_starts_blank.csv", []),
        ("milliwatts_starts_blank.csv", []),
        ("centroid_starts_blank.csv", ["--x-column", "x_px", "--y-column", "y_px", "--cm-per-unit", 1]),
    ],
)
def test_a_log_that_starts_with_a_dropout_is_fitted_as_without_it(name, options):
    lines = (DATA / "dropouts" / name).read_text().splitlines()
    whole = "\n".join(line for line in lines if not line.endswith(","))
    found = command("fit", DATA / "dropouts" / name, *options)
    expected = command("fit", "-", *options, stdin=whole.encode())
    for row, expected_row in zip(found.rows, expected.rows, strict=True):
        assert row | {"warnings": ""} == expected_row | {"warnings": ""}
    assert "left out" in found.err


@given(
    clock=st.sampled_from(["", "{n}", "2024-03-05 10:{m:02}:{s:02}", "10:{m:02}:{s:02}.5"]),
    separator=st.sampled_from(",;\t"),
    title=st.sampled_from(["", "Rig 2\n", "Rate{0}1000\nGain{0}20\n\n", "Operator{0}Sam\n"]),
    has_units_row=st.booleans(),
    mark=st.sampled_from(["", "NaN", "NA", "---", "inf", "#N/A", "LO", "no signal"]),
    dropout=st.sampled_from([0, 1, 2, 5, 250]),
)
def test_a_log_keeps_its_header_whatever_is_missing_at_its_start(
    tmp_path_factory, clock, separator, title, has_units_row, mark, dropout
):
    samples = [mark or ("" if clock else "nan")] * dropout + [f"{each:.4f}" for each in POWER[:300]]
    rows = [["time", "Power"], ["s", "dBm"]] if has_units_row else [["time", "Power (dBm)"]]
    rows += [[clock.format(n=n, m=n // 60, s=n % 60), sample] for n, sample in enumerate(samples)]
    path = tmp_path_factory.getbasetemp() / "log.csv"
    path.write_text(title.format(separator) + "\n".join(separator.join(row[not clock :]) for row in rows))
    log = read_log(path, ReadOptions())
    assert log.header[-1] == "Power (dBm)"
    (values,) = log.numbers(len(log.header) - 1)
    assert not np.isfinite(values[:dropout]).any()
    assert values[dropout:] == pytest.approx(POWER[:300], abs=1e-4)


def log_lines(count, separator=","):
    return "".join(f"{n}{separator}{power:.4f}\n" for n, power in enumerate(POWER[:count]))


@pytest.mark.parametrize("count", [100, 1000])
@pytest.mark.parametrize(
    ("first", "second", "separator"),
    [("n,power", "n,temperature", ","), ("# n power", "# n temperature", " ")],
)
def test_a_second_long_table_in_a_log_is_refused(first, second, separator, count):
    text = f"{first}\n{log_lines(count, separator)}{second}\n{log_lines(count, separator)}"
    assert command("fit", "-", stdin=text.encode()).refused(f"row {count + 2}: a second header")


def test_channels_by_number_are_warned_of():
    text = "time,ch,power\n" + "".join(
        f"{n // 2},{1 + n % 2},{power}\n" for n, power in enumerate(POWER[:200])
    )
    assert "fit one at a time" in command("fit", "-", stdin=text.encode()).err


def test_a_summary_under_a_log_is_skipped():
    text = f"n,power\n{log_lines(500)}\nmean,deviation\n" + "1.0,0.5\n" * 20
    outcome = command("fit", "-", stdin=text.encode())
    assert outcome.rows[0]["samples_used"] == "500"
    assert "rows 503 to 523 are another table" in outcome.err


def test_a_workbook_has_blocks_too(tmp_path):
    book = openpyxl.Workbook()
    for line in ["Wann,Grad,Weite", *REPORTS, "", "Tag,Hoch,Tief", *DAILY.split()]:
        book.active.append(line.split(","))
    book.save(tmp_path / "weather.xlsx")
    row = availability(tmp_path / "weather.xlsx", SITE_LINK, **BY_NUMBER)
    assert row["unavailability"] == pytest.approx(mean_outage(VISIBILITY_KM, link=SITE_LINK))


@pytest.mark.parametrize("count", [1000, 2_000_000])
@pytest.mark.parametrize("heading", ["", "power\n"])
def test_a_log_in_one_row_is_refused_without_splitting_it(tmp_path, monkeypatch, heading, count):
    monkeypatch.setattr(reading, "MOST_TABLE_BYTES", 6 * count)
    (tmp_path / "log.csv").write_text(heading + "1.25," * count + "1\n")
    tracemalloc.start()
    with pytest.raises(InputError, match="along a row"):
        read_log(tmp_path / "log.csv", ReadOptions())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    # A cell as a Python string takes over 50 bytes.
    assert peak < 10e6 + 20 * count


@pytest.mark.parametrize(
    "samples",
    [
        POWER.astype("<f8"),
        POWER.astype(">f4"),
        (1000 * POWER).astype("<i2"),
        (30 * POWER).astype("<i2"),
        (150 + 10 * POWER).astype("u1"),
    ],
    ids=lambda samples: samples.dtype.str,
)
def test_a_binary_file_is_called_that(samples):
    assert command("fit", "-", stdin=samples.tobytes()).refused("it is a binary file")


def test_one_cause_is_reported_once(read):
    with pytest.raises(InputError) as refusal:
        read(hourly([5, *(f"fog {hour}" for hour in range(24))]))
    (problem,) = refusal.value.problems
    assert "row 3, column visibility_km: 'fog 0' is not a number" in problem
    assert "likewise in 23 more rows: 4, 5" in problem
