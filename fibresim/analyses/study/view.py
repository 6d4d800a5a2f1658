"""What is worth showing of a sweep or an uncertainty study. Its summary and its plot share this.

A study may be too large for memory, so only parts of a variable are ever read.
"""

import tomllib
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from ...errors import InputError
from ..history.overview import NOISE

STUDY_KINDS = ("sweep", "uncertainty")
_OWN_DIMS = ("time", "sample", "percentile", "input")
_TELLING = ("deflection", "prestress_loss", "time_dependent_loss", "steel_stress")
_LEADING = ("deflection", "curvature", "axial_strain")


def require_whole(study: xr.Dataset) -> xr.Dataset:
    whole = "outcome" in study and study["outcome"].size == study.attrs.get("cases") and study["outcome"].ndim
    if not whole or not all(study.sizes.get(dim) for dim in study.coords if dim in _OWN_DIMS):
        raise InputError("The study lacks variables, cases or ages. Pass all of it, not a selection.")
    return study


def label_text(label: Any) -> str:
    return label.decode() if isinstance(label, bytes) else label if isinstance(label, str) else f"{label:.6g}"


def place_text(name: str, labels: Mapping[Any, Any]) -> str:
    """Such as "steel stress at x = 3000 mm, steel = bottom"."""
    places = [f"{dim} = {label_text(label)}{' mm' * (dim == 'x')}" for dim, label in labels.items()]
    return name.replace("_", " ") + (f" at {', '.join(places)}" if places else "")


def is_before_jump(ages: np.ndarray) -> np.ndarray:
    return np.diff(ages, append=np.inf) < 2e-6


def asked_ages(study: xr.Dataset) -> list[float]:
    """The ages of the model's events and those that it asks for."""
    tables = tomllib.loads(study.attrs["model"])
    changes = [*tables.get("events", ()), *tables.get("tendons", ())]
    return [*tables["analysis"].get("report", ()), *(c[key] for c in changes for key in ("at", "until") if key in c)]


def some_cases(sweep: xr.Dataset, most: int) -> list[dict[Any, int]]:
    """Up to `most` cases, evenly spread, as indices by key."""
    outcome = sweep["outcome"]
    numbers = np.linspace(0, outcome.size - 1, min(most, outcome.size)).round().astype(int)
    return [dict(zip(outcome.dims, map(int, np.unravel_index(n, outcome.shape)), strict=True)) for n in numbers]


def leading(sweep: xr.Dataset) -> xr.DataArray | None:
    """The history that says most, by key and time, at the place where it is largest. Its name says what it is."""
    keys, cases = sweep["outcome"].dims, some_cases(sweep, 20)
    names = [n for n in dict.fromkeys([*_LEADING, *sweep.data_vars]) if n in sweep and sweep[n].size]
    found = None
    for variable in (
        sweep[name] for name in names if "time" in sweep[name].dims and "hand_method" not in sweep[name].dims
    ):
        sizes = np.max([np.nan_to_num(np.abs(variable.isel(case).values)).max(axis=0) for case in cases], axis=0)
        index = np.unravel_index(np.argmax(sizes >= sizes.max() * (1 - 1e-7)), sizes.shape)
        history = variable.isel(dict(zip(variable.dims[len(keys) + 1 :], index, strict=True)))
        labels = {dim: history[dim].item() for dim in variable.dims[len(keys) + 1 :]}
        history = history.rename(place_text(str(variable.name), labels))
        if sizes.max() > NOISE.get(variable.attrs["units"], 0):
            return history
        found = history if found is None else found
    return found


def last_errors(sweep: xr.Dataset) -> xr.DataArray | None:
    """The hand methods' errors at the last age in percent, by key, method and the two quantities that say most."""
    if "error" not in sweep:
        return None
    errors = 100 * sweep["error"].isel(time=-1).dropna("quantity", how="all")
    held = errors["quantity"].values.tolist()
    chosen = [name for name in dict.fromkeys([*_TELLING, *held]) if name in held][:2]
    return errors.sel(quantity=chosen).dropna("hand_method", how="all") if chosen else None
