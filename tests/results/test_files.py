import random
import stat
import tomllib
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import fibresim
from fibresim.analyses.kinds import kind_of
from tests.support import BARS, ELASTIC, RECTANGLE, L, event, solve

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1"


@pytest.fixture
def result():
    return solve(event("uniform-load", value=20), member={"spans": L}, analysis={"stations": 5}, until=28)


@pytest.mark.parametrize("bars", [[], BARS])
def test_a_result_comes_back_as_it_was(tmp_path, bars):
    result = solve(event("moment", value=1e7), section=RECTANGLE | {"bars": bars})
    for name in ("first.h5", "second.h5"):
        fibresim.save(result, tmp_path / name)
        again = fibresim.load_result(tmp_path / name)
        assert again.identical(result)
        result = again


def test_plain_xarray_and_h5py_read_it(tmp_path, result):
    fibresim.save(result, tmp_path / "a.h5")
    assert xr.load_dataset(tmp_path / "a.h5").identical(result)
    with h5py.File(tmp_path / "a.h5") as file:
        assert np.array_equal(file["deflection"], result.deflection) and file["deflection"].attrs["units"] == "mm"


def test_selections_and_section_curves_are_saved_too(tmp_path, result):
    curve = fibresim.moment_curvature(fibresim.load(SAMPLE.parents[2] / "models" / "beam.toml"))
    fibresim.save(result, tmp_path / "a.h5")
    for dataset in (curve, fibresim.load_result(tmp_path / "a.h5").isel(time=-1, x=[0, 2])):
        fibresim.save(dataset, tmp_path / "a.h5")
        assert fibresim.load_result(tmp_path / "a.h5").equals(dataset)


def test_what_cannot_be_saved_is_refused(tmp_path, result):
    for wrong, words in ((result.deflection, "is a DataArray"), (result.assign_attrs(mine=None), "cannot hold")):
        with pytest.raises(fibresim.InputError, match=words):
            fibresim.save(wrong, tmp_path / "a.h5")
    assert not list(tmp_path.iterdir())


def test_replacing_keeps_a_link_and_the_permissions(tmp_path, result):
    (tmp_path / "real.h5").touch(0o600)
    (tmp_path / "link.h5").symlink_to("real.h5")
    fibresim.save(result, tmp_path / "link.h5")
    assert (tmp_path / "link.h5").is_symlink() and stat.S_IMODE((tmp_path / "real.h5").stat().st_mode) == 0o600
    assert fibresim.load_result(tmp_path / "real.h5").identical(result)


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_damage_never_gives_other_numbers(tmp_path, result):
    path, rng = tmp_path / "a.h5", random.Random(1)
    fibresim.save(result, path)
    whole = path.read_bytes()
    numbers = whole.index(result.deflection.values.tobytes())
    # Within the numbers, the root of the file, and the key by which a variable's numbers are found.
    certain = [numbers + 56, 60, whole.index(b"TREE\x01") + 32]
    for place in [*certain, *(rng.randrange(len(whole)) for _ in range(12))]:
        path.write_bytes(whole[:place] + rng.randbytes(8) + whole[place + 8 :])
        try:
            again = fibresim.load_result(path)
        except fibresim.InputError as error:
            assert "damaged" in str(error)
        else:
            assert again.equals(result) and place not in certain


def test_a_python_function_is_not_run_again():
    concrete = ELASTIC | {"shrinkage": lambda age: -1e-6 * np.sqrt(age)}
    result = solve(event("moment", value=1e7), concrete=concrete)
    with pytest.raises(fibresim.InputError, match="Python function"):
        fibresim.model_of(result)
    assert "State of the section" in fibresim.summary(result)


def test_the_sample_of_format_1_opens_whole(tmp_path):
    result = fibresim.load_result(SAMPLE / "result.h5")
    sizes = {"time": 8, "x": 9, "support": 3, "prop": 1, "steel": 3, "part": 1, "tendon": 1, "cause": 7, "fibre": 12}
    assert dict(result.sizes) == sizes and len(result.data_vars) == 36
    assert result.steel.values.tolist() == ["bottom", "mesh", "cable"] and result.title == "Греда с плоча"
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in result.variables.values())
    with h5py.File(SAMPLE / "result.h5") as file:
        assert all(np.array_equal(file[name], values, equal_nan=True) for name, values in result.items())
    assert tomllib.loads(result.model)["format"] == 1
    assert "1002.8" in fibresim.summary(result) and len(fibresim.plot(result).axes) == 14
    fibresim.export_csv(result, tmp_path / "a.csv", variables=list(result))


def test_the_sample_of_format_1_runs_again():
    saved = fibresim.load_result(SAMPLE / "result.h5")
    model = fibresim.model_of(saved)
    assert model == fibresim.load(SAMPLE / "model.toml")
    again = fibresim.run(model)
    for name, old in saved.drop_vars("residual").items():
        assert (again[name].dims, again[name].units) == (old.dims, old.units)
        # 0.1.0 let nothing restrain the creep of the secondary moment, which is right only up to the stressing.
        right = {"time": slice(model.tendons[0].at)} if name == "secondary_moment" else {}
        assert old.sel(right).any() or not right
        np.testing.assert_allclose(
            again[name].sel(right), old.sel(right), atol=2e-3 * float(abs(old).max()) + 1e-9, err_msg=name
        )


@pytest.mark.parametrize("path", sorted(SAMPLE.parent.glob("kinds-*/*.h5")), ids=lambda path: path.stem)
def test_each_kind_of_result_opens_as_a_release_saved_it(path, tmp_path):
    result = fibresim.load_result(path)
    assert kind_of(result) == path.stem
    with h5py.File(path) as file:
        numbers = [name for name in result if result[name].dtype == float]
        assert numbers and all(np.array_equal(file[name], result[name], equal_nan=True) for name in numbers)
    assert fibresim.summary(result) and fibresim.plot(result).axes
    fibresim.export_csv(result, tmp_path / "a.csv")
