#include "methods/explicit/volume_stepper.h"

#include "methods/explicit/calls.h"
#include "methods/explicit/forces.h"
#include "methods/explicit/hexahedra.h"
#include "solve/solver.h"

#include <string.h>

/* A point in a cell of this process: each node's shape function and its gradient. */
typedef struct {
    int cell;
    double (*shapes)[4]; /* NULL on other processes */
} probe;

typedef struct {
    aw_leapfrog leapfrog;
    aw_hexahedra grid;
    probe *probes; /* of the stations */
    double unknowns;
} stepper;

static const aw_medium *medium_of(const stepper *own, int cell)
{
    return &own->grid.brick->model->materials
                .items[own->grid.lattice.cells.items[cell].kind.material]
                .medium;
}

static int place_of(const stepper *own, int cell, int node, int component)
{
    const aw_lattice *lattice = &own->grid.lattice;
    if (own->leapfrog.rank[node] < own->leapfrog.bodies->engine.inner)
        return aw_leapfrog_interior(&own->leapfrog, medium_of(own, cell)->fluid, cell, node,
                                    component);
    return own->leapfrog.places[lattice->unknown(lattice, cell, node, component)];
}

static aw_status place_probe(aw_pool *pool, const stepper *own, const double at[3], int material,
                             probe *out, aw_error *error)
{
    const aw_hexahedra *grid = &own->grid;
    aw_spot spot;
    *out = (probe){0};
    if (!aw_brick_locate(grid->brick, at, material, &spot) || !aw_box_holds(&grid->own, spot.cell))
        return AW_OK;
    int n = grid->basis.n;
    double values[3][AW_LINE], slopes[3][AW_LINE], tilt[3] = {0};
    aw_hexahedron shape;
    aw_hexahedra_shape(grid, spot.cell, &shape);
    out->cell = aw_hexahedra_number(grid, spot.cell);
    AW_NEW(pool, out->shapes, n * n * n);
    for (int d = 0; d < 3; d++)
        aw_lagrange(grid->basis.nodes, n, spot.within[d], values[d], slopes[d]);
    for (int q = 0; q < n * n * n; q++) {
        const int *i = grid->offsets[q];
        out->shapes[q][3] = values[0][i[0]] * values[1][i[1]] * values[2][i[2]];
        for (int d = 0; d < 3; d++)
            tilt[d] += out->shapes[q][3] * shape.tilts[q][d];
    }
    for (int q = 0; q < n * n * n; q++) {
        const int *i = grid->offsets[q];
        double up = values[0][i[0]] * values[1][i[1]] * slopes[2][i[2]];
        out->shapes[q][0] =
            shape.scale[0] * slopes[0][i[0]] * values[1][i[1]] * values[2][i[2]] + tilt[0] * up;
        out->shapes[q][1] =
            shape.scale[1] * values[0][i[0]] * slopes[1][i[1]] * values[2][i[2]] + tilt[1] * up;
        out->shapes[q][2] = tilt[2] * up;
    }
    return AW_OK;
}

static aw_status place_load(aw_pool *pool, const stepper *own, const aw_load *load,
                            aw_source *source, aw_error *error)
{
    const aw_strength strength = aw_load_strength(load, 0);
    double at[3];
    probe point;
    aw_load_place(load, at);
    AW_TRY(place_probe(pool, own, at, aw_load_host(load), &point, error));
    if (point.shapes)
        for (int k = 0; k < own->leapfrog.bodies->engine.points * (source->in_fluid ? 1 : 3); k++) {
            int q = k % own->leapfrog.bodies->engine.points,
                c = k / own->leapfrog.bodies->engine.points,
                place = place_of(own, point.cell, q, c);
            const double *w = point.shapes[q], *moment = strength.moment[c];
            double work = w[3] * (strength.force[c] +
                                  4 * M_PI * strength.sound / medium_of(own, point.cell)->density) +
                          moment[0] * w[0] + moment[1] * w[1] + moment[2] * w[2];
            if (place != AW_NOWHERE && work != 0)
                AW_APPEND(pool, source->entries, (aw_load_entry){place, work});
        }
    return AW_OK;
}

static aw_status frame_picture(aw_pool *pool, const aw_hexahedra *grid, aw_picture *out,
                               aw_error *error)
{
    const aw_brick *brick = grid->brick;
    aw_box shown = aw_box_within(grid->own, brick->regular);
    int order = grid->basis.order;
    for (int d = 0; d < 3; d++) {
        const double *lines = brick->lines[d].items + brick->regular.low[d];
        for (int k = 0; k <= (brick->regular.high[d] - brick->regular.low[d]) * order; k++) {
            const double *at = lines + k / order;
            AW_APPEND(pool, out->lines[d],
                      k % order ? at[0] + (at[1] - at[0]) * (1 + grid->basis.nodes[k % order]) / 2
                                : at[0]);
        }
        out->nodes.low[d] = (shown.low[d] - brick->regular.low[d]) * order;
        out->nodes.high[d] =
            (shown.high[d] - brick->regular.low[d]) * order + (shown.high[d] > shown.low[d]);
    }
    return AW_OK;
}

static aw_status assemble(aw_pool *pool, const aw_mesh *mesh, const aw_comm *comm, double step,
                          stepper *out, aw_error *error)
{
    AW_TRY(aw_hexahedra_create(pool, mesh->brick, comm, step, &out->grid, error));
    AW_TRY(aw_leapfrog_assemble(pool, &out->grid.lattice, &out->leapfrog, error));
    return aw_hexahedra_link(pool, &out->grid, &out->leapfrog, error);
}

static aw_status create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_model *model = solver->model;
    stepper *own = NULL;
    AW_NEW(pool, own, 1);
    solver->own = own;
    AW_TRY(assemble(pool, solver->mesh, solver->comm, model->time.step, own, error));
    AW_NEW(pool, own->probes, model->stations.count);
    for (int i = 0; i < model->stations.count; i++) {
        double at[3];
        aw_station_place(&model->stations.items[i], at);
        AW_TRY(
            place_probe(pool, own, at, model->stations.items[i].material, &own->probes[i], error));
    }
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(place_load(pool, own, &model->loads.items[i], &solver->sources[i], error));
    for (const aw_body *body = own->leapfrog.bodies; body < own->leapfrog.bodies + AW_BODIES;
         body++)
        for (int i = 0; i < body->engine.size; i++)
            own->unknowns += body->counted[i];
    AW_TRY(frame_picture(pool, &own->grid, &solver->picture, error));
    return aw_solver_gauge_stations(pool, solver, error);
}

static aw_status start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error)
{
    (void)cache;
    AW_TRY(aw_comm_agree(solver->comm, create(pool, solver, error), error));
    stepper *own = solver->own;
    aw_comm_sum(solver->comm, &own->unknowns, 1);
    AW_TRY(aw_comm_agree(solver->comm,
                         aw_leapfrog_staff(pool, &own->leapfrog, solver->threads, error), error));
    return aw_nodal_forces_create(pool, &own->leapfrog, solver->sources, solver->model->loads.count,
                                  solver->timeline.steps * solver->timeline.substeps, NULL, error);
}

static double carried_at(const stepper *own, int cell, int index)
{
    const aw_engine *e = &own->leapfrog.bodies[medium_of(own, cell)->fluid].engine;
    int slot = own->leapfrog.slot[cell];
    return own->leapfrog.unit * aw_engine_get(e, e->packs.items[slot / e->lanes].carried,
                                              (size_t)index * e->lanes + slot % e->lanes);
}

static void sample(const aw_solver *solver, int station, double out[AW_SOLVED_QUANTITIES])
{
    const stepper *own = solver->own;
    const probe *point = &own->probes[station];
    memset(out, 0, AW_SOLVED_QUANTITIES * sizeof *out);
    if (!point->shapes)
        return;
    const aw_pack_kind *kind = &own->grid.lattice.cells.items[point->cell].kind;
    int points = own->leapfrog.bodies->engine.points;
    aw_local_volume state = {.carried = {0}};
    for (int k = 0; k < kind->components * points; k++) {
        int c = k / points;
        const double *w = point->shapes[k % points];
        double values[3];
        aw_leapfrog_read(&own->leapfrog, place_of(own, point->cell, k % points, c), values);
        for (int rate = 0; rate < 3; rate++) {
            state.value[rate][c] += w[3] * values[rate];
            for (int d = 0; d < 3; d++)
                state.slopes[rate][c][d] += w[d] * values[rate];
        }
    }
    for (int k = 0; k < kind->carried; k++)
        state.carried[k / points] += point->shapes[k % points][3] * carried_at(own, point->cell, k);
    aw_quantities_in(medium_of(own, point->cell), &state, out);
}

/* `values` goes [node][component][time derivative]. */
static void gradient_at(const aw_hexahedra *grid, const aw_hexahedron *shape,
                        double (*values)[3][3], int q, int c, int rate, double out[3])
{
    int n = grid->basis.n;
    for (int d = 0, stride = 1; d < 3; d++, stride *= n) {
        int own = grid->offsets[q][d];
        out[d] = 0;
        for (int i = 0; i < n; i++)
            out[d] +=
                grid->basis.at_points.slope[own * n + i] * values[q + (i - own) * stride][c][rate];
    }
    for (int d = 0; d < 3; d++)
        out[d] = (d < 2 ? shape->scale[d] * out[d] : 0) + shape->tilts[q][d] * out[2];
}

static void draw_cell(const aw_solver *solver, const int cell[3], double *frame)
{
    const stepper *own = solver->own;
    const aw_hexahedra *grid = &own->grid;
    int number = aw_hexahedra_number(grid, cell), points = own->leapfrog.bodies->engine.points;
    const aw_medium *medium = medium_of(own, number);
    double values[AW_CUBE][3][3];
    aw_hexahedron shape;
    aw_hexahedra_shape(grid, cell, &shape);
    for (int k = 0; k < (medium->fluid ? 1 : 3) * points; k++)
        aw_leapfrog_read(&own->leapfrog, place_of(own, number, k % points, k / points),
                         values[k % points][k / points]);
    for (int q = 0; q < points; q++) {
        int node[3];
        double slopes[3][3], strain[AW_TENSOR], stress[AW_TENSOR];
        for (int d = 0; d < 3; d++)
            node[d] =
                (cell[d] - grid->brick->regular.low[d]) * grid->basis.order + grid->offsets[q][d];
        double *out = frame + AW_PICTURE_VALUES * aw_picture_index(&solver->picture, node);
        for (int k = 0; k < (medium->fluid ? 2 : 3); k++)
            gradient_at(grid, &shape, values, q, medium->fluid ? 0 : k, medium->fluid ? k : 0,
                        slopes[k]);
        for (int k = 0; k < 6; k++)
            out[k] =
                medium->fluid ? -slopes[k / 3][k % 3] / medium->density : values[q][k % 3][k / 3];
        out[6] = values[q][0][2];
        if (medium->fluid)
            continue;
        AW_STRAIN_IN_3D(slopes, strain);
        aw_medium_stress(medium, strain, stress);
        if (medium->terms.count)
            for (int i = 0; i < 3; i++)
                stress[i] = carried_at(own, number, i * points + q);
        out[6] = -(stress[0] + stress[1] + stress[2]) / 3;
    }
}

static const double *field(const aw_solver *solver)
{
    const aw_hexahedra *grid = &((const stepper *)solver->own)->grid;
    const aw_box shown = aw_box_within(grid->own, grid->brick->regular);
    AW_FOR_BOX (cell, shown)
        draw_cell(solver, cell, solver->picture.values);
    return solver->picture.values;
}

static aw_stepper_report report(const aw_solver *solver)
{
    return (aw_stepper_report){.solver = "none",
                               .unknowns = (aw_global)((const stepper *)solver->own)->unknowns};
}

aw_status aw_volume_find_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                               double *limit, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_brick brick = *mesh->brick;
    stepper own;
    brick.model = model;
    AW_TRY(aw_comm_agree(
        comm, assemble(&scratch, &(aw_mesh){.brick = &brick}, comm, 0, &own, error), error));
    *limit = aw_leapfrog_limit(&own.leapfrog, model);
    return AW_OK;
}

const aw_stepper aw_volume_stepper = {
    .start = start, AW_LEAPFROG_CALLS, .report = report, .sample = sample, .field = field};
