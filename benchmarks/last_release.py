"""This checkout against version 0.2.0, which take turns in one run. It needs the git history.

Name `commands`, `calls`, `make` or `tests` on the command line to run only those.
Each ratio is our time over that version's: the median of the rounds, then their middle half.
"""

import compileall
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import processor
from calls import CALLS, link_table
from workflows import ROOT, check_out, timed

LAST_RELEASE = "9cce168"
# The command's arguments, and its rounds.
COMMANDS = {
    "A command's start, with --help": ("--help", 9),
    "A command's start, with one link": ("outage --preset moderate --snr-db 90", 9),
    "The parameters of a file of 10,000 links": ("parameters links.csv", 5),
}
# Takes the number of a round, and gives its seconds.
Timer = Callable[[int], float]


def compare(name: str, ours: Timer, theirs: Timer, rounds: int, limit: float) -> None:
    """Each side goes first in every other round, so that a drift in the machine's speed favours neither."""
    our_seconds, their_seconds = [], []
    for turn in range(rounds):
        if turn % 2 == 0:
            our_seconds.append(ours(turn))
            their_seconds.append(theirs(turn))
        else:
            their_seconds.append(theirs(turn))
            our_seconds.append(ours(turn))
    low, ratio, high = np.percentile(np.divide(our_seconds, their_seconds), [25, 50, 75])
    verdict = "met" if ratio <= limit else "MISSED"
    print(
        f"{name}: {statistics.median(our_seconds):.3g} s against {statistics.median(their_seconds):.3g} s, "
        f"{ratio:.2f} of it ({low:.2f} to {high:.2f}; limit {limit}: {verdict})",
        flush=True,
    )


def commands(earlier: Path, scratch: Path) -> None:
    link_table(np.random.default_rng(0), 10_000).to_csv(scratch / "links.csv", index=False)

    def run(code: Path, arguments: str, turn: int) -> float:
        return timed(code, scratch, "fso_outage", *arguments.split())[0]

    for name, (arguments, rounds) in COMMANDS.items():
        compare(name, partial(run, ROOT, arguments), partial(run, earlier, arguments), rounds, 1.1)


@contextlib.contextmanager
def caller(code: Path, scratch: Path) -> Iterator[Callable[[str, int], float]]:
    """A process that has imported the checkout `code`, and times its calls on one core."""
    environment = os.environ | {"PYTHONPATH": str(code / "src"), "OMP_NUM_THREADS": "1"}
    arguments, pipe = [sys.executable, ROOT / "benchmarks/calls.py"], subprocess.PIPE
    with subprocess.Popen(
        arguments, cwd=scratch, env=environment, stdin=pipe, stdout=pipe, text=True
    ) as process:

        def seconds(name: str, seed: int) -> float:
            print(name, seed, file=process.stdin, flush=True)
            answer = process.stdout.readline()
            if not answer:
                sys.exit(f"{name} failed with the code in {code}")
            return float(answer)

        if not process.stdout.readline().startswith(str(code / "src")):
            sys.exit(f"The code in {code} was not imported")
        yield seconds


def calls(earlier: Path, scratch: Path) -> None:
    rounds = 9
    with caller(ROOT, scratch) as ours, caller(earlier, scratch) as theirs:
        for name in CALLS:
            # The first call imports what it needs. Its seed is one that no round has.
            ours(name, rounds)
            theirs(name, rounds)
            compare(name, partial(ours, name), partial(theirs, name), rounds, 1.1)


def make(earlier: Path, scratch: Path) -> None:
    """What `make` runs once it has set up, in an empty folder."""

    def run(code: Path, turn: int) -> float:
        return timed(code, Path(tempfile.mkdtemp(dir=scratch)), "fso_outage", "reproduce")[0]

    compare("make", partial(run, ROOT), partial(run, earlier), 3, 1.3)


def tests(earlier: Path, scratch: Path) -> None:
    """What `make test` runs. Each version runs its own tests."""

    def run(code: Path, turn: int) -> float:
        return timed(code, code, "pytest", "-n", "auto", "--dist", "worksteal", "-m", "not slow")[0]

    compare("make test", partial(run, ROOT), partial(run, earlier), 1, 1.5)


if __name__ == "__main__":
    print(f"{processor.describe()} on {os.cpu_count()} cores; the baseline is version 0.2.0")
    benchmarks = {each.__name__: each for each in (commands, calls, make, tests)}
    # Neither side's first round should pay for compiling.
    compileall.compile_dir(ROOT / "src", quiet=1)
    with tempfile.TemporaryDirectory() as temporary:
        release = check_out(LAST_RELEASE, Path(temporary))
        for chosen in sys.argv[1:] or benchmarks:
            benchmarks[chosen](release, Path(temporary))
