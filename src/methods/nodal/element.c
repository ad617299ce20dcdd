/* With ε = α + β/s in each direction, and ε_θ = r̃/r, the momentum equation is differentiated once
 * in time and each component ij of the constitutive law is multiplied by s ε_i ε_j:
 *
 *     ρ s² ε_r ε_θ ε_z v·w + s² S_ij (ε_r ε_θ ε_z / ε_j) ∂_j w_i = s f·w
 *     s² ε_i ε_j (D:S)_ij = ½ (ε_i ∂_j v_i + ε_j ∂_i v_j)
 *
 * The coefficients of s², s, 1 and 1/s are M, C, K and G. */
#include "methods/nodal/element.h"

#include <string.h>

enum { R, THETA, Z };

/* A polynomial in 1/s. */
typedef struct {
    double c[AW_NODAL_MATRICES];
} series;

static series times(series a, series b)
{
    series product = {{0}};
    for (int i = 0; i < AW_NODAL_MATRICES; i++)
        for (int j = 0; i + j < AW_NODAL_MATRICES; j++)
            product.c[i + j] += a.c[i] * b.c[j];
    return product;
}

/* The inverse of the stiffness. In plane strain the hoop stress stands alone, and stays zero. */
static void find_compliance(const aw_medium *m, bool axisymmetric,
                            double d[AW_PLANAR_TENSOR][AW_PLANAR_TENSOR])
{
    memset(d, 0, AW_PLANAR_TENSOR * sizeof *d);
    double level = axisymmetric ? m->c11 - m->c66 : m->c11, det = level * m->c33 - m->c13 * m->c13;
    if (axisymmetric) {
        d[AW_RR][AW_RR] = d[AW_TT][AW_TT] = (m->c33 / det + 1 / m->c66) / 4;
        d[AW_RR][AW_TT] = d[AW_TT][AW_RR] = (m->c33 / det - 1 / m->c66) / 4;
        d[AW_RR][AW_ZZ] = d[AW_TT][AW_ZZ] = d[AW_ZZ][AW_RR] = d[AW_ZZ][AW_TT] = -m->c13 / (2 * det);
    } else {
        d[AW_RR][AW_RR] = d[AW_TT][AW_TT] = m->c33 / det;
        d[AW_RR][AW_ZZ] = d[AW_ZZ][AW_RR] = -m->c13 / det;
    }
    d[AW_ZZ][AW_ZZ] = level / det;
    d[AW_RZ][AW_RZ] = 1 / m->c44;
}

/* One term of the strain: component `strain` holds the derivative of `velocity` along `along`. */
static const struct {
    int strain, velocity, along;
} terms[] = {{AW_RR, AW_RADIAL, R},
             {AW_TT, AW_RADIAL, THETA},
             {AW_ZZ, AW_VERTICAL, Z},
             {AW_RZ, AW_RADIAL, Z},
             {AW_RZ, AW_VERTICAL, R}};

static const int directions[AW_PLANAR_TENSOR][2] = {{R, R}, {THETA, THETA}, {Z, Z}, {R, Z}};

typedef struct {
    series inertia, compliance[AW_PLANAR_TENSOR], flux[AW_COUNT(terms)], strain[AW_COUNT(terms)];
    double d[AW_PLANAR_TENSOR][AW_PLANAR_TENSOR], density, weight;
    double value[9], derivative[9][3];
} point;

static void add(aw_nodal_matrices *out, int row, int column, double factor, const series *of)
{
    for (int k = 0; k < AW_NODAL_MATRICES; k++)
        out->entry[k][row][column] += factor * of->c[k];
}

static void add_pair(const point *p, int a, int b, aw_nodal_matrices *out)
{
    int row = a * AW_NODAL_UNKNOWNS, column = b * AW_NODAL_UNKNOWNS;
    double mass = p->weight * p->value[a] * p->value[b];
    for (int c = 0; c < AW_PLANAR; c++)
        add(out, row + c, column + c, p->density * mass, &p->inertia);
    for (int i = 0; i < AW_PLANAR_TENSOR; i++)
        for (int j = 0; j < AW_PLANAR_TENSOR; j++)
            add(out, row + AW_PLANAR + i, column + AW_PLANAR + j, p->d[i][j] * mass,
                &p->compliance[i]);
    for (int t = 0; t < AW_COUNT(terms); t++) {
        int stress = AW_PLANAR + terms[t].strain, velocity = terms[t].velocity,
            along = terms[t].along;
        add(out, row + velocity, column + stress, p->weight * p->derivative[a][along] * p->value[b],
            &p->flux[t]);
        add(out, row + stress, column + velocity,
            -p->weight * p->value[a] * p->derivative[b][along], &p->strain[t]);
    }
}

static void set_stretch(point *p, aw_stretch stretch, double radius)
{
    const series e[3] = {{{stretch.r.gain, stretch.r.weight}},
                         {{stretch.radius.gain / radius, stretch.radius.weight / radius}},
                         {{stretch.z.gain, stretch.z.weight}}};
    p->inertia = times(times(e[R], e[THETA]), e[Z]);
    for (int i = 0; i < AW_PLANAR_TENSOR; i++)
        p->compliance[i] = times(e[directions[i][0]], e[directions[i][1]]);
    for (int t = 0; t < AW_COUNT(terms); t++) {
        const int *pair = directions[terms[t].strain];
        int along = terms[t].along;
        p->flux[t] = times(e[(along + 1) % 3], e[(along + 2) % 3]);
        p->strain[t] = times(e[pair[0] + pair[1] - along], (series){{0, 0, 1}});
    }
}

void aw_nodal_element(const aw_space *space, const aw_absorber *absorber, const aw_cell *cell,
                      aw_nodal_matrices *out)
{
    const aw_medium *medium = aw_cell_medium(space->model, cell);
    const aw_basis *basis = &space->basis;
    const double *value = basis->at_points.value, *slope = basis->at_points.slope;
    int n = basis->n;
    point p = {.density = medium->density};
    find_compliance(medium, absorber->axisymmetric, p.d);
    memset(out, 0, sizeof *out);
    for (int q = 0; q < space->points; q++) {
        int i = q % n, j = q / n;
        aw_frame f = aw_shape_frame(&cell->shape, basis->points[i], basis->points[j]);
        double radius = aw_kinematics_radius(space->kinematics, f.at.r);
        p.weight = space->kinematics->measure * radius * f.jacobian * basis->weights[i] *
                   basis->weights[j];
        set_stretch(&p, aw_stretch_at(absorber, cell->layers, f.at.r, f.at.z), radius);
        for (int a = 0; a < space->points; a++) {
            int x = i * n + a % n, y = j * n + a / n;
            aw_point gradient = aw_frame_gradient(&f, slope[x] * value[y], value[x] * slope[y]);
            p.value[a] = value[x] * value[y];
            p.derivative[a][R] = gradient.r;
            p.derivative[a][THETA] = absorber->axisymmetric ? p.value[a] / radius : 0;
            p.derivative[a][Z] = gradient.z;
        }
        for (int a = 0; a < space->points; a++)
            for (int b = 0; b < space->points; b++)
                add_pair(&p, a, b, out);
    }
}
