"""Which profile's matrix serves a vehicle, and what is said of it."""

import pytest

STOPS = "id,type,x,y\nD,depot,0,0\nA,,3,4\n"


def read(desk, profiles, **matrices):
    """Each matrix is given as its option, its profile, and the one figure that it holds."""
    options = {}
    for option, figures in matrices.items():
        for profile, figure in figures.items():
            path = desk.folder / f"{figure}.csv"
            path.write_text(f",D,A\nD,0,{figure}\nA,{figure},0")
            options.setdefault(option, {})[profile] = path
    fleet = "\n".join(["fuel,capacity,profile", *(f"diesel,9,{name}" for name in profiles)])
    problem = desk.read(STOPS, fleet, **options)
    return [problem.networks_for(kind)[0] for kind in problem.fleet]


def test_a_plainer_profile_lends_its_matrices_with_no_notice(desk):
    networks = read(
        desk,
        ["van", "Lastenrad"],
        profile_matrices={"car": 7, "bicycle": 8},
        profile_time_matrices={"car": 17, "bicycle": 18},
    )
    assert [(n.distances[0, 1], n.times[0, 1]) for n in networks] == [(7, 17), (8, 18)]
    assert not desk.notices


def test_a_van_with_times_of_its_own_keeps_the_distances_of_a_car(desk):
    [van] = read(desk, ["van"], profile_matrices={"car": 7}, profile_time_matrices={"van": 17})
    assert (van.distances[0, 1], van.times[0, 1]) == (7, 17)
    assert not desk.notices


def test_a_matrix_that_a_van_has_no_need_of_gets_a_notice(desk):
    [van] = read(desk, ["van"], profile_matrices={"car": 7, "van": 9})
    assert van.distances[0, 1] == 9
    assert "no vehicle has the profile car" in desk.said


@pytest.mark.parametrize(("profile", "noticed"), [("van", False), ("cargo bike", True)])
def test_a_van_needs_no_roads_of_its_own(desk, profile, noticed):
    read(desk, [profile])
    assert ("has no roads of its own" in desk.said) == noticed
