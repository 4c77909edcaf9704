"""The price of leaving a parcel out while a fleet is on trial."""

from math import inf

import pytest
from searches import lookups_for, plan_of, search_from
from trials import street

from hfcvrp.stages.refine.fleet.prices import Prices

LONELY, BY_COURIER = 5, 4


@pytest.fixture
def search():
    lookups = lookups_for(street(1, 2, 3, 4, 30, outsource_cost=[inf, inf, inf, inf, 7, inf]))
    return search_from(lookups, plan_of(lookups, [1, 2, 3, 4, 5]), 100)


def test_a_lonely_stop_starts_dearer_and_a_couriers_price_is_kept(search):
    urgency = Prices(search).urgency()
    assert 0 < urgency[2] < urgency[LONELY] < 1
    assert urgency[BY_COURIER] == 1


def test_a_price_rises_while_its_stop_is_out_and_fades_for_the_next_fleet(search):
    prices = Prices(search)
    first = prices.urgency()
    prices.raise_left(plan_of(search.lookups, [1, 3, 5]))
    faded = prices.faded().urgency()
    assert first[2] < faded[2] < prices.urgency()[2]
    assert (prices.urgency() != first).nonzero()[0].tolist() == [2]


def test_a_plan_is_valued_with_the_parcels_that_it_still_owes(search):
    prices = Prices(search)
    owing, outsourcing = (plan_of(search.lookups, r) for r in ([1, 3, 4, 5], [1, 2, 3, 5]))
    assert prices.value(owing) > owing.cost
    assert prices.value(outsourcing) == outsourcing.cost
