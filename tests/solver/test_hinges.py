"""Collapse loads against plastic analysis, and imposed deformation with too little steel."""

import json

import numpy as np
import pytest

import fibresim
from fibresim.layout.resolving import layout_of
from fibresim.solver.member.hinges import Hinges
from fibresim.solver.member.mesh import mesh_of
from tests.support import AIR, ELASTIC, RECTANGLE, build, event, final, solve

CONCRETE = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}
SPAN = 8000.0


def section(bottom, top):
    return RECTANGLE | {"bars": [{"y": 50, "area": bottom}, {"y": 550, "area": top}]}


def plastic_moments(bottom, top):
    model = build(concrete=CONCRETE, section=section(bottom, top))
    return (abs(fibresim.moment_curvature(model, hogging=h).moment).max().item() for h in (False, True))


def load(kind, value, spans):
    if kind == "uniform":
        return [event("uniform-load", value=value / SPAN)]
    return [event("point-load", value=value, x=SPAN * (span + 0.5)) for span in range(spans)]


def carried(kind, value, member, bars, stations=21, concrete=CONCRETE):
    tables = {"concrete": concrete, "section": section(*bars), "member": member, "analysis": {"stations": stations}}
    return solve(*load(kind, value, len(member["spans"])), **tables)


TWO_SPANS = {"spans": [SPAN, SPAN]}
PROPPED = {"spans": [SPAN], "supports": ["fixed", "roller"]}
CLAMPED = {"spans": [SPAN], "supports": ["fixed", "fixed-sliding"]}


@pytest.mark.parametrize(
    ("member", "kind", "bars"),
    [
        (TWO_SPANS, "uniform", (1000, 1000)),
        (TWO_SPANS, "point", (1300, 900)),
        (PROPPED, "uniform", (1000, 1000)),
        (PROPPED, "point", (1300, 900)),
        (CLAMPED, "uniform", (1100, 1000)),
        (CLAMPED, "point", (1500, 850)),
    ],
)
def test_a_ductile_beam_reaches_its_plastic_load(member, kind, bars):
    sagging, hogging = plastic_moments(*bars)
    if member is CLAMPED:
        plastic = (8 if kind == "uniform" else 4) * (sagging + hogging) / SPAN
    elif kind == "uniform":
        plastic = 2 * (np.sqrt(sagging) + np.sqrt(sagging + hogging)) ** 2 / SPAN
    else:
        plastic = (4 * sagging + 2 * hogging) / SPAN
    result = carried(kind, 0.96 * plastic, member, bars)
    assert result.status == "complete"
    assert 0.15 < result.redistribution.isel(time=-1).max() < 0.35
    assert carried(kind, 1.01 * plastic, member, bars, stations=11).status == "incomplete"


def test_the_hinge_turns_as_compatibility_asks_whatever_the_stations():
    coarse, fine = (carried("uniform", 49 * SPAN, TWO_SPANS, (1000, 1250), n).isel(time=-1) for n in (41, 321))
    assert coarse.deflection.max() == pytest.approx(fine.deflection.max().item(), rel=0.01)
    assert coarse.plastic_rotation.sel(x=SPAN) == pytest.approx(fine.plastic_rotation.sel(x=SPAN).item(), rel=0.02)
    assert fine.elastic_moment.sel(x=SPAN) == pytest.approx(-49 * SPAN**2 / 8)


def test_the_rotation_of_a_hinge_is_its_length_times_the_curvature_beyond_yield():
    curve = fibresim.moment_curvature(build(concrete=CONCRETE, section=section(1000, 200)))
    first = curve.crack_curvature[np.argmax(curve.moment.values >= curve.mark_moment.sel(mark="yield").item())]
    force = 4 * 0.997 * curve.moment.max().item() / SPAN
    result = carried("point", force, {"spans": [SPAN], "plastic_length": 500}, (1000, 200)).isel(time=-1)
    beyond = (
        np.interp(force * SPAN / 4, np.maximum.accumulate(curve.moment.values), curve.crack_curvature) - first.item()
    )
    assert result.plastic_rotation.sel(x=SPAN / 2) == pytest.approx(500 * beyond, rel=0.1)


def test_a_beam_without_rotation_capacity_crushes_early():
    bars = RECTANGLE | {"bars": [{"y": 50, "area": 7000, "to": 7000}, {"y": 550, "area": 5000}]}
    model = build(concrete=CONCRETE, section=bars, member={"spans": SPAN})
    sagging = fibresim.moment_curvature(model).moment.max().item()
    hogging = -fibresim.moment_curvature(model, x=SPAN, hogging=True).moment.min().item()
    member, plastic = (
        {"spans": [SPAN], "supports": ["roller", "fixed"]},
        2 * (sagging**0.5 + (sagging + hogging) ** 0.5) ** 2,
    )
    result = solve(
        event("uniform-load", value=plastic / SPAN**2),
        concrete=CONCRETE,
        section=bars,
        member=member,
        analysis={"stations": 11},
    )
    assert (result.failure_cause, result.failure_x) == ("crushing", SPAN)
    assert result.failure_share < 0.9


def test_nothing_changes_below_yield():
    short, long = (carried("uniform", 30 * SPAN, TWO_SPANS | {"plastic_length": n}, (1000, 1250)) for n in (10, 3000))
    assert (short.deflection == long.deflection).all() and not long.plastic_rotation.any()


def test_a_hinge_keeps_its_rotation_through_creep_and_unloading():
    tables = {"concrete": {"grade": "C30/37"}, "environment": AIR, "section": section(1000, 1250), "member": TWO_SPANS}
    analysis = {"stations": 11, "steps_per_decade": 2}
    result = solve(event("uniform-load", value=48, until=300), until=301, analysis=analysis, **tables)
    rotation = result.plastic_rotation.sel(x=SPAN)
    assert result.status == "complete"
    assert rotation.isel(time=-1) <= rotation.sel(time=28) < -0.002
    assert result.moment.sel(x=SPAN).isel(time=-1) > 0  # The kink leaves a sagging moment behind.


def test_a_plastic_length_beyond_the_span_is_refused():
    with pytest.raises(fibresim.InputError, match=r"member\.plastic_length is 9000 mm, longer than a span"):
        build(member=TWO_SPANS | {"plastic_length": 9000})


WALL = {"shape": "rectangle", "width": 1000, "height": 200, "bars": [{"y": 40, "area": 400}, {"y": 160, "area": 400}]}


@pytest.mark.parametrize("cracking", ["two-state"])
@pytest.mark.parametrize("stations", [11, 81])
def test_a_restrained_wall_below_the_minimum_cracks_once_and_its_bars_yield(cracking, stations):
    tables = {"concrete": CONCRETE | {"cracking": cracking}, "section": WALL, "analysis": {"stations": stations}}
    result = final(event("temperature", value=-30), member={"spans": 2400, "supports": ["pin", "pin"]}, **tables)
    assert result.axial_force.values == pytest.approx(800 * 500, rel=1e-3)
    assert (result.zeta > 0).sum() == 1
    # The crack takes what the whole concrete does not.
    width = 2400 * (30 * 1e-5 - 4e5 / (34480 * 199200 + 200000 * 800))
    assert f"to about {width:.2g} mm" in next(text for text in json.loads(result.warnings) if "minimum" in text)


def test_a_wide_crack_is_the_first_crack_and_in_pure_tension_no_hinge():
    member = {"spans": 2400, "supports": ["pin", "pin"]}
    cooling = event("temperature", value=-30, over=30)
    result = solve(cooling, concrete=CONCRETE | {"ageing": "none"}, section=WALL, member=member, analysis={"until": 60})
    assert result.first_cracking_age - 28 == pytest.approx(2.9 / 34480 / 1e-5, rel=0.02)
    assert result.first_cracking_x == 1200 and "Plastic hinges" not in fibresim.summary(result)


def test_the_same_wall_fails_under_a_load():
    assert solve(event("axial-load", value=7e5), concrete=CONCRETE, section=WALL).failure_cause == "rupture"


def test_a_held_section_below_the_minimum_goes_on():
    result = final(event("axial-strain", value=0.004), concrete=CONCRETE, section=WALL)
    assert result.axial_force == pytest.approx(800 * 500, rel=1e-3)


@pytest.mark.parametrize("curvature", [1e-6, 3e-6])
def test_a_wide_crack_opens_though_hardened_bars_could_carry_the_cracking_moment(curvature):
    """They yield at 50 kN m, which is less than the 53 that crack the section. The size of the jump must not matter."""
    tables = {"section": RECTANGLE | {"bars": {"y": 50, "area": 185}}, "steel": {"grade": "B500C"}}
    assert "below the minimum" in solve(event("curvature", value=curvature), concrete=CONCRETE, **tables).warnings


def test_the_first_crack_is_at_the_support_that_then_sheds_its_moment():
    result = solve(
        event("uniform-load", value=65), concrete=CONCRETE, section=section(1257, 603), member={"spans": [6000, 6000]}
    )
    assert result.first_cracking_x == 6000  # q L^2 / 8 there, against 9 / 128 in the spans


@pytest.mark.parametrize("fibres", [False, True])
def test_a_report_holds_the_last_state_before_a_failure_between_events(fibres):
    tables = {"concrete": CONCRETE, "section": section(600, 600), "member": {"spans": SPAN}}
    analysis = {"until": 40, "stations": 9, "fibres": fibres}
    every, few = (
        solve(event("uniform-load", value=60, over=10), analysis=analysis | {"store": store}, **tables)
        for store in ("all", "report")
    )
    assert few.time[-1] == pytest.approx(few.failure_age) and few.isel(time=-1).equals(every.isel(time=-1))


def test_settlement_opens_a_hinge_where_the_steel_is_below_the_minimum():
    slab = WALL | {"height": 400, "bars": [{"y": 35, "area": 400}, {"y": 365, "area": 400}]}
    result = final(
        event("settlement", support=1, value=10), concrete=CONCRETE, section=slab, member={"spans": [5000, 5000]}
    )
    assert 400 * 500 * 350 < result.moment.max() < 400 * 500 * 400


def test_a_topping_cracks_at_its_joint():
    plank, topping = (ELASTIC | {"cracking": "two-state", "tensile_strength": strength} for strength in (4.1, 2.2))
    part = {"shape": "rectangle", "width": 1000, "height": 230, "y": 70, "cast": 30, "concrete": topping}
    tables = {"concrete": plank, "section": {"shape": "rectangle", "width": 1000, "height": 70, "parts": [part]}}
    strands = {"kind": "pretensioned", "area": 600, "y": 35, "at": 28, "stress": 1200, "relaxation": "none"}
    below, above = (final(event("moment", 60, value=m), tendons=strands, until=61, **tables) for m in (63e6, 65e6))
    assert below.zeta == 0 < above.zeta
    assert above.part_stress_bottom.item() == 0


def test_the_spread_does_not_jump_as_a_longer_hinge_takes_over_the_peak():
    """A hinge at the end has half the length of its neighbour's."""
    model = build(concrete=CONCRETE, section=section(600, 600), member={"spans": SPAN}, analysis={"stations": 41})
    mesh, depth = mesh_of(layout_of(model)), np.full(100, 600.0)
    hinges, added = Hinges(mesh, depth[: len(mesh.x)], depth[: len(mesh.x)], None), []
    for share in (1 - 1e-9, 1 + 1e-9):
        plastic = np.zeros((3, len(mesh.x)))
        plastic[1, [0, 2]] = 1e-5, share * 1e-5
        added.append(hinges.spread(plastic, np.ones(len(mesh.x))).strains)
    assert added[0] == pytest.approx(added[1], rel=1e-6) and added[0][1].all()


@pytest.mark.parametrize("step", [1, -1])
def test_a_hinge_shows_on_either_side_of_an_inner_clamp(step):
    member = {"spans": [SPAN, 1000][::step], "supports": ["roller", "fixed", "free"][::step]}
    result = final(event("uniform-load", value=25), concrete=CONCRETE, section=section(1200, 600), member=member)
    at_clamp, (_, hogging) = result.sel(x=member["spans"][0]), plastic_moments(1200, 600)
    assert at_clamp.plastic_rotation < 0 and 600 * 500 * 0.9 * 550 < -at_clamp.moment < hogging


def test_a_prop_that_is_gone_leaves_no_trace_in_the_elastic_moment():
    events = event("uniform-load", value=30), event("prop", 29, x=3500, value=2, until=100)
    result = final(*events, concrete=ELASTIC, member={"spans": [7000, 6000]}, analysis={"until": 101, "stations": 9})
    assert result.elastic_moment.sel(x=7000) == pytest.approx(-30 * (7000**3 + 6000**3) / 8 / 13000)
