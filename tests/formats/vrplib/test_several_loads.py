import pytest

import hfcvrp

FILE = """DIMENSION: 3
VEHICLES: 2
{capacity}
NODE_COORD_SECTION
1 0 0
2 3 4
3 3 5
DEMAND_SECTION
1 0 0
2 1 6
3 1 {last}
{more}
DEPOT_SECTION
1
EOF
"""


@pytest.fixture
def read(tmp_path):
    def read(capacity="CAPACITY_SECTION\n1 10 8\n2 10 7", last=5, more=""):
        (tmp_path / "a.vrp").write_text(FILE.format(capacity=capacity, last=last, more=more))
        return hfcvrp.read(tmp_path / "a.vrp")

    return read


def test_each_further_value_is_a_measure_with_its_own_capacity(read):
    problem = read(more="BACKHAUL_SECTION\n1 0 0\n2 0 0\n3 2 3")
    assert [(m.demand.tolist(), m.pickup.tolist()) for m in problem.measures] == [
        ([0, 1, 1], [0, 0, 2]),
        ([0, 6, 5], [0, 0, 3]),
    ]
    assert [(k.capacity, k.capacities) for k in problem.fleet] == [(10, {"2": 8}), (10, {"2": 7})]


@pytest.mark.parametrize(("capacity", "routes"), [("CAPACITY: 10 8", 2), ("CAPACITY: 10 11", 1)])
def test_one_line_may_give_every_vehicles_capacities(read, capacity, routes):
    assert len(hfcvrp.solve(read(capacity), iterations=10).routes) == routes


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"capacity": "CAPACITY: 10"}, "line 9: DEMAND_SECTION has 2 values .* CAPACITY has 1"),
        ({"last": ""}, "line 13: a row of DEMAND_SECTION needs 3 values"),
        ({"last": -1}, "line 13: -1 in DEMAND_SECTION is negative"),
        ({"capacity": "CAPACITY:" + " 1" * 9}, "line 3: .* the limit is 8"),
    ],
)
def test_measures_that_do_not_match_are_refused_by_line(read, change, cause):
    with pytest.raises(hfcvrp.InputError, match=cause):
        read(**change)
