"""Studies that are killed, interrupted or changed, and workers that die."""

import pickle
import shutil
import signal
import sqlite3
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from threadpoolctl import threadpool_info, threadpool_limits

import fibresim
from fibresim import InputError
from fibresim.analyses.study import cases, study_file
from fibresim.model.files import to_toml
from tests.analyses.study.children import all_end, started
from tests.support import VISCOUS, E, L, build, event

pytestmark = pytest.mark.filterwarnings("ignore::fibresim.FibresimWarning")
LOAD = "events[0].value"
COARSE = {"steps_per_decade": 1, "stations": 3, "layers": 2}
BEAM = build(event("uniform-load", value=10), concrete=VISCOUS, member={"spans": [L]}, until=100, analysis=COARSE)
VARY = {LOAD: [1, 2, 3, 4, 5, 6]}
FEW = {"variables": ["deflection"]}

# A plain script: it has no __main__ guard, and its model holds a function of its own.
MODEL = """
import numpy as np, fibresim
modulus = 30000
model = fibresim.load(path).updated({"concrete.creep": lambda t, t0: (3 - 2 * np.exp((t0 - t) / 100)) / modulus})
vary = {"events[0].value": range(1, 21), "section.height": [400, 500, 600, 700]}
"""
SCRIPT = f"""path = "beam.toml"{MODEL}
from fibresim.analyses.study import workers
workers._LARGEST_BATCH = 2
stops = [10, 40]
def progress(done, total):
    if stops and done >= stops[0]:
        stops.pop(0)
        print(done, flush=True)
        input()
fibresim.sweep(model, vary, output="killed.h5", workers=2, progress=progress)
"""


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def rows_of(journal):
    with closing(sqlite3.connect(journal)) as database:
        return list(database.iterdump())


def interrupted(path, model=BEAM, vary=VARY, study=fibresim.sweep, **options):
    def progress(done, total):
        if done >= 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(model, vary, output=path, workers=1, progress=progress, **options)


def resumed(path, model=BEAM, vary=VARY, study=fibresim.sweep, **options):
    """The dataset, and the number of cases that were done at the start."""
    counts = []
    return study(model, vary, output=path, workers=1, progress=lambda n, _: counts.append(n), **options), counts[0]


@pytest.mark.skipif(sys.platform == "win32", reason="needs sessions")
def test_killing_a_worker_and_then_the_study_loses_nothing(tmp_path):
    (tmp_path / "beam.toml").write_text(to_toml(BEAM))
    (tmp_path / "study.py").write_text(SCRIPT)
    names = {"path": tmp_path / "beam.toml"}
    exec(MODEL, names)
    model, vary, path = names["model"], names["vary"], tmp_path / "killed.h5"
    with started(tmp_path / "study.py") as child:
        assert int(child.hear()) >= 10
        workers = [process for process in child.family() if "LokyProcess" in " ".join(process.cmdline())]
        assert len(workers) == 2
        child.kill(workers[0])
        child.tell()
        done = int(child.hear())
        with pytest.raises(InputError, match="still running"):
            resumed(path, model, vary)
        family = child.family()
        child.kill(child.process)
        assert all_end(family), "workers outlive their study"
    assert not path.exists()
    found, start = resumed(path, model, vary)
    assert 40 <= done == start < 80
    xr.testing.assert_identical(found, fibresim.sweep(model, vary, workers=1))
    assert found.complete_cases == 80 and not list(tmp_path.glob("*.resume*"))


def test_an_uncertainty_study_resumes_with_its_seed_only(tmp_path):
    options = {"vary": {LOAD: "normal(10, 1)"}, "study": fibresim.uncertainty, "samples": 8, "limit": 2}
    interrupted(tmp_path / "a.h5", **options)
    with pytest.raises(InputError, match="varied values changed"):
        resumed(tmp_path / "a.h5", seed=1, **options)
    found, start = resumed(tmp_path / "a.h5", **options)
    assert start == 3
    xr.testing.assert_identical(found, resumed(None, **options)[0])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"model": BEAM.updated({"section.width": 301})}, "model changed"),
        ({"vary": {LOAD: [1, 2, 3, 4, 5, 7]}}, "varied values changed"),
        ({"ages": [50]}, "ages, positions or variables changed"),
    ],
)
def test_a_changed_study_is_refused_and_nothing_is_lost(tmp_path, change, words):
    path = tmp_path / "a.h5"
    path.write_text("an earlier result")
    interrupted(path)
    with pytest.raises(InputError, match=words):
        resumed(path, **change)
    assert path.read_text() == "an earlier result"
    assert resumed(path)[1] == 3
    interrupted(path)
    assert resumed(path, restart=True, **change)[1] == 1


def test_a_function_that_changed_under_the_same_name_is_refused(tmp_path):
    def creep(final):
        return lambda age, loading_age: (1 - final * np.expm1((loading_age - age) / 100)) / E

    interrupted(tmp_path / "a.h5", vary=VARY | {"concrete.creep": ["none", creep(2)]})
    with pytest.raises(InputError, match="Python functions"):
        resumed(tmp_path / "a.h5", vary=VARY | {"concrete.creep": ["none", creep(2.01)]})


def test_a_damaged_journal_is_refused(tmp_path):
    (tmp_path / "a.h5.resume").write_text("not a journal " * 100)
    with pytest.raises(InputError, match="is damaged"):
        resumed(tmp_path / "a.h5")


def test_a_full_disk_is_foreseen_or_survived(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        usage = shutil.disk_usage(tmp_path)._replace(free=1000)
        patch.setattr(shutil, "disk_usage", lambda _: usage)
        with pytest.raises(InputError, match="the study needs about"):
            resumed(tmp_path / "a.h5")
        assert not list(tmp_path.iterdir())
    with monkeypatch.context() as patch:
        patch.setattr(study_file._Forgiving, "fault", OSError(28, "No space left on device"))
        with pytest.raises(InputError, match="disk is full"):
            resumed(tmp_path / "a.h5")
    assert names_in(tmp_path) == ["a.h5.resume"]
    assert resumed(tmp_path / "a.h5")[1] == 6


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_the_file_is_written_leaves_only_the_journal(tmp_path, monkeypatch, number):
    write, seen = study_file._Forgiving.write, []

    def signalled(stream, data):
        if not seen:
            seen.extend(names_in(tmp_path))  # what a kill would leave
            signal.raise_signal(number)
        return write(stream, data)

    monkeypatch.setattr(study_file._Forgiving, "write", signalled)
    before = signal.signal(number, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            resumed(tmp_path / "a.h5")
        assert signal.getsignal(number) is signal.default_int_handler
    finally:
        signal.signal(number, before)
    assert seen == ["a.h5.resume", "a.h5.resume-h5", "a.h5.resume-wal"] and names_in(tmp_path) == ["a.h5.resume"]
    (tmp_path / "a.h5.resume-h5").write_text("half written")
    assert resumed(tmp_path / "a.h5")[1] == 6 and names_in(tmp_path) == ["a.h5"]


def break_down(patch, load, error):
    run = cases.solved

    def breaking(model):
        if model.events[0].value == load:
            raise error
        return run(model)

    patch.setattr(cases, "solved", breaking)


@pytest.mark.parametrize(
    ("load", "error"),
    [(1, MemoryError()), (2, MemoryError()), (2, OSError(24, "Too many open files")), (2, InputError("in a function"))],
)
def test_a_case_that_broke_down_runs_again_on_resuming(tmp_path, monkeypatch, load, error):
    with monkeypatch.context() as patch:
        break_down(patch, load, error)
        interrupted(tmp_path / "a.h5", **FEW)
    found, _ = resumed(tmp_path / "a.h5", **FEW)
    assert found.complete_cases == 6
    xr.testing.assert_identical(found, resumed(None, **FEW)[0])


def test_a_lack_of_memory_on_resuming_is_not_taken_for_a_change(tmp_path, monkeypatch):
    interrupted(tmp_path / "a.h5")
    with monkeypatch.context() as patch:
        break_down(patch, 1, MemoryError())
        with pytest.raises(InputError, match=r"cannot be resumed now.*MemoryError"):
            resumed(tmp_path / "a.h5")
    assert resumed(tmp_path / "a.h5")[1] == 3


def test_a_study_killed_under_the_first_release_is_kept_and_not_mixed(tmp_path):
    for copy in ("tried", "untouched"):
        shutil.copytree(Path(__file__).parents[2] / "samples" / "journal-0.1.0", tmp_path / copy)
    study = {"model": fibresim.load(tmp_path / "tried/model.toml"), "ages": [100], "variables": ["deflection"]}
    with pytest.raises(InputError, match=r"study of fibresim 0\.1\.0\..*cannot be mixed.*\(1\) are kept.*--restart"):
        resumed(tmp_path / "tried/sweep.h5", **study)
    assert rows_of(tmp_path / "tried/sweep.h5.resume") == rows_of(tmp_path / "untouched/sweep.h5.resume")
    assert resumed(tmp_path / "tried/sweep.h5", restart=True, **study)[1] == 1


def test_a_journal_names_no_module(tmp_path):
    interrupted(tmp_path / "a.h5")
    assert b"fibresim." not in (tmp_path / "a.h5.resume").read_bytes()


def test_overlapping_studies_leave_the_blas_threads_as_they_were():
    def threads():
        return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}

    second_began, first_ended, later, during = threading.Event(), threading.Event(), [], []

    def outlast(*_):
        second_began.set()
        assert first_ended.wait(60)

    def start_second(*_):
        if not later:
            during.append(threads())
            later.append(pool.submit(fibresim.sweep, BEAM, {LOAD: [1, 2]}, workers=1, progress=outlast, **FEW))
            assert second_began.wait(60)

    fibresim.sweep(BEAM, {LOAD: [1]}, **FEW)  # This loads every library that a study needs.
    with threadpool_limits(2), ThreadPoolExecutor() as pool:
        if threads() != {2}:
            pytest.skip("needs a BLAS with threads")
        fibresim.sweep(BEAM, {LOAD: [1, 2]}, workers=1, progress=start_second, **FEW)
        first_ended.set()
        later[0].result()
        assert during == [{1}] and threads() == {2}


def test_a_study_file_is_compressed(tmp_path):
    found, _ = resumed(tmp_path / "a.h5", ages=range(29, 100))
    assert (tmp_path / "a.h5").stat().st_size < 0.8 * found.nbytes


class KilledWorker(Exception):
    """As Dask names it."""


class Fragile:
    """An executor whose worker dies of the load 17."""

    def submit(self, function, version, payload):
        future = Future()
        if any(values[LOAD] == 17 for _, values in pickle.loads(payload)[1]):
            future.set_exception(KilledWorker())
        else:
            future.set_result(function(version, payload))
        return future


def test_a_case_that_kills_its_worker_is_the_only_one_lost():
    found = fibresim.sweep(BEAM, {LOAD: range(30)}, executor=Fragile(), workers=1)
    assert found.outcome.values.tolist() == ["error" if load == 17 else "complete" for load in range(30)]
    assert "died each time" in found.reason[17].item()


def test_a_function_that_cannot_travel_and_a_closed_executor_say_so():
    lock = threading.Lock()
    model = BEAM.updated({"concrete.creep": lambda age, loading_age: (1 + lock.locked()) / E + 0 * age})
    with pytest.raises(InputError, match="workers=1"):
        fibresim.sweep(model, VARY, workers=2)
    assert fibresim.sweep(model, VARY, workers=1).complete_cases == 6
    with ThreadPoolExecutor() as closed:
        pass
    with pytest.raises(InputError, match="workers cannot go on"):
        fibresim.sweep(BEAM, VARY, executor=closed)
