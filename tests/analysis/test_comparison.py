"""`compare`: its verdicts, its tolerances and its hints."""

import csv
import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import special
from support import DATA, command

import fso_outage
from fso_outage import InputError, Link, compare
from fso_outage.analysis.comparison.readings import READINGS

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
GG = {"fading": "gamma_gamma", "fading_alpha": 4.2, "fading_beta": 1.4}
SHAPES = Link(**GG, phi=2, threshold_snr_db=5)
PAPER = Link.preset("moderate", wave="plane")
# With no fading or jitter, DPSK's BER is exp(−γ)/2.
STEADY = Link(cn2=0, jitter_cm=0, modulation="dpsk")
SNRS = np.linspace(2.03, 11.97, 12)


def dpsk(snr_db):
    return np.exp(-(10 ** (np.asarray(snr_db) / 10))) / 2


def steady(y, x=SNRS, **options):
    return compare(np.column_stack([x, y]), STEADY, x="mean_snr_db", y="ber", **options)


def typed(rows, header=("mean_snr_db", "published"), **options):
    return compare(pd.DataFrame(rows, columns=header), STEADY, x="mean_snr_db", y="ber", **options)


def flags(link):
    fields = {name: value for name, value in vars(link).items() if value is not None and name[0] != "_"}
    fields.pop("shape", None)
    return [text for name, value in fields.items() for text in ("--" + name.replace("_", "-"), value)]


# The files and their right verdicts were made apart from this package; see tests/data/README.md.
@pytest.mark.parametrize(
    ("name", "link", "x", "y", "verdicts", "hint", "words"),
    [
        ("one_curve.csv", PAPER, "snr_db", "outage", ["agrees"], "", "agrees, at 14 points"),
        ("exponents.csv", PAPER, "snr_db", "outage", ["agrees"], "", "read as an exponent"),
        (
            "three_curves.csv",
            Link(**GG, detection="heterodyne", modulation="bpsk"),
            *("mean_snr_db", "ber", ["agrees"] * 3, "", "phi=1.2: agrees"),
        ),
        (
            "average_snr.csv",
            SHAPES,
            "mean_snr_db",
            "outage",
            ["shifted"],
            "average_snr",
            "if the SNR is E[γ]",
        ),
        (
            "xi_squared.json",
            SHAPES.replace(fading_alpha=8.1, fading_beta=4.3, phi=1.3),
            *("mean_snr_db", "outage", ["another slope"], "phi_squared", "is φ² (--reading phi_squared"),
        ),
        ("wrong.csv", SHAPES, "mean_snr_db", "outage", ["another slope"], "", "No other reading explains it"),
    ],
)
@pytest.mark.filterwarnings("ignore:y is negative")
def test_the_command_and_python_give_each_files_right_verdict(name, link, x, y, verdicts, hint, words):
    path = DATA / "digitised" / name
    outcome = command("compare", path, "--x", x, "--y", y, *flags(link))
    table = pd.read_csv(io.StringIO(outcome.out), keep_default_na=False)
    assert table.groupby("curve", sort=False).verdict.first().tolist() == verdicts
    assert table.agrees_if[0].split(" or ")[0] == hint
    assert outcome.status == (0 if verdicts[0] == "agrees" else 1)
    assert words in outcome.err
    frame = compare(path, link, x=x, y=y)
    assert list(frame) == list(table)
    assert frame.verdict.tolist() == table.verdict.tolist()
    np.testing.assert_allclose(frame[["ours", "ratio", "gap_db"]], table[["ours", "ratio", "gap_db"]], 1e-10)


def test_a_hinted_reading_makes_the_curve_agree():
    path = DATA / "digitised/average_snr.csv"
    # E[γ]/μ = (1 + σ_I²)(φ² + 1)²/(φ²(φ² + 2)), which is 3.45 dB here.
    assert compare(path, SHAPES, x="mean_snr_db", y="outage").gap_db.median() == pytest.approx(3.45, abs=0.1)
    again = compare(path, SHAPES, x="mean_snr_db", y="outage", reading="average_snr")
    assert again.attrs["agrees"]
    assert "Our values assume that the SNR is E[γ]." in again.attrs["summary"]


@pytest.mark.parametrize("shift", [-2.0, 0.7, 25.0])
def test_the_gap_is_the_published_snr_less_ours(shift):
    table = steady(dpsk(SNRS), SNRS + shift)
    np.testing.assert_allclose(table.gap_db, shift, atol=1e-6)
    assert f"shifted by {shift:+.2f} dB" in table.attrs["summary"]


@pytest.mark.parametrize("x", ["transmit_power_dbm", "transmit_power_mw"])
def test_on_a_power_axis_the_gap_is_in_optical_db(x):
    link, dbm = PAPER.replace(sensitivity_dbm=-30), np.linspace(10.1, 20.3, 8)
    outage = fso_outage.outage_probability(link.replace(transmit_power_dbm=dbm))
    powers = dbm + 1 if x.endswith("dbm") else 10 ** ((dbm + 1) / 10)
    table = compare(np.column_stack([powers, outage]), link, x=x, y="outage")
    np.testing.assert_allclose(table.gap_db, 1, atol=1e-6)
    assert table.verdict[0] == "shifted"


def test_a_value_that_we_never_reach_has_no_gap():
    assert np.isnan(steady([0.7], [5.0]).gap_db[0])


def test_any_result_against_any_field():
    distance = np.linspace(0.53, 4.87, 9)
    rytov = 1.23 * 2e-14 * (2 * np.pi / 1550e-9) ** (7 / 6) * (1e3 * distance) ** (11 / 6)
    right, high = (
        compare(np.column_stack([distance, rytov + more]), PAPER, x="distance_km", y="rytov_variance")
        for more in (0, 1)
    )
    np.testing.assert_allclose(right.ratio, 1)
    assert right.gap_db.isna().all()
    assert (right.verdict[0], high.verdict[0]) == ("agrees", "shifted")
    assert "lies 1 above ours" in high.attrs["summary"]


def test_a_stray_point_is_named_and_does_not_decide():
    y = dpsk(SNRS)
    y[4] *= 30
    table = steady(y)
    assert table.attrs["agrees"]
    assert table.point.tolist() == ["within"] * 4 + ["stray"] + ["within"] * 7
    assert "1 stray point: row 4 (mean_snr_db = 5.645" in table.attrs["summary"]
    assert steady(y, SNRS + 2).verdict[0] == "shifted"


@pytest.mark.parametrize("wrong", [[10, 11], [1, 5, 9]])
def test_neighbours_or_many_that_are_out_are_no_strays(wrong):
    y = dpsk(SNRS)
    y[wrong] *= 30
    table = steady(y)
    assert not table.attrs["agrees"]
    assert np.flatnonzero(table.point == "outside").tolist() == wrong


def test_a_thick_line_that_was_traced_along_both_edges_agrees_unless_it_is_shifted():
    x = np.repeat(np.linspace(2.03, 11.97, 200), 2)
    edges = np.tile([-0.4, 0.4], 200)
    assert steady(dpsk(x), x + edges).attrs["agrees"]
    assert steady(dpsk(x), x + edges + 1).verdict[0] == "shifted"


def test_in_a_trace_a_lone_point_strays_and_a_run_does_not():
    x = np.linspace(2.03, 11.97, 300)
    lone, floor = dpsk(x), dpsk(x)
    lone[100] *= 10
    floor[-4:] *= 100
    assert np.flatnonzero(steady(lone, x).point == "stray").tolist() == [100]
    assert not steady(floor, x).attrs["agrees"]


def test_one_wrong_value_in_a_typed_table_is_no_stray():
    rows = [[snr, f"{dpsk(snr) * (10 if snr == 7 else 1):.2e}"] for snr in range(2, 12)]
    table = typed(rows)
    assert table.verdict[0] == "differs"
    assert "may be a misprint: row 5 (mean_snr_db = 7" in table.attrs["summary"]


def test_each_curve_may_have_its_own_method():
    x = np.array([75.1, 80.2])
    methods = ["exact", "asymptotic"]
    curves = {
        name: np.column_stack([x, fso_outage.outage_probability(PAPER, x, method=name)]) for name in methods
    }
    assert compare(curves, PAPER, x="snr_db", y="outage", method=methods, tolerance_percent=1).attrs["agrees"]


def test_textbook_shapes_against_the_rytov_variance():
    """The values are second-hand."""
    table = pd.DataFrame({"rytov_variance": [1.6, 3.5], "alpha": ["4.0", "4.2"], "beta": ["1.9", "1.4"]})
    link = Link(fading="gamma_gamma", averaging="none")
    assert all(compare(table, link, y=shape).attrs["agrees"] for shape in ("alpha", "beta"))


def test_scattered_right_curves_agree_and_shifted_ones_do_not():
    rng = np.random.default_rng(3)
    curves = {
        f"c{place}": np.column_stack(
            [SNRS + rng.normal(0, 0.06, 12), dpsk(SNRS - place % 2) * np.exp(rng.normal(0, 0.03, 12))]
        )
        for place in range(12)
    }
    with pytest.warns(UserWarning, match="all 12 curves were held against the same link"):
        table = compare(curves, STEADY, x="mean_snr_db", y="ber")
    assert table.groupby("curve", sort=False).verdict.first().tolist() == ["agrees", "shifted"] * 6


# At 10 dB the BER is 2.26999e-5.
@pytest.mark.parametrize(
    ("text", "agrees"),
    [
        *((text, True) for text in ("2e-5", "2.3e-5", "2.2e-5", "2.270e-5", "0.00002", "0.000", "2.27×10⁻⁵")),
        *((text, False) for text in ("3e-5", "1e-5", "2.1e-5", "2.30e-5", "2.271e-5", "0.5")),
    ],
)
def test_a_typed_value_may_be_rounded_or_cut_at_its_last_digit(text, agrees):
    table = typed([["10", text]])
    assert table.attrs["agrees"] is agrees
    assert "last digit" in table.attrs["summary"]


def test_a_typed_value_that_is_near_says_how_to_take_it_as_read_from_a_figure():
    assert 'would agree if read from a figure (source="figure")' in typed([[10, 2.31e-5]]).attrs["summary"]
    assert typed([[10, 2.31e-5]], source="figure").attrs["agrees"]


@pytest.mark.parametrize(
    ("tolerance", "agrees"),
    [({}, False), ({"tolerance_db": 0.61}, True), ({"tolerance_db": 0.59}, False)],
)
def test_a_tolerance_in_db_bounds_the_gap(tolerance, agrees):
    assert steady(dpsk(SNRS), SNRS + 0.6, **tolerance).attrs["agrees"] is agrees


@pytest.mark.parametrize(("percent", "agrees"), [(5.1, True), (4.9, False)])
def test_a_tolerance_in_percent_bounds_the_ratio(percent, agrees):
    table = steady(dpsk(SNRS) * 1.05, tolerance_percent=percent)
    assert table.attrs["agrees"] is agrees
    assert f"{percent} % along y: as it was set" in table.attrs["summary"]


def test_on_a_linear_axis_a_hand_misses_by_a_share_of_the_axis():
    y = dpsk(SNRS) + 4e-4
    assert not steady(y).attrs["agrees"]
    assert steady(y, y_scale="linear").attrs["agrees"]


def test_separate_links_have_no_strays():
    links = pd.read_csv(DATA / "outage_ew.csv").iloc[36:46].rename(columns={"reference_outage": "published"})
    assert compare(links, y="outage").attrs["agrees"]
    links.loc[40, "published"] *= 1.01
    table = compare(links, y="outage")
    assert table.verdict[0] == "differs"
    assert "at 1 of 10 points, which may be a misprint: row 40" in table.attrs["summary"]


def test_a_tables_rows_form_a_curve_for_each_value_of_another_field():
    rows = [[scheme, snr, f"{dpsk(snr):.3e}"] for scheme in ("dpsk", "fsk") for snr in (4, 6, 8)]
    table = typed(rows, ("modulation", "mean_snr_db", "BER (published)"))
    verdicts = table.groupby("curve").verdict.first().to_dict()
    assert verdicts == {"modulation=dpsk": "agrees", "modulation=fsk": "shifted"}


def test_a_curve_for_which_we_have_no_value_does_not_agree():
    link = SHAPES.replace(fading="lognormal", scintillation_index=0.2, phi=np.inf)
    table = compare([[10, 0.1], [20, 1e-3]], link, x="mean_snr_db", y="outage", method="asymptotic")
    assert not table.attrs["agrees"]
    assert table.verdict[0] == "not compared"


def beta_with_five_sixths():
    """The two β's of one link, which were computed apart from this package."""
    link = Link(
        **{"fading": "gamma_gamma", "distance_km": 2, "wavelength_nm": 1550, "aperture_diameter_cm": 2},
        **{"cn2": 5e-14, "phi": np.inf, "threshold_snr_db": 0, "wave": "plane"},
    )
    shapes = fso_outage.link_parameters(link)
    assert shapes["beta"] == pytest.approx(2.707, abs=1e-3)
    return link, link.replace(fading_alpha=shapes["alpha"], fading_beta=2.424)


DB_2 = 10 * math.log10(2)
ANGLE = PAPER.replace(divergence_mrad=0.6)
LOGNORMAL = PAPER.replace(fading="lognormal", cn2=5e-15)
# For each reading: the link as given, the link as meant, and the SNR that is meant by a given one.
MEANT = {
    "average_snr": (SHAPES, SHAPES, lambda x: x - 10 * math.log10((1 + 1 / 4.2) * (1 + 1 / 1.4) * 25 / 24)),
    "centred_snr": (SHAPES, SHAPES, lambda x: x + 20 * math.log10(4 / 5)),
    "snr_times_2": (PAPER, PAPER, lambda x: x + DB_2),
    "snr_times_4": (SHAPES, SHAPES, lambda x: x + 2 * DB_2),
    "snr_over_2": (SHAPES, SHAPES, lambda x: x - DB_2),
    "snr_over_4": (PAPER, PAPER, lambda x: x - 2 * DB_2),
    "optical_db": (SHAPES, SHAPES.replace(threshold_snr_db=10), lambda x: 2 * x),
    "heterodyne": (SHAPES, SHAPES.replace(detection="heterodyne")),
    "direct": (SHAPES.replace(detection="heterodyne"), SHAPES),
    "phi_squared": (SHAPES, SHAPES.replace(phi=math.sqrt(2))),
    "phi_to_the_fourth": (SHAPES.replace(phi=1.1), SHAPES.replace(phi=1.21)),
    "radial_jitter": (PAPER, PAPER.replace(jitter_cm=35 / math.sqrt(2))),
    "aperture_radius": (PAPER, PAPER.replace(aperture_diameter_cm=20)),
    "aperture_halved": (PAPER, PAPER.replace(aperture_diameter_cm=5)),
    "beam_diameter": (PAPER, PAPER.replace(beam_width_cm=100)),
    "half_angle": (PAPER.replace(divergence_full_mrad=0.6), ANGLE),
    "full_angle": (ANGLE, PAPER.replace(divergence_mrad=0.3)),
    "fwhm_angle": (ANGLE, PAPER.replace(divergence_mrad=0.6 / math.sqrt(2 * math.log(2)))),
    "rytov_squared": (PAPER.replace(rytov_variance=0.5), PAPER.replace(rytov_variance=0.25)),
    "rytov_root": (PAPER.replace(rytov_variance=0.25), PAPER.replace(rytov_variance=0.5)),
    "spherical": (PAPER, PAPER.replace(wave="spherical")),
    "plane": (PAPER.replace(wave="spherical"), PAPER),
    "point_receiver": (PAPER, PAPER.replace(averaging="none")),
    "aperture_averaging": (PAPER.replace(averaging="none"), PAPER),
    "index_squared": (PAPER, PAPER.replace(scintillation_index=0.206937**2)),
    # The paper's link has a Rytov variance of 2.9841 at four times this Cn².
    "lognormal_from_rytov": (LOGNORMAL, LOGNORMAL.replace(scintillation_index=math.expm1(2.9841 / 4))),
}


def assert_hinted(name, table):
    assert name in table.agrees_if[0].split(" or "), table.attrs["summary"]


@pytest.mark.parametrize("name", [*MEANT, "beta_five_sixths"])
def test_each_reading_is_the_link_that_it_says(name):
    given, meant, *snr = MEANT.get(name) or beta_with_five_sixths()
    field, x = (
        ("mean_snr_db", [20.0, 30.0]) if given.threshold_snr_db is not None else ("snr_db", [75.0, 85.0])
    )
    outage = fso_outage.outage_probability(meant.replace(**{field: snr[0](np.array(x)) if snr else x}))
    assert_hinted(
        name, compare(np.column_stack([x, outage]), given, x=field, y="outage", tolerance_percent=0.2)
    )


def test_the_readings_of_the_snrs_level():
    # With no jitter the mean gain is L·A0: the paper's L, and erf(v)² for its beam.
    link = PAPER.replace(jitter_cm=0, boresight_x_cm=0, boresight_y_cm=0, threshold_snr_db=0)
    loss = -20 * math.log10(0.345642 * special.erf(math.sqrt(math.pi / 2) * 5 / 200) ** 2)
    outage = fso_outage.outage_probability(link.replace(mean_snr_db=[10, 20]))
    options = {"y": "outage", "tolerance_percent": 0.1}
    before = np.column_stack([[10 + loss, 20 + loss], outage])
    assert_hinted("snr_before_losses", compare(before, link, x="mean_snr_db", **options))
    assert_hinted("mean_snr", compare(np.column_stack([[10, 20], outage]), link, x="snr_db", **options))
    link = PAPER.replace(sensitivity_dbm=-30)
    outage = fso_outage.outage_probability(link.replace(transmit_power_dbm=[10, 15]))
    assert_hinted(
        "electrical_db", compare(np.column_stack([[50, 60], outage]), link, x="transmit_power_dbm", **options)
    )


def test_the_readings_of_the_result():
    capacity = np.column_stack([SNRS, np.log2(1 + 10 ** (SNRS / 10))])
    assert_hinted(
        "capacity_factor", compare(capacity, Link(cn2=0, jitter_cm=0), x="mean_snr_db", y="capacity")
    )
    nats = capacity * [1, math.log(2)]
    assert_hinted(
        "nats", compare(nats, STEADY.replace(detection="heterodyne"), x="mean_snr_db", y="capacity")
    )
    # The paper's geometric loss is 58.07 electrical dB.
    options = {"x": "beam_width_cm", "tolerance_db": 0.01}
    assert_hinted("result_in_optical_db", compare([[200, 29.03]], PAPER, y="geometric_loss_db", **options))
    budget = PAPER.replace(transmit_power_dbm=20, sensitivity_dbm=-30)
    table = compare([[200, 58.07]], budget, y="geometric_loss_optical_db", **options)
    assert_hinted("result_in_electrical_db", table)
    for meant, given in (("asymptotic", "exact"), ("exact", "asymptotic")):
        points = [[75, fso_outage.outage_probability(PAPER, 75, method=meant)]]
        assert_hinted(meant, compare(points, PAPER, x="snr_db", y="outage", method=given))


def test_every_reading_is_in_the_docs():
    page = (DATA.parents[1] / "docs/comparing.md").read_text(encoding="utf-8")
    assert [name for name in READINGS if f"`{name}`" not in page] == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": "mean_snr"}, "did you mean mean_snr_db"),
        ({"x": "fading"}, "is not a number"),
        ({"x": "outage"}, "is a result"),
        ({"y": "outgae"}, "did you mean outage"),
        ({"y": "unavailability"}, "weather record"),
        ({"y": "capacity", "method": "asymptotic"}, "no such method"),
        ({"reading": "phi_sqared"}, "did you mean phi_squared"),
        ({"reading": "phi_squared"}, "is for a link that gives phi"),
        ({"tolerance_db": -1}, "not a number above 0"),
        ({"x": "cn2", "tolerance_db": 1}, "neither axis is in dB"),
        ({"y": "outage"}, "threshold_snr_db or threshold_ber is"),
    ],
)
def test_bad_options_are_refused_with_their_cure(options, message):
    with pytest.raises(InputError, match=message):
        compare([[1, 0.1], [2, 0.01]], STEADY, **{"x": "mean_snr_db", "y": "ber"} | options)


def test_a_flags_list_gives_each_curve_its_value():
    text = "x,a,b,c\n" + "".join(f"{x},{dpsk(x)},{dpsk(x - DB_2)},{dpsk(x)}\n" for x in SNRS)
    arguments = [
        "compare",
        "-",
        "--x",
        "mean_snr_db",
        "--y",
        "ber",
        "--cn2",
        0,
        "--jitter-cm",
        0,
        "--modulation",
    ]
    assert command(*arguments, "dpsk,fsk,dpsk", stdin=text.encode()).status == 0
    command(*arguments, "dpsk,fsk", stdin=text.encode()).refused("--modulation has 2 values for 3 curves")


def test_a_curves_name_stays_text_in_the_table_and_the_figure(tmp_path):
    text = 'x,"=$\\frac{ \x1b[2J",other\n' + "".join(f"{x},{dpsk(x)},{dpsk(x + 1)}\n" for x in SNRS)
    outcome = command(
        *("compare", "-", "--x", "mean_snr_db", "--y", "ber", "--cn2", 0, "--jitter-cm", 0),
        *("--modulation", "dpsk,dpsk", "--plot", tmp_path / "gaps.png"),
        stdin=text.encode(),
    )
    assert next(csv.DictReader(io.StringIO(outcome.out)))["curve"].startswith("'=")
    assert "\x1b" not in outcome.err
    assert (tmp_path / "gaps.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("header", ["published", "ber"])
def test_another_command_says_that_it_does_not_compare_a_published_column(header):
    outcome = command("ber", "-", *flags(STEADY), stdin=f"mean_snr_db,{header}\n10,0.5\n".encode())
    assert (
        f"column '{header}' only passes through; to hold it against our result, use `compare`" in outcome.err
    )


def test_another_command_sends_bare_points_to_compare():
    command("outage", DATA / "digitised/one_curve.csv", "--preset", "moderate").refused("fso-outage compare")
