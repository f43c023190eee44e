"""The scales of a figure's axes, and the tolerance that suits a figure or a table."""

import numpy as np

from fso_outage.analysis.comparison.curve import Scale, Tolerance
from fso_outage.analysis.comparison.options import Options, is_in_db, is_signal_axis
from fso_outage.arrays import Array

# A hand on a mouse misses by about a pixel, which on a usual figure is 0.06 dB and 3 % of a probability.
# These allow a little over three times that.
HAND_DB, HAND_SHARE = 0.2, 0.1
# The same as a share of an axis's length. The second is for an axis of which the points may cover only part.
OF_LONG_AXIS, OF_AXIS = 0.004, 0.01
# Our results are not surer than this, however many digits a table has.
ARITHMETIC = 1e-6
# In dB, and so as a distance on a logarithmic axis.
_DECADE = 10.0


def scale_of(values: Array, name: str, is_log: bool | None) -> Scale:
    """An axis's scale. If that is not known, it is the one along which the values are more evenly spread."""
    low, middle, high = np.quantile(values, [0, 0.5, 1])
    if is_in_db(name) or low <= 0 or not np.isfinite(high):
        return Scale()
    if is_log is None and high > 10 * low:
        share_if_log = np.log(middle / low) / np.log(high / low)
        share_if_linear = (middle - low) / (high - low)
        is_log = abs(share_if_log - 0.5) < abs(share_if_linear - 0.5)
    return Scale(bool(is_log))


def _length(values: Array, scale: Scale, name: str | None) -> float:
    """About how long an axis is that shows these values. A nearly flat curve does not fill its axis."""
    places = scale.place(values[np.isfinite(values)])
    least = _DECADE if scale.is_log else abs(places).max() / 4
    return float(max(np.ptp(places), min(least, _DECADE) if is_in_db(str(name)) else least))


def _share(places: float) -> float:
    return float(Scale(is_log=True).value(places)) - 1


def hand_tolerance(options: Options, x: Array | None, y: Array, x_scale: Scale, y_scale: Scale) -> Tolerance:
    """What a hand's scatter allows for these points of one figure."""
    along_x = along_x_db = along_y = share = 0.0
    if x is not None and is_signal_axis(options.x) and (x_scale.is_log or is_in_db(str(options.x))):
        along_x_db = max(HAND_DB, OF_LONG_AXIS * np.ptp(x_scale.place(x)))
    elif x is not None and np.isfinite(x).any():
        along_x = OF_AXIS * _length(x, x_scale, options.x)
    if y_scale.is_log and options.result.column.scale == "probability":
        share = max(HAND_SHARE, _share(OF_LONG_AXIS * _length(y[y > 0], y_scale, options.y)))
    elif y_scale.is_log:
        share = _share(OF_AXIS * _length(y, y_scale, options.y))
    else:
        along_y = OF_AXIS * _length(y, y_scale, options.y)
    return Tolerance(along_x, along_x_db, along_y, share, last_digit=True)


def chosen_tolerance(options: Options, is_digitised: bool, hand: Tolerance) -> Tolerance:
    """The user's own tolerance if there is one, and else that of the source."""
    if options.tolerance_db is None and options.tolerance_percent is None:
        return hand if is_digitised else Tolerance(share=ARITHMETIC, last_digit=True)
    db, share = options.tolerance_db or 0.0, (options.tolerance_percent or 0.0) / 100
    return Tolerance(x_db=db, share=share) if is_signal_axis(options.x) else Tolerance(y=db, share=share)
