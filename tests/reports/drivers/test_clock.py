from math import inf

import pytest
from writer_days import small_day

from hfcvrp.reports.drivers.clock import period


@pytest.mark.parametrize(
    ("start", "end", "text"),
    [
        (480, 1439.4, "08:00–23:59"),
        (480, 1439.6, "08:00–00:00 next day"),
        (1500, 1560, "01:00–02:00 next day"),
        (1500, 2940, "01:00 next day–01:00 +2 days"),
        (1500, inf, "from 01:00 next day"),
        (None, 1500, "by 01:00 next day"),
        (None, inf, ""),
    ],
)
def test_a_time_past_midnight_is_marked(start, end, text):
    assert period(small_day().problem, start, end) == text


def test_an_instances_own_times_know_no_midnight():
    assert period(small_day(real_units=False).problem, 100, 1500) == "100–1500"
