"""Run random members with a tolerance. Each must be within it of a much finer run, or be warned of.

The finer run has even stations and its own steps and fibres, so it shares no choice with the error control.
"""

import argparse
import hashlib
import json
import re
import sys
from collections import Counter
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import xarray as xr

import fibresim
from fibresim.analyses.history.running import run_quietly
from fibresim.layout.resolving import layout_of

from .features import mixed_member
from .members import Tables, random_member

# Stations in a span, layers, and steps a decade. The next decides wherever one shows half the tolerance, since
# the error control may have gone finer than it.
REFERENCES = (201, 70, 9), (603, 150, 19), (603, 150, 76)
_SECOND_ORDER_SHARE = 3  # of those stations
_TWO_AXES_SHARE = 2  # of those stations and layers
_MIXED_EVERY = 4  # seeds, a member has the options of features.py


class Outcome(NamedTuple):
    tolerance: float
    error: float
    estimate: float
    warning: str
    fails: bool
    lacks_steel: bool

    @property
    def kind(self) -> str:
        if self.warning:
            return f"warned as {self.warning}{', with too little steel' * self.lacks_steel}"
        return "within" if self.error <= self.tolerance else "MISSED"


def _scale_loads(tables: Tables, factor: float) -> None:
    tables["events"] = [
        event | {"value": event["value"] * factor} if event["type"].endswith(("load", "moment")) else event
        for event in tables["events"]
    ]


def _bring_near_cracking(tables: Tables, rng: Random) -> None:
    """Set the tensile strength a little below the highest stress of the uncracked member."""
    whole = tables | {"concrete": tables["concrete"] | {"cracking": "none"}}
    whole["analysis"] = tables["analysis"] | {"stations": 9, "layers": 8, "steps_per_decade": 1}
    result = run_quietly(fibresim.Model(**whole))
    highest = max(float(result["stress_top"].max()), float(result["stress_bottom"].max()))
    _scale_loads(tables, min(3 / max(highest, 1e-9), 1))
    tables["concrete"]["tensile_strength"] = min(max(highest, 0.5), 3) * rng.uniform(0.7, 1.0)


def _affordable_member(seed: int) -> Tables:
    """Two axes do not come with seasons or diffusion, as one finer run would then take many minutes."""
    if seed % _MIXED_EVERY:
        return random_member(seed)
    tables = mixed_member(seed)
    is_slow = "peak_age" in str(tables["environment"]) or "diffusion" in str(tables["concrete"])
    return random_member(seed) if is_slow and layout_of(fibresim.Model(**tables)).biaxial else tables


def random_case(seed: int) -> tuple[Tables, float]:
    """A random member with a tolerance. Most are eased towards service loads, so that few fail."""
    tables, rng = _affordable_member(seed), Random(-seed - 1)
    tables["analysis"] = {"until": tables["analysis"]["until"]}
    member = tables.get("member", {})
    _scale_loads(tables, rng.choice([1, 0.8, 0.6, 0.6]))
    tables.pop("load_test", None)
    if member and "supports" not in member:
        member["supports"] = rng.choice([["pin", "roller"], ["fixed", "roller"]])
        tables["events"].append({"type": "uniform-load", "at": tables["events"][0]["at"], "value": rng.uniform(0, 3)})
    elif member and rng.random() < 0.15:
        _bring_near_cracking(tables, rng)
    if rng.random() < 0.2:
        until = tables["analysis"]["until"]
        tables["analysis"]["report"] = [rng.uniform(30, until) for _ in range(rng.choice([2, 12]))]
        tables["analysis"]["positions"] = [rng.uniform(0, span) for span in member.get("spans", [])]
    return tables, rng.choice([0.002, 0.002, 0.002, 0.01, 0.001])


def figures_of(result: xr.Dataset) -> list[float]:
    """The age and share of any failure, then the peak deflection or the extreme strains at a section's faces."""
    ending = [result.attrs.get("failure_age", 0.0), result.attrs.get("failure_share", 0.0)]
    if "deflection" in result:
        return [*ending, float(np.hypot(result["deflection"], result.get("lateral_deflection", 0)).max())]
    outline = layout_of(fibresim.model_of(result)).main.outline
    levers = np.array([outline.bottom, outline.top]) - float(result["centroid"])
    faces = result["axial_strain"].values[:, None] - result["curvature"].values[:, None] * levers
    return [*ending, *faces.min(axis=0), *faces.max(axis=0)]


def reference(model: fibresim.Model, resolution: tuple[int, int, int]) -> list[float]:
    stations, layers, steps = resolution
    if layout_of(model).biaxial:
        stations, layers = stations // (2 * _TWO_AXES_SHARE) * 2 + 1, layers // _TWO_AXES_SHARE
    settings = {"analysis.layers": layers, "analysis.steps_per_decade": steps}
    if model.member:
        settings["analysis.stations"] = stations // (_SECOND_ORDER_SHARE if model.member.second_order else 1)
    return figures_of(run_quietly(model.updated(settings)))


def fingerprint(tables: Tables) -> str:
    """Blind to the last digits, which for a member near cracking come from a run."""
    rounded = json.loads(json.dumps(tables), parse_float=lambda text: f"{float(text):.8g}")
    return hashlib.sha1(str(rounded).encode()).hexdigest()[:12]


def kept_reference(tables: Tables, resolution: tuple[int, int, int], folder: Path | None) -> list[float]:
    model = fibresim.Model(**tables)
    if folder is None:
        return reference(model, resolution)
    path = folder / f"{'-'.join(map(str, (fingerprint(tables), *resolution)))}.json"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(reference(model, resolution)))
    return json.loads(path.read_text())


def error_of(found: list[float], true: list[float]) -> float:
    (age, share, *values), (true_age, true_share, *true_values) = found, true
    if bool(age) != bool(true_age):
        return 1.0
    of_values = np.abs(np.subtract(values, true_values)).max() / max(np.abs(true_values).max(), 1e-6)
    return float(max(of_values, abs(share - true_share), abs(age - true_age) / (true_age or 1)))


def outcome(seed: int, folder: Path | None = None) -> Outcome:
    tables, tolerance = random_case(seed)
    result = run_quietly(fibresim.Model(**tables).updated({"analysis.tolerance": tolerance}))
    found, warned = figures_of(result), re.search("The tolerance of .*? is (not met|not assured)", result.warnings)
    error = np.nan
    for resolution in () if warned else REFERENCES:
        if (error := error_of(found, kept_reference(tables, resolution, folder))) <= tolerance / 2:
            break
    lacks_steel = "The steel is below the minimum" in result.warnings or "yields almost as soon" in result.warnings
    estimate, fails = result.attrs["error_estimate"], "failure" in result.attrs
    return Outcome(tolerance, error, estimate, warned[1] if warned else "", fails, lacks_steel)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.robustness.tolerance", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=400)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--keep", type=Path, help="a folder in which the finer runs' figures are kept for next time")
    given = parser.parse_args()
    tally: Counter[str] = Counter()
    shares = []
    for seed in range(given.first_seed, given.first_seed + given.count):
        one = outcome(seed, given.keep)
        tally[f"{'fail' if one.fails else 'last'}, {one.kind}"] += 1
        shares += [] if one.warning else [one.error / one.tolerance]
        if one.kind != "within":
            print(f"seed {seed}: {one.kind}: {one}", flush=True)
    print("; ".join(f"{number} {kind}" for kind, number in tally.most_common()))
    median, high, worst = np.percentile(shares, [50, 95, 100])
    print(f"Error over tolerance, without a warning: median {median:.2f}, 95 % below {high:.2f}, largest {worst:.2f}")
    return int(worst > 1)


if __name__ == "__main__":
    sys.exit(main())
