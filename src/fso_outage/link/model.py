"""A link as users describe it, validated."""

# With this, `help(Link)` shows ArrayLike by its name and not as its long definition.
from __future__ import annotations

import dataclasses
import functools
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.arrays import Array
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

# One of a field's words, or an array of them.
Choice: TypeAlias = str | ArrayLike


def impossible(name: str, values: Array) -> Array:
    """Which values of a field are impossible."""
    field = FIELDS[name]
    if field.choices:
        return ~np.logical_or.reduce([values == choice for choice in field.choices])
    if field.steps:
        return ~np.isin(values, field.steps)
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

    Give each quantity in one form, and only what the answer depends on. The boresight, the jitter's
    correlation, the precipitation and the optics' loss are 0 unless given. The manual's page "Link fields"
    and ``fso-outage outage --help`` give each field's range.

    Parameters
    ----------
    distance_km, wavelength_nm, aperture_diameter_cm : array_like, optional
        The path's length, the light's wavelength and the receiver's diameter.
    altitude_km, elevation_deg : array_like, optional
        In place of `distance_km`: the height of a satellite or a platform, and its angle over the horizon.
    station_altitude_m : array_like, default 0
        The height of the ground station of such a slant path.
    direction : {"downlink", "uplink"}, default "downlink"
        Whether that station receives or transmits.
    ground_cn2, wind_m_per_s : array_like, optional
        A slant path's turbulence, by the Hufnagel-Valley profile: Cn² at the station in m^(−2/3), and the
        RMS wind from 5 to 20 km up.
    zenith_transmittance : array_like, optional
        A slant path's loss in the air, as the share of the power that is left straight up.
    cn2, rytov_variance, scintillation_index, fading_alpha, fading_beta : array_like, optional
        The turbulence: as Cn² in m^(−2/3), as a plane wave's Rytov variance, as the variance of the fading at
        the detector, or as the fading law's two shapes.
    scatter_fraction : array_like, optional
        The share of the power that is scattered, for Málaga fading.
    visibility_km, attenuation_db_per_km : array_like, optional
        The loss in the air: as a visibility, or in optical dB/km.
    fog_model : {"kim", "kruse", "naboulsi_advection", "naboulsi_radiation"}, default "kim"
        The law that turns a visibility into a loss.
    visibility_threshold : array_like, default 0.02
        The contrast at which the visibility is defined.
    precipitation_mm_per_hour : array_like, optional
        The rate of rain or snow, as liquid water.
    precipitation : {"rain", "dry_snow", "wet_snow"}, default "rain"
        What is falling.
    optics_loss_db : array_like, optional
        The loss in the optics of both ends, in optical dB.
    beam_width_cm, divergence_mrad, divergence_full_mrad, divergence_fwhm_mrad : array_like, optional
        The beam: as its 1/e² radius at the receiver, or as a half angle, a full angle or a full angle at
        half power.
    beam_waist_cm, focus_km : array_like, optional
        Or the beam at its transmitter: its 1/e² radius there and, unless it is collimated, the distance to
        its focus. It then spreads by diffraction and turbulence, and its wander adds to the jitter.
    tracking : {"none", "ideal"}, default "none"
        Whether the transmitter follows a beacon, which takes out that wander.
    point_ahead_urad : array_like, optional
        The angle between the beam and the beacon on a slant path. By default it is that of an overhead pass.
    jitter_cm, jitter_mrad, phi : array_like, optional
        The jitter of each axis: as the standard deviation of the beam's position or of its angle, or as
        φ = ω_zeq/2σ.
    jitter_x_cm, jitter_x_mrad, phi_x, jitter_y_cm, jitter_y_mrad, phi_y : array_like, optional
        The same for the horizontal and the vertical axis apart.
    jitter_correlation : array_like, optional
        The correlation of the two axes.
    boresight_x_cm, boresight_x_mrad, boresight_y_cm, boresight_y_mrad : array_like, optional
        The beam's mean offset from the receiver.
    snr_db, mean_snr_db, transmit_power_dbm, transmit_power_mw : array_like, optional
        The signal: as the paper's SNR over its threshold, as the SNR at the mean received power, or as a
        power. Both SNRs are in electrical dB. With `snr_db`, the link is out while its channel gain is under
        ½·10^(−snr_db/20).
    sensitivity_dbm, threshold_snr_db : array_like, optional
        The received power, and the SNR in electrical dB, under which the link is out.
    threshold_ber : array_like, optional
        In place of `threshold_snr_db`: the bit error rate over which the link is out.
    responsivity_a_per_w : array_like, optional
        In place of `sensitivity_dbm`: a photodiode's responsivity, before any avalanche gain.
    noise_current_na, load_resistance_ohm, temperature_k : array_like, optional
        Its circuit's noise: as an RMS current, or as that of a resistor at a temperature.
    bandwidth_mhz, dark_current_na, background_power_nw : array_like, optional
        Its noise bandwidth, without which there is no shot noise, and two sources of that beside the signal.
    apd_gain, excess_noise_factor : array_like, default 1
        Its avalanche gain M, and the excess noise factor F at that gain.
    target_outage : array_like, optional
        The outage probability that a design must meet.
    target_ber, target_capacity : array_like, optional
        The mean bit error rate, or the ergodic capacity in bit/s/Hz, that `solve` must reach instead.
    fading : str, optional
        The law of the fading: "exponentiated_weibull", which is the default and the paper's, "gamma_gamma",
        "lognormal", "malaga", "fisher_snedecor", or "wave_optics", which is a table from simulation.
    averaging : {"aperture", "none"}, default "aperture"
        Whether the aperture averages the fading.
    wave : {"plane", "spherical"}, default "plane"
        The wave whose scintillation is computed. The paper's is plane, but a diverging beam is spherical.
    overlap : {"gaussian", "exact"}, default "gaussian"
        How the beam's share on the aperture is found. The first is Eq. (6), which needs a wide beam.
    detection : {"direct", "heterodyne"}, default "direct"
        Whether the SNR goes as the square of the received power, or as that power.
    modulation : {"ook", "bpsk", "dpsk", "fsk", "pam", "ppm", "qam"}, default "ook"
        The scheme, for the bit error rate and for `threshold_ber`.
    modulation_order : array_like, optional
        The number of symbols of "pam", "ppm" or "qam", which is a power of 2.
    gain : array_like, optional
        The gain at which `gain_distribution` gives the law.
    gain_relative_to : {"mean", "centred", "transmitted"}, default "mean"
        The power that a gain of 1 stands for.

    Raises
    ------
    InputError
        If a value is impossible, a quantity is given in two forms, or the arrays do not broadcast.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Section II.

    Examples
    --------
    >>> from fso_outage import Link
    >>> Link(distance_km=[[1], [2]], jitter_mrad=[0.05, 0.1, 0.2]).shape
    (2, 3)
    """

    distance_km: ArrayLike | None = None
    wavelength_nm: ArrayLike | None = None
    aperture_diameter_cm: ArrayLike | None = None
    altitude_km: ArrayLike | None = None
    elevation_deg: ArrayLike | None = None
    station_altitude_m: ArrayLike | None = None
    direction: Choice | None = None
    ground_cn2: ArrayLike | None = None
    wind_m_per_s: ArrayLike | None = None
    zenith_transmittance: ArrayLike | None = None
    cn2: ArrayLike | None = None
    rytov_variance: ArrayLike | None = None
    fading_alpha: ArrayLike | None = None
    fading_beta: ArrayLike | None = None
    scintillation_index: ArrayLike | None = None
    scatter_fraction: ArrayLike | None = None
    visibility_km: ArrayLike | None = None
    attenuation_db_per_km: ArrayLike | None = None
    fog_model: Choice | None = None
    visibility_threshold: ArrayLike | None = None
    precipitation_mm_per_hour: ArrayLike | None = None
    precipitation: Choice | None = None
    optics_loss_db: ArrayLike | None = None
    beam_width_cm: ArrayLike | None = None
    divergence_mrad: ArrayLike | None = None
    divergence_full_mrad: ArrayLike | None = None
    divergence_fwhm_mrad: ArrayLike | None = None
    beam_waist_cm: ArrayLike | None = None
    focus_km: ArrayLike | None = None
    tracking: Choice | None = None
    point_ahead_urad: ArrayLike | None = None
    jitter_cm: ArrayLike | None = None
    jitter_mrad: ArrayLike | None = None
    phi: ArrayLike | None = None
    jitter_x_cm: ArrayLike | None = None
    jitter_x_mrad: ArrayLike | None = None
    phi_x: ArrayLike | None = None
    jitter_y_cm: ArrayLike | None = None
    jitter_y_mrad: ArrayLike | None = None
    phi_y: ArrayLike | None = None
    jitter_correlation: ArrayLike | None = None
    boresight_x_cm: ArrayLike | None = None
    boresight_x_mrad: ArrayLike | None = None
    boresight_y_cm: ArrayLike | None = None
    boresight_y_mrad: ArrayLike | None = None
    snr_db: ArrayLike | None = None
    transmit_power_dbm: ArrayLike | None = None
    transmit_power_mw: ArrayLike | None = None
    mean_snr_db: ArrayLike | None = None
    sensitivity_dbm: ArrayLike | None = None
    threshold_snr_db: ArrayLike | None = None
    threshold_ber: ArrayLike | None = None
    target_outage: ArrayLike | None = None
    target_ber: ArrayLike | None = None
    target_capacity: ArrayLike | None = None
    responsivity_a_per_w: ArrayLike | None = None
    noise_current_na: ArrayLike | None = None
    load_resistance_ohm: ArrayLike | None = None
    temperature_k: ArrayLike | None = None
    bandwidth_mhz: ArrayLike | None = None
    dark_current_na: ArrayLike | None = None
    background_power_nw: ArrayLike | None = None
    apd_gain: ArrayLike | None = None
    excess_noise_factor: ArrayLike | None = None
    fading: Choice | None = None
    averaging: Choice | None = None
    wave: Choice | None = None
    overlap: Choice | None = None
    detection: Choice | None = None
    modulation: Choice | None = None
    modulation_order: ArrayLike | None = None
    gain: ArrayLike | None = None
    gain_relative_to: Choice | None = None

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
    def preset(cls, name: str, /, **changes: ArrayLike | None) -> Link:
        """The paper's link with the largest jitter of its Fig. 2, or a typical downlink from a low orbit.

        Parameters
        ----------
        name : {"moderate", "strong", "leo_downlink"}
            The paper's weather: haze with moderate turbulence, or clear air with strong turbulence. The
            downlink has typical values, which are no mission's.
        **changes : array_like
            Fields that replace the preset's, as for `replace`.

        Returns
        -------
        Link
            A link that lacks only its signal, such as `snr_db`.

        Examples
        --------
        >>> from fso_outage import Link
        >>> Link.preset("strong", jitter_cm=20).distance_km
        3.0
        """
        return _preset_link(tuple(schema.preset(name).items())).replace(**changes)

    def replace(self, **changes: ArrayLike | None) -> Link:
        """A copy with other values.

        Parameters
        ----------
        **changes : array_like
            New values, by field. A quantity that is given in a new form drops its old form. None changes
            nothing.

        Returns
        -------
        Link
            The copy.

        Examples
        --------
        >>> from fso_outage import Link
        >>> Link(jitter_cm=35).replace(jitter_mrad=0.1)
        Link(jitter_mrad=0.1, fading='exponentiated_weibull')
        """
        if unknown := [name for name in changes if name not in FIELDS]:
            raise InputError(*(f"{name} is unknown; {field_suggestion(name)}" for name in unknown))
        changes = {name: value for name, value in changes.items() if value is not None}
        # The fields that stay have been checked already.
        copy = object.__new__(Link)
        vars(copy).update(schema.without(given_fields(self), changes))
        vars(copy)["_names_its_law"] = vars(self)["_names_its_law"] or "fading" in changes
        vars(copy)["_from_preset"] = _from_preset(self).difference(changes)
        copy._set(changes)
        return copy

    @functools.cached_property
    def _given(self) -> dict[str, Any]:
        values = vars(self)
        return {name: value for name in schema.NAMES if (value := values.get(name)) is not None}

    @functools.cached_property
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


def array_fields(link: Link) -> dict[str, Array]:
    """The fields that are set to an array, and not to one value."""
    return {name: value for name, value in given_fields(link).items() if np.ndim(value)}


@functools.cache
def _preset_link(fields: tuple[tuple[str, Any], ...]) -> Link:
    """Cached, so that a preset's fields are checked once."""
    link = Link(**dict(fields))
    vars(link)["_from_preset"] = frozenset(given_fields(link))
    return link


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
