"""The questions that can be put to a link."""

from dataclasses import dataclass

from fso_outage.errors import suggestion

FADES = ("turbulence", "jitter_x", "jitter_y")
# What sets the level of the gain, which does not matter to a link that is given by its mean SNR.
LEVEL = ("attenuation", "beam_width", "aperture_diameter")


@dataclass(frozen=True, eq=False)
class Task:
    """`needs` are the quantities that it always takes, and `reads` those that it uses if they are given."""

    needs: tuple[str, ...]
    reads: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    # The quantity that it finds the best value of.
    chooses: str | None = None

    def takes(self, quantity: str) -> bool:
        return quantity in self.needs or quantity in self.reads

    def method_problem(self, method: str) -> str | None:
        if method in self.methods:
            return None
        if method in METHODS:
            return (
                f"{method} is for rare events, and capacity is not ruled by them; "
                f"use {' or '.join(self.methods)}"
            )
        return f"{method!r} is unknown; {suggestion(str(method), self.methods)}"


SIMULATIONS = ("monte-carlo", "importance")
METHODS = ("exact", "asymptotic", *SIMULATIONS)
OUTAGE = Task((*FADES, "snr"), ("detection",), METHODS)
BER = Task((*FADES, "snr"), ("detection", "modulation"), METHODS)
CAPACITY = Task((*FADES, "snr"), ("detection",), ("exact", "monte-carlo"))
PARAMETERS = Task((), (*FADES, *LEVEL, "distance", "wavelength"))
DIVERSITY = Task(FADES, ("detection",))
LOSSES = Task((*FADES, *LEVEL), ("optics_loss",))
_SIZING = ("optics_loss", "detection", "sensitivity", "threshold")
REQUIRED_SNR = Task((*FADES, *LEVEL, "target"), _SIZING)
# The same as whichever of the SNR, the power and the mean SNR the link settles.
REQUIRED_LEVEL = Task((*FADES, "target"), _SIZING)
DESIGN = Task((*FADES, *LEVEL, "target"), (*_SIZING, "distance"), chooses="beam_width")
# With a target, it needs what fades too.
BUDGET = Task((*LEVEL, "snr"), ("optics_loss", "target", "distance", "wavelength"))
