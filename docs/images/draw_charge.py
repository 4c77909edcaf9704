"""Draws charge.png: the report's chart of charge, for a made-up round in made-up hills.

    python docs/images/draw_charge.py

It needs Chromium and its driver, as the tests of the report do.
"""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

import hfcvrp
from hfcvrp.reports.rendering import render

sys.path.append(str(Path(__file__).parents[2] / "tests" / "support"))
from browser import Page, start_chromium

STOPS = 40
WIDTH = 820  # pixels
FLEET = """\
name,fuel,capacity,cost_per_km,speed_kmh,shift_start,battery_kwh,kwh_per_km,mass_kg,fast_charge_kw
e-van,electric,900,0.1,50,8:00,45,0.22,2400,50
"""


def place(turn):
    """x, y and height on a ring road over two passes."""
    height = 900 - 330 * np.cos(2 * turn) - 170 * np.cos(turn) + 60 * np.sin(7 * turn)
    return f"{28 * np.cos(turn):.2f},{28 * np.sin(turn):.2f},{height:.0f}"


def planned(folder):
    turns = np.linspace(0, 2 * np.pi, STOPS + 2)[1:-1]
    rows = [
        "id,type,x,y,elevation,demand,service_min,charge_kw,price_per_kwh",
        f"Yard,depot,{place(0)},,,,",
        f"Valley,charger,{place(np.pi)},,5,50,0.45",
        *(f"P{k},stop,{place(turn)},15,4,," for k, turn in enumerate(turns, 1)),
    ]
    (folder / "stops.csv").write_text("\n".join(rows), "utf-8")
    (folder / "fleet.csv").write_text(FLEET, "utf-8")
    day = hfcvrp.read(folder / "stops.csv", fleet=folder / "fleet.csv")
    return hfcvrp.solve(day.replace(temperature=-5, reserve=10), iterations=2000, threads=1)


def main():
    with TemporaryDirectory() as folder, start_chromium() as browser:
        report, page = Path(folder) / "plan.html", Page(browser)
        report.write_bytes(render(report, planned(Path(folder)), tiles="none"))
        with page.narrowed(WIDTH):
            browser.get(report.as_uri())
            page.wait(lambda: page.run("return document.body.dataset.ready"))
            page.run("arguments[0].scrollIntoView({block: 'center'})", page.one("#charge"))
            image = Image.open(io.BytesIO(page.one("#charge").screenshot_as_png)).convert("RGB")
    small = image.quantize(256, Image.Quantize.MAXCOVERAGE)
    small.save(Path(__file__).with_name("charge.png"), optimize=True)


if __name__ == "__main__":
    main()
