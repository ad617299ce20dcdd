#include "methods/differences/stepper.h"

#include "methods/differences/fields.h"
#include "methods/differences/stencil.h"
#include "physics/relaxation.h"
#include "solve/solver.h"

#include <string.h>

/* All of it is this process's share, as it is linear. */
typedef struct {
    aw_stencil stencil;
    aw_law law;
    double *past; /* an aw_local_volume; then u at the last four steps; then the memory */
} station;

enum { VOLUME = sizeof(aw_local_volume) / sizeof(double), PAST = VOLUME + 4 * 3 };

static int past_size(const station *s)
{
    return PAST + AW_TENSOR * s->law.medium->terms.count;
}

typedef struct {
    int component;
    size_t index;
    double force;
    double kick; /* what that force adds to the increment of the displacement in one step */
} nodal_force;

typedef AW_LIST(nodal_force) nodal_forces;

typedef struct {
    aw_fields fields;
    station *stations;
    nodal_forces *loads;
    double unit, work, power;
    int stride;   /* of the nodes in a picture */
    aw_box shown; /* those of them that are this process's */
} stepper;

static aw_status place_load(aw_pool *pool, const aw_solver *solver, int index, aw_error *error)
{
    AW_SCRATCH(scratch);
    stepper *own = solver->own;
    const aw_model *model = solver->model;
    const aw_load *load = &model->loads.items[index];
    const aw_strength s = aw_load_strength(load, 0);
    double at[3], peak = 0;
    aw_stencil stencil;
    aw_load_place(load, at);
    AW_TRY(aw_stencil_create(&scratch, &own->fields.averages, &own->fields.grid, at, load->side,
                             &stencil, error));
    for (int n = 1; n <= solver->timeline.steps * solver->timeline.substeps; n++)
        peak = fmax(peak, fabs(aw_drive_at(&solver->sources[index].drive, n)));
    for (int k = 0; k < stencil.weights.count; k++) {
        const aw_weight *w = &stencil.weights.items[k];
        double force = 0;
        for (int c = 0; c < 3; c++) {
            force += s.force[c] * w->displacement[c];
            for (int d = 0; d <= c; d++)
                force += s.moment[c][d] * w->strain[aw_tensor_index(c, d)];
        }
        double mass = aw_fields_medium(&own->fields, w->index)->density[w->component] *
                      pow(model->mesh.size, 3),
               kick = force * pow(model->time.step, 2) / mass;
        AW_APPEND(pool, own->loads[index], (nodal_force){w->component, w->index, force, kick});
        own->unit = fmax(own->unit, fabs(peak * kick));
    }
    return AW_OK;
}

static aw_status frame_picture(aw_pool *pool, stepper *own, aw_picture *out, aw_error *error)
{
    const aw_staggered *grid = &own->fields.grid;
    const aw_box *regular = &grid->brick->regular;
    int stride = own->stride = (int)ceil(cbrt(aw_box_cells(*regular) / AW_MOST_SHOWN));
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
    AW_TRY(aw_fields_create(pool, &own->fields, solver->threads, error));
    AW_NEW(pool, own->stations, model->stations.count);
    for (int i = 0; i < model->stations.count; i++) {
        station *s = &own->stations[i];
        double at[3];
        aw_station_place(&model->stations.items[i], at);
        AW_TRY(aw_stencil_create(pool, &own->fields.averages, &own->fields.grid, at,
                                 model->stations.items[i].material, &s->stencil, error));
        AW_TRY(aw_law_create(pool, &model->materials.items[s->stencil.material].medium,
                             &own->fields.scheme, &s->law, error));
        AW_NEW(pool, s->past, past_size(s));
    }
    AW_NEW(pool, own->loads, model->loads.count);
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(place_load(pool, solver, i, error));
    AW_TRY(frame_picture(pool, own, &solver->picture, error));
    return aw_solver_gauge_stations(pool, solver, error);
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
    double strain[AW_TENSOR] = {0}, p[AW_TENSOR], sheared[AW_TENSOR];
    for (int k = 0; k < s->stencil.weights.count; k++) {
        const aw_weight *w = &s->stencil.weights.items[k];
        double next = own->unit * own->fields.u[w->component][w->index],
               last = next - own->unit * own->fields.increment[w->component][w->index];
        for (int c = 0; c < 3; c++)
            u[c] += w->displacement[c] * next;
        for (int i = 0; i < AW_TENSOR; i++)
            strain[i] += w->strain[i] * last;
    }
    for (int c = 0; c < 3; c++) {
        double second_difference = u[c] - 2 * u[3 + c] + u[6 + c],
               before = u[3 + c] - 2 * u[6 + c] + u[9 + c];
        now.value[0][c] = u[3 + c];
        now.value[1][c] = ((u[c] - u[6 + c]) / 2 - (second_difference - before) / 8) / step;
        now.value[2][c] = second_difference / (step * step);
        for (int d = 0; d < 3; d++) /* no quantity needs the rotation */
            now.slopes[0][c][d] = strain[aw_tensor_index(c, d)] / (c == d ? 1 : 2);
    }
    const aw_medium *medium = s->law.medium;
    for (int i = 0; i < AW_TENSOR; i++) {
        int terms = medium->terms.count;
        AW_RELAX(double, &s->law, terms, 1, strain + i, memory + i * terms, true, p + i,
                 sheared + i);
    }
    AW_HOOKE(true, medium, p, sheared, now.carried);
    memcpy(s->past, &now, sizeof now);
}

/* The loads act before the step, on the increment alone, and their work spans it. */
static void apply_loads(const aw_solver *solver, int index, bool after)
{
    stepper *own = solver->own;
    for (int i = 0; i < solver->model->loads.count; i++) {
        double signal = aw_drive_at(&solver->sources[i].drive, index);
        for (int k = 0; k < own->loads[i].count; k++) {
            const nodal_force *f = &own->loads[i].items[k];
            float *increment = &own->fields.increment[f->component][f->index];
            own->power += signal * f->force * own->unit * *increment / 2;
            *increment += after ? 0 : (float)(signal * f->kick / own->unit);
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
        apply_loads(solver, (solver->step - 1) * count + k, false);
        aw_fields_step(&own->fields, looks && k == count);
        apply_loads(solver, (solver->step - 1) * count + k, true);
        own->work += own->power / 2;
        for (int i = 0; i < solver->model->stations.count; i++)
            follow(own, &own->stations[i]);
    }
    return AW_OK;
}

static void sample(const aw_solver *solver, int index, double out[AW_SOLVED_QUANTITIES])
{
    const station *s = &((const stepper *)solver->own)->stations[index];
    aw_local_volume now;
    memcpy(&now, s->past, sizeof now);
    aw_quantities_in(s->law.medium, &now, out);
}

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

/* The velocity is that of half a step later. */
static const double *field(const aw_solver *solver)
{
    double *frame = solver->picture.values;
    const stepper *own = solver->own;
    const aw_fields *f = &own->fields;
    for (int c = 0; c < 3; c++) {
        aw_staggered_exchange(&f->grid, c, f->u[c]);
        aw_staggered_exchange(&f->grid, c, f->increment[c]);
    }
    AW_FOR_BOX (shown, own->shown) {
        double *out = frame + AW_PICTURE_VALUES * aw_picture_index(&solver->picture, shown);
        int node[3];
        for (int d = 0; d < 3; d++)
            node[d] = f->grid.brick->regular.low[d] + shown[d] * own->stride;
        size_t at = aw_staggered_index(&f->grid, node);
        for (int c = 0; c < 3; c++) {
            double increment =
                own->unit * (f->increment[c][at] + f->increment[c][at - f->grid.strides[c]]) / 2;
            out[c] = own->unit * (f->u[c][at] + f->u[c][at - f->grid.strides[c]]) / 2 - increment;
            out[3 + c] = increment / f->scheme.step;
        }
        out[6] = -own->unit * (f->stress[0][at] + f->stress[1][at] + f->stress[2][at]) / 3;
    }
    for (int d = 0; d < 3; d++)
        join_pieces(own, &solver->picture, d, frame);
    return frame;
}

static void energy(const aw_solver *solver, double out[2])
{
    const stepper *own = solver->own;
    for (int k = 0; k < 2; k++)
        out[k] =
            own->fields.energy[k] * pow(own->fields.grid.spacing, 3) * own->unit * own->unit / 2;
}

static aw_port port(const aw_solver *solver, int load)
{
    return (aw_port){.travel = load ? 0 : ((const stepper *)solver->own)->work};
}

static aw_status archive(aw_solver *solver, aw_archive *to, aw_error *error)
{
    stepper *own = solver->own;
    AW_TRY(aw_archive_shares(to, solver->comm, &own->work, 1, error));
    AW_TRY(aw_archive_shares(to, solver->comm, &own->power, 1, error));
    for (int i = 0; i < solver->model->stations.count; i++)
        AW_TRY(aw_archive_shares(to, solver->comm, own->stations[i].past,
                                 past_size(&own->stations[i]), error));
    return aw_fields_archive(&own->fields, to, error);
}

static aw_stepper_report report(const aw_solver *solver)
{
    return (aw_stepper_report){.solver = "none",
                               .unknowns = (aw_global)(3 * aw_box_cells(solver->mesh->brick->all))};
}

const aw_stepper aw_difference_stepper = {start, advance, sample,  energy,
                                          port,  field,   archive, report};
