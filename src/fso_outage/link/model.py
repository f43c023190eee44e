"""A link as users describe it, validated."""

import dataclasses
from functools import cached_property
from typing import Any

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.errors import InputError
from fso_outage.link import schema
from fso_outage.link.schema import (
    FIELDS,
    Requirements,
    field_suggestion,
    two_form_problems,
)
from fso_outage.link.schema.checks import link_problems
from fso_outage.link.schema.rules import PATH_TOO_LONG


def impossible(name: str, values: Array) -> Array:
    """Which values of a field are impossible."""
    field = FIELDS[name]
    if field.choices:
        return ~np.logical_or.reduce([values == choice for choice in field.choices])
    return ~((values >= field.lowest) & (values <= field.highest))


def _checked(name: str, value: Any) -> Any:
    field = FIELDS[name]
    kind = str if field.choices else float
    if type(value) is kind and not field.problem(value):
        return value
    try:
        if kind is float and np.asarray(value).dtype.kind in "bc":
            raise TypeError
        values = np.array(value, dtype=kind)
    except (TypeError, ValueError):
        raise InputError(f"{name}: {value!r:.60} is not a number or an array of numbers") from None
    if (bad := impossible(name, values)).any():
        index = tuple(int(i) for i in np.argwhere(bad)[0]) if values.ndim else ()
        raise InputError(f"{name}{list(index) or ''}: {field.problem(values[index].item())}")
    values.flags.writeable = False
    return values if values.ndim else values.item()


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Link:
    """One FSO link, or many: any field may be an array, and the fields broadcast together.

    The unit is in each name, and `fso-outage outage --help` says what each field means. Give each
    quantity in one form, and only what the answer depends on. A field left as None has its default.
    An impossible value raises `InputError`; so does using a link that lacks what the use needs.
    """

    distance_km: Real = None
    wavelength_nm: Real = None
    aperture_diameter_cm: Real = None
    cn2: Real = None
    rytov_variance: Real = None
    fading_alpha: Real = None
    fading_beta: Real = None
    scintillation_index: Real = None
    scatter_fraction: Real = None
    visibility_km: Real = None
    attenuation_db_per_km: Real = None
    fog_model: Any = None
    visibility_threshold: Real = None
    precipitation_mm_per_hour: Real = None
    precipitation: Any = None
    optics_loss_db: Real = None
    beam_width_cm: Real = None
    divergence_mrad: Real = None
    divergence_full_mrad: Real = None
    divergence_fwhm_mrad: Real = None
    jitter_cm: Real = None
    jitter_mrad: Real = None
    phi: Real = None
    jitter_x_cm: Real = None
    jitter_x_mrad: Real = None
    phi_x: Real = None
    jitter_y_cm: Real = None
    jitter_y_mrad: Real = None
    phi_y: Real = None
    jitter_correlation: Real = None
    boresight_x_cm: Real = None
    boresight_x_mrad: Real = None
    boresight_y_cm: Real = None
    boresight_y_mrad: Real = None
    snr_db: Real = None
    transmit_power_dbm: Real = None
    transmit_power_mw: Real = None
    mean_snr_db: Real = None
    sensitivity_dbm: Real = None
    threshold_snr_db: Real = None
    target_outage: Real = None
    fading: Any = None
    averaging: Any = None
    wave: Any = None
    overlap: Any = None
    detection: Any = None
    modulation: Any = None

    def __post_init__(self) -> None:
        vars(self)["_names_its_law"] = self.fading is not None
        fading = FIELDS["fading"].default if self.fading is None else self.fading
        self._set(
            {name: value for name, value in vars(self).items() if value is not None and name in FIELDS}
            | {"fading": fading}
        )

    def _set(self, given: dict[str, Any]) -> None:
        problems = two_form_problems(given)
        for name, value in given.items():
            try:
                object.__setattr__(self, name, _checked(name, value))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        self.shape  # noqa: B018 (refuses fields that do not broadcast)
        changes_the_path = "distance_km" in given or "cn2" in given
        has_path = self.distance_km is not None and self.cn2 is not None
        if changes_the_path and has_path and np.any(PATH_TOO_LONG.broken(vars(self))):
            raise InputError(str(PATH_TOO_LONG))

    @classmethod
    def preset(cls, name: str, /, **changes: Any) -> "Link":
        """The paper's link with Fig. 2's largest jitter, in `moderate` or `strong` turbulence."""
        link = cls(**schema.preset(name))
        vars(link)["_from_preset"] = frozenset(given_fields(link))
        return link.replace(**changes)

    def replace(self, **changes: Any) -> "Link":
        """A copy with other values. A quantity given in a new form drops its old form."""
        if unknown := [name for name in changes if name not in FIELDS]:
            raise InputError(*(f"{name} is unknown; {field_suggestion(name)}" for name in unknown))
        changes = {name: value for name, value in changes.items() if value is not None}
        # The fields that stay have been checked already.
        copy = object.__new__(Link)
        vars(copy).update(schema.overlay(given_fields(self), changes))
        vars(copy)["_names_its_law"] = vars(self)["_names_its_law"] or "fading" in changes
        vars(copy)["_from_preset"] = _from_preset(self).difference(changes)
        copy._set(changes)
        return copy

    @cached_property
    def _given(self) -> dict[str, Any]:
        values = vars(self)
        return {name: value for name in schema.NAMES if (value := values.get(name)) is not None}

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape to which the fields broadcast, and so the shape of each result."""
        shapes = {name: value.shape for name, value in given_fields(self).items() if hasattr(value, "shape")}
        try:
            return next(iter(shapes.values())) if len(shapes) == 1 else np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"these fields do not broadcast together: {shapes}") from None

    def __repr__(self) -> str:
        return f"Link({', '.join(f'{name}={value!r}' for name, value in given_fields(self).items())})"


def given_fields(link: Link) -> dict[str, Any]:
    """The fields that are set, in the fields' order."""
    return link._given


def _from_preset(link: Link) -> frozenset[str]:
    return vars(link).get("_from_preset", frozenset())


def named_fields(link: Link) -> set[str]:
    """The fields that its user gave, which leaves out a preset's, and a law that is only the default."""
    named = given_fields(link).keys() - _from_preset(link)
    return named if vars(link)["_names_its_law"] else named - {"fading"}


def require(link: Link, requirements: Requirements) -> None:
    """Refuse a link of which a question with these requirements cannot be asked."""
    if problems := link_problems(given_fields(link), requirements):
        raise InputError(*(problem.message for problem in problems))
