"""Calls of the public functions, timed for last_release.py by whichever version is on the path.

Each line of input names a call and gives a seed. Each line of output is that call's seconds.
Every function here makes its inputs from the seed, and returns the work to be timed.
"""

import gc
import logging
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from made_up import made_up_weather

import fso_outage
from fso_outage import Link

Work = Callable[[], object]
SNR_DB = np.linspace(50, 110, 121)
POWER = {"transmit_power_dbm": 20, "sensitivity_dbm": -34}


def random_fields(rng: np.random.Generator, count: int) -> dict[str, np.ndarray]:
    spans = {
        "distance_km": (0.5, 5),
        "cn2": (2e-15, 1e-13),
        "visibility_km": (4, 50),
        "jitter_x_cm": (5, 60),
        "jitter_y_cm": (5, 60),
    }
    return {name: np.exp(rng.uniform(*np.log(span), count)) for name, span in spans.items()}


def curve(rng: np.random.Generator) -> Work:
    link = Link.preset("moderate", distance_km=rng.uniform(2, 4))
    return lambda: [fso_outage.outage_probability(link, SNR_DB) for _ in range(300)]


def new_curve(rng: np.random.Generator) -> Work:
    distances = rng.uniform(2, 4, 200).tolist()
    return lambda: [
        fso_outage.outage_probability(Link.preset("moderate", distance_km=km), SNR_DB) for km in distances
    ]


def many_links(rng: np.random.Generator) -> Work:
    fields = random_fields(rng, 10_000)
    return lambda: fso_outage.outage_probability(Link.preset("moderate", **fields), 90)


def ber(rng: np.random.Generator) -> Work:
    fields = {"fading": "gamma_gamma", "fading_beta": 1.4, "phi": 1.1, "mean_snr_db": SNR_DB - 50}
    alphas = rng.uniform(4, 5, 100).tolist()
    return lambda: [fso_outage.bit_error_rate(Link(fading_alpha=alpha, **fields)) for alpha in alphas]


def monte_carlo(rng: np.random.Generator) -> Work:
    link = Link.preset("moderate", distance_km=rng.uniform(2, 4))
    return lambda: fso_outage.outage_probability(link, SNR_DB, method="monte-carlo", samples=1e7)


def best_beam(rng: np.random.Generator) -> Work:
    fields = random_fields(rng, 300)
    return lambda: fso_outage.optimum_beam_width(Link.preset("moderate", **fields), 1e-6)


def budget(rng: np.random.Generator) -> Work:
    fields = random_fields(rng, 30)
    return lambda: fso_outage.link_budget(Link.preset("moderate", **fields, **POWER), 1e-6)


def availability(rng: np.random.Generator) -> Work:
    Path("year.csv").write_text(made_up_weather(years=1, with_cn2=False))
    link = Link.preset("moderate", distance_km=rng.uniform(0.9, 1.1), **POWER)
    return lambda: fso_outage.availability("year.csv", link, target_availability=0.99)


def fit(rng: np.random.Generator) -> Work:
    samples = rng.gamma(4.2, size=200_000) * rng.gamma(1.4, size=200_000)
    return lambda: fso_outage.fit_fading(samples, unit="linear")


def link_table(rng: np.random.Generator, count: int) -> pd.DataFrame:
    return pd.DataFrame(random_fields(rng, count)).assign(
        wavelength_nm=1550, aperture_diameter_cm=10, beam_width_cm=200, fading="exponentiated_weibull"
    )


def frame(rng: np.random.Generator) -> Work:
    links = link_table(rng, 10_000)
    return lambda: fso_outage.link_parameters(links)


CALLS = {
    "300 curves of one link": curve,
    "200 curves, each of a new link": new_curve,
    "The outage of 10,000 links": many_links,
    "100 curves of BER": ber,
    "Monte Carlo, 1e7 samples": monte_carlo,
    "The best beam of 300 links": best_beam,
    "The budget of 30 links": budget,
    "Availability with a target": availability,
    "A fit to 200,000 samples": fit,
    "The parameters of a DataFrame of 10,000 links": frame,
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # Advice is still worked out, as it is for a user, but not shown.
    logging.getLogger().addHandler(logging.NullHandler())
    print(fso_outage.__file__, flush=True)
    for line in sys.stdin:
        name, seed = line.rsplit(maxsplit=1)
        work = CALLS[name](np.random.default_rng(int(seed)))
        gc.collect()
        start = time.perf_counter()
        work()
        print(time.perf_counter() - start, flush=True)
