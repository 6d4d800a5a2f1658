"""10,000 fifty-year histories of a cracked beam on all cores, by this version and then by 0.1.0."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from .release import release_folder
from .timing import ROOT

_MODEL = ROOT / "models/beam.toml"
_VARY = {
    "concrete.modulus": "lognormal(33 GPa, cov=10 %)",
    "concrete.tensile_strength": "lognormal(2.9 MPa, cov=15 %)",
    "concrete.creep.scale": "lognormal(1, cov=25 %)",
    "concrete.shrinkage.scale": "lognormal(1, cov=30 %)",
    "events[1].value": "uniform(18 kN/m, 24 kN/m)",
}
_WARM = "import sys, fibresim; fibresim.run(fibresim.load(sys.argv[1]))"
_STUDY = """
import json, sys, warnings
import fibresim
warnings.simplefilter("ignore", fibresim.FibresimWarning)
path, vary, count, output = json.loads(sys.argv[1])
study = fibresim.uncertainty(fibresim.load(path), vary, samples=count, limit="L/400", variables=["zeta"], output=output)
last = study.isel(time=-1)
cracked = int((last["zeta"].max("x") > 0).sum())
print(json.dumps([int(study.complete_cases), cracked, float(last["peak_deflection"].mean())]))
"""


class Figures(NamedTuple):
    wall: float  # seconds, from the start of Python
    processor: float  # seconds, of all processes
    memory: int  # the peak of resident bytes; pages that processes share count once for each
    workers: int  # that were ever started
    deflection: float  # the mean of the peaks


def measured(folder: Path, count: int) -> Figures:
    """Of the version in `folder`."""
    # The solver is compiled first, should that be due: it is done once for each installation.
    subprocess.run([sys.executable, "-c", _WARM, _MODEL], cwd=folder, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        given = json.dumps([str(_MODEL), _VARY, count, f"{scratch}/study.h5"])
        before, start, memory, workers = os.times(), time.perf_counter(), 0, set()
        with psutil.Popen([sys.executable, "-c", _STUDY, given], cwd=folder, stdout=subprocess.PIPE) as study:
            while study.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    family = [study, *study.children(recursive=True)]
                    memory = max(memory, sum(process.memory_info().rss for process in family))
                    workers |= {process.pid for process in family if "LokyProcess" in " ".join(process.cmdline())}
                time.sleep(0.1)
            wall, after = time.perf_counter() - start, os.times()
            complete, cracked, deflection = json.load(study.stdout)
    if not complete == cracked == count:
        raise SystemExit("Not every history is complete and cracked, so the figures are not the ones meant.")
    processor = after.children_user + after.children_system - before.children_user - before.children_system
    return Figures(wall, processor, memory, len(workers), deflection)


def _line(version: str, figures: Figures, count: int) -> None:
    print(
        f"  {version:<13}{figures.wall:6.1f} s, {1e3 * figures.processor / count:5.1f} ms of processor time a history, "
        f"{figures.memory / 1e6:4.0f} MB at most, {figures.workers} workers started",
        flush=True,
    )


def main(count: int = 10_000) -> None:
    print(f"{count:,} histories on {os.cpu_count()} cores, start included")
    _line("this version", new := measured(ROOT, count), count)
    with release_folder() as folder:
        _line("0.1.0", old := measured(folder, count), count)
    gap = 100 * abs(new.deflection / old.deflection - 1)
    print(f"  {old.wall / new.wall:.1f} times as fast; the mean peak deflections are {gap:.3f} % apart")
