"""The exact density of ln h.

The fading's density is averaged over the beam's offset. For a fading law with no density in closed form, and
the paper's pointing law, one Mellin inversion does both steps.
"""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.offset_law import OffsetLaw
from fso_outage.metrics.exact.mellin import among, log_floor, mellin_mean
from fso_outage.metrics.exact.radial import under_fading
from fso_outage.metrics.kernels import DENSITY


def _over_offset(law: FadingLaw, pointing: OffsetLaw, links: Array, levels: Array) -> tuple[Array, Array]:
    def of_the_fading(points: Array, losses: Array) -> tuple[Array, Array]:
        log_gain = levels[points, None] + losses
        if (log_density := law.take(links[points]).log_density(log_gain)) is not None:
            return log_density, np.zeros((len(points), 1))
        return under_fading(DENSITY, law, links[points], -log_gain)

    # The fading's density peaks near h_a = 1.
    peak = pointing.radius_at(links, np.maximum(-levels, 1e-12))
    density, error = np.exp(pointing.log_mean(links, of_the_fading, peak_radius=peak, floor=log_floor(0)))
    return density, error


def density_of_log_gain(channel: Channel, log_gain: Array, rows: Array) -> tuple[Array, Array]:
    """The density at points on these channels, and its absolute error. NaN for a gain that does not vary."""
    assert isinstance(channel.pointing, OffsetLaw)
    levels, results = log_gain - channel.log_aligned_gain[rows], np.full((2, len(rows)), np.nan)
    has_fading = channel.fading.law_values("log_scale")[rows] > 0
    if (at := np.flatnonzero(~has_fading & channel.is_random[rows])).size:
        results[0, at], results[1, at] = channel.pointing.loss_density(rows[at], -levels[at]), 0
    for law_rows, law in channel.fading.laws:
        at, links = among(law_rows, rows, len(channel))
        at, links = at[has_fading[at]], links[has_fading[at]]
        if not at.size:
            continue
        has_closed_form = law.log_density(np.zeros((len(law_rows), 1))) is not None
        if not (has_closed_form or channel.has_exact_overlap):
            results[:, at] = mellin_mean(DENSITY, channel.take(law_rows), log_gain[at], links)
        else:
            results[:, at] = _over_offset(law, channel.pointing.take(law_rows), links, levels[at])
    return results[0], results[1]
