"""From a model to its result."""

import json
import warnings
from collections.abc import Callable
from dataclasses import replace

import xarray as xr

from ...errors import FibresimWarning, MemberFailure
from ...layout.resolution import Resolution
from ...layout.resolving import layout_of
from ...model.model import Model, require_model
from ...output.progress import Progress, reporting
from ...solver.accuracy.control import Accuracy, simulate_to_tolerance
from ...solver.time.history import History, simulate
from ...tables.shrinkage import DiffusionShrinkage
from ...tables.table import refuse
from .dataset import dataset_of


def diffusion_resolutions(model: Model) -> dict[str, float]:
    concretes = {f"section.parts[{index}].concrete": part.concrete for index, part in enumerate(model.section.parts)}
    return {
        f"{key}.shrinkage.resolution": concrete.shrinkage.resolution
        for key, concrete in ({"concrete": model.concrete} | concretes).items()
        if concrete and isinstance(concrete.shrinkage, DiffusionShrinkage)
    }


def solved(model: Model, progress: Callable[[int, int], None] | None = None) -> tuple[History, Accuracy | None]:
    """The model's history, before it is made a Dataset, and with a tolerance its error."""
    layout, tolerance = layout_of(model), model.analysis.tolerance
    if tolerance is None:
        return simulate(layout, progress), None
    halved = {key: value / 2 for key, value in diffusion_resolutions(model).items()}
    for key, half in halved.items():
        if half < 0.25:
            refuse(key, f"is {2 * half:g}, too coarse to estimate its error for analysis.tolerance. Take at least 0.5.")
    return simulate_to_tolerance(layout, tolerance, layout_of(model.updated(halved)) if halved else None, progress)


def run_quietly(model: Model, progress: Callable[[int, int], None] | None = None) -> xr.Dataset:
    """As `run`, but warnings and a failure are in the result's attributes alone."""
    return dataset_of(*solved(require_model(model), progress))


def resolution_for(model: Model) -> Resolution | None:
    """What the solver chooses for the model's tolerance, if it has one."""
    return solved(model)[0].state.layout.resolution if model.analysis.tolerance else None


def run_at(model: Model, resolution: Resolution, progress: Callable[[int, int], None] | None = None) -> xr.Dataset:
    """As `run_quietly`, with a resolution in place of the model's own or of its tolerance."""
    return dataset_of(simulate(replace(layout_of(model), chosen_resolution=resolution), progress))


def run(model: Model, *, progress: Progress = None) -> xr.Dataset:
    """Take `model` through its history.

    Raises MemberFailure, with the history so far, if the member fails. Each warning that the result holds is also
    issued as a FibresimWarning. `progress` is True for a bar, or a function that is called now and then with the
    steps done and about how many there are.
    """
    with reporting(progress, "Running") as report:
        result = run_quietly(model, report if progress else None)
    for warning in json.loads(result.attrs["warnings"]):
        warnings.warn(warning, FibresimWarning, stacklevel=2)
    if result.attrs["status"] != "complete":
        raise MemberFailure(result.attrs["failure"], result)
    return result
