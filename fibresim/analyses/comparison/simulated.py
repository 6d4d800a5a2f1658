"""Where and when a result is compared, and its values there."""

from itertools import pairwise

import numpy as np
import xarray as xr

from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout, key_ages
from ...materials.arrays import Array
from ...tables.table import refuse
from .loads import Loads

MOST_REPORTED = 1000
_MOST_CHANGES = 8
_PER_DECADE = 2


def rows_of(layout: Layout, result: xr.Dataset, first: float) -> Array:
    """The stored ages to compare: those reported, both sides of the first changes, the last, and some between."""
    report, times = layout.model.analysis.report, result["time"].values
    if len(report) > MOST_REPORTED:
        refuse("analysis.report", f"lists {len(report)} ages, but at most {MOST_REPORTED} are compared. List fewer.")
    end = result.attrs.get("failure_age", np.inf)
    if end <= times[-1] + 2 * SAME_AGE:
        # The last state of a failure is not that under the load of its age.
        times = times[times < end - 1e-7]
    if not len(times):
        return np.zeros(0, dtype=int)
    changes = np.unique([age for age in key_ages(layout.model).values() if first <= age <= times[-1] + SAME_AGE])
    changes = changes[:_MOST_CHANGES]
    decades = np.log10(max(times[-1] - first, 1.0))
    between = first + np.logspace(0, decades, int(_PER_DECADE * decades) + 1)
    wanted = np.array([first, *report, *changes, *between, times[-1]])
    rows = np.searchsorted(times, wanted[wanted <= times[-1] + SAME_AGE] + SAME_AGE, side="right") - 1
    before = np.searchsorted(times, changes[changes > first + SAME_AGE] - 1e-7) - 1
    return np.unique(np.clip(np.append(rows, before), 0, None))


def ages_of(layout: Layout, times: Array) -> Array:
    """The ages for the hand methods. A state just before a change moves back far enough to be told from it."""
    changes = np.array(sorted(key_ages(layout.model).values()) + [np.inf])
    gap = changes[np.searchsorted(changes, times + 1e-7)] - times
    return np.where(gap < 2e-6, times - 2 * SAME_AGE, times)


def deflection_place(layout: Layout, result: xr.Dataset) -> float:
    """The middle of a bay or a free end: the one that moves most."""
    axis = layout.axis
    if not axis.is_member:
        return 0.0
    held = [x for x, hold in zip(axis.supports, axis.holds, strict=True) if hold.vertical]
    places = [(a + b) / 2 for a, b in pairwise(held)] + [x for x in (0.0, axis.length) if x not in held]
    sizes = abs(result["deflection"].sel(x=places, method="nearest")).max("time")
    return float(sizes["x"][np.argmax(sizes.values >= sizes.values.max() * (1 - 1e-6))])


def section_place(loads: Loads | None, result: xr.Dataset, deflection_x: float) -> float:
    """Where the elastic moment is largest at any stage; of equals, the nearest to the deflection."""
    if loads is None or "x" not in result.dims:
        return deflection_x
    x, stages = result["x"].values, loads.so_far(float(result["time"][-1]))
    sizes = np.array([np.abs(stages @ loads.moments(place)).max(initial=0.0) for place in x])
    largest = x[sizes >= sizes.max() * (1 - 1e-9) - 1e-3]
    return float(largest[np.argmin(np.abs(largest - deflection_x))])


def values_of(layout: Layout, result: xr.Dataset, first: float, deflection_x: float, x: float) -> tuple[dict, str]:
    """Each quantity at every stored age, and the name of the bars whose stress is given."""
    here = result.sel(x=x) if "x" in result.dims else result
    values = {name: here[name].values for name in ("curvature", "stress_top", "stress_bottom")}
    if "x" in result.dims:
        values["deflection"] = result["deflection"].sel(x=deflection_x).values
    stresses, steel = here["steel_stress"].values, ""
    if main := [index for index, layer in enumerate(layout.bars) if not layer.part]:
        sizes = np.abs(stresses[:, main]).max(axis=0)
        index = main[int(np.argmax(sizes >= sizes.max() * (1 - 1e-9)))]
        values["steel_stress"], steel = stresses[:, index], layout.bars[index].name
    if layout.cables:
        lost = here["prestress_loss"].isel(tendon=(here["tendon_force"] != 0).any("time").values).sum("tendon")
        lasting = lost.sel(cause=["creep-and-shrinkage", "relaxation"]).sum("cause").values
        at_transfer = lasting[max(int(np.searchsorted(result["time"].values, first + SAME_AGE)) - 1, 0)]
        values["prestress_loss"] = lost.sum("cause").values
        values["time_dependent_loss"] = np.where(result["time"].values < first - 1e-7, 0.0, lasting - at_transfer)
    return values, steel
