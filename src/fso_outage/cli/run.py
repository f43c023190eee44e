"""One run of a command on links: reading them, computing, and showing the result."""

import functools
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from fso_outage.cli.link_flags import with_preset
from fso_outage.cli.messages import say
from fso_outage.errors import InputError
from fso_outage.limits import MOST_SAMPLES_IN_ALL
from fso_outage.link.schema import (
    DEFAULT_SAMPLES,
    FIELDS,
    Task,
    flag,
    quantities_of,
    spherical,
    tasks,
    unused_fields,
)

if TYPE_CHECKING:
    from fso_outage.io.tables.links import LinkTable
    from fso_outage.metrics.columns import Columns


def remark_on_flags(links: "LinkTable", task: Task, flags: Collection[str]) -> Iterator[str]:
    """Which flags no answer depends on, and why."""
    from fso_outage.io.tables.link_diagnostics import unused_everywhere

    unused = unused_everywhere(links.groups, task, flags)
    for name in flags:
        if task.chooses in quantities_of([name]):
            unused[name] = "the beam is what this command chooses"
        elif links.filled.isdisjoint((name, *FIELDS[name].parts)):
            unused[name] = f"every row gives its own {FIELDS[name].quantities[0].replace('_', ' ')}"
        if name in unused:
            yield f"{flag(name)} was not used, because {unused[name]}"


def remark_on_wave(links: "LinkTable", task: Task, chosen_beam_cm: Any = None) -> list[str]:
    """Advice for a divergent beam whose wave was not named."""
    import numpy as np

    from fso_outage.link.model import given_fields

    if any(link.wave is not None for _, link in links.groups):
        return []
    if all("wave" in unused_fields(given_fields(link) | {"wave": "plane"}, task) for _, link in links.groups):
        return []

    def value_of(name: str) -> Any:
        if name == "beam_width_cm" and chosen_beam_cm is not None:
            return chosen_beam_cm
        return (
            links.used(name) if any(getattr(link, name) is not None for _, link in links.groups) else np.nan
        )

    return [spherical.advice("--wave {}")] * bool(np.any(spherical.is_divergent(value_of)))


class OneLink(NamedTuple):
    """A command's own ways to show a single link, from its fields and its results."""

    text: Callable[[dict[str, Any]], str]
    draw: Callable[[Path, dict[str, Any]], None]


@dataclass(frozen=True)
class Run:
    """The options that these commands share."""

    links: str | None
    flags: dict[str, Any]
    preset: str | None
    encoding: str | None
    decimal: str | None
    sheet: str | None
    keep: list[str] | None
    chosen_format: str | None
    output: Path | None
    plot: Path | None

    def _read(self, task: Task, copies: int = 1, *, draws_one: bool = False) -> "LinkTable":
        from fso_outage.cli.output import check_destination, check_size
        from fso_outage.io.tables.links import Request, read_links, single_link
        from fso_outage.io.tables.reading import ReadOptions

        check_destination(self.output, self.chosen_format, [self.links] if self.links else [], self.plot)
        fill = with_preset(self.preset, self.flags)
        fill = {name: value for name, value in fill.items() if task.chooses not in quantities_of([name])}
        request = Request(task, fill, self.keep or ())
        if self.links is not None:
            links = read_links(self.links, request, ReadOptions(self.encoding, self.decimal, self.sheet))
        elif fill:
            links = single_link(request)
            for_files = [name for name in ("encoding", "decimal", "sheet", "keep") if getattr(self, name)]
            links.notes += [f"{flag(name)} was not used, because it is for a table" for name in for_files]
        else:
            raise InputError("no link was given; try --preset moderate, or see --help")
        check_size(self.output, links.size * copies)
        if self.plot and links.size == 1 and not draws_one:
            raise InputError(
                "--plot needs something that varies; give a flag a list or a range, such as 60:120:5"
            )
        links.notes += remark_on_flags(links, task, self.flags)
        return links

    def once(
        self, task: Task, compute: Callable[[Any], "Columns"], plotted: str, alone: OneLink | None = None
    ) -> None:
        self._answer(task, self._read(task, draws_one=bool(alone)), {"": compute}, plotted, alone)

    def by_methods(
        self,
        task: Task,
        compute: Callable[..., "Columns"],
        method: list[str] | None,
        samples: float | None,
        seed: int | None,
    ) -> None:
        from fso_outage.metrics.evaluate import Options

        names = list(dict.fromkeys(",".join(method or ["exact"]).split(",")))
        count = DEFAULT_SAMPLES if samples is None else samples
        for name in names:
            Options(name, count, seed or 0).check(task)
        links = self._read(task, len(names))
        if not set(names) & set(tasks.SIMULATIONS):
            given = [
                name for name, value in {"--samples": samples, "--seed": seed}.items() if value is not None
            ]
            links.notes += [f"{name} was not used, because it is for --method monte-carlo" for name in given]
        elif count * links.size > MOST_SAMPLES_IN_ALL:
            raise InputError(
                f"--samples times the rows is over the limit of {MOST_SAMPLES_IN_ALL:g}; lower it"
            )
        self._answer(
            task,
            links,
            {name: functools.partial(compute, method=name, samples=count, seed=seed or 0) for name in names},
        )

    def _answer(
        self,
        task: Task,
        links: "LinkTable",
        methods: dict[str, Callable[[Any], "Columns"]],
        plotted: str = "",
        alone: OneLink | None = None,
    ) -> None:
        import numpy as np

        from fso_outage.cli.output import emit
        from fso_outage.link.model import given_fields
        from fso_outage.metrics.caveats import Caveat
        from fso_outage.metrics.columns import result_fields

        for kind, remarks in (("note", links.notes), ("warning", links.warnings)):
            for remark in remarks:
                say(kind, remark)
        parts = [links.compute(compute) for compute in methods.values()]
        columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        size = links.size * len(methods)
        for remark in remark_on_wave(links, task, columns.get("optimum_beam_width_cm")):
            say("note", remark)
        for caveat in Caveat:
            if count := np.count_nonzero(columns["flags"] & caveat.bit):
                say("warning", caveat.value + (f" ({count} of {size} links)" if size > 1 else ""))
        results = result_fields(columns)
        lead = []
        if alone and size == 1:
            row = given_fields(links.groups[0][1]) | results
            row = {name: np.asarray(values).item() for name, values in row.items()}
            lead.append(alone.text(row))
            if self.plot:
                alone.draw(self.plot, row)
        elif self.plot:
            from fso_outage.cli.plot import draw

            draw(self.plot, links, list(methods), results, plotted or next(iter(results)))
        # A field that is also a result, such as a given Rytov variance, stands once.
        fields = {name for name, own in links.layout if own is None and name in results}
        whole = {name for name in fields if not np.isnan(links.used(name)).any()}
        results = {name: values for name, values in results.items() if name not in whole}
        inputs = [
            (name, np.tile(values, len(methods)))
            for name, values in links.columns
            if name not in fields - whole
        ]
        if len(methods) > 1:
            inputs.append(("method", np.array(list(methods), object).repeat(links.size)))
        emit(inputs, list(results.items()), self.chosen_format, self.output, lead)
