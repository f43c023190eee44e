"""Runs that are killed, that meet another, or that run out of room."""

import os
import signal
import subprocess
import sys
import time

import filelock
import pytest
from projects import SNAKEMAKE, make, outputs, run

resource = pytest.importorskip("resource", reason="these faults are made with POSIX signals and limits")
pytestmark = pytest.mark.slow


def start_until_simulating(project):
    """A run of Fig. 5 from nothing, caught while its simulation is under way."""
    tables = [path for path in project.glob("results/*/fig5.csv") if path.parent.name != "brute_force"]
    for path in (*tables, *project.glob(".fso-outage/monte_carlo/fig5*")):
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
    ran = make(project, "fig5")
    assert "monte_carlo/fig5-0" in ran
    assert "parameters/fig5" not in ran
    assert outputs(project) == outputs(finished)


def test_a_second_run_at_once_is_turned_away_and_a_dry_run_is_not(project, finished):
    with start_until_simulating(project) as first:
        os.killpg(first.pid, signal.SIGSTOP)
        second = run(project, *SNAKEMAKE, "--cores", 1)
        dry = run(project, *SNAKEMAKE, "--dry-run", "--config", "link={distance_km: 1}")
        os.killpg(first.pid, signal.SIGCONT)
        first.communicate()
    assert first.returncode == 0
    assert second.returncode == 2
    assert "another run" in second.stdout
    assert dry.returncode == 0, dry.stdout
    assert "rule table1" in dry.stdout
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
    assert done.returncode == 1
    assert not table.exists()
    assert "free some space" in done.stdout
    make(project, "fig3")
    assert outputs(project) == outputs(finished)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_stopping_the_command_alone_leaves_the_folder_free(tmp_path, stop):
    (tmp_path / "s.yaml").write_text(
        "link: {preset: moderate, snr_db: 90}\nmethod: monte-carlo\nsamples: 1e11"
    )
    with subprocess.Popen(
        [sys.executable, "-m", "fso_outage", "study", "s.yaml"], cwd=tmp_path, stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and not (tmp_path / "logs").exists():
            time.sleep(0.05)
        time.sleep(1)
        process.send_signal(stop)
        # Its workers share this pipe, so it closes only when they too have ended, an hour's work unfinished.
        process.communicate(timeout=60)
    assert process.returncode == (130 if stop == signal.SIGTERM else -stop)
    with filelock.FileLock(tmp_path / ".fso-outage/lock", timeout=300) as lock:
        assert lock.is_locked
