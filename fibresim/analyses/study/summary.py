"""A sweep or an uncertainty study in a few lines."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...output.display_units import SI, Unit, Units, unit_of
from ...output.message_units import in_units
from ...output.wording import age_text, counted, figure, one_line, table
from ..history.overview import NOISE
from .view import asked_ages, is_before_jump, label_text, last_errors, leading, require_whole, some_cases

_MOST_CASES, _MOST_AGES, _MOST_REASONS = 24, 10, 8
_ROUNDING = 1e-9  # of the largest value
_INDENT = "  "
_OUTCOMES = {"complete": "complete", "failed": "failed", "invalid": "invalid", "error": "broken off"}
_SAMPLINGS = {"latin-hypercube": "Latin hypercube", "sobol": "Sobol"}


def study_summary(study: xr.Dataset, units: Units = SI) -> str:
    outcomes = require_whole(study)["outcome"].values
    counts = ", ".join(f"{n:,} {words}" for name, words in _OUTCOMES.items() if (n := (outcomes == name).sum()))
    if study.attrs["kind"] == "sweep":
        what, blocks = (
            f"A sweep of {counted(outcomes.size, 'case')}",
            [*_cases(study, units), *_errors(study), *_hand_reasons(study, units)],
        )
    else:
        what = f"{outcomes.size:,} {_SAMPLINGS[study.attrs['sampling']]} samples with seed {study.attrs['seed']}"
        ranking = _correlations(study) if "input_correlations" in study.attrs else _shares(study)
        blocks = [*_bands(study, units), *_chance(study, units), *ranking]
    heading = [one_line(study.attrs["title"])] if study.attrs["title"] else []
    notes = "\n".join(
        f"Warning: {one_line(in_units(warning, units))}" for warning in json.loads(study.attrs["warnings"])
    )
    return "\n\n".join(["\n".join([*heading, f"{what}: {counts}."]), *blocks, *[notes] * bool(notes)])


def _number(value: float, missing: str = "-") -> str:
    return missing if np.isnan(value) else figure(value)


def _percent(share: float) -> str:
    return "-" if np.isnan(share) else f"{100 * share:.{2 if 0 < share < 0.001 else 1}f} %"


def _unit(variable: xr.DataArray, units: Units) -> Unit:
    return unit_of(str(variable.name), variable.attrs.get("units", "1"), units)


def _heading(text: str, unit: Unit) -> str:
    return text if unit.label == "1" else unit.heading(text)


def _label(coordinate: xr.DataArray, index: int, units: Units) -> str:
    label = coordinate.values[index]
    return one_line(label_text(label if isinstance(label, str | bytes) else _unit(coordinate, units).of(label)))[:60]


def _key_heading(coordinate: xr.DataArray, units: Units) -> str:
    """Numbers among choices are kept as text, in the stored unit."""
    return _heading(str(coordinate.name), _unit(coordinate, units if coordinate.dtype.kind in "fi" else SI))


def _cases(sweep: xr.Dataset, units: Units) -> Iterator[str]:
    history, cases, keys = leading(sweep), some_cases(sweep, _MOST_CASES), sweep["outcome"].dims
    if history is None:
        return
    rows = [[*(_key_heading(sweep[key], units) for key in keys), "", ""]]
    noise = NOISE.get(history.attrs["units"], 0)
    for case in cases:
        outcome = _OUTCOMES[sweep["outcome"].isel(case).item()]
        if outcome == "failed":
            outcome += f" at {age_text(float(f'{sweep.failure_age.isel(case).item():.5g}'))}"
        labels = [_label(sweep[key], case[key], units) for key in keys]
        stored = history.isel(case).values
        values = _unit(history, units).of(np.where(np.abs(stored) <= noise, 0.0, stored))
        # A case that ends early gives its own last value, and says when that is.
        last = max(np.flatnonzero(~np.isnan(values)), default=-1) if outcome == "complete" else -1
        ended = f"at {age_text(sweep['time'].values[last])}" if 0 <= last < len(values) - 1 else ""
        rows.append([*labels, _number(values[last]), ended if outcome == "complete" else outcome])
    name = one_line(in_units(str(history.name), units))
    title = f"{_heading(name, _unit(history, units))}, at {age_text(sweep['time'].values[-1])}"
    some = f", in {len(cases)} of the cases" if len(cases) < sweep["outcome"].size else ""
    yield f"{title[0].upper()}{title[1:]}{some}\n{table(rows, left=len(keys), indent=_INDENT)}"


def _errors(sweep: xr.Dataset) -> Iterator[str]:
    if (errors := last_errors(sweep)) is None:
        return
    rows = [["Quantity", "Method", "Cases", "Lowest", "Median", "Highest"]]
    for quantity in errors["quantity"].values:
        for method in errors["hand_method"].values:
            values = errors.sel({"quantity": quantity, "hand_method": method}).values
            if len(values := values[np.isfinite(values)]):
                spread = (f"{round(value, 1) + 0:+.1f}" for value in np.percentile(values, (0, 50, 100)))
                rows.append([quantity, method, f"{len(values):,}", *spread])
    title = f"Error of the hand methods (% of the simulated value) at {age_text(sweep['time'].values[-1])}"
    yield f"{title}\n{table(rows, left=2, indent=_INDENT)}"


def _hand_reasons(sweep: xr.Dataset, units: Units) -> Iterator[str]:
    """Those of methods that other cases have a value of come first."""
    if "hand_reason" not in sweep:
        return
    missing = sweep["hand"].isel(time=-1).isnull().all("quantity")
    methods: dict[tuple[bool, int, str], list[str]] = defaultdict(list)
    for method in sweep["hand_method"].values:
        own = missing.sel(hand_method=method).values
        texts = sweep["hand_reason"].sel(hand_method=method).values[own]
        last_reasons = (re.split(r"(?:^|; )from [^,]+ on, ", text)[-1] for text in texts)
        for reason, count in Counter(last_reasons).items():
            methods[bool(own.all()), -count, reason or "the case does not reach that age"].append(method)
    lines = [
        f"{_INDENT}{', '.join(names)} in {counted(-count, 'case')}: {one_line(in_units(reason, units))}."
        for (_, count, reason), names in sorted(methods.items())
    ]
    if lines:
        more = [f"{_INDENT}The variable hand_reason has the rest."] * (len(lines) > _MOST_REASONS)
        yield "\n".join([f"No hand value at {age_text(sweep['time'].values[-1])}", *lines[:_MOST_REASONS], *more])


def _key_ages(study: xr.Dataset) -> list[int]:
    """All ages if they are few; else the last, those that the model names, and the powers of ten after these."""
    ages = study["time"].values
    after = np.flatnonzero(~is_before_jump(ages))
    if len(after) > _MOST_AGES:
        named = asked_ages(study)
        wanted = [*named, *(10.0**power for power in range(7) if 10.0**power > min(named, default=0)), ages[-1]]
        chosen = [index for index in after if np.isclose(ages[index], wanted, 0, 1e-5).any()]
        after = np.array(chosen) if len(chosen) > 2 else after
    return after[np.linspace(len(after) - 1, 0, min(len(after), _MOST_AGES)).round().astype(int)[::-1]].tolist()


def _bands(study: xr.Dataset, units: Units) -> Iterator[str]:
    if "response_percentiles" not in study:
        return
    bands, failures = study["response_percentiles"], study["failure_chance"].values
    columns = {"Failed": failures} if failures.any() else {}
    columns |= {"Limit exceeded": study["chance"].values} if "chance" in study else {}
    rows = [["Age", *(f"{percent:g} %" for percent in study["percentile"].values), *columns]]
    sizes = np.abs(bands.values)
    values = np.where(sizes < _ROUNDING * np.nan_to_num(sizes).max(), 0, _unit(bands, units).of(bands.values))
    for index in _key_ages(study):
        cells = [_number(value, "failed" if failures[index] else "-") for value in values[:, index]]
        rows.append([age_text(study["time"].values[index]), *cells, *(_percent(c[index]) for c in columns.values())])
    name = one_line(in_units(bands.attrs["long_name"], units))
    yield f"Percentiles of the {_heading(name, _unit(bands, units))}\n{table(rows, indent=_INDENT)}"


def _chance(study: xr.Dataset, units: Units) -> Iterator[str]:
    lines, last = [], study.isel(time=-1)
    if "chance" in study:
        chance, low, high = (_percent(last[name].item()) for name in ("chance", "chance_low", "chance_high"))
        lines.append(
            f"The chance of exceeding {in_units(study.attrs['limit'], units)} by {age_text(last['time'].item())} "
            f"is {chance} ({low} to {high} with 95 % confidence)."
        )
    if last["failure_chance"].item() > 0:
        lines.append("A member that failed counts as exceeding every limit, and ranks beyond all others.")
    if unknown := int(np.isin(study["outcome"].values, ("invalid", "error")).sum()):
        both = "; the confidence interval counts them both ways" * ("chance" in study)
        lines.append(f"Samples without an answer ({unknown:,}) are left out{both}.")
    if lines:
        yield "\n".join(lines)


def _signed(correlation: float, digits: int = 2) -> str:
    return "" if np.isnan(correlation) else f"{round(correlation, digits) + 0:+.{digits}f}"


def _correlations(study: xr.Dataset) -> Iterator[str]:
    rows = [["Inputs", "Given", "In the samples"]]
    for pair in json.loads(study.attrs["input_correlations"]):
        rows.append([" and ".join(pair["keys"]), _signed(pair["given"], 3), _signed(pair["sampled"], 3)])
    yield f"Rank correlations between inputs\n{table(rows, indent=_INDENT)}"
    if "correlation" not in study or np.isnan(last := study["correlation"].values[:, -1]).all():
        return
    rows = [[study["input"].values[index], _signed(last[index])] for index in np.argsort(-np.abs(last), kind="stable")]
    yield (
        f"Rank correlations with the response at {age_text(study['time'].values[-1])}\n{table(rows, indent=_INDENT)}\n"
        "Each includes the effects of the inputs that are correlated with it.\n"
        "Shares of the scatter are not given, as they need independent inputs."
    )


def _shares(study: xr.Dataset) -> Iterator[str]:
    if "share" not in study:
        return
    last, age = study.isel(time=-1), age_text(study["time"].values[-1])
    shares, correlations = last["share"].values, last["correlation"].values
    if np.isnan(shares).all():
        yield f"The inputs are not ranked at {age}: the response has no scatter, or the samples are too few."
        return
    rows = [["Input", "Share", "Rank correlation"]]
    for index in np.argsort(-shares, kind="stable"):
        rows.append([study["input"].values[index], f"{100 * shares[index]:.0f} %", _signed(correlations[index])])
    rows.append(["no single input", f"{100 * last['unexplained'].item():.0f} %", ""])
    yield f"What the scatter at {age} is due to\n{table(rows, indent=_INDENT)}"
