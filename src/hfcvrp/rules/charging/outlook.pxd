"""About the least that charging will yet cost, for each leg and each of a few states of charge.

It knows where the battery runs flat and what the chargers there cost, but nothing of windows.
A state is the kWh short of full, less all that the direct legs have drawn: only charging moves it.
The caller counts every kWh at the cheapest charger's price, so this holds only the excess.
"""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.course cimport Ahead
from hfcvrp.rules.charging.nearby cimport Nearby


cdef enum:
    STATES = 24  # more bound the cost more closely, and take longer to work out


cdef struct Prospect:
    double drawn  # before the leg
    float any_way[STATES]
    float by_charger[STATES]  # with one on this leg
    float after_charger  # from the leg's end on, at best


cdef struct Outlook:
    Prospect* legs
    double enough  # the state from which the battery lasts all day
    double step  # from one state to the next; 0: there is no outlook


cdef inline void begin_outlook(
    const Kind* kind, Outlook* outlook, const Ahead* course, int count
) noexcept nogil:
    """Of a day with `count + 1` legs. `look_back` must follow for each, from the last."""
    cdef int i
    outlook.enough = kind.energy.battery - course.rest.deepest
    outlook.step = max(kind.start.energy - outlook.enough, 0.0) / (STATES - 1)
    outlook.legs[0].drawn = 0
    for i in range(count + 1):
        outlook.legs[i + 1].drawn = outlook.legs[i].drawn + course[i].drain.net
    for i in range(STATES):
        outlook.legs[count + 1].any_way[i] = outlook.legs[count + 1].by_charger[i] = 0


cdef inline void look_back(
    const Kind* kind, Outlook* outlook, const Ahead* ahead, const Nearby* chargers
) noexcept nogil:
    cdef Prospect* here = outlook.legs + ahead.position
    cdef const float* later = here[1].any_way
    cdef int fullest = _state(outlook, kind.charging.ceiling - here[1].drawn)
    cdef int reaches = _state(outlook, kind.energy.battery - here.drawn)
    cdef int drives = _state(outlook, kind.energy.battery - here.drawn - ahead.drain.deepest)
    cdef int i, state
    cdef float best, step, visit
    here.after_charger = later[fullest]
    for state in range(STATES):
        here.by_charger[state] = INFINITY
    for i in range(chargers.n_offers if chargers else 0):
        best, step, visit = later[fullest], chargers.excess[i] * outlook.step, chargers.visit[i]
        for state in range(reaches + 1):
            here.by_charger[state] = min(here.by_charger[state], visit + min(best, later[state]))
            if state > fullest:
                best = min(best + step, later[state])
    for state in range(STATES):
        here.any_way[state] = here.by_charger[state]
    for state in range(drives + 1):
        here.any_way[state] = min(here.by_charger[state], later[state])


cdef inline double excess_ahead(
    const Outlook* outlook, const float* costs, double state, double room, double excess
) noexcept nogil:
    """From one of a leg's lists, where the open charger has room for more at this excess price."""
    cdef int at = _state(outlook, state), fullest = _state(outlook, state - room)
    cdef float paid = 0, step = excess * outlook.step, least = costs[at]
    while at > fullest:
        at -= 1
        least = min(least, paid + costs[at])
        paid += step
    return least


cdef inline int _state(const Outlook* outlook, double kwh) noexcept nogil:
    """Rounded towards a full battery."""
    return <int>min(max((kwh - outlook.enough) / outlook.step + 1e-9, 0.0), STATES - 1.0)
