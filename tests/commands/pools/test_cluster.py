"""A real `dask scheduler` and two `dask worker` processes, on loopback."""

import ctypes
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from hfcvrp.model.system import WINDOWS

distributed = pytest.importorskip("distributed")

posix = pytest.mark.skipif(WINDOWS, reason="Windows cannot send these signals")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(cli, tmp_path_factory):
    """The workers run in another folder, where the relative paths of the inputs mean nothing."""
    if WINDOWS and hasattr(ctypes.windll.ntdll, "wine_get_version"):
        pytest.skip("under Wine, Dask's own scheduler and workers spin, and the test never ends")
    elsewhere = tmp_path_factory.mktemp("cluster")
    card = elsewhere / "scheduler.json"
    processes = []

    def dask(*args):
        command = [sys.executable, "-m", "dask", *args, *LOOPBACK, "--scheduler-file", card]
        environment = os.environ | {"TMPDIR": str(elsewhere)}
        processes.append(
            subprocess.Popen(command, cwd=elsewhere, env=environment, stderr=subprocess.DEVNULL)
        )
        return psutil.Process(processes[-1].pid)

    try:
        scheduler = dask("scheduler", "--port", "0")
        workers = [dask("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(scheduler_file=str(card), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
            yield SimpleNamespace(
                address=address, client=client, workers=workers, scheduler=scheduler
            )
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_plans_and_mixes_of_one_machine(cli, cluster, vrp, day):
    quick = "--iterations", 200, "--threads", 1
    solve = vrp("a.vrp", stops=30).name, "--runs", 3, *quick
    [here], [there] = cli.results(*solve), cli.results(*solve, "--scheduler", cluster.address)
    assert (there["routes"], there["runs"]) == (here["routes"], here["runs"])
    [record] = cli.results("transition", *day, *quick, "--scheduler", cluster.address)
    assert [mix["cost"] for mix in record["mixes"]] == [280, 270, 280, 120]


def test_no_result_is_lost_when_a_worker_is_killed_midway(cli, cluster, vrp):
    names = [vrp(f"{name}.vrp", stops=200).name for name in "abc"]
    process = cli.start(*names, "-t", 1, "--json", "--scheduler", cluster.address)
    cli.wait_until(lambda: all(cluster.client.processing().values()))
    cluster.workers[0].kill()
    results = map(json.loads, cli.finish(process).stdout.splitlines())
    assert sorted((r["name"], r["delivered"]) for r in results) == [(n, 200) for n in "abc"]


@posix
def test_a_signal_fetches_the_best_plan_and_a_lost_scheduler_is_an_error(
    cli, cluster, vrp, searching
):
    endless = vrp("a.vrp", stops=300).name, "-t", 1000, "--json", "--scheduler", cluster.address
    process = cli.start(*endless)
    searching(lambda: cluster.workers)
    cli.interrupt(process)
    assert json.loads(cli.finish(process, code=130).stdout)["delivered"] == 300

    process = cli.start(*endless)
    searching(lambda: cluster.workers)
    cluster.scheduler.kill()
    assert "connection was lost" in cli.finish(process, code=2).stderr


@posix
def test_a_signal_waits_for_a_plan_that_is_slow_to_come(cli, cluster, vrp, searching):
    """A worker with 30,000 stops takes seconds to answer. These are held up on purpose."""
    endless = vrp("a.vrp", stops=300).name, "-t", 1000, "--json", "--scheduler", cluster.address
    process = cli.start(*endless)
    [worker] = searching(lambda: cluster.workers)
    worker.suspend()
    process.terminate()
    assert "waiting for the workers" in process.stderr.readline()
    worker.resume()
    assert json.loads(cli.finish(process, code=143).stdout)["delivered"] == 300


def test_an_address_of_no_known_kind_is_a_plain_error(cli, vrp):
    run = cli(vrp("a.vrp"), "--scheduler", "nonsense://127.0.0.1:1", code=2)
    assert run.stderr.count("\n") == 1
