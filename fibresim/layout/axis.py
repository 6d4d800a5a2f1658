"""Places along the member: its supports, and how the section's height varies between them."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from ..materials.arrays import Array
from ..tables.member import Hold, Member, holds_of
from ..tables.outline import Outline, Round
from ..tables.table import refuse

SAME_PLACE = 1e-3  # mm


@dataclass(frozen=True)
class Axis:
    """A single section is a member of no length without supports.

    Where the height varies, the `web` of the drawn outline stretches and all else moves with the nearer face.
    """

    supports: Array
    holds: tuple[Hold, ...]
    web: tuple[float, float]
    corners: Array  # x where the slope of the height changes
    growths: Array  # the height there, less the drawn one
    straight_top: bool
    lateral_holds: tuple[Hold, ...] = ()  # whose `vertical` is the stiffness sideways

    @property
    def is_member(self) -> bool:
        return len(self.holds) > 0

    @property
    def length(self) -> float:
        return float(self.supports[-1])

    @cached_property
    def height_varies(self) -> bool:
        return any(self.growths.tolist())

    def growth(self, x: ArrayLike) -> Array:
        return np.interp(np.asarray(x, dtype=float), self.corners, self.growths)

    def moved(self, y: ArrayLike, x: ArrayLike, *, rigid: bool = False) -> Array:
        """Where the drawn level `y` lies at `x`. What is `rigid` keeps its distance from the nearer face."""
        if not self.height_varies:
            return np.add(y, np.zeros(np.shape(x)))
        share = np.clip(np.subtract(y, self.web[0]) / (self.web[1] - self.web[0]), 0, 1)
        return np.add(y, self.growth(x) * ((np.round(share) if rigid else share) - self.straight_top))

    def place(self, x: float, key: str) -> float:
        """`x` on the member, snapped to a support that it all but meets."""
        if not self.is_member:
            refuse(key, "is a position along a member, but the model has no [member].")
        nearest = float(self.supports[np.abs(self.supports - x).argmin()])
        if abs(nearest - x) <= SAME_PLACE:
            return nearest
        if not 0 < x < self.length:
            refuse(key, f"is {x:g} mm, off the member, which runs from 0 to {self.length:g} mm.")
        return x

    def stretch(self, start: float | None, end: float | None, key: str) -> tuple[float, float]:
        """The length between the keys `from` and `to` of the table `key`; by default all of it."""
        low = 0.0 if start is None else self.place(start, f"{key}.from")
        high = self.length if end is None else self.place(end, f"{key}.to")
        if self.is_member and high - low < 10 * SAME_PLACE:
            refuse(f"{key}.{'from' if end is None else 'to'}", f"leaves no length: from {low:g} to {high:g} mm.")
        return low, high


def axis_of(member: Member | None, outline: Outline) -> Axis:
    if member is None:
        return Axis(np.zeros(1), (), outline.web, np.zeros(1), np.zeros(1), False)
    holds, lateral_holds = tuple(holds_of(member)), tuple(holds_of(member, lateral=True))
    for index, span in enumerate(member.spans):
        # A short overhang is ordinary; a short span between supports is a slip of units.
        overhang = len(member.spans) > 1 and not (any(holds[index]) and any(holds[index + 1]))
        if span < (min(outline.height, 20.0) if overhang else outline.height):
            text = (
                f'is {span:g} mm, shorter than the section is deep ({outline.height:g} mm). Did you mean "{span:g} m"?'
            )
            refuse(f"member.spans[{index}]", text)
    supports = np.array([0.0, *accumulate(member.spans)]).round(7)
    axis = Axis(supports, holds, outline.web, np.zeros(1), np.zeros(1), member.straight == "top", lateral_holds)
    if member.heights is None:
        return axis
    if isinstance(outline, Round):
        refuse("member.heights", "cannot vary a circle. Leave it out, or draw the section as a polygon.")
    corners = np.array([axis.place(x, f"member.heights[{i}][0]") for i, (x, _) in enumerate(member.heights)])
    if corners[0] > 0 or corners[-1] < axis.length or np.diff(corners).min() < 1:
        refuse("member.heights", f"must be [x, height] pairs with x increasing from 0 to {axis.length:g} mm.")
    least = outline.height - (outline.web[1] - outline.web[0])
    for index, (_, height) in enumerate(member.heights):
        if height < least + 1:
            refuse(f"member.heights[{index}][1]", f"is {height:g} mm, which leaves no web: the rest is {least:g} mm.")
    growths = np.array([height for _, height in member.heights]) - outline.height
    return replace(axis, corners=corners, growths=growths)
