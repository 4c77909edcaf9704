"""Reads the days, runs the study that they call for, and writes its result."""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from hfcvrp.commands import exits, instances, options
from hfcvrp.commands.display.monitoring import monitoring
from hfcvrp.commands.display.plain import csv_lines, emit, json_line
from hfcvrp.commands.outputs import write_each
from hfcvrp.commands.transition import one_day, purchase
from hfcvrp.commands.transition.days import day_files, read_days
from hfcvrp.commands.transition.drives import require_both_drives
from hfcvrp.formats.files import check_outputs
from hfcvrp.model.errors import InputError
from hfcvrp.reports.rendering import preload
from hfcvrp.reports.transition.chart import render_purchase, render_transition
from hfcvrp.studies.purchase.case import has_prices
from hfcvrp.studies.purchase.terms import Terms

Record = dict[str, Any]

_CHARTS = (".html", ".png", ".svg")


def run(args: Namespace) -> int:
    reading, settings = options.read_options(args), options.settings(args)
    stated = {f.name: getattr(args, f.name) for f in fields(Terms)}
    stated["winter_temperature"] = reading.winter_temperature  # in °C, however it was typed
    stated = {name: value for name, value in stated.items() if value is not None}
    if not args.spare:  # `--spare 0` asks for nothing, so it does not call for a purchase case
        stated.pop("spare", None)
    terms = Terms(**stated)
    instances.require_one_stdin(*args.instances, *vars(reading).values())
    _check_formats(args.outputs)
    paths = day_files(args.instances, reading)
    check_outputs(args.outputs, instances.input_files(paths, reading))
    with args.interrupts.deferred():
        with monitoring(not args.json and not args.csv) as monitor:
            with args.interrupts.deferred(False):
                days = read_days(paths, args.days, reading, monitor)
            require_both_drives(days[0], args)
            if len(days) > 1 or has_prices(days[0]) or stated or args.max_searches:
                record, whole = purchase.compare(days, terms, settings, args, monitor)
            else:
                record, whole = one_day.compare(days[0], settings, args, monitor)
        if record is None:
            return exits.BAD_INPUT
        written = write_each(args.outputs, lambda path: _render(path, record))
        _print(record, args)
    return exits.VALID if written and whole else exits.BAD_INPUT


def _check_formats(paths: list[Path]) -> None:
    for path in paths:
        if path.suffix.lower() not in (".json", ".csv", *_CHARTS):
            raise InputError(f"{path}: the extension must be one of .json .csv {' '.join(_CHARTS)}")
        preload(path)


def _csv(record: Record) -> str:
    """A row's single values."""
    rows = (
        {key: value for key, value in row.items() if not isinstance(value, list | dict)}
        for row in record["mixes"]
    )
    return "".join(csv_lines(row, header=not at) for at, row in enumerate(rows))


def _render(path: Path, record: Record) -> bytes:
    suffix = path.suffix.lower()
    if suffix not in _CHARTS:
        return (json_line(record) if suffix == ".json" else _csv(record)).encode()
    if "recommended" in record:
        return render_purchase(suffix, record)
    return render_transition(suffix, record["mixes"], record.get("temperature"))


def _print(record: Record, args: Namespace) -> None:
    if args.json or args.csv:
        emit(json_line(record) if args.json else _csv(record))
    else:
        from hfcvrp.commands.display import layout, purchase_report, transition_report

        report = purchase_report if "recommended" in record else transition_report
        layout.show(report.parts(record))
