from seamargin.frames.definition import Definition
from seamargin.frames.options import Search
from seamargin.frames.results import FrameReliabilityResult


def analyse(frame: Definition, options: Search, seed: int) -> FrameReliabilityResult:
    raise NotImplementedError
