"""How many cores this process may use."""

import os
from contextlib import suppress
from math import ceil
from pathlib import Path

from hfcvrp.model.settings import MAX_THREADS


def available_cores(cgroups: Path = Path("/sys/fs/cgroup")) -> int:
    """The least of the CPU affinity, the cgroup quota and OMP_NUM_THREADS."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [MAX_THREADS, len(affinity(0)) if affinity else os.cpu_count() or 1]
    with suppress(ValueError):
        limits.append(int(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]))
    quotas = [[folder / "cpu.max"] for folder in _own_cgroups(cgroups)]
    quotas.append([cgroups / "cpu/cpu.cfs_quota_us", cgroups / "cpu/cpu.cfs_period_us"])
    for files in quotas:
        with suppress(OSError, ValueError, ZeroDivisionError):  # no such file, or "max"
            quota, period = map(int, " ".join(file.read_text() for file in files).split())
            limits.append(ceil(quota / period))
    return min(limit for limit in limits if limit > 0)


def _own_cgroups(root: Path) -> list[Path]:
    """This process's version 2 group and those above it, any of which may hold a quota."""
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            if line.startswith("0::/"):
                own = Path(line[4:])
                return [root / folder for folder in (own, *own.parents)]
    return [root]
