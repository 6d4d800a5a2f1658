"""A model's main concrete on its own, as a laboratory would test it."""

from typing import Any

from ...layout.behaviour import Behaviour
from ...layout.resolving import layout_of
from ...layout.resolving_concrete import behaviour_of
from ...model.model import Model
from ...tables.concrete import Concrete
from ...tables.creep import Stated
from ...tables.shapes import outline_of

_LATE = 1e5  # days; an age by which every curve has left zero


def _without_final(model: Model, concrete: Concrete) -> Concrete:
    """The same concrete with each `final` turned into a `scale`, which holds at other sizes and ages too."""
    loaded, outline = layout_of(model).main.behaviour.first_loading, outline_of(model.section)
    until = layout_of(model).until
    for name in ("creep", "shrinkage"):
        choice = getattr(concrete, name)
        if isinstance(choice, Stated) and choice.final is not None:
            plain = choice.model_copy(update={"final": None, "scale": 1.0})
            ends = []
            for curve in (choice, plain):
                own = behaviour_of(
                    concrete.model_copy(update={name: curve}), model.environment, outline, loaded, until=until
                )
                ends.append(float(own.creep(_LATE, loaded) if name == "creep" else own.shrinkage(_LATE)))
            scale = ends[0] / ends[1] if ends[1] else 0.0
            concrete = concrete.model_copy(update={name: plain.model_copy(update={"scale": scale})})
    return concrete


def specimen_of(model: Model, loading_age: float, choices: dict[str, Any], air: dict[str, Any]) -> Behaviour:
    """The main concrete with other `choices` of its models, in an environment that differs by `air`."""
    concrete = Concrete(**dict(model.concrete) | choices)
    environment = model.environment.model_copy(update=air | ({"sealed": False} if air.get("humidity") else {}))
    if air.get("notional_size") or (air.get("humidity") and layout_of(model).main.behaviour.sealed):
        environment = environment.model_copy(update={"sealed_faces": None})  # They are the member's.
    until = layout_of(model).until
    return behaviour_of(
        _without_final(model, concrete), environment, outline_of(model.section), loading_age, until=until
    )
