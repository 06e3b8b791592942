"""Four-leg jackets of any size in one storm, in N, m and s. Deeper water takes more bays."""

import seamargin as sm


def jacket(bays, top_brace):
    """It has 24 members to a bay, and 4 more. As in practice, the legs outlast the braces."""
    height = 8.0 * bays + 20
    depth = height - 20
    steel = sm.Material(E=210e9, G=81e9, yield_stress=sm.Normal(380e6, cov=0.07), density=7850)
    # Both grow downwards, with the overturning moment, the shear and the length.
    legs = [1.2 + 0.08 * (bays - bay) for bay in range(bays)]
    braces = [top_brace + 0.03 * (bays - 1 - bay) for bay in range(bays)]
    frame = sm.build_jacket(
        height=height,
        depth=depth,
        top_width=12,
        batter=0.06,
        bays=bays,
        leg_section=[sm.Section.tube(diameter=size, thickness=size / 30) for size in legs],
        brace_section=[sm.Section.tube(diameter=size, thickness=size / 60) for size in braces],
        material=steel,
        deck_mass=1000e3,
    )
    frame.add_load("weight", gravity=9.81)
    height = sm.Gumbel(18, cov=0.12)
    frame.add_storm(
        "storm", sm.Storm(depth=depth, height=height, period=14, heading=20, current=1.0, theory="airy")
    )
    return frame
