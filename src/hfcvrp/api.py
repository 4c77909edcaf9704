"""The Python interface: `read` and `solve`."""

import os
import threading
import time
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import fields, replace
from typing import Any

from hfcvrp import arguments
from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.planning import plan_day
from hfcvrp.dispatch.preparing import brief
from hfcvrp.dispatch.terms import Terms, terms_of
from hfcvrp.formats.files import check_folder, check_outputs, write_whole
from hfcvrp.formats.plans.finding import find_stops, named
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.text.source import Source
from hfcvrp.model.extras import require
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.settings import Method, Settings

File = str | os.PathLike[str]

_NAP_SECONDS = 0.05  # a waiting thread sees Ctrl-C only between naps on some systems


def read(path: File, *, save_stops: File | None = None, **options: Any) -> Problem:
    """Read a VRPLIB, Solomon or E-VRPTW file, a table of stops, or a VROOM request.

    Options are the command line's, with underscores: `fleet="fleet.csv"`, `vehicles="k"`,
    `depot=(51.5, -0.12)`, `matrix={"bicycle": "bike.csv"}`, `column={"open": "Gate 1"}`,
    `where={"Date": "2027-03-02"}`. Notices become warnings; bad input raises `InputError`.
    """
    for name in options.keys() & {"winter_temperature", "ranges"}:
        raise TypeError(f"read() takes no {name}, which is an option of `hfcvrp transition`")
    source, reading = arguments.file(path), arguments.read_options(options)
    if save_stops is not None:
        check_outputs([arguments.file(save_stops)], [source, *arguments.files_in(reading)])
    notices = Notices(_warn)
    problem = read_problem(source, reading, Feedback(notices.add))
    if save_stops is not None:
        from hfcvrp.formats.tables.writer import render_stops

        write_whole(arguments.file(save_stops), render_stops(problem))
    notices.flush()
    return problem


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    threads: int | None = None,
    method: Method = "full",
    start: Plan | File | None = None,
    balance: float | None = None,
    fewest_vehicles: bool | None = None,
    driver_pages: File | None = None,
    now: object = None,
    progress: File | Iterable[File] | None = None,
    out_of_service: str | Iterable[str] | None = None,
    back_in_service: str | Iterable[str] | None = None,
    handover: float | None = None,
    lock: str | Iterable[str] | None = None,
    promise: float | None = None,
    like: File | Iterable[File] | None = None,
    like_percent: float | None = None,
    **paper: Any,
) -> Plan:
    """The best plan found within `time_limit` seconds, or by `iterations` steps.

    With neither, the time limit follows the problem's size. `start` is an earlier plan or a
    plan's file, and may be for other stops or vehicles. `fewest_vehicles` ranks their number
    after the parcels and before the cost; by default it is the problem's `ranks_vehicles`.
    `driver_pages` is a folder to write them to.
    From `now` on they are the options of a day under way; `now` is like "11:00", or in minutes.
    `paper` takes `cluster_capacity`, `exploration`, `theta`, `trees` and `rollout`.
    """
    began, given = time.monotonic(), locals()
    terms = terms_of({field.name: given[field.name] for field in fields(Terms)})
    terms.check(start is not None, balance is not None)
    settings = Settings(
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        method=method,
        balance=None if balance is None else arguments.number(balance),
        fewest_vehicles=bool(
            problem.ranks_vehicles if fewest_vehicles is None else fewest_vehicles
        ),
        **paper,
    )
    folder = None if driver_pages is None else arguments.file(driver_pages)
    if folder:
        require("jinja2", "report", "driver_pages")
        check_folder(folder)
    notices = Notices(_warn)
    briefing = _briefing(problem, start, terms, notices)
    notices.flush()
    plan = _in_new_thread(lambda stopped: plan_day(briefing, settings, began, None, stopped))
    for text in plan.notices:
        notices.add(text)
    if problem.streets is not None:
        from hfcvrp.roads.lines import report_roads

        report_roads(plan, notices)
    notices.flush()
    if folder:
        from hfcvrp.reports.drivers.pages import driver_pages as pages_of

        for name, page in pages_of(plan).items():
            write_whole(folder / name, page)
    return plan


def _warn(notice: str) -> None:
    warnings.warn(notice, stacklevel=4)  # at the caller of `read` or `solve`


def _briefing(
    problem: Problem, start: Plan | File | None, terms: Terms, notices: Notices
) -> Briefing:
    if not isinstance(start, Plan):
        return brief(problem, None if start is None else arguments.file(start), terms, notices)
    if terms.now is None and not (terms.lock or start.locked or start.promises or start.under_way):
        briefing = brief(problem, None, terms, notices)
        return replace(briefing, start=_routes_of(start, problem, notices))
    from hfcvrp.formats.plans.json_writer import render

    stored = Source(label="start", name="start", suffix=".json", path=None, data=render(start))
    return brief(problem, stored, terms, notices)


def _routes_of(start: Plan, problem: Problem, notices: Notices) -> Assignment:
    """By id and name, since the numbers change when stops or vehicles come and go."""
    earlier = {start.problem.ids[node]: named(start.problem, node) for node in start.problem.stops}
    today = find_stops(problem, earlier.values(), notices.add)
    node_of = {problem.ids[node]: node for node in problem.stops.tolist()}
    nodes = {stop.id: node_of[name] for stop, name in today.items() if name in node_of}
    numbers = {problem.vehicles.name(number): number for number in range(len(problem.vehicles))}
    routes = {}
    for route in start.routes:
        if (number := numbers.get(route.vehicle)) is None:
            continue
        depot, path = problem.depot(problem.vehicles.type(number)), []
        for stops in [trip.stops for trip in route.trips] or [route.stops]:
            if kept := [nodes[stop] for stop in stops if stop in nodes]:
                path += [depot, *kept]
        routes[number] = path[1:]
    return routes


def _in_new_thread(search: Callable[[Callable[[], bool]], Plan]) -> Plan:
    """Run the search, and on Ctrl-C let it end its threads and child processes before raising.

    OpenMP's workers belong to the thread that first used them. A fork copies that thread and not
    its workers, so a search on it would wait for ever. A new thread gets new workers.
    """
    stop, ended = threading.Event(), threading.Event()
    outcome: Future[Plan] = Future()

    def work() -> None:
        try:
            outcome.set_result(search(stop.is_set))
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            ended.set()

    thread = threading.Thread(target=work, name="hfcvrp search")
    try:
        thread.start()
        while not ended.wait(_NAP_SECONDS):
            pass
    finally:
        stop.set()
        if thread.is_alive():
            thread.join()
    return outcome.result()
