"""The cache and the report, by running the workflow in a copy of the project whose path has spaces."""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import matplotlib
import pytest
from projects import SNAKEMAKE, clone, edit, make, outputs, planned, run, snakemake
from support import ROOT, command

from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.figures.outage_curves import fig5
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline import workers
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.verify import compare_folders

pytestmark = pytest.mark.pipeline
SUMMARIES = {"claims", "verdict", "provenance", "report"}


def test_a_fresh_clone_recomputes_the_committed_results(finished):
    assert compare_folders(ROOT, finished, Plan(load_config(ROOT)).results).problems == {}


def test_a_second_run_does_nothing(project):
    assert make(project) == set()
    # Without the whole run's manifest, each job's own says the same.
    (project / ".fso-outage/manifests/whole-all.json").unlink()
    assert make(project) == set()


def test_a_finished_run_gives_the_verdict_without_loading_snakemake_or_numpy(project):
    code = "import sys, runpy, atexit\n"
    code += "atexit.register(lambda: print({'numpy', 'snakemake'} & set(sys.modules)))\n"
    done = run(project, sys.executable, "-c", code + "runpy.run_module('fso_outage')", "reproduce")
    assert done.returncode == 0
    assert done.stdout.splitlines()[-1] == "set()"
    assert "The paper's main results hold." in done.stdout
    assert len(done.stdout.splitlines()) < 15


def test_a_cache_of_the_second_release_is_taken_over(project, finished):
    cache, dropped = project / ".fso-outage", project / "results/dropped.csv"
    (cache / "specs").rename(cache / "orders")
    (cache / "manifests").rename(cache / "receipts")
    dropped.write_bytes(b"an output that the job once had")
    for path in cache.glob("receipts/*.json"):
        manifest = json.loads(path.read_text())
        manifest["order"] = manifest.pop("spec")
        if path.stem == "table1":
            manifest["outputs"]["results/dropped.csv"] = hashlib.sha256(dropped.read_bytes()).hexdigest()
        path.write_text(json.dumps(manifest))
    assert planned(project, "table1") == {"parameters/fig2", "table1"}
    assert make(project, "table1") == {"parameters/fig2", "table1"}
    assert outputs(project) == outputs(finished)
    assert not (cache / "orders").exists()
    assert not (cache / "receipts").exists()
    assert make(project, "table1") == set()


@pytest.mark.parametrize("name", ["figures/fig3.pdf", "report.html", "results/losses/fig7.csv"])
def test_a_lost_file_is_made_again(project, finished, name):
    (project / name).unlink()
    assert make(project)
    assert outputs(project) == outputs(finished)


def test_provenance(finished):
    record = json.loads((finished / "results/provenance.json").read_text())
    assert (
        record["sha256"]["figures/fig2.pdf"]
        == hashlib.sha256((finished / "figures/fig2.pdf").read_bytes()).hexdigest()
    )
    assert record["seeds"]["seed"] == 2017
    assert record["config"]["link"]["distance_km"] == 3
    assert len(record["source_hash"]) == 64


def test_a_changed_grid_reruns_its_own_figure_alone_and_changing_it_back_restores_the_bytes(
    project, finished
):
    own = {"parameters/fig6", "losses/fig6", "figures/fig6"}
    edit(project / "config.yaml", "stop: 3.5, count: 26", "stop: 3, count: 5")
    assert make(project, "fig6") == own
    assert make(project) == SUMMARIES
    assert len((project / "results/losses/fig6.csv").read_text().splitlines()) == 1 + 2 * 4 * 5
    shutil.copy(finished / "config.yaml", project)
    shutil.rmtree(project / ".snakemake")
    assert make(project) == own | SUMMARIES
    assert outputs(project) == outputs(finished)


def test_a_changed_snr_grid_leaves_the_other_figures_simulations(project):
    edit(project / "config.yaml", "count: 121", "count: 61")
    jobs = planned(project)
    assert {"monte_carlo/fig2-0", "importance/fig2"} <= jobs
    # Fig. 5 itself may be drawn again, since a stored brute-force run is of both figures.
    assert not any("fig5" in job for job in jobs - {"figures/fig5"})


def test_dropping_a_chunk_is_seen_without_snakemakes_own_records(project):
    table = project / "results/monte_carlo/fig2.csv"
    for samples in (3000, 2000):
        few = f"simulation={{monte_carlo_samples: {samples}, monte_carlo_samples_per_job: 1e3}}"
        shutil.rmtree(project / ".snakemake")
        ran = make(project, "results/monte_carlo/fig2.csv", few)
        assert set(read_frame(table).samples) == {samples}
    assert ran == {"monte_carlo/fig2"}


def test_changed_plot_code_reruns_no_table(project):
    edit(project / "src/fso_outage/paper/figures/outage_curves.py", "height=4.2", "height=4")
    jobs = snakemake(project, "--dry-run")
    assert {"figures/fig2", "figures/fig5"} <= jobs
    assert all(job.startswith("figures/") for job in jobs - SUMMARIES)


def test_changed_physics_reruns_all_but_the_drawing(project):
    edit(project / "src/fso_outage/channel/atmosphere.py", "return 1.23 *", "return 1.25 *")
    every_job = {path.relative_to(project / "logs").as_posix()[:-4] for path in project.glob("logs/**/*.log")}
    assert every_job - snakemake(project, "--dry-run") == {"figures/fig1", "overrides"}


def test_an_edited_table_is_written_again(project, finished):
    edit(project / "results/table1.csv", "1550", "1551")
    assert make(project, "table1") == {"table1"}
    assert outputs(project) == outputs(finished)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("config.yaml", "cn2: 2.0e-14", "cn2: 4.0e-14"),
        ("src/fso_outage/channel/atmosphere.py", "return 1.23 *", "return 2.46 *"),
    ],
)
def test_a_fresh_clone_with_committed_results_sees_a_change(tmp_path, file, old, new):
    folder = clone(tmp_path / "clone")
    edit(folder / file, old, new)
    for path in folder.glob("results/**/*.*"):
        os.utime(path, (time.time() + 9999,) * 2)  # as if unpacked in another time zone
    # Only a process of its own runs the clone's code.
    (make if file == "config.yaml" else snakemake)(folder, "results/derived_parameters.csv")
    assert ",5.9682" in (folder / "results/derived_parameters.csv").read_text()


def test_a_misspelt_key_stops_the_run_before_any_job(project):
    edit(project / "config.yaml", "wavelength_nm:", "wavelenght_nm:")
    before, done = outputs(project), run(project, *SNAKEMAKE, "--cores", 1)
    assert done.returncode == 2
    assert outputs(project) == before
    assert "link.wavelenght_nm" in done.stdout
    assert "Traceback" not in done.stdout


def test_one_core_and_a_users_matplotlibrc_give_the_same_bytes(project, finished, monkeypatch):
    monkeypatch.chdir(project)
    tables = {method: project / f"results/{method}/fig5.csv" for method in Plan.methods}
    for path in (*tables.values(), *project.glob(".fso-outage/monte_carlo/fig5*")):
        path.unlink()
    assert "monte_carlo/fig5-0" in make(project, "fig5", cores=1)
    assert outputs(project) == outputs(finished)
    (project / "matplotlibrc").write_text("font.size: 20\nsavefig.bbox: tight\n")
    with matplotlib.rc_context(fname=project / "matplotlibrc"):
        fig5(
            Plan(load_config(project)).curve_figure_settings("fig5"),
            **tables,
            images=[project / "figures/fig5.png", project / "figures/fig5.pdf"],
        )
    assert outputs(project) == outputs(finished)


HOST = """
module fso:
    snakefile: {snakefile!r}
    config: {{"link": {{"distance_km": {distance}}}}}
    prefix: {prefix!r}

use rule * from fso as fso_*
"""


@pytest.mark.parametrize(("prefix", "distance"), [("", 1), ("short link", 2)])
def test_as_a_module_the_workflow_honours_its_config_and_prefix(tmp_path, prefix, distance):
    (tmp_path / "Snakefile").write_text(
        HOST.format(snakefile=str(ROOT / "Snakefile"), distance=distance, prefix=prefix)
    )
    (tmp_path / "config.yaml").write_text("samples: [the, host, has, its, own]")
    table = Path(prefix, "results/table1.csv")
    done = run(tmp_path, *SNAKEMAKE, table, "--cores", 1)
    assert done.returncode == 0, done.stdout
    assert read_frame(tmp_path / table).value[0] == distance
    # Snakemake started again for a job would say this again, and would fail from a path with a space.
    assert done.stdout.count("Building DAG") == 1
    assert "Nothing to be done" in run(tmp_path, *SNAKEMAKE, table, "--dry-run").stdout
    edit(tmp_path / "Snakefile", f'"distance_km": {distance}', '"distance_km": 4')
    assert "rule fso_table1" in run(tmp_path, *SNAKEMAKE, table, "--dry-run").stdout


def test_a_modules_misspelt_key_is_named(tmp_path):
    host = HOST.format(snakefile=str(ROOT / "Snakefile"), distance=1, prefix="")
    (tmp_path / "Snakefile").write_text(host.replace("distance_km", "distanse_km"))
    done = run(tmp_path, *SNAKEMAKE, "--cores", 1)
    assert done.returncode == 2
    assert "module's config: link.distanse_km" in done.stdout


@pytest.mark.slow
def test_nothing_rests_on_a_posix_shell_or_signal(tmp_path, monkeypatch):
    """As far as Linux can play Windows: no shell, no other program, no SIGKILL and no long command."""
    started, popen = [], subprocess.Popen

    def record(arguments, **options):
        started.append((arguments, options.get("shell", False)))
        return popen(arguments, **options)

    workers.stop()
    monkeypatch.setattr(subprocess, "Popen", record)
    monkeypatch.setenv("PATH", "")
    monkeypatch.delattr(signal, "SIGKILL")
    # 300 chunks, whose names alone would overflow the 8,191 characters of cmd.exe.
    many = "simulation={monte_carlo_samples: 3e4, monte_carlo_samples_per_job: 100}"
    chunks = (
        "figures.fig2.jitters=[{jitter_x_cm: 9, jitter_y_cm: 9}]",
        "weathers.strong=null",
        "figures.fig2.snr_db.count=2",
    )
    folder = tmp_path / 'Jörg\'s & "co" ^ %TEMP%'
    assert len(make(folder, "results/monte_carlo/fig2.csv", many, *chunks)) == 302
    assert set(read_frame(folder / "results/monte_carlo/fig2.csv").samples) == {30_000}
    assert started
    assert all(
        not shell and arguments[0] == sys.executable and len(str(arguments)) < 1000
        for arguments, shell in started
    )


def test_a_profile_that_runs_nothing_cannot_pass_old_results_for_current(project, tmp_path):
    (tmp_path / "dry").mkdir()
    (tmp_path / "dry/config.yaml").write_text("dry-run: true")
    changed = ("reproduce", "--dir", project, "--set", "link.distance_km=1")
    assert command(*changed, "--profile", tmp_path / "dry").refused("dry-run")
