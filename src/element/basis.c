#include "element/basis.h"

#include <assert.h>
#include <math.h>

/* P_n(x) and P_(n-1)(x). */
static void legendre(int n, double x, double *p, double *below)
{
    *p = 1;
    *below = 0;
    for (int k = 0; k < n; k++) {
        double next = ((2 * k + 1) * x * *p - k * *below) / (k + 1);
        *below = *p;
        *p = next;
    }
}

/* Newton's method from Chebyshev's points reaches rounding in this many steps. */
enum { NEWTON_STEPS = 12 };

double aw_gauss_point(int count, int index, double *weight)
{
    double point = -cos(M_PI * (index + 0.75) / (count + 0.5)), p = 0, below = 0, slope = 1;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        legendre(count, point, &p, &below);
        slope = count * (below - point * p) / (1 - point * point);
        point -= p / slope;
    }
    *weight = 2 / ((1 - point * point) * slope * slope);
    return point;
}

aw_basis aw_basis_make(int order)
{
    assert(order >= 1 && order <= AW_MAX_ORDER);
    int n = order + 1;
    aw_basis basis = {.order = order, .n = n};
    for (int i = 0; i < n; i++) {
        double node = -cos(M_PI * i / order), p = 0, below = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) { /* on (1 - x²) P'_order */
            legendre(order, node, &p, &below);
            node -= (node * p - below) / (n * p);
        }
        basis.points[i] = aw_gauss_point(n, i, &basis.weights[i]);
        basis.nodes[i] = node;
    }
    basis.at_points = aw_tabulate(basis.nodes, basis.points, n);
    return basis;
}

aw_basis aw_basis_reduced(int order)
{
    aw_basis basis = aw_basis_make(order),
             lower = order > 1 ? aw_basis_make(order - 1) : (aw_basis){.weights = {2}};
    for (int i = 0; i <= order; i++) {
        basis.points[i] = i < order ? lower.points[i] : 1;
        basis.weights[i] = i < order ? lower.weights[i] : 0;
    }
    basis.at_points = aw_tabulate(basis.nodes, basis.points, basis.n);
    return basis;
}

/* The rule at the basis's nodes that is exact for its polynomials, times 1 + slope·ξ. */
static aw_basis collocated(aw_basis basis, double slope)
{
    const aw_basis gauss = aw_basis_make(basis.order);
    const aw_tabulation at_gauss = aw_tabulate(basis.nodes, gauss.points, basis.n);
    for (int i = 0; i < basis.n; i++) {
        double sum = 0, factor = 1 + slope * basis.nodes[i];
        for (int q = 0; q < basis.n; q++)
            sum +=
                gauss.weights[q] * (1 + slope * gauss.points[q]) * at_gauss.value[q * basis.n + i];
        basis.points[i] = basis.nodes[i];
        basis.weights[i] = factor != 0 ? sum / factor : sum;
    }
    basis.at_points = aw_tabulate(basis.nodes, basis.points, basis.n);
    return basis;
}

aw_basis aw_basis_lobatto(int order)
{
    return collocated(aw_basis_make(order), 0);
}

/* The Jacobi polynomial of the weight (1 - x)(1 + x)², whose roots are the inner nodes. */
static double jacobi(int degree, double x)
{
    double p = 1, below = 0;
    for (int k = 1; k <= degree; k++) {
        double c = 2 * k + 3;
        double next = ((c - 1) * (c * (c - 2) * x - 3) * p - 2 * k * (k + 1) * c * below) /
                      (2 * k * (k + 3) * (c - 2));
        below = p;
        p = next;
    }
    return p;
}

/* Each inner node lies between Lobatto's own and the next. */
aw_basis aw_basis_jacobi(int order, int end)
{
    const aw_basis lobatto = aw_basis_make(order);
    aw_basis basis = lobatto;
    for (int i = 1; i < order; i++) {
        double low = lobatto.nodes[i], high = lobatto.nodes[i + 1], sign = jacobi(order - 1, low);
        for (int k = 0; k < 60; k++)
            *(jacobi(order - 1, (low + high) / 2) * sign > 0 ? &low : &high) = (low + high) / 2;
        basis.nodes[end ? order - i : i] = end ? -low : low;
    }
    return collocated(basis, end ? -1 : 1);
}

void aw_lagrange(const double *nodes, int n, double x, double *value, double *slope)
{
    for (int i = 0; i < n; i++) {
        value[i] = 1;
        slope[i] = 0;
        for (int j = 0; j < n; j++)
            if (j != i) {
                double gap = nodes[i] - nodes[j];
                slope[i] = (slope[i] * (x - nodes[j]) + value[i]) / gap;
                value[i] *= (x - nodes[j]) / gap;
            }
    }
}

aw_tabulation aw_tabulate(const double *nodes, const double *points, int n)
{
    aw_tabulation table = {.n = n};
    for (int q = 0; q < n; q++)
        aw_lagrange(nodes, n, points[q], &table.value[q * n], &table.slope[q * n]);
    return table;
}
