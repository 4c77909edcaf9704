"""The command, with real workers."""

import json
import shutil
import subprocess
from contextlib import closing

import paired
import pytest
from evidence.checkouts import ROOT, Refusal, checkout
from evidence.days.day import Day
from evidence.days.kinds import generated
from evidence.workers import Worker

QUICK = "--iterations 200 --min-pairs 6 --max-pairs 6"


@pytest.fixture
def compare(tmp_path, capsys):
    """What the command prints, and the runs that it logs."""

    def compare(options, *more, code=0):
        arguments = [*f"--cores 1 {options}".split(), *map(str, more), "--out", str(tmp_path)]
        assert paired.main(arguments) == code
        lines = [line for log in tmp_path.glob("*.jsonl") for line in log.read_text().splitlines()]
        return capsys.readouterr(), list(map(json.loads, lines[1:]))

    return compare


@pytest.fixture(scope="module")
def worker():
    with closing(Worker(ROOT)) as worker:
        yield worker


def test_a_side_against_itself_differs_by_exactly_nothing(compare):
    printed, runs = compare("--iterations 200 --kinds small --cores 2 --against", ROOT)
    assert "| small | 10 | +0.00% (+0.00 to +0.00) |" in printed.out
    assert "| no effect |" in printed.out
    costs = {(run["day"], run["seed"], run["cost"]) for run in runs if run["day"] < 10}
    assert len(costs) == len({cost for *_, cost in costs}) == 10


def test_parts_share_the_runs_of_the_baseline(compare):
    printed, runs = compare(f"{QUICK} --kinds small --without quench loop-cover")
    assert printed.out.count("| no effect |") == 2
    assert len(runs) == 18
    assert sum(run["side"] == "baseline" for run in runs) == 6


def test_pooled_files_take_turns_and_each_round_has_a_new_seed(compare, tmp_path):
    for name in "ab":
        rows = "".join(f"s{n},,{n * n % 17},{n}\n" for n in range(15))
        (tmp_path / f"{name}.csv").write_text(f"id,type,x,y\nD,depot,0,0\n{rows}")
        (tmp_path / f"{name}-fleet.csv").write_text("name,count,capacity\nvan,2,10\n")
    files = tmp_path / "a.csv", tmp_path / "b.csv"
    printed, runs = compare(f"{QUICK} --pool --set hot=2 --files", *files)
    assert "| a, b | 6 |" in printed.out
    turns = [(run["kind"], run["seed"]) for run in runs[::2]]
    assert turns == [(name, seed) for seed in (1, 2, 3) for name in "ab"]


def test_a_run_that_fails_is_reported(compare, tmp_path):
    (tmp_path / "empty.vrp").touch()
    printed, _ = compare(f"{QUICK} --set hot=2 --files", tmp_path / "empty.vrp", code=1)
    assert "| failed |" in printed.out
    assert "InputError" in printed.err


def test_an_unknown_parameter_is_refused_before_any_run(compare):
    printed, runs = compare("--set foundng=0", code=2)
    assert "has no parameter foundng. Is founding meant?" in printed.err
    assert not runs


def test_an_interrupted_run_needs_the_clock(compare):
    printed, _ = compare(f"{QUICK} --without quench", code=2)
    assert "interrupted, which needs --seconds" in printed.err


@pytest.mark.parametrize("wrong", [{"hot": "warm"}, {"near_long": 2.5}, {"counting": 1}])
def test_a_value_of_the_wrong_type_is_refused(worker, wrong):
    with pytest.raises(Refusal, match="must be of type"):
        worker.check(wrong)


def test_parameters_are_handed_to_the_search(worker):
    record = worker.run(generated("small").day(0), {"iterations": 1}, {"unheard_of": 1})
    assert "Parameters.__init__() got an unexpected keyword" in record["error"]


def test_an_interrupt_ends_a_run_that_would_last_a_day(worker):
    day = Day(generated("small").day(0).arguments, interrupt_at=1e-6)
    assert worker.run(day, {"time_limit": 86_400, "threads": 1}, {})["cost"] > 0


def test_a_worker_that_dies_is_started_again(worker):
    request = generated("small").day(0), {"iterations": 1, "threads": 1}, {}
    worker.parameter_types()
    worker._process.kill()
    assert "died" in worker.run(*request)["error"]
    assert worker.run(*request)["left"] == 0


def test_a_worker_that_falls_back_on_the_installed_package_is_refused(tmp_path):
    (tmp_path / "src/hfcvrp").mkdir(parents=True)
    with closing(Worker(tmp_path)) as worker, pytest.raises(Refusal, match=r"imported|not run"):
        worker.parameter_types()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_commit_is_built_once(tmp_path):
    (tmp_path / "setup.py").write_text("print('built', file=open('builds', 'a'))")
    author = ["-c", "user.name=a", "-c", "user.email=a@example.org"]
    for command in ("init", "add setup.py", "commit -m first"):
        subprocess.run(["git", *author, *command.split()], cwd=tmp_path, check=True)
    [folder] = {checkout("HEAD", tmp_path / "out", tmp_path) for _ in range(2)}
    assert (folder / "builds").read_text() == "built\n"
    with pytest.raises(Refusal, match="neither a commit nor a folder"):
        checkout("nothing", tmp_path / "out", tmp_path)
