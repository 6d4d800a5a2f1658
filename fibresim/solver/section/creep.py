"""Creep, shrinkage and temperature of the concrete fibres of one part, before and after a step is solved."""

import math
from typing import NamedTuple

from ..compiling import compiled
from ..lanes import all_four, any_of, in_fours, where
from .kelvin import released_creep
from .records import Fibres, Grid, Record, SectionArrays
from .vectors import Vector, strain_of_fibres

_HIGHEST_RATIO = 1.5  # of stress to fck; only the linear law gets there, and nonlinear creep grows no further


@compiled
def _excess(stress: float, fck: float) -> float:
    ratio = min(-stress / max(fck, 1e-9), _HIGHEST_RATIO)
    return stress * (math.exp(1.5 * (ratio - 0.45)) - 1) if ratio > 0.45 else 0.0


@compiled
def _excess_at(fibres: Fibres, f: int, stress: float, fck: float) -> float:
    """What nonlinear creep, EN 1992-1-1 (3.7), adds to the stress that drives a fibre's Kelvin chain.

    It is set by the strength at the age when the stress was reached, so a constant stress creeps exactly as the code
    says, and it falls back when the stress does.
    """
    kept = max(fibres.excess[f], _excess(stress, fibres.excess_fck[f])) if fibres.excess[f] < 0 else 0.0
    return min(_excess(stress, fck), kept)


@compiled
def _has_excess(fibres: Fibres, part: Record, fck: float) -> bool:
    """Whether any fibre creeps nonlinearly, is about to, or did so before the last change of stress."""
    onset, found = 1e-3 - 0.45 * fck, False
    for f in in_fours(part.first, part.end):
        highest = min(fibres.stress[f], fibres.stress[f] - fibres.stress_change[f])
        found |= any_of((highest < onset) | (fibres.excess[f] < 0))
    return found


class FreeStrain(NamedTuple):
    """Of one part, by shrinkage and temperature."""

    uniform: float
    temperature: Grid  # of each fibre
    shrinkage: Grid  # what each has of its own; empty if nothing


@compiled
def prepare_concrete(
    fibres: Fibres, rows: Grid, block: Record, part: Record, concrete: Record, free: FreeStrain
) -> None:
    """Find the strain that this step leaves without stress."""
    compliance, stiffness, expansion = concrete.compliance, 1 / concrete.compliance, part.expansion
    for f in in_fours(part.first, part.end):
        recovered = fibres.viscoelastic[f] - compliance * fibres.stress[f] + released_creep(rows, block, f)
        fibres.stress_free[f] = recovered + fibres.plastic[f] + free.uniform + expansion * free.temperature[f]
        fibres.recovered[f], fibres.stiffness[f] = recovered, stiffness
    for f in in_fours(part.first, part.end if len(free.shrinkage) else part.first):
        fibres.stress_free[f] += free.shrinkage[f]
    if part.nonlinear_creep and _has_excess(fibres, part, concrete.fck):
        # The excess is taken to change in proportion to the stress, as it would if the last change went on.
        for f in range(part.first, part.end):
            stress, nudge = fibres.stress[f], -1e-4 if fibres.stress_change[f] < 0 else 1e-4
            rate = (_excess_at(fibres, f, stress + nudge, concrete.fck) - fibres.excess[f]) / nudge
            extra = (compliance - 1 / concrete.modulus) * min(max(rate, 0.0), 20.0)
            fibres.recovered[f] -= extra * stress
            fibres.stress_free[f] -= extra * stress
            fibres.stiffness[f] = 1 / (compliance + extra)


@compiled
def finish_softening(
    sections: SectionArrays, s: int, fibres: Fibres, part: Record, concrete: Record, last_step: Vector
) -> None:
    """On the falling branch, the secant must pass through the stress that the last step leaves."""
    for f in in_fours(part.first, part.end):
        tangent, stress = fibres.trial_tangent[f], fibres.trial_stress[f]
        falls = (stress > 0) & (tangent < 0)
        if any_of(falls):
            step, damage = strain_of_fibres(sections, s, f, last_step), fibres.trial_damage[f]
            opening = step * (concrete.modulus * (1 - tangent * concrete.compliance) - tangent * damage)
            damage = where(falls, max(damage + opening / (stress + tangent * step), fibres.damage[f]), damage)
            fibres.trial_damage[f] = damage


@compiled
def commit_concrete(
    sections: SectionArrays, s: int, fibres: Fibres, part: Record, concrete: Record, last_step: Vector, changes: Grid
) -> None:
    """Take the `last_step` of strain, make the trial the state, and note the `changes` that drive the chain."""
    elastic, creeping, is_nonlinear = 1 / concrete.modulus, concrete.compliance, part.nonlinear_creep
    for f in in_fours(part.first, part.end):
        step, tangent = strain_of_fibres(sections, s, f, last_step), fibres.trial_tangent[f]
        compliance = 1 / fibres.stiffness[f] if is_nonlinear else all_four(creeping)
        stress, plastic = fibres.trial_stress[f] + tangent * step, fibres.trial_plastic[f]
        changes[f], fibres.stress[f] = stress - fibres.stress[f], stress
        fibres.viscoelastic[f] = fibres.recovered[f] + stress * compliance
        fibres.plastic[f] = where(plastic < fibres.plastic[f], plastic + step * (1 - tangent * compliance), plastic)
        fibres.damage[f] = fibres.trial_damage[f]
    for f in in_fours(part.first, part.end if sections.splits_strains else part.first):
        fibres.elastic[f] += elastic * changes[f]
    for f in in_fours(part.first, part.end if part.nonlinear_creep else part.first):
        fibres.stress_change[f] = changes[f]
    if part.nonlinear_creep and _has_excess(fibres, part, concrete.fck):
        # The true change of the excess takes the place of the expected one.
        for f in range(part.first, part.end):
            change = _excess_at(fibres, f, fibres.stress[f], concrete.fck) - fibres.excess[f]
            expected = (1 / fibres.stiffness[f] - concrete.compliance) * fibres.stress_change[f]
            fibres.excess_fck[f] = concrete.fck if change < 0 else fibres.excess_fck[f]
            fibres.viscoelastic[f] += (concrete.compliance - elastic) * change - expected
            changes[f] = fibres.stress_change[f] = changes[f] + change
            fibres.excess[f] += change
