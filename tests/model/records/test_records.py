"""Each record stands by itself, and checks its own fields."""

from dataclasses import FrozenInstanceError

import pytest

from hfcvrp import InputError, VehicleType
from hfcvrp.model.records.fleet import Fleet
from hfcvrp.model.records.input_record import InputRecord
from hfcvrp.model.records.jobs import Jobs
from hfcvrp.model.records.places import Places
from hfcvrp.model.records.travel import Travel

PLACES = Places(size=4, coordinates=[(0, 0), (3, 4), (6, 8), (0, 1)], parking=[3])
JOBS = Jobs(places=PLACES, demand=[0, 1, 2, 0])


def test_depots_and_parking_places_are_no_stops():
    assert JOBS.stops.tolist() == [1, 2]


def test_travel_measures_between_the_places():
    assert Travel(places=PLACES).distance(0, 2) == 10


def test_a_type_with_no_count_has_a_vehicle_for_each_stop():
    assert len(Fleet(places=PLACES, jobs=JOBS, fleet=[VehicleType()]).vehicles) == 2


def test_a_record_is_frozen():
    with pytest.raises(FrozenInstanceError):
        JOBS.margin = 5


@pytest.mark.parametrize(
    ("record", "given", "cause"),
    [
        (Places, {"size": 2, "parking": [0]}, "parking must name nodes that are not depots"),
        (Places, {"size": 1, "coordinates": [(0, 91)], "geographic": True}, "then latitude"),
        (Jobs, {"places": PLACES, "demand": [0] * 4, "skills": ["lift"]}, "skills needs an entry"),
        (Travel, {"places": Places(size=2)}, "give coordinates or distances"),
        (Fleet, {"places": PLACES, "jobs": JOBS, "fleet": [VehicleType(end_at=1)]}, "ends at"),
        (InputRecord, {"size": 2, "labels": ["Yard"]}, "labels needs an entry"),
    ],
)
def test_a_record_refuses_its_own_senseless_fields(record, given, cause):
    with pytest.raises(InputError, match=cause):
        record(**given)
