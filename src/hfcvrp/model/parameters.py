"""What the search is tuned by. Users never set these; `benchmarks/paired.py` can set any."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """Temperatures and prices are in legs: the mean cost of going from one stop to the next."""

    # The paper's stages.
    cluster_neighbours: int = 12  # a stop looks for its centre among these; more find little
    cluster_members: float = 6  # sets k_min: large vehicles would else get too coarse clusters
    first_plan_visits: int = 20_000  # stops visited by all rollouts, when refinement is to follow
    first_plan_share: float = 0.01  # of --iterations, for those visits; and again for leftovers
    tabu_tenure: int = 10  # moves for which a removed edge stays out; fewer in a short route
    tabu_patience: int = 30  # moves without a record before the search of a section ends
    leftover_share: float = 0.15  # of the tree search's time, for the parcels that rollouts leave
    plans_offered: int = 4  # the best rollout need not be the one whose leftovers fit best
    balancing: float = 0.45  # of refinement's time, kept for --balance
    liking: float = 0.6  # ... for --like: with more, the plan that sets the bound is dearer

    # The ruin. `state/tuning.py` chooses among the variants by the kind of day and plan.
    neighbours: int = 64  # how far it can reach for another route; each costs 4 bytes a stop
    removed: float = 10  # stops in the mean step: more reach further, and fit back less often
    removed_in_windows: float = 14  # windows leave each stop few places, so more must be free
    longest_string: float = 8
    run: int = 32  # ruins in a row along one route, while a matrix's rows are in the cache
    stride: int = 3  # each moves on by fewer stops than this
    apart: int = 7  # entries from a string's stop, beyond which its trip may lose another
    end_strings: float = 0.4  # share of the strings that come from both ends of a trip
    end_strings_long: float = 0.3
    end_strings_small: float = 0.45
    recalling: float = 0.3  # share of the steps that centre on an undelivered stop, if there is one
    long_route: float = 40  # stops, in the mean
    small_plan: int = 700  # stops; on short plain routes, so few gain most from quick steps

    # Shares of the steps that try each further move.
    trip_exchange: float = 0.2  # where vehicles reload
    reload_shift: float = 0.125  # likewise, of the other steps
    crossing: float = 0.7  # of the rest: a tail exchange or a reversal
    crossing_small: float = 0.5
    reversal: float = 0.5  # of those, the share that tries a reversal first
    vehicle_change: float = 0.2

    # The insertion.
    founding: float = 0.03  # share of the steps that open a route, which no one stop would pay for
    generous: float = 0.4  # ... that take parcels which a courier would carry for less
    far_looking: float = 0.05  # ... that try every route, where most try only the near ones
    generosity: float = 4  # times a courier's price, at most: a few cheap parcels can then join up
    kinds_asked: int = 16  # for the price of a new route
    routes_asked: int = 4  # ... of a new trip; each costs a walk for every reload
    walking: float = 0.3  # share of the steps that walk each place, where the scan's price is rough
    walking_stops: float = 10  # longer routes take long to place chargers on, so fewer steps walk
    walking_forecast: float = 0.0  # `walking`, where only the hours make the price rough
    fault_minutes: float = 100  # of driving, that a forecast's minute beyond a hard limit costs
    doubting: float = 0.01  # share of a forecast's places that are walked while parcels are left
    places_walked: int = 4  # ... for one stop, at most
    in_reach: int = 8  # neighbours: on a long route, a stop mostly tries only the legs among them
    near: int = 0  # a stop tries the routes of so many neighbours; 0: every route with room
    near_long: int = 8
    near_timed: int = 12
    near_pickups: int = 16

    # An anneal.
    hot: float = 3  # its first temperature
    hot_long: float = 4
    hot_in_windows: float = 2.2
    cold: float = 0.04  # its last
    descent_steps: float = 10  # for each stop: by then the legs are about as short as they will be
    descent_share: float = 0.05  # of the budget, at most
    window_heat: float = 1.5  # with narrow windows a change costs this many legs more
    spacing_heat: float = 0.7  # where vehicles reload: the power by which it follows stops' spacing
    twice_from: float = 600  # steps for each stop; with fewer, one anneal needs them all
    first_share: float = 0.47  # of the budget, for the first of two anneals, or of two eras
    reheat: float = 0.7  # the second's first temperature, at which the plan keeps its shape
    resume: float = 0.4  # ... for a user's good plan, which a hot anneal would forget
    polish: float = 0.1  # ... for a finished plan
    resume_within: float = 0.01  # a user's plan is good if a descent saves less of its cost
    quench_seconds: float = 0.5  # at most, to cool an anneal that is interrupted
    quench_from: float = 0.25  # the temperature, at most, from which it does so
    gathering: float = 3  # in fixed costs: more spares more vehicles, and at last too many
    gathering_until: float = 0.45  # of the way to cold
    gathering_full: float = 0.85  # of the longest route's size: longer routes draw no harder
    group_stops: int = 1000  # worked on together: more scan more routes, fewer have more border
    group_routes: int = 4  # at least; half as many where a thread would else be idle
    round_steps: float = 4  # for each stop: fewer move the borders more often, and split more often

    # Shipments on long routes, or on the fewest vehicles, where there are few places for any.
    packed_route: float = 16  # stops, in the mean, with --fewest-vehicles; else `long_route`
    contest_quiet_packed: float = 0.3
    removed_packed: float = 24
    hot_packed: float = 5
    reheat_packed: float = 2.5
    cold_packed: float = 0.1

    # The contest between fleets.
    contest_from: float = 50  # steps for each stop; with fewer, one anneal needs them all
    contest_routes: int = 20  # with more, one vehicle counts for less, so the contest is shorter
    contest_most_routes: int = 50  # ... and with more than this there is none
    contest_first: float = 0.1  # of the budget, for the plan to beat
    contest_first_steps: float = 200  # ... and at most so many for each stop
    contest_until: float = 0.5  # of the budget
    contest_steps: float = 1000  # ... and at most so many for each stop
    contest_quiet: float = 0.12  # of the budget: with no winner for so long, it ends
    contest_heat: float = 0.5  # hotter routes are longer, and then fewer stops fit
    contest_region: int = 800  # stops around the change, to which ruins keep
    contest_round: float = 2  # steps for each of them, between verdicts
    contest_least: int = 4  # rounds before the first verdict
    contest_hope: float = 1.5  # times its recent gain: the gap that a challenger may still close
    contest_patience: float = 60  # rounds, times the parcels that stay out, at the first try
    contest_greed: float = 6  # how strongly the draw favours a change that might save more
    contest_saving: float = 0.4  # share of the cost, beyond which a saving is not believed
    # No idle vehicle may stand in for one that is retired outright, on trial or after it has won.
    strict_fleet: bool = False
    strict_fleet_shipments: bool = True
    absence_legs: float = 4  # the first price of leaving a parcel out
    absence_lonely: float = 2  # ... more, for each mean spacing that its neighbours are away
    absence_share: float = 1  # ... and more, for its share of a vehicle and the way there
    absence_rise: float = 0.8  # of the first price, after each round that ends with it out
    absence_kept: float = 0.5  # of the rises, from a winner to the next challenger
    absence_hope: float = 0.6  # of the first price: what a parcel will cost once it finds room

    # The population.
    evolve_from: float = 2500  # steps for each stop of a small plan; with fewer, anneals do better
    evolve_large: float = 400  # stops that need twice as many each: a child mends less of them
    evolve_until: float = 0.97  # of the budget; the rest polishes the best plan
    founders_share: float = 0.175  # of the budget, in each of the two eras
    most_founders: int = 24  # past this, a larger budget goes to longer anneals
    founder_steps: float = 500  # for each stop: fewer give more members, and worse ones
    child_steps: int = 45  # for each unsettled stop
    child_heat: float = 0.55  # hotter mends more, and forgets more of the parents
    donated_stops: int = 100  # at most, from one member to a child
    patch_children: float = 0.1  # share that have no donor, just a patch to anneal again
    patch: int = 25  # stops
    seam: int = 6  # neighbours of each unsettled stop that are annealed with it
    overloading_children: float = 0.8  # share with soft capacities; each way finds other plans
    first_price: float = 3  # of a mean parcel of overload; times the rate for excess distance
    least_price: float = 0.1  # a limit that seldom binds must not come to be free
    different: float = 0.3  # share of the stops in whose adjacency two members must differ at first
    regions_from: float = 7000  # steps for each stop; with fewer, a second anneal does as well
    region_stops: int = 200  # that have a population of their own, in a larger plan
    region_steps: float = 2500  # for each of them, at least

    # A replan.
    repair_share: float = 0.15  # of the budget, to order the parcels of the vehicles that are late
    punctual_share: float = 0.1  # ... to find out whether handed-over parcels can all be on time
    staying: float = 0.3  # of a stop's mean cost: what its move to another vehicle must save
    staying_from: int = 20  # stops ahead; fewer changes are no burden, so the toll only breaks ties

    # --like.
    like_doubt: float = 0.6  # percent: a run with all the time might have been this much cheaper
    like_settled: float = 500  # steps for each stop; after fewer, it might be `refine.DOUBT`
    like_first_toll: float = 30  # for each stop, in its even share of the cost that may be added
    like_cool: float = 0.2  # the temperature under which a plan's cost steers the toll
    like_toll_change: float = 64  # the factor on it, if it went one way for a whole anneal
    like_toll_kept: float = 0.25  # of an anneal's change to it: a bad plan would drag it far
    like_hot_from: float = 100  # steps for each stop; with fewer, every anneal is a warm one
    like_vehicle_change: float = 0.05  # each vehicle is a kind, so this move is mostly in vain

    # The order within a route.
    reorder_from: float = 30  # stops; string removal finds the best order of fewer
    reorder_share: float = 0.5  # of the budget, at most, in a plan of several routes
    kick_tolerance: float = 0.5  # of a short leg: the most that a kick may add and be kept at first

    # Parcels that are left: the share of the budget by which each way of filling gives up.
    pack_until: float = inf
    fit_until: float = 0.3
    fit_tight: float = 0.88  # of the fleet's capacity: a lighter load needs no exact fit
    fit_parcels: float = 5.5  # in the mean van; with more, exchanges of one or two find the room
    forcing: float = 0.15  # at most, for putting urgent parcels in by force
    forcing_every: float = 0.02  # of the budget, between later tries, where few parcels are left
    forcing_steps: int = 15  # then, for each stop that the route had
    trade_until: float = 0.8
    trade_from: float = 0.02  # share of the parcels: with more left, some will surely stay
    trade_worth: float = 3  # of a parcel, so that one may make way for two
    trade_power: float = 0.25  # of its worth in parcels, that an urgent one counts for at first
    trade_rise: float = 6  # of that power, up to 1, if it were left for all the budget
    trade_hot: float = 1.5
    trade_cold: float = 0.2
    bridging: float = 0.4  # of the time left, for each price on missing legs
    loop_cover_degree: float = 5  # legs from the mean stop; with more, bridges do better

    # Chains of ejections.
    eject_left: float = 0.06  # share of the parcels: with more left, trading does as well
    eject_most: int = 24  # ... and at most so many
    eject_from: float = 0.2  # of the budget: trading has at least this much
    eject_until: float = 0.85
    eject_quiet: float = 0.3  # of the budget: with no further parcel on board for so long, they end
    eject_every: int = 20  # steps, which stir the plan between one link and the next
    eject_heat: float = 0.3
    eject_among: int = 256  # stops of the nearest routes
    eject_apart: int = 2  # entries, at most, from one to the other of two that come out
    eject_weight: float = 20  # a parcel's at first; it gains 1 each time that it pushes others out
    eject_power: float = 0.2  # of its worth, in that weight: an urgent parcel may move too

    counting: bool = False  # each move's tries and gains, into `Stage.moves`
