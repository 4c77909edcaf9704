"""What a replan is said to have changed, and whom to ring."""

from dataclasses import replace

from replanned_days import FLEET, STOPS, Z_CANCELLED, bad_morning, replan

from hfcvrp.reports.under_way.news import news

X_LEFT_LATE = "id,status,time\nW,done,8:20\nX,done,9:00\n"  # by 20 minutes
NO_WINDOWS = STOPS.replace("9:00", "")


def told(plan):
    (only,) = news(plan, each_stop=False)
    return only


def rows(plan, name):
    found = (each.rows for each in told(plan).listings if each.id == name)
    return [list(row.cells) for row in next(found, [])]


def calls(plan):
    return {row[0]: row[-1] for row in rows(plan, "ring-customers")}


def test_a_day_on_time_says_that_nothing_changed_and_lists_nothing(tmp_path):
    assert told(replan(tmp_path, "8:25")) == ("Planned again at 08:25: nothing changed.", [], [])


def test_a_checked_replan_claims_nothing_of_the_plan_before_it(tmp_path):
    checked = replace(replan(tmp_path, "8:25"), method=None)
    assert told(checked).headline == "Planned again at 08:25."


def test_each_change_has_its_old_and_new_time_and_vehicle(tmp_path):
    plan = bad_morning(tmp_path)
    counts = "5 stops changed (2 gone, 2 on another vehicle, 1 retimed)"
    assert told(plan).headline == f"Planned again at 09:10: {counts}."
    assert told(plan).remarks == [
        "east is out of service at A.",
        "west collects 2 parcels from east at 10:10.",
    ]
    assert rows(plan, "changes") == [
        ["W (Wim)", "gone", "08:10 west", "the visit failed"],
        ["Z", "gone", "09:10 west", "cancelled"],
        ["B (Bea)", "moved", "08:30 east", "10:30 west"],
        ["C", "moved", "08:50 east", "10:50 west"],
        ["Y (Yan)", "retimed", "08:50 west", "09:20 west"],
    ]


def test_both_drivers_of_a_handover_are_told(tmp_path):
    orders = "Collect 2 parcels from east at A, 10:10. Add B, C. Leave out Z."
    assert rows(bad_morning(tmp_path), "ring-drivers") == [
        ["east", "Ann", "Hand 2 parcels to west at 10:10."],
        ["west", "Bo", f"{orders} After Y (Yan), go to A."],
    ]


def test_a_driver_who_was_idle_is_told_when_to_leave(tmp_path):
    plan = replan(tmp_path, "8:25", STOPS + "N,,0,10,10,8:45,,,\n")
    assert rows(plan, "ring-drivers") == [["spare", "Cy", "Add N. Leave at 08:25."]]
    assert calls(plan) == {}


def test_a_driver_whose_stops_are_all_gone_is_told_to_stay(tmp_path):
    plan = replan(tmp_path, "7:30", Z_CANCELLED, routes={"spare": "Z"}, lock=["spare"])
    assert rows(plan, "ring-drivers")[-1] == ["spare", "Cy", "Leave out Z. Stay at the depot."]


def test_customers_are_rung_unless_they_cancelled(tmp_path):
    late = "Now at 09:20, 20 min late: the window closes at 09:00."
    assert rows(bad_morning(tmp_path), "ring-customers") == [
        ["W (Wim)", "", "ask at the desk", "The visit failed. Agree another."],
        ["B (Bea)", "", "+44 20 7946 0002", "Now at 10:30, not 08:30."],
        ["C", "", "", "Now at 10:50, not 08:50."],
        ["Y (Yan)", "", "+44 20 7946 0003", late],
    ]


def test_a_promise_that_still_holds_spares_the_call(tmp_path):
    plan = replan(tmp_path, "9:00", NO_WINDOWS, progress=X_LEFT_LATE)
    assert calls(plan) == {"Y (Yan)": "Now at 09:10, not 08:50.", "Z": "Now at 09:30, not 09:10."}
    assert list(calls(replace(plan, promises={"Y": (510, 570)}))) == ["Z"]


def test_a_missed_promise_is_named(tmp_path):
    morning = replace(replan(tmp_path, "7:00", NO_WINDOWS), promises={"Y": (510, 540)})
    plan = replan(tmp_path, "9:00", NO_WINDOWS, progress=X_LEFT_LATE, start=morning)
    assert calls(plan)["Y (Yan)"] == "Now at 09:10, 10 min late: promised 08:30–09:00."


def test_no_one_is_rung_about_a_late_stop_that_is_over(tmp_path):
    plan = replan(tmp_path, "9:20", progress=X_LEFT_LATE + "Y,done,9:20\n")
    assert (plan.late_stops, list(calls(plan))) == (1, ["Z"])


def test_a_parcel_that_no_one_can_collect_needs_a_call(tmp_path):
    plan = replan(tmp_path, "8:15", out_of_service=["east", "west", "spare"])
    assert "spare is out of service at the depot." in told(plan).remarks
    assert calls(plan)["C"].startswith("Not today: ")
    assert rows(plan, "ring-drivers")[0] == ["east", "Ann", "Out of service: no more stops."]


def test_an_overrun_is_told(tmp_path):
    fleet = FLEET.replace("shift_start", "shift_start,shift_end").replace("8:00", "8:00,10:00")
    plan = replan(tmp_path, "9:00", NO_WINDOWS, fleet, X_LEFT_LATE)
    assert told(plan).remarks == ["west overruns its working day by 20 min."]
