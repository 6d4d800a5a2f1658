"""Input that runs but is surely a slip is warned of, and sound input is not."""

from pathlib import Path

import pytest

import fibresim
from fibresim.layout.resolving import layout_of
from fibresim.model.files import from_toml, to_toml
from fibresim.reading.spelling import suggest
from fibresim.tables.shapes import outline_of

BEAM = fibresim.Model(
    concrete={"grade": "C30/37"},
    environment={"humidity": 60, "drying_starts": 7},
    section={"shape": "rectangle", "width": 300, "height": 600, "bars": {"y": 50, "area": 1500}},
    member={"spans": [6000]},
    tendons={"kind": "post-tensioned", "area": 600, "at": 28, "stress": 1300, "y": 200},
    events={"type": "uniform-load", "at": 28, "value": 20},
)
ELASTIC = {"modulus": 3e4, "law": "linear", "cracking": "none", "creep": "none", "shrinkage": "none"}
BOX = [[0, 0], [300, 0], [300, 600], [0, 600]]
HOLE = [[100, 100], [100, 500], [200, 500], [200, 100]]


def warnings_of(model):
    return layout_of(model).warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tendons[0].stress": 202.5}, '"202.5 ksi"'),
        ({"tendons[0].stress": 202.5, "tendons[0].strength": 270}, '"270 ksi"'),
        ({"tendons[0].modulus": 28500, "tendons[0].stress": 200, "tendons[0].strength": 270}, '"28500 ksi"'),
        ({"tendons[0].area": 1.53}, '"1.53 in^2"'),
        ({"tendons[0].draw_in": 0.006}, '"0.006 m"'),
        ({"tendons[0].draw_in": 0.375}, '"0.375 in"'),
        ({"concrete.grade": None, "concrete.fck": 5}, '"5 ksi"'),
        ({"concrete.tensile_strength": 474}, '"474 psi"'),
        ({"concrete.modulus": 4030, "concrete.law": "linear"}, '"4030 ksi"'),
        ({"concrete.law": {"type": "parabola-rectangle", "ultimate_strain": 0.35}}, '"0.35 %"'),
        ({"concrete.creep": "aci209r-92", "concrete.mix.air": 0.06}, '"6 %"'),
        ({"environment.notional_size": 20}, '"20 cm"'),
        ({"steel.yield_strength": 60}, '"60 ksi"'),
        ({"steel.yield_strength": 60000}, '"60000 psi"'),
        ({"steel": {"modulus": "50 GPa", "tensile_strength": 700}}, "set brittle = true"),
        ({"steel.hardening": 2}, '"2 GPa"'),
        ({"section.bars[0].area": 15}, '"15 cm^2"'),
        ({"section.bars[0].y": 5}, '"5 cm"'),
        ({"section.bars[0].to": 4}, '"4 m"'),
        ({"load_test": {"loads": {"type": "point-load", "value": 1, "x": 3}}}, "load_test.loads[0].x is only 3 mm"),
        ({"load_test": {"loads": {"type": "uniform-load", "value": 1}, "x": 3}}, "load_test.x is only 3 mm"),
        ({"member.spans": [700]}, '"700 cm"'),
        ({"member.second_order": True, "member.bow": 0.015}, '"0.015 m"'),
        ({"member.supports": ["pin", {"rotational": 5e4}]}, '"50000 kN m"'),
        ({"events[0].value": 20000}, "Check the units"),
        ({"events": {"type": "axial-load", "at": 28, "value": -6000}}, '"-6000 kN"'),
        ({"events": {"type": "moment", "at": 28, "x": 0, "value": 120}}, '"120 kN m"'),
        ({"events": {"type": "settlement", "at": 28, "support": 1, "value": 0.02}}, '"0.02 m"'),
        ({"events": [{"type": "self-weight", "at": age} for age in (28, 60)]}, "only once"),
        ({"concrete.grade": "C30/35"}, '"C28/35" or "C30/37"'),
        ({"concrete.grade": "C37"}, '"C30/37"'),
    ],
)
def test_a_slip_is_warned_of_and_again_when_stored(changes, words):
    model = BEAM.updated(changes)
    assert any(words in warning for warning in warnings_of(model))
    assert warnings_of(from_toml(to_toml(model))) == warnings_of(model)


@pytest.mark.parametrize(
    ("key", "value", "others"),
    [
        ("tendons[0].wobble", "0.005 1/m", {}),
        ("tendons[0].friction", 0.2, {}),
        ("tendons[0].jack", "both", {}),
        ("tendons[0].relaxation_1000", 8, {"tendons[0].relaxation": "none"}),
        ("section.links", {"area": 100, "spacing": 200}, {}),
        ("concrete.mix.curing", "steam", {}),
        ("concrete.unit_weight", "18 kN/m^3", {}),
        ("environment.drying_shape", "cylinder", {}),
        ("member.straight", "top", {}),
    ],
)
def test_a_key_said_to_have_no_effect_has_none(key, value, others):
    plain = BEAM.updated(others | {"analysis": {"until": 30, "stations": 5, "steps_per_decade": 1}})
    with pytest.warns(fibresim.FibresimWarning, match="no effect") as caught:
        result = fibresim.run(plain.updated({key: value}))
    assert any(str(warning.message).startswith(key) for warning in caught)
    assert result.deflection.values == pytest.approx(fibresim.run(plain).deflection.values, rel=1e-12)


def test_an_outline_in_inches_points_to_the_units():
    section = {"shape": "polygon", "points": [[0, 0], [12, 0], [12, 24], [0, 24]]}
    model = fibresim.Model(concrete=ELASTIC, section=section, events={"type": "moment", "at": 28, "value": "100 kN m"})
    (warning,) = warnings_of(model)
    assert "87000 MPa in the section of 12 by 24 mm" in warning  # M / (b h^2 / 6) = 86806


@pytest.mark.parametrize(
    ("size", "span", "event"),
    [
        (40, 100, {"type": "point-load", "x": 50, "value": 300}),
        (25, 285, {"type": "axial-load", "value": -3000}),
        (40, 160, {"type": "moment", "x": 0, "value": 8000}),
        (150, 300, {"type": "axial-load", "value": "-200 kN"}),
    ],
)
def test_a_small_specimen_is_no_slip(size, span, event):
    section = {"shape": "rectangle", "width": size, "height": size, "bars": {"y": 5 + size / 10, "area": 7}}
    changes = {"section": section, "member.spans": [span], "tendons": None, "events": event | {"at": 28}}
    assert warnings_of(BEAM.updated(changes)) == ()


@pytest.mark.parametrize("path", sorted((Path(__file__).parents[2] / "models").glob("*.toml")), ids=lambda p: p.stem)
def test_the_examples_draw_no_warning_with_their_defaults_written_out(path):
    found = warnings_of(from_toml(to_toml(fibresim.load(path))))
    assert ["twist" in warning for warning in found] == [True] * (path.stem == "edge-beam")


@pytest.mark.parametrize(
    ("points", "area", "inertia", "perimeter"),
    [
        ([*BOX, [1e-9, -1e-9]], 180e3, 5.4e9, 1800),
        ([*BOX, [1e-4, -1e-4]], 180e3, 5.4e9, 1800),
        (BOX * 2, 180e3, 5.4e9, 1800),
        ([*BOX, BOX[0], *HOLE, HOLE[0]], 140e3, 5.4e9 - 100 * 400**3 / 12, 2800),
        ([BOX[0], [100, 0], *HOLE, HOLE[0], [100, 0], *BOX[1:]], 140e3, 5.4e9 - 100 * 400**3 / 12, 2800),
    ],
)
def test_an_outline_from_a_drawing_is_taken(points, area, inertia, perimeter):
    outline = outline_of(fibresim.Model(concrete=ELASTIC, section={"shape": "polygon", "points": points}).section)
    assert (outline.area, outline.inertia, outline.perimeter) == pytest.approx((area, inertia, perimeter))


def test_two_loops_side_by_side_are_still_refused():
    points = [[0, 0], [100, 100], [200, 200], [200, 0], [100, 100], [0, 200]]
    with pytest.raises(fibresim.InputError, match="plain outline"):
        fibresim.Model(concrete=ELASTIC, section={"shape": "polygon", "points": points})


@pytest.mark.parametrize(
    ("word", "other"),
    [
        ("fcm", "fck"),
        ("fcd", "fck"),
        ("fctk", "fck"),
        ("fyk", "fck"),
        ("compressive_strength", "tensile_strength"),
        ("tensile_strength", "yield_strength"),
        ("yield_strain", "yield_strength"),
        ("peak_stress", "peak_strain"),
        ("weight", "height"),
        ("depth", "width"),
        ("outer_diameter", "inner_diameter"),
        ("water_content", "water_cement"),
        ("drying_ends", "drying_starts"),
        ("bonded", "unbonded"),
        ("mc2020", "mc2010"),
    ],
)
def test_no_name_of_another_meaning_is_suggested(word, other):
    assert "Did you mean" not in suggest(word, [other])


@pytest.mark.parametrize(("word", "name"), [("hieght", "height"), ("span", "spans"), ("fy", "yield_strength")])
def test_a_misspelling_or_synonym_is_suggested(word, name):
    assert suggest(word, ["width", name]) == f'Did you mean "{name}"?'


def test_a_section_takes_1000_layers_and_no_more():
    layers = [{"y": 50 + index / 2, "area": 30} for index in range(1001)]
    assert len(layout_of(BEAM.updated({"section.bars": layers[:1000]})).bars) == 1000
    with pytest.raises(fibresim.InputError, match="limit of 1000"):
        BEAM.updated({"section.bars": layers})


def test_the_density_is_not_called_idle_where_b4_uses_it():
    mix = {"cement_content": 350, "water_cement": 0.5, "aggregate_cement": 5.2, "density": 2200}
    model = BEAM.updated({"concrete.shrinkage": "b4", "concrete.mix": mix})
    assert not [warning for warning in warnings_of(model) if "density" in warning]


@pytest.mark.parametrize(("level", "is_centric"), [(None, True), (400, False)])
def test_the_load_of_a_test_may_be_the_eccentric_one(level, is_centric):
    test = {"loads": {"type": "axial-load", "value": -1000, "y": level}}
    column = BEAM.updated({"tendons": None, "events": [], "member.second_order": True, "load_test": test})
    assert any("no eccentric load" in warning for warning in warnings_of(column)) == is_centric
