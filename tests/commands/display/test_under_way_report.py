"""A day under way in the terminal."""

from dataclasses import replace

from replanned_days import FLEET, PROGRESS, STOPS, bad_morning, files, printed, replan
from report_days import whole_day

from hfcvrp.reports.costs import cost_parts


def test_the_terminal_leads_with_the_changes_and_lists_only_the_stops_ahead(tmp_path):
    out = printed(bad_morning(tmp_path))
    assert out.startswith("Planned again at 09:10: 5 stops changed")
    assert "B (Bea) +44 20 7946 0002 Now at 10:30, not 08:30." in out
    assert "east Ann 1 1 10 out of service west Bo 4 4 120 Y (Yan), B (Bea), C " in out


def test_a_long_list_is_cut_and_says_where_the_rest_is(tmp_path):
    new = "".join(f"N{number},,0,{number},1,,,,\n" for number in range(1, 16))
    out = printed(replan(tmp_path, "8:25", STOPS + new, FLEET.replace(",9,", ",20,")))
    assert ("Changes (15)" in out, out.count(" new ")) == (True, 12)
    assert "... and 3 more. -o plan.html lists them all." in out


def test_a_vehicle_that_served_no_stop_has_its_row(tmp_path):
    plan = replan(
        tmp_path, "9:00", progress="id,status,time\nA,failed,8:20\n", routes={"east": "A"}
    )
    assert "east Ann 0 0 20 - " in printed(plan)


def test_the_time_at_stops_is_priced_with_failed_visits_and_handovers(tmp_path):
    plan = bad_morning(tmp_path)
    routes = [replace(r, type=replace(r.type, cost_per_task_hour=6)) for r in plan.routes]
    problem = plan.problem.replace(fleet=[route.type for route in routes])
    parts = cost_parts(replace(plan, problem=problem, routes=tuple(routes)))
    assert ("time at stops", 7, "1 h 10") in parts


def test_check_sets_each_vehicles_day_beside_its_plan(cli):
    stops, fleet, plan, rows = files(cli.folder, STOPS, FLEET, PROGRESS)
    out = cli.here("check", stops, plan, "--fleet", fleet, "--progress", rows).stdout
    assert out.startswith("Driven against planned: 2 of 7 stops done, 1 failed, 4 open.")
    assert "west 1 1 2 30 min behind 20 km 20 km" in " ".join(out.split())


def test_promises_locks_and_usual_vehicles_are_told_only_where_they_are_set():
    plan = whole_day()
    assert not any(word in printed(plan) for word in ("promised", "Locked", "usual", "ahead"))
    out = printed(replace(plan, promises={"B": (510, 540)}, locked={"C"}, familiar_ratio=0.75))
    assert "A window is promised at 1 stop." in out
    assert "Locked to their vehicle: C." in out
    assert "75% of the stops that have a usual vehicle are with it." in out
