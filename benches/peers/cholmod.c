/* CHOLMOD with its default ordering and factorisation, as one call for ctypes. */

#include <cholmod.h>
#include <stdint.h>
#include <string.h>

/* Solves Kx = b, given the lower triangle of K by sorted columns. Returns 0 on success. */
int solve(int64_t n, int64_t *starts, int64_t *rows, double *values, double *b, double *x) {
    cholmod_sparse matrix = {
        .nrow = n, .ncol = n, .nzmax = starts[n], .p = starts, .i = rows, .x = values,
        .stype = -1, .itype = CHOLMOD_LONG, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE,
        .sorted = 1, .packed = 1,
    };
    cholmod_dense load = {
        .nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = b,
        .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE,
    };
    cholmod_common common;
    cholmod_l_start(&common);

    cholmod_dense *solution = NULL;
    cholmod_factor *factor = cholmod_l_analyze(&matrix, &common);
    if (factor && cholmod_l_factorize(&matrix, factor, &common) && common.status == CHOLMOD_OK)
        solution = cholmod_l_solve(CHOLMOD_A, factor, &load, &common);
    int failed = solution == NULL;
    if (!failed)
        memcpy(x, solution->x, n * sizeof *x);

    cholmod_l_free_dense(&solution, &common);
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
    return failed;
}
