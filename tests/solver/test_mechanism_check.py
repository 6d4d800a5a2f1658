"""The plastic analysis that judges random members, against closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq

from fibresim.layout.resolving import layout_of
from scripts.robustness.capacity import Demand, utilisation
from scripts.robustness.mechanism import reached_at_failure
from scripts.robustness.verdicts import SOUND, verdict
from tests.support import AREA, RECTANGLE, L, build, event


@pytest.mark.parametrize(
    ("member", "divisor"),
    [
        ({"spans": [L, L]}, 11.657),
        ({"spans": [L, L], "hinges": [1]}, 8),
        ({"spans": L, "supports": ["fixed", "fixed-sliding"]}, 16),
    ],
)
def test_the_mechanism_load_under_a_uniform_load(member, divisor):
    section = RECTANGLE | {"bars": [{"y": 50, "area": 1000}, {"y": 550, "area": 1000}]}
    concrete = {"fck": 30, "creep": "none", "shrinkage": "none"}
    model = build(
        event("self-weight"), event("uniform-load", value=20), concrete=concrete, section=section, member=member
    )
    # The neutral axis lies at the top bars, 50 mm down.
    plastic = 1000 * 500 * 500 + 0.85 * 38 * 300 * 50**2 / 2
    exact = (20 + 25e-6 * AREA) * L**2 / divisor / plastic
    assert reached_at_failure(layout_of(model), 28, 1.0) == pytest.approx(exact, rel=2e-3)


def test_the_resistance_with_brittle_bars_is_not_bridged_by_its_hull():
    section = RECTANGLE | {"bars": [{"y": 50, "area": 1000}, {"y": 550, "area": 6000}]}
    concrete = {"fck": 12, "law": "parabola-rectangle", "creep": "none", "shrinkage": "none"}
    steel = {"brittle": True, "modulus": 45000, "tensile_strength": 1500}
    layout = layout_of(build(event("moment", value=1), concrete=concrete, section=section, steel=steel))

    def forces(x):
        """Of the stress block of EN 1992-1-1 at a depth x, and of both layers."""
        return -17 / 21 * 20 * 300 * x, *(45000 * 0.0035 * (d / x - 1) * a for d, a in ((550, 1000), (50, 6000)))

    x = brentq(lambda x: sum(forces(x)), 1, 550)
    moment = np.dot(forces(x), [99 / 238 * x, 550, 50])
    assert utilisation(layout, Demand(0, 28, 1, 0, moment)) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    "seed",
    [
        11,
        24,
        74,
        99,
        pytest.param(1186, id="bars yield back between smeared cracks"),
        pytest.param(2934, id="the same, in another member"),
        pytest.param(2687, id="a ligament cracks and closes in turn"),
        pytest.param(12332, id="several ligaments do"),
        pytest.param(3161, id="sway runs away under a rising load"),
        pytest.param(10249, id="a braced section has next to no tangent"),
        pytest.param(7734, id="sway runs away across the weak axis"),
    ],
)
def test_a_member_with_other_options_mixed_in(seed):
    kind, detail = verdict(seed, mixed=True, coarse=True)
    assert kind in SOUND, detail
