"""`fading: wave_optics` against theory and independent simulations, and where it warns or is refused."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special
from support import DATA, ROOT, command

from fso_outage import Link, link_budget, link_parameters, outage_probability, solve
from fso_outage.analysis.fitting.laws import fades_db, fading_only_link
from fso_outage.channel.fading.wave_optics import next_decade, shipped_table
from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.paper.overrides import load_config
from fso_outage.wave_optics import screens
from fso_outage.wave_optics.cases import Case
from fso_outage.wave_optics.chunks import simulate
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Grid, Path, screens_for
from fso_outage.wave_optics.statistics import SimulatedFading

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
FOLDER = ROOT / "src/fso_outage/channel/fading/wave_optics"
DEPTHS = {"1e-2": 1e-2, "1e-3": 1e-3, "1e-4": 1e-4}
PAPERS = {"distance_km": 3, "wavelength_nm": 1550, "aperture_diameter_cm": 10}
# The rows of the independent simulation that its grid makes too deep.
TOO_COARSE = [8, 16, 17, 20, 28]
LINK = Link.preset("moderate", fading="wave_optics", wave="spherical")


def law_on(**fields):
    return fading_only_link(**fields, fading="wave_optics")


def laws_anywhere(count):
    rng = np.random.default_rng(0)
    rytov = np.exp(rng.uniform(np.log(1e-4), np.log(20), count))
    aperture = np.exp(rng.uniform(np.log(1e-4), np.log(300), count)) * (rng.random(count) > 0.05)
    return shipped_table().law(rytov, aperture, rng.random(count) > 0.5)


def test_the_table_is_of_the_shipped_config():
    settings = json.loads((FOLDER / "settings.json").read_text())["fading_table"]
    assert settings == load_config(ROOT).fading_table.settings()
    assert list(shipped_table().nodes.rytov_variances) == [0, *settings["rytov_variance"]]


def test_it_is_within_half_a_db_of_an_independent_simulation():
    table = pd.read_csv(DATA / "wave_optics.csv").drop(TOO_COARSE)
    link = law_on(**{name: table[name].to_numpy() for name in table if not name.startswith("reference")})
    for name, chance in DEPTHS.items():
        assert np.nanmax(np.abs(fades_db(link, chance) - table[f"reference_fade_{name}_optical_db"])) < 0.5
    index = link_parameters(link)["scintillation_index"]
    assert index == pytest.approx(table.reference_scintillation_index.to_numpy(), rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("row", TOO_COARSE)
def test_screens_that_are_cut_at_a_coarse_grid_explain_the_other_links(row, tmp_path, monkeypatch):
    def cut_spectrum(size, *_):
        squares = np.add.outer(*[np.fft.fftfreq(size) ** 2] * 2)
        squares[0, 0] = np.inf
        return (squares ** (-11 / 6)).astype(np.float32)

    monkeypatch.setattr(screens, "folded_spectrum", cut_spectrum)
    link = pd.read_csv(DATA / "wave_optics.csv").iloc[row]
    path = Path(3e3, 1550e-9, link.aperture_diameter_cm / 100, link.cn2, link.wave)
    grid = Grid(256, min(path.coherence_length / 2, path.aperture_diameter / 4), screens_for(path))
    (settings,) = Case(path, grid, (path.aperture_diameter,), 100_000, 1).chunks().values()
    simulate(settings, histograms=tmp_path / "run")
    fades = SimulatedFading.read([tmp_path / "run"], 0).fades_db(np.array([1e-2, 1e-3]))[0]
    expected = [link["reference_fade_1e-2_optical_db"], link["reference_fade_1e-3_optical_db"]]
    assert fades == pytest.approx(expected, abs=0.5)


def test_it_agrees_with_the_runs_that_were_kept_out_of_it():
    """The errors beside the table are its own, and are within 0.3 dB, or 0.5 dB at 1e-4."""
    runs = pd.read_csv(FOLDER / "errors.csv")
    fresnel_cm = 100 * np.sqrt(3e3 * 1550e-9 / (2 * np.pi))
    fields = {
        "aperture_diameter_cm": np.where(runs.aperture > 0, runs.aperture * fresnel_cm, 1),
        "averaging": np.where(runs.aperture > 0, "aperture", "none"),
        "rytov_variance": runs.rytov_variance.to_numpy(),
        "wave": runs.wave.to_numpy(),
    }
    # A link's aperture is at least 1 mm.
    runs, link = runs.assign(is_possible=fields["aperture_diameter_cm"] >= 0.1), PAPERS | fields
    link["aperture_diameter_cm"] = np.maximum(link["aperture_diameter_cm"], 0.1)
    for (name, chance), limit in zip(DEPTHS.items(), (0.3, 0.3, 0.5), strict=True):
        stored = runs[f"error_{name}_optical_db"]
        error = fades_db(law_on(**link), chance) - runs[f"fade_{name}_optical_db"]
        assert (error - stored)[runs.is_possible].abs().max() < 0.011
        assert stored.abs().max() <= limit


def test_it_agrees_with_the_deep_runs_of_the_papers_link():
    runs = pd.read_csv(ROOT / "results/wave_optics/summary.csv")
    link = law_on(**PAPERS, cn2=runs.cn2.to_numpy(), wave=runs.wave.to_numpy())
    for name, chance in DEPTHS.items():
        assert fades_db(link, chance) == pytest.approx(runs[f"fade_{name}_optical_db"].to_numpy(), abs=0.2)


def test_the_rule_of_the_tail_errs_on_the_safe_side():
    """The deep runs of the paper's link are cut at 1e-3, and the rule predicts their fades at 1e-5."""
    runs = pd.read_csv(ROOT / "results/wave_optics/distribution.csv")
    for _, run in runs.groupby(["weather", "wave"]):
        log_chances = np.log([1e-5, 1e-3, 1e-2, 1e-1])
        levels = np.interp(log_chances, np.log(run.probability), run.fade_optical_db, left=np.nan)
        deepest, cut = levels[:2]
        last, before = np.diff(levels[1:]) * np.log(10) / 10
        predicted = cut - 2 * next_decade(last, before) * 10 / np.log(10)
        assert deepest - 1.5 < predicted < deepest - 0.5


def test_the_tail_follows_its_rule():
    link = law_on(**PAPERS, cn2=np.array([1e-16, 2e-14, 8e-14])[:, None], wave="spherical")
    steps = -np.diff(fades_db(link, np.array([1e-4, 1e-5, 1e-7, 1e-11])))
    assert steps[:, 1:] / [2, 4] == pytest.approx(steps[:, [0, 0]], rel=0.08)


@pytest.mark.parametrize("wave", ["plane", "spherical"])
@pytest.mark.parametrize("diameter_cm", [0.1, 2, 10, 50, 300])
def test_weak_turbulence_gives_first_order_theory(wave, diameter_cm):
    """There ln h_a is normal, with the first-order integral as its variance."""
    link = law_on(**PAPERS | {"aperture_diameter_cm": diameter_cm}, cn2=1e-20, wave=wave)
    index = first_order_index(Path(3e3, 1550e-9, diameter_cm / 100, 1e-20, wave))
    assert link_parameters(link)["scintillation_index"] == pytest.approx(index, rel=0.02)
    chances = np.array([0.2, 3e-3, 1e-5])
    assert fades_db(link, chances) == pytest.approx(
        10 / np.log(10) * index**0.5 * special.ndtri(chances), rel=0.01
    )


def test_every_law_is_a_distribution_with_mean_1():
    law = laws_anywhere(600)
    log_gain = law.scale[:, None] * np.linspace(-30, 18, 2401)
    assert np.all(np.diff(law.log_odds(log_gain)) > 0)
    # E[h] = ∫ P(h > x) dx, where the part under the grid is its lowest x.
    mean = integrate.simpson(np.exp(law.log_survival(log_gain) + log_gain), x=log_gain) + np.exp(
        log_gain[:, 0]
    )
    assert mean == pytest.approx(1, abs=1e-8)


@pytest.mark.parametrize("wave", ["plane", "spherical"])
def test_it_is_smooth_and_a_wider_aperture_fades_less(wave):
    """On a grid twice as fine, third differences tend to an eighth; at a kink they would be a half."""
    rytov, diameter_cm = np.geomspace(0.01, 20, 81)[:, None], np.geomspace(0.3, 300, 61)
    link = law_on(**PAPERS | {"aperture_diameter_cm": diameter_cm}, rytov_variance=rytov, wave=wave)
    logs = np.log(-fades_db(link, 1e-3))
    assert np.all(np.diff(logs, axis=1) < 0)
    for along in (logs, logs.T):
        fine, coarse = (np.abs(np.diff(along[::stride], 3, axis=0)).max() for stride in (1, 2))
        assert fine < coarse / 3


def test_a_point_in_saturation_has_the_tail_of_a_negative_exponential():
    fades = fades_db(law_on(rytov_variance=15, averaging="none"), np.array([1e-3, 1e-4, 1e-5]))
    assert np.diff(fades) == pytest.approx(-10, abs=0.5)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"snr_db": 75}, None),
        ({"snr_db": 100}, ResultWarning.TAIL_EXTRAPOLATED),
        ({"snr_db": 60, "cn2": 2e-13}, ResultWarning.STRONGER_THAN_TABLE),
        ({"snr_db": 30, "aperture_diameter_cm": 100, "beam_width_cm": 400}, ResultWarning.WIDER_THAN_TABLE),
        ({"snr_db": 30, "aperture_diameter_cm": 100, "beam_width_cm": 400, "cn2": 1e-15}, None),
        ({"snr_db": 100, "cn2": 0}, None),
    ],
)
def test_it_warns_outside_the_table(changes, expected):
    found = outage_probability(LINK.replace(**changes), full_output=True).warnings
    assert found == (expected.value if expected else "")


@pytest.mark.parametrize(
    "words",
    [
        "ber --snr-db 100 --threshold-snr-db 10",
        "design --target-outage 1e-6",
        "solve --for snr_db --target-outage 1e-6",
        "budget --target-outage 1e-6 --transmit-power-dbm 10 --sensitivity-dbm -34",
    ],
)
def test_every_command_warns_of_the_extrapolated_tail(words):
    (row,) = command(*words.split(), "--preset", "moderate", "--fading", "wave_optics").rows
    assert ResultWarning.TAIL_EXTRAPOLATED.value in row["warnings"]


def test_a_search_that_ends_outside_the_table_warns():
    link = LINK.replace(target_outage=1e-3, transmit_power_dbm=40, sensitivity_dbm=-34, visibility_km=50)
    assert ResultWarning.PAST_TABLE_AT_LONGEST.value in link_budget(link)["warnings"]
    assert solve(link, "cn2")["warnings"] == ResultWarning.MET_TO_END_OF_TABLE.value


def test_the_warning_of_the_tail_starts_at_the_chance_that_parameters_gives():
    link = law_on(**PAPERS, cn2=1.3e-13, wave="spherical")
    found = link_parameters(link)
    assert found["aperture_fresnel_scales"] == pytest.approx(0.1 / np.sqrt(3e3 * 1550e-9 / (2 * np.pi)))
    targets = found["least_resolved_probability"] * np.array([1.1, 0.9])
    warnings = solve(link.replace(target_outage=targets), "mean_snr_db")["warnings"]
    assert list(warnings) == ["", ResultWarning.TAIL_EXTRAPOLATED.value]


def test_the_tail_is_not_warned_of_where_it_hardly_matters():
    """The share of the outage that the extrapolated fades cause is integrated on a grid."""
    jitters_cm = np.geomspace(20, 200, 12)
    link = LINK.replace(jitter_cm=jitters_cm, boresight_x_cm=0, boresight_y_cm=0, target_outage=1e-7)
    is_warned = solve(link, "snr_db")["warnings"] != ""
    parameters = link_parameters(link)
    place = (parameters[name][:1] for name in ("rytov_variance", "aperture_fresnel_scales"))
    log_gain = np.linspace(-30, 5, 3501)
    cdf = np.exp(shipped_table().law(*place, np.array([True])).log_cdf(log_gain[None])[0])
    log_weights = np.log(np.gradient(cdf) + 1e-300) - np.outer(parameters["phi_x_squared"], log_gain)
    share = special.softmax(log_weights, axis=1)[:, cdf < 1e-5].sum(axis=1)
    assert share[~is_warned].max() < 0.02
    assert share[is_warned].min() > 0.002


def test_a_missing_turbulence_is_asked_for_in_the_forms_that_it_takes():
    assert command("ber", "--fading", "wave_optics", "--phi", 2, "--mean-snr-db", 20).refused(
        "cn2 or rytov_variance is missing"
    )


def test_it_has_no_asymptote_and_says_so():
    found = outage_probability(LINK, 80, method="asymptotic", full_output=True)
    assert np.isnan([found.outage, found.diversity_order]).all()
    assert found.warnings == ResultWarning.NO_KNOWN_TAIL.value


@pytest.mark.parametrize(
    "flags",
    [
        "--scintillation-index 0.2",
        "--fading-alpha 4 --fading-beta 2",
        "--rytov-variance 0.2 --averaging none --distance-km 500",
    ],
)
def test_it_is_refused_without_the_turbulence_of_a_horizontal_path(flags):
    words = f"outage --fading wave_optics --phi 2 --mean-snr-db 20 --threshold-snr-db 5 {flags}".split()
    assert command(*words).refused("wave_optics", "another law")


def test_the_advice_for_a_divergent_beam_names_it_unless_a_law_was_chosen():
    words = ["outage", "--preset", "moderate", "--snr-db", "80"]
    assert "--wave spherical and --fading wave_optics," in command(*words).err
    assert "add --wave spherical, or" in command(*words, "--fading", "lognormal").err
