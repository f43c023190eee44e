"""The required SNR and the best beam of links, as table columns."""

import numpy as np

from fso_outage.analysis.design.beam_limits import constraint_flags, diffraction_flags
from fso_outage.analysis.design.exact_optimum import exact_beam_width, exact_snr_db
from fso_outage.analysis.design.paper_optimum import eq24_beam_width, paper_beam_width
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.channel.slant_path import SlantPath
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema.fields import CM, MRAD
from fso_outage.link.schema.forms import FORMS, quantities_of
from fso_outage.link.schema.requirements import has_sensitivity, has_shot_noise, has_waist, has_whole_receiver
from fso_outage.link.snr import log_threshold, power_from_snr_db
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.result_warnings import ResultWarning


def _snr_columns(block: Block, channel: Channel, snr_db: Array) -> Columns:
    """The paper's SNR, and the same as a power and as a mean SNR where the link has what those need."""
    # Without the path's losses, only the mean SNR is known.
    absolute = np.where(channel.path.has_known_loss, snr_db, np.nan)
    columns = {"required_snr_db": absolute}
    given = given_fields(block.link)
    if has_sensitivity(given):
        columns["required_transmit_power_dbm"] = power_from_snr_db(absolute, block.sensitivity_dbm)
    if "threshold" in quantities_of(given):
        mean_snr_db = block.mean_snr_db_at(channel.log_mean_gain - log_threshold(snr_db))
        columns["required_mean_snr_electrical_db"] = np.where(has_shot_noise(given), np.nan, mean_snr_db)
    return columns


def _receiver_flags(block: Block) -> Array | int:
    return validity.receiver_flags(block) if has_whole_receiver(given_fields(block.link)) else 0


def _for_detection(block: Block, columns: Columns) -> Columns:
    """The columns as they hold for heterodyne links: without the paper's SNR, and with half the saving."""
    if block.link.detection is None:
        return columns
    direct = block.snr_order == 2
    for name in columns.keys() & {"required_snr_db", "paper_required_snr_db"}:
        columns[name] = np.where(direct, columns[name], np.nan)
    if "saved_db" in columns:
        columns["saved_db"] = columns["saved_db"] * block.snr_order / 2
    return columns | {"flags": columns["flags"] | ResultWarning.NO_PAPER_SNR.where(~direct)}


def required_snr_columns(link: Link) -> Columns:
    def compute(block: Block) -> Columns:
        channel = block.channel.take(block.rows)
        target = block.values("target_outage")
        columns = _snr_columns(block, channel, exact_snr_db(channel, target))
        flags = validity.model_flags(block.channel)[block.rows] | validity.depth_flags(channel, target)
        return _for_detection(block, columns | {"flags": flags | _receiver_flags(block)})

    return gather(link, compute)


def _papers_answer(channel: Channel, target: Array, our_snr_db: Array) -> tuple[Columns, Array]:
    """It is empty for a beam with a waist, which changes the fading and the jitter that the paper holds."""
    by_width, snr_db = np.isnan(channel.waist), np.full(len(channel), np.nan)
    width = paper_beam_width(channel, np.where(by_width, channel.fading.tail_exponent, np.nan))
    if isinstance(channel.path, SlantPath):
        width = np.where(channel.is_under_diffraction(width), np.nan, width)
    rows = np.flatnonzero(np.isfinite(width))
    if rows.size:
        snr_db[rows] = exact_snr_db(channel.take(rows).with_beam_width(width[rows]), target[rows])
    fit = eq24_beam_width(
        np.where(np.isfinite(width), channel.fading.tail_exponent, np.nan),
        channel.pointing_errors.larger_jitter,
    )
    fit = np.where(fit > 0, fit, np.nan)
    eq6_law = channel.pointing_errors.beckmann(channel.with_beam_width(fit).equivalent_beam_width)
    usable = channel.fading.tail_exponent < eq6_law.tail_exponent
    columns = {
        "paper_beam_width_cm": width / CM,
        "paper_required_snr_db": snr_db,
        "saved_db": np.maximum(snr_db - our_snr_db, 0),
        "eq24_beam_width_cm": np.where(usable, fit / CM, np.nan),
    }
    unusable = np.isfinite(width) & ~usable & (channel.pointing_errors.larger_jitter > 0)
    no_power_law = np.where(by_width, validity.power_law_flags(channel), 0)
    return columns, no_power_law | ResultWarning.FIT_TOO_NARROW.where(unusable)


def _with_any_beam(link: Link) -> Link:
    """The search replaces the beam, so any of the right kind will do."""
    if link.beam_waist_cm is not None:
        return link
    # An uplink takes a divergence, and no width.
    name, value = ("beam_width_cm", 100.0) if link.altitude_km is None else ("divergence_mrad", 0.1)
    return link.replace(**{name: np.full(_beam_shape(link), value)})


def optimum_columns(link: Link, *, width_only: bool = False) -> Columns:
    def compute(block: Block) -> Columns:
        channel, target = block.channel.take(block.rows), block.values("target_outage")
        width = exact_beam_width(channel, target)
        constraints = constraint_flags(channel, width)
        best = channel.with_beam_width(width)
        of_the_model = validity.flags_at_any_beam(best) | validity.depth_flags(best, target)
        columns = {
            "optimum_beam_width_cm": best.beam_width / CM,
            "optimum_divergence_mrad": best.beam.divergence(best.path.distance) / MRAD,
            "flags": constraints | diffraction_flags(channel, width) | of_the_model,
        }
        if has_waist(given_fields(link)):
            columns["optimum_beam_waist_cm"] = best.waist / CM
        if width_only:
            return columns
        snr_db = exact_snr_db(best, target)
        papers, flags = _papers_answer(channel, target, snr_db)
        columns |= _snr_columns(block, best, snr_db) | {"on_constraint": constraints > 0, **papers}
        return _for_detection(block, columns | {"flags": columns["flags"] | flags | _receiver_flags(block)})

    return gather(_with_any_beam(link), compute)


def _beam_shape(link: Link) -> tuple[int, ...]:
    """The shape of the link's own beam, which the results keep although the search replaces the beam."""
    return np.shape(
        next((value for name, value in given_fields(link).items() if name in FORMS["beam_width"]), 0)
    )
