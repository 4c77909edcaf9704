"""The days that the arguments name: files, folders, or one table split by a column."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hfcvrp.arguments import files_in
from hfcvrp.commands import instances
from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.display.plain import notice
from hfcvrp.formats.detection import VRPLIB_SUFFIXES
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.reading import read_problem
from hfcvrp.formats.text.source import Source
from hfcvrp.formats.text.words import counted
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.problem import Problem


def day_files(names: list[str], options: ReadOptions) -> list[str]:
    """A file that an option names is no day, though it lies in the folder or fits `*.csv`."""
    paths, errors = instances.listed(names)
    for error in errors:
        raise error
    others = {os.path.realpath(file) for file in files_in(options)}
    return [path for path in paths if os.path.realpath(path) not in others] or paths


def read_days(
    paths: list[str], header: str | None, options: ReadOptions, monitor: Monitor
) -> list[Problem]:
    if len(paths) == 1 and header is None:
        return [instances.load(paths[0], options, monitor).problem]
    if any(str(file) == instances.STDIN for file in files_in(options)):
        raise InputError("standard input (-) can be read only once, not for each day")
    notices: dict[str, list[str]] = {}  # what is said of a file -> the files
    try:
        days = [
            (source.label, day)
            for source in map(Source.open, paths)
            for day in _days_in(source, header, options, monitor, notices)
        ]
    finally:
        with Notices(notice) as folding:
            for said, (first, *others) in notices.items():
                folding.add(first + said + f" (likewise {listed(others)})" * bool(others))
    names = Counter(day.name for _, day in days)
    return [
        day.replace(name=f"{label} {day.name}" if header else label) if names[day.name] > 1 else day
        for label, day in days
    ]


def _days_in(
    source: Source,
    header: str | None,
    options: ReadOptions,
    monitor: Monitor,
    notices: dict[str, list[str]],
) -> Iterator[Problem]:
    """The file's one day, or a day for each value of the header."""

    def note(text: str) -> None:
        if header and "--where leaves out" in text:  # the other days' rows
            return
        label = source.label if text.startswith(source.label) else ""
        files = notices.setdefault(text.removeprefix(label), [])
        files += [label] * (label not in files)

    feedback = Feedback(note, monitor.counted)

    def read(where: Mapping[str, Sequence[str]]) -> Problem:
        day = read_problem(source, replace(options, where=where), feedback)
        monitor.understood(day.understood)
        return day

    if header is None:
        yield read(options.where)
        return
    from hfcvrp.formats.tables.reader import distinct_values

    if source.suffix in VRPLIB_SUFFIXES:
        raise InputError(f"{source.label}: --days is for a table of stops, not for this format")
    values, stops = distinct_values(source, header, options, feedback), 0
    if not values:
        raise InputError(f"{source.label}: --days finds no stop with a value in {quoted(header)}")
    for done, value in enumerate(values, 1):
        day = read({**options.where, header: [value]})
        stops += len(day.stops)
        monitor.counted("days read", done, len(values))
        yield day.replace(name=value)
    note(f"{source.label}: --days plans {counted(stops, 'stop')} on {counted(len(values), 'day')}")
