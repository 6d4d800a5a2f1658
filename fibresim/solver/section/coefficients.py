"""What each concrete is like during each step, worked out for many steps at once."""

import numpy as np

from ...layout.concrete_parts import ConcretePart
from ...layout.layout import Layout
from ...materials.arrays import Array
from .chain import GOOD_FIT, chain_of
from .records import CONCRETE, Steps
from .uneven_shrinkage import UnevenShrinkage

_AHEAD = 256  # expected steps that are worked out together


def instant_concrete(part: ConcretePart, middle: Array, end: Array, sustained: Array | float = 1.0) -> Array:
    """CONCRETE records without creep or shrinkage, for steps with these own ages at their middle and end.

    `sustained` is the share of the short-term strength that lasting load leaves.
    """
    behaviour, concrete = part.behaviour, np.zeros(len(end), CONCRETE)
    modulus, stress_scale = behaviour.modulus(middle), behaviour.strength_ratio(middle) * sustained
    # The law keeps its shape: stresses grow with the strength, and strains so that its slope is the modulus.
    strain_scale = stress_scale * behaviour.law.modulus / modulus
    concrete["modulus"], concrete["compliance"] = modulus, 1 / modulus
    concrete["stress_scale"], concrete["strain_scale"] = stress_scale, strain_scale
    concrete["ultimate_strain"] = behaviour.law.ultimate_strain * strain_scale
    concrete["tensile_strength"], concrete["fck"] = behaviour.tensile_strength_at(end), behaviour.fck_at(end)
    return concrete


class Coefficients:
    def __init__(self, layout: Layout, start: float) -> None:
        self.parts, self.climate, self.start = layout.parts, layout.climate, start
        self.uneven: UnevenShrinkage | None = None  # given once the fibres are laid out
        joins = [max(start, part.active) for part in self.parts]
        good_fit = min(GOOD_FIT, (layout.model.analysis.tolerance or 1) / 5)
        self.chains = [
            chain_of(part.behaviour, age - part.cast, max(layout.until - age, 0), good_fit)
            for part, age in zip(self.parts, joins, strict=True)
        ]
        self.shrunk = [
            part.behaviour.shrinkage(np.array([age - part.cast])) for part, age in zip(self.parts, joins, strict=True)
        ]
        self.terms = max(len(chain.times) for chain in self.chains)
        self.fit_error = 0.0
        self._starts = self._ends = self._middles = np.zeros(0)
        self._ready: Steps  # for the expected steps in `_ready_range`, while the parts `_ready_for` act
        self._ready_range = range(0)
        self._ready_for: list[bool] = []

    def expect(self, starts: Array, ends: Array) -> None:
        """Name the planned steps. One costs nearly as much as a hundred, so they are worked out ahead, across jumps."""
        self._starts, self._ends, self._middles = starts, ends, (starts + ends) / 2

    def of(self, starts: Array, ends: Array, acting: list[bool], extrapolation: Array | None = None) -> Steps:
        """For steps in a row, each of which starts where the one before ends."""
        first = int(self._middles.searchsorted((starts[0] + ends[0]) / 2))
        end = first + len(ends)
        if self._ends[first:end].tolist() != ends.tolist() or self._starts[first] != starts[0]:
            steps = self._worked_out(starts, ends, acting)
        else:
            if acting != self._ready_for or first not in self._ready_range or end > self._ready_range.stop:
                ahead = slice(first, max(end, first + _AHEAD))
                self._ready = self._worked_out(self._starts[ahead], self._ends[ahead], acting)
                self._ready_range, self._ready_for = range(ahead.start, ahead.stop), list(acting)
            steps = self._ready.between(first - self._ready_range.start, end - self._ready_range.start)
        # A jump changes the warming of its step as it goes.
        extrapolation = np.zeros(len(ends)) if extrapolation is None else extrapolation
        return steps._replace(extrapolation=extrapolation, warming=steps.warming.copy())

    def _worked_out(self, starts: Array, ends: Array, acting: list[bool]) -> Steps:
        """Stress is linear within a step and the chain is the one at its middle, which makes a step second-order."""
        concrete = np.zeros((len(ends), len(self.parts)), CONCRETE)
        decay, gain = np.zeros((2, len(ends), len(self.parts), self.terms))
        concrete["tensile_strength"] = concrete["fck"] = np.inf
        for p, (part, chain) in enumerate(zip(self.parts, self.chains, strict=True)):
            if not acting[p]:
                continue
            middle, own = np.maximum((starts + ends) / 2 - part.cast, 0), slice(len(chain.times))
            # A step without duration applies a load, which meets the short-term strength.
            sustained = np.where(ends > starts, part.behaviour.sustained_ratio(ends - part.cast), 1.0)
            concrete[:, p] = instant_concrete(part, middle, ends - part.cast, sustained)
            concrete["shrinkage"][:, p] = part.behaviour.shrinkage(np.maximum(ends - part.cast, 0)) - self.shrunk[p]
            compliances, error = chain.fit(middle)
            self.fit_error = max(self.fit_error, error)
            ratio = np.maximum((ends - starts)[:, None] / chain.times, 1e-300)
            gain[:, p, own] = compliances * (-np.expm1(-ratio) / ratio)
            # A term that has all but run out is cut to zero: subnormal numbers are a hundred times slower.
            decay[:, p, own] = np.exp(-ratio) * (ratio < 40)
            concrete["compliance"][:, p] += (compliances - gain[:, p, own]).sum(axis=1)
        uneven = self.uneven.at(ends, acting) if self.uneven else np.zeros((len(ends), 0))
        return Steps(concrete, decay, gain, ends - starts, np.zeros(len(ends)), self._warming(starts, ends), uneven)

    def _warming(self, starts: Array, ends: Array) -> Array:
        """A sudden change of temperature belongs to the step of no duration at its age, not to the one before."""
        if self.climate.temperature is None:
            return np.zeros(len(ends))
        before, after = (self.climate.warming(ends, self.start, before=side) for side in (True, False))
        return np.where(ends > starts, before, after)
