"""The words of a verdict, as they stand in results/claims.csv."""

REPRODUCED = "reproduced"
ASSUMED = "reproduced under a stated assumption"
SETTLED = "a conjecture, settled here"
UNDECIDABLE = "not decidable from the text"
DIFFERS = "differs"
NOT_APPLICABLE = "not applicable"
VERDICTS = (REPRODUCED, ASSUMED, SETTLED, UNDECIDABLE, DIFFERS, NOT_APPLICABLE)
# How much a disagreement matters, the gravest first.
RANKS = ("changes a result", "a misprint with no effect", "rounding or wording")
# The section of the checks that are ours, and are not counted among the paper's claims.
OUR_CHECKS = "Our checks"
# Between the readings in one `tried` cell.
BETWEEN_READINGS = " | "
