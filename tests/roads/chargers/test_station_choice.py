import numpy as np

from hfcvrp.roads.chargers.choice import MOST_CHARGERS, on_the_way, spread


def test_a_charger_halfway_to_a_far_stop_can_matter_and_one_far_behind_the_depot_cannot():
    places = np.array([[5.0, 52.0], [5.0, 54.0]])
    points = np.array([[5.2, 53.0], [5.0, 51.95], [5.0, 51.0], [8.0, 53.0]])
    assert on_the_way(points, places, [0]).tolist() == [True, True, False, False]


def test_thousands_in_a_city_do_not_crowd_out_the_one_in_the_country():
    city = np.random.default_rng(1).normal((5.0, 52.0), 0.05, (5000, 2))
    kept = spread(np.vstack([city, [[5.0, 53.0]]]))
    assert MOST_CHARGERS / 2 < len(kept) <= MOST_CHARGERS
    assert (kept[0], kept[-1]) == (0, 5000)
