"""Varied values that name a CSV file."""

from concurrent.futures import Future
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import fibresim
from fibresim.model.files import to_toml
from fibresim.tables import file_options
from tests.analyses.study import test_resume
from tests.analyses.study.test_resume import LOAD, interrupted, resumed

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")
BEAM = test_resume.BEAM.updated({"environment.drying_starts": 7})
FEW = {"variables": ["axial_strain"]}
KEY = "concrete.shrinkage"
TABLE = {"type": "measured", "file": "test.csv", "time_means": "duration", "beyond": "hyperbolic"}
VARY = {KEY: [TABLE], LOAD: [1, 2, 3, 4]}
TYPED = '{type = "measured", file = "test.csv", time_means = "duration", beyond = "hyperbolic"}'


def write_readings(folder, final):
    folder.mkdir(exist_ok=True)
    rows = [f"{day},{-final * day / (day + 30):.3f}" for day in (1, 3, 7, 14, 28, 56, 90, 180)]
    (folder / "test.csv").write_text("\n".join(["Time (days),Shrinkage (microstrain)", *rows]))


class Elsewhere:
    """An executor whose worker has another working folder, with another file of the same name."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.monkeypatch = folder, monkeypatch
        write_readings(folder, 900)

    def submit(self, function, *arguments):
        future = Future()
        with self.monkeypatch.context() as patch:
            patch.chdir(self.folder)
            future.set_result(function(*arguments))
        return future


@pytest.fixture(autouse=True)
def readings_here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_readings(tmp_path, 300)


@pytest.mark.parametrize(
    ("study", "vary", "options"),
    [
        (fibresim.sweep, VARY, {}),
        (fibresim.sweep, {KEY: [TABLE | {"file": None}], f"{KEY}.file": ["test.csv"], LOAD: [1, 2]}, {}),
        (fibresim.sweep, {KEY: [TABLE], f"{KEY}.value_column": [2, "Shrinkage (microstrain)"], LOAD: [1, 2]}, {}),
        (fibresim.sweep, {"concrete": [{"grade": "C30/37", "creep": "none", "shrinkage": TABLE}], LOAD: [1, 2]}, {}),
        (fibresim.uncertainty, VARY, {"samples": 4}),
    ],
)
def test_workers_get_the_readings_of_the_parent(tmp_path, monkeypatch, study, vary, options):
    options = options | FEW
    found = study(BEAM, vary, executor=Elsewhere(tmp_path / "worker", monkeypatch), **options)
    assert found.complete_cases == found.cases
    xr.testing.assert_identical(found, study(BEAM, vary, workers=1, **options))


def test_a_file_is_read_once(monkeypatch):
    opened, read = [], file_options.read_readings
    monkeypatch.setattr(file_options, "read_readings", lambda path, *a, **k: opened.append(path) or read(path, *a, **k))
    assert fibresim.sweep(BEAM, VARY, workers=1, **FEW).complete_cases == 4
    assert opened == [Path("test.csv")]


def test_a_file_that_only_a_worker_has_makes_invalid_cases(tmp_path, monkeypatch):
    (tmp_path / "test.csv").unlink()
    found = fibresim.sweep(BEAM, {KEY: ["none", TABLE]}, executor=Elsewhere(tmp_path / "worker", monkeypatch))
    assert found.outcome.values.tolist() == ["complete", "invalid"] and "test.csv" in found.reason[1].item()


def test_changed_readings_are_not_mixed_with_the_old(tmp_path):
    interrupted("a.h5", BEAM, VARY)
    write_readings(tmp_path, 301)
    with pytest.raises(fibresim.InputError, match="data files changed"):
        resumed("a.h5", BEAM, VARY)


@pytest.mark.parametrize("command", ["sweep", "uncertainty"])
@pytest.mark.parametrize(("beside", "words"), [(True, "beside the model, is used"), (False, "not beside the model")])
def test_the_commands_look_beside_the_model_first(tmp_path, command, beside, words):
    from fibresim.cli import sweep, uncertainty

    (folder := tmp_path / "job").mkdir()
    (folder / "beam.toml").write_text(to_toml(BEAM))
    if beside:
        write_readings(folder, 600)
    common = {"output": Path("a.h5"), "variable": ["axial_strain"], "workers": 1}
    with pytest.warns(fibresim.FibresimWarning, match=words):
        if command == "sweep":
            sweep.command(folder / "beam.toml", [f"{KEY}={TYPED}"], **common)
        else:
            uncertainty.command(folder / "beam.toml", [f"{KEY}=choice({TYPED})"], samples=4, **common)
    alone = fibresim.run(BEAM.updated({KEY: TABLE | {"file": (folder if beside else tmp_path) / "test.csv"}}))
    found = fibresim.load_result("a.h5").axial_strain.isel(time=-1).sel(x=0)
    np.testing.assert_allclose(found, alone.axial_strain.isel(time=-1).sel(x=0).item(), rtol=1e-3)
