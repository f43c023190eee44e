"""What the public functions return with `full_output`."""

import dataclasses
from typing import Any

from fso_outage.arrays import Real


@dataclasses.dataclass(frozen=True)
class OutageResult:
    """Each field has the link's shape. `outage_error` is absolute, and `warnings` is text."""

    outage: Real
    outage_error: Real
    diversity_order: Real
    warnings: Any


@dataclasses.dataclass(frozen=True)
class BerResult:
    """Each field has the link's shape. `ber_error` is absolute."""

    ber: Real
    ber_error: Real
    warnings: Any


@dataclasses.dataclass(frozen=True)
class CapacityResult:
    """Each field has the link's shape. The capacity and its absolute error are in bit/s/Hz."""

    capacity: Real
    capacity_error: Real
    warnings: Any


@dataclasses.dataclass(frozen=True)
class DesignResult:
    """Each field has the link's shape.

    `required_snr_db` is at the optimum width. `paper_beam_width_cm` minimises Eq. (23), and
    `paper_required_snr_db` is the exact SNR needed at that width; both are NaN for log-normal fading.
    `required_transmit_power_dbm` is None unless the link has a sensitivity, and
    `required_mean_snr_electrical_db` unless it has a threshold.
    """

    optimum_beam_width_cm: Real
    optimum_divergence_mrad: Real
    required_snr_db: Real
    on_constraint: Any
    paper_beam_width_cm: Real
    paper_required_snr_db: Real
    saved_db: Real
    eq24_beam_width_cm: Real
    warnings: Any
    required_transmit_power_dbm: Real = None
    required_mean_snr_electrical_db: Real = None
