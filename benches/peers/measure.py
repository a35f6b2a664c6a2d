"""Runs Gusset and the peers, each in a process of its own.

A child's peak memory starts from its parent's, so this process loads nothing large.
"""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

IRREGULAR = ["--jitter", "0.2", "--scatter", "100", "--turn", "--shuffle", "--seed", "1"]
# The generators' arguments for the kinds that are not plain generators.
DISTURBED = {
    "irregular": ["octet", *IRREGULAR],
    "slender": ["bcc", "--jitter", "0.2", "--shuffle", "--seed", "1"],
}

# CHOLMOD's own OpenMP loops compete with OpenBLAS's threads, so it is quickest without them.
PEER_ENVIRONMENT = {"CHOLMOD": {"OMP_THREAD_LIMIT": "1"}}


@dataclass(frozen=True)
class Run:
    """The seconds that a solve took, its f·u, and for Gusset its peak resident memory."""

    seconds: float
    work: float
    gigabytes: float = 0.0


@dataclass(frozen=True)
class Modes:
    """The same for natural modes, with their frequencies."""

    seconds: float
    frequencies: list[float]
    gigabytes: float = 0.0


def markdown(cells: Iterable[str]) -> str:
    """One line of a table."""
    return "| " + " | ".join(cells) + " |"


def gusset(*arguments: str | Path) -> tuple[float, float]:
    """Runs the program, and returns its wall time and its peak memory in gigabytes."""
    command = [os.environ["GUSSET"], *map(str, arguments)]
    print("gusset", *arguments, file=sys.stderr)
    # Files written earlier would otherwise be flushed during the measurement.
    os.sync()
    start = time.perf_counter()
    output_to_stderr = [(os.POSIX_SPAWN_DUP2, 2, 1)]
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=output_to_stderr)
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"gusset failed with status {os.waitstatus_to_exitcode(status)}")
    return seconds, usage.ru_maxrss * 1024 / 1e9


def generate(kind: str, cells: int, folder: Path, *options: str) -> Path:
    """Writes a model of a generator's kind, or of one in ``DISTURBED``."""
    model = folder / f"{kind}-{cells}.json"
    shape = DISTURBED.get(kind, [kind])
    gusset("generate", *shape, *options, "--cells", str(cells), "-o", model)
    return model


def export(model: Path) -> tuple[Path, int]:
    """Writes the model's system in Matrix Market form. Returns its path and its unknowns."""
    matrix = model.with_name("K.mtx")
    gusset("matrix", model, "-o", matrix)
    with matrix.open() as file:
        sizes = next(line for line in file if not line.startswith("%"))
    return matrix, int(sizes.split()[0])


def solve_with_gusset(model: Path, solver: str) -> Run:
    """Measures the whole process, from reading the model to writing the results."""
    results = model.with_name("results.json")
    results.unlink(missing_ok=True)
    only = ["--only", "displacements,reactions,axial"]
    seconds, gigabytes = gusset("solve", model, "--solver", solver, *only, "-o", results)
    return Run(seconds, work_in(results), gigabytes)


def work_in(results: Path) -> float:
    """Finds ``solver.work.default``, a window at a time since the file may be gigabytes."""
    key = re.compile(rb'"work"\s*:\s*\{\s*"default"\s*:\s*([-+.eE0-9]+)[\s,}]')
    with results.open("rb") as file:
        window = b""
        while piece := file.read(1 << 20):
            window = window[-100:] + piece
            if found := key.search(window):
                return float(found[1])
    sys.exit(f"{results} has no work")


def solve_with_peer(peer: str, matrix: Path) -> Run | None:
    """Measures the peer's solve alone. Gives nothing if it fails, as for lack of memory."""
    print(peer, matrix, file=sys.stderr)
    os.sync()
    script, *arguments = ["gamg.py"] if peer == "GAMG" else ["peer.py", peer]
    command = [sys.executable, "-B", str(Path(__file__).with_name(script)), *arguments, str(matrix)]
    environment = os.environ | PEER_ENVIRONMENT.get(peer, {})
    child = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=False)
    return Run(**json.loads(child.stdout.splitlines()[-1])) if child.returncode == 0 else None


def modes_with_gusset(model: Path, count: int) -> Modes:
    """Measures the whole process for the lowest lumped-mass modes, with their shapes written."""
    results = model.with_name("results.json")
    results.unlink(missing_ok=True)
    options = ["--mass", "lumped", "--count", str(count)]
    seconds, gigabytes = gusset("modes", model, *options, "-o", results)
    return Modes(seconds, frequencies_in(results), gigabytes)


def frequencies_in(results: Path) -> list[float]:
    """Finds each mode's ``frequency``, a window at a time."""
    key = re.compile(rb'"frequency"\s*:\s*([-+.eE0-9]+)[\s,}]')
    frequencies = []
    with results.open("rb") as file:
        window = b""
        while piece := file.read(1 << 20):
            window += piece
            found = list(key.finditer(window))
            frequencies += [float(match[1]) for match in found]
            window = window[found[-1].end() if found else 0 :][-100:]
    return frequencies


def modes_with_arpack(model: Path, matrix: Path, count: int) -> Modes:
    """Measures ARPACK's factorisation and iteration alone."""
    print("ARPACK", matrix, count, file=sys.stderr)
    os.sync()
    script = Path(__file__).with_name("arpack.py")
    command = [sys.executable, "-B", str(script), str(model), str(matrix), str(count)]
    child = subprocess.run(command, stdout=subprocess.PIPE, check=True)
    return Modes(**json.loads(child.stdout.splitlines()[-1]))
