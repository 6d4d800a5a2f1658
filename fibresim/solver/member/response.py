"""The strains of all stations under trial forces: those of the sections, of plastic hinges and of shear."""

import numpy as np

from ...materials.arrays import Array
from ..section.records import Output, Steps
from ..section.sections import Held, Sections
from .hinges import Hinges, Spread
from .shear import ShearDeformation
from .statics import SHEAR, section_rows

_NO_LATERAL_MOMENT = np.array([[1], [1], [0]])


def of_sections(values: Array) -> Array:
    """A member's forces or strains (..., C, S) as the sections take them (..., 3, S)."""
    components = values.shape[-2]
    return values * _NO_LATERAL_MOMENT if components == 3 else values[..., section_rows(components), :]


class Response:
    """It holds the last trial of a step. `flexibility` is without the hinges, which tie stations to each other."""

    def __init__(self, sections: Sections, hinges: Hinges | None, shear: ShearDeformation | None) -> None:
        count, components = len(sections.depth), 5 if sections.layout.biaxial else 3
        self.sections, self.hinges, self.shear = sections, hinges, shear
        self.forces, self.strains = np.zeros((2, components, count))
        self.flexibility = np.zeros((components, components, count))
        # The sections' first `_used` strains are the member's `_rows`.
        self._rows = rows = section_rows(components)
        self._column = np.arange(components)[rows, None]
        self._used, self._block = len(self._column), (rows if isinstance(rows, slice) else self._column, rows)
        self.failed = False
        self.snapped: int | None = None  # the first station whose cracks had to be kept
        self._spread: Spread | None = None

    def prepare(self, step: Steps, *, may_crack: bool = True) -> None:
        self.sections.prepare(step, may_crack=may_crack)
        self.forget_peaks()
        if self.shear:
            self.shear.prepare(step)

    def to(self, forces: Array, held: Held | None = None, strains: Array | None = None) -> None:
        sections = self.sections
        self.failed = not sections.solve(of_sections(forces), held, None if strains is None else of_sections(strains))
        self.forces = self._of_member(sections.forces) if held else forces
        self._read_sections()
        if self.shear:
            self.strains[SHEAR] = self.shear.offset + self.shear.slope * forces[SHEAR]
            self.flexibility[SHEAR, SHEAR] = self.shear.slope

    def _of_member(self, values: Array) -> Array:
        """The sections' forces or strains (..., 3, S) as the member's (..., C, S), with no shear."""
        placed = np.zeros((*values.shape[:-2], *self.strains.shape))
        placed[..., self._rows, :] = values[..., : self._used, :]
        return placed

    def _read_sections(self) -> None:
        sections, used = self.sections, self._used
        self.strains[self._rows] = sections.strains[:used]
        self.flexibility[self._block] = sections.flexibility[:used, :used]
        self._spread = self.hinges.spread(*sections.hinge_strains) if self.hinges else None
        if self._spread:
            self.strains[self._column, self._spread.yielded] += self._spread.strains[:used]

    def strained(self, forces: Array) -> Array:
        """The change of strain for small changes of force (..., C, S)."""
        strains = np.einsum("ijs,...js->...is", self.flexibility, forces)
        if spread := self._spread:
            flexibility = self.sections.hinge_flexibility[:, : self._used, spread.yielded]
            plastic = np.einsum("ijs,...js->...is", flexibility, forces[..., self._column, spread.yielded])
            strains[..., self._column, spread.yielded] += spread.change(plastic)[..., : self._used, :]
        return strains

    def eased(self, stations: Array, flexibility: Array, forces: Array) -> Array:
        """The strains (m, C, S) of m small `forces` (n, 3, m) that springs hand over to the braced `stations`."""
        mean, plastic = np.zeros((2, forces.shape[-1], 3, self.strains.shape[-1]))
        mean[..., stations] = (flexibility @ forces).T
        if spread := self._spread:
            plastic[..., stations] = (self.sections.hinge_flexibility.transpose(2, 0, 1)[stations] @ forces).T
            mean[..., spread.yielded] += spread.change(plastic[..., spread.yielded])
        return self._of_member(mean)

    def note_peaks(self, stations: Array) -> bool:
        """These are past their peak moment in the last trial. Say whether that is news, which changes its strains."""
        if not (self.hinges and self.hinges.note_peaks(stations, self.sections.arrays.stations["plastic_strain"].T)):
            return False
        self._read_sections()
        return True

    def forget_peaks(self) -> None:
        """Those that were noted in this step."""
        if self.hinges:
            self.hinges.trial_at_peak = self.hinges.at_peak

    @property
    def overruns_peak(self) -> bool:
        """Whether the last trial goes too far past the peak of a hinge to tell where its softening began."""
        return bool(self._spread and self._spread.overruns_peak)

    def forget_tangent(self) -> None:
        self.flexibility[:], self._spread = 0, None

    def commit(self, output: Output) -> None:
        self.sections.commit(output)
        if self.hinges:
            self.hinges.at_peak = self.hinges.trial_at_peak
        if self.shear:
            self.shear.commit(self.forces[SHEAR])

    def strains_in(self, taken: Array) -> Array:
        """(T, C, S), of the STATION_OUTPUT records of T steps without shear strain."""
        strains = self._of_member(taken["strain"].transpose(0, 2, 1))
        plastic = taken["hinge_strain"].transpose(0, 2, 1)
        if self.hinges and plastic.any():
            for own, *of_step in zip(strains, plastic, taken["hinge_share"], strict=True):
                if spread := self.hinges.spread(*of_step):
                    own[self._column, spread.yielded] += spread.strains[: self._used]
        return strains

    def catch_up(self) -> None:
        """With a trial that the sections were put to directly."""
        self.forces, self.failed = self._of_member(self.sections.forces), bool(self.sections.faults.any())
        self._read_sections()

    def keep_cracks(self, stations: Array) -> None:
        self.snapped = int(np.argmax(stations)) if self.snapped is None else self.snapped
        self.sections.keep_cracks(stations)
