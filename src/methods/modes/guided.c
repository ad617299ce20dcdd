#include "methods/modes/guided.h"

#include "base/limits.h"
#include "methods/modes/hole.h"
#include "methods/modes/layers.h"
#include "methods/modes/roots.h"

#include <stdlib.h>

typedef AW_LIST(aw_bracket) brackets;

typedef struct {
    aw_pool *pool;
    const aw_guide *guide;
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
        s->guide->count(s->guide->ground, &omega, &k, &tally);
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

static double count_at(const aw_guide *guide, double omega, double k)
{
    aw_tally tally;
    guide->count(guide->ground, &(aw_lanes){omega, omega, omega, omega}, &(aw_lanes){k, k, k, k},
                 &tally);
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
    enum { MOST_DOUBLINGS = 30 };
    int steps = s->guide->steps, steps_a_mode = 3 * steps / 20;
    double body = s->omega / s->guide->slowest,
           first = s->omega / s->guide->ceiling * (1 + leaking),
           modes = count_at(s->guide, s->omega, first), last = 2.03 * body;
    if (!(modes <= AW_MAX_MODES))
        return AW_REFUSE_AT(model, "frequencies",
                            "at %g Hz the ground has about %.0f modes, past the limit of %d; check "
                            "the units, or lower the frequencies",
                            s->omega / (2 * M_PI), modes, AW_MAX_MODES);
    for (int i = 0; i < MOST_DOUBLINGS && count_at(s->guide, s->omega, last) > 0; i++)
        last *= 2;
    body = fmax(1.013 * body, first);
    AW_TRY(scan(s, (aw_range){first, body}, steps + steps_a_mode * (int)fmax(modes, 0), false, 0,
                error));
    AW_TRY(scan(s, (aw_range){body, fmax(last, body)}, steps / 4, true, 0, error));
    aw_guide_find(s->guide, false, accuracy, s->found.items, s->found.count);
    if (s->found.count)
        qsort(s->found.items, (size_t)s->found.count, sizeof *s->found.items, slowest_first);
    return AW_OK;
}

static aw_status make_guide(aw_pool *pool, const aw_model *model, aw_recipe how, aw_guide *out,
                            aw_error *error)
{
    return (how.family.wave == AW_BOREHOLE ? aw_hole_guide : aw_layers_guide)(pool, model, how, out,
                                                                              error);
}

/* The frequency of each root's own branch, at `times` its wavenumber. At a fixed wavenumber the
 * count rises with the frequency, whichever way a mode runs. */
static aw_status follow(aw_pool *pool, const aw_model *model, aw_recipe how, brackets roots,
                        double times, aw_bracket **out, aw_error *error)
{
    static const double nudges = 15; /* the most that a group speed is of its phase speed */
    aw_guide guide;
    AW_TRY(make_guide(pool, model, how, &guide, error));
    double reach = nudges * guide.nudge;
    AW_NEW(pool, *out, roots.count);
    for (int i = 0; i < roots.count; i++)
        (*out)[i] = (aw_bracket){times * roots.items[i].root,
                                 {how.cut_for * (1 - reach), how.cut_for * (1 + reach)},
                                 roots.items[i].index};
    aw_guide_find(&guide, true, 1e-14, *out, roots.count);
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
aw_status aw_guided_modes_find(aw_pool *pool, const aw_model *model, aw_mode_family family,
                               double omega, aw_guided_modes *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_guide guide;
    scanner s = {&scratch, &guide, omega};
    aw_bracket *shorter = NULL, *longer = NULL, *lossy = NULL, *higher = NULL;
    const aw_recipe plain = {family, omega, omega};
    AW_TRY(make_guide(&scratch, model, plain, &guide, error));
    double step = guide.nudge, loss = loss_of(model, omega), share = loss > 0 ? step / loss : 0;
    out->ceiling = guide.ceiling;
    AW_TRY(find_roots(model, &s, error));
    s.found.count = model->sought.count > 0 && model->sought.count < s.found.count
                        ? model->sought.count
                        : s.found.count;
    AW_TRY(follow(&scratch, model, plain, s.found, 1 + step, &shorter, error));
    AW_TRY(follow(&scratch, model, plain, s.found, 1 - step, &longer, error));
    if (loss > 0) {
        AW_TRY(follow(&scratch, model, (aw_recipe){family, omega, omega, share}, s.found, 1, &lossy,
                      error));
        AW_TRY(follow(&scratch, model, (aw_recipe){family, omega, omega * (1 + 10 * step)}, s.found,
                      1, &higher, error));
    }
    for (int i = 0; i < s.found.count; i++) {
        double k = s.found.items[i].root,
               group = (shorter[i].root - longer[i].root) / (2 * step * k), ellipticity = NAN;
        if (family.wave == AW_RAYLEIGH)
            AW_TRY(aw_layers_ellipticity(&guide, omega, k, &ellipticity, error));
        AW_APPEND(pool, out->modes,
                  (aw_guided_mode){
                      {omega / k,
                       higher ? group / (1 - (higher[i].root / omega - 1) / (10 * step)) : group,
                       ellipticity, lossy ? (lossy[i].root - omega) / share / fabs(group) : 0}});
    }
    return AW_OK;
}
