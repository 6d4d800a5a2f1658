"""Where a method's assumptions hold it must meet the simulation; where they do not, it must say so."""

import numpy as np
import pytest

import fibresim
from fibresim.analyses.comparison.comparing import METHODS, QUANTITIES
from fibresim.analyses.comparison.summary import comparison_summary
from fibresim.analyses.history.running import run_quietly
from fibresim.methods import aci318, babych, outline, section
from tests.support import AIR, BARS, CASES, ELASTIC, MODELS, RECTANGLE, VISCOUS, E, L, build, case, event

REINFORCED = RECTANGLE | {"bars": BARS}
SPAN = {"spans": [L]}
UNIFORM, WEIGHT = event("uniform-load", value=20), event("self-weight")


def compared(model, *methods):
    return fibresim.compare(model, result=run_quietly(model), methods=methods or None)


def errors(model, method="ec2"):
    """Of every quantity at every age that has one."""
    found = compared(model, method)["error"].values
    assert np.isfinite(found).any()
    return np.abs(found[np.isfinite(found)])


def last(comparison, method, quantity="deflection", variable="hand"):
    return float(comparison[variable].loc[method, quantity][-1])


def strands(kind="pretensioned", **keys):
    return {"kind": kind, "area": 600, "y": 120, "at": 28, "stress": 1200, "relaxation": "none"} | keys


def test_aemm_is_within_four_percent_on_the_uncracked_beam():
    assert abs(last(compared(case("uncracked-beam"), "aemm"), "aemm", variable="error")) < 0.04


def test_six_methods_give_the_deflection_of_the_two_state_tee():
    found = compared(case("two-state-tee"))
    assert found["hand"].dims == found["simulated"].dims == found["error"].dims == ("hand_method", "quantity", "time")
    assert (tuple(found["hand_method"].values), tuple(found["quantity"].values)) == (METHODS, QUANTITIES)
    assert found["hand"].sel(quantity="deflection", time=18250).notnull().sum() >= 6
    np.testing.assert_allclose(
        found["hand"].loc["ec2", "deflection"], (found["simulated"] * (1 + found["error"])).loc["ec2", "deflection"]
    )
    # 17.125 and 37.125 kN/m over 8 m
    assert all(text in found.reduction for text in ("Loading age: 28 days", "137 kN m", "297 kN m at 400 days"))


@pytest.mark.parametrize(
    "path", [*sorted(MODELS.glob("*.toml")), *sorted(CASES.glob("[cpr]*/*.toml"))], ids=lambda path: path.stem
)
def test_every_method_has_values_or_a_reason(path):
    model = fibresim.load(path).updated({"analysis.store": "report", "analysis.report": []})
    if path.stem in ("corner-column", "edge-beam"):
        with pytest.raises(fibresim.InputError, match="axes|axis|biaxial"):
            compared(model)
        return
    found = compared(model)
    loaded = found.sel(time=found["time"] >= found.loading_age)
    is_whole = loaded["hand"].notnull().any("quantity").all("time")
    assert (is_whole == (found["reason"] == "")).all()
    assert all(name in comparison_summary(found) for name in METHODS)


MEMBERS = {
    "partial load": (SPAN, [event("uniform-load", value=30, to=2000), event("point-load", value=4e4, x=4500)]),
    "end moments": (SPAN, [event("moment", value=5e7, x=0), event("moment", value=8e7, x=L)]),
    "inner moment": (SPAN, [UNIFORM, event("moment", value=-3e7, x=1000)]),
    "eccentric thrust": (SPAN, [UNIFORM, event("axial-load", value=-5e5, y=400)]),
    "cantilever": ({"spans": [3000], "supports": ["fixed", "free"]}, [WEIGHT, event("point-load", value=2e4, x=3000)]),
    "mirrored cantilever": ({"spans": [3000], "supports": ["free", "fixed"]}, [UNIFORM]),
    "overhang": ({"spans": [L, 3000], "supports": ["pin", "roller", "free"]}, [event("point-load", value=2e4, x=9000)]),
    "propped": (SPAN | {"supports": ["fixed", "roller"]}, [UNIFORM]),
    "three spans": ({"spans": [4000, 7000, 5000]}, [WEIGHT, event("point-load", value=9e4, x=6000)]),
    "hinged": ({"spans": [4000, L], "hinges": [1]}, [UNIFORM]),
    "pitched": (SPAN | {"heights": [[0, 600], [2000, 900], [L, 650]]}, [WEIGHT]),
}


@pytest.mark.parametrize("name", MEMBERS)
def test_the_statics_meet_the_solver_on_elastic_members(name):
    member, events = MEMBERS[name]
    assert errors(build(*events, section=REINFORCED, member=member)).max() < 2e-4


SECTIONS = {
    "box": {"shape": "box", "width": 500, "height": 600, "web_width": 90, "top_thickness": 60, "bottom_thickness": 100},
    "ring": {"shape": "circle", "diameter": 600, "inner_diameter": 300},
    "offset polygon": {"shape": "polygon", "points": [[-100, 200], [100, 200], [250, 800], [-250, 800]]},
}


@pytest.mark.parametrize("moment", [6e7, -6e7])
@pytest.mark.parametrize("name", SECTIONS)
def test_cracked_sections_of_any_outline_meet_the_solver(name, moment):
    tables = {"section": SECTIONS[name] | {"bars": BARS}, "analysis": {"layers": 400}}
    assert errors(build(event("moment", value=moment), concrete=ELASTIC | {"cracking": "full"}, **tables)).max() < 5e-4


@pytest.mark.parametrize("method", ["ec2", "aemm"])
def test_the_reduction_to_one_loading_age_is_exact_for_plain_concrete(method):
    events = UNIFORM, event("point-load", 60, value=5e4, x=2000), event("uniform-load", 90, value=30, until=150)
    assert errors(build(*events, concrete=VISCOUS, member=SPAN, until=400), method).max() < 1e-4


def test_tension_stiffening_at_loading_is_the_solvers_and_the_peak_load_keeps_it():
    concrete = ELASTIC | {"cracking": "two-state", "tensile_strength": 2.5}
    tables = {"concrete": concrete, "section": REINFORCED, "member": SPAN, "analysis": {"stations": 401, "layers": 200}}
    found = compared(build(UNIFORM, event("uniform-load", value=15, until=28.5), **tables), "ec2")
    assert abs(found["error"].loc["ec2", "deflection", 28]) < 1e-3
    cut = section.Section(outline.rectangle(300, 600), [section.Layer(bar["area"], bar["y"]) for bar in BARS])
    zeta = 1 - 0.5 * (section.cracking_moment(cut, E, 2.5) / (35 * L**2 / 8)) ** 2
    first, second = (state(cut, E, 20 * L**2 / 8).curvature for state in (section.uncracked, section.cracked))
    assert last(found, "ec2", "curvature") == pytest.approx(first + zeta * (second - first))


def test_aci_and_babych_are_given_the_inputs_that_one_would_give_by_hand():
    law = {"type": "polynomial", "strength": 22, "peak_strain": 0.00176, "ultimate_strain": 0.00355}
    law["coefficients"] = [2.5191, -2.0985, 0.6237, -0.0281, -0.0162]
    concrete = VISCOUS | {"law": law, "fck": 25, "cracking": "two-state", "tensile_strength": 2.6, "modulus": 29000}
    concrete["creep"] = {"type": "exponential", "final": 2.5, "time_constant": 100}
    shape = {"shape": "rectangle", "width": 200, "height": 500, "bars": [{"area": 982, "y": 40}]}
    tables = {"section": shape, "member": {"spans": [5700]}, "steel": {"modulus": 210e3, "yield_strength": 476.2}}
    loads = event("uniform-load", value=19), event("uniform-load", 9000, value=16)
    found = compared(
        build(*loads, concrete=concrete, until=9000, **tables),
        "babych-1",
        "babych-2",
        "babych-3",
        "babych-4",
        "aci318-14",
    )
    # The paper's example, recomputed without rounding.
    assert [last(found, f"babych-{way}") for way in (2, 3, 4)] == pytest.approx([44.82, 43.89, 25.96], abs=0.01)
    cut = section.Section(outline.rectangle(200, 500), [section.Layer(982, 40, 210e3, yield_strength=476.2)])
    moments = [load * 5700**2 / 8 for load in (35, 19)]
    own = babych.Concrete(22, 0.00176, 0.00355, law["coefficients"], 2.6, 29000)
    assert last(found, "babych-1") == pytest.approx(babych.long_term_deflection(cut, own, 5700, *moments, 2.5, 1).total)
    inertia = aci318.section_inertia(cut, 29000, 3.1, moments[0], "318-14")
    assert last(found, "aci318-14") == pytest.approx(5 * (35 + 2 * 19) * 5700**4 / (384 * 29000 * inertia))


def test_the_annex_methods_give_its_example_on_the_true_polygon():
    """Without relaxation or shrinkage, and before any creep, only the force after transfer is to be matched."""
    shape = {"shape": "double-tee", "height": 1300, "web_width": 150, "top_width": 750, "top_thickness": 200}
    shape |= {"top_taper": 60, "bottom_width": 320, "bottom_thickness": 340, "bottom_taper": 60}
    shape["bars"] = [{"area": area, "y": y} for area, y in ((806.667, 1260), (403.333, 1140), (804, 40))]
    cable = strands("post-tensioned", area=2230, y=168, stress=2465e3 / 2230)
    concrete = ELASTIC | {"modulus": 35000, "cracking": "two-state", "tensile_strength": 3.5}
    model = build(
        event("uniform-load", value=52.9), concrete=concrete, section=shape, tendons=[cable], member={"spans": [2e4]}
    )
    # Example 15.6 solved exactly on the net section, by Simpson's rule, without its creep factor. Its cracking moment
    # is that of a force 0.5 % lower.
    assert last(compared(model, "annex-parts"), "annex-parts") == pytest.approx(41.540 / 2.95238, rel=0.005)


@pytest.mark.parametrize("moment", [5e7, -5e7])
def test_hubchev_meets_the_solver_before_and_after_creep(moment):
    shape = {"shape": "circle", "diameter": 600, "bars_displace_concrete": False}
    shape["bars"] = [{"count": 7, "diameter": 20, "radius": 240}]
    tables = {"concrete": VISCOUS | {"cracking": "full"}, "section": shape, "analysis": {"layers": 400}}
    found = compared(build(event("moment", value=moment), until=5000, **tables), "hubchev").isel(time=[0, -1])
    assert found["error"].notnull().sum() == 6
    assert abs(found["error"]).max() < 1e-3


@pytest.mark.parametrize("jack", ["left", "right", "both"])
def test_friction_and_draw_in_meet_the_solver_to_second_order(jack):
    profile = {"type": "parabola", "ends": 300, "middle": 100}
    cable = strands("post-tensioned", y=None, profile=profile, friction=0.2, wobble=5e-6, draw_in=2, jack=jack)
    model = build(event("point-load", value=1e4, x=5000), tendons=[cable], member={"spans": [20_000]})
    assert abs(last(compared(model, "annex-losses"), "annex-losses", "prestress_loss", "error")) < 0.02


def test_prestress_meets_the_solver_where_the_formulas_are_exact():
    gross, later = RECTANGLE | {"bars_displace_concrete": False}, event("uniform-load", 28.5, value=20)
    for kind, methods in {"pretensioned": ("annex-losses", "ec2"), "unbonded": ("annex-losses",)}.items():
        for method in methods:
            assert (
                errors(build(WEIGHT, later, section=gross, tendons=[strands(kind)], member=SPAN), method).max() < 1e-3
            )
    # Creep without ageing ends at the effective modulus.
    model = build(
        WEIGHT, concrete=VISCOUS, section=REINFORCED, tendons=[strands("post-tensioned")], member=SPAN, until=9e3
    )
    assert abs(compared(model, "ec2")["error"].isel(time=-1)).max() < 1e-3


def test_tendons_stressed_in_turn_lose_what_the_later_ones_take():
    cables = [strands("post-tensioned", y=y) for y in (250, 350)]
    found = compared(build(WEIGHT, tendons=cables, member=SPAN), "annex-losses")
    by_hand = 195_000 / E * 600 * 720e3 * (1 / 180e3 - 50**2 / 5.4e9)
    assert last(found, "annex-losses", "prestress_loss") == pytest.approx(by_hand)
    assert 0 < last(found, "annex-losses", "prestress_loss", "error") < 0.03


def test_losses_up_to_release():
    cable = strands(draw_in=4, bed={"length": 50_000}, transmission_length=0)
    found = compared(build(WEIGHT, tendons=[cable], member=SPAN, until=28), "us-losses", "precast-losses")
    slip, alpha, softness = 195_000 * 4 / 50_000, 195_000 / E, 1 / 180e3 + 180**2 / 5.4e9
    american = slip + alpha * (0.9 * 600 * (1200 - slip) * softness - 4.5 * L**2 / 8 * 180 / 5.4e9)
    kept = 0.96 * (1200 - slip) / (1 + alpha * 600 * softness)
    hand = [last(found, name, "prestress_loss") for name in ("us-losses", "precast-losses")]
    assert hand == pytest.approx([600 * american, 600 * (1200 - kept)])


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"member": SPAN | {"supports": ["pin", "pin"]}}, "lengthwise"),
        ({"member": SPAN | {"supports": ["pin", {"vertical": 1e4}]}}, "spring"),
        ({"member": SPAN | {"second_order": True}}, "second order"),
        ({"member": {"spans": [L, L]}, "tendons": [strands()]}, "secondary moments"),
        ({"member": SPAN, "tendons": [strands(), strands("unbonded")]}, "different kinds"),
        ({"member": SPAN, "tendons": [strands("unbonded")]}, "unbonded"),
        ({"member": SPAN, "tendons": [strands("post-tensioned", grouted=40)]}, "not grouted"),
    ],
)
def test_what_a_method_cannot_take_is_a_reason_and_no_number(tables, reason):
    found = compared(build(UNIFORM, **tables), "ec2")
    assert found["hand"].isnull().all() and reason in found["reason"].item()


@pytest.mark.parametrize(
    ("change", "reason"),
    [(event("temperature", 50, difference=10), "imposed"), (event("uniform-load", 50, value=65), "yielded")],
)
def test_a_method_ends_where_its_assumptions_do(change, reason):
    tables = {"concrete": ELASTIC | {"cracking": "full"}, "steel": {"hardening": 2e4}, "section": REINFORCED}
    found = compared(build(UNIFORM, change, member=SPAN, until=60, **tables), "ec2")
    assert (found["hand"].loc["ec2", "deflection"].notnull() == (found["time"] < 50)).all()
    assert found["reason"].item().startswith("from 50 days on") and reason in found["reason"].item()


def test_a_failed_member_is_compared_up_to_its_failure():
    with pytest.warns(fibresim.FibresimWarning) as caught:
        found = fibresim.compare(case("overloaded"), methods="ec2")
    assert any("cannot carry" in str(warning.message) for warning in caught)
    assert found.status == "incomplete" and 99.9 < found["time"][-1] < 100
    assert abs(last(found, "ec2", "steel_stress", "error")) < 0.02
    at_once = compared(case("overloaded").updated({"events[0].value": 500}))
    assert at_once["hand"].isnull().all() and "No hand method applies" in comparison_summary(at_once)


def test_odd_histories():
    concrete = VISCOUS | {"shrinkage": {"type": "exponential", "final": -4e-4, "time_constant": 50}}
    shrinking = build(concrete=concrete, section=REINFORCED, environment=AIR, member=SPAN, until=9e3)
    assert abs(last(compared(shrinking), "ec2", variable="error")) < 1e-3
    assert errors(build(event("uniform-load", 0, value=20), concrete=VISCOUS, member=SPAN), "aemm").max() < 1e-4
    early = compared(build(UNIFORM, member=SPAN, report=[5, 28.25]), "ec2")["hand"].loc["ec2", "deflection"]
    assert early.sel(time=[5, 28.25]).notnull().values.tolist() == [False, True]


def test_it_saves_and_takes_a_saved_result(tmp_path):
    model = build(UNIFORM, member=SPAN)
    fibresim.save(run_quietly(model), tmp_path / "run.h5")
    found = fibresim.compare(model, result=fibresim.load_result(tmp_path / "run.h5"))
    fibresim.save(found, tmp_path / "hand.h5")
    assert comparison_summary(fibresim.load_result(tmp_path / "hand.h5")) == comparison_summary(found)


def test_bad_arguments():
    model = build(UNIFORM, member=SPAN)
    for arguments, message in [
        ({"methods": ["aem"]}, 'Did you mean "aemm"'),
        ({"methods": []}, "is empty"),
        ({"result": 3}, "not a history"),
        ({"result": run_quietly(build(WEIGHT, member=SPAN))}, "another model"),
        ({"result": run_quietly(model).isel(x=3)}, "only a part"),
    ]:
        with pytest.raises(fibresim.InputError, match=message):
            fibresim.compare(model, **arguments)


@pytest.mark.parametrize(("added", "status"), [(65, "complete"), (500, "incomplete")])
def test_a_table_that_ends_before_an_event_says_so(added, status):
    """The bars yield under 85 kN/m, and the beam fails under far more."""
    concrete = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}
    events = UNIFORM, event("uniform-load", at=40, value=added)
    model = build(*events, concrete=concrete, section=REINFORCED, member=SPAN, until=50, analysis={"stations": 9})
    found = compared(model, "ec2")
    text = comparison_summary(found)
    assert found.status == status and "before 40 days" in text and "just before that age: 90.0 kN m" in text
