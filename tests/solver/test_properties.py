"""What must hold for every valid model, tried on random members of every kind."""

import copy

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import fibresim
from fibresim.analyses.history.running import run_quietly
from fibresim.layout.resolving import layout_of
from fibresim.model.model import tables_of
from fibresim.solver.member import state
from fibresim.solver.member.state import MemberState
from scripts.robustness.members import random_member
from scripts.robustness.verdicts import SOUND, verdict
from tests.support import MODELS

COARSE = {"steps_per_decade": 2, "stations": 13, "layers": 24}
LINEAR = {"law": "linear", "cracking": "none", "shrinkage": "none", "nonlinear_creep": False}
INCH, POUND = 25.4, 4.4482216152605


def coarse_member(seed):
    tables = random_member(seed)
    return tables | {"analysis": tables["analysis"] | COARSE}


anything = st.integers(0, 10**6).map(coarse_member)
members = anything.filter(lambda tables: "member" in tables)
some = settings(max_examples=25)


def solve(tables):
    return run_quietly(fibresim.Model(**tables))


def complete(tables):
    result = solve(tables)
    assume(result.status == "complete" and "snaps open" not in result.warnings)  # Else the answer is not unique.
    return result


def assert_same(one, other, names=("curvature", "axial_strain", "moment", "steel_stress"), within=1e-5):
    assert one.time.values == approx(other.time.values)
    floors = {"curvature": 1e-8, "axial_strain": 1e-5, "moment": 1e5}
    for name in names:
        scale = float(abs(one[name]).max()) + floors.get(name, 0.1)
        assert other[name].values == approx(one[name].values, rel=0, abs=within * scale), name


@pytest.mark.parametrize("seed", [*range(25), 2719, 3988])
def test_a_random_member_converges_or_fails_at_its_capacity(seed):
    kind, detail = verdict(seed)
    assert kind in SOUND, detail


@some
@given(anything)
def test_stresses_balance_the_forces_at_every_step(tables):
    tables["section"]["bars_displace_concrete"], tables["analysis"]["fibres"] = False, True
    result, layout = solve(tables), layout_of(fibresim.Model(**tables))
    assert all(np.isfinite(values).all() for values in result.data_vars.values())
    concrete, areas = result.fibre_stress * result.fibre_area, [bar.area for bar in layout.bars]
    areas += [cable.tendon.area for cable in layout.cables]
    # Smeared concrete is shown between the cracks, so its steel must be too.
    steel = result.get("mean_steel_stress", result.steel_stress) * np.array(areas)
    bars = steel.isel(steel=slice(len(layout.bars)))
    axial = concrete.sum("fibre") + bars.sum("steel")
    moment = -(concrete * (result.fibre_y - result.centroid)).sum("fibre")
    moment -= (bars * np.array([bar.y for bar in layout.bars]) - bars * result.centroid).sum("steel")
    if layout.cables:
        tendons = steel.isel(steel=slice(len(layout.bars), None)).rename(steel="tendon")
        axial += tendons.sum("tendon")
        moment -= (tendons * (result.tendon_y - result.centroid)).sum("tendon")
    # Open cracks keep a trace of stiffness, whose stress results show as zero.
    allowed = 1e-4 * layout.main.outline.area
    assert abs(axial - result.axial_force).max() < allowed
    assert abs(moment - result.moment).max() < allowed * layout.main.outline.height


@some
@given(members)
def test_reactions_balance_the_loads(tables):
    tables["events"] = [event for event in tables["events"] if event["type"] != "self-weight"]
    result, length = complete(tables), sum(tables["member"]["spans"])
    total = np.zeros(result.sizes["time"])
    for event in tables["events"]:
        reach = {"uniform-load": event.get("to", length) - event.get("from", 0), "point-load": 1}.get(event["type"], 0)
        on = (result.time.values >= event["at"]) & (result.time.values < (event.get("until") or np.inf))
        total += on * reach * event.get("value", 0)
    found = result.reaction.sum("support") + (result.prop_reaction.sum("prop") if "prop" in result.dims else 0)
    assert found.values == approx(total, abs=1e-7 * float(abs(result.reaction).max()) + 1e-3)


def in_other_units(value, key="", kind=""):
    if isinstance(value, dict):
        return {name: in_other_units(item, name, value.get("type", kind)) for name, item in value.items()}
    if isinstance(value, list):
        return [in_other_units(item, key, kind) for item in value]
    unit, size = {
        "spans": ("ft", 12 * INCH),
        "height": ("in", INCH),
        "y": ("m", 1000),
        "area": ("in2", INCH**2),
        "stress": ("ksi", 1000 * POUND / INCH**2),
        "uniform-load": ("kip/ft", 1000 * POUND / 12 / INCH),
        "point-load": ("lbf", POUND),
        "moment": ("kN m", 1e6),
        "at": ("h", 1 / 24),
    }.get(kind if key == "value" else key, ("", 0))
    return f"{value / size!r} {unit}" if unit else value


@some
@given(anything)
def test_other_units(tables):
    assert_same(complete(tables), solve(in_other_units(tables)))


@some
@given(anything, st.floats(-5000, 5000), st.floats(-5000, 5000))
def test_a_shifted_outline(tables, across, up):
    assume(tables["section"]["shape"] != "circle")
    outer, *holes = [
        (ring + (round(across), round(up))).tolist() for ring in layout_of(fibresim.Model(**tables)).main.outline.rings
    ]
    kept = {key: value for key, value in tables["section"].items() if key in ("bars", "links", "parts")}
    drawn = tables | {"section": kept | {"shape": "polygon", "points": outer[::-1], "holes": holes}}
    assert_same(complete(tables), solve(drawn))


@some
@given(anything, st.floats(-1, 2))
def test_a_load_split_in_two(tables, share):
    events = []
    for event in tables["events"]:
        splits = event["type"].endswith(("load", "moment", "settlement"))
        events += [event | {"value": part * event["value"]} for part in (share, 1 - share)] if splits else [event]
    assert_same(complete(tables), solve(tables | {"events": events}))


def mirrored(tables):
    other, member = copy.deepcopy(tables), tables["member"]
    length, last = sum(member["spans"]), len(member["spans"])
    for key in {"spans", "supports"} & set(member):
        other["member"][key] = member[key][::-1]
    for tendon in other["tendons"]:
        if "jack" in tendon:
            tendon["jack"] = {"left": "right", "right": "left", "both": "both"}[tendon["jack"]]
    for event in other["events"]:
        if event["type"] == "moment" and 0 < event["x"] < length:
            event["value"] *= -1
        if "x" in event:
            event["x"] = length - event["x"]
        if "from" in event:
            event["from"], event["to"] = length - event["to"], length - event["from"]
        if "support" in event:
            event["support"] = last - event["support"]
    return other


@some
@given(members)
def test_a_mirrored_member(tables):
    one, other = complete(tables), solve(mirrored(tables))
    assume(mirrored(tables) != tables or "wide crack" not in one.warnings)  # A single crack need not be central.
    assert_same(one, other.isel(x=slice(None, None, -1), support=slice(None, None, -1)), ("deflection", "reaction"))


@pytest.mark.parametrize("seed", [121, 127])
def test_a_mirrored_member_with_wide_cracks(seed):
    # The first is symmetric when its one crack opens beside the middle. Only this later event tells its sides apart.
    tables = coarse_member(seed)
    tables["events"].append({"type": "settlement", "support": 1, "value": 0.01, "at": 9000})
    one, other = solve(tables), solve(mirrored(tables))
    assert "wide crack" in one.warnings
    assert_same(one, other.isel(x=slice(None, None, -1)), ("deflection",))


def test_a_section_that_snaps_open_is_reported_and_does_so_on_both_sides_of_its_support():
    tables = coarse_member(11)
    one, other = solve(tables), solve(mirrored(tables))
    for result in (one, other):
        assert result.status == "complete" and "snaps open" in result.warnings
    assert one.steps == other.steps  # No step had to be split.


@some
@given(members, st.floats(-2, 2))
def test_superposition_when_linear(tables, factor):
    assume(not tables["member"].get("second_order"))
    tables |= {"concrete": tables["concrete"] | LINEAR, "steel": {"yield_strength": 1e6}, "tendons": []}
    loads = [event for event in tables["events"] if "value" in event]
    stages = [event for event in tables["events"] if event["type"] in ("prop", "connect")]

    def under(first, rest):
        scaled = [
            event | {key: event[key] * (rest if i else first) for key in ("value", "difference") if key in event}
            for i, event in enumerate(loads)
        ]
        return complete(tables | {"events": scaled + stages})

    one, two, both = under(1, 0), under(0, 1), under(1, factor)
    assert_same(both, one + factor * two, ("deflection", "moment", "steel_stress"), 1e-6)


def assert_marching_changes_nothing(tables):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(state, "REACH", 0.0)
        marched = solve(tables)
        patch.setattr(MemberState, "can_march", False)
        stepped = solve(tables)
    assert (marched.status, marched.steps) == (stepped.status, stepped.steps)
    assert_same(marched, stepped, within=1e-6)


@some
@given(anything)
def test_marching_changes_nothing(tables):
    assert_marching_changes_nothing(tables)


@pytest.mark.parametrize("seed", range(12))
def test_the_last_step_along_the_tangent_costs_far_less_than_the_error_in_time(seed, monkeypatch):
    """At the default steps, which are short enough for most of them to be finished so."""
    tables = coarse_member(seed)
    del tables["analysis"]["steps_per_decade"]
    finished = solve(tables)
    monkeypatch.setattr(state, "REACH", 0.0)
    assert_same(solve(tables), finished, within=1e-4)


CABLE = {"kind": "post-tensioned", "area": 400, "y": 150, "at": 28, "stress": 1300, "friction": 0.2, "wobble": 1e-5}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"analysis.stations": 15},
        {"section.bars": [{"y": 50, "area": 1257}, {"y": 90, "area": 600, "to": 3000}]},
        {"member.heights": [[0, 600], [6000, 610]]},
        {"tendons": CABLE},
        {"tendons": CABLE | {"jack": "both"}},
        {"events[0]": {"type": "uniform-load", "at": 20, "until": 25, "value": 40, "to": 3000}},
    ],
)
def test_only_a_member_whose_halves_were_always_alike_is_marched_by_half(change):
    model = fibresim.load(MODELS / "beam.toml").updated({"analysis.steps_per_decade": 2} | change)
    assert_marching_changes_nothing(tables_of(model))
