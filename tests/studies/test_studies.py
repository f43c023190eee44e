"""Studies, through the command and so through Snakemake."""

import itertools
import shutil

import numpy as np
import pytest
from projects import clone, edit, planned, snakemake
from support import ROOT, command, evaluate

from fso_outage import Link, availability, optimum_beam_width, required_snr_db
from fso_outage.io.tables.frames import link_of
from fso_outage.io.tables.stored import read_frame
from fso_outage.studies.loading import load_study

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
LINK = "link: {preset: moderate, snr_db: 90}\n"


@pytest.fixture
def study(tmp_path):
    def run(text=None, name="s"):
        if text is not None:
            (tmp_path / f"{name}.yaml").write_text(text)
        outcome = command("study", tmp_path / f"{name}.yaml", "--dir", tmp_path / "out dir")
        assert outcome.status == 0, outcome.err
        return read_frame(tmp_path / f"out dir/results/studies/{name}.csv")

    return run


def written(folder, pattern):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob(pattern)}


@pytest.mark.pipeline
def test_every_quantity_and_kind_of_axis_equals_the_library(study, tmp_path):
    name = "a $b; 'c' <d"
    table = study(
        """
        link: {preset: moderate, snr_db: 75, target_outage: 1e-4, sensitivity_dbm: -30}
        scenarios:
          "=$x^{../": {attenuation_db_per_km: 1}
          NA: {preset: strong}
        vary:
          cn2: {start: 1e-14, stop: 1e-13, count: 3, log: true}
          fading: [Gamma-Gamma, lognormal]
          jitter_x_cm+jitter_y_cm: [10, [60, 5]]
        compute: [parameters, outage, losses, diversity_order, required_snr_db, optimum_beam_width]
        method: [exact, asymptotic, importance]
        samples: 2e4
        plot: {title: '$\\frac <b>'}
        """,
        name,
    )
    steps = (["=$x^{../", "NA"], ["exact", "asymptotic", "importance"], [1e-14, 3.16227766017e-14, 1e-13])
    expected = itertools.product(*steps, ["gamma_gamma", "lognormal"], [10, 60])
    assert list(table.iloc[:, :5].itertuples(index=False, name=None)) == list(expected)
    assert set(table.jitter_y_cm) == {10, 5}
    assert (
        table[["required_transmit_power_dbm", "optimum_transmit_power_dbm", "pointing_loss_db", "path_loss"]]
        .notna()
        .any()
        .all()
    )
    for (_, method), rows in table.groupby(["scenario", "method"]):
        link = link_of(rows.dropna(axis=1, how="all"))
        result = evaluate(link, method=method, samples=2e4)
        assert rows.outage.to_numpy() == pytest.approx(result.outage, rel=1e-9, abs=0, nan_ok=True)
        assert rows.required_snr_db.to_numpy() == pytest.approx(required_snr_db(link))
        assert rows.optimum_beam_width_cm.to_numpy() == pytest.approx(optimum_beam_width(link), rel=1e-3)
    assert table.warnings[table.outage.isna()].str.contains("no asymptote").all()
    assert len(written(tmp_path / "out dir/figures/studies", "a $b*.png")) == 6


@pytest.mark.pipeline
def test_chunks_resume_and_a_changed_plot_recomputes_nothing(study, tmp_path):
    text = "link: {preset: strong}\ncompute: [diversity_order]\nvary:\n"
    text += (
        "  jitter_x_cm: {start: 0, stop: 99, count: 100}\n  distance_km: {start: 1, stop: 5, count: 1001}\n"
    )
    table, folder, chunks = study(text), tmp_path / "out dir", ".fso-outage/studies/*/*.csv"
    assert np.array_equal(table.jitter_x_cm, np.repeat(np.arange(100), 1001))
    before, stored = written(folder, chunks), written(folder, "results/studies/*")
    assert len(before) == 3
    picture = (folder / "figures/studies/s-diversity_order.png").read_bytes()
    study(text + "plot: {kind: curves}")
    assert (written(folder, chunks), written(folder, "results/studies/*")) == (before, stored)
    assert (folder / "figures/studies/s-diversity_order.png").read_bytes() != picture
    code = clone(tmp_path / "clone")
    for name in ("plotting/__init__.py", "studies/plots.py", "analysis/availability/plots.py"):
        edit(code / "src/fso_outage" / name, '"""', '"""Changed. ')
    (folder / "listed.yaml").write_text("studies: [../s.yaml]")
    jobs = snakemake(
        folder, "studies", "--snakefile", code / "Snakefile", "--dry-run", "--configfile", "listed.yaml"
    )
    assert [job.split("/")[1] for job in jobs] == ["plots"]
    next(folder.glob(".fso-outage/studies/*/1.csv")).unlink()
    (folder / "results/studies/s.csv").unlink()
    assert study().equals(table)
    assert [name for name, when in written(folder, chunks).items() if when != before[name]] == ["1.csv"]


@pytest.mark.pipeline
def test_plain_snakemake_runs_a_study_that_the_config_lists(tmp_path):
    (tmp_path / "config.yaml").write_text("studies: [one.yaml]")
    (tmp_path / "one.yaml").write_text("link: {preset: moderate, snr_db: 85}")
    assert any(job.endswith("/plots") for job in planned(tmp_path))
    snakemake(tmp_path, "studies", "--snakefile", ROOT / "Snakefile")
    assert read_frame(tmp_path / "results/studies/one.csv").outage[0] == pytest.approx(3.74371175177e-05)


@pytest.mark.pipeline
def test_a_weather_file_is_a_tracked_input(study, tmp_path):
    weather = tmp_path / "site.csv"
    weather.write_text("time,visibility_km\n2020-01-01 00:00,0.4\n2020-01-01 01:00,9")
    table = study(LINK + "vary: {distance_km: [0.2, 2]}\ncompute: [availability]\nweather: site.csv")
    expected = [
        availability(weather, Link.preset("moderate", snr_db=90, distance_km=km))["unavailability"]
        for km in (0.2, 2)
    ]
    assert list(table.unavailability) == pytest.approx(expected, rel=1e-9)
    assert "visibility_km" not in table
    assert "one report of the record" in table.warnings[0]
    edit(weather, ",9", ",0")
    assert study().unavailability[1] == 1
    edit(tmp_path / "s.yaml", "distance_km", "visibility_km")
    assert command("study", tmp_path / "s.yaml", "--dir", tmp_path).refused("the weather file gives it")


@pytest.mark.pipeline
def test_verify_compares_a_studys_table_also_after_its_folder_has_moved(tmp_path):
    first, moved = tmp_path / "first", tmp_path / "moved"
    first.mkdir()
    (first / "site.csv").write_text("time,visibility_km\n2020-01-01 00:00,0.4")
    (first / "more.csv").write_text("time,visibility_km\n2020-01-01 01:00,9")
    (first / "s.yaml").write_text(
        LINK + "vary: {distance_km: [0.2, 2]}\ncompute: [availability]\nweather: [site.csv, more.csv]"
    )
    for _ in ("made", "found finished"):
        assert (
            command("study", first / "s.yaml", "--dir", first / "out").err.count("the record is short") == 1
        )
    # First the folder alone, and then with the weather file.
    assert command("verify", "--dir", shutil.copytree(first / "out", tmp_path / "alone")).status == 0
    moved = first.rename(moved) / "out"
    assert "Verified: all 1 files match" in command("verify", "--dir", moved).out
    edit(moved / "results/studies/s.csv", "\n2,", "\n3,")
    (moved / "results/studies/old.csv").write_text("outage\n0.5\n")
    outcome = command("verify", "--dir", moved)
    assert outcome.status == 1
    assert "FAILED results/studies/s.csv: row 3, column distance_km" in outcome.out
    assert "results/studies/old.csv cannot be compared" in outcome.out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LINK + "vary: {jiter_x_cm: [1]}", ["vary.jiter_x_cm", "did you mean jitter_x_cm"]),
        (
            "link: {preset: moderate, boresite_x_cm: 1, cn2: 2e14}",
            ["did you mean boresight_x_cm", "link.cn2"],
        ),
        (LINK + "very: {}", ["did you mean vary"]),
        (LINK + "compute: [outtage]", ["did you mean outage"]),
        (LINK + "compute: [required_snr_db]", ["target_outage is missing"]),
        (LINK + "compute: [availability]", ["weather"]),
        (LINK + "vary: {transmit_power_dbm: [1]}", ["give the same quantity"]),
        (
            LINK + "vary: {distance_km: {start: 0, stop: 1, count: 3}}",
            ["vary.distance_km", "0 is not between"],
        ),
        (LINK + "vary: {cn2: {start: 0, stop: 1e-13, count: 3, log: true}}", ["positive"]),
        (LINK + "vary: {fading: {start: 0, stop: 1, count: 3}}", ["vary.fading"]),
        (LINK + "vary: {distance_km: []}", ["empty"]),
        (LINK + "vary: {cn2: [0], cn2+distance_km: [[0, 1]]}", ["varied twice"]),
        (LINK + "vary: {cn2: [0]}\nscenarios: {a: {cn2: 0}}", ["scenarios.a.cn2"]),
        (
            LINK
            + "vary: {cn2: {start: 0, stop: 1e-13, count: 1e7}, snr_db: {start: 1, stop: 2, count: 1e7}}",
            ["limit"],
        ),
        (
            LINK + "vary: {snr_db: {start: 1, stop: 2, count: 1e4}}\nmethod: importance\nsamples: 1e12",
            ["limit"],
        ),
        (LINK + "plot: {x: distance_km}", ["plot.x"]),
    ],
)
def test_a_bad_study_is_refused_before_anything_is_written(tmp_path, text, words):
    (tmp_path / "s.yaml").write_text(text)
    assert command("study", tmp_path / "s.yaml", "--dir", tmp_path / "out").refused("s.yaml", *words)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["a{b}", "a<b>"])
def test_a_name_that_snakemake_would_misread_is_refused(tmp_path, name):
    (tmp_path / f"{name}.yaml").write_text(LINK)
    assert command("study", tmp_path / f"{name}.yaml", "--dir", tmp_path).refused("rename it")


def test_a_million_points_are_a_few_jobs(tmp_path):
    grid = "{start: 1, stop: 5, count: 1000}"
    (tmp_path / "s.yaml").write_text(LINK + f"vary: {{distance_km: {grid}, jitter_x_cm: {grid}}}")
    assert len(load_study(tmp_path / "s.yaml").chunks) == 20


@pytest.mark.pipeline
def test_a_name_that_no_font_can_draw_is_warned_of_on_every_run(tmp_path):
    # Unicode assigns nothing to this code point, so no font has it.
    (tmp_path / "s.yaml").write_text(
        f'{LINK}scenarios: {{"site \\u0378": {{}}, B: {{}}}}\nvary: {{cn2: [0, 1e-14]}}'
    )
    for _ in range(2):
        assert command("study", tmp_path / "s.yaml", "--dir", tmp_path).err.count("shows boxes") == 1
