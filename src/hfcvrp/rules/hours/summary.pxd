"""A route's forecast. It is documented in forecast.h."""

from hfcvrp.rules.hours.day cimport Terms
from hfcvrp.rules.hours.limits cimport HoursLimits
from hfcvrp.rules.lanes cimport DayTimes, RouteArrays, Vehicle


cdef extern from "hfcvrp/rules/hours/forecast.h" nogil:
    double forecast(
        const DayTimes* day, const Terms* terms, RouteArrays* route, int stride, int inserted
    )


cdef inline void note_terms(
    const HoursLimits* limits, double fault_price, Vehicle* vehicle
) noexcept nogil:
    cdef const Terms* terms = &limits.terms
    vehicle.usual_wage, vehicle.overtime_after = terms.wage, terms.overtime_after
    vehicle.overtime_extra = terms.overtime_wage - terms.wage
    vehicle.any_break, vehicle.fault_price = terms.break_length, fault_price
