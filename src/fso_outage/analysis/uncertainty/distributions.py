"""The distribution of an uncertain field, from a flag, a study or Python. Reading one needs no numpy."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

from fso_outage.diagnostics import Diagnostic
from fso_outage.errors import InputError
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.yaml_values import number
from fso_outage.link.schema import FIELDS, field_suggestion, two_form_problems
from fso_outage.link.schema.fields import ONLY_STEPS

if TYPE_CHECKING:
    from fso_outage.arrays import Array

_NUMERIC = [name for name, field in FIELDS.items() if field.is_continuous]
_AS_TEXT = (
    "write 25:45 for a uniform one, 1e-14:4e-14:log for one uniform in the logarithm, "
    "2e-14x/2 for a log-normal, or 35+-5 for a normal"
)
_KEYS = ({"low", "high"}, {"low", "high", "log"}, {"mean", "sd"}, {"median", "factor"})
_AS_KEYS = (
    "give low and high, with log: true if it is uniform in the logarithm; mean and sd; or median and factor"
)
# A normal distribution that loses less than this to the field's range is not worth a note.
_NOTED_SHARE = 1e-4


@dataclass(frozen=True)
class Uniform:
    """A field that lies anywhere between two values, with equal chance for it or for its logarithm."""

    name: str
    low: float
    high: float
    log: bool = False

    @property
    def centre(self) -> float:
        return math.sqrt(self.low * self.high) if self.log else (self.low + self.high) / 2

    def quantile(self, chances: "Array") -> "Array":
        if self.log:
            return self.low * (self.high / self.low) ** chances
        return self.low + (self.high - self.low) * chances


@dataclass(frozen=True)
class Normal:
    """A normal distribution, truncated to the field's range. What is left is scaled up to a total of 1.

    With `log` it is that of the field's natural logarithm, and `centre` is the field's median.
    """

    name: str
    centre: float
    sd: float
    log: bool = False

    def _chance_under(self, value: float) -> float:
        if self.log and value <= 0:
            return 0.0
        offset = math.log(value / self.centre) if self.log else value - self.centre
        return NormalDist().cdf(offset / self.sd)

    @property
    def _chances_of_the_limits(self) -> tuple[float, float]:
        return self._chance_under(FIELDS[self.name].lowest), self._chance_under(FIELDS[self.name].highest)

    @property
    def share_outside(self) -> float:
        low, high = self._chances_of_the_limits
        return 1 - (high - low)

    def quantile(self, chances: "Array") -> "Array":
        from scipy import special

        (low, high), field = self._chances_of_the_limits, FIELDS[self.name]
        offsets = self.sd * special.ndtri((low + (high - low) * chances).clip(1e-300, 1 - 1e-16))
        values = self.centre * math.e**offsets if self.log else self.centre + offsets
        return values.clip(field.lowest, field.highest)


Distribution = Uniform | Normal


def _keys_of_text(text: str) -> dict[str, Any]:
    def numbers(parts: Iterable[str]) -> list[float | None]:
        return [NumberStyle(".").parse(part) for part in parts]

    if len(parts := re.split(r"\+/?-|±", text)) == 2:
        return dict(zip(("mean", "sd"), numbers(parts), strict=True))
    if len(parts := re.split(r"[x×*]/", text)) == 2:
        return dict(zip(("median", "factor"), numbers(parts), strict=True))
    parts = text.split(":")
    if len(parts) == 2 or (len(parts) == 3 and parts[2].strip().lower() == "log"):
        return dict(zip(("low", "high"), numbers(parts[:2]), strict=True)) | {"log": len(parts) == 3}
    raise ValueError(f"{text!r:.40} is no distribution; {_AS_TEXT}")


def _possible(name: str, value: object) -> float:
    if problem := FIELDS[name].problem(number(value)):
        raise ValueError(problem)
    return number(value)


def _distribution(name: str, given: object) -> Distribution:
    if isinstance(given, str):
        given = _keys_of_text(given)
    elif isinstance(given, Sequence) and len(given) == 2:
        given = dict(zip(("low", "high"), given, strict=True))
    if not isinstance(given, Mapping) or set(given) not in _KEYS:
        raise ValueError(f"{given!r:.60} is no distribution; {_AS_KEYS}")
    if "median" in given:
        if _possible(name, given["median"]) <= 0 or number(given["factor"]) <= 1:
            raise ValueError(
                "a log-normal needs a median above 0 and a factor above 1; write it as in 2e-14x/2"
            )
        return Normal(name, number(given["median"]), math.log(number(given["factor"])), log=True)
    if "mean" in given:
        if number(given["sd"]) <= 0:
            raise ValueError(
                "its standard deviation must be above 0; give a certain field its one value instead"
            )
        return Normal(name, _possible(name, given["mean"]), number(given["sd"]))
    low, high, log = _possible(name, given["low"]), _possible(name, given["high"]), given.get("log", False)
    if not isinstance(log, bool):
        raise ValueError(f"log is {log!r:.20}; give true or false")
    if low >= high:
        raise ValueError(f"{low:g} is not under {high:g}; give the lower end first")
    if log and low <= 0:
        raise ValueError("a range in the logarithm needs ends above 0; raise the lower one, or leave log out")
    return Uniform(name, low, high, log)


def distributions_of(given: Mapping[str, object], option: str) -> tuple[Distribution, ...]:
    """Each field's distribution, in the fields' order. `option` is what the user gave them as."""
    if not isinstance(given, Mapping):
        raise InputError(f"{option}: give a distribution for each field's name, as in jitter_cm: 25:45")
    found, problems = {}, [f"{option}: {problem}" for problem in two_form_problems(given)]
    for name, value in given.items():
        try:
            if name in FIELDS and FIELDS[name].steps:
                raise ValueError(f"it {ONLY_STEPS}")
            if name not in _NUMERIC:
                raise ValueError(f"this is no numeric field; {field_suggestion(str(name), _NUMERIC)}")
            found[name] = _distribution(name, value)
        except ValueError as error:
            problems.append(f"{option} {name!s:.40}: {error}")
    if problems:
        raise InputError(*problems)
    return tuple(found[name] for name in _NUMERIC if name in found)


def distributions_of_flags(texts: Iterable[str]) -> tuple[Distribution, ...]:
    """The same for each --uncertain, which holds FIELD=RANGE, or several between commas."""
    given: dict[str, object] = {}
    for text in (part for each in texts for part in re.split(r",(?=\s*[A-Za-z][\w-]*=)", each)):
        name, equals, value = text.partition("=")
        name = name.strip().replace("-", "_")
        if not equals:
            raise InputError(f"--uncertain {text!r:.40}: write FIELD=RANGE, such as jitter_cm=25:45")
        if name in given:
            raise InputError(f"--uncertain {name:.40} is given twice; keep one")
        given[name] = value
    return distributions_of(given, "--uncertain")


def truncation_advice(distributions: Iterable[Distribution]) -> list[Diagnostic]:
    return [
        Diagnostic(
            "truncated",
            "note",
            f"{100 * each.share_outside:.2g} % of {each.name}'s distribution lies outside the field's "
            "range; the distribution was truncated there, and the rest scaled up",
            (each.name,),
        )
        for each in distributions
        if isinstance(each, Normal) and each.share_outside > _NOTED_SHARE
    ]
