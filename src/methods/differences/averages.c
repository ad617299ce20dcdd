#include "methods/differences/averages.h"

/* One material in a cell. Its own strain is `pattern` times the cell's. */
typedef struct {
    const aw_medium *medium;
    double share;
    aw_orthotropic pattern;
} part;

typedef AW_LIST(part) parts;

static aw_orthotropic isotropic(double p_modulus, double shear)
{
    double lame = p_modulus - 2 * shear;
    return (aw_orthotropic){
        {{p_modulus, lame, lame}, {lame, p_modulus, lame}, {lame, lame, p_modulus}},
        {shear, shear, shear}};
}

static const aw_orthotropic identity = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {1, 1, 1}};

/* Adds a part's share of the energy, share·Aᵀ·C·A, for the pattern A. With `shear` at -1 only the
 * normal moduli are added, and otherwise only that shear modulus. */
static void add_moduli(const part *own, aw_orthotropic moduli, int shear, aw_orthotropic *sum)
{
    const aw_orthotropic *a = &own->pattern;
    if (shear >= 0) {
        sum->shear[shear] += own->share * a->shear[shear] * moduli.shear[shear] * a->shear[shear];
        return;
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 9; k++)
                sum->normal[i][j] += own->share * a->normal[k / 3][i] *
                                     moduli.normal[k / 3][k % 3] * a->normal[k % 3][j];
}

static aw_orthotropic moduli_at(const aw_medium *medium, double omega)
{
    aw_medium frozen = aw_medium_frozen(medium, omega);
    return isotropic(frozen.c11, frozen.c44);
}

/* The parts of one bed, among those of a cell. */
typedef struct {
    int first, end;
    double share;
    aw_orthotropic moduli;
} bed;

/* Beds across axis n share their strains along the beds, and the stresses that act across them.
 * That gives the pattern of each, which then multiplies those of its parts. */
static void laminate(const bed *beds, int count, int n, part *all)
{
    double compliance = 0, coupling[3] = {0}, shear_compliance[3] = {0};
    for (const bed *b = beds; b < beds + count; b++) {
        compliance += b->share / b->moduli.normal[n][n];
        for (int k = 0; k < 3; k++) {
            coupling[k] += b->share * b->moduli.normal[n][k] / b->moduli.normal[n][n];
            shear_compliance[k] += b->share / b->moduli.shear[k];
        }
    }
    for (const bed *b = beds; b < beds + count; b++) {
        const double *row = b->moduli.normal[n];
        double across[3]; /* the bed's strain along n, for each of the cell's normal strains */
        for (int k = 0; k < 3; k++)
            across[k] = (coupling[k] / compliance - (k == n ? 0 : row[k])) / row[n];
        for (part *own = all + b->first; own < all + b->end; own++) {
            own->share *= b->share;
            for (int i = 0; i < 3; i++) {
                double *strain = own->pattern.normal[i], on_n = strain[n];
                for (int k = 0; k < 3; k++)
                    strain[k] = (k == n ? 0 : strain[k]) + on_n * across[k];
            }
            for (int t = 1; t < 3; t++) {
                int k = aw_tensor_index(n, (n + t) % 3) - 3;
                own->pattern.shear[k] /= b->moduli.shear[k] * shear_compliance[k];
            }
        }
    }
}

/* Appends the parts of a box, which is one piece along every axis after `axis`. */
static aw_status mix(aw_pool *pool, const aw_ground *ground, const aw_range box[3], int axis,
                     parts *out, aw_error *error)
{
    if (axis < 0) {
        const double middle[] = {(box[0].low + box[0].high) / 2, (box[1].low + box[1].high) / 2,
                                 (box[2].low + box[2].high) / 2};
        int material = aw_ground_material(ground, middle);
        AW_APPEND(pool, *out,
                  (part){&ground->model->materials.items[material].medium, 1, identity});
        return AW_OK;
    }
    AW_LIST(bed) beds = {0};
    aw_range piece[] = {box[0], box[1], box[2]};
    for (; piece[axis].low < box[axis].high; piece[axis].low = piece[axis].high) {
        piece[axis].high =
            aw_ground_piece_end(ground, axis, (aw_range){piece[axis].low, box[axis].high});
        bed own = {.first = out->count,
                   .share =
                       (piece[axis].high - piece[axis].low) / (box[axis].high - box[axis].low)};
        AW_TRY(mix(pool, ground, piece, axis - 1, out, error));
        own.end = out->count;
        for (const part *p = out->items + own.first; p < out->items + own.end; p++)
            for (int shear = -1; shear < 3; shear++)
                add_moduli(p, moduli_at(p->medium, ground->omega), shear, &own.moduli);
        AW_APPEND(pool, beds, own);
    }
    if (beds.count > 1)
        laminate(beds.items, beds.count, axis, out->items);
    return AW_OK;
}

/* The k-th term of a material joins a term of the node that has its pole. In a node of one material
 * the terms thus keep their order, which is that of their histories in a checkpoint. */
static aw_status add_term(aw_pool *pool, const part *own, int k, int shear, aw_node_medium *out,
                          aw_error *error)
{
    const aw_relaxation *term = &own->medium->terms.items[k];
    int slot = k < out->terms.count ? k : out->terms.count;
    while (slot < out->terms.count && out->terms.items[slot].pole != term->pole)
        slot++;
    if (slot == out->terms.count)
        AW_APPEND(pool, out->terms, (aw_node_term){.pole = term->pole});
    aw_orthotropic moduli = isotropic(term->p * own->medium->c11, term->s * own->medium->c44);
    add_moduli(own, moduli, shear, &out->terms.items[slot].moduli);
    return AW_OK;
}

/* Each part keeps its own loss. The patterns are those of the typical frequency, and as the energy
 * is least for them, their error at other frequencies is of second order. */
static aw_status add_average(aw_pool *pool, const aw_ground *ground, const parts *cell, int shear,
                             aw_node_medium *out, aw_error *error)
{
    const aw_newmark scheme = {.step = ground->model->time.step, .gamma = 0.5};
    for (const part *own = cell->items; own < cell->items + cell->count; own++) {
        const aw_medium *medium = own->medium;
        AW_SCRATCH(scratch);
        aw_law law;
        AW_TRY(aw_law_create(&scratch, medium, &scheme, &law, error));
        add_moduli(own, moduli_at(medium, ground->omega), shear, &out->typical);
        add_moduli(own, moduli_at(medium, 1e40), shear, &out->instant);
        add_moduli(own, isotropic(law.gain_p * medium->c11, law.gain_s * medium->c44), shear,
                   &out->gain);
        for (int k = 0; k < medium->terms.count; k++)
            AW_TRY(add_term(pool, own, k, shear, out, error));
    }
    for (aw_node_term *term = out->terms.items; term < out->terms.items + out->terms.count; term++)
        term->stepped = aw_relaxation_stepped(term->pole, &scheme);
    return AW_OK;
}

/* A node has seven cells. Bit d of `shifts` moves one by half a cell along axis d. */
static aw_status average_node(aw_pool *pool, const aw_averages *averages, const int node[3],
                              aw_node_medium *out, aw_error *error)
{
    for (unsigned shifts = 0; shifts < 7; shifts++) {
        AW_SCRATCH(scratch);
        aw_range box[3];
        parts cell = {0};
        for (int d = 0; d < 3; d++) {
            double low = node[d] - (shifts >> d & 1 ? 0 : 0.5);
            box[d] = (aw_range){averages->origin[d] + low * averages->spacing,
                                averages->origin[d] + (low + 1) * averages->spacing};
        }
        AW_TRY(mix(&scratch, &averages->ground, box, 2, &cell, error));
        int first = shifts & 1 ? 0 : shifts & 2 ? 1 : 2, last = shifts & 4 ? 2 : shifts & 2 ? 1 : 0;
        if (!shifts || first != last)
            AW_TRY(add_average(pool, &averages->ground, &cell,
                               shifts ? aw_tensor_index(first, last) - 3 : -1, out, error));
        else
            for (int k = 0; k < cell.count; k++)
                out->density[first] += cell.items[k].share * cell.items[k].medium->density;
    }
    return AW_OK;
}

/* What the cells of some nodes in a row cover. */
static aw_range span_of(const aw_averages *averages, int axis, int first, int last)
{
    return (aw_range){averages->origin[axis] + (first - 0.5) * averages->spacing,
                      averages->origin[axis] + (last + 1) * averages->spacing};
}

/* Neighbours are of one kind if no plane cuts their cells. `firsts` gets each kind's first node. */
static aw_status sort_nodes(aw_pool *pool, aw_averages *averages, int axis, int **firsts,
                            aw_error *error)
{
    AW_NEW(pool, averages->kinds[axis], averages->nodes[axis]);
    AW_NEW(pool, *firsts, averages->nodes[axis]);
    for (int i = 0; i < averages->nodes[axis]; i++) {
        aw_range span = span_of(averages, axis, i - 1, i);
        if (i == 0 || aw_ground_piece_end(&averages->ground, axis, span) < span.high)
            (*firsts)[averages->kind_counts[axis]++] = i;
        averages->kinds[axis][i] = averages->kind_counts[axis] - 1;
    }
    return AW_OK;
}

/* `uniform` holds the medium of each material's own nodes, once there is one. */
static aw_status find_medium(aw_pool *pool, const aw_averages *averages, const int node[3],
                             const aw_node_medium **uniform, const aw_node_medium **out,
                             aw_error *error)
{
    aw_range box[3];
    double at[3];
    for (int d = 0; d < 3; d++) {
        box[d] = span_of(averages, d, node[d], node[d]);
        at[d] = (box[d].low + box[d].high) / 2;
    }
    int material = aw_ground_material(&averages->ground, at);
    bool mixed = !aw_ground_is_all(&averages->ground, box, material);
    *out = uniform[material];
    if (*out && !mixed)
        return AW_OK;
    aw_node_medium *own = NULL;
    AW_NEW(pool, own, 1);
    *out = own;
    if (!mixed)
        uniform[material] = own;
    return average_node(pool, averages, node, own, error);
}

aw_status aw_averages_create(aw_pool *pool, const aw_brick *brick, aw_averages *out,
                             aw_error *error)
{
    const aw_node_medium **uniform = NULL;
    int *firsts[3];
    aw_box kinds = {.low = {0}};
    *out = (aw_averages){.spacing = brick->model->mesh.size};
    AW_TRY(aw_ground_create(pool, brick->model, &out->ground, error));
    for (int d = 0; d < 3; d++) {
        out->origin[d] = brick->lines[d].items[0];
        out->nodes[d] = brick->all.high[d];
        AW_TRY(sort_nodes(pool, out, d, &firsts[d], error));
        kinds.high[d] = out->kind_counts[d];
    }
    AW_NEW(pool, uniform, brick->model->materials.count);
    AW_NEW(pool, out->media, aw_box_cells(kinds));
    const aw_node_medium **next = out->media;
    AW_FOR_BOX (kind, kinds) {
        const int node[] = {firsts[0][kind[0]], firsts[1][kind[1]], firsts[2][kind[2]]};
        AW_TRY(find_medium(pool, out, node, uniform, next, error));
        out->terms = (*next)->terms.count > out->terms ? (*next)->terms.count : out->terms;
        next++;
    }
    return AW_OK;
}

static const aw_orthotropic *instant_beside(const aw_averages *averages, const int node[3],
                                            int axis, int shift)
{
    int other[] = {node[0], node[1], node[2]};
    other[axis] += shift;
    return &aw_averages_at(averages, other)->instant;
}

/* The sum of the magnitudes in a displacement's row of the stiffness, over its mass and times h².
 * By Gershgorin's theorem, no ω²h² is above the largest of these. */
static double row_sum(const aw_averages *averages, const int node[3], int c)
{
    double sum = 0;
    for (int end = 0; end < 2; end++) {
        const double *normal = instant_beside(averages, node, c, end)->normal[c];
        sum += 2 * normal[c];
        for (int k = 0; k < 4; k++) {
            int d = (c + 1 + k / 2) % 3;
            double shear =
                instant_beside(averages, node, d, -(k % 2))->shear[aw_tensor_index(c, d) - 3];
            sum += shear + fabs(normal[d] + shear);
        }
    }
    return sum / aw_averages_at(averages, node)->density[c];
}

/* Whether a node and both its neighbours have the kind of the node before those. */
static bool repeats(const aw_averages *averages, int axis, int i)
{
    const int *kinds = averages->kinds[axis];
    return i >= 2 && i + 1 < averages->nodes[axis] && kinds[i - 2] == kinds[i + 1];
}

double aw_averages_stable_step(const aw_averages *averages)
{
    const aw_box all = {.high = {averages->nodes[0], averages->nodes[1], averages->nodes[2]}};
    double most = 0;
    AW_FOR_BOX (node, all) {
        if (repeats(averages, 2, node[2]) || repeats(averages, 1, node[1]) ||
            repeats(averages, 0, node[0]))
            continue;
        for (int c = 0; c < 3; c++)
            most = fmax(most, row_sum(averages, node, c));
    }
    return 2 * averages->spacing / sqrt(most);
}
