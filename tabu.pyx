"""Stage 3, section 4.3 of the paper: a tabu search on the order of each route's stops."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from cython.parallel cimport prange, threadid

from hfcvrp.engine.arena cimport Arena
from hfcvrp.engine.instance cimport Instance
from hfcvrp.rules.walk cimport route_cost
from hfcvrp.stages.tabu.section cimport (
    SECTION,
    Reversal,
    Section,
    best_reversal,
    load_section,
    new_section,
    reverse,
    start_nearest,
    store_section,
)

from hfcvrp.engine.budget import Budget
from hfcvrp.engine.tour import Tour
from hfcvrp.model.settings import Settings

cdef int STOPS_PER_POLL = 1000  # for each thread, between looks at the clock
cdef int OVERLAP = 42  # stops that two sections of a long route share, so that no seam is fixed


def improve(Instance instance, tours: list[Tour], settings: Settings, budget: Budget) -> list[Tour]:
    """The same valid tours, each in an order that costs no more."""
    cdef Arena arena = Arena()
    cdef int threads = max(min(settings.threads, len(tours)), 1), task, r
    cdef Section** sections = <Section**>arena.zeros(threads, sizeof(Section*))
    for task in range(threads):
        sections[task] = new_section(arena)
    sizes = np.array([len(tour.entries) for tour in tours], np.int32)
    reloads = [not tour.only_stops for tour in tours]  # only a user's start has any
    given = np.fromiter(chain(*[tour.entries for tour in tours], [0]), np.int32)
    cdef int[::1] stops = given.copy()
    cdef const int[::1] size = sizes, starts = (np.cumsum(sizes) - sizes).astype(np.int32)
    cdef const int[::1] kinds = np.array([tour.kind for tour in tours], np.int32), routes
    cdef int first
    cdef int tenure = settings.parameters.tabu_tenure, patience = settings.parameters.tabu_patience
    cdef bint from_nearest

    for from_nearest, first, routes in _batches(np.where(reloads, 0, sizes), threads):
        if budget.seconds_left() <= 0:
            break
        for task in prange(routes.shape[0], nogil=True, schedule="dynamic", num_threads=threads):
            r = routes[task]
            load_section(
                sections[threadid()], &instance.data.kinds[kinds[r]],
                &stops[starts[r]], size[r], first,
            )
            _search(sections[threadid()], from_nearest, tenure, patience)
        budget.report()
    return _cheaper(instance, tours, given, stops)


cdef void _search(Section* section, bint from_nearest, int tenure, int patience) noexcept nogil:
    """Leave in the route the shortest order seen."""
    cdef double record = section.length, own_record
    cdef int move = 0, stalled = 0
    cdef Reversal reversal
    tenure = min(tenure, section.count // 3 + 1)
    if from_nearest and not start_nearest(section):
        return
    own_record = section.length
    while True:
        if section.length < record:
            record = section.length
            store_section(section)
        if stalled >= min(patience, 2 * section.count):
            return
        reversal = best_reversal(section, move, own_record * (1 - 1e-12))
        if reversal.first == 0:
            return
        move += 1
        reverse(section, reversal, move + tenure)
        stalled = 0 if section.length < own_record else stalled + 1
        own_record = min(own_record, section.length)


def _batches(sizes: np.ndarray, threads: int) -> Iterator[tuple[bool, int, np.ndarray]]:
    """The start, the section's first position and the routes, a few milliseconds at a time.

    The order that came in is searched first: it is the better start if time runs out.
    """
    for from_nearest in (False, True):
        first, routes = 0, np.flatnonzero(sizes > 1).astype(np.int32)
        while len(routes):
            batch = np.cumsum(np.minimum(sizes[routes] - first, SECTION)) // (
                STOPS_PER_POLL * threads
            )
            for some in np.split(routes, np.flatnonzero(np.diff(batch)) + 1):
                yield from_nearest, first, some
            routes = routes[sizes[routes] > first + SECTION]
            first += SECTION - OVERLAP


cdef list _cheaper(Instance instance, tours, const int[::1] given, int[::1] found):
    """For each tour the order found, unless a sum in driving order says that it is worse."""
    cdef int start = 0, size, kind
    stops, chosen = np.asarray(found).tolist(), []
    for tour in tours:
        kind, size = tour.kind, len(tour.entries)
        before = route_cost(&instance.data.kinds[kind], &given[start], size)
        after = route_cost(&instance.data.kinds[kind], &found[start], size)
        chosen.append(Tour(kind, stops[start:start + size]) if after <= before else tour)
        start += size
    return chosen
