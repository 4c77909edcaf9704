import json


def test_a_valid_plan_is_scored_and_not_trusted(cli, day):
    cli.write("plan.sol", "Route #1: 1\nRoute #2: 2\nRoute #3: 3\nCost 1\n")
    [result] = cli.results("check", *day, "plan.sol")
    assert (result["cost"], result["co2_kg"], result["faults"]) == (280, 28, [])
    assert result["violations"] == []


def test_each_broken_rule_is_named_with_its_route_and_stop(cli, day):
    cli.write(
        "sheet.csv", "vehicle,sequence,stop\ndiesel-2,1,near\ndiesel-2,2,mid\ndiesel-1,1,zz\n"
    )
    words = " ".join(cli("check", *day, "sheet.csv", code=1).stdout.split())
    assert "2 faults" in words
    assert "route diesel-2: load 2 exceeds the capacity of 1, from stop mid" in words
    assert "zz" in words


def test_each_fault_has_its_violation_in_the_same_order(cli, day):
    routes = [("diesel-2", ["near", "mid"]), ("diesel-1", ["zz", "near"])]
    routes += [("lorry", ["near"]), ("diesel-2", ["mid"])]
    cli.write("plan.json", json.dumps({"routes": [{"vehicle": v, "stops": s} for v, s in routes]}))
    result = json.loads(cli("check", *day, "plan.json", "--json", code=1).stdout)
    assert result["violations"] == [
        {"rule": "unknown_stop", "vehicle": "diesel-1", "stop": "zz", "by": None},
        {"rule": "unknown_vehicle", "vehicle": "lorry", "by": None},
        {"rule": "repeated_vehicle", "vehicle": "diesel-2", "by": None},
        {"rule": "load", "vehicle": "diesel-2", "stop": "mid", "by": 1},
        {"rule": "repeated_stop", "vehicle": "diesel-2", "stop": "near", "by": None},
    ]
    assert [fault.split(":")[0] for fault in result["faults"]] == [
        f"route {each['vehicle']}" for each in result["violations"]
    ]


def test_a_missing_stop_is_a_fault_only_with_require_all(cli, day):
    cli.write("plan.sol", "Route #1: 1\n")
    assert "breaks no rule" in cli("check", *day, "plan.sol").stdout
    cli("check", *day, "plan.sol", "--require-all", code=1)


def test_a_result_can_be_piped_in_and_written_in_another_format(cli, day):
    solved = cli(*day, "--json", "--iterations", 50).stdout
    [checked] = cli.results("check", *day, "-", "-o", "routes.csv", given=solved)
    assert checked["routes"] == json.loads(solved)["routes"]
    assert "diesel-3" in (cli.folder / "routes.csv").read_text("utf-8")


def test_the_plan_is_never_overwritten(cli, day):
    cli.write("plan.sol", "Route #1: 1\n")
    assert "overwrite" in cli("check", *day, "plan.sol", "-o", "plan.sol", code=2).stderr
