/* Lagrange polynomials and quadrature on [-1, 1]. An element is their tensor product, with the
 * first coordinate running fastest. */
#ifndef AW_ELEMENT_BASIS_H
#define AW_ELEMENT_BASIS_H

#include "base/limits.h"

enum { AW_LINE = AW_MAX_ORDER + 1, AW_SQUARE = AW_LINE * AW_LINE };

/* n polynomials and their derivatives at n points: [point·n + polynomial]. */
typedef struct {
    int n;
    double value[AW_SQUARE], slope[AW_SQUARE];
} aw_tabulation;

/* Those along ξ and along η. */
typedef struct {
    int n;
    const aw_tabulation *xi, *eta;
} aw_tables;

typedef struct {
    int order, n;                             /* n = order + 1 */
    double nodes[AW_LINE];                    /* Gauss-Lobatto */
    double points[AW_LINE], weights[AW_LINE]; /* Gauss */
    aw_tabulation at_points;
} aw_basis;

/* Point `index` of the Gauss rule that has `count`, from the lowest; and its weight. */
double aw_gauss_point(int count, int index, double *weight);

aw_basis aw_basis_make(int order);

/* The same nodes with the Gauss rule of one point fewer; the last point is a spare of no weight.
 * Across a PML this rule makes the element a collocation method, which carries every wave on
 * without reflection, however long or complex its stretched length is. */
aw_basis aw_basis_reduced(int order);

/* Lobatto's rule at the nodes themselves, which makes the mass diagonal. */
aw_basis aw_basis_lobatto(int order);

/* The same where r vanishes at one `end`, 0 or 1: the Gauss-Lobatto-Jacobi rule for that weight,
 * with its own nodes. Its weights are for a function times r; but at the axis, times |dr/dξ|. */
aw_basis aw_basis_jacobi(int order, int end);

/* The n polynomials through `nodes`, at x. */
void aw_lagrange(const double *nodes, int n, double x, double *value, double *slope);
aw_tabulation aw_tabulate(const double *nodes, const double *points, int n);

#endif
