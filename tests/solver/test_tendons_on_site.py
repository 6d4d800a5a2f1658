"""Strands by count, ducts, ACI's wobble, the jack's elongation, and tendons that are cut."""

import json

import numpy as np
import pytest

import fibresim as fs
from fibresim.model.description import description
from fibresim.model.files import from_toml, to_toml

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")

ELASTIC = {"modulus": 3e4, "law": "linear", "ageing": "none", "creep": "none", "shrinkage": "none", "cracking": "none"}
CABLE = {
    "name": "cable",
    "kind": "post-tensioned",
    "area": 300,
    "at": 28,
    "stress": 1400,
    "relaxation": "none",
    "y": 200,
}
C30 = {"fck": 30, "creep": "none", "shrinkage": "none"}
KINDS = ["pretensioned", "post-tensioned", "unbonded"]


def beam(*tendons, spans=(12000,), concrete=ELASTIC, **more):
    return fs.Model(
        concrete=concrete,
        section={"shape": "rectangle", "width": 300, "height": 600, "bars_displace_concrete": False},
        member={"spans": spans},
        tendons=[CABLE | tendon for tendon in tendons],
        analysis={"until": 70, "stations": 11, "steps_per_decade": 3, "positions": [3000]},
        **more,
    )


def test_strands_by_count_are_their_area():
    counted = beam({"area": None, "count": 3, "area_each": 100, "stress": None, "force": 4.2e5})
    np.testing.assert_allclose(fs.run(counted)["deflection"], fs.run(beam({}))["deflection"])
    assert "3 of 100 mm^2" in description(counted) and from_toml(to_toml(counted)) == counted
    assert fs.run(counted.updated({"tendons[0].count": 4}))["steel_stress"].max() == pytest.approx(1050)


@pytest.mark.parametrize(("jack", "reach"), [("left", 12000), ("both", 6000)])
def test_wobble_coefficient_and_elongation_follow_the_exponential(jack, reach):
    result, k = fs.run(beam({"wobble_coefficient": "0.005 1/m", "jack": jack})), 5e-6
    assert result["steel_stress"][-1].sel(x=6000).item() == pytest.approx(1400 * np.exp(-k * 6000))
    exact = 12000 / reach * 1400 / 195000 * (1 - np.exp(-k * reach)) / k
    assert result["jack_elongation"].item() == pytest.approx(exact, rel=1e-5)
    assert json.loads(result.attrs["warnings"]) == []


def test_wobble_coefficient_is_friction_times_wobble_in_hand_methods_too():
    curved = {"y": None, "profile": {"type": "parabola", "ends": 300, "middle": 100}, "friction": 0.2, "draw_in": 6}
    one, other = (beam(curved | wobble) for wobble in ({"wobble": 1e-5}, {"wobble_coefficient": 2e-6}))
    np.testing.assert_allclose(fs.run(one)["tendon_force"], fs.run(other)["tendon_force"])
    np.testing.assert_allclose(fs.compare(one)["hand"], fs.compare(other)["hand"])


def test_strands_stretch_over_their_bed():
    result = fs.run(beam({"kind": "pretensioned", "bed": {"length": 1e5}}))
    assert result["jack_elongation"].item() == pytest.approx(1400 / 195000 * 1e5)
    assert "jack_elongation" not in fs.run(beam({"kind": "pretensioned"}))


def test_a_duct_leaves_the_net_section():
    hole = np.pi * 40**2
    area = 180000 - hole
    centroid = (180000 * 300 - hole * 200) / area
    inertia = 5.4e9 + 180000 * (centroid - 300) ** 2 - hole * (centroid - 200) ** 2
    bottom = fs.run(beam({"duct_diameter": 80}))["stress_bottom"][-1].sel(x=6000)
    assert bottom == pytest.approx(-4.2e5 * (1 / area + (centroid - 200) * centroid / inertia))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("spans", [(12000,), (6000, 6000)])
def test_an_elastic_member_forgets_a_tendon_that_is_cut(kind, spans):
    kept = {"name": "kept", "kind": "pretensioned", "transmission_length": 0}
    result = fs.run(beam(kept, {"kind": kind, "y": 520, "at": 30, "until": 60}, spans=spans))
    alone = fs.run(beam(kept, spans=spans))
    for name in ("deflection", "secondary_moment", "primary_moment"):
        size = float(abs(alone[name]).max())
        np.testing.assert_allclose(
            result[name][-1].sel(x=3000),
            alone[name][-1].sel(x=3000),
            atol=2e-3 * size + 1e-9,
        )
    last = result.isel(time=-1).sel(tendon="cable")
    assert not last["tendon_force"].any()
    np.testing.assert_allclose(last["prestress_loss"].sum("cause"), 4.2e5)
    assert any("is bonded when it is cut" in w for w in json.loads(result.attrs["warnings"])) == (kind != "unbonded")


def test_creep_recovers_by_superposition_after_a_cut():
    concrete = ELASTIC | {"creep": {"type": "exponential", "final": 2.0, "time_constant": 20}}
    result = fs.run(model := beam({"kind": "unbonded", "area": 3, "until": 60}, concrete=concrete))
    elastic = -3 * 1400 * 100 / (3e4 * 5.4e9) * 12000**2 / 8
    exact = elastic * 2 * (np.exp(-10 / 20) - np.exp(-42 / 20))
    assert result["deflection"][-1].sel(x=6000) == pytest.approx(exact, rel=2e-3)
    assert "cutting" in fs.summary(result)
    assert fs.compare(model)["hand"].isel(time=-1).isnull().all()


@pytest.mark.parametrize("kind", KINDS)
def test_a_section_has_a_tendon_until_it_is_cut(kind):
    concrete, kept, temporary = (
        C30,
        {"name": "kept", "kind": "pretensioned"},
        {"kind": kind, "y": 520, "at": 30},
    )
    cut, both, one = (
        beam(kept, *others, concrete=concrete) for others in ([temporary | {"until": 60}], [temporary], [])
    )
    for age, twin in ((50, both), (60, one)):
        assert fs.cracking_moment(cut, x=6000, age=age) == pytest.approx(fs.cracking_moment(twin, x=6000, age=age))


def test_a_beam_that_needs_its_tendon_fails_when_that_is_cut():
    load = [{"at": 28, "type": "uniform-load", "value": 6}]
    with pytest.raises(fs.MemberFailure, match="at 60 days"):
        fs.run(beam({"until": 60, "y": 100}, concrete=C30, events=load))


@pytest.mark.parametrize(
    ("tendon", "message"),
    [
        ({"area": None, "count": 3}, "area is missing"),
        ({"count": 3, "area_each": 100}, "area is given beside area_each"),
        ({"wobble": 1e-5, "wobble_coefficient": 1e-6}, "wobble_coefficient is given beside wobble"),
        ({"wobble_coefficient": 0.002}, "wobble_coefficient is 0.002"),
        ({"duct_diameter": 3}, "duct_diameter is 3 mm, too small"),
        ({"duct_diameter": 90, "y": 40}, "only 80 mm fit"),
        ({"duct_diameter": 60, "kind": "pretensioned"}, "duct_diameter does not belong"),
        ({"until": 28}, "until is 28 days, but must be after"),
    ],
)
def test_contradictions_are_refused(tendon, message):
    with pytest.raises(fs.InputError, match=message):
        beam(tendon)


@pytest.mark.parametrize("store", ["all", "report"])
def test_a_cut_tendon_keeps_the_losses_that_it_had_just_before(store):
    model = beam({"kind": "unbonded", "until": 60, "relaxation": "class-2"}).updated({"analysis.store": store})
    here = fs.run(model).sel(x=6000, tendon="cable", time=slice(28, None))
    np.testing.assert_allclose(here["prestress_loss"].sum("cause") + here["tendon_force"], 4.2e5)
    ratio = 1400 / 1860
    relaxed = 4.2e5 * 0.66 * 2.5 * np.exp(9.1 * ratio) * (32 * 24 / 1000) ** (0.75 * (1 - ratio)) * 1e-5  # (3.29)
    last = here["prestress_loss"].isel(time=-1)
    assert last.sel(cause="relaxation") == pytest.approx(relaxed, rel=0.01)
    assert last.sel(cause="cutting") == pytest.approx(4.2e5 - relaxed, rel=1e-3)
