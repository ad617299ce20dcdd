#include "solve/probe.h"

#include <assert.h>

static double radius_at(const aw_space *space, const aw_frame *f)
{
    if (!space->kinematics->revolved)
        return INFINITY;
    return f->at.r < 1e-9 * (fabs(f->along_xi.r) + fabs(f->along_eta.r)) ? 0 : f->at.r;
}

aw_status aw_probe_create(aw_pool *pool, const aw_space *space, aw_location place, aw_probe *out,
                          aw_error *error)
{
    assert(place.cell >= 0 && space->slot[place.cell] >= 0);
    const aw_basis *basis = &space->basis;
    aw_frame f = aw_shape_frame(&space->mesh->cells[place.cell].shape, place.xi, place.eta);
    const aw_batch *batch = &space->batches[space->slot[place.cell] / AW_LANES];
    *out = (aw_probe){batch, space->slot[place.cell] % AW_LANES, radius_at(space, &f),
                      .height = f.at.z};
    AW_NEW(pool, out->unknowns, batch->size);
    AW_NEW(pool, out->shapes, space->points);
    AW_NEW(pool, out->spread, space->points);
    double a[AW_LINE], da[AW_LINE], b[AW_LINE], db[AW_LINE];
    int n = basis->n;
    aw_lagrange(batch->rule[0]->nodes, n, place.xi, a, da);
    aw_lagrange(batch->rule[1]->nodes, n, place.eta, b, db);
    for (int k = 0; k < space->points; k++) {
        aw_point gradient = aw_frame_gradient(&f, da[k % n] * b[k / n], a[k % n] * db[k / n]);
        out->shapes[k] = (aw_jet){a[k % n] * b[k / n], gradient.r, gradient.z};
        for (int c = 0; c < batch->components; c++)
            out->unknowns[c * space->points + k] =
                aw_space_unknown(space, place.cell, k, aw_medium_kind(batch->medium, c));
    }
    aw_lagrange(batch->rule[0]->points, n, place.xi, a, da);
    aw_lagrange(batch->rule[1]->points, n, place.eta, b, db);
    for (int q = 0; q < space->points; q++)
        out->spread[q] = a[q % n] * b[q / n];
    return AW_OK;
}

void aw_probe_read(const aw_probe *probe, const aw_space *space, const aw_state *state,
                   double out[AW_SOLVED_QUANTITIES])
{
    const aw_batch *batch = probe->batch;
    int points = space->points;
    aw_local_state local = {.radius = probe->radius, .order = batch->kinematics->order};
    for (int k = 0; k < 3; k++)
        for (int c = 0; c < batch->components; c++) {
            aw_jet sum = {0, 0, 0};
            for (int node = 0; node < points; node++) {
                double x = state->field[k][probe->unknowns[c * points + node]];
                aw_jet w = probe->shapes[node];
                sum = (aw_jet){sum.value + x * w.value, sum.dr + x * w.dr, sum.dz + x * w.dz};
            }
            local.field[k][c] = sum;
        }
    for (int i = 0; i < aw_batch_carried(batch); i++)
        for (int q = 0; q < points; q++)
            local.carried[i] +=
                probe->spread[q] *
                state->carried[batch->carried + (i * points + q) * AW_LANES + probe->lane];
    const aw_medium medium = aw_medium_at(batch->medium, probe->height);
    aw_quantities_at(&medium, &local, out);
}

static void sample_field(const aw_space *space, const aw_batch *batch, const aw_tables *table,
                         const double *field, aw_sampled *out)
{
    aw_lanes element[AW_ELEMENT_UNKNOWNS];
    aw_batch_gather(batch, field, element);
    for (int c = 0; c < batch->components; c++)
        aw_tensor_sample(table, element + c * space->points, &out[c]);
}

void aw_probe_evenly(const aw_space *space, const aw_batch *batch, const aw_state *state,
                     aw_reading *out)
{
    int n = space->basis.n, points = space->points, fields = 0;
    double even[AW_LINE] = {0};
    for (int i = 0; i < n; i++)
        even[i] = 2.0 * i / (n - 1) - 1;
    const aw_tabulation lines[] = {
        aw_tabulate(batch->rule[0]->nodes, even, n), aw_tabulate(batch->rule[1]->nodes, even, n),
        aw_tabulate(batch->rule[0]->points, even, n), aw_tabulate(batch->rule[1]->points, even, n)};
    const aw_tables from_nodes = {n, &lines[0], &lines[1]}, from_points = {n, &lines[2], &lines[3]};
    aw_sampled sampled[3][AW_COMPONENTS];
    aw_lanes carried[AW_TENSOR][AW_SQUARE];
    for (; fields < 3 && state->field[fields]; fields++)
        sample_field(space, batch, &from_nodes, state->field[fields], sampled[fields]);
    for (int i = 0; i < aw_batch_carried(batch); i++)
        aw_tensor_values(&from_points, (aw_lanes *)(state->carried + batch->carried) + i * points,
                         carried[i]);
    for (int lane = 0; lane < batch->count; lane++)
        for (int q = 0; q < points; q++, out++) {
            aw_frame f = aw_shape_frame(&space->mesh->cells[batch->cell[lane]].shape, even[q % n],
                                        even[q / n]);
            aw_local_state local = {.radius = radius_at(space, &f),
                                    .order = batch->kinematics->order};
            for (int k = 0; k < fields; k++)
                for (int c = 0; c < batch->components; c++) {
                    const aw_sampled *s = &sampled[k][c];
                    aw_point gradient = aw_frame_gradient(&f, s->xi[q][lane], s->eta[q][lane]);
                    local.field[k][c] = (aw_jet){s->value[q][lane], gradient.r, gradient.z};
                }
            for (int i = 0; i < aw_batch_carried(batch); i++)
                local.carried[i] = carried[i][q][lane];
            out->at = (aw_point){local.radius == 0 ? 0 : f.at.r, f.at.z};
            const aw_medium *medium = batch->medium;
            aw_medium here;
            if (medium->ends) {
                here = aw_medium_at(medium, f.at.z);
                medium = &here;
            }
            aw_quantities_at(medium, &local, out->values);
        }
}

AW_WIDEST void aw_probe_batch_energy(const aw_space *space, const aw_batch *batch,
                                     const aw_lanes *const fields[3], const aw_lanes *carried,
                                     aw_lanes energy[2])
{
    const aw_medium *medium = batch->medium;
    const aw_tables *table = &batch->tables;
    int points = space->points;
    bool circumferential = batch->kinematics->circumferential;
    double order = batch->kinematics->order;
    /* A solid needs the gradient of u and the value of v; a fluid, those of v and of a. */
    aw_sampled sloped[AW_COMPONENTS];
    aw_lanes plain[AW_COMPONENTS][AW_SQUARE];
    for (int c = 0; c < batch->components; c++) {
        aw_tensor_sample(table, fields[medium->fluid] + c * points, &sloped[c]);
        aw_tensor_values(table, fields[1 + medium->fluid] + c * points, plain[c]);
    }
    for (int q = 0; q < points; q++) {
        const aw_metric *m = &batch->metric[q];
        aw_lanes volume = m->weight * m->radius;
        aw_value_gradient u[AW_COMPONENTS] = {aw_metric_jets(m, &sloped[0], q)};
        if (medium->fluid) {
            aw_lanes around = order * m->hoop * u[0].value;
            energy[0] += volume * (u[0].dr * u[0].dr + u[0].dz * u[0].dz + around * around) *
                         (1 / medium->density);
            energy[1] +=
                volume * plain[0][q] * (carried ? carried[q] : plain[0][q] * (1 / medium->c11));
            continue;
        }
        aw_lanes strain[AW_TENSOR] = {{0}}, stress[AW_TENSOR] = {{0}}, over_r[AW_COMPONENTS],
                 speed = {0};
        for (int c = 0; c < AW_PLANAR + circumferential; c++) {
            u[c] = aw_metric_jets(m, &sloped[c], q);
            over_r[c] = u[c].value * m->hoop;
            speed += plain[c][q] * plain[c][q];
        }
        AW_STRAIN_OF(circumferential, order, u, over_r, strain);
        aw_graded_hooke(circumferential, medium, m->blend, strain, strain, stress);
        energy[0] += volume * aw_graded_density(medium, m->blend) * speed;
        for (int i = 0; i < aw_tensor_size(circumferential); i++)
            energy[1] += volume * strain[i] * (carried ? carried[i * points + q] : stress[i]);
    }
}

/* Twice the energy that a bond holds. */
static double spring_energy(const aw_space *space, const aw_spring *spring, const double *u)
{
    const aw_basis *basis = &space->basis;
    const aw_kinematics *own = aw_cell_kinematics(space, &space->mesh->cells[spring->bond.cell]);
    double sum = 0;
    for (int q = 0; q < basis->n; q++) {
        double slip = 0;
        for (int k = 0; k < basis->n; k++)
            slip += basis->at_points.value[q * basis->n + k] *
                    (u[spring->unknowns[k][0]] - u[spring->unknowns[k][1]]);
        aw_point out, at = aw_shape_on_side(&space->mesh->cells[spring->bond.cell].shape,
                                            spring->bond.side, basis->points[q], &out);
        sum += basis->weights[q] * fabs(out.z) * aw_kinematics_radius(own, at.r) * slip * slip;
    }
    return own->measure * spring->bond.stiffness * sum;
}

void aw_probe_energy(const aw_space *space, const aw_state *state, double energy[2])
{
    aw_lanes sums[2] = {{0}};
    for (int k = 0; k < space->springs.count; k++)
        sums[1][0] += spring_energy(space, &space->springs.items[k], state->field[0]);
    for (int b = 0;
         b < space->batch_count && (!space->batches[b].outside || aw_is_static(space->model));
         b++) {
        const aw_batch *batch = &space->batches[b];
        aw_lanes element[3][AW_ELEMENT_UNKNOWNS];
        for (int k = batch->medium->fluid; k < 2 + batch->medium->fluid; k++)
            aw_batch_gather(batch, state->field[k], element[k]);
        aw_probe_batch_energy(
            space, batch, (const aw_lanes *[]){element[0], element[1], element[2]},
            batch->carried < 0 ? NULL : (aw_lanes *)(state->carried + batch->carried), sums);
    }
    for (int k = 0; k < 2; k++) {
        energy[k] = 0;
        for (int lane = 0; lane < AW_LANES; lane++)
            energy[k] += sums[k][lane] / 2;
    }
}

int aw_displacement_lanes(const aw_space *space, const aw_cell *cell)
{
    return cell->layers
               ? 0
               : (AW_PLANAR + aw_cell_kinematics(space, cell)->circumferential) * space->points;
}

size_t aw_probe_displacements(const aw_space *space, const aw_state *state, double *out)
{
    size_t count = 0;
    for (int b = 0; b < space->batch_count && !space->batches[b].outside; b++) {
        const aw_batch *batch = &space->batches[b];
        aw_sampled u[AW_COMPONENTS];
        if (out)
            sample_field(space, batch, &batch->tables, state->field[0], u);
        for (int q = 0; out && q < space->points; q++) {
            const aw_metric *m = &batch->metric[q];
            aw_value_gradient first = aw_metric_jets(m, &u[0], q);
            const aw_lanes slopes[] = {first.dr, first.dz,
                                       (double)batch->kinematics->order * m->hoop * first.value};
            for (int c = 0; c < AW_PLANAR + batch->kinematics->circumferential;
                 c++, out += AW_LANES) {
                aw_lanes moved =
                    batch->medium->fluid ? -slopes[c] / batch->medium->density : u[c].value[q];
                for (int lane = 0; lane < AW_LANES; lane++)
                    out[lane] = lane < batch->count
                                    ? sqrt(m->weight[lane] * m->radius[lane]) * moved[lane]
                                    : 0;
            }
        }
        count += (size_t)AW_LANES * aw_displacement_lanes(space, aw_batch_cell(space, batch));
    }
    return count;
}
