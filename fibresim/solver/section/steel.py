"""A layer of steel: elastic, then hardening linearly and kinematically, and relaxing."""

import math

from ..compiling import compiled
from .records import Record
from .vectors import Vector


@compiled
def strain_steel(steel: Record, law: Record, layer: Record, plane: Vector) -> float:
    """Set the trial stress and plastic strain under the strain `plane`, and return the tangent."""
    thermal = law.expansion * (layer.temperature + layer.warming)
    strain = plane.axial - plane.bending * layer.y - plane.lateral * layer.z - thermal
    plastic, tangent = steel.start_plastic, law.modulus
    stress = law.modulus * (strain + steel.prestrain - plastic) - steel.trial_relaxed
    beyond = abs(stress - law.hardening * plastic) - law.yield_stress * (1 + 1e-13)
    if beyond > 0:
        flow = math.copysign(beyond / (law.modulus + law.hardening), stress - law.hardening * plastic)
        stress, plastic = stress - law.modulus * flow, plastic + flow
        tangent = law.modulus * law.hardening / (law.modulus + law.hardening)
    steel.trial_stress, steel.trial_plastic = stress, plastic
    return tangent


@compiled
def own_strain(steel: Record, law: Record) -> float:
    """Elastic and plastic, in the trial."""
    return steel.trial_plastic + steel.trial_stress / law.modulus


@compiled
def relax(steel: Record, law: Record, days: float, extrapolation: float) -> None:
    """The loss at the end of a step by the equivalent time of EN 1992-1-1 annex D, at the strain of its middle."""
    steel.trial_relaxed = steel.relaxed
    if days * law.relaxation > 0 and steel.stress > 0:
        unrelaxed = steel.stress + steel.relaxed + extrapolation / 2 * steel.stress_change
        mu = min(max(unrelaxed / law.strength, 1e-6), 0.95)
        at_1000, power = law.relaxation * mu * math.exp(law.relaxation_exponent * mu), 0.75 * (1 - mu)
        thousand_hours = math.exp(math.log(steel.relaxed / at_1000) / power) + 24 * days / 1000
        steel.trial_relaxed = at_1000 * math.exp(power * math.log(thousand_hours))


@compiled
def commit_steel(steel: Record) -> None:
    steel.stress_change = steel.trial_stress + steel.trial_relaxed - steel.stress - steel.relaxed
    steel.stress, steel.plastic, steel.relaxed = steel.trial_stress, steel.trial_plastic, steel.trial_relaxed
