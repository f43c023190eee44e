"""What the public functions return, and what a type checker makes of them."""

import json
import pickle
import subprocess
import sys

import pandas as pd
import pytest
import yaml

from fso_outage import Link, availability, bit_error_rate, ergodic_capacity, link_budget, outage_probability

LINK = Link.preset("moderate", wave="plane", threshold_snr_db=10)


@pytest.mark.parametrize("function", [outage_probability, bit_error_rate, ergodic_capacity])
def test_snr_db_replaces_the_links_own_signal(function):
    expected = function(LINK.replace(snr_db=[70, 80]))
    assert list(function(LINK.replace(mean_snr_db=5), [70, 80])) == list(expected)


def test_a_frame_has_the_fields_that_vary_and_a_row_for_each_link():
    result = outage_probability(LINK.replace(jitter_cm=[[10], [35]]), [80, 85, 90], full_output=True)
    frame = result.to_frame()
    assert list(frame["jitter_cm"]) == [10, 10, 10, 35, 35, 35]
    assert list(frame["snr_db"]) == [80, 85, 90, 80, 85, 90]
    assert list(frame["outage"]) == list(result.outage.ravel())
    assert pickle.loads(pickle.dumps(result)).to_frame().equals(frame)


def test_one_link_prints_a_line_for_each_column():
    result = link_budget(LINK.replace(transmit_power_dbm=20, sensitivity_dbm=-30))
    printed = dict(line.split() for line in repr(result).partition("warning:")[0].splitlines())
    assert printed.keys() == result.keys() - {"warnings"}
    assert float(printed["margin_optical_db"]) == pytest.approx(result["margin_optical_db"], rel=1e-5)


def test_a_warning_prints_once_with_its_count_and_stays_text_in_a_notebook():
    result = outage_probability(LINK.replace(beam_width_cm=[20, 25, 200], jitter_cm=5), 60, full_output=True)
    assert repr(result).count("warning:") == 1
    assert "(2 of 3 links)" in " ".join(repr(result).split())
    result.warnings[0] = "<script>"
    assert "<script>" not in result._repr_html_()
    assert "<table" in result._repr_html_()


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
def test_an_availability_is_saved_as_a_plain_dict_is():
    hours = pd.date_range("2023-01-01", periods=48, freq="h")
    result = availability(pd.DataFrame({"visibility_km": range(1, 49)}, index=hours), LINK.replace(snr_db=90))
    assert yaml.safe_dump(result) == yaml.safe_dump(dict(result))
    assert yaml.dump(result) == yaml.dump(dict(result))
    assert json.dumps(result) == json.dumps(dict(result))


USERS_SCRIPT = """
from typing import assert_type

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import fso_outage
from fso_outage import Link, equations

Numbers = float | NDArray[np.float64]
link = Link.preset("strong", distance_km=[2, 3]).replace(fading="gamma_gamma", jitter_cm=np.arange(2))
frame = pd.DataFrame()
assert_type(fso_outage.outage_probability(link, 90), Numbers)
assert_type(fso_outage.outage_probability(frame, 90), pd.DataFrame)
assert_type(fso_outage.bit_error_rate(link, full_output=True).ber_error, Numbers)
assert_type(fso_outage.ergodic_capacity(link, full_output=True).to_frame(), pd.DataFrame)
assert_type(fso_outage.required_snr_db(link, 1e-6), Numbers)
assert_type(fso_outage.optimum_beam_width(link, 1e-6, full_output=True).saved_db, Numbers)
assert_type(fso_outage.link_budget(link).to_frame(), pd.DataFrame)
assert_type(fso_outage.link_parameters(frame), pd.DataFrame)
assert_type(fso_outage.availability("site.epw", link, station=725030).to_frame(), pd.DataFrame)
assert_type(fso_outage.fit_fading(np.ones(9)), pd.DataFrame)
assert_type(fso_outage.fit_pointing([1.0], [2.0], cm_per_unit=1), pd.DataFrame)
equations.rytov_variance(2e-14, 3000, 1550e-9)

# In strict mode, each of these is an error unless mypy finds the fault.
Link(distance=3)  # type: ignore[call-arg]
fso_outage.outage_probability({"distance_km": 3})  # type: ignore[call-overload]
fso_outage.outage_probability(link).outage  # type: ignore[union-attr]
fso_outage.outage_probabilty  # type: ignore[attr-defined]
"""


@pytest.mark.slow
def test_a_users_script_passes_mypy_in_strict_mode(tmp_path):
    (tmp_path / "script.py").write_text(USERS_SCRIPT)
    # pandas comes without types, and a DataFrame that is Any would pass every check.
    (tmp_path / "pandas.pyi").write_text("class DataFrame: ...\nclass Series: ...\n")
    arguments = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    checked = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout
