#include "solve/likeness.h"

#include "base/hash.h"
#include "case/edge.h"

#include <stdlib.h>

uint64_t aw_cell_likeness(const aw_model *model, const aw_cell *cell)
{
    const aw_point *node = cell->shape.node;
    double size = fabs(node[8].r - node[0].r) + fabs(node[8].z - node[0].z);
    double grain = exp2(round(log2(size)) - 29);
    /* Multi-axial damping, too, depends only on the depth into its layer. */
    bool along_r = aw_is_axisymmetric(model) || cell->layers & (1U << AW_SIDE | 1U << AW_LEFT);
    bool along_z =
        cell->layers & (1U << AW_BOTTOM | 1U << AW_TOP) || aw_cell_medium(model, cell)->ends;
    double words[2 + 2 * 9] = {cell->layers, grain};
    for (int k = 0; k < 9; k++) {
        words[2 + 2 * k] = round((node[k].r - (along_r ? 0 : node[0].r)) / grain) + 0.0;
        words[3 + 2 * k] = round((node[k].z - (along_z ? 0 : node[0].z)) / grain) + 0.0;
    }
    return aw_hash(0, words, sizeof words);
}

typedef struct {
    uint64_t likeness;
    int cell, first; /* the second: of the cells that are like it */
} entry;

static int by_likeness(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    return a->likeness != b->likeness ? (a->likeness > b->likeness) - (a->likeness < b->likeness)
                                      : a->cell - b->cell;
}

static int by_first(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    return a->first != b->first ? a->first - b->first : a->cell - b->cell;
}

aw_status aw_cells_by_likeness(aw_pool *pool, const aw_model *model, const aw_mesh *mesh, int **out,
                               aw_error *error)
{
    entry *all = NULL;
    AW_NEW(pool, all, mesh->cell_count);
    AW_NEW(pool, *out, mesh->cell_count);
    for (int c = 0; c < mesh->cell_count; c++) {
        const int kind[] = {mesh->cells[c].mode, mesh->cells[c].outside};
        all[c] = (entry){aw_hash(aw_cell_likeness(model, &mesh->cells[c]), kind, sizeof kind), c};
    }
    qsort(all, (size_t)mesh->cell_count, sizeof *all, by_likeness);
    for (int k = 0; k < mesh->cell_count; k++)
        all[k].first = k && all[k - 1].likeness == all[k].likeness ? all[k - 1].first : all[k].cell;
    qsort(all, (size_t)mesh->cell_count, sizeof *all, by_first);
    for (int k = 0; k < mesh->cell_count; k++)
        (*out)[k] = all[k].cell;
    return AW_OK;
}
