"""Links: as users describe them, in SI units, and in blocks to compute."""

from fso_outage.link.model import Link, given_fields, impossible, require
from fso_outage.link.points import POINTS_IN_A_BLOCK, Block, blocks
from fso_outage.link.snr import DB_PER_LOG_GAIN, log_threshold, power_from_snr_db, snr_db_at
from fso_outage.vocabulary.fields import CM, KM, MM, MRAD

__all__ = [
    "CM",
    "DB_PER_LOG_GAIN",
    "KM",
    "MM",
    "MRAD",
    "POINTS_IN_A_BLOCK",
    "Block",
    "Link",
    "blocks",
    "given_fields",
    "impossible",
    "log_threshold",
    "power_from_snr_db",
    "require",
    "snr_db_at",
]
