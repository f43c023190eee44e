"""The brute force's sampler against the plain Monte Carlo of version 0.2.0. It needs the git history.

Both count the outages of a link at SNRs where its outage is 1e-4, 1e-5, ... 1e-10. They take turns, each in
a process of its own, and are compared by their processor time for a sample.
"""

import json
import logging
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from fso_outage import Link, outage_probability, required_snr_db

OUTAGES = 10.0 ** -np.arange(4, 11)
ROUNDS, TARGET = 3, 20
SAMPLES = {"ours": 10**9, "theirs": 2 * 10**7}
FIG2 = [{"jitter_x_cm": x, "jitter_y_cm": y} for x, y in ((35, 35), (30, 15), (10, 5))]
FIG5 = [
    {"beam_width_cm": width, "jitter_x_cm": 5, "jitter_y_cm": 20, "boresight_x_cm": 0, "boresight_y_cm": 0}
    for width in (100, 150, 200)
]
# Each link is a preset and its changes.
CASES = {
    "The 12 links of Figs. 2 and 5": [
        (name, each) for name in ("moderate", "strong") for each in FIG2 + FIG5
    ],
    "Log-normal fading": [("moderate", {"fading": "lognormal"})],
    "Gamma-Gamma fading": [("moderate", {"fading": "gamma_gamma"})],
    "Fisher-Snedecor fading": [("moderate", {"fading": "fisher_snedecor"})],
    "The exact overlap": [("moderate", {"overlap": "exact"})],
}


def our_counts(link: Link, snr_db: np.ndarray, samples: int, seed: int) -> np.ndarray:
    # Imported here, since version 0.2.0 runs this file too.
    from fso_outage.link.points import blocks
    from fso_outage.link.snr import log_threshold
    from fso_outage.metrics.simulation.monte_carlo import generator
    from fso_outage.metrics.simulation.screening import count_rare_outages

    (block,) = blocks(link)
    return count_rare_outages(block.channel, log_threshold(snr_db), samples, generator(seed))


def their_counts(link: Link, snr_db: np.ndarray, samples: int, seed: int) -> np.ndarray:
    return samples * outage_probability(link, snr_db, method="monte-carlo", samples=samples, seed=seed)


def measure(side: str, case: str, turn: int) -> tuple[float, list[float]]:
    """The processor's nanoseconds for a sample, and the share of samples that were out at each SNR."""
    count, seconds, outages = {"ours": our_counts, "theirs": their_counts}[side], 0.0, 0
    for index, (preset, changes) in enumerate(CASES[case]):
        link = Link.preset(preset, **changes)
        snr_db = required_snr_db(link, OUTAGES)
        # The first call imports what it needs.
        count(link, snr_db, 1000, 0)
        start = time.process_time()
        outages += count(link, snr_db, SAMPLES[side], 100 * turn + index)
        seconds += time.process_time() - start
    samples = SAMPLES[side] * len(CASES[case])
    return 1e9 * seconds / samples, (outages / samples).tolist()


def measure_with(code: Path, side: str, case: str, turn: int) -> tuple[float, list[float]]:
    environment = os.environ | {"PYTHONPATH": str(code / "src"), "OMP_NUM_THREADS": "1"}
    return json.loads(
        subprocess.check_output([sys.executable, __file__, side, case, str(turn)], env=environment)
    )


def compare() -> None:
    import processor
    from last_release import LAST_RELEASE
    from workflows import ROOT, check_out

    print(f"{processor.describe()}; the baseline is version 0.2.0")
    with tempfile.TemporaryDirectory() as temporary:
        earlier = check_out(LAST_RELEASE, Path(temporary))
        for case, links in CASES.items():
            ours, theirs, shares = [], [], []
            for turn in range(ROUNDS):
                nanoseconds, share = measure_with(ROOT, "ours", case, turn)
                ours.append(nanoseconds)
                shares.append(share)
                theirs.append(measure_with(earlier, "theirs", case, turn)[0])
            ratio, samples = np.median(np.divide(theirs, ours)), ROUNDS * len(links) * SAMPLES["ours"]
            scores = (np.mean(shares, axis=0) - OUTAGES) / np.sqrt(OUTAGES / samples)
            print(
                f"{case}: {np.median(ours):.2g} ns against {np.median(theirs):.3g} ns, "
                f"{ratio:.0f} times faster (target {TARGET}: {'met' if ratio >= TARGET else 'MISSED'}); "
                f"at most {np.abs(scores[OUTAGES * samples > 10]).max():.1f} standard errors from exact",
                flush=True,
            )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.getLogger().addHandler(logging.NullHandler())
    if sys.argv[1:]:
        side, case, turn = sys.argv[1:]
        print(json.dumps(measure(side, case, int(turn))))
    else:
        compare()
