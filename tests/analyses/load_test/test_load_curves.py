"""The curve of a load test against closed forms, a history, the section's own curve and a peer."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import fibresim
from tests.support import AIR, BARS, EI, ELASTIC, INERTIA, RECTANGLE, H, L, build, event

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")

SHORT_TERM = {"grade": "C30/37", "creep": "none", "shrinkage": "none", "ageing": "none"}
LAW = {"type": "parabola-rectangle", "strength": 30, "peak_strain": 0.002, "ultimate_strain": 0.0035, "exponent": 2}
POINT = {"type": "point-load", "value": 1000, "x": L / 2}
UNIFORM = {"type": "uniform-load", "value": 1}
PEER = json.loads(Path(__file__).with_name("opensees-hinges.json").read_text())


def beam(loads, *events, concrete=SHORT_TERM, bars=BARS, member=None, stations=21, **tables):
    tables = {"section": RECTANGLE | {"bars": bars}, "load_test": {"loads": loads}} | tables
    analysis = {"stations": stations, "steps_per_decade": 2}
    return build(*events, concrete=concrete, member={"spans": L} | (member or {}), analysis=analysis, **tables)


def factor(result, mark):
    return result.mark_load_factor.sel(mark=mark).item()


def test_an_elastic_beam_is_a_straight_line_to_a_tenth_of_its_span():
    result = fibresim.load_test(beam(POINT, concrete=ELASTIC, bars=[]))
    assert result.deflection.values == approx(result.load_factor.values * 1000 * L**3 / 48 / EI, rel=1e-6)
    assert result.limited_by == "deflection" and result.deflection[-1] == approx(L / 10, rel=1e-3)
    assert "never crushes" in result.attrs["warnings"]


def test_plain_concrete_carries_its_cracking_load_and_no_more():
    concrete = ELASTIC | {"cracking": "two-state", "tensile_strength": 3}
    result = fibresim.load_test(beam(POINT, concrete=concrete, bars=[]))
    exact = 3 * INERTIA / (H / 2) * 4 / L / 1000
    assert [factor(result, "cracking"), factor(result, "peak")] == approx([exact, exact], rel=5e-4)
    assert result.limited_by == "cracking"


@pytest.mark.parametrize("cracking", ["two-state", "smeared", "full"])
def test_the_marks_are_those_of_the_section(cracking):
    model = beam(POINT, concrete=SHORT_TERM | {"cracking": cracking})
    result, section = fibresim.load_test(model), fibresim.moment_curvature(model)
    for mark in result.mark.values:
        assert factor(result, mark) * 1000 * L / 4 == approx(section.mark_moment.sel(mark=mark).item(), rel=1e-3)
    assert list(result.mark.values) == ["cracking", "yield", "peak", "ultimate"][cracking == "full" :]
    assert result.limited_by == section.limited_by and result.gauge_x == L / 2


@pytest.mark.parametrize(
    "tables",
    [
        {},
        {"member": {"spans": [L, L / 2], "shear_deformation": True}},
        {"tendons": {"kind": "post-tensioned", "at": 28, "area": 500, "force": 6e5, "y": 150}},
    ],
    ids=["simple", "continuous", "prestressed"],
)
def test_below_yield_it_is_a_history_with_the_same_load(tables):
    before = event("uniform-load", value=15)
    model = beam(POINT, before, concrete={"grade": "C30/37"}, environment=AIR, until=400, **tables)
    result = fibresim.load_test(model)
    point = result.isel(point=result.mark_point.sel(mark="yield").item() - 2)
    added = event("point-load", at=400, value=1000 * point.load_factor.item(), x=L / 2)
    deflection = fibresim.run(model.updated({"events": [before, added]})).deflection.sel(x=result.gauge_x).values
    assert [result.deflection_before, point.deflection] == approx([deflection[-2], np.diff(deflection)[-1]], rel=2e-3)


@pytest.mark.parametrize(("name", "left"), [("simple", "pin"), ("propped", "fixed")])
def test_the_curve_is_that_of_a_force_based_hinge_element(name, left):
    """The peer has six sections in each half, so it follows the spread of yield only roughly."""
    section = RECTANGLE | {"height": 500, "bars": [{"y": 50, "area": 1000}, {"y": 450, "area": 1000}]}
    concrete, member = SHORT_TERM | {"law": LAW, "cracking": "full"}, {"supports": [left, "roller"]}
    model = beam(POINT, concrete=concrete, section=section, member=member, stations=81)
    result, peer = fibresim.load_test(model.updated({"load_test.x": L / 2})), PEER[name]
    assert np.interp(peer["deflection"], result.deflection, result.load_factor) == approx(peer["load"], rel=0.01)
    assert result.deflection[-1] == approx(peer["deflection"][-1], rel=0.05)


def test_the_size_and_the_sign_of_the_loads_only_scale_the_factor():
    alike = [{"y": 50, "area": 1000}, {"y": 550, "area": 1000}]
    down, up = (fibresim.load_test(beam(UNIFORM | {"value": value}, bars=alike)) for value in (1, -1e4))
    assert 1e4 * up.mark_load_factor.values == approx(down.mark_load_factor.values, rel=1e-3)
    assert -up.mark_deflection.values == approx(down.mark_deflection.values, rel=5e-3)


def test_a_tie_yields_at_the_force_of_its_bars_and_ruptures():
    bars = [{"y": 50, "area": 1000}, {"y": 550, "area": 1000}]
    result = fibresim.load_test(beam({"type": "axial-load", "value": 1000}, bars=bars, stations=5))
    assert factor(result, "yield") == approx(1000, rel=5e-4) and result.limited_by == "steel"
    assert "Elongation" in fibresim.summary(result)


def column(bow, **tables):
    member = {"spans": 3 * L, "second_order": True, "bow": bow}
    return beam({"type": "axial-load", "value": -1000}, member=member, **tables)


def test_an_elastic_column_follows_its_bow_and_a_straight_one_buckles():
    euler = np.pi**2 * EI / (3 * L) ** 2 / 1000
    bowed, straight = (fibresim.load_test(column(bow, concrete=ELASTIC, bars=[])) for bow in (20, 0))
    assert bowed.load_factor.values == approx(euler * (bowed.deflection / (bowed.deflection + 20)).values, rel=1e-3)
    assert straight.limited_by == "buckling" and factor(straight, "peak") == approx(euler, rel=1e-3)


def test_a_slender_column_passes_the_load_at_which_a_history_buckles():
    model = column(40, bars=[{"y": 50, "area": 1500}, {"y": 550, "area": 1500}])
    result = fibresim.load_test(model)
    with pytest.raises(fibresim.MemberFailure) as failure:
        fibresim.run(model.updated({"events": event("axial-load", value=-1e7)}))
    assert 1000 * factor(result, "peak") == approx(-failure.value.result.failure_axial_force, rel=3e-3)
    assert factor(result, "ultimate") < 0.8 * factor(result, "peak") and result.limited_by == "concrete"
    assert (result.deflection.diff("point") > 0).all()
    moment = 1000 * result.load_factor * (result.deflection + 40)
    assert result.moment.sel(x=result.gauge_x).values == approx(moment.values, rel=1e-5, abs=1)


def test_with_too_little_steel_the_load_drops_at_the_crack():
    result = fibresim.load_test(beam(POINT, bars={"y": 50, "area": 120}))
    assert factor(result, "peak") == factor(result, "cracking") and result.limited_by == "steel"
    assert factor(result, "ultimate") * 1000 * L / 4 == approx(120 * 500 * 545, rel=0.01)


def test_bars_that_break_before_they_yield_leave_no_yield_mark():
    steel = {"modulus": 50000, "yield_strength": 1e4, "ultimate_strain": 0.014}
    model = beam(POINT, bars={"y": 50, "area": 500}, steel=steel)
    result = fibresim.load_test(model)
    assert list(result.mark.values) == ["cracking", "peak", "ultimate"] and result.limited_by == "steel"
    strength = fibresim.moment_curvature(model).moment.max().item()
    assert factor(result, "peak") * 1000 * L / 4 == approx(strength, rel=2e-3)


TWO_POINTS = [POINT | {"x": x} for x in (4000, 12000)]


@pytest.mark.parametrize(
    ("loads", "member", "cracking"),
    [
        (UNIFORM, {"spans": [8000, 8000]}, "two-state"),
        (TWO_POINTS, {"spans": [8000, 8000]}, "smeared"),
        (UNIFORM, {"spans": 8000}, "two-state"),
    ],
    ids=["two spans", "two spans with point loads", "a long yielded zone"],
)
def test_the_collapse_does_not_depend_on_the_stations(loads, member, cracking):
    tables = {"bars": [{"y": 50, "area": 1000}, {"y": 550, "area": 1000}], "member": member}
    coarse, fine = (
        fibresim.load_test(beam(loads, concrete=SHORT_TERM | {"cracking": cracking}, stations=n, **tables)).sel(
            mark=["peak", "ultimate"]
        )
        for n in (41, 321)
    )
    assert coarse.mark_load_factor.values == approx(fine.mark_load_factor.values, rel=0.01)
    assert coarse.mark_deflection.values == approx(fine.mark_deflection.values, rel=0.05)
    assert factor(fine, "ultimate") < factor(fine, "peak") and fine.limited_by == "concrete"


@pytest.mark.parametrize("length", [400, 800])
def test_under_a_constant_moment_one_plastic_length_softens(length):
    """All of the middle third reaches the peak curvature. Beyond it a hinge at midspan turns, and the rest stands."""
    loads = [POINT | {"x": x} for x in (L / 3, 2 * L / 3)]
    model = beam(loads, bars={"y": 50, "area": 1000}, member={"plastic_length": length}, stations=121)
    result, section = fibresim.load_test(model), fibresim.moment_curvature(model)
    assert factor(result, "ultimate") * 1000 * L / 3 == approx(section.moment[-1].item(), rel=1e-3)
    peak = section.crack_curvature[np.argmax(section.moment.values)]
    rotation = length * (section.crack_curvature[-1] - peak).item()
    assert np.diff(result.mark_deflection.sel(mark=["peak", "ultimate"])) == approx(rotation * L / 4, rel=0.15)


def test_strength_gained_by_arching_is_warned_of():
    held, sliding = (
        fibresim.load_test(beam(UNIFORM, member={"supports": ["pin", end]}, stations=9)) for end in ("pin", "roller")
    )
    assert factor(held, "peak") > 1.2 * factor(sliding, "peak")
    assert "arching" in held.warnings and "arching" not in sliding.warnings


def test_a_test_goes_on_after_a_wide_crack_has_shed_all_of_its_load():
    """The lasting load is near the one that cracks the clamps, whose bars carry less than that."""
    bars, member = [{"y": y, "area": 200} for y in (50, 550)], {"supports": ["fixed", "fixed-sliding"]}
    cracking = 2.9 * INERTIA / (H / 2)
    lasting = 0.97 * 12 * cracking / L**2
    model = beam(UNIFORM, event("uniform-load", value=lasting), bars=bars, member=member)
    result, plastic = fibresim.load_test(model), fibresim.moment_curvature(model).moment.max().item()
    assert lasting + factor(result, "peak") == approx(16 * plastic / L**2, rel=0.04)
    assert (result.load_factor[1:] > 0).all() and factor(result, "cracking") < factor(result, "peak") / 2


@pytest.mark.parametrize(("area", "is_wide"), [(100, True), (400, False)])
def test_a_wide_crack_is_warned_of_and_its_peak_listed_before_yield(area, is_wide):
    """The section cracks under 2.9 MPa * W = 52 kN m. Its bars carry about 27 kN m, or 106."""
    result = fibresim.load_test(beam(POINT, bars=[{"y": 50, "area": area}]))
    text = fibresim.summary(result)
    assert ("A wide crack opens in the test at x = 3000 mm" in text) == is_wide
    assert (text.index("  peak") < text.index("  yield")) == is_wide


def test_a_strip_that_breaks_is_not_called_steel():
    """It breaks at a strain of 0.8 %, and the bars beside it at 5 %."""
    strip = {"y": 1, "area": 100, "steel": {"brittle": True, "modulus": 160e3, "tensile_strength": 1280}}
    result = fibresim.load_test(beam(POINT, bars=[{"y": 50, "area": 600}, strip]))
    assert result.limited_by == "steel" and "the reinforcement ruptures" in fibresim.summary(result)
