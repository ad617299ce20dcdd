#include "plan/fading.h"

#include "physics/medium.h"
#include "physics/signal.h"

/* The least rate at which the power of a wave can fall, in 1/s. A bond's spring loses nothing. */
static double least_decay(const aw_model *model, double omega)
{
    static const double least_quality = 2; /* below which a wave no longer decays as ω/Q */
    double quality = least_quality;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (aw_given(model->domain.layers.items[i].bond))
            return 0;
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused)
            quality = fmax(quality, aw_medium_quality(&model->materials.items[m].medium, omega));
    return omega / quality;
}

static double end_of_loads(const aw_model *model)
{
    double last = 0;
    for (int i = 0; i < model->loads.count; i++) {
        double start = 0, end = 0;
        aw_signal_span(&model->loads.items[i].signal.shape, &start, &end);
        last = fmax(last, end);
    }
    return last;
}

/* The band that holds all but `error` of what is left of the response, `since` after the loads. */
static double band_after(const aw_spectrum *spectrum, const double *decay, double since,
                         double error)
{
    double left[AW_BINS], total = 0;
    for (int b = 0; b < AW_BINS; b++)
        total += left[b] = spectrum->response[b] * exp(-fmin(decay[b] * since, 300));
    return aw_spectrum_edge(spectrum, left, error * error * total);
}

/* Steps made for the band Ω at the end T hold Ω·√(2T/t − 1) at the time t; see physics/timeline.c.
 * The early record keeps some room above the band, as it has when the two bands are one. */
aw_status aw_plan_late_band(aw_planner *planner, aw_error *error)
{
    enum { TIMES = 60 };
    static const double share = 0.1, early_room = 1.5, least_saving = 0.15, ratio = 0.88;
    const aw_model *model = planner->model;
    double duration = model->time.duration, limit = 2 * M_PI * model->time.max_frequency;
    planner->late_band = 2 * M_PI * aw_or(model->time.late_frequency, INFINITY);
    if (!aw_is_timed(model) || aw_given(model->time.late_frequency) || aw_given(model->time.step) ||
        planner->open.follows || !aw_plan_is_corrected(model, planner->discretization))
        return AW_OK;
    aw_spectrum spectrum;
    AW_TRY(aw_spectrum_expect(model, 0, &spectrum, error));
    double decay[AW_BINS], end = end_of_loads(model), late = 20 / duration,
                           goal = aw_plan_goal(planner, AW_CAUSE_TIME, share);
    for (int b = 0; b < AW_BINS; b++)
        decay[b] = least_decay(model, spectrum.omega[b]);
    /* Only the loss narrows the band: a limit beyond the expected response keeps its margin. */
    double margin = fmax(limit / band_after(&spectrum, decay, 0, goal), 1);
    for (int k = 0; k < TIMES; k++) {
        double time = duration * pow(ratio, k);
        double band = margin * band_after(&spectrum, decay, fmax(time - end, 0), goal);
        late = fmax(late, fmin(band, early_room * limit) / sqrt(2 * duration / time - 1));
    }
    if (late < (1 - least_saving) * limit)
        planner->late_band = late;
    return AW_OK;
}
