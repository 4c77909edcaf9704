"""Other vehicles to place chargers for, where the labels cannot follow a route's true timetable.

Labels know one wage, the lightest traffic, no price for lateness, and no break but that in the
window. So they are made again for a slower, punctual vehicle, and for each side of overtime.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.hours.day cimport Outcome, Terms
from hfcvrp.rules.limits cimport NO_LIMIT


cdef enum:
    SLOWER = 1
    SLOWEST = 2
    AT_THE_DEARER_WAGE = 3
    WITHOUT_OVERTIME = 4
    VARIANTS = 5
    SERIAL_BITS = 17  # a kind's own; a variant's are above them


cdef inline bint vary(
    const Kind* kind, int variant, const Outcome* best, bint careful, Kind* varied
) noexcept nogil:
    """Change `varied` to the next variant, if that could beat the best timetable so far."""
    cdef const Terms* terms = &kind.hours.terms
    cdef double resting = terms.break_length / min(terms.work_spell, terms.driving_spell)
    if variant <= SLOWEST:
        if best.cost < INFINITY and not best.lateness:
            return False
        varied.time.windows = kind.hours.punctual
        varied.time.delay = (kind.hours.most_delay - kind.time.delay) * variant / <double>SLOWEST
        varied.time.delay = (kind.time.delay + varied.time.delay) * (1 + resting * variant)
    elif not (careful and terms.overtime_after < NO_LIMIT):
        return False
    elif variant == AT_THE_DEARER_WAGE:
        varied.time.wage = max(terms.wage, terms.overtime_wage)
    else:
        varied.time.wage = kind.time.wage
        varied.time.max_duration = min(kind.time.max_duration, terms.overtime_after)
    varied.charging.serial |= <uint64_t>1 << (<int>SERIAL_BITS + variant - 1)
    return True
