"""Digitised points of the printed figures. The points here are rows of our own committed tables."""

import json

import pandas as pd
import pytest
from support import ROOT, command

from fso_outage import InputError
from fso_outage.paper.overrides import load_config
from fso_outage.paper.printed import tables

STRONG = "weather == 'strong'"
MIDDLE = f"{STRONG} and jitter_x_cm == 30"
# For each figure: a table, its x and y, the rows of one curve, and what that curve should be taken for.
CURVES = [
    ("fig2", "exact/fig2", "snr_db", "outage", MIDDLE, "the exact outage, strong, jitter_x_cm=30"),
    ("fig2", "asymptotic/fig2", "snr_db", "outage_bound", MIDDLE, "Eq. (20), strong, jitter_x_cm=30"),
    ("fig2", "asymptotic/fig2-no_pointing", "snr_db", "outage_bound", STRONG, "Eq. (22), strong"),
    (
        *("fig3", "losses/fig3", "distance_km", "pointing_loss_db", f"{MIDDLE} and boresight_x_cm == 20"),
        "Eq. (23), strong, jitter_x_cm=30, jitter_y_cm=15, boresight_x_cm=20",
    ),
    (
        *(
            "fig4",
            "optimisation/fig4",
            "jitter_x_cm",
            "paper_beam_width_cm",
            f"{STRONG} and jitter_y_cm == 25",
        ),
        "the minimum of Eq. (23), strong, jitter_y_cm=25",
    ),
    (
        *(
            "fig4",
            "optimisation/fig4",
            "jitter_x_cm",
            "eq24_beam_width_cm",
            f"{STRONG} and jitter_y_cm == 30",
        ),
        "Eq. (24), strong",
    ),
    ("fig5", "exact/fig5", "snr_db", "outage", f"{STRONG} and beam_width_cm == 150", "beam_width_cm=150"),
    (
        *("fig6", "losses/fig6", "jitter_ratio", "pointing_loss_db", f"{STRONG} and boresight_y_cm == 10"),
        "Eq. (23), strong, boresight_x_cm=10, boresight_y_cm=10",
    ),
    (
        *("fig7", "losses/fig7", "boresight_x_cm", "boresight_loss_db"),
        f"{STRONG} and jitter_x_cm == 35 and boresight_y_cm == 10",
        "Eq. (25), strong, jitter_x_cm=35, jitter_y_cm=35, boresight_y_cm=10",
    ),
]


def points_of(table, x, y, rows):
    curve = pd.read_csv(ROOT / f"results/{table}.csv").query(rows)
    if y.startswith("outage"):
        curve = curve[curve[y].between(1e-9, 0.1)]
    return curve[[x, y]].dropna().iloc[:: max(len(curve) // 6, 1)].to_numpy()


def save(path, curves):
    datasets = [
        {"name": name, "data": [{"value": each} for each in xy.tolist()]} for name, xy in curves.items()
    ]
    path.write_text(json.dumps({"datasetColl": datasets}))
    return path


@pytest.fixture
def compared(tmp_path, monkeypatch):
    monkeypatch.setattr(tables.plots, "draw", lambda *arguments: None)

    def run(figure, curves, name="points.json"):
        outputs = {"points": tmp_path / "points.csv", "curves": tmp_path / "curves.csv"}
        settings = {"figure": figure, "links": load_config(None).links_by_figure()[figure]}
        tables.write(settings, files=[save(tmp_path / name, curves)], image=None, **outputs)
        return tuple(map(pd.read_csv, outputs.values()))

    return run


@pytest.mark.parametrize(("figure", "table", "x", "y", "rows", "taken_for"), CURVES)
def test_a_curve_with_no_telling_name_is_taken_for_the_nearest(
    compared, figure, table, x, y, rows, taken_for
):
    given = points_of(table, x, y, rows)
    points, curves = compared(figure, {"Dataset 1": given})
    assert taken_for in curves.taken_for[0]
    assert curves.verdict[0] == "agrees"
    assert points.x.tolist() == pytest.approx(given[:, 0])
    assert points.ours.tolist() == pytest.approx(given[:, 1], rel=1e-3)


def test_a_name_settles_the_curve_even_where_another_is_nearer(compared):
    strong = points_of(*CURVES[1][1:5])
    points, curves = compared("fig2", {"asymptote, (σx, σy) = (30, 15)": strong}, "fig2_moderate.json")
    assert (curves.nearest_of[0], points.weather[0]) == (1, "moderate")
    # The paper has about 8.5 dB of coding gain between its weathers, and the steeper curve gains more below.
    assert curves.median_gap_db[0] < -8.5
    assert curves.verdict[0] != "agrees"


def test_a_name_replaces_what_the_config_only_assumed(compared):
    from_fig5 = points_of("losses/fig5", "beam_width_cm", "pointing_loss_db", STRONG)
    name = "strong jitter_x_cm=5 jitter_y_cm=20 boresight_x_cm=0 boresight_y_cm=0"
    points, _ = compared("fig3", {name: from_fig5[-1:] * [3 / 200, 1]})
    # Computed apart from this package, for 200 cm at 3 km.
    assert points.ours[0] == pytest.approx(58.28, abs=0.01)


def test_a_setting_that_is_no_field_is_refused(compared):
    curve = points_of(*CURVES[0][1:5])
    with pytest.raises(InputError, match=r"printed.fig2: .*'s' is no link field"):
        compared("fig2", {"s=35": curve, "s=30": curve})


@pytest.mark.parametrize(
    ("setting", "words"),
    [("printed.fig2=absent.csv", "absent.csv does not exist"), ("printed.fig9=a.csv", "use one of fig2")],
)
def test_a_bad_entry_is_refused_before_any_job(tmp_path, setting, words):
    command("reproduce", "--dir", tmp_path, "--set", setting).refused(words)


@pytest.mark.slow
@pytest.mark.pipeline
def test_make_lays_them_over_each_figure_and_verify_covers_them(project):
    listed = {}
    for place, (figure, *curve, _) in enumerate(CURVES):
        save(project / f"points{place}.json", {f"<i>{place}": points_of(*curve)})
        listed.setdefault(figure, []).append(f"points{place}.json")
    config = (project / "config.yaml").read_text(encoding="utf-8")
    (project / "config.yaml").write_text(
        config.replace("printed: {}", f"printed: {json.dumps(listed)}"), "utf-8"
    )
    before = {path.name: path.read_bytes() for path in project.glob("figures/*.png")}
    claims = (project / "results/claims.csv").read_bytes()
    outcome = command("reproduce", "--dir", project)
    assert "The printed Fig. 2: 3 of 3 curves agree with ours." in outcome.out, outcome.err
    changed = [name for name in sorted(before) if (project / "figures" / name).read_bytes() != before[name]]
    assert changed == [f"fig{number}.png" for number in range(2, 8)]
    assert (project / "results/claims.csv").read_bytes() == claims
    report = (project / "report.html").read_text(encoding="utf-8")
    assert report.count("Each printed point and its gap") == 6
    assert "&lt;i&gt;0" in report
    assert "<i>0" not in report
    save(project / "points0.json", {"moved": points_of(*CURVES[0][1:5]) * [1.3, 1]})
    assert "FAILED results/printed/fig2.csv" in command("verify", "--dir", project).out
    assert "2 of 3 curves agree" in command("reproduce", "--dir", project).out
    (project / "config.yaml").write_text(config, "utf-8")
    assert command("reproduce", "--dir", project).status == 0
    assert list(project.glob("*/printed/*")) == []
