"""`plot`: what it reads from a table's columns, and what it puts on the axes."""

import io

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from support import ROOT

from fso_outage import (
    InputError,
    Link,
    compare,
    link_parameters,
    outage_probability,
    plot,
    run_study,
    sweep,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LINK = Link.preset("moderate", wave="spherical")
SNRS = [70.0, 80.0, 90.0, 100.0]


@pytest.fixture(scope="module")
def table():
    return sweep(LINK, snr_db=SNRS, jitter_cm=[10, 35])


def drawn(table, **options):
    return plot(table, Figure().subplots(), **options)


def lines(ax):
    """The points of each labelled line."""
    labelled = (line for line in ax.lines if len(line.get_xdata()) and not line.get_label().startswith("_"))
    return {line.get_label(): line.get_xydata() for line in labelled}


def legend(ax):
    return [text.get_text() for text in ax.legend().get_texts()]


def through_csv(table):
    return pd.read_csv(io.StringIO(table.to_csv()))


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table,
        lambda table: through_csv(table.sample(frac=1, random_state=1)),
        lambda table: table.set_index(["jitter_cm", "snr_db"]),
        lambda table: pd.concat([table, table]),
        lambda table: outage_probability(
            LINK.replace(jitter_cm=[[10], [35]]), SNRS, full_output=True
        ).to_frame(),
    ],
    ids=["as made", "shuffled and stored", "indexed", "twice", "to_frame"],
)
def test_each_curve_has_its_own_links_values(table, change):
    ax = drawn(change(table))
    assert legend(ax) == ["Jitter = 10 cm", "Jitter = 35 cm"]
    for jitter, points in zip((10, 35), lines(ax).values(), strict=True):
        expected = outage_probability(LINK.replace(jitter_cm=jitter), SNRS)
        assert np.unique(points, axis=0) == pytest.approx(np.column_stack([SNRS, expected]), rel=1e-8, abs=0)
    assert (ax.get_ylabel(), ax.get_yscale(), ax.get_xscale()) == ("Outage probability", "log", "linear")


def test_curves_with_no_x_in_common_stay_apart(table):
    ax = drawn(table[(table.jitter_cm == 10) == (table.snr_db < 85)], x="snr_db")
    assert [points[:, 0].tolist() for points in lines(ax).values()] == [[70, 80], [90, 100]]


def test_x_and_y_can_be_chosen(table):
    ax = drawn(table.assign(nines=-np.log10(table.outage)), x="jitter_cm", y="nines")
    expected = -np.log10(outage_probability(LINK.replace(jitter_cm=[10, 35]), 100))
    assert list(lines(ax).values())[-1] == pytest.approx(np.column_stack([[10, 35], expected]))
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Jitter (cm)", "nines")


def test_a_result_can_be_x(table):
    ax = drawn(table, x="outage", y="outage_error")
    assert lines(ax)["Jitter = 35 cm"][:, 0].tolist() == table.outage[1::2].tolist()


def test_a_scenario_stands_for_its_fields_and_its_name_stays_text(table):
    named = table.assign(scenario=table.jitter_cm.map({10: "_calm", 35: "$5 or $6"}))
    assert legend(drawn(named)) == [" _calm", r"\$5 or \$6"]


def test_fields_that_move_together_share_the_axis():
    ax = drawn(sweep(LINK, snr_db=90, **{"jitter_x_cm+jitter_y_cm": [10, 20, 30]}))
    assert ax.get_xlabel().count("jitter") == 2
    assert [len(points) for points in lines(ax).values()] == [3]


def test_separate_links_are_named_and_not_joined():
    links = pd.DataFrame({"rytov_variance": [0.2, 1, 2], "phi": [1, 2, 3]}, index=["roof", "mast", "field"])
    ax = drawn(outage_probability(links.assign(averaging="none", mean_snr_db=30, threshold_snr_db=5)))
    assert [label.get_text() for label in ax.get_xticklabels()] == ["roof", "mast", "field"]
    assert ax.lines[0].get_linestyle() == "None"


def test_a_frames_own_headers_keep_their_units():
    links = pd.DataFrame({"Distance (m)": [1000, 2000, 3000], "cn2": 1e-14, "wavelength_nm": 1550})
    ax = drawn(link_parameters(links.assign(aperture_diameter_cm=10)), y="rytov_variance")
    assert ax.get_xlabel() == "Distance (m)"
    assert ax.lines[0].get_xdata().tolist() == [1000, 2000, 3000]


def test_a_computed_field_is_not_taken_for_an_input():
    ax = drawn(sweep(LINK, "parameters", distance_km=[1, 2, 3], cn2=[1e-14, 2e-14]))
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Distance (km)", "Scintillation index")
    assert len(lines(ax)) == 2


@pytest.mark.parametrize(
    ("name", "values", "scale"),
    [
        ("cn2", np.geomspace(1e-14, 5e-14, 5), "log"),
        ("cn2", [1e-15, 3e-15, 1e-13], "log"),
        ("cn2", np.linspace(1e-15, 1e-13, 5), "linear"),
        ("snr_db", [0, 1, 10, 120], "linear"),
    ],
)
def test_the_x_axis_suits_the_spacing(name, values, scale):
    assert drawn(pd.DataFrame({name: values, "outage": 0.1})).get_xscale() == scale


def test_it_uses_the_users_settings_and_goes_on_with_their_colours(table):
    with mpl.rc_context({"axes.prop_cycle": mpl.cycler(color=["r", "g", "b"]), "lines.linewidth": 4}):
        before = dict(mpl.rcParams.items())
        ax = plot(table, drawn(table[table.jitter_cm == 10]))
        assert dict(mpl.rcParams.items()) == before
    assert [(line.get_color(), line.get_linewidth()) for line in ax.lines] == [("r", 4), ("g", 4), ("b", 4)]


def test_a_second_table_widens_the_axes(table):
    ax = plot(table[table.snr_db > 85], drawn(table[table.snr_db < 85]))
    assert ax.get_ylim()[0] < table.outage.min()


def test_methods_are_told_apart_and_doubtful_points_are_marked():
    table = through_csv(sweep(LINK, snr_db=SNRS, method=["exact", "monte-carlo"], samples=2000))
    ax = drawn(table)
    assert legend(ax)[:2] == ["Exact", "Monte Carlo"]
    (ticks,) = [line for line in ax.lines if line.get_marker() == "|" and len(line.get_xdata())]
    assert ticks.get_xdata().tolist() == table.snr_db[table.outage == 0].tolist() != []
    assert "No value, or off the scale" in legend(ax)


def test_percentiles_give_a_band_in_the_curves_colour(table):
    ax = drawn(table.assign(outage_p05=table.outage / 3, outage_p95=table.outage * 2))
    assert legend(ax) == ["Jitter = 10 cm", "Jitter = 35 cm", "5 to 95 %"]
    for line, band in zip(ax.lines, ax.collections, strict=True):
        edges = np.concatenate([line.get_ydata() / 3, line.get_ydata() * 2])
        assert set(band.get_paths()[0].vertices[:, 1]) == set(edges)
        assert tuple(band.get_facecolor()[0][:3]) == mpl.colors.to_rgb(line.get_color())


def test_percentiles_give_error_bars_where_x_is_a_word():
    columns = {"capacity": [4, 5], "capacity_p05": [3, 4.5], "capacity_p95": [4.2, 7]}
    ax = drawn(pd.DataFrame({"detection": ["direct", "heterodyne"], **columns}))
    assert [bar.tolist() for bar in ax.collections[0].get_segments()] == [
        [[0, 3], [0, 4.2]],
        [[1, 4.5], [1, 7]],
    ]
    assert "5 to 95 %" in legend(ax)


def test_a_range_that_meets_the_target_shows_both_ends():
    table = sweep(LINK.replace(target_outage=1e-6), "solve", solve_for="beam_width_cm", snr_db=[100, 110])
    least, greatest = lines(drawn(table)).items()
    assert (least[0], least[1][:, 1].tolist()) == (
        "Least that meets the target",
        [*table.required_beam_width_cm_low],
    )
    assert greatest[1][:, 1].tolist() == [*table.required_beam_width_cm_high]


def test_two_long_axes_give_a_map_unless_curves_are_asked_for():
    grid = pd.merge(pd.DataFrame({"snr_db": range(12)}), pd.DataFrame({"phi": range(1, 10)}), how="cross")
    table = grid.assign(capacity=grid.snr_db).sample(frac=1, random_state=0)
    ax = drawn(table)
    filled = ax.collections[0]
    assert ax.figure.axes[1].get_ylabel() == "Ergodic capacity (bit/s/Hz)"
    assert filled.get_paths()[1].get_extents().intervalx == pytest.approx(filled.levels[1:3])
    assert len(lines(drawn(table, kind="curves"))) == 9


def test_a_comparison_shows_the_published_points_on_ours():
    link = Link(fading="gamma_gamma", fading_alpha=4.2, fading_beta=1.4, phi=2, threshold_snr_db=5)
    points = [[16.2, 0.341], [27.2, 0.0917], [36.5, 0.0231], [45.6, 0.0057], [55.1, 0.00121]]
    table = compare({"Fig. 3": points}, link, x="mean_snr_db", y="outage")
    assert drawn(table).get_ylabel() == "Outage probability"
    ax = drawn(through_csv(table[::-1]))
    assert lines(ax)["Fig. 3: shifted"].tolist() == points
    assert ax.lines[0].get_ydata() == pytest.approx(table.ours.to_numpy())
    assert ax.get_yscale() == "log"


def test_a_replication_names_its_axes():
    table = through_csv(run_study(ROOT / "examples/replications/kim.yaml"))
    ax = drawn(table)
    assert ax.get_xlabel() == "Visibility (km)"
    assert sorted(np.concatenate(list(lines(ax).values()))[:, 1]) == sorted(table.published)


def test_the_shares_of_a_variance_are_bars_with_their_intervals():
    table = pd.DataFrame({"field": ["jitter_cm", "cn2"], "result": "log10(outage)"})
    for name, values in {"first_order_index": [0.6, 0.3], "total_index": [0.7, 0.4]}.items():
        table[name] = values
        table[f"{name}_low"], table[f"{name}_high"] = table[name] - 0.1, table[name] + 0.05
    ax = drawn(table)
    assert ax.get_xlabel() == "Share of the variance of log10(outage)"
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Jitter", "Cn²"]
    assert ax.yaxis_inverted()
    assert [bar.get_width() for bar in ax.patches] == [0.6, 0.3, 0.7, 0.4]
    for bar, interval in zip(ax.patches, ax.collections[0].get_segments(), strict=True):
        assert interval[:, 0] - bar.get_width() == pytest.approx([-0.1, 0.05])
        assert interval[0, 1] == pytest.approx(bar.get_center()[1])


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda table: table[:0], {}, "is empty"),
        (lambda table: table[:1], {}, "no field varies"),
        (lambda table: table[["snr_db", "outage"]], {}, "keep the column that tells them apart"),
        (lambda table: table[["snr_db", "jitter_cm"]], {}, "no column of results"),
        (lambda table: table, {"x": "snr"}, "did you mean snr_db"),
        (lambda table: table, {"y": "warnings"}, "does not hold numbers"),
        (lambda table: table, {"kind": "maps"}, "did you mean map"),
        (lambda table: table[table.jitter_cm == 10], {"kind": "map"}, "two numeric fields"),
        (lambda table: table.merge(pd.DataFrame({"phi": range(30)}), "cross"), {"x": "snr_db"}, "60 curves"),
    ],
)
def test_a_table_that_cannot_be_drawn_is_refused(table, change, options, words):
    with pytest.raises(InputError, match=words):
        plot(change(table), **options)
