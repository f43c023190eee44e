"""Lists and ranges in flags, and the forms of the output."""

import openpyxl
import pytest
from PIL import Image
from scipy.io import loadmat
from support import command

from fso_outage import InputError, Link, outage_probability
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.overrides import load_config
from fso_outage.studies import plots, record
from fso_outage.studies.loading import load_study

PRESET = ("--preset", "moderate")
TABLE = b"name,Mast (no.),jitter_x_cm\n=1+1,007,10\nb\x01,8,20"


def values(name, *arguments):
    return [float(row[name]) for row in command("outage", *PRESET, *arguments).rows]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["60:70:5"], [60, 65, 70]),
        (["0.1:0.3:0.1"], [0.1, 0.2, 0.3]),
        (["-10:-1:4,7"], [-10, -6, -2, 7]),
        (["70:60:-10"], [70, 60]),
        (["60", "--snr-db", "70,60"], [60, 70]),
    ],
)
def test_lists_and_ranges(arguments, expected):
    assert values("snr_db", "--snr-db", *arguments) == expected


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--snr-db", "0:5:30"), "start, stop, step"),
        (("--snr-db", "-10:5:10"), "write -10:10:5"),
        (("--snr-db", "60:120"), "start:stop:step"),
        (("--snr-db", "60:120:0"), "step of 0"),
        (("--snr-db", "60:120:1e-9"), "larger one"),
        (("--snr-db", "60,"), "empty"),
        (("--snr-db", "0:4000:1", "--jitter-cm", "0:4000:1"), "over the limit"),
        (("--snr-db", 90, "--wavelength-nm", "1,550"), "A comma parts"),
        (("--snr-db", 90, "--preset", "strong"), "--preset is given twice"),
        (("--snr-db", 90, "--plot", "a.png"), "something that varies"),
        (("--snr-db", "80,90", "--plot", "a.jpg"), ".png, .pdf or .svg"),
        (("--snr-db", 90, "--format", "mat"), "add --output"),
        (("--snr-db", 90, "--format", "csv", "--output", "a.mat"), "leave --format out"),
    ],
)
def test_bad_sweeps(arguments, words):
    assert command("outage", *PRESET, *arguments).refused(words)


def test_rows_are_the_product_of_the_table_the_flags_and_the_methods():
    flags = ("--jitter-cm", "5,30", "--snr-db", "80,90", "--method", "exact,asymptotic")
    rows = command("outage", "-", *PRESET, *flags, stdin=TABLE).rows
    assert len({tuple(row.values()) for row in rows}) == len(rows) == 16
    for row in rows:
        link = Link.preset(
            "moderate", **{name: float(row[name]) for name in ("jitter_x_cm", "jitter_y_cm", "snr_db")}
        )
        assert float(row["outage"]) == pytest.approx(outage_probability(link, method=row["method"]))
        assert row["jitter_x_cm"] == {"007": "10", "8": "20"}[row["Mast (no.)"]]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--snr-db", 90, "--samples", 10), "--samples was not used"),
        (("--snr-db", 90, "--threshold-snr-db", 5), "an average SNR is mean_snr_db"),
        (("--snr-db", 90, "--scatter-fraction", 0.1), "belongs to fading: malaga"),
        (("--snr-db", 90, "--scintillation-index", 0.2, "--averaging", "none"), "--averaging was not used"),
        (("--snr-db", 90, "--fading-alpha", 4, "--fading-beta", 2), "taken as exponentiated Weibull's"),
    ],
)
def test_a_flag_that_may_not_do_what_was_meant_gets_a_note(arguments, words):
    assert words in command("outage", *PRESET, *arguments).err


def test_workbooks_and_matlab_files_hold_numbers_and_text(tmp_path):
    arguments = ("outage", "-", *PRESET, "--snr-db", 90, "--phi-y", "inf", "--method", "exact,asymptotic")
    expected = [float(row["outage"]) for row in command(*arguments, stdin=TABLE).rows]
    for name in ("a.xlsx", "a.mat"):
        assert command(*arguments, "--output", tmp_path / name, stdin=TABLE).status == 0
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    cells = {column[0].value: column[1:] for column in sheet.columns}
    assert [cell.value for cell in cells["outage"]] == pytest.approx(expected)
    assert (cells["name"][0].value, cells["name"][0].data_type) == ("=1+1", "s")
    assert (cells["Mast (no.)"][0].value, cells["outage_error"][3].value) == ("007", None)
    stored = loadmat(tmp_path / "a.mat", squeeze_me=True)
    assert list(stored["outage"]) == pytest.approx(expected)
    assert (stored["name"][0], stored["Mast_no"][0], stored["phi_y"][0]) == ("=1+1", "007", float("inf"))
    again = command("outage", tmp_path / "a.xlsx").rows
    assert [float(row["outage"]) for row in again[:2]] == pytest.approx(expected[:2])


@pytest.mark.parametrize(
    ("arguments", "result"),
    [
        (("outage", "--snr-db", 90), "outage"),
        (("outage", "--snr-db", "60:120:30", "--jitter-cm", "10,35", "--beam-width-cm", "25,200"), "outage"),
        (("design", "--target-outage", "1e-3,1e-6", "--sensitivity-dbm", -34), "optimum_beam_width_cm"),
    ],
)
def test_the_answer_comes_first_and_fits_80_columns(arguments, result, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = command(*arguments, *PRESET, "--format", "table").out
    assert max(map(len, text.splitlines())) <= 80
    assert result in text.splitlines()[0].split()
    assert text.count("1550") == 1


@pytest.mark.parametrize(
    "arguments",
    [
        ("ber", "--mean-snr-db", "0:40:10", "--jitter-cm", "10,35", "--method", "exact,asymptotic"),
        ("design", "--target-outage", "1e-3,1e-6"),
    ],
)
def test_a_plot_is_one_journal_column_wide(tmp_path, arguments):
    assert command(*arguments, *PRESET, "--plot", tmp_path / "a.png").rows
    with Image.open(tmp_path / "a.png") as image:
        assert image.width / image.info["dpi"][0] == pytest.approx(3.5, abs=0.01)


def test_a_plot_gets_each_value_at_its_own_place(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(plots, "draw_column", lambda *arguments: calls.append(arguments))
    table = b"jitter_cm,distance_km\n30,2\n10,1\n10,2\n30,1"
    command(
        "outage",
        "-",
        *PRESET,
        "--snr-db",
        "70,80",
        "--method",
        "exact,asymptotic",
        "--plot",
        tmp_path / "a.png",
        stdin=table,
    )
    ((_, _, drawn, _, axes, *_),) = calls
    assert [axis.names[0] for axis in axes] == ["jitter_cm", "distance_km", "snr_db", "method"]
    link = Link.preset("moderate", jitter_cm=[[[10]], [[30]]], distance_km=[[1], [2]], snr_db=[70, 80])
    assert drawn.reshape(2, 2, 2, 2)[..., 0] == pytest.approx(outage_probability(link))


def test_a_yaml_range_takes_a_step(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_text("link: {preset: strong}\nvary:\n  snr_db: {start: 60, stop: 71, step: 2.5}")
    assert load_study(path).axes[-1].grid.values() == [60, 62.5, 65, 67.5, 70]
    settings = ["figures.fig3.distance_km.step=2", "figures.fig2.snr_db={start: 50, stop: 60, step: 5}"]
    figures = load_config(None, settings=settings).figures
    assert (figures.fig3.distance_km.values(), figures.fig2.snr_db.count) == ([1, 3, 5], 3)
    path.write_text(path.read_text().replace("step", "count: 3, step"))
    with pytest.raises(InputError, match="step and count"):
        load_study(path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("vary: {fading: [gamma_gamma, malaga]}", "vary.fading: malaga has no formula"),
        ("vary: {distance_km: {start: 1, stop: 900, count: 3}}", "vary.distance_km: over 200 km"),
        ("compute: [ber]", "threshold_snr_db or threshold_ber is"),
        ("compute: [capacity]\nmethod: importance", "use exact or monte-carlo"),
    ],
)
def test_a_study_is_refused_before_it_runs(tmp_path, text, words):
    (tmp_path / "s.yaml").write_text(f"link: {{preset: strong, snr_db: 80}}\n{text}")
    with pytest.raises(InputError, match=words):
        load_study(tmp_path / "s.yaml")


@pytest.mark.pipeline
def test_a_study_of_ber_and_capacity(tmp_path):
    """The values were computed apart from the package."""
    (tmp_path / "s.yaml").write_text(
        "link: {fading: gamma_gamma, fading_alpha: 4.2, fading_beta: 1.4, "
        "mean_snr_db: 20, modulation: bpsk, visibility_km: 3}\n"
        "vary: {phi: [2, .inf], detection: [direct, heterodyne]}\ncompute: [ber, capacity]\n"
        "plot: {columns: ber}"
    )
    outcome = command("study", tmp_path / "s.yaml", "--dir", tmp_path)
    assert "visibility_km was not used" in outcome.err
    table = read_frame(tmp_path / "results/studies/s.csv")
    assert [*table.ber[:2], *table.capacity[:2]] == pytest.approx(
        [1.978284e-2, 9.63077445e-4, 4.32461627, 5.9071161]
    )
    assert load_study(record.as_study_file(tmp_path / "results/studies/s.json", tmp_path)).axes[1].grid[
        1
    ] == (float("inf"),)
