"""Instructions for one step of refinement, by callgrind, which a busy machine does not disturb.

    python benchmarks/instructions.py [--checkout BUILT ...] -- INSTANCE [OPTION ...]

Only the annealer's own work is counted, so start-up and the other stages play no part.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

HERE = Path(__file__).resolve().parents[1]
PROGRAM = "import sys; from hfcvrp.commands.main import main; sys.exit(main(sys.argv[1:]))"


def per_step(checkout: Path, arguments: list[str], steps: int, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder, "counts")
        command = ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={counts}"]
        command += ["--toggle-collect=*annealer*Annealer_*run", sys.executable, "-P", "-c", PROGRAM]
        command += [*arguments, "--json", "--threads=1", f"--iterations={steps}", f"--seed={seed}"]
        environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
        printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True)
        [total] = re.findall(r"^summary: (\d+)", counts.read_text(), re.MULTILINE)
    return int(total) / int(json.loads(printed.stdout)["stages"][-1]["iterations"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("arguments", nargs="+", help="hfcvrp's own")
    parser.add_argument("--checkout", type=Path, action="append", default=[], help="to compare")
    parser.add_argument("--steps", type=int, default=100_000)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    for checkout in (HERE, *args.checkout):
        counts = [per_step(checkout, args.arguments, args.steps, s + 1) for s in range(args.seeds)]
        each = ", ".join(f"{count:,.0f}" for count in counts)
        print(f"{checkout}: {mean(counts):,.0f} instructions a step ({each})", flush=True)


if __name__ == "__main__":
    main()
