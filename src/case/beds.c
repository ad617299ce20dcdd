#include "case/beds.h"

#include "case/lookup.h"
#include "case/validate_material.h"
#include "text/numbers.h"

#include <string.h>

/* A written-out case can hold this many. A profile of few layers is never merged. */
enum { MOST_BEDS = 900, FEW_LAYERS = 60 };

/* Integrals over a bed's thickness, with M = λ + 2μ. */
typedef struct {
    int first, count;
    double top, thickness, time;
    double density, over_m, over_shear, shear, coupling, lateral, over_qp, over_qs;
    double logs[3], squares[3]; /* of cp, cs and the density, over those of its first stratum */
} bed;

static bed extended(const aw_model *model, bed b)
{
    const aw_stratum *first = &model->strata.items[b.first], *s = first + b.count++;
    double h = fmin(fmax(s->bottom - b.top - b.thickness, 1e-12), 1e9);
    double m = s->density * s->cp * s->cp, shear = s->density * s->cs * s->cs;
    const double logs[] = {log(s->cp / first->cp), s->cs == first->cs ? 0 : log(s->cs / first->cs),
                           log(s->density / first->density)};
    b.thickness += h;
    b.time += h / (s->cs > 0 ? s->cs : s->cp);
    b.density += h * s->density;
    b.over_m += h / m;
    b.over_shear += h / shear;
    b.shear += h * shear;
    b.coupling += h * (1 - 2 * shear / m);
    b.lateral += h * 4 * shear * (m - shear) / m;
    b.over_qp += h / s->qp;
    b.over_qs += h / s->qs;
    for (int k = 0; k < 3; k++) {
        b.logs[k] += h * logs[k];
        b.squares[k] += h * logs[k] * logs[k];
    }
    return b;
}

/* NaN between a fluid and a solid. */
static double contrast_of(const bed *b)
{
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += b->squares[k] / b->thickness - pow(b->logs[k] / b->thickness, 2);
    return sqrt(fabs(sum));
}

static double distance_of(const aw_model *model, const bed *b)
{
    double least = INFINITY;
    for (int k = 0; k < model->loads.count + model->stations.count; k++) {
        double depth =
            -(k < model->loads.count ? aw_or(model->loads.items[k].z, 0)
                                     : model->stations.items[k - model->loads.count].at.z);
        least = fmin(least, fmax(fmax(b->top - depth, depth - b->top - b->thickness), 0));
    }
    return least;
}

static bool can_merge(const aw_model *model, const bed *b, double omega, double goal,
                      double horizon)
{
    const aw_stratum *s = &model->strata.items[b->first + b->count - 1];
    if (s->cp == s[-1].cp && s->cs == s[-1].cs && s->density == s[-1].density &&
        s->qp == s[-1].qp && s->qs == s[-1].qs && contrast_of(b) == 0)
        return true;
    if (model->strata.count <= FEW_LAYERS || !model->loads.count || s->cs == 0 || s[-1].cs == 0)
        return false;
    double distance = distance_of(model, b);
    return distance > horizon ||
           (contrast_of(b) + fabs(s->qs == s[-1].qs ? 0 : 1 / s->qs - 1 / s[-1].qs)) *
                   (omega * b->time + b->thickness / (distance + b->thickness)) <=
               goal;
}

static aw_status add_bed(aw_model *model, const bed *b, bool last, aw_error *error)
{
    const aw_stratum *s = &model->strata.items[b->first];
    aw_material m = {.profiled = true};
    aw_key_clear(&(aw_key){.kind = AW_KEY_GROUP, .keys = aw_keys_of_material()}, &m);
    aw_phrase unused;
    for (int k = 0; !k || aw_model_find_material(model, m.name, &unused) >= 0; k++)
        AW_TRY(aw_pool_print(model->pool, &m.name, error, "bed%d%.*s",
                             model->domain.layers.count + 1, k, "++++++++++++++++"));
    double h = b->thickness;
    m.type = s->cs > 0 ? AW_SOLID : AW_FLUID;
    m.density = s->density;
    if (contrast_of(b) == 0) {
        m.cp = s->cp;
        m.cs = s->cs > 0 ? s->cs : NAN;
    } else {
        m.density = b->density / h;
        m.c33 = h / b->over_m;
        m.c44 = h / b->over_shear;
        m.c66 = b->shear / h;
        m.c13 = m.c33 * b->coupling / h;
        m.c11 = b->lateral / h + m.c13 * m.c13 / m.c33;
    }
    if (b->over_qp > 0 && (b->over_qs == b->over_qp || m.type == AW_FLUID)) {
        m.q = aw_rounded(h / b->over_qp, 6);
    } else if (b->over_qp + b->over_qs > 0) {
        m.qp = aw_rounded(fmin(h / b->over_qp, 1e9), 6);
        m.qs = aw_rounded(fmin(h / b->over_qs, 1e9), 6);
    }
    if (b->over_qp + b->over_qs > 0)
        m.reference_frequency = s->reference_frequency;
    AW_TRY(aw_validate_material(model, &m, error));
    double bottom = s[b->count - 1].bottom;
    bool open = last && (model->domain.bottom == AW_ABSORBING || isinf(bottom));
    AW_APPEND(model->pool, model->domain.layers,
              (aw_layer){.material = m.name,
                         .thickness = open ? NAN : aw_rounded(bottom - b->top, 12),
                         .bond = NAN,
                         .index = model->materials.count,
                         .level = -b->top});
    AW_APPEND(model->pool, model->materials, m);
    return AW_OK;
}

aw_status aw_beds_lay(aw_model *model, double omega, double goal, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_LIST(bed) beds = {0};
    double fastest = 0, asked = goal;
    for (int k = 0; k < model->strata.count; k++)
        fastest = fmax(fastest, model->strata.items[k].cp);
    double horizon = aw_or(0.65 * fastest * model->time.duration, INFINITY);
    for (int tries = 0; !tries || beds.count > MOST_BEDS; tries++, goal *= 1.5) {
        if (tries > 100)
            return AW_REFUSE_AT(model, "domain.profile",
                                "the profile has more than %d beds that cannot be merged; take a "
                                "part with from and to",
                                MOST_BEDS);
        beds = (__typeof__(beds)){0};
        for (int k = 0; k < model->strata.count; k++) {
            double top = k ? model->strata.items[k - 1].bottom : 0;
            bed *open = beds.count ? &beds.items[beds.count - 1] : NULL;
            bed longer = open ? extended(model, *open) : (bed){0};
            /* The ends go on for ever, as they are. */
            bool end = k + 1 == model->strata.count;
            if (open && can_merge(model, &longer, omega, end ? 0 : goal, horizon))
                *open = longer;
            else if (model->strata.items[k].bottom > top || end)
                AW_APPEND(&scratch, beds, extended(model, (bed){.first = k, .top = top}));
            else if (open)
                open->count++;
        }
        if (tries && beds.count <= MOST_BEDS && isfinite(asked))
            AW_TRY(AW_WARN(
                model, "beds-merged",
                "the profile is merged into %d beds, more coarsely than the tolerance asks, and "
                "the measured error leaves that out; take a part with from and to",
                beds.count));
    }
    int kept = 0;
    while (kept < model->materials.count && !model->materials.items[kept].profiled)
        kept++;
    const aw_material *own = model->materials.items;
    model->materials = (__typeof__(model->materials)){0};
    model->domain.layers = (__typeof__(model->domain.layers)){0};
    for (int m = 0; m < kept; m++)
        AW_APPEND(model->pool, model->materials, own[m]);
    for (int k = 0; k < beds.count; k++)
        AW_TRY(add_bed(model, &beds.items[k], k + 1 == beds.count, error));
    return AW_OK;
}
