"""Which of a table's columns are link fields, and the refusal of those that might have been."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.tables import headers, link_headers, optional_columns, slant_headers
from fso_outage.io.tables.link_headers import Meaning
from fso_outage.io.tables.table import Table
from fso_outage.link.schema import FIELDS, Requirements, without

# The result columns that no question declares: those of the paper's tables, of `availability` and of `fit`.
_OTHER_RESULTS = re.compile(
    r"(simulated_)?(outage|ber|capacity)(_error|_asymptote)?|warnings|method"
    r"|(required|optimum|paper|eq24|refit)_\w+_(dbm?|cm|mrad)|(first|last|asymptotic)_snr_db"
    r"|asymptote_error_db|visibility_cap_km|longest_distance_(low|high)_km|worst_year\w*|downtime_hours_in_\d+"
    r"|(measured_)?fade_1e_\d(_low|_high)?_optical_db|measured_scintillation_index(_low|_high)?"
    r"|(fading_(alpha|beta)|scintillation_index|jitter_correlation|tail_ratio)_(low|high)"
    r"|(jitter|boresight)_[xy]_(low|high)_(cm|mrad)|(law_mean|fade_level)_optical_db|(mean|longest)_fade_ms"
    rf"|(required|best)_({'|'.join(FIELDS)})(_low|_high)?|best_result|\w+_(p05|p50|p95)"
    r"|(\w+_)?(first_order|total)_index(_low|_high)?"
    r"|target_(availability|reachable|reachable_with)"
)
# The same, for those that a user could also mean as input.
_OTHER_DERIVED = re.compile(
    r"phi_squared|jitter_ratio|.+_input|verdict|log_likelihood|shortfall_in_errors|resolved_down_to"
    r"|samples_(used|censored)|independent_samples|blocks|power_unit|fades_per_second|gaussian|tail_ratio"
    r"|(skewness|excess_kurtosis)_[xy]"
)
_NO_UNIT = ("", "-", "--", "–", "—", "[-]", "(-)")


def _is_result(header: str, table: Table, results: Mapping[str, bool]) -> bool:
    """A name that could be input counts as a result only in a table of ours, which has `warnings`."""
    name = re.sub(r"[\W_]+", "_", header.casefold()).strip("_")
    if name in link_headers.BARE_SHAPES:
        return False
    # The mean over uncertain fields stands beside its median.
    if name.endswith("_mean") and name.removesuffix("mean") + "p50" in table.header:
        return True
    if results.get(name) is False or _OTHER_RESULTS.fullmatch(name):
        return True
    return "warnings" in table.header and (header in results or bool(_OTHER_DERIVED.fullmatch(header)))


@dataclass
class ColumnMapping:
    """`meanings` is by the column's index. `own` holds the headers that only pass through."""

    meanings: dict[int, Meaning] = field(default_factory=dict)
    own: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # What to add to an error in the links, if a choice between two columns may have caused it.
    hints: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def refuse_transposed(table: Table) -> None:
    """A datasheet often has a row for each quantity."""
    if len(table.header) > 1 and sum(link_headers.field_of(cell) is not None for cell in table.header) < 2:
        firsts = {row[0] for row in (*table.preamble, table.header, *table.rows[:60]) if row}
        named = {
            link_headers.field_of(cell) or link_headers.near_miss(cell)
            for cell in firsts
            if cell[:1].isalpha()
        }
        if len(named - {None}) > 3:
            raise InputError(
                "it has a row for each quantity; give it a column for each instead, "
                "headed like Wavelength (nm), and a row for each link"
            )


def _surely_names_a_field(header: str) -> bool:
    if meaning := link_headers.field_of(header):
        return not FIELDS[meaning.name].only_where_read
    return link_headers.near_miss(header) is not None


def join_units_row(table: Table) -> list[str]:
    """Move a first row that holds only units into the header. It returns the problems."""
    if len(table.rows) < 2:
        return []
    cells = [cell.strip() for cell in table.rows[0]] + [""] * len(table.header)
    found = [headers.unit_alone(cell) for cell in cells]
    if not any(found):
        return []
    named = [index for index, header in enumerate(table.header) if _surely_names_a_field(header)]
    completed = [
        link_headers.field_of(f"{header} ({cell})") for header, cell in zip(table.header, cells, strict=False)
    ]
    if not any(found[index] for index, meaning in enumerate(completed) if meaning or index in named):
        return []
    if any(not found[index] and cells[index] not in _NO_UNIT for index in named):
        return []
    number, problems = table.row_numbers.pop(0), []
    del table.rows[0]
    for index, header in enumerate(table.header):
        own = headers.words_and_unit(header)[1]
        if own and found[index] and own != found[index]:
            problems.append(
                f"row {number}, column {header}: the unit {cells[index]!r} is not the header's; keep one"
            )
        elif found[index] and not own:
            table.header[index] = f"{header} ({cells[index].strip('()[]')})"
        elif found[index] and (more := headers.words_and_unit(f"value ({cells[index]})")[0] - {"value"}):
            table.header[index] = " ".join([header, *sorted(more)])
    return problems


def _ambiguities(
    table: Table, meanings: dict[int, Meaning], fields: Collection[str]
) -> Iterator[tuple[str, str]]:
    for index, meaning in meanings.items():
        header = table.header[index]
        if meaning.name == "threshold_snr_db" and header != meaning.name and "snr_db" in fields:
            yield (
                header,
                f"column {header!r} stands beside snr_db, "
                "which is already the SNR over its threshold; if that is "
                "an average SNR, call it mean_snr_db, and else call this column threshold_snr_db.",
            )


def _repeats(table: Table, meanings: dict[int, Meaning]) -> Iterator[str]:
    """A later name beside a first release's is compared with it instead."""
    ranked = {index: (meaning.name, meaning.first_release) for index, meaning in meanings.items()}
    ranked = {
        index: rank
        for index, rank in ranked.items()
        if headers.normalise(table.header[index]) not in link_headers.BARE_SHAPES
    }
    for name, rank in sorted(set(ranked.values())):
        same = [repr(table.header[index]) for index in ranked if ranked[index] == (name, rank)]
        if len(same) > 1:
            yield f"columns {' and '.join(same)} each give {name}; keep one"


def _mark_computed_sensitivity(
    table: Table, meanings: dict[int, Meaning], results: Mapping[str, bool]
) -> None:
    """In a table of ours, a sensitivity that stands among the results came from the receiver."""
    names = [meaning.name for meaning in meanings.values()]
    if "warnings" not in table.header or "responsivity_a_per_w" not in names:
        return
    for index, meaning in meanings.items():
        follows_a_result = (_is_result(header, table, results) for header in table.header[:index])
        if meaning.name == "sensitivity_dbm" and any(follows_a_result):
            meanings[index] = Meaning(meaning.name, is_result=True)


def _cells(table: Table, index: int) -> Iterator[str]:
    """A column's cells, which are read only if they are asked for."""
    yield from table.column(index)


def map_columns(
    table: Table,
    requirements: Requirements,
    results: Mapping[str, bool],
    fill: Mapping[str, Any],
    keep: Collection[str],
    to_keep: str,
) -> ColumnMapping:
    """Map the table's columns to link fields.

    `results` holds the headers of our own results, and whether each could be meant as input. `fill` holds
    what a preset and flags give. `to_keep` says how to mark {} as the user's own.
    """
    result, kept = ColumnMapping(), {headers.normalise(name) for name in keep}
    unknown = []
    for index, header in enumerate(table.header):
        word = headers.normalise(header)
        if not header or _is_result(header, table, results):
            continue
        meaning = (
            Meaning(link_headers.BARE_SHAPES[word])
            if word in link_headers.BARE_SHAPES
            else link_headers.field_of(header)
        )
        if word in kept:
            continue
        if meaning:
            result.meanings[index] = meaning
        else:
            unknown.append(header)
    _mark_computed_sensitivity(table, result.meanings, results)
    unread = optional_columns.unread_columns(table, result.meanings, requirements, fill)
    result.notes = optional_columns.notes_on(unread, table, result.meanings)
    result.hints = optional_columns.hints_on_the_path(unread, table, result.meanings, fill, to_keep)
    result.meanings = {index: meaning for index, meaning in result.meanings.items() if index not in unread}
    given = {meaning.name for meaning in result.meanings.values()}
    filled = without(dict.fromkeys(fill), given)
    doubted = {header: link_headers.reason_to_refuse(header, given, filled) for header in unknown}
    known = {*given, *filled}
    for header in unknown:
        cells = _cells(table, table.header.index(header))
        doubted[header] = slant_headers.reason_to_refuse(header, cells, given, known) or doubted[header]
    if "responsivity_a_per_w" in known:
        if requirements.wants_snr_itself:
            known.add("threshold_ber")
        for header in (*unknown, *(table.header[index] for index in unread)):
            if reason := link_headers.reason_to_refuse_beside_receiver(header, known):
                doubted[header] = reason
    result.problems += [
        f"{problem} If it is your own, {to_keep.format(repr(header))}"
        for header, problem in (*doubted.items(), *_ambiguities(table, result.meanings, {*given, *filled}))
        if problem
    ]
    result.problems += _repeats(table, result.meanings)
    result.own = unknown
    return result
