"""Times ARPACK on a model's lowest lumped-mass modes: ``arpack.py MODEL.json K.mtx COUNT``.

Prints the seconds and the frequencies as JSON. The mass is worked out here from the model, so the
frequencies check Gusset's. Only the factorisation and the iteration are timed.
"""

import csv
import json
import math
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pypardiso
from scipy import io, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from peer import Vector, upper_triangle

# ARPACK's default is the machine epsilon, which is far more than is asked of Gusset.
TOLERANCE = 1e-7


def lumped_mass(model: dict[str, Any], table: Path) -> Vector:
    """The mass at each unknown: half of each member's at either end, in translation only."""
    masses: dict[str, float] = defaultdict(float)
    for own in model["elements"].values():
        element = model["defaults"] | own
        ends = [str(node) for node in element["nodes"]]
        length = math.dist(*(model["nodes"][node] for node in ends))
        for node in ends:
            masses[node] += element["density"] * element["A"] * length / 2
    with table.open(newline="") as file:
        rows = csv.DictReader(file)
        return np.array([masses[row["node"]] if row["dof"][0] == "u" else 0.0 for row in rows])


def frequencies(stiffness: Any, triangle: Any, mass: Any, count: int) -> Vector:
    """SciPy's eigsh with shift-and-invert about zero, on PARDISO's Cholesky factor."""
    solver = pypardiso.PyPardisoSolver(mtype=2)
    solver.factorize(triangle)
    # The public solve would compare the whole matrix with the factorised one at every call.
    solver.set_phase(33)

    def substitute(load: Vector) -> Vector:
        return np.asarray(solver._call_pardiso(triangle, np.ascontiguousarray(load)))

    inverse = LinearOperator(stiffness.shape, matvec=substitute, dtype=np.float64)
    squares, _ = eigsh(stiffness, count, mass, sigma=0, OPinv=inverse, tol=TOLERANCE)
    return np.asarray(np.sqrt(np.sort(squares)) / (2 * math.pi))


def main() -> None:
    """Reads the matrices, times the peer and prints the result."""
    model, path, count = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])
    stiffness = sparse.csr_matrix(io.mmread(path, spmatrix=False))
    masses = lumped_mass(json.loads(model.read_text()), path.with_suffix(".dofs.csv"))
    triangle, mass = upper_triangle(stiffness), sparse.diags_array(masses, format="csr")
    start = time.perf_counter()
    found = frequencies(stiffness, triangle, mass, count)
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "frequencies": found.tolist()}))


if __name__ == "__main__":
    main()
