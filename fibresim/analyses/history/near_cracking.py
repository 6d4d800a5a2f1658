"""Whether a member is so near cracking that its deflection hangs on the tensile strength.

A second run would tell, at twice the cost. This estimates it from the state of largest curvature instead: a weaker
concrete raises each station's zeta, and with it the curvature, by that share of the step from uncracked to cracked.
"""

from collections.abc import Iterator

import numpy as np

from ...materials.arrays import Array
from ...solver.member.statics import DEFLECTIONS, MOMENTS, combined
from ...solver.time.clock import JUST_BEFORE
from ...solver.time.history import History
from .overview import leaves_formwork_at

WEAKER = 0.15  # about what fctm(t) gains after 28 days, and half the way from fctm to its 5 % fractile
NOTABLE_GROWTH = 0.2  # of the deflection
_NO_DEFLECTION = 1e-3  # mm
_ITERATIONS = 4
_BARELY_CRACKED = 1.5  # times the cracking strain


def _cracking_ratios(history: History, state: int) -> Array:
    """(S,): the highest uncracked stress so far over the stress that cracks, at any face."""
    time, parts = history.arrays["time"][: state + 1], history.arrays["parts"][: state + 1]
    ratios = np.zeros(parts.shape[1])
    for p, part in enumerate(history.state.layout.parts):
        cracking = part.behaviour.concrete.cracking
        if cracking.type in ("two-state", "smeared"):
            strength = part.behaviour.tensile_strength_at(np.maximum(time - part.cast, 1e-3))
            stress = np.maximum(parts["tension_bottom"][:, :, p], parts["tension_top"][:, :, p])
            ratios = np.maximum(ratios, (stress / strength[:, None]).max(axis=0) / getattr(cracking, "beta", 1) ** 0.5)
    return ratios


def _effective_moduli(history: History, age: float) -> Array:
    """Of each part; zero before it acts."""
    layout = history.state.layout
    moduli, loading = np.zeros(len(layout.parts)), leaves_formwork_at(layout.model)
    for p, part in enumerate(layout.parts):
        if part.active <= age + JUST_BEFORE / 2:
            ages = np.array([age, min(max(loading, part.active), age)]) - part.cast
            moduli[p] = 1 / part.behaviour.compliance(*np.maximum(ages, 1e-3))
    return moduli


def _uncracked_stress(history: History, state: int, stations: Array, elastic: Array | None) -> Array:
    """(stations, F): a plane through the stresses at each part's faces.

    With two axes those do not fix its slope, which is then that of the `elastic` stresses.
    """
    geometry, faces = history.state.geometry, history.arrays["parts"][state, stations]
    y, stress = geometry.y[stations], np.zeros((len(stations), geometry.y.shape[1]))
    for p, (first, top, end) in enumerate(geometry.slices.tolist()):
        under, over = faces["tension_bottom"][:, p, None], faces["tension_top"][:, p, None]
        if elastic is None:
            height = (y[:, first:end] - y[:, first, None]) / (y[:, top, None] - y[:, first, None])
            stress[:, first:end] = under + (over - under) * height
        else:
            own = elastic[:, first:end]
            stress[:, first:end] = np.maximum(under, over) + own - own.max(axis=1, keepdims=True)
    return stress


def _cracking_curvature(history: History, state: int, stations: Array) -> Array:
    """(P, stations): what the curvatures gain if the concrete sheds all its tension, by the effective modulus."""
    member, geometry, arrays = history.state, history.state.geometry, history.arrays
    modulus, area = geometry.by_fibre(_effective_moduli(history, arrays["time"][state])), geometry.area[stations]

    def unit_strains(y: Array, z: Array) -> Array:
        """(stations, 1 + P, points)"""
        levers = np.ones((len(stations), 1 + member.frame.planes, y.shape[1]))
        levers[:, 1] = (geometry.centroid[:, None] - y)[stations]
        if member.layout.biaxial:
            levers[:, 2] = (geometry.centroid_z[:, None] - z)[stations]
        return levers

    levers, steel_levers = unit_strains(geometry.y, geometry.z), unit_strains(geometry.steel_y, geometry.steel_z)
    steel = member.sections.bonded_area[stations] * member.sections.steel_laws["modulus"]
    of_steel = (steel_levers * steel[:, None]) @ steel_levers.swapaxes(1, 2)
    unit_stresses, across = levers * modulus, levers.swapaxes(1, 2).copy()

    def plane_under(forces: Array, acting: Array) -> Array:
        """(stations, 1, 1 + P), where these areas of the fibres act."""
        return np.linalg.solve(of_steel + (unit_stresses * acting[:, None]) @ across, forces).swapaxes(1, 2)

    elastic = None
    if member.layout.biaxial:
        pulls = (arrays["steel"]["stress"][state, :, b] * unit for b, unit in member.tendons.unit_forces.items())
        forces = (arrays["forces"][state] - sum(pulls))[member.frame.section_rows].T[stations]
        elastic = (plane_under(forces[..., None], area) @ unit_stresses)[:, 0]
    stress = _uncracked_stress(history, state, stations, elastic) * (modulus > 0)
    plane = np.zeros((len(stations), 1, levers.shape[1]))
    for _ in range(_ITERATIONS):
        open_area = area * (stress + (plane @ unit_stresses)[:, 0] > 0)
        plane = plane_under(levers @ (stress * open_area)[..., None], area - (1 - 1e-6) * open_area)
    return plane[:, 0, 1:].T


def _deflections(history: History, curvatures: Array) -> Array:
    """The size of those that `curvatures` (cases, P, S) cause in the last static system, were it elastic."""
    structure, frame = history.state.stage.structure, history.state.frame
    strains = np.zeros((len(curvatures), *history.arrays["strains"].shape[1:]))
    strains[:, MOMENTS] = curvatures
    gaps = np.zeros((len(curvatures), len(frame.restraints)))
    if len(structure.redundants.forces):
        amounts = structure.work(strains, gaps)
        strains -= frame.elastic_strains(combined(amounts, structure.redundants.forces))
        gaps -= amounts @ structure.redundants.reactions * frame.compliance
    return np.linalg.norm(structure.displacements(strains, gaps)[:, DEFLECTIONS], axis=1)


def growth_if_weaker(history: History) -> float:
    """The share by which the largest deflection would grow in a WEAKER concrete."""
    curvatures = history.arrays["strains"][:, MOMENTS]
    state = int((np.einsum("tps,tps->ts", curvatures, curvatures) @ history.state.mesh.weights).argmax())
    ratios = _cracking_ratios(history, state)
    # Smeared cracking keeps no uncracked history, so only sections at the start of cracking can be judged.
    is_smeared = history.state.layout.main.behaviour.concrete.cracking.type == "smeared"
    stations = np.flatnonzero((ratios > 1 - WEAKER) & (ratios < (_BARELY_CRACKED if is_smeared else np.inf)))
    if not len(stations):
        return 0.0
    zeta_gain = (1 / np.maximum(ratios[stations], 1)) ** 2 - ((1 - WEAKER) / ratios[stations]) ** 2
    both = np.array([curvatures[state], curvatures[state]])
    both[1][:, stations] += zeta_gain * _cracking_curvature(history, state, stations)
    given, weaker = _deflections(history, both).max(axis=1)
    # A redundant member also bends under settlement and staging, which `given` leaves out.
    whole = given
    if len(history.state.stage.structure.redundants.forces):
        whole = max(given, np.linalg.norm(history.arrays["displacements"][state, DEFLECTIONS], axis=0).max())
    return float((weaker - given) / whole) if whole > _NO_DEFLECTION else 0.0


def near_cracking_warnings(history: History) -> Iterator[str]:
    layout = history.state.layout
    if (
        not layout.axis.is_member
        or history.failure
        or history.recorder.extremes.tension_ratio.value.max() <= 1 - WEAKER
    ):
        return
    if (growth := growth_if_weaker(history)) > NOTABLE_GROWTH:
        added = f"add roughly {round(100 * growth, -1):.0f} %" if growth < 1 else "more than double it"
        yield (
            "The member is so near cracking that its deflection hangs on the tensile strength: "
            f"{100 * WEAKER:.0f} % less would {added}. That strength scatters, and "
            "lasting tension lowers it. Try a lower concrete.tensile_strength, or a lower beta, as in "
            'cracking = { type = "two-state", beta = 0.5 }.'
        )
