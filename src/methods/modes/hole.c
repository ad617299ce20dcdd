/* The radius is cut into elements of high order, with the displacement in solids and the pressure
 * in fluids. Their matrix is real and symmetric, and falls as ω rises. So its negative pivots count
 * the modes below ω, as in a Sturm sequence. */
#include "methods/modes/hole.h"

#include "case/zones.h"
#include "element/basis.h"
#include "methods/modes/count.h"

enum { DEGREE = 7, NODES = DEGREE + 1, POINTS = DEGREE + 3, COMPONENTS = 3 };
enum { RADIAL, AROUND, AXIAL };

/* A solid's entry is constant + k·linear + k²·square − ω²·mass. A fluid's is that over ω². */
typedef struct {
    double constant, linear, square, mass;
} entry;

/* A row of the lower triangle, from its first column that is not zero. */
typedef struct {
    int first, start;
    bool fluid;
    bool far; /* within the ground that goes on, which has no mode of its own */
    double scale;
} row;

typedef struct {
    AW_LIST(row) rows;
    AW_LIST(entry) entries;
    aw_lanes *factor, *pivots; /* room to work in */
} matrix;

typedef struct {
    aw_pool *pool;
    matrix *out;
    int order;
    aw_basis basis;
    int face[COMPONENTS]; /* the unknowns of the last node, or -1; a fluid has one */
} builder;

/* One function of the basis. Each has one component, but for a dipole's at the axis. */
typedef struct {
    int unknown, node;
    double along[COMPONENTS];
} shape;

AW_WIDEST static void factorise(const matrix *m, const aw_lanes *omega, const aw_lanes *wavenumber)
{
    aw_lanes k = *wavenumber, squared = *omega * *omega, over = 1 / squared;
    for (int i = 0; i < m->rows.count; i++) {
        const row *own = &m->rows.items[i];
        aw_lanes *line = m->factor + own->start - own->first;
        for (int j = own->first; j <= i; j++) {
            const row *other = &m->rows.items[j];
            const entry *e = &m->entries.items[own->start + j - own->first];
            const aw_lanes *above = m->factor + other->start - other->first;
            aw_lanes sum = e->constant + k * (e->linear + k * e->square) - squared * e->mass;
            if (own->fluid && other->fluid)
                sum *= over;
            for (int c = own->first > other->first ? own->first : other->first; c < j; c++) {
                aw_lanes kept = line[c];
                if (j == i)
                    line[c] *= m->pivots[c];
                sum -= kept * above[c];
            }
            line[j] = sum;
        }
        m->pivots[i] = 1 / line[i];
    }
}

static void count_modes(const void *ground, const aw_lanes *omega, const aw_lanes *k, aw_tally *out)
{
    const matrix *m = ground;
    factorise(m, omega, k);
    *out = (aw_tally){{0}, {1, 1, 1, 1}};
    for (int i = 0; i < m->rows.count; i++)
        for (int lane = 0; lane < AW_LANES; lane++) {
            out->count[lane] += m->pivots[i][lane] < 0;
            if (!m->rows.items[i].far)
                out->size[lane] *= fabs(m->rows.items[i].scale / m->pivots[i][lane]);
        }
}

static aw_status add_unknown(builder *b, int first, bool fluid, bool far, int *unknown,
                             aw_error *error)
{
    matrix *m = b->out;
    *unknown = m->rows.count;
    AW_APPEND(b->pool, m->rows, (row){first, m->entries.count, fluid, far});
    for (int column = first; column <= *unknown; column++)
        AW_APPEND(b->pool, m->entries, (entry){0});
    return AW_OK;
}

static entry *entry_at(const matrix *m, int i, int j)
{
    return &m->entries.items[m->rows.items[i].start + j - m->rows.items[i].first];
}

/* The strains rr, θθ, zz and the shears θz, rz and rθ; without the factor k, and with it. */
static void strains_of(const shape *s, int n, double r, double value, double slope, double plain[6],
                       double with_k[6])
{
    double u = s->along[RADIAL], v = s->along[AROUND], w = s->along[AXIAL], over = value / r;
    const double own[2][6] = {{u * slope, (u + n * v) * over, 0, -n * w * over, w * slope,
                               v * slope - (v + n * u) * over},
                              {0, 0, w * value, -v * value, -u * value, 0}};
    for (int i = 0; i < 6; i++) {
        plain[i] = own[0][i];
        with_k[i] = own[1][i];
    }
}

static double work_of(const aw_lamina *m, const double a[6], const double b[6])
{
    return m->c11 * (a[0] + a[1]) * (b[0] + b[1]) - 2 * m->c66 * (a[0] * b[1] + a[1] * b[0]) +
           m->c13 * ((a[0] + a[1]) * b[2] + a[2] * (b[0] + b[1])) + m->c33 * a[2] * b[2] +
           m->c44 * (a[3] * b[3] + a[4] * b[4]) + m->c66 * a[5] * b[5];
}

/* Node 0 is the outer one. */
static void integrate(const builder *b, const aw_lamina *m, aw_range span, const shape *shapes,
                      int count)
{
    double half = (span.high - span.low) / 2;
    for (int q = 0; q < POINTS; q++) {
        double weight = 0, x = aw_gauss_point(POINTS, q, &weight), r = span.high - half * (1 + x),
               value[NODES], slope[NODES], plain[NODES * COMPONENTS][6],
               with_k[NODES * COMPONENTS][6];
        aw_lagrange(b->basis.nodes, NODES, x, value, slope);
        weight *= half * r;
        for (int i = 0; i < count; i++) {
            int a = shapes[i].node;
            strains_of(&shapes[i], b->order, r, value[a], -slope[a] / half, plain[i], with_k[i]);
            for (int j = 0; j <= i; j++) {
                entry *e = entry_at(b->out, shapes[i].unknown, shapes[j].unknown);
                int c = shapes[j].node;
                double both = weight * value[a] * value[c];
                if (m->fluid) {
                    e->constant += (weight * slope[a] * slope[c] / (half * half) +
                                    both * b->order * b->order / (r * r)) /
                                   m->density;
                    e->square += both / m->density;
                    e->mass += both / m->c11;
                    continue;
                }
                e->constant += weight * work_of(m, plain[i], plain[j]);
                e->linear +=
                    weight * (work_of(m, plain[i], with_k[j]) + work_of(m, with_k[i], plain[j]));
                e->square += weight * work_of(m, with_k[i], with_k[j]);
                for (int k = 0; k < COMPONENTS; k++)
                    e->mass += both * m->density * shapes[i].along[k] * shapes[j].along[k];
            }
        }
    }
}

/* Whether a component is an unknown. On the axis, order 0 has only pressure and axial motion,
 * order 1 only a shift sideways, and higher orders nothing. Order 0 leaves torsion out. */
static bool moves(int order, bool fluid, int component, bool on_axis)
{
    if (fluid)
        return component == 0 && !(on_axis && order);
    if (on_axis)
        return order < 2 && component == (order ? RADIAL : AXIAL);
    return order || component != AROUND;
}

/* The outer node's unknowns are those of b->face. A fluid has no pressure where it `ends` free. */
static aw_status add_element(builder *b, const aw_lamina *m, aw_range span, bool far, bool ends,
                             aw_error *error)
{
    shape shapes[NODES * COMPONENTS];
    int count = 0;
    for (int node = 0; node < NODES; node++)
        for (int c = 0; c < COMPONENTS; c++) {
            bool last = node == DEGREE, on_axis = last && span.low == 0;
            int *unknown = &b->face[c], first = count ? shapes->unknown : b->out->rows.count;
            if (node)
                *unknown = -1;
            if (node && moves(b->order, m->fluid, c, on_axis) && !(last && ends && m->fluid))
                AW_TRY(add_unknown(b, first, m->fluid, far, unknown, error));
            if (*unknown < 0)
                continue;
            shapes[count] = (shape){*unknown, node};
            shapes[count].along[c] = 1;
            shapes[count++].along[AROUND] -= on_axis && c == RADIAL;
        }
    integrate(b, m, span, shapes, count);
    return AW_OK;
}

/* Elements are short at both faces, where waves cling, and no longer than the ring's own waves
 * allow. Ground that goes on reaches so far that a mode which nearly leaks has died away. */
static aw_status cut_ring(aw_pool *pool, aw_range span, double shortest, double own_length,
                          aw_numbers *radii, aw_error *error)
{
    static const double radians = 3, growth = 1.2, far_radians = 1500;
    bool endless = isinf(span.high);
    double reach = endless ? far_radians * own_length : (span.high - span.low) / 2,
           longest = endless ? INFINITY : radians * own_length,
           first = fmin(1.5 * shortest, span.low > 0 ? 0.7 * span.low : INFINITY);
    aw_numbers steps = {0};
    AW_APPEND(pool, *radii, span.low);
    for (double done = 0; done < reach;) {
        done += fmin(longest, first + growth * done);
        AW_APPEND(pool, steps, done);
    }
    bool one = steps.count == 1 && *steps.items >= 2 * reach;
    for (int i = 0; i < steps.count && !one; i++)
        AW_APPEND(pool, *radii, span.low + steps.items[i] * reach / steps.items[steps.count - 1]);
    for (int i = steps.count - 2; i >= -1 && !endless; i--)
        AW_APPEND(pool, *radii,
                  span.high - (i < 0 ? 0 : steps.items[i]) * reach / steps.items[steps.count - 1]);
    return AW_OK;
}

/* Gives a ring's outer face its unknowns, unless it shares those of the ring beyond. Between a
 * fluid and a solid, the pressure does work on the radial motion. */
static aw_status open_face(builder *b, bool fluid, const aw_material *beyond, double radius,
                           aw_error *error)
{
    if (!beyond->hollow && beyond->medium.fluid == fluid)
        return AW_OK;
    int other = b->face[0], first = beyond->hollow ? b->out->rows.count : other;
    for (int c = 0; c < COMPONENTS; c++) {
        b->face[c] = -1;
        if (moves(b->order, fluid, c, false) && !(fluid && beyond->hollow))
            AW_TRY(add_unknown(b, first, fluid, false, &b->face[c], error));
    }
    if (!beyond->hollow)
        entry_at(b->out, b->face[0], other)->constant = radius;
    return AW_OK;
}

/* The elements are cut by speeds that no recipe changes, so that roots move smoothly with it. */
static aw_status add_rings(builder *b, const aw_model *model, aw_recipe how, aw_guide *guide,
                           aw_error *error)
{
    static const double widest = 40 * M_PI; /* radians across a ring */
    AW_SCRATCH(scratch);
    const aw_material *materials = model->materials.items;
    aw_zone *zones = NULL;
    int count = 0;
    double least = INFINITY, *speeds = NULL;
    AW_NEW(&scratch, speeds, model->materials.count);
    AW_TRY(
        aw_zones_of_rings(&scratch, model, aw_or(model->loads.items->z, 0), &zones, &count, error));
    for (int i = 0; i < count; i++) {
        const aw_material *m = &materials[zones[i].material];
        speeds[zones[i].material] =
            aw_speeds_of(&m->medium, aw_material_factors(m, I * how.cut_for)).slow;
        least = m->hollow ? least : fmin(least, speeds[zones[i].material]);
    }
    for (int i = count - 1; i >= 0; i--) {
        const aw_material *m = &materials[zones[i].material];
        if (m->hollow)
            continue;
        bool endless = i + 1 == count;
        aw_numbers radii = {0};
        aw_lamina own =
            aw_lamina_of(aw_moduli_at(&m->medium, 0, aw_material_factors(m, I * how.omega)), 1,
                         m->medium.fluid, !aw_given(m->c11), how.lossy);
        guide->slowest = fmin(guide->slowest, aw_lamina_slowest(&own));
        if (endless) { /* the waves run along the axis of symmetry, and not across it */
            aw_lamina turned = own;
            turned.c11 = own.c33;
            turned.c33 = own.c11;
            guide->ceiling = aw_lamina_limit(own.fluid ? &own : &turned, false);
        } else {
            AW_TRY(open_face(b, own.fluid, &materials[zones[i + 1].material], zones[i].span.high,
                             error));
        }
        if (!endless && (zones[i].span.high - zones[i].span.low) * how.cut_for >
                            widest * speeds[zones[i].material])
            return AW_REFUSE_AT(
                model, "frequencies",
                "at %g Hz the ring of %s is over %.0f waves wide, which is past the "
                "limit; check the units, or lower the frequencies",
                how.cut_for / (2 * M_PI), m->name, widest / (2 * M_PI));
        AW_TRY(cut_ring(&scratch, zones[i].span, least / how.cut_for,
                        speeds[zones[i].material] / how.cut_for, &radii, error));
        for (int k = radii.count - 1; k > 0; k--)
            AW_TRY(add_element(b, &own, (aw_range){radii.items[k - 1], radii.items[k]},
                               endless && k > 1,
                               k == 1 && i && materials[zones[i - 1].material].hollow, error));
    }
    return AW_OK;
}

/* The determinant is taken over its value for a wave slower than any, to keep it in range. */
aw_status aw_hole_guide(aw_pool *pool, const aw_model *model, aw_recipe how, aw_guide *guide,
                        aw_error *error)
{
    matrix *m = NULL;
    AW_NEW(pool, m, 1);
    builder b = {pool, m, how.family.order, aw_basis_make(DEGREE), {-1, -1, -1}};
    *guide = (aw_guide){count_modes, m, INFINITY, AW_FASTEST_MODE, .steps = 120, .nudge = 1e-4};
    AW_TRY(add_rings(&b, model, how, guide, error));
    if (!m->rows.count)
        return AW_REFUSE_AT(model, "domain.regions", "the ground is all void; give it a material");
    AW_NEW(pool, m->factor, m->entries.count);
    AW_NEW(pool, m->pivots, m->rows.count);
    const aw_lanes omega = how.cut_for + (aw_lanes){0}, k = 1.17 * omega / guide->slowest;
    factorise(m, &omega, &k);
    for (int i = 0; i < m->rows.count; i++)
        m->rows.items[i].scale = m->pivots[i][0];
    return AW_OK;
}
