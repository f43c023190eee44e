"""Sweeps and studies for Python: a study's own steps, run in this process and with no files written."""

from __future__ import annotations

import dataclasses
import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.analysis.uncertainty.questions import ON_UNCERTAIN_FIELDS
from fso_outage.api.asking import log_once, warn
from fso_outage.diagnostics import Diagnostic, sentences_in
from fso_outage.errors import InputError
from fso_outage.io.writing import to_cell
from fso_outage.link.model import Link, given_fields, named_fields
from fso_outage.link.schema import checks, without

if TYPE_CHECKING:
    import pandas as pd

    from fso_outage.api.uncertainty import Distributions
    from fso_outage.studies.model import Study
    from fso_outage.studies.replication import Replication

_log = logging.getLogger("fso_outage")


def _pass_on(advice: Iterable[Diagnostic], varied: Sequence[str] = ()) -> None:
    """A doubt about how the input was read is a warning, and so is a field that varies to no effect."""
    for each in advice:
        is_fixed_and_unused = each.code == checks.UNUSED_FIELD and each.fields[0] not in varied
        if is_fixed_and_unused or each.code in (checks.SPHERICAL_WAVE, *ON_UNCERTAIN_FIELDS):
            log_once([each])
        else:
            warn(each.text(), UserWarning)


def _table_of_sweep(study: Study) -> pd.DataFrame:
    import pandas as pd

    from fso_outage.studies import compute
    from fso_outage.studies.jobs import StudyJobs

    jobs, weather = StudyJobs(study, scratch=""), None
    if study.weather_paths:
        from fso_outage.studies.weather import read_conditions

        weather = read_conditions(jobs.weather_settings, study.weather_paths)
        for severity, sentence in weather["diagnostics"]:
            if severity == "warning":
                warn(sentence)
            else:
                _log.info("%s", sentence)
    _pass_on(study.advice, study.varied)
    chunks = [pd.DataFrame(compute.chunk_columns(each, weather)) for each in jobs.chunk_settings.values()]
    table = pd.concat(chunks, ignore_index=True)
    rows = (dict(zip(table, map(to_cell, row), strict=True)) for row in table.itertuples(index=False))
    _pass_on(study.advice_on_beams_in(rows))
    cells = table["warnings"].unique()
    for sentence in dict.fromkeys(sentence for cell in cells for sentence in sentences_in(cell)):
        warn(sentence)
    return table


def _table_of_replication(study: Replication) -> pd.DataFrame:
    from fso_outage.studies.jobs import ReplicationJob
    from fso_outage.studies.replication import ReplicationFile
    from fso_outage.studies.replication_table import compared_entries, table_of

    file = ReplicationFile.model_validate(ReplicationJob(study, scratch="").definition["study"])
    entries = compared_entries(file, study.links)
    for entry in entries:
        _pass_on(each.within(entry.file_name) for each in entry.advice)
        for each in entry.comparison.warnings:
            warn(each.text())
    return table_of(entries)


def _as_in_yaml(value: Any) -> Any:
    """Arrays, tuples and ranges as lists, and paths as text."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _as_in_yaml(each) for key, each in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [_as_in_yaml(each) for each in value]
    return value


def _fixed_fields(link: Link, vary: Iterable[str]) -> dict[str, Any]:
    from fso_outage.studies.axes import names_in

    if not isinstance(link, Link):
        raise TypeError(f"expected a Link, not a {type(link).__name__}")
    fields = without(given_fields(link), [name for key in vary for name in names_in(key)])
    if "fading" not in named_fields(link):
        fields.pop("fading", None)
    if arrays := [name for name, value in fields.items() if np.ndim(value)]:
        raise InputError(
            *(f"the link's {name} is an array; give it to sweep instead, as {name}=[...]" for name in arrays)
        )
    return fields


def sweep(
    link: Link,
    compute: str | Sequence[str] = "outage",
    *,
    method: str | Sequence[str] | None = None,
    samples: float | None = None,
    seed: int | None = None,
    solve_for: str | None = None,
    uncertain: Distributions | None = None,
    draws: int | None = None,
    rank_by: str | None = None,
    weather: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Mapping[str, object] | None = None,
    **vary: ArrayLike | Mapping[str, float],
) -> pd.DataFrame:
    """Compute results at every combination of some fields' values.

    It is a study without its file, and gives the same table.

    Parameters
    ----------
    link : Link
        The fields that stay fixed, each with one value.
    compute : str or sequence of str, default "outage"
        What to compute, by the names of a study's `compute`, such as "ber", "required_snr_db" or "budget".
    method : str or sequence of str, default "exact"
        For outage, BER and capacity: "exact", "asymptotic", "monte-carlo" or "importance". Each has its rows.
    samples : int, default 1e6
        The samples at each point of a simulation.
    seed : int, default 0
        The seed of a simulation, and of the uncertain fields.
    solve_for : str, optional
        For "solve", the field to find.
    uncertain : dict, optional
        The distributions of uncertain fields, as for `uncertainty`. Each result is then at their centres, and
        gains `_p05`, `_p50`, `_p95` and `_mean`. The mean outage is not the outage at their means.
    draws : int, default 1024
        The draws of the uncertain fields, a power of 2.
    rank_by : str, optional
        For "uncertainty", the result by which the uncertain fields are ranked.
    weather : path, sequence of paths or dict, optional
        For "availability", the site's record, as a study's `weather` names it.
    **vary : array_like or dict
        Each field's values, which replace the link's own. A dict is a range, as in a study:
        ``{"start": 1e-15, "stop": 1e-13, "count": 21, "log": True}``.

    Returns
    -------
    pandas.DataFrame
        A row for each combination, in which the last field changes fastest. The columns are the method and
        the fields that vary, the fixed fields, the results and `warnings`.

    Raises
    ------
    InputError
        If a value is impossible, or the link lacks a field.

    Warns
    -----
    ValidityWarning
        Where a link is outside the model's range.

    See Also
    --------
    plot : Draws the table.

    Examples
    --------
    >>> from fso_outage import Link, sweep
    >>> link = Link.preset("moderate", wave="spherical")
    >>> table = sweep(link, "outage", snr_db=[80, 90], jitter_cm=[10, 35, 70])
    >>> table[table.snr_db == 90].outage.tolist()
    [1.14e-05, 2.60e-05, 4.40e-03]
    """
    from fso_outage.studies.loading import sweep_study

    options = {"method": method, "samples": samples, "seed": seed, "solve_for": solve_for, "weather": weather}
    options |= {"uncertain": uncertain, "draws": draws, "rank_by": rank_by}
    content: dict[str, object] = {"link": _fixed_fields(link, vary), "vary": vary, "compute": compute}
    content |= {key: value for key, value in options.items() if value is not None}
    study = sweep_study(Path(), _as_in_yaml(content))
    if not study.simulated:
        for name in ["samples"] if uncertain else ["samples", "seed"]:
            if name in content:
                warn(f'{name} was not used, because it is for method="monte-carlo"', UserWarning)
    # As in a study, a preset's fields draw no advice.
    own = {name: value for name, value in study.file.link.items() if name in named_fields(link)}
    return _table_of_sweep(dataclasses.replace(study, file=study.file.model_copy(update={"link": own})))


def run_study(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Compute a study's table in this process.

    It writes no file and keeps no cache. For those, and to use several cores, run ``fso-outage study``.

    Parameters
    ----------
    path : path
        The study's YAML file, which may be a replication.

    Returns
    -------
    pandas.DataFrame
        The table that the command writes, before its rounding to 12 digits.

    Raises
    ------
    InputError
        If the study cannot be run. Each problem names its key.

    Warns
    -----
    ValidityWarning
        Where a link is outside the model's range.

    See Also
    --------
    plot : Draws the table.

    Examples
    --------
    >>> from pathlib import Path
    >>> from fso_outage import run_study
    >>> text = '''
    ... link: {preset: moderate, wave: spherical, snr_db: 90}
    ... vary: {jitter_cm: [10, 35, 70]}
    ... '''
    >>> _ = Path("jitter.yaml").write_text(text)
    >>> run_study("jitter.yaml").outage.tolist()
    [1.14e-05, 2.60e-05, 4.40e-03]
    """
    from fso_outage.studies.loading import load_study
    from fso_outage.studies.replication import Replication

    study = load_study(Path(path))
    return _table_of_replication(study) if isinstance(study, Replication) else _table_of_sweep(study)
