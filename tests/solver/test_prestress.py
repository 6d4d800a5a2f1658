"""Prestress against exact solutions and the worked examples of the annex to BDS EN 1992-1-1."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import fibresim
from fibresim.analyses.history.running import run_quietly
from tests.support import AIR, AREA, BARS, EI, ELASTIC, RECTANGLE, VISCOUS, E, L, case, event, final, solve

GROSS, SPAN = RECTANGLE | {"bars_displace_concrete": False}, {"spans": [L]}
DOUBLE_T = case("pretensioned-double-tee").section.model_dump(exclude={"bars", "parts"}, exclude_none=True)
DOUBLE_T["bars"] = [{"y": 1260, "area": 806.6667}, {"y": 1140, "area": 403.3333}, {"y": 40, "area": 804}]


def tendon(kind, **keys):
    return (
        {"kind": kind, "area": 1000, "at": 28, "relaxation": "none"}
        | ({} if "force" in keys else {"stress": 1200})
        | keys
    )


def lost(result, cause):
    return result.prestress_loss.sel(cause=cause).values.squeeze()


@pytest.mark.parametrize(
    ("modulus", "moment", "cracking", "net", "expected"),
    [  # depth of the neutral axis, top stress, curvature, three bars and the tendon
        (35000, 3245e6, "full", False, (420.6961, -22.91623, 1.556348e-6, -118.4991, -81.14675, 261.2498, 1315.872)),
        (35000, 3245e6, "full", True, (421.8637, -23.05704, 1.561577e-6, -119.2619, -81.78405, 261.7629, 1316.242)),
        (11475.41, 2645e6, "full", False, (850.0488, -13.42232, 1.37599e-6, -222.9239, -189.9001, 112.8178, 1175.653)),
        (11475.41, 2645e6, "full", True, (850.2293, -13.50085, 1.383748e-6, -224.2306, -191.0206, 113.4038, 1176.03)),
        (11475.41, 2645e6, "none", False, (990.2291, -12.83459, 1.129479e-6, -214.6528, -187.5453, 60.9401, 1131.225)),
    ],
)
def test_the_cracked_double_t(modulus, moment, cracking, net, expected):
    strands = tendon("pretensioned", area=2230, y=168, force=2453e3)
    concrete, section = ELASTIC | {"modulus": modulus, "cracking": cracking}, DOUBLE_T | {"bars_displace_concrete": net}
    result = final(
        event("moment", value=moment), concrete=concrete, section=section, tendons=strands, analysis={"layers": 300}
    )
    assert (result.neutral_axis_depth, result.stress_top, result.curvature, *result.steel_stress.values) == approx(
        expected, rel=2e-5
    )


def test_the_roof_beams_losses():
    section = {
        "shape": "double-tee",
        "height": 1350,
        "web_width": 80,
        "top_width": 400,
        "top_thickness": 185,
        "bottom_width": 270,
        "bottom_thickness": 210,
        "bars_displace_concrete": False,
    }
    bed = {"length": 20000, "heat_loss": 81.25, "relaxation_loss": 16.39}
    bars = tendon("pretensioned", area=2945, y=122.5, stress=511, modulus=2e5, strength=800, draw_in=2, bed=bed)
    result = final(concrete=ELASTIC | {"modulus": 33000}, section=section, tendons=bars)
    assert lost(result, "elastic") == approx(209740.2, rel=1e-6)
    assert result.tendon_force.item() == approx(1158445 - 209740.2, rel=1e-6)


def test_losses_on_the_bed_of_example_6_2():
    # 35 C for 18 h with a peak of 70 C: here a moment at the peak, and the rest at the mean.
    concrete = ELASTIC | {"curing": [["18 h", 35], [1e-5, 70]]}
    strands = tendon(
        "pretensioned", area=2230, y=168, at=4, stress=1476, draw_in=6, relaxation="class-2", bed={"length": "65 m"}
    )
    result = solve(concrete=concrete, section=DOUBLE_T, tendons=strands, until=4).sel(time=4)
    assert (lost(result, "draw-in"), lost(result, "thermal")) == approx((40.14e3, 108.71e3), rel=2e-4)
    assert lost(result, "relaxation") / 2230 == approx(29.36, rel=1e-3)


def test_harped_strands_rub_on_their_deviators():
    profile = {"type": "harped", "ends": 400, "middle": 100, "hold_down": 2000}
    strands = tendon("pretensioned", profile=profile, friction=0.24, bed={"length": 9000}, transmission_length=0)
    result = final(section=GROSS, member=SPAN, tendons=strands).sel(x=[0, 3000, L])
    assert lost(result, "friction") == approx(1.2e6 * (1 - np.exp(-0.24 * np.arctan(0.15) * np.arange(3))))


def test_debonding_and_transmission():
    strands = tendon("pretensioned", y=300, debonded=1000, transmission_length=800)
    result = final(section=GROSS, member=SPAN, tendons=strands, analysis={"positions": [1400, 4600]})
    share = np.array([0, 0, 0.5, 1, 0.5, 0])
    force = 1.2e6 * share / (1 + share * 195000 * 1000 / (E * AREA))
    assert result.tendon_force.sel(x=[0, 1000, 1400, 3000, 4600, L]).values.ravel() == approx(force)


def test_friction_along_a_draped_tendon_over_two_spans():
    profile = {
        "type": "draped",
        "points": [[0, 900], [11700, 400], [30000, 1350], [48300, 400], [60000, 900]],
        "inflection": 3 / 18.3,
    }
    cable = tendon("post-tensioned", area=1800, force=2500e3, profile=profile, friction=0.19, wobble="0.008 rad/m")
    result = final(section=GROSS | {"height": 1500}, member={"spans": [30000, 30000]}, tendons=cable).sel(
        x=[30000, 60000]
    )
    half = np.arctan(2 * 500 / 11700) + 2 * np.arctan(2 * 950 / 18300) + 0.24
    assert lost(result, "friction") == approx(2500e3 * (1 - np.exp(-0.19 * half * np.array([1, 2]))))


@pytest.mark.parametrize("jack", ["left", "right", "both"])
@pytest.mark.parametrize(("friction", "draw_in"), [(0, 3), (0.2, 3), (1, 0.3)])
def test_draw_in_shortens_the_tendon_by_just_that(jack, friction, draw_in):
    cable = tendon("post-tensioned", y=200, friction=friction, wobble=2e-5, draw_in=draw_in, jack=jack)
    result = final(section=GROSS, member=SPAN, tendons=cable, analysis={"stations": 401})
    shortening = np.trapezoid(lost(result, "draw-in"), result.x) / 1000 / 195000
    assert shortening == approx(draw_in * (2 if jack == "both" else 1), rel=1e-3)
    force = result.tendon_force.values.ravel()[:: -1 if jack == "right" else 1]
    assert force[20] / force[0] == approx(np.exp(friction * 2e-5 * 300))  # friction now holds it the other way
    if jack == "both":
        assert force == approx(force[::-1], rel=1e-6)


def test_tendons_stressed_in_turn():
    cables = [tendon("post-tensioned", y=y) for y in (100, 250)]
    result = final(event("uniform-load", value=30), section=GROSS, member=SPAN, tendons=cables)
    first = 195000 * 1000 * (1 / (E * AREA) + 200**2 / EI)
    loss = 1.2e6 * 195000 * 1000 * (1 / (E * AREA) + 200 * 50 / EI) / (1 + first)
    assert lost(result, "elastic") == approx(np.tile([loss, 0], (len(result.x), 1)), abs=1e-2)


def test_a_tendon_slides_until_it_is_grouted():
    loads = event("uniform-load", 30, value=30), event("uniform-load", 50, value=30)
    result = solve(*loads, section=GROSS, member=SPAN, tendons=tendon("post-tensioned", y=100, grouted=40), until=51)
    stress = result.steel_stress.sel(x=[0, L / 2], time=[30, 51]).values.squeeze()
    rise = 195000 * 30 * L**2 / 8 * 200 / EI / (1 + 195000 * 1000 * (1 / (E * AREA) + 200**2 / EI))
    assert stress - 1200 == approx(rise * np.array([[2 / 3, 2 / 3], [2 / 3, 5 / 3]]))


@pytest.mark.parametrize("kind", ["post-tensioned", "unbonded"])
def test_creep_takes_prestress_as_the_final_modulus_says(kind):
    result = final(concrete=VISCOUS, section=GROSS, member=SPAN, tendons=tendon(kind, y=200), until=5000)
    chi = 195000 * 1000 * (1 / (E * AREA) + 100**2 / EI)
    assert lost(result, "creep-and-shrinkage") == approx(1.2e6 * 2 * chi / (1 + 3 * chi), rel=1e-6)


@pytest.mark.parametrize("kind", ["post-tensioned", "unbonded"])
@pytest.mark.parametrize(
    ("name", "factor", "exponent"), [("class-1", 5.39 * 8, 6.7), ("class-2", 0.66 * 2.5, 9.1), ("class-3", 1.98 * 4, 8)]
)
def test_relaxation_goes_on_from_the_equivalent_time(kind, name, factor, exponent):
    def loss(hours, stress):
        return (
            stress * factor * np.exp(exponent * stress / 1860) * (hours / 1000) ** (0.75 * (1 - stress / 1860)) * 1e-5
        )

    cable = tendon(kind, area=1, y=300, stress=1400, relaxation=name)
    result = final(event("axial-load", 38, value=-1e-3 * E * AREA), section=GROSS, tendons=cable, until=1038)
    hours = brentq(lambda t: loss(t, 1205) - loss(240, 1400), 1, 1e9)
    assert result.steel_stress.item() == approx(1205 - loss(hours + 24000, 1205), rel=2e-5)


@pytest.mark.parametrize("kind", ["pretensioned", "unbonded"])
def test_prestressing_steel_yields(kind):
    result = final(event("axial-strain", 28.5, value=0.01), section=GROSS, tendons=tendon(kind, area=1, y=300))
    past_proof = 0.01 + (1200 - 1674) / 195000
    assert result.steel_stress.item() == approx(1674 + past_proof * 186 / (0.035 - 1674 / 195000), rel=1e-6)


def test_secondary_moments_of_two_spans_are_those_of_the_equivalent_loads():
    cable = tendon("post-tensioned", profile={"type": "parabola", "ends": [300, 500, 300], "middle": 150})
    result = final(event("uniform-load", value=40), section=GROSS, member={"spans": [L, L]}, tendons=cable)
    upward = 8 * 1.2e6 * 250 / L**2
    assert result.primary_moment.sel(x=L) == approx(1.2e6 * 200)
    assert result.secondary_moment.sel(x=[L / 2, L]).values == approx(
        (upward * L**2 / 8 - 1.2e6 * 200) * np.array([0.5, 1])
    )
    assert result.moment.sel(x=L) == approx((upward - 40) * L**2 / 8 - 1.2e6 * 200)
    assert result.deflection.sel(x=L / 2) == approx((40 - upward) * L**4 / 192 / EI)


def test_secondary_moments_grow_by_creep_once_spans_are_made_continuous():
    strands = tendon("pretensioned", y=150, transmission_length=0)
    result = solve(
        event("connect", 60, support=1),
        concrete=VISCOUS,
        section=GROSS,
        member={"spans": [L, L], "hinges": [1]},
        tendons=strands,
        until=5000,
    )
    assert result.secondary_moment.values == approx(result.moment.values, abs=10)
    assert result.secondary_moment.sel(x=L)[-1] > 5e7


def test_partial_prestress_cracks_and_closes_again():
    concrete = ELASTIC | {"cracking": "two-state", "tensile_strength": 3}
    loads = event("moment", value=1e8), event("moment", 28.2, value=3e8, until=28.4)
    result = solve(*loads, concrete=concrete, section=GROSS, tendons=tendon("pretensioned", y=200)).sel(
        time=[28, 28.2, 29]
    )
    assert result.zeta[0] == 0 < result.zeta[1]
    assert result.stress_bottom[1] == 0 > result.stress_bottom[2]
    assert result.curvature[2] == approx(float(result.curvature[0]), rel=1e-6)


def test_the_losses_add_up_and_a_simple_span_has_no_secondary_moment():
    cables = [
        tendon(
            "pretensioned", y=120, at=7, area=300, relaxation="class-2", debonded=500, draw_in=5, bed={"length": 5e4}
        ),
        tendon("post-tensioned", y=200, area=300, relaxation="class-1", friction=0.2, wobble=1e-5, draw_in=2),
    ]
    loads = event("self-weight", 7), event("uniform-load", 90, value=70)
    result = solve(
        *loads,
        concrete={"grade": "C40/50"},
        environment=AIR,
        section=RECTANGLE | {"bars": BARS},
        member=SPAN,
        tendons=cables,
        until=18250,
    )
    after = result.sel(time=slice(28, None))
    assert (after.prestress_loss.sum("cause") + after.tendon_force - after.jacking_force).values == approx(0, abs=1e-6)
    assert lost(result.sel(time=7), "creep-and-shrinkage") == approx(0, abs=1e-6)
    assert not result.prestress_loss.sel(time=slice(None, 27), tendon="tendons[1]").any()
    assert not result.secondary_moment.any()
    assert run_quietly(case("unbonded")).moment.sel(time=28).values == approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "more", "events", "lateral"),
    [
        ("post-tensioned", {}, [], {}),
        (
            "post-tensioned",
            {"supports": ["fixed", {"vertical": 2e4}, "roller"]},
            [event("prop", 7, x=3000, until=90)],
            {},
        ),
        ("unbonded", {}, [], {"z": 60}),
        ("pretensioned", {"hinges": [1]}, [event("connect", 63, support=1)], {}),
    ],
)
def test_under_prestress_alone_the_secondary_moment_is_the_whole_one_with_bars_and_a_slab(kind, more, events, lateral):
    """The member's own fibres know nothing of the twin."""
    slab = {"shape": "rectangle", "width": 1200, "height": 120, "y": 600, "cast": 60, "active": 63}
    section = RECTANGLE | {"bars": {"y": 50, "area": 1500}, "parts": [slab | {"bars": {"y": 660, "area": 900}}]}
    result = fibresim.run(
        fibresim.Model(
            concrete={"grade": "C40/50", "law": "linear", "cracking": "none", "shrinkage": "none"},
            environment={"humidity": 70},
            section=section,
            member={"spans": [1e4, 8e3]} | more,
            tendons={"kind": kind, "area": 400, "at": 7, "stress": 1300, "y": 200} | lateral,
            events=events,
            analysis={"stations": 11, "steps_per_decade": 3, "layers": 8, "biaxial": bool(lateral)},
        )
    )
    for plane in ("", "lateral_")[: 1 + len(lateral)]:
        whole = result[f"{plane}moment"].values
        assert np.abs(whole).max() > 1e7 and result[f"{plane}secondary_moment"].values == pytest.approx(whole, abs=100)
