import re

import pytest

import fibresim
from fibresim.output.wording import age_text, figure
from tests.support import AREA, BARS, EI, INERTIA, MODELS, RECTANGLE, VISCOUS, E, L, event, solve

LOAD = event("uniform-load", value=20)


def rows(result, start):
    """The numbers of each line that begins with `start`."""
    lines = [line.strip() for line in fibresim.summary(result).splitlines()]
    found = [re.findall(r"-?\d+\.?\d*", line[len(start) :]) for line in lines if line.startswith(start)]
    return [[float(number) for number in numbers] for numbers in found]


def near(*values):
    return pytest.approx(values, rel=4e-3)  # as three digits are printed


def test_a_simple_span_against_closed_forms():
    result = solve(LOAD, member={"spans": L}, concrete=VISCOUS, until="50 years")
    sag = 5 * 20 * L**4 / (384 * EI)
    assert rows(result, "28 days") == [near(sag, 3000, L / sag)]
    assert rows(result, "50 years") == [near(3 * sag, 3000, L / (3 * sag))]
    assert rows(result, "Sagging moment")[0][:2] == near(90, 3000)
    assert rows(result, "Concrete compression")[0][0] == pytest.approx(90e6 * 300 / INERTIA)
    assert not rows(result, "Hogging") and "Self-weight is not included" in fibresim.summary(result)


def test_a_cantilever_is_measured_at_its_tip():
    result = solve(event("self-weight"), member={"spans": 3000, "supports": ["fixed", "free"]})
    sag = 4.5 * 3000**4 / (8 * EI)
    assert rows(result, "28 days") == [near(sag, 3000, 3000 / sag)]
    assert "the cantilever" in fibresim.summary(result) and "Self-weight" not in fibresim.summary(result)


def test_a_settlement_is_no_sag():
    result = solve(LOAD, event("settlement", support=1, value=40), member={"spans": L})
    assert rows(result, "28 days")[0][:2] == near(5 * 20 * L**4 / (384 * EI), 3000)
    assert "measured from its supports" in fibresim.summary(result)


def test_bars_in_tension_and_in_compression():
    bars = [{"y": 50, "area": 1000}, {"y": 500, "area": 1000}]
    result = solve(event("curvature", value=1e-6), section=RECTANGLE | {"bars": bars})
    extra = (200000 / E - 1) * 1000
    centroid = (AREA * 300 + extra * 550) / (AREA + 2 * extra)
    assert rows(result, "Bar tension")[0][:1] == near(0.2 * (centroid - 50))
    assert rows(result, "Bar compression")[0][:1] == near(0.2 * (500 - centroid))


def test_a_peak_beside_the_end_of_a_bar_is_not_lost():
    bars = [{"y": 50, "area": 600}, {"y": 50, "area": 3000, "from": 2000, "to": 4000}]
    result = solve(
        LOAD, member={"spans": L}, section=RECTANGLE | {"bars": bars}, concrete=VISCOUS | {"cracking": "full"}
    )
    assert result.peak_bar_stress > 1.01 * result.steel_stress.max()
    assert rows(result, "Largest bar stress")[0][:1] == near(result.peak_bar_stress)


def test_losses_add_up_as_printed():
    result = fibresim.run(fibresim.load(MODELS / "pretensioned-double-t.toml"))
    causes = [rows(result, name)[0] for name in ("draw-in", "thermal", "elastic", "creep and shrinkage", "relaxation")]
    (before,), (total,), (left,) = (rows(result, name) for name in ("Force before losses", "Total loss", "Force left"))
    assert [sum(column) for column in zip(*causes, strict=True)] == pytest.approx(total)
    assert [a - b for a, b in zip(before, total, strict=True)] == pytest.approx(left)
    assert left[-1] == pytest.approx(result.tendon_force.sel(x=10000)[-1].sum().item() / 1e3, abs=0.1)


def test_secondary_moment_of_a_straight_tendon_over_two_spans():
    tendon = {"kind": "post-tensioned", "area": 1000, "y": 200, "at": 28, "force": 1e6, "relaxation": "none"}
    result = solve(member={"spans": [L, L]}, tendons=tendon, section=RECTANGLE | {"bars_displace_concrete": False})
    assert rows(result, "28 days")[-1] == near(-100, 150)  # -P e, and 1.5 P e
    assert "camber" in fibresim.summary(result)


def test_a_tendon_that_is_never_stressed_and_a_warning():
    tendon = {"name": "late", "kind": "unbonded", "area": 500, "y": 200, "at": 90, "stress": 1000}
    result = solve(LOAD, member={"spans": L}, tendons=tendon)
    text = fibresim.summary(result)
    assert "Not stressed within this history: late" in text and "Warning: tendons[0].at" in text
    assert len(fibresim.plot(result).axes) == 11


@pytest.mark.parametrize("show", [fibresim.summary, fibresim.plot])
def test_a_selection_or_something_else_is_refused(show):
    result = solve(LOAD, member={"spans": L}, section=RECTANGLE | {"bars": BARS})
    parts = result.isel(time=-1), result.sel(x=[3000]), result.sel(steel="top"), result.drop_vars("moment")
    for wrong in (*parts, result.deflection, result.drop_attrs(), "beam.h5"):
        with pytest.raises(fibresim.InputError, match="(?i)result"):
            show(wrong)


@pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")
def test_material_curves_have_their_own_summary_and_figure():
    curves = fibresim.material_curves(fibresim.load(MODELS / "beam.toml"))
    assert "mc2010" in fibresim.summary(curves) and fibresim.plot(curves).axes


def test_wording():
    assert [figure(v) for v in (0, -0.012345, 6.5, 1234.5, 2e-7)] == ["0", "-0.0123", "6.50", "1234", "2e-07"]
    assert [age_text(v) for v in (1, 28, 365.25, 18250)] == ["1 day", "28 days", "1 year", "18250 days"]


@pytest.mark.parametrize("over", [None, 1])
def test_the_losses_say_that_a_rising_load_counts_as_creep(over):
    tendon = {"kind": "post-tensioned", "area": 1000, "y": 200, "at": 28, "force": 1e6}
    result = solve(LOAD | {"at": 30, "over": over}, member={"spans": L}, tendons=tendon, until=40)
    assert ("include the elastic effect" in fibresim.summary(result)) == bool(over)
