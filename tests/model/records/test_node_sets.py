import pickle

from hfcvrp.model.records.node_sets import SharedNodes, as_array


def test_shared_nodes_behave_as_the_frozenset_that_they_stand_for():
    nodes = SharedNodes(frozenset({0, 1}), [1, 5])
    assert nodes == frozenset({0, 1, 5}) == pickle.loads(pickle.dumps(nodes))
    assert (len(nodes), 5 in nodes, 2 in nodes) == (3, True, False)
    assert (nodes | {7}, nodes - {0}, nodes.union([7])) == ({0, 1, 5, 7}, {1, 5}, {0, 1, 5, 7})
    assert sorted(as_array(nodes)) == [0, 1, 5]
    assert len({nodes, SharedNodes(nodes.common, [5]), SharedNodes(nodes.common, [6])}) == 2
