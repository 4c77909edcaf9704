"""`check` of a day of seven hours that leaves as its break's window opens, at 11:30."""

import json

import pytest

STOPS = "id,type,x,y,service_min\nYard,depot,0,0,\nA,,10,0,120\nB,,20,0,120\nC,,30,0,120\n"
FLEET = (
    "name,fuel,capacity,cost_per_km,cost_per_hour,speed_kmh,shift_start,break_min,break_open,"
    "break_close,max_hours\nvan,diesel,{capacity},1,60,60,8:00,30,11:30,13:30,{hours}\n"
)
ROUTE = {"vehicle": "van", "stops": ["A", "B", "C"]}
STEPS = [{"type": "depart", "id": "Yard", "start": 690}]
TIMED = {
    "plan.json": json.dumps({"routes": [ROUTE | {"departure": 690, "end": 1110}]}),
    "plan.csv": "vehicle,sequence,stop,set_off\nvan,1,A,11:30\nvan,2,B,13:40\nvan,3,C,15:50\n",
}
UNTIMED = {
    "plan.sol": "Route #1: 1 2 3\n",
    "plan.json": json.dumps({"routes": [ROUTE]}),
    "plan.csv": "vehicle,sequence,stop\nvan,1,A\nvan,2,B\nvan,3,C\n",
}
MISSING = "route van: it works from 11:30 to 18:30 without its break of 30 min"


@pytest.fixture
def check(cli):
    def run(name, plan, *more, hours=10, capacity=9, stops=STOPS, code=0):
        cli.write("stops.csv", stops)
        cli.write("fleet.csv", FLEET.format(hours=hours, capacity=capacity))
        cli.write(name, plan)
        words = ("check", "stops.csv", name, "--fleet", "fleet.csv", "--strict", "--json", *more)
        result = json.loads(cli.here(*words, code=code).stdout)
        return result | {"notices": "\n".join(result.get("notices", []))}

    return run


@pytest.mark.parametrize("name", TIMED)
@pytest.mark.parametrize("hours", [7, 10])
def test_a_plan_with_times_and_no_steps_keeps_its_timetable(check, name, hours):
    result = check(name, TIMED[name], "-o", "again.csv", hours=hours)
    assert (result["cost"], result["routes"][0]["departure"], result["faults"]) == (480, 690, [])
    assert MISSING in result["notices"]


@pytest.mark.parametrize("name", UNTIMED)
def test_a_plan_with_no_times_takes_the_break_where_it_fits(check, name):
    result = check(name, UNTIMED[name])
    assert (result["cost"], result["faults"], result["notices"]) == (510, [], "")


@pytest.mark.parametrize("name", UNTIMED)
def test_a_plan_with_no_times_and_no_room_gets_the_notice(check, name):
    result = check(name, UNTIMED[name], hours=7)
    assert (result["cost"], result["faults"]) == (480, [])
    assert MISSING in result["notices"]


def test_a_plan_with_steps_takes_the_break_or_gets_the_fault(check):
    plan = json.dumps({"routes": [ROUTE | {"departure": 690, "steps": STEPS}]})
    roomy = check("plan.json", plan)
    assert (roomy["cost"], "one is added at" in roomy["notices"]) == (510, True)
    tight = check("plan.json", plan, hours=7, code=1)
    assert (len(tight["faults"]), MISSING in tight["notices"]) == (1, False)


def test_a_sheet_with_a_row_for_the_break_takes_it(check):
    result = check("plan.csv", TIMED["plan.csv"] + "van,break,(break),\n")
    assert (result["cost"], result["notices"]) == (510, "")


def test_the_other_faults_of_such_a_route_stay(check):
    result = check("plan.json", TIMED["plan.json"], hours=7, capacity=2, code=1)
    assert [fault["by"] for fault in result["violations"]] == [1]
    assert MISSING in result["notices"]


def test_a_day_that_spans_the_window_is_never_spared(check):
    stops = STOPS.replace("service_min", "service_min,close").replace("10,0,120", "10,0,120,9:00")
    result = check("plan.json", TIMED["plan.json"], hours=7, stops=stops, code=1)
    assert (len(result["faults"]), "without its break" in result["notices"]) == (1, False)


def test_a_sheet_with_several_breaks_and_late_stops_reads_back(cli):
    cli.write("stops.csv", "id,type,x,y,close,setup_min\nYard,depot,0,0,,\nA,,300,0,12:00,5\n")
    fleet = "fuel,capacity,speed_kmh,shift_start,break_min,break_after_driving_hours\n"
    cli.write("fleet.csv", fleet + "diesel,9,60,8:00,45,4.5\n")
    day = ("stops.csv", "--fleet", "fleet.csv", "--late-cost", 1, "--strict", "--json")
    solved = json.loads(cli.here(*day, "--iterations", 5, "--threads", 1, "-o", "plan.csv").stdout)
    assert (cli.folder / "plan.csv").read_text("utf-8").count("(break)") == 2
    checked = json.loads(cli.here("check", *day, "plan.csv").stdout)
    assert (checked["routes"], checked["notices"]) == (solved["routes"], solved["notices"])
