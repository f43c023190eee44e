"""Logarithmic ranges in flags."""

import numpy as np
import pytest
from support import command

OUTAGE = ("outage", "--preset", "moderate", "--wave", "plane", "--snr-db", 90)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1e-15:1e-13:3:log", [1e-15, 1e-14, 1e-13]),
        ("1e-13:1e-15:log", np.logspace(-13, -15, 21)),
        ("0,1e-14:4e-14:3:log", [0, 1e-14, 2e-14, 4e-14]),
    ],
)
def test_its_values_have_a_constant_factor(text, expected):
    values = [float(row["cn2"]) for row in command(*OUTAGE, "--cn2", text).rows]
    assert values == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0:1e-13:log", "above 0"),
        ("1e-15:1e-13:1e-15:log", "a count and not a step"),
        ("1e-15:log", "start:stop:count:log"),
        ("1e-15:1e-13:21:lin", "start:stop:count:log"),
        ("1e-15:1e-13:21", "write 1e-15:1e-13:21:log"),
        ("1e-14:1e-14:log", "two different ends"),
        ("1e-15:1e-13:1e9:log", "count"),
    ],
)
def test_a_bad_one_is_refused_with_its_cure(text, words):
    assert command(*OUTAGE, "--cn2", text).refused("--cn2", words)


def test_even_steps_over_decades_of_cn2_get_a_note():
    assert "write 1e-15:1e-13:log" in command(*OUTAGE, "--cn2", "1e-15:1e-13:2e-14").err
    assert ":log" not in command(*OUTAGE, "--cn2", "1e-14:5e-14:2e-14").err


def test_its_plot_has_a_logarithmic_axis(saved, tmp_path):
    assert command(*OUTAGE, "--cn2", "1e-14:5e-14:5:log", "--plot", tmp_path / "a.svg").rows
    assert saved[0].axes[0].get_xscale() == "log"
    assert "<svg" in (tmp_path / "a.svg").read_text()
