"""The terms of a driver's day, for the timetables of departures.h."""

from hfcvrp.rules.hours.day cimport Traffic
from hfcvrp.rules.limits cimport NO_LIMIT, ORDERED, REPRICED, UNSURE, doubles
from hfcvrp.rules.memories cimport memories_for

import numpy as np

from hfcvrp.model.fleet import HOUR
from hfcvrp.model.limits import padded
from hfcvrp.rules.hours.needs import is_forecast, is_timetabled

THOROUGH_STOPS = 12  # up to so many, the search times each route as well as the scorer does


cdef int describe_hours(HoursLimits* limits, problem, vehicle, dict shared) except -1:
    cdef Terms* terms = &limits.terms
    terms.wage, terms.overtime_after = vehicle.cost_per_hour / HOUR, NO_LIMIT
    if vehicle.overtime_per_hour is not None:
        terms.overtime_after = HOUR * vehicle.overtime_after_hours
        terms.overtime_wage = vehicle.overtime_per_hour / HOUR
    if "forecast" not in shared:
        shared["forecast"] = is_forecast(problem)
    limits.timetabled = is_timetabled(problem, vehicle)
    if not (limits.timetabled or shared["forecast"]):
        return 0
    limits.thorough = len(problem.stops) <= THOROUGH_STOPS
    limits.memories = memories_for("timetables", shared)
    _describe_stops(limits, problem, shared)
    _describe_breaks(terms, problem, vehicle)

    traffic = problem.traffic_for(vehicle)
    starts, factors = shared.setdefault(("traffic", traffic), np.array(traffic, float))
    terms.traffic = Traffic(len(starts), doubles(starts), doubles(factors))
    limits.most_delay = factors.max()
    terms.earliest, limits.latest = np.minimum(problem.hours(vehicle), NO_LIMIT)
    limits.depot_closes = min(problem.closes[problem.depot(vehicle)], NO_LIMIT)
    terms.leaves_by, terms.max_duration = limits.depot_closes, min(vehicle.max_duration, NO_LIMIT)
    if vehicle.charge_kw and vehicle.battery < np.inf and vehicle.max_trips > 1:
        terms.full_charge = problem.usable(vehicle, vehicle.battery) * (HOUR / vehicle.charge_kw)
    return ORDERED | UNSURE | REPRICED if shared["forecast"] else 0


cdef void _describe_stops(HoursLimits* limits, problem, dict shared) except *:
    if "lateness" not in shared:
        windows, due = np.minimum(problem.windows, NO_LIMIT), np.minimum(problem.due, NO_LIMIT)
        price = np.where(problem.may_be_late, problem.late_cost, 0.0)
        punctual = np.minimum(windows, np.where(price > 0, due, NO_LIMIT)[:, None, None])
        punctual[:, :, 1] = padded(punctual[:, :, 1], 0.5)
        shared["lateness"] = windows, punctual, due, price
    windows, punctual, due, price = shared["lateness"]
    limits.windows, limits.punctual = doubles(windows), doubles(punctual)
    limits.due, limits.price = doubles(due), doubles(price)


cdef void _describe_breaks(Terms* terms, problem, vehicle) except *:
    window = problem.break_window(vehicle)
    terms.windowed, terms.unbroken = window is not None, min(problem.unbroken(vehicle), NO_LIMIT)
    terms.break_opens, terms.break_closes = np.minimum(window or (0, np.inf), NO_LIMIT)
    terms.break_length = vehicle.break_min if window or vehicle.counts_spells else 0
    terms.work_spell = min(HOUR * vehicle.break_after_hours, NO_LIMIT)
    terms.driving_spell = min(HOUR * vehicle.break_after_driving_hours, NO_LIMIT)
    terms.worked, terms.at_wheel = vehicle.start.worked, vehicle.start.at_wheel
