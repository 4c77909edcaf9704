"""Travel times and the break, on the line of `line_days`."""

import pytest
from line_days import BREAK, day, without

from hfcvrp.rules.scoring import score


def test_a_missing_time_rules_out_a_leg_only_where_there_is_a_road():
    gap = without((0, 1))
    assert not day(distances=gap, times=gap).timed
    assert score(day(times=gap), {0: [1]}).faults == (
        "route van: no travel time is known to stop A",
    )


@pytest.mark.parametrize(
    ("van", "visits", "times"),
    [
        (BREAK, [1], (0, None, 20)),  # back before it is owed
        (BREAK, [3], (0, 25, 75)),
        (BREAK | {"cost_per_hour": 1}, [3], (25, None, 85)),  # paid hours make leaving late cheaper
        (BREAK | {"max_trips": 2, "reload_min": 9}, [1, 0, 2], (0, 25, 84)),
    ],
)
def test_the_break_is_taken_only_when_owed(van, visits, times):
    schedule = score(day(van), {0: visits}).routes[0].schedule
    assert (schedule.departure, schedule.break_start, schedule.end) == times
