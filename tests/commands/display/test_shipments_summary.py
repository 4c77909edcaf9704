"""Shipments and the prices of a request in the terminal."""

from dataclasses import replace
from math import inf

import pytest
from rich.console import Console
from written_days import courier_day, day_of_times_alone, request_day

from hfcvrp.commands.display.plan_report import parts
from hfcvrp.commands.display.results import summary
from hfcvrp.formats.plans.json_writer import result
from hfcvrp.reports.costs import cost_parts


def shown(plan):
    record, console = result(plan), Console(width=100, record=True)
    console.print(*parts(plan, record, summary(record, with_runs=False)))
    return " ".join(console.export_text().split())


def test_shipments_are_counted_and_the_peak_stands_beside_the_load():
    out = shown(courier_day())
    assert "Stops Load Peak" in out
    assert "van-1 5 11 9 " in out
    assert "2 of 3 shipments delivered" in out
    assert not any(word in shown(courier_day(shipments=())) for word in ("Peak", "shipment"))


def test_a_shipment_by_courier_is_one_parcel():
    assert "1 parcel outsourced to a courier, for 8 " in shown(
        courier_day(outsource_cost=[inf] * 7 + [8])
    )


def test_the_cost_names_what_is_priced_and_no_distance_that_is_free():
    out = shown(request_day())
    assert "Cost: priced legs 5, driving time 20, time at stops 16, fixed costs 7." in out
    assert "bike 23:00 25:05 2 h 05 0 h 40 23:20, 24:00" in out


def test_the_parts_add_up_with_every_price_at_once():
    prices = {"rate": 2, "cost_per_hour": 6, "breaks": ()}
    fleet = [replace(kind, **prices) for kind in request_day().problem.fleet]
    plan = request_day(fleet=fleet, sites=None, service_by_category={}, setup_by_category={})
    paid = {part.label: part.cost for part in cost_parts(plan)}
    assert paid == pytest.approx(
        {"distance": 120, "priced legs": 5, "driving time": 20, "time at stops": 6}
        | {"hours": (73 + 26) / 10, "fixed costs": 7}
    )
    assert sum(paid.values()) == pytest.approx(plan.cost)


def test_a_request_of_times_alone_has_no_distance():
    assert "Distance not known for 1 vehicle," in shown(day_of_times_alone())
