"""Days on a line, planned again through the command line. A km takes a minute, and a stop ten."""

import json
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

from hfcvrp.commands.main import main

VAN = {"name": "van", "capacity": 1000, "cost_per_km": 1, "speed_kmh": 60, "shift_start": "8:00"}


def table(rows):
    header = list(dict.fromkeys(key for row in rows for key in row))
    lines = [header, *([str(row.get(key, "")) for key in header] for row in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


def stop(name, x, y=0, **cells):
    return {"id": name, "x": x, "y": y, "service_min": 10, "demand": 1} | cells


class Line:
    """The yard is at 0. Each run starts from the last plan, which at first is `routes`."""

    def __init__(self, folder, stops, routes, *fleet):
        self.folder, self.stops = folder, list(stops)
        self.fleet = [VAN | row for row in fleet or [{}]]
        listed = [{"vehicle": name, "stops": ids.split()} for name, ids in routes.items()]
        self.plan = self.write("0.json", json.dumps({"routes": listed}))
        self.count, self.said = 0, ""

    def write(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return self.folder / name

    def progress(self, *rows):
        return ["--progress", self.write("ticks.csv", table(rows))]

    def run(self, *arguments):
        """Returns the exit code and the result."""
        stops = self.write(
            "day.csv", table([{"id": "Yard", "type": "depot", "x": 0, "y": 0}, *self.stops])
        )
        words = [*arguments, "--fleet", self.write("vans.csv", table(self.fleet)), "--json"]
        words.insert(arguments[:1] == ("check",), stops)
        with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
            code = main(list(map(str, words)))
        self.said = err.getvalue()
        return code, json.loads(out.getvalue() or "null")

    def replan(self, now, *options, suffix="json"):
        """The result, which `check` has accepted at the same cost. With no `now`, of a morning."""
        self.count += 1
        new = self.folder / f"{self.count}.{suffix}"
        start = ["--start", self.plan, *["--now", now] * bool(now), "--iterations", 300]
        code, result = self.run(*start, *options, "-o", new)
        assert code == 0, self.said
        said, self.plan = self.said, new
        code, checked = self.run("check", new)
        assert (code, checked["faults"]) == (0, [])
        assert abs(checked["cost"] - result["cost"]) < 0.05
        self.said = said
        return result

    def refusal(self, *options):
        code, _ = self.run("--start", self.plan, *options)
        assert code == 2
        return self.said


def done(name, time, status="done"):
    return {"id": name, "status": status, "time": time}


def route(result, vehicle="van"):
    return next(each for each in result["routes"] if each["vehicle"] == vehicle)


def day_of(result, vehicle="van"):
    """Like `Yard@480 A@490 break@500`; any other step that is no stop shows its type too."""

    def shown(step):
        what = {"break": "break"}.get(step["type"], step.get("id"))
        plain = step["type"] in ("depart", "stop", "end", "break")
        return f"{'' if plain else step['type'] + ':'}{what}@{step['start']:.5g}"

    return " ".join(map(shown, route(result, vehicle)["steps"]))


def reasons(result):
    return {left["stop"]: left["reason"] for left in result["undelivered"]}
