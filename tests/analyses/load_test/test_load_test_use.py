"""The load test's table, command and files."""

import csv

import pytest
import xarray as xr
from typer.testing import CliRunner

import fibresim
from fibresim.cli import build
from fibresim.model.files import to_toml
from tests.support import MODELS

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")
LOAD = {"type": "point-load", "value": "1 kN", "x": "1 m"}


@pytest.fixture(scope="module")
def model():
    coarse = {"analysis.stations": 9, "analysis.steps_per_decade": 1}
    return fibresim.load(MODELS / "laboratory-beam.toml").updated(coarse)


def invoke(command, model, folder, *arguments):
    (folder / "lab.toml").write_text(to_toml(model))
    return CliRunner().invoke(build(), [command, str(folder / "lab.toml"), *map(str, arguments)])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load_test": {}}, "load_test.loads are missing"),
        ({"load_test": None}, "load_test is missing"),
        ({"load_test.loads": LOAD | {"value": 0}}, "load_test.loads are all zero"),
        ({"load_test.loads": LOAD | {"at": 28}}, r"load_test.loads\[0\].at does not belong"),
        ({"load_test.loads": LOAD | {"x": None}}, r"load_test.loads\[0\].x is missing"),
        ({"load_test.loads": LOAD | {"x": "9 m"}}, r"load_test.loads\[0\].x is 9000 mm, off the member"),
        ({"load_test.loads": LOAD | {"x": 0}}, "load_test.loads go straight into the supports"),
        ({"load_test.loads": LOAD | {"x": "2.7 m"}}, "load_test.loads go straight into the supports"),
        (
            {"load_test.loads": {"type": "moment", "value": 1e6, "x": 2700}, "member.supports": ["roller", "fixed"]},
            "load_test.loads go straight into the supports",
        ),
        (
            {"load_test.loads": LOAD | {"x": 2700}, "member.supports": ["pin", {"vertical": 1e4}]},
            "load_test.loads go straight into the supports",
        ),
        ({"load_test.loads": [LOAD, LOAD | {"value": -1000}]}, "cancel each other"),
        ({"load_test.loads": LOAD | {"type": "settlement"}}, r"load_test.loads\[0\].type"),
        ({"load_test.x": "9 m"}, "load_test.x is 9000 mm, off the member"),
        ({"load_test.at": "2 years"}, "load_test.at is 730.5 days, after analysis.until"),
        ({"member": None, "events": [], "analysis": {}}, r"load_test needs a \[member\]"),
    ],
)
def test_bad_input_is_refused_by_name(model, changes, words):
    with pytest.raises(fibresim.InputError, match=words):
        fibresim.load_test(model.updated(changes))


def test_the_command_writes_what_python_gives(model, tmp_path):
    done = invoke("load-test", model, tmp_path)
    assert done.exit_code == 0 and "the concrete crushes" in done.output and "cracked before" in done.output
    saved = fibresim.load_result(tmp_path / "lab-load-test.h5")
    xr.testing.assert_allclose(saved, fibresim.load_test(model))
    assert fibresim.model_of(saved) == model and fibresim.plot(saved).axes[0].get_ylabel() == "Total load (kN)"
    assert invoke("load-test", model, tmp_path, "-o", tmp_path / "curve.csv").exit_code == 0
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["deflection (mm)"]) for row in rows] == pytest.approx(saved.deflection.values)


def test_a_member_that_fails_before_its_test_keeps_its_history(model, tmp_path):
    overloaded = model.updated({"events[1].value": "100 kN", "events[1].at": 90})
    with pytest.raises(fibresim.MemberFailure, match="fails before its load test") as failure:
        fibresim.load_test(overloaded)
    assert failure.value.result.failure_age == 90 and fibresim.model_of(failure.value.result) == overloaded
    assert invoke("load-test", overloaded, tmp_path).exit_code == 3
    assert fibresim.load_result(tmp_path / "lab-load-test.h5").deflection.sel(time=28).max() > 0


def test_a_run_only_mentions_the_table(model):
    result = fibresim.run(model.updated({"load_test.loads": LOAD}))
    xr.testing.assert_equal(result, fibresim.run(model.updated({"load_test": None})))
    assert "fibresim load-test" in fibresim.summary(result)


def test_an_earlier_test_leaves_out_what_comes_later(model):
    early = model.updated({"load_test.at": 20, "load_test.x": 700})
    result = fibresim.load_test(early)
    assert result.age == 20 and result.gauge_x == 700 and "events[0] comes after" in result.attrs["warnings"]
    bare = fibresim.load_test(early.updated({"events": [], "analysis.until": 20}))
    assert result.mark_load_factor.values == pytest.approx(bare.mark_load_factor.values, rel=2e-3)


def test_progress_may_be_a_bar(model, capsys):
    assert fibresim.load_test(model, progress=True).limited_by
    assert "Running" in capsys.readouterr().err


def test_a_study_refuses_the_keys_of_the_test_which_it_does_not_run(model):
    with pytest.raises(fibresim.InputError, match="load_test.at cannot be varied, as only the history is run"):
        fibresim.sweep(model, {"load_test.at": [28, 100]})


@pytest.mark.parametrize(("age", "is_young"), [(0.3, True), (0.6, False)])
def test_a_test_under_half_a_day_warns_of_its_age(age, is_young):
    model = fibresim.Model(
        concrete={"grade": "C30/37", "creep": "none", "shrinkage": "none"},
        section={"shape": "rectangle", "width": 200, "height": 300, "bars": [{"y": 40, "area": 300}]},
        member={"spans": [3000]},
        analysis={"stations": 9},
        load_test={"at": age, "loads": [LOAD]},
    )
    assert ("load_test loads concrete under 0.5 day old" in fibresim.load_test(model).warnings) == is_young


@pytest.mark.parametrize("step", [1, -1])
def test_an_inner_clamp_shows_the_moment_of_its_longer_cantilever(step):
    spans, test = [2000, 1000][::step], {"loads": [{"type": "uniform-load", "value": 1}]}
    section = {"shape": "rectangle", "width": 300, "height": 600, "bars": [{"y": 550, "area": 3000}]}
    concrete = {"fck": 30, "creep": "none", "shrinkage": "none"}
    member = {"spans": spans, "supports": ["free", "fixed", "free"]}
    beam = fibresim.Model(concrete=concrete, section=section, member=member, load_test=test, analysis={"stations": 5})
    result = fibresim.load_test(beam)
    assert result.moment.sel(x=spans[0]).values == pytest.approx(-result.load_factor.values * 2000**2 / 2)
