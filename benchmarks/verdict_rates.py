"""How often `compare` is wrong, on seeded made-up curves: python benchmarks/verdict_rates.py [CURVES]

Each curve is the outage or the BER of a random link, at 8 to 20 points from about 0.3 down to between 1e-4
and 1e-9. A made-up hand then scatters them. No curve comes from a printed figure.
"""

import logging
import sys
import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from fso_outage import Link, bit_error_rate, compare, outage_probability

SEED = 21
# A hand's standard deviations: in dB along x, and as a share along y.
SCATTER_DB, SCATTER_SHARE = 0.06, 0.03
METRICS = {"outage": outage_probability, "ber": bit_error_rate}


@dataclass
class Case:
    link: Link
    x_field: str
    metric: str
    x: np.ndarray

    def values(self, link: Link | None = None, shift: float = 0.0) -> np.ndarray:
        return METRICS[self.metric]((link or self.link).replace(**{self.x_field: self.x - shift}))


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def link_by_shapes(rng: Generator) -> Link:
    return Link(
        fading="gamma_gamma",
        fading_alpha=rng.uniform(2, 12),
        fading_beta=rng.uniform(1.1, 8),
        phi=log_uniform(rng, 0.8, 7),
        threshold_snr_db=rng.uniform(0, 10),
        detection=rng.choice(["direct", "heterodyne"]),
    )


def link_by_path(rng: Generator) -> Link:
    width = rng.uniform(80, 300)
    return Link(
        fading=rng.choice(["exponentiated_weibull", "gamma_gamma", "lognormal"]),
        distance_km=rng.uniform(1, 5),
        wavelength_nm=rng.choice([850, 1550]),
        aperture_diameter_cm=rng.uniform(4, 20),
        cn2=log_uniform(rng, 5e-15, 1e-13),
        visibility_km=rng.uniform(4, 20),
        beam_width_cm=width,
        jitter_cm=width * rng.uniform(0.05, 0.3),
        wave=rng.choice(["plane", "spherical"]),
        threshold_snr_db=rng.uniform(0, 10),
    )


def random_case(rng: Generator) -> Case:
    by_shapes = rng.random() < 0.5
    link = link_by_shapes(rng) if by_shapes else link_by_path(rng)
    x_field = "mean_snr_db" if by_shapes or rng.random() < 0.5 else "snr_db"
    case = Case(link, x_field, rng.choice(list(METRICS)), np.arange(-10.0, 260))
    values = case.values()
    shown = case.x[(values < 0.3) & (values > 10 ** -rng.uniform(4, 9))]
    case.x = np.linspace(shown[0], shown[-1] + 1, rng.integers(8, 21))
    return case


def digitised(
    rng: Generator,
    x: np.ndarray,
    y: np.ndarray,
    *,
    hands: float = 1.0,
    miscalibrated: bool = False,
    with_stray: bool = False,
) -> np.ndarray:
    """`miscalibrated` also puts each end of each axis off by the hand's scatter."""
    errors = rng.normal(size=(2, len(x)))
    if miscalibrated:
        errors += np.array([np.linspace(*rng.normal(size=2), len(x)) for _ in "xy"])
    x, y = x + hands * SCATTER_DB * errors[0], y * np.exp(hands * SCATTER_SHARE * errors[1])
    if with_stray:
        y[rng.integers(len(y))] *= 0.2
    return np.column_stack([x, y])


def with_a_wrong_parameter(rng: Generator, case: Case) -> np.ndarray:
    names = ["fading_alpha", "fading_beta", "phi"] if case.link.phi else ["cn2", "jitter_cm", "distance_km"]
    name, factor = rng.choice(names), log_uniform(rng, 1.2, 2) ** rng.choice([-1, 1])
    return case.values(case.link.replace(**{name: getattr(case.link, name) * factor}))


def with_a_random_shift(rng: Generator, case: Case) -> np.ndarray:
    return case.values(shift=rng.uniform(1, 8) * rng.choice([-1, 1]))


def with_a_floor(rng: Generator, case: Case) -> np.ndarray:
    values = case.values()
    return values + values.min() * log_uniform(rng, 3, 300)


def with_a_tilt(rng: Generator, case: Case) -> np.ndarray:
    values = case.values()
    return values[0] * (values / values[0]) ** (log_uniform(rng, 1.1, 1.5) ** rng.choice([-1, 1]))


RIGHT = {
    "a hand's scatter": {},
    "and axes miscalibrated by as much": {"miscalibrated": True},
    "and one stray point": {"miscalibrated": True, "with_stray": True},
    "a hand twice as unsteady": {"hands": 2.0},
}
WRONG = {
    "one parameter off by a factor of 1.2 to 2": with_a_wrong_parameter,
    "shifted by 1 to 8 dB": with_a_random_shift,
    "a floor under the tail": with_a_floor,
    "the slope off by a factor of 1.1 to 1.5": with_a_tilt,
}


def outcome(case: Case, points: np.ndarray) -> str:
    table = compare(points, case.link, x=case.x_field, y=case.metric)
    if table.attrs["agrees"]:
        return "agrees"
    return "explained" if table.agrees_if[0] else "differs"


def main(count: int) -> None:
    rng = np.random.default_rng(SEED)
    cases = [random_case(rng) for _ in range(count)]
    print(f"| {count:,} right curves, with | Failed |\n|---|---|")
    for name, hand in RIGHT.items():
        found = Counter(outcome(case, digitised(rng, case.x, case.values(), **hand)) for case in cases)
        print(f"| {name} | {1 - found['agrees'] / count:.1%} |", flush=True)
    print(f"\n| {count:,} wrong curves, with | Passed | Passed, though out by half | Explained away |")
    print("|---|---|---|---|")
    for name, spoil in WRONG.items():
        found = Counter()
        for case in cases:
            values = spoil(rng, case)
            result = outcome(case, digitised(rng, case.x, values))
            found[result] += 1
            # A wrong parameter may hardly move a curve. These are moved at two points or more.
            is_far = np.sort(abs(np.log(values / case.values())))[-2] > np.log(1.5)
            found["far"] += result == "agrees" and is_far
        shares = " | ".join(f"{found[kind] / count:.1%}" for kind in ("agrees", "far", "explained"))
        print(f"| {name} | {shares} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 500)
