"""The compiled sums of Simpson's rule along a member."""

from ..compiling import compiled, entry_point
from ..section.records import Grid


@compiled
def _integrate(x: Grid, first: Grid, values: Grid, once: Grid, twice: Grid) -> None:
    area = moment = 0.0
    for a in first:
        h, left, middle, right = x[a + 1] - x[a], values[a], values[a + 1], values[a + 2]
        once[a], twice[a] = area, moment
        once[a + 1] = area + h / 12 * (5 * left + 8 * middle - right)
        twice[a + 1] = moment + h * (area + h / 24 * (7 * left + 6 * middle - right))
        moment += h * (2 * area + h / 3 * (2 * left + 4 * middle))
        area += h / 3 * (left + 4 * middle + right)
        once[a + 2], twice[a + 2] = area, moment


@entry_point
def integrate(x: Grid, first: Grid, values: Grid, once: Grid, twice: Grid) -> None:
    """Fill in the first and second integral of each row of `values`, over the panels that begin at `first`."""
    for row in range(len(values)):
        _integrate(x, first, values[row], once[row], twice[row])


@entry_point
def displace(
    x: Grid, first: Grid, centroids: Grid, hinges: Grid, strains: Grid, ends: Grid, moved: Grid, room: Grid
) -> None:
    """Fill in the displacements `moved` of `strains`, both (T, C, S), in the order of statics.py.

    `ends` are those of the right end, with its rotations reversed, and then the kink of each hinge in each plane.
    `hinges` are the stations just left of them.
    """
    planes, last, stretch, twice = len(centroids), len(x) - 1, room[0], room[1]
    for t in range(len(strains)):
        # The line y = z = 0 stays straight where the centroid's does not, so lengths are summed there.
        for s in range(len(x)):
            stretch[s] = strains[t, 0, s]
            for p in range(planes):
                stretch[s] += strains[t, 1 + 2 * p, s] * centroids[p, s]
        axial = moved[t, 0]
        _integrate(x, first, stretch, axial, twice)
        for p in range(planes):
            bending, shear = 1 + 2 * p, 2 + 2 * p
            rotation, deflection = moved[t, bending], moved[t, shear]
            _integrate(x, first, strains[t, shear], deflection, twice)
            _integrate(x, first, strains[t, bending], rotation, twice)
            for s in range(len(x)):
                rotation[s], deflection[s] = -rotation[s], deflection[s] - twice[s]
            for h in range(len(hinges)):
                kink, at = ends[t, 1 + 2 * planes + planes * h + p], hinges[h]
                for s in range(at + 1, len(x)):
                    rotation[s] += kink
                    deflection[s] += kink * (x[s] - x[at])
                    axial[s] -= kink * centroids[p, at]
            turn, drop = -ends[t, bending] - rotation[last], ends[t, shear] - deflection[last]
            for s in range(len(x)):
                rotation[s] += turn
                deflection[s] += drop + turn * (x[s] - x[last])
                axial[s] += rotation[s] * centroids[p, s]
        shift = ends[t, 0] - axial[last]
        for s in range(len(x)):
            axial[s] += shift
