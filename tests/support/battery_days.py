"""One EV on a straight road, with figures that a reader can work out."""

from hfcvrp import Problem, VehicleType
from hfcvrp.rules.scoring import score

EV = {"electric": True, "count": 1, "battery": 30, "use_empty": 0.2, "rate": 1, "speed": 1}


def road(*kilometres, van=None, **day):
    """The depot is at 0 km, and node i at the i-th distance. The van drives at 60 km/h."""
    given = {"demand": [0] * (len(kilometres) + 1), "real_units": True} | day
    points = [(km, 0) for km in (0, *kilometres)]
    return Problem(coordinates=points, fleet=[VehicleType(**EV | (van or {}))], **given)


def with_charger(*kilometres, van=None, **day):
    """The last node is a charger: 60 kW, 0.50 a kWh, and 5 minutes to plug in."""
    last = [0] * len(kilometres)
    charger = {"chargers": [len(kilometres)], "charge_kw": [*last, 60], "service": [*last, 5]}
    charger["price_per_kwh"] = [*last, 0.5]
    return road(*kilometres, van={"fast_charge_kw": 100} | (van or {}), **charger | day)


def driven(problem, *visits):
    """The route, which must be valid."""
    plan = score(problem, {0: visits})
    assert plan.faults == ()
    return plan.routes[0]
