"""What the page can draw, and against what."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fso_outage import bit_error_rate, ergodic_capacity, outage_probability
from fso_outage.link.schema import Task, tasks


@dataclass(frozen=True)
class Metric:
    """`name` is that of its command, its column and its key in a study."""

    name: str
    function: Callable[..., Any]
    task: Task

    @property
    def is_probability(self) -> bool:
        return "asymptotic" in self.task.methods

    @property
    def methods(self) -> list[str]:
        return ["exact", "asymptotic"] if self.is_probability else ["exact"]


METRICS = {
    metric.name: metric
    for metric in (
        Metric("outage", outage_probability, tasks.OUTAGE),
        Metric("ber", bit_error_rate, tasks.BER),
        Metric("capacity", ergodic_capacity, tasks.CAPACITY),
    )
}
AXES = ("snr_db", "mean_snr_db", "transmit_power_dbm", "distance_km", "beam_width_cm")
# The keys of an address that are no link fields. `start` and `stop` are the ends of the axis.
SETTINGS = ("metric", "against", "start", "stop")
MOST_PINS = 5
