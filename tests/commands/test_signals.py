import json
import os
import signal
from pathlib import Path

import psutil
import pytest

from hfcvrp.model.system import WINDOWS, available_cores

ENDLESS = ("-t", 1000, "--json")
posix = pytest.mark.skipif(WINDOWS, reason="Windows cannot send these signals")
two_cores = pytest.mark.skipif(available_cores() < 2, reason="--jobs 2 needs two cores")


def assert_nothing_is_left(cli):
    def mine(process):
        return str(cli.folder) == process.info["cwd"]

    cli.wait_until(lambda: not any(map(mine, psutil.process_iter(["cwd"]))))
    assert os.listdir(cli.temporary) == []


@posix
@pytest.mark.parametrize(("number", "method"), [(signal.SIGINT, "full"), (signal.SIGTERM, "paper")])
def test_a_signal_prints_and_writes_the_best_plan(cli, vrp, searching, number, method):
    process = cli.start(vrp("a.vrp", stops=300), "--method", method, "-o", "plan.sol", *ENDLESS)
    searching(lambda: [psutil.Process(process.pid)])
    process.send_signal(number)
    result = json.loads(cli.finish(process, code=128 + number).stdout)
    assert (result["delivered"], result["interrupted"]) == (300, True)
    assert cli.results("check", "a.vrp", "plan.sol")[0]["cost"] == result["cost"]
    assert_nothing_is_left(cli)


@posix
def test_a_signal_ends_a_wait_for_input(cli, vrp):
    process = cli.start(vrp("a.vrp"), "-", "--iterations", 10, "--threads", 1, "--json")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=60) == 130
    assert process.stderr.read() == ""


@pytest.mark.parametrize("entry", ["cli.py", "main"])
@pytest.mark.parametrize("nth", [1, 2, 5, 20])
def test_ctrl_c_during_the_first_imports_prints_nothing(cli, entry, nth):
    program = """
        import sys

        class Interrupter:
            left = int(sys.argv[2])

            def find_spec(self, name, *_):
                self.left -= name not in ("hfcvrp", "hfcvrp.commands", "hfcvrp.commands.main")
                if self.left == 0:
                    raise KeyboardInterrupt

        entry, launcher, sys.argv[1:] = sys.argv[1], sys.argv[3], ["--version"]
        with open(launcher) as file:
            code = compile(file.read(), launcher, "exec")
        sys.meta_path.insert(0, Interrupter())
        if entry == "cli.py":
            exec(code, {"__name__": "__main__", "__file__": launcher})
        from hfcvrp.commands.main import main
        sys.exit(main())
    """
    process = cli.script(program, entry, nth, Path(__file__).parents[2] / "cli.py")
    assert cli.finish(process, code=130).stderr == ""


@pytest.fixture
def two_jobs(cli, vrp, searching):
    """A batch of three, whose first two are being searched; and their processes."""
    files = [vrp(f"{name}.vrp", stops=300) for name in "abc"]
    process = cli.start(*files, "--jobs", 2, "--out-dir", "plans", *ENDLESS)
    return process, searching(psutil.Process(process.pid).children, count=2)


@posix
@two_cores
def test_ctrl_c_saves_every_running_job_and_starts_no_other(cli, two_jobs):
    process, _ = two_jobs
    cli.interrupt(process)
    assert len(cli.finish(process, code=130).stdout.splitlines()) == 2
    assert sorted(os.listdir(cli.folder / "plans")) == ["a.json", "a.sol", "b.json", "b.sol"]
    assert_nothing_is_left(cli)


@posix
@two_cores
def test_a_killed_job_costs_only_its_own_instance(cli, two_jobs):
    process, children = two_jobs
    children[0].kill()
    assert "the search was lost" in next(line for line in process.stderr if "error" in line)
    cli.interrupt(process)
    assert json.loads(cli.finish(process, code=130).stdout.splitlines()[0])["delivered"] == 300
    assert_nothing_is_left(cli)


@posix
@two_cores
def test_jobs_do_not_outlive_a_killed_parent(cli, two_jobs):
    process, _ = two_jobs
    process.kill()
    assert process.communicate(timeout=60) == ("", "")  # returns once no child holds the pipes
    assert_nothing_is_left(cli)


@pytest.mark.parametrize(
    ("jobs", "event", "code", "plans"),
    [
        (1, "signal.raise_signal(system.STOP_SIGNALS[-1 if system.WINDOWS else 0])", 130, 1),
        pytest.param(2, "signal.raise_signal(signal.SIGINT)", 130, 2, marks=two_cores),
        pytest.param(2, "os._exit(9)", 9, 0, marks=two_cores),
    ],
    ids=["alone", "workers", "killed"],
)
def test_searches_stop_on_any_system(cli, vrp, jobs, event, code, plans):
    """With spawned workers. The program brings the event on itself, once every search runs."""
    program = f"""
        if __name__ == "__main__":
            import os, signal
            from hfcvrp.commands.display.monitor import Monitor
            from hfcvrp.commands.main import main
            from hfcvrp.model import system
            heard = set()
            def searching(_, label, progress):
                if label not in heard:
                    heard.add(label)
                    if len(heard) == {jobs}:
                        {event}
            Monitor.searching, system.START_METHOD = searching, "spawn"
            raise SystemExit(main())
    """
    files = [vrp(f"{name}.vrp", stops=100) for name in "abc"]
    run = cli.finish(cli.script(program, *files, "--jobs", jobs, *ENDLESS), code)
    results = map(json.loads, run.stdout.splitlines())  # which end when no child holds the pipe
    assert [(r["delivered"], r["interrupted"]) for r in results] == [(100, True)] * plans
