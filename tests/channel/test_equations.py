"""The public equations: what they accept, and what their docstrings hold."""

import inspect

import numpy as np
import pytest
from scipy import stats

from fso_outage import equations

each_equation = pytest.mark.parametrize("name", equations.__all__)


@each_equation
def test_a_docstring_has_every_section_and_every_parameter(name):
    function = getattr(equations, name)
    lines = inspect.getdoc(function).splitlines()
    assert {"Parameters", "Returns", "Notes", "References", "Examples"} <= set(lines)
    declared = [line.split(" : ")[0] for line in lines[: lines.index("Returns")] if " : " in line]
    assert ", ".join(declared).split(", ") == list(inspect.signature(function).parameters)


@each_equation
def test_any_argument_may_be_a_list(name):
    function = getattr(equations, name)
    numbers = {each: True if each == "spherical" else 0.4 for each in inspect.signature(function).parameters}
    expected = np.stack([function(**numbers)] * 2, axis=-1)
    lists = {each: [value, value] for each, value in numbers.items()}
    for each in numbers:
        assert np.array(function(**numbers | {each: lists[each]})) == pytest.approx(expected), each
    assert np.array(function(**lists)) == pytest.approx(expected)


def test_the_exact_pointing_gain_is_the_marcum_q_function_of_its_docstring():
    radius, aperture_radius, width = 0.07, 0.05, 0.06
    expected = stats.ncx2.cdf((2 * aperture_radius / width) ** 2, 2, (2 * radius / width) ** 2)
    assert equations.exact_pointing_gain(radius, 2 * aperture_radius, width) == pytest.approx(expected)
