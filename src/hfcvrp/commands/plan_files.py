"""The files that solving and `check` write for one instance: of its input, then of its plan."""

import os
from argparse import Namespace
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from hfcvrp.commands.display.plain import complain, json_line, notice
from hfcvrp.commands.instances import STDIN
from hfcvrp.commands.outputs import check_outputs, write_each
from hfcvrp.commands.saved_matrices import Matrix, check_matrix, no_times, save_matrix
from hfcvrp.formats.detection import PLAN_SUFFIXES, VRPLIB_SUFFIXES
from hfcvrp.formats.files import check_folder, check_writable, write_whole
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.extras import require
from hfcvrp.model.limits import MAX_FILE_BYTES
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.reports.maps.tiles import tile_source
from hfcvrp.reports.rendering import check_format, extension, preload, render

_SAVED: dict[Matrix, str] = {"distances": "save_matrix", "times": "save_time_matrix"}


class PlanFiles:
    def __init__(self, args: Namespace) -> None:
        self._outputs: list[Path] = args.outputs
        self._pages: Path | None = args.driver_pages
        self._tiles: str | None = args.tiles
        self._stops: Path | None = args.save_stops
        self._matrices: dict[Matrix, Path] = {
            which: path for which, name in _SAVED.items() if (path := getattr(args, name, None))
        }
        self._plans = [getattr(args, name, None) for name in ("plan", "start", "reference")]
        self._has_times = bool(args.roads or args.osrm or args.time_matrix)
        self._taken: list[Path] = []  # which no driver's page may overwrite

    def check(self, inputs: list[Path], further: Iterable[Path] = ()) -> None:
        """Refuse now what could not be written later, and import what writing needs."""
        for path in self._outputs:
            check_format(path)
        tile_source(self._tiles)
        if "times" in self._matrices and not self._has_times:
            raise no_times(self._matrices["times"])
        if self._stops and self._stops.suffix.lower() in (*PLAN_SUFFIXES, *VRPLIB_SUFFIXES):
            notice(f"{self._stops}: --save-stops writes CSV. To read it back, name it .csv.")
        if self._pages:
            require("jinja2", "report", "--driver-pages")
            check_folder(self._pages)
        saved = filter(None, (self._stops, *self._matrices.values()))
        files = [*self._outputs, *saved, *further]
        check_outputs(files, inputs)
        self._taken = files + inputs
        for plan in filter(None, self._plans):  # which are read only once the roads are ready
            if str(plan) != STDIN and not os.path.exists(plan):
                raise InputError(f"{plan}: no such file")
        for path in self._outputs:
            preload(path)
        if self._pages:
            import_module("hfcvrp.reports.drivers.pages")

    def write_input(self, problem: Problem) -> None:
        """What spares the next run its map or road server. Nothing, if any output is refused."""
        for path in self._outputs:
            check_format(path, problem)
        for which, path in self._matrices.items():
            check_matrix(path, problem, which)
        if self._pages:
            self._check_pages(self._pages, problem)
        if self._stops:
            from hfcvrp.formats.tables.writer import render_stops

            write_whole(self._stops, _readable(self._stops, render_stops(problem)))
        for which, path in self._matrices.items():
            save_matrix(path, problem, which)

    def write(
        self,
        plan: Plan,
        reference: Plan | None,
        result: Mapping[str, Any],
        pair: Iterable[Path] = (),
    ) -> bool:
        """Whether all was written. Of `pair`, the second is written only if the first was."""

        def content(path: Path) -> bytes:
            if path.suffix.lower() == ".json":
                return _readable(path, json_line(result).encode())
            data = render(path, plan, reference, self._tiles)
            return _readable(path, data) if extension(path) == ".csv" else data

        done = [all(write_each([path], content) for path in pair)]
        done.append(write_each(self._outputs, content))
        try:
            if self._pages:
                done.append(self._write_pages(self._pages, plan))
        except InputError as error:
            complain(error)
            return False
        return all(done)

    def _check_pages(self, folder: Path, problem: Problem) -> None:
        """Any vehicle may leave, so nothing may stand in the way of any one's page."""
        from hfcvrp.reports.drivers.pages import file_names

        taken = {os.path.realpath(path) for path in self._taken}
        planned = {Path(path).name for path in taken if extension(path) == ".html"}
        if not (present := planned | {path.name for path in folder.glob("*.html")}):
            return
        vehicles = problem.vehicles
        for name in file_names(map(vehicles.name, range(len(vehicles)))):
            if name in present:
                if os.path.realpath(folder / name) in taken:
                    raise _page_clash(folder / name)
                check_writable(folder / name)

    def _write_pages(self, folder: Path, plan: Plan) -> bool:
        from hfcvrp.reports.drivers.pages import driver_pages

        pages = {folder / name: page for name, page in driver_pages(plan).items()}
        taken = {path.resolve() for path in self._taken}

        def content(path: Path) -> bytes:
            if path.resolve() in taken:
                raise _page_clash(path)
            return pages[path]

        older = [
            p.name for p in folder.glob("*.html") if p not in pages and p.resolve() not in taken
        ]
        if older:
            notice(f"{folder}: these pages are not of this plan: {listed(sorted(older))}")
        return write_each(pages, content)


def _page_clash(path: Path) -> InputError:
    return InputError(f"{path}: this page would overwrite another file of the run")


def _readable(path: Path, data: bytes) -> bytes:
    """Only a table near the limit, with its own columns carried along, gives so large a file."""
    if len(data) > MAX_FILE_BYTES:
        notice(
            f"{path}: over {MAX_FILE_BYTES >> 20:,} MB, this is too large for hfcvrp to read back. "
            "Leave out columns that the plan does not need, or keep the plan as a .sol file."
        )
    return data
