"""Running cases in batches: here, in local processes, on an executor or on a Dask cluster."""

import os
import pickle
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import ExitStack
from itertools import islice
from typing import Any

import cloudpickle
import loky

from ..._version import __version__
from ...errors import FibresimWarning, InputError
from ...tables.table import brief, refuse
from .blas import one_blas_thread
from .cases import ERROR, Record, run_case
from .following import follow
from .plan import Plan

MOST_WORKERS = 1024
_BATCH_SECONDS = 0.5  # long against the cost of sending a batch, short against what a kill may lose
_LARGEST_BATCH = 64
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")}
# By default glibc returns a case's few MB to the system, and the next case spends a fifth of its time on page faults.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(64 * 2**20)}
_GUARD = """A script's own process pool may need its work under 'if __name__ == "__main__":'. """
_RESUME = "With an output file, the same study resumes where it stopped."


def _run_batch(version: str, payload: bytes) -> tuple[list[Record], float]:
    """The records, and the seconds that the last case took. The payload comes from `Workers`, never from a file."""
    if version != __version__:
        raise RuntimeError(f"a worker has fibresim {__version__}, but the study runs {version}")
    plan, cases = pickle.loads(payload)
    records, began = [], time.perf_counter()
    with one_blas_thread():
        for number, values in cases:
            began = time.perf_counter()
            records.append(run_case(plan, number, values))
    return records, time.perf_counter() - began


class _WorkerDied(Exception):
    pass


class Workers(ExitStack):
    """Where cases run. Leaving the context ends whatever was started here."""

    def __init__(self, count: int | None, executor: Any, scheduler: str | None) -> None:
        super().__init__()
        if count is not None and (type(count) is not int or not 1 <= count <= MOST_WORKERS):
            refuse("workers", f"is {brief(count)}, but must be a whole number from 1 to {MOST_WORKERS}.")
        if executor is not None and scheduler is not None:
            refuse("scheduler", "is given beside an executor. Keep one of them.")
        if executor is not None and not hasattr(executor, "submit"):
            refuse("executor", f"is {brief(executor)}, but must be a concurrent.futures executor or a Dask client.")
        self.chosen = count is not None or executor is not None or scheduler is not None
        self._local = executor is None and scheduler is None
        self._executor = executor if scheduler is None else self._connect(scheduler)
        self._count = count or (loky.cpu_count() if self._local else getattr(executor, "_max_workers", 32))
        if hasattr(self._executor, "get_executor"):
            threads = sum(self._executor.nthreads().values())
            if not threads:
                warnings.warn("The cluster has no workers yet. The study waits for them.", FibresimWarning, 4)
            self._executor, self._count = self._executor.get_executor(pure=False), max(self._count, threads)
        self._running: dict[Future, list[int]] = {}
        self.callback(self._stop)

    @property
    def are_this_process(self) -> bool:
        return self._local and self._count == 1

    def _connect(self, address: str) -> Any:
        try:
            from distributed import Client
        except ImportError:
            refuse("scheduler", 'needs Dask, which is not installed. Install "fibresim[cluster]".')
        advice = 'Give the address that "dask scheduler" prints, such as "tcp://127.0.0.1:8786".'
        if not isinstance(address, str) or not address.strip():  # Dask would start a cluster of its own.
            refuse("scheduler", f"is {brief(address)}. {advice}")
        try:
            return self.enter_context(Client(address, set_as_default=False))
        except Exception as error:  # A malformed address and a silent one raise unrelated types.
            refuse("scheduler", f"is {brief(address)}, which cannot be reached ({error}). {advice}")

    def _stop(self) -> None:
        if self._local and self._executor:
            self._executor.shutdown(kill_workers=True)
            self._executor = None
        else:
            for future in self._running:
                future.cancel()
        self._running = {}

    def _submit(self, plan: Plan, cases: list[tuple[int, Mapping[str, Any]]]) -> Future:
        try:
            payload = cloudpickle.dumps((plan, cases))
        except Exception as error:  # Whatever an object that a user's function refers to raises.
            raise InputError(
                f"A function of the model cannot be sent to other processes ({error}). Let it refer to plain data "
                "only, or set workers=1."
            ) from None
        if self._executor is None:
            self._executor = loky.ProcessPoolExecutor(
                self._count, initializer=follow, initargs=(os.getpid(),), env=_ONE_THREAD | _KEEP_MEMORY
            )
        try:
            return self._executor.submit(_run_batch, __version__, payload)
        except Exception as error:
            refused: Future = Future()
            refused.set_exception(error)
            return refused

    def _result(self, future: Future) -> tuple[list[Record], float]:
        try:
            return future.result()
        except (Exception, CancelledError) as error:
            if (self._local and isinstance(error, BrokenExecutor)) or type(error).__name__ == "KilledWorker":
                raise _WorkerDied from None
            advice = _GUARD if isinstance(error, BrokenExecutor) else ""
            raise InputError(f"The workers cannot go on ({type(error).__name__}: {error}). {advice}{_RESUME}") from None

    def _recover(self, plan: Plan) -> None:
        self._stop()
        try:
            self._result(self._submit(plan, []))
        except _WorkerDied:
            raise InputError(f"The workers die before they run any case. Try workers=1. {_RESUME}") from None

    def _alone(self, plan: Plan, number: int, values: Mapping[str, Any]) -> Record:
        for _ in range(2):
            try:
                return self._result(self._submit(plan, [(number, values)]))[0][0]
            except _WorkerDied:
                self._recover(plan)
        return Record(number, ERROR, "The process that ran this case died each time, perhaps for lack of memory.")

    def run(
        self, plan: Plan, numbers: Iterator[int], left: int, values_of: Callable[[int], Mapping[str, Any]]
    ) -> Iterator[list[Record]]:
        """The records of the `left` cases in `numbers`, as they finish. Only a few batches are under way at once."""
        self._count, size = min(self._count, max(left, 1)), 1
        again: deque[int] = deque()
        while True:
            while len(self._running) < 2 * self._count and (left or again):
                if again:
                    batch = [again.popleft()]
                else:
                    batch = list(islice(numbers, size))
                    left -= len(batch)
                self._running[self._submit(plan, [(number, values_of(number)) for number in batch])] = batch
            if not self._running:
                return
            lost: list[list[int]] = []
            for future in wait(self._running, return_when=FIRST_COMPLETED).done:
                batch = self._running.pop(future)
                try:
                    records, seconds = self._result(future)
                except _WorkerDied:
                    lost.append(batch)
                else:
                    size = max(int(min(_BATCH_SECONDS / (seconds + 1e-6), _LARGEST_BATCH, left / self._count / 2)), 1)
                    yield records
            if lost:
                # Any case under way may have been the cause. Batches are split up, and single cases run alone, where
                # only a guilty one fails again.
                lost += self._running.values()
                self._recover(plan)
                again.extend(number for batch in lost if len(batch) > 1 for number in batch)
                yield from ([self._alone(plan, batch[0], values_of(batch[0]))] for batch in lost if len(batch) == 1)
