"""Small purchase cases, searched one task at a time in this process."""

from dataclasses import replace

from hfcvrp import Problem, VehicleType
from hfcvrp.hfcvrp import run
from hfcvrp.model.settings import Settings
from hfcvrp.studies.purchase import noise
from hfcvrp.studies.purchase.case import purchase_case
from hfcvrp.studies.purchase.mixes import Mixes
from hfcvrp.studies.purchase.planner import Planner, Stopped
from hfcvrp.studies.purchase.terms import Terms

DIESEL = VehicleType(
    name="diesel", count=1, rate=0.4, price=12000, resale=2000, cost_per_year=1000, co2_g_per_km=200
)
EV = VehicleType(
    name="ev", count=0, electric=True, range=100, rate=0.1, price=33000, resale=10000,
    cost_per_year=500,
)  # fmt: skip
SMALL = VehicleType(
    name="small", count=0, electric=True, battery=25, use_empty=0.2, fast_charge_kw=50,
    speed=50 / 60, rate=0.1, price=30000,
)  # fmt: skip
LARGE = replace(SMALL, name="large", battery=40, price=33000)


class Searcher:
    """With several slots, the last task given ends first. Stops after `most` searches."""

    def __init__(self, slots=1, most=None, iterations=100):
        self.slots, self.most, self.iterations, self.tasks = slots, most, iterations, []

    def run(self, next_task):
        running = []
        while True:
            while len(running) < self.slots and (task := next_task()):
                running.append(task)
            if not running:
                return
            if len(self.tasks) == self.most:
                raise Stopped
            self.tasks.append(task := running.pop())
            settings = Settings(iterations=self.iterations, threads=1, seed=1 + task.seed)
            yield task, run(task.problem, settings, start=task.start or {})


def day(name, places, fleet, **more):
    """One parcel at each place, which is x, y or a distance east of the depot."""
    points = [(0, 0), *(p if isinstance(p, tuple) else (p, 0) for p in places)]
    demand = [0] + [1] * len(places)
    return Problem(name=name, coordinates=points, demand=demand, fleet=fleet, **more)


def two_days(diesel=None, ev=None):
    """One van drives 40 km on one day and 90 on the other."""
    fleet = [replace(DIESEL, **diesel or {}), replace(EV, **ev or {})]
    return [day("mon", [20], fleet), day("tue", [45], fleet)]


def case_of(days, searcher=None, allowance=200, mixes=None, **terms):
    stated = Terms(**terms)
    planner = Planner(days, Mixes.of(days, **mixes or {}), stated.season, searcher or Searcher())
    return purchase_case("test", planner, stated, allowance)


def by_fleet(case):
    return {row["fleet"]: row for row in case["mixes"]}


def with_noise(monkeypatch, least_difference):
    """As if the seeds had moved the totals so much, over the default 1,250 days."""
    monkeypatch.setattr(noise, "daily_margin", lambda *_: least_difference / 1250)


def ev_today(**ev):
    """The two days, for a firm that runs one EV and no diesel."""
    return two_days(diesel={"count": 0}, ev={"count": 1} | ev)


def long_day(price, fleet=(DIESEL, SMALL, LARGE), name="mon"):
    """150 km take 30 kWh. A charger of 50 kW stands at km 50, and takes 4 minutes to plug in."""
    return Problem(
        name=name,
        coordinates=[(0, 0), (75, 0), (50, 0)],
        demand=[0, 1, 0],
        service=[0, 0, 4],
        chargers=[2],
        charge_kw=[0, 0, 50],
        price_per_kwh=[0, 0, price],
        fleet=fleet,
    )
