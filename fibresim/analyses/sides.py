"""Where the moment jumps, as at an inner clamp, which side a result shows."""

import numpy as np

from ..materials.arrays import Array
from ..solver.member.statics import MOMENTS

SAME_MOMENT = 1e-3  # of the member's largest


def more_bent_side(forces: Array, twins: Array) -> Array:
    """For each of the `twins`, 1 if it reaches a larger moment than the station after it, -1 if a smaller, else 0.

    `forces` are (states, components, stations).
    """
    if not len(twins):
        return np.zeros(0)
    moments = forces[:, MOMENTS]
    left, right = (np.linalg.norm(moments[..., side], axis=1).max(axis=0) for side in (twins, twins + 1))
    return np.sign(left - right) * (np.abs(left - right) > SAME_MOMENT * np.abs(moments).max() + 1)
