"""What is said of a config's own link: its changes, the main results on it, and its real beam."""

import math

import pytest
from support import ROOT

from fso_outage.paper.claims import changes, real_beam, this_link
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.parameters import link_table
from fso_outage.paper.report.summary import Summary

FOG = "weathers.fog={cn2: 1e-15, visibility_km: 0.5}"
SHAKY = "figures.fig2.jitters=[{jitter_x_cm: 70, jitter_y_cm: 70}]"
STEADY = "figures.fig2.jitters=[{jitter_x_cm: 10, jitter_y_cm: 5}]"


def links(*settings):
    return link_table(load_config(None, settings=settings).links_by_figure()["fig2"])


def test_on_the_papers_link_the_five_results_hold_as_the_paper_says():
    assert [row["verdict"] for row in this_link.rows(links())] == ["holds"] * 5


@pytest.mark.parametrize(
    ("result", "setting", "status", "words"),
    [
        # Log-normal fading falls faster than any power.
        (this_link.asymptote, "link.fading=lognormal", "does not apply", "no power-law tail"),
        (this_link.optimum, "link.fading=lognormal", "holds in part", "Eq. (24) gives no width"),
        # φ²/2 is (200 / 140)² / 2, and φ² is under the paper's αβ of 5.41.
        (this_link.diversity, SHAKY, "does not apply", "φ²/2 = 1.02"),
        # Weak fading has an αβ over φ² = (200 / 70)², and over the 7.73 at which Eq. (24) fails.
        (this_link.asymptote, FOG, "holds in part", "1 of 9 links, in fog"),
        (this_link.optimum, FOG, "holds in part", "in fog"),
        (this_link.diversity, "link.fading=gamma_gamma", "holds", "this law's tail exponent"),
        (this_link.weathers, "weathers.strong=null", "does not apply", "only one weather"),
        # Without fading, all of the margin goes to the jitter.
        (this_link.weathers, "weathers.strong.cn2=0", "does not hold", "between moderate and strong"),
        # With hardly any jitter, Eq. (25) is 40 (10² + 20²) / (200² ln 10) = 0.22 dB.
        (this_link.jitter, STEADY, "does not hold", "the boresight adds 0.22 dB"),
    ],
)
def test_a_result_on_another_link(result, setting, status, words):
    found, evidence = result(links(setting))
    assert found == status
    assert words in evidence


def test_a_beam_near_its_best_gains_too_little():
    # Eq. (24) gives 170 and 176 cm for this jitter, so 200 cm wastes at most 40 log10(200 / 170) = 2.8 dB.
    status, _ = this_link.optimum(links("figures.fig2.jitters=[{jitter_x_cm: 35, jitter_y_cm: 35}]"))
    assert status == "holds in part"


def test_eq20_is_too_loose_where_pointing_errors_nearly_dominate():
    # φ² is 5.95, so Eq. (21) is near its pole at the paper's αβ of 5.41 and 5.84.
    status, _ = this_link.asymptote(links("figures.fig2.jitters=[{jitter_x_cm: 41, jitter_y_cm: 41}]"))
    assert status == "does not hold"


def spherical_index(cn2, distance=3e3, wavelength=1550e-9, diameter=0.1):
    """Andrews and Phillips's formula, as docs/model.md gives it."""
    k = 2 * math.pi / wavelength
    b, d2 = 0.5 * cn2 * k ** (7 / 6) * distance ** (11 / 6), k * diameter**2 / (4 * distance)
    x = 0.49 * b / (1 + 0.18 * d2 + 0.56 * b**1.2) ** (7 / 6)
    y = 0.51 * b * (1 + 0.69 * b**1.2) ** (-5 / 6) / (1 + 0.9 * d2 + 0.62 * d2 * b**1.2)
    return math.expm1(x + y)


@pytest.mark.parametrize(
    ("distance_km", "words"),
    [
        (3, "strong turbulence fades more than moderate, not less."),
        # Before saturation, either wave fades more as Cn² grows; far past it, less.
        (0.5, "strong turbulence fades more than moderate, as for a plane wave."),
        (30, "strong turbulence fades less than moderate, as for a plane wave."),
    ],
)
def test_the_real_beam_follows_the_link(distance_km, words):
    row = real_beam.row(links(f"link.distance_km={distance_km}", FOG))
    strong, moderate = (spherical_index(cn2, 1e3 * distance_km) for cn2 in (8e-14, 2e-14))
    assert row["claim"].endswith(words)
    assert f"{strong:#.2g} in strong against {moderate:#.2g} in moderate for a spherical" in row["evidence"]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("weathers.strong=null", "the link fades more than for a plane wave"),
        ("link.beam_width_cm=10", "If the beam is a spherical wave"),
        ("link.wave=spherical", "For this beam"),
        ("weathers={moderate: {cn2: 0}, strong: {cn2: 0}}", "makes no difference"),
        ("weathers={strong: null, still: {cn2: 1e-15, visibility_km: 9}}", "moderate turbulence fades more"),
    ],
)
def test_the_real_beams_headline_fits_the_config(setting, words):
    assert words in real_beam.row(links(setting))["claim"]


def test_the_readme_gives_the_real_beams_numbers():
    row = Summary.read(ROOT / "results/claims.csv").real_beam
    readme = " ".join((ROOT / "README.md").read_text().split())
    assert row["claim"] in readme
    for words in (
        "0.45 in strong against 0.32 in moderate",
        "0.16 against 0.21",
        "4.7 dB more",
        "2.9 dB less",
    ):
        assert words in readme
        assert words in row["evidence"]


def test_changes_are_found_even_if_the_shipped_config_was_edited():
    edited = as_tree(load_config(None, settings=["link.divergence_mrad=0.7", "weathers.strong=null", FOG]))
    found = {row["id"]: row["ours_in_brief"] for row in changes.rows(edited, shipped=edited)}
    assert found == {
        "link.divergence_mrad": "0.7",
        "link.beam_width_cm": "not set",
        "weathers.strong": "not set",
        "weathers.fog": "{cn2: 1e-15, visibility_km: 0.5}",
    }
    assert changes.moves_the_link(edited, shipped=edited)


def test_another_seed_is_a_change_but_no_other_link():
    shipped, seeded = (as_tree(load_config(None, settings=each)) for each in ([], ["simulation.seed=1"]))
    assert changes.rows(shipped, shipped) == []
    assert [row["id"] for row in changes.rows(seeded, shipped)] == ["simulation.seed"]
    assert not changes.moves_the_link(seeded, shipped)
