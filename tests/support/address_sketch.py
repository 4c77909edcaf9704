"""Small maps for one test each. Positions are metres east and north, on the equator."""

from xml.sax.saxutils import quoteattr

from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses.matching import Address, locate

DEGREE = 111_195  # metres


class Sketch:
    def __init__(self, folder):
        self.path = folder / "sketch.osm"
        self._nodes, self._ways = [], []

    def node(self, x, y=0, **addr):
        """Keywords are the `addr:` tags."""
        at = f'lat="{y / DEGREE:.7f}" lon="{x / DEGREE:.7f}"'
        number = len(self._nodes) + 1
        self._nodes.append(f'<node id="{number}" version="1" {at}>{_tags(addr)}</node>')
        return number

    def houses(self, street, numbers, y=0, city="Ashby", **addr):
        """`numbers` gives each house's number its x."""
        for number, x in numbers.items():
            self.node(x, y, street=street, housenumber=number, city=city, **addr)

    def way(self, nodes, tags=None, **addr):
        parts = "".join(f'<nd ref="{node}"/>' for node in nodes) + _tags(addr) + _tags(tags, "")
        self._ways.append(f'<way id="{len(self._ways) + 1}" version="1">{parts}</way>')

    def road(self, name, y, length=1000):
        nodes = [self.node(x, y) for x in (0, length / 2, length)]
        self.way(nodes, {"highway": "residential", "name": name})

    def saved(self):
        items = "\n".join(self._nodes + self._ways)
        self.path.write_text(f'<osm version="0.6">\n{items}\n</osm>', "utf-8")
        return self.path

    def match(self, address):
        address = Address(address) if isinstance(address, str) else address
        return locate(self.saved(), [address], Feedback())[0]

    def find(self, address):
        """Its position and mark, or None and why."""
        match = self.match(address)
        if match.position is None:
            return None, match.detail
        return tuple(round(DEGREE * axis) for axis in match.position), match.how


def _tags(tags, prefix="addr:"):
    pairs = ((prefix + key, str(value)) for key, value in (tags or {}).items() if value != "")
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs)
