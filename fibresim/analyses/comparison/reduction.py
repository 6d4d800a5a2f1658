"""How the history was reduced, in words."""

import numpy as np

from ...layout.history_checks import SAME_AGE
from ...output.wording import age_text, figure, one_line
from .case import Case
from .loads import Now


def _forces(moment: float, axial_force: float, with_axial: bool) -> str:
    bending = f"{figure(round(moment / 1e6, 6))} kN m"
    return f"{bending} with {figure(round(axial_force / 1e3, 6))} kN" if with_axial else bending


def reduction_text(case: Case, now: Now) -> str:
    """One statement a line, for the last age at which a method applies."""
    member, loads, station = case.member, case.loads, case.member.section
    stages, axial = loads.so_far(now.age), bool(loads.axial.any())
    height = station.outline.height
    peak = int(np.argmax(np.abs(stages @ station.moments) + np.abs(stages @ station.axial) * height / 6))
    where = f" at x = {station.x:.6g} mm" if member.beam else ""
    is_before = ((loads.changes > now.age + SAME_AGE) & (loads.changes < now.age + 3 * SAME_AGE)).any()
    when = "just before that age" if is_before else "at that age"
    lines = [
        f"Loading age: {age_text(loads.first)}. By {age_text(now.age)} the creep coefficient is {now.creep:.2f} and "
        f"the shrinkage {1e6 * now.shrinkage + 0.0:.0f} microstrain.",
        f"Load{where} {when}: {_forces(*station.forces(now.whole), axial)}, with "
        f"{_forces(*station.forces(now.sustained), axial)} taken as sustained.",
        f"Peak load, which decides cracking: {_forces(*station.forces(stages[peak]), axial)} at "
        f"{age_text(loads.changes[peak])}.",
    ]
    for event, share in list(zip(loads.events, now.sustained, strict=True))[:12]:
        if event.at <= now.age and share != 1:
            index = next(i for i, other in enumerate(member.layout.model.events) if other is event)
            ends = f" to {age_text(event.until)}" if event.until else ""
            lines.append(
                f"events[{index}] ({event.type} from {age_text(event.at)}{ends}) counts as {100 * share + 0.0:.1f} % "
                "sustained, which strains plain concrete as much. The rest is short-term."
            )
    if member.beam and not member.beam.is_determinate:
        lines.append("The moments are elastic ones for a uniform stiffness, without redistribution.")
    if any(cable.bonded_at > cable.tendon.at for cable in member.cables.values()) and member.tendon_kind != "unbonded":
        lines.append("The tendons are taken as bonded from the loading age.")
    if member.layout.model.member and member.layout.model.member.shear_deformation:
        lines.append("The hand deflections are from bending alone; the simulated one includes shear.")
    if member.cracking == "smeared":
        lines.append("Smeared cracking gives no concrete stress at a crack, so stresses are compared until it cracks.")
    if member.concrete.drying:
        lines.append(
            "The hand methods take the mean shrinkage for all fibres. The simulation has the warping and the stresses "
            "of uneven drying too."
        )
    if member.concrete.concrete.nonlinear_creep:
        lines.append("The hand methods take creep as linear; the simulation does not.")
    return "\n".join(map(one_line, lines))
