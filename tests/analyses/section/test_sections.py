"""Short-term section analysis against closed forms and a plain strip integration written here."""

import csv

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar
from typer.testing import CliRunner

import fibresim
from fibresim import InputError, cracking_moment, interaction_diagram, moment_curvature, section_properties
from fibresim.cli import build as application
from tests.support import AREA, BARS, ELASTIC, INERTIA, MODELS, RECTANGLE, B, E, H, L, build, event, final

FC, FCT, ES, FY, AS, D = 38.0, 3.0, 200000.0, 500.0, 1500.0, 550.0
LINEAR = ELASTIC | {"tensile_strength": FCT, "cracking": "two-state"}
BLOCK = {"fck": FC - 8, "law": "parabola-rectangle", "cracking": "full", "creep": "none", "shrinkage": "none"}
SINGLY = RECTANGLE | {"bars": BARS[0], "bars_displace_concrete": False}
DOUBLY = SINGLY | {"bars": BARS}
STRAND = {"name": "strand", "area": 600, "y": 150, "at": 5, "stress": 1200, "relaxation": "none"}
FULLNESS, DEPTH_OF_FORCE = 17 / 21, 99 / 238  # of the parabola-rectangle at 0.35 %


def cracked_depth(n=ES / E):
    return n * AS / B * (np.sqrt(1 + 2 * B * D / (n * AS)) - 1)


def transformed(steel):
    """Area, centroid and inertia of the rectangle with (area times modular ratio, y) pairs."""
    area = AREA + sum(a for a, _ in steel)
    centroid = (AREA * H / 2 + sum(a * y for a, y in steel)) / area
    return area, centroid, INERTIA + AREA * (H / 2 - centroid) ** 2 + sum(a * (y - centroid) ** 2 for a, y in steel)


def test_properties_of_a_reinforced_rectangle():
    found, x, n = section_properties(build(section=SINGLY)), cracked_depth(), ES / E
    expected = {
        "gross": (AREA, H / 2, INERTIA),
        "transformed": transformed([(n * AS, H - D)]),
        "cracked": (B * x + n * AS, H - x, B * x**3 / 3 + n * AS * (D - x) ** 2),
    }
    for state, values in expected.items():
        one = found.sel(state=state)
        assert (one.centroid, one.inertia) == approx(values[1:], rel=1e-5)
        assert one.area == approx(values[0], rel=2e-3 if state == "cracked" else 1e-12)


@pytest.mark.parametrize("force", [0.0, -800e3, 200e3])
@pytest.mark.parametrize("hogging", [False, True])
def test_cracking_moment_under_axial_force(force, hogging):
    area, centroid, inertia = transformed([(ES / E * AS, H - D)])
    about_own_centroid = (FCT - force / area) * inertia / (centroid - H if hogging else centroid)
    found = cracking_moment(build(concrete=LINEAR, section=SINGLY), force, hogging=hogging)
    assert found == approx(about_own_centroid + force * (H / 2 - centroid), rel=1e-7)


@pytest.mark.parametrize("kind", ["pretensioned", "post-tensioned", "unbonded"])
def test_cracking_moment_with_prestress(kind):
    force, bare = 600 * 1200, (AREA, H / 2, INERTIA)
    bonded = transformed([(195000 / E * 600, 150)])
    area, centroid, inertia = bonded if kind == "pretensioned" else bare
    squeeze = force / area + force * (centroid - 150) * centroid / inertia
    _, centroid, inertia = bare if kind == "unbonded" else bonded
    section = RECTANGLE | {"bars_displace_concrete": False}
    model = build(concrete=LINEAR, section=section, tendons=STRAND | {"kind": kind})
    assert cracking_moment(model) == approx((FCT + squeeze) * inertia / centroid, rel=1e-7)
    halved = cracking_moment(model, tendon_stress={"strand": "600 MPa"})
    assert halved == approx((FCT + squeeze / 2) * inertia / centroid, rel=1e-7)
    assert cracking_moment(model, age=3) == approx(FCT * INERTIA / (H / 2), rel=1e-7)


def test_a_later_part_takes_no_earlier_prestress():
    topping = {"shape": "rectangle", "width": B, "height": 200, "y": H, "cast": 20}
    section = RECTANGLE | {"bars_displace_concrete": False, "parts": topping}
    model = build(concrete=LINEAR, section=section, tendons=STRAND | {"kind": "unbonded"})
    squeeze = 720e3 / AREA + 720e3 * 150 * (H / 2) / INERTIA
    assert cracking_moment(model) == approx((FCT + squeeze) * B * 800**2 / 6, rel=1e-7)


def test_ultimate_point_of_the_stress_block():
    curve, x = moment_curvature(build(concrete=BLOCK, section=SINGLY)), AS * FY / (FULLNESS * FC * B)
    last = curve.sel(mark="ultimate")
    assert last.mark_moment == approx(AS * FY * (D - DEPTH_OF_FORCE * x), rel=1e-4)
    assert last.mark_curvature == approx(0.0035 / x, rel=2e-4)
    assert curve.limited_by == "concrete" and curve.sizes["point"] == 100
    assert list(curve.mark.values) == ["cracking", "yield", "peak", "ultimate"]
    assert (np.diff(curve.crack_curvature) > 0).all()


def test_two_state_curve_is_the_code_interpolation():
    curve, x = moment_curvature(build(concrete=LINEAR, section=SINGLY)), cracked_depth()
    _, centroid, whole = transformed([(ES / E * AS, H - D)])
    cracked, cracking = B * x**3 / 3 + ES / E * AS * (D - x) ** 2, FCT * whole / centroid
    assert curve.mark_moment.sel(mark="cracking") == approx(cracking, rel=1e-7)
    assert curve.mark_moment.sel(mark="yield") == approx(AS * FY * (D - x / 3), rel=1e-4)
    elastic = curve.isel(point=np.flatnonzero(curve.moment <= curve.mark_moment.sel(mark="yield"))[1:])
    zeta = np.maximum(1 - (cracking / elastic.moment.values) ** 2, 0)
    assert elastic.curvature.values == approx(elastic.moment.values / E * (zeta / cracked + (1 - zeta) / whole), 1e-4)
    assert curve.limited_by == "steel"


COEFFICIENTS = [2.5191, -2.0985, 0.6237, -0.0281, -0.0162]
QUINTIC = {"type": "polynomial", "strength": 22, "peak_strain": 0.00176, "ultimate_strain": 0.00355}
SOFTENING = ELASTIC | {"cracking": "full", "law": QUINTIC | {"coefficients": COEFFICIENTS}}


def strips(top_strain, force):
    """Curvature and moment of DOUBLY with the fifth-degree law, at a compressive strain of the top."""
    y = np.append((np.arange(6000) + 0.5) * H / 6000, [50, 550])

    def forces(curvature):
        squeeze = top_strain - curvature * (H - y)
        concrete = 22 * np.polyval([*COEFFICIENTS[::-1], 0], np.maximum(squeeze[:-2], 0) / 0.00176) * AREA / 6000
        return np.append(concrete, np.clip(ES * squeeze[-2:], -FY, FY) * (1500, 1000))

    curvature = brentq(lambda c: forces(c).sum() + force, 1e-6, 1e-3, xtol=1e-18)
    return curvature, forces(curvature) @ (y - H / 2)


@pytest.mark.parametrize("force", [0.0, -2.5e6])
def test_curve_passes_the_peak_of_the_polynomial(force):
    model = build(concrete=SOFTENING, section=DOUBLY)
    default, curve = (moment_curvature(model.updated({"analysis.layers": n}), force) for n in (None, 600))
    assert default.moment.values[1:] == approx(curve.moment.values[1:], rel=2e-3)
    peak = minimize_scalar(lambda strain: -strips(strain, force)[1], bounds=(0.0015, 0.00355), options={"xatol": 1e-8})
    assert curve.mark_moment.sel(mark="peak") == approx(-peak.fun, rel=1e-4)
    assert (curve.curvature[-1], curve.moment[-1]) == approx(strips(0.00355, force), rel=1e-4)
    assert force == 0 or curve.moment[-1] < 0.99 * curve.moment.max()


def test_hogging_is_the_mirror_image():
    flipped = DOUBLY | {"bars": [bars | {"y": H - bars["y"]} for bars in BARS]}
    concrete = {"grade": "C30/37"}
    one = moment_curvature(fibresim.Model(concrete=concrete, section=DOUBLY), "-300 kN", hogging=True)
    other = moment_curvature(fibresim.Model(concrete=concrete, section=flipped), "-300 kN")
    assert one.mark_moment.values == approx(-other.mark_moment.values, rel=1e-6)
    assert one.curvature.values == approx(-other.curvature.values, rel=1e-4, abs=1e-12)


@pytest.mark.parametrize("cracking", ["two-state", "smeared", "full"])
def test_a_history_lands_on_the_curve(cracking):
    concrete = {"grade": "C30/37", "creep": "none", "shrinkage": "none", "cracking": cracking}
    point = moment_curvature(build(concrete=concrete, section=DOUBLY), points=400).isel(point=60)
    state = final(event("moment", value=float(point.moment)), concrete=concrete, section=DOUBLY, until=28)
    assert point.moment > 1e8 and state.curvature == approx(float(point.curvature), rel=2e-3)


def test_interaction_diagram_of_the_stress_block():
    diagram = interaction_diagram(build(concrete=BLOCK, section=DOUBLY))
    assert diagram.axial_force[[0, -1]].values == approx([-FC * AREA - 2500 * FY, 2500 * FY], rel=1e-4)

    def block(x):
        steel = np.clip(ES * 0.0035 * (x - np.array([50, D])) / x, -FY, FY) * (1000, 1500)
        concrete = FULLNESS * FC * B * x
        return -concrete - steel.sum(), concrete * (H / 2 - DEPTH_OF_FORCE * x) + steel @ (250, -250)

    inner = diagram.sel(axial_force=slice(block(H)[0], 0))
    expected = [block(brentq(lambda x, n=n: block(x)[0] - n, 10, H))[1] for n in inner.axial_force.values]
    assert len(expected) > 15 and inner.sagging_moment.values == approx(expected, rel=2e-4)


def test_resistance_with_a_bonded_tendon():
    tendon = STRAND | {"kind": "pretensioned", "proof_stress": 1600, "strength": 1600.001}
    model = build(concrete=BLOCK, section=RECTANGLE | {"bars_displace_concrete": False}, tendons=tendon)
    curve, diagram, x = moment_curvature(model), interaction_diagram(model, points=400), 960e3 / (FULLNESS * FC * B)
    assert curve.moment[0] == approx(0, abs=1) and curve.curvature[0] < 0
    assert curve.moment[-1] == approx(960e3 * (450 - DEPTH_OF_FORCE * x), rel=1e-4)
    assert diagram.sagging_moment.interp(axial_force=0) == approx(float(curve.moment[-1]), rel=1e-4)


def test_the_section_is_taken_where_asked():
    section = RECTANGLE | {"bars": BARS[0] | {"from": 1000}}
    model = build(section=section, member={"spans": L, "heights": [[0, 400], [L, 800]]})
    assert section_properties(model).area.sel(state="gross") == approx(AREA)
    assert section_properties(model, x=0).area.sel(state="transformed") == approx(B * 400)
    assert section_properties(model, x="6 m").area.sel(state="transformed") == approx(B * 800 + (ES / E - 1) * AS)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: moment_curvature(m, "-50 MN"), "more than the section carries"),
        (lambda m: moment_curvature(m, "2 MN"), "more than the section carries"),
        (lambda m: moment_curvature(m, "5 m"), "not a force"),
        (lambda m: moment_curvature(m, points=10**9), "from 10 to 2000"),
        (lambda m: cracking_moment(m, "700 kN"), "cracked before it bends"),
        (lambda m: cracking_moment(m, "-7 MN"), "crushes before it cracks"),
        (lambda m: cracking_moment(m, tendon_stress={"a": 1}), "no tendon"),
        (lambda m: section_properties(m, x=5), "no .member."),
        (lambda m: section_properties("beam.toml"), "fibresim.load"),
        (lambda m: moment_curvature(m.updated({"section.bars": None})), "no bars"),
        (lambda m: interaction_diagram(m.updated({"concrete.law": "linear"})), "never crushes"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call(build(concrete=BLOCK, section=DOUBLY))


@pytest.mark.parametrize("name", sorted(path.name for path in MODELS.glob("*.toml")))
def test_command_on_every_example(name):
    done = CliRunner().invoke(application(), ["section", str(MODELS / name)], catch_exceptions=False)
    assert done.exit_code == 0 and "transformed" in done.output and "nan" not in done.output


def test_command_writes_its_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = MODELS / "circular-column.toml"
    files = ["-o", "curve.csv", "--interaction", "nm.csv", "--plot", "both.png"]
    refused = CliRunner().invoke(application(), ["section", str(model), "--axial-force", "-90 MN", *files])
    assert refused.exit_code == 2 and not list(tmp_path.iterdir())
    assert CliRunner().invoke(application(), ["section", str(model), "--axial-force", "-1 MN", *files]).exit_code == 0
    header, *rows = csv.reader((tmp_path / "curve.csv").read_text("utf-8-sig").splitlines())
    assert header[:2] == ["curvature (1/mm)", "moment (N mm)"]
    assert [float(row[1]) for row in rows] == approx(moment_curvature(fibresim.load(model), -1e6).moment.values)
    assert len((tmp_path / "nm.csv").read_text().splitlines()) == 42
    assert (tmp_path / "both.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("axial_force", [0, -1e6, -2e6])
@pytest.mark.parametrize("grade", ["C40/50", "C50/60"])
def test_a_peak_within_the_last_interval_is_found(grade, axial_force):
    section = {"shape": "rectangle", "width": 300, "height": 600, "bars": [{"y": 50, "area": 9000}]}
    model = fibresim.Model(concrete={"grade": grade, "creep": "none", "shrinkage": "none"}, section=section)
    coarse, fine = (fibresim.moment_curvature(model, axial_force, points=count) for count in (10, 1000))
    assert coarse.mark_moment.sel(mark="peak").item() == pytest.approx(fine.moment.max().item(), rel=1e-4)


@pytest.mark.parametrize("cracking", ["two-state", "smeared"])
@pytest.mark.parametrize("hogging", [False, True])
def test_below_the_minimum_steel_the_curve_is_that_at_the_crack(cracking, hogging):
    bars = {"area": 100, "y": D if hogging else H - D}
    model = build(concrete=LINEAR | {"cracking": cracking}, section=SINGLY | {"bars": bars})
    curve, share = moment_curvature(model, hogging=hogging), ES / E * 100 / (B * D)
    x = D * (np.sqrt(share**2 + 2 * share) - share)
    assert abs(curve.mark_curvature.sel(mark="yield")) == approx(FY / ES / (D - x), rel=2e-3)
    assert "carries less than its cracking moment" in fibresim.summary(curve)
    assert "cracking moment" not in fibresim.summary(moment_curvature(build(concrete=LINEAR, section=SINGLY)))
