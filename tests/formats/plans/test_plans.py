import pytest

from hfcvrp.formats.plans.reader import ReadPlan, read_plan
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score

PROBLEM = Problem(
    ids=["depot", "007", "=1+1", "Café", "'t Hof", "left"],
    coordinates=[[node, node % 2] for node in range(6)],
    demand=[0, 1, 1, 1, 1, 1],
    fleet=[VehicleType(name="van", count=2), VehicleType(name="+bike", count=1)],
)
PLAN = {0: [3, 1], 2: [2, 4]}


@pytest.fixture
def read(tmp_path):
    def read(content, name="plan.csv", problem=PROBLEM, feedback=None):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_plan(tmp_path / name, problem, feedback)

    return read


@pytest.mark.parametrize("suffix", [".sol", ".json", ".csv"])
@pytest.mark.parametrize("plan", [PLAN, {}])
def test_what_we_write_reads_back_whatever_the_file_is_called(read, suffix, plan):
    data = render(suffix, score(PROBLEM, plan))
    assert read(data, f"plan{suffix}") == read(data, "plan") == ReadPlan(plan, [])


@pytest.mark.parametrize(
    "text",
    [
        "Route #1: 3 1\nRoute #2:\nRoute #3: 2 4\nCost: 5\nTime 2.5",
        "Instance name : c1\r\nSolution\r\nRoute  1 : 3 1\r\nRoute  3 : 2 4\r\n",
        "route #3: 0 2 4 0\nroute #1: 0 -> 3 -> 1 -> 0",
        "Route #0: 3, 1\nRoute #2: [2, 4]",
    ],
)
def test_other_solvers_spell_a_sol_file_their_own_way(read, text):
    assert read(text, "plan.sol") == ReadPlan(PLAN, [])


@pytest.mark.parametrize(
    "text",
    [
        "Monday\n\nStop;Vehicle;Sequence\n7;van-1;2\n't Hof;+bike;2\nCAFÉ;Van-1;1\n=1+1;'+bike;1",
        "vehicle;sequence;stop\nvan-1;1E0;007\nvan-1;0,5;Café\n+bike;9;=1+1\n+bike;10;'t Hof",
        "vehicle,sequence,stop\nvan-1,1,Café\nvan-1,1,007\n+bike,4,=1+1\n+bike,,'t Hof\n,3,left",
        "vehicle\tstop\nvan-1\tCafé\nvan-1\t007\nvan-1\tdepot\nTotal\t\n+bike\t=1+1\n+bike\t't Hof",
    ],
    ids=["sorted", "renumbered", "moved", "no sequence"],
)
def test_an_edited_sheet_means_what_the_planner_meant(read, text):
    assert read(text.encode("cp1252")) == ReadPlan(PLAN, [])


def test_rows_against_their_sequence_get_a_notice(read):
    notices = []
    read("vehicle,sequence,stop\nvan-1,1,007\nvan-1,2,Café", feedback=Feedback(notices.append))
    assert not notices
    read("vehicle,sequence,stop\nvan-1,2,007\nvan-1,1,Café", feedback=Feedback(notices.append))
    assert "not in driving order" in notices[0]


def test_a_sheet_saved_as_a_workbook_reads_back(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("routes")
    for row in [["vehicle", "sequence", "stop"], ["van-2", 1.5, 7], ["van-2", 1, "Café"]]:
        sheet.append(row)
    book.save(tmp_path / "plan.xlsx")
    assert read_plan(tmp_path / "plan.xlsx", PROBLEM) == ReadPlan({1: [3, 1]}, [])


def test_a_number_that_fits_two_ids_is_not_guessed(read):
    problem = PROBLEM.replace(ids=["depot", "007", "07", "a", "b", "c"])
    plan = read("vehicle,stop\nvan-1,7\nvan-1,07", problem=problem)
    assert plan.assignment == {0: [2]}
    assert [fault.text for fault in plan.unknown] == ["route van-1: there is no stop 7"]


def test_a_vehicle_keeps_its_route_when_its_row_gains_others(read):
    assert read('{"routes": [{"vehicle": "van", "stops": [7]}]}').assignment == {0: [1]}


def test_a_plan_from_before_the_fleet_had_names_goes_by_number(read):
    assert read("vehicle,stop\n3,007\n1,left") == ReadPlan({2: [1], 0: [5]}, [])
    assert read("vehicle,stop\n3,007\nvan-1,left").assignment == {0: [5]}


def test_what_the_problem_lacks_is_named_and_the_rest_is_kept(read):
    plan = read("Route #1: 1 99\nRoute #4: 2\nRoute #5:", "plan.sol")
    assert plan.assignment == {0: [1]}
    assert [fault.text for fault in plan.unknown] == [
        "route 1: there is no stop 99; nodes count from 0 to 5",
        "route 4: the fleet has no such vehicle",
    ]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("plan.json", "", "empty"),
        ("plan.sol", "No solution found", "no line like"),
        ("plan.sol", "Route #1: 1\nRoute #1: 2", "line 2: route 1 is listed twice"),
        ("plan.sol", "Route #1: 1 x", "line 1: 'x'"),
        ("plan.sol", "Route #1: 1\n2\nCost 3", "line 2: a route is written"),
        ("plan.sol", "Route #1 1 2\nCost 3", "line 1: a route is written"),
        ("plan.json", '{"routes":\n[', "line 2: not valid JSON"),
        ("plan.json", "[]", '"routes"'),
        ("plan.json", '{"routes": [{"vehicle": "van-1", "stops": [null]}]}', "entry 1"),
        ("plan.csv", "id,x,y\nA,1,2", "no plan"),
        ("plan.csv", "vehicle,sequence,stop\nvan-1,first,007", "row 2: sequence 'first'"),
        ("plan.csv", "vehicle,sequence,stop\nvan-1,1,", "row 2: the stop is empty"),
    ],
)
def test_an_unreadable_plan_is_refused_with_its_place(read, name, text, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(text, name)
