"""This version beside 0.1.0, which is taken from git. Each runs in a process of its own, and they take turns."""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .timing import ROOT

_RELEASE = "4cde9de"
_EXAMPLES = ("beam", "post-tensioned-t", "continuous-beam", "composite-continuous", "slender-column")
_ROUNDS = 9
_WORKER = """
import json, sys, time, warnings
import fibresim
warnings.simplefilter("ignore")
for line in sys.stdin:
    path, changes = json.loads(line)
    model = fibresim.load(path).updated(changes)
    fibresim.run(model)
    start = time.perf_counter()
    result = fibresim.run(model)
    print(json.dumps([time.perf_counter() - start, float(abs(result.deflection).max())]), flush=True)
"""


def _worker(folder: Path | str) -> subprocess.Popen[str]:
    command = [sys.executable, "-c", _WORKER]
    return subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def _run(worker: subprocess.Popen[str], path: str, changes: dict[str, str]) -> tuple[float, float]:
    """Seconds, and the peak deflection."""
    assert worker.stdin and worker.stdout
    print(json.dumps([path, changes]), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


@contextmanager
def release_folder() -> Iterator[Path]:
    """Python imports that version when it is started there."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", _RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def main() -> None:
    with release_folder() as folder, _worker(folder) as old, _worker(ROOT) as new:
        for name in _EXAMPLES:
            path = f"{folder}/models/{name}.toml"
            sides: list[tuple[Any, dict[str, str]]] = [(old, {}), (new, {}), (new, {"analysis.tolerance": "0.2 %"})]
            rounds = [[_run(worker, path, changes) for worker, changes in sides] for _ in range(_ROUNDS)]
            times = [statistics.median(seconds for seconds, _ in side) for side in zip(*rounds, strict=True)]
            gaps = [100 * abs(peak / rounds[0][0][1] - 1) for _, peak in rounds[0]]
            print(
                f"  {name:<22} 0.1.0 {1e3 * times[0]:6.1f} ms; defaults {times[0] / times[1]:4.1f} times as fast "
                f"({gaps[1]:.2f} % apart); at 0.2 % {times[0] / times[2]:4.1f} times ({gaps[2]:.2f} % apart)"
            )
