"""What a result says of its own error, when the model has a tolerance."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...solver.accuracy.control import Accuracy
from ...solver.member.state import MemberState
from ...solver.time.history import History
from ...tables.analysis import LOOSEST

_BARELY_CRACKED = 0.1  # of zeta; the force is then within about 5 % of that which cracks
_SOURCES = {
    "time": "the time steps, as when a crack opens suddenly between two of them",
    "length": "the stations, as when cracks snap open or yield gathers at one place",
    "depth": "the fibres",
    "creep": "the Kelvin chain, which follows the creep model no more closely",
    "diffusion": "the moisture field, which a higher concrete.shrinkage.resolution refines",
}


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g} %" if share >= 1e-5 else "under 0.001 %"


def _yields_where_barely_cracked(state: MemberState) -> bool:
    """Restraint can then put all its yield at one edge of a cracked zone or share it between two, as a mesh has it."""
    zeta = state.sections.zeta[state.sections.arrays.stations["plastic_strain"].any(axis=1)]
    return state.frame.is_redundant and bool(((zeta > 0) & (zeta < _BARELY_CRACKED)).any())


def _unforeseen(state: MemberState) -> str | None:
    """Why runs that agree with each other may yet differ from a finer one, if they may."""
    if state.has_wide_crack:
        return (
            "A wide crack opens suddenly, and a finer run may open one more, which the estimate of the error cannot "
            "foresee."
        )
    if _yields_where_barely_cracked(state):
        return (
            "The steel yields almost as soon as the section cracks. The place of that yield is not unique, and the "
            "deflections depend on it. Add steel."
        )
    if state.frame.is_redundant and state.shear and state.shear.truss.any():
        return (
            "The web cracks diagonally, which moves shear elsewhere. How far that cracking runs depends on the steps "
            "and stations in a way that the estimate of the error cannot foresee."
        )
    return None


def accuracy_warnings(history: History, accuracy: Accuracy) -> Iterator[str]:
    named = f"The tolerance of {100 * accuracy.tolerance:g} %"
    if accuracy.estimate <= accuracy.tolerance:
        if history.failure and history.failure.share == 1:
            yield (
                f"{named} is not assured for the last steps before the failure, in which the strains run away. It "
                "holds for the age of the failure."
            )
        elif reason := _unforeseen(history.state):
            yield f"{named} is not assured. {reason}"
        return
    opening = f"{named} is not met"
    if accuracy.endings_differ:
        yield (
            f"{opening}: runs of different resolution disagree on whether, or under which load, the member fails. "
            "It is at its limit, so do not rely on this result."
        )
        return
    source = _SOURCES[max(accuracy.errors, key=accuracy.errors.__getitem__)]
    if history.state.has_wide_crack:
        source = "a wide crack, which opens suddenly where there is too little steel"
    if history.failure:
        source = "the failure, near which its age and the deflection are very sensitive"
    advice = "Accept that with a larger analysis.tolerance, or check the convergence."
    if accuracy.estimate > LOOSEST:
        advice = "Check the convergence before relying on this result."
    yield (
        f"{opening}: after {accuracy.runs} runs the error is estimated at {_percent(accuracy.estimate)}. Most of it "
        f"comes from {source}. {advice}"
    )


def accuracy_attributes(accuracy: Accuracy) -> dict[str, Any]:
    return {"error_estimate": accuracy.estimate, "error_of": accuracy.measure}


def accuracy_line(attributes: Mapping[str, Any], tolerance: float) -> str:
    estimate = attributes["error_estimate"]
    verdict = "within" if estimate <= tolerance else "ABOVE"
    what = f"Estimated numerical error of the {attributes['error_of']}"
    return f"{what}: {_percent(estimate)}, {verdict} the tolerance of {100 * tolerance:g} %."
