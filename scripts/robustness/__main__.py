"""Run random members. Each must end converged, or in a failure that the independent checks confirm."""

import argparse
import csv
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .verdicts import SOUND, Verdict, verdict


def _logged(log: Path | None) -> dict[int, Verdict]:
    if log is None or not log.exists():
        return {}
    with log.open(newline="", encoding="utf-8") as rows:
        return {int(seed): Verdict(kind, detail) for seed, kind, detail in csv.reader(rows)}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.robustness", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--mixed", action="store_true", help="mix in the options of features.py")
    parser.add_argument("--coarse", action="store_true", help="take few stations, layers and steps")
    parser.add_argument("--workers", type=int, help="by default one for each core")
    parser.add_argument("--log", type=Path, help="a CSV file for each verdict; seeds that are sound in it are skipped")
    given = parser.parse_args()
    judge = partial(verdict, mixed=given.mixed, coarse=given.coarse)
    seeds, kinds = range(given.first_seed, given.first_seed + given.count), _logged(given.log)
    waiting = [seed for seed in seeds if seed not in kinds or kinds[seed].kind not in SOUND]
    verdict(0, coarse=True)  # so that the workers find the kernels compiled
    with (
        ProcessPoolExecutor(given.workers) as pool,
        open(given.log or os.devnull, "a", buffering=1, newline="", encoding="utf-8") as log,
    ):
        for seed, ending in zip(waiting, pool.map(judge, waiting, chunksize=10), strict=True):
            kinds[seed] = ending
            csv.writer(log).writerow([seed, *ending])
            if ending.kind not in SOUND:
                print(f"seed {seed}: {ending.kind}: {ending.detail}", flush=True)
    tally = Counter(kinds[seed].kind for seed in seeds)
    print(", ".join(f"{number} {kind}" for kind, number in tally.most_common()))
    return int(any(kind not in SOUND for kind in tally))


if __name__ == "__main__":
    sys.exit(main())
