"""Built checkouts to compare: a folder as it is, or a commit in a worktree of its own."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Refusal(Exception):
    """What was asked for cannot be compared."""


def checkout(name: str, cache: Path, repository: Path = ROOT) -> Path:
    """A commit is built once, in `cache`."""
    if Path(name, "src/hfcvrp").is_dir():
        return Path(name).resolve()
    commit = _git(repository, "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}")
    if not commit:
        raise Refusal(f"{name} is neither a commit nor a folder that holds src/hfcvrp")
    folder = cache.resolve() / commit[:12]
    built, log = folder / ".built", folder.with_suffix(".log")
    if built.exists():
        return folder
    print(f"Building {name} in {folder}.", file=sys.stderr)
    cache.mkdir(parents=True, exist_ok=True)
    adding = ["git", "worktree", "add", "--force", "--detach", str(folder), commit]
    steps = [] if folder.exists() else [(adding, repository)]
    steps.append(([sys.executable, "setup.py", "build_ext", "--inplace"], folder))
    with log.open("w") as output:
        for command, where in steps:
            if subprocess.run(command, cwd=where, stdout=output, stderr=output).returncode:
                raise Refusal(f"{name} could not be built: see {log}")
    built.touch()
    return folder


def described(folder: Path) -> str:
    """Its commit, and whether tracked files differ from it."""
    return _git(folder, "describe", "--always", "--dirty", "--exclude=*") or "no commit"


def _git(folder: Path, *arguments: str) -> str:
    """Empty if it fails."""
    try:
        command = ["git", "--no-optional-locks", *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    except FileNotFoundError:
        return ""
    return "" if done.returncode else done.stdout.strip()
