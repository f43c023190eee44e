"""The exact losses that stand in for Eqs. (23) to (25), against closed forms."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special

from fso_outage.link.schema import PRESETS
from fso_outage.metrics import asymptotic
from fso_outage.paper import exact_losses
from fso_outage.paper.points import channel_of

DB = 20 / math.log(10)
CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}


def channel(**changes):
    return channel_of(pd.DataFrame([PRESETS["moderate"]]), **changes)


def closed_form_log_gain(link, outage):
    """ln(h/L) at the outage, for log-normal fading and equal jitters with no boresight.

    The pointing loss is then exponential, and a normal less an exponential variate has a closed CDF.
    """
    variance, rate = math.log1p(link.fading.scintillation_index.item()), link.pointing_exponent.item()
    deviation = math.sqrt(variance)

    def excess(z):
        shift = rate * deviation
        return special.ndtr(z) + math.exp(shift * z + shift**2 / 2 + special.log_ndtr(-z - shift)) - outage

    return (
        deviation * optimize.brentq(excess, -200, 0) - variance / 2 + math.log(link.collected_fraction.item())
    )


def test_the_lognormal_loss_is_that_of_the_closed_form():
    link = channel(fading="lognormal", **CENTRED)
    variance = math.log1p(link.fading.scintillation_index.item())
    without_pointing = math.sqrt(variance) * special.ndtri(1e-6) - variance / 2
    columns = exact_losses.loss_columns(link, np.array([1e-6]))
    expected = DB * (without_pointing - closed_form_log_gain(link, 1e-6))
    assert columns["exact_pointing_loss_electrical_db"] == pytest.approx([expected], abs=1e-5)
    assert columns["exact_boresight_loss_electrical_db"] == [0]


def test_the_lognormal_optimum_is_that_of_the_closed_form():
    def needed(width):
        return -closed_form_log_gain(channel(fading="lognormal", beam_width_cm=width, **CENTRED), 1e-4)

    expected = optimize.minimize_scalar(needed, bounds=(100, 300), options={"xatol": 1e-3}).x
    found = exact_losses.optimum_columns(channel(fading="lognormal", **CENTRED), np.array([1e-4]))
    assert found["optimum_beam_width_cm"] == pytest.approx([expected], rel=1e-3)


def test_the_exact_losses_tend_to_eqs_23_and_25():
    link = channel(jitter_x_cm=30, jitter_y_cm=15)
    pointing, boresight = exact_losses.loss_columns(link, np.array([1e-40])).values()
    assert pointing == pytest.approx(asymptotic.pointing_loss_db(link), abs=1e-4)
    assert boresight == pytest.approx(asymptotic.boresight_loss_db(link), abs=1e-4)


def test_only_links_with_no_power_law_gain_exact_values():
    links = channel_of(pd.DataFrame([PRESETS["moderate"], PRESETS["moderate"] | {"cn2": 0}]))
    before = {"flags": np.zeros(2, int)}
    after = exact_losses.with_exact(before, exact_losses.loss_columns, links, 1e-6)
    assert np.isnan(after["exact_pointing_loss_electrical_db"]).tolist() == [True, False]
    assert exact_losses.with_exact(before, exact_losses.loss_columns, links, None) is before
    assert exact_losses.with_exact(before, exact_losses.loss_columns, channel(), 1e-6) is before
