"""One plate's ultimate strength against CalculiX, on its quickest mesh within 2% of converged."""

import shutil
import timeit
from typing import Any

import pytest

import calculix_plate
import seamargin as sm
from calculix_meshes import STUDIES

pytestmark = pytest.mark.skipif(
    shutil.which("ccx") is None, reason="CalculiX's ccx is not on the PATH; Debian has it as calculix-ccx"
)


@pytest.mark.parametrize("name", STUDIES)
def test_against_calculix(benchmark: Any, name: str) -> None:
    study = STUDIES[name]

    def ours() -> float:
        return sm.plate_strength(study.plate, sx=1).load_factor

    answer = benchmark.pedantic(ours, rounds=20)
    our_time = their_time = float("inf")
    for _ in range(5):
        peer = calculix_plate.strength(study.plate, study.chosen, sx=1)
        assert peer.peaked
        assert answer == pytest.approx(peer.load_factor, rel=0.05)
        # Its own CPU time, so that writing its input and watching its output are not held against it.
        their_time = min(their_time, peer.cpu_seconds)
        our_time = min(our_time, *timeit.repeat(ours, number=1, repeat=5))
    speed = their_time / our_time
    benchmark.extra_info.update(seconds=our_time, peer_seconds=their_time, ratio=speed)
    print(f"\nCalculiX, {name} plate: {their_time:.4g} s / {our_time:.4g} s = {speed:.3g}")
    assert speed >= 300
