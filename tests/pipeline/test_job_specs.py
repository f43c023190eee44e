"""A dry run foretells the real one, and leaves the folder alone."""

import os
import shutil
import time

import pytest
from projects import clone, edit, make, planned, snakemake

from fso_outage.pipeline.folder import lock_folder

pytestmark = pytest.mark.pipeline
TABLE = "results/losses/fig6.csv"
BOTH_JOBS = {"parameters/fig6", "losses/fig6"}


def snapshot(folder):
    """The date and the content of everything but Snakemake's own records and Python's bytecode."""
    paths = (path for path in folder.rglob("*") if not {".snakemake", "__pycache__"} & set(path.parts))
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) if path.is_file() else None for path in paths}


def change_nothing(folder):
    pass


def change_the_grid(folder):
    edit(folder / "config.yaml", "stop: 3.5, count: 26", "stop: 3, count: 5")


def change_the_grid_and_lose_snakemakes_records(folder):
    change_the_grid(folder)
    shutil.rmtree(folder / ".snakemake")


def run_another_target_with_another_grid(folder):
    """This leaves a new spec of other settings beside outputs that are still right."""
    make(folder, "results/table1.csv", "figures.fig6.jitter_ratio=[1, 2]")


def edit_the_table(folder):
    edit(folder / TABLE, "1550", "1551")


def lose_the_table(folder):
    (folder / TABLE).unlink()


def lose_a_spec(folder):
    (folder / ".fso-outage/specs/losses-fig6.json").unlink()


@pytest.mark.parametrize(
    ("change", "jobs"),
    [
        (change_nothing, set()),
        (change_the_grid, BOTH_JOBS),
        (change_the_grid_and_lose_snakemakes_records, BOTH_JOBS),
        (run_another_target_with_another_grid, set()),
        (edit_the_table, {"losses/fig6"}),
        (lose_the_table, {"losses/fig6"}),
        (lose_a_spec, {"losses/fig6"}),
    ],
)
def test_a_dry_run_names_the_jobs_that_then_run(project, change, jobs):
    change(project)
    before = snapshot(project)
    assert planned(project, TABLE) == jobs
    assert snapshot(project) == before
    assert make(project, TABLE) == jobs


def test_a_dry_run_in_a_fresh_clone_names_every_job_and_makes_no_cache(tmp_path, finished):
    folder = clone(tmp_path / "clone")
    for path in folder.glob("results/**/*.*"):
        os.utime(path, (time.time() + 9999,) * 2)  # as if unpacked in another time zone
    before, logs = snapshot(folder), finished / "logs"
    every_job = {path.relative_to(logs).with_suffix("").as_posix() for path in logs.rglob("*.log")}
    assert snakemake(folder, "--dry-run") == every_job
    assert snapshot(folder) == before


def test_a_dry_run_leaves_a_real_run_its_lock_and_its_partial_files(project):
    lock = lock_folder(project)
    (project / "results/losses/.fig6.csv.1.partial").write_text("weather,dist")
    change_the_grid(project)
    before = snapshot(project)
    assert snakemake(project, TABLE, "--dry-run") == BOTH_JOBS
    assert snapshot(project) == before
    lock.release()
