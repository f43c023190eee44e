"""Reading an instrument's log. Expected values are those that were written into it."""

import gzip

import numpy as np
import openpyxl
import pytest
from made_up_records import POWER
from support import command

from fso_outage.io.logs import read_log
from fso_outage.io.tables.reading import ReadOptions

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


def lines(pattern, count=60):
    return "".join(
        pattern.format(n=n, x=f"{1.5 + n % 7:.2f}", c=f"{1.5 + n % 7:.2f}".replace(".", ",")) + "\n"
        for n in range(count)
    )


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (lines("{x}"), "1"),
        ("power\n" + lines("{c}"), "power"),
        ("Detector log\nRate,1000\nGain,20\n\ntime,power\ns,mW\n" + lines("{n},{x}"), "power (mW)"),
        ("Rate,1000\n" + lines("{n},{x}"), "2"),
        ("# time power\n" + lines("  {n}   {x}"), "power"),
        ("% made today\nt power\n" + lines("{n} {x}"), "power"),
        (lines("0,{n:04} {c}"), "2"),
        ("Zeit;Leistung\n" + lines("{n};{c}").replace("\n", "\r\n"), "Leistung"),
        ('"when","p"\n' + lines('"2020-01-01 00:00:{n:02}","{x}"'), "p"),
        ("t\tp\n" + lines("{n}\t{x}") + "Mean\t4.5\n", "p"),
        ("t,p\n" + lines("{n},{x}", 28) + "t,p\n" + lines("{n},{x}", 32), "p"),
    ],
    ids=range(11),
)
def test_logs_as_instruments_write_them(tmp_path, text, header):
    (tmp_path / "log").write_bytes(gzip.compress(text.encode("utf-16")))
    log = read_log(tmp_path / "log", ReadOptions())
    assert log.header[-1] == header
    assert list(log.numbers(len(log.header) - 1)[0]) == list(1.5 + np.arange(60) % 7)


def test_a_workbook_and_bad_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Log"], ["n", "p"], *enumerate(POWER[:60])):
        book.active.append(row)
    book.create_sheet("settings").append(["gain", 20])
    book.save(tmp_path / "log.xlsx")
    assert read_log(tmp_path / "log.xlsx", ReadOptions()).numbers(1)[0] == pytest.approx(POWER[:60])
    for row, words in (("7,high", "row 32, column p"), ("7,1,5", "row 32: it has 3 cells")):
        text = "n,p\n" + lines("{n},{x}", 30) + row + "\n" + lines("{n},{x}", 30)
        assert command("fit", "-", stdin=text.encode()).refused(words)
    assert command("fit", "-", stdin=("a,b\n" + lines("{x},{x}")).encode()).refused("--column")
    assert command("fit", "-", "--column", "a", "--aim-x", 1).refused("one at a time")


def test_what_a_logs_other_columns_say(tmp_path):
    def fit(header, pattern, *more, skipped=()):
        rows = (
            pattern.format(t=n / 1000, p=p, odd=n % 2, unit="mu"[n % 2])
            for n, p in enumerate(POWER[:200])
            if n not in skipped
        )
        return command("fit", "-", *more, stdin="\n".join([header, *rows]).encode())

    outcome = fit("time_s,tx_power,rx,channel", "{t},1.{odd},{p},ch{odd}", skipped=range(50, 60))
    assert all(
        words in outcome.err for words in ("column 'rx'", "skips about 10 samples in 1 place:", "ch0, ch1")
    )
    assert fit("time_s,power", "{t},{p}", "--sample-rate-hz", 10).refused("1000 samples a second")
    assert "skips about 3 samples" in fit("when,power", "10:00:0{t:.3f},{p}", skipped=range(5, 8)).err
    assert fit("power,unit", "{p},{unit}W").refused("mW and uW")
    assert command("fit", "-", stdin=lines("{c}").encode()).refused("--decimal comma")
