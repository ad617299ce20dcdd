#include "methods/modes/guided.h"

#include "base/limits.h"
#include "methods/modes/roots.h"
#include "physics/moduli.h"

#include <stdlib.h>

typedef AW_LIST(aw_bracket) brackets;

/* What the ground is made for: the moduli are their real parts at `omega`, and `lossy` times their
 * imaginary ones. Graded layers are cut for the frequency `cut_for`. */
typedef struct {
    bool love;
    double cut_for, omega, lossy;
} recipe;

static aw_lamina lamina_of(aw_moduli m, double thickness, bool fluid, bool isotropic, double lossy)
{
    double complex turn = 1 - I * lossy;
    return (aw_lamina){thickness,
                       m.density,
                       creal(turn * m.c11),
                       creal(turn * m.c13),
                       creal(turn * m.c33),
                       creal(turn * m.c44),
                       creal(turn * m.c66),
                       fluid,
                       isotropic};
}

static aw_status add_graded(aw_pool *pool, const aw_medium *medium, aw_factors factors, recipe how,
                            aw_stack *out, aw_error *error)
{
    static const double doubling = 0.1, radians = 0.35, gauss_point = 0.2113248654051871;
    const aw_medium *ends = medium->ends;
    double height = medium->heights.high - medium->heights.low;
    for (double z = medium->heights.high; z > medium->heights.low + 1e-12 * height;) {
        const aw_medium here = aw_medium_at(medium, z);
        double change = fmax(fmax(fabs(ends[0].c44 - ends[1].c44) / here.c44,
                                  fabs(ends[0].c33 - ends[1].c33) / here.c33),
                             1),
               h = fmin(doubling * height / change,
                        radians * aw_medium_slow_speed(&here) / how.cut_for),
               left = z - medium->heights.low;
        h = left < 2 * h ? left / ceil(left / h) : h;
        const aw_moduli points[] = {aw_moduli_at(medium, z - gauss_point * h, factors),
                                    aw_moduli_at(medium, z - (1 - gauss_point) * h, factors)};
        for (int half = 0; half < 2; half++)
            AW_APPEND(pool, out->laminae,
                      lamina_of(aw_moduli_mix(points[half], points[!half], AW_NEARER_GAUSS_POINT),
                                h / 2, false, false, how.lossy));
        z -= h;
    }
    return AW_OK;
}

static aw_status make_stack(aw_pool *pool, const aw_model *model, recipe how, aw_stack *out,
                            aw_error *error)
{
    int count = model->domain.layers.count;
    *out = (aw_stack){.love = how.love, .fixed_bottom = model->domain.bottom == AW_FIXED};
    for (int i = 0; i < count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        const aw_material *m = &model->materials.items[layer->index];
        const aw_factors factors = aw_material_factors(m, I * how.omega);
        bool isotropic = !aw_given(m->c11) && !m->medium.ends,
             above = !i && model->domain.top == AW_ABSORBING,
             below = i + 1 == count && model->domain.bottom == AW_ABSORBING;
        if (above)
            AW_APPEND(pool, out->laminae,
                      lamina_of(aw_moduli_at(&m->medium, 0, factors), INFINITY, m->medium.fluid,
                                isotropic, how.lossy));
        if (m->medium.ends)
            AW_TRY(add_graded(pool, &m->medium, factors, how, out, error));
        if (below || (!above && !m->medium.ends))
            AW_APPEND(pool, out->laminae,
                      lamina_of(aw_moduli_at(&m->medium, m->medium.ends ? m->medium.heights.low : 0,
                                             factors),
                                below ? INFINITY : layer->thickness, m->medium.fluid, isotropic,
                                how.lossy));
        if (aw_given(layer->bond))
            AW_APPEND(pool, out->laminae, (aw_lamina){.c44 = layer->bond});
    }
    return AW_OK;
}

typedef struct {
    aw_pool *pool;
    const aw_stack *stack;
    double omega;
    brackets found;
} scanner;

/* Brackets each change of the count along a range of k, in equal ratios or in equal steps. A mode
 * that runs backwards and its partner may both lie within one step, and leave the count as it was.
 * The determinant dips there, so each dip is scanned again, more finely. */
static aw_status scan(scanner *s, aw_range range, int steps, bool by_ratios, int depth,
                      aw_error *error)
{
    enum { FINER = 23, DEEPEST = 7 };
    AW_SCRATCH(scratch);
    struct {
        double k, count, size;
    } *at = NULL;
    AW_NEW(&scratch, at, steps + AW_LANES);
    for (int first = 0; first <= steps; first += AW_LANES) {
        aw_lanes omega, k;
        aw_tally tally;
        for (int i = 0; i < AW_LANES; i++) {
            double share = fmin((double)(first + i) / steps, 1);
            omega[i] = s->omega;
            k[i] = share == 1  ? range.high
                   : by_ratios ? range.low * pow(range.high / range.low, share)
                               : range.low + share * (range.high - range.low);
        }
        aw_stack_count(s->stack, &omega, &k, &tally, NULL);
        for (int i = 0; i < AW_LANES; i++)
            at[first + i] = (__typeof__(*at)){k[i], tally.count[i], tally.size[i]};
    }
    for (int i = 1; i <= steps; i++) {
        if (i < steps && depth < DEEPEST && at[i].size < 0.4 * (at[i - 1].size + at[i + 1].size) &&
            at[i].size < fmin(at[i - 1].size, at[i + 1].size) && at[i - 1].count == at[i].count &&
            at[i].count == at[i + 1].count) {
            AW_TRY(scan(s, (aw_range){at[i - 1].k, at[i + 1].k}, FINER, false, depth + 1, error));
            continue;
        }
        int rises = at[i].count > at[i - 1].count, fewer = i - rises, more = i - 1 + rises;
        for (int index = (int)at[fewer].count; index < (int)at[more].count; index++)
            AW_APPEND(s->pool, s->found, (aw_bracket){s->omega, {at[fewer].k, at[more].k}, index});
    }
    return AW_OK;
}

static double count_at(const aw_stack *stack, double omega, double k)
{
    aw_tally tally;
    aw_stack_count(stack, &(aw_lanes){omega, omega, omega, omega}, &(aw_lanes){k, k, k, k}, &tally,
                   NULL);
    return tally.count[0];
}

static int slowest_first(const void *left, const void *right)
{
    const aw_bracket *a = left, *b = right;
    return (a->root < b->root) - (a->root > b->root);
}

static aw_status find_roots(const aw_model *model, scanner *s, aw_error *error)
{
    static const double leaking = 2e-4, accuracy = 1e-13;
    enum { STEPS = 400, STEPS_A_MODE = 60, MOST_DOUBLINGS = 30 };
    double body = s->omega / aw_stack_speeds(s->stack).low,
           first = s->omega / aw_stack_ceiling(s->stack) * (1 + leaking),
           modes = count_at(s->stack, s->omega, first), last = 2.03 * body;
    if (!(modes <= AW_MAX_MODES))
        return AW_REFUSE_AT(model, "frequencies",
                            "at %g Hz the ground has about %.0f modes, past the limit of %d; check "
                            "the units, or lower the frequencies",
                            s->omega / (2 * M_PI), modes, AW_MAX_MODES);
    for (int i = 0; i < MOST_DOUBLINGS && count_at(s->stack, s->omega, last) > 0; i++)
        last *= 2;
    body = fmax(1.013 * body, first);
    AW_TRY(scan(s, (aw_range){first, body}, STEPS + STEPS_A_MODE * (int)fmax(modes, 0), false, 0,
                error));
    AW_TRY(scan(s, (aw_range){body, fmax(last, body)}, STEPS / 4, true, 0, error));
    aw_stack_find(s->stack, false, accuracy, s->found.items, s->found.count);
    if (s->found.count)
        qsort(s->found.items, (size_t)s->found.count, sizeof *s->found.items, slowest_first);
    return AW_OK;
}

/* |u/w| at the top of the first solid. Inverse iteration finds it even where the mode lies far
 * deeper, and hardly moves the top. */
static aw_status find_ellipticity(const aw_stack *stack, double omega, double k, double *out,
                                  aw_error *error)
{
    enum { ITERATIONS = 12 };
    AW_SCRATCH(scratch);
    int count = stack->laminae.count, top = 0;
    aw_condensed_face *faces = NULL;
    double(*x)[2] = NULL; /* at each lamina's top, and then at the bottom */
    aw_tally tally;
    AW_NEW(&scratch, faces, count + 1);
    AW_NEW(&scratch, x, count + 1);
    aw_stack_count(stack, &(aw_lanes){omega, omega, omega, omega}, &(aw_lanes){k, k, k, k}, &tally,
                   faces);
    while (top < count && stack->laminae.items[top].fluid)
        top++;
    double largest = 1;
    for (int pass = 0; pass < ITERATIONS; pass++) {
        for (int i = 0; i <= count; i++) {
            bool idle = (i == count || stack->laminae.items[i].fluid) &&
                        (!i || stack->laminae.items[i - 1].fluid);
            x[i][0] = idle ? 0 : pass ? x[i][0] / largest : 1 + sin(i);
            x[i][1] = pass ? x[i][1] / largest : 1.3 + cos(i);
        }
        for (int i = count - 1; i >= 0; i--)
            for (int j = 0; j < 2; j++)
                x[i][j] += faces[i].transfer[0][j][0] * x[i + 1][0] +
                           faces[i].transfer[1][j][0] * x[i + 1][1];
        largest = 0;
        for (int i = 0; i <= count; i++) {
            const aw_condensed_face *own = &faces[i ? i - 1 : count];
            const double force[] = {x[i][0], x[i][1]};
            for (int j = 0; j < 2; j++) {
                x[i][j] =
                    own->yielding[j][0][0] * force[0] + own->yielding[j][1][0] * force[1] +
                    (i ? own->transfer[j][0][0] * x[i - 1][0] + own->transfer[j][1][0] * x[i - 1][1]
                       : 0);
                largest = fmax(largest, fabs(x[i][j]));
            }
        }
    }
    *out = top < count ? fabs(x[top][0] / x[top][1]) : NAN;
    return AW_OK;
}

/* The frequency of each root's own branch, at `times` its wavenumber. At a fixed wavenumber the
 * count rises with the frequency, whichever way a mode runs. */
static aw_status follow(aw_pool *pool, const aw_model *model, recipe how, brackets roots,
                        double times, aw_bracket **out, aw_error *error)
{
    static const double reach = 1.5e-4;
    aw_stack stack;
    AW_TRY(make_stack(pool, model, how, &stack, error));
    AW_NEW(pool, *out, roots.count);
    for (int i = 0; i < roots.count; i++)
        (*out)[i] = (aw_bracket){times * roots.items[i].root,
                                 {how.cut_for * (1 - reach), how.cut_for * (1 + reach)},
                                 roots.items[i].index};
    aw_stack_find(&stack, true, 1e-14, *out, roots.count);
    return AW_OK;
}

static double loss_of(const aw_model *model, double omega)
{
    double most = 0;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_factors f = aw_material_factors(&model->materials.items[m], I * omega);
        most = model->materials.items[m].unused
                   ? most
                   : fmax(most, fmax(cimag(f.p) / creal(f.p), cimag(f.shear) / creal(f.shear)));
    }
    return most;
}

/* The group speed is that along the curve, so it holds the materials' own change with frequency. */
aw_status aw_guided_modes_find(aw_pool *pool, const aw_model *model, bool love, double omega,
                               aw_guided_modes *out, aw_error *error)
{
    static const double step = 1e-5;
    AW_SCRATCH(scratch);
    aw_stack stack;
    scanner s = {&scratch, &stack, omega};
    aw_bracket *shorter = NULL, *longer = NULL, *lossy = NULL, *higher = NULL;
    double loss = loss_of(model, omega), share = loss > 0 ? step / loss : 0;
    const recipe plain = {love, omega, omega};
    AW_TRY(make_stack(&scratch, model, plain, &stack, error));
    AW_TRY(find_roots(model, &s, error));
    s.found.count = model->sought.count > 0 && model->sought.count < s.found.count
                        ? model->sought.count
                        : s.found.count;
    AW_TRY(follow(&scratch, model, plain, s.found, 1 + step, &shorter, error));
    AW_TRY(follow(&scratch, model, plain, s.found, 1 - step, &longer, error));
    if (loss > 0) {
        AW_TRY(follow(&scratch, model, (recipe){love, omega, omega, share}, s.found, 1, &lossy,
                      error));
        AW_TRY(follow(&scratch, model, (recipe){love, omega, omega * (1 + 10 * step)}, s.found, 1,
                      &higher, error));
    }
    for (int i = 0; i < s.found.count; i++) {
        double k = s.found.items[i].root,
               group = (shorter[i].root - longer[i].root) / (2 * step * k), ellipticity = NAN;
        if (!love)
            AW_TRY(find_ellipticity(&stack, omega, k, &ellipticity, error));
        AW_APPEND(pool, *out,
                  (aw_guided_mode){
                      {omega / k,
                       higher ? group / (1 - (higher[i].root / omega - 1) / (10 * step)) : group,
                       ellipticity, lossy ? (lossy[i].root - omega) / share / fabs(group) : 0}});
    }
    return AW_OK;
}
