#include "methods/explicit/plane.h"

#include "methods/explicit/plane_layout.h"

#include <string.h>

int aw_plane_node(const aw_plane *plane, int cell, int node)
{
    aw_turn turn = plane->turns[cell];
    int n = plane->space->basis.n;
    int i = turn.flipped[0] ? n - 1 - node % n : node % n,
        j = turn.flipped[1] ? n - 1 - node / n : node / n;
    return turn.swapped ? i * n + j : j * n + i;
}

static bool is_aligned(const aw_cell *cell, bool swapped)
{
    const aw_point *node = cell->shape.node;
    double slack = cell->outside ? INFINITY : 1e-3 * aw_cell_slack(cell);
    for (int k = 0; k < 9; k++) {
        int column = swapped ? k / 3 * 3 : k % 3, row = swapped ? k % 3 : k / 3 * 3;
        if (fabs(node[k].r - node[column].r) > slack || fabs(node[k].z - node[row].z) > slack)
            return false;
    }
    return true;
}

static aw_turn turn_of(const aw_cell *cell, int axis_side)
{
    aw_frame f = aw_shape_frame(&cell->shape, 0, 0);
    bool swapped = axis_side >= 0
                       ? axis_side % 2 == 0
                       : fabs(f.along_xi.r * f.along_eta.z) < fabs(f.along_xi.z * f.along_eta.r);
    return (aw_turn){swapped,
                     {axis_side >= 0 ? axis_side == 1 || axis_side == 2
                                     : (swapped ? f.along_eta.r : f.along_xi.r) < 0,
                      (swapped ? f.along_xi.z : f.along_eta.z) < 0}};
}

/* The filters that a cell of the PML needs. */
static void set_stretches(const aw_plane *plane, const aw_cell *cell, aw_pack_kind *kind)
{
    kind->separable = true;
    for (int edge = 0; edge < AW_EDGES; edge++)
        if (cell->layers >> edge & 1) {
            kind->stretched |= 1U << (aw_edge_is_radial(edge) ? AW_ALONG_R : AW_ALONG_Z);
            kind->separable &= plane->absorber->profile[edge].multiaxial == 0;
        }
    if (!kind->separable || kind->form == AW_SPLIT)
        kind->stretched = 1U << AW_ALONG_R | 1U << AW_ALONG_Z;
    if (kind->form == AW_SPLIT)
        kind->stretched |= 1U << AW_LAG_R | 1U << AW_LAG_Z;
    else if (kind->revolved && kind->stretched >> AW_ALONG_R & 1)
        kind->stretched |= 1U << AW_WIDENING;
}

/* How many arrays kernels/plane.h filters. */
static int filtered_arrays(const aw_pack_kind *kind)
{
    int all = kind->components, hoop_terms = aw_plane_hoop_terms(kind);
    int along = __builtin_popcount(kind->stretched & (1U << AW_ALONG_R | 1U << AW_ALONG_Z));
    int widening = (int)(kind->stretched >> AW_WIDENING & 1);
    if (kind->form == AW_SPLIT)
        return 10 * all;
    return kind->form == AW_NEARLY ? along * 2 * all + widening * (all + hoop_terms)
                                   : (along + widening) * (3 * all + hoop_terms);
}

static aw_pack_kind kind_of(const aw_plane *plane, int c)
{
    const aw_space *space = plane->space;
    const aw_cell *cell = &space->mesh->cells[c];
    const aw_kinematics *own = aw_cell_kinematics(space, cell);
    const aw_medium *medium = aw_cell_medium(space->model, cell);
    int n = space->basis.n, carried = aw_medium_carried(medium, own->circumferential);
    aw_pack_kind kind = {.material = cell->material,
                         .components = aw_cell_components(space, cell),
                         .order = own->order,
                         .aligned = is_aligned(cell, plane->turns[c].swapped),
                         .on_axis = aw_space_axis_side(space, cell) >= 0,
                         .revolved = own->revolved,
                         .outside = cell->outside,
                         .carried = carried * space->points,
                         .histories = carried * medium->terms.count * space->points};
    kind.constants = space->points * (medium->ends ? 2 : 1) + aw_plane_shape_size(&kind, n);
    if (!cell->layers)
        return kind;
    kind.form = space->model->pml.form;
    set_stretches(plane, cell, &kind);
    bool split = kind.form == AW_SPLIT;
    kind.constants +=
        (AW_WIDENING + 1 + split) * AW_FILTER_SIZE * (kind.separable ? n : space->points) +
        split * AW_SPLIT_SLOPES * space->points;
    kind.histories =
        kind.histories * (split && !medium->fluid ? 2 : 1) + filtered_arrays(&kind) * space->points;
    return kind;
}

/* The map at one of the kernel's nodes, along the kernel's directions, and the rules' weights. */
static aw_frame frame_at(const aw_plane *plane, int c, int node, double weights[2])
{
    const aw_cell *cell = &plane->space->mesh->cells[c];
    const aw_basis *xi = aw_space_rule(plane->space, cell, 0),
                   *eta = aw_space_rule(plane->space, cell, 1);
    aw_turn turn = plane->turns[c];
    int own = aw_plane_node(plane, c, node), i = own % xi->n, j = own / xi->n;
    aw_frame f = aw_shape_frame(&cell->shape, xi->nodes[i], eta->nodes[j]);
    aw_point along[2] = {f.along_xi, f.along_eta};
    weights[turn.swapped] = xi->weights[i];
    weights[!turn.swapped] = eta->weights[j];
    for (int d = 0; d < 2; d++) {
        aw_point way = along[d ^ turn.swapped];
        *(d ? &f.along_eta : &f.along_xi) = turn.flipped[d] ? (aw_point){-way.r, -way.z} : way;
    }
    f.jacobian = f.along_xi.r * f.along_eta.z - f.along_xi.z * f.along_eta.r;
    return f;
}

static void measure_shape(const aw_plane *plane, int c, const aw_pack_kind *kind, double *constants)
{
    const aw_kinematics *own = aw_cell_kinematics(plane->space, &plane->space->mesh->cells[c]);
    int n = plane->space->basis.n;
    double *shape = constants + n * n;
    for (int q = 0; q < n * n; q++) {
        double weights[2];
        aw_frame f = frame_at(plane, c, q, weights);
        bool axis = kind->on_axis && q % n == 0;
        double radius = axis ? f.along_xi.r : aw_kinematics_radius(own, f.at.r);
        double hoop = axis ? 0 : aw_kinematics_hoop(own, f.at.r);
        aw_point xi = aw_frame_gradient(&f, 1, 0), eta = aw_frame_gradient(&f, 0, 1);
        constants[q] = own->measure * radius * weights[0] * weights[1] * fabs(f.jacobian);
        double *column = shape + q % n * AW_ALIGNED_SIZE, *row = shape + q / n * AW_ALIGNED_SIZE;
        if (!kind->aligned) {
            memcpy(shape + q * AW_ANY_SIZE, (double[]){xi.r, xi.z, eta.r, eta.z, hoop},
                   AW_ANY_SIZE * sizeof *shape);
            continue;
        }
        column[AW_XI_R] = xi.r;
        column[AW_COLUMN] = own->measure * radius * weights[0] * f.along_xi.r;
        column[AW_COLUMN_HOOP] = hoop;
        row[AW_ETA_Z] = eta.z;
        row[AW_ROW] = weights[1] * f.along_eta.z;
    }
}

/* The slopes of the two dampings along a direction, for each unit of ξ or η. At the layer's start
 * they are those within it. */
static void damping_slopes(const aw_plane *plane, const aw_cell *cell, aw_point at, aw_point along,
                           double side, double *out)
{
    const double nudge = 1e-6 * side;
    aw_stretch here = aw_stretch_at(plane->absorber, cell->layers, at.r, at.z);
    aw_stretch there = aw_stretch_at(plane->absorber, cell->layers, at.r + nudge * along.r,
                                     at.z + nudge * along.z);
    out[0] = (there.r.weight - here.r.weight) / nudge;
    out[1] = (there.z.weight - here.z.weight) / nudge;
}

static void measure_filters(const aw_plane *plane, int c, const aw_pack_kind *kind,
                            double *coefficients)
{
    const aw_cell *cell = &plane->space->mesh->cells[c];
    int n = plane->space->basis.n, places = kind->separable ? n : n * n;
    bool split = kind->form == AW_SPLIT;
    for (int q = 0; q < n * n; q++) {
        double weights[2];
        aw_frame f = frame_at(plane, c, q, weights);
        aw_stretch s = aw_stretch_at(plane->absorber, cell->layers, f.at.r, f.at.z);
        aw_filter filters[AW_SPLIT_FILTERS] = {s.r, s.z, {0, 1, s.r.weight}, {0, 1, s.z.weight}};
        if (!split)
            filters[AW_WIDENING] =
                kind->on_axis && q % n == 0
                    ? s.r
                    : (aw_filter){s.radius.gain / f.at.r, s.radius.weight / f.at.r, s.radius.pole};
        for (int k = 0; k < AW_SPLIT_FILTERS; k++)
            if (kind->stretched >> k & 1)
                aw_lattice_filter(&plane->lattice, filters[k],
                                  coefficients + (k * places + (!kind->separable ? q
                                                                : k % 2          ? q / n
                                                                                 : q % n)) *
                                                     AW_FILTER_SIZE);
        if (!split)
            continue;
        double *slopes =
            coefficients + AW_SPLIT_FILTERS * places * AW_FILTER_SIZE + q * AW_SPLIT_SLOPES;
        damping_slopes(plane, cell, f.at, f.along_xi, q % n ? -1 : 1, slopes);
        damping_slopes(plane, cell, f.at, f.along_eta, q / n ? -1 : 1, slopes + 2);
    }
}

/* Beyond the regular domain the ground goes on as it is at its edge. */
static void measure_blend(const aw_plane *plane, int c, double *blend)
{
    const aw_space *space = plane->space;
    const aw_range z = space->mesh->extent[1];
    for (int q = 0; q < space->points; q++) {
        double weights[2];
        blend[q] = aw_medium_blend(aw_cell_medium(space->model, &space->mesh->cells[c]),
                                   fmax(fmin(frame_at(plane, c, q, weights).at.z, z.high), z.low));
    }
}

static void measure(const aw_lattice *lattice, int cell, double *constants)
{
    const aw_plane *plane = (const aw_plane *)lattice;
    const aw_pack_kind *kind = &lattice->cells.items[cell].kind;
    memset(constants, 0, (size_t)kind->constants * sizeof *constants);
    measure_shape(plane, cell, kind, constants);
    if (lattice->model->materials.items[kind->material].medium.ends)
        measure_blend(plane, cell, constants + kind->constants - plane->space->points);
    if (kind->stretched)
        measure_filters(plane, cell, kind,
                        constants + plane->space->points +
                            aw_plane_shape_size(kind, plane->space->basis.n));
}

static int unknown(const aw_lattice *lattice, int cell, int node, int component)
{
    const aw_plane *plane = (const aw_plane *)lattice;
    const aw_space *space = plane->space;
    return aw_space_unknown(
        space, cell, aw_plane_node(plane, cell, node),
        aw_medium_kind(aw_cell_medium(space->model, &space->mesh->cells[cell]), component));
}

static int node_of(const aw_lattice *lattice, int cell, int node)
{
    const aw_plane *plane = (const aw_plane *)lattice;
    aw_global number = aw_space_node(plane->space, cell, aw_plane_node(plane, cell, node));
    int first = plane->space->first_of_node[number];
    return first >= 0 && plane->space->kinds_of_node[number] ? first : lattice->skeleton;
}

static int64_t key(const aw_lattice *lattice, int cell, int node, int component)
{
    return ((const aw_plane *)lattice)->space->layout.keys[unknown(lattice, cell, node, component)];
}

aw_status aw_plane_create(aw_pool *pool, const aw_space *space, const aw_absorber *absorber,
                          double step, aw_plane *out, aw_error *error)
{
    const aw_mesh *mesh = space->mesh;
    *out = (aw_plane){{space->model, space->comm, 2, step, .skeleton = space->skeleton,
                       .key_total = space->layout.total, .unknown = unknown, .node = node_of,
                       .key = key, .measure = measure},
                      space,
                      absorber};
    aw_lattice *lattice = &out->lattice;
    AW_NEW(pool, out->turns, mesh->cell_count);
    AW_NEW(pool, lattice->cells.items, mesh->cell_count);
    lattice->cells.count = mesh->cell_count;
    for (int c = 0; c < mesh->cell_count; c++) {
        out->turns[c] = turn_of(&mesh->cells[c], aw_space_axis_side(space, &mesh->cells[c]));
        lattice->cells.items[c] =
            (aw_lattice_cell){kind_of(out, c), space->owner[c], lattice->history_total};
        lattice->history_total += lattice->cells.items[c].kind.histories;
    }
    return AW_OK;
}
