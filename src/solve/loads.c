#include "solve/loads.h"

#include "physics/action.h"
#include "solve/patch.h"
#include "solve/probe.h"

static bool can_carry(const aw_model *model, const aw_load *load, const aw_cell *cell)
{
    return cell && !aw_cell_medium(model, cell)->fluid &&
           (load->side < 0 || load->side == cell->material);
}

bool aw_side_is_under_disk(const aw_model *model, const aw_mesh *mesh, const aw_load *load,
                           const aw_cell *cell, int side, aw_range *part)
{
    if (fabs(aw_cell_point(cell, side, 1).z - load->z) > 100 * aw_cell_slack(cell) ||
        !can_carry(model, load, cell))
        return false;
    const aw_cell *beyond = aw_cell_beyond(mesh, cell, side);
    int facing = aw_cell_facing(cell, side);
    bool on_solid = beyond && !aw_cell_medium(model, beyond)->fluid;
    if (facing == AW_TOP ? can_carry(model, load, beyond)
                         : facing != AW_BOTTOM || !(on_solid || load->material))
        return false;
    double a = aw_cell_point(cell, side, 0).r, b = aw_cell_point(cell, side, 2).r;
    aw_range span = aw_load_span(load);
    double from = 2 * (span.low - a) / (b - a) - 1, to = 2 * (span.high - a) / (b - a) - 1;
    *part = (aw_range){fmax(fmin(from, to), -1), fmin(fmax(from, to), 1)};
    return part->high > part->low + 1e-12;
}

static aw_status check_disk(const aw_model *model, const aw_mesh *mesh, int index, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    aw_range span = aw_load_span(load);
    double covered = 0, width = span.high - (mesh->axis ? fmax(span.low, 0) : span.low);
    for (int k = 0; k < 4 * mesh->regular_count && !mesh->cells[k / 4].mode; k++) {
        const aw_cell *cell = &mesh->cells[k / 4];
        aw_range part;
        if (!aw_side_is_under_disk(model, mesh, load, cell, k % 4, &part))
            continue;
        if (load->type == AW_PLATE && part.high - part.low < 2 - 1e-6)
            return AW_REFUSE_AT(
                model, AW_KEY("loads.%d.radius", index),
                "the plate's rim falls within an element; put a node of the mesh at r = %g m",
                load->radius);
        covered += (part.high - part.low) / 2 * aw_shape_side_length(&cell->shape, k % 4);
    }
    if (covered < width * (1 - 1e-6))
        return AW_REFUSE_AT(model, AW_KEY("loads.%d", index),
                            "the edges of %s at z = %g m carry only %g m of this disk's %g m; "
                            "set its z to the top of a solid, or use another type of load",
                            load->material ? AW_KEY("'%s'", load->material) : "solids", load->z,
                            covered, width);
    return AW_OK;
}

aw_status aw_load_check_edge(const aw_model *model, int index, int kind, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    const aw_load_kind acts = aw_load_kind_of(load);
    if (acts.in_fluid && kind == AW_FREE)
        return AW_REFUSE_AT(
            model, AW_KEY("loads.%d", index),
            "the %s is on a free surface of its fluid, where the pressure is zero, so "
            "it makes no field; move it into the fluid, to the depth of the real source",
            aw_load_names[load->type]);
    if (!acts.in_fluid && !acts.on_gradient && kind == AW_FIXED)
        return AW_REFUSE_AT(
            model, AW_KEY("loads.%d", index),
            "the force is on a fixed edge, which cannot move, so it makes no field; "
            "move it into the ground");
    return AW_OK;
}

/* Refuses a point on an edge of the mesh that takes all of its load. */
static aw_status check_edges(const aw_model *model, const aw_mesh *mesh, int index,
                             aw_location place, aw_error *error)
{
    const aw_cell *cell = &mesh->cells[place.cell];
    const double outwards[] = {-place.eta, place.xi, place.eta, -place.xi};
    for (int side = 0; side < 4; side++) {
        uint64_t tags = cell->tags[side];
        bool slides = aw_or(model->loads.items[index].horizontal, 0) != 0 &&
                      isfinite(aw_bond_at(model, mesh, cell->edge[side]).stiffness);
        if (outwards[side] > 1 - 1e-9 && !aw_cell_beyond(mesh, cell, side) && !slides &&
            !(tags & AW_TAG_ABSORBING) && !aw_cell_on_axis(mesh, cell, side))
            AW_TRY(
                aw_load_check_edge(model, index, tags & AW_TAG_FIXED ? AW_FIXED : AW_FREE, error));
    }
    return AW_OK;
}

aw_status aw_load_refuse_place(const aw_model *model, int index, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    bool fluid = aw_load_kind_of(load).in_fluid;
    return AW_REFUSE_AT(
        model, AW_KEY("loads.%d", index), "the %s at r = %g m, z = %g m is not in %s; move it%s",
        load->type == AW_POINT ? "load" : aw_load_names[load->type], load->centre, load->z,
        load->material ? AW_KEY("its material '%s'", load->material)
        : fluid        ? "a fluid of the domain"
                       : "a solid of the domain",
        fluid || load->material ? "" : ", or use a monopole in a fluid");
}

aw_status aw_station_refuse_place(const aw_model *model, int index, aw_error *error)
{
    const aw_station *station = &model->stations.items[index];
    return AW_REFUSE_AT(
        model, AW_KEY("receivers.%d", station->receiver),
        "receiver '%s' at r = %g m, z = %g m is outside %s; move it", station->name, station->at.r,
        station->at.z,
        station->material < 0
            ? "the domain"
            : AW_KEY("its material '%s'", model->materials.items[station->material].name));
}

static aw_status locate_point(const aw_model *model, const aw_mesh *mesh, int index,
                              aw_location *place, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    aw_view point = {.at = {load->centre, load->z}, .material = aw_load_host(load)};
    AW_TRY(aw_mesh_locate(model, mesh, &point, 1, place, error));
    if (place->cell >= 0)
        return check_edges(model, mesh, index, *place, error);
    return aw_load_refuse_place(model, index, error);
}

aw_status aw_loads_locate(const aw_model *model, const aw_mesh *mesh, aw_location *places,
                          aw_error *error)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (load->repeats)
            continue;
        if (aw_load_is_disk(load))
            AW_TRY(check_disk(model, mesh, i, error));
        if (aw_or(load->horizontal, 0) != 0 && mesh->axis && !aw_is_axisymmetric(model))
            return AW_REFUSE_AT(
                model, AW_KEY("loads.%d", i),
                "a horizontal force has no plane of symmetry; mesh both sides of r = 0");
        if (aw_load_kind_of(load).extent == AW_AT_POINT)
            AW_TRY(locate_point(model, mesh, i, &places[i], error));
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

/* What a load over a side does at x along it, for each unit of x. */
static aw_action traction_at(const aw_space *space, const aw_load *load, const aw_cell *cell,
                             int side, double x)
{
    const aw_kinematics *own = aw_cell_kinematics(space, cell);
    aw_point normal, at = aw_shape_on_side(&cell->shape, side, x, &normal);
    if (aw_load_is_on_curve(load)) {
        double push =
            own->order ? 0 : -load->pressure * own->measure * aw_kinematics_radius(own, at.r);
        return (aw_action){{push * normal.r, push * normal.z}};
    }
    aw_action action =
        aw_action_of_disk(space->model, load, &space->model->modes.items[cell->mode], at.r);
    for (int c = 0; c < AW_COMPONENTS; c++)
        action.force[c] *= fabs(normal.z) * (own->revolved ? 1 : own->measure);
    return action;
}

static aw_status press_side(aw_pool *pool, const aw_space *space, const aw_load *load, int c,
                            int side, aw_range part, aw_source *source, aw_error *error)
{
    const aw_basis *basis = &space->basis;
    const aw_cell *cell = &space->mesh->cells[c];
    double half = (part.high - part.low) / 2, force[AW_LINE][AW_COMPONENTS] = {{0}};
    int panels = load->eccentric ? 4 + aw_cell_kinematics(space, cell)->order / 4 : 1;
    for (int q = 0; q < panels * basis->n; q++) {
        int panel = q / basis->n;
        double t = (2 * panel + 1 + basis->points[q % basis->n]) / panels - 1;
        double weight = half * basis->weights[q % basis->n] / panels, shape[AW_LINE],
               slope[AW_LINE];
        if (load->eccentric) { /* its arcs grow as the root of the distance from its rim */
            weight *= M_PI / 2 * cos(M_PI / 2 * t);
            t = sin(M_PI / 2 * t);
        }
        aw_action traction = traction_at(space, load, cell, side, part.low + half * (1 + t));
        aw_lagrange(aw_space_rule(space, cell, side % 2)->nodes, basis->n,
                    part.low + half * (1 + t), shape, slope);
        for (int k = 0; k < basis->n * AW_COMPONENTS; k++)
            force[k / AW_COMPONENTS][k % AW_COMPONENTS] +=
                weight * shape[k / AW_COMPONENTS] * traction.force[k % AW_COMPONENTS];
    }
    for (int k = 0; k < basis->n; k++)
        for (int along = 0; along < aw_cell_components(space, cell); along++)
            AW_TRY(add_entry(
                pool, space,
                aw_space_unknown(space, c, aw_side_node(side, k, basis->n),
                                 aw_medium_kind(aw_cell_medium(space->model, cell), along)),
                force[k][along], source, error));
    return AW_OK;
}

static aw_status press(aw_pool *pool, const aw_space *space, const aw_load *load, aw_source *source,
                       aw_error *error)
{
    for (int k = 0; k < 4 * space->mesh->regular_count; k++) {
        const aw_cell *cell = &space->mesh->cells[k / 4];
        aw_range part = {-1, 1};
        if (space->slot[k / 4] >= 0 && !aw_cell_medium(space->model, cell)->fluid &&
            space->model->modes.items[cell->mode].group == load->group &&
            (aw_load_is_disk(load)
                 ? aw_side_is_under_disk(space->model, space->mesh, load, cell, k % 4, &part)
                 : (cell->tags[k % 4] & (uint64_t)AW_TAG_CURVE << load->curve) != 0))
            AW_TRY(press_side(pool, space, load, k / 4, k % 4, part, source, error));
    }
    return AW_OK;
}

/* Adds the work of an action at a point on each shape function of its element. */
static void add_work(const aw_space *space, const aw_action *action, const aw_probe *probe,
                     double share, double *work)
{
    const aw_batch *batch = probe->batch;
    for (int k = 0; k < batch->size; k++) {
        int c = k / space->points;
        aw_jet w[AW_COMPONENTS] = {{0}};
        double over_r[AW_COMPONENTS] = {0}, strain[AW_TENSOR];
        w[c] = probe->shapes[k % space->points];
        over_r[c] = aw_jet_over_r(w[c], probe->radius);
        AW_STRAIN_OF(true, batch->kinematics->order, w, over_r, strain);
        double sum =
            w[c].value * (batch->medium->fluid ? 4 * M_PI * action->sound / batch->medium->density
                                               : action->force[c]);
        for (int i = 0; i < AW_TENSOR; i++)
            sum += action->stress[i] * strain[i];
        work[k] += share * sum;
    }
}

static aw_status act_at_point(aw_pool *pool, const aw_space *space, const aw_load *load,
                              aw_location place, aw_source *source, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_fourier_mode *mode = &space->model->modes.items[space->mesh->cells[place.cell].mode];
    const aw_action actions[] = {aw_action_of_source(space->model, load, mode, false),
                                 aw_action_of_source(space->model, load, mode, true)};
    aw_patch patch;
    AW_TRY(aw_patch_create(&scratch, space, place, &patch, error));
    /* The measure counts the mirrored half, where a source off the plane has its twin. */
    bool twinned = !space->kinematics->revolved && space->mesh->axis && load->centre != 0;
    double work[AW_ELEMENT_UNKNOWNS] = {0};
    for (const aw_patch_point *p = patch.items, *end = p + patch.count; p < end; p++) {
        if (space->slot[p->place.cell] < 0)
            continue;
        aw_probe probe;
        AW_TRY(aw_probe_create(&scratch, space, p->place, &probe, error));
        add_work(space, &actions[p->mirrored], &probe, (twinned ? 2 : 1) * p->share, work);
        if (p + 1 < end && p[1].place.cell == p->place.cell)
            continue;
        for (int k = 0; k < probe.batch->size; work[k++] = 0)
            AW_TRY(add_entry(pool, space, probe.unknowns[k], work[k], source, error));
    }
    return AW_OK;
}

aw_status aw_source_place(aw_pool *pool, const aw_space *space, const aw_load *load,
                          aw_location place, aw_source *out, aw_error *error)
{
    if (load->repeats)
        return AW_OK;
    if (aw_load_kind_of(load).extent != AW_AT_POINT)
        return press(pool, space, load, out, error);
    const aw_model *model = space->model;
    for (int k = 0; k < model->modes.count; k++)
        if (model->modes.items[k].group == load->group)
            AW_TRY(act_at_point(pool, space, load, aw_location_on(model, space->mesh, place, k),
                                out, error));
    return AW_OK;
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
