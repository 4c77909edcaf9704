"""Proposes when a finished route leaves and takes its breaks. The scorer judges the proposal."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.description cimport describe_kind
from hfcvrp.rules.entries cimport RELOAD
from hfcvrp.rules.hours.day cimport ANY_TIMETABLE, BEST_TIMETABLE, Agenda, Call, Outcome
from hfcvrp.rules.hours.departures cimport best_timetable, list_breaks
from hfcvrp.rules.hours.timing cimport Visit, lay_agenda
from hfcvrp.rules.limits cimport NO_LIMIT, address, doubles

import numpy as np


cdef enum:
    SHIFT = 1
    WINDOWED_BREAK = 2
    WINDOWS = 4
    SPELLS = 8

# For a route that has no valid timetable: the rules that it may break, until it has one.
EXCUSES = (
    0,
    SHIFT,
    SHIFT | WINDOWED_BREAK,
    SHIFT | WINDOWS,
    SHIFT | WINDOWS | WINDOWED_BREAK,
    SHIFT | WINDOWS | WINDOWED_BREAK | SPELLS,
)
cdef double FAULT_PRICE = 1e4  # of a minute; far above any wage, so that it breaks them least


cdef class Timer:
    """For one vehicle type that `is_timetabled`, on one network."""

    cdef Kind kind
    cdef object problem, network
    cdef dict shared

    def __init__(self, problem, vehicle, network):
        self.problem, self.network, self.shared = problem, network, {}
        describe_kind(&self.kind, problem, vehicle, network, [], self.shared)

    def times(self, path, bought):
        """The first departure, and each break as (gap, start); or None if a leg has no end.

        `bought` has the kWh for each leg of the path that ends at a charger. A leg's gap is twice
        its number and one more, and that of a stay at the depot one less than the next leg's.
        """
        cdef Agenda agenda
        cdef Outcome outcome
        legs = sorted(bought)
        listed = np.delete(np.array(path[1 : len(path) - 1], np.int32), legs)
        listed[listed == self.kind.depot] = RELOAD
        cdef const int[::1] entries = listed
        each = [(leg - earlier, path[leg + 1], bought[leg]) for earlier, leg in enumerate(legs)]
        visits = np.array(each[::-1], "i4, i4, f8")
        for excused in EXCUSES:
            if not lay_agenda(
                &self.kind, &entries[0], len(listed), <Visit*>address(visits), len(visits), True,
                &agenda,
            ):
                return None
            _excuse(&agenda, excused)
            outcome = best_timetable(&agenda, BEST_TIMETABLE)
            if outcome.cost < INFINITY:
                gaps, starts = np.zeros(outcome.n_breaks, np.intc), np.zeros(outcome.n_breaks)
                list_breaks(&agenda, outcome, <int*>address(gaps), doubles(starts))
                return outcome.departure, list(zip(gaps.tolist(), starts.tolist(), strict=True))
        return None

    def fit_alone(self, stops, there, back, stays):
        """Whether each stop alone has a valid timetable, with these times on empty roads."""
        cdef Agenda agenda
        cdef int stop
        fits = np.zeros(len(stops), bool)
        for at, stop in enumerate(stops):
            lay_agenda(&self.kind, &stop, 1, NULL, 0, False, &agenda)
            agenda.calls[0].drive, agenda.calls[1].drive = there[at], back[at]
            agenda.calls[0].stay = stays[at]
            fits[at] = (
                best_timetable(&agenda, ANY_TIMETABLE).cost < INFINITY
                or best_timetable(&agenda, BEST_TIMETABLE).cost < INFINITY
            )
        return fits


cdef void _excuse(Agenda* agenda, int excused) noexcept:
    cdef int i
    if excused & SHIFT:
        agenda.terms.max_duration = NO_LIMIT
        _price_close(agenda.calls + agenda.n_calls - 1)
    if excused & WINDOWED_BREAK:
        agenda.terms.windowed = False
    if excused & SPELLS:
        agenda.terms.break_length = 0
        agenda.terms.work_spell = agenda.terms.driving_spell = NO_LIMIT
    if excused & WINDOWS:
        agenda.terms.leaves_by = max(agenda.terms.leaves_by, agenda.terms.earliest)
        for i in range(agenda.n_calls - 1):
            _price_close(agenda.calls + i)


cdef void _price_close(Call* call) noexcept:
    """It may start after every window has closed, at a price."""
    if call.closes < NO_LIMIT:
        call.due, call.price = min(call.due, call.closes), FAULT_PRICE
        call.closes = NO_LIMIT
