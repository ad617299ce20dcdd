/* LAPACK and the BLAS, from OpenBLAS. It takes longer to load than a run without a mesh takes to
 * solve, so it is loaded when it is first needed. */
#ifndef AW_BASE_LAPACK_H
#define AW_BASE_LAPACK_H

#include "base/status.h"

aw_status aw_lapack_load(aw_error *error);

/* These two take LAPACK's arguments, and set *info to -1 if it cannot be loaded. The first solves
 * least squares, and the second the symmetric eigenproblem. */
void aw_dgels(const char *trans, const int *m, const int *n, const int *nrhs, double *a,
              const int *lda, double *b, const int *ldb, double *work, const int *lwork, int *info);
void aw_dsyev(const char *job, const char *triangle, const int *n, double *a, const int *lda,
              double *values, double *work, const int *lwork, int *info);

/* C = A·B + beta·C, for matrices that are stored by rows. It needs aw_lapack_load(). */
void aw_dgemm(int rows, int columns, int inner, const double *a, int a_stride, const double *b,
              int b_stride, double beta, double *c, int c_stride);

#endif
