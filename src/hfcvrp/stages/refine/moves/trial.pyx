"""One step of refinement, a move at a time, for trying the moves from Python."""

from hfcvrp.engine.rng cimport seeded
from hfcvrp.rules.lanes cimport entries_of
from hfcvrp.stages.refine.moves.ejection cimport eject_for_one
from hfcvrp.stages.refine.moves.insertion cimport insert_cheapest
from hfcvrp.stages.refine.moves.reload_shift cimport shift_reload
from hfcvrp.stages.refine.moves.reversal cimport reverse_between_gaps
from hfcvrp.stages.refine.moves.string_removal cimport cut_out, publish_ruin, remove_strings
from hfcvrp.stages.refine.moves.tail_exchange cimport exchange_tails
from hfcvrp.stages.refine.moves.trip_exchange cimport exchange_trips
from hfcvrp.stages.refine.moves.vehicle_change cimport change_vehicle
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan
from hfcvrp.stages.refine.state.lookups cimport Lookups
from hfcvrp.stages.refine.state.proposals cimport Proposal, is_joined_in_time
from hfcvrp.stages.refine.state.working_plan cimport WorkingPlan, cost_change, sum_exactly
from hfcvrp.stages.refine.state.workspace cimport Workspace, load

import numpy as np

from hfcvrp.engine.tour import RELOAD, Tour


cdef class Trial:
    """Capacity and range are hard. Route r of `start` is in slot r."""

    cdef Workspace workspace
    cdef WorkingPlan* plan

    def __init__(self, Lookups lookups, FlatPlan start, seed):
        cdef const int[::1] idle = lookups.idle_vehicles(start)
        self.workspace = Workspace(lookups)
        self.workspace.reserve(&start.flat)
        self.plan = self.workspace.plan
        load(self.plan, &start.flat, &idle[0])
        self.plan.rng = seeded(seed, 0)
        self.plan.query.load_price = self.plan.query.range_price = 1e22

    def take_out(self, int slot, int position, int count):
        """So many stops of a route, from this position on."""
        cut_out(self.plan, slot, position + 1, count)
        publish_ruin(self.plan)

    def make(self, move, double allowance=1e20):
        """By the name of its file. All but the removal say whether they were made."""
        if move == "insertion":
            return insert_cheapest(self.plan, allowance)
        elif move == "string_removal":
            remove_strings(self.plan)
        elif move == "tail_exchange":
            return exchange_tails(self.plan, allowance)
        elif move == "reversal":
            return reverse_between_gaps(self.plan, allowance)
        elif move == "vehicle_change":
            return change_vehicle(self.plan)
        elif move == "trip_exchange":
            return exchange_trips(self.plan)
        elif move == "reload_shift":
            return shift_reload(self.plan)
        else:
            raise ValueError(f"no move {move}")

    def eject(self, double[::1] weights):
        """A whole step, which is committed if it is made. Some stop must be undelivered."""
        return eject_for_one(self.plan, &weights[0])

    def joins(self, int first, int last, entries):
        """Whether the vehicle in slot `first` is on time by the segments, some from both slots."""
        cdef const int[::1] listed = np.array(entries, np.int32)
        cdef Proposal route = Proposal(
            self.plan.routes[first].kind, &listed[0], len(entries),
            &self.plan.routes[first], &self.plan.routes[last],
        )
        return is_joined_in_time(self.plan, &route)

    def removed(self):
        return [self.plan.removed[i] for i in range(self.plan.n_removed)]

    def tours(self):
        cdef int slot, i
        tours = []
        for slot in range(self.plan.query.slots):
            nodes = [
                min(entries_of(&self.plan.routes[slot])[i + 1], RELOAD)
                for i in range(self.plan.routes[slot].size)
            ]
            tours += [Tour(self.plan.routes[slot].kind, nodes)] if nodes else []
        return tours

    def predicted_change(self):
        """In the cost of the routes, by the running sums and the summaries."""
        return cost_change(self.plan) - self.plan.absence_change

    def exact_change(self):
        """Likewise by the walk, which decides; None if that finds a rule broken."""
        return self.predicted_change() if sum_exactly(self.plan) else None
