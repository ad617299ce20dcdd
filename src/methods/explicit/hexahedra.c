#include "methods/explicit/hexahedra.h"

#include "methods/explicit/volume_layout.h"

#include <string.h>

enum { KINDS = 4, POTENTIAL = 3 }; /* of a node's unknowns, after x, y and z */

int aw_hexahedra_number(const aw_hexahedra *grid, const int cell[3])
{
    int number = 0;
    for (int d = 2; d >= 0; d--)
        number = number * (grid->near.high[d] - grid->near.low[d]) + cell[d] - grid->near.low[d];
    return number;
}

static double coordinate(const aw_hexahedra *grid, const int cell[3], int axis, int node)
{
    const double *line = grid->brick->lines[axis].items + cell[axis];
    return line[0] + (line[1] - line[0]) * (1 + grid->basis.nodes[node]) / 2;
}

void aw_hexahedra_shape(const aw_hexahedra *grid, const int cell[3], aw_hexahedron *out)
{
    int n = grid->basis.n;
    const aw_numbers *lines = grid->brick->lines;
    double ends[2][AW_SQUARE] = {{0}};
    for (int d = 0; d < 2; d++)
        out->scale[d] = 2 / (lines[d].items[cell[d] + 1] - lines[d].items[cell[d]]);
    out->aligned = true;
    for (int k = 0; k < 2 * n * n; k++) {
        int end = k % 2, q = k / 2;
        ends[end][q] =
            aw_brick_height(grid->brick, coordinate(grid, cell, 0, q % n),
                            coordinate(grid, cell, 1, q / n), lines[2].items[cell[2] + end]);
        out->aligned = out->aligned && ends[end][q] == ends[end][0];
    }
    for (int q = 0; q < n * n; q++) {
        double slopes[2][2] = {{0}}, up = 2 / (ends[1][q] - ends[0][q]);
        for (int k = 0; k < 2 * n && !out->aligned; k++) {
            int end = k % 2, i = k / 2, j = q / n;
            slopes[end][0] += grid->basis.at_points.slope[q % n * n + i] * ends[end][j * n + i];
            slopes[end][1] += grid->basis.at_points.slope[j * n + i] * ends[end][i * n + q % n];
        }
        for (int k = 0; k < n; k++) {
            double share = (1 + grid->basis.nodes[k]) / 2, *tilt = out->tilts[k * n * n + q];
            out->heights[k * n * n + q] = (1 - share) * ends[0][q] + share * ends[1][q];
            for (int d = 0; d < 2; d++)
                tilt[d] = -((1 - share) * slopes[0][d] + share * slopes[1][d]) * out->scale[d] * up;
            tilt[2] = up;
        }
    }
}

static double volume_at(const aw_hexahedra *grid, const aw_hexahedron *shape, int q)
{
    const int *at = grid->offsets[q];
    const double *w = grid->basis.weights;
    return w[at[0]] * w[at[1]] * w[at[2]] /
           (shape->scale[0] * shape->scale[1] * shape->tilts[q][2]);
}

static void measure(const aw_lattice *lattice, int number, double *constants)
{
    const aw_hexahedra *grid = (const aw_hexahedra *)lattice;
    const aw_pack_kind *kind = &lattice->cells.items[number].kind;
    const int *cell = grid->cells[number];
    int n = grid->basis.n, points = n * n * n, places = kind->separable ? n : points;
    aw_hexahedron shape = {0};
    aw_hexahedra_shape(grid, cell, &shape);
    memset(constants, 0, (size_t)kind->constants * sizeof *constants);
    for (int q = 0; q < points; q++)
        constants[q] = volume_at(grid, &shape, q);
    memcpy(constants + points, (double[]){shape.scale[0], shape.scale[1], shape.tilts[0][2]},
           3 * sizeof *constants);
    if (!kind->aligned)
        memcpy(constants + points + 3, shape.tilts, (size_t)points * sizeof *shape.tilts);
    double *coefficients = constants + points + aw_volume_shape_size(kind, points);
    if (kind->stretched)
        for (int k = 0; k < places; k++) {
            double at[3];
            aw_filter filters[3];
            for (int d = 0; d < 3; d++)
                at[d] = coordinate(grid, cell, d, kind->separable ? k : grid->offsets[k][d]);
            aw_brick_stretch(grid->brick, cell, at, filters);
            for (int d = 0; d < 3; d++)
                aw_lattice_filter(lattice, filters[d],
                                  coefficients + (d * places + k) * AW_FILTER_SIZE);
        }
}

/* Within this process's box of nodes; or -1. */
static int local_node(const aw_hexahedra *grid, int cell, int node)
{
    int number = 0, order = grid->basis.order;
    for (int d = 2; d >= 0; d--) {
        int at = (grid->cells[cell][d] - grid->own.low[d]) * order + grid->offsets[node][d];
        int last = (grid->own.high[d] - grid->own.low[d]) * order;
        if (at < 0 || at > last)
            return -1;
        number = number * (last + 1) + at;
    }
    return number;
}

static int node_of(const aw_lattice *lattice, int cell, int node)
{
    int number = local_node((const aw_hexahedra *)lattice, cell, node);
    return number < 0 ? lattice->skeleton : number;
}

/* A solid is held where it is fixed, and a fluid where it is free. Both are behind a PML. */
static int unknown(const aw_lattice *lattice, int cell, int node, int component)
{
    const aw_hexahedra *grid = (const aw_hexahedra *)lattice;
    int number = local_node(grid, cell, node), order = grid->basis.order;
    bool fluid = lattice->cells.items[cell].kind.components == 1;
    for (int d = 0; d < 3 && number >= 0; d++) {
        int at = grid->cells[cell][d] * order + grid->offsets[node][d];
        if ((at == 0 || at == grid->brick->all.high[d] * order) &&
            grid->brick->kinds[d][at > 0] != (fluid ? AW_FIXED : AW_FREE))
            number = -1;
    }
    return number < 0 ? lattice->skeleton : number * KINDS + (fluid ? POTENTIAL : component);
}

static int64_t key(const aw_lattice *lattice, int cell, int node, int component)
{
    const aw_hexahedra *grid = (const aw_hexahedra *)lattice;
    int64_t number = 0, order = grid->basis.order;
    for (int d = 2; d >= 0; d--)
        number = number * (grid->brick->all.high[d] * order + 1) + grid->cells[cell][d] * order +
                 grid->offsets[node][d];
    return 3 * number + component;
}

/* `aligned` is left to the caller, as it takes long to find. */
static aw_pack_kind kind_of(const aw_hexahedra *grid, const int cell[3])
{
    const aw_brick *brick = grid->brick;
    const aw_pml_profile *layers[3];
    aw_pack_kind kind = {.material = aw_brick_material(brick, cell),
                         .form = AW_NEARLY,
                         .separable = true,
                         .outside = !aw_box_holds(&brick->regular, cell)};
    const aw_medium *medium = &brick->model->materials.items[kind.material].medium;
    int points = grid->basis.n * grid->basis.n * grid->basis.n;
    aw_brick_layers(brick, cell, layers);
    for (int d = 0; d < 3; d++) {
        kind.stretched |= (layers[d] != NULL) << d;
        kind.separable &= !layers[d] || layers[d]->multiaxial == 0;
    }
    kind.stretched = kind.separable ? kind.stretched : 7;
    kind.components = aw_medium_components(medium, true);
    kind.carried = aw_medium_carried(medium, true) * points;
    kind.histories = kind.carried * medium->terms.count +
                     2 * __builtin_popcount(kind.stretched) * kind.components * points;
    return kind;
}

static aw_status add_cell(aw_pool *pool, aw_hexahedra *grid, const aw_box *parts, const int cell[3],
                          aw_pack_kind kind, aw_error *error)
{
    aw_lattice *lattice = &grid->lattice;
    aw_hexahedron shape = {.aligned = true};
    int n = grid->basis.n, owner = aw_box_holds(&grid->own, cell) ? lattice->comm->rank : 0;
    if (grid->brick->uneven)
        aw_hexahedra_shape(grid, cell, &shape);
    while (!aw_box_holds(&parts[owner], cell))
        owner++;
    kind.aligned = shape.aligned;
    kind.constants = n * n * n + aw_volume_shape_size(&kind, n * n * n) +
                     (kind.stretched ? 3 * AW_FILTER_SIZE * (kind.separable ? n : n * n * n) : 0);
    memcpy(grid->cells[lattice->cells.count], cell, sizeof *grid->cells);
    AW_APPEND(pool, lattice->cells, (aw_lattice_cell){kind, owner, lattice->history_total});
    return AW_OK;
}

aw_status aw_hexahedra_create(aw_pool *pool, const aw_brick *brick, const aw_comm *comm,
                              double step, aw_hexahedra *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_box *parts = NULL;
    AW_NEW(&scratch, parts, comm->size);
    for (int part = 0; part < comm->size; part++)
        parts[part] = aw_brick_part(brick, comm->size, part);
    *out = (aw_hexahedra){{brick->model, comm, 3, step, .key_total = 3, .unknown = unknown,
                           .node = node_of, .key = key, .measure = measure},
                          brick,
                          aw_basis_lobatto(brick->model->mesh.order),
                          parts[comm->rank],
                          parts[comm->rank]};
    int n = out->basis.n, any = aw_box_cells(out->own) > 0;
    double skeleton = KINDS * any;
    for (int d = 0; d < 3; d++) {
        out->near.low[d] -= any;
        out->near.high[d] += any;
        skeleton *= (out->own.high[d] - out->own.low[d]) * (n - 1.0) + 1;
        out->lattice.key_total *= brick->all.high[d] * (n - 1) + 1;
    }
    if (skeleton > INT32_MAX / 4.0)
        return AW_FAIL("one process cannot number this many unknowns; use more processes");
    out->near = aw_box_within(out->near, brick->all);
    out->lattice.skeleton = (int)skeleton;
    AW_NEW(pool, out->cells, aw_box_cells(out->near));
    AW_NEW(pool, out->offsets, n * n * n);
    for (int q = 0; q < n * n * n; q++)
        memcpy(out->offsets[q], (int[]){q % n, q / n % n, q / (n * n)}, sizeof *out->offsets);
    AW_FOR_BOX (cell, brick->all) {
        aw_pack_kind kind = kind_of(out, cell);
        if (aw_box_holds(&out->near, cell))
            AW_TRY(add_cell(pool, out, parts, cell, kind, error));
        out->lattice.history_total += kind.histories;
    }
    return AW_OK;
}

/* The nodes of a solid's face are those of the fluid's across it. */
static aw_status link_face(aw_pool *pool, const aw_hexahedra *grid, aw_leapfrog *leapfrog,
                           int solid, int fluid, int face, aw_error *error)
{
    int n = grid->basis.n, axis = face / 2,
        stride = (int)pow(n, axis) * (n - 1) * (face % 2 ? -1 : 1);
    aw_hexahedron shape = {0};
    aw_hexahedra_shape(grid, grid->cells[solid], &shape);
    for (int k = 0; k < 3 * n * n * n; k++) {
        int q = k / 3, c = k % 3;
        if (grid->offsets[q][axis] != face % 2 * (n - 1))
            continue;
        double along = axis == 2 ? shape.tilts[q][c] : c == axis ? shape.scale[axis] : 0;
        along *= (face % 2 ? 1 : -1) * volume_at(grid, &shape, q) / grid->basis.weights[0];
        int moved = unknown(&grid->lattice, solid, q, c),
            potential = unknown(&grid->lattice, fluid, q + stride, 0);
        AW_TRY(aw_leapfrog_link(pool, leapfrog, AW_BY_VALUE,
                                (aw_link){potential, moved, -along, {1}, .key = -1}, error));
        AW_TRY(aw_leapfrog_link(pool, leapfrog, AW_BY_BEND,
                                (aw_link){moved, potential, along, {1}, .key = -1}, error));
    }
    return AW_OK;
}

aw_status aw_hexahedra_link(aw_pool *pool, const aw_hexahedra *grid, aw_leapfrog *leapfrog,
                            aw_error *error)
{
    const aw_lattice_cell *cells = grid->lattice.cells.items;
    for (int k = 0; k < 6 * grid->lattice.cells.count; k++) {
        int solid = k / 6, face = k % 6, next[3];
        memcpy(next, grid->cells[solid], sizeof next);
        next[face / 2] += face % 2 ? 1 : -1;
        if (cells[solid].kind.components == 3 && aw_box_holds(&grid->near, next) &&
            cells[aw_hexahedra_number(grid, next)].kind.components == 1)
            AW_TRY(link_face(pool, grid, leapfrog, solid, aw_hexahedra_number(grid, next), face,
                             error));
    }
    return AW_OK;
}
