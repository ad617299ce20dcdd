#include "plan/band.h"

#include "case/beds.h"
#include "case/quantity.h"
#include "physics/constant_q.h"
#include "physics/medium.h"
#include "physics/signal.h"
#include "plan/fading.h"
#include "plan/guided.h"
#include "text/numbers.h"

#include <stdlib.h>

/* The band at which unknowns times steps, roughly, reach what takes a few seconds. */
static double affordable_band(const aw_planner *p)
{
    const aw_model *model = p->model;
    double span = fmax(aw_or(model->domain.radius, 0), -aw_or(model->domain.left, 0)),
           slowest = INFINITY;
    for (int i = 0; i < model->views.count; i++)
        span = fmax(span, hypot(model->views.items[i].at.r,
                                model->views.items[i].at.z - aw_or(model->loads.items[0].z, 0)));
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused)
            slowest = fmin(slowest, aw_medium_slow_speed(&model->materials.items[m].medium));
    return cbrt(1e5 / p->tolerance / (pow(span / slowest, 2) * model->time.duration));
}

static bool is_used(const aw_model *model, int material)
{
    bool used = model->mesh.file != NULL;
    for (int i = 0; i < model->domain.layers.count; i++)
        used = used || model->domain.layers.items[i].index == material;
    for (int i = 0; i < model->domain.regions.count; i++)
        used = used || model->domain.regions.items[i].index == material;
    return used;
}

/* The least and the greatest distance from a load to a receiver. */
static aw_range distances(const aw_model *model)
{
    aw_range found = {INFINITY, 0};
    for (const aw_load *load = model->loads.items; load < model->loads.items + model->loads.count;
         load++) {
        if (load->repeats)
            continue;
        for (int i = 0; i < model->views.count; i++) {
            aw_point at = model->views.items[i].at;
            double r = fabs(aw_or(aw_load_span(load).high, 0)), dz = at.z - aw_or(load->z, 0);
            double across = aw_load_is_disk(load)
                                ? fmax(fabs(fabs(at.r) - load->centre) - load->radius, 0)
                                : fabs(at.r) - r;
            found = (aw_range){fmin(found.low, aw_load_is_on_curve(load) ? 0 : hypot(across, dz)),
                               fmax(found.high, hypot(fabs(at.r) + r, dz))};
        }
    }
    return found;
}

/* The band that holds all of the expected response but `share` of the tolerance. The spectrum of a
 * jump or noise has no end, so it stops at `most` times the band that holds most of the signal. */
static double band_for(const aw_planner *p, double share, double most)
{
    const aw_spectrum *s = &p->spectrum;
    double duration = p->model->time.duration, main = aw_spectrum_edge(s, s->signal, 0.1);
    double wanted = aw_spectrum_edge(s, s->response, pow(share * p->tolerance, 2));
    most *= fmax(main, 10 / duration) * fmax(cbrt(0.01 / p->tolerance), 1);
    if (wanted > most)
        most = fmin(most, fmax(affordable_band(p), 1.7 * main));
    return fmax(fmin(wanted, most), 20 / duration);
}

/* Each level changes what lies beyond the band by AW_LEVEL_GAIN, as far as is reasonable. */
static double band_at_level(const aw_planner *p, double band, int level)
{
    const aw_spectrum *s = &p->spectrum;
    for (int k = 0; k < abs(level); k++) {
        double beyond = aw_spectrum_above(s, s->response, band);
        double next =
            aw_spectrum_edge(s, s->response, beyond * pow(AW_LEVEL_GAIN, level > 0 ? -2 : 2));
        double ratio = fmin(fmax(level > 0 ? next / band : band / next, 1.15), 1.5);
        band *= level > 0 ? ratio : 1 / ratio;
    }
    return band;
}

static void choose_band(aw_planner *p)
{
    aw_model *model = p->model;
    int level = p->fineness.level[AW_CAUSE_TIME];
    p->band = p->safe_band = band_for(p, aw_safe_shares.band, 20);
    if (!p->safe)
        p->band = band_for(p, p->shares.band, 6);
    p->band *= 1 + p->shares.headroom;
    double limit = band_at_level(p, p->band, level);
    if (p->open.band) {
        model->time.max_frequency = aw_rounded(limit / (2 * M_PI), 3);
    } else {
        p->band = p->safe_band = 2 * M_PI * model->time.max_frequency;
        if (p->fineness.replaced[AW_CAUSE_TIME])
            model->time.max_frequency = fmax(band_at_level(p, p->band, 1), limit) / (2 * M_PI);
    }
    p->centre = fmin(aw_spectrum_edge(&p->spectrum, p->spectrum.signal, 0.4), p->band / 2);
}

/* Without a signal, all that counts is the highest frequency, or that at which a disk passes. */
static void take_steady_band(aw_planner *p)
{
    const aw_model *model = p->model;
    double least = INFINITY;
    for (int i = 0; i < model->loads.count; i++)
        least = fmin(least, model->loads.items[i].radius);
    p->centre = model->hertz.count ? 2 * M_PI * model->hertz.items[model->hertz.count - 1]
                                   : model->speed / (2 * least);
    p->band = p->safe_band = model->hertz.count ? p->centre : 8 * p->centre;
    for (int b = 0; b < AW_BINS; b++) {
        p->spectrum.omega[b] = p->band;
        p->spectrum.signal[b] = p->spectrum.response[b] = 1.0 / AW_BINS;
    }
}

/* A damping ratio's speeds hold at the centre of the signals, unless the case says where. */
static aw_status choose_reference(const aw_model *model, aw_material *m, aw_error *error)
{
    if (!aw_is_timed(model))
        return AW_REFUSE_AT(model, "domain.profile",
                            "with Q the profile's speeds depend on the frequency; add "
                            "domain.profile.reference_frequency, at which they hold");
    double centre = aw_signal_centre(&model->loads.items[0].signal.shape, model->time.duration);
    for (int i = 1; i < model->loads.count; i++)
        if (fabs(aw_signal_centre(&model->loads.items[i].signal.shape, model->time.duration) /
                     centre -
                 1) > 0.01)
            return AW_REFUSE_AT(model, AW_KEY("materials.%s.damping", m->name),
                                "the loads have different central frequencies; add the "
                                "reference_frequency at which the speeds of '%s' hold",
                                m->name);
    m->reference_frequency = centre;
    return AW_OK;
}

static aw_status fit_loss(const aw_planner *p, aw_material *m, aw_error *error)
{
    aw_model *model = p->model;
    if (!aw_material_has_q(m) || !aw_is_timed(model))
        return AW_OK;
    aw_constant_q law = aw_constant_q_of(m);
    /* Over Q/π cycles a wave fades by e, and the fit's error in the loss becomes the wave's. */
    double usual = fmin(0.25 * model->tolerance, 0.01);
    double fades = 1.8 * p->centre * p->fading * p->farthest;
    double goal = aw_plan_goal(p, AW_CAUSE_TIME, p->shares.loss / fmax(fades, 1));
    goal = aw_rounded(fmax(fmin(goal, 0.3), 1e-9), 2);
    if (p->fineness.replaced[AW_CAUSE_TIME])
        m->q_tolerance = fmin(aw_or(m->q_tolerance, usual) / AW_LEVEL_GAIN, goal);
    else if (p->open.band)
        m->q_tolerance = aw_or(m->q_tolerance, goal);
    /* A case that gives its band, and no q_tolerance, has the fit that it has had in every release.
     */
    goal = aw_or(m->q_tolerance, usual);
    double high = 2 * M_PI * model->time.max_frequency;
    double low = fmin(fmin(0.5 / model->time.duration, high / 30) * cbrt(goal / usual), high / 10);
    AW_TRY(aw_medium_fit_q(model->pool, &m->medium, law, low, high, goal, aw_given(m->q_tolerance),
                           &m->q_misfit, error));
    if (!isfinite(m->q_misfit))
        return AW_REFUSE_AT(model, AW_KEY("materials.%s.q", m->name),
                            "Q = %g is too low to fit with relaxation terms; give Q above 1, or "
                            "damping for a ratio, or use prony",
                            fmin(law.qp, law.qs));
    /* No finer solve could do better, so the check would not see this. */
    if (m->q_misfit > fmax(model->tolerance, goal))
        return AW_WARN(model, "loss-misfit",
                       "the constant Q of '%s' can be fitted only within %.2g%%", m->name,
                       100 * m->q_misfit);
    return AW_OK;
}

static aw_waves waves_in_band(const aw_planner *p, const aw_medium *medium)
{
    aw_medium soft = aw_medium_frozen(medium, p->centre), stiff = aw_medium_frozen(medium, p->band);
    aw_waves waves = aw_waves_of(&soft);
    if (medium->terms.count) {
        aw_waves quick = aw_waves_of(&stiff);
        waves.fastest[0] = quick.fastest[0];
        waves.fastest[1] = quick.fastest[1];
    }
    return waves;
}

/* The slowest wave in a solid is Rayleigh's. Beside a fluid, Stoneley's is slower still: it tends
 * to the tube wave at low frequencies, and to below both media's speeds at high ones. In 3D, where
 * a margin is expensive, the tube wave stands for that too. */
static void find_slow_speeds(aw_planner *p)
{
    const aw_model *model = p->model;
    int count = model->materials.count;
    for (int m = 0; m < count; m++)
        for (int axis = 0; axis < 2; axis++)
            p->slow[m][axis] = fmin(p->waves[m].slowest[axis], p->waves[m].rayleigh);
    for (int pair = 0; pair < count * count; pair++) {
        int f = pair / count, s = pair % count;
        const aw_medium *fluid = &model->materials.items[f].medium,
                        *solid = &model->materials.items[s].medium;
        if (!fluid->fluid || solid->fluid || !is_used(model, f) || !is_used(model, s))
            continue;
        double sound = p->waves[f].rayleigh,
               shear = solid->density * pow(p->waves[s].slowest[1], 2);
        double stoneley = fmin(0.9 * fmin(aw_is_3d(model) ? INFINITY : sound, p->waves[s].rayleigh),
                               sound / sqrt(1 + fluid->density * sound * sound / shear));
        for (int axis = 0; axis < 2; axis++) {
            p->slow[f][axis] = fmin(p->slow[f][axis], stoneley);
            p->slow[s][axis] = fmin(p->slow[s][axis], 0.9 * p->waves[s].rayleigh);
        }
    }
}

static void find_extremes(aw_planner *p)
{
    const aw_model *model = p->model;
    p->slowest[0] = p->slowest[1] = INFINITY;
    for (int m = 0; m < model->materials.count; m++)
        if (is_used(model, m))
            for (int axis = 0; axis < 2; axis++) {
                p->slowest[axis] = fmin(p->slowest[axis], p->slow[m][axis]);
                p->fastest = fmax(p->fastest, p->waves[m].fastest[axis]);
                p->quality = fmax(p->quality,
                                  aw_medium_quality(&model->materials.items[m].medium, p->centre));
            }
}

/* The slow waves are never left out of the materials that hold the loads and the receivers. */
static void find_floor(aw_planner *p)
{
    const aw_model *model = p->model;
    if (!model->mesh.file && !aw_is_3d(model))
        for (int axis = 0; axis < 2; axis++) {
            double seen = INFINITY, *speed_floor = &p->fineness.speed_floor[axis];
            for (int i = 0; i < model->views.count; i++) {
                const aw_view *view = &model->views.items[i];
                int m = view->material;
                seen = fmin(seen, p->slow[m < 0 ? aw_model_material_at(model, view->at) : m][axis]);
            }
            for (int i = 0; i < model->loads.count; i++) {
                const aw_load *load = &model->loads.items[i];
                aw_point under = {load->centre + aw_or(load->radius, 0) * (1 - 1e-9),
                                  load->z * (1 + 1e-9)};
                seen = fmin(seen, p->slow[aw_model_material_at(model, under)][axis]);
            }
            *speed_floor = fmax(fmin(*speed_floor, 0.5 * seen / p->slowest[axis]), 1);
            p->floor[axis] = *speed_floor > 1 ? *speed_floor * p->slowest[axis] : 0;
        }
}

/* A wave gathers error until it has passed the receivers. Where there is something to echo from,
 * that is most of the run, unless it fades first. */
static double travel_time(const aw_planner *p)
{
    const aw_model *model = p->model;
    double direct = p->farthest / fmin(p->slowest[0], p->slowest[1]);
    bool echoes = model->mesh.file || model->domain.layers.count > 1 ||
                  model->domain.regions.count || model->domain.bottom != AW_ABSORBING ||
                  model->domain.side != AW_ABSORBING;
    if (!aw_is_timed(model))
        return (echoes ? 3 : 1) * direct;
    if (!echoes && model->stations.count)
        return fmin(model->time.duration, direct);
    return fmin(0.6 * model->time.duration, fmax(2 * p->quality / p->centre, direct));
}

static double fading_of(const aw_planner *p)
{
    const aw_model *model = p->model;
    double most = 0;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_material *own = &model->materials.items[m];
        double speed = aw_medium_slow_speed(&own->medium);
        if (is_used(model, m))
            most = fmax(most, speed * aw_or(own->qs, aw_or(own->q, aw_or(own->qp, INFINITY))));
    }
    return p->safe ? 0 : 1 / most;
}

static aw_status warn_of_late_pulses(aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_signal *signal = &model->loads.items[i].signal.shape;
        double reached = aw_signal_reached(signal, model->time.duration);
        if (reached < 0.1)
            AW_TRY(AW_WARN(model, "suspect-unit",
                           "the run ends at %g s, before the pulse of loads.%d has begun to act: "
                           "it is a %s, and has reached %s of its peak; check the units of the "
                           "signal (ms? kHz?) and of time.duration",
                           model->time.duration, i, aw_signal_text(signal).text,
                           aw_percent(reached).text));
    }
    return AW_OK;
}

/* The check cannot see what a curve that ends too soon leaves open. */
static aw_status warn_of_short_curve(const aw_planner *p, const aw_material *m, aw_error *error)
{
    double centre = p->centre / (2 * M_PI);
    if (m->curve.hertz.high > 0 && (centre > m->curve.hertz.high || centre < m->curve.hertz.low))
        return AW_WARN(p->model, "extrapolated",
                       "the dynamic modulus of '%s' is known from %.3g to %.3g Hz, and the load "
                       "acts at about %.2g Hz, "
                       "so its stiffness is extrapolated; extend the table, or add other "
                       "temperatures with wlf",
                       m->name, m->curve.hertz.low, m->curve.hertz.high, centre);
    return AW_OK;
}

/* The beds grow finer with the mesh, so the measured error holds that of their merging. A plan that
 * is followed keeps them, as its fineness and its band stay. */
aw_status aw_plan_beds(aw_planner *planner, aw_error *error)
{
    const aw_fineness *f = &planner->fineness;
    double omega = aw_is_static(planner->model) ? 0 : planner->band / 2;
    return aw_beds_lay(planner->model, omega,
                       planner->tolerance * pow(0.4, f->level[AW_CAUSE_MESH]) *
                           pow(fmin(f->scale[0], f->scale[1]), 3) * fmin(f->near[1], 1),
                       error);
}

aw_status aw_plan_frequencies(aw_planner *planner, aw_error *error)
{
    aw_model *model = planner->model;
    planner->fading = fading_of(planner);
    const aw_range apart = distances(model);
    planner->nearest = model->stations.count ? apart.low : 0;
    planner->farthest = apart.high;
    if (aw_is_timed(model)) {
        AW_TRY(warn_of_late_pulses(model, error));
        AW_TRY(aw_spectrum_expect(model, planner->fading * planner->nearest, &planner->spectrum,
                                  error));
        choose_band(planner);
    } else {
        take_steady_band(planner);
    }
    if (model->strata.count)
        AW_TRY(aw_plan_beds(planner, error));
    for (aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++) {
        if (aw_material_has_q(m) && !aw_given(m->reference_frequency))
            AW_TRY(choose_reference(model, m, error));
        if (!m->unused)
            AW_TRY(warn_of_short_curve(planner, m, error));
    }
    return AW_OK;
}

aw_status aw_plan_band(aw_planner *planner, aw_error *error)
{
    aw_model *model = planner->model;
    AW_TRY(aw_plan_frequencies(planner, error));
    AW_NEW(model->pool, planner->waves, model->materials.count);
    AW_NEW(model->pool, planner->slow, model->materials.count);
    for (int m = 0; m < model->materials.count; m++) {
        AW_TRY(fit_loss(planner, &model->materials.items[m], error));
        const aw_medium *medium = &model->materials.items[m].medium;
        planner->waves[m] = waves_in_band(planner, medium);
        if (medium->ends)
            for (int k = 0; k < 4; k++) {
                aw_medium end =
                    aw_medium_at(medium, k / 2 ? medium->heights.low : medium->heights.high);
                double *fastest = &planner->waves[m].fastest[k % 2];
                *fastest = fmax(*fastest, waves_in_band(planner, &end).fastest[k % 2]);
            }
    }
    AW_TRY(aw_plan_late_band(planner, error));
    find_slow_speeds(planner);
    find_extremes(planner);
    aw_plan_guided_waves(planner);
    find_floor(planner);
    planner->travel = travel_time(planner);
    planner->gradients = aw_model_records_gradients(model);
    return AW_OK;
}
