/* LAPACK's routines. Their last arguments are Fortran's hidden lengths of texts. */
#ifndef AW_BASE_LAPACK_H
#define AW_BASE_LAPACK_H

#include <stddef.h>

/* Least squares. */
extern void aw_dgels(const char *trans, const int *m, const int *n, const int *nrhs, double *a,
                     const int *lda, double *b, const int *ldb, double *work, const int *lwork,
                     int *info, size_t trans_length) __asm__("dgels_");

/* The symmetric eigenproblem. */
extern void aw_dsyev(const char *job, const char *triangle, const int *n, double *a, const int *lda,
                     double *values, double *work, const int *lwork, int *info, size_t,
                     size_t) __asm__("dsyev_");

#endif
