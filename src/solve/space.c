#include "solve/space.h"

#include "mesh/partition.h"
#include "physics/medium.h"
#include "solve/likeness.h"

#include <assert.h>
#include <limits.h>
#include <string.h>

/* The kinds of a solid's components, which have a bit each. */
static unsigned kinds_of(unsigned components)
{
    return (components & ~(1U << AW_HOOP)) | (components >> AW_HOOP & 1) << AW_AROUND;
}

static unsigned kinds_in(const aw_space *space, const aw_cell *cell)
{
    return aw_cell_medium(space->model, cell)->fluid
               ? 1U << AW_POTENTIAL
               : kinds_of((1U << aw_cell_components(space, cell)) - 1);
}

static unsigned held_on_axis(const aw_space *space, const aw_cell *cell)
{
    const aw_kinematics *own = aw_cell_kinematics(space, cell);
    return kinds_of(own->fixed_on_axis) | (own->order > 0) << AW_POTENTIAL;
}

static aw_global skeleton_nodes(const aw_space *space)
{
    return space->mesh->vertex_count +
           (aw_global)space->mesh->edge_count * (space->basis.order - 1);
}

int aw_space_axis_side(const aw_space *space, const aw_cell *cell)
{
    if (space->model->chosen.leapfrog && space->kinematics->revolved)
        for (int side = 0; side < 4; side++)
            if (aw_cell_on_axis(space->mesh, cell, side))
                return side;
    return -1;
}

int aw_space_carrier(const aw_space *space, int edge, aw_bond *bond)
{
    aw_joint joint = space->mesh->joints[edge];
    *bond = aw_bond_at(space->model, space->mesh, edge);
    if (aw_bond_is_spring(*bond))
        return joint.cell[1] == bond->cell;
    if (joint.cell[1] < 0)
        return space->mesh->cells[joint.cell[0]].tags[joint.side[0]] & AW_TAG_ABSORBING ? 0 : -1;
    bool first = aw_cell_medium(space->model, &space->mesh->cells[joint.cell[0]])->fluid,
         second = aw_cell_medium(space->model, &space->mesh->cells[joint.cell[1]])->fluid;
    return first == second ? -1 : first;
}

/* In a PML ξ points out of the domain, and in a corner so does η. */
const aw_basis *aw_space_rule(const aw_space *space, const aw_cell *cell, int direction)
{
    int side = aw_space_axis_side(space, cell);
    if (space->model->chosen.leapfrog)
        return side >= 0 && side % 2 != direction ? &space->jacobi[side == 1 || side == 2]
                                                  : &space->lobatto;
    bool across = __builtin_popcount(cell->layers) > direction;
    return across && aw_model_reduces_pml(space->model) ? &space->reduced : &space->basis;
}

aw_global aw_space_node(const aw_space *space, int cell, int node)
{
    const aw_cell *own = &space->mesh->cells[cell];
    int order = space->basis.order, i = node % (order + 1), j = node / (order + 1);
    if (i % order && j % order)
        return skeleton_nodes(space) + ((aw_global)cell * (order - 1) + j - 1) * (order - 1) + i -
               1;
    if (!(i % order) && !(j % order))
        return own->vertex[i / order + 2 * (j / order)];
    int side = i % order ? 2 * (j / order) : i ? 1 : 3, k = i % order ? i : j;
    if (aw_cell_vertex(own, side, 0) > aw_cell_vertex(own, side, 1))
        k = order - k;
    return space->mesh->vertex_count + (aw_global)own->edge[side] * (order - 1) + k - 1;
}

static aw_local skeleton_unknown(const aw_space *space, aw_global node, int kind)
{
    unsigned kinds = space->kinds_of_node[node];
    if (!(kinds >> kind & 1) || space->first_of_node[node] < 0)
        return space->skeleton;
    return space->first_of_node[node] + __builtin_popcount(kinds & ((1U << kind) - 1));
}

/* The kind that stands for a horizontal component at a node, above or below where it slides. */
static int horizontal_kind(const aw_space *space, int cell, aw_global node, bool around, bool below)
{
    const aw_kinematics *own = aw_cell_kinematics(space, &space->mesh->cells[cell]);
    if (around && own->order == 1 && !(space->kinds_of_node[node] >> AW_AROUND & 1))
        around = false;
    return around ? (below ? AW_AROUND_BELOW : AW_AROUND) : below ? AW_RADIAL_BELOW : AW_RADIAL;
}

aw_local aw_space_unknown(const aw_space *space, int cell, int node, int kind)
{
    aw_global number = aw_space_node(space, cell, node), inside = number - skeleton_nodes(space);
    if (inside < 0 && kind != AW_RADIAL && kind != AW_AROUND)
        return skeleton_unknown(space, number, kind);
    if (inside < 0) {
        /* Nodes that slide lie on level sides, and in the cells there η runs up or down. */
        const aw_point *own = space->mesh->cells[cell].shape.node;
        int lower = horizontal_kind(space, cell, number, kind == AW_AROUND, true);
        bool below = space->kinds_of_node[number] >> lower & 1 &&
                     own[node < space->basis.n ? 1 : 7].z > own[4].z;
        return skeleton_unknown(space, number,
                                horizontal_kind(space, cell, number, kind == AW_AROUND, below));
    }
    assert(space->slot[cell] >= 0);
    const aw_batch *batch = &space->batches[space->slot[cell] / AW_LANES];
    int unknown = (int)(inside % (batch->inner / batch->components)) * batch->components +
                  (kind == AW_AROUND ? AW_HOOP : kind % AW_PLANAR);
    return batch->interior + unknown * AW_LANES + space->slot[cell] % AW_LANES;
}

aw_spring aw_space_spring(const aw_space *space, aw_bond bond, bool around)
{
    aw_spring spring = {bond};
    for (int k = 0; k < space->basis.n; k++) {
        aw_global node =
            aw_space_node(space, bond.cell, aw_side_node(bond.side, k, space->basis.n));
        for (int below = 0; below < 2; below++)
            spring.unknowns[k][below] = skeleton_unknown(
                space, node, horizontal_kind(space, bond.cell, node, around, below));
    }
    return spring;
}

static aw_status find_springs(aw_pool *pool, aw_space *space, aw_error *error)
{
    for (int e = 0; e < space->mesh->edge_count; e++) {
        aw_bond bond = aw_bond_at(space->model, space->mesh, e);
        if (aw_bond_is_spring(bond) && space->slot[bond.cell] >= 0 &&
            (!space->mesh->cells[bond.cell].outside || aw_is_static(space->model)))
            for (int around = 0;
                 around <=
                 aw_cell_kinematics(space, &space->mesh->cells[bond.cell])->circumferential;
                 around++)
                AW_APPEND(pool, space->springs, aw_space_spring(space, bond, around));
    }
    return AW_OK;
}

enum { HELD = AW_KINDS }; /* while nodes are surveyed, the shift to the bits of what is held */

/* A node slides unless it ends a welded edge, or that component is held. Over a fixed
 * bottom, the ground below has no unknown. */
static void part_nodes(aw_space *space)
{
    int n = space->basis.n;
    for (int e = 0; e < space->mesh->edge_count; e++) {
        aw_bond bond = aw_bond_at(space->model, space->mesh, e);
        if (bond.under_layer && space->mesh->joints[e].cell[1] >= 0)
            for (int k = 0; k < n; k++) {
                uint16_t *kinds = &space->kinds_of_node[aw_space_node(
                    space, bond.cell, aw_side_node(bond.side, k, n))];
                for (int around = 0; around < 2; around++) {
                    int own = around ? AW_AROUND : AW_RADIAL,
                        below = around ? AW_AROUND_BELOW : AW_RADIAL_BELOW;
                    bool joined =
                        isinf(bond.stiffness) || *kinds >> (HELD + own) & 1 || !(*kinds >> own & 1);
                    *kinds |= 1U << (below + (joined ? HELD : 0));
                    space->kinds = joined || space->kinds > below ? space->kinds : below + 1;
                }
            }
    }
}

/* The unknowns that a side holds at zero.  A fluid needs nothing at a rigid wall. */
static unsigned held_on_side(const aw_space *space, const aw_cell *cell, int side)
{
    uint64_t tags = cell->tags[side];
    bool on_axis = aw_cell_on_axis(space->mesh, cell, side);
    if (tags & AW_TAG_FIXED &&
        isfinite(aw_bond_at(space->model, space->mesh, cell->edge[side]).stiffness))
        return 1U << AW_VERTICAL;
    if (on_axis)
        return held_on_axis(space, cell) |
               (tags & AW_TAG_FIXED && !aw_cell_medium(space->model, cell)->fluid
                    ? kinds_in(space, cell)
                    : 0);
    if (!aw_cell_medium(space->model, cell)->fluid)
        return tags & (AW_TAG_FIXED | AW_TAG_OUTER) ? kinds_in(space, cell) : 0;
    bool boundary = space->mesh->joints[cell->edge[side]].cell[1] < 0;
    return boundary && !(tags & (AW_TAG_FIXED | AW_TAG_ABSORBING)) ? kinds_in(space, cell) : 0;
}

/* Finds each skeleton node's unknowns, its owner (the lowest that touches it), and whether this
 * process touches it. */
static void gather_nodes(aw_space *space, const int *cell_owner, int *owner, bool *touched)
{
    int n = space->basis.n;
    for (aw_global node = 0; node < skeleton_nodes(space); node++)
        owner[node] = INT_MAX;
    for (int c = 0; c < space->mesh->cell_count; c++)
        for (int side = 0; side < 4; side++) {
            const aw_cell *cell = &space->mesh->cells[c];
            unsigned held = held_on_side(space, cell, side);
            for (int k = 0; k < n; k++) {
                aw_global node = aw_space_node(space, c, aw_side_node(side, k, n));
                bool tip = space->mesh->axis && k % (n - 1) == 0 &&
                           aw_cell_point(cell, side, k ? 2 : 0).r == 0;
                space->kinds_of_node[node] |=
                    kinds_in(space, cell) | (held | tip * held_on_axis(space, cell)) << HELD;
                owner[node] = cell_owner[c] < owner[node] ? cell_owner[c] : owner[node];
                touched[node] = touched[node] || cell_owner[c] == space->comm->rank;
            }
        }
    part_nodes(space);
    for (aw_global node = 0; node < skeleton_nodes(space); node++)
        space->kinds_of_node[node] &= ~(space->kinds_of_node[node] >> HELD) & ((1 << HELD) - 1);
}

static aw_status number_skeleton(aw_pool *pool, aw_space *space, const int *cell_owner,
                                 aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_global nodes = skeleton_nodes(space), *next_row = NULL;
    int *owner = NULL, rank = space->comm->rank;
    bool *touched = NULL;
    AW_NEW(pool, space->kinds_of_node, nodes);
    AW_NEW(pool, space->first_of_node, nodes);
    AW_NEW(&scratch, owner, nodes);
    AW_NEW(&scratch, touched, nodes);
    AW_NEW(&scratch, next_row, space->comm->size + 1);
    gather_nodes(space, cell_owner, owner, touched);
    for (aw_global node = 0; node < nodes; node++) {
        int count = __builtin_popcount(space->kinds_of_node[node]);
        if (count)
            next_row[owner[node] + 1] += count;
        space->skeleton += touched[node] ? count : 0;
    }
    space->owned = (aw_local)next_row[rank + 1];
    for (int r = 0; r < space->comm->size; r++)
        next_row[r + 1] += next_row[r];
    space->first_owned = next_row[rank];
    space->unknowns = next_row[space->comm->size];
    AW_NEW(pool, space->rows, space->skeleton);
    aw_local next[2] = {0, space->owned};
    for (aw_global node = 0; node < nodes; node++) {
        aw_local *local = &next[owner[node] != rank];
        space->first_of_node[node] = touched[node] ? *local : -1;
        for (int k = __builtin_popcount(space->kinds_of_node[node]); k > 0; k--) {
            aw_global row = next_row[owner[node]]++;
            if (touched[node])
                space->rows[(*local)++] = row;
        }
    }
    assert(next[0] == space->owned && next[1] == space->skeleton);
    return AW_OK;
}

static void order_unknowns(aw_space *space)
{
    int order = space->basis.order;
    for (int components = 1; components <= AW_COMPONENTS; components++) {
        int *next = space->orders[components - 1];
        for (int inside = 1; inside >= 0; inside--)
            for (int node = 0; node < space->points; node++)
                for (int c = 0; c < components; c++)
                    if ((node % (order + 1) % order && node / (order + 1) % order) == inside)
                        *next++ = c * space->points + node;
    }
}

static void measure_lane(const aw_space *space, aw_batch *batch, int lane)
{
    const aw_shape *shape = &space->mesh->cells[batch->cell[lane]].shape;
    const aw_basis *basis = &space->basis;
    for (int q = 0; q < space->points; q++) {
        int i = q % basis->n, j = q / basis->n;
        aw_frame f = aw_shape_frame(shape, batch->rule[0]->points[i], batch->rule[1]->points[j]);
        assert(f.jacobian > 0);
        aw_point xi = aw_frame_gradient(&f, 1, 0), eta = aw_frame_gradient(&f, 0, 1);
        aw_metric *m = &batch->metric[q];
        m->xi_r[lane] = xi.r;
        m->xi_z[lane] = xi.z;
        m->eta_r[lane] = eta.r;
        m->eta_z[lane] = eta.z;
        m->weight[lane] = batch->kinematics->measure * f.jacobian * batch->rule[0]->weights[i] *
                          batch->rule[1]->weights[j];
        m->blend[lane] =
            batch->medium->ends
                ? aw_medium_blend(batch->medium, fmax(fmin(f.at.z, space->mesh->extent[1].high),
                                                      space->mesh->extent[1].low))
                : 0;
        m->radius[lane] = aw_kinematics_radius(batch->kinematics, f.at.r);
        m->hoop[lane] = f.at.r != 0 ? aw_kinematics_hoop(batch->kinematics, f.at.r) : 0;
    }
}

int aw_carried_lanes(const aw_space *space, const aw_cell *cell)
{
    return space->points * aw_medium_carried(aw_cell_medium(space->model, cell),
                                             aw_cell_kinematics(space, cell)->circumferential);
}

static aw_status fill_batch(aw_pool *pool, aw_space *space, aw_batch *batch, aw_error *error)
{
    const aw_cell *first = &space->mesh->cells[batch->cell[0]];
    int inside = space->basis.order - 1;
    batch->material = first->material;
    batch->mode = first->mode;
    batch->kinematics = aw_cell_kinematics(space, first);
    batch->medium = aw_cell_medium(space->model, first);
    batch->stretched = first->layers != 0;
    batch->outside = first->outside;
    for (int direction = 0; direction < 2; direction++)
        batch->rule[direction] = aw_space_rule(space, first, direction);
    batch->tables =
        (aw_tables){space->basis.n, &batch->rule[0]->at_points, &batch->rule[1]->at_points};
    batch->components = aw_cell_components(space, first);
    batch->size = batch->components * space->points;
    batch->inner = batch->components * inside * inside;
    batch->order = space->orders[batch->components - 1];
    batch->interior = space->size;
    space->size += batch->inner * AW_LANES;
    batch->carried = batch->medium->terms.count ? space->carried_size : -1;
    space->carried_size += aw_carried_lanes(space, first) * AW_LANES;
    AW_NEW(pool, batch->skeleton, batch->size - batch->inner);
    AW_NEW(pool, batch->metric, space->points);
    for (int lane = 0; lane < AW_LANES; lane++) {
        batch->cell[lane] = batch->cell[lane < batch->count ? lane : 0];
        measure_lane(space, batch, lane);
        for (int k = batch->inner; k < batch->size; k++) {
            int node = batch->order[k] % space->points;
            int kind = aw_medium_kind(batch->medium, batch->order[k] / space->points);
            batch->skeleton[k - batch->inner][lane] =
                lane < batch->count ? aw_space_unknown(space, batch->cell[lane], node, kind)
                                    : space->skeleton;
        }
    }
    return AW_OK;
}

/* The regular cells' batches come first, and do not depend on the others. */
static aw_status make_batches(aw_pool *pool, aw_space *space, aw_error *error)
{
    AW_SCRATCH(scratch);
    enum { SORTS = 3 * 5 }; /* regular, outside or in a corner; and the side on the axis */
    const int *owner = space->owner;
    int materials = space->model->materials.count,
        groups = SORTS * materials * space->model->modes.count, mine = 0, *open = NULL;
    for (int c = 0; c < space->mesh->cell_count; c++)
        mine += owner[c] == space->comm->rank;
    AW_NEW(&scratch, open, groups);
    AW_NEW(pool, space->batches, mine / AW_LANES + (groups < mine ? groups : mine));
    AW_NEW(pool, space->slot, space->mesh->cell_count);
    int inside = space->basis.order - 1, *order = NULL;
    AW_TRY(aw_cells_by_likeness(&scratch, space->model, space->mesh, &order, error));
    for (int k = 0; k < space->mesh->cell_count; k++) {
        int c = order[k];
        const aw_cell *cell = &space->mesh->cells[c];
        bool fluid = aw_cell_medium(space->model, cell)->fluid;
        space->unknowns += aw_cell_components(space, cell) * inside * inside;
        space->has_fluid = space->has_fluid || fluid;
        while (kinds_in(space, cell) >> space->kinds)
            space->kinds++;
        space->slot[c] = -1;
        if (owner[c] != space->comm->rank)
            continue;
        int *number = &open[SORTS * (cell->mode * materials + cell->material) +
                            3 * (aw_space_axis_side(space, cell) + 1) + cell->outside +
                            (__builtin_popcount(cell->layers) > 1)]; /* of its batch, from 1 */
        if (!*number || space->batches[*number - 1].count == AW_LANES)
            *number = ++space->batch_count;
        aw_batch *batch = &space->batches[*number - 1];
        space->slot[c] = (*number - 1) * AW_LANES + batch->count;
        batch->cell[batch->count++] = c;
    }
    space->size = (space->skeleton / AW_LANES + 1) * AW_LANES;
    for (int b = 0; b < space->batch_count; b++)
        AW_TRY(fill_batch(pool, space, &space->batches[b], error));
    return AW_OK;
}

static aw_status make_keys(aw_pool *pool, aw_space *space, aw_error *error)
{
    int64_t *keys = NULL, inside = space->basis.order - 1;
    AW_NEW(pool, keys, space->size);
    memset(keys, -1, (size_t)space->size * sizeof *keys);
    for (int c = 0; c < space->mesh->cell_count; c++)
        if (space->slot[c] >= 0)
            for (int node = 0; node < space->points; node++) {
                aw_global number = aw_space_node(space, c, node);
                unsigned own = kinds_in(space, &space->mesh->cells[c]);
                for (int kind = 0; kind < space->kinds; kind++)
                    if (number < skeleton_nodes(space))
                        keys[skeleton_unknown(space, number, kind)] = number * space->kinds + kind;
                    else if (own >> kind & 1)
                        keys[aw_space_unknown(space, c, node, kind)] = number * space->kinds + kind;
            }
    keys[space->skeleton] = -1;
    int64_t nodes = skeleton_nodes(space) + inside * inside * space->mesh->cell_count;
    space->layout = (aw_layout){keys, (size_t)space->size, nodes * space->kinds};
    return AW_OK;
}

aw_status aw_space_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                          const aw_comm *comm, aw_space **out, aw_error *error)
{
    aw_space *space = NULL;
    AW_NEW(pool, space, 1);
    *space = (aw_space){.model = model,
                        .mesh = mesh,
                        .comm = comm,
                        .kinds = AW_PLANAR,
                        .basis = aw_basis_make(model->mesh.order),
                        .reduced = aw_basis_reduced(model->mesh.order)};
    AW_NEW(pool, space->kinematics, model->modes.count);
    for (int k = 0; k < model->modes.count; k++)
        space->kinematics[k] = aw_kinematics_of(model, mesh->axis, &model->modes.items[k]);
    space->points = space->basis.n * space->basis.n;
    *out = space;
    if (model->chosen.leapfrog) {
        space->lobatto = aw_basis_lobatto(model->mesh.order);
        for (int end = 0; end < 2; end++)
            space->jacobi[end] = aw_basis_jacobi(model->mesh.order, end);
    }
    order_unknowns(space);
    AW_NEW(pool, space->owner, mesh->cell_count);
    AW_TRY(aw_mesh_partition(mesh, comm->size, space->owner, error));
    AW_TRY(number_skeleton(pool, space, space->owner, error));
    AW_TRY(make_batches(pool, space, error));
    AW_TRY(find_springs(pool, space, error));
    return make_keys(pool, space, error);
}

AW_WIDEST void aw_batch_gather(const aw_batch *batch, const double *vector, aw_lanes *element)
{
    const aw_lanes *interior = (const aw_lanes *)(vector + batch->interior);
    for (int k = 0; k < batch->inner; k++)
        element[batch->order[k]] = interior[k];
    for (int k = batch->inner; k < batch->size; k++) {
        const aw_local *at = batch->skeleton[k - batch->inner];
        element[batch->order[k]] =
            (aw_lanes){vector[at[0]], vector[at[1]], vector[at[2]], vector[at[3]]};
    }
}
