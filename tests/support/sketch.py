"""Small maps drawn in a test. Positions are metres east and north of a point in a field."""

from math import cos, radians
from xml.sax.saxutils import quoteattr

import numpy as np

from hfcvrp import Problem, VehicleType
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.extract import with_roads

_FIRST_ID = 12_345_678_901  # as large as today's, which no 32 bits and no ten digits hold


def lon_lat(x, y):
    return round(5 + x / 111_552 / cos(radians(52)), 7), round(52 + y / 111_267, 7)


def _tags(tags):
    """`a__b` stands for `a:b`."""
    pairs = ((key.replace("__", ":"), str(value)) for key, value in tags.items() if value)
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs)


class Sketch:
    def __init__(self, path):
        self.path = path
        self.notices = []
        self._nodes, self._ways, self._relations = {}, [], []

    def way(self, *points, highway="residential", **tags):
        """Ways meet where they have a point in common."""
        for point in points:
            self._nodes.setdefault(point, {})
        self._ways.append((points, {"highway": highway, **tags}))
        return len(self._ways)

    def ring(self, west, south, east, north, **tags):
        corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
        return self.way(*corners, highway=None, **tags)

    def node(self, point, **tags):
        self._nodes[point] = tags

    def lake(self, outer, inner):
        members = f'<member type="way" ref="{outer}" role="outer"/>'
        members += f'<member type="way" ref="{inner}" role="inner"/>'
        self._relations.append(members + _tags({"type": "multipolygon", "natural": "water"}))

    def fork(self, **tags):
        """From (0, 0) to (1000, 0) is 1 km by a way with the tags, and 2 km round."""
        self.way((0, 0), (200, 0))
        self.way((200, 0), (500, 0), (800, 0), **{"name": "Short Cut"} | tags)
        self.way((800, 0), (1000, 0))
        self.way((200, 0), (200, 500), (800, 500), (800, 0))

    def save(self):
        ids = {point: number for number, point in enumerate(self._nodes, _FIRST_ID)}
        parts = [
            '<node id="{}" lon="{}" lat="{}">{}</node>'.format(ids[at], *lon_lat(*at), _tags(tags))
            for at, tags in self._nodes.items()
        ]
        for number, (points, tags) in enumerate(self._ways, 1):
            nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in points)
            parts.append(f'<way id="{number}">{nodes}{_tags(tags)}</way>')
        parts += [f'<relation id="{n}">{r}</relation>' for n, r in enumerate(self._relations, 1)]
        self.path.write_text(f'<osm version="0.6">{"".join(parts)}</osm>', "utf-8")
        return self.path

    def day(self, *places, fleet=None, **arguments):
        """The first place is the depot."""
        problem = Problem(
            demand=np.zeros(len(places)),
            coordinates=[lon_lat(*place) for place in places],
            geographic=True,
            real_units=True,
            fleet=fleet or [VehicleType()],
            **arguments,
        )
        return with_roads(problem, self.save(), Feedback(self.notices.append))

    def km(self, *places, streets=None, **kind):
        """From the depot to each of the others, to 10 m."""
        problem = self.day(*places, fleet=[VehicleType(**kind)], street_names=streets)
        return problem.distances[0, 1:].round(2).tolist()
