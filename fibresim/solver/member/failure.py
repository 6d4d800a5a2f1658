"""Saying where, when and why a member could go no further."""

from dataclasses import dataclass

import numpy as np

from ...materials.arrays import Array
from ..section.first_fault import first_fault
from ..section.records import CRUSHED, RUPTURED, TORN
from .state import MemberState
from .statics import AXIAL, BENDING, LATERAL, MOMENTS

_CAUSES = {
    CRUSHED: ("crushing", "the concrete crushes"),
    RUPTURED: ("rupture", "the steel reaches its ultimate strain"),
    TORN: ("no-bars", "it cracks where no bars hold it"),
}
_RUNAWAY = 0.2  # of the largest moment
_YOUNG = 0.6  # of the law's strains at 28 days


@dataclass(frozen=True)
class Failure:
    """`axial_force` and `moment` are the last that the section at `x` carried, with `share` of that age's jump."""

    age: float
    x: float
    cause: str
    message: str
    axial_force: float
    moment: float
    share: float
    lateral_moment: float | None = None  # with two axes


def _figure(value: float) -> str:
    return f"{float(f'{value:.4g}'):g}"


def _forces(forces: Array, depth: float) -> str:
    axial, moment, lateral = forces[AXIAL], forces[BENDING], forces[LATERAL] if len(forces) > LATERAL else 0.0
    least = 1e-3 * max(abs(axial) * depth, abs(moment), abs(lateral))
    words = [f"{_figure(moment / 1e6)} kN m"] * int(abs(moment) >= least)
    words += [f"a lateral moment of {_figure(lateral / 1e6)} kN m"] * int(abs(lateral) > least)
    words += [f"an axial force of {_figure(axial / 1e3)} kN"] * int(abs(axial) * depth > least)
    return " with ".join([words[0], " and ".join(words[1:])] if len(words) > 1 else words)


def _breaks_as_plain(state: MemberState, s: int) -> bool:
    """Whether a crack runs through with nothing to stop it. The sliver of concrete that it leaves then crushes."""
    sections, forces = state.sections, state.actions.forces[:, s]
    thrust_lies_inside = (np.abs(forces[MOMENTS]) < -forces[AXIAL] * state.sizes[:, s] / 2).all()
    if state.layout.cables or thrust_lies_inside:
        return False
    # Bars on the side of the crack would break or hold, so they lie elsewhere if it crushes as soon as it cracks.
    return sections.cracks_anew(s) or bool(sections.has_open_cracks[s] and not sections.bonded_area[s].any())


def _why(state: MemberState, s: int) -> tuple[str, str]:
    if state.ruptured_tendon is not None:
        return _CAUSES[RUPTURED]
    is_cracked, fault = state.sections.has_open_cracks[s], first_fault(state.sections, s)
    if fault == CRUSHED and _breaks_as_plain(state, s):
        return _CAUSES[TORN]
    if fault == RUPTURED and any(layer.steel.brittle for layer in state.layout.bars):
        return "rupture", "the reinforcement ruptures"
    if fault == TORN and not is_cracked:
        advice = "Check the units of the section and the loads: a bare length is in mm, and a bare force in N"
        return "excessive-strain", f"its strain reaches 100 %, which no real section does. {advice}"
    return _CAUSES[fault]


def _youth(state: MemberState) -> str:
    """The law shrinks with the strength, which leaves young concrete little rotation capacity."""
    main = state.sections.step.concrete[0, 0]
    if main["strain_scale"] > _YOUNG or sum(state.acting) > 1:
        return ""
    strain = f"{main['ultimate_strain']:.2g}"
    return f" The concrete is so young that its ultimate strain is taken as only {strain}, scaled with its strength."


def _shedding(state: MemberState, exhausted: Array, strain: Array) -> tuple[int, int] | None:
    """The stations of a wide crack that opened in the last trial, and of a section elsewhere that then failed."""
    opened, x = state.sections.opens_wide_crack, state.mesh.x
    crack = int(np.argmax(np.where(opened, strain, -1)))
    elsewhere = exhausted & (np.abs(x - x[crack]) > state.sections.depth)
    return (crack, int(np.argmax(np.where(elsewhere, strain, -1)))) if opened.any() and elsewhere.any() else None


def _buckles(state: MemberState, has_failed_section: bool) -> bool:
    """A section may fail in a trial only because the sway has run away, though the step was tiny."""
    sway, forces = state.sway, state.actions.forces
    if sway is None or forces[AXIAL].min() >= 0:
        return False
    growth = min(np.abs(sway.trial_moments - sway.moments).max(), np.abs(sway.moments).max())
    return sway.unstable or not has_failed_section or bool(growth > _RUNAWAY * np.abs(forces[MOMENTS]).max())


def failure_of(state: MemberState, age: float, share: float | None, asked: Array | None, rising: str = "") -> Failure:
    """After a last, tiny step has failed. In a jump, `share` of it was carried; `asked` are its forces, if known.

    `rising` says how far the loads have got that rise during a time step.
    """
    sway, depth = state.sway, state.sections.depth
    exhausted = np.isin(state.sections.faults, list(_CAUSES))
    strain = np.abs(state.strains[AXIAL]) + (np.abs(state.strains[MOMENTS]) * state.sizes).sum(axis=0)
    s = int(np.argmax(strain + 1e3 * exhausted)) if state.ruptured_tendon is None else state.ruptured_tendon
    buckles = _buckles(state, bool(exhausted.any()))
    if sway and buckles:
        s = int(np.argmax(np.linalg.norm(sway.deflection, axis=0)))
    x, carried = float(state.mesh.x[s]), state.actions.forces[:, s]
    place = f" at x = {x:.0f} mm" if state.layout.axis.is_member else ""
    when = f"at {age:.6g} days" + ("" if share is None else f", at {100 * share:.0f} % of that age's load increment")
    when += f", when {rising}" if rising else ""
    by_creep = share is None and not rising
    holds = _forces(carried, depth[s])
    if buckles:
        cause = "creep-buckling" if by_creep else "buckling"
        message = f"The member fails by {cause.replace('-', ' ')} {when}. It sways most{place}, under {holds}."
    elif exhausted.any() or state.ruptured_tendon is not None:
        shedding = _shedding(state, exhausted, strain)
        cause, why = _why(state, shedding[1] if shedding else s)
        if shedding:
            crack, place = shedding[0], f" at x = {state.mesh.x[shedding[1]]:.0f} mm"
            x, carried = float(state.mesh.x[crack]), state.actions.forces[:, crack]
            message = (
                f"The section at x = {x:.0f} mm cracks {when}, under {_forces(carried, depth[crack])}, which its steel "
                f"cannot carry. The rest of the member cannot take that over:{place} {why}."
            )
        elif asked is not None:
            wanted = _forces(asked[:, s], depth[s])
            message = f"The section{place} cannot carry {wanted} at {age:.6g} days; it holds about {holds}, then {why}."
        else:
            message = f"The section{place} fails {when}, under {holds}: {why}."
        message += _youth(state) if cause == "crushing" else ""
        if sway and by_creep:
            cause, message = "creep-buckling", f"{message} Its sway grew with creep until then (creep buckling)."
    else:
        cause = "no-equilibrium"
        message = f"No equilibrium was found {when}. The section{place} strains most, under {holds}."
    axial, moment = float(carried[AXIAL]), float(carried[BENDING])
    lateral = float(carried[LATERAL]) if state.layout.biaxial else None
    return Failure(age, x, cause, message, axial, moment, 1.0 if share is None else share, lateral)


class Collapse(Exception):
    """The member can go no further."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure
