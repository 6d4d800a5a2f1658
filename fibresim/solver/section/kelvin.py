"""The Kelvin chains of all fibres, which are brought up to date only once in a block of steps.

They are most of the memory, and passing over it costs more than the arithmetic. Creep is linear in the changes of
stress, so nothing is lost: at the start of a block each fibre's terms take the changes of the last block, and give the
creep that they will release in each step of this one. The creep of a change within the block is added directly.

A fibre has one row for each step of the block. It holds that forecast until the step is committed, and from then on
the step's change of stress. Any step that does not follow on from the last, as after one was rejected, starts a block.
"""

from ..compiling import compiled
from ..lanes import WIDTH, Four, Lanes, all_four, in_fours
from .records import STEPS_IN_A_BLOCK, Grid, Record, SectionArrays, Steps

_TRICKLE = 1e-60  # MPa that drive every term, so that none decays into the very slow subnormal numbers


@compiled
def note_step(sections: SectionArrays, steps: Steps, t: int) -> None:
    """Before the stations commit step `t`."""
    for p in range(len(sections.parts)):
        block = sections.blocks[p]
        block.last, block.length = block.length, block.length + 1
        for k in range(sections.terms.shape[1]):
            term = sections.terms[p, k]
            term.kept *= steps.decay[t, p, k]
            for j in range(block.last):
                term.gains[j] *= steps.decay[t, p, k]
            term.gains[block.last] = steps.gain[t, p, k]


@compiled
def _start_block(term: Record, steps: Steps, t: int, p: int, k: int) -> None:
    term.last_kept, term.kept, left = term.kept, 1.0, 1.0
    for j in range(STEPS_IN_A_BLOCK):
        decay = steps.decay[t + j, p, k] if t + j < len(steps.days) else 1.0
        term.last_gains[j], term.gains[j] = term.gains[j], 0.0
        term.releases[j], left = left * (1 - decay), left * decay


@compiled
def plan_step(sections: SectionArrays, steps: Steps, t: int) -> None:
    """Before the stations prepare step `t`."""
    for p in range(len(sections.parts)):
        block, terms = sections.blocks[p], sections.terms[p]
        if t == 0 or block.length == STEPS_IN_A_BLOCK:
            block.length = block.fleeting = 0
            for k in range(len(terms)):
                _start_block(terms[k], steps, t, p, k)
                if t > 0 and k == block.fleeting and steps.decay[t - 1, p, k] == steps.decay[t, p, k] == 0:
                    block.fleeting += 1
        for j in range(STEPS_IN_A_BLOCK):
            block.weights[j] = j == block.length
            for k in range(len(terms)):
                block.weights[j] += terms[k].gains[j] * (1 - steps.decay[t, p, k])


@compiled
def catch_up(kelvin: Grid, rows: Grid, part: Record, terms: Grid, fleeting: int) -> None:
    """At the start of a block: take the changes of stress in the `rows`, and put the forecasts in their place."""
    group = part.first // WIDTH
    for f in in_fours(part.first, part.end):
        chains, group = kelvin[group], group + 1
        a, b, c, d = rows[0][f] + _TRICKLE, rows[1][f], rows[2][f], rows[3][f]
        first = second = third = fourth = all_four(0.0)
        for k, at in enumerate(in_fours(0, fleeting * WIDTH)):
            chains[at] = to_come = terms[k].last_gains[3] * d
            first += to_come
        for k, at in enumerate(in_fours(fleeting * WIDTH, len(chains)), fleeting):
            kept, gains, releases = terms[k].last_kept, terms[k].last_gains, terms[k].releases
            chains[at] = to_come = kept * chains[at] + gains[0] * a + gains[1] * b + gains[2] * c + gains[3] * d
            first, second = first + releases[0] * to_come, second + releases[1] * to_come
            third, fourth = third + releases[2] * to_come, fourth + releases[3] * to_come
        rows[0][f], rows[1][f], rows[2][f], rows[3][f] = first, second, third, fourth


@compiled
def released_creep(rows: Grid, block: Record, f: Four) -> Lanes:
    """In the step that is being prepared."""
    weights = block.weights
    return weights[0] * rows[0][f] + weights[1] * rows[1][f] + weights[2] * rows[2][f] + weights[3] * rows[3][f]
