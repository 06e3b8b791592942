"""How the time and memory of a checked analysis grow with the size of a jacket."""

from measure import in_own_process

SETUP = "from jackets import jacket; frame = jacket({bays}, {top_brace})"
CALL = "frame.reliability(search=sm.Search(target_cov=0.1))"


def test_ten_times_the_members(benchmark):
    small = in_own_process(SETUP.format(bays=4, top_brace=0.38), CALL)
    large = benchmark.pedantic(in_own_process, (SETUP.format(bays=41, top_brace=0.2), CALL), rounds=1)
    for members, run in ((100, small), (988, large)):
        beta = run.result["system"]["beta"]
        print(f"\njacket of {members} members: {run.seconds:.2f} s, {run.megabytes:.0f} MB, beta {beta:.2f}")
        assert run.result["check"]["cov"] <= 0.1
    print(f"ratio of times: {large.seconds / small.seconds:.1f}")
    assert large.megabytes < 2000
    assert large.seconds <= 100 * small.seconds
