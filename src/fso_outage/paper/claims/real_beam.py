"""How this config's link fades as a spherical wave, where the paper takes a plane one.

This tests an assumption of the paper and not its arithmetic, so it has no verdict.
"""

import pandas as pd

from fso_outage.link.schema import NAMES
from fso_outage.link.schema.checks import wave_advice
from fso_outage.link.schema.requirements import WHOLE_CHANNEL
from fso_outage.link.snr import DB_PER_LOG_GAIN
from fso_outage.paper.claims.results import PAPERS_WEATHERS
from fso_outage.paper.claims.this_link import required_snr_db, with_largest_jitter
from fso_outage.paper.claims.verdicts import REAL_BEAM, filled
from fso_outage.paper.points import channel_of

_SAME = "as much as"


def _compared(links: pd.DataFrame) -> pd.DataFrame:
    """The paper's two weathers, or else the least and the most turbulent; the calmer one first."""
    papers = links[links.weather.isin(PAPERS_WEATHERS)]
    links = (papers if len(papers) == len(PAPERS_WEATHERS) else links).sort_values("cn2", kind="stable")
    return links.iloc[[0, -1]].drop_duplicates("weather")


def _index(value: float) -> str:
    return filled("{:#.2g}", [value])


def _order(value: float, other: float) -> str:
    """How two indices compare, to the digits that are shown."""
    if _index(value) == _index(other):
        return _SAME
    return "more than" if value > other else "less than"


def _snr(excess_db: float) -> str:
    return f"{abs(excess_db):.1f} dB {'more' if excess_db > 0 else 'less'}"


def _wave(links: pd.DataFrame) -> tuple[str, str]:
    """What to call the spherical wave, and a sentence on whether the link's beam is one."""
    if "wave" in links:
        return (
            "For this beam, a spherical wave,",
            "This config takes a spherical wave, and the paper a plane one.",
        )
    fields = links.sort_values("cn2").iloc[-1].filter(NAMES).to_dict()
    if wave_advice(fields, [WHOLE_CHANNEL]):
        return (
            "For the real beam, a spherical wave,",
            "The beam spreads, but the paper takes it for a plane wave.",
        )
    return (
        "If the beam is a spherical wave,",
        "The paper takes a plane wave, which may suit a beam this narrow.",
    )


def _sentences(links: pd.DataFrame) -> tuple[str, str]:
    if not links.cn2.any():
        return "The kind of wave makes no difference here.", "This config has no turbulence."
    opening, premise = _wave(links)
    channel = channel_of(links, wave="spherical")
    plane, spherical = (
        channel_of(links, wave="plane").fading.scintillation_index,
        channel.fading.scintillation_index,
    )
    if len(links) == 1:
        return f"{opening} the link fades {_order(spherical[0], plane[0])} for a plane wave.", (
            f"{premise} The scintillation index is {_index(spherical[0])} for a spherical wave and "
            f"{_index(plane[0])} for a plane one."
        )
    calm, rough = links.weather
    order, planes_order = _order(*spherical[::-1]), _order(*plane[::-1])
    headline = f"{opening} {rough} turbulence fades {order} {calm}"
    if order == planes_order:
        headline += ", as for a plane wave"
    elif _SAME not in (order, planes_order):
        headline += f", not {planes_order.removesuffix(' than')}"
    snr_db = required_snr_db(channel)
    same_air = snr_db + DB_PER_LOG_GAIN * channel.path.log_transmittance
    return f"{headline}.", (
        f"{premise} The scintillation index is {_index(spherical[1])} in {rough} against "
        f"{_index(spherical[0])} in {calm} for a spherical wave, and {_index(plane[1])} against "
        f"{_index(plane[0])} for a plane one. The outage also depends on how clear the air is. "
        f"For an outage of 1e-6 at Fig. 2's largest jitter, the spherical wave needs "
        f"{_snr(same_air[1] - same_air[0])} SNR in {rough} than in {calm} if the air is equally clear, and "
        f"{_snr(snr_db[1] - snr_db[0])} with each weather's own air."
    )


def row(links: pd.DataFrame) -> dict[str, str]:
    """A row of the claims table, from the links of Fig. 2."""
    headline, evidence = _sentences(_compared(with_largest_jitter(links)))
    return {"id": "real_beam", "section": REAL_BEAM, "claim": headline, "evidence": evidence}
