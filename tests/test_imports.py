"""Imports point one way and form no circle, folders stay small, and only the commands print.

The tests' folders mirror the source's.
"""

import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "src/hfcvrp"
TESTS = ROOT / "tests"
STAGES = ("clustering", "mcts", "tabu", "refine")
BELOW_STAGES = {"engine", "rules", "model"}
MAY_IMPORT = {
    "model": set(),
    "rules": {"model"},
    "engine": {"rules", "model"},
    **dict.fromkeys(STAGES, BELOW_STAGES),
    "hfcvrp": {*STAGES, *BELOW_STAGES},
    "roads": {"rules", "model"},
    "formats": {"roads", "rules", "model"},
    "studies": {"formats", "rules", "model"},
    "reports": {"studies", "formats", "rules", "model"},
}
NOT_MIRRORED = {"support", "cases", "release", "benchmarks"}  # folders of tests/
IMPORT = re.compile(r"^ *from (hfcvrp[\w.]*) c?import (\([^)]*\)|.*)", re.MULTILINE)


def sources():
    """Each module's files, by its name within the package."""
    found = {file.stem: [file] for file in ROOT.glob("*.pyx")}
    for file in PACKAGE.rglob("*"):
        if file.suffix in (".py", ".pyx", ".pxd") and file.stem != "__init__":
            name = ".".join(file.relative_to(PACKAGE).with_suffix("").parts)
            found.setdefault(name, []).append(file)
    return found


MODULES = sources()


def imported_by(module):
    for file in MODULES[module]:
        for package, names in IMPORT.findall(file.read_text("utf-8")):
            for name in (package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))):
                if name.removeprefix("hfcvrp.") in MODULES.keys() - {module}:
                    yield name.removeprefix("hfcvrp.")


def part_of(module):
    """A stage's folder and its main loop are one part."""
    return module.removeprefix("stages.").partition(".")[0]


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_lies_below_it_and_never_prints(part):
    modules = [module for module in MODULES if part_of(module) == part]
    assert modules
    for module in modules:
        assert set(map(part_of, imported_by(module))) <= MAY_IMPORT[part] | {part}, module
        for file in MODULES[module]:
            assert not re.search(r"^\s*print\(", file.read_text("utf-8"), re.MULTILINE), file


def test_no_imports_form_a_circle():
    graph = {module: set(imported_by(module)) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_no_folder_holds_more_than_sixteen_modules():
    sizes = Counter(module.rpartition(".")[0] for module in MODULES)
    assert max(sizes.values()) <= 16, sizes.most_common(1)


def test_each_package_says_its_job():
    for folder in {file.parent for files in MODULES.values() for file in files} - {ROOT}:
        assert (folder / "__init__.py").read_text("utf-8").startswith('"""'), folder


def test_each_folder_of_tests_is_a_folder_of_the_source():
    folders = {file.parent.relative_to(TESTS) for file in TESTS.glob("*/**/*.py")}
    mirrored = {folder for folder in folders if folder.parts[0] not in NOT_MIRRORED}
    assert mirrored
    assert [each for each in mirrored if not (PACKAGE / each / "__init__.py").exists()] == []


def test_each_top_folder_of_the_source_has_tests():
    tested = {file.relative_to(TESTS).parts[0] for file in TESTS.glob("*/**/test_*.py")}
    assert tested - NOT_MIRRORED == {file.parent.name for file in PACKAGE.glob("*/__init__.py")}


def test_no_move_names_a_rule():
    rules = {file.parent.name for file in PACKAGE.glob("rules/*/*.pxd")}
    catalogue = (PACKAGE / "rules/catalogue.pxd").read_text("utf-8")
    limits = re.findall(r"^    \w+Limits (\w+)$", catalogue, re.MULTILINE)
    assert len(limits) == len(rules)
    named = re.compile(rf"(?:kind|vehicle|data|\)|\])\.({'|'.join(limits)}|capacity|range|timed)\b")
    for module in MODULES:
        if module.startswith("stages.refine.moves."):
            assert not {name.split(".")[1] for name in imported_by(module)} & rules, module
            for file in MODULES[module]:
                assert not named.findall(file.read_text("utf-8")), file
