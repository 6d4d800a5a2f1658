"""The stress of each concrete fibre, and its strain by cause, for results that store fibres."""

import numpy as np

from ...materials.arrays import Array
from .records import SMEARED, Fibres, Steps
from .sections import Sections

FIBRE_VALUES = (
    "stress",
    "strain",
    *(f"{cause}_strain" for cause in ("elastic", "plastic", "creep", "shrinkage", "thermal", "crack")),
)


def fibre_values(sections: Sections, step: Steps) -> dict[str, Array]:
    """The FIBRE_VALUES (S, F) of the `step` that was just committed."""
    arrays, at_crack = sections.arrays, sections.zeta > 0
    fibres = Fibres(*(sections.in_history(field, at_crack) for field in sections.fibres))
    part, shrinkage = (
        sections.geometry.by_fibre(arrays.parts),
        sections.geometry.by_fibre(step.concrete["shrinkage"][0]),
    )
    total = sections.in_history(sections.strain_at(arrays.y, arrays.z if arrays.biaxial else 0.0), at_crack)
    total = (total - fibres.joining_strain) * part["acts"]
    is_open = (fibres.damage > 0) & (fibres.stress > 0)
    shares = {
        "elastic_strain": fibres.elastic,
        "plastic_strain": fibres.plastic,
        "creep_strain": fibres.viscoelastic - fibres.elastic - fibres.joining_strain,
        "shrinkage_strain": shrinkage + (step.fibre_shrinkage if step.fibre_shrinkage.size else 0) + 0 * total,
        "thermal_strain": part["expansion"] * sections.concrete_temperature,
    }
    softens = (part["cracking"] == SMEARED) & ~at_crack[:, None]
    stress = np.where(is_open & ~softens, 0.0, fibres.stress)
    return {"stress": stress, "strain": total, **shares, "crack_strain": (total - sum(shares.values())) * is_open}
