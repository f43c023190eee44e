"""Design answers for links as users describe them."""

import dataclasses
from typing import Any

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.design.exact_optimum import exact_beam_width, exact_snr_db
from fso_outage.design.paper_optimum import eq24_beam_width, paper_beam_width
from fso_outage.design.search import constraint_flags, with_beam_width
from fso_outage.link import CM, MRAD, Block, Link, power_from_snr_db, require
from fso_outage.outage import validity
from fso_outage.outage.caveats import Caveat
from fso_outage.outage.evaluate import Columns, gather, result_fields
from fso_outage.vocabulary import CHANNEL_QUANTITIES

DESIGN_QUANTITIES = (*(quantity for quantity in CHANNEL_QUANTITIES if quantity != "beam_width"), "target")


@dataclasses.dataclass(frozen=True)
class DesignResult:
    """Each field has the link's shape.

    `required_snr_db` is at the optimum width. `paper_beam_width_cm` minimises Eq. (23), and
    `paper_required_snr_db` is the exact SNR needed at that width; both are NaN for log-normal fading.
    `required_transmit_power_dbm` is None unless the link has a sensitivity.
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


def _snr_columns(block: Block, snr_db: Array) -> Columns:
    columns = {"required_snr_db": snr_db}
    if block.link.sensitivity_dbm is not None:
        columns["required_transmit_power_dbm"] = power_from_snr_db(snr_db, block.values("sensitivity_dbm"))
    return columns


def required_snr_columns(link: Link) -> Columns:
    require(link, *CHANNEL_QUANTITIES, "target")

    def compute(block: Block) -> Columns:
        snr_db = exact_snr_db(block.channel.take(block.rows), block.values("target_outage"))
        return _snr_columns(block, snr_db) | {"flags": validity.model_flags(block.channel)[block.rows]}

    return gather(link, compute)


def _papers_answer(channel: Channel, target: Array, our_snr_db: Array) -> tuple[Columns, Array]:
    width, snr_db = paper_beam_width(channel, channel.tail_exponent), np.full(len(channel), np.nan)
    rows = np.flatnonzero(np.isfinite(width))
    if rows.size:
        snr_db[rows] = exact_snr_db(with_beam_width(channel.take(rows), width[rows]), target[rows])
    fit = eq24_beam_width(np.where(np.isfinite(width), channel.tail_exponent, np.nan), channel.larger_jitter)
    fit = np.where(fit > 0, fit, np.nan)
    usable = channel.tail_exponent < with_beam_width(channel, fit).pointing_exponent
    columns = {
        "paper_beam_width_cm": width / CM,
        "paper_required_snr_db": snr_db,
        "saved_db": np.maximum(snr_db - our_snr_db, 0),
        "eq24_beam_width_cm": np.where(usable, fit / CM, np.nan),
    }
    unusable = np.isfinite(width) & ~usable & (channel.larger_jitter > 0)
    return columns, Caveat.NO_POWER_LAW.where(np.isnan(width)) | Caveat.FIT_TOO_NARROW.where(unusable)


def optimum_columns(link: Link, *, width_only: bool = False) -> Columns:
    require(link, *DESIGN_QUANTITIES)

    def compute(block: Block) -> Columns:
        channel, target = block.channel.take(block.rows), block.values("target_outage")
        width = exact_beam_width(channel, target)
        constraints = constraint_flags(channel, width)
        columns = {"optimum_beam_width_cm": width / CM, "flags": constraints | validity.fading_flags(channel)}
        if width_only:
            return columns
        snr_db = exact_snr_db(with_beam_width(channel, width), target)
        papers, flags = _papers_answer(channel, target, snr_db)
        columns |= {"optimum_divergence_mrad": width / channel.distance / MRAD, **_snr_columns(block, snr_db)}
        return columns | {"on_constraint": constraints > 0, **papers, "flags": columns["flags"] | flags}

    # The search replaces the width, so any will do for a link that has none.
    has_width = link.beam_width_cm is not None or link.divergence_mrad is not None
    return gather(link if has_width else link.replace(beam_width_cm=100.0), compute)


def required_snr_db(link: Link, target_outage: Real = None) -> Real:
    """10 log10(γ/γ_th) at which the exact outage equals the target, at the link's own beam width.

    `target_outage` replaces the link's own. Right to 0.001 dB, whether turbulence or pointing dominates.
    """
    require(link)
    columns = required_snr_columns(link.replace(target_outage=target_outage))
    validity.warn(columns["flags"])
    return columns["required_snr_db"][()]


def optimum_beam_width(link: Link, target_outage: Real = None, *, full_output: bool = False) -> Any:
    """The beam width, in cm, that meets the target with the least SNR. Right to 0.2 %.

    The width is at least six aperture radii and at least the larger jitter. Jitter and boresight
    stay as given. It warns with `ValidityWarning` on a constraint or outside a model's range. With
    `full_output` it instead returns a `DesignResult`, with the SNR and the paper's answer.
    """
    require(link)
    columns = optimum_columns(link.replace(target_outage=target_outage), width_only=not full_output)
    if full_output:
        return DesignResult(**result_fields(columns))
    validity.warn(columns["flags"])
    return columns["optimum_beam_width_cm"][()]
