"""The figure of simulated downlinks and beams: the model's fade beside that of wave optics."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from fso_outage import plotting
from fso_outage.io.tables.stored import read_frame
from fso_outage.metrics import slant_validity

_SIMULATED: dict[str, Any] = {"marker": "o", "markersize": 3.5, "linestyle": "none"}
_LABELS = {"ideal": "Tracked", "none": "Untracked"}
_AXES = {"rytov_variance": "Rytov variance", "waist_over_r0": "Waist over the Fried parameter"}


def _panel(axes: Axes, rows: pd.DataFrame, x: str, by: str, limit: float) -> None:
    """A curve for each value of the field `by`. The result is warned past the `limit`."""
    for place, (value, unsorted) in enumerate(rows.groupby(by)):
        own, colour = unsorted.sort_values(x), plotting.COLOURS[place]
        label = _LABELS[value] if by == "tracking" else f"{value:g} cm"
        modelled = own["exponentiated_weibull_fade_1e-3_optical_db"]
        axes.plot(own[x], modelled, color=colour, label=label, **plotting.dashes(place))
        axes.plot(own[x], own["fade_1e-3_optical_db"], color=colour, **_SIMULATED)
    axes.set(xlabel=_AXES[x], xlim=(0, 1.04 * rows[x].max()), ylim=(None, 0))
    axes.axvspan(limit, axes.get_xlim()[1], **plotting.SHADE)
    axes.legend(loc="lower left", fontsize=8, frameon=True, framealpha=1)
    plotting.label_first_column(axes, "Fade at 1e-3 (optical dB)")


def draw(settings: dict[str, Any], *, table: Path, image: Path) -> None:
    rows = read_frame(table).query("finer == 1")
    collimated = rows[rows.focus_km.isna()]
    panels = {
        "Downlink at 30° to 10°, by aperture": (
            rows.query("path == 'downlink' and elevation_deg >= 10"),
            *("rytov_variance", "aperture_diameter_cm", slant_validity.STRONGEST_DOWNLINK_RYTOV_VARIANCE),
        ),
        "Uplink of a narrow waist, 30° to 15°": (
            rows.query("path == 'uplink' and 0.14 < waist_over_r0 < 0.19"),
            *("rytov_variance", "tracking", slant_validity.STRONGEST_UPLINK_RYTOV_VARIANCE),
        ),
        "Uplink at 30°": (
            rows.query("path == 'uplink' and elevation_deg == 30"),
            *("waist_over_r0", "tracking", slant_validity.WIDEST_WAIST_OVER_R0),
        ),
        "Horizontal, 2 km, 2.5 cm at each end": (
            collimated.query("path == 'horizontal' and beam_waist_cm == aperture_diameter_cm"),
            *("waist_over_r0", "tracking", slant_validity.WIDEST_WAIST_OVER_R0),
        ),
    }
    with plotting.figure([image], height=2.9) as drawing:
        for axes, panel in zip(
            plotting.panels(drawing, list(panels), most_columns=2), panels.values(), strict=True
        ):
            _panel(axes, *panel)
        plotting.legend_below(
            drawing,
            [plotting.key("Wave optics", color="black", **_SIMULATED)],
            [plotting.key("The model, with exponentiated Weibull fading")],
            [Patch(label="Has a warning", **plotting.SHADE)],
        )
