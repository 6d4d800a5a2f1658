"""Every combination of some values of a model, as one dataset."""

import math
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from os import PathLike
from typing import Any

import numpy as np
import xarray as xr

from ...model.model import Model, folder_of, require_model
from ...output.progress import Progress
from ...tables.data_files import reading_once
from ...tables.lists import listed
from ...tables.table import refuse
from .plan import plan_of
from .study import MOST_CASES, Study, run_study
from .varied import check_vary, data_files_of, functions_in, labels_of, path_of

_MOST_COMPARED_AGES = 1000
_AGES = ("at", "until", "cast", "active", "grouted", "drying_starts")


def _methods(given: Any) -> tuple[str, ...]:
    if given is None:
        return ()
    from ..comparison.comparing import method_names

    names = listed(given, "methods", 100)
    return tuple(method_names(None if "all" in (str(name).strip().lower() for name in names) else names))


def sweep(
    model: Model,
    vary: Mapping[str, Iterable[Any]],
    *,
    ages: Iterable[float | str] | None = None,
    positions: Iterable[float | str] | None = None,
    variables: Iterable[str] | None = None,
    methods: Iterable[str] | None = None,
    output: str | PathLike[str] | None = None,
    restart: bool = False,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Progress = None,
) -> xr.Dataset:
    """Run `model` for every combination of the values in `vary`, such as {"concrete.modulus": ["25 GPa", "30 GPa"]}.

    The dataset has a dimension named after each key, and holds `variables` (by default all) at `ages` and `positions`
    common to all cases. `methods` are hand methods to compare in each case, or "all". A case that fails or is invalid
    has its `outcome` and `reason`, and NaN where it has no result. A CSV file that a value names is read once, here;
    a relative name is sought beside the file that the model was loaded from, and then in the working folder.

    With `output`, results stream to that HDF5 file, and an interrupted study resumes unless `restart` is set. Cases
    run on `workers` processes (by default all cores), on an `executor`, or on the Dask cluster at `scheduler`.
    `progress` is True for a bar, or a function that is called with the cases done and their number.
    """
    check_vary(require_model(model), vary, '{"concrete.modulus": [25000, 30000]}')
    options = {key: listed(values, key, MOST_CASES) for key, values in vary.items()}
    shape = tuple(len(values) for values in options.values())
    if math.prod(shape) > MOST_CASES:
        refuse("vary", f"makes {math.prod(shape):,} cases, above the limit of {MOST_CASES:,}. Take fewer values.")
    with reading_once(folder_of(model)):
        dims = {key: labels_of(model, key, options) for key in options}
        data_files = data_files_of(model, options)
    varied_ages = {
        key: labels.tolist() for key, (labels, _) in dims.items() if path_of(key)[-1] in _AGES and labels.dtype == float
    }

    def values_of(number: int) -> dict[str, Any]:
        return {key: options[key][i] for key, i in zip(options, np.unravel_index(number, shape), strict=True)}

    plan = plan_of(
        model,
        options,
        varied_ages,
        data_files=data_files,
        ages=ages,
        positions=positions,
        variables=variables,
        methods=_methods(methods),
    )
    if plan.methods and len(plan.ages) > _MOST_COMPARED_AGES:
        refuse("ages", f"are {len(plan.ages):,}, but hand methods are compared at {_MOST_COMPARED_AGES} at most.")
    inputs = [*dims, *(labels for labels, _ in dims.values())]
    study = Study("sweep", model, plan, dims, values_of, inputs, functions_in(options))
    return run_study(
        study,
        output=output,
        restart=restart,
        workers=workers,
        executor=executor,
        scheduler=scheduler,
        progress=progress,
    )
