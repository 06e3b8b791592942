"""The compiled search against the reference, and the memory of a whole analysis."""

import math

import cases
import seamargin as sm
from measure import in_own_process, ratio
from seamargin import _core
from seamargin.frames.assembly import PlasticFrame
from seamargin.frames.branch_rules import branch_rules
from seamargin.reference.tree import search_tree

STAGES = 1000


def test_search_against_reference(benchmark):
    frame = cases.frame("grid_3x5")._definition
    plastic, rules = PlasticFrame(frame), branch_rules(sm.Search(), frame.members)

    def survey():
        return _core.Survey(plastic.structure, plastic.variables.normal_form(), 1)

    seeded = survey()
    seeded.start_from_hinges(25, math.inf)
    start = seeded.reference_probability()

    def compiled(trace=False):
        return survey().branch(rules, start, STAGES, math.inf, trace)

    def reference():
        return search_tree(plastic, rules, start, STAGES)

    assert benchmark(compiled).stages == STAGES
    assert [stage.path for stage in compiled(True).trace] == [stage.path for stage in reference().trace]
    assert ratio(benchmark, f"search, {STAGES} stages of grid_3x5, reference", compiled, reference) >= 100


def test_memory_of_a_checked_analysis(benchmark):
    run = benchmark.pedantic(in_own_process, ("import cases", "sm.run(cases.study('grid_5x10'))"), rounds=1)
    print(f"\ngrid_5x10 solved and checked: {run.seconds:.2f} s, {run.megabytes:.0f} MB")
    assert run.result["check"]["cov"] <= 0.05
    assert run.megabytes < 500
