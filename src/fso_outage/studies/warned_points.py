"""Which points of a plotted column are in doubt. A row's warnings are those of all its results together."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fso_outage.analysis.questions import METRICS, QUESTIONS
from fso_outage.arrays import Array
from fso_outage.diagnostics import sentences_in
from fso_outage.metrics.caveats import Caveat
from fso_outage.metrics.methods import PROMISED_ACCURACY

# These say why a value is empty, and cast no doubt on any other.
_EXPLAINING_A_GAP = (
    Caveat.POINTING_DOMINATES,
    Caveat.NO_POWER_LAW,
    Caveat.EQUAL_SHAPES,
    Caveat.FIT_TOO_NARROW,
    Caveat.NO_PAPER_SNR,
    Caveat.ASYMPTOTE_ABOVE_ONE,
    Caveat.ASYMPTOTE_ABOVE_HALF,
)
# The caveats that bear only on some questions. The rest are about the model, and so bear on all.
_ONLY_ON = {
    ("outage",): (Caveat.FEW_OUTAGES, Caveat.UNDERFLOW),
    ("outage", "ber"): (Caveat.NO_BOUND,),
    ("ber", "capacity"): (Caveat.FEW_SAMPLES, Caveat.RATE_UNDERFLOW),
    tuple(METRICS): (Caveat.INACCURATE,),
    ("optimum_beam_width",): (
        Caveat.OPTIMUM_AT_APERTURE,
        Caveat.OPTIMUM_AT_JITTER,
        Caveat.OPTIMUM_AT_FLOOR,
        Caveat.UNDER_DIFFRACTION,
    ),
    ("budget",): (
        Caveat.NARROW_AT_LONGEST,
        Caveat.FADING_HELD,
        Caveat.NO_DISTANCE,
        Caveat.ANY_DISTANCE,
        Caveat.RECOVERS,
        Caveat.NO_ALLOWANCE,
    ),
    ("availability",): (Caveat.UNRESOLVED,),
}
_CAPS = {"outage": Caveat.ASYMPTOTE_ABOVE_ONE, "ber": Caveat.ASYMPTOTE_ABOVE_HALF}
# An estimate that rests on under 10 samples has a relative error of about 0.3 or more.
_LEAST_ERROR_OF_FEW_SAMPLES = 0.1


class WarnedPoints(NamedTuple):
    """Each has a truth value for each point."""

    warned: Array
    too_few_samples: Array
    # A capped asymptote says nothing.
    meaningless: Array


def _irrelevant_to(column: str) -> set[str]:
    caveats = list(_EXPLAINING_A_GAP)
    own = next((name for name, question in QUESTIONS.items() if column in question.study_columns), None)
    for questions, theirs in _ONLY_ON.items():
        if own is not None and own not in questions:
            caveats += theirs
    return {caveat.value for caveat in caveats}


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
            Caveat.FEW_SAMPLES: ~(errors < _LEAST_ERROR_OF_FEW_SAMPLES * values),
            Caveat.INACCURATE: ~(errors <= PROMISED_ACCURACY * values),
            Caveat.RATE_UNDERFLOW: values < 1e-300,
        }
        for caveat, where in is_its_own.items():
            if caveat.value in points:
                points[caveat.value] = points[caveat.value] & where
    none = np.zeros(len(values), bool)
    few = [points.get(caveat.value, none) for caveat in (Caveat.FEW_OUTAGES, Caveat.FEW_SAMPLES)]
    capped = having(_CAPS[column].value) if column in _CAPS else none
    return WarnedPoints(np.any([none, *points.values()], axis=0), np.any(few, axis=0), capped)
