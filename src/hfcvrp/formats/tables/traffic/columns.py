"""The columns of a traffic table."""

from hfcvrp.formats.tables.headers import Column, Headers
from hfcvrp.formats.text import units
from hfcvrp.formats.text.time_of_day import resembles_time

HEADERS = Headers("traffic", (
    Column("from", units.CLOCK, fits=resembles_time),
    Column("factor", units.FACTOR, required=True),
    Column("profile"),
    Column("to", units.CLOCK, fits=resembles_time),
))  # fmt: skip
