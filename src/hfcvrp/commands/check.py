"""`hfcvrp check INSTANCE PLAN`: score someone's plan and name each rule it breaks."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from hfcvrp.commands import exits, instances, options
from hfcvrp.commands.display.monitoring import monitoring
from hfcvrp.commands.display.plain import notice
from hfcvrp.commands.display.results import Results
from hfcvrp.commands.plan_files import PlanFiles
from hfcvrp.formats.plans.json_writer import result, verdict
from hfcvrp.formats.plans.missing_breaks import score_as_read
from hfcvrp.formats.plans.reader import Found, find_plan, routes_of
from hfcvrp.formats.text.source import Source
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem


def run(args: Namespace) -> int:
    reading = options.read_options(args)
    instances.require_one_stdin(args.instance, args.plan, *vars(reading).values())
    terms, files = options.terms(args), PlanFiles(args)
    files.check(
        [*instances.input_files([args.instance], reading), Path(args.plan), *terms.progress]
    )
    with monitoring(not args.json and not args.csv) as monitor:
        loaded = instances.load(args.instance, reading, monitor)
    files.write_input(loaded.problem)

    with loaded.notices as notices:
        feedback = Feedback(notices.add, strict=args.strict)
        found = find_plan(Source.open(args.plan), loaded.problem, feedback, args.encoding)
        plan = _scored(found, loaded.problem, feedback)
        if terms.progress:
            from hfcvrp.dispatch.checking import progress_of

            driven = progress_of(found, loaded.problem, terms, feedback, args.encoding)
            plan = replace(plan, progress=driven)
        elif terms.now is not None:
            feedback.may_be_lost("check has no use for --now without --progress")
    record = result(plan, loaded.reference) | verdict(plan) | loaded.finish(plan)

    written = files.write(plan, loaded.reference, record)
    if args.csv:  # a row has room only for their number
        for fault in plan.faults:
            notice(fault)
    results = Results(args)
    results.add(record, plan)
    results.close()
    if not written:
        return exits.BAD_INPUT
    return exits.FAULT if plan.faults or (args.require_all and plan.missed) else exits.VALID


def _scored(found: Found, problem: Problem, feedback: Feedback) -> Plan:
    if found.written.now is None:
        read = routes_of(found, problem, feedback)
        plan, unknown = score_as_read(problem, read, feedback.notice), read.unknown
        plan = replace(plan, promises=found.promises, locked=found.locked)
    else:
        from hfcvrp.dispatch.checking import score_replan

        plan, unknown = score_replan(found, problem, feedback)
    violations = (*unknown, *plan.violations)
    return replace(plan, faults=tuple(fault.text for fault in violations), violations=violations)
