import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score
from hfcvrp.studies.transition import Mix, Transition


def test_an_ev_that_is_not_yet_bought_drives_on_the_roads_for_its_size():
    fleet = [VehicleType(count=0, electric=True, range=99, height_m=3), VehicleType(count=1)]
    legs = 1 - np.eye(2)
    networks = [
        Network(size=kind.size, distances=km * legs) for kind, km in zip(fleet, (8, 5), strict=True)
    ]
    day = Problem(demand=[0, 1], fleet=fleet, distances=5 * legs, networks=networks)
    mixes = [Transition.of(day).problem_for(Mix(evs, 50)) for evs in (0, 1)]
    assert [score(mix, {0: [1]}).distance for mix in mixes] == [10, 16]
