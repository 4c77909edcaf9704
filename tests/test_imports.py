"""Imports point one way, and only the commands print."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "src/hfcvrp"
STAGES = {"clustering", "mcts", "tabu", "refine"}
BELOW_STAGES = {"kernels", "programs", "model"}
MAY_IMPORT = {
    "model": set(),
    "programs": {"model"},
    "kernels": {"model"},
    "readers": {"model"},
    "writers": {"model"},
    "generator": {"model", "writers"},
    "hfcvrp": STAGES | BELOW_STAGES,
} | dict.fromkeys(STAGES, BELOW_STAGES)
IMPORT = re.compile(r"^\s*from hfcvrp(?:\.(\w+)\S* c?import| import (.+))", re.MULTILINE)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_lies_below_it_and_never_prints(part):
    files = [*ROOT.glob(f"{part}.pyx"), *(PACKAGE / part).glob("*.p[yx]*")]
    assert files
    for file in files:
        text = file.read_text("utf-8")
        imported = {name for found in IMPORT.findall(text) for name in "".join(found).split(", ")}
        assert imported <= MAY_IMPORT[part] | {part}, file
        assert not re.search(r"^\s*print\(", text, re.MULTILINE), file
