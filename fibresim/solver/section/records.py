"""The named fields of everything that the compiled loops read and write.

Sizes are S stations, F fibres, B layers of steel, P concrete parts, K Kelvin terms and T steps. Levels `y` and offsets
`z` count from the centroid of the main concrete. A `trial_` field belongs to the step being solved; committing the step
copies it to the field of the same name, so a step that is rejected leaves no trace.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiling import compiled

Grid = Any  # an array, which numba types by itself
Record = Any  # one element of an array of records

# Each station has two histories under the same forces: between cracks (state I), and at a crack (state II).
# As plain numbers these would be literals to numba, which would compile a function again for each.
BETWEEN_CRACKS: Any = np.int64(0)
AT_CRACK: Any = np.int64(1)
# How a part cracks.
NEVER, FULLY, TWO_STATE, SMEARED = range(4)
CRACKING_MODELS = {"none": NEVER, "full": FULLY, "two-state": TWO_STATE, "smeared": SMEARED}
# What a trial found at a station.
SOUND, CRUSHED, RUPTURED, TORN, UNSOLVED = range(5)

_VECTOR, _MATRIX = (float, (3,)), (float, (3, 3))  # axial, bending and lateral; see vectors.py


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


def without_fields(array: np.ndarray) -> np.ndarray:
    """A view in which records are copied whole. numpy copies them field by field, which is several times slower."""
    return array.view(f"V{array.itemsize}") if array.dtype.names else array


PART = record(
    first=np.int64,  # its fibres run from here, which is its underside,
    top=np.int64,  # over its top face and the concrete that steel displaces,
    end=np.int64,  # to just before here; there are a multiple of four
    acts=bool,
    cracking=np.int64,
    beta=float,  # two-state cracking starts at the root of this times the tensile strength
    exponent=float,  # of the falling branch in smeared cracking
    pieces=np.int64,  # of its law; none if that is linear
    expansion=float,
    nonlinear_creep=bool,
)

# A fibre without area on the outline, at which a part cracks and crushes.
FACE = record(fibre=np.int64, part=np.int64, is_upper=bool)

# What a part is like during one step.
CONCRETE = record(
    modulus=float,
    compliance=float,  # the strain at the end of the step for 1 MPa that is added evenly during it
    stress_scale=float,  # of the law, by ageing
    strain_scale=float,
    ultimate_strain=float,
    tensile_strength=float,
    fck=float,
    shrinkage=float,
)

STEPS_IN_A_BLOCK = 4  # see kelvin.py
_OF_EACH_STEP = (float, (STEPS_IN_A_BLOCK,))

BLOCK = record(
    length=np.int64,  # the steps of it that are committed
    last=np.int64,  # the row of the last step that was
    fleeting=np.int64,  # the first terms, which run out within the steps on both sides of its start
    weights=_OF_EACH_STEP,  # of the rows, in the creep of the next step
)

# A Kelvin term of one part.
TERM = record(
    kept=float,  # the share of its creep that is still to come since the block began,
    gains=_OF_EACH_STEP,  # and what has been added to it for 1 MPa in each step
    last_kept=float,  # the same over the whole of the last block
    last_gains=_OF_EACH_STEP,
    releases=_OF_EACH_STEP,  # the share of it that comes in each step of this block
)

STEEL_LAW = record(
    modulus=float,
    yield_stress=float,
    hardening=float,  # the slope of stress over plastic strain
    ultimate_strain=float,
    expansion=float,
    # At the stress mu strength, it relaxes by relaxation mu exp(relaxation_exponent mu) in 1000 hours.
    strength=float,
    relaxation=float,
    relaxation_exponent=float,
)

# A layer of steel at one station. It has no area while it is not bonded. Events set its temperature, and the climate
# adds its warming.
LAYER = record(y=float, z=float, area=float, temperature=float, warming=float)

# The history of a layer of steel.
STEEL = record(
    stress=float,
    plastic=float,
    relaxed=float,  # stress lost by relaxation
    stress_change=float,  # in the last step, had it not relaxed
    prestrain=float,  # its strain where the section has none
    start_plastic=float,  # the plastic strain that a trial sets out from
    trial_stress=float,
    trial_plastic=float,
    trial_relaxed=float,
)

# The strain plane of one history.
PLANE = record(
    strain=_VECTOR,
    change=_VECTOR,  # in the last step
    bend=_VECTOR,  # see prediction.py
    trial_strain=_VECTOR,
    carried=_VECTOR,  # the forces of the trial's stresses
    reach=float,  # how far the trial may be followed along its tangent; see finishing.py
    flexibility=_MATRIX,
    residual=float,  # the share of the forces that is left out of balance
    # Springs that hold a section past its peak near the strain `braced_at`, which is moved until they carry nothing.
    bracing=_VECTOR,
    braced_at=_VECTOR,
)

STATION = record(
    depth=float,
    width=float,
    area=float,  # of the main concrete
    warming=float,  # by the climate, in the last step that was prepared
    is_cracked=bool,  # whether it has a history at a crack
    zeta=float,
    has_wide_crack=bool,  # a single crack, whose steel could not carry the force that opened it
    plastic_strain=_VECTOR,  # see yielding.py
    trial_is_cracked=bool,
    trial_zeta=float,
    zeta_rate=_VECTOR,  # its derivative by the forces
    trial_has_wide_crack=bool,
    trial_plastic_strain=_VECTOR,
    # What a member spreads over a hinge's length, its derivative by the forces, and how much of it `strain` holds.
    hinge_strain=_VECTOR,
    hinge_flexibility=_MATRIX,
    hinge_share=float,
    fault=np.int64,
    # A trial is asked for these forces, and answers with the mean strain and its derivative by the forces.
    forces=_VECTOR,
    strain=_VECTOR,
    flexibility=_MATRIX,
)

# What results need of a committed step: of a station, of each of its parts, and of each layer of steel.
STATION_OUTPUT = record(
    strain=_VECTOR, hinge_strain=_VECTOR, hinge_share=float, zeta=float, neutral_axis_depth=float, residual=float
)
PART_OUTPUT = record(
    stress_bottom=float,
    stress_top=float,
    compression=float,  # the largest at any face
    tension_bottom=float,  # the stress that the uncracked concrete would have
    tension_top=float,
)
STEEL_OUTPUT = record(stress=float, mean_stress=float, relaxed=float)


class Fibres(NamedTuple):
    """The history of all concrete fibres of a section, with an array for each field so that four are taken at once."""

    stress: Grid
    plastic: Grid
    damage: Grid  # 1 at a crack; in smeared cracking, the crack's strain over the elastic one
    viscoelastic: Grid  # elastic and creep strain, with the strain at joining
    elastic: Grid
    joining_strain: Grid  # of the section when the fibre's part began to act
    stress_change: Grid  # in the last step; kept for nonlinear creep only
    excess: Grid  # what nonlinear creep adds to the stress that drives the chain
    excess_fck: Grid  # the strength at which that was reached
    # Set when a step is prepared: stress = stiffness (strain - stress_free), unless the fibre yields or cracks.
    recovered: Grid  # what `viscoelastic` would be at the end of the step without stress
    stress_free: Grid
    stiffness: Grid
    # Set by a trial.
    trial_stress: Grid
    trial_tangent: Grid
    trial_plastic: Grid
    trial_damage: Grid
    kept_damage: Grid  # cracks of an earlier trial, which stand for the rest of the step


class SectionArrays(NamedTuple):
    """All sections of a member."""

    biaxial: bool
    splits_strains: bool  # whether results want the fibres' elastic strain apart from their creep
    y: Grid  # (S, F)
    z: Grid  # (S, F), or empty unless biaxial
    area: Grid  # (S, F) negative where steel displaces concrete
    temperature: Grid  # (S, F)
    neighbours: Grid  # (S, F, n) the fibres from which a crack can run into each
    crackable: Grid  # (F,) whether a fibre is of an acting part with two-state or smeared cracking
    parts: Grid  # (P,) PART
    faces: Grid  # FACE
    laws: Grid  # (P, pieces, 7) a piece's first strain and its coefficients
    layers: Grid  # (S, B) LAYER
    steel_laws: Grid  # (B,) STEEL_LAW
    fibres: Grid  # (S, 2, fields of Fibres, F)
    kelvin: Grid  # (S, 2, F / 4, 4 K) the creep still to come in each term of four fibres, when the block began
    block_rows: Grid  # (S, 2, STEPS_IN_A_BLOCK, F)
    blocks: Grid  # (P,) BLOCK
    terms: Grid  # (P, K) TERM
    steel: Grid  # (S, 2, B) STEEL
    planes: Grid  # (S, 2) PLANE
    stations: Grid  # (S,) STATION


class Steps(NamedTuple):
    """T steps in a row."""

    concrete: Grid  # (T, P) CONCRETE
    decay: Grid  # (T, P, K) the share of each Kelvin term that is still to come after the step
    gain: Grid  # (T, P, K) what each term gains for 1 MPa added during the step
    days: Grid  # (T,)
    extrapolation: Grid  # (T,) a step's change is predicted as this many times the last one's
    warming: Grid  # (T,) of all concrete and steel by the climate, at the end of the step
    fibre_shrinkage: Grid  # (T, F) beyond that of each fibre's part; (T, 0) where all fibres of a part shrink alike

    def between(self, first: int, end: int) -> "Steps":
        return Steps(*(array[first:end] for array in self))

    @property
    def main_compliance(self) -> float:
        """Of the main concrete in the first step."""
        return self.concrete["compliance"][0, 0]


class Output(NamedTuple):
    """Room for what T committed steps leave."""

    stations: Grid  # (T, S) STATION_OUTPUT
    parts: Grid  # (T, S, P) PART_OUTPUT
    steel: Grid  # (T, S, B) STEEL_OUTPUT

    def between(self, first: int, end: int) -> "Output":
        return Output(*(array[first:end] for array in self))


class Trial(NamedTuple):
    """How a station is to be solved."""

    held: tuple[bool, bool, bool]  # strains that are given, whose forces are found
    resumes: bool  # from the last trial of this step, rather than from the committed state
    may_crack: bool
    reach: float = 0.0  # A last step of Newton's method this short is left to the commit; see finishing.py.


@compiled
def fibres_of(sections: SectionArrays, s: int, history: int) -> Fibres:
    a = sections.fibres[s, history]
    return Fibres(
        a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15], a[16]
    )
