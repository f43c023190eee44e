"""`verify` can fail, and `reproduce` works for other parameters."""

import shlex
import shutil
import sys

import pandas as pd
import pytest
from PIL import Image
from PIL.PngImagePlugin import PngInfo
from projects import clone, edit, outputs, run
from support import ROOT, command, evaluate

from fso_outage.io.tables.frames import link_of
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.compare import differences, drawn_by
from fso_outage.pipeline.diagnostics import dropped_settings
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.verify import compare_folders, rerun_command

FEW_SAMPLES = ("--set", "simulation.monte_carlo_samples=3e5", "--set", "simulation.importance_samples=5000")


@pytest.mark.slow
def test_a_changed_physical_constant_fails_and_changes_verdicts(tmp_path):
    folder = clone(tmp_path / "clone")
    edit(
        folder / "src/fso_outage/channel/attenuation.py",
        "KIM_CONTRAST_CONSTANT = 3.91",
        "KIM_CONTRAST_CONSTANT = 3.0",
    )
    done = run(folder, sys.executable, "-m", "fso_outage", "verify")
    assert done.returncode == 1
    assert "FAILED results/derived_parameters.csv: row 2, column path_loss" in done.stdout
    assert "the verdict on coding_gain has changed" in done.stdout


@pytest.mark.pipeline
@pytest.mark.slow
def test_another_link_is_reproduced_and_verify_finds_exactly_what_was_tampered_with(tmp_path):
    name = '=$x^{<b>"../'
    (tmp_path / "other.yaml").write_text(
        f"weathers:\n  strong: null\n  '{name}': {{cn2: 1e-13, attenuation_db_per_km: 3}}"
    )
    folder = tmp_path / "short link"
    arguments = ("reproduce", "--dir", folder, "--config", tmp_path / "other.yaml", *FEW_SAMPLES)
    arguments += ("--set", "link.distance_km=1", "--set", "link.wavelength_nm=850")
    changed, on_this_link, *_ = command(*arguments).out.splitlines()
    assert "link.distance_km = 1, link.wavelength_nm = 850" in changed
    assert "On this link" in on_this_link
    claims = read_frame(folder / "results/claims.csv").set_index("id")
    assert claims.verdict["fading_parameters"] == "not applicable"
    assert "link.distance_km" in claims.evidence["fading_parameters"]
    assert claims.verdict["monte_carlo_agrees"] == "reproduced"
    curves = read_frame(folder / "results/exact/fig2.csv").groupby(["weather", "jitter_x_cm"]).outage
    assert curves.max().min() >= 0.9
    assert curves.min().max() <= 1e-10
    assert name in set(read_frame(folder / "results/exact/fig2.csv").weather)
    assert "\n=" not in (folder / "results/derived_parameters.csv").read_text()
    page = (folder / "report.html").read_text()
    assert "{<b>" not in page
    marks = ["link.wavelength_nm", "On this link", "Apart from the verdict", "<img", "do not apply to this"]
    assert sorted(marks, key=page.index) == marks

    made = before = outputs(folder)
    again = command(*arguments, "--set", "link.aperture_diameter_cm=10.0")
    assert again.status == 0
    assert outputs(folder) == before
    assert "progress: " not in again.err

    edit(folder / "results/losses/fig6.csv", ",850,", ",851,")
    (folder / "results/exact/fig5.csv").unlink()
    (folder / "results/old.csv").write_text("left over")
    before, outcome = outputs(folder), command("verify", "--dir", folder)
    assert outcome.status == 1
    assert outputs(folder) == before
    assert [line.split(": stored")[0] for line in outcome.out.splitlines() if line.startswith("FAILED")] == [
        "FAILED results/exact/fig5.csv: it is missing",
        "FAILED results/losses/fig6.csv: row 2, column wavelength_nm",
        "FAILED results/old.csv: it is stale: no rule makes it; move it out of results/",
    ]

    # The advice leads back to the same results, and a run without the settings says what it drops.
    assert "link.wavelength_nm=850" in dropped_settings(folder, Plan(load_config(folder)))
    (folder / "results/old.csv").unlink()
    again = command(*shlex.split(outcome.out.splitlines()[-1].partition(": fso-outage ")[2]))
    assert again.status == 0
    assert "this run replaces them" not in again.err
    assert outputs(folder) == made


@pytest.mark.pipeline
def test_the_whole_pipeline_runs_under_a_law_with_no_asymptote(tmp_path):
    changes = (
        "--set",
        "link.fading=lognormal",
        "--set",
        "link.divergence_mrad=0.7",
        "--set",
        "weathers.strong=null",
    )
    outcome = command("reproduce", "--dir", tmp_path, *FEW_SAMPLES, *changes)
    assert outcome.status == 0, outcome.err
    losses = read_frame(tmp_path / "results/losses/fig3.csv")
    assert losses.pointing_loss_db.isna().all()
    assert losses.warnings.str.contains("no power-law tail").all()


@pytest.mark.skipif(sys.platform == "win32", reason="it asks a POSIX shell")
def test_a_folders_name_stays_text_in_the_advice(tmp_path):
    folder = tmp_path / "my $HOME 'a' \"b\""
    assert run(tmp_path, "sh", "-c", "printf '%s\\n' " + rerun_command(folder)).stdout.splitlines()[
        -1
    ] == str(folder)


def test_verify_needs_results(tmp_path):
    assert command("verify", "--dir", tmp_path).refused("no results")


@pytest.mark.parametrize(
    ("table", "column", "harmless", "harmful"),
    [
        ("exact/fig2.csv", "outage", 1e-10, 1e-7),
        ("importance/fig2.csv", "outage", 1e-10, 1e-7),
        ("monte_carlo/fig2.csv", "outage", 1e-10, 1e-7),
        ("losses/fig3.csv", "pointing_loss_db", 1e-10, 1e-6),
        ("optimisation/fig4.csv", "paper_beam_width_cm", 1e-7, 1e-4),
        ("claims.csv", "ours", 1e-7, 1e-3),
    ],
)
def test_tolerances_pass_rounding_and_catch_an_edit(tmp_path, table, column, harmless, harmful):
    fresh, stored = ROOT / "results" / table, tmp_path / "stored.csv"
    for change, expected in (
        (harmless, []),
        (harmful, [f"row 27, column {column}"]),
        (None, [f"row 27, column {column}"]),
    ):
        frame = pd.read_csv(fresh, dtype=str)
        frame.loc[25, column] = None if change is None else repr(float(frame.loc[25, column]) * (1 + change))
        frame.to_csv(stored, index=False)
        assert [problem.split(":")[0] for problem in differences(stored, fresh)] == expected


@pytest.mark.parametrize(
    ("more", "consistent", "passes"), [(1, True, True), (1, False, False), (500, True, False)]
)
def test_only_the_first_releases_monte_carlo_counts_may_move_by_a_sample_or_two(
    tmp_path, more, consistent, passes
):
    fresh = ROOT / "results/monte_carlo/fig2.csv"
    frame = pd.read_csv(fresh)
    row = frame.index[frame.outages.between(1e3, 1e5)][0]
    frame.loc[row, "outages"] += more
    frame.loc[row, "outage"] += consistent * more / frame.samples[row]
    frame.to_csv(tmp_path / "stored.csv", index=False)
    assert (differences(tmp_path / "stored.csv", fresh, version1=True) == []) == passes
    assert differences(tmp_path / "stored.csv", fresh)


def test_lost_rows_texts_and_figures_are_caught(tmp_path):
    fresh = ROOT / "results/table1.csv"
    (tmp_path / "short.csv").write_text("".join(fresh.read_text().splitlines(keepends=True)[:-1]))
    assert differences(tmp_path / "short.csv", fresh) == ["row 10 is missing"]
    shutil.copy(ROOT / "results/claims.md", tmp_path)
    edit(tmp_path / "claims.md", "| differs |", "| reproduced |")
    assert len(differences(tmp_path / "claims.md", ROOT / "results/claims.md")) == 1
    assert differences(ROOT / "figures/fig2.png", ROOT / "figures/fig5.png")


def test_figures_from_another_matplotlib_are_set_aside_and_not_failed(project, finished):
    def compare(software):
        stamp = PngInfo()
        stamp.add_text("Software", software)
        Image.open(finished / "figures/fig5.png").save(project / "figures/fig2.png", pnginfo=stamp)
        return compare_folders(project, finished, Plan(load_config(ROOT)).results)

    other = compare("Matplotlib 3.0.0 with FreeType 2.6.1")
    ((reason, names),) = other.skipped.items()
    assert other.problems == {}
    assert names == ["figures/fig2.png"]
    assert "Matplotlib 3.0.0" in reason
    assert list(compare(drawn_by(finished / "figures/fig2.png")).problems) == ["figures/fig2.png"]


def test_a_stored_outage_is_within_its_stated_error_of_the_unrounded_one():
    table = read_frame(ROOT / "results/exact/fig5.csv")
    assert (abs(table.outage - evaluate(link_of(table)).outage) <= table.outage_error).all()
    assert (table.outage_error <= 1.0001e-8 * table.outage).all()


@pytest.mark.slow
def test_a_brute_force_run_is_drawn_again_only_on_request(tmp_path):
    small = ("weathers.strong=null", "simulation.monte_carlo_samples=10001", "brute_force.samples=2e7")
    settings = [word for setting in small for word in ("--set", setting)]
    assert command("brute-force", "--dir", tmp_path, *settings).status == 0
    command("verify", "--dir", tmp_path).refused("add --brute-force")
    assert "Verified: all 3 files" in command("verify", "--dir", tmp_path, "--brute-force").out
    table = read_frame(tmp_path / "results/brute_force/fig5.csv")
    table.assign(outages=table.outages + 1).to_csv(tmp_path / "results/brute_force/fig5.csv", index=False)
    failed = command("verify", "--dir", tmp_path, "--brute-force")
    assert failed.status == 1
    assert "FAILED results/brute_force/fig5.csv: row 2, column outages" in failed.out
