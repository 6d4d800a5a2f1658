"""Bars by grade, tensile strength, cover, size and spacing, and brittle bars."""

import json

import numpy as np
import pytest

import fibresim as fs
from fibresim.layout.resolving import layout_of
from fibresim.model.description import description
from fibresim.model.files import from_toml, to_toml

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")

LINEAR = {"modulus": 30000, "law": "linear", "ageing": "none", "creep": "none", "shrinkage": "none", "cracking": "full"}
C30 = {"fck": 30, "creep": "none", "shrinkage": "none"}
GLASS = {"brittle": True, "modulus": "50 GPa", "tensile_strength": 800}


def section(steel=None, bars=None, concrete=LINEAR, **more):
    shape = {"shape": "rectangle", "width": 300, "height": 500, "bars": [bars or {"area": 300, "y": 50}]}
    return fs.Model(concrete=concrete, section=shape, steel=steel or {}, **more)


def bent(moment):
    return {"events": [{"at": 28, "type": "moment", "value": moment}], "analysis": {"until": 30}}


def lever_arm(modulus):
    """Of the elastic cracked section."""
    n_rho = modulus / 30000 * 300 / (300 * 450)
    return 450 * (1 - (np.sqrt(n_rho**2 + 2 * n_rho) - n_rho) / 3)


@pytest.mark.parametrize(
    ("steel", "fy", "ft", "strain"),
    [
        ({"grade": "B500A"}, 500, 525, 0.025),
        ({"grade": "b 500 b"}, 500, 540, 0.05),
        ({"grade": "B450C"}, 450, 517.5, 0.075),
        ({"grade": "B500B", "yield_strength": 550}, 550, 594, 0.05),
        ({"grade": "Grade 60"}, 413.685, 413.685, 0.05),
        ({"grade": "Gr. 60", "tensile_strength": "90 ksi", "ultimate_strain": 0.09}, 413.685, 620.528, 0.09),
        ({"yield_strength": 560, "tensile_strength": 650, "ultimate_strain": 0.08}, 560, 650, 0.08),
        (GLASS, 800, 800, 0.016),
    ],
)
def test_a_tie_breaks_at_the_tensile_strength_and_its_model_opens_again(steel, fy, ft, strain):
    model = section(steel, {"area": 300, "y": 250}, C30)
    found = layout_of(model).bars[0].steel
    assert (found.yield_strength, found.ultimate_strain) == pytest.approx((fy, strain), rel=1e-5)
    assert fs.interaction_diagram(model, points=10)["axial_force"].max() == pytest.approx(300 * ft, rel=5e-3)
    assert from_toml(to_toml(model)) == model


def test_brittle_bars_rupture_without_yield():
    capacity = 800 * 300 * lever_arm(50000)
    curve = fs.moment_curvature(section(GLASS))
    assert "yield" not in curve["mark"] and curve.attrs["limited_by"] == "steel"
    assert "ended by the reinforcement" in fs.summary(curve)
    assert curve["moment"].max() == pytest.approx(capacity, rel=1e-3)
    held = fs.run(section(GLASS, **bent(0.99 * capacity)))
    assert held["steel_stress"].max() == pytest.approx(792, rel=2e-3)
    assert "held at 0.99 of their tensile strength" in json.loads(held.attrs["warnings"])[-1]
    with pytest.raises(fs.MemberFailure) as failure:
        fs.run(section(GLASS, **bent(1.01 * capacity)))
    broken = failure.value.result
    assert broken.attrs["failure_cause"] == "rupture"
    assert broken.attrs["failure_moment"] == pytest.approx(capacity, rel=2e-3)


def test_brittle_bars_have_a_crack_width_and_hand_values_but_no_yield_limit():
    concrete, bars = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}, {"count": 4, "diameter": 16, "y": 50}
    glass, elastic = (section(s, bars, concrete, **bent(8e7)) for s in (GLASS, {"modulus": 5e4, "yield_strength": 1e6}))
    result, twin = fs.run(glass), fs.run(elastic)
    assert fs.crack_width(result)["crack_width"].max() == fs.crack_width(twin)["crack_width"].max() > 0.3
    assert fs.stress_limits(result)["limit"].sel(check="bars").isnull().all()
    np.testing.assert_allclose(hand := fs.compare(glass)["hand"], fs.compare(elastic)["hand"], rtol=1e-6)
    assert hand.notnull().any()


@pytest.mark.parametrize(
    ("steel", "message"),
    [
        (GLASS | {"yield_strength": 500}, "steel.yield_strength does not belong to brittle bars"),
        ({"brittle": True, "tensile_strength": 800}, "steel.modulus is missing"),
        ({"brittle": True, "modulus": 5e4}, "steel.tensile_strength is missing"),
        ({"tensile_strength": 600, "hardening": 2000}, "beside hardening"),
        ({"tensile_strength": 450}, "below the yield strength"),
        ({"tensile_strength": 900, "ultimate_strain": 0.004}, "steel.ultimate_strain is 0.004"),
        ({"grade": "B500"}, "steel.grade is 'B500', which is not known"),
    ],
)
def test_contradictory_steel_is_refused(steel, message):
    with pytest.raises(fs.InputError, match=message):
        section(steel)


def test_a_grade_or_brittleness_set_later_replaces_the_stored_defaults():
    assert section().updated({"steel.grade": "B450C"}) == section({"grade": "B450C"})
    assert section().updated({f"steel.{key}": value for key, value in GLASS.items()}) == section(GLASS)
    assert fs.Steel().yield_strength == 500


@pytest.mark.parametrize(
    ("bars", "y", "area", "shown"),
    [
        ({"count": 3, "diameter": 20, "cover": 30, "link_diameter": 8}, 48, 942.478, "links of 8 mm"),
        ({"count": 2, "diameter": 12, "cover": 30, "face": "top"}, 464, 226.195, "y = 464.0"),
        ({"area": 500, "depth": 440}, 60, 500, "depth of 440"),
        ({"count": 4, "size": "#5", "cover": "1.5 in", "link_diameter": "#3"}, 55.5625, 1.24 * 645.16, "15.875 mm"),
        ({"diameter": 12, "spacing": 125, "y": 40}, 40, 2.4 * 113.097, "2.4 bars at 125 mm"),
    ],
)
def test_bars_are_placed_as_on_a_drawing(bars, y, area, shown):
    model = section(bars=bars)
    (layer,) = layout_of(model).bars
    assert (layer.y, layer.area) == pytest.approx((y, area), rel=1e-5)
    assert shown in description(model) and from_toml(to_toml(model)) == model


def test_a_part_measures_cover_and_depth_from_its_own_faces():
    bars = [{"diameter": 10, "spacing": 200, "cover": 20}, {"area": 100, "depth": 25}]
    deck = {"shape": "rectangle", "width": 1000, "height": 100, "y": 500, "cast": 40, "bars": bars}
    layers = layout_of(section().updated({"section.parts": [deck]})).bars
    assert [(layer.y, layer.count) for layer in layers[1:]] == [(525, 5), (575, None)]


def test_crack_widths_see_the_derived_values():
    drawn, plain = {"diameter": 16, "spacing": 75, "cover": 42}, {"diameter": 16, "count": 4, "y": 50}
    one, other = (fs.crack_width(fs.run(section(None, bars, C30, **bent(9e7)))) for bars in (drawn, plain))
    np.testing.assert_allclose(one["crack_width"], other["crack_width"])


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ({"area": 300, "cover": 30}, "diameter is missing; cover needs it"),
        ({"area": 300, "depth": 550}, "depth is 550 mm and puts the bars at y = -50"),
        ({"area": 300, "y": 50, "depth": 450}, "depth is given beside y"),
        ({"area": 300, "y": 50, "face": "top"}, "face belongs to cover"),
        ({"count": 2, "size": 10, "y": 50}, "size is 10, which is not known"),
        ({"size": "#5", "spacing": 6, "y": 50}, "spacing is 6 mm, less than"),
        ({"size": "#5", "spacing": 100, "count": 3, "y": 50}, "spacing is given beside count"),
    ],
)
def test_contradictory_bars_are_refused(bars, message):
    with pytest.raises(fs.InputError, match=message):
        section(bars=bars)
