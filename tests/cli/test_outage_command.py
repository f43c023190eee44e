"""`fso-outage outage`, and the table reader behind it."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from support import DATA, command

from fso_outage.io.tables import reading
from fso_outage.io.writing import as_text, from_text

PRESET = ("--preset", "moderate")
CLEAN = "name,distance_km,wavelength_nm,snr_db\nMálaga,2.5,1550,70\nriver,3,850,81.5\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
SAVED_FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "decimal commas": SEMICOLONS.encode(),
    "grouped digits": SEMICOLONS.replace("1550", "1.550").encode(),
    "separator line": f"sep=;\r\n{SEMICOLONS}".encode(),
    "title and blank rows": (
        "Distance study,,,\n\n" + CLEAN.replace("river", ",,,\nriver") + "\n\n"
    ).encode(),
    "old line ends": CLEAN.replace("\n", "\r").encode(),
    "spaces": CLEAN.replace(",", " , ").encode(),
    "worded headers": CLEAN.replace(
        "distance_km,wavelength_nm,snr_db", "Distance (km),WAVELENGTH [nm],SNR dB"
    ).encode(),
    "other units": (
        "name,distance_m,Wavelength (µm),snr_db\nMálaga,2500,1.55,70\nriver,3000,0.85,81.5"
    ).encode(),
}


def outage(content, *more):
    return command(
        "outage", "-", *PRESET, *more, stdin=content if isinstance(content, bytes) else content.encode()
    )


def test_a_reference_table_keeps_its_order_and_its_own_column():
    rows = command("outage", DATA / "outage_ew.csv").rows
    assert len(rows) == 76
    assert list(rows[0])[-5:] == ["reference_outage", "outage", "outage_error", "diversity_order", "warnings"]
    assert [float(row["outage"]) / float(row["reference_outage"]) for row in rows] == pytest.approx(
        [1] * 76, rel=1e-10
    )


@pytest.mark.parametrize("method", ["exact", "asymptotic", "monte-carlo", "importance"])
def test_each_method_is_near_the_reference_value(method):
    (row,) = command("outage", *PRESET, "--snr-db", 85, "--method", method, "--samples", "2e6").rows
    assert float(row["outage"]) == pytest.approx(3.74371175177e-05, rel=0.55 if method != "exact" else 1e-11)


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(form):
    assert outage(SAVED_FORMS[form]).rows == outage(CLEAN).rows


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "links.xlsx"
    book.active.append(["Notes, on a sheet of their own"])
    sheet = book.create_sheet("links")
    for row in (
        ["A title"],
        [],
        CLEAN.split("\n")[0].split(","),
        ["Málaga", 2.5, 1550, "70"],
        ["river", 3, 850, 81.5],
    ):
        sheet.append(row)
    book.save(path)
    assert command("outage", path, *PRESET).rows == outage(CLEAN).rows
    book.copy_worksheet(sheet)["B4"] = "=1+1"
    book.save(path)
    assert command("outage", path, *PRESET).refused("--sheet")
    assert command("outage", path, *PRESET, "--sheet", "links Copy").refused(
        "row 4", "'=1+1' is not a number"
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("jiter_x_cm,snr_db\n1,70", ["jiter_x_cm", "did you mean jitter_x_cm"]),
        ("boresite_x_cm,snr_db\n1,70", ["did you mean boresight_x_cm"]),
        ("Jitter,snr_db\n1,70", ["did you mean jitter_cm"]),
        ("distance,snr_db\n1,70", ["did you mean distance_km"]),
        ("distance_km,distance_m,snr_db\n1,1000,70", ["each give distance_km"]),
        ("beam_width_cm,divergence_mrad,snr_db\n100,1,70", ["row 2", "keep one"]),
        (
            "wavelength_nm,cn2,snr_db\n1.55,2e-14,70\n1550,2e14,x",
            ["row 2, column wavelength_nm", "row 3, column cn2", "row 3, column snr_db"],
        ),
        ('distance_km,snr_db\n"1,250",70', ["1250 or 1.25", "--decimal"]),
        ("distance_m;snr_db\n3.000;70", ["3000 or 3", "--decimal"]),
        ("distance_km,snr_db\n2,5,70", ["row 2", "3 cells"]),
        ("distance_km,snr_db\n70", ["row 2", "1 cells"]),
        ('name,snr_db\n"open,70\nb,80', ["row 2", "quote"]),
        ("snr_db\n10½", ["not a number"]),
        ("distance_km\n3", ["row 2", "--snr-db"]),
        ("name,snr_db\nМосква,70".encode("cp1251"), ["line 2", "--encoding"]),
        ("name,snr_db\né,70\n".encode() + b"\xe9,70", ["line 3", "mixed"]),
        ("snr_db\n", ["no rows"]),
        ("", ["empty"]),
        ("a,b\n1,2", ["no header"]),
        (b"PK\x03\x04 broken", ["no readable xlsx"]),
        (b"\xd0\xcf\x11\xe0", ["old .xls"]),
    ],
)
def test_bad_tables_are_refused_with_the_place_and_the_cure(content, words):
    assert outage(content).refused("standard input", *words)


def test_options_settle_what_is_ambiguous():
    assert outage('distance_km,snr_db\n"1,250",70', "--decimal", "comma").rows[0]["distance_km"] == "1.25"
    assert (
        outage("name,snr_db\nМосква,70".encode("cp1251"), "--encoding", "cp1251").rows[0]["name"] == "Москва"
    )
    assert outage("jitter_z_cm,snr_db\n1,70", "--keep", "jitter_z_cm").rows[0]["jitter_z_cm"] == "1"
    assert outage("snr_db\n70,5").rows[0]["snr_db"] == "70.5"


def test_the_table_beats_flags_which_beat_the_preset_and_each_fallback_is_told():
    table = "visibility_km,attenuation_db_per_km,distance_km,snr_db\n9,,1,70\n,2,,70"
    outcome = outage(table, "--distance-km", 2, "--divergence-mrad", 1, "--snr-db", 99)
    names = ("visibility_km", "attenuation_db_per_km", "distance_km", "snr_db", "divergence_mrad")
    assert [[row[name] for name in names] for row in outcome.rows] == [
        ["9", "", "1", "70", "1"],
        ["", "2", "2", "70", "1"],
    ]
    assert "beam_width_cm" not in outcome.rows[0]
    assert "row 3: distance_km is blank" in outcome.err
    assert "--snr-db was not used" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "no link"),
        (("--distance-km", 1, "--cn2", 1e-14), "--wavelength-nm"),
        (("--preset", "moderat"), "did you mean moderate"),
        ((*PRESET, "--snr-db", "nan"), "--snr-db"),
        ((*PRESET, "--snr-db", 70, "--method", "exakt"), "did you mean exact"),
        ((*PRESET, "--snr-db", 70, "--samples", "1e15"), "samples"),
        ((*PRESET, "--snr-db", 70, "--transmit-power-dbm", 1), "keep one"),
        (("absent.csv",), "absent.csv: cannot be read"),
    ],
)
def test_bad_flags(arguments, words):
    assert command("outage", *arguments).refused(words)


def test_output_files_survive_errors_and_never_replace_the_input(tmp_path):
    source, result = tmp_path / "links.csv", tmp_path / "result.json"
    source.write_text("snr_db\n70")
    assert command("outage", source, *PRESET, "--method", "asymptotic", "--output", result).out == ""
    before = result.read_text()
    assert json.loads(before)[0]["outage_error"] is None
    assert outage("snr_db\nx", "--output", result).refused()
    assert result.read_text() == before
    assert command("outage", source, *PRESET, "--output", source).refused("overwrite the input")


def test_a_column_that_the_preset_may_have_stood_in_for_is_named():
    assert "only pass through: 'Fog'" in outage("Fog,snr_db\n0.5,70").err


def test_our_own_output_can_be_read_again():
    first = outage(CLEAN)
    again = outage(first.out).rows
    assert [row["outage"] for row in again] == [row["outage_input"] for row in again]


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(reading.MOST_TABLE_BYTES + 1)
    assert command("outage", tmp_path / "huge.csv").refused("limit")


def test_users_text_stays_text():
    table = '=name,snr_db\n=1+1,70\n@x,70\n-3.5,70\n"[red]\x1b[2J",70'
    assert [row["'=name"] for row in outage(table).rows][:3] == ["'=1+1", "'@x", "-3.5"]
    assert json.loads(outage(table, "--format", "json").out)[0]["=name"] == "=1+1"
    shown = outage(table, "--format", "table").out
    assert "[red]" in shown
    assert "\x1b" not in shown
    assert all(from_text(as_text(text)) == text for text in ("=a", "'=a", "'a", "\tb", "-", "+1e3"))


@pytest.mark.parametrize(
    "name",
    [
        "outage",
        "ber",
        "capacity",
        "parameters",
        "design",
        "wave-optics",
        "reproduce",
        "verify",
        "study",
        "availability",
    ],
)
def test_help_has_an_example_and_loads_no_numerical_library(name):
    arguments = [sys.executable, "-X", "importtime", "-m", "fso_outage", name, "--help"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert f"Example: fso-outage {name}" in done.stdout
    assert "numpy" not in done.stderr


def test_version():
    assert command("--version").out.startswith("fso-outage 0.")


def test_a_write_protected_file_is_kept(tmp_path):
    (path := tmp_path / "kept.csv").write_text("mine")
    path.chmod(0o444)
    assert command("outage", *PRESET, "--snr-db", 90, "--output", path).refused(f"{path} is write-protected")
    assert path.read_text() == "mine"


def test_an_error_in_a_read_only_folder_names_the_users_file(tmp_path, monkeypatch):
    """The refusal is made up, since root may write anywhere."""

    def refuse(path, *_, **__):
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "open", refuse)
    outcome = command("outage", *PRESET, "--snr-db", 90, "--output", tmp_path / "out.csv")
    assert outcome.refused(f"{tmp_path / 'out.csv'}: cannot be written in its folder", "where you may write")
    assert ".partial" not in outcome.err


@pytest.mark.parametrize("flags", [["--help"], [*PRESET, "--wave", "plane", "--snr-db", "60:120:1"]])
def test_a_closed_pipe_is_no_failed_check(flags):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "fso_outage", "outage", *flags]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert done.stderr == ""
    assert done.returncode == 141
