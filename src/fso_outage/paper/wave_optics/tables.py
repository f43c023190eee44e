"""The tables of a wave-optics run: each simulated case beside the formulas."""

import json
from pathlib import Path as File
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.analysis.fitting.blocks import MOST_BLOCKS
from fso_outage.analysis.fitting.laws import LawFit, fades_db, fading_only_link, fit_laws, probabilities_below
from fso_outage.analysis.fitting.likelihood import FINE_NODES, Histogram
from fso_outage.arrays import Real
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.diagnostics import SEPARATOR
from fso_outage.io.files import write_text
from fso_outage.io.tables.frames import link_of
from fso_outage.io.writing import write_csv
from fso_outage.link.model import Link
from fso_outage.link.schema.fields import CM, KM, MM, NM
from fso_outage.metrics import result_warnings
from fso_outage.metrics.derived import derived_columns
from fso_outage.metrics.evaluate import outage_columns
from fso_outage.paper.parameters import link_table, snr_range
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Path
from fso_outage.wave_optics.statistics import SimulatedFading, mean_and_error

DEPTHS = {"1e-2": 1e-2, "1e-3": 1e-3, "1e-4": 1e-4}
LAWS = ("exponentiated_weibull", "gamma_gamma", "lognormal")
# A law fits as long as its fade is this near the simulated one, in optical dB.
FIT_DB = 0.5
_CHANCES = 10 ** -np.arange(0.5, 9, 0.25)
_MOST_LEVELS, _MOST_SNRS, _WIDEST_SNR_SPAN_DB = 80, 100, 200
Entry = dict[str, Any]


def _by_formula(entry: Entry, law: str = LAWS[0]) -> Link:
    path = entry["path"]
    lengths = {"distance_km": path["distance"] / KM, "wavelength_nm": path["wavelength"] / NM}
    lengths["aperture_diameter_cm"] = path["aperture_diameter"] / CM
    return fading_only_link(**lengths, cn2=path["cn2"], wave=path["wave"], fading=law)


def _matched(fading: SimulatedFading) -> Link:
    """The law of Eq. (3) at the simulated index, which takes Eq. (5) out of the test."""
    return fading_only_link(scintillation_index=fading.scintillation_index[0])


def _fitted(fading: SimulatedFading) -> list[LawFit]:
    """Each law by maximum likelihood, as for a measured record. A block is some whole realisations."""
    blocks = min(len(fading.shares), MOST_BLOCKS)
    shares = np.array([part.sum(axis=0) for part in np.array_split(fading.shares, blocks)])
    block, place = shares.nonzero()
    seen = fading.centres_db[place] / DB_PER_NEPER, shares[block, place], block, -np.inf
    return fit_laws(Histogram.of(*seen), Histogram.of(*seen, FINE_NODES))


def _fits_down_to(link: Link, fading: SimulatedFading, mean_db: Real = 0.0) -> float:
    fits = np.abs(fades_db(link, _CHANCES) + mean_db - fading.fades_db(_CHANCES)[0]) <= FIT_DB
    return float(_CHANCES[np.logical_and.accumulate(fits)][-1]) if fits[0] else np.nan


def _measured(entry: Entry, fading: SimulatedFading, depths: list[str]) -> dict[str, Any]:
    index, error = fading.scintillation_index
    row = entry["labels"] | {"scintillation_index": index, "scintillation_index_error": error}
    for name, *levels in zip(
        depths, *fading.fades_db(np.array([DEPTHS[each] for each in depths])), strict=True
    ):
        row |= {
            f"fade_{name}_{part}optical_db": level
            for part, level in zip(("", "low_", "high_"), levels, strict=True)
        }
    grid = entry["grid"]
    sizes = {"grid_points": grid["size"], "grid_step_mm": grid["step"] / MM, "screens": grid["screens"]}
    return row | sizes | {"realisations": entry["realisations"]}


def _formula_index(entry: Entry) -> dict[str, float]:
    derived = derived_columns(_by_formula(entry), "parameters")
    return {
        "rytov_variance": derived["rytov_variance"].item(),
        "formula_index": derived["scintillation_index"].item(),
    }


def _summary(entry: Entry, fading: SimulatedFading) -> dict[str, Any]:
    link = _by_formula(entry)
    row = _measured(entry, fading, list(DEPTHS)) | _formula_index(entry)
    for prefix, law in (("weibull", link), ("matched_weibull", _matched(fading))):
        fades = fades_db(law, list(DEPTHS.values()))
        row |= {f"{prefix}_fade_{name}_optical_db": level for name, level in zip(DEPTHS, fades, strict=True)}
        row[f"{prefix}_fits_down_to"] = _fits_down_to(law, fading)
    warnings = result_warnings.describe(derived_columns(link, "parameters")["flags"]).item()
    return row | {"least_resolved": fading.least_resolved, "warnings": warnings}


def _fit_row(entry: Entry, fading: SimulatedFading, fit: LawFit) -> dict[str, Any]:
    law = fit.fitted
    row = {name: entry["labels"][name] for name in ("weather", "wave")} | {"fading": fit.family.name}
    row |= {name: float(value) for name, value in law.link_fields().items()} | {"verdict": fit.verdict}
    fades = fades_db(law.link, list(DEPTHS.values())) + law.mean_db
    row |= {f"fade_{name}_optical_db": level for name, level in zip(DEPTHS, fades, strict=True)}
    return row | {
        "fits_down_to": _fits_down_to(law.link, fading, law.mean_db),
        "warnings": SEPARATOR.join(fit.bounds_reached),
    }


def _distribution(entry: Entry, fading: SimulatedFading, fits: list[LawFit]) -> pd.DataFrame:
    levels, under, error = fading.distribution
    count = np.searchsorted(under, 0.9)
    shown = slice(0, count, max(1, -(-count // _MOST_LEVELS)))
    laws = {law: _by_formula(entry, law) for law in LAWS} | {"matched_weibull": _matched(fading)}
    columns = {
        "fade_optical_db": levels[shown],
        "probability": under[shown],
        "probability_error": error[shown],
    }
    for name, link in laws.items():
        columns[f"{name}_probability"] = probabilities_below(link, levels[shown])
    weibull = next(fit.fitted for fit in fits if fit.family.name == LAWS[0])
    columns["fitted_weibull_probability"] = probabilities_below(weibull.link, levels[shown] - weibull.mean_db)
    return pd.DataFrame(entry["labels"] | columns).drop(columns="cn2")


def _outage(entry: Entry, fading: SimulatedFading, links: pd.DataFrame) -> pd.DataFrame:
    """The links' outage under the simulated fading: that of pointing alone, averaged over the bins."""
    first, last = snr_range(links, {"start": "auto", "stop": "auto", "lowest_outage": 1e-6}).values()
    last = min(last + 10, first + _WIDEST_SNR_SPAN_DB)
    snr_db = np.arange(first, last, np.ceil((last - first) / _MOST_SNRS))
    seen = fading.shares.any(axis=0)
    # An optical dB is two of the SNR's.
    faded, place = np.unique((snr_db + 2 * fading.centres_db[seen, None]).round(6), return_inverse=True)
    parts = []
    for row in range(len(links)):
        link = links.iloc[[row]]
        alone = outage_columns(link_of(link, cn2=0.0, snr_db=faded))["outage"][place]
        outage, error = mean_and_error(fading.shares[:, seen] @ alone)
        resolved = np.where(outage >= fading.least_resolved, 1, np.nan)
        columns = {"snr_db": snr_db, "outage": outage * resolved, "outage_error": error * resolved}
        for name, wave in (("papers_outage", "plane"), ("formula_outage", entry["labels"]["wave"])):
            formula = outage_columns(link_of(link, wave=wave, fading=LAWS[0], snr_db=snr_db))
            columns[name] = formula["outage"]
        columns["warnings"] = result_warnings.describe(formula["flags"])
        jitters = {name: link[name].item() for name in ("jitter_x_cm", "jitter_y_cm")}
        parts.append(pd.DataFrame(entry["labels"] | jitters | columns).drop(columns="cn2"))
    return pd.concat(parts)


def _optional(entry: Entry, depths: list[str]) -> dict[str, Any]:
    """A case that may have been too large to simulate."""
    if "refused" in entry:
        return entry["labels"] | {"warnings": entry["refused"]}
    return _measured(entry, SimulatedFading.read(entry["files"]), depths) | {"warnings": ""}


def _swept(entry: Entry) -> dict[str, Any]:
    if "refused" in entry:
        return _optional(entry, [])
    formulas = _formula_index(entry) | {"first_order_index": first_order_index(Path(**entry["path"]))}
    return entry["labels"] | formulas | _optional(entry, [])


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """To the digits that single precision leaves the same on any processor, but for a tie."""
    for name in table.select_dtypes("float").columns.difference(["cn2", "snr_db", "fade_optical_db"]):
        spec = ".2g" if name.endswith("_error") else ".4g"
        is_level = name.endswith("_db") and table[name].abs().max() >= 1
        table[name] = [float(format(value, ".2f" if is_level else spec)) for value in table[name]]
    return table[
        [*table.columns.drop("warnings", errors="ignore"), *table.columns.intersection(["warnings"])]
    ]


def write(settings: dict[str, Any], *, chunks: list[File], tables: list[File], record: File) -> None:
    """Write the tables, and the record of their config. Each case in the settings names its `chunks`."""
    links, summary, distribution, outage, convergence = link_table(settings["fig2"]), [], [], [], []
    fitted = []
    for entry in settings["main"]:
        fading, labels = SimulatedFading.read(entry["files"]), entry["labels"]
        summary.append(_summary(entry, fading))
        fits = _fitted(fading)
        fitted += [_fit_row(entry, fading, fit) for fit in fits]
        distribution.append(_distribution(entry, fading, fits))
        outage.append(_outage(entry, fading, links[links.weather == labels["weather"]]))
        chosen = _measured(entry | {"labels": labels | {"grid": "as chosen"}}, fading, list(DEPTHS))
        checks = [each for each in settings["checks"] if labels.items() <= each["labels"].items()]
        convergence += [chosen | {"warnings": ""}, *(_optional(each, list(DEPTHS)) for each in checks)]
    frames = {
        "summary": pd.DataFrame(summary),
        "distribution": pd.concat(distribution),
        "fits": pd.DataFrame(fitted),
        "outage": pd.concat(outage),
        "index": pd.DataFrame(map(_swept, settings["sweep"])),
        "convergence": pd.DataFrame(convergence),
    }
    # Gone while the tables change, so that a run that is cut short does not pass for its predecessor.
    record.unlink(missing_ok=True)
    for path in tables:
        write_csv(path, _rounded(frames[path.stem]))
    write_text(record, json.dumps(settings["config"], indent=1, ensure_ascii=False) + "\n")
