"""The chargers that a kind of vehicle may use."""

from libc.stdint cimport uint64_t

from hfcvrp.rules.memories cimport Memories


cdef struct Charger:
    int node
    double pace  # minutes for a kWh, at the lower of the two powers
    double price
    double plug  # minutes
    double opens
    double closes


cdef struct ChargingLimits:
    int count  # 0: it does not charge on the road
    const Charger* chargers
    uint64_t serial  # tells it from other kinds that share its memories
    double battery  # with no tolerance
    double ceiling  # how far from full a charger leaves the battery, at least
    double least_pace, least_price, least_plug
    double least_paid  # for a kWh, with the wage meanwhile
    double usual_price  # likewise
    double usual_visit  # what it costs to go to a charger and plug in
    Memories* memories


cdef int describe_charging(
    ChargingLimits* limits, problem, vehicle, network, dict shared
) except -1
