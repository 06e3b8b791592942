"""The CPU time of an import in a fresh interpreter, without the interpreter's own start."""

import math
import subprocess
import sys

import numpy as np

from measure import record

ROUNDS = 5
PEER = "import numpy, scipy.special"
# Names load on first use, so the later rows show what the first one puts off.
TARGETS = {
    "import seamargin": 1.3,
    "import seamargin as sm; sm.Frame()": math.inf,
    "from seamargin import *": math.inf,
}


def seconds(statement):
    code = f"import time\nstarted = time.process_time()\n{statement}\nprint(time.process_time() - started)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def test_against_numpy_and_scipy():
    times = [[seconds(statement) for statement in (PEER, *TARGETS)] for _ in range(ROUNDS)]
    their_time, *our_times = np.min(times, axis=0)
    for (statement, target), our_time in zip(TARGETS.items(), our_times, strict=True):
        record(f"`{statement}`", f"`{PEER}`", their_time, ours=our_time, at_most=target)
