"""Plastic hinges: yield at one place spreads over a physical length, whatever the spacing of the stations.

Near its peak a moment diagram keeps the steel at yield over a very short length, while inclined cracks and slip spread
the yield in a real member. So the plastic strain about a station is topped up until its integral is at least the
plastic length times its peak. A zone that is longer by itself, as under a constant moment, gains nothing.

Past its peak moment a single section strains on while its neighbours unload, however long that zone is. So the same
rule holds once more, for the plastic strain that sections have gained since their peak.
"""

import numpy as np

from ...materials.arrays import Array
from .mesh import Mesh

DEPTHS_IN_A_HINGE = 1.2  # EN 1992-1-1 5.6.3(1)
# All plastic strain of the step that passes a section's peak counts as softening, so that step must be short.
_PEAK_MARGIN = 0.03  # of the plastic strain so far, and about that of yield
_YIELD_STRAIN = 2e-3


class Hinges:
    def __init__(self, mesh: Mesh, depth: Array, width: Array, given: float | None) -> None:
        self.mesh = mesh
        self.reach, self.lateral_reach = (
            DEPTHS_IN_A_HINGE * size if given is None else np.full(len(size), given) for size in (depth, width)
        )
        # At the end of the member, as at a clamp, there is only half of a hinge.
        self.length, self.lateral_length = (
            np.minimum(mesh.x + reach / 2, mesh.x[-1]) - np.maximum(mesh.x - reach / 2, 0)
            for reach in (self.reach, self.lateral_reach)
        )
        self.to_faces = np.array([np.ones(len(depth)), depth / 2, width / 2])
        # The size of each station's plastic strain when its section passed its peak moment.
        self.at_peak = self.trial_at_peak = np.full(len(depth), np.inf)
        self._asked = b""

    def size_of(self, plastic: Array, stations: Array) -> Array:
        """Of the `plastic` strains (3, n) of some `stations`, as a strain at the faces."""
        return np.sqrt(((plastic * self.to_faces[:, stations]) ** 2).sum(axis=0))

    def note_peaks(self, stations: Array, committed: Array) -> bool:
        """These `stations` are past their peak, and had the `committed` plastic strains (3, S). Say if any is new."""
        size = self.size_of(committed[:, stations], stations)
        is_new = (size > 0) & np.isinf(self.trial_at_peak[stations])
        self.trial_at_peak = self.trial_at_peak.copy()
        self.trial_at_peak[stations[is_new]] = size[is_new]
        return bool(is_new.any())

    def lengths_at(self, yielded: Array, plastic: Array) -> tuple[Array, Array]:
        """The reach and the length of hinges. With two axes the depth is that in the direction in which they turn."""
        reach, length = self.reach[yielded], self.length[yielded]
        if not plastic[2].any():
            return reach, length
        # A tie has no direction, and keeps the vertical depth.
        vertical = plastic[1] ** 2 + (1e-3 * plastic[0] / self.to_faces[1, yielded]) ** 2
        share = plastic[2] ** 2 / (vertical + plastic[2] ** 2 + 1e-300)
        length = np.sqrt((1 - share) * length**2 + share * self.lateral_length[yielded] ** 2)
        # A reach that changed with the direction would let stations in and out, and the strain would jump.
        return np.where(share > 1e-4, np.maximum(reach, self.lateral_reach[yielded]), reach), length

    def neighbours(self, yielded: Array, reach: Array) -> tuple[Array, Array]:
        """For each of the `yielded` stations, those among them within its `reach`, and their weights."""
        if (asked := yielded.tobytes() + reach.tobytes()) != self._asked:  # They seldom change between trials.
            x = self.mesh.x[yielded]
            first, end = np.searchsorted(x, x - reach), np.searchsorted(x, x + reach, side="right")
            padded = first[:, None] + np.arange((end - first).max())
            near = np.minimum(padded, end[:, None] - 1)
            self._asked, self._neighbours = asked, (near, self.mesh.weights[yielded][near] * (padded == near))
        return self._neighbours

    def spread(self, plastic: Array, counted: Array) -> "Spread | None":
        """For the `plastic` strains (3, S), of which the sections' mean strains hold the share `counted` (S,)."""
        yielded = np.flatnonzero(plastic.any(axis=0))
        return Spread(self, yielded, plastic[:, yielded], counted[yielded]) if len(yielded) else None


class Spread:
    """The strains that hinges add at the `yielded` stations: `factor` times their own plastic strains."""

    def __init__(self, hinges: Hinges, yielded: Array, plastic: Array, counted: Array) -> None:
        self.yielded, self.plastic = yielded, plastic
        reach, length = hinges.lengths_at(yielded, plastic)
        self._size = hinges.size_of(plastic, yielded) + 1e-300
        self._size_rate = plastic * hinges.to_faces[:, yielded] ** 2 / self._size
        self._near, self._weights = hinges.neighbours(yielded, reach)
        self._counted = counted[self._near]
        self._integral = (self._weights * self._size[self._near]).sum(axis=1)
        missing, self._peak = self._shortfall(self._size, length)
        softened = np.maximum(self._size - hinges.trial_at_peak[yielded], 0)
        self.overruns_peak = False  # whether a step is too long to tell where the softening of a hinge began
        if softened.any():
            more, peak = self._shortfall(softened, length)
            governs = more > missing
            missing, self._peak = np.maximum(missing, more), np.where(governs, peak, self._peak)
            self._counted = self._counted * (~governs[:, None] | (softened[self._near] > 0))
            is_long = np.isinf(hinges.at_peak[yielded]) & (softened > _PEAK_MARGIN * (self._size + _YIELD_STRAIN))
            self.overruns_peak = bool((is_long & governs & (more > 0)).any())
        self._length, self.factor = length[self._peak], np.maximum(missing, 0) / self._integral

    def _shortfall(self, size: Array, length: Array) -> tuple[Array, Array]:
        """About each station, what the integral of `size` lacks of a hinge's, and where its peak is."""
        # Hinges differ in length, so the peak goes by the rotation, which does not jump as another takes over.
        rotation = length * size
        peak = self._near[np.arange(len(size)), rotation[self._near].argmax(axis=1)]
        return rotation[peak] - (self._weights * self._counted * size[self._near]).sum(axis=1), peak

    @property
    def strains(self) -> Array:
        """(3, yielded)"""
        return self.factor * self.plastic

    def change(self, plastic_change: Array) -> Array:
        """Of `strains`, for small changes (..., 3, yielded) of the plastic strains."""
        if not self.factor.any():
            return np.zeros(plastic_change.shape)
        size = (self._size_rate * plastic_change).sum(axis=-2)
        taken = (self._weights * (self._counted + self.factor[:, None]) * size[..., self._near]).sum(axis=-1)
        factor = (self._length * size[..., self._peak] - taken) / self._integral * (self.factor > 0)
        return self.factor * plastic_change + factor[..., None, :] * self.plastic
