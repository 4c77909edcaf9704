"""`--traffic`, `--setup`, `--late-cost` and `--max-late`, on each command and in Python."""

import json
from math import inf

import pytest

import hfcvrp

QUICK = ("--iterations", 5, "--threads", 1)
SOLOMON = """\
tiny

VEHICLE
NUMBER CAPACITY
2 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 900 0
1 30 0 1 0 20 5
"""


@pytest.fixture
def traffic(cli):
    return cli.write("traffic.csv", "from,factor\n0:00,2\n12:00,1\n")


def test_the_options_serve_a_benchmark_file(cli, traffic):
    file = cli.write("tiny.txt", SOLOMON)
    with pytest.warns(UserWarning, match="takes this file's times as minutes"):
        problem = hfcvrp.read(file, setup=4, late_cost=0, max_late=15, traffic=traffic)
    assert problem.setup.tolist() == [0, 4]
    assert (problem.late_cost.tolist(), problem.max_late.tolist()) == ([inf, 0], [inf, 15])
    assert problem.traffic_for(problem.fleet[0]).factors == (2, 1)


def test_a_price_on_lateness_needs_a_window_in_a_benchmark_file_too(cli, vrp):
    refusal = cli.here(vrp("plain.vrp"), "--late-cost", 1, "--strict", code=2).stderr
    assert "--late-cost has no effect" in refusal


@pytest.mark.parametrize("option", ["--setup", "--late-cost", "--max-late"])
@pytest.mark.parametrize("value", ["-1", "1e99"])
def test_a_value_out_of_bounds_names_its_option(cli, day, option, value):
    assert f"{option}: " in cli.here(*day, option, value, code=2).stderr


def test_the_traffic_table_is_an_input_like_any_other(cli, day, traffic):
    before = traffic.read_text()
    cli.here(*day, "--traffic", traffic, "-o", traffic, code=2)
    assert traffic.read_text() == before
    refusal = cli.here("-", "--vehicles", 1, "--traffic", "-", code=2).stderr
    assert "can be read only once" in refusal


def test_a_traffic_table_in_a_folder_is_no_instance(cli, day, traffic):
    lines = cli.here(".", *day[1:], *QUICK, "--json").stdout.splitlines()
    assert [json.loads(line)["name"] for line in lines] == ["stops"]


def test_other_traffic_is_solved_again_on_resuming(cli, day, traffic):
    resume = (*day, *QUICK, "--traffic", traffic, "--out-dir", "plans", "--resume")
    cli.here(*resume)
    assert "already finished" in cli.here(*resume).stderr
    traffic.write_text("from,factor\n0:00,3\n")
    assert "solving again" in cli.here(*resume).stderr


def test_check_and_transition_take_the_options(cli, day, traffic):
    hours = ("--traffic", traffic, "--setup", 5, "--strict")
    cli.here(*day, *QUICK, "-o", "plan.sol")
    cli.here("check", *day, "plan.sol", *hours)
    cli.here("transition", *day, *QUICK, "--step", 3, *hours)


def test_the_traffic_reaches_a_search_in_another_process(cli, day, traffic):
    traffic.write_text("from,factor\n0:00,2\n")
    [result] = cli.results(*day, *QUICK, "--traffic", traffic, "--jobs", 2, "--runs", 2)
    assert result["longest_day"] == 2 * 160
