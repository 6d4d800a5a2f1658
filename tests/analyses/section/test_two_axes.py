"""Section analyses about both axes: closed forms, structuralcodes, histories, and sections that are turned."""

import csv

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

import fibresim
from fibresim import (
    InputError,
    cracking_moment,
    interaction_diagram,
    interaction_surface,
    moment_curvature,
    section_properties,
)
from fibresim.cli import build as application
from tests.support import BARS, ELASTIC, RECTANGLE, E, H, build, event

BLOCK = {"fck": 30, "law": "parabola-rectangle", "cracking": "full", "creep": "none", "shrinkage": "none"}
SOFTENING = {"grade": "C30/37", "creep": "none", "shrinkage": "none"}
LINEAR = ELASTIC | {"tensile_strength": 3.0, "cracking": "two-state"}
CORNERS = np.array([(0, 0), (500, 0), (500, 200), (200, 200), (200, 700), (0, 700)])
L_BARS = np.array([(50, 50, 25), (250, 50, 25), (450, 50, 25), (450, 150, 16), (50, 650, 16), (150, 650, 16)])
# In kN and kN m, by values_for_the_test in scripts/benchmarks/peer_surface.py.
STRUCTURALCODES = [
    (-4000, 723.377, -322.315), (-4000, 576.911, -513.697), (-4000, -684.910, -0.729), (-4000, -841.917, 415.001),
    (-4000, 274.386, 346.475), (-1500, 849.790, -265.969), (-1500, 490.346, -377.718), (-1500, -410.861, -153.952),
    (-1500, -432.950, 369.791), (-1500, 172.102, 294.984), (0, 491.803, -154.894), (0, 364.589, -211.346),
    (0, -131.293, -166.504), (0, -130.878, 178.503), (0, 85.801, 142.508),
]  # fmt: skip


def ell(concrete=BLOCK, clockwise=0.0, displace=False, bars=L_BARS, **tables):
    cos, sin = np.cos(np.radians(clockwise)), np.sin(np.radians(clockwise))
    corners, places = (points[:, :2] @ [[cos, -sin], [sin, cos]] for points in (CORNERS, bars))
    places[:, 1] -= corners[:, 1].min()
    layers = [{"z": z, "y": y, "count": 1, "diameter": d} for (z, y), d in zip(places, bars[:, 2], strict=True)]
    section = {"shape": "polygon", "points": corners.tolist(), "bars": layers, "bars_displace_concrete": displace}
    return fibresim.Model(concrete=concrete, section=section, **tables)


def by_hand():
    """The centroid (y, z) and the inertias [[yy, yz], [yz, zz]] of the L, as two rectangles."""
    sizes, centres = np.array([(200, 500), (500, 200)]), np.array([(100, 250), (450, 100)])
    areas = sizes.prod(axis=1)
    centroid = areas @ centres / areas.sum()
    return centroid, np.diag(areas @ sizes**2 / 12) + (centres - centroid).T * areas @ (centres - centroid)


def size(surface):
    return np.hypot(surface.moment, surface.lateral_moment).values


def test_inertias_and_principal_axes_of_an_l():
    (y, z), inertias = by_hand()
    gross, (values, vectors) = section_properties(ell()).sel(state="gross"), np.linalg.eigh(inertias)
    assert (gross.centroid, gross.centroid_z) == approx((y, z), rel=1e-10)
    assert (gross.inertia, gross.product_inertia, gross.lateral_inertia) == approx(inertias.ravel()[[0, 1, 3]])
    assert (gross.minor_inertia, gross.major_inertia) == approx(values)
    assert gross.principal_angle == approx(np.degrees(np.arctan(vectors[1, 1] / vectors[0, 1])))
    turned = section_properties(ell(clockwise=-float(gross.principal_angle))).sel(state="gross")
    assert (turned.inertia, turned.lateral_inertia) == approx(values[::-1])
    assert turned.principal_angle == approx(0, abs=1e-6)


def test_the_cracked_inertias_give_the_curvatures_of_the_cracked_section():
    model = ell(ELASTIC | {"cracking": "full"}, displace=True, analysis={"biaxial": True})
    for state, hogging in (("cracked", False), ("cracked-hogging", True)):
        one, point = section_properties(model).sel(state=state), moment_curvature(model, hogging=hogging).isel(point=1)
        inertias = np.array([[one.inertia, one.product_inertia], [one.product_inertia, one.lateral_inertia]])
        moments = E * inertias @ [point.curvature, point.lateral_curvature]
        assert moments == approx([float(point.moment), 0], abs=1e-3 * abs(float(point.moment)))


@pytest.mark.parametrize("angle", [0, 65, -140])
def test_cracking_moment_by_the_formula_of_unsymmetric_bending(angle):
    centroid, inertias = by_hand()
    curvatures = np.linalg.solve(inertias, [np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    tension = ((centroid - CORNERS[:, ::-1]) @ curvatures).max()
    found = cracking_moment(ell(LINEAR, bars=L_BARS[:0]), -400e3, angle=angle)
    assert found == approx((3.0 + 400e3 / 200e3) / tension, rel=1e-6)


def test_the_surface_and_the_curves_agree_with_structuralcodes():
    model = ell()
    for index, (force, moment, lateral) in enumerate(STRUCTURALCODES):
        angle = np.degrees(np.arctan2(lateral, moment))
        point = interaction_surface(model, 1e3 * force, angles=[angle]).squeeze()
        assert (point.moment / 1e6, point.lateral_moment / 1e6) == approx((moment, lateral), abs=0.01)
        if index % 4 == 0:
            end = moment_curvature(model, 1e3 * force, angle=angle, points=10).isel(point=-1)
            assert (end.moment / 1e6, end.lateral_moment / 1e6) == approx((moment, lateral), rel=1e-3)


def test_the_curve_is_what_a_history_gives_under_both_moments():
    concrete = SOFTENING | {"ageing": "none"}
    curve = moment_curvature(ell(concrete), -300e3, angle=50)
    assert np.tan(np.radians(50)) * curve.moment.values == approx(curve.lateral_moment.values, abs=1)
    point = curve.isel(point=int(np.argmax(curve.zeta.values > 0.7)))
    assert abs(point.neutral_axis_angle - 50) > 10
    events = [
        event("axial-load", value=-300e3),
        event("moment", value=float(point.moment)),
        event("moment", value=float(point.lateral_moment), direction="lateral"),
    ]
    history = fibresim.run(ell(concrete, events=events, analysis={"until": 29})).isel(time=-1).squeeze()
    for name in ("curvature", "lateral_curvature", "zeta"):
        assert float(history[name]) == approx(float(point[name]), rel=5e-3)


def test_turning_a_section_turns_its_results():
    upright, turned = ell(SOFTENING, displace=True), ell(SOFTENING, 25, displace=True)
    angles, forces = np.arange(0, 300, 50), [-5e6, -1e6, 2e5]
    one, other = (
        interaction_surface(upright, forces, angles=angles),
        interaction_surface(turned, forces, angles=angles + 25),
    )
    assert size(other) == approx(size(one), rel=1e-4)
    assert cracking_moment(turned, angle=85) == approx(cracking_moment(upright, angle=60), rel=1e-4)
    one, other = moment_curvature(upright, -1e6, angle=60), moment_curvature(turned, -1e6, angle="85 deg")
    assert other.resultant_moment.values.max() == approx(one.resultant_moment.values.max(), rel=1e-3)
    assert other.neutral_axis_angle.values[-1] == approx(one.neutral_axis_angle.values[-1] + 25, abs=0.1)


def test_one_analysis_leaves_no_trace_in_the_next():
    model = build(concrete=SOFTENING, section=BEAM, tendons=STRAND | {"kind": "unbonded", "z": 50})
    for options in ({}, {"angle": 30}):
        first = moment_curvature(model, points=10, **options)
        moment_curvature(model, -1e6, points=10, angle=100), interaction_diagram(model, points=10)
        assert moment_curvature(model, points=10, **options).identical(first)


STRAND = {"area": 600, "y": 150, "at": 5, "stress": 1200, "relaxation": "none"}
TOPPING = {
    "shape": "rectangle",
    "width": 800,
    "height": 100,
    "y": H,
    "cast": 20,
    "concrete": SOFTENING | {"grade": "C20/25"},
}
BEAM = RECTANGLE | {"bars": BARS}
SYMMETRIC = {
    "softening and young": ({"concrete": SOFTENING, "section": BEAM}, {"age": 5}),
    "ring": (
        {"section": {"shape": "circle", "diameter": 500, "bars": {"count": 6, "diameter": 20, "radius": 200}}},
        {},
    ),
    "composite": ({"section": BEAM | {"parts": TOPPING}, "tendons": STRAND | {"kind": "pretensioned"}}, {}),
    "unbonded": ({"section": BEAM, "tendons": STRAND | {"kind": "unbonded", "duct_diameter": 60}}, {}),
    "haunch": ({"section": BEAM, "member": {"spans": 6000, "heights": [[0, 900], [6000, H]]}}, {"x": 1000}),
}


@pytest.mark.parametrize("name", SYMMETRIC)
def test_at_no_angle_a_symmetric_section_gives_the_one_axis_results(name):
    tables, where = SYMMETRIC[name]
    model = build(**{"concrete": BLOCK | {"cracking": "two-state"}} | tables)
    surface, diagram = (analyse(model, points=10, **where) for analyse in (interaction_surface, interaction_diagram))
    assert surface.axial_force.values == approx(diagram.axial_force.values, abs=500)
    for angle, moments in ((0, diagram.sagging_moment), (180, diagram.hogging_moment)):
        found = surface.moment.sel(angle=angle).values
        assert found[1:] == approx(moments.values[1:], abs=1e-3 * float(diagram.sagging_moment.max()))
    one, two = (moment_curvature(model, -2e5, points=30, **where, **angle) for angle in ({}, {"angle": 0}))
    assert two.mark_moment.values == approx(one.mark_moment.values, rel=2e-3)
    assert two.mark_curvature.values[[0, 1, -1]] == approx(one.mark_curvature.values[[0, 1, -1]], rel=5e-3)
    assert abs(two.lateral_curvature).max() < 1e-4 * two.curvature.max()


@pytest.mark.parametrize("kind", ["post-tensioned", "unbonded"])
def test_edges_and_fibres_agree_with_a_tendon_and_a_part_off_the_axis(kind):
    tendon, section = STRAND | {"kind": kind, "z": 70}, BEAM | {"parts": TOPPING | {"z": -200}}
    model = build(concrete=SOFTENING, section=section, tendons=tendon)
    surface = interaction_surface(model, -5e5, angles=[40, 250])
    peaks = [float(moment_curvature(model, -5e5, angle=a, points=20).resultant_moment.max()) for a in (40, 250)]
    assert size(surface)[0] == approx(peaks, rel=1e-3)


def test_a_part_counts_in_full_in_the_gross_section_and_by_its_modulus_in_the_transformed():
    part = TOPPING | {"z": 250, "concrete": ELASTIC | {"modulus": E / 2}}
    found = section_properties(build(section=RECTANGLE | {"parts": part}))
    for state, area in (("gross", 80000), ("transformed", 40000)):
        one, total = found.sel(state=state), 180000 + area
        expected = total, 250 * area / total, 180000 * area / total * 250 * 350
        assert (one.area, one.centroid_z, one.product_inertia) == approx(expected)


def test_a_contour_that_does_not_surround_zero_starts_from_the_straight_section():
    model = build(concrete=BLOCK, section=RECTANGLE | {"bars": BARS[0]})
    contour = interaction_surface(model, 600e3, angles=4).squeeze()
    assert (contour.centre_moment, contour.centre_lateral_moment) == approx((600e3 * 250, 0), abs=1)
    assert 0 < contour.moment.sel(angle=180) < contour.centre_moment < contour.moment.sel(angle=0)
    assert "600, from (150.0, 0.0)" in fibresim.summary(contour)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda model: interaction_surface(model, "-20000 kN"), "axial_forces has -20000 kN, but .* only from -"),
        (lambda model: interaction_surface(model, []), "axial_forces has no values"),
        (lambda model: interaction_surface(model, angles=2), "angles is 2"),
        (lambda model: interaction_surface(model, points=2000, angles=720), "above 100,000"),
        (lambda model: interaction_surface(ell(LINEAR)), "never crushes"),
        (lambda model: moment_curvature(model, angle=30, hogging=True), "beside hogging"),
        (lambda model: cracking_moment(model, angle="3 m"), "not an angle"),
    ],
)
def test_refusals(ask, words):
    with pytest.raises(InputError, match=words):
        ask(ell())


def test_the_command_writes_contours_in_us_units(tmp_path):
    model = build(concrete=BLOCK, section=BEAM)
    fibresim.save(model, tmp_path / "m.toml")
    files = {"--surface": tmp_path / "s.csv", "-o": tmp_path / "c.csv"}
    options = ["--angle", "90", "--contour", "-100 kip", "--units", "us", *(str(x) for f in files.items() for x in f)]
    done = CliRunner().invoke(
        application(), ["section", str(tmp_path / "m.toml"), *options, "--axial-force", "-100 kip"]
    )
    assert done.exit_code == 0, done.output
    surface, curve = (list(csv.DictReader(f.read_text("utf-8-sig").splitlines())) for f in files.values())
    expected = float(interaction_surface(model, "-100 kip").lateral_moment.sel(angle=90).item()) / 1355817.9
    assert float(surface[18]["axial_force (kip)"]) == approx(-100)
    assert float(surface[18]["lateral_moment (kip ft)"]) == approx(expected, rel=1e-5)
    assert float(curve[-1]["lateral_moment (kip ft)"]) == approx(expected, rel=2e-3)
    assert f"{expected:.1f}" in done.output
