"""Each node's nearest stops."""

from math import inf

import numpy as np
import pytest
from trials import day, street

from hfcvrp.engine import neighbours
from hfcvrp.engine.neighbours import nearest_stops


@pytest.fixture(params=["all pairs", "tree"])
def _either_way(request, monkeypatch):
    monkeypatch.setattr(neighbours, "FEW_STOPS", 0 if request.param == "tree" else inf)


@pytest.mark.usefixtures("_either_way")
def test_the_nearest_comes_first_and_is_never_the_node_itself_or_a_depot():
    assert nearest_stops(street(1, 8, 4, 20), 2).tolist() == [
        [1, 3],
        [3, 2],
        [3, 1],
        [1, 2],
        [2, 3],
    ]


@pytest.mark.usefixtures("_either_way")
def test_a_stop_among_many_at_one_address_is_not_its_own_neighbour():
    table = nearest_stops(street(*[5] * 8), 3).tolist()
    assert [len(set(row) - {0, node}) for node, row in enumerate(table)] == [3] * 9


@pytest.mark.usefixtures("_either_way")
def test_blocks_of_rows_give_what_sorting_all_distances_gives(monkeypatch):
    monkeypatch.setattr(neighbours, "BLOCK_CELLS", 100)
    problem, nodes = day(*np.random.default_rng(0).random((40, 2))), np.arange(41)
    apart = problem.distance(nodes[:, None], nodes)
    apart[:, 0] = apart[nodes, nodes] = inf
    assert nearest_stops(problem, 5).tolist() == apart.argsort()[:, :5].tolist()


def test_on_a_one_way_matrix_the_shorter_direction_counts():
    distances = [[0, 9, 9, 9], [9, 0, 5, inf], [9, 5, 0, 9], [9, 1, 9, 0]]
    assert nearest_stops(street(1, 2, 3, distances=distances), 2)[1].tolist() == [3, 2]


def test_the_work_is_given_up_once_it_is_late(monkeypatch):
    monkeypatch.setattr(neighbours, "BLOCK_CELLS", 1)
    assert nearest_stops(street(1, 2, 3), 1, late=lambda: True) is None
