"""How finely one run resolves time, length and depth."""

from dataclasses import dataclass, replace
from itertools import pairwise

TIME, LENGTH, DEPTH = "time", "length", "depth"
FIRST_SCALE = 0.01  # days


@dataclass(frozen=True)
class Resolution:
    """Each step of `steps_per_decade` is cut into `step_parts`, and each slice of `layers` into `slice_parts`.

    Unlike a higher count, that also refines the steps that report ages have cut, and the slice of a thin flange.
    `cell_ends` are shares of the member's length. A cell has four equal intervals, and also ends wherever the model
    breaks the mesh. Without them the stations are spread evenly.
    Steps are even in log(1 + time since the last change / `first_scale`).
    """

    steps_per_decade: float
    layers: int
    step_parts: int = 1
    slice_parts: int = 1
    cell_ends: tuple[float, ...] = ()
    first_scale: float = FIRST_SCALE

    def halved(self, source: str) -> "Resolution":
        """With every step, cell or slice cut in two."""
        if source == TIME:
            return replace(self, step_parts=2 * self.step_parts)
        if source == DEPTH:
            return replace(self, slice_parts=2 * self.slice_parts)
        middles = [(start + end) / 2 for start, end in pairwise(self.cell_ends)]
        return replace(self, cell_ends=tuple(sorted([*self.cell_ends, *middles])))
