import numpy as np
import pytest

from hfcvrp.model.energy import Drain


def test_a_drain_keeps_the_sum_the_deepest_draw_and_both_from_a_full_battery():
    assert Drain.of([-3, 5, -1]) == Drain(net=1, deepest=2, from_full=4, worst=5)


def test_the_drains_of_two_parts_give_that_of_the_whole():
    rng = np.random.default_rng(1)
    for _ in range(200):
        drawn, cut = rng.normal(size=8).tolist(), rng.integers(9)
        assert Drain.of(drawn[:cut]).then(Drain.of(drawn[cut:])) == pytest.approx(Drain.of(drawn))
