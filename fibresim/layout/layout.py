"""A model resolved: every default filled in, everything placed, and all of it checked against the rest."""

from dataclasses import dataclass
from functools import cached_property

from ..tables.model_tables import ModelTables
from .axis import Axis
from .bar_layers import BarLayer
from .cables import Cable
from .climate import Climate
from .concrete_parts import ConcretePart, active_age
from .resolution import Resolution

FIFTY_YEARS = 50 * 365.25


@dataclass(frozen=True, eq=False)
class Layout:
    """`start` is None where nothing ever happens, so that the model describes a section and no history."""

    model: ModelTables
    axis: Axis
    parts: tuple[ConcretePart, ...]
    bars: tuple[BarLayer, ...]
    cables: tuple[Cable, ...]
    start: float | None
    until: float
    warnings: tuple[str, ...]
    biaxial: bool = False
    chosen_resolution: Resolution | None = None  # for a tolerance

    @cached_property
    def resolution(self) -> Resolution:
        return self.chosen_resolution or Resolution(self.model.analysis.steps_per_decade, self.model.analysis.layers)

    @property
    def main(self) -> ConcretePart:
        return self.parts[0]

    @property
    def climate(self) -> Climate:
        """That of the main concrete. Each part's behaviour has its own, against its own age."""
        return self.main.behaviour.climate

    @property
    def steel_names(self) -> list[str]:
        return [layer.name for layer in self.bars] + [cable.name for cable in self.cables]


def key_ages(model: ModelTables) -> dict[str, float]:
    """Every age at which something changes abruptly or a load stops rising, by its key."""
    ages: dict[str, float | None] = {}
    for index, event in enumerate(model.events):
        ages |= {f"events[{index}].at": event.at, f"events[{index}].until": event.until}
        if event.over and (event.until is None or event.at + event.over < event.until):
            ages[f"events[{index}].over"] = event.at + event.over
    for index, tendon in enumerate(model.tendons):
        ages |= {f"tendons[{index}].at": tendon.at, f"tendons[{index}].grouted": tendon.grouted}
        ages[f"tendons[{index}].until"] = tendon.until
    for index, part in enumerate(model.section.parts):
        ages |= {f"section.parts[{index}].cast": part.cast, f"section.parts[{index}].active": active_age(part)}
    return {key: age for key, age in ages.items() if age is not None}
