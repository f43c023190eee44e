"""The simulator against theory and against hcipy; its statistics; and its part of the pipeline."""

import json
import runpy

import numpy as np
import pytest
from projects import edit, make, planned
from scipy import stats
from support import ROOT, command

from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.overrides import load_config
from fso_outage.paper.wave_optics.plan import TABLES
from fso_outage.pipeline.plan import Plan
from fso_outage.wave_optics.apertures import Apertures, SmallApertures
from fso_outage.wave_optics.chunks import BINS, BINS_UNDER_THE_MEAN, simulate
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Grid, Path, choose_grid
from fso_outage.wave_optics.propagation import Simulator
from fso_outage.wave_optics.screens import Screens
from fso_outage.wave_optics.statistics import SimulatedFading, mean_and_error

SMALL = [
    *("link.aperture_diameter_cm=3", "link.distance_km=1", "weathers.strong.cn2=4e-14"),
    "wave_optics={samples: 2.0e+4, check_samples: 100, rytov_variance: [0.1, 900], sweep_samples: 100}",
]


def papers(cn2, wave, diameter=0.1):
    return Path(3e3, 1550e-9, diameter, cn2, wave)


def ours(path):
    """A function from a generator to one realisation of the received power."""
    grid = choose_grid(path, 500)
    simulator, aperture = Simulator(path, grid), Apertures(grid, [path.aperture_diameter])
    return lambda rng: next(aperture.powers(simulator.field(rng)))


def index_of(received_power, count):
    rng = np.random.default_rng(1)
    return mean_and_error(np.array([received_power(rng).var(dtype=float) for _ in range(count)]))


@pytest.mark.parametrize(
    ("wave", "diameter", "expected"),
    [("plane", 0, 0.0298), ("spherical", 0, 0.01205), ("plane", 0.1, 0.00451), ("spherical", 0.1, 0.00346)],
)
def test_weak_turbulence_gives_the_first_order_integral(wave, diameter, expected):
    """The values were computed apart from the package; at a point they are Rytov's, with 1.229 and 0.497."""
    assert first_order_index(papers(2e-16, wave, diameter)) == pytest.approx(expected, rel=1e-3)
    path = papers(2e-18, wave, diameter)
    index, error = index_of(ours(path), 16)
    assert abs(index - first_order_index(path)) < 3 * error < 0.05 * index


def test_an_inner_scale_gives_andrewss_closed_form():
    """His index of a plane wave at a point, for the modified spectrum. It is recalled, and is second-hand."""
    path = Path(3e3, 1550e-9, 0, 2e-16, "plane", inner_scale=0.02)
    q = 10.89 * path.fresnel_scale**2 / path.inner_scale**2
    angle = np.arctan(q)
    bracket = np.sin(11 / 6 * angle) + 1.507 * (1 + q**2) ** -0.25 * np.sin(4 / 3 * angle)
    bracket -= 0.273 * (1 + q**2) ** (-7 / 24) * np.sin(5 / 4 * angle)
    ratio = 3.86 * ((1 + q**-2) ** (11 / 12) * bracket - 3.5 * q ** (-5 / 6))
    assert first_order_index(path) == pytest.approx(ratio * 0.0298, rel=0.01)


@pytest.mark.parametrize("wave", ["plane", "spherical"])
@pytest.mark.parametrize("scales", [{"inner_scale": 0.02}, {"outer_scale": 0.25}])
def test_the_scales_give_the_first_order_integral(wave, scales):
    path = Path(3e3, 1550e-9, 0.05, 2e-18, wave, **scales)
    index, error = index_of(ours(path), 16)
    assert abs(index - first_order_index(path)) < 3 * error + 0.01 * index
    assert abs(index - first_order_index(papers(2e-18, wave, 0.05))) > 0.1 * index


def test_a_small_aperture_is_what_a_grid_that_resolves_it_gives():
    """At a Rytov variance of 3 this aperture fills in the fade at 1e-3, which is 31 dB at a point."""
    path, diameter = Path(1, 2 * np.pi, 0, 3 / 1.23, "plane"), 0.08
    fades = []
    for grid, count in ((Grid(192, 0.078, 10), 20), (Grid(768, 0.0195, 10), 8)):
        simulator, rng = Simulator(path, grid), np.random.default_rng(0)
        if diameter < grid.least_aperture:
            aperture = SmallApertures(grid, [diameter], path.coherence_length)
        else:
            aperture = Apertures(grid, [diameter])
        powers = [next(aperture.powers(simulator.field(rng))) for _ in range(count)]
        fades.append(10 * np.log10(np.quantile(powers, 1e-3)))
    assert fades[0] == pytest.approx(fades[1], abs=0.5)


def test_a_screen_has_kolmogorovs_structure_function():
    """It is 2.91 k² Cn² Δz ρ^(5/3). A periodic screen lacks the tilts, which a second difference ignores."""
    screens, rng, step = Screens(256, 0.01), np.random.default_rng(0), 0.01
    phases = np.array([np.array(screens.draw(rng)) for _ in range(4)])
    for apart in (1, 4):
        bend = np.roll(phases, apart, -1) + np.roll(phases, -apart, -1) - 2 * phases
        assert np.mean(bend**2) == pytest.approx(
            (4 - 2 ** (5 / 3)) * 2.914 * (apart * step) ** (5 / 3), rel=0.02
        )
    assert abs(np.corrcoef(np.diff(phases[:, 0], 2).ravel(), np.diff(phases[:, 1], 2).ravel())[0, 1]) < 0.01


@pytest.mark.slow
def test_moderate_turbulence_agrees_with_hcipy():
    """Its screens stop at the grid's finest frequency, so it gets a grid twice as fine."""
    path = papers(2e-14, "plane")
    theirs = runpy.run_path(str(ROOT / "benchmarks/hcipy_baseline.py"))["Simulator"]
    fine = vars(choose_grid(path, 500, finer=2, wider=0.6))
    expected, their_error = index_of(theirs(3e3, 1550e-9, 0.1, 2e-14, **fine).received_power, 30)
    index, error = index_of(ours(path), 30)
    assert abs(index - expected) < 3 * np.hypot(error, their_error) < 0.08 * index


def test_the_stored_run_has_converged():
    for _, rows in read_frame(ROOT / TABLES["convergence"]).groupby(["weather", "wave"]):
        index, error = rows.scintillation_index.to_numpy(), rows.scintillation_index_error.to_numpy()
        assert len(rows) == 4
        assert np.all(np.abs(index - index[0]) < 0.015 * index[0] + 3 * error)
        assert np.all(np.ptp(rows.filter(regex=r"fade_1e-\d_optical").to_numpy(), axis=0) < [0.2, 0.3, 0.6])


def test_the_stored_run_is_of_the_shipped_config_and_the_docs_quote_it():
    assert Plan(load_config(ROOT)).wave_optics.is_stored_in(ROOT)
    summary, page = read_frame(ROOT / TABLES["summary"]), (ROOT / "docs/wave_optics.md").read_text()
    for _, case in summary.iterrows():
        indices = case.scintillation_index, case.formula_index
        fades = -case["fade_1e-3_optical_db"], -case["weibull_fade_1e-3_optical_db"]
        cells = [case.weather.title(), case.wave.title(), *(f"{each:.2f}" for each in (*indices, *fades))]
        assert f"| {' | '.join(cells)} |" in page
    assert (summary.least_resolved < 1e-4).all()


def test_intervals_come_from_whole_realisations():
    """Each realisation is 50 normal values in dB, each repeated 100 times as neighbours are."""
    rng, covered = np.random.default_rng(0), 0
    for _ in range(100):
        bins = np.floor(rng.normal(0, 2, (60, 50)) / 0.05).astype(int) + BINS_UNDER_THE_MEAN
        counts = 100 * np.array([np.bincount(each, minlength=BINS) for each in bins])
        fading = SimulatedFading(counts / 5000, np.ones(60), 0.05)
        level, low, high = fading.fades_db(np.array([0.05, 1e-3]))
        covered += low[0] <= stats.norm.ppf(0.05, 0, 2) <= high[0]
        assert np.isnan(level[1])
    assert 88 <= covered < 100


def test_a_realisation_does_not_depend_on_its_chunk(tmp_path):
    path = Path(500, 1550e-9, 0.02, 1e-14, "spherical")
    settings = {
        "path": vars(path),
        "grid": vars(choose_grid(path, 500)),
        "diameters": [0.02],
        "seed": 1,
        "case": 2,
        "realisations_a_row": 2,
    }
    for name, rows in {"all": [0, 3], "first": [0, 1], "rest": [1, 3]}.items():
        simulate(settings | {"rows": rows}, histograms=tmp_path / name)
    whole, parts = (
        SimulatedFading.read([tmp_path / name for name in names]) for names in (["all"], ["first", "rest"])
    )
    assert np.array_equal(whole.shares, parts.shares)
    assert len(set(whole.variances)) == 3


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("weathers.strong.cn2=1e-11", ["weathers.strong", "1500 MB", "wave_optics.memory_mb"]),
        ("weathers.strong.cn2=0", ["no fading to simulate"]),
        ("wave_optics.samples=1e12", ["use fewer"]),
    ],
)
def test_a_link_that_cannot_be_simulated_is_refused_at_once(tmp_path, setting, words):
    assert command("wave-optics", "--dir", tmp_path / "out", "--set", setting).refused(*words)
    assert not (tmp_path / "out").exists()


@pytest.mark.pipeline
def test_plain_make_shows_the_stored_run_only_while_the_config_matches(project):
    assert not any("wave_optics" in job for job in planned(project))
    assert "worse than strong" in (project / "report.html").read_text()
    record = project / "results/wave_optics/config.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | {"weathers": {}}))
    assert make(project) == {"report"}
    assert "is of another config" in (project / "report.html").read_text()


@pytest.mark.slow
def test_a_users_own_link_resumes_and_verifies(tmp_path):
    arguments = [
        "wave-optics",
        "--dir",
        tmp_path,
        *(word for setting in SMALL for word in ("--set", setting)),
    ]
    outcome = command(*arguments)
    assert outcome.status == 0
    assert "left out" in outcome.err
    assert "assuming a plane wave" in outcome.out
    summary = read_frame(tmp_path / TABLES["summary"])
    assert summary["fade_1e-2_optical_db"].lt(0).all()
    assert list(summary["fade_1e-4_optical_db"].isna()) == list(summary.least_resolved > 1e-4)
    assert (
        read_frame(tmp_path / TABLES["distribution"]).probability.min()
        >= 0.999 * summary.least_resolved.min()
    )
    lost = next(tmp_path.glob(".fso-outage/wave_optics/*.npz"))
    lost.unlink()
    (tmp_path / TABLES["summary"]).unlink()
    assert make(tmp_path, "wave_optics", *SMALL) == {
        f"wave_optics/{name}" for name in (lost.stem, "tables", "figures")
    }
    assert command("verify", "--dir", tmp_path).refused("--wave-optics")
    edit(
        tmp_path / TABLES["summary"],
        f",{summary.scintillation_index[0]},",
        f",{summary.scintillation_index[0] * 1.01},",
    )
    failed = [
        line
        for line in command("verify", "--dir", tmp_path, "--wave-optics").out.splitlines()
        if "FAILED" in line
    ]
    assert [line.split(": stored")[0] for line in failed] == [
        f"FAILED {TABLES['summary']}: row 2, column scintillation_index"
    ]
