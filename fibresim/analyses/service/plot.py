"""Crack widths and stress limits as figures."""

from functools import partial

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes

from ...errors import InputError
from ...output.figures import COLOURS, LIMIT, dress, legend, log_time_axis, trace
from ...output.pages import Page, Panel, View
from ...output.quantities import name_axis
from ...output.wording import age_text
from .checks import LIMITS, no_crack_words


def _draw_widest(axes: Axes, widths: xr.DataArray, view: View) -> None:
    unit = name_axis(dress(axes, "Widest crack by EN 1992-1-1 7.3.4"), "y", "crack_width", view.units)
    log_time_axis(axes, widths["time"].values)
    trace(axes, widths["time"], unit.of(widths.max("x", skipna=False) if "x" in widths.dims else widths))
    axes.set_ylim(bottom=0)


def _draw_along(axes: Axes, widths: xr.DataArray, view: View) -> None:
    """When the first crack opens, when the widest does, and at the end."""
    dress(axes, "Along the member")
    along, unit = name_axis(axes, "x", "x", view.units), name_axis(axes, "y", "crack_width", view.units)
    widest = widths.fillna(0).max("x").values
    rows = sorted({len(widest) - 1, *([int(np.argmax(widest > 0)), int(np.argmax(widest))] * (view.runs == 1))})
    for row, colour in zip(rows, colormaps["viridis"](np.linspace(0, 0.85, len(rows)))[::-1], strict=True):
        label = age_text(float(widths["time"][row]))
        trace(axes, along.of(widths["x"]), unit.of(widths.isel(time=row)), label, color=tuple(colour))
    axes.set_ylim(bottom=0)
    legend(axes)


def crack_page(cracks: xr.Dataset, view: View) -> Page:
    widths = cracks["crack_width"]
    draws = {"crack-width": _draw_widest} | ({"crack-width-along": _draw_along} if "x" in widths.dims else {})
    panels = {name: Panel(partial(draw, widths=widths, view=view), overlays=True) for name, draw in draws.items()}
    note = "" if widths.any() else no_crack_words(cracks)
    if widths.isnull().any():
        note = "Where a line is missing, a crack is open but its face has no bars, or they have yielded."
    return Page(cracks.attrs["title"], panels, note=f"{note} {cracks.attrs.get('note', '')}".strip())


def _draw_limits(axes: Axes, limits: xr.Dataset) -> None:
    dress(axes, "Service stress limits of EN 1992-1-1 7.2", ylabel="Stress over its limit")
    log_time_axis(axes, limits["time"].values)
    for name in limits["check"].values:
        if (ratios := limits["utilisation"].sel(check=name)).notnull().any():
            trace(axes, limits["time"], ratios, LIMITS[name], color=COLOURS[list(LIMITS).index(name) % len(COLOURS)])
    axes.axhline(1, color=LIMIT, linestyle="--", linewidth=1)
    axes.set_ylim(bottom=0)
    legend(axes)


def limits_page(limits: xr.Dataset, view: View) -> Page:
    if limits["utilisation"].isnull().all():
        raise InputError("There is nothing to draw, as the model has neither fck nor bars.")
    panels = {"stress-limits": Panel(partial(_draw_limits, limits=limits), overlays=True)}
    return Page(limits.attrs["title"], panels, note=limits.attrs.get("note", ""))
