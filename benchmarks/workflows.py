"""Whole runs on all cores, against the first release in the same run; and two large studies.

Name `release`, `target` or `studies` on the command line to run only those.
The first two need the git history.
"""

import compileall
import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import processor
from made_up import made_up_weather

ROOT = Path(__file__).resolve().parent.parent
FIRST_RELEASE = "6351ce7"
ROUNDS = 3
# Every point is a different link, so that no work is shared.
STUDY = """
link: {{preset: moderate, snr_db: 90}}
vary:
  distance_km: {{start: 1, stop: 5, count: 1000}}
  jitter_x_cm: {{start: 5, stop: 80, count: {count}}}
"""
TARGET = (
    "availability year.csv --preset moderate --distance-km 1 --transmit-power-dbm 20 --sensitivity-dbm -34 "
    "--target-availability 0.99 --plot year.png"
)


def timed(code: Path, folder: Path, *arguments: str) -> tuple[float, float]:
    """Seconds, and the largest process in MiB, of a module run from the checkout `code`."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    environment = os.environ | {"PYTHONPATH": str(code / "src")}
    process = subprocess.Popen(
        [sys.executable, "-m", *arguments], cwd=folder, env=environment, stdout=quiet, stderr=quiet
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(arguments)} failed with the code in {code}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def check_out(commit: str, scratch: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "release", filter="data")
    compileall.compile_dir(scratch / "release/src", quiet=1)
    return scratch / "release"


def report(name: str, ours: float, theirs: float, most: float) -> None:
    verdict = "met" if ours / theirs <= most else "MISSED"
    print(
        f"{name}: {ours:.3g} s against {theirs:.3g} s, {ours / theirs:.2f} of it (target {most:.2g}: "
        f"{verdict})"
    )


def release(scratch: Path) -> None:
    """The two take turns. With nothing to do, each runs what its own `make` runs."""
    earlier, seconds = check_out(FIRST_RELEASE, scratch), {}
    makes = {
        ROOT: ("fso_outage", "reproduce"),
        earlier: ("snakemake", "--cores", "all", "-s", str(earlier / "Snakefile")),
    }
    for _ in range(ROUNDS):
        for code, make in makes.items():
            folder = Path(tempfile.mkdtemp(dir=scratch))
            runs = {
                "The whole paper": make,
                "A run with nothing to do": make,
                "A study of 90 points": ("fso_outage", "study", str(earlier / "examples/reach.yaml")),
            }
            for name, arguments in runs.items():
                seconds.setdefault(name, {}).setdefault(code, []).append(timed(code, folder, *arguments)[0])
    for name, sides in seconds.items():
        report(name, statistics.median(sides[ROOT]), statistics.median(sides[earlier]), 0.5)


def target(scratch: Path) -> None:
    """A target and its plot, on a made-up year in which every hour has its own visibility and Cn²."""
    earlier, seconds = check_out(FIRST_RELEASE, scratch), {}
    (scratch / "year.csv").write_text(made_up_weather(years=1, with_cn2=True))
    for _ in range(ROUNDS + 2):
        for code in (ROOT, earlier):
            seconds.setdefault(code, []).append(timed(code, scratch, "fso_outage", *TARGET.split())[0])
    report(
        "A target with a plot", statistics.median(seconds[ROOT]), statistics.median(seconds[earlier]), 1 / 3
    )


def studies(scratch: Path) -> None:
    for count in (100, 1000):
        (scratch / f"{count}.yaml").write_text(STUDY.format(count=count))
        seconds, mebibytes = timed(ROOT, scratch, "fso_outage", "study", f"{count}.yaml")
        print(
            f"A study of {1000 * count:,} exact points: {seconds:.0f} s; largest process {mebibytes:.0f} MiB"
        )


if __name__ == "__main__":
    print(f"{processor.describe()} on {os.cpu_count()} cores; the baseline is the first release")
    benchmarks = {each.__name__: each for each in (release, target, studies)}
    for chosen in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as temporary:
            benchmarks[chosen](Path(temporary))
