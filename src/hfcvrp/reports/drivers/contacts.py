"""A stop's address, telephone numbers and notes, from its other columns; and links to them."""

import re
import unicodedata
from typing import NamedTuple
from urllib.parse import quote

from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import plain_profile
from hfcvrp.reports.totals import telling_columns

# Words of headers, without accents, in English, German, French, Spanish, Italian and Dutch.
_PHONE = re.compile(r"phone|tele?fo|mobi[el]|movil|cellul|rufn|\b(tel|cell|gsm|handy|portable)\b")
# The reader of tables knows the rest. These are for second lines, and for problems made in Python.
_ADDRESS = re.compile(r"(ad+res+e?|street|direccion|indirizzo)( line)?( \d)?|postcode|city")
_NUMBER = re.compile(r"(?<![\w.+])\+?\(?\d[\d ().\-/\u00a0\u2010-\u2013]{4,}\d(?!\d|E\+)", re.ASCII)
_DIGITS = range(6, 16)  # in a number that can be dialled; E.164 allows 15


class Contact(NamedTuple):
    address: str
    phones: list[tuple[str, str]]  # as written, and the link
    notes: list[tuple[str, str]]  # header and cell


class Contacts:
    """A cell that is no address and no number is a note, so none is lost."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        understood = problem.understood.get("stops", ())
        known = {header for header, meaning in understood if meaning.startswith("address")}
        self._columns = [
            (header, "address" if header in known else _role(header), cells)
            for header, cells in telling_columns(problem).items()
        ]

    def of(self, node: int) -> Contact:
        problem, address, phones, notes = self._problem, [], [], []
        for header, role, cells in self._columns:
            cell = cells[node].strip()
            if header == "matched" and cell in ("exact", "given"):  # only a doubt is news
                continue
            if role == "address":
                address.append(cell)
                continue
            numbers = _numbers(cell) if role == "phone" or cell.startswith("+") else []
            phones += numbers
            label = problem.labels[node] if problem.labels else ""
            if cell not in ("", label, *(written for written, _ in numbers)):
                notes.append((header, cell))
        return Contact(", ".join(filter(None, address)), phones, notes)


def navigation(problem: Problem, node: int, address: str, profile: str) -> list[tuple[str, str]]:
    """Labels and links: one that any phone opens, and one for its own map app, even offline."""
    if node in problem.not_found:
        return []
    if problem.geographic and problem.coordinates is not None:
        lon, lat = problem.coordinates[node].tolist()
        place = point = f"{lat:z.6f},{lon:z.6f}"
    elif address:
        place, point = quote(address, safe="", errors="replace"), "0,0"
    else:
        return []
    mode = "bicycling" if plain_profile(profile) == "bicycle" else "driving"
    google = f"https://www.google.com/maps/dir/?api=1&destination={place}&travelmode={mode}"
    return [("Navigate", google), ("Map app", f"geo:{point}?q={place}")]


def _role(header: str) -> str:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", header)
    plain = unicodedata.normalize("NFKD", parted.casefold()).encode("ascii", "ignore").decode()
    words = " ".join(re.findall(r"[a-z]+|\d+", plain))
    return "phone" if _PHONE.search(words) else "address" if _ADDRESS.fullmatch(words) else "note"


def _numbers(cell: str) -> list[tuple[str, str]]:
    """Only digits and a plus reach a link, so no cell can dial a service code."""
    found = []
    for run in _NUMBER.findall(cell):
        for written in [run] if sum(map(str.isdigit, run)) in _DIGITS else run.split("/"):
            dialled = written.replace("(0)", "") if written.startswith("+") else written
            digits = re.sub(r"\D", "", dialled)
            if len(digits) in _DIGITS:
                found.append((written.strip(), f"tel:{'+' * written.startswith('+')}{digits}"))
    return found
