#include "study/review.h"

enum { MOST_CAUTION = 3, MOST_STATIONS_OBSERVED = 64 };

/* The estimates are conservative, so they may pass the tolerance by this factor. */
static const double allowance = 1.6;

#define WARN(...) aw_texts_add(&trial->result->pool, &trial->result->warnings, error, __VA_ARGS__)

/* The planner guessed the receivers' spectra; now they are known. Returns the worst error that its
 * estimates give for them, and in `envelope` their power. */
static double observe_spectra(const aw_trial *trial, double *envelope, int *worst_station)
{
    const aw_plan *plan = trial->plan;
    const aw_result *result = trial->result;
    const aw_columns *columns = &result->columns;
    double interval = plan->model->output.interval, worst = 0;
    int stride = plan->model->stations.count / MOST_STATIONS_OBSERVED + 1;
    for (int first = 0, end = 0; first < columns->count; first = end) {
        double power[AW_BINS] = {0};
        const aw_column *own = &columns->items[first];
        for (; end < columns->count && columns->items[end].station == own->station &&
               aw_quantities_alike(columns->items[end].quantity, own->quantity);
             end++)
            if (own->station % stride == 0)
                aw_spectrum_observe(&plan->planner.spectrum, aw_result_history(result, end),
                                    result->rows, interval,
                                    fmin(2.5 / interval, 2 * plan->planner.band), power);
        double expected = aw_spectrum_envelop(power, envelope)
                              ? aw_plan_expected_error(&plan->planner, &plan->survey, power)
                              : 0;
        if (expected > worst) {
            worst = expected;
            *worst_station = own->station;
        }
    }
    return worst;
}

static aw_status review_growth(aw_trial *trial, aw_lessons *lessons, bool *again, aw_error *error)
{
    const aw_newmark *scheme = &trial->solver->scheme;
    *again = trial->plan->planner.chose_pml && lessons->caution < MOST_CAUTION &&
             scheme->beta >= scheme->gamma / 2;
    lessons->caution++;
    if (*again)
        aw_errand_note(trial->errand,
                       "the PML made the waves grow; solving again with a safer one");
    if (*again || trial->grew)
        return AW_OK;
    return WARN(
        "the energy grows late in the run, from %.2g to %.2g of its peak, so the PML is unstable "
        "and late values may be wrong; raise pml.shift or domain.radius, or shorten the run",
        trial->watch.trough / trial->watch.peak, trial->watch.last / trial->watch.peak);
}

/* A PML that was short of its goal from the start has been warned of, and can do no better. */
static bool pml_fell_short(const aw_plan *plan, const double *observed)
{
    const aw_planner *planner = &plan->planner;
    return planner->chose_pml &&
           aw_plan_expected_reflection(planner, &plan->survey, observed) >
               fmax(0.7 * plan->model->tolerance,
                    3 * aw_plan_expected_reflection(planner, &plan->survey,
                                                    planner->spectrum.response));
}

/* A plan is remade for the observed spectra only once. */
static aw_status review_spectra(aw_trial *trial, aw_lessons *lessons, bool *again, aw_error *error)
{
    const aw_plan *plan = trial->plan;
    bool first = aw_spectrum_above(&plan->planner.spectrum, lessons->observed, 1e-300) == 0;
    int station = 0;
    double expected = observe_spectra(trial, lessons->observed, &station);
    if (expected <= allowance * plan->model->tolerance) {
        *again = first && pml_fell_short(plan, lessons->observed);
        if (*again)
            aw_errand_note(trial->errand, "the receivers record frequencies that the PML was not "
                                          "made for; solving again with a better one");
        return AW_OK;
    }
    const char *name = plan->model->stations.items[station].name;
    if (!first)
        return WARN("receiver '%s' records higher frequencies than the mesh and the step resolve, "
                    "or next to nothing within the run, and may be out by %.2g%% of its own size; "
                    "check it with axiwave verify --against refined",
                    name, 100 * fmin(expected, 1));
    *again = true;
    aw_errand_note(
        trial->errand,
        AW_KEY("receiver '%s' records higher frequencies than expected; solving again more finely",
               name));
    return AW_OK;
}

aw_status aw_review(aw_trial *trial, aw_lessons *lessons, bool *again, aw_error *error)
{
    *again = false;
    if (trial->grew || aw_watch_saw_growth(&trial->watch, trial->plan->model->tolerance))
        return review_growth(trial, lessons, again, error);
    if (lessons->caution > 1)
        AW_TRY(WARN("this ground guides waves that grow in a PML, and the layer that cured it may "
                    "reflect more; measure the error with axiwave verify"));
    return trial->plan->planner.chose_mesh ? review_spectra(trial, lessons, again, error) : AW_OK;
}
