"""Error control, against closed forms and much finer runs."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import fibresim
from fibresim import InputError
from fibresim.analyses.fit import predictions
from fibresim.analyses.history.running import run_quietly
from fibresim.model.description import description
from fibresim.model.files import from_toml, to_toml
from fibresim.solver.accuracy import control
from scripts.robustness.tolerance import outcome, random_case
from tests.support import AREA, EI, ELASTIC, INERTIA, MODELS, RECTANGLE, VISCOUS, B, E, H, L, build, event, solve

SPAN = {"spans": [L]}
LOAD = event("uniform-load", value=20)
REINFORCED = RECTANGLE | {"bars": [{"y": 50, "area": 1200}], "bars_displace_concrete": False}


def beam(**analysis):
    keys = {f"analysis.{name}": value for name, value in analysis.items()}
    return fibresim.load(MODELS / "beam.toml").updated({"analysis.tolerance": "0.2 %"} | keys)


def test_a_station_is_put_at_a_peak_that_lies_between_the_even_ones():
    result = solve(LOAD, member=SPAN | {"supports": ["fixed", "roller"]}, analysis={"tolerance": "1 %"})
    assert float(result.deflection.max()) == approx((39 + 55 * 33**0.5) / 65536 * 20 * L**4 / EI, rel=1e-5)


@pytest.mark.parametrize(("overload", "tolerance"), [(1.03, 2e-3), (1.6, 2e-3), (1.6, 2e-4)])
def test_a_cracked_beam_meets_the_integral_of_its_curvature(overload, tolerance):
    steel, depth = 200000 / E * 1200, H - 50
    centroid = (AREA * H / 2 + steel * 50) / (AREA + steel)
    whole = INERTIA + AREA * (H / 2 - centroid) ** 2 + steel * (centroid - 50) ** 2
    zone = steel / B * (np.sqrt(1 + 2 * B * depth / steel) - 1)
    cracked, cracking = B * zone**3 / 3 + steel * (depth - zone) ** 2, 3 * whole / centroid
    load, edge = 8 * overload * cracking / L**2, L / 2 * (1 - np.sqrt(1 - 1 / overload))

    def work(x):
        moment = load * x * (L - x) / 2
        zeta = max(1 - (cracking / moment) ** 2, 0)
        return moment / E * (zeta / cracked + (1 - zeta) / whole) * x

    concrete = ELASTIC | {"cracking": "two-state", "tensile_strength": 3}
    tables = {"concrete": concrete, "section": REINFORCED, "member": SPAN, "analysis": {"tolerance": tolerance}}
    result = solve(event("uniform-load", value=load), **tables)
    assert abs(result.deflection.max() / quad(work, 0, L / 2, points=[edge])[0] - 1) < result.error_estimate < tolerance
    assert np.abs(result.x - edge).min() < 0.004 * L


def test_an_imposed_strain_is_judged_by_its_force():
    tables = {"concrete": VISCOUS, "until": 78, "analysis": {"tolerance": "0.05 %"}}
    result = solve(event("axial-strain", value=-1e-4), **tables)
    relaxed = (1 + 2 * np.exp(-3 * 50 / 100)) / 3
    assert result.error_of == "strains"
    assert abs(result.axial_force[-1] / (-1e-4 * E * AREA) - relaxed) < result.error_estimate < 5e-4


@pytest.mark.parametrize("seed", [2, 12, 15, 16])
def test_random_members_are_within_their_tolerance_of_a_much_finer_run(seed):
    assert outcome(seed).kind == "within"


def test_errors_that_hide_each_other_at_sudden_cracks_are_told_apart(monkeypatch):
    """The first two runs agree to 0.15 %. With 603 stations and 76 steps a decade the peak is 27.830 mm."""
    monkeypatch.setattr(control, "_MOST_REFINEMENTS", 0)
    section = {"shape": "pi", "height": 1000, "top_width": 750, "top_thickness": 151, "web_width": 125}
    section |= {"web_spacing": 300, "bars": [{"y": y, "area": 4217.5} for y in (100, 900)]}
    events = [
        event("self-weight"),
        event("uniform-load", value=23.474, until=328),
        {"type": "settlement", "value": 8.83, "support": 0, "at": 127.771, "until": 127.781},
        {"type": "uniform-load", "value": 5.68, "from": 3101, "to": 12353, "at": 3853},
    ]
    model = fibresim.Model(
        concrete={"fck": 30, "law": "linear"},
        environment={"humidity": 44.28, "drying_starts": 7},
        section=section,
        member={"spans": [17660], "supports": ["fixed", "fixed"]},
        events=events,
        analysis={"until": 400, "tolerance": "0.2 %"},
    )
    result = run_quietly(model)
    assert 2e-3 < result.deflection.max() / 27.830 - 1 < result.error_estimate


def test_yield_at_the_edge_of_a_cracked_zone_is_not_assured():
    """Even meshes give this restrained member one hinge and 4.0 mm, and symmetric ones two hinges and 3.2 mm."""
    section = {"shape": "pi", "height": 200, "top_width": 415, "top_thickness": 46, "web_width": 41.5}
    section |= {"web_spacing": 99.6, "bars": [{"y": 20, "area": 75}, {"y": 180, "area": 18.75}]}
    loads = [{"type": "self-weight"}, {"type": "uniform-load", "value": 0.254}]
    loads.append({"type": "temperature", "value": -3.36, "difference": -6.8})
    model = fibresim.Model(
        concrete={"fck": 25, "cement": "R"},
        environment={"humidity": 81, "drying_starts": 3},
        section=section,
        member={"spans": [2754], "supports": ["pin", "pin"]},
        events=[load | {"at": 3} for load in loads],
        analysis={"until": 20, "tolerance": "10 %"},
    )
    assert "not assured. The steel yields almost as soon as the section cracks" in run_quietly(model).warnings


@pytest.mark.parametrize(("left", "is_assured"), [("pin", True), ("fixed", False)])
def test_a_cracked_web_is_not_assured_where_it_moves_shear(left, is_assured):
    section = {"shape": "rectangle", "width": 150, "height": 600, "links": {"area": 150, "spacing": 150}}
    section["bars"] = [{"y": y, "area": 2500} for y in (60, 540)]
    member = {"spans": [3000], "supports": [left, "roller"], "shear_deformation": True}
    tables = {"concrete": {"fck": 30}, "environment": {"humidity": 60, "drying_starts": 28}, "section": section}
    analysis = {"until": 29, "tolerance": "10 %"}
    model = fibresim.Model(**tables, member=member, events=[event("uniform-load", value=200)], analysis=analysis)
    assert ("not assured. The web cracks" not in run_quietly(model).warnings) == is_assured


def test_a_failure_is_found_no_more_coarsely_than_by_default():
    model = beam(until=29, report=None).updated({"events[1].value": 90})
    result = run_quietly(model)
    fine = run_quietly(model.updated({"analysis.tolerance": None, "analysis.layers": 200, "analysis.stations": 5}))
    assert result.failure_age == 28
    assert result.failure_share == approx(fine.failure_share, abs=2e-3)
    assert result.sizes["x"] >= 65


def test_a_tolerance_that_is_not_met_is_warned_of(monkeypatch):
    monkeypatch.setattr(control, "_MOST_REFINEMENTS", 0)
    result = run_quietly(fibresim.Model(**random_case(37)[0]).updated({"analysis.tolerance": "0.2 %"}))
    assert "The tolerance of 0.2 % is not met: after 4 runs" in result.warnings
    assert result.error_estimate > 2e-3
    assert "ABOVE the tolerance of 0.2 %" in fibresim.summary(result)


def test_two_axes_are_judged_by_the_resultant_deflection():
    loads = event("uniform-load", value=0.1), event("uniform-load", value=5, direction="lateral")
    result = solve(*loads, member=SPAN | {"supports": ["fixed", "roller"]}, analysis={"tolerance": "1 %"})
    exact = (39 + 55 * 33**0.5) / 65536 * 5 * L**4 / (E * H * B**3 / 12)
    assert float(result.lateral_deflection.max()) == approx(exact, rel=1e-5)


def test_the_result_keeps_its_ages_positions_and_estimate(tmp_path):
    result = run_quietly(beam(report=[100, 365], positions=[1234]))
    assert result.deflection.sel(time=[28, 100, 365], x=[1234, 3000]).min() > 0
    fibresim.save(result, tmp_path / "beam.h5")
    opened = fibresim.load_result(tmp_path / "beam.h5")
    assert "Estimated numerical error of the peak deflection: 0.0" in fibresim.summary(opened)
    assert run_quietly(fibresim.model_of(opened)).identical(result)
    assert "error_estimate" not in run_quietly(beam(tolerance=None)).attrs


def test_a_given_resolution_is_a_lower_limit_even_at_its_default():
    model = from_toml(to_toml(beam(stations=81, layers=48, steps_per_decade=8, fibres=True)))
    given, plain = run_quietly(model), run_quietly(model.updated({"analysis.tolerance": None}))
    chosen = run_quietly(beam(fibres=True))
    for dim in ("time", "x", "fibre"):
        assert chosen.sizes[dim] < plain.sizes[dim] <= given.sizes[dim]
    assert "0.2 %, and at least steps_per_decade = 8, stations = 81, layers = 48" in description(model)
    assert np.diff(run_quietly(beam(max_step=500)).time).max() <= 500


@pytest.mark.parametrize(("value", "shown"), [(0.2, "20 %"), (0, "0 %"), ("0.001 %", "0.001 %")])
def test_a_tolerance_out_of_range_is_refused(value, shown):
    with pytest.raises(InputError, match=f"analysis.tolerance is {shown}, but must be from 0.01 % to 10 %"):
        beam(tolerance=value)


def test_a_load_test_refuses_a_tolerance():
    with pytest.raises(InputError, match=r"analysis\.tolerance is for a history"):
        fibresim.load_test(beam().updated({"load_test": {"loads": [{"type": "uniform-load", "value": 1}]}}))


def test_convergence_refines_the_resolution_that_was_chosen():
    changes = fibresim.check_convergence(beam())["change"].sel(quantity="deflection")
    assert changes.min() > 0
    assert changes.sum() < 2e-3


def test_each_case_of_a_sweep_has_its_estimate():
    vary = {"events[1].value": [12, 25]}
    swept, plain = (fibresim.sweep(model, vary, ages=[365], workers=1) for model in (beam(), beam(tolerance=None)))
    assert ((swept.error_estimate > 0) & (swept.error_estimate < 2e-3)).all()
    assert swept.peak_deflection.values == approx(plain.peak_deflection.values, rel=2e-3)


def test_a_fit_searches_at_one_resolution(monkeypatch):
    used, run_at = [], predictions.run_at
    monkeypatch.setattr(predictions, "run_at", lambda model, chosen: used.append(chosen) or run_at(model, chosen))
    model = build(LOAD, concrete=VISCOUS, member=SPAN, until=400, analysis={"tolerance": "0.2 %"})
    points = [[age, 5 * 20 * L**4 / 384 / EI * (1 - 2.5 * np.expm1((28 - age) / 100))] for age in (40, 90, 200, 400)]
    fitted = fibresim.fit(model, ["concrete.creep.final"], deflection={"points": points, "time_means": "age"})
    assert fitted.value.item() == approx(2.5, rel=1e-5)
    assert len(used) > 5
    assert len(set(used)) == 1
    assert fibresim.model_of(fitted).analysis.tolerance == 2e-3
    assert not json.loads(fitted.warnings)
