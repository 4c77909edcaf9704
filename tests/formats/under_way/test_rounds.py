"""Each stop's usual vehicle, from earlier days' files."""

import json

import numpy as np
import pytest

from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.formats.plans import route_sheet_writer
from hfcvrp.formats.under_way import rounds
from hfcvrp.model.feedback import Feedback
from hfcvrp.rules.scoring import score

HEADER = "vehicle,sequence,stop,x,y\n"
DAY = Problem(
    ids=["Yard", "E", "W", "N"],
    demand=[0, 1, 1, 1],
    coordinates=[(0, 0), (10, 0), (-10, 0), (1, 2)],
    fleet=[VehicleType(name="ann", count=1, max_trips=2), VehicleType(name="van", count=2)],
)


@pytest.fixture
def notices():
    return []


@pytest.fixture
def usual(tmp_path, notices):
    def read(*texts, day=DAY):
        paths = [tmp_path / f"day{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        found = rounds.usual_vehicles(paths, day, Feedback(notices.append))
        return {day.ids[node]: day.vehicles.name(vehicle) for node, vehicle in found.items()}

    return read


@pytest.mark.parametrize("few_pairs", [0, 100])
def test_the_nearest_position_decides_and_not_the_id(usual, monkeypatch, few_pairs):
    monkeypatch.setattr(rounds, "_FEW_PAIRS", few_pairs)
    sheet = HEADER + "Ann,1,W,11,1\nvan-2,1,E,-12,0\n"
    assert usual(sheet) == {"E": "ann", "W": "van-2", "N": "ann"}


def test_the_vehicle_of_most_days_wins_and_then_the_later_files(usual):
    ann, van = HEADER + "ann,1,A,10,0\n", HEADER + "van-1,1,A,10,0\nvan-1,2,B,10,0\n"
    assert usual(ann, ann, van)["E"] == "ann"
    assert usual(ann, van)["E"] == "van-1"
    assert usual(van, ann)["E"] == "ann"


def test_only_the_rows_of_stops_count(usual):
    others = "van-1,return,Yard,0,0\nvan-1,charge,C,1,2\nvan-1,break,(break),,\n,,N,1,2\n"
    others += "van-1,failed,N,1,2\nvan-1,,Yard,0,0\n" + HEADER
    assert usual(HEADER + "ann,1,A,30,0\n" + others)["N"] == "ann"


def test_a_sheet_that_it_wrote_gives_its_plan(usual):
    sheet = route_sheet_writer.render(score(DAY, {0: [1, 0, 3], 2: [2]})).decode()
    assert usual(sheet) == {"E": "ann", "W": "van-2", "N": "ann"}


def test_a_vehicle_that_is_gone_leaves_its_round_open(usual, notices):
    assert usual(HEADER + "ann,1,A,10,0\ncy,1,B,-9,0\n") == {"E": "ann", "N": "ann"}
    assert "day0.csv: today's fleet has no cy" in notices[0]


def test_ids_stand_for_todays_positions_where_a_file_has_none(usual):
    result = {"routes": [{"vehicle": "ann", "stops": ["W"]}, {"vehicle": "van-1", "stops": ["E"]}]}
    for text in (json.dumps(result), "vehicle,stop\nann,W\nvan-1,E\nann,Z\n"):
        assert usual(text) == {"E": "van-1", "W": "ann", "N": "van-1"}


def test_a_day_with_no_positions_goes_by_ids(usual, notices):
    day = DAY.replace(coordinates=None, distances=np.ones((4, 4)))
    assert usual(HEADER + "ann,1,W,10,0\n", day=day) == {"W": "ann"}
    assert usual(HEADER + "ann,1,Z,10,0\n", day=day) == {}
    assert "none of its stops is one of today's" in notices[0]


def test_degrees_are_compared_on_the_globe(usual):
    day = DAY.replace(geographic=True, coordinates=[(10, 70)] * 4)
    sheet = "vehicle;stop;lat;lon\nann;A;70;10,2\nvan-1;B;70,1;10\n"
    assert usual(sheet, day=day)["E"] == "ann"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vehicle,stop,lat,lon\nann,A,1,1\n", "are lon and lat, and today's are x and y"),
        (HEADER + "ann,1,A,1,1\nann,2,B,east,1\n", "day0.csv, row 3: x 'east' is not a number"),
        (HEADER + "ann,1,A,1,\n", "row 2: y '' is not a number"),
        ("id,x,y\nA,1,1\n", "--like needs the route sheet of an earlier day"),
        ("", "--like needs the route sheet"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(usual, text, message):
    with pytest.raises(InputError, match=message):
        usual(text)
