"""The cache and the faults, by running Snakemake in a copy of the project whose path has spaces."""

import hashlib
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import time

import pytest
from projects import SNAKEMAKE, clone, edit, outputs, run, snakemake
from support import ROOT

from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.verify import compare_folders
from fso_outage.tables.stored import read_frame

pytestmark = pytest.mark.pipeline
SUMMARIES = {"claims", "verdict", "provenance", "report"}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = clone(tmp_path_factory.mktemp("base") / "a $folder with 'spaces'")
    ran = snakemake(folder)
    assert {"monte_carlo/fig2-0", "exact/fig5", "parameters/fig3", "figures/fig1"} <= ran
    return folder


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "another folder")


def test_a_fresh_clone_recomputes_the_committed_results(finished):
    assert compare_folders(ROOT, finished, Plan(load_config(ROOT)).results).problems == {}


def test_a_second_run_does_nothing(finished):
    assert snakemake(finished) == set()


def test_provenance_and_the_report(finished):
    record = json.loads((finished / "results/provenance.json").read_text())
    assert (
        record["sha256"]["figures/fig2.pdf"]
        == hashlib.sha256((finished / "figures/fig2.pdf").read_bytes()).hexdigest()
    )
    assert (record["seeds"]["seed"], record["config"]["link"]["distance_km"], len(record["source_hash"])) == (
        2017,
        3,
        64,
    )
    page = (finished / "report.html").read_text()
    assert re.findall(r"<h2 id=\"(\w+)\"", page) == ["claims", "figures", "errata", "beyond", "provenance"]
    assert page.count('<img src="data:image/png') == 12
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_a_changed_grid_reruns_its_own_figure_alone_and_changing_it_back_restores_the_bytes(
    project, finished
):
    own = {"parameters/fig6", "losses/fig6", "figures/fig6"}
    edit(project / "config.yaml", "stop: 3.5, count: 26", "stop: 3, count: 5")
    assert snakemake(project, "--dry-run") == own | SUMMARIES
    assert snakemake(project, "fig6") == own
    assert len((project / "results/losses/fig6.csv").read_text().splitlines()) == 1 + 2 * 4 * 5
    shutil.copy(finished / "config.yaml", project)
    shutil.rmtree(project / ".snakemake")
    snakemake(project)
    assert outputs(project) == outputs(finished)


def test_a_changed_snr_grid_leaves_the_other_figures_simulations(project):
    edit(project / "config.yaml", "count: 121", "count: 61")
    planned = snakemake(project, "--dry-run")
    assert {"monte_carlo/fig2-0", "importance/fig2"} <= planned
    assert not any("fig5" in job for job in planned)


def test_dropping_a_chunk_is_seen_without_snakemakes_own_records(project):
    table = project / "results/monte_carlo/fig2.csv"
    for samples in (3000, 2000):
        (project / "few.yaml").write_text(
            f"simulation: {{monte_carlo_samples: {samples}, monte_carlo_samples_per_job: 1e3}}"
        )
        shutil.rmtree(project / ".snakemake")
        ran = snakemake(project, "results/monte_carlo/fig2.csv", "--configfile", "few.yaml")
        assert set(read_frame(table).samples) == {samples}
    assert ran == {"monte_carlo/fig2"}


def test_changed_plot_code_reruns_no_table(project):
    edit(project / "src/fso_outage/paper/figures/outage_curves.py", "height=4.2", "height=4")
    planned = snakemake(project, "--dry-run")
    assert {"figures/fig2", "figures/fig5"} <= planned
    assert all(job.startswith("figures/") for job in planned - SUMMARIES)


def test_changed_physics_reruns_all_but_the_drawing(project):
    edit(project / "src/fso_outage/channel/atmosphere.py", "return 1.23 *", "return 1.25 *")
    every_job = {path.relative_to(project / "logs").as_posix()[:-4] for path in project.glob("logs/**/*.log")}
    assert every_job - snakemake(project, "--dry-run") == {"figures/fig1", "overrides"}


def test_an_edited_table_is_written_again(project, finished):
    edit(project / "results/table1.csv", "1550", "1551")
    assert snakemake(project, "table1") == {"table1"}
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
    snakemake(folder, "results/derived_parameters.csv")
    assert ",5.9682" in (folder / "results/derived_parameters.csv").read_text()


def test_a_misspelt_key_stops_the_run_before_any_job(project):
    edit(project / "config.yaml", "wavelength_nm:", "wavelenght_nm:")
    before, done = outputs(project), run(project, *SNAKEMAKE, "--cores", 1)
    assert (done.returncode, outputs(project)) == (2, before)
    assert "link.wavelenght_nm" in done.stdout
    assert "Traceback" not in done.stdout


def test_one_core_and_a_users_matplotlibrc_give_the_same_bytes(project, finished):
    for path in (*project.glob("results/*/fig5.csv"), *project.glob(".fso-outage/monte_carlo/fig5*")):
        path.unlink()
    (project / "matplotlibrc").write_text("font.size: 20\nsavefig.bbox: tight\n")
    assert "monte_carlo/fig5-0" in snakemake(project, "fig5", cores=1)
    assert outputs(project) == outputs(finished)


def start_until_simulating(project):
    """A run of Fig. 5 from nothing, caught while its simulation is under way."""
    for path in (*project.glob("results/*/fig5.csv"), *project.glob(".fso-outage/monte_carlo/fig5*")):
        path.unlink()
    process = subprocess.Popen(
        [*SNAKEMAKE, "results/monte_carlo/fig5.csv", "--cores", "1"],
        cwd=project,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        # A test runner in the background passes on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert any("rule monte_carlo_chunk" in line for line in process.stdout)
    return process


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_run_goes_on_from_its_finished_work(project, finished, stop):
    with start_until_simulating(project) as process:
        time.sleep(0.5)
        os.killpg(process.pid, stop)
        process.communicate()
    (project / "results/monte_carlo/.fig5.csv.1.partial").write_text("weather,dist")
    ran = snakemake(project, "fig5")
    assert ("monte_carlo/fig5-0" in ran, "parameters/fig5" in ran) == (True, False)
    assert outputs(project) == outputs(finished)


def test_a_second_run_at_once_is_turned_away(project, finished):
    with start_until_simulating(project) as first:
        os.killpg(first.pid, signal.SIGSTOP)
        second = run(project, *SNAKEMAKE, "--cores", 1)
        os.killpg(first.pid, signal.SIGCONT)
        first.communicate()
    assert (first.returncode, second.returncode, "another run" in second.stdout) == (0, 2, True)
    name = "results/monte_carlo/fig5.csv"
    assert outputs(project)[name] == outputs(finished)[name]


def test_a_write_that_runs_out_of_room_leaves_no_table(project, finished):
    table = project / "results/parameters/fig3.csv"
    room = table.stat().st_size // 2
    table.unlink()
    done = run(
        project,
        *SNAKEMAKE,
        "fig3",
        "--cores",
        1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert (done.returncode, table.exists(), "free some space" in done.stdout) == (1, False, True)
    snakemake(project, "fig3")
    assert outputs(project) == outputs(finished)
