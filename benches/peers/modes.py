"""Compares Gusset's lumped-mass modes with those of ARPACK on PARDISO."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import export, generate, markdown, modes_with_arpack, modes_with_gusset

AGREEMENT = 1e-6


@dataclass(frozen=True)
class ModeRow:
    """How many modes to find, and whether the model is small enough for the peer."""

    count: int = 20
    has_peer: bool = True


MODE_ROWS = {
    "building-25": ModeRow(),
    "irregular-18": ModeRow(),
    "octet-43": ModeRow(10, has_peer=False),
}


def difference(ours: list[float], theirs: list[float], count: int) -> float:
    """The largest relative difference among the lowest frequencies."""
    return max(abs(a / b - 1) for a, b in zip(ours, theirs[:count], strict=True))


def compare(name: str, repeat: int) -> tuple[list[str], bool]:
    """The cells of a model's row, and whether no frequency is in dispute."""
    row = MODE_ROWS.get(name, ModeRow())
    kind, _, cells = name.rpartition("-")
    with TemporaryDirectory(dir=os.environ["PEERS_WORK"]) as folder:
        model = generate(kind, int(cells), Path(folder), "--set", "density=7850")
        own = [modes_with_gusset(model, row.count) for _ in range(repeat)]
        seconds, gigabytes = min(run.seconds for run in own), max(run.gigabytes for run in own)
        ours = [name, str(row.count), f"{seconds:.2f}", f"{gigabytes:.2f}"]
        if not row.has_peer:
            return [*ours, "", "", ""], True
        matrix, _ = export(model)
        peer = [modes_with_arpack(model, matrix, row.count) for _ in range(repeat)]
        gap, note = difference(own[0].frequencies, peer[0].frequencies, row.count), ""
        if gap > AGREEMENT:
            # ARPACK iterates on one vector, and can lose a repeated mode near the end of its list.
            longer = modes_with_arpack(model, matrix, 2 * row.count)
            gap = difference(own[0].frequencies, longer.frequencies, row.count)
            note = f", when ARPACK is asked for {2 * row.count}"
    rival = min(run.seconds for run in peer)
    theirs = [f"{rival:.2f}", f"{seconds / rival:.2f}"]
    return [*ours, *theirs, f"{gap:.0e}{note}"], gap <= AGREEMENT


def modes_table(names: list[str], repeat: int) -> None:
    """Prints the table, and fails if the frequencies disagree."""
    rows = [compare(name, repeat) for name in names]
    ours = ["Model", "Modes", "Gusset, whole process (s)", "Peak (GB)"]
    headings = [*ours, "ARPACK (s)", "Ratio", "Frequencies differ by"]
    print(markdown(headings))
    print(markdown("---" for _ in headings))
    for cells, _ in rows:
        print(markdown(cells))
    if not all(agrees for _, agrees in rows):
        sys.exit(f"the frequencies are not confirmed to {AGREEMENT}")
