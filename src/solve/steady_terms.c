#include "solve/steady_terms.h"

#include <string.h>

typedef struct {
    double complex r, z, radius; /* dr̃/dr, dz̃/dz and r̃ */
} stretch;

typedef struct {
    double complex value, dr, dz;
} jet;

/* A steeper turn into the complex plane would take more of a layer's evanescent modes for ones that
 * come in. */
static stretch stretch_at(const aw_space *space, const aw_cell *cell, double complex s, aw_point at)
{
    static const double turn = 0.7;
    const aw_range *extent = space->mesh->extent;
    aw_point middle = cell->shape.node[4];
    double complex factor = CMPLX(1, cell->outside && cimag(s) != 0 ? -turn : 0);
    bool beside = middle.r > extent[0].high || middle.r < extent[0].low;
    return (stretch){beside ? factor : 1,
                     middle.z > extent[1].high || middle.z < extent[1].low ? factor : 1,
                     !space->kinematics->revolved ? 1
                     : beside ? extent[0].high + factor * (at.r - extent[0].high)
                              : at.r};
}

/* What one unknown's shape does to the value and the gradient of a test function's components. */
static void respond(const aw_batch *batch, const aw_moduli *m, double complex s, int component,
                    jet shape, double complex over_r, jet out[AW_COMPONENTS])
{
    int n = batch->kinematics->order;
    if (batch->medium->fluid) {
        double complex scale = -s * s / m->density;
        *out = (jet){shape.value * scale * (s * s * m->density / m->c11 + n * n * over_r * over_r),
                     scale * shape.dr, scale * shape.dz};
        return;
    }
    jet u[AW_COMPONENTS] = {{0}};
    double complex over[AW_COMPONENTS] = {0}, strain[AW_TENSOR], stress[AW_TENSOR],
                   hoop[AW_COMPONENTS];
    u[component] = shape;
    over[component] = shape.value * over_r;
    AW_STRAIN_OF(true, n, u, over, strain);
    aw_moduli_stress(m, strain, stress);
    AW_HOOP_TERMS_OF(true, n, stress, hoop);
    out[AW_RADIAL] = (jet){hoop[AW_RADIAL] * over_r, stress[AW_RR], stress[AW_RZ]};
    out[AW_VERTICAL] = (jet){hoop[AW_VERTICAL] * over_r, stress[AW_RZ], stress[AW_ZZ]};
    out[AW_HOOP] = (jet){hoop[AW_HOOP] * over_r, stress[AW_RT], stress[AW_TZ]};
    out[component].value += m->density * s * s * shape.value;
}

AW_WIDEST static void add_row(int count, const double shape[3],
                              double complex weights[3][AW_ELEMENT_UNKNOWNS], double *restrict row)
{
    const double *a = (double *)weights[0], *b = (double *)weights[1], *c = (double *)weights[2];
    for (int j = 0; j < 2 * count; j++)
        row[j] += shape[0] * a[j] + shape[1] * b[j] + shape[2] * c[j];
}

static void add_point(const aw_space *space, const aw_batch *batch, const aw_cell *cell, int q,
                      double complex s, aw_factors factors, aw_steady_block *out)
{
    const aw_basis *basis = &space->basis;
    const aw_tabulation *table = &basis->at_points;
    int n = basis->n, i = q % n, j = q / n;
    const aw_frame f = aw_shape_frame(&cell->shape, basis->points[i], basis->points[j]);
    const stretch e = stretch_at(space, cell, s, f.at);
    const aw_moduli m = aw_moduli_at(
        batch->medium, fmax(fmin(f.at.z, space->mesh->extent[1].high), space->mesh->extent[1].low),
        factors);
    double complex weight = batch->kinematics->measure * f.jacobian * basis->weights[i] *
                            basis->weights[j] * e.r * e.z * e.radius,
                   over[] = {aw_reciprocal(e.r), aw_reciprocal(e.z),
                             batch->kinematics->revolved ? aw_reciprocal(e.radius) : 0},
                   weights[AW_COMPONENTS][3][AW_ELEMENT_UNKNOWNS];
    double shapes[AW_SQUARE][3];
    for (int node = 0; node < space->points; node++) {
        int a = i * n + node % n, b = j * n + node / n;
        aw_point slope = aw_frame_gradient(&f, table->slope[a] * table->value[b],
                                           table->value[a] * table->slope[b]);
        memcpy(shapes[node], (double[]){table->value[a] * table->value[b], slope.r, slope.z},
               sizeof *shapes);
    }
    for (int k = 0; k < out->size; k++) {
        const double *own = shapes[batch->order[k] % space->points];
        int component = batch->order[k] / space->points;
        jet forces[AW_COMPONENTS] = {{0}};
        respond(batch, &m, s, component, (jet){own[0], own[1] * over[0], own[2] * over[1]}, over[2],
                forces);
        for (int c = 0; c < AW_COMPONENTS; c++) {
            weights[c][0][k] = weight * forces[c].value;
            weights[c][1][k] = weight * over[0] * forces[c].dr;
            weights[c][2][k] = weight * over[1] * forces[c].dz;
        }
        add_row(k + 1, own, weights[component], (double *)(out->entries + k * out->size));
    }
}

/* Each column of the interior is kept as it stood when it was eliminated. */
AW_WIDEST static void eliminate(aw_steady_block *block)
{
    int size = block->size;
    double complex column[AW_ELEMENT_UNKNOWNS] = {0}, turned[AW_ELEMENT_UNKNOWNS] = {0};
    for (int k = 0; k < block->inner; k++) {
        double complex over = aw_reciprocal(block->entries[k * size + k]);
        for (int i = k + 1; i < size; i++) {
            column[i] = block->entries[i * size + k] * over;
            turned[i] = I * column[i];
            double *row = (double *)(block->entries + i * size), re = row[2 * k],
                   im = row[2 * k + 1];
            for (int j = 2 * k + 2; j < 2 * i + 2; j++)
                row[j] -= re * ((double *)column)[j] + im * ((double *)turned)[j];
        }
    }
}

void aw_steady_cell(const aw_space *space, int cell, double complex s, aw_factors factors,
                    aw_steady_block *out)
{
    const aw_batch *batch = &space->batches[space->slot[cell] / AW_LANES];
    int lane = space->slot[cell] % AW_LANES;
    out->size = batch->size;
    out->inner = batch->inner;
    for (int k = 0; k < batch->size; k++)
        out->unknowns[k] = k < batch->inner ? batch->interior + k * AW_LANES + lane
                                            : batch->skeleton[k - batch->inner][lane];
    memset(out->entries, 0, sizeof *out->entries * out->size * out->size);
    for (int q = 0; q < space->points; q++)
        add_point(space, batch, &space->mesh->cells[cell], q, s, factors, out);
    eliminate(out);
}

void aw_steady_reduce(const aw_steady_block *block, double complex *vector)
{
    for (int k = 0; k < block->inner; k++) {
        double complex own = vector[block->unknowns[k]] / block->entries[k * block->size + k];
        for (int i = k + 1; i < block->size && own != 0; i++)
            vector[block->unknowns[i]] -= block->entries[i * block->size + k] * own;
    }
}

void aw_steady_recover(const aw_steady_block *block, double complex *vector)
{
    for (int k = block->inner - 1; k >= 0; k--) {
        double complex sum = vector[block->unknowns[k]];
        for (int i = k + 1; i < block->size; i++)
            sum -= block->entries[i * block->size + k] * vector[block->unknowns[i]];
        vector[block->unknowns[k]] = sum / block->entries[k * block->size + k];
    }
}

/* A node has four slots: a wall's ur, uz and χ; or a bond's ur and uθ, each above and below. */
bool aw_steady_edge(const aw_space *space, int edge, double complex s, aw_steady_block *out)
{
    enum { SLOTS = 4 };
    aw_bond bond;
    const aw_joint joint = space->mesh->joints[edge];
    int k = aw_space_carrier(space, edge, &bond), n = space->basis.n;
    bool bonded = aw_bond_is_spring(bond);
    if (k < 0 || (!bonded && joint.cell[1] < 0))
        return false;
    const aw_cell *cell = &space->mesh->cells[joint.cell[k]];
    out->size = SLOTS * n;
    out->inner = 0;
    memset(out->entries, 0, sizeof *out->entries * out->size * out->size);
    for (int i = 0; i < out->size; i++) {
        int slot = i % SLOTS;
        bool exists = bonded ? slot < 2 || aw_cell_kinematics(space, cell)->circumferential
                             : slot <= AW_POTENTIAL;
        out->unknowns[i] =
            !exists  ? space->skeleton
            : bonded ? aw_space_spring(space, bond, slot / 2).unknowns[i / SLOTS][slot % 2]
                     : aw_space_unknown(space, joint.cell[k],
                                        aw_side_node(joint.side[k], i / SLOTS, n), slot);
    }
    for (int q = 0; q < n; q++) {
        aw_point normal,
            at = aw_shape_on_side(&cell->shape, joint.side[k], space->basis.points[q], &normal);
        const stretch e = stretch_at(space, cell, s, at);
        const double *shape = &space->basis.at_points.value[q * n];
        double complex weight = aw_cell_kinematics(space, cell)->measure * space->basis.weights[q] *
                                e.radius,
                       r = bonded ? 0 : s * s * normal.r * e.z,
                       z = bonded ? 0 : s * s * normal.z * e.r,
                       spring = bonded ? bond.stiffness * fabs(normal.z) * e.r : 0;
        const double complex terms[SLOTS][SLOTS] = {{spring, -spring, r},
                                                    {-spring, spring, z},
                                                    {r, z, spring, -spring},
                                                    {0, 0, -spring, spring}};
        for (int i = 0; i < out->size; i++)
            for (int j = 0; j <= i; j++)
                out->entries[i * out->size + j] +=
                    weight * shape[i / SLOTS] * shape[j / SLOTS] * terms[i % SLOTS][j % SLOTS];
    }
    return true;
}
