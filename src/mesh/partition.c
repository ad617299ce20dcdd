#include "mesh/partition.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
    double key;
    int cell;
} entry;

static int by_key(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->cell - b->cell;
}

static void bisect(const aw_mesh *mesh, entry *cells, int count, int first, int parts, int *owner)
{
    if (parts == 1 || count == 0) {
        for (int i = 0; i < count; i++)
            owner[cells[i].cell] = first;
        return;
    }
    aw_range r = {INFINITY, -INFINITY}, z = r;
    for (int i = 0; i < count; i++) {
        aw_point centre = mesh->cells[cells[i].cell].shape.node[4];
        r = (aw_range){fmin(r.low, centre.r), fmax(r.high, centre.r)};
        z = (aw_range){fmin(z.low, centre.z), fmax(z.high, centre.z)};
    }
    for (int i = 0; i < count; i++) {
        aw_point centre = mesh->cells[cells[i].cell].shape.node[4];
        cells[i].key = r.high - r.low >= z.high - z.low ? centre.r : centre.z;
    }
    qsort(cells, (size_t)count, sizeof *cells, by_key);
    int half = parts / 2, cut = (int)((long)count * half / parts);
    bisect(mesh, cells, cut, first, half, owner);
    bisect(mesh, cells + cut, count - cut, first + half, parts - half, owner);
}

aw_status aw_mesh_partition(const aw_mesh *mesh, int parts, int *owner, aw_error *error)
{
    assert(parts > 0 && mesh->regular_count <= mesh->cell_count);
    AW_SCRATCH(scratch);
    entry *cells = NULL;
    AW_NEW(&scratch, cells, mesh->cell_count);
    int count = 0, regular = 0, *next = NULL;
    for (int c = 0; c < mesh->cell_count; c++)
        if (!mesh->cells[c].mode) {
            cells[count++].cell = c;
            regular += c < mesh->regular_count;
        }
    bisect(mesh, cells, regular, 0, parts, owner);
    bisect(mesh, cells + regular, count - regular, 0, parts, owner);
    /* Every mode has its cells in the order of the first. */
    AW_NEW(&scratch, next, mesh->cell_count / (count ? count : 1));
    for (int c = 0; c < mesh->cell_count; c++) {
        int *twin = &next[mesh->cells[c].mode];
        while (mesh->cells[*twin].mode)
            ++*twin;
        owner[c] = owner[(*twin)++];
    }
    return AW_OK;
}
