"""What a stage may spend, on a clock that the test moves."""

from types import SimpleNamespace

import pytest

from hfcvrp.engine.budget import REPORT_EVERY, Budget
from hfcvrp.model.settings import Progress


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr("hfcvrp.engine.budget.monotonic", lambda: clock.now)
    return clock


@pytest.mark.parametrize(
    ("now", "done", "spent"), [(0, 0, 0), (5, 20, 0.5), (2, 50, 0.5), (10, 0, 1), (0, 150, 1)]
)
def test_a_budget_is_as_spent_as_the_further_of_time_and_iterations(clock, now, done, spent):
    budget = Budget(deadline=10, iterations=100, began=0, done=done)
    clock.now = now
    assert (budget.spent(), budget.expired()) == (spent, spent == 1)


def test_without_a_deadline_the_clock_changes_nothing(clock):
    budget = Budget(iterations=100, began=0, done=25)
    clock.now = 1e9
    assert budget.spent() == 0.25


def test_a_share_is_of_the_time_left_and_counts_its_own_iterations(clock):
    clock.now = 2
    share = Budget(deadline=10, iterations=100, began=0, done=40).share("tabu", 0.25, 7)
    assert (share.stage, share.seconds_left(), share.iterations) == ("tabu", 2, 7)
    assert share.spent() == 0


def test_a_share_of_a_passed_deadline_has_expired(clock):
    clock.now = 11
    assert Budget(deadline=10, began=0).share("tabu", 0.5).expired()


def test_an_interrupt_ends_a_budget_and_its_shares():
    budget = Budget(interrupted=lambda: True)
    assert (budget.expired(), budget.seconds_left()) == (True, 0)
    assert budget.share("tabu", 0.5).expired()


def test_extra_time_outlasts_an_interrupt_and_the_iterations(clock):
    extra = Budget(iterations=5, done=5, interrupted=lambda: True).extra_time(2)
    assert not extra.expired()
    clock.now = 2
    assert extra.expired()


def test_a_listener_is_not_told_again_at_once(clock):
    heard = []
    budget = Budget(stage="refine", listener=heard.append, run_deadline=10)
    for clock.now, cost in ((0, 30), (REPORT_EVERY / 2, 20), (4, 10)):
        budget.report(cost, 1)
    assert heard == [Progress("refine", 10, 30, 1), Progress("refine", 6, 10, 1)]


def test_a_run_with_no_deadline_reports_no_time_left():
    heard = []
    Budget(iterations=5, listener=heard.append).report()
    assert [progress.seconds_left for progress in heard] == [None]
