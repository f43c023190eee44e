"""`solve` on many links against `brentq` on each, and uncertain fields against a plain sweep."""

import logging
import time
import tracemalloc
import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

import fso_outage
from fso_outage import Link, solve, sweep

LINKS, TIMED_ALONE, ROUNDS = 10_000, 100, 3
METRICS = {
    "target_outage": (fso_outage.outage_probability, 1e-6),
    "target_ber": (fso_outage.bit_error_rate, 1e-6),
    "target_capacity": (fso_outage.ergodic_capacity, 4),
}
# The field, the target, and the bracket that one would give `brentq`.
CASES = [
    ("transmit_power_dbm", "target_outage", (-30, 90)),
    ("transmit_power_dbm", "target_ber", (-30, 90)),
    ("mean_snr_db", "target_capacity", (0, 60)),
    ("visibility_km", "target_outage", (0.3, 50)),
    ("jitter_cm", "target_outage", (1, 300)),
    ("aperture_diameter_cm", "target_outage", (0.5, 40)),
]


def random_fields(count: int) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(22)
    ranges = {
        "distance_km": (1, 3),
        "aperture_diameter_cm": (8, 20),
        "cn2": (5e-15, 8e-14),
        "visibility_km": (5, 20),
        "beam_width_cm": (150, 250),
        "jitter_cm": (10, 35),
        "boresight_x_cm": (0, 20),
        "transmit_power_dbm": (25, 30),
    }
    return {name: rng.uniform(low, high, count) for name, (low, high) in ranges.items()}


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def time_solve(field: str, target: str, bracket: tuple[float, float]) -> None:
    metric, value = METRICS[target]
    fields = random_fields(LINKS)
    fixed = Link(wavelength_nm=1550, sensitivity_dbm=-30, threshold_snr_db=10, wave="plane")
    links = fixed.replace(**fields, **{target: value})

    def alone(row: int) -> float:
        link = fixed.replace(**{name: values[row] for name, values in fields.items()})
        try:
            return brentq(
                lambda x: np.log(metric(link.replace(**{field: x})) / value + 1e-300), *bracket, xtol=1e-5
            )
        except ValueError:
            return np.nan

    found = solve(links, field)[f"required_{field}"][:TIMED_ALONE]
    expected = np.array([alone(row) for row in range(TIMED_ALONE)])
    rows = np.flatnonzero(np.isfinite(expected))
    times = [
        (seconds(lambda: solve(links, field)) / LINKS, seconds(lambda: [*map(alone, rows)]) / len(rows))
        for _ in range(ROUNDS)
    ]
    ours, theirs = np.median(times, axis=0)
    largest = np.max(abs(found - expected)[rows])
    cells = (f"{1e3 * ours:.2f} ms", f"{1e3 * theirs:.1f} ms", f"{theirs / ours:.0f}", f"{largest:.0e}")
    print(f"| `{field}`, `{target}` | {' | '.join(cells)} |", flush=True)


def peak_mb(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def time_uncertain(name: str, values: np.ndarray) -> None:
    """The plain sweep has as many points: a grid of 32 by 32 in place of the 1,024 draws."""
    link = Link.preset("moderate", wave="spherical", snr_db=90)
    ranges = {"cn2": "1e-14:4e-14:log", "jitter_cm": (25, 45)}
    grid = {"cn2": np.geomspace(1e-14, 4e-14, 32), "jitter_cm": np.linspace(25, 45, 32)}

    def uncertain() -> object:
        return sweep(link, "outage", uncertain=ranges, **{name: values})

    def plain() -> object:
        return fso_outage.outage_probability(
            link.replace(
                cn2=grid["cn2"][:, None, None], jitter_cm=grid["jitter_cm"][:, None], **{name: values}
            )
        )

    uncertain()
    ours, theirs = np.median([(seconds(uncertain), seconds(plain)) for _ in range(ROUNDS)], axis=0)
    cells = (f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}", f"{peak_mb(uncertain):.0f} MB")
    print(f"| {len(values):,} values of `{name}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    print("| Field and target | Ours, a link | `brentq` | Times faster | Largest difference |")
    print("|---|---|---|---|---|")
    for case in CASES:
        time_solve(*case)
    print(
        "\n| Outage at 1,024 draws for | Ours | A plain sweep | Ratio | Peak memory |\n|---|---|---|---|---|"
    )
    for count in (64, 640):
        time_uncertain("snr_db", np.linspace(70, 110, count))
    time_uncertain("distance_km", np.linspace(1, 5, 64))
