"""Ratios of times, and peak memory, measured within one run."""

import json
import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np


def ratio(
    benchmark: Any, label: str, ours: Callable[[], Any], theirs: Callable[[], Any], rounds: int = 3
) -> float:
    """Their best time over ours. They run in turns, so that a change in the machine's load falls on both."""
    times = [
        [min(timeit.repeat(ours, number=1, repeat=3)), timeit.timeit(theirs, number=1)] for _ in range(rounds)
    ]
    our_time, their_time = np.min(times, axis=0)
    benchmark.extra_info.update(seconds=our_time, peer_seconds=their_time, ratio=their_time / our_time)
    print(f"\n{label}: {their_time:.4g} s / {our_time:.4g} s = {their_time / our_time:.3g}")
    return float(their_time / our_time)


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
