"""Fading laws. To add one, subclass `FadingLaw` and name it in `LAWS` and among the choices of `fading`."""

from fso_outage.channel.fading.base import FadingLaw
from fso_outage.channel.fading.exponentiated_weibull import ExponentiatedWeibull
from fso_outage.channel.fading.fisher_snedecor import FisherSnedecor
from fso_outage.channel.fading.gamma_gamma import GammaGamma
from fso_outage.channel.fading.lognormal import Lognormal
from fso_outage.channel.fading.malaga import Malaga

LAWS: dict[str, type[FadingLaw]] = {
    "exponentiated_weibull": ExponentiatedWeibull,
    "gamma_gamma": GammaGamma,
    "lognormal": Lognormal,
    "malaga": Malaga,
    "fisher_snedecor": FisherSnedecor,
}
