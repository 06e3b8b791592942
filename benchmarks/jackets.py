"""Four-leg jackets of any size in one storm, in N, m and s. Deeper water takes more bays."""

import seamargin as sm


def jacket(bays, *, buckling=True):
    """It has 24 members to a bay, and 4 more."""
    height = 8.0 * bays + 20
    steel = sm.Material(E=210e9, G=81e9, yield_stress=sm.Normal(380e6, cov=0.07), density=7850)
    # The legs grow with the overturning moment and the weight above them.
    diameters = [0.8 + 0.04 * (bays - bay) for bay in range(bays)]
    frame = sm.build_jacket(
        height=height,
        depth=height - 18,
        top_width=10,
        batter=0.03,
        bays=bays,
        leg_section=[sm.Section.tube(diameter=size, thickness=size / 50) for size in diameters],
        brace_section=sm.Section.tube(diameter=0.45, thickness=0.009),
        material=steel,
        buckling=sm.BucklingRule(imperfection_share=0.0015, effective_length_factor=0.8, residual=0.3)
        if buckling
        else None,
        deck_mass=500e3,
    )
    frame.add_load("weight", gravity=9.81)
    storm = sm.Storm(
        depth=height - 18, height=sm.Gumbel(19, cov=0.1), period=14, heading=20, current=1.0, theory="airy"
    )
    frame.add_storm("storm", storm)
    return frame
