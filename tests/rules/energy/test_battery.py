"""Use and charging, on the line of `line_days`."""

from line_days import day

from hfcvrp.rules.scoring import score


def test_a_van_stays_until_it_has_the_charge_for_its_next_trip():
    van = {"max_trips": 2, "battery": 50, "use_empty": 1, "charge_kw": 30, "cost_per_hour": 60}
    [route] = score(day(van), {0: [1, 0, 2]}).routes
    assert [(t.stops, t.departure, t.end, t.charged) for t in route.trips] == [
        (("A",), 0, 20, 0),
        (("B",), 40, 80, 10),
    ]
    assert (route.path, route.cost) == ((0, 1, 0, 2, 0), 60 + 80)


def test_energy_rises_with_what_is_collected():
    van = {"capacity": 4, "battery": 999, "use_empty": 1, "use_full": 5, "end_at": "last stop"}
    [route] = score(day(van, pickup=[0, 1, 0, 0, 0]), {0: [1, 3]}).routes
    assert (route.path, route.energy) == ((0, 1, 3, 3), (10 * 5, 20 * 4, 0))
