"""Times buckling and second order against a linear solve of the same model."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import generate, gusset, markdown

STABILITY_ROWS = ["building-15", "building-25"]
FORCES = ["--only", "displacements,reactions,axial"]
ANALYSES = {
    "Linear": ["solve", "--solver", "supernodal", *FORCES],
    "Second order": ["solve", "--second-order", *FORCES],
    "Lowest 3 factors": ["buckling"],
}


def rows_of(name: str, repeat: int) -> list[list[str]]:
    """A row for each analysis. Their runs take turns, so that noise falls on them alike."""
    kind, _, cells = name.rpartition("-")
    runs: dict[str, list[tuple[float, float]]] = {analysis: [] for analysis in ANALYSES}
    with TemporaryDirectory(dir=os.environ["PEERS_WORK"]) as folder:
        model = generate(kind, int(cells), Path(folder))
        results = model.with_name("results.json")
        for _ in range(repeat):
            for analysis, (command, *options) in ANALYSES.items():
                results.unlink(missing_ok=True)
                runs[analysis].append(gusset(command, model, *options, "-o", results))
    linear, _ = min(runs["Linear"])
    rows = []
    for analysis, measured in runs.items():
        seconds, gigabytes = min(measured)
        figures = [f"{seconds:.2f}", f"{seconds / linear:.1f}", f"{gigabytes:.2f}"]
        rows.append([name, analysis, *figures])
    return rows


def stability_table(names: list[str], repeat: int) -> None:
    """Prints the table."""
    rows = [row for name in names for row in rows_of(name, repeat)]
    headings = ["Model", "Analysis", "Whole process (s)", "Ratio to linear", "Peak (GB)"]
    print(markdown(headings))
    print(markdown("---" for _ in headings))
    for row in rows:
        print(markdown(row))
