"""What the figures show, read from the drawings themselves."""

import pandas as pd
import pytest
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from support import ROOT

from fso_outage.paper.figures import losses, optimum, outage_curves

CURVES = {
    "asymptotic": "asymptotic/fig2",
    "exact": "exact/fig2",
    "monte_carlo": "monte_carlo/fig2",
    "importance": "importance/fig2",
    "no_pointing": "asymptotic/fig2-no_pointing",
}
OPTIMA = {"optima": "optimisation/fig4"}


@pytest.fixture
def draw(tmp_path, monkeypatch):
    """Draw a figure from the committed tables, each first passed through `change`."""

    def drawing(figure, tables, change=lambda table: table):
        paths, drawn = {name: tmp_path / f"{name}.csv" for name in tables}, []
        for name, path in paths.items():
            change(pd.read_csv(ROOT / f"results/{tables[name]}.csv")).to_csv(path, index=False)
        monkeypatch.setattr(Figure, "savefig", lambda self, path, **_: drawn.append(self) or path.touch())
        figure({"lowest_outage": 1e-10, "brute_force": {}}, **paths, images=[tmp_path / "figure.png"])
        return drawn[0]

    return drawing


def listed(drawing):
    return [text.get_text() for text in drawing.legends[0].get_texts() if text.get_text()]


def test_fig2_has_one_snr_axis_with_eq22_on_it(draw):
    drawing = draw(outage_curves.fig2, CURVES)
    (axes,) = drawing.axes
    assert axes.get_xlim()[0] < 1 < 100 < axes.get_xlim()[1]
    assert sum("Eq. (22)" in label for label in listed(drawing)) == 2


def test_over_six_curves_give_each_weather_a_panel(draw):
    def third_weather(table):
        return pd.concat([table, table[table.weather == "strong"].assign(weather="mist")])

    panels = draw(outage_curves.fig2, CURVES, third_weather).axes
    assert len(panels) == 3
    assert len({axes.get_xlim() for axes in panels}) == 1
    assert len(draw(optimum.fig4, OPTIMA).axes) == 2
    assert len(draw(optimum.fig4, OPTIMA, lambda table: table[table.jitter_y_cm < 30]).axes) == 1


def test_a_line_that_is_not_drawn_is_not_listed(draw):
    labels = listed(
        draw(outage_curves.fig2, CURVES, lambda table: table.assign(outage_bound=None, outages=0))
    )
    assert [label for label in labels if "sigma" not in label] == ["Exact", "Importance sampling"]

    def without_large_jitter(table):
        return table.assign(boresight_loss_db=table.boresight_loss_db.where(table.jitter_x_cm < 35))

    labels = [
        label
        for label in listed(draw(losses.fig7, {"losses": "losses/fig7"}, without_large_jitter))
        if "35" in label
    ]
    assert [label.split("\n")[0] for label in labels] == ["Eq. (25) does not exist for"]


def test_only_the_curve_that_is_invalid_is_hatched(draw):
    """35 cm of jitter breaks Eq. (23) under 1.29 km in moderate turbulence and 0.85 km in strong."""
    moderate, strong = draw(losses.fig3, {"losses": "losses/fig3"}).axes
    (strip,) = moderate.patches
    assert (strip.get_x(), strip.get_x() + strip.get_width()) == pytest.approx((1, 1.29), abs=0.05)
    assert strip.get_height() < 0.1
    assert len(strong.patches) == 0
    assert strip.get_edgecolor() == to_rgba(moderate.lines[0].get_color())


def test_a_weather_with_its_own_snr_range_has_its_own_panel_and_axis(draw):
    def fog(table):
        return table[table.weather == "strong"].assign(weather="fog", snr_db=lambda rows: rows.snr_db + 200)

    moderate, strong, foggy = draw(
        outage_curves.fig2, CURVES, lambda table: pd.concat([table, fog(table)])
    ).axes
    assert moderate.get_xlim() == strong.get_xlim()
    assert moderate.get_xlim()[1] < 200 < foggy.get_xlim()[0]


@pytest.mark.parametrize(
    ("figure", "tables", "papers", "exact", "name"),
    [
        (
            losses.fig6,
            {"losses": "losses/fig6"},
            "pointing_loss_db",
            "exact_pointing_loss_electrical_db",
            "pointing",
        ),
        (optimum.fig4, OPTIMA, "paper_beam_width_cm", "optimum_beam_width_cm", "optimum"),
    ],
    ids=["fig6", "fig4"],
)
def test_a_panel_of_exact_results_says_so(draw, figure, tables, papers, exact, name):
    def with_exact_in_strong(table):
        table.loc[table.weather == "strong", exact] = 77
        table.loc[table.weather == "strong", [papers, "alpha_beta"]] = None
        return table.assign(target_outage=2.5e-4)

    moderate, strong = draw(figure, tables, with_exact_in_strong).axes
    assert "Exact" not in moderate.get_ylabel()
    assert strong.get_ylabel().startswith(f"Exact {name}")
    assert r"at an outage of $2.5 \times 10^{-4}$" in strong.get_ylabel()
    assert set(strong.lines[0].get_ydata()) == {77}
    assert not strong.texts
