#include "mesh/split.h"

static int vertex_at(const aw_cell *cell, const int at[2], const int parts[2], int serial,
                     aw_keymap *vertices)
{
    int side = at[1] == 0 ? 0 : at[0] == parts[0] ? 1 : at[1] == parts[1] ? 2 : at[0] == 0 ? 3 : -1;
    if (side < 0)
        return aw_keymap_number(vertices, -1 - serial, at[0], at[1]);
    return aw_keymap_on_edge(vertices, aw_cell_vertex(cell, side, 0), aw_cell_vertex(cell, side, 1),
                             at[side % 2], parts[side % 2]);
}

/* The point at (i, j) of a grid over the cell. Sides along the axis stay exactly on it. */
static aw_point point_at(const aw_cell *cell, int i, int j, int across, int up)
{
    aw_frame f = aw_shape_frame(&cell->shape, 2.0 * i / across - 1, 2.0 * j / up - 1);
    if (fabs(f.at.r) < 1e-13 * (fabs(f.along_xi.r) + fabs(f.along_eta.r)))
        f.at.r = 0;
    return f.at;
}

void aw_split_cell(const aw_cell *cell, int across, int up, int serial, aw_keymap *vertices,
                   aw_mesh *mesh)
{
    for (int j = 0; j < up; j++)
        for (int i = 0; i < across; i++) {
            aw_cell *part = &mesh->cells[mesh->cell_count++];
            *part = *cell;
            for (int k = 0; k < 9; k++)
                part->shape.node[k] =
                    point_at(cell, 2 * i + k % 3, 2 * j + k / 3, 2 * across, 2 * up);
            for (int k = 0; k < 4; k++)
                part->vertex[k] = vertex_at(cell, (int[]){i + k % 2, j + k / 2},
                                            (int[]){across, up}, serial, vertices);
            const bool outer[4] = {j == 0, i == across - 1, j == up - 1, i == 0};
            for (int side = 0; side < 4; side++)
                part->tags[side] *= outer[side];
        }
}

/* The quadratic triangle's point with the weight b on the corner after k, and c on the next. */
static aw_point triangle_point(const aw_triangle *t, int k, double b, double c)
{
    const double w[3] = {c * b == 0 || b + c < 1 ? 1 - b - c : 0, b, c};
    aw_point sum = {0, 0};
    for (int i = 0; i < 3; i++) {
        aw_point corner = t->node[(k + i) % 3], middle = t->node[3 + (k + i) % 3];
        double at_corner = w[i] * (2 * w[i] - 1), at_middle = 4 * w[i] * w[(i + 1) % 3];
        sum.r += at_corner * corner.r + at_middle * middle.r;
        sum.z += at_corner * corner.z + at_middle * middle.z;
    }
    return sum;
}

void aw_split_triangle(const aw_triangle *t, int serial, aw_keymap *vertices, aw_mesh *mesh)
{
    for (int k = 0; k < 3; k++) {
        int own = t->vertex[k], next = t->vertex[(k + 1) % 3], before = t->vertex[(k + 2) % 3];
        aw_cell *part = &mesh->cells[mesh->cell_count++];
        *part = (aw_cell){.material = t->material,
                          .label = t->label,
                          .tags = {t->tags[k], 0, 0, t->tags[(k + 2) % 3]}};
        part->vertex[0] = aw_keymap_on_edge(vertices, own, next, 0, 2);
        part->vertex[1] = aw_keymap_on_edge(vertices, own, next, 1, 2);
        part->vertex[2] = aw_keymap_on_edge(vertices, own, before, 1, 2);
        part->vertex[3] = aw_keymap_number(vertices, -1 - serial, 0, 0);
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 3; column++) {
                double x = column / 2.0, y = row / 2.0;
                part->shape.node[3 * row + column] =
                    triangle_point(t, k, x / 2 - x * y / 6, y / 2 - x * y / 6);
            }
    }
}

static int class_of(int *parent, int edge)
{
    while (parent[edge] != edge)
        edge = parent[edge] = parent[parent[edge]];
    return edge;
}

static double size_for(const aw_model *model, const aw_cell *cell)
{
    double size = aw_or(model->mesh.size, INFINITY);
    aw_range box[2];
    aw_cell_box(cell, -1e-9, box);
    for (int i = 0; i < model->mesh.refine.count; i++) {
        const aw_refinement *zone = &model->mesh.refine.items[i];
        if (!(box[0].high < zone->r.low || box[0].low > zone->r.high || box[1].high < zone->z.low ||
              box[1].low > zone->z.high))
            size = fmin(size, zone->size);
    }
    return size;
}

/* Opposite sides of a cell must be cut alike, which ties the edges into classes. */
aw_status aw_mesh_refine(const aw_model *model, aw_mesh *mesh, int cuts, double most,
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    int *parent = NULL;
    double *parts = NULL, total = 0;
    AW_NEW(&scratch, parent, mesh->edge_count);
    AW_NEW(&scratch, parts, mesh->edge_count);
    for (int e = 0; e < mesh->edge_count; e++)
        parent[e] = e;
    const aw_cell *cells = mesh->cells;
    int count = mesh->cell_count;
    for (int c = 0; c < count; c++)
        for (int side = 0; side < 2; side++) {
            int opposite = class_of(parent, cells[c].edge[side + 2]);
            parent[class_of(parent, cells[c].edge[side])] = opposite;
        }
    for (int c = 0; c < count; c++) {
        /* A grid has those sizes already. */
        double size = model->mesh.file ? size_for(model, &cells[c]) * (1 + 1e-9) : INFINITY;
        for (int side = 0; side < 4; side++) {
            double *own = &parts[class_of(parent, cells[c].edge[side])];
            *own = fmax(*own,
                        cuts * fmax(ceil(aw_shape_side_length(&cells[c].shape, side) / size), 1));
        }
    }
    for (int c = 0; c < count; c++)
        total +=
            parts[class_of(parent, cells[c].edge[0])] * parts[class_of(parent, cells[c].edge[1])];
    if (total == count)
        return AW_OK;
    if (total > most)
        return AW_REFUSE_AT(model, "mesh.size",
                            "this size gives %.3g elements, and about %.3g fit in memory; enlarge "
                            "mesh.size and mesh.refine, or lower mesh.order",
                            total, most);
    aw_keymap vertices;
    AW_TRY(aw_keymap_create(&scratch, 4 * (size_t)total, &vertices, error));
    AW_NEW(mesh->pool, mesh->cells, total);
    mesh->cell_count = 0;
    for (int c = 0; c < count; c++)
        aw_split_cell(&cells[c], (int)parts[class_of(parent, cells[c].edge[0])],
                      (int)parts[class_of(parent, cells[c].edge[1])], c, &vertices, mesh);
    mesh->regular_count = mesh->cell_count;
    mesh->vertex_count = vertices.count;
    return aw_mesh_connect_sound(mesh, error);
}
