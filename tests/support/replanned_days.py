"""A morning on a cross of roads, and its replans. A kilometre takes a minute, and a stop ten.

Ann's van goes east to A, B and C, Bo's west to W, X, Y and Z. Both leave at 08:00, and their stops
lie 10 km apart: A and W start at 08:10, B and X at 08:30, C and Y at 08:50. Cy's van is spare.
"""

import json
import warnings
from io import StringIO

from rich.console import Console

import hfcvrp
from hfcvrp.commands.display.plan_report import parts
from hfcvrp.commands.display.results import summary
from hfcvrp.formats.plans.json_writer import result

STOPS = """id,type,x,y,service_min,close,status,name,phone
Yard,depot,0,0,,,,,
A,,10,0,10,,,,
B,,20,0,10,,,Bea,+44 20 7946 0002
C,,30,0,10,,,,
W,,-10,0,10,,,Wim,ask at the desk
X,,-20,0,10,,,,
Y,,-30,0,10,9:00,,Yan,+44 20 7946 0003
Z,,-40,0,10,,,,
"""
FLEET = """name,driver,count,capacity,cost_per_km,speed_kmh,shift_start
east,Ann,1,9,1,60,8:00
west,Bo,1,9,1,60,8:00
spare,Cy,1,9,1,60,8:00
"""
ROUTES = {"east": "ABC", "west": "WXYZ"}
Z_CANCELLED = STOPS.replace("Z,,-40,0,10,,", "Z,,-40,0,10,,cancelled")
PROGRESS = "id,status,time\nA,done,8:20\nW,failed,8:20\nX,done,9:10\n"


def files(folder, stops=STOPS, fleet=FLEET, progress="", routes=ROUTES):
    """The paths of the stops, the fleet, the morning's plan and the progress."""
    plan = {"routes": [{"vehicle": name, "stops": list(ids)} for name, ids in routes.items()]}
    texts = {"day.csv": stops, "vans.csv": fleet, "am.json": json.dumps(plan), "rows.csv": progress}
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    return [folder / name for name in texts]


def replan(folder, now, stops=STOPS, fleet=FLEET, progress="", routes=ROUTES, **options):
    stops, fleet, start, rows = files(folder, stops, fleet, progress, routes)
    options = {"start": start, "now": now, "progress": rows if progress else None} | options
    with warnings.catch_warnings(action="ignore"):
        return hfcvrp.solve(hfcvrp.read(stops, fleet=fleet), iterations=300, threads=1, **options)


def bad_morning(folder, stops=Z_CANCELLED, **options):
    """Ann has broken down at A. Bo found no one at W, and leaves X half an hour late."""
    return replan(folder, "9:10", stops, progress=PROGRESS, out_of_service=["east"], **options)


def printed(plan, width=120):
    """What the terminal shows, with its white space made single."""
    record, console = result(plan), Console(width=width, file=StringIO())
    console.print(*parts(plan, record, summary(record, with_runs=False)))
    return " ".join(console.file.getvalue().split())
