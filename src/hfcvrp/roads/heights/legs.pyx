"""Fits the line of each leg to the network's distance and time, and sums what it draws.

A line is nearly always within metres and seconds of its leg. Then only its last links are fitted,
and what the rest draws is summed once for all legs from a door.
"""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t

from hfcvrp.roads.heights.trees cimport Trees

import numpy as np

from hfcvrp.model.energy import DRIVETRAIN, TOWN_KMH

cdef enum:  # the columns of `Slopes.by_arc`
    KM, RISE, TOWN_MINUTES, FAST_MINUTES, FERRY_MINUTES, COLUMNS

cdef double WHEEL_SHARE = DRIVETRAIN, TOWN_SQUARED = TOWN_KMH**2
cdef double MOST_STRETCHED = 1.5  # a line that is further from the leg's length is not its line
# The fitted links are at least so long, and change by at most these shares in length and in time.
cdef double LEAST_FITTED_KM = 0.01, MOST_LONGER = 0.02, MOST_SLOWER = 4
cdef double MOST_TILT = 0.01  # metres in a km
cdef double TINY = 1e-6
cdef double ROUNDING_KWH = 1e-10  # more than a sum in another order can differ by


cdef struct Fit:
    bint even  # it has no line, and is one even slope
    double km, minutes, rise  # of the whole leg, less its ferries
    int64_t kept  # the line is as it was up to the end of this vertex
    double longer  # times the km of each later slope
    double town_slower, fast_slower  # times its minutes
    double tilt  # metres of rise more for each of its km


cdef struct Use:  # a `Consumption`, for the two loads
    double flat[2]
    double lift[2]
    double per_speed, regen, standing
    double faster  # a factor on the square of each speed


cdef struct Sums:  # a `Drain`, for the two loads
    double net[2]
    double deepest[2]
    double from_full[2]
    double worst[2]


cdef class Legs(Trees):
    """Between the nodes of a `RoadRelief`."""

    cdef const int64_t[::1] door_of, first_slope
    cdef const double[::1] heights, km, minutes, rise, kmh_squared
    cdef const double[:, :] distances, times, ferried
    cdef bint has_ferries

    def __init__(self, relief):
        slopes = relief.slopes
        super().__init__(relief.arcs, slopes.by_arc)
        self.door_of, self.heights = relief.door_of, relief.heights
        self.distances, self.times = relief.distances, relief.times
        self.has_ferries = relief.ferried is not None
        self.ferried = relief.ferried if self.has_ferries else relief.distances
        self.first_slope, self.km, self.minutes = slopes.first, slopes.km, slopes.minutes
        self.rise, self.kmh_squared = slopes.rise, slopes.kmh_squared

    def line(self, Py_ssize_t tail, Py_ssize_t head):
        """The links of a leg that has a road, and its `Fit` as a dict."""
        cdef int64_t vertex = self.first_end + self.door_of[head]
        self.grow(self.door_of[tail], vertex)
        cdef Fit fit = self.fit(tail, head)
        links = []
        while not fit.even and self.parent[vertex] < self.first_start:
            vertex = self.parent[vertex]
            links.append(vertex)
        return links[::-1], fit

    def fill(self, float[:, :, :, ::1] drains, const int64_t[::1] tails, consumption):
        """Write these rows of `Relief.drains`, which begin as zeros."""
        cdef Use use
        cdef Py_ssize_t row, tail, head, load
        cdef Sums sums
        cdef int64_t at, vertex
        cdef double[:, :, ::1] room = np.zeros((2, self.cost.shape[0], 8))
        cdef Sums* along = <Sums*>&room[0, 0, 0]  # each vertex, as it is
        cdef Sums* up_to = <Sums*>&room[1, 0, 0]  # from the door to its end
        cdef Fit as_it_is = Fit(False, 0, 0, 0, 0, 1, 1, 1, 0)
        for load in range(2):
            use.flat[load] = consumption.empty + consumption.per_load * consumption.full_load * load
            use.lift[load] = (
                consumption.lift + consumption.lift_per_load * consumption.full_load * load
            )
        use.per_speed, use.regen = consumption.per_speed, consumption.regen
        use.standing = consumption.standing / consumption.speed_factor
        use.faster = consumption.speed_factor**2
        with nogil:
            for vertex in range(self.first_end):
                self.prepend_link(&along[vertex], &use, &as_it_is, vertex)
            for row in range(tails.shape[0]):
                tail = tails[row]
                self.grow(self.door_of[tail], -1)
                for at in range(1, self.settled):
                    vertex = self.order[at]
                    up_to[vertex] = then(&up_to[self.parent[vertex]], &along[vertex])
                for head in range(drains.shape[1]):
                    if head == tail or self.distances[tail, head] == INFINITY:
                        continue
                    sums = self.drain(tail, head, &use, up_to)
                    for load in range(2):
                        drains[tail, head, load, 0] = rounded_up(sums.net[load])
                        drains[tail, head, load, 1] = rounded_up(sums.deepest[load])
                        drains[tail, head, load, 2] = rounded_up(sums.from_full[load])
                        drains[tail, head, load, 3] = rounded_up(sums.worst[load])

    cdef Fit fit(self, Py_ssize_t tail, Py_ssize_t head) noexcept nogil:
        """The tree must be that of the tail."""
        cdef Fit fit
        cdef int64_t end = self.first_end + self.door_of[head]
        cdef const double* line = &self.totals[end, 0]
        cdef double whole = self.distances[tail, head], time = self.times[tail, head]
        cdef double driving = line[TOWN_MINUTES] + line[FAST_MINUTES]
        fit.km = whole - self.ferried[tail, head] if self.has_ferries else whole
        fit.rise = self.heights[head] - self.heights[tail]
        fit.kept, fit.longer, fit.town_slower, fit.fast_slower, fit.tilt = end, 1, 1, 1, 0
        fit.even = not (
            self.reached[end]
            and driving > 0
            and fit.km / MOST_STRETCHED < line[KM] < fit.km * MOST_STRETCHED
        )
        if fit.even:
            fit.minutes = 0 if time == INFINITY else time * fit.km / whole if whole else time
            return fit
        if time == INFINITY:  # a matrix of times has a gap
            fit.minutes = driving
        elif time > line[FERRY_MINUTES]:
            fit.minutes = time - line[FERRY_MINUTES]
        else:
            fit.minutes = time * driving / (driving + line[FERRY_MINUTES])
        self.spread(&fit, end)
        return fit

    cdef void spread(self, Fit* fit, int64_t end) noexcept nogil:
        """Share what the line lacks among its last links, or among all if it lacks much."""
        cdef const double* line = &self.totals[end, 0]
        cdef double km = fit.km - line[KM], rise = fit.rise - line[RISE]
        cdef double delay = fit.minutes - line[TOWN_MINUTES] - line[FAST_MINUTES]
        cdef double last[COLUMNS]
        cdef int column
        fit.kept = end
        while True:
            fit.kept = self.parent[fit.kept]
            for column in range(FERRY_MINUTES):
                last[column] = line[column] - self.totals[fit.kept, column]
            if fit.kept >= self.first_start or (
                last[KM] > max(LEAST_FITTED_KM, fabs(km) / MOST_LONGER, fabs(rise) / MOST_TILT)
                and last[FAST_MINUTES] * MOST_LONGER <= delay
                and last[TOWN_MINUTES] > max(TINY, delay / MOST_SLOWER)
            ):
                break
        cdef double driving = last[TOWN_MINUTES] + last[FAST_MINUTES]
        fit.longer, fit.tilt = 1 + km / last[KM], rise / last[KM]
        if last[TOWN_MINUTES] > TINY and delay >= max(last[FAST_MINUTES] * (fit.longer - 1), 0.0):
            # Time lost at turns and lights is lost in town, and slows no motorway.
            fit.fast_slower = fit.longer
            delay -= last[FAST_MINUTES] * (fit.longer - 1)
            fit.town_slower = 1 + delay / last[TOWN_MINUTES]
        else:
            fit.town_slower = fit.fast_slower = max(1 + delay / driving, 0.0)

    cdef Sums drain(
        self, Py_ssize_t tail, Py_ssize_t head, const Use* use, const Sums* up_to
    ) noexcept nogil:
        cdef Fit fit = self.fit(tail, head)
        cdef Sums sums = up_to[self.first_start]  # zeros
        cdef int64_t link = self.parent[self.first_end + self.door_of[head]]
        if fit.even:
            prepend(&sums, use, fit.km, fit.minutes, fit.rise, squared(60 * fit.km, fit.minutes))
            return sums
        while link != fit.kept:
            self.prepend_link(&sums, use, &fit, link)
            link = self.parent[link]
        return then(&up_to[link], &sums)

    cdef void prepend_link(
        self, Sums* sums, const Use* use, const Fit* fit, int64_t link
    ) noexcept nogil:
        cdef int64_t slope
        cdef double slower
        for slope in range(self.first_slope[link + 1] - 1, self.first_slope[link] - 1, -1):
            slower = fit.fast_slower if self.kmh_squared[slope] > TOWN_SQUARED else fit.town_slower
            prepend(
                sums,
                use,
                self.km[slope] * fit.longer,
                self.minutes[slope] * slower,
                self.rise[slope] + self.km[slope] * fit.tilt,
                self.kmh_squared[slope] * squared(fit.longer, slower),
            )


cdef inline Sums then(const Sums* one, const Sums* later) noexcept nogil:
    """As `Drain.then`."""
    cdef Sums both
    cdef int load
    for load in range(2):
        both.net[load] = one.net[load] + later.net[load]
        both.deepest[load] = max(one.deepest[load], one.net[load] + later.deepest[load])
        both.from_full[load] = max(one.from_full[load] + later.net[load], later.from_full[load])
        both.worst[load] = max(
            one.worst[load], one.from_full[load] + later.deepest[load], later.worst[load]
        )
    return both


cdef inline void prepend(
    Sums* sums, const Use* use, double km, double minutes, double rise, double kmh_squared
) noexcept nogil:
    """`Consumption.drawn` for one slope, `then` the sums."""
    cdef double wheels, kwh
    cdef double for_speed = use.per_speed * max(kmh_squared * use.faster - TOWN_SQUARED, 0.0)
    cdef int load
    for load in range(2):
        wheels = km * (use.flat[load] + for_speed) * WHEEL_SHARE + use.lift[load] * rise
        kwh = max(wheels * (1 / WHEEL_SHARE), wheels * use.regen) + use.standing * minutes
        sums.net[load] += kwh
        sums.deepest[load] = max(sums.deepest[load] + kwh, 0.0)
        sums.from_full[load] = max(sums.from_full[load], sums.net[load])
        sums.worst[load] = max(sums.worst[load], sums.deepest[load])


cdef inline double squared(double length, double time) noexcept nogil:
    """Of a speed. What takes no time has none."""
    return (length / time) * (length / time) if time > 0 else 0


cdef inline float rounded_up(double kwh) noexcept nogil:
    # Rounding to the nearest float moves a value by less than this share of it.
    return <float>(kwh + fabs(kwh) * 1.2e-7 + ROUNDING_KWH)
