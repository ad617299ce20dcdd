#include "methods/wavenumber/scheme.h"

#include "base/limits.h"
#include "case/axes.h"
#include "methods/wavenumber/moving.h"

#include <stdlib.h>
#include <string.h>

/* A band ends at this share of the next one's end, unless it would be left with fewer frequencies
 * than repay its own weights. */
static const double band_share = 0.6;
enum { LEAST_BAND = 24 };

static const double most_kept_bytes = 5e7;

static void let_go(void *context)
{
    aw_quadrature *quadrature = context;
    if (--quadrature->holders > 0)
        return;
    for (int b = 0; b < quadrature->bands.count; b++)
        aw_pool_clear(&quadrature->bands.items[b].pool);
    aw_pool_clear(&quadrature->pool);
    free(quadrature);
}

static aw_status hold(aw_pool *pool, aw_scheme *scheme, aw_quadrature *quadrature, aw_error *error)
{
    if (!quadrature)
        return AW_OUT_OF_MEMORY;
    quadrature->holders++;
    scheme->quadrature = quadrature;
    return aw_pool_adopt(pool, let_go, quadrature, error);
}

static int start_of_band(const aw_window *window, int end)
{
    if (window->points == 0)
        return band_share * end >= LEAST_BAND && window->speed == 0 ? (int)(band_share * end) : 0;
    double least = band_share * band_share * cimag(aw_window_s(window, end - 1));
    while (end > 0 && cimag(aw_window_s(window, end - 1)) >= least)
        end--;
    return end;
}

/* Those of the frequencies from `first` to before `end`. */
static aw_demands demands_of(const aw_scheme *scheme, int first, int end)
{
    static const double extrapolation_gain = 15; /* on the errors of its points */
    const aw_window *window = &scheme->window;
    double folds = -log(scheme->ground.model->integration.accuracy /
                        (window->points > 1 ? extrapolation_gain : 1));
    if (window->speed > 0)
        return (aw_demands){.folds = folds};
    int lowest = (int)window->frequencies;
    while (start_of_band(window, lowest))
        lowest = start_of_band(window, lowest);
    return (aw_demands){cabs(aw_window_s(window, end - 1)), creal(aw_window_s(window, first)),
                        folds, cabs(aw_window_s(window, window->points > 0 ? 0 : lowest - 1))};
}

/* A wave whose energy travels at c has its pole (σ + ω/2Q)/c off the real axis. No wave is faster
 * than the fastest body wave, nor much faster than its own phase. */
static aw_status find_poles(const aw_scheme *scheme, const aw_band *band, aw_poles *out,
                            aw_error *error)
{
    static const double most_loss = 0.2, margin = 1.05;
    static const double bending =
        1.7; /* a wave so many times slower than any body wave is taken for */
    const aw_ground *ground = &scheme->ground;
    const aw_model *model = ground->model;
    const aw_demands demands = demands_of(scheme, band->first, band->end);
    if (ground->passage)
        return aw_passage_poles(ground, demands, out, error);
    if (aw_is_static(model)) {
        *out = (aw_poles){.nearest = 1 / ground->static_length};
        return AW_OK;
    }
    double fastest = 0, slowest = INFINITY, loss = most_loss,
           lowest = cabs(aw_window_s(&scheme->window, band->first));
    for (const aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++)
        for (int k = 0; k < 2 * !m->unused; k++) {
            const aw_factors f = aw_material_factors(m, I * (k ? demands.omega : lowest));
            const aw_speeds speeds =
                aw_speeds_of(m->medium.ends ? &m->medium.ends[k] : &m->medium, f);
            fastest = fmax(fastest, speeds.fast);
            slowest = fmin(slowest, speeds.slow);
            loss = fmin(loss, fmin(carg(f.p), m->medium.fluid ? INFINITY : carg(f.shear)) / 2);
        }
    *out = (aw_poles){0, demands.sigma / fastest, demands.sigma / demands.omega, fmax(loss, 0)};
    out->least = out->nearest + out->loss * lowest / fastest;
    out->nearest = demands.sigma > 0 ? out->nearest : out->least;
    AW_TRY(aw_ground_last_pole(ground, demands, &out->last, error));
    if (out->last * slowest >
        bending * demands.omega) { /* whose energy is twice as fast as its phase */
        out->slope /= 2;
        out->loss /= 2;
    }
    out->last *= margin;
    return AW_OK;
}

static aw_status refuse_size(const aw_model *model, const char *what, int limit, aw_error *error)
{
    if (!aw_is_timed(model))
        return AW_REFUSE_AT(model, model->hertz.count ? "frequencies" : "speed",
                            "the run needs over %d %s; check the units, give the ground some "
                            "loss, or loosen tolerance",
                            limit, what);
    return AW_REFUSE_AT(model, "time.duration",
                        "the run needs over %d %s; check the units of the signal and of "
                        "time.duration, shorten that, or lower time.max_frequency",
                        limit, what);
}

static aw_status lay_bands(aw_scheme *scheme, const aw_scheme *like, aw_error *error)
{
    aw_quadrature *own = scheme->quadrature;
    double bytes = 0;
    for (int end = (int)scheme->window.frequencies; end > 0;
         end = start_of_band(&scheme->window, end)) {
        aw_band band = {
            start_of_band(&scheme->window, end), end, {.folds = demands_of(scheme, 0, end).folds}};
        if (like)
            band.rule.poles = like->quadrature->bands.items[own->bands.count].rule.poles;
        else
            AW_TRY(find_poles(scheme, &band, &band.rule.poles, error));
        AW_TRY(aw_rule_lay(&own->pool, &scheme->ground.list, AW_MAX_PANELS, &band.rule, error));
        if (!band.rule.count)
            return refuse_size(scheme->ground.model, "panels of wavenumbers", AW_MAX_PANELS, error);
        AW_APPEND(&own->pool, own->bands, band);
        bytes +=
            (double)sizeof(aw_panel) * band.rule.count * scheme->ground.list.oscillations.count;
    }
    own->keeps_weights = bytes < most_kept_bytes;
    return AW_OK;
}

/* A moving case's frequencies are the wavenumbers along x, whose poles are like those along y. */
static aw_status lay_along(aw_scheme *scheme, aw_error *error)
{
    enum { MOST_PANELS = 8000 };
    const aw_passage *passage = scheme->ground.passage;
    aw_quadrature *own = scheme->quadrature;
    own->along = (aw_rule){own->bands.items->rule.poles, own->bands.items->rule.folds};
    own->along.poles.length += passage->half_length;
    AW_TRY(aw_rule_lay(&own->pool, &passage->along, MOST_PANELS, &own->along, error));
    if (!own->along.count)
        return refuse_size(scheme->ground.model, "panels of wavenumbers", MOST_PANELS, error);
    scheme->window.frequencies = own->bands.items->end = AW_PANEL * own->along.count;
    scheme->window.values = own->along.panels->k;
    return AW_OK;
}

static bool can_share(const aw_scheme *a, const aw_scheme *b)
{
    const aw_model *own = a->ground.model, *other = b->ground.model;
    int count = a->ground.list.oscillations.count;
    bool same = count && !a->ground.passage && count == b->ground.list.oscillations.count &&
                own->loads.count == other->loads.count &&
                a->ground.list.along_line == b->ground.list.along_line &&
                own->integration.accuracy == other->integration.accuracy &&
                memcmp((const char *)a->ground.list.oscillations.items,
                       (const char *)b->ground.list.oscillations.items,
                       count * sizeof(aw_oscillation)) == 0;
    for (int i = 0; i < own->loads.count && same; i++)
        same = aw_signals_are_same(&own->loads.items[i].signal.shape,
                                   &other->loads.items[i].signal.shape);
    return same;
}

static aw_status find_extents(aw_pool *pool, aw_scheme *scheme, aw_error *error)
{
    static const double sum_seconds = 1.5e-9, summand_seconds = 1e-8;
    const aw_ground *ground = &scheme->ground;
    int bands = scheme->quadrature->bands.count;
    AW_NEW(pool, scheme->extents, bands);
    AW_NEW(pool, scheme->seconds, bands);
    for (int b = 0; b < bands; b++) {
        const aw_band *band = &scheme->quadrature->bands.items[b];
        const aw_demands demands = demands_of(scheme, band->first, band->end);
        double seconds = summand_seconds * (ground->list.summands.count + 4 * ground->parts),
               panels = 0;
        AW_NEW(pool, scheme->extents[b], (size_t)band->rule.count * ground->extent_size);
        for (int p = 0; p < band->rule.count; p++)
            seconds += ground->kind->extent(ground, demands, band->rule.edges[p],
                                            scheme->extents[b] + (size_t)p * ground->extent_size);
        for (int i = 0; i < ground->list.integrals.count; i++)
            seconds +=
                sum_seconds * band->rule.lengths[ground->list.integrals.items[i].oscillation];
        for (int i = 0; i < ground->list.oscillations.count; i++)
            panels += band->rule.lengths[i];
        scheme->seconds[b] = seconds;
        scheme->weights_bytes = fmax(scheme->weights_bytes, panels * sizeof(aw_panel));
    }
    return AW_OK;
}

aw_status aw_scheme_make(aw_pool *pool, aw_scheme *scheme, const aw_scheme *like, aw_error *error)
{
    aw_ground *ground = &scheme->ground;
    if (scheme->window.frequencies > AW_MAX_FREQUENCIES)
        return refuse_size(ground->model, "frequencies", AW_MAX_FREQUENCIES, error);
    AW_TRY(ground->kind->build(pool, ground, demands_of(scheme, 0, (int)scheme->window.frequencies),
                               error));
    if (like && (like->ground.kind != ground->kind ||
                 !(ground->passage || aw_windows_are_same(&like->window, &scheme->window))))
        like = NULL;
    if (like && can_share(scheme, like)) {
        AW_TRY(hold(pool, scheme, like->quadrature, error));
    } else {
        AW_TRY(hold(pool, scheme, calloc(1, sizeof *scheme->quadrature), error));
        AW_TRY(lay_bands(scheme, like, error));
    }
    if (ground->passage)
        AW_TRY(lay_along(scheme, error));
    return find_extents(pool, scheme, error);
}

double aw_scheme_seconds(const aw_scheme *scheme)
{
    static const double point_seconds = 1.2e-8;
    double seconds = 0;
    for (int b = 0; b < scheme->quadrature->bands.count; b++) {
        const aw_band *band = &scheme->quadrature->bands.items[b];
        seconds +=
            (band->end - band->first) * scheme->seconds[b] + point_seconds * band->rule.points;
    }
    return seconds;
}
