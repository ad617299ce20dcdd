#include "methods/implicit/elements.h"

#include "physics/kernel.h"

#include <assert.h>

static aw_form form_of(const aw_space *space, bool stretched)
{
    return !stretched                            ? AW_FORM_PLAIN
           : space->model->pml.form == AW_NEARLY ? AW_FORM_NEARLY
                                                 : AW_FORM_STRETCHED;
}

/* The points' histories come first; a nearly-PML adds two for each nodal value. */
int aw_elements_history_lanes(const aw_space *space, const aw_cell *cell)
{
    const aw_medium *medium = aw_cell_medium(space->model, cell);
    aw_form kind = form_of(space, cell->layers != 0);
    if (kind == AW_FORM_PLAIN && !medium->terms.count)
        return 0;
    int nodal = kind == AW_FORM_NEARLY ? 2 * aw_cell_components(space, cell) : 0;
    return space->points *
           (aw_kernel_histories(medium, aw_cell_kinematics(space, cell)->circumferential, kind) +
            nodal);
}

static void stretch_lane(const aw_absorber *absorber, int lane, aw_elements *e)
{
    const aw_cell *cell = &e->space->mesh->cells[e->batch->cell[lane]];
    const aw_basis *basis = &e->space->basis;
    for (int q = 0; q < e->space->points; q++) {
        int i = q % basis->n, j = q / basis->n;
        aw_point at =
            aw_shape_frame(&cell->shape, e->batch->rule[0]->points[i], e->batch->rule[1]->points[j])
                .at;
        aw_stretch_filters_set(&e->filters[q], lane,
                               aw_stretch_at(absorber, cell->layers, at.r, at.z),
                               absorber->axisymmetric, e->law->scheme);
        if (!e->nearly)
            continue;
        at = aw_shape_frame(&cell->shape, basis->nodes[i], basis->nodes[j]).at;
        aw_stretch stretch = aw_stretch_at(absorber, cell->layers, at.r, at.z);
        aw_lane_filter_set(&e->node_filters[q][0], lane, aw_filter_inverse(stretch.r),
                           e->law->scheme);
        aw_lane_filter_set(&e->node_filters[q][1], lane, aw_filter_inverse(stretch.z),
                           e->law->scheme);
    }
}

aw_status aw_elements_create(aw_pool *pool, const aw_space *space, const aw_batch *batch,
                             const aw_law *law, const aw_absorber *absorber, aw_lanes *history,
                             aw_elements *out, aw_error *error)
{
    const aw_medium *medium = batch->medium;
    bool remembers = aw_elements_history_lanes(space, aw_batch_cell(space, batch)) > 0;
    *out = (aw_elements){.space = space,
                         .batch = batch,
                         .law = law,
                         .nearly = form_of(space, batch->stretched) == AW_FORM_NEARLY,
                         .row_scale = medium->fluid ? -law->scheme->to_a : 1,
                         .point_histories =
                             aw_kernel_histories(medium, batch->kinematics->circumferential,
                                                 form_of(space, batch->stretched)),
                         .history = remembers ? history : NULL};
    if (!remembers) {

        AW_NEW(pool, out->mass, space->points);
        for (int q = 0; q < space->points; q++) {
            const aw_metric *m = &batch->metric[q];
            aw_lanes inertia = medium->fluid ? 1 / medium->c11 + (aw_lanes){0}
                                             : aw_graded_density(medium, m->blend);
            out->mass[q] = out->row_scale * inertia * m->weight * m->radius;
        }
    }
    if (!batch->stretched)
        return AW_OK;
    AW_NEW(pool, out->filters, space->points);
    AW_NEW(pool, out->node_filters, out->nearly ? space->points : 0);
    for (int lane = 0; lane < AW_LANES; lane++)
        stretch_lane(absorber, lane, out);
    return AW_OK;
}

/* What one pass over a batch reads and writes. */
typedef struct {
    aw_value_gradient in[AW_SQUARE][AW_COMPONENTS];
    aw_lanes predicted[2][AW_COMPONENTS][AW_SQUARE]; /* [u or v][component][point] */
    aw_sampled out[AW_COMPONENTS];
    aw_lanes *carried;
} workspace;

/* The gradient along each axis is that of the field filtered by that axis's 1/ε. */
AW_INLINE void sample_nearly(const aw_elements *e, int c, const aw_lanes *x, aw_pass pass,
                             workspace *w)
{
    int points = e->space->points;
    const aw_tables *table = &e->batch->tables;
    aw_lanes *cursor = e->history + points * (e->point_histories + 2 * c);
    aw_lanes filtered[AW_SQUARE] = {{0}}, zero = {0};
    aw_sampled field;
    if (pass != AW_RECALL)
        aw_tensor_values(table, x + c * points, filtered);
    for (int q = 0; q < points; q++)
        w->in[q][c].value = filtered[q];
    for (int axis = 0; axis < 2; axis++) {
        for (int k = 0; k < points; k++)
            filtered[k] =
                aw_lane_filter_apply(&e->node_filters[k][axis],
                                     pass == AW_RECALL ? zero : x[c * points + k], &cursor, pass);
        aw_tensor_sample(table, filtered, &field);
        for (int q = 0; q < points; q++) {
            aw_value_gradient jets = aw_metric_jets(&e->batch->metric[q], &field, q);
            *(axis ? &w->in[q][c].dz : &w->in[q][c].dr) = axis ? jets.dz : jets.dr;
        }
    }
}

AW_INLINE void visit_points(const aw_elements *e, bool fluid, bool circumferential, aw_form kind,
                            aw_pass pass, workspace *w)
{
    int components = fluid ? 1 : AW_PLANAR + circumferential;
    const aw_value_gradient zero[AW_COMPONENTS] = {{{0}}};
    aw_quadrature_point point = {
        .order = e->batch->kinematics->order, .law = e->law, .history = e->history};
    for (int q = 0; q < e->space->points; q++) {
        const aw_metric *m = &e->batch->metric[q];
        point.filters = kind == AW_FORM_PLAIN ? NULL : &e->filters[q];
        point.radius = m->radius;
        point.hoop = m->hoop;
        point.blend = m->blend;
        if (pass == AW_ADVANCE)
            for (int c = 0; c < components; c++) {
                point.predicted_u[c] = w->predicted[0][c][q];
                if (kind == AW_FORM_STRETCHED)
                    point.predicted_v[c] = w->predicted[1][c][q];
            }
        const aw_value_gradient *in = pass == AW_RECALL && kind != AW_FORM_NEARLY ? zero : w->in[q];
        aw_value_gradient out[AW_COMPONENTS];
        aw_kernel(&point, fluid, circumferential, kind, in, out, pass);
        if (pass == AW_ADVANCE)
            for (int i = 0; w->carried && i < (fluid ? 1 : aw_tensor_size(circumferential)); i++)
                w->carried[i * e->space->points + q] = point.carried[i];
        if (pass != AW_ADVANCE)
            for (int c = 0; c < components; c++) {
                aw_lanes weight = e->row_scale * m->weight;
                w->out[c].value[q] = weight * out[c].value;
                w->out[c].xi[q] = weight * (m->xi_r * out[c].dr + m->xi_z * out[c].dz);
                w->out[c].eta[q] = weight * (m->eta_r * out[c].dr + m->eta_z * out[c].dz);
            }
    }
    assert(pass == AW_GAIN || point.history == e->history + e->space->points * e->point_histories);
}

AW_INLINE void visit_in_form(const aw_elements *e, aw_form kind, aw_pass pass, workspace *w)
{
    bool fluid = e->batch->medium->fluid;
    if (e->batch->kinematics->circumferential)
        fluid ? visit_points(e, true, true, kind, pass, w)
              : visit_points(e, false, true, kind, pass, w);
    else
        fluid ? visit_points(e, true, false, kind, pass, w)
              : visit_points(e, false, false, kind, pass, w);
}

AW_INLINE void run_pass(const aw_elements *e, const aw_lanes *x, aw_pass pass, workspace *w,
                        aw_lanes *out)
{
    const aw_tables *table = &e->batch->tables;
    int points = e->space->points;
    for (int c = 0; c < e->batch->components; c++) {
        if (e->nearly) {
            sample_nearly(e, c, x, pass, w);
        } else if (pass != AW_RECALL) {
            aw_tensor_sample(table, x + c * points, &w->out[c]);
            for (int q = 0; q < points; q++)
                w->in[q][c] = aw_metric_jets(&e->batch->metric[q], &w->out[c], q);
        }
    }
    if (!e->batch->stretched)
        visit_in_form(e, AW_FORM_PLAIN, pass, w);
    else if (!e->nearly)
        visit_in_form(e, AW_FORM_STRETCHED, pass, w);
    else
        visit_in_form(e, AW_FORM_NEARLY, pass, w);
    if (pass != AW_ADVANCE)
        for (int c = 0; c < e->batch->components; c++)
            aw_tensor_test(table, &w->out[c], out + c * points);
}

AW_WIDEST void aw_elements_apply(const aw_elements *elements, const aw_lanes *x, aw_lanes *out)
{
    workspace w;
    run_pass(elements, x, AW_GAIN, &w, out);
}

AW_WIDEST void aw_elements_advance(const aw_elements *elements, const aw_lanes *u,
                                   const aw_lanes *predicted_u, const aw_lanes *predicted_v,
                                   double *carried)
{
    const aw_batch *batch = elements->batch;
    const aw_space *space = elements->space;
    workspace w;
    w.carried = batch->carried < 0 ? NULL : (aw_lanes *)(carried + batch->carried);
    for (int c = 0; c < batch->components; c++) {
        aw_tensor_values(&elements->batch->tables, predicted_u + c * space->points,
                         w.predicted[0][c]);
        if (batch->stretched && !elements->nearly)
            aw_tensor_values(&elements->batch->tables, predicted_v + c * space->points,
                             w.predicted[1][c]);
    }
    run_pass(elements, u, AW_ADVANCE, &w, NULL);
}

AW_WIDEST void aw_elements_recall(const aw_elements *elements, const aw_lanes *predicted_u,
                                  aw_lanes *out)
{
    const aw_space *space = elements->space;
    if (elements->history) {
        workspace w;
        run_pass(elements, NULL, AW_RECALL, &w, out);
        return;
    }
    aw_lanes values[AW_SQUARE];
    for (int c = 0; c < elements->batch->components; c++) {
        aw_tensor_values(&elements->batch->tables, predicted_u + c * space->points, values);
        for (int q = 0; q < space->points; q++)
            values[q] *= -elements->law->scheme->to_a * elements->mass[q];
        aw_tensor_test_values(&elements->batch->tables, values, out + c * space->points);
    }
}
