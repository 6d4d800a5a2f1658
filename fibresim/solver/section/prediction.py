"""Predicting a step's change by the parabola through the last three states.

`ratio` is the length of a step over that of the one before, or zero where nothing is to be predicted. The `bend` is
the parabola's second difference, for steps as long as the last.
"""

from ..compiling import compiled


@compiled
def predicted_change(change: float, bend: float, ratio: float) -> float:
    return ratio * (change + (1 + ratio) * bend)


@compiled
def bend_of(change: float, earlier_change: float, ratio: float) -> float:
    return (change - ratio * earlier_change) * ratio / (1 + ratio)
