"""Every trade of cost for familiar stops on a tiny day. A toll would find only some of them."""

from math import inf

from hfcvrp.engine.tour import Tour
from hfcvrp.stages.refine.enumeration import best_routes
from hfcvrp.stages.refine.familiar.choices import Choices


def offer_every_plan(choices: Choices) -> None:
    """The cheapest for each set of stops, a bit for each, and each number of familiar ones."""
    instance, cheapest = choices.instance, choices.cheapest
    stops = len(instance.stops)
    most = cheapest.cost + choices.allowance + instance.surcharge * len(cheapest.tours)
    plans: dict[tuple[int, int], tuple[float, list[Tour]]] = {(0, 0): (0.0, [])}
    for pool in sorted(set(instance.pools)):
        routes = best_routes(instance, pool)
        gains = {subset: choices.familiar(tour) for subset, (_, tour) in routes.items()}
        for _ in range(min(instance.counts[pool], stops)):
            for (served, familiar), (cost, tours) in list(plans.items()):
                subset = rest = (1 << stops) - 1 - served
                while subset:
                    if subset in routes and (total := cost + routes[subset][0]) <= most:
                        key = served | subset, familiar + gains[subset]
                        if total < plans.get(key, (inf,))[0]:
                            plans[key] = total, [*tours, routes[subset][1]]
                    subset = subset - 1 & rest
    for (_, familiar), (_, tours) in plans.items():
        if familiar > cheapest.familiar:
            choices.offer(tours)
