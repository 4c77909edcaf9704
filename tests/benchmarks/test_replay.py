"""A few of the replayed days, and proof that their audit can fail."""

import json
import re
from copy import deepcopy

import pytest
from replay import Replay
from replay_audit import audit


@pytest.mark.parametrize("seed", [0, 1, 7, 20, 21, 27, 30, 55, 63, 110])
def test_a_day_holds_through_its_replans(seed, tmp_path):
    assert list(Replay(seed, tmp_path).faults()) == []


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("day")
    assert list(Replay(21, folder).faults()) == []
    return [
        json.loads((folder / name).read_text()) | {"returns": []}
        for name in ("1.json", "2-calm.json")
    ]


def retime_the_past(routes):
    routes[0]["steps"][1]["start"] -= 1


def lose_a_parcel(routes):
    routes[0]["stops"].pop()


def serve_one_twice(routes):
    routes[1]["stops"].append(routes[0]["stops"][0])


def move_the_parcels(routes):
    routes[1]["steps"] += [step for step in routes[0]["steps"] if step["type"] == "stop"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (retime_the_past, "the past of|has driven its plan"),
        (lose_a_parcel, "is lost"),
        (serve_one_twice, "is listed 2 times"),
        (move_the_parcels, "with no handover"),
    ],
)
def test_the_audit_finds_what_it_is_there_for(plans, spoil, words):
    old, new = deepcopy(plans)
    stopped = new.get("out_of_service", ())
    spoil(
        [
            r
            for r in new["routes"]
            if r["steps"][1].get("state") == "done" and r["vehicle"] not in stopped
        ]
    )
    assert any(re.search(words, fault) for fault in audit(old, new, []))
