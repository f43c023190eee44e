"""Reading digitised points and typed tables. Each file's right points are those that the test wrote."""

import json

import numpy as np
import openpyxl
import pytest

from fso_outage import InputError
from fso_outage.io.published.curve_names import fields_in
from fso_outage.io.published.points import Axes
from fso_outage.io.published.reading import read_points
from fso_outage.io.tables.reading import ReadOptions

OUTAGE = Axes("mean_snr_db", "outage", y_is_probability=True)
A = [(10.25, 0.25), (20.5, 0.015), (30.75, 2e-4)]
B = [(12.5, 0.125), (22.25, 0.004)]


@pytest.fixture
def read(tmp_path):
    def points(content, axes=OUTAGE, name="fig.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_points(tmp_path / name, axes, ReadOptions())

    return points


def curves(points):
    found = {}
    for name, row, value in zip(points.curves, points.table.rows, points.values, strict=True):
        found.setdefault(name, []).append((float(row[-1]), value))
    return found


def project(*datasets, **axes):
    return json.dumps(
        {
            "axesColl": [{"name": "XY", "type": "XYAxes", **axes}],
            "datasetColl": [
                {"name": name, "axesName": "XY", "data": [{"x": 1, "y": 2, "value": each} for each in points]}
                for name, points in datasets
            ],
        }
    )


@pytest.mark.parametrize(
    "content",
    [
        "20.5, 0.015\n10.25, 0.25\n30.75, 2e-4\n",
        "10,25; 0,25\r\n20,5; 0,015\r\n30,75; 2E-04\r\n",
        "10.25 0.25\n20.5 0.015\n30.75 2e-4\n",
        "x\tCurve1\n10.25\t0.25\n20.5\t0.015\n30.75\t2e-4\n",
        "Fig. 3 of the paper\n\nSNR (dB),Pout\n10.25,0.25\n20.5,0.015\n30.75,2e-4\n",
        "outage,mean_snr_db\n0.25,10.25\n0.015,20.5\n2e-4,30.75\n",
        "X,Y,\n10.25,0.25,\n20.5,0.015,\n30.75,2e-4,\n".encode("utf-16"),
        "SNR,Outage (%)\n10.25,25\n20.5,1.5\n30.75,0.02\n",
        project(("Default Dataset", A), ("unused", [])),
    ],
)
def test_one_curve_in_any_layout_is_named_after_its_file(read, content):
    assert curves(read(content)) == {"fig": A}


PAIRS = "10.25,0.25,12.5,0.125\n20.5,0.015,22.25,0.004\n30.75,2e-4,,\n"


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("a,,b,\nX,Y,X,Y\n" + PAIRS, ["a", "b"]),
        ("0.8,,1.2,\nX,Y,X,Y\n" + PAIRS, ["0.8", "1.2"]),
        ("α=2, β=1,,α=4, β=1,\nX,Y,X,Y\n" + PAIRS, ["α=2,β=1", "α=4,β=1"]),
        ("snr,a,snr,b\n" + PAIRS, ["a", "b"]),
        ("x1,y1,x2,y2\n" + PAIRS, ["curve 1", "curve 2"]),
        (PAIRS, ["curve 1", "curve 2"]),
        ("x,a,b\n10.25,0.25,\n12.5,,0.125\n20.5,0.015,\n22.25,,0.004\n30.75,2e-4,\n", ["a", "b"]),
        ("x,a\n10.25,0.25\n20.5,0.015\n30.75,2e-4\n\nx,b\n12.5,0.125\n22.25,0.004\n", ["a", "b"]),
        ("curve,x,y\na,10.25,0.25\na,20.5,0.015\na,30.75,2e-4\nb,12.5,0.125\nb,22.25,0.004\n", ["a", "b"]),
        (project(("a", A), ("a", B)), ["a (curve 1)", "a (curve 2)"]),
    ],
)
def test_several_curves_in_any_layout(read, content, names):
    assert curves(read(content)) == dict(zip(names, [A, B], strict=True))


def test_a_shorter_first_curve_and_a_workbook(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (["b", None, "a"], ["X", "Y", "X", "Y"], [*B[0], *A[0]], [*B[1], *A[1]], [None, None, *A[2]]):
        book.active.append(row)
    book.save(tmp_path / "fig.xlsx")
    assert curves(read(None, name="fig.xlsx")) == {"b": B, "a": A}


def test_one_x_and_three_curves_with_no_header_are_not_two_pairs(read):
    assert len(curves(read("10.5,0.2,0.1,0.05\n20.5,0.02,0.01,0.005\n"))) == 3


def test_what_is_left_out_is_named(read):
    assert read("#DIV/0!,0.5\n10.25,0.25\n20.5,0.015\n").notes == [
        "row 1 is not all numbers, and was left out"
    ]
    points = read("X,Y,X,Y,remark\n" + PAIRS.replace("\n", ",checked\n"))
    assert list(curves(points).values()) == [A, B]
    assert points.notes == ["column 5 and any after it hold words, and were left out"]


def test_x_is_converted_from_its_headers_unit_or_from_exponents(read):
    points = read("Distance (m),y\n500,0.1\n1500,0.2\n", OUTAGE._replace(x="distance_km"))
    assert curves(points) == {"fig": [(0.5, 0.1), (1.5, 0.2)]}
    assert curves(read("-15,0.1\n-14,0.2\n", OUTAGE._replace(x="cn2"))) == {
        "fig": [(1e-15, 0.1), (1e-14, 0.2)]
    }


def test_a_click_just_left_of_an_axis_at_zero_is_on_it(read):
    assert curves(read("-0.05,0.1\n50,0.2\n", OUTAGE._replace(x="jitter_cm")))["fig"][0] == (0, 0.1)


@pytest.mark.parametrize(
    ("content", "is_digitised"),
    [
        ("10,0.25\n20,0.015\n", True),
        ("mean_snr_db,outage\n10,0.25\n20,0.015\n", False),
        ("mean_snr_db,outage\n10.2531,0.25\n20.0712,0.015\n", True),
        ("mean_snr_db,outage\n10,0.2512345678901234\n20,0.01512345678901234\n", True),
        ("mean_snr_db,phi,published\n100.25,2,0.25\n100.75,2,0.2\n101.25,2,0.1\n101.75,2,0.05\n", False),
    ],
)
def test_the_digits_tell_a_typed_table_from_digitised_points(read, content, is_digitised):
    assert read(content).is_digitised is is_digitised


def test_a_tables_general_header_for_x_is_the_field_that_was_named(read):
    points = read("SNR (dB),Analytical,Simulation\n10,0.25,0.26\n", OUTAGE._replace(column="Analytical"))
    assert points.table.header == ["mean_snr_db", "Simulation"]


def test_a_typed_tables_last_digits_are_kept(read):
    points = read("phi;mean_snr_db;published\n2;10;0,250\n2;20;1,5E-02\n2;30;n/a\n")
    np.testing.assert_allclose(points.last_digit, [1e-3, 1e-3])
    assert points.notes == ["row 4: there is no published value to compare"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,0.1\n0,0.2\n0,0.3\n", "every x of the curve 'fig' is 0; calibrate"),
        (project(("a", [None])), "pixels and no values; calibrate"),
        (project(("a", A), type="BarAxes"), "not on X-Y axes"),
        (project(("a", [])), "holds no points"),
        ('{"points": [1, 2]}', "no project of WebPlotDigitizer"),
        ('{"datasetColl": [', "JSON is damaged"),
        ("x,α=2,β=1\n1,0.1\n2,0.01\n", "quote any name that holds the separator"),
        ("10,0.1\n1e5,0.01\n", "which mean_snr_db cannot; the unit is dB"),
        ("snr_db,outage\n10,0.1\n20,0.01\n", "give snr_db as x"),
        ("0.1\n0.2\n", "one column"),
        ("0.1,10\n0.01,20\n", "check that x is the first column"),
        ("x,y\n10,0.1\n20,0.0l\n30,0.001\n", "row 3, column y: '0.0l' is not a number"),
        ("x,y\n10,0.1\n,0.01\n30,0.001\n", "row 3, column 1: a point has no x"),
        ("phi,mean_snr_db\n0.5,10\n0.5,20\n", "column 'phi' is a link field"),
        ("distance_km,outage\n1,0.1\n2,0.2\n", "its x column is 'distance_km'"),
        ("phi,mean_snr_db,theory,simulation\n2,10,0.1,0.1\n", "any of 'theory', 'simulation' may hold"),
        ("1,2,3,4\n2,3,4,5\n9,9,9,9\n", "give it a header such as X,Y,X,Y"),
    ],
)
def test_a_file_that_cannot_be_right_is_refused_with_its_cure(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("name", "fields", "others"),
    [
        ("phi=0.8", {"phi": 0.8}, []),
        ("ξ = 1,2", {"phi": 1.2}, []),
        ("Simulation, Cn2=2×10^-14 wave=Spherical", {"cn2": 2e-14, "wave": "spherical"}, []),
        ("distance = 1500 m; jitter = 0.1 mrad", {"distance_km": 1.5, "jitter_mrad": 0.1}, []),
        ("α=4.2, β=1.4 (strong)", {"fading_alpha": 4.2, "fading_beta": 1.4}, []),
        ("jitter_x_cm=35 jitter_y_cm=15", {"jitter_x_cm": 35, "jitter_y_cm": 15}, []),
        ("M=4, phi=inf", {"phi": np.inf}, ["M"]),
        ("distance=3", {}, ["distance"]),
        ("ξ²=4 (r=2)", {"phi": 2}, ["r"]),
        ("ωz = 1.5 m", {"beam_width_cm": 150}, []),
        ("strong, (σx, σy) = (35, 15) cm", {"jitter_x_cm": 35, "jitter_y_cm": 15}, []),
        ("exact", {}, []),
    ],
)
def test_a_curves_name_gives_its_fields(name, fields, others):
    assert fields_in(name) == (fields, others)
