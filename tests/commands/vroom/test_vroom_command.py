"""The flags, streams and exit codes, and a client that calls us as vroom-express does."""

import json
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from vroom_requests import answered, on_a_line, steps

from hfcvrp.commands.vroom import answering, flags

ROOT = Path(__file__).resolve().parents[3]


class Express:
    """It has a shell run PATH + `vroom`, with each value and its flag joined by a space."""

    def __init__(self, cli):
        self.cli = cli
        scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
        module, function = scripts["hfcvrp-vroom"].split(":")
        code = f"import sys, {module}; sys.exit({module}.{function}())"
        script = f'#!/bin/sh\nexec {shlex.join([sys.executable, "-c", code])} "$@"\n'
        cli.write("hfcvrp-vroom", script).chmod(0o755)
        self.path = "./hfcvrp-"

    def _spawn(self, body, words):
        self.cli.write("body.json", json.dumps(body))
        line = " ".join([f"{self.path}vroom", *words, "-i body.json"])
        return subprocess.run(
            line, shell=True, cwd=self.cli.folder, capture_output=True, timeout=60
        )

    def post(self, body):
        words = ["-r", "osrm"]
        for profile in "car", "bike", "foot":  # never asked, as each request has its matrices
            words += ["-a", f"{profile}:127.0.0.1", "-p", f"{profile}:1"]
        options = {"t": 4, "x": 5} | body.get("options", {})
        words += [f"-{k}" if v is True else f"-{k} {v}" for k, v in options.items()]
        done = self._spawn(body, words)
        return {0: 200, 2: 400}.get(done.returncode, 500), json.loads(done.stdout.decode("ascii"))

    def health(self, body):
        """Anything on standard error counts as ill."""
        return 500 if self._spawn(body, []).stderr else 200


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX shell")
def test_a_client_like_vroom_express_is_served(cli):
    express, request = Express(cli), on_a_line(vehicle={"description": "Zoë"})
    status, answer = express.post(request | {"options": {"l": 5}})
    assert (status, answer["summary"]["cost"], answer["routes"][0]["description"]) == (
        200,
        400,
        "Zoë",
    )
    planned = on_a_line(vehicle={"steps": steps("job 1")}, options={"c": True})
    assert express.post(planned)[1]["summary"]["unassigned"] == 1
    status, answer = express.post(on_a_line([9]))
    assert (status, answer.keys()) == (400, {"code", "error"})
    request["matrix"] = request.pop("matrices")["car"]["durations"]
    assert express.health(request) == 200


def test_the_request_may_come_on_standard_input(cli):
    done = cli("vroom", "-x0", given=json.dumps(on_a_line(colour="red")))
    assert json.loads(done.stdout)["summary"]["cost"] == 400
    assert done.stderr == "hfcvrp: notice: unknown keys are ignored: colour\n"


@pytest.mark.parametrize(("jobs", "code"), [([1], 0), ([], 2)])
def test_the_output_file_gets_the_answer_or_the_error(cli, jobs, code):
    cli.write("r.json", json.dumps(on_a_line(jobs)))
    assert cli.here("vroom", "--input=r.json", "-o", "a.json", "-l", 0, code=code).stdout == ""
    assert json.loads((cli.folder / "a.json").read_text("utf-8"))["code"] == code


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-r", "valhalla"], "the router 'valhalla' is not supported"),
        (["-l", "soon"], "-l/--limit"),
        (["-x", "-1"], "-x/--explore"),
        (["-p", "car:http"], "needs a port"),
        (["-a", "car:http://a.example"], "needs a host"),
        (["-i", "nowhere.json"], "nowhere.json: no such file"),
        (["-o", "no/folder/a.json"], "cannot be written"),
        (["--frobnicate"], "--frobnicate"),
        (["-c", "--zones", "z.json"], "--zones cannot go with -c"),
        (["--geometry=true", "-p", "1", "-a", "127.0.0.1"], "vehicles[0].start is missing, and -g"),
    ],
)
def test_a_wrong_flag_is_an_input_error(words, cause):
    answer, said = answered(on_a_line(), *words)
    assert answer["code"] == 2
    assert cause in answer["error"]
    assert cause in said


def test_a_bug_is_code_1(monkeypatch):
    monkeypatch.setattr(answering, "answer", lambda *_: 1 / 0)
    assert answered(on_a_line(), "-c")[0]["code"] == 1


@pytest.mark.parametrize(
    ("words", "addresses"),
    [
        ("", {"car": "http://0.0.0.0:5000"}),
        ("-a a.example/osrm/ -p 443", {"car": "https://a.example:443/osrm"}),
        ("-a bike:b -p bike:81", {"bike": "http://b:81"}),
        ("-a car:a,bike:b", {"car": "http://a:5000", "bike": "http://b:5000"}),
    ],
)
def test_hosts_and_ports_make_each_profiles_address(words, addresses):
    expected = {profile: f"{root}/table/v1/{profile}" for profile, root in addresses.items()}
    assert flags.servers(flags.parse(words.split())) == expected


def test_explore_scales_the_default_time_and_a_small_request_leaves_a_long_limit_unused():
    assert [answering.time_limit(1000, None, x) for x in (0, 5)] == pytest.approx([1, 10])
    assert answering.time_limit(250, 30, 0) == 30
    assert answering.time_limit(5, 300, 5) == 1


def test_the_version_is_that_of_vroom_and_ours(cli):
    assert cli("vroom", "-v").stdout.startswith("vroom 1.15.0 (hfcvrp ")


def test_the_page_names_every_flag(cli):
    page = (ROOT / "docs/vroom.md").read_text("utf-8")
    named = {word.strip(",") for word in cli("vroom", "-h").stdout.split() if word[:2] == "--"}
    assert len(named) > 15
    assert [flag for flag in named if flag not in page] == []
