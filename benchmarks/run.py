"""Each speed target as a ratio to its baseline, in one run on one core: `make benchmark`.

Name some of the benchmarks on the command line to run only those.
"""

import os

# Before numpy loads, so that its BLAS starts one thread.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = os.environ["NUMEXPR_NUM_THREADS"] = "1"

import functools
import platform
import statistics
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import baselines
import numpy as np
import processor
from made_up import made_up_weather

from fso_outage import (
    Link,
    availability,
    bit_error_rate,
    link_parameters,
    optimum_beam_width,
    outage_probability,
    required_snr_db,
)
from fso_outage.link.schema import PRESETS
from fso_outage.wave_optics import grid as wave_grid
from fso_outage.wave_optics.apertures import Apertures
from fso_outage.wave_optics.propagation import Simulator

PAPER_LINK, CURVE = PRESETS["moderate"], np.linspace(50, 110, 121)


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def peak_megabytes(work: Callable[[], Any]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def race(
    ours: Callable[[int], Any], theirs: Callable[[int], Any], rounds: int
) -> tuple[float, float, list, list]:
    """Total seconds and results of each side. They take turns, so that a busy machine slows both alike."""
    turns = [
        (timed(lambda turn=turn: ours(turn)), timed(lambda turn=turn: theirs(turn))) for turn in range(rounds)
    ]
    (our_times, our_results), (their_times, their_results) = (
        zip(*side, strict=True) for side in zip(*turns, strict=True)
    )
    return sum(our_times), sum(their_times), list(our_results), list(their_results)


def report(name: str, ours: float, theirs: float, target: float, accuracy: str) -> None:
    verdict = "met" if theirs / ours >= target else "MISSED"
    print(
        f"{name}: {ours:.3g} s against {theirs:.3g} s, "
        f"{theirs / ours:,.1f} times faster (target {target:,}: {verdict})"
    )
    print(f"    {accuracy}")


def random_links(count: int, seed: int) -> dict[str, np.ndarray]:
    """Weak to strong turbulence, and jitter from 2 % to 60 % of the beam."""
    rng = np.random.default_rng(seed)
    spans = {
        "distance_km": (0.5, 5),
        "aperture_diameter_cm": (4, 20),
        "cn2": (2e-15, 3e-13),
        "visibility_km": (2, 50),
    }
    spans |= {"beam_width_cm": (60, 300), "jitter_x_cm": (0.02, 0.6), "jitter_y_cm": (0.02, 0.6)}
    links = {name: np.exp(rng.uniform(*np.log(span), count)) for name, span in spans.items()}
    for axis in "xy":
        links[f"jitter_{axis}_cm"] *= links["beam_width_cm"]
        links[f"boresight_{axis}_cm"] = rng.normal(0, 0.2, count) * links["beam_width_cm"]
    return links | {"wavelength_nm": rng.choice([850.0, 1064.0, 1550.0], count)}


def links_at_random_outages(count: int, seed: int) -> dict[str, np.ndarray]:
    """Random links, with SNRs that spread their outages over 1e-1 to 1e-12, about."""
    links, targets = random_links(count, seed), 10 ** np.random.default_rng(seed).uniform(-12, -1, count)
    return links | {"snr_db": required_snr_db(Link(**links), targets).round()}


def one_of(links: dict[str, np.ndarray], index: int) -> dict[str, float]:
    return {name: values[index].item() for name, values in links.items()}


def curve() -> None:
    """The baseline is handed α, β and η. We are timed both with them known and on links never seen before."""
    link, law, rounds, repeats = Link(**PAPER_LINK), baselines.fading(PAPER_LINK), 11, 100
    unseen = [link.replace(distance_km=3 + 1e-9 * step) for step in range(1, repeats + 1)]
    for name, links in (("parameters known", [link] * repeats), ("from raw parameters", unseen)):
        ours, theirs, _, expected = race(
            lambda turn, links=links: [outage_probability(each, CURVE)[0] for each in links],
            lambda turn: [
                baselines.dblquad_outage(PAPER_LINK, snr, law) for snr in CURVE[turn::rounds].tolist()
            ],
            rounds,
        )
        error = np.abs(outage_probability(link, CURVE) / np.transpose(expected).ravel() - 1).max()
        accuracy = f"largest relative difference {error:.0e}"
        report(f"One 121-point curve, {name}", ours / (rounds * repeats), theirs, 3000, accuracy)


def meijer_g() -> None:
    """No two of α, β and ξ² differ by a whole number, which would make mpmath many times slower."""
    fields = {"fading_alpha": 4.2, "fading_beta": 1.4, "phi": 1.1, "threshold_snr_db": 5.0}
    snr_db, rounds, repeats = np.linspace(0, 60, 121), 11, 20
    for metric, function in (("outage", outage_probability), ("ber", bit_error_rate)):

        def our_curve(step: int, function: Callable[[Link], Any] = function) -> np.ndarray:
            # A link not seen before, so that nothing is kept between calls.
            own = fields | {"phi": fields["phi"] + 1e-13 * step, "mean_snr_db": snr_db}
            return function(Link(**own, fading="gamma_gamma", detection="heterodyne", modulation="bpsk"))

        ours, theirs, _, expected = race(
            lambda turn: [our_curve(step) for step in range(repeats)],
            lambda turn, metric=metric: [
                baselines.meijer_g(metric, fields, snr) for snr in snr_db[turn::rounds].tolist()
            ],
            rounds,
        )
        error = np.abs(our_curve(0) / np.transpose(expected).ravel() - 1).max()
        accuracy = f"largest relative difference {error:.0e}"
        report(f"A 121-point Gamma-Gamma curve of {metric}", ours / (rounds * repeats), theirs, 100, accuracy)


def links() -> None:
    rounds, size, sample = 10, 10_000, 10
    batches = [links_at_random_outages(size, seed) for seed in range(rounds)]

    def baseline(turn: int) -> list[float]:
        chosen = [one_of(batches[turn], index) for index in range(sample)]
        return [baselines.dblquad_outage(link, link["snr_db"], baselines.fading(link)) for link in chosen]

    ours, theirs, found, expected = race(
        lambda turn: outage_probability(Link(**batches[turn])), baseline, rounds
    )
    errors = np.abs(np.array(found)[:, :sample] / expected - 1)
    accuracy = (
        f"relative difference on {errors.size} links: median {np.median(errors):.0e}, "
        f"largest {errors.max():.0e}"
    )
    report("100,000 links, a link", ours / (rounds * size), theirs / (rounds * sample), 800, accuracy)
    whole = {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}
    for fields in (batches[0], whole):
        link = Link(**fields)
        seconds, megabytes = (
            each(lambda link=link: outage_probability(link)) for each in (timed, peak_megabytes)
        )
        print(
            f"    {link.shape[0]:,} links in one call: {seconds[0]:.1f} s, "
            f"{megabytes:.0f} MB with the results"
        )


def exact_overlap() -> None:
    """Beams from a quarter of the aperture's diameter to three times it."""
    rounds, size, sample = 8, 250, 5
    batches = [random_links(size, seed) for seed in range(rounds)]
    for seed, batch in enumerate(batches):
        rng = np.random.default_rng([seed, 1])
        scale = (
            batch["aperture_diameter_cm"]
            * np.exp(rng.uniform(np.log(0.25), np.log(3), size))
            / batch["beam_width_cm"]
        )
        batch |= {
            name: batch[name] * scale for name in batch if name.startswith(("beam", "jitter", "boresight"))
        }
        batch["snr_db"] = required_snr_db(
            Link(**batch, overlap="exact"), 10 ** rng.uniform(-12, -1, size)
        ).round()

    def baseline(turn: int) -> list[float]:
        chosen = [one_of(batches[turn], index) for index in range(sample)]
        return [
            baselines.dblquad_exact_overlap(link, link["snr_db"], baselines.fading(link)) for link in chosen
        ]

    ours, theirs, found, expected = race(
        lambda turn: outage_probability(Link(**batches[turn], overlap="exact")), baseline, rounds
    )
    errors = np.abs(np.array(found)[:, :sample] / expected - 1)
    accuracy = (
        f"relative difference on {errors.size} links: median {np.median(errors):.0e}, "
        f"largest {errors.max():.0e}"
    )
    report(
        "The exact overlap of 2,000 links, a link",
        ours / (rounds * size),
        theirs / (rounds * sample),
        50,
        accuracy,
    )


def optimum() -> None:
    rounds, size, target = 5, 200, 1e-6
    batches = [random_links(size, seed) for seed in range(rounds)]
    ours, theirs, found, expected = race(
        lambda turn: optimum_beam_width(Link(**batches[turn]), target),
        lambda turn: baselines.nested_optimum(one_of(batches[turn], 0), target),
        rounds,
    )
    widths, snrs = np.transpose(expected)
    our_widths = np.array(found)[:, 0]
    our_snrs = [
        required_snr_db(Link(**one_of(batch, 0)).replace(beam_width_cm=width), target)
        for batch, width in zip(batches, our_widths, strict=True)
    ]
    accuracy = (
        f"on {rounds} links, widths within {np.abs(our_widths / widths - 1).max():.3%}, "
        f"SNRs within {np.abs(our_snrs - snrs).max():.0e} dB"
    )
    report("Optimum beam of 1,000 links, a link", ours / (rounds * size), theirs / rounds, 300, accuracy)


def monte_carlo() -> None:
    link, samples, rounds = Link(**PAPER_LINK, snr_db=CURVE), 10_000_000, 7

    def simulate(seed: int, samples: int = samples) -> np.ndarray:
        return outage_probability(link, method="monte-carlo", samples=samples, seed=seed)

    ours, theirs, found, _ = race(
        simulate, lambda seed: baselines.scipy_monte_carlo(PAPER_LINK, CURVE, samples, seed), rounds
    )
    exact = outage_probability(link)
    counted = np.minimum(exact, 1 - exact) * samples * rounds > 100
    scores = (np.mean(found, axis=0) - exact)[counted] / np.sqrt(exact * (1 - exact) / (samples * rounds))[
        counted
    ]
    accuracy = (
        f"{samples * rounds / ours:.3g} samples a second; "
        f"at most {np.abs(scores).max():.1f} standard errors from exact"
    )
    report("Monte Carlo, 1e7 samples of a curve", ours / rounds, theirs / rounds, 4, accuracy)
    for count in (samples, 10 * samples):
        seconds, megabytes = (
            each(lambda count=count: simulate(0, count)) for each in (timed, peak_megabytes)
        )
        print(f"    {count:.0e} samples: {seconds[0]:.2f} s, {megabytes:.1f} MB")


def importance() -> None:
    """The twelve links of Figs. 2 and 5."""
    pointing = {
        "beam_width_cm": [200, 200, 200, 100, 150, 200],
        "jitter_x_cm": [35, 30, 10, 5, 5, 5],
        "jitter_y_cm": [35, 15, 5, 20, 20, 20],
        "boresight_x_cm": [10, 10, 10, 0, 0, 0],
        "boresight_y_cm": [20, 20, 20, 0, 0, 0],
    }
    link = Link.preset("moderate", cn2=[[2e-14], [8e-14]], visibility_km=[[4], [16]], **pointing)
    print(
        "Importance sampling to a 1 % standard error, on the worst of the paper's links (target: 1e6 samples)"
    )
    for target in (1e-3, 1e-6, 1e-9, 1e-12, 1e-15):
        result = outage_probability(
            link, required_snr_db(link, target), method="importance", samples=1e6, full_output=True
        )
        needed = 1e6 * (100 * result.outage_error / result.outage).max() ** 2
        worst = np.abs((result.outage - target) / result.outage_error).max()
        print(
            f"    at {target:.0e}: {needed:.2g} samples against {1e4 / target:.0e} "
            f"({'met' if needed <= 1e6 else 'MISSED'}); "
            f"at most {worst:.1f} standard errors from exact"
        )


def wave_optics() -> None:
    """The paper's link and a plane wave, on the grids that we choose."""
    if hasattr(os, "sched_setaffinity"):
        # hcipy starts a thread for each core that it may use.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    import hcipy_baseline

    for name, rounds in (("moderate", 12), ("strong", 4)):
        path = wave_grid.Path(3e3, 1550e-9, 0.1, PRESETS[name]["cn2"], "plane")
        grid, rng = wave_grid.choose_grid(path, 2000), np.random.default_rng(0)
        simulator, aperture = Simulator(path, grid), Apertures(grid, [path.aperture_diameter])
        baseline = hcipy_baseline.Simulator(3e3, 1550e-9, 0.1, path.cn2, **vars(grid))
        turns = [
            lambda turn, ours=simulator, disc=aperture, rng=rng: next(disc.powers(ours.field(rng))).var(),
            lambda turn, baseline=baseline, rng=rng: baseline.received_power(rng).var(),
        ]
        # Each side builds its filters on first use.
        race(*turns, 1)
        ours, theirs, *indices = race(*turns, rounds)
        accuracy = "scintillation index " + " against ".join(
            f"{np.mean(each):.3f} ± {np.std(each) / rounds**0.5:.3f}" for each in indices
        )
        title = (
            f"Wave optics in {name} turbulence, {grid.size}² points and {grid.screens} screens, a realisation"
        )
        report(title, ours / rounds, theirs / rounds, 4, accuracy)


def tabulated_fading() -> None:
    """`fading: wave_optics` against the default law, on the links of `curve` and `links`."""

    def against_default(name: str, work: Callable[[str, int], Any], rounds: int, limit: float) -> None:
        turns = [functools.partial(work, law) for law in ("wave_optics", "exponentiated_weibull")]
        # The table is read on first use.
        race(*turns, 1)
        ours, default, _, _ = race(*turns, rounds)
        verdict = "met" if ours / default <= limit else "MISSED"
        print(
            f"{name}: {ours / rounds:.3g} s against {default / rounds:.3g} s, "
            f"{ours / default:.1f} times as long (limit {limit}: {verdict})"
        )

    def curves(function: Callable[[Link], Any], step_km: float, law: str, turn: int) -> None:
        link = Link(**PAPER_LINK, fading=law, snr_db=CURVE, threshold_snr_db=10)
        for step in range(50):
            function(link.replace(distance_km=3 + step_km * (50 * turn + step)))

    for name, function, step_km in (
        ("outage, parameters known", outage_probability, 0),
        ("outage, from raw parameters", outage_probability, 1e-9),
        ("BER, from raw parameters", bit_error_rate, 1e-9),
    ):
        against_default(f"50 curves of {name}", functools.partial(curves, function, step_km), 9, 10)
    batches = [links_at_random_outages(10_000, seed) for seed in range(10)]
    against_default(
        "100,000 links, 10,000 at a time",
        lambda law, turn: outage_probability(Link(**batches[turn], fading=law)),
        len(batches),
        5,
    )


def receiver() -> None:
    """A BER curve with an avalanche photodiode or an M-ary scheme, against OOK's with a given sensitivity."""
    path = PAPER_LINK | {"transmit_power_dbm": np.linspace(-15, 15, 121)}
    plain = Link(**path, sensitivity_dbm=-34, threshold_snr_db=10)
    parts = {"responsivity_a_per_w": 0.9, "noise_current_na": 130, "bandwidth_mhz": 1000}
    avalanche = Link(**path, **parts, apd_gain=15, excess_noise_factor=7)

    def curves(link: Link, turn: int) -> None:
        for step in range(10):
            bit_error_rate(link.replace(distance_km=3 + 1e-9 * (10 * turn + step)))

    for name, link in {
        "an avalanche photodiode": avalanche,
        "the same with 16-PPM": avalanche.replace(modulation="ppm", modulation_order=16),
        "64-QAM and a sensitivity": plain.replace(modulation="qam", modulation_order=64),
    }.items():
        turns = [functools.partial(curves, each) for each in (link, plain)]
        # PPM's spline is made on first use.
        race(*turns, 1)
        ours, default, _, _ = race(*turns, 9)
        print(
            f"A BER curve with {name}: {ours / 90:.3g} s against {default / 90:.3g} s, "
            f"{ours / default:.1f} times as long (limit 20: {'met' if ours / default <= 20 else 'MISSED'})"
        )


def slant() -> None:
    """10,000 different slant links against 10,000 horizontal ones, each at outages from 1e-1 to 1e-12."""
    rng, count = np.random.default_rng(25), 10_000
    spans = {"altitude_km": (400, 36_000), "elevation_deg": (10, 90), "station_altitude_m": (10, 3000)}
    spans |= {"ground_cn2": (2e-15, 2e-13), "wind_m_per_s": (10, 35), "zenith_transmittance": (0.6, 0.98)}
    spans |= {"aperture_diameter_cm": (10, 100), "beam_waist_cm": (0.5, 3), "jitter_mrad": (1e-3, 1e-2)}
    fields = {name: np.exp(rng.uniform(*np.log(span), count)) for name, span in spans.items()}
    fields |= {"wavelength_nm": rng.choice([850.0, 1064.0, 1550.0], count)}
    horizontal = Link(**links_at_random_outages(count, 0))
    for name, kind in {
        "downlinks": {},
        "uplinks": {"direction": "uplink"},
        "tracked uplinks": {"direction": "uplink", "tracking": "ideal"},
    }.items():
        link = Link(**fields, **kind)
        link = link.replace(snr_db=required_snr_db(link, 10 ** rng.uniform(-12, -1, count)).round())
        for function in (outage_probability, link_parameters):
            turns = [lambda _, each=each, work=function: work(each) for each in (link, horizontal)]
            ours, theirs, _, _ = race(*turns, 7)
            print(
                f"{function.__name__} of 10,000 {name}: {ours / 7:.3g} s against {theirs / 7:.3g} s, "
                f"{ours / theirs:.1f} times as long (limit 10: {'met' if ours / theirs <= 10 else 'MISSED'})"
            )


def weather() -> None:
    link = Link.preset("moderate", distance_km=1, snr_db=100)
    print("Availability, with the file read each time")
    for with_cn2 in (False, True):
        for years in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "weather.csv"
                path.write_text(made_up_weather(years, with_cn2=with_cn2))
                seconds = statistics.median(
                    timed(lambda path=path: availability(path, link))[0] for _ in range(3)
                )
            print(f"    {years} years of visibility{' and Cn2' if with_cn2 else ''}: {seconds:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}, one core")
    print(processor.describe())
    benchmarks = {
        each.__name__: each
        for each in (
            curve,
            meijer_g,
            links,
            exact_overlap,
            optimum,
            monte_carlo,
            importance,
            weather,
            wave_optics,
            tabulated_fading,
            receiver,
            slant,
        )
    }
    for chosen in sys.argv[1:] or benchmarks:
        benchmarks[chosen]()
