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

aw_basis aw_basis_make(int order)
{
    assert(order >= 1 && order <= AW_MAX_ORDER);
    int n = order + 1;
    aw_basis basis = {.order = order, .n = n};
    for (int i = 0; i < n; i++) {
        /* Newton's method from Chebyshev's points, on P_n and on (1 - x²) P'_order. */
        double point = -cos(M_PI * (i + 0.75) / (n + 0.5)), node = -cos(M_PI * i / order);
        double p = 0, below = 0, slope = 1;
        for (int iteration = 0; iteration < 12; iteration++) {
            legendre(n, point, &p, &below);
            slope = n * (below - point * p) / (1 - point * point);
            point -= p / slope;
            legendre(order, node, &p, &below);
            node -= (node * p - below) / (n * p);
        }
        basis.points[i] = point;
        basis.weights[i] = 2 / ((1 - point * point) * slope * slope);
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
