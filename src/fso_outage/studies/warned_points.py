"""Which points of a plotted column are in doubt. A row's warnings are those of all its results together."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fso_outage.analysis.questions import METRICS, QUESTIONS
from fso_outage.arrays import Array
from fso_outage.diagnostics import sentences_in
from fso_outage.metrics.methods import PROMISED_ACCURACY
from fso_outage.metrics.result_warnings import ResultWarning

# These say why a value is empty, and cast no doubt on any other.
_EXPLAINING_A_GAP = (
    ResultWarning.POINTING_DOMINATES,
    ResultWarning.NO_POWER_LAW,
    ResultWarning.NO_KNOWN_TAIL,
    ResultWarning.EQUAL_SHAPES,
    ResultWarning.FIT_TOO_NARROW,
    ResultWarning.NO_PAPER_SNR,
    ResultWarning.NO_DENSITY,
    ResultWarning.ASYMPTOTE_ABOVE_ONE,
    ResultWarning.ASYMPTOTE_ABOVE_HALF,
)
# These bear on a budget's longest distance or lowest elevation, and not on its margin.
_AT_THE_FAR_LIMIT = (
    ResultWarning.PAST_TABLE_AT_LONGEST,
    ResultWarning.STRONG_DOWNLINK_AT_LOWEST,
    ResultWarning.STRONG_UPLINK_AT_LOWEST,
    ResultWarning.WIDE_WAIST_AT_LONGEST,
    ResultWarning.FADING_HELD_AT_LOWEST,
    ResultWarning.NO_ELEVATION,
    ResultWarning.ANY_ELEVATION,
)
# The warnings that bear only on some questions. The rest are about the model, and so bear on all.
_ONLY_ON = {
    ("outage",): (ResultWarning.FEW_OUTAGES, ResultWarning.UNDERFLOW),
    ("outage", "ber"): (ResultWarning.NO_BOUND,),
    ("ber", "capacity"): (ResultWarning.FEW_SAMPLES, ResultWarning.RATE_UNDERFLOW),
    tuple(METRICS): (ResultWarning.INACCURATE,),
    ("optimum_beam_width",): (
        ResultWarning.OPTIMUM_AT_APERTURE,
        ResultWarning.OPTIMUM_AT_JITTER,
        ResultWarning.OPTIMUM_AT_FLOOR,
        ResultWarning.UNDER_DIFFRACTION,
        ResultWarning.OPTIMUM_AT_DIFFRACTION,
        ResultWarning.OPTIMUM_AT_WIDEST_WAIST,
    ),
    ("budget",): (
        ResultWarning.NARROW_AT_LONGEST,
        *_AT_THE_FAR_LIMIT,
        ResultWarning.FADING_HELD,
        ResultWarning.NO_DISTANCE,
        ResultWarning.ANY_DISTANCE,
        ResultWarning.RECOVERS,
        ResultWarning.NO_ALLOWANCE,
    ),
    ("availability",): (ResultWarning.UNRESOLVED,),
}
_CAPS = {"outage": ResultWarning.ASYMPTOTE_ABOVE_ONE, "ber": ResultWarning.ASYMPTOTE_ABOVE_HALF}
# An estimate that rests on under 10 samples has a relative error of about 0.3 or more.
_LEAST_ERROR_OF_FEW_SAMPLES = 0.1


class WarnedPoints(NamedTuple):
    """Each has a truth value for each point."""

    warned: Array
    too_few_samples: Array
    # A capped asymptote says nothing.
    meaningless: Array


def _irrelevant_to(column: str) -> set[str]:
    warnings = list(_EXPLAINING_A_GAP)
    own = next((name for name, question in QUESTIONS.items() if column in question.study_columns), None)
    for questions, theirs in _ONLY_ON.items():
        if own is not None and own not in questions:
            warnings += theirs
    if column == "margin_optical_db":
        warnings += _AT_THE_FAR_LIMIT
    return {warning.value for warning in warnings}


def warned_points(column: str, values: Array, warnings: Array, errors: Array | None) -> WarnedPoints:
    """Where several metrics share a warning's words, the column's `errors` show if it is its own."""
    texts = pd.Series(warnings, dtype="category")
    sentences = {text: set(sentences_in(text)) for text in texts.cat.categories if text}

    def having(*wanted: str) -> Array:
        return texts.isin([text for text, own in sentences.items() if not own.isdisjoint(wanted)]).to_numpy()

    relevant = set().union(*sentences.values()) - _irrelevant_to(column)
    points = {sentence: having(sentence) for sentence in relevant}
    if errors is not None:
        is_its_own = {
            ResultWarning.FEW_SAMPLES: ~(errors < _LEAST_ERROR_OF_FEW_SAMPLES * values),
            ResultWarning.INACCURATE: ~(errors <= PROMISED_ACCURACY * values),
            ResultWarning.RATE_UNDERFLOW: values < 1e-300,
        }
        for warning, where in is_its_own.items():
            if warning.value in points:
                points[warning.value] = points[warning.value] & where
    none = np.zeros(len(values), bool)
    few = [
        points.get(warning.value, none) for warning in (ResultWarning.FEW_OUTAGES, ResultWarning.FEW_SAMPLES)
    ]
    capped = having(_CAPS[column].value) if column in _CAPS else none
    return WarnedPoints(np.any([none, *points.values()], axis=0), np.any(few, axis=0), capped)
