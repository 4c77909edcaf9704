"""Prints, for each system and Python, whether hfcvrp's dependencies install from wheels.

Usage: python .ci/resolves.py [PYTHON_VERSION...]
It needs pip 25.1 or later, packaging and the network, so .ci/run leaves it out.
The wheels stay in ~/.cache/hfcvrp-builds/wheels, and are downloaded only once.
"""

import json
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from dataclasses import dataclass
from email import message_from_bytes
from functools import cache
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name, parse_wheel_filename

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hfcvrp-builds")
WHEELS = Path(os.environ.get("HFCVRP_BUILDS") or CACHE, "wheels")
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
EXTRAS = ("zones", "roads", "report", "plots", "cluster")
# --platform chooses among wheels, but pip still evaluates markers for the Python that runs it.
PIP_WITH_MARKERS = """
import json, runpy, sys
from pip._vendor.packaging import markers
environment = markers.default_environment() | json.loads(sys.argv.pop(1))
markers.default_environment = environment.copy
runpy.run_module("pip", run_name="__main__")
"""


@dataclass(frozen=True)
class System:
    platform: str
    machine: str
    release: str
    tags: tuple[str, ...]

    def markers(self, python: str) -> dict[str, str]:
        name = {"linux": "Linux", "darwin": "Darwin", "win32": "Windows"}[self.platform]
        return {
            "os_name": "nt" if name == "Windows" else "posix",
            "sys_platform": self.platform,
            "platform_system": name,
            "platform_machine": self.machine,
            "platform_release": self.release,
            "platform_version": f"{name} Kernel Version {self.release}",
            "python_version": python,
            "python_full_version": f"{python}.0",
            "implementation_version": f"{python}.0",
        }


def linux(machine: str) -> System:
    """With glibc 2.28."""
    tags = [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)]
    return System("linux", machine, "6.1.0-17-generic", (*tags, f"manylinux2014_{machine}"))


SYSTEMS = {
    "Linux, x86-64": linux("x86_64"),
    "Linux, ARM": linux("aarch64"),
    "macOS 14, Intel": System("darwin", "x86_64", "23.6.0", ("macosx_14_0_x86_64",)),
    "macOS 14, Apple silicon": System("darwin", "arm64", "23.6.0", ("macosx_14_0_arm64",)),
    "macOS 15, Intel": System("darwin", "x86_64", "24.6.0", ("macosx_15_0_x86_64",)),
    "macOS 15, Apple silicon": System("darwin", "arm64", "24.6.0", ("macosx_15_0_arm64",)),
    "Windows, x86-64": System("win32", "AMD64", "10", ("win_amd64",)),
}


def applying(lines: list[str], markers: dict[str, str]) -> list[Requirement]:
    requirements = map(Requirement, lines)
    return [each for each in requirements if not each.marker or each.marker.evaluate(markers)]


def pip(markers: dict[str, str], *arguments: str) -> str:
    """What it said. It may fail only for lack of a file that fits."""
    command = [sys.executable, "-c", PIP_WITH_MARKERS, json.dumps(markers), *arguments]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if run.returncode and not re.search("No matching distribution|ResolutionImp", run.stderr):
        sys.exit(run.stderr)
    return run.stderr + run.stdout


@cache
def source_releases(name: str, python: str) -> list[str]:
    options = ["--json", "--no-binary=:all:", f"--python-version={python}"]
    last_line = pip({}, "index", "versions", *options, name).splitlines()[-1]
    return json.loads(last_line)["versions"] if last_line.startswith("{") else []


def dependencies(wheel: str) -> list[str]:
    with zipfile.ZipFile(WHEELS / wheel) as archive:
        (name,) = (n for n in archive.namelist() if re.fullmatch(r"[^/]+-info/METADATA", n))
        return message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])


def fault(system: System, python: str, extras: tuple[str, ...]) -> str:
    """Why a plain `pip install` would not get by with wheels. Empty if it would."""
    markers, lines = system.markers(python), list(PROJECT["dependencies"])
    for extra in extras:
        lines += PROJECT["optional-dependencies"][extra]
    wanted = applying(lines, markers)
    said = pip(
        markers,
        *("download", "--only-binary=:all:", f"--python-version={python}", f"--dest={WHEELS}"),
        *(f"--platform={tag}" for tag in system.tags),
        *map(str, wanted),
    )
    if "Successfully downloaded" not in said:
        lacking = re.search(
            r"(?:No matching distribution found for|your environment:)\s+([\w-]+)", said
        )
        return f"no wheel of {lacking[1] if lacking else 'a dependency'}"
    wheels = re.findall(r"(?:Saved|already downloaded) .*?([\w.+-]+\.whl)", said)
    chosen = {parse_wheel_filename(wheel)[0]: wheel for wheel in wheels}
    for wheel in chosen.values():
        wanted += applying(dependencies(wheel), markers)
    # Without --only-binary, pip takes the newest release, even if that has only source.
    newer = []
    for name, wheel in chosen.items():
        limits = [str(each.specifier) for each in wanted if canonicalize_name(each.name) == name]
        allowed = SpecifierSet(",".join([*limits, f">{parse_wheel_filename(wheel)[1]}"]))
        if version := next(iter(allowed.filter(source_releases(name, python))), None):
            newer.append(f"{name} {version}")
    return f"pip would build {', '.join(newer)}" if newer else ""


def verdict(system: System, python: str) -> str:
    if not fault(system, python, EXTRAS):
        return "all"
    if reason := fault(system, python, ()):
        return f"base: {reason}"
    faults = {extra: fault(system, python, (extra,)) for extra in EXTRAS}
    named = [f"`{extra}`: {reason}" for extra, reason in faults.items() if reason]
    return "; ".join(named) or "each extra, but not all together"


if __name__ == "__main__":
    pythons = sys.argv[1:] or PYTHONS
    print("| System |", " | ".join(pythons), "|\n|" + " --- |" * (len(pythons) + 1))
    for title, system in SYSTEMS.items():
        print(f"| {title} |", " | ".join(verdict(system, v) for v in pythons), "|", flush=True)
