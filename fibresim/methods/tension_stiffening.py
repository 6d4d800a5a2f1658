"""Interpolation between the uncracked and the cracked state: EN (7.18) and (7.19), annex (15.10) and (15.11)."""

from dataclasses import dataclass

from ._checks import Finite, Fraction, NonNegative, checked
from .section import State

__all__ = ["TwoStates", "annex_zeta", "zeta_from_stress"]


@dataclass(frozen=True)
class TwoStates:
    """The states between cracks and at a crack, and the share `zeta` of the latter. `cracked` is None if zeta is 0."""

    uncracked: State
    cracked: State | None
    zeta: float

    @property
    def at_crack(self) -> State:
        """The state that gives stresses: the cracked one, if there is one."""
        return self.cracked or self.uncracked

    @property
    def curvature(self) -> float:
        """The mean curvature in 1/mm, EN (7.18)."""
        return self.zeta * self.at_crack.curvature + (1 - self.zeta) * self.uncracked.curvature

    @property
    def axial_strain(self) -> float:
        """The mean strain at the centroid of the plain concrete, EN (7.18)."""
        return self.zeta * self.at_crack.axial_strain + (1 - self.zeta) * self.uncracked.axial_strain


@checked
def zeta_from_stress(uncracked: State, tensile_strength: NonNegative, beta: Fraction = 0.5) -> float:
    """The distribution coefficient of EN (7.19), 0 below cracking. `beta` is 1 for a short load, 0.5 if sustained.

    `uncracked` is the state under the load that governs cracking, such as the largest so far. The ratio of
    `tensile_strength` to its largest face stress stands for sigma_sr / sigma_s. That is EN's Mcr / M in pure bending
    and Ncr / N in pure tension, and extends them to axial force with bending, and to prestress.
    """
    stress = max(uncracked.stress_top, uncracked.stress_bottom)
    return 1 - beta * (tensile_strength / stress) ** 2 if stress > tensile_strength else 0.0


@checked
def annex_zeta(moment: Finite, characteristic_moment: Finite, cracking_moment: Finite, beta: Fraction = 0.5) -> float:
    """The distribution coefficient by the rule of the annex's examples, (15.11).

    A section is cracked where the characteristic moment exceeds the cracking moment, which is negative for the top
    face. There zeta = 1 - beta min(1, Mcr / M)^2 with the quasi-permanent `moment`, even under prestress.
    """
    sign = -1.0 if cracking_moment < 0 else 1.0
    if max(sign * characteristic_moment, sign * moment) <= abs(cracking_moment):
        return 0.0
    return 1 - beta * ((cracking_moment / moment) ** 2 if sign * moment > abs(cracking_moment) else 1.0)
