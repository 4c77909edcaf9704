"""CVRPLIB's solution format."""

from hfcvrp.formats.plans.finding import counted_ids
from hfcvrp.formats.plans.json_writer import number
from hfcvrp.model.plan import Plan


def render(plan: Plan, reference: Plan | None = None) -> bytes:
    """`Route #k` is vehicle k, and a stop is its position among the nodes, from 0.

    A depot within a route is a reload.
    """
    problem = plan.problem
    place = {name: at for at, name in enumerate(counted_ids(problem))}
    routes = {
        k: [place[problem.ids[node]] for node in nodes] for k, nodes in plan.assignment.items()
    }
    # Readers that go by a line's position need a line for each idle vehicle before the last used.
    lines = max(routes, default=-1) + 1
    if len(problem.fleet) > 1:
        firsts = problem.vehicles.firsts[1:]
        counted = (end for kind, end in zip(problem.fleet, firsts, strict=True) if kind.count)
        lines = max(lines, max(counted, default=0))
    text = [" ".join([f"Route #{k + 1}:", *map(str, routes.get(k, ()))]) for k in range(lines)]
    cost = number(plan.cost)
    return "\n".join([*text, f"Cost {'inf' if cost is None else cost}", ""]).encode()
