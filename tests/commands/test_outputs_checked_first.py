"""What cannot be written is refused before the work that it would waste."""

from math import inf

import numpy as np
import pytest

from hfcvrp.commands import check, instances, saved_matrices, solve
from hfcvrp.commands.transition import command as transition
from hfcvrp.formats.vrplib import writer
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.studies.generator import city

DAY = "stops.csv --fleet fleet.csv"
CHECK = f"check {DAY} plan.sol"
NO_PLACES = "ids.csv --fleet fleet.csv --matrix km.csv"


@pytest.fixture
def refusal(cli, day, monkeypatch):
    """Runs a command that must end with no file written, and before any of the barred steps."""
    cli.write("plan.sol", "Route #1: 1\n")
    cli.write("ids.csv", "id,type\nD,depot\nA,\n")
    cli.write("km.csv", ",D,A\nD,0,1\nA,1,0\n")
    for folder in ("folder.csv", "held/diesel-2.html", "held/stops.json", "held/fleet.csv"):
        (cli.folder / folder).mkdir(parents=True)

    def files():
        return {file: file.read_bytes() for file in cli.folder.rglob("*") if file.is_file()}

    def run(args, *barred):
        for module, name in barred:
            monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("the work began"))
        before = files()
        said = cli.here(*args.split(), code=2).stderr
        assert files() == before
        return said

    return run


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        *(
            (f"{command} {option}", cause)
            for command in (DAY, CHECK)
            for option, cause in [
                ("-o plan.pdf", "the extension must be"),
                ("-o nowhere/plan.csv", "does not exist"),
                ("-o folder.csv", "it is a folder"),
                ("-o a.csv -o ./a.csv", "two outputs"),
                ("-o a.html --tiles nonsense", "--tiles"),
                ("--driver-pages fleet.csv", "the folder cannot be made"),
                ("--save-stops nowhere/stops.csv", "does not exist"),
            ]
        ),
        (f"{DAY} --save-matrix a.csv --save-time-matrix b.csv", "no times to save"),
        (f"{DAY} --save-matrix nowhere/km.csv", "does not exist"),
        (f"{DAY} --roads map.osm --save-time-matrix folder.csv", "it is a folder"),
        (f"{DAY} --roads map.osm --save-matrix a.csv --save-time-matrix a.csv", "two outputs"),
        (f"{DAY} --out-dir fleet.csv", "the folder cannot be made"),
        (f"{DAY} ids.csv --out-dir held", "it is a folder"),
        (f"{DAY} ids.csv -o a.csv", "is for one instance"),
        (f"{DAY} --start missing.sol", "no such file"),
        (f"check {DAY} missing.sol -o a.csv", "no such file"),
        (f"transition {DAY} -o a.gpx", "the extension must be"),
        (f"transition {DAY} -o nowhere/a.html", "does not exist"),
        (f"transition {DAY} -o fleet.csv", "overwrite the input"),
        ("generate -o nowhere/a.vrp", "does not exist"),
        ("generate --city -o held", "it is a folder"),
    ],
)
def test_what_the_arguments_rule_out_is_refused_before_any_reading(refusal, args, cause):
    barred = [(instances, "load"), (transition, "read_days")]
    assert cause in refusal(args, *barred, (writer, "instance_text"), (city, "city_texts"))


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (f"{DAY} --save-matrix a.csv -o a.gpx", "GPX needs latitudes"),
        (f"{CHECK} -o a.gpx", "GPX needs latitudes"),
        (f"{NO_PLACES} --save-matrix a.csv -o a.png", "a map needs coordinates"),
        (f"{NO_PLACES} -o a.geojson", "a map needs coordinates"),
        (f"{DAY} --save-matrix a.csv --save-stops b.csv", "--save-stops needs"),
        (
            f"{NO_PLACES} --time-matrix car=km.csv --save-matrix a.csv --save-time-matrix b.csv",
            "no times to save",
        ),
        (f"{DAY} --driver-pages out -o out/diesel-1.html", "would overwrite another file"),
        (f"{DAY} --driver-pages held", "it is a folder"),
        (f"{CHECK} --driver-pages held", "it is a folder"),
    ],
)
def test_what_the_day_rules_out_is_refused_before_the_search(refusal, args, cause):
    assert cause in refusal(args, (solve, "Job"), (check, "score_as_read"))


def test_a_matrix_too_large_to_read_is_not_saved(refusal, monkeypatch):
    monkeypatch.setattr(saved_matrices, "MAX_MATRIX_NODES", 3)
    assert "3 rows at most" in refusal(f"{DAY} --save-matrix a.csv", (solve, "Job"))


LEGS = np.array([[0, 5.0], [5, 0]])


@pytest.mark.parametrize(
    ("network", "reach", "words"),
    [
        (Network(profile="van", distances=LEGS.copy()), inf, ""),
        (Network(profile="bicycle", distances=2 * LEGS), inf, ""),
        (Network(profile="van", times=2 * LEGS), inf, ""),
        (Network(profile="van", distances=2 * LEGS), inf, "the other distances that tall may"),
        (Network(profile="van", ferried=LEGS / 2), inf, ""),
        (Network(profile="van", ferried=LEGS / 2), 100, "uses up the range of tall"),
    ],
)
def test_a_notice_says_just_what_a_saved_matrix_lacks(tmp_path, capsys, network, reach, words):
    fleet = [VehicleType(name="small"), VehicleType(name="tall", profile="van", range=reach)]
    problem = Problem(demand=[0, 1], fleet=fleet, distances=LEGS, networks=[network])
    saved_matrices.save_matrix(tmp_path / "km.csv", problem, "distances")
    said = capsys.readouterr().err
    assert words in said if words else not said
