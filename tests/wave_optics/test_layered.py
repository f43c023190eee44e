"""The simulator of downlinks and of finite beams, against closed forms that use nothing of the model."""

import numpy as np
import pytest
from scipy import special

from fso_outage.wave_optics.apertures import Apertures
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Path
from fso_outage.wave_optics.layered import Air, BeamSimulator, downlink

WAVE_NUMBER = 2 * np.pi / 1550e-9


def uniform(cn2, distance=2e3, count=2000):
    places = (np.arange(count) + 0.5) / count
    return Air(WAVE_NUMBER, distance, distance * places, np.full(count, cn2 * distance / count))


def samples(simulator, count):
    rng = np.random.default_rng(3)
    return [simulator.sample(rng) for _ in range(count)]


def test_air_near_the_receiver_scintillates_as_a_plane_wave():
    near = uniform(1e-15)
    far = near._replace(distance=1e8, from_transmitter=near.from_transmitter + 1e8 - 2e3)
    (simulator, grid), rng = downlink(far, [0.05]), np.random.default_rng(1)
    apertures = Apertures(grid, [0.05])
    index = np.mean([next(apertures.powers(simulator.field(rng))).var() for _ in range(20)])
    assert index == pytest.approx(first_order_index(Path(2e3, 1550e-9, 0.05, 1e-15, "plane")), rel=0.05)


@pytest.mark.parametrize("curvature", [0, 1 / 2e3, -1 / 500])
def test_a_beam_in_a_vacuum_is_the_textbook_one(curvature):
    simulator = BeamSimulator(uniform(1e-25), 0.025, curvature, [0.001, 0.05])
    width = np.hypot(0.025 * (1 - 2e3 * curvature), 2 * 2e3 / (WAVE_NUMBER * 0.025))
    field = simulator._simulator.field(np.random.default_rng(0), simulator._source)
    place = simulator._place * simulator._magnified
    assert 2 * np.sqrt(np.average(place**2, weights=(abs(field) ** 2).sum(axis=0))) == pytest.approx(
        width, rel=1e-3
    )
    np.testing.assert_allclose(samples(simulator, 1)[0].untracked, 1, atol=1e-3)


def test_a_wide_beam_wanders_as_geometric_optics_says():
    """Each layer tilts it by its slope under a Gaussian weight: ∫ κ^(−2/3) exp(−κ²W²/4) dκ in closed form."""
    slope = np.pi**2 * 0.033 * special.gamma(1 / 6) * (2 / 0.05) ** (1 / 3)
    simulator = BeamSimulator(uniform(1e-15, 800), 0.05, 0, [0.05])
    found = np.mean([each.offset_squared for each in samples(simulator, 300)])
    assert found == pytest.approx(slope * 1e-15 * 800**3 / 3, rel=0.06)
