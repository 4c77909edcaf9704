"""Uses an installed hfcvrp, outside any checkout. With --openmp, it must have threads."""

import re
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import files
from pathlib import Path

from hfcvrp.engine.threads import HAS_OPENMP
from hfcvrp.stages.clustering.matching import match

COMMANDS = [
    "--version",
    "generate --stops 60 -o town.vrp",
    "town.vrp --iterations 500 --threads 2 --require-all -o plan.sol",
    "check town.vrp plan.sol --require-all",
]

assert HAS_OPENMP or "--openmp" not in sys.argv, "it was built without OpenMP"

tops = {file.parts[0] for file in files("hfcvrp")} - {"..", "hfcvrp", "hfcvrp.libs"}
assert all(top.endswith(".dist-info") for top in tops), f"other top-level modules: {tops}"

licences = {file.name: file for file in files("hfcvrp") if "licenses" in file.parts}
notices = licences["THIRD-PARTY-NOTICES.md"].read_text("utf-8")
texts = set(re.findall(r"`(?:third-party/|(?=bokeh))([\w-]+\.txt)`", notices))
assert texts == licences.keys() - {"THIRD-PARTY-NOTICES.md"}, f"it holds the texts {[*licences]}"
for file in files("hfcvrp"):
    if {"hfcvrp.libs", ".dylibs"} & {*file.parts} and (name := re.match("lib([a-z]+)", file.name)):
        assert name[1] in notices, f"THIRD-PARTY-NOTICES.md does not name {file.name}"

program = Path(sysconfig.get_path("scripts"), "hfcvrp")
with tempfile.TemporaryDirectory() as folder:
    for command in COMMANDS:
        subprocess.run([program, *command.split()], cwd=folder, check=True, stdout=subprocess.PIPE)

# Taking the lightest pair first would leave two nodes alone, so only CBC gets this right.
pairs = match([{(0, 1): 2.0, (1, 2): 1.0, (2, 3): 2.0}], lambda: 60.0)
assert pairs == [[(0, 1), (2, 3)]], f"CBC gave {pairs}"
print(f"hfcvrp works on {sysconfig.get_platform()}, Python {sys.version.split()[0]}.")
