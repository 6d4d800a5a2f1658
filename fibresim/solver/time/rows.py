"""Named arrays with one row for each step, which can be lengthened."""

import math

import numpy as np

from ...materials.arrays import Array
from ..section.records import without_fields

_ALIGNMENT = 64  # bytes


class Rows(dict[str, Array]):
    """`kinds` are the types of one row, with its shape. The system gives memory only to rows that are written.

    All share one block, as a large one gets its memory several times faster than many small ones.
    """

    def __init__(self, kinds: dict[str, tuple[np.dtype, tuple[int, ...]]], length: int) -> None:
        self.kinds, self.length = kinds, length
        sizes = [length * kind.itemsize * math.prod(shape) for kind, shape in kinds.values()]
        block, start = np.empty(sum(sizes) + _ALIGNMENT * len(sizes), np.uint8), 0
        for (name, (kind, shape)), size in zip(kinds.items(), sizes, strict=True):
            self[name] = np.ndarray((length, *shape), kind, block, start)
            start += size + -size % _ALIGNMENT

    def lengthened(self, length: int, written: int) -> "Rows":
        longer = Rows(self.kinds, length)
        for name, rows in self.items():
            without_fields(longer[name])[:written] = without_fields(rows)[:written]
        return longer

    def move(self, chosen: Array, start: int) -> None:
        """Put the `chosen` rows one after another, from `start` on."""
        for rows in map(without_fields, self.values()):
            rows[start : start + len(chosen)] = rows[chosen]
