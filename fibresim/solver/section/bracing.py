"""Weak springs on the curvature of some sections, with which a given force finds a plane on the falling branch too."""

import numpy as np

from ...materials.arrays import Array
from .records import AT_CRACK, BETWEEN_CRACKS
from .sections import Sections

_STIFFNESS = 0.01  # of the gross bending stiffness; a few times the slope of a beam past its peak
_SOFT = 2.0  # times the stiffness of the springs


def _largest_share(springs: Array, flexibility: Array) -> Array:
    """Of a change of moment in any direction, that `springs` take: the largest eigenvalue of their product."""
    shares = flexibility * springs[:, None]
    vertical, lateral, coupling = shares[:, 1, 1], shares[:, 2, 2], shares[:, 1, 2] * shares[:, 2, 1]
    return (vertical + lateral) / 2 + np.sqrt((vertical - lateral) ** 2 / 4 + np.abs(coupling))


class Bracing:
    """Each of the n braced `stations` has springs in one history: at a crack where there is one.

    Forces and strains are (n, 3) here, and flexibilities (n, 3, 3).
    """

    def __init__(self, sections: Sections) -> None:
        self.sections, self._planes = sections, sections.arrays.planes
        self._sizes = np.array([0 * sections.depth, sections.depth, sections.width * sections.arrays.biaxial]).T
        self._inertia = sections.arrays.stations["area"][:, None] * self._sizes**2 / 12
        self._find_braced()

    def _find_braced(self) -> None:
        self._at = self._planes["bracing"][..., 1].nonzero()
        self.stations, self.springs = self._at[0], self._planes["bracing"][self._at]
        self.rows = self.stations - np.arange(len(self.stations))  # the same number for stations that follow each other

    def _springs_of(self, stations: Array) -> Array:
        return _STIFFNESS * self.sections.step.concrete["modulus"][0, 0] * self._inertia[stations]

    def add(self, stations: Array, *, ahead: float | None = None) -> bool:
        """Brace `stations` near their committed strain, or `ahead` times the last change on. Say if any is new."""
        cracked = self.sections.arrays.stations["trial_is_cracked" if ahead is None else "is_cracked"]
        planes, history = self._planes, cracked[stations].astype(int)
        # Springs move to the crack when a section cracks, but never back, or that could go on for ever.
        is_new = (planes["bracing"][stations, history, 1] == 0) & (planes["bracing"][stations, AT_CRACK, 1] == 0)
        at = stations[is_new], history[is_new]
        planes["bracing"][at[0]] = 0
        planes["bracing"][at] = self._springs_of(at[0])
        planes["braced_at"][at] = planes["strain"][at] + (ahead or 0.0) * planes["change"][at]
        self._find_braced()
        return bool(is_new.any())

    def remove(self) -> None:
        self._planes["bracing"] = 0
        self._find_braced()

    def _held_at(self, field: str) -> Array:
        return self.springs * (self._planes[field][self._at] - self._planes["braced_at"][self._at])

    @property
    def forces(self) -> Array:
        """What the springs carry in the last trial."""
        return self._held_at("trial_strain")

    @property
    def committed_forces(self) -> Array:
        """What they would carry at the committed strains."""
        return self._held_at("strain")

    @property
    def share(self) -> float:
        """The largest share of a section's moment that its springs carry in the last trial."""
        moments = np.abs(self._planes["carried"][self._at][:, 1:]).sum(axis=1)
        return float((np.abs(self.forces).sum(axis=1) / moments).max(initial=0))

    @property
    def bending(self) -> Array:
        """(n,): the curvature of the last trial, as a difference of strain between the faces."""
        return np.abs(self._planes["trial_strain"][self._at] * self._sizes[self.stations]).sum(axis=1)

    @property
    def flexibility(self) -> Array:
        """Of the braced histories with their springs."""
        return self._planes["flexibility"][self._at]

    @property
    def mean_flexibility(self) -> Array:
        """The change of the stations' mean strains, for forces on their braced histories alone."""
        stations = self.sections.arrays.stations[self.stations]
        zeta = np.where(self._at[1] == BETWEEN_CRACKS, 1.0, stations["trial_zeta"])[:, None, None]
        between = self._planes["flexibility"][self.stations, BETWEEN_CRACKS]
        wide = stations["trial_has_wide_crack"][:, None, None]
        if self.sections.is_smeared:
            return stations["flexibility"] - np.where(wide, 1, 1 - zeta) * between
        return np.where(wide, stations["flexibility"] - between, zeta * self.flexibility)

    @property
    def falls(self) -> Array:
        """(n,): whether the section is past its peak, so that the springs take more than all of a change of force."""
        return _largest_share(self.springs, self.flexibility) > 1

    def soft_among(self, stations: Array) -> Array:
        """Those that were hardly stiffer than springs in the last trial, with any springs that they had in it."""
        history = self.sections.arrays.stations["trial_is_cracked"][stations].astype(int)
        shares = _largest_share(self._springs_of(stations), self._planes["flexibility"][stations, history])
        return stations[shares > 1 / _SOFT]

    def _moves(self, forces: Array) -> Array:
        return forces / np.where(self.springs > 0, self.springs, np.inf)

    def move_for(self, forces: Array) -> float:
        """The farthest that `ease` would move any springs, as a difference of strain between the faces."""
        return float(np.abs(self._moves(forces) * self._sizes[self.stations]).max())

    def ease(self, forces: Array) -> None:
        """Move the springs so that they hand these `forces` over to their sections."""
        self._planes["braced_at"][self._at] += self._moves(forces)
        self._planes["carried"][self._at] -= forces * (self.springs > 0)
