"""The brute-force run: its chunks, its cache, and when the figures use it."""

import pandas as pd
import pytest
from projects import edit, make
from scipy import stats
from support import ROOT, command

from fso_outage import outage_probability
from fso_outage.io.tables.frames import link_of
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.brute_force.jobs import unscreened_weathers
from fso_outage.paper.brute_force.plan import TABLES, BruteForcePlan
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.plan import Plan

SMALL = (
    "weathers.strong=null",
    "simulation={monte_carlo_samples: 10001, importance_samples: 1000}",
    "brute_force={samples: 5e7, samples_per_job: 2e7}",
)


def least_p_value(table):
    """The worst point's two-sided binomial p-value about the exact outage, times the number of points."""
    counts = stats.binom(table.samples, outage_probability(link_of(table)))
    return 2 * len(table) * min(counts.cdf(table.outages).min(), counts.sf(table.outages - 1).min())


def test_the_stored_run_is_of_the_shipped_config_and_reaches_1e_9_on_every_curve():
    assert Plan(load_config(None)).brute_force.is_stored_in(ROOT)
    table = pd.concat(read_frame(ROOT / name) for name in TABLES.values())
    curves = table[table.outages >= 10].groupby(["weather", "beam_width_cm", "jitter_x_cm"])
    assert len(curves) == 12
    assert curves.outage.min().max() < 1e-9
    assert least_p_value(table) > 1e-3


def test_the_chunks_hold_every_sample_once():
    chunks = load_config(None, settings=SMALL).brute_force_chunks()
    own = [settings for (figure, _), settings in chunks.items() if figure == "fig5"]
    assert [settings["samples"] for settings in own] == [2e7, 2e7, 1e7]
    assert sum(settings["shallow_samples"] for settings in own) == 10_001


def test_a_weather_that_cannot_be_screened_is_named():
    settings = ["link.fading=gamma_gamma", "weathers.strong.cn2=1e-20"]
    assert unscreened_weathers(Plan(load_config(None, settings=settings)).brute_force.links_by_figure) == [
        "strong"
    ]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("brute_force.samples=1e13", "brute_force.samples"),
        ("brute_force.samples_per_job=100", "raise samples_per_job"),
    ],
)
def test_too_long_a_run_is_refused(tmp_path, setting, words):
    assert command("brute-force", "--dir", tmp_path / "run", "--set", setting).refused(words)


@pytest.mark.slow
def test_a_run_agrees_with_the_exact_outage_and_goes_on_from_its_finished_chunks(tmp_path):
    assert len(make(tmp_path, "brute_force", *SMALL)) == 2 + 2 * 3 + 1
    assert [path.name for path in tmp_path.glob("results/*")] == ["brute_force"]
    assert BruteForcePlan.config_in(tmp_path, load_config(None)).weathers.keys() == {"moderate"}
    before = (tmp_path / TABLES["fig2"]).read_bytes()
    table = pd.concat(read_frame(tmp_path / name) for name in TABLES.values())
    assert list(table) == list(read_frame(ROOT / "results/monte_carlo/fig2.csv"))
    assert set(table.samples[table.outage.between(1e-9, 5e-5)]) == {5e7}
    assert set(table.samples[table.outage > 1e-3]) == {10_001}
    assert least_p_value(table) > 1e-3
    first, second = (read_frame(tmp_path / f".fso-outage/brute_force/fig2-{chunk}.csv") for chunk in (0, 1))
    assert not first.outages[first.samples == 2e7].equals(second.outages[second.samples == 2e7])

    for name in (".fso-outage/brute_force/fig2-1.csv", TABLES["fig2"]):
        (tmp_path / name).unlink()
    assert make(tmp_path, "brute_force", *SMALL, cores=1) == {"brute_force/fig2-1", "brute_force/tables"}
    assert (tmp_path / TABLES["fig2"]).read_bytes() == before


@pytest.mark.slow
def test_a_figure_uses_a_stored_run_only_while_it_is_whole_and_of_its_config(tmp_path):
    def drawn(*settings):
        make(tmp_path, "fig5", *SMALL, *settings)
        return (tmp_path / "figures/fig5.png").read_bytes()

    plain = drawn()
    make(tmp_path, "brute_force", *SMALL)
    assert drawn() != plain
    claims = Plan(load_config(None, settings=SMALL), folder=tmp_path).claim_settings
    assert set(TABLES.values()) < set(claims["brute_force"])
    assert drawn("brute_force.samples=6e7") == plain
    (tmp_path / TABLES["fig2"]).unlink()
    assert drawn() == plain


@pytest.mark.slow
def test_verify_recomputes_a_run_when_asked_and_finds_a_changed_count(tmp_path):
    make(tmp_path, "brute_force", *SMALL)
    assert command("verify", "--dir", tmp_path).refused("add --brute-force")
    assert command("verify", "--dir", tmp_path, "--brute-force").status == 0
    edit(tmp_path / TABLES["fig5"], ",50000000,0,", ",50000000,1,")
    outcome = command("verify", "--dir", tmp_path, "--brute-force")
    assert outcome.status == 1
    assert "FAILED results/brute_force/fig5.csv" in outcome.out
