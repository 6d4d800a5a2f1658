"""How near the trial of one history is to the ultimate strains of its concrete and steel."""

from typing import NamedTuple

from ..compiling import compiled
from .records import CRUSHED, RUPTURED, SOUND, TORN, Grid, SectionArrays, fibres_of
from .steel import own_strain
from .vectors import face_strain, vector

_WIDEST_CRACK = 1.0  # as a strain; only the stiffness left to an open crack holds a section there


class Utilisation(NamedTuple):
    """Shares of a limit, and 1 at the limit."""

    crushing: float
    rupture: float
    tearing: float


@compiled
def utilisation(sections: SectionArrays, now: Grid, s: int, history: int) -> Utilisation:
    fibres, crushing, rupture = fibres_of(sections, s, history), 0.0, 0.0
    for i in range(len(sections.faces)):
        face = sections.faces[i]
        if sections.parts[face.part].acts:
            concrete = now[face.part]
            shortening = -fibres.trial_plastic[face.fibre] - fibres.trial_stress[face.fibre] / concrete.modulus
            crushing = max(crushing, shortening / concrete.ultimate_strain)
    for b in range(len(sections.steel_laws)):
        if sections.layers[s, b].area > 0:
            law = sections.steel_laws[b]
            rupture = max(rupture, abs(own_strain(sections.steel[s, history, b], law)) / law.ultimate_strain)
    opening = face_strain(sections.stations[s], vector(sections.planes[s, history].trial_strain))
    return Utilisation(crushing, rupture, opening / _WIDEST_CRACK)


@compiled
def fault_of(used: Utilisation) -> int:
    """A trial far beyond failure passes several limits; first_fault.py tells which came first."""
    if used.rupture > 1:
        return RUPTURED
    if used.tearing > 1:
        return TORN
    return CRUSHED if used.crushing > 1 + 1e-9 else SOUND
