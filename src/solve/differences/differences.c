#include "solve/differences/differences.h"

#include "solve/differences/fields.h"

#include <string.h>

enum {
    WIDTH = 6,
    MOST_SHOWN = 1000000
}; /* the nodes that a point is interpolated from, along an axis */

/* A node's weight in a point's component and in its gradient. */
typedef struct {
    int component;
    size_t index;
    double shape[4];
} weight;

typedef AW_LIST(weight) weights;

/* All of it is this process's share, as it is linear. */
typedef struct {
    weights weights;
    const aw_law *law;
    double *past; /* an aw_local_volume; then u at the last four steps; then the memory */
} station;

enum { VOLUME = sizeof(aw_local_volume) / sizeof(double), PAST = VOLUME + 4 * 3 };

typedef struct {
    aw_fields fields;
    station *stations;
    weights *loads; /* whose last shape is the force on the node */
    double unit, work, power;
    int stride;   /* of the nodes in a picture */
    aw_box shown; /* those of them that are this process's */
} stepper;

static aw_status weigh(aw_pool *pool, const aw_staggered *grid, const double at[3], weights *out,
                       aw_error *error)
{
    static const double nodes[WIDTH] = {0, 1, 2, 3, 4, 5};
    for (int c = 0; c < 3; c++) {
        double values[3][WIDTH], slopes[3][WIDTH];
        aw_box near;
        for (int d = 0; d < 3; d++) {
            double x = (at[d] - grid->brick->lines[d].items[0]) / grid->spacing - (c == d) / 2.0;
            near.low[d] = (int)floor(x) + 1 - WIDTH / 2;
            near.high[d] = near.low[d] + WIDTH;
            aw_lagrange(nodes, WIDTH, x - near.low[d], values[d], slopes[d]);
        }
        const aw_box own = aw_box_within(near, grid->own);
        AW_FOR_BOX (node, own) {
            weight w = {c, aw_staggered_index(grid, node), {1, 1, 1, 1}};
            for (int k = 0; k < 12; k++) {
                int d = k % 3, i = node[d] - near.low[d];
                w.shape[k / 3] *= k / 3 == d ? slopes[d][i] / grid->spacing : values[d][i];
            }
            AW_APPEND(pool, *out, w);
        }
    }
    return AW_OK;
}

static aw_status place_loads(aw_pool *pool, const aw_solver *solver, stepper *own, aw_error *error)
{
    const aw_model *model = solver->model;
    AW_NEW(pool, own->loads, model->loads.count);
    for (int i = 0; i < model->loads.count; i++) {
        const aw_strength s = aw_load_strength(&model->loads.items[i], 0);
        double at[3], peak = 0;
        aw_load_place(&model->loads.items[i], at);
        AW_TRY(weigh(pool, &own->fields.grid, at, &own->loads[i], error));
        for (int n = 1; n <= solver->timeline.steps * solver->timeline.substeps; n++)
            peak = fmax(peak, fabs(aw_drive_at(&solver->sources[i].drive, n)));
        for (weight *w = own->loads[i].items; w < own->loads[i].items + own->loads[i].count; w++) {
            const double *moment = s.moment[w->component];
            w->shape[3] = w->shape[3] * s.force[w->component] + moment[0] * w->shape[0] +
                          moment[1] * w->shape[1] + moment[2] * w->shape[2];
            w->shape[0] =
                pow(model->time.step, 2) /
                (aw_fields_law(&own->fields, w->index)->medium->density * pow(model->mesh.size, 3));
            own->unit = fmax(own->unit, fabs(peak * w->shape[0] * w->shape[3]));
        }
    }
    return AW_OK;
}

static aw_status frame_picture(aw_pool *pool, stepper *own, aw_picture *out, aw_error *error)
{
    const aw_staggered *grid = &own->fields.grid;
    const aw_box *regular = &grid->brick->regular;
    int stride = own->stride = (int)ceil(cbrt(aw_box_cells(*regular) / MOST_SHOWN));
    for (int d = 0; d < 3; d++) {
        out->nodes.low[d] = INT32_MAX;
        for (int i = regular->low[d]; i <= regular->high[d]; i += stride) {
            if (i >= grid->own.low[d] && i < grid->own.high[d]) {
                out->nodes.low[d] = (int)fmin(out->nodes.low[d], out->lines[d].count);
                out->nodes.high[d] = out->lines[d].count + 1;
            }
            AW_APPEND(pool, out->lines[d], grid->brick->lines[d].items[i]);
        }
        out->nodes.low[d] = (int)fmin(out->nodes.low[d], out->nodes.high[d]);
    }
    own->shown = out->nodes;
    for (int d = 0; d < 3; d++) /* a piece reaches to the first nodes of the next */
        out->nodes.high[d] += stride <= grid->thinnest[d] &&
                              out->nodes.high[d] > out->nodes.low[d] &&
                              out->nodes.high[d] < out->lines[d].count;
    return AW_OK;
}

static aw_status create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_model *model = solver->model;
    stepper *own = solver->own;
    AW_TRY(aw_fields_create(pool, &own->fields, error));
    AW_NEW(pool, own->stations, model->stations.count);
    for (int i = 0; i < model->stations.count; i++) {
        double at[3];
        int material = model->stations.items[i].material;
        aw_station_place(&model->stations.items[i], at);
        own->stations[i].law =
            &own->fields.laws[material < 0 ? aw_model_material_in(model, at) : material];
        AW_NEW(pool, own->stations[i].past, PAST + AW_TENSOR * own->fields.terms);
        AW_TRY(weigh(pool, &own->fields.grid, at, &own->stations[i].weights, error));
    }
    AW_TRY(place_loads(pool, solver, own, error));
    return frame_picture(pool, own, &solver->picture, error);
}

static aw_status start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error)
{
    (void)cache;
    stepper *own = NULL;
    AW_NEW(pool, own, 1);
    solver->own = own;
    AW_TRY(aw_comm_agree(
        solver->comm,
        aw_staggered_create(pool, solver->mesh->brick, solver->comm, &own->fields.grid, error),
        error));
    AW_TRY(aw_comm_agree(solver->comm, create(pool, solver, error), error));
    aw_comm_largest(solver->comm, &own->unit, 1);
    own->unit = own->unit > 0 ? exp2(round(log2(own->unit))) : 1;
    return AW_OK;
}

/* Takes in a step. The rate has the correction of explicit/leapfrog.c. */
static void follow(const stepper *own, const station *s)
{
    aw_local_volume now = {.carried = {0}};
    double *u = s->past + VOLUME, *memory = s->past + PAST, step = own->fields.scheme.step;
    memmove(u + 3, u, 9 * sizeof *u);
    memset(u, 0, 3 * sizeof *u);
    for (const weight *w = s->weights.items; w < s->weights.items + s->weights.count; w++) {
        double next = own->unit * own->fields.u[w->component][w->index];
        u[w->component] += w->shape[3] * next;
        for (int d = 0; d < 3; d++)
            now.slopes[0][w->component][d] +=
                w->shape[d] * (next - own->unit * own->fields.change[w->component][w->index]);
    }
    for (int c = 0; c < 3; c++) {
        double bend = u[c] - 2 * u[3 + c] + u[6 + c], before = u[3 + c] - 2 * u[6 + c] + u[9 + c];
        now.value[0][c] = u[3 + c];
        now.value[1][c] = ((u[c] - u[6 + c]) / 2 - (bend - before) / 8) / step;
        now.value[2][c] = bend / (step * step);
    }
    double strain[AW_TENSOR], p[AW_TENSOR], sheared[AW_TENSOR];
    const aw_medium *medium = s->law->medium;
    AW_STRAIN_IN_3D(now.slopes[0], strain);
    for (int i = 0; i < AW_TENSOR; i++) {
        p[i] = medium->relaxed_p * strain[i];
        sheared[i] = medium->relaxed_s * strain[i];
        for (int k = 0; k < medium->terms.count; k++) {
            double felt = aw_recurrence_advance(&s->law->terms[k], strain[i], memory++);
            p[i] += medium->terms.items[k].p * felt;
            sheared[i] += medium->terms.items[k].s * felt;
        }
    }
    AW_HOOKE(true, medium, p, sheared, now.carried);
    memcpy(s->past, &now, sizeof now);
}

/* The loads act before the step, on the change alone, and their work spans it. */
static void push(const aw_solver *solver, int index, bool after)
{
    stepper *own = solver->own;
    for (int i = 0; i < solver->model->loads.count; i++) {
        double signal = aw_drive_at(&solver->sources[i].drive, index);
        for (const weight *w = own->loads[i].items; w < own->loads[i].items + own->loads[i].count;
             w++) {
            float *change = &own->fields.change[w->component][w->index];
            own->power += signal * w->shape[3] * own->unit * *change / 2;
            *change += after ? 0 : (float)(signal * w->shape[3] * w->shape[0] / own->unit);
        }
    }
}

static aw_status advance(aw_solver *solver, aw_error *error)
{
    (void)error;
    stepper *own = solver->own;
    int count = solver->timeline.substeps;
    bool looks = solver->model->output.energy || solver->step % AW_STEPS_BETWEEN_LOOKS == 0 ||
                 solver->step == solver->timeline.steps;
    for (int k = 1; k <= count; k++) {
        own->work += own->power / 2;
        own->power = 0;
        push(solver, (solver->step - 1) * count + k, false);
        aw_fields_step(&own->fields, looks && k == count);
        push(solver, (solver->step - 1) * count + k, true);
        own->work += own->power / 2;
        for (int i = 0; i < solver->model->stations.count; i++)
            follow(own, &own->stations[i]);
    }
    return AW_OK;
}

static bool read_station(const aw_solver *solver, int index, double out[AW_SOLVED_QUANTITIES])
{
    const station *s = &((const stepper *)solver->own)->stations[index];
    aw_local_volume now;
    memcpy(&now, s->past, sizeof now);
    aw_quantities_in(s->law->medium, &now, out);
    return true;
}

/* The velocity is that of half a step later. */
/* Hands a piece's first nodes along a direction to the piece before it. */
static void join_pieces(const stepper *own, const aw_picture *picture, int d, double *frame)
{
    const aw_staggered *grid = &own->fields.grid;
    const aw_box *box = &picture->nodes;
    int sizes[] = {AW_PICTURE_VALUES, 0, 0, 0}, face[4];
    for (int k = 0; k < 3; k++)
        sizes[k + 1] = box->high[k] - box->low[k];
    if (own->stride > grid->thinnest[d] || aw_box_cells(*box) == 0)
        return;
    memcpy(face, sizes, sizeof face);
    face[d + 1] = 1;
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_create_subarray(4, sizes, face, (int[4]){0}, MPI_ORDER_FORTRAN, MPI_DOUBLE, &type);
    MPI_Type_commit(&type);
    int last[] = {box->low[0], box->low[1], box->low[2]};
    last[d] = box->high[d] - 1;
    MPI_Sendrecv(frame, 1, type, box->low[d] ? grid->neighbours[d][0] : MPI_PROC_NULL, d,
                 frame + AW_PICTURE_VALUES * aw_picture_index(picture, last), 1, type,
                 box->high[d] > own->shown.high[d] ? grid->neighbours[d][1] : MPI_PROC_NULL, d,
                 grid->comm->mpi, MPI_STATUS_IGNORE);
    MPI_Type_free(&type);
}

static void draw(const aw_solver *solver, double *frame)
{
    const stepper *own = solver->own;
    const aw_fields *f = &own->fields;
    for (int c = 0; c < 3; c++) {
        aw_staggered_exchange(&f->grid, c, f->u[c]);
        aw_staggered_exchange(&f->grid, c, f->change[c]);
    }
    AW_FOR_BOX (shown, own->shown) {
        double *out = frame + AW_PICTURE_VALUES * aw_picture_index(&solver->picture, shown);
        int node[3];
        for (int d = 0; d < 3; d++)
            node[d] = f->grid.brick->regular.low[d] + shown[d] * own->stride;
        size_t at = aw_staggered_index(&f->grid, node);
        for (int c = 0; c < 3; c++) {
            double change =
                own->unit * (f->change[c][at] + f->change[c][at - f->grid.strides[c]]) / 2;
            out[c] = own->unit * (f->u[c][at] + f->u[c][at - f->grid.strides[c]]) / 2 - change;
            out[3 + c] = change / f->scheme.step;
        }
        out[6] = -own->unit * (f->stress[0][at] + f->stress[1][at] + f->stress[2][at]) / 3;
    }
    for (int d = 0; d < 3; d++)
        join_pieces(own, &solver->picture, d, frame);
}

static void energy(const aw_solver *solver, double out[2])
{
    const stepper *own = solver->own;
    for (int k = 0; k < 2; k++)
        out[k] =
            own->fields.energy[k] * pow(own->fields.grid.spacing, 3) * own->unit * own->unit / 2;
}

static double work(const aw_solver *solver)
{
    return ((const stepper *)solver->own)->work;
}

static aw_status archive(aw_solver *solver, aw_archive *to, aw_error *error)
{
    stepper *own = solver->own;
    AW_TRY(aw_archive_shares(to, solver->comm, &own->work, 1, error));
    AW_TRY(aw_archive_shares(to, solver->comm, &own->power, 1, error));
    for (int i = 0; i < solver->model->stations.count; i++)
        AW_TRY(aw_archive_shares(to, solver->comm, own->stations[i].past,
                                 PAST + AW_TENSOR * own->fields.terms, error));
    return aw_fields_archive(&own->fields, to, error);
}

static aw_stepper_report report(const aw_solver *solver)
{
    return (aw_stepper_report){.solver = "none",
                               .unknowns = (aw_global)(3 * aw_box_cells(solver->mesh->brick->all))};
}

/* Beside a stiff material, a light one's node may move faster than either's waves. */
static aw_status find_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                            double *limit, aw_error *error)
{
    (void)mesh, (void)comm, (void)error;
    double stiffest = 0, lightest = INFINITY;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_medium *medium = &model->materials.items[m].medium;
        stiffest = fmax(stiffest, medium->density * pow(aw_medium_top_speed(medium), 2));
        lightest = fmin(lightest, medium->density);
    }
    *limit = model->mesh.size / sqrt(3 * stiffest / lightest);
    return AW_OK;
}

const aw_stepper aw_difference_stepper = {.start = start,
                                          .advance = advance,
                                          .report = report,
                                          .energy = energy,
                                          .work = work,
                                          .archive = archive,
                                          .find_limit = find_limit,
                                          .read = read_station,
                                          .draw = draw};
