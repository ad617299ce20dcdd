#include "methods/differences/stencil.h"

#include "element/basis.h"

enum {
    CENTRED = 6,   /* the nodes along an axis that a point is interpolated from */
    ONE_SIDED = 4, /* and beside an interface, where more would magnify the grid's error */
    WINDOW = 15,   /* the nodes along an axis that a stencil can reach */
    OUTPUTS = 3 + AW_TENSOR,
};

typedef struct {
    int at[3];
} node;

static node moved(node n, int axis, int by)
{
    n.at[axis] += by;
    return n;
}

typedef struct {
    const aw_averages *averages;
    double at[3], cells[3]; /* the point; and the same in cells from the grid's first node */
    aw_range room[3];       /* of its material, in cells */
    node corner;            /* of the window */
    double (*sums)[WINDOW][WINDOW][3][OUTPUTS];
    double shares[OUTPUTS]; /* what the term that is being added counts for in each output */
} builder;

/* These four add a multiple of a value on the grid. A shear strain is an engineering one. */
static void add_displacement(builder *b, int c, node n, double times)
{
    double *sums =
        b->sums[n.at[2] - b->corner.at[2]][n.at[1] - b->corner.at[1]][n.at[0] - b->corner.at[0]][c];
    for (int k = 0; k < OUTPUTS; k++)
        sums[k] += times * b->shares[k];
}

static void add_strain(builder *b, int c, int d, node n, double times)
{
    times /= b->averages->spacing;
    add_displacement(b, c, c == d ? n : moved(n, d, 1), times);
    add_displacement(b, c, c == d ? moved(n, c, -1) : n, -times);
    if (c != d) {
        add_displacement(b, d, moved(n, c, 1), times);
        add_displacement(b, d, n, -times);
    }
}

static void add_stress_row(builder *b, int c, int d, node n, double times)
{
    const aw_orthotropic *moduli = &aw_averages_at(b->averages, n.at)->typical;
    if (c != d)
        add_strain(b, c, d, n, times * moduli->shear[aw_tensor_index(c, d) - 3]);
    else
        for (int k = 0; k < 3; k++)
            add_strain(b, k, k, n, times * moduli->normal[c][k]);
}

static void add_acceleration(builder *b, int c, node n, double times)
{
    times /= b->averages->spacing * aw_averages_at(b->averages, n.at)->density[c];
    for (int d = 0; d < 3; d++) {
        add_stress_row(b, c, d, c == d ? moved(n, c, 1) : n, times);
        add_stress_row(b, c, d, c == d ? n : moved(n, d, -1), -times);
    }
}

/* Lagrange's weights along one axis. */
typedef struct {
    int first, count;
    double values[CENTRED], slopes[CENTRED];
} interpolant;

static bool is_thin(aw_range room)
{
    return room.high - room.low < ONE_SIDED;
}

/* For a field that lies on the nodes or, if `between`, half a cell further. */
static interpolant interpolate(const builder *b, int axis, bool between)
{
    static const double nodes[CENTRED] = {0, 1, 2, 3, 4, 5};
    double shift = between ? 0.5 : 0, x = b->cells[axis] - shift;
    int lowest = (int)ceil(b->room[axis].low - shift - 1e-6),
        highest = (int)floor(b->room[axis].high - shift + 1e-6);
    interpolant out = {(int)floor(x) + 1 - CENTRED / 2, CENTRED};
    if (!is_thin(b->room[axis]) && (out.first < lowest || out.first + CENTRED - 1 > highest)) {
        out.count = ONE_SIDED;
        out.first =
            (int)fmin(fmax(floor(x) + 1 - ONE_SIDED / 2.0, lowest), highest + 1 - ONE_SIDED);
    }
    aw_lagrange(nodes, out.count, x - out.first, out.values, out.slopes);
    for (int i = 0; i < out.count; i++)
        out.slopes[i] /= b->averages->spacing;
    return out;
}

static void clear_shares(builder *b)
{
    for (int k = 0; k < OUTPUTS; k++)
        b->shares[k] = 0;
}

static void build_in_one_material(builder *b)
{
    for (int c = 0; c < 3; c++) {
        const interpolant along[] = {interpolate(b, 0, c == 0), interpolate(b, 1, c == 1),
                                     interpolate(b, 2, c == 2)};
        const aw_box taps = {.high = {along[0].count, along[1].count, along[2].count}};
        AW_FOR_BOX (i, taps) {
            const double values[] = {along[0].values[i[0]], along[1].values[i[1]],
                                     along[2].values[i[2]]};
            clear_shares(b);
            b->shares[c] = values[0] * values[1] * values[2];
            for (int d = 0; d < 3; d++)
                b->shares[3 + aw_tensor_index(c, d)] =
                    along[d].slopes[i[d]] * values[(d + 1) % 3] * values[(d + 2) % 3];
            add_displacement(
                b, c, (node){{along[0].first + i[0], along[1].first + i[1], along[2].first + i[2]}},
                1);
        }
    }
}

/* Integrals across the beds, from a plane of the grid up to the point, with M = λ + 2μ. */
typedef struct {
    double length, density, over_shear, over_m, shear;
    double coupling; /* λ/M */
    double lateral;  /* 4μ(λ + μ)/M */
} integrals;

static aw_medium typical_at(const aw_ground *ground, const double at[3])
{
    const aw_material *material = &ground->model->materials.items[aw_ground_material(ground, at)];
    return aw_medium_frozen(&material->medium, ground->omega);
}

static integrals integrate(const builder *b, int axis, double from_cells)
{
    const aw_ground *ground = &b->averages->ground;
    integrals sum = {0};
    double at[] = {b->at[0], b->at[1], b->at[2]};
    aw_range rest = {b->averages->origin[axis] + from_cells * b->averages->spacing, b->at[axis]};
    while (rest.low < rest.high) {
        double end = aw_ground_piece_end(ground, axis, rest), h = end - rest.low;
        at[axis] = end - h / 2;
        const aw_medium m = typical_at(ground, at);
        sum.length += h;
        sum.density += h * m.density;
        sum.over_shear += h / m.c44;
        sum.over_m += h / m.c11;
        sum.shear += h * m.c44;
        sum.coupling += h * m.c13 / m.c11;
        sum.lateral += h * (m.c11 - m.c13 * m.c13 / m.c11);
        rest.low = end;
    }
    return sum;
}

/* Beds across axis n. The displacement and the traction are continuous across them, and the
 * equations of motion give their slopes. So each is carried from its last plane of the grid up to
 * the point, with what lies between. Those of u_t and σ_nn are whole planes, and the others half.
 */
typedef struct {
    int n, whole, half; /* `half` is the node that follows the half plane */
    integrals from_whole, from_half;
} crossing;

static void carry_displacement(builder *b, const crossing *x, int c, node column)
{
    int n = x->n;
    column.at[n] = c == n ? x->half : x->whole;
    if (c == n) {
        add_displacement(b, n, moved(column, n, -1), 1);
        add_stress_row(b, n, n, column, x->from_half.over_m);
        for (int t = 1; t < 3; t++)
            add_strain(b, (n + t) % 3, (n + t) % 3, column, -x->from_half.coupling);
        return;
    }
    double part = x->from_whole.length / b->averages->spacing;
    add_displacement(b, c, column, 1);
    add_stress_row(b, c, n, column, x->from_whole.over_shear);
    add_displacement(b, n, moved(column, c, 1), -part);
    add_displacement(b, n, column, part);
}

static void carry_traction(builder *b, const crossing *x, int c, node column)
{
    int n = x->n, other = 3 - n - c;
    const integrals *sum = c == n ? &x->from_whole : &x->from_half;
    column.at[n] = c == n ? x->whole : x->half;
    add_stress_row(b, c, n, c == n ? column : moved(column, n, -1), 1);
    add_acceleration(b, c, column, sum->density);
    for (int end = 0; end < 2; end++) { /* less the divergence of the stresses along the beds */
        double times = (end ? -1 : 1) / b->averages->spacing;
        if (c == n) {
            for (int t = (n + 1) % 3; t != n; t = (t + 1) % 3)
                add_stress_row(b, t, n, moved(column, t, end - 1), times * sum->length);
            continue;
        }
        add_strain(b, c, c, moved(column, c, end), times * sum->lateral);
        add_strain(b, other, other, moved(column, c, end), times * (sum->lateral - 2 * sum->shear));
        add_stress_row(b, n, n, moved(column, c, end), times * sum->coupling);
        add_strain(b, c, other, moved(column, other, end - 1), times * sum->shear);
    }
}

static void build_across_beds(builder *b, int n)
{
    const aw_medium own = typical_at(&b->averages->ground, b->at);
    const int axes[] = {(n + 1) % 3, (n + 2) % 3};
    crossing x = {n, (int)floor(b->cells[n]), (int)floor(b->cells[n] + 0.5)};
    x.from_whole = integrate(b, n, x.whole);
    x.from_half = integrate(b, n, x.half - 0.5);
    for (int c = 0; c < 3; c++) {
        const interpolant along[] = {interpolate(b, axes[0], c == axes[0]),
                                     interpolate(b, axes[1], c == axes[1])};
        for (int k = 0; k < along[0].count * along[1].count; k++) {
            const int i[] = {k % along[0].count, k / along[0].count};
            double value = along[0].values[i[0]] * along[1].values[i[1]];
            node column = {{0}};
            clear_shares(b);
            b->shares[c] = value;
            for (int t = 0; t < 2; t++) {
                column.at[axes[t]] = along[t].first + i[t];
                double slope = along[t].slopes[i[t]] * along[!t].values[i[!t]];
                if (c != n)
                    b->shares[3 + aw_tensor_index(c, axes[t])] = slope;
                if (c == axes[t])
                    b->shares[3 + n] = -slope * own.c13 / own.c11;
            }
            carry_displacement(b, &x, c, column);
            clear_shares(b);
            b->shares[3 + aw_tensor_index(c, n)] = value / (c == n ? own.c11 : own.c44);
            carry_traction(b, &x, c, column);
        }
    }
}

/* The room of the point's material, in cells from `origin`. Returns how many of its sides are thin,
 * and the thinnest in *axis. */
static int find_room(const aw_ground *ground, const double at[3], const double origin[3],
                     aw_range room[3], int *axis)
{
    double spacing = ground->model->mesh.size;
    int thin = 0;
    aw_ground_room(ground, at, (ONE_SIDED + 0.5) * spacing, room);
    *axis = 0;
    for (int d = 0; d < 3; d++) {
        room[d] =
            (aw_range){(room[d].low - origin[d]) / spacing, (room[d].high - origin[d]) / spacing};
        thin += is_thin(room[d]);
        if (room[d].high - room[d].low < room[*axis].high - room[*axis].low)
            *axis = d;
    }
    return thin;
}

static aw_status collect(aw_pool *pool, const builder *b, const aw_staggered *grid, aw_stencil *out,
                         aw_error *error)
{
    const int *low = b->corner.at;
    const aw_box window = {{low[0], low[1], low[2]},
                           {low[0] + WINDOW, low[1] + WINDOW, low[2] + WINDOW}},
                 own = aw_box_within(window, grid->own);
    AW_FOR_BOX (n, own)
        for (int c = 0; c < 3; c++) {
            const double *sums = b->sums[n[2] - low[2]][n[1] - low[1]][n[0] - low[0]][c];
            aw_weight weight = {c, aw_staggered_index(grid, n)};
            bool counts = false;
            for (int k = 0; k < OUTPUTS; k++) {
                *(k < 3 ? &weight.displacement[k] : &weight.strain[k - 3]) = (float)sums[k];
                counts = counts || sums[k] != 0;
            }
            if (counts)
                AW_APPEND(pool, out->weights, weight);
        }
    return AW_OK;
}

aw_status aw_stencil_create(aw_pool *pool, const aw_averages *averages, const aw_staggered *grid,
                            const double at[3], int material, aw_stencil *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    builder b = {averages};
    *out = (aw_stencil){.material = aw_model_step_into(averages->ground.model, at, material, b.at)};
    for (int d = 0; d < 3; d++) {
        b.cells[d] = (at[d] - averages->origin[d]) / averages->spacing;
        b.corner.at[d] = (int)floor(b.cells[d]) - WINDOW / 2;
    }
    AW_NEW(&scratch, b.sums, WINDOW);
    int thinnest = 0;
    if (find_room(&averages->ground, b.at, averages->origin, b.room, &thinnest))
        build_across_beds(&b, thinnest);
    else
        build_in_one_material(&b);
    return collect(pool, &b, grid, out, error);
}

/* The factor by which a medium's moduli lead the strain, as a complex number of size 1. */
static void find_phases(const aw_ground *ground, const double at[3], double complex out[2])
{
    const aw_material *material = &ground->model->materials.items[aw_ground_material(ground, at)];
    aw_medium_factors(&material->medium, I * ground->omega, &out[0], &out[1]);
    for (int k = 0; k < 2; k++)
        out[k] /= cabs(out[k]);
}

const char *aw_stencil_doubt(const aw_ground *ground, const double at[3], int material)
{
    const aw_model *model = ground->model;
    double inside[3];
    aw_range room[3];
    int axis = 0;
    aw_model_step_into(model, at, material, inside);
    int thin = find_room(ground, inside, inside, room, &axis);
    if (thin != 1)
        return thin ? "a body that is under four cells wide along more than one axis" : NULL;
    /* The stencil divides a neighbour's stress by the bed's modulus, as if they were in phase. */
    double complex own[2], other[2];
    find_phases(ground, inside, own);
    aw_range rest = {inside[axis] - 1.5 * model->mesh.size, inside[axis] + 1.5 * model->mesh.size};
    while (rest.low < rest.high) {
        double end = aw_ground_piece_end(ground, axis, rest);
        inside[axis] = (rest.low + end) / 2;
        find_phases(ground, inside, other);
        if (fmax(cabs(other[0] - own[0]), cabs(other[1] - own[1])) > model->tolerance / 2)
            return "a bed that is under four cells thick, and whose loss differs from its "
                   "neighbour's";
        rest.low = end;
    }
    return NULL;
}
