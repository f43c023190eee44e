"""Copies of the project, and real runs in them."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys

from snakemake import cli
from support import ROOT

from fso_outage.paper.overrides import load_config
from fso_outage.pipeline import launch
from fso_outage.pipeline.plan import Plan

SNAKEMAKE = (sys.executable, "-m", "snakemake")


def clone(folder):
    """The files that a fresh clone has."""
    folder.mkdir(parents=True)
    ignored = shutil.ignore_patterns("*.pdf", "provenance.json")
    for name in ("src", "workflow", "profiles", "results", "figures"):
        shutil.copytree(ROOT / name, folder / name, ignore=ignored)
    for name in ("results/studies", "figures/studies"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, folder)
    return folder


def make(folder, target="all", *settings, cores=2):
    """Run the workflow in this process, as the commands do, and name the jobs that ran by their logs."""
    plan = Plan(load_config(folder, settings=settings), load_config(folder))
    return set(launch.run(folder, plan, target, launch.Launch(cores)))


def planned(folder, target="all"):
    """The jobs that a run would start, from Snakemake's dry run in this process."""
    printed = io.StringIO()
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(printed),
    ):
        parser, options = cli.parse_args([target, *launch.Launch().arguments(), "--dry-run"])
        assert cli.args_to_api(options, parser)
    return _jobs(printed.getvalue())


def _jobs(printed):
    return set(re.findall(r"^ +log: logs/(.*)\.log$", printed, re.MULTILINE))


def run(folder, *arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(folder / "src")} | options.pop("env", {})
    return subprocess.run(
        list(map(str, arguments)),
        cwd=folder,
        env=environment,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        **options,
    )


def snakemake(folder, *arguments, cores=2, **options):
    """The same through the `snakemake` command, which in a clone runs the clone's own code."""
    done = run(folder, *SNAKEMAKE, *arguments, "--cores", cores, **options)
    assert done.returncode == 0, done.stdout[-3000:]
    return _jobs(done.stdout)


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def outputs(folder):
    paths = [*folder.glob("results/**/*.*"), *folder.glob("figures/**/*.*"), *folder.glob("report.html")]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
