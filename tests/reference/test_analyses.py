import numpy as np
import pytest

from random_frames import random_frame
from seamargin import Interaction, reference


def flattened(table):
    return [leaf for row in table.values() for leaf in (flattened(row) if isinstance(row, dict) else [row])]


@pytest.mark.parametrize("seed", range(25))
def test_the_elastic_responses_agree(seed):
    frame = random_frame(seed, angle=seed)
    compiled, plain = frame.elastic(), reference.elastic(frame)
    for field in "displacements", "reactions", "member_forces":
        assert getattr(plain, field).keys() == getattr(compiled, field).keys()
        expected = flattened(getattr(compiled, field))
        assert flattened(getattr(plain, field)) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


@pytest.mark.parametrize("brittle", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_the_pushovers_agree_event_by_event(seed, brittle):
    frame = random_frame(seed, brittle=brittle)
    compiled, plain = frame.collapse(), reference.collapse(frame)
    assert plain.load_factor == pytest.approx(compiled.load_factor, rel=1e-8)
    assert [(e.kind, e.hinge) for e in plain.events] == [(e.kind, e.hinge) for e in compiled.events]
    assert [e.load_factor for e in plain.events] == pytest.approx([e.load_factor for e in compiled.events])
    assert set(plain.hinges) == set(compiled.hinges)


@pytest.mark.parametrize("seed", range(12))
def test_the_collapse_factors_agree_where_hinges_tie(seed):
    frame = random_frame(seed, regular=True, brittle=seed % 3 == 0, interaction=Interaction(shear=0.5))
    assert reference.collapse(frame).load_factor == pytest.approx(frame.collapse().load_factor, rel=1e-8)


@pytest.mark.parametrize("seed", [55, 72, 82, 146])
def test_a_matrix_that_turns_singular_just_before_the_mechanism_still_gives_the_factor(seed):
    frame = random_frame(seed)
    assert reference.collapse(frame).load_factor == pytest.approx(frame.collapse().load_factor, rel=1e-6)
