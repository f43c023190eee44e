"""Computing a chunk of a study's points, and joining the chunks."""

import shutil
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.files import replacing
from fso_outage.io.writing import write_csv
from fso_outage.link.model import Link
from fso_outage.link.schema import FIELDS, NAMES, without
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns
from fso_outage.metrics.derived import derived_columns
from fso_outage.metrics.evaluate import ber_columns, capacity_columns, outage_columns
from fso_outage.studies import record
from fso_outage.studies.axes import METHOD, SCENARIO, Axis

# Beside `required_snr_db`, which is at the link's own beam width.
_AT_OPTIMUM = {
    "required_snr_db": "optimum_required_snr_db",
    "required_transmit_power_dbm": "optimum_transmit_power_dbm",
    "required_mean_snr_electrical_db": "optimum_mean_snr_electrical_db",
}
_BY_METHOD = {"outage": outage_columns, "ber": ber_columns, "capacity": capacity_columns}


def _compute(quantity: str, link: Link, method: str, settings: dict[str, Any], weather: Any) -> Columns:
    if quantity in _BY_METHOD:
        return _BY_METHOD[quantity](link, method, settings.get("samples", 1), settings.get("seed", 0))
    if quantity == "availability":
        from fso_outage.studies.weather import availability_columns

        return availability_columns(link, *weather)
    if quantity == "budget":
        from fso_outage.analysis.design.budget import budget_columns

        return budget_columns(link)
    if quantity not in ("required_snr_db", "optimum_beam_width"):
        return derived_columns(link, quantity)
    from fso_outage.analysis.design.evaluate import optimum_columns, required_snr_columns

    if quantity == "required_snr_db":
        return required_snr_columns(link)
    return {_AT_OPTIMUM.get(name, name): values for name, values in optimum_columns(link).items()}


def chunk(settings: dict[str, Any], *, part: Path, conditions_file: Path | None = None) -> None:
    axes, points = [Axis.from_settings(axis) for axis in settings["axes"]], np.arange(*settings["points"])
    varied: dict[str, Array] = {}
    for axis, steps in zip(axes, np.unravel_index(points, [len(axis) for axis in axes] or [1]), strict=False):
        varied |= axis.at(steps)
    fixed = [name for name in NAMES if any(name in fields for fields in settings["links"].values())]
    weather = None
    if conditions_file:
        from fso_outage.studies.weather import read_stored

        weather = read_stored(conditions_file)
    if weather and settings["compute"] == ["availability"]:
        # The table must not show a preset's weather where the file's was used.
        fixed = list(without(dict.fromkeys(fixed), weather[0].columns))
    kinds = {
        name: object if name == "on_constraint" or (name in FIELDS and FIELDS[name].choices) else float
        for name in (*fixed, *settings["columns"])
    }
    table = varied | {name: np.full(len(points), np.nan, kind) for name, kind in kinds.items()}
    flags, blank = np.zeros(len(points), int), np.full(len(points), "", object)
    scenarios, methods = varied.get(SCENARIO, blank), varied.get(METHOD, blank)
    for scenario, method in dict.fromkeys(zip(scenarios, methods, strict=True)):
        rows = np.flatnonzero((scenarios == scenario) & (methods == method))
        link = Link(
            **settings["links"][scenario], **{name: varied[name][rows] for name in varied if name in NAMES}
        )
        columns = {name: value for name in fixed if (value := getattr(link, name)) is not None}
        for quantity in settings["compute"]:
            columns |= _compute(quantity, link, method, settings, weather)
            flags[rows] |= columns["flags"]
        for name in columns.keys() & kinds.keys():
            table[name][rows] = np.asarray(columns[name]).astype(kinds[name])
    write_csv(part, table | {"warnings": validity.describe(flags)})


def join(settings: dict[str, Any], *, parts: list[Path], table: Path, record_file: Path) -> None:
    """Every chunk has the same header, so the table is their rows end to end. Its record goes beside it."""
    with replacing(table) as partial, partial.open("wb") as whole:
        for index, path in enumerate(parts):
            with path.open("rb") as part:
                if index:
                    part.readline()
                shutil.copyfileobj(part, whole)
    record.write(record_file, settings["study"])
