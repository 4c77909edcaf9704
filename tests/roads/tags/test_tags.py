"""What each tag means for each vehicle. The values are from the OpenStreetMap wiki's pages."""

from math import inf

import pytest

from hfcvrp import VehicleType
from hfcvrp.roads.tags.measures import limit
from hfcvrp.roads.tags.passage import Passage, Vehicle, along, through
from hfcvrp.roads.tags.standing import handicap

OPEN, LOCAL, TIMED, CLOSED = Passage


def vehicle(profile, **size):
    return Vehicle(profile, VehicleType(profile=profile, **size).size)


CAR, VAN, BIKE, CARGO = map(vehicle, ("car", "van", "bicycle", "cargo bike"))
LORRY = vehicle("van", gross_kg=7490, width_m=2.4)


def tags(text):
    return dict(pair.split("=", 1) for pair in text.split(" + ") if pair)


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        *((text, 2.6) for text in ("2.6", "2.6 m", "2.6m", "2,6", "260 cm", "2.6 metres", "3;2.6")),
        *(
            (text, 2.286)
            for text in ("7'6\"", "7' 6\"", "7'6''", "7'6", "7 ft 6 in", "7\u20326\u2033")
        ),
        *(("7'", 2.1336), ("7.5 ft", 2.286), ("narrow", 2.2)),
        *((text, inf) for text in ("default", "none", "unsigned", "no_indications", "", "0")),
        *((text, inf) for text in ("1.2.3", "2 cars")),
    ],
)
def test_lengths(text, metres):
    assert limit(text, "height") == pytest.approx(metres)


@pytest.mark.parametrize(
    ("text", "kg"),
    [
        *((text, 3500) for text in ("3.5", "3.5 t", "3,5t", "3500 kg", "3,500 kg", "3.5 tonnes")),
        *(("10 st", 9071.847), ("2 lt", 2032.094), ("10,000 lbs", 4535.924)),
        *(("none", inf), ("3 persons", inf)),
    ],
)
def test_weights(text, kg):
    assert limit(text, "weight") == pytest.approx(kg)


@pytest.mark.parametrize(
    ("text", "who", "passage"),
    [
        ("maxheight=2.6", VAN, OPEN),
        ("maxheight=2.59", VAN, CLOSED),
        ("maxheight=2.59", CAR, OPEN),
        ("maxheight=1.9", CAR, CLOSED),
        ("maxheight=default + maxheight:physical=2.4", VAN, CLOSED),
        ("maxheight=below_default", VAN, LOCAL),
        ("maxheight=below_default", CAR, OPEN),
        ("maxheight:backward=2.2", VAN, OPEN),
        ("maxheight=3 + maxheight:forward=2.2", VAN, CLOSED),
        ("maxwidth=2", VAN, CLOSED),
        ("maxwidth=2.5 + width=2", VAN, CLOSED),
        ("narrow=yes", VAN, OPEN),
        ("narrow=yes", LORRY, CLOSED),
        ("maxlength=5.5", VAN, CLOSED),
        ("maxweight=3.5", VAN, OPEN),
        ("maxweight=7.5 + maxweightrating=2.8", VAN, CLOSED),
        ("maxweightrating:hgv=2.8", VAN, OPEN),
        ("maxweightrating:goods=2.8", VAN, CLOSED),
        ("maxweightrating:hgv=5.5", LORRY, CLOSED),
        ("maxweight=2.8 + maxweight:conditional=none @ destination", VAN, LOCAL),
        ("maxweight=2.8 + maxweight:delivery=none", VAN, LOCAL),
        ("maxweight=2.8 + maxweight:conditional=none @ agricultural", VAN, CLOSED),
        ("maxweight:conditional=2.8 @ (22:00-06:00)", VAN, TIMED),
        ("maxweight:conditional=2.8 @ (22:00-06:00)", CAR, OPEN),
        ("goods=no", VAN, CLOSED),
        ("goods=no", CAR, OPEN),
        ("hgv=no", VAN, OPEN),
        ("hgv=no", LORRY, CLOSED),
        ("motor_vehicle=no + goods=delivery", VAN, LOCAL),
        ("motor_vehicle:forward=no", CAR, CLOSED),
        ("vehicle=agricultural;forestry", CAR, CLOSED),
        ("vehicle=agricultural;delivery", CAR, LOCAL),
        *((f"access={who}", CARGO, LOCAL) for who in ("private", "delivery", "destination")),
        ("access=private + bicycle=yes", CARGO, OPEN),
        ("motor_vehicle:conditional=no @ (Mo-Fr 07:30-09:00; Sa 10:00-12:00)", CAR, TIMED),
        ("motor_vehicle:conditional=no @ (Mo-Fr 07:30-09:00)", CARGO, OPEN),
        ("access:conditional=yes @ (08:00-20:00)", CAR, TIMED),
        ("access=no + access:conditional=yes @ 08:00-20:00", CAR, TIMED),
        ("access=no + access:conditional=yes @ delivery", CAR, LOCAL),
        ("access=no + access:conditional=yes @ (delivery AND 06:00-11:00)", CAR, TIMED),
        ("access:conditional=no @ 22:00-06:00; yes @ delivery", CAR, LOCAL),
        ("access:conditional=destination @ (22:00-06:00)", CAR, LOCAL),
        ("access:conditional=no @ (weight>3)", VAN, CLOSED),
        ("access:conditional=no @ (weight>3)", CAR, OPEN),
        ("access:conditional=no @ (Sa,Su AND weight>7.5)", VAN, OPEN),
        ("access:conditional=no @ (Nov-Apr) + motorcar=yes", CAR, OPEN),
        ("hgv:conditional=no @ (22:00-06:00)", VAN, OPEN),
        ("oneway:conditional=-1 @ (07:00-09:00)", CAR, TIMED),
        ("oneway:conditional=yes @ (07:00-09:00)", CAR, OPEN),
        ("highway=pedestrian", VAN, CLOSED),
        ("highway=footway + access=permissive", VAN, CLOSED),
        ("highway=pedestrian + motor_vehicle=delivery", VAN, LOCAL),
        ("highway=pedestrian + motor_vehicle:conditional=delivery @ 06:00-11:00", VAN, TIMED),
        ("highway=track", VAN, CLOSED),
        ("highway=track + access=private", VAN, LOCAL),
        ("highway=steps", BIKE, OPEN),
        ("highway=steps + bicycle=yes", CARGO, CLOSED),
        ("highway=path + width=0.8", CARGO, CLOSED),
        ("highway=path + width=0.8", BIKE, OPEN),
        ("highway=cycleway + cargo_bike=no", CARGO, CLOSED),
        ("route=ferry", VAN, OPEN),
        ("route=ferry + foot=yes", VAN, CLOSED),
        ("route=ferry + foot=yes + motor_vehicle=yes", VAN, OPEN),
    ],
)
def test_a_way(text, who, passage):
    road = {} if "route=" in text else {"highway": "residential"}
    assert along(road | tags(text), who, "forward") == passage


@pytest.mark.parametrize(
    ("text", "who", "passage"),
    [
        ("barrier=bollard", VAN, None),
        ("barrier=bollard + access=permissive", VAN, CLOSED),
        ("barrier=bollard + motor_vehicle=delivery", VAN, LOCAL),
        ("barrier=gate + access=private", CARGO, LOCAL),
        ("barrier=gate + access=no", BIKE, CLOSED),
        ("barrier=gate + locked=yes", VAN, LOCAL),
        ("barrier=sliding_gate", VAN, LOCAL),
        ("barrier=gate + access:conditional=no @ (20:00-07:00)", VAN, TIMED),
        ("barrier=height_restrictor + maxheight=2.1", VAN, CLOSED),
        ("barrier=lift_gate + access=yes + maxheight=2.1", VAN, CLOSED),
        ("amenity=parking_entrance + maxheight=2.1", VAN, None),
        ("amenity=parking_entrance + access=private", VAN, None),
        ("barrier=stile", CARGO, CLOSED),
        ("barrier=kissing_gate + bicycle=yes", CARGO, CLOSED),
        ("barrier=stile", BIKE, None),
        ("barrier=cycle_barrier + opening=0.9", CARGO, CLOSED),
        ("highway=crossing + bicycle=no", BIKE, None),
    ],
)
def test_a_node(text, who, passage):
    assert through(tags(text), who) == passage


@pytest.mark.parametrize(
    "text",
    [
        *("highway=motorway", "highway=primary_link", "motorroad=yes", "route=ferry", "access=no"),
        *("tunnel=yes", "tunnel=building_passage", "covered=yes + layer=-1"),
    ],
)
def test_where_no_van_stands(text):
    assert handicap({"highway": "service"}, VAN) == 0
    assert handicap({"highway": "service"} | tags(text), VAN) == inf
