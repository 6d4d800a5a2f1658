"""Which limit a failed section has reached first."""

import numpy as np

from . import kernels
from .curves import CRUSHING, EXHAUSTION, POINT, RUPTURE
from .records import AT_CRACK, BETWEEN_CRACKS, CRUSHED, RUPTURED, TORN, Trial
from .sections import Sections

_TOWARDS_FAILURE = np.append(0, np.geomspace(1e-6, 1, 13))


def first_fault(sections: Sections, s: int) -> int:
    """The limit that a failed station meets first on the way from its committed plane to its trial.

    The trial itself may have run far beyond several of them.
    """
    station = sections.arrays.stations[s]
    history = int(AT_CRACK if station["trial_is_cracked"] else BETWEEN_CRACKS)
    plane, fault = sections.arrays.planes[s, history], int(station["fault"])
    sections.keep_cracks(np.arange(len(sections.depth)) == s)
    way = plane["trial_strain"] - plane["strain"]
    stretches = bool(abs(way[0]) > abs(way[1]) * station["depth"] + abs(way[2]) * station["width"])
    points = np.zeros(len(_TOWARDS_FAILURE), POINT)
    points["strain"], points["forces"] = plane["strain"] + _TOWARDS_FAILURE[:, None] * way, station["forces"]
    trial = Trial((stretches, not stretches, sections.free[2] or not stretches), True, True)
    found = kernels.curve(sections.arrays, sections.step.concrete[0], s, history, points, trial, EXHAUSTION)
    if found < 0:
        return fault
    crushing, rupture = points["shares"][found, [CRUSHING, RUPTURE]]
    if max(crushing, rupture) < 0.5:
        return TORN if not sections.bonded_area[s].any() else fault
    return CRUSHED if crushing > rupture else RUPTURED
