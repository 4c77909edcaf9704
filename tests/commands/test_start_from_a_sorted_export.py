"""Row numbers change when an export is sorted; the stops of a plan do not."""

import pytest

import hfcvrp

FLEET = "name,fuel,capacity,cost_per_km,max_stops\ncheap,diesel,9,1,1\ndear,diesel,9,2,1\n"
DAY = ("--fleet", "fleet.csv", "--depot", "0,0")
FAR, NEAR = "30,0", "0,10"  # the cheap van takes the far stop


def write(cli, header, *rows):
    (cli.folder / "fleet.csv").write_text(FLEET)
    (cli.folder / "stops.csv").write_text("\n".join([header, *rows]))


def served(result):
    return {route["vehicle"]: route["stops"] for route in result["routes"]}


@pytest.mark.parametrize("plan", ["plan.csv", "plan.json"])
@pytest.mark.parametrize(
    ("header", "far", "near", "how"),
    [
        ("Auftrag,x,y", f"N1,{FAR}", f"N2,{NEAR}", "label"),
        ("Kunde,x,y", f"Ann,{FAR}", f"Ann,{NEAR}", "label"),
        ("x,y", FAR, NEAR, "position"),
    ],
)
def test_each_stop_keeps_its_van(cli, plan, header, far, near, how):
    write(cli, header, far, near)
    (before,) = cli.results("stops.csv", *DAY, "--iterations", 10, "-o", plan)
    (same,) = cli.results("check", "stops.csv", plan, *DAY)
    write(cli, header, near, far)
    (after,) = cli.results("check", "stops.csv", plan, *DAY)
    assert served(before) == served(same) == {"cheap": ["2"], "dear": ["3"]}
    assert served(after) == {"cheap": ["3"], "dear": ["2"]}
    assert ("notices" in same, f"found by their {how}" in after["notices"][0]) == (False, True)


@pytest.mark.parametrize(
    ("rows", "routes", "said"),
    [
        ((f"N9,{FAR},", f"N2,{NEAR},"), {"dear": ["3"]}, "there is no stop 2 (N1)"),
        ((f"N2,{NEAR},", f"N1,{FAR},cancelled"), {"dear": ["2"]}, "3 (cancelled)"),
        ((f"N2,{NEAR},", "N1,31,0,"), {"cheap": ["3"], "dear": ["2"]}, "2 (N1) is now 3"),
    ],
)
def test_a_row_that_is_new_cancelled_or_moved_is_told_by_its_label(cli, rows, routes, said):
    write(cli, "Auftrag,x,y,Status", f"N1,{FAR},", f"N2,{NEAR},")
    cli.results("stops.csv", *DAY, "--iterations", 10, "-o", "plan.csv")
    write(cli, "Auftrag,x,y,Status", *rows)
    (result,) = cli.results("check", "stops.csv", "plan.csv", *DAY, code=int("no stop" in said))
    assert served(result) == routes
    assert said in " ".join(result["faults"] + result.get("notices", []))


@pytest.mark.parametrize("flipped", [False, True])
def test_an_order_number_may_be_the_id_on_one_day_and_the_label_on_another(cli, flipped):
    days = [
        ((f"N1,Box,{FAR}", f"N2,Box,{NEAR}"), {"cheap": ["N1"], "dear": ["N2"]}),
        ((f"N2,Box,{NEAR}", "N2,Jar,,", f"N1,Box,{FAR}"), {"cheap": ["4"], "dear": ["2"]}),
    ][:: -1 if flipped else 1]
    write(cli, "Order number,Item,x,y", *days[0][0])
    cli.results("stops.csv", *DAY, "--iterations", 10, "-o", "plan.json")
    write(cli, "Order number,Item,x,y", *days[1][0])
    assert served(cli.results("check", "stops.csv", "plan.json", *DAY)[0]) == days[1][1]


def test_a_plan_in_python_is_carried_over_by_its_labels(cli):
    def read(*rows):
        write(cli, "Auftrag,x,y", *rows)
        return hfcvrp.read(cli.folder / "stops.csv", fleet=cli.folder / "fleet.csv", depot=(0, 0))

    plan = hfcvrp.solve(read(f"N1,{FAR}", f"N2,{NEAR}"), iterations=10)
    with pytest.warns(UserWarning, match=r"2 \(N1\) is now 3"):
        hfcvrp.solve(read(f"N2,{NEAR}", f"N1,{FAR}"), iterations=10, start=plan)


def test_hundreds_of_unknown_stops_are_one_notice_and_the_json_keeps_all(cli):
    write(cli, "id,x,y", f"A,{FAR}")
    gone = "".join(f"cheap,gone {chr(0x4E00 + n)}\n" for n in range(438))
    (cli.folder / "old.csv").write_text(f"vehicle,stop\n{gone}lorry,A\n", "utf-8")
    done = cli("stops.csv", *DAY, "--iterations", 10, "--start", "old.csv", "-o", "new.json")
    stops, vehicles = (line for line in done.stderr.splitlines() if "old.csv" in line)
    assert (stops.count("there is no stop"), "438 in all" in stops) == (3, True)
    assert "lorry" in vehicles
    assert (cli.folder / "new.json").read_text().count("there is no stop") == 438
