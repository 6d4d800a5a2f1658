"""Reinforced and prestressed concrete sections and members over time.

The names in `__all__` and `fibresim.methods` are the public interface. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .errors import FibresimError, FibresimWarning, InputError, MemberFailure

if TYPE_CHECKING:
    from . import methods as methods
    from .analyses.comparison.comparing import compare as compare
    from .analyses.fit.fitting import fit as fit
    from .analyses.history.convergence import check_convergence as check_convergence
    from .analyses.history.running import run as run
    from .analyses.kinds import plot as plot
    from .analyses.kinds import summary as summary
    from .analyses.load_test.testing import load_test as load_test
    from .analyses.material.curves import material_curves as material_curves
    from .analyses.section.curve import cracking_moment as cracking_moment
    from .analyses.section.curve import moment_curvature as moment_curvature
    from .analyses.section.interaction import interaction_diagram as interaction_diagram
    from .analyses.section.properties import section_properties as section_properties
    from .analyses.section.surface import interaction_surface as interaction_surface
    from .analyses.series.comparing import compare_series as compare_series
    from .analyses.service.checks import crack_width as crack_width
    from .analyses.service.checks import stress_limits as stress_limits
    from .analyses.study.sampling import uncertainty as uncertainty
    from .analyses.study.sweeping import sweep as sweep
    from .model.files import load as load
    from .model.model import Model as Model
    from .results.export import export_csv as export_csv
    from .results.files import load_result as load_result
    from .results.files import model_of as model_of
    from .results.files import save as save
    from .tables.analysis import Analysis as Analysis
    from .tables.concrete import Concrete as Concrete
    from .tables.concrete import Environment as Environment
    from .tables.events import Event as Event
    from .tables.load_test import LoadTest as LoadTest
    from .tables.member import Member as Member
    from .tables.section import Bars as Bars
    from .tables.section import Part as Part
    from .tables.section import Section as Section
    from .tables.steel import Steel as Steel
    from .tables.tendon import Tendon as Tendon

# Each name is imported on first use, so that `fibresim --help` loads neither numba nor xarray.
_HOMES = {
    "Analysis": "tables.analysis",
    "Bars": "tables.section",
    "Concrete": "tables.concrete",
    "Environment": "tables.concrete",
    "Event": "tables.events",
    "LoadTest": "tables.load_test",
    "Member": "tables.member",
    "Model": "model.model",
    "Part": "tables.section",
    "Section": "tables.section",
    "Steel": "tables.steel",
    "Tendon": "tables.tendon",
    "load": "model.files",
    "run": "analyses.history.running",
    "load_test": "analyses.load_test.testing",
    "save": "results.files",
    "load_result": "results.files",
    "model_of": "results.files",
    "summary": "analyses.kinds",
    "plot": "analyses.kinds",
    "export_csv": "results.export",
    "check_convergence": "analyses.history.convergence",
    "section_properties": "analyses.section.properties",
    "cracking_moment": "analyses.section.curve",
    "moment_curvature": "analyses.section.curve",
    "interaction_diagram": "analyses.section.interaction",
    "interaction_surface": "analyses.section.surface",
    "compare": "analyses.comparison.comparing",
    "crack_width": "analyses.service.checks",
    "stress_limits": "analyses.service.checks",
    "material_curves": "analyses.material.curves",
    "fit": "analyses.fit.fitting",
    "compare_series": "analyses.series.comparing",
    "sweep": "analyses.study.sweeping",
    "uncertainty": "analyses.study.sampling",
}
__all__ = ["FibresimError", "FibresimWarning", "InputError", "MemberFailure", "__version__"]
__all__ += list(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "methods":
        return import_module(".methods", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted([*__all__, "methods"])
