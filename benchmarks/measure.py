"""Times and peak memory, measured within one run, and the rows of its closing table."""

import json
import math
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

Call = Callable[[], Any]


class Row(NamedTuple):
    """A line of the closing table.

    The ratio is theirs over ours, or with `at_most` ours over theirs. An infinite `at_most` sets no target.
    """

    work: str
    peer: str
    theirs: float | None
    ours: float
    at_least: float | None
    at_most: float | None
    unit: str

    @property
    def figure(self) -> float:
        """What the target bounds: the ratio, or with no peer our own value."""
        if self.theirs is None:
            return self.ours
        return self.theirs / self.ours if self.at_most is None else self.ours / self.theirs

    @property
    def met(self) -> bool | None:
        # Plain booleans, as NumPy's False is not False.
        if self.at_most is not None:
            return None if self.at_most == math.inf else bool(self.figure <= self.at_most)
        return None if self.at_least is None else bool(self.figure >= self.at_least)


ROWS: list[Row] = []
# A second table, with a line for each size of frame, from heading to cell.
SIZES: list[dict[str, str]] = []


def record(
    work: str,
    peer: str = "",
    theirs: float | None = None,
    *,
    ours: float,
    at_least: float | None = None,
    at_most: float | None = None,
    unit: str = "s",
) -> None:
    """Adds a row. If it misses its target, conftest.py fails the benchmark once that has run to its end."""
    ROWS.append(Row(work, peer, theirs, ours, at_least, at_most, unit))


def best_times(*calls: Call, rounds: int = 3, clock: Callable[[], float] = time.process_time) -> list[float]:
    """The calls run in turns, so that a change in the machine's load falls on all.

    A quick call is repeated within its turn, so that it is not timed only in the caches that a slow one left.
    """

    def turn(call: Call) -> float:
        times = [timeit.timeit(call, number=1, timer=clock)]
        while len(times) < 3 and times[0] < 0.2:
            times.append(timeit.timeit(call, number=1, timer=clock))
        return min(times)

    return np.min([[turn(call) for call in calls] for _ in range(rounds)], axis=0).tolist()


def compare(
    work: str, peer: str, theirs: Call, *, ours: Call, at_least: float | None, rounds: int = 3, each: int = 1
) -> None:
    """Records the CPU times of work on one thread, for `each` of the items in a call."""
    their_time, our_time = best_times(theirs, ours, rounds=rounds)
    record(work, peer, their_time / each, ours=our_time / each, at_least=at_least)


class Run(NamedTuple):
    result: dict[str, Any]
    seconds: float
    megabytes: float


_CHILD = """
import json, pathlib, re, resource, sys, time
sys.path[:0] = {paths!r}
import seamargin as sm
{setup}
started = time.perf_counter()
result = {call}
seconds = time.perf_counter() - started
if sys.platform == "linux":  # where getrusage would count the parent's peak too
    peak = int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]) / 2**10
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
json.dump([result.to_dict(), seconds, peak], sys.stdout)
"""


def in_own_process(setup: str, call: str) -> Run:
    """An analysis with the peak memory of a whole interpreter that does nothing else."""
    here = Path(__file__).parent
    code = _CHILD.format(paths=[str(here), str(here.parent / "tests")], setup=setup, call=call)
    return Run(
        *json.loads(subprocess.run([sys.executable, "-c", code], check=True, capture_output=True).stdout)
    )
