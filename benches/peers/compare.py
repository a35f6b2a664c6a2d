"""Compares Gusset with other solvers. Start it with ``benches/peers/run``."""

import argparse
import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Run, export, generate, markdown, solve_with_gusset, solve_with_peer
from modes import MODE_ROWS, modes_table
from stability import STABILITY_ROWS, stability_table

DIRECT, ITERATIVE = ("CHOLMOD", "PARDISO"), ("PyAMG", "GAMG")
PEERS = DIRECT + ITERATIVE
AGREEMENT = 1e-8


@dataclass(frozen=True)
class Row:
    """Gusset's solver for a model, and its rivals."""

    solver: str = "auto"
    peers: tuple[str, ...] = PEERS


ROWS = {
    "octet-30": Row("supernodal", DIRECT),
    "roof-400": Row("supernodal", DIRECT),
    "building-25": Row(),
    "octet-43": Row("auto", ITERATIVE),
    "irregular-24": Row(),
    "slender-24": Row("auto", DIRECT),
}

# The largest octet for each curve, in cells: beyond these a factor takes minutes.
SCALING_LIMITS = {"auto": 93, "supernodal": 36, "CHOLMOD": 30, "PARDISO": 30, "PyAMG": 43}


def quickest(runs: Iterable[Run | None]) -> Run | None:
    """The quickest of the runs that succeeded."""
    return min((run for run in runs if run), key=lambda run: run.seconds, default=None)


def compare(name: str, repeat: int) -> tuple[list[str], bool]:
    """The cells of a model's row, and whether some peer ran and all that ran agree on f·u."""
    row = ROWS.get(name, Row())
    kind, _, cells = name.rpartition("-")
    with TemporaryDirectory(dir=os.environ["PEERS_WORK"]) as folder:
        model = generate(kind, int(cells), Path(folder))
        matrix, unknowns = export(model)
        own = [solve_with_gusset(model, row.solver) for _ in range(repeat)]
        peers = {
            peer: quickest(solve_with_peer(peer, matrix) for _ in range(repeat))
            for peer in row.peers
        }
    seconds, gigabytes = min(run.seconds for run in own), max(run.gigabytes for run in own)
    rival = quickest(peers.values())
    ratio = seconds / rival.seconds if rival else float("nan")
    gaps = [abs(own[0].work / run.work - 1) for run in peers.values() if run]
    gap = max(gaps, default=float("nan"))
    times = {peer: f"{run.seconds:.2f}" if run else "failed" for peer, run in peers.items()}
    ours = [name, f"{unknowns:,}", row.solver, f"{seconds:.2f}", f"{gigabytes:.2f}"]
    theirs = [times.get(peer, "") for peer in PEERS]
    return [*ours, *theirs, f"{ratio:.2f}", f"{gap:.0e}"], gap <= AGREEMENT


def table(names: list[str], repeat: int) -> None:
    """Prints the table, and fails if the answers disagree."""
    rows = [compare(name, repeat) for name in names]
    ours = ["Model", "Unknowns", "`--solver`", "Gusset, whole process (s)", "Peak (GB)"]
    headings = [*ours, *(f"{peer} (s)" for peer in PEERS), "Ratio", "f·u differs by"]
    print(markdown(headings))
    print(markdown("---" for _ in headings))
    for cells, _ in rows:
        print(markdown(cells))
    if not all(agrees for _, agrees in rows):
        sys.exit(f"f·u is not confirmed to {AGREEMENT}")


def scaling(sizes: list[int], figure: Path, *, with_peers: bool) -> None:
    """Measures octets of each size, prints the figures and draws them."""
    curves: dict[str, dict[int, Run]] = {}
    for cells in sizes:
        # Three unknowns at each node above the base, where the coordinates sum to an even number.
        unknowns = 3 * cells * (2 * cells + 1) ** 2
        names = [name for name, limit in SCALING_LIMITS.items() if cells <= limit or name == "auto"]
        with TemporaryDirectory(dir=os.environ["PEERS_WORK"]) as folder:
            model = generate("octet", cells, Path(folder))
            runs: dict[str, Run | None] = {
                f"Gusset {name}": solve_with_gusset(model, name)
                for name in names
                if name not in PEERS
            }
            if peers := [name for name in names if name in PEERS and with_peers]:
                matrix, _ = export(model)
                runs |= {peer: solve_with_peer(peer, matrix) for peer in peers}
        for name, run in runs.items():
            if run:
                curves.setdefault(name, {})[unknowns] = run

    print(markdown(["Solver", "Unknowns", "Time (s)", "Peak (GB)", "f·u"]))
    print(markdown(["---"] * 5))
    for name, curve in curves.items():
        for unknowns, run in curve.items():
            peak = f"{run.gigabytes:.2f}" if run.gigabytes else ""
            print(markdown([name, f"{unknowns:,}", f"{run.seconds:.2f}", peak, f"{run.work:.10g}"]))
    # Imported after the measurements, so that its memory is not counted in Gusset's.
    from plot import draw

    draw(curves, figure)


def main() -> None:
    """Runs the mode named on the command line."""
    parser = argparse.ArgumentParser(prog="benches/peers/run", description=__doc__)
    modes = parser.add_subparsers(dest="mode", required=True)
    rows = modes.add_parser("table", help="print the side-by-side table")
    rows.add_argument("rows", nargs="*", default=list(ROWS), help="KIND-CELLS, such as roof-400")
    rows.add_argument("--repeat", type=int, default=1, help="keep the quickest of this many runs")
    natural = modes.add_parser("modes", help="print the table for natural modes")
    natural.add_argument("rows", nargs="*", default=list(MODE_ROWS), help="KIND-CELLS")
    natural.add_argument("--repeat", type=int, default=1, help="keep the quickest of this many")
    stable = modes.add_parser("stability", help="time second order and buckling")
    stable.add_argument("rows", nargs="*", default=STABILITY_ROWS, help="KIND-CELLS")
    stable.add_argument("--repeat", type=int, default=3, help="keep the quickest of this many")
    curves = modes.add_parser("scaling", help="draw time and memory against unknowns")
    curves.add_argument("cells", nargs="*", type=int, default=[10, 14, 20, 30, 43, 63, 93])
    curves.add_argument("--no-peers", action="store_true", help="measure only Gusset")
    figure = Path(__file__).parents[2] / "docs/figures/scaling.svg"
    curves.add_argument("-o", "--output", type=Path, default=figure, help="the figure to write")
    options = parser.parse_args()
    if options.mode == "table":
        table(options.rows, max(options.repeat, 1))
    elif options.mode == "modes":
        modes_table(options.rows, max(options.repeat, 1))
    elif options.mode == "stability":
        stability_table(options.rows, max(options.repeat, 1))
    else:
        scaling(sorted(options.cells), options.output, with_peers=not options.no_peers)


if __name__ == "__main__":
    main()
