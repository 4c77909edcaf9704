"""Requests to an OSRM server, and what is said when they fail."""

import json
import time
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from http.client import HTTPException
from itertools import pairwise
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np

from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MAGNITUDE

TIMEOUT_SECONDS = 30.0
RETRY_PAUSES = (0.5, 1.0, 2.0)  # seconds before each further try, unless the server asks for more
MAX_RETRY_AFTER = 120.0  # seconds; a server that asks for longer has a quota that is used up
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_MAX_ANSWER_BYTES = 1 << 26  # a table of 1,000 by 1,000 is about 14 MB


class TooBigError(InputError):
    """The server wants smaller requests."""


class NoRoadError(InputError):
    """The server finds no road at a position, or none between two."""


@dataclass(frozen=True)
class Table:
    """Row = from; `inf` = no road."""

    metres: Floats
    seconds: Floats
    moved: Floats  # for each row, the metres from its position to the road


class Annotated(NamedTuple):
    """The line of a leg. Its first and last stretch count only as far as they are driven."""

    nodes: list[int]  # OpenStreetMap's ids; one more than there are stretches
    metres: list[float]  # for each stretch
    seconds: list[float]
    weights: list[float]  # what OSRM makes least
    duration: float  # seconds, with those of the turns


class Client:
    """Positions are longitude and latitude. It holds no connection, so it pickles and forks."""

    def __init__(self, url: str, timeout: float | None = None) -> None:
        try:
            parts = urlsplit(url.strip())
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            usable = False
        if not usable or "@" in parts.netloc or not url.isascii() or " " in url.strip():
            raise InputError(
                "--osrm needs a server's address such as http://localhost:5000, with no password"
            )
        # Without the query, which may hold a key.
        self.label = f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}"
        self._root, _, profile = self.label.partition("/table/v1/")
        self._profile = profile or "driving"
        self._query = f"&{parts.query}" if parts.query else ""
        # A proxy would look for a local server on its own machine.
        self._local = parts.hostname in ("localhost", "127.0.0.1", "::1", "0.0.0.0")
        self._timeout = timeout or TIMEOUT_SECONDS

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"the OSRM server at {self.label}: {cause}")

    def table(self, tails: Floats, heads: Floats, anchor: Floats) -> Table:
        answer = self._table(tails, heads, anchor, "distance,duration")
        try:
            both = np.array([answer["distances"], answer["durations"]], dtype=np.float64)
            moved = np.array([float(point.get("distance", 0)) for point in answer["sources"]])
            whole = both.shape == (2, len(tails), len(heads)) and len(moved) == len(tails)
        except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
            whole = False
        if not whole or (both > MAX_MAGNITUDE).any():
            raise self.error("its answer lacks a full table of distances and durations")
        # null has become nan. Two stops on one stretch of road can come back a hair below zero.
        both = np.where(np.isnan(both).any(axis=0), np.inf, np.maximum(both, 0.0))
        return Table(both[0], both[1], moved)

    def snap(self, places: Floats, anchor: Floats) -> tuple[Floats, Floats]:
        """Where each place meets a road, and how many metres away that is."""
        points = self._table(places, places[:1], anchor, "duration")["sources"]
        return np.array([p["location"] for p in points]), np.array([p["distance"] for p in points])

    def legs(self, places: Floats) -> list[Floats]:
        """The line from each place to the next, which may begin by turning round."""
        options = "overview=full&geometries=geojson&annotations=distance&continue_straight=false"
        answer = self._get("route", places, options)
        try:
            route = answer["routes"][0]
            line = np.array(route["geometry"]["coordinates"], dtype=np.float64)
            ends = np.cumsum([0, *(len(leg["annotation"]["distance"]) for leg in route["legs"])])
            whole = len(ends) == len(places) and line.shape == (ends[-1] + 1, 2)
        except (LookupError, TypeError, ValueError, OverflowError):
            whole = False
        if not whole or not (np.abs(line) <= (180, 90)).all():
            raise self.error("its answer lacks a line for each leg")
        return [line[ends[leg] : ends[leg + 1] + 1] for leg in range(len(places) - 1)]

    def stretches(self, places: Floats) -> list[list[tuple[int, int, float]]]:
        """For each of `legs`, each stretch driven: the ids of its two nodes, and its metres."""
        options = "overview=false&annotations=nodes,distance&continue_straight=false"
        legs = (
            leg["annotation"] for leg in self._get("route", places, options)["routes"][0]["legs"]
        )
        return [
            [
                (int(a), int(b), m)
                for (a, b), m in zip(pairwise(leg["nodes"]), leg["distance"], strict=False)
            ]
            for leg in legs
        ]

    def annotated(self, places: Floats) -> list[Annotated]:
        """For each of `legs`."""
        names = ("nodes", "distance", "duration", "weight")
        options = f"overview=false&annotations={','.join(names)}&continue_straight=false"
        return [
            Annotated._make([*(leg["annotation"][name] for name in names), leg["duration"]])
            for leg in self._get("route", places, options)["routes"][0]["legs"]
        ]

    def _table(self, tails: Floats, heads: Floats, anchor: Floats, wanted: str) -> dict[str, Any]:
        # OSRM picks the network to snap to from all positions in a request. The anchor is in every
        # request, so that a stop meets the same road whichever others it is sent with.
        numbers = list(map(str, range(len(tails) + len(heads))))
        sources, destinations = ";".join(numbers[: len(tails)]), ";".join(numbers[len(tails) :])
        options = f"annotations={wanted}&sources={sources}&destinations={destinations}"
        return self._get("table", np.vstack([tails, heads, anchor]), options)

    def _get(self, service: str, places: Floats, options: str) -> dict[str, Any]:
        """The answer, after trying again where the fault may pass."""
        positions = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in places.tolist())
        url = f"{self._root}/{service}/v1/{self._profile}/{positions}?{options}"
        asked = 0.0
        for pause in (0.0, *RETRY_PAUSES):
            time.sleep(max(pause, asked))
            try:
                status, asked, body = self._fetch(f"{url}&generate_hints=false{self._query}")
            except (OSError, HTTPException, UnicodeError) as error:
                cause = getattr(error, "reason", error)
                trouble = getattr(cause, "strerror", None) or str(cause) or type(cause).__name__
                status, asked = 0, 0.0
                continue
            if status not in _PASSING_STATUSES:
                return self._parse(status, body)
            trouble = f"HTTP {status}"
            if asked > MAX_RETRY_AFTER:
                raise self.error(
                    f"it asks for a pause of {asked / 60:,.0f} minutes ({trouble}). "
                    "Try again then, or use --roads, which needs no server."
                )
        advice = "It limits how often it is asked: try later, or use --roads."
        raise self.error(
            f"no answer in {len(RETRY_PAUSES) + 1} tries ({trouble}). "
            + (advice if status == 429 else "Is it running at that address?")
        )

    def _fetch(self, url: str) -> tuple[int, float, bytes]:
        """The status, the seconds that the server asks us to wait, and the body."""
        request = Request(url, headers={"User-Agent": "hfcvrp"})
        opener = build_opener(ProxyHandler({} if self._local else None))
        try:
            response = opener.open(request, timeout=self._timeout)
        except HTTPError as refusal:
            response = refusal
        with response:
            body = response.read(_MAX_ANSWER_BYTES)
            if len(body) < _MAX_ANSWER_BYTES and getattr(response, "length", None):
                raise HTTPException("the answer was cut short")
            return response.status, _seconds(response.headers.get("Retry-After", "")), body

    def _parse(self, status: int, body: bytes) -> dict[str, Any]:
        if status in (401, 403):
            advice = (
                "Check the key in its address: it may be wrong, expired or not for this service."
                if self._query
                else f"If it needs a key, add that to the address, as in {self.label}?key=..."
            )
            raise self.error(f"it denies access (HTTP {status}). {advice}")
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError):
            answer = None
        code = answer.get("code") if isinstance(answer, dict) else None
        if code == "TooBig" or status in (413, 414, 431):
            raise self.error("it refuses even the smallest table as too big", TooBigError)
        if code is None:
            raise self.error(f"its answer (HTTP {status}) is not OSRM's. Is the address right?")
        if code != "Ok":
            raise self.error(
                f"it refused: {quoted(str(code))}, {quoted(str(answer.get('message')))}",
                NoRoadError if code in ("NoRoute", "NoSegment") else InputError,
            )
        return dict(answer)


def _seconds(retry_after: str) -> float:
    """The header holds whole seconds or a date (RFC 9110, section 10.2.3)."""
    try:
        if retry_after.strip().isdecimal():
            return float(retry_after)
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0.0
