"""What a run warns of, and what the summary shows of it."""

import re

import numpy as np
import pytest
from pytest import approx

import fibresim
from fibresim.analyses.history.accuracy import accuracy_warnings
from fibresim.analyses.history.near_cracking import growth_if_weaker
from fibresim.analyses.history.restraint import _least_relaxation
from fibresim.analyses.history.running import run_quietly
from fibresim.layout.resolving import layout_of
from fibresim.solver.accuracy.control import Accuracy
from fibresim.solver.time.history import simulate
from tests.analyses.history.test_summary import near, rows
from tests.support import AREA, EI, RECTANGLE, VISCOUS, E, L, build, event, solve

C30 = {"grade": "C30/37"}
DRY = {"environment": {"humidity": 50, "drying_starts": 7}, "until": "50 years"}
LOAD = event("uniform-load", value=20)
BEAM = RECTANGLE | {"bars": [{"y": 50, "area": 1500}]}


@pytest.mark.parametrize("store", ["all", "report"])
def test_uplift_beside_a_short_span(store):
    result = solve(LOAD, member={"spans": [8000, 2000]}, analysis={"store": store})
    hogging = 20 * (8**3 + 2**3) / (8 * 10)  # the three-moment equation
    assert rows(result, "Support 2") == [near(10000, *[20 - hogging / 2] * 3)]
    assert "Support 2 at x = 10000 mm pulls the member down with up to 45.0 kN" in result.warnings
    assert fibresim.summary(result).count("uplift") == 2


def test_uplift_that_passes_is_still_shown():
    tip = event("point-load", 40, until=50, x=8000, value=3e5)
    result = solve(LOAD, tip, member={"spans": [L, 2000], "supports": ["pin", "roller", "free"]}, until=60)
    usual = 60 - 20 * 2 / 6
    assert rows(result, "Support 0") == [near(0, usual - 100, usual, usual)] and "at 40 days" in result.warnings


def test_no_uplift_on_the_formwork_nor_at_a_clamp_nor_in_a_column():
    warped = solve(LOAD, concrete=C30, section=BEAM, member={"spans": [4000, 4000]}, **DRY | {"until": 29})
    propped = solve(
        LOAD, event("prop", 1, x=L / 2), concrete=C30, section=BEAM, member={"spans": L}, **DRY | {"until": 29}
    )
    clamped = solve(event("uniform-load", value=-1), member={"spans": L, "supports": ["fixed", "free"]})
    column = solve(event("axial-load", value=-1e5, y=400), member={"spans": [L, L]})
    for result in (warped, propped, clamped, column):
        assert result.reaction.min() < -100 and "uplift" not in fibresim.summary(result)


def test_the_thrust_of_a_cracked_beam_between_pins():
    pinned, sliding = (
        solve(LOAD, concrete=C30 | {"shrinkage": "none"}, section=BEAM, member={"spans": 7000, "supports": ends}, **DRY)
        for ends in (["pin", "pin"], ["pin", "roller"])
    )
    thrust = -pinned.axial_force.min().item() / 1e3
    assert thrust > 100 and rows(pinned, "Axial compression")[0][:1] == near(thrust)
    assert f"{thrust:.0f} kN of compression" in pinned.warnings
    assert "Axial" not in fibresim.summary(sliding) and "lengthwise" not in sliding.warnings


@pytest.mark.parametrize(
    ("end", "loads", "warns"), [("fixed", [LOAD], True), ("pin", [], False), ({"axial": "rigid"}, [LOAD], False)]
)
def test_restrained_cooling_is_shown_and_warned_of_unless_it_was_meant(end, loads, warns):
    result = solve(*loads, event("temperature", value=-10), member={"spans": L, "supports": ["pin", end]})
    assert rows(result, "Axial tension")[0][:1] == near(E * AREA * 1e-4 / 1e3)
    assert ("540 kN of tension" in result.warnings) == warns


def test_a_beam_moved_from_dunnage_to_bearings():
    props = [event("prop", 1, until=61, x=x) for x in (2000, 10000)] + [event("prop", 61, x=x) for x in (0, 12000)]
    member = {"spans": 12000, "supports": ["free", "free"]}
    result = solve(event("self-weight", 1), *props, concrete=VISCOUS, member=member, until=2000)
    sag = 3 * 5 * 4.5 * 12000**4 / (384 * EI)
    assert rows(result, "2000 days") == [near(sag, 6000, 12000 / sag)]
    stored = 4.5 * 8000**2 * (5 * 8000**2 - 24 * 2000**2) / (384 * EI)
    assert rows(result, "1 day")[1] == near(stored, 6000, 8000 / stored)
    assert len(rows(result, "before 61 days")) == 3 and len(rows(result, "61 days")) == 1
    assert [row[:3] for row in rows(result, "Prop")] == [near(x, 27, 27) for x in (0, 2000, 10000, 12000)]
    assert fibresim.summary(result).count("removed") == 2 and fibresim.plot(result).axes


def test_a_prop_divides_its_span_while_it_is_in():
    result = solve(LOAD, event("prop", until=40, x=L / 2), member={"spans": L}, until=41)
    assert [row[0] for row in rows(result, "28 days")] == approx([20 * (L / 2) ** 4 / (184.6 * EI)] * 2, rel=0.01)
    assert rows(result, "40 days")[0][:2] == near(5 * 20 * L**4 / (384 * EI), 3000)


def slab(load, **concrete):
    section = {"shape": "rectangle", "width": 1000, "height": 200, "bars": [{"y": 30, "area": 565}]}
    events = event("uniform-load", value=load)
    return build(events, concrete=C30 | concrete, section=section, member={"spans": 5000}, **DRY)


@pytest.mark.parametrize(("load", "warns"), [(4, False), (6, True), (7, True), (11, False)])
def test_near_cracking_agrees_with_a_second_run(load, warns):
    given, weaker = (simulate(layout_of(slab(load, tensile_strength=f))) for f in (2.9, 0.85 * 2.9))
    growth = weaker.arrays["displacements"][:, 2].max() / given.arrays["displacements"][:, 2].max() - 1
    assert growth_if_weaker(given) == approx(growth, rel=0.25, abs=1e-6)
    said = fibresim.summary(run_quietly(slab(load)))
    assert ("hangs on the tensile strength" in said and "beta" in said) == warns == (growth > 0.2)


@pytest.mark.parametrize("cracking", ["none", "full"])
def test_the_tensile_strength_is_not_blamed_where_it_plays_no_part(cracking):
    assert growth_if_weaker(simulate(layout_of(slab(7, cracking=cracking)))) == 0


@pytest.mark.parametrize(("age", "spans", "warns"), [(1, [8000, 8000], True), (28, [8000, 8000], False), (1, L, False)])
def test_a_settlement_whose_moment_relaxes_past_zero(age, spans, warns):
    air = DRY | {"environment": {"humidity": 50, "drying_starts": 1}}
    sinks = event("settlement", age, support=1, value=1)
    result = solve(sinks, concrete=C30 | {"shrinkage": "none"}, member={"spans": spans}, **air)
    assert (result.moment.min() < -1e3) == warns
    assert ("past zero" in result.warnings and "about 9 %" in result.warnings) if warns else result.warnings == "[]"


def test_the_relaxation_of_a_standard_solid():
    concrete = layout_of(build(event("axial-strain", value=1e-4), concrete=VISCOUS)).main.behaviour
    assert _least_relaxation(concrete, 28, 78) == approx((1 + 2 * np.exp(-1.5)) / 3, abs=2e-3)


@pytest.mark.parametrize("store", ["all", "report"])
@pytest.mark.parametrize("options", [{}, {"nonlinear_creep": True}, {"nonlinear_creep": True, "law": "linear"}])
def test_a_lasting_stress_near_the_strength(options, store):
    def warnings(share, **keys):
        load = event("axial-load", value=-share * 38 * AREA, **keys)
        return solve(load, concrete=C30 | options, analysis={"store": store}, **DRY).warnings

    assert "held at 0.99 of its mean strength" in warnings(0.99) and "held at 0.80" in warnings(0.8)
    assert "held at" not in warnings(0.7) + warnings(0.9, until=28.01)


def test_young_concrete_is_judged_by_its_strength_then():
    load = event("axial-load", 3, value=-0.9 * 38 * np.exp(0.25 * (1 - (28 / 3) ** 0.5)) * AREA)
    assert "held at 0.90" in solve(load, concrete=C30 | {"nonlinear_creep": True}, **DRY).warnings


@pytest.mark.parametrize(
    ("over", "until", "held"), [(0.1, 28.1, None), (0.1, 29, 0.9), (0.5, 28.5, 0.9 * 11 / 12), (0.02, 28.02, None)]
)
def test_a_rising_load_is_judged_by_what_lasts_an_hour(over, until, held):
    concrete = C30 | {"ageing": "none", "shrinkage": "none"}
    load = event("axial-load", value=-0.9 * 38 * AREA, over=over)
    found = re.findall(r"held at (\S+)", solve(load, concrete=concrete, **DRY | {"until": until}).warnings)
    assert list(map(float, found)) == approx([held] if held else [], abs=0.006)


def test_yield_is_dated_when_it_begins_and_not_at_the_highest_stress():
    tie = RECTANGLE | {"bars": [{"y": 300, "area": 1000}]}
    pulls = event("axial-load", value=520e3), event("axial-load", 100, value=10e3)  # 520 MPa, then 530
    steel = {"yield_strength": 500, "hardening": "2 GPa"}
    result = solve(*pulls, concrete=VISCOUS | {"cracking": "full"}, section=tie, steel=steel, until=101)
    assert "yields by 28 days. Its highest stress is 530 MPa." in result.warnings


@pytest.mark.parametrize(("since", "warns"), [(28, False), (1000, True)])
def test_a_high_stress_before_the_strength_begins_to_fall(since, warns):
    concrete = C30 | {"sustained_strength": True, "sustained_from": since, "creep": "none", "shrinkage": "none"}
    result = solve(event("axial-load", value=-0.8 * 38 * AREA), concrete=concrete, until=28.1)
    assert ("held at 0.80 of its mean strength" in result.warnings) == warns


def test_a_failure_after_the_last_stored_age_ends_the_heading():
    """Plain concrete of 38 MPa, under a stress that rises by 10 MPa a day."""
    concrete = C30 | {"creep": "none", "shrinkage": "none", "ageing": "none"}
    squeeze = event("axial-load", value=-100 * AREA, over=10)
    text = fibresim.summary(solve(squeeze, concrete=concrete, until=40, analysis={"store": "report"}))
    assert float(re.search(r"followed to (\S+) days", text)[1]) == approx(31.8, abs=0.01)


@pytest.mark.parametrize(("error", "is_allowed"), [(0.05, True), (0.78, False)])
def test_no_tolerance_is_advised_that_would_be_refused(error, is_allowed):
    history = simulate(layout_of(build(event("moment", value=1e7))))
    (warning,) = accuracy_warnings(history, Accuracy(0.01, {"time": error}, 5, "strains", False))
    assert ("a larger analysis.tolerance" in warning) == is_allowed


@pytest.mark.parametrize("bars", [[], [{"y": 300, "area": 100}]])
def test_a_wide_crack_is_blamed_on_steel_only_where_there_is_some(bars):
    concrete = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}
    text = solve(event("axial-strain", value=1e-3), concrete=concrete, section=RECTANGLE | {"bars": bars}).warnings
    assert "One wide crack" in text
    assert ("steel is below the minimum" in text, "no reinforcement" in text) == (bool(bars), not bars)
