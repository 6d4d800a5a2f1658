"""Friction along a tendon, and the draw-in of its wedges, which the same friction confines."""

import numpy as np

from ..materials.arrays import Array
from ..tables.profiles import Path
from ..tables.tendon import SizedTendon, jacking_stress

_GRID = 2000
_BISECTIONS = 30
_JACKS = {"left": (0,), "right": (1,), "both": (0, 1)}


def _kept(tendon: SizedTendon, path: Path, x: Array, inside: Array) -> tuple[Array, Array]:
    """The share of the jack's stress that reaches `x` from the left and from the right, EN 1992-1-1 (5.45)."""
    ends = path.knots[-1:]
    mu, per_length, start = tendon.friction, tendon.loss_per_length, path.knots[0]
    whole = mu * path.at(ends, ends)[2] + per_length * (ends - start)
    exponent = mu * path.at(x, inside)[2] + per_length * (np.clip(x, start, ends) - start)
    return np.exp(-exponent), np.exp(exponent - whole)


def _anchor_stress(stress: Array, kept: Array, lengths: Array, slip: float) -> float:
    """The stress c at the anchor for which min(stress, c / kept) shortens the tendon by `slip` (times its modulus).

    The loss is convex and piecewise linear in c, so Newton's method from zero ends on the exact root.
    """
    anchor = 0.0
    for _ in range(len(stress)):
        zone = stress * kept >= anchor
        better = float((stress[zone] @ lengths[zone] - slip) / np.sum(lengths[zone] / kept[zone]))
        if better <= anchor:
            break
        anchor = better
    return anchor


def anchor_stresses(tendon: SizedTendon, path: Path) -> tuple[float, ...]:
    """What the draw-in leaves at each jack; none without draw-in. Two jacks pull and let go together."""
    if not tendon.draw_in:
        return ()
    jacks = _JACKS[tendon.jack]
    grid, middles = path.grid(_GRID)
    fine, gaps = _kept(tendon, path, grid, middles), np.diff(grid)
    stress = jacking_stress(tendon) * np.max([fine[jack] for jack in jacks], axis=0)
    lengths, slip = (np.append(gaps, 0) + np.append(0, gaps)) / 2, tendon.modulus * tendon.draw_in
    if len(jacks) == 1:
        return (_anchor_stress(stress, fine[jacks[0]], lengths, slip),)
    # Where the two zones run into each other, they meet at the point that stays put, with one stress.
    low, high, before = grid[0], grid[-1], np.cumsum(lengths) - lengths + grid[0]
    for _ in range(_BISECTIONS):
        still = (low + high) / 2
        own = np.clip(still - before, 0, lengths)
        left = _anchor_stress(stress[own > 0], fine[0][own > 0], own[own > 0], slip)
        rest = own < lengths
        right = _anchor_stress(stress[rest], fine[1][rest], (lengths - own)[rest], slip)
        if left / np.interp(still, grid, fine[0]) < right / np.interp(still, grid, fine[1]):
            low = still
        else:
            high = still
    return left, right


def after_friction_and_draw_in(
    tendon: SizedTendon, path: Path, x: Array, inside: Array, anchors: tuple[float, ...]
) -> tuple[Array, Array]:
    """The stress at `x` with the jack holding, and after lock-off at the stresses of `anchors`."""
    from_ends = _kept(tendon, path, x, inside)
    kept = [from_ends[jack] for jack in _JACKS[tendon.jack]]
    rubbed = jacking_stress(tendon) * np.max(kept, axis=0)
    return rubbed, np.min([rubbed, *(anchor / share for anchor, share in zip(anchors, kept, strict=False))], axis=0)
