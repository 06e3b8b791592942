"""The search and the sampling check of grid_5x10 on two threads against one, in elapsed time."""

import time

import numpy as np
import pytest

import cases
import seamargin as sm
from measure import record
from seamargin import _cores

ROUNDS = 10
TARGETS = {"Search": 1.7, "Sampling": 1.7, "Whole reliability": None}


def timed(frame, threads):
    """The seconds of each part in TARGETS, and the result without them."""
    started = time.perf_counter()
    result = frame.reliability(search=sm.Search(threads=threads))
    whole = time.perf_counter() - started
    answer = result.to_dict()
    return (answer["search"].pop("seconds"), answer["check"].pop("seconds"), whole), answer


@pytest.mark.skipif(_cores.available() < 2, reason="this needs two cores")
def test_two_threads_against_one():
    frame, times = cases.frame("grid_5x10"), []
    for _ in range(ROUNDS):
        (on_one, answer), (on_two, shared_answer) = timed(frame, 1), timed(frame, 2)
        assert shared_answer == answer
        times.append((on_one, on_two))
    for (part, target), one, two in zip(TARGETS.items(), *np.min(times, axis=0), strict=True):
        record(f"{part} of grid_5x10, two threads", "One thread", one, ours=two, at_least=target)
