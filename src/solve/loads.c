#include "solve/loads.h"

#include "solve/patch.h"
#include "solve/probe.h"

/* The part, in the side's own coordinate, that a disk covers of a side of a solid. Where the
 * disk's plane is inside the ground, the cell below it takes the load. */
static bool under_disk(const aw_load *load, const aw_cell *cell, int side, aw_range *part)
{
    double a = aw_cell_point(cell, side, 0).r, b = aw_cell_point(cell, side, 2).r;
    if (fabs(aw_cell_point(cell, side, 1).z - load->z) > 100 * aw_cell_slack(cell) ||
        aw_cell_facing(cell, side) != AW_TOP || cell->sheet != load->sheet)
        return false;
    double from = 2 * (-load->radius - a) / (b - a) - 1, to = 2 * (load->radius - a) / (b - a) - 1;
    *part = (aw_range){fmax(fmin(from, to), -1), fmin(fmax(from, to), 1)};
    return part->high > part->low + 1e-12;
}

static aw_status check_disk(const aw_model *model, const aw_mesh *mesh, int index, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    double covered = 0, width = (mesh->axis ? 1 : 2) * load->radius;
    for (int k = 0; k < 4 * mesh->regular_count; k++) {
        const aw_cell *cell = &mesh->cells[k / 4];
        aw_range part;
        if (!aw_cell_medium(model, cell)->fluid && under_disk(load, cell, k % 4, &part))
            covered += (part.high - part.low) / 2 * aw_shape_side_length(&cell->shape, k % 4);
    }
    if (covered < width * (1 - 1e-6))
        return AW_REFUSE_AT(model, AW_KEY("loads.%d", index),
                            "the edges of solids at z = %g m carry only %g m of this disk's %g m; "
                            "set its z to the top of a solid, or use another type of load",
                            load->z, covered, width);
    return AW_OK;
}

aw_status aw_loads_locate(const aw_model *model, const aw_mesh *mesh, aw_location *places,
                          aw_error *error)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        const aw_phrase key = aw_phrase_of("loads.%d", i);
        if (aw_load_is_disk(load))
            AW_TRY(check_disk(model, mesh, i, error));
        if (aw_load_kind_of(load).extent != AW_AT_POINT)
            continue;
        bool fluid = aw_load_kind_of(load).in_fluid;
        aw_view point = {.at = {load->r, load->z},
                         .sheet = load->sheet,
                         .material = fluid ? AW_ANY_FLUID : AW_ANY_SOLID};
        AW_TRY(aw_mesh_locate(model, mesh, &point, 1, &places[i], error));
        if (places[i].cell < 0)
            return AW_REFUSE_AT(
                model, key.text,
                "the load at r = %g m, z = %g m is not in a %s of the domain; move it%s", load->r,
                load->z, fluid ? "fluid" : "solid", fluid ? "" : ", or use a monopole in a fluid");
        if (aw_or(load->horizontal, 0) != 0 && mesh->axis)
            return AW_REFUSE_AT(
                model, key.text,
                "a horizontal force has no plane of symmetry; mesh both sides of r = 0");
    }
    return AW_OK;
}

static aw_status add_entry(aw_pool *pool, const aw_space *space, aw_local unknown, double value,
                           aw_source *source, aw_error *error)
{
    if (unknown != space->skeleton && value != 0)
        AW_APPEND(pool, source->entries, (aw_load_entry){unknown, value});
    return AW_OK;
}

static aw_status press_side(aw_pool *pool, const aw_space *space, int c, int side, aw_range part,
                            double pressure, aw_source *source, aw_error *error)
{
    const aw_basis *basis = &space->basis;
    double half = (part.high - part.low) / 2, force[AW_LINE][AW_COMPONENTS] = {{0}};
    for (int q = 0; q < basis->n; q++) {
        double x = part.low + half * (1 + basis->points[q]), shape[AW_LINE], slope[AW_LINE];
        aw_point normal, at = aw_shape_on_side(&space->mesh->cells[c].shape, side, x, &normal);
        double weight = space->kinematics.measure * half * basis->weights[q] *
                        aw_kinematics_radius(&space->kinematics, at.r);
        aw_lagrange(basis->nodes, basis->n, x, shape, slope);
        for (int k = 0; k < basis->n; k++) {
            force[k][AW_RADIAL] -= pressure * weight * shape[k] * normal.r;
            force[k][AW_VERTICAL] -= pressure * weight * shape[k] * normal.z;
        }
    }
    for (int k = 0; k < basis->n; k++)
        for (int kind = 0; kind < AW_COMPONENTS; kind++)
            AW_TRY(add_entry(pool, space,
                             aw_space_unknown(space, c, aw_side_node(side, k, basis->n), kind),
                             force[k][kind], source, error));
    return AW_OK;
}

static aw_status press(aw_pool *pool, const aw_space *space, const aw_load *load, aw_source *source,
                       aw_error *error)
{
    double area =
        space->kinematics.revolved ? M_PI * load->radius * load->radius : 2 * load->radius;
    double pressure = aw_or(load->pressure, load->force / area);
    for (int k = 0; k < 4 * space->mesh->regular_count; k++) {
        const aw_cell *cell = &space->mesh->cells[k / 4];
        aw_range part = {-1, 1};
        if (space->slot[k / 4] >= 0 && !aw_cell_medium(space->model, cell)->fluid &&
            (aw_load_is_disk(load)
                 ? under_disk(load, cell, k % 4, &part)
                 : (cell->tags[k % 4] & (uint64_t)AW_TAG_CURVE << load->curve) != 0))
            AW_TRY(press_side(pool, space, k / 4, k % 4, part, pressure, source, error));
    }
    return AW_OK;
}

/* Adds the work of a load at a point on each shape function of its element. */
static void add_work(const aw_space *space, const aw_load *load, const aw_probe *probe,
                     double share, double *work)
{
    for (int k = 0; k < space->points; k++) {
        aw_jet w = probe->shapes[k];
        double value[AW_COMPONENTS] = {[AW_RADIAL] = aw_or(load->horizontal, 0) * w.value,
                                       [AW_VERTICAL] = -aw_or(load->force, 0) * w.value};
        if (aw_load_kind_of(load).in_fluid)
            value[0] = 4 * M_PI * load->pressure / probe->batch->medium->density * w.value;
        if (aw_load_kind_of(load).on_gradient) {
            value[AW_RADIAL] =
                load->moment * (w.dr + (probe->radius == 0 ? w.dr : w.value / probe->radius));
            value[AW_VERTICAL] = load->moment * w.dz;
        }
        for (int c = 0; c < AW_COMPONENTS && c < probe->batch->components; c++)
            work[c * space->points + k] += share * value[c];
    }
}

static aw_status act_at_point(aw_pool *pool, const aw_space *space, const aw_load *load,
                              aw_location place, aw_source *source, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_patch patch;
    AW_TRY(aw_patch_create(&scratch, space, place, &patch, error));
    /* The measure counts the mirrored half, where a source off the plane has its twin. */
    bool twinned = !space->kinematics.revolved && space->mesh->axis && load->r != 0;
    double work[AW_ELEMENT_UNKNOWNS] = {0};
    for (const aw_patch_point *p = patch.items, *end = p + patch.count; p < end; p++) {
        if (space->slot[p->place.cell] < 0)
            continue;
        aw_probe probe;
        AW_TRY(aw_probe_create(&scratch, space, p->place, &probe, error));
        add_work(space, load, &probe, (twinned ? 2 : 1) * p->share, work);
        if (p + 1 < end && p[1].place.cell == p->place.cell)
            continue;
        for (int k = 0; k < probe.batch->size; work[k++] = 0)
            AW_TRY(add_entry(pool, space, probe.unknowns[k], work[k], source, error));
    }
    return AW_OK;
}

aw_status aw_source_create(aw_pool *pool, const aw_space *space, const aw_timeline *timeline,
                           const aw_load *load, aw_location place, aw_source *out, aw_error *error)
{
    *out = (aw_source){.in_fluid = aw_load_kind_of(load).in_fluid};
    AW_TRY(aw_drive_create(pool, timeline, &load->signal.shape, &out->drive, error));
    if (load->repeats)
        return AW_OK;
    if (aw_load_kind_of(load).extent != AW_AT_POINT)
        return press(pool, space, load, out, error);
    return act_at_point(pool, space, load, place, out, error);
}

void aw_source_advance(aw_source *source, const aw_newmark *scheme, int step)
{
    double *v = source->volume, signal = aw_drive_at(&source->drive, step);
    v[0] = AW_PREDICT_U(scheme, v[0], v[1], v[2]) + (scheme->to_a ? signal / scheme->to_a : 0);
    v[1] = AW_PREDICT_V(scheme, v[1], v[2]) + scheme->gamma * scheme->step * signal;
    v[2] = signal;
}

double aw_source_next(const aw_source *source, const aw_newmark *scheme, int step)
{
    aw_source next = *source;
    aw_source_advance(&next, scheme, step + 1);
    return source->in_fluid ? -scheme->to_a * next.volume[0] : next.volume[2];
}

aw_port aw_source_port(const aw_source *source, const aw_space *space, const aw_state *state,
                       int step)
{
    double felt[3] = {0, 0, 0}, share = space->comm->rank == 0;
    for (int i = 0; i < source->entries.count; i++)
        for (int k = 0; k < 3; k++)
            felt[k] +=
                source->entries.items[i].value * state->field[k][source->entries.items[i].unknown];
    if (source->in_fluid)
        return (aw_port){felt[2], share * source->volume[0], share * source->volume[1]};
    return (aw_port){share * aw_drive_at(&source->drive, step), felt[0], felt[1]};
}
