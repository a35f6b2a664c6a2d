"""The scaling figure."""

from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from measure import Run


def draw(curves: dict[str, dict[int, Run]], path: Path) -> None:
    """Draws each solver's time, and Gusset's memory, against the number of unknowns."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    time, memory = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    for index, (name, curve) in enumerate(curves.items()):
        unknowns, runs, colour = list(curve), curve.values(), f"C{index}"
        ours = name.startswith("Gusset")
        label = f"{name}, {'whole process' if ours else 'solve alone'}"
        seconds = [run.seconds for run in runs]
        time.loglog(unknowns, seconds, "o-" if ours else "s--", color=colour, label=label)
        if ours:
            memory.loglog(unknowns, [run.gigabytes for run in runs], "o-", color=colour, label=name)
    for axes, quantity in ((time, "Time (s)"), (memory, "Peak memory (GB)")):
        axes.set(xlabel="Unknowns in the octet truss", ylabel=quantity)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(color="0.9")
        axes.legend(frameon=False, fontsize="small")
    path.parent.mkdir(parents=True, exist_ok=True)
    # Text stays text, and the same figures give the same file.
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "gusset"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
