"""Lateness, overtime and breaks in the terminal and in `--csv`."""

from math import inf

from call_days import late_round, long_haul, round_with_a_door
from rich.console import Console

from hfcvrp.commands.display.plan_report import parts
from hfcvrp.commands.display.results import summary
from hfcvrp.formats.plans.json_writer import result
from hfcvrp.formats.text.words import clock


def shown(plan, width=100):
    record, console = result(plan), Console(width=width, record=True)
    console.print(*parts(plan, record, summary(record, with_runs=False)))
    return " ".join(console.export_text().split())


def test_the_cost_is_split_and_each_late_stop_is_named():
    out = shown(late_round())
    assert "Cost: distance 60, hours 30, overtime 16, lateness 5, fixed costs 20." in out
    assert "1 stop late, by 10 min in all." in out
    assert "D van 08:30 08:40 10 min" in out
    assert "van 08:00 09:16 1 h 16 0 h 16" in out


def test_a_day_that_may_be_late_says_that_it_is_not():
    out = shown(late_round(closes=[inf] * 4 + [600]))
    assert "lateness 0," in out
    assert "No stop is late." in out


def test_a_stop_is_never_late_by_no_minutes():
    assert "late, by under 1 min" in shown(late_round(closes=[inf] * 4 + [519.8]))


def test_the_cost_is_split_only_where_time_has_a_price():
    plain = shown(round_with_a_door({"fixed_cost": 20}))
    assert not any(word in plain for word in ("Cost:", "late", "Overtime"))
    assert "Cost: distance 60, hours 34." in shown(round_with_a_door({"cost_per_hour": 30}))


def test_every_break_is_shown_in_a_narrow_terminal():
    plan = long_haul()
    out = shown(plan, width=50)
    assert [start for start in plan.routes[0].schedule.breaks if clock(start) not in out] == []


def test_late_stops_is_the_last_column_even_of_an_older_result():
    record = result(late_round())
    assert list(summary(record, with_runs=True).items())[-1] == ("late_stops", 1)
    del record["late_stops"]
    assert list(summary(record, with_runs=False).items())[-1] == ("late_stops", 0)
