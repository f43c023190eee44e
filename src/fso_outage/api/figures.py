"""Drawing a table of results, for Python."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from fso_outage.errors import InputError, suggestion

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def _new_axes() -> Axes:
    import matplotlib.pyplot as plt

    return plt.figure(layout=None if plt.rcParams["figure.autolayout"] else "constrained").add_subplot()


def plot(
    table: pd.DataFrame,
    ax: Axes | None = None,
    *,
    x: str | None = None,
    y: str | None = None,
    kind: Literal["curves", "map"] | None = None,
) -> Axes:
    """Draw a table of results on a matplotlib Axes, in your own matplotlib settings.

    What varies is read from the columns, so the table may have been filtered, sorted or read from a file.
    One field goes along x, and each combination of the others gets a labelled curve. As in a study's plot,
    a point with a warning is crossed, and the result's 5th and 95th percentiles give a band.

    The tables of `compare` and of a replication give the published points on our values. That of
    `uncertainty` gives bars.

    Parameters
    ----------
    table : pandas.DataFrame
        From `sweep`, `run_study`, a result's ``to_frame()``, a command, or any function that returns one.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default it is a new pyplot figure.
    x : str, optional
        The column along x. By default it is the numeric field with the most values.
    y : str, optional
        The column to draw. By default it is the first result. For `compare`'s table, it names the result
        that was compared, which a file does not record.
    kind : {"curves", "map"}, optional
        By default, two numeric fields give a contour map if each has over 8 values.

    Returns
    -------
    matplotlib.axes.Axes
        The axes, for further styling. ``ax.legend(...)`` replaces their legend.

    Raises
    ------
    InputError
        If the table has no result or nothing that varies, or gives over 24 curves.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from fso_outage import Link, plot, sweep
    >>> link = Link.preset("moderate", wave="spherical")
    >>> table = sweep(link, "outage", snr_db=range(60, 131, 5), jitter_cm=[10, 35])
    >>> ax = plot(table, Figure().subplots())
    >>> ax.get_ylabel(), ax.get_legend_handles_labels()[1]
    ('Outage probability', ['Jitter = 10 cm', 'Jitter = 35 cm'])
    """
    import pandas as pd
    from matplotlib.axes import Axes

    from fso_outage.analysis.comparison import plots as comparison_plots
    from fso_outage.plotting import variance_shares
    from fso_outage.studies import table_plots

    if not isinstance(table, pd.DataFrame):
        cure = "pass its .to_frame()" if hasattr(table, "to_frame") else "make one with sweep"
        raise TypeError(f"expected a DataFrame, not a {type(table).__name__}; {cure}")
    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax: expected one matplotlib Axes, not a {type(ax).__name__}; name x= and y=")
    if table.empty:
        raise InputError("the table is empty; give at least one row")
    if kind not in (None, "curves", "map"):
        raise InputError(f"kind: {kind!r:.40} is unknown; {suggestion(str(kind), ('curves', 'map'))}")
    if any(table.index.names):
        table = table.reset_index([name for name in table.index.names if name and name not in table])
    # Each kind of table is checked before a figure is made, so that an error leaves no empty one.
    if "first_order_index" in table:
        if x or y or kind:
            raise InputError("x, y and kind have no meaning for the table of uncertainty; leave them out")
        if missing := [name for name in variance_shares.COLUMNS if name not in table]:
            raise InputError(f"the table of uncertainty lacks {', '.join(missing)}; keep all its columns")
        if table["result"].nunique() > 1:
            raise InputError("the table holds several results; plot the rows of one at a time")
        ax = ax or _new_axes()
        variance_shares.draw(ax, table, colours=("C0", "C1"))
    elif {"published", "ours"} <= set(table):
        if kind == "map":
            raise InputError("kind: a comparison is drawn as curves; leave it out")
        overlay = comparison_plots.Overlay.of(table, x, y)
        overlay.draw(ax := ax or _new_axes())
    else:
        chart = table_plots.chart_of(table, x, y, kind)
        chart.draw(ax := ax or _new_axes())
    if len(ax.get_legend_handles_labels()[0]) > 1:
        ax.legend()
    return ax
