"""From a model to the curve of its load test."""

import json
import warnings
from collections.abc import Callable

import xarray as xr

from ...errors import FibresimWarning, MemberFailure
from ...layout.load_test import loads_of_test, up_to_test
from ...layout.resolving import layout_of
from ...model.files import to_toml
from ...model.model import Model, require_model
from ...output.progress import Progress, reporting
from ...solver.time.history import history_of
from ...solver.time.load_test import Test
from ...solver.time.load_test_rig import Rig
from ...solver.time.stepper import Stepper
from ...tables.table import refuse
from ..history.dataset import dataset_of
from ..history.findings import warnings_of
from .dataset import curve_dataset


def load_test_quietly(model: Model, progress: Callable[[int, int], None] | None = None) -> xr.Dataset:
    """As `load_test`, but warnings and a failure are in the result's attributes alone."""
    test = require_model(model).load_test
    if test is None:
        example = 'loads = [{ type = "point-load", value = "10 kN", x = "3 m" }]'
        refuse("load_test", f"is missing, so there are no loads to scale. Add the table [load_test] with {example}.")
    if model.analysis.tolerance:
        advice = "Leave it out, and set analysis.stations and analysis.layers if the defaults will not do."
        refuse("analysis.tolerance", f"is for a history, and cannot control the error of a load test. {advice}")
    layout = up_to_test(layout_of(model), test)
    stepper = Stepper(layout, layout.start or 0.0, progress)
    history = history_of(stepper)
    if history.failure:
        message = f"The member fails before its load test at {layout.until:g} days. {history.failure.message}"
        return dataset_of(history).assign_attrs(failure=message, model=to_toml(model))
    noticed, had_wide_crack = warnings_of(history), history.state.sections.has_wide_crack.copy()
    rig = Rig(stepper, loads_of_test(layout, test))
    return curve_dataset(model, test, rig, Test(rig).take(), noticed, had_wide_crack)


def load_test(model: Model, *, progress: Progress = None) -> xr.Dataset:
    """Take `model` through its history, then scale the loads of its `load_test` through the peak to failure.

    By `point` the result has `load_factor` and the gauge's `deflection` since the test began. `mark_load_factor` and
    `mark_deflection` give those of cracking, yield, peak and ultimate that the test reaches, and the attribute
    `limited_by` says what ends it. Raises MemberFailure, with the history so far, if the member fails before its test.
    """
    with reporting(progress, "Running") as report:
        result = load_test_quietly(model, report if progress else None)
    for warning in json.loads(result.attrs["warnings"]):
        warnings.warn(warning, FibresimWarning, stacklevel=2)
    if result.attrs["kind"] == "history":
        raise MemberFailure(result.attrs["failure"], result)
    return result
