"""Solving the few equations of a member within a compiled loop, which can call no library."""

from ..compiling import compiled
from ..section.records import Grid


@compiled
def add_to(total: Grid, factor: float, row: Grid) -> None:
    for j in range(len(total) if factor != 0 else 0):
        total[j] += factor * row[j]


@compiled
def correct(amounts: Grid, jacobian: Grid, misfit: Grid) -> bool:
    """One step of Newton's method, by Gauss's elimination in place. A stable member has only positive pivots."""
    count = len(amounts)
    for j in range(count):
        if not jacobian[j, j] > 0:
            return False
        for k in range(j + 1, count):
            jacobian[k, j] /= jacobian[j, j]
            add_to(jacobian[k][j + 1 :], -jacobian[k, j], jacobian[j][j + 1 :])
        misfit[j] /= jacobian[j, j]
        add_to(misfit[j + 1 :], -misfit[j], jacobian[j][j + 1 :])
    for j in range(count - 1, -1, -1):
        amounts[j] -= misfit[j]
        add_to(misfit[:j], -misfit[j], jacobian[j][:j])
    return True
