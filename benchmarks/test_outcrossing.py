"""A year's probability for the bottom plate, in single evaluations of its strength at the design point."""

import time
import timeit
from typing import Any

import pytest

import seamargin as sm
from seamargin import examples
from seamargin.plates.at_sea import PlateOutcrossingResult
from seamargin.plates.at_sea_surface import LOADS, loaded
from seamargin.plates.reliability_variables import PROPERTIES, separated

MOST_EVALUATIONS = 10_000


@pytest.mark.parametrize("thickness", [0.025, 0.035])
def test_a_year_in_the_north_atlantic(benchmark: Any, thickness: float) -> None:
    study = examples.study("bottom-plate")
    study["plate"]["thickness"]["mean"] = thickness
    assert study["sea"]["scatter"] == "north-atlantic"
    assert len(study["sea"]["headings"]) == 5

    started = time.process_time()
    result: PlateOutcrossingResult = benchmark.pedantic(sm.run, (study,), rounds=1)
    seconds = time.process_time() - started
    assert result.surface.beta_error < 0.1

    variables, half_waves = separated(study["plate"] | study["load"])
    point: dict[str, Any] = {
        name: float(x[0]) for name, x in loaded(variables | dict(result.design_point)).items()
    }
    plate = sm.Plate(half_waves=half_waves, **{name: point[name] for name in PROPERTIES})
    loads = {name: point[name] for name in LOADS}
    timer = timeit.Timer(lambda: sm.plate_strength(plate, **loads), timer=time.process_time)
    unit = min(timer.repeat(repeat=5, number=1))
    count = result.surface.evaluations
    benchmark.extra_info.update(seconds=seconds, evaluations=count, ratio=seconds / unit)
    print(f"\n{thickness} m plate, {count} strengths: {seconds:.3g} s / {unit:.3g} s = {seconds / unit:.0f}")
    assert count <= MOST_EVALUATIONS
    assert seconds <= MOST_EVALUATIONS * unit
