"""`fit_fading` against `scipy.stats.exponweib.fit` on one core; its growth, and its intervals' coverage."""

import os

# Before numpy loads, so that its BLAS starts one thread.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import processor
from scipy import signal, stats

from fso_outage import equations, fit_fading

# The paper's moderate turbulence, and two shapes from either end of the ridge.
SHAPES = ((4.57, 1.18), (0.44, 2.62), (20, 0.8))


def against_scipy(alpha: float, beta: float) -> None:
    """scipy is told that the location is 0, and fits one law with no intervals, where we fit four."""
    samples = stats.exponweib.rvs(alpha, beta, size=10**6, random_state=0)
    start = time.perf_counter()
    row = fit_fading(samples).set_index("fading").loc["exponentiated_weibull"]
    middle = time.perf_counter()
    theirs = stats.exponweib.fit(samples, floc=0)
    ours, ratio = middle - start, (time.perf_counter() - middle) / (middle - start)
    shapes = row.fading_alpha, row.fading_beta
    scale = samples.mean() * 10 ** (row.law_mean_optical_db / 10) * equations.scale_eta(*shapes)
    gain = np.sum(
        stats.exponweib.logpdf(samples, *shapes, scale=scale) - stats.exponweib.logpdf(samples, *theirs)
    )
    print(
        f"1e6 samples of ({alpha}, {beta}): {ours:.2f} s against {ours * ratio:.1f} s, "
        f"{ratio:.1f} times faster "
        f"(target 10: {'met' if ratio >= 10 else 'MISSED'}); log-likelihood {gain:+.1e} "
        f"(never lower: {'met' if gain >= 0 else 'MISSED'})"
    )


def growth(folder: Path) -> None:
    seconds = []
    for count in (10**6, 10**7):
        samples = stats.exponweib.rvs(*SHAPES[0], size=count, random_state=0)
        np.savetxt(
            folder / "log.csv",
            np.c_[np.arange(count), samples],
            ["%d", "%.6g"],
            ",",
            header="n,power",
            comments="",
        )
        start = time.perf_counter()
        fit_fading(samples)
        middle = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "fso_outage", "fit", folder / "log.csv"], check=True, capture_output=True
        )
        seconds.append((middle - start, time.perf_counter() - middle))
    for name, (short, long) in zip(
        ("From an array", "The command on a CSV file"), zip(*seconds, strict=True), strict=True
    ):
        verdict = "met" if short <= 10 and long <= 10 * short else "MISSED"
        print(f"{name}: 1e6 samples in {short:.1f} s, and 1e7 in {long:.1f} s ({verdict})")


def coverage(alpha: float, beta: float, independent: int, trials: int = 100) -> None:
    """How often the 95 % intervals hold the truth, on records in which 19 samples are worth one."""
    law, rng, memory = stats.exponweib(alpha, beta), np.random.default_rng(0), 0.9
    fade_db, held = 10 * np.log10(law.ppf(0.01) / law.mean()), np.zeros(2, int)
    for _ in range(trials):
        noise = rng.standard_normal(19 * independent + 200)
        normals = signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[200:]
        fits = fit_fading(law.ppf(stats.norm.cdf(normals)), unit="linear")
        row = fits.set_index("fading").loc["exponentiated_weibull"]
        held += [
            row.fading_alpha_low <= alpha <= row.fading_alpha_high,
            row["fade_1e-2_low_optical_db"] <= fade_db <= row["fade_1e-2_high_optical_db"],
        ]
    print(
        f"({alpha}, {beta}), {independent:,} independent samples: of {trials} intervals, "
        f"{held[0]} hold α and {held[1]} the fade at 1e-2"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(processor.describe())
    # The first call loads the libraries, as scipy's import has.
    fit_fading(stats.expon.rvs(size=100, random_state=0))
    for shapes in SHAPES:
        against_scipy(*shapes)
    with tempfile.TemporaryDirectory() as temporary:
        growth(Path(temporary))
    for shapes in SHAPES[:2]:
        for independent in (100, 1000):
            coverage(*shapes, independent)
