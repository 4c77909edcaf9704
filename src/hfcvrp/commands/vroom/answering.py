"""From the flags to the answer: read the request, and solve it or follow its steps."""

import os
from argparse import Namespace
from dataclasses import replace
from time import monotonic

from hfcvrp.commands.display.plain import notice
from hfcvrp.commands.vroom import flags
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.vroom.answers import plan_mode, solving
from hfcvrp.formats.vroom.answers.tours import Json
from hfcvrp.formats.vroom.answers.writer import answer
from hfcvrp.formats.vroom.mapping import Day, day_to_follow, day_to_plan
from hfcvrp.formats.vroom.parsing import read_request
from hfcvrp.formats.vroom.travel import Router
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.plan import Plan
from hfcvrp.model.settings import Settings, default_time_limit
from hfcvrp.model.system import available_cores, wait_for_input

SHARES = (0.1, 0.2, 0.35, 0.5, 0.75, 1.0)  # of the default time limit, for each -x
LEAST_SECONDS = 0.05  # of any time limit
# VROOM ends when it is done, so its callers set a high -l and expect a small request back at once.
SECONDS_PER_SQUARED_TASK = 0.02


def answered(args: Namespace) -> Json:
    router = Router(extract=args.roads, servers=flags.servers(args), lines=args.geometry)
    options = ReadOptions(zones=args.zones)
    settings = Settings(
        seed=Settings.seed if args.seed is None else args.seed,
        threads=min(args.threads, available_cores()),
        iterations=args.iterations,
    )
    if args.choose_eta and args.zones:
        raise InputError("--zones cannot go with -c, which has no violation for a zone")
    with Notices(notice) as notices:
        feedback = Feedback(notices.add)
        request = read_request(_source(args), feedback)
        make = day_to_follow if args.choose_eta else day_to_plan
        day = make(request, router, options, feedback)
        loaded = monotonic()
        if args.choose_eta:
            for vehicle in request.vehicles:
                if vehicle.uses_energy and vehicle.steps:
                    notices.add(f"-c does not check the range or battery of {vehicle.key}")
            driven, left = list(plan_mode.followed_routes(day)), plan_mode.unplanned(day)
        else:
            notices.flush()
            plan = _solved(day, settings, args, notices)
            driven, left = list(solving.routes_of(day, plan)), solving.reasons_of(day, plan)
        solved = monotonic()
        whole = answer(day, driven, left, args.geometry)
    spans = loaded - args.began, solved - loaded, (monotonic() - solved) * args.geometry
    whole["summary"]["computing_times"] = {
        stage: round(1000 * seconds)
        for stage, seconds in zip(("loading", "solving", "routing"), spans, strict=True)
    }
    return whole


def time_limit(tasks: int, limit: float | None, explore: int) -> float:
    """Seconds, from -l and -x."""
    enough = max(SECONDS_PER_SQUARED_TASK * tasks**2, 0.5)
    if limit is None:
        return max(min(default_time_limit(tasks), enough) * SHARES[explore], LEAST_SECONDS)
    return max(min(limit, 2 * enough), LEAST_SECONDS)


def _source(args: Namespace) -> Source:
    if args.request and not args.input:
        if not args.request.lstrip("\ufeff \t\r\n").startswith("{") and os.path.isfile(
            args.request
        ):
            raise InputError(f"the argument is the JSON itself. For a file, use -i {args.request}")
        data = os.fsencode(args.request)
        return Source(label="the argument", name="request", suffix="", path=None, data=data)
    if not args.input:
        wait_for_input()
    return Source.open(args.input or "-")


def _solved(day: Day, settings: Settings, args: Namespace, notices: Notices) -> Plan:
    from hfcvrp.hfcvrp import run

    for fault in solving.faults_of_steps(day):
        raise InputError(fault)
    if args.limit is not None or args.iterations is None:
        seconds = time_limit(len(day.request.tasks), args.limit, args.explore)
        settings = replace(settings, time_limit=seconds)
    # Neither preparing a map, nor a slow server or pipe, may eat a limit that nobody asked for.
    began = monotonic()
    if args.limit is not None and not args.roads and settings.time_limit:
        began = min(began, args.began + args.limit - settings.time_limit)
    with args.interrupts.deferred():
        start, interrupted = solving.start_of(day), args.interrupts.came
        plan = run(day.problem, settings, start=start, began=began, interrupted=interrupted)
    if day.problem.streets is not None:
        from hfcvrp.roads.lines import report_roads

        report_roads(plan, notices)
    return plan
