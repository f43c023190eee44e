"""The base of a channel and of its parts, each of which describes a batch of links."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fso_outage.arrays import Array, Real


@dataclass(frozen=True)
class Part:
    """Each field is another part, or an array with one row for each link."""

    @classmethod
    def _field_names(cls) -> tuple[str, ...]:
        # What `dataclasses.fields` gives, without building the list again on each call.
        return cls.__match_args__

    def take(self, rows: Array) -> Self:
        """The same part for these links only."""
        values = [getattr(self, name) for name in self._field_names()]
        return type(self)(*[each[rows] if type(each) is np.ndarray else each.take(rows) for each in values])

    @classmethod
    def join(cls, batches: Sequence[Self]) -> Self:
        """One batch from several, whose parts are of the same kinds."""
        kind, joined = type(batches[0]), []
        for name in kind._field_names():
            values = [getattr(batch, name) for batch in batches]
            joined.append(values[0].join(values) if isinstance(values[0], Part) else np.concatenate(values))
        return kind(*joined)

    def arrays(self) -> dict[str, Array]:
        """Every array in it, by a dotted name such as `beam.width`."""
        found = {}
        for name in self._field_names():
            value = getattr(self, name)
            if type(value) is np.ndarray:
                found[name] = value
            else:
                found |= {f"{name}.{inner}": array for inner, array in value.arrays().items()}
        return found


def for_each_link(formula: Callable[..., Real], *arguments: Array) -> Any:
    """A formula's value for each link. A single link is worked on as scalars, which is ten times faster."""
    if len(arguments[0]) != 1:
        return formula(*arguments)
    return np.array(formula(*[each[0] for each in arguments]))[..., None]
