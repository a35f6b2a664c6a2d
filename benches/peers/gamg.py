"""Times PETSc's GAMG on an exported system, with a process for each core: ``gamg.py K.mtx``.

The system goes to gamg.c in PETSc's binary format, and that prints the seconds and f·u.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import ArrayLike
from scipy import io, sparse

from peer import Vector, rigid_body_modes

# The numbers with which PETSc's binary format opens a matrix and a vector.
MATRIX_TAG, VECTOR_TAG = 1211216, 1211214

# Conjugate gradients to a true relative residual of 1e-10. The rest is GAMG's quickest sound
# setting on an octet truss.
OPTIONS = {
    "ksp_type": "cg",
    "ksp_norm_type": "unpreconditioned",
    "ksp_rtol": "1e-10",
    "pc_type": "gamg",
    "pc_gamg_threshold": "-1",
    "pc_gamg_aggressive_coarsening": "10",
    "mg_levels_ksp_max_it": "1",
    "mg_levels_pc_type": "jacobi",
}


def write_integers(file: BinaryIO, values: ArrayLike) -> None:
    """Big-endian, and of 32 bits as in Debian's build."""
    file.write(np.asarray(values, dtype=">i4").tobytes())


def write_system(path: Path, matrix: Any, vectors: list[Vector]) -> None:
    """Writes a matrix by sorted rows, and then each vector."""
    matrix.sort_indices()
    with path.open("wb") as file:
        write_integers(file, [MATRIX_TAG, *matrix.shape, matrix.nnz])
        write_integers(file, np.diff(matrix.indptr))
        write_integers(file, matrix.indices)
        file.write(matrix.data.astype(">f8").tobytes())
        for vector in vectors:
            write_integers(file, [VECTOR_TAG, vector.size])
            file.write(vector.astype(">f8").tobytes())


def main() -> None:
    """Converts the system, and runs the driver on it."""
    path = Path(sys.argv[1])
    load = io.mmread(path.with_suffix(".loads.mtx"))[:, 0]
    modes, block = rigid_body_modes(path.with_suffix(".dofs.csv"))
    orthonormal, _ = np.linalg.qr(modes)
    system = path.with_suffix(".petsc")
    matrix = sparse.csr_matrix(io.mmread(path, spmatrix=False))
    write_system(system, matrix, [load, *orthonormal.T])

    cores = len(os.sched_getaffinity(0))
    launcher = ["mpirun", "--allow-run-as-root", "--use-hwthread-cpus", "-n", str(cores)]
    driver = [str(Path(os.environ["PEERS_WORK"]) / "gamg"), "-system", str(system)]
    options = [word for key, value in OPTIONS.items() for word in (f"-{key}", value)]
    # Each process has a core to itself, so none may start threads.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    command = [*launcher, *driver, "-block", str(block), *options]
    sys.exit(subprocess.run(command, env=environment, check=False).returncode)


if __name__ == "__main__":
    main()
