"""Where a crack opens suddenly, when several stations could. No rule here depends on the direction of x."""

import numpy as np

from ...layout.axis import SAME_PLACE
from ...layout.layout import Layout
from ...materials.arrays import Array
from ..section.sections import Sections
from ..section.shares import shares_of

_SAME_STRESS = 1e-6  # of the tensile strength
_EVEN_LENGTH = 3  # places from which three stations in a row snap; twins about a support give fewer


def _busier_side(layout: Layout, x: Array) -> float:
    """-1 for the left and 1 for the right: the side of the first thing in the model that is not symmetric."""
    length, supports = layout.axis.length, layout.axis.supports
    offsets = [x.mean() - length / 2]
    for event in layout.model.events:
        place = event.x if event.support is None else supports[event.support]
        middle = ((event.from_ or 0) + (event.to or length)) / 2 if place is None else place
        offsets.append(middle - length / 2)
        if event.end_value is not None:
            offsets.append(length * np.sign(event.end_value - (event.value or 0)))
    return next((np.sign(offset) for offset in offsets if abs(offset) > SAME_PLACE), -1.0)


def _most_remote(layout: Layout, x: Array, equals: Array, cracks: Array) -> Array:
    """(S,): the one of `equals` that is farthest from the ends and from other `cracks`, with its twin at that x."""
    others = np.concatenate([x[[0, -1]], x[cracks]])
    for merit in (np.abs(x[:, None] - others).min(axis=1), _busier_side(layout, x) * x):
        equals = equals & (merit >= merit[equals].max() - SAME_PLACE)
    return equals


def place_of_wide_crack(sections: Sections, x: Array, overloaded: Array) -> Array:
    """(S,): the most stressed of the `overloaded` stations. Several are equal in a restrained wall."""
    stress = np.where(overloaded, shares_of(sections).cracking, -np.inf)
    wide = sections.arrays.stations["trial_has_wide_crack"]
    return _most_remote(sections.layout, x, stress >= stress.max() - _SAME_STRESS, wide)


def first_to_snap(sections: Sections, x: Array, snapping: Array) -> Array:
    """(S,): all of `snapping`, unless they fill a length under even stress.

    There the first one relieves the others, which so never reach the strains of the snap.
    """
    if len(np.unique(x[:-2][snapping[:-2] & snapping[1:-1] & snapping[2:]])) < _EVEN_LENGTH:
        return snapping
    return _most_remote(sections.layout, x, snapping, ~snapping)
