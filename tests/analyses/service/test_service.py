"""Crack widths against EN 1992-1-1 7.3.4 worked by hand, and stress limits against plain statics."""

import numpy as np
import pytest

import fibresim
from fibresim.analyses.history.running import run_quietly
from tests.support import ELASTIC, RECTANGLE, VISCOUS, E, L, build, event, solve

CRACKING = ELASTIC | {"cracking": "two-state", "tensile_strength": 2.9, "fck": 30}
AREA = np.pi * 400
FINE = {"layers": 400}


def reinforced(*bars, **shape):
    return RECTANGLE | {"bars": list(bars or [{"count": 4, "diameter": 20, "y": 50}])} | shape


def by_hand(moment, width=300, factor=0.4):
    """The width and the spacing of 4 bars of 20 mm at d = 550 mm."""
    share = 200e3 / E * AREA / (width * 550)
    x = 550 * (np.sqrt(share**2 + 2 * share) - share)
    stress, ratio = moment / (AREA * (550 - x / 3)), AREA / (width * min(125, (600 - x) / 3))
    spacing = 3.4 * 40 + 0.17 * 20 / ratio if width / 4 <= 250 else 1.3 * (600 - x)
    return spacing * max(stress - factor * 2.9 / ratio * (1 + 200e3 / E * ratio), 0.6 * stress) / 200e3, spacing


def widths(*events, concrete=CRACKING, section=None, **options):
    result = solve(*events, concrete=concrete, section=section or reinforced(), analysis=FINE)
    return fibresim.crack_width(result, **options).isel(time=-1)


@pytest.mark.parametrize(("moment", "width"), [(1.5e8, 300), (7e7, 300), (2.6e8, 1200)])
def test_bending_with_close_and_with_wide_bars(moment, width):
    found = widths(event("moment", value=moment), section=reinforced(width=width))
    assert (found["crack_width"], found["crack_spacing"]) == pytest.approx(by_hand(moment, width), rel=1e-3)


def test_hogging_short_term_load_and_a_given_diameter():
    section = reinforced({"area": AREA, "y": 550})
    found = widths(event("moment", value=-1.5e8), section=section, diameter="2 cm", short_term=True)
    assert found["crack_width"] == pytest.approx(by_hand(1.5e8, factor=0.6)[0], rel=1e-3)
    with pytest.raises(fibresim.InputError, match="diameter of the bars"):
        widths(event("moment", value=-1.5e8), section=section)


def test_a_tie():
    section = reinforced(*({"count": 4, "diameter": 20, "y": y} for y in (50, 550)))
    ratio, stress = AREA / (300 * 125), 8e5 / (2 * AREA)
    expected = (136 + 0.34 * 20 / ratio) * (stress - 0.4 * 2.9 / ratio * (1 + 200e3 / E * ratio)) / 200e3
    assert widths(event("axial-load", value=8e5), section=section)["crack_width"] == pytest.approx(expected, rel=1e-3)


def test_along_a_member_and_over_time():
    loads = event("uniform-load", value=5), event("uniform-load", 40, value=30, until=50)
    result = solve(*loads, concrete=CRACKING, section=reinforced(), member={"spans": [L]}, until=60, analysis=FINE)
    found = fibresim.crack_width(result)["crack_width"]
    assert not found.sel(time=28).any() and not found.sel(x=0).any()
    expected = [by_hand(load * L**2 / 8)[0] for load in (35, 5)]
    assert found.sel(x=L / 2, time=[40, 60]).values == pytest.approx(expected, rel=1e-3)


def test_what_creep_has_put_into_the_bars_of_a_prestressed_member_does_not_hide_a_crack():
    def width(concrete, stress):
        cable = {"kind": "unbonded", "area": 600, "y": 200, "at": 28, "stress": stress, "relaxation": "none"}
        tables = {"section": reinforced(), "tendons": [cable], "until": 3000}
        result = solve(event("moment", 3000, value=3e8), concrete=concrete, **tables).isel(time=slice(-2, None))
        return float(fibresim.crack_width(result)["crack_width"][-1]), result["steel_stress"][:, 0].values

    found, (before, after) = width(CRACKING | {"creep": VISCOUS["creep"]}, 1200)
    ratio = AREA / (300 * 125)
    spacing = 136 + 0.17 * 20 / ratio
    # Two thirds of the bars' compression came from creep, so they stretch that much more than their stress says.
    assert found / spacing * 200e3 > after - before / 2 - 0.4 * 2.9 / ratio * (1 + 200e3 / E * ratio)
    assert found / spacing * 200e3 < after - before


def test_no_number_where_the_formula_does_not_hold():
    hardening = {"concrete": CRACKING, "section": reinforced(), "steel": {"hardening": 2e4}}
    assert np.isnan(fibresim.crack_width(solve(event("moment", value=3.6e8), **hardening))["crack_width"][-1])
    bare_top = widths(event("axial-load", value=-6e5), event("moment", value=-1.3e8))
    assert np.isnan(bare_top["crack_width"])
    with pytest.raises(fibresim.InputError, match='is "none"'):
        widths(event("moment", value=1e8), concrete=ELASTIC)


def test_stress_limits():
    loads = event("uniform-load", value=20), event("uniform-load", 40, value=60, until=50)
    found = fibresim.stress_limits(solve(*loads, concrete=ELASTIC | {"fck": 30}, member={"spans": [L]}, until=60))
    concrete, sustained = (found.sel(check=name, time=[28, 40, 50]) for name in ("concrete", "concrete-sustained"))
    assert concrete["stress"].values == pytest.approx([5, 20, 5])
    assert concrete["utilisation"].values == pytest.approx([5 / 18, 20 / 18, 5 / 18])
    assert sustained["utilisation"].values == pytest.approx([5 / 13.5, np.nan, 5 / 13.5], nan_ok=True)
    assert (concrete["position"] == L / 2).all() and found["stress"].sel(check="bars").isnull().all()


def test_young_concrete_and_each_steel_have_their_own_limit():
    bars = {"area": 1000, "y": 50}, {"area": 1000, "y": 550, "steel": {"yield_strength": 240}}
    concrete = ELASTIC | {"fck": 30, "ageing": "ec2-2004", "cracking": "full"}
    result = solve(event("axial-load", 7, value=2e5), concrete=concrete, section=reinforced(*bars))
    found = fibresim.stress_limits(result).sel(time=7)
    assert found["limit"].values == pytest.approx([*np.multiply([0.6, 0.45], 38 * np.exp(-0.25) - 8), 192])
    assert found["stress"].sel(check="bars") == pytest.approx(100, rel=1e-4)


def test_a_later_part_is_held_to_its_own_grade():
    slab = RECTANGLE | {"height": 100, "y": 600, "cast": 1, "concrete": ELASTIC | {"fck": 20}}
    result = solve(
        event("axial-load", value=-2.1e6, y=350), concrete=ELASTIC | {"fck": 50}, section=RECTANGLE | {"parts": [slab]}
    )
    assert fibresim.stress_limits(result)["utilisation"][0, -1] == pytest.approx(10 / 12)


def test_a_model_with_a_function_is_passed_along():
    model = build(event("axial-load", value=-1.8e6), concrete=ELASTIC | {"fck": 30, "law": lambda strain: E * strain})
    with pytest.raises(fibresim.InputError, match="Pass it as model"):
        fibresim.stress_limits(run_quietly(model))
    assert fibresim.stress_limits(run_quietly(model), model=model)["stress"][0, -1] == pytest.approx(10)


def test_stress_limits_say_that_smeared_stresses_are_not_those_at_a_crack():
    result = solve(event("moment", value=1.5e8), concrete=CRACKING | {"cracking": "smeared"}, section=reinforced())
    with pytest.warns(fibresim.FibresimWarning, match="between the cracks"):
        assert "compression at a crack is higher" in " ".join(fibresim.summary(fibresim.stress_limits(result)).split())


@pytest.mark.parametrize("check", [fibresim.crack_width, fibresim.stress_limits])
@pytest.mark.parametrize(
    ("over", "store", "words"),
    [(None, "all", "load under which it fails is not checked"), (10, "report", "fails at 3")],
)
def test_the_checks_of_a_failed_history_say_so(check, over, store, words):
    """The bars carry about 330 kN m, so the section cracks and then fails."""
    moment = event("moment", value=6e8, over=over)
    result = solve(
        moment,
        concrete={"grade": "C30/37", "creep": "none", "shrinkage": "none"},
        section=reinforced(),
        until=40,
        analysis={"store": store},
    )
    with pytest.warns(fibresim.FibresimWarning, match=words):
        text = fibresim.summary(check(result))
    assert "The member fails" in text and "No crack opens" not in text


def test_a_crack_beside_yielded_bars_is_not_called_the_widest():
    load = event("point-load", x=L / 2, value=4 * 520 * AREA * 510 / L)  # 520 MPa at a lever arm of 510 mm
    member = {"member": {"spans": L}, "steel": {"hardening": "2 GPa"}, "analysis": {"stations": 21}}
    text = fibresim.summary(fibresim.crack_width(solve(load, concrete=CRACKING, section=reinforced(), **member)))
    assert "The widest of known width is" in text


def test_a_peak_between_the_stored_ages_is_warned_of():
    """Creep triples the strain within a year, while the load is taken off over three."""
    loads = event("axial-load", value=-1e6), event("axial-load", value=1e6, over=1000)
    section = reinforced({"area": 500, "y": 300})
    result = solve(*loads, concrete=VISCOUS | {"fck": 30}, section=section, until=1028, analysis={"store": "report"})
    with pytest.warns(fibresim.FibresimWarning, match="which is not stored"):
        fibresim.stress_limits(result)


def test_the_state_before_an_unloading_is_named_so():
    """Creep raises the bar stress until the load comes off."""
    load = event("moment", value=1.5e8, until=100)
    result = solve(load, concrete=CRACKING | {"creep": VISCOUS["creep"]}, section=reinforced(), until=101)
    assert "just before 100 days" in fibresim.summary(fibresim.crack_width(result))
    assert "before 100 days" in fibresim.summary(fibresim.stress_limits(result))


def test_the_state_before_a_fatal_load_is_not_given_that_loads_age():
    events = event("moment", value=100e6), event("moment", 90, value=900e6)
    result = solve(*events, concrete=CRACKING | {"creep": VISCOUS["creep"]}, section=reinforced(), until=100)
    with pytest.warns(fibresim.FibresimWarning, match="fails at 90 days"):
        limits, cracks = (fibresim.summary(check(result)) for check in (fibresim.stress_limits, fibresim.crack_width))
    # Creep shortens the lever arm, so the bars are stressed most in the last state.
    (bars,) = [line for line in limits.splitlines() if "tension in the bars" in line]
    assert bars.endswith("before 90 days")
    assert "28 days  before 90 days" in cracks
    assert "mm, just before 90 days" in cracks
