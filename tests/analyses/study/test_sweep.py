"""Sweeps of an elastic beam, against its closed forms."""

import itertools
import json
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from typer.testing import CliRunner

import fibresim
from fibresim import FibresimWarning, InputError, cli
from fibresim.analyses.study import study, study_file
from fibresim.model.files import to_toml
from tests.support import BARS, EI, ELASTIC, INERTIA, MODELS, RECTANGLE, VISCOUS, E, L, build, event

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")
LOAD, MODULUS = "events[0].value", "concrete.modulus"
SAG = 5 * L**4 / (384 * EI)  # under 1 N/mm


def beam(concrete=ELASTIC, **tables):
    return build(event("uniform-load", value=10), concrete=concrete, **{"member": {"spans": [L]}} | tables)


def sweep(model, vary, **options):
    return fibresim.sweep(model, vary, **{"workers": 1} | options)


def command(folder, *arguments, model=None):
    (folder / "beam.toml").write_text(to_toml(model or beam()))
    return CliRunner().invoke(cli.build(), ["sweep", str(folder / "beam.toml"), "--workers", "1", *map(str, arguments)])


def test_each_key_is_a_dimension():
    found = sweep(beam(), {MODULUS: ["25 GPa", 30000], LOAD: np.array([5, 10, 20])})
    assert found.deflection.dims == (MODULUS, LOAD, "time", "x")
    assert found[MODULUS].values.tolist() == [25000, 30000] and found[MODULUS].units == "MPa"
    x = found.x
    exact = found[LOAD] * x * (L**3 - 2 * L * x**2 + x**3) / (24 * found[MODULUS] * INERTIA)
    xr.testing.assert_allclose(found.deflection.sel(time=28, drop=True), exact.transpose(MODULUS, ...), atol=1e-8)
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in found.variables.values())
    assert fibresim.model_of(found) == beam()


def test_choices_and_their_options():
    def doubled(age, loading_age):
        return (2 - np.exp(-(age - loading_age) / 100)) / E

    found = sweep(beam(until=128), {"concrete.creep": ["none", VISCOUS["creep"], doubled]})
    assert found["concrete.creep"].values[[0, 2]].tolist() == ["none", "doubled"] and not found.rerunnable
    assert_allclose(found.deflection.sel(time=128, x=3000), 10 * SAG * (1 + np.array([0, 2, 1]) * (1 - 1 / np.e)), 1e-3)
    found = sweep(beam(until=128), {"concrete.creep.final": [1, 3], "concrete.creep": [VISCOUS["creep"]]})
    assert_allclose(
        found.deflection.sel(time=128, x=3000)[:, 0], 10 * SAG * (1 + np.array([1, 3]) * (1 - 1 / np.e)), 1e-3
    )


def test_cases_with_other_ages_share_one_time_axis():
    found = sweep(beam(VISCOUS, until=1000), {"events[0].at": [14, 90], "analysis.until": [200, 1000]})
    assert {14, 90 - 1e-6, 90, 200, 1000} <= set(found.time.values)
    loaded = found.time - found["events[0].at"]
    exact = (10 * SAG * (3 - 2 * np.exp(-loaded / 100))).where(loaded >= 0, 0)
    exact = exact.where(found.time <= found["analysis.until"]).transpose(*found.outcome.dims, "time")
    assert_allclose(found.deflection.sel(x=3000), exact, 1e-3)


def test_varied_spans_share_relative_positions():
    found = sweep(beam(), {"member.spans": [[4000], [6000, 6000]]}).sel(time=28)
    assert_allclose(found.x.sel(position=0.5), [2000, 3000])
    assert_allclose(found.deflection.sel(position=0.5), [10 * SAG * (4 / 6) ** 4, 10 * L**4 / (192 * EI)])
    assert np.isnan(found.deflection.sel(position=1.5)[0]) and np.isnan(found.reaction[0, 2])
    assert_allclose(found.peak_deflection_ratio[1], 10 * L**3 / (184.6 * EI), 1e-3)
    found = sweep(beam(), {"member.spans[0]": ["4 m", "6 m"]}, positions=["2 m", "5 m"]).sel(time=28)
    assert_allclose(found.moment, [[20e6, np.nan], [40e6, 25e6]])


def test_peak_deflection_counts_from_the_supports_and_never_falls():
    events = event("uniform-load", value=10, until=40), event("settlement", support=1, value=20)
    found = sweep(build(*events, member={"spans": [L]}, until=50), {LOAD: [-10, 10]}).sel(time=50)
    assert_allclose(found.deflection.sel(x=3000), 10)
    assert_allclose(found.peak_deflection, 10 * SAG)


def test_a_section_with_bars_that_differ_by_case():
    model = build(event("axial-load", value=-1e6), section=RECTANGLE | {"bars_displace_concrete": False})
    middle = {"name": "middle", "y": 300, "area": 2000}
    found = sweep(model, {"section.bars": [[], [middle], BARS]}).sel(time=28)
    assert found.steel.values.tolist() == ["middle", "bottom", "top"]
    assert_allclose(found.steel_stress[1], [-1e6 * 2e5 / (E * 180000 + 2e5 * 2000), np.nan, np.nan])
    assert found.steel_stress[0].isnull().all() and found.steel_stress[2, 1:].notnull().all()


def test_failed_and_invalid_cases_are_recorded_and_the_rest_go_on():
    model = fibresim.load(MODELS / "beam.toml")
    with pytest.warns(FibresimWarning) as caught:
        found = sweep(model, {"concrete.fck": [1, 35], "events[1].value": [20, 500]})
    assert found.outcome.values.tolist() == [["invalid", "invalid"], ["complete", "failed"]]
    assert "In 1 of 4 cases the member failed" in str(caught[0].message) and found.complete_cases == 1
    assert "concrete.fck is 1 MPa" in found.reason[0, 0].item() and "cannot carry" in found.reason[1, 1].item()
    failed = found.isel({"concrete.fck": 1, "events[1].value": 1})
    assert failed.failure_age == 28
    assert (failed.deflection.sel(x=3000).isnull() == (failed.time >= 28)).all()
    alone = fibresim.run(model.updated({"concrete.grade": "C35/45"})).deflection.sel(x=3000)[-1]
    assert_allclose(found.deflection.sel(x=3000)[1, 0, -1], alone, 1e-3)


def test_hand_methods_are_swept_along():
    """With a creep coefficient that ignores the loading age, the effective modulus is exact for plain concrete."""
    model = beam(VISCOUS | {"grade": "C30/37"}, until=128)
    found = sweep(model, {LOAD: [2, 4], "events[0].at": [28, 78]}, methods=["ec2", "hubchev"])
    own = found.sel({"hand_method": "ec2", "quantity": "deflection"})
    exact = found[LOAD] * SAG * (3 - 2 * np.exp((found["events[0].at"] - found.time) / 100))
    assert_allclose(own.hand, exact.where(found.time >= found["events[0].at"]), 1e-3)
    assert_allclose(own.simulated.where(own.hand.notnull()), found.deflection.sel(x=3000).where(own.hand.notnull()))
    assert np.abs(own.error).max() < 1e-3
    assert found.hand.sel({"hand_method": "hubchev"}).isnull().all() and "hubchev" in found.case_warnings[0, 0].item()


def test_the_errors_of_all_methods_match_single_comparisons():
    model = fibresim.load(MODELS / "beam.toml")
    found = sweep(model, {"events[1].value": [15, 25, 500]}, methods="all")
    alone = fibresim.compare(model.updated({"events[1].value": 25}))
    assert_allclose(found.error[1, ..., -1], alone.error[..., -1], atol=2e-3)
    assert found.error[2, ..., -1].isnull().all() and 200 < found.peak_bar_stress[1] < 240  # M / (0.9 d As) = 213
    assert "aci318-19" in fibresim.summary(found) and len(fibresim.plot(found).axes) == 4


def test_a_damaged_number_is_noticed(tmp_path):
    sweep(beam(), {LOAD: [7]}, output=tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5") as file:
        chunk = file["deflection"].id.get_chunk_info(0)
    data = bytearray((tmp_path / "a.h5").read_bytes())
    data[chunk.byte_offset + chunk.size // 2] ^= 1
    (tmp_path / "a.h5").write_bytes(data)
    with pytest.raises(InputError, match="damaged"):
        fibresim.load_result(tmp_path / "a.h5")


def test_the_file_is_the_same_in_slabs_and_on_threads(tmp_path, monkeypatch):
    vary, calls = {MODULUS: [2e4, 3e4, 4e4], LOAD: [1, 2, 3, 4, 5]}, []
    whole = sweep(beam(), vary, variables=["moment"])
    assert set(whole.data_vars) & {"moment", "shear"} == {"moment"}
    monkeypatch.setattr(study_file, "SLAB", 300)
    monkeypatch.setattr(study, "_LOADED_BYTES", 0)
    with ThreadPoolExecutor(3) as threads:
        options = {"executor": threads, "progress": lambda *counts: calls.append(counts)}
        with fibresim.sweep(beam(), vary, variables="moment", output=tmp_path / "a.h5", **options) as found:
            xr.testing.assert_identical(found, whole)
    assert calls == sorted(calls) and calls[-1] == (15, 15)
    assert [path.name for path in tmp_path.iterdir()] == ["a.h5"]
    with h5py.File(tmp_path / "a.h5") as file:
        assert_allclose(file["moment"][0, :, -1, 5], np.arange(1, 6) * L**2 / 8)


@pytest.mark.parametrize(
    ("vary", "options", "words"),
    [
        ({"concrete.modulos": [1]}, {}, 'Did you mean "modulus"'),
        ({"concrete.creep": ["none", "mc201"]}, {}, 'Did you mean "mc2010"'),
        ({MODULUS: [30000, "30 kN"]}, {}, "not a stress"),
        ({MODULUS: [30000, "30 GPa"]}, {}, "twice"),
        ({MODULUS: [25, 30]}, {}, "None of the 2 cases"),
        ({MODULUS: []}, {}, "no values"),
        ({"events[3].value": [1]}, {}, "names no entry"),
        ({"analysis.report": [1]}, {}, "cannot be varied"),
        ({}, {}, "at least one key"),
        ({MODULUS: range(2000), LOAD: range(2000)}, {}, "4,000,000 cases, above the limit of 1,000,000"),
        ({MODULUS: itertools.count(1000)}, {}, "too many values"),
        ({MODULUS: range(1000, 2000), LOAD: range(1000)}, {}, "output is needed"),
        ({LOAD: [1]}, {"ages": [100]}, "after analysis.until"),
        ({LOAD: [1]}, {"positions": ["7 m"]}, "off the member"),
        ({LOAD: [1]}, {"variables": ["deflexion"]}, 'Did you mean "deflection"'),
        ({LOAD: [1]}, {"methods": ["aem"]}, 'Did you mean "aemm"'),
        ({LOAD: [1]}, {"workers": 0}, "whole number from 1"),
        ({LOAD: [1]}, {"executor": "threads"}, "must be a concurrent.futures executor"),
        ({LOAD: [1]}, {"output": "beam.toml"}, "name of a model file"),
    ],
)
def test_bad_input_is_refused(vary, options, words):
    with pytest.raises(InputError, match=words):
        sweep(beam(), vary, **options)


def test_the_command(tmp_path):
    creep = 'concrete.creep=none, {type = "exponential", final = 2, time_constant = 1}'
    done = command(tmp_path, "--vary", f"{MODULUS}=20 GPa:40 GPa:3", "--vary", creep, "--plot", tmp_path / "a.png")
    assert done.exit_code == 0, done.output
    assert "A sweep of 6 cases: 6 complete" in done.output and f"{10 * SAG:.3g}" in done.output
    found = fibresim.load_result(tmp_path / "beam-sweep.h5")
    assert_allclose(found.deflection.sel(time=28, x=3000)[:, 0], 10 * SAG * E / np.array([2e4, 3e4, 4e4]))
    assert (tmp_path / "a.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (MODULUS, "must read like"),
        (f"{MODULUS}=25000,,30000", "a value is empty"),
        ("member.spans=5,7 m", "ambiguous"),
        ("member.spans=[6 m]", "not a valid list"),
        ("member.spans=[6000", "do not match"),
        (f"{LOAD}=1:2:1", "count of 2 or more"),
        (f"{LOAD}=1:2:99999999999", "limit of 1,000,000"),
    ],
)
def test_the_command_refuses_and_writes_nothing(tmp_path, vary, words):
    done = command(tmp_path, "--vary", vary)
    assert done.exit_code == 2 and words in done.output
    assert [path.name for path in tmp_path.iterdir()] == ["beam.toml"]


def test_the_command_says_when_no_case_is_complete(tmp_path):
    done = command(tmp_path, "--vary", "events[1].value=500,600", model=fibresim.load(MODELS / "beam.toml"))
    assert done.exit_code == 3 and "failed at 28 days" in done.output


def test_a_study_saved_in_format_1_opens():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = fibresim.load_result(Path(__file__).parents[2] / "samples" / "sweep-format-1.h5")
    assert found.kind == "sweep" and found.outcome.values.tolist() == ["complete", "complete", "invalid"]
    assert_allclose(found.deflection.sel(time=28, x=3000), [12 * SAG, 10 * SAG, np.nan])
    assert "invalid" in json.loads(found.attrs["warnings"])[0]
    assert fibresim.model_of(found).concrete.modulus == E
    assert "2 complete, 1 invalid" in fibresim.summary(found) and fibresim.plot(found).axes


def test_a_varied_strength_replaces_a_tested_one():
    tested = beam({"mean_strength": 41, "law": "linear", "cracking": "none", "creep": "none", "shrinkage": "none"})
    found = sweep(tested, {"concrete.fck": [30, 40]}).deflection.sel(x=L / 2).isel(time=-1)
    moduli = 22000 * (np.array([38, 48]) / 10) ** 0.3
    assert_allclose(found, 10 * SAG * E / moduli, rtol=1e-4)


def test_the_table_shows_rounding_as_zero():
    sweep = fibresim.sweep(beam(), {LOAD: [1e-11, 10]}, workers=1)
    rows = [line.split() for line in fibresim.summary(sweep).splitlines()]
    assert ["1e-11", "0"] in rows and ["10", f"{10 * SAG:.2f}"] in rows


@pytest.mark.parametrize("support", ["pin", {"vertical": 0, "axial": 1e6}])
def test_the_peak_deflection_counts_from_props_and_takes_the_span_between_them(support):
    props = [event("prop", 1, x=x) for x in ([L] if support == "pin" else [0, L])]
    load = event("point-load", value=1e4, x=L / 2)
    model = build(load, *props, member={"spans": [1.2 * L], "supports": [support, "free"]})
    last = fibresim.sweep(model, {LOAD: [1e4]}, workers=1).isel(time=-1)
    assert last.peak_deflection.item() == pytest.approx(1e4 * L**3 / (48 * EI), rel=1e-3)
    # The overhang turns with the end of the span.
    assert last.peak_deflection_ratio.item() == pytest.approx(1e4 * L**2 / (16 * EI), rel=1e-3)
