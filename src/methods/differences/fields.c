#include "methods/differences/fields.h"

#include <string.h>

static int length_of(const aw_staggered *grid, int d)
{
    return grid->own.high[d] - grid->own.low[d];
}

static aw_status create_slab(aw_pool *pool, aw_fields *f, int d, aw_error *error)
{
    const aw_staggered *grid = &f->grid;
    aw_slab *slab = &f->slabs[d];
    int nodes = length_of(grid, d) + 2;
    AW_NEW(pool, slab->slots, nodes);
    for (int half = 0; half < 2; half++)
        AW_NEW(pool, slab->taps[half], nodes);
    for (int i = 0; i < nodes; i++) {
        int cell[3];
        const aw_pml_profile *layers[3];
        memcpy(cell, grid->brick->regular.low, sizeof cell);
        cell[d] = grid->own.low[d] + i - 1;
        aw_brick_layers(grid->brick, cell, layers);
        slab->slots[i] = layers[d] ? slab->count++ : -1;
        if (layers[d])
            for (int half = 0; half < 2; half++) {
                double at[3] = {0};
                aw_filter filters[3];
                at[d] = grid->brick->lines[d].items[0] + (cell[d] + half / 2.0) * grid->spacing;
                aw_brick_stretch(grid->brick, cell, at, filters);
                aw_recurrence own = aw_filter_stepped(aw_filter_inverse(filters[d]), &f->scheme);
                memcpy(slab->taps[half][slab->slots[i]],
                       (float[]){(float)own.gain, (float)own.decay, (float)own.feed},
                       sizeof **slab->taps);
            }
    }
    slab->size = grid->size / (size_t)nodes * (size_t)slab->count;
    for (int k = 0; k < 6; k++) {
        AW_NEW(pool, slab->filtered[k], d ? slab->size : 0);
        AW_NEW(pool, slab->histories[k], slab->size);
    }
    return AW_OK;
}

/* With a gap, so that no two threads write to one line of the cache. */
static size_t room_size(const aw_staggered *grid)
{
    return ((AW_TENSOR + 1) * grid->strides[1] / AW_WIDEST_BYTES + 2) * AW_WIDEST_BYTES;
}

aw_status aw_fields_create(aw_pool *pool, aw_fields *f, int threads, aw_error *error)
{
    enum { FOR_A_THREAD = 5000 }; /* nodes */
    const aw_staggered *grid = &f->grid;
    const aw_model *model = grid->brick->model;
    f->scheme = (aw_newmark){.step = model->time.step, .gamma = 0.5};
    AW_TRY(aw_averages_create(pool, grid->brick, &f->averages, error));
    for (int k = 0; k < AW_TENSOR; k++) {
        AW_NEW(pool, f->stress[k], grid->size);
        AW_NEW(pool, *(k < 3 ? &f->u[k] : &f->increment[k - 3]), grid->size);
    }
    AW_NEW(pool, f->memory, grid->size * AW_TENSOR * f->averages.terms);
    AW_TRY(aw_team_create(pool, (int)fmin(threads, (double)grid->size / FOR_A_THREAD), &f->team,
                          error));
    AW_NEW(pool, f->rooms, room_size(grid) * aw_team_size(f->team));
    AW_NEW(pool, f->energies, length_of(grid, 2));
    for (int d = 0; d < 3; d++)
        AW_TRY(create_slab(pool, f, d, error));
    return AW_OK;
}

/* The k-th field that direction d filters: a displacement, or a stress. */
static float *field_of(const aw_fields *f, int d, int k)
{
    return k < 3 ? f->u[k] : f->stress[aw_tensor_index(d, k - 3)];
}

/* Whether it lies half a cell on, along d. */
static bool is_between(int d, int k)
{
    return k < 3 ? k == d : k - 3 != d;
}

/* Where a slab along y or z has row j of plane k, both from the rim on; or -1. */
static ptrdiff_t slab_row(const aw_fields *f, int d, int j, int k)
{
    const aw_slab *slab = &f->slabs[d];
    ptrdiff_t slot = slab->slots[d == 1 ? j : k], rows = length_of(&f->grid, 1) + 2;
    return slot < 0 ? -1
                    : (ptrdiff_t)f->grid.strides[1] *
                          (d == 1 ? k * (ptrdiff_t)slab->count + slot : slot * rows + j);
}

AW_WIDEST static void filter_row(int count, const float *tap, const float *restrict in,
                                 float *restrict history, float *restrict out)
{
    float gain = tap[0], decay = tap[1], feed = tap[2];
    for (int i = 0; i < count; i++) {
        out[i] = gain * in[i] + history[i];
        history[i] = decay * history[i] + feed * in[i];
    }
}

/* Half of a step: the stresses from the displacements or, if `moving`, the other way. */
typedef struct {
    const aw_fields *fields;
    bool moving, measure;
} half_step;

/* Filters three fields along y and z, in one plane from the rim on. */
static void filter_plane(int z, int thread, void *context)
{
    const half_step *half = context;
    const aw_fields *f = half->fields;
    int rows = length_of(&f->grid, 1) + 2;
    size_t width = f->grid.strides[1];
    (void)thread;
    for (int d = 1; d < 3; d++)
        for (int k = 3 * half->moving; k < 3 * half->moving + 3; k++)
            for (int j = 0; j < rows; j++) {
                const aw_slab *slab = &f->slabs[d];
                ptrdiff_t at = slab_row(f, d, j, z);
                if (at >= 0)
                    filter_row((int)width,
                               slab->taps[is_between(d, k)][slab->slots[d == 1 ? j : z]],
                               field_of(f, d, k) + ((size_t)z * rows + j) * width,
                               slab->histories[k] + at, slab->filtered[k] + at);
            }
}

/* The two rows whose difference is the derivative along d of the k-th field, in row j of plane z.
 * Along x the row is filtered here, into `room`. */
static void find_rows(const aw_fields *f, int d, int k, int j, int z, float *room,
                      const float *out[2])
{
    const aw_slab *slab = &f->slabs[d];
    size_t width = f->grid.strides[1], row = (size_t)z * (length_of(&f->grid, 1) + 2) + (size_t)j;
    const float *own = field_of(f, d, k) + row * width;
    int back = is_between(d, k);
    if (d)
        for (int side = 0; side < 2; side++) {
            int shift = side - back;
            ptrdiff_t at = slab_row(f, d, j + (d == 1) * shift, z + (d == 2) * shift);
            out[side] =
                1 + (at < 0 ? own + shift * (ptrdiff_t)f->grid.strides[d] : slab->filtered[k] + at);
        }
    if (d)
        return;
    memcpy(room, own, width * sizeof *room);
    float *history = slab->histories[k] + row * (size_t)slab->count;
    for (int slot = 0, i = 0; slot < slab->count; slot++, i++) {
        i = slab->slots[i] < 0 ? (int)width - (slab->count - slot) : i;
        const float *tap = slab->taps[back][slot];
        room[i] = tap[0] * own[i] + history[slot];
        history[slot] = tap[1] * history[slot] + tap[2] * own[i];
    }
    out[0] = room + 1 - back;
    out[1] = out[0] + 1;
}

AW_INLINE void subtract(int count, float scale, bool add, const float *const rows[2],
                        float *restrict out)
{
    const float *restrict low = rows[0], *restrict high = rows[1];
    for (int i = 0; i < count; i++)
        out[i] = (add ? out[i] : 0) + scale * (high[i] - low[i]);
}

/* Adds moduli times a strain to the stress of some nodes, or with `first` sets it. The strain's
 * components lie `width` apart. */
AW_INLINE void add_stress(int count, const aw_orthotropic *moduli, const float *restrict strain,
                          size_t width, bool first, float *const stress[AW_TENSOR])
{
    for (size_t c = 0; c < 3; c++) {
        float *restrict normal = stress[c], *restrict shear = stress[3 + c];
        const float on_x = (float)moduli->normal[c][0], on_y = (float)moduli->normal[c][1],
                    on_z = (float)moduli->normal[c][2], on_shear = (float)moduli->shear[c];
        for (int i = 0; i < count; i++)
            normal[i] = (first ? 0 : normal[i]) + on_x * strain[i] + on_y * strain[width + i] +
                        on_z * strain[2 * width + i];
        for (int i = 0; i < count; i++)
            shear[i] = (first ? 0 : shear[i]) + on_shear * strain[(3 + c) * width + i];
    }
}

AW_INLINE void remember(int count, const aw_recurrence *term, const float *restrict strain,
                        float *restrict memory)
{
    float loss = (float)(1 - term->decay), feed = (float)term->feed;
    for (int i = 0; i < count; i++)
        memory[i] += feed * strain[i] - loss * memory[i];
}

/* The stress of some nodes of one medium, from the strains in the room. */
AW_INLINE void hooke(const aw_fields *f, const float *room, const aw_node_medium *medium, size_t at,
                     int from, int count)
{
    size_t width = f->grid.strides[1];
    const float *strain = room + from;
    float *stress[AW_TENSOR],
        *memory = f->memory + (at - 1) * AW_TENSOR * f->averages.terms + 1 + from;
    for (int c = 0; c < AW_TENSOR; c++)
        stress[c] = f->stress[c] + at + from;
    add_stress(count, &medium->gain, strain, width, true, stress);
    for (int k = 0; k < medium->terms.count; k++, memory += AW_TENSOR * width) {
        add_stress(count, &medium->terms.items[k].moduli, memory, width, false, stress);
        for (size_t c = 0; c < AW_TENSOR; c++)
            remember(count, &medium->terms.items[k].stepped, strain + c * width,
                     memory + c * width);
    }
}

/* The medium of node `from` in row j of plane k, and in *end the end of the nodes that share it. */
static const aw_node_medium *find_run(const aw_fields *f, int j, int k, int from, int *end)
{
    const aw_box *own = &f->grid.own;
    int node[] = {own->low[0] + from, own->low[1] + j - 1, own->low[2] + k - 1};
    const aw_node_medium *medium = aw_averages_at(&f->averages, node);
    if (f->averages.kind_counts[0] == 1)
        node[0] = own->high[0];
    while (node[0] < own->high[0] && aw_averages_at(&f->averages, node) == medium)
        node[0]++;
    *end = node[0] - own->low[0];
    return medium;
}

const aw_node_medium *aw_fields_medium(const aw_fields *f, size_t index)
{
    int node[3];
    for (int d = 2; d >= 0; d--) {
        node[d] = f->grid.own.low[d] - 1 + (int)(index / f->grid.strides[d]);
        index %= f->grid.strides[d];
    }
    return aw_averages_at(&f->averages, node);
}

/* `regular` is the nodes of the row whose energy counts. */
AW_WIDEST static void stress_row(const aw_fields *f, int j, int k, const int regular[2],
                                 float *room, double *energy)
{
    size_t width = f->grid.strides[1], at = 1 + j * width + k * f->grid.strides[2];
    int count = length_of(&f->grid, 0);
    for (int q = 0; q < 9; q++) {
        const float *rows[2];
        find_rows(f, q % 3, q / 3, j, k, room + AW_TENSOR * width, rows);
        subtract(count, (float)(1 / f->grid.spacing), q % 3 < q / 3, rows,
                 room + aw_tensor_index(q % 3, q / 3) * width);
    }
    for (int from = 0, end = 0; from < count; from = end) {
        const aw_node_medium *medium = find_run(f, j, k, from, &end);
        hooke(f, room, medium, at, from, end - from);
    }
    for (size_t c = 0; c < AW_TENSOR; c++)
        for (int i = regular[0]; i < regular[1]; i++)
            *energy += (double)f->stress[c][at + i] * room[c * width + i];
}

AW_WIDEST static void move_row(const aw_fields *f, int j, int k, const int regular[2], float *room,
                               double *energy)
{
    size_t width = f->grid.strides[1], at = 1 + j * width + k * f->grid.strides[2];
    int count = length_of(&f->grid, 0);
    double squared = f->scheme.step * f->scheme.step;
    for (int c = 0; c < 3; c++) {
        float *restrict force = room, *restrict u = f->u[c] + at,
                        *restrict increment = f->increment[c] + at;
        for (int d = 0; d < 3; d++) {
            const float *rows[2];
            find_rows(f, d, 3 + c, j, k, room + AW_TENSOR * width, rows);
            subtract(count, (float)(squared / f->grid.spacing), d > 0, rows, force);
        }
        for (int from = 0, end = 0; from < count; from = end) {
            double density = find_run(f, j, k, from, &end)->density[c];
            float over_density = (float)(1 / density);
            for (int i = from > regular[0] ? from : regular[0]; i < end && i < regular[1]; i++)
                *energy += density / squared * pow(increment[i] + force[i] * over_density / 2, 2);
            for (int i = from; i < end; i++)
                u[i] += increment[i] += force[i] * over_density;
        }
    }
}

static void step_plane(int z, int thread, void *context)
{
    const half_step *half = context;
    const aw_fields *f = half->fields;
    const aw_box *own = &f->grid.own, regular = aw_box_within(f->grid.brick->regular, *own);
    double energy = 0;
    for (int y = 0; y < length_of(&f->grid, 1); y++) {
        bool counts =
            half->measure &&
            aw_box_holds(&regular, (int[]){regular.low[0], own->low[1] + y, own->low[2] + z});
        const int span[] = {counts * (regular.low[0] - own->low[0]),
                            counts * (regular.high[0] - own->low[0])};
        (half->moving ? move_row : stress_row)(f, y + 1, z + 1, span,
                                               f->rooms + thread * room_size(&f->grid), &energy);
    }
    f->energies[z][!half->moving] = energy;
}

void aw_fields_step(aw_fields *f, bool measure)
{
    int planes = length_of(&f->grid, 2);
    for (int moving = 0; moving < 2; moving++) {
        half_step half = {f, moving, measure};
        for (int d = 0; d < 3; d++)
            for (int k = 3 * moving; k < 3 * moving + 3; k++)
                aw_staggered_exchange(&f->grid, d, field_of(f, d, k));
        aw_team_run(f->team, planes + 2, filter_plane, &half);
        aw_team_run(f->team, planes, step_plane, &half);
    }
    for (int k = 0; k < 2 && measure; k++) {
        f->energy[k] = 0;
        for (int z = 0; z < planes; z++)
            f->energy[k] += f->energies[z][k];
    }
}

typedef struct {
    aw_fields *fields;
    aw_archive *archive;
    double *values;
    int64_t *keys;
} stage;

/* A history along d, or with -1 a whole field, whose rows are `spread` rows apart. Those of a rim
 * are a neighbour's too. */
static aw_status archive_array(const stage *s, float *numbers, int d, size_t spread,
                               aw_error *error)
{
    const aw_staggered *grid = &s->fields->grid;
    const int *whole = grid->whole.high;
    aw_box nodes = grid->own;
    if (d >= 0) {
        nodes.low[d]--;
        nodes.high[d]++;
        nodes = aw_box_within(nodes, grid->whole);
    }
    for (int back = 0; back < 2; back++) {
        size_t count = 0;
        AW_FOR_BOX (node, nodes) {
            size_t at = aw_staggered_index(grid, node), x = at % grid->strides[1],
                   row = at / grid->strides[1];
            int slot = d < 0 ? 0 : s->fields->slabs[d].slots[node[d] - grid->own.low[d] + 1];
            if (slot < 0)
                continue;
            at = d < 0    ? row * spread * grid->strides[1] + x
                 : d == 0 ? row * (size_t)s->fields->slabs[0].count + (size_t)slot
                          : (size_t)slab_row(s->fields, d, node[1] - grid->own.low[1] + 1,
                                             node[2] - grid->own.low[2] + 1) +
                                x;
            s->keys[count] = ((int64_t)node[2] * whole[1] + node[1]) * whole[0] + node[0];
            if (back)
                numbers[at] = (float)s->values[count];
            s->values[count++] = numbers[at];
        }
        if (!back)
            AW_TRY(s->archive->spread(
                s->archive, s->values,
                &(aw_layout){s->keys, count, (int64_t)aw_box_cells(grid->whole)}, error));
    }
    return AW_OK;
}

static aw_status make_room(aw_pool *pool, stage *s, aw_error *error)
{
    AW_NEW(pool, s->values, s->fields->grid.size);
    AW_NEW(pool, s->keys, s->fields->grid.size);
    return AW_OK;
}

aw_status aw_fields_archive(aw_fields *f, aw_archive *archive, aw_error *error)
{
    AW_SCRATCH(scratch);
    stage s = {f, archive};
    size_t memories = (size_t)AW_TENSOR * f->averages.terms;
    AW_TRY(aw_comm_agree(f->grid.comm, make_room(&scratch, &s, error), error));
    for (int k = 0; k < 6; k++) {
        AW_TRY(archive_array(&s, k < 3 ? f->u[k] : f->increment[k - 3], -1, 1, error));
        for (int d = 0; d < 3; d++)
            AW_TRY(archive_array(&s, f->slabs[d].histories[k], d, 1, error));
    }
    for (size_t k = 0; k < memories; k++)
        AW_TRY(archive_array(&s, f->memory + k * f->grid.strides[1], -1, memories, error));
    return AW_OK;
}
