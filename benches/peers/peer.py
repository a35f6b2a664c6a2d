"""Times one peer on an exported system: ``peer.py NAME K.mtx``.

Prints the seconds and the work of the loads, f·u, as JSON. Only the solve is timed: the matrix
is already in memory, in the form that the peer likes best.
"""

import csv
import ctypes
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import io, sparse

Vector = NDArray[np.float64]
Solve = Callable[[], Vector]

DIRECTIONS = ["ux", "uy", "uz", "rx", "ry", "rz"]


def upper_triangle(matrix: Any) -> Any:
    """The upper triangle by sorted rows, which is also the lower one by columns."""
    triangle = sparse.csr_matrix(sparse.triu(matrix))
    triangle.sort_indices()
    return triangle


def cholmod(matrix: Any, load: Vector, _: Path) -> Solve:
    """CHOLMOD's supernodal Cholesky, through the driver in cholmod.c."""
    library = ctypes.CDLL(str(Path(os.environ["PEERS_WORK"]) / "cholmod.so"))
    triangle = upper_triangle(matrix)
    solution = np.zeros_like(load)
    pattern = [triangle.indptr.astype(np.int64), triangle.indices.astype(np.int64)]
    arrays = [*pattern, triangle.data, load, solution]

    def solve() -> Vector:
        pointers = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
        if library.solve(ctypes.c_int64(load.size), *pointers):
            sys.exit("CHOLMOD failed")
        return solution

    return solve


def pardiso(matrix: Any, load: Vector, _: Path) -> Solve:
    """MKL PARDISO, told that the matrix is symmetric positive definite."""
    import pypardiso

    solver = pypardiso.PyPardisoSolver(mtype=2)
    triangle = upper_triangle(matrix)
    return lambda: np.asarray(solver.solve(triangle, load))


def rigid_body_modes(table: Path) -> tuple[Vector, int]:
    """The six modes at each unknown, and the unknowns a node if all nodes have the same."""
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file))
    points = np.array([[float(row[axis]) for axis in "xyz"] for row in rows])
    points -= points.mean(axis=0)
    directions = np.array([DIRECTIONS.index(row["dof"]) for row in rows])
    modes = np.eye(6)[directions]
    modes[:, 3:] += np.cross(points, modes[:, :3])
    size = int(directions.max()) + 1
    uniform = np.array_equal(directions, np.arange(len(rows)) % size)
    return modes, size if uniform else 1


def pyamg(matrix: Any, load: Vector, path: Path) -> Solve:
    """Smoothed aggregation on node blocks with the rigid-body modes, and CG to 1e-10."""
    from pyamg import smoothed_aggregation_solver

    modes, size = rigid_body_modes(path.with_suffix(".dofs.csv"))
    blocks = sparse.csr_matrix(matrix).tobsr(blocksize=(size, size))

    def solve() -> Vector:
        # The modes are exact, so relaxing them first would only cost time. With that and
        # one-way sweeps, PyAMG is up to a third quicker on these models than by default.
        levels = smoothed_aggregation_solver(
            blocks,
            B=modes,
            improve_candidates=None,
            max_coarse=100,
            coarse_solver="splu",
            presmoother=("block_gauss_seidel", {"sweep": "forward"}),
            postsmoother=("block_gauss_seidel", {"sweep": "backward"}),
        )
        solution, status = levels.solve(load, tol=1e-10, maxiter=2000, accel="cg", return_info=True)
        if status != 0:
            sys.exit("PyAMG did not converge")
        return np.asarray(solution)

    return solve


def main() -> None:
    """Reads the system, times the named peer and prints the result."""
    prepare = {"CHOLMOD": cholmod, "PARDISO": pardiso, "PyAMG": pyamg}[sys.argv[1]]
    path = Path(sys.argv[2])
    load = np.ascontiguousarray(io.mmread(path.with_suffix(".loads.mtx"))[:, 0])
    solve = prepare(io.mmread(path, spmatrix=False), load, path)
    start = time.perf_counter()
    solution = solve()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "work": float(load @ solution)}))


if __name__ == "__main__":
    main()
