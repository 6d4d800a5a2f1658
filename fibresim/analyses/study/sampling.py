"""How sure a result is: the model run for seeded samples of its uncertain values."""

import json
import re
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from os import PathLike
from typing import Any

import numpy as np
import xarray as xr

from ...model.model import Model, folder_of, require_model
from ...output.progress import Progress
from ...output.wording import age_text
from ...reading import units
from ...tables.data_files import reading_once
from ...tables.lists import quantities
from ...tables.table import brief, refuse
from .correlations import correlated, described, pairs_of
from .distributions import choices_of, drawn, unit_samples
from .plan import plan_of
from .statistics import Input, Limit, add_statistics
from .study import Study, run_study
from .study_file import StudyFile
from .varied import attributes_of, check_vary, data_files_of, functions_in, kind_of, labels_of, path_of

_SPAN_RATIO = re.compile(r"\s*(?:l|span)\s*/\s*(\d{1,6}(?:\.\d*)?)\s*", re.I)


def _limit(given: Any, model: Model, keys: Iterable[str]) -> Limit | None:
    if given is None:
        return None
    if model.member is None:
        refuse("limit", "is a limit on deflection, but the model has no [member]. Leave it out.")
    if isinstance(given, str) and (found := _SPAN_RATIO.fullmatch(given)) and (ratio := float(found[1])):
        is_divided = len(model.member.spans) > 1 or any(event.type == "prop" for event in model.events)
        if is_divided or any(path_of(key)[:2] == ("member", "spans") for key in keys):
            return Limit("peak_deflection_ratio", 1 / ratio, f"L/{ratio:g}")
        length = model.member.spans[0] / ratio
        return Limit("peak_deflection", length, f"L/{ratio:g} = {length:.4g} mm")
    try:
        length = units.bounded(given, units.LENGTH, 0, above=True)
    except ValueError:
        refuse(
            "limit", f'is {brief(given)}, but must be a length above 0, like "20 mm", or a span ratio, like "L/250".'
        )
    return Limit("peak_deflection", length, f"{length:g} mm")


def _response(given: Any, model: Model) -> str:
    if given is not None:
        return str(given).strip().lower()
    if model.member:
        return "deflection"
    bends = any(e.type in ("moment", "curvature") or e.y is not None or e.difference or e.profile for e in model.events)
    return "curvature" if bends else "axial_strain"


def uncertainty(
    model: Model,
    vary: Mapping[str, Any],
    *,
    correlations: Mapping[tuple[str, str], float] | None = None,
    samples: int = 512,
    seed: int = 0,
    sampling: str = "latin-hypercube",
    limit: float | str | None = None,
    since: float | str | None = None,
    response: str | None = None,
    percentiles: Iterable[float] = (5, 25, 50, 75, 95),
    ages: Iterable[float | str] | None = None,
    positions: Iterable[float | str] | None = None,
    variables: Iterable[str] | None = None,
    output: str | PathLike[str] | None = None,
    restart: bool = False,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Progress = None,
) -> xr.Dataset:
    """Run `model` for samples of the values in `vary`, such as {"concrete.modulus": "normal(30 GPa, cov=10 %)"}.

    A distribution is such text, one of scipy.stats in N, mm, MPa and days, or a list of equally likely values. The
    inputs are independent, but for the pairs of keys that `correlations` maps to a rank correlation; with any such
    pair, `share` is NaN. `sampling` is "latin-hypercube" or "sobol"; one `seed` always gives the same samples.

    The dataset holds each `sample`, and over time: `percentiles` of the `response` (by default the deflection) and of
    further `variables`, each input's `share` in its scatter, and the `chance` of exceeding a deflection `limit`
    such as "20 mm" or "L/250". With `since`, an age such as that of the finishes, the limit applies to the
    deflection gained after it. A member that fails exceeds every limit. The other arguments are as for `sweep`.
    """
    check_vary(require_model(model), vary, '{"concrete.modulus": "normal(30 GPa, cov=10 %)"}')
    for key in vary:
        if path_of(key) == ("analysis", "until"):
            refuse(key, "cannot be uncertain, as all samples are compared at the same ages. Leave it out.")
    chances = unit_samples(sampling, samples, len(vary), seed)
    percents = sorted(set(quantities(percentiles, "percentiles", 101, units.PERCENT, 100)))
    bound, response = _limit(limit, model, vary), _response(response, model)
    if since is not None and bound is None:
        refuse("since", 'is the age from which a limit counts, but there is no limit. Give one, like "L/500".')
    options = {key: values for key, given in vary.items() if (values := choices_of(key, given))}
    pairs = pairs_of(correlations, list(vary), options)
    chances = correlated(chances, pairs, list(vary))
    inputs, columns = {}, {}
    with reading_once(folder_of(model)):
        for key, own in zip(vary, chances.T, strict=True):
            if key in options:
                chosen, (labels, attributes) = (own * len(options[key])).astype(int), labels_of(model, key, options)
                inputs[key], columns[key] = Input(own, chosen), (labels[chosen], attributes)
            else:
                kind = kind_of(model, key, options)
                inputs[key] = Input(own, None)
                columns[key] = drawn(key, vary[key], kind, own), attributes_of(key, kind)
        data_files = data_files_of(model, options)

    def values_of(number: int) -> dict[str, Any]:
        return {
            key: float(columns[key][0][number]) if chosen is None else options[key][chosen[number]]
            for key, (_, chosen) in inputs.items()
        }

    def finish(file: StudyFile) -> None:
        for key, (values, attributes) in columns.items():
            file.add(key, ("sample",), values, **attributes)
        add_statistics(file, inputs, response, percents, bound, independent=not pairs)
        file.attrs.update(sampling=sampling, seed=int(seed))
        if pairs:
            file.attrs["input_correlations"] = json.dumps(described(chances, pairs, list(vary)))
        if plan.since is not None:
            file.attrs["since"] = plan.since

    kept = ["failure_age"] if variables is None else variables  # The response is always kept.
    plan = plan_of(
        model,
        vary,
        {},
        data_files=data_files,
        ages=ages,
        positions=positions,
        variables=kept,
        response=response,
        since=since,
    )
    if bound and plan.since is not None:
        bound = Limit(f"{bound.variable}_since", bound.value, f"{bound.text} since {age_text(plan.since)}")
    dims = {"sample": (np.arange(samples), {"units": "1", "long_name": "sample, counted from 0"})}
    identity = [*columns, *(values for values, _ in columns.values())]
    study = Study("uncertainty", model, plan, dims, values_of, identity, functions_in(options), finish)
    return run_study(
        study,
        output=output,
        restart=restart,
        workers=workers,
        executor=executor,
        scheduler=scheduler,
        progress=progress,
    )
