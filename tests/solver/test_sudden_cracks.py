"""Cracks that open suddenly: where they do, what force is left, and how a collapse by one is told."""

import warnings

import pytest

from tests.support import RECTANGLE, event, final, solve

SHORT_TERM = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}
DRY = {"humidity": 50, "drying_starts": 7}
CRACKING_MOMENT = 2.9 * 300 * 600**2 / 6


def wall(area):
    return {"shape": "rectangle", "width": 1000, "height": 200, "bars": [{"y": y, "area": area} for y in (40, 160)]}


def shrunk_wall(area, length, cracking):
    concrete, member = {"grade": "C30/37", "cracking": cracking}, {"spans": length, "supports": ["pin", "pin"]}
    return final(concrete=concrete, section=wall(area), member=member, environment=DRY, until=400)


def test_a_wide_crack_is_the_same_whatever_the_model_of_the_concrete_beside_it():
    smeared, two_state = (shrunk_wall(300, 1000, cracking) for cracking in ("smeared", "two-state"))
    assert "One wide crack opens at x = 500 mm" in smeared.warnings
    assert smeared.axial_force.values == pytest.approx(two_state.axial_force.values, rel=1e-3)


def test_a_smeared_wall_keeps_its_restraint_force_when_it_snaps():
    # Softening evenly, as one held section with ample steel does, leaves the least force.
    concrete = {"grade": "C30/37", "cracking": "smeared"}
    even = final(event("axial-strain", 7, value=0), concrete=concrete, section=wall(1200), environment=DRY, until=400)
    assert 0.95 * even.axial_force < shrunk_wall(600, 6000, "smeared").axial_force.min() < 1200 * 500 * 1.001


def test_a_held_smeared_section_with_one_face_of_bars_goes_on():
    concrete, section = SHORT_TERM | {"cracking": "smeared"}, RECTANGLE | {"bars": {"y": 50, "area": 300}}
    result = final(event("axial-strain", value=3e-4), concrete=concrete, section=section)
    assert "One wide crack" in result.warnings and 0 <= result.axial_force < 300 * 500


def test_a_held_smeared_section_goes_on_when_its_plain_face_cracks():
    concrete, section = SHORT_TERM | {"cracking": "smeared"}, RECTANGLE | {"bars": {"y": 50, "area": 2000}}
    result = final(event("curvature", value=-2e-6), concrete=concrete, section=section)
    assert "One wide crack" in result.warnings and -0.1 * CRACKING_MOMENT < result.moment < 0


def test_a_restrained_beam_with_one_face_of_bars_cracks_once():
    section, member = RECTANGLE | {"bars": {"y": 50, "area": 3000}}, {"spans": 6000, "supports": ["pin", "pin"]}
    result = final(event("temperature", value=-15), concrete=SHORT_TERM, section=section, member=member)
    assert "One wide crack" in result.warnings and 0 < result.axial_force.max() < 0.1 * 2.9 * 300 * 600


def test_a_tendon_is_cut_under_an_imposed_strain():
    tendon = {"kind": "pretensioned", "area": 300, "y": 300, "at": 28, "until": 28.5, "stress": 1200}
    concrete = SHORT_TERM | {"law": "linear", "ageing": "none", "modulus": 30000}
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        result = final(event("axial-strain", value=-2e-4), concrete=concrete, tendons=tendon)
    assert result.axial_force == pytest.approx(-2e-4 * 30000 * (300 * 600 - 300), rel=1e-6)


def test_a_collapse_is_placed_at_the_crack_that_starts_it():
    # The spans hold about 41 kN m. The support has no top bars, and sheds its 52 kN m when it cracks.
    section, member = RECTANGLE | {"bars": {"y": 50, "area": 150}}, {"spans": [6000, 4000]}
    result = solve(event("uniform-load", value=20), concrete=SHORT_TERM, section=section, member=member)
    assert result.failure_x == 6000 and "The rest of the member cannot take that over" in result.failure
    assert result.failure_moment == pytest.approx(-CRACKING_MOMENT, rel=0.02)


@pytest.mark.parametrize(("age", "is_young"), [(1, True), (28, False)])
def test_crushing_names_the_small_ultimate_strain_of_young_concrete(age, is_young):
    section = RECTANGLE | {"bars": {"y": 50, "area": 6000}}
    result = solve(event("moment", age, value=2e9), concrete=SHORT_TERM, section=section)
    assert result.failure_cause == "crushing" and ("so young" in result.failure) == is_young
