/* PETSc's conjugate gradients with GAMG, on a system that gamg.py wrote:
 *
 *     mpirun gamg -system FILE -block UNKNOWNS_A_NODE [PETSc's options]
 *
 * Prints the seconds of the set-up and the solve, and f·u, as JSON. */

#include <petscksp.h>

enum { RIGID_BODY_MODES = 6 };

/* Reads the rigid-body modes, and gives them to the matrix as its near null space. */
static PetscErrorCode read_modes(Mat stiffness, PetscViewer file) {
    Vec modes[RIGID_BODY_MODES];
    MatNullSpace space;
    for (int mode = 0; mode < RIGID_BODY_MODES; mode++) {
        PetscCall(MatCreateVecs(stiffness, &modes[mode], NULL));
        PetscCall(VecLoad(modes[mode], file));
    }
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, RIGID_BODY_MODES, modes, &space));
    PetscCall(MatSetNearNullSpace(stiffness, space));
    return 0;
}

static PetscErrorCode read_system(Mat *stiffness, Vec *load) {
    char path[PETSC_MAX_PATH_LEN] = "";
    PetscInt block = 1;
    PetscViewer file;
    PetscCall(PetscOptionsGetString(NULL, NULL, "-system", path, sizeof path, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-block", &block, NULL));
    PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_READ, &file));
    PetscCall(MatCreate(PETSC_COMM_WORLD, stiffness));
    PetscCall(MatSetType(*stiffness, MATAIJ));
    PetscCall(MatSetBlockSize(*stiffness, block));
    PetscCall(MatLoad(*stiffness, file));
    PetscCall(MatSetOption(*stiffness, MAT_SPD, PETSC_TRUE));
    PetscCall(MatCreateVecs(*stiffness, load, NULL));
    PetscCall(VecLoad(*load, file));
    PetscCall(read_modes(*stiffness, file));
    PetscCall(PetscViewerDestroy(&file));
    return 0;
}

int main(int argc, char **argv) {
    Mat stiffness;
    Vec load, displacement;
    KSP solver;
    PetscScalar work;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(read_system(&stiffness, &load));
    PetscCall(VecDuplicate(load, &displacement));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &solver));
    PetscCall(KSPSetOperators(solver, stiffness, stiffness));
    PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
    PetscCall(KSPSetFromOptions(solver));

    PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
    double start = MPI_Wtime();
    PetscCall(KSPSolve(solver, load, displacement));
    double seconds = MPI_Wtime() - start;

    PetscCall(VecDot(load, displacement, &work));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "{\"seconds\": %.6e, \"work\": %.16e}\n", seconds, work));
    return PetscFinalize();
}
