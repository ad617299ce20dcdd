#include "mesh/generate.h"

#include "mesh/gmsh.h"

/* Sweeps an entity along one axis, with a row of elements between each two lines. Gmsh counts in
 * lines, as its tolerances follow the whole size, and would merge the nodes of a fine part. */
static aw_status sweep(const aw_gmsh *gmsh, const aw_numbers *lines, int axis, int entity[2],
                       aw_error *error)
{
    AW_SCRATCH(scratch);
    size_t rows = (size_t)lines->count - 1, made_count = 0;
    double length = (double)rows, *heights = NULL;
    int *ones = NULL, *made = NULL;
    AW_NEW(&scratch, heights, rows);
    AW_NEW(&scratch, ones, rows);
    for (size_t i = 0; i < rows; i++) {
        ones[i] = 1;
        heights[i] = (double)(i + 1) / length;
    }
    AW_GMSH(ModelGeoExtrude, entity, 2, axis ? 0 : length, axis ? length : 0, 0, &made, &made_count,
            ones, rows, heights, rows, 1);
    /* The far end comes first, and then the body that was swept out. */
    if (made_count >= 4) {
        entity[0] = made[2];
        entity[1] = made[3];
    }
    gmsh->Free(made);
    return made_count >= 4 ? AW_OK : aw_gmsh_failed(gmsh, error);
}

/* Names Gmsh's nodes by the lines that they lie on, and puts its quadrilaterals row by row. */
static aw_status collect(const aw_gmsh *gmsh, const aw_numbers *lines, int (*cells)[4],
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_gmsh_nodes nodes;
    aw_gmsh_elements quads;
    AW_TRY(aw_gmsh_get_nodes(&scratch, gmsh, &nodes, error));
    AW_TRY(aw_gmsh_get_elements(&scratch, gmsh, AW_GMSH_QUAD4, -1, &quads, error));
    int across = lines[0].count, good = 0, wanted = (across - 1) * (lines[1].count - 1);

    for (size_t q = 0; q < quads.count; q++) {
        int vertex[4], first = across * lines[1].count;
        for (int k = 0; k < 4; k++) {
            aw_gmsh_node node = nodes.items[aw_gmsh_node_index(&nodes, quads.nodes[4 * q + k])];
            vertex[k] = (int)(lround(node.y) * across + lround(node.x));
            first = vertex[k] < first ? vertex[k] : first;
        }
        int cell = first - first / across;
        if (cell >= wanted ||
            vertex[0] + vertex[1] + vertex[2] + vertex[3] != 4 * first + 2 * across + 2)
            break;
        good += !cells[cell][3];
        for (int k = 0; k < 4; k++)
            cells[cell][(vertex[k] % across != first % across) +
                        2 * (vertex[k] >= first + across)] = vertex[k];
    }
    if (good != wanted)
        return AW_FAIL("Gmsh made %d of the grid's %d quadrilaterals; use a Gmsh from 4.8 on", good,
                       wanted);
    return AW_OK;
}

static aw_status call_gmsh(const aw_numbers *lines, aw_grid_cache *cache, aw_error *error)
{
    AW_PLAIN_LOCALE;
    AW_SCRATCH(scratch);
    if (cache->cells > 1e6) {
        aw_pool_clear(&cache->pool);
        *cache = (aw_grid_cache){.cells = 0};
    }
    const aw_gmsh *gmsh = NULL;
    AW_TRY(aw_gmsh_open(&scratch, &gmsh, error));
    int entity[2] = {0, 1}, code = 0;
    AW_GMSH(ModelGeoAddPoint, 0, 0, 0, 0, entity[1]);
    for (int axis = 0; axis < 2; axis++)
        AW_TRY(sweep(gmsh, &lines[axis], axis, entity, error));
    gmsh->ModelGeoSynchronize(&code);
    if (code)
        return aw_gmsh_failed(gmsh, error);
    AW_GMSH(ModelMeshGenerate, 2);
    aw_grid_topology made = {{lines[0].count, lines[1].count}, NULL};
    AW_NEW(&cache->pool, made.quads, (size_t)made.lines[0] * made.lines[1]);
    cache->cells += (double)made.lines[0] * made.lines[1];
    AW_TRY(collect(gmsh, lines, made.quads, error));
    AW_APPEND(&cache->pool, cache->known, made);
    return AW_OK;
}

/* Takes out the cells of voids, and the vertices that only they had. */
static aw_status hollow_out(const aw_model *model, aw_mesh *mesh, aw_error *error)
{
    AW_SCRATCH(scratch);
    int kept = 0, vertices = 0, *numbers = NULL;
    for (int c = 0; c < mesh->cell_count; c++)
        if (!model->materials.items[mesh->cells[c].material].hollow)
            mesh->cells[kept++] = mesh->cells[c];
    if (kept == mesh->cell_count)
        return AW_OK;
    if (!kept)
        return AW_REFUSE_AT(model, "domain.regions",
                            "the voids leave no ground; make them smaller");
    AW_NEW(&scratch, numbers, mesh->vertex_count);
    for (int k = 0; k < 4 * kept; k++) {
        int *vertex = &mesh->cells[k / 4].vertex[k % 4];
        numbers[*vertex] = numbers[*vertex] ? numbers[*vertex] : ++vertices;
        *vertex = numbers[*vertex] - 1;
    }
    mesh->cell_count = mesh->regular_count = kept;
    mesh->vertex_count = vertices;
    return AW_OK;
}

aw_status aw_mesh_generate(const aw_model *model, aw_grid_cache *cache, aw_mesh *mesh,
                           aw_error *error)
{
    const aw_numbers *lines = model->mesh.lines;
    int known = 0;
    while (known < cache->known.count && (cache->known.items[known].lines[0] != lines[0].count ||
                                          cache->known.items[known].lines[1] != lines[1].count))
        known++;
    if (known == cache->known.count) {
        AW_TRY(call_gmsh(lines, cache, error));
        known = cache->known.count - 1;
    }
    int across = lines[0].count, columns = across - 1, rows = lines[1].count - 1;
    *mesh = (aw_mesh){.pool = model->pool,
                      .cell_count = columns * rows,
                      .regular_count = columns * rows,
                      .vertex_count = across * (rows + 1),
                      .axis = !aw_given(model->domain.left)};
    for (int axis = 0; axis < 2; axis++)
        mesh->extent[axis] =
            (aw_range){lines[axis].items[0], lines[axis].items[lines[axis].count - 1]};
    static const uint64_t tag_of[] = {[AW_ABSORBING] = AW_TAG_ABSORBING, [AW_FIXED] = AW_TAG_FIXED};
    int bottom = aw_model_edge_kind(model, AW_BOTTOM), top = aw_model_edge_kind(model, AW_TOP);
    AW_NEW(mesh->pool, mesh->cells, mesh->cell_count);
    for (int c = 0; c < mesh->cell_count; c++) {
        aw_cell *cell = &mesh->cells[c];
        aw_point p[4];
        for (int k = 0; k < 4; k++) {
            int vertex = cell->vertex[k] = cache->known.items[known].quads[c][k];
            p[k] = (aw_point){lines[0].items[vertex % across], lines[1].items[vertex / across]};
        }
        cell->shape = aw_shape_from_corners((aw_point[]){p[0], p[1], p[3], p[2]});
        cell->material = aw_model_material_at(model, cell->shape.node[4]);
        cell->tags[0] = c < columns ? tag_of[bottom] : 0;
        cell->tags[1] = c % columns == columns - 1 ? tag_of[model->domain.side] : 0;
        cell->tags[2] = c / columns == rows - 1 ? tag_of[top] : 0;
        cell->tags[3] = c % columns == 0 && !mesh->axis ? tag_of[model->domain.side] : 0;
    }
    AW_TRY(hollow_out(model, mesh, error));
    return aw_mesh_connect_sound(mesh, error);
}
