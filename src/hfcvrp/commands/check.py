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
from hfcvrp.formats.plans.reader import read_plan
from hfcvrp.model.feedback import Feedback


def run(args: Namespace) -> int:
    reading = options.read_options(args)
    instances.require_one_stdin(args.instance, args.plan, *vars(reading).values())
    files = PlanFiles(args)
    files.check([*instances.input_files([args.instance], reading), Path(args.plan)])
    with monitoring(not args.json and not args.csv) as monitor:
        loaded = instances.load(args.instance, reading, monitor)
    files.write_input(loaded.problem)

    with loaded.notices as notices:
        feedback = Feedback(notices.add, strict=args.strict)
        read = read_plan(args.plan, loaded.problem, feedback, args.encoding)
        plan = score_as_read(loaded.problem, read, notices.add)
    violations = (*read.unknown, *plan.violations)
    plan = replace(plan, faults=tuple(fault.text for fault in violations), violations=violations)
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
