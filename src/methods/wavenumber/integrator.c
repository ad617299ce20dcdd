#include "methods/wavenumber/integrator.h"

#include "base/threads.h"
#include "case/axes.h"
#include "methods/wavenumber/drop.h"
#include "methods/wavenumber/moving.h"
#include "methods/wavenumber/response.h"
#include "physics/signal.h"

/* Between two looks at the user's wishes, each thread has about this many seconds of work. A thread
 * is worth starting for this many. */
static const double turn_seconds = 0.05, thread_seconds = 2e-4;

typedef struct {
    aw_integration shown;
    const aw_plan *plan;
    const aw_scheme *scheme;
    const aw_comm *comm;
    int threads;
    aw_responder *responders;
    double complex *spectra; /* frequency by frequency */
    int width;               /* of one frequency there */
    int band, first;         /* of the present turn */
} integration;

static int threads_for(const integration *own, double seconds)
{
    return (int)fmax(fmin(own->threads, seconds / thread_seconds), 1);
}

/* A moving load has the phase of its place. A drop's signal follows once all is solved. */
static aw_status transform_signals(const aw_scheme *scheme, aw_error *error)
{
    const aw_model *model = scheme->ground.model;
    const aw_load *loads = model->loads.items;
    aw_quadrature *shared = scheme->quadrature;
    const aw_passage *passage = scheme->ground.passage;
    bool is_known = aw_is_timed(model) && !aw_has_drop(model);
    double complex **signals = NULL;
    AW_NEW(&shared->pool, signals, model->loads.count);
    for (int i = 0; i < model->loads.count; i++)
        if (i && !passage &&
            aw_signals_are_same(&loads[i - 1].signal.shape, &loads[i].signal.shape))
            signals[i] = signals[i - 1];
        else
            AW_TRY(aw_window_transform(&shared->pool, &scheme->window, model,
                                       is_known ? &loads[i].signal.shape : NULL, &signals[i],
                                       error));
    for (int i = 0; i < model->loads.count && passage; i++)
        for (int j = 0; j < (int)scheme->window.frequencies; j++)
            signals[i][j] =
                cexp(I * scheme->window.values[j] * (aw_or(loads[i].x, 0) - passage->middle));
    AW_TRY(aw_synthesis_create(&shared->pool, &scheme->window, aw_model_rows(model),
                               &shared->synthesis, error));
    shared->signals = signals;
    return AW_OK;
}

static aw_status start(aw_pool *pool, const aw_plan *plan, const aw_comm *comm, int threads,
                       aw_integration **out, aw_error *error)
{
    const aw_scheme *scheme = plan->own;
    integration *own = NULL;
    AW_NEW(pool, own, 1);
    *own = (integration){
        {.total = (int)scheme->window.frequencies, .work = {"none"}}, plan, scheme, comm, threads};
    own->width = plan->solved.count + (scheme->ground.plate ? AW_STIFFNESSES : 0);
    *out = &own->shown;
    own->threads = threads_for(own, aw_scheme_seconds(scheme));
    AW_NEW(pool, own->spectra, (size_t)own->shown.total * own->width);
    AW_TRY(
        aw_responders_create(pool, scheme, &plan->solved, own->threads, &own->responders, error));
    return scheme->quadrature->signals ? AW_OK : transform_signals(scheme, error);
}

static void weigh_one(int index, int thread, void *context)
{
    const integration *own = context;
    const aw_band *band = &own->scheme->quadrature->bands.items[own->band];
    (void)thread;
    aw_rule_weigh(&band->rule, &own->scheme->ground,
                  &own->scheme->ground.list.oscillations.items[index], band->weights[index]);
}

static aw_status weigh(integration *own, aw_band *band, aw_error *error)
{
    int count = own->scheme->ground.list.oscillations.count;
    aw_panel **weights = NULL;
    AW_NEW(&band->pool, weights, count);
    for (int i = 0; i < count; i++)
        AW_NEW(&band->pool, weights[i], band->rule.lengths[i]);
    band->weights = weights;
    aw_in_parallel(threads_for(own, 1e-8 * band->rule.points), count, weigh_one, own);
    return AW_OK;
}

static void respond_once(int index, int thread, void *context)
{
    const integration *own = context;
    int frequency = own->first + index * own->comm->size + own->comm->rank;
    aw_respond(&own->responders[thread], own->band, frequency,
               own->spectra + (size_t)frequency * own->width);
}

/* Each frequency is one thread's, so no result depends on how they are shared out. */
static aw_status advance(aw_integration *shown, aw_error *error)
{
    integration *own = (integration *)shown;
    const aw_comm *comm = own->comm;
    aw_quadrature *shared = own->scheme->quadrature;
    own->first = shown->done;
    own->band = 0;
    while (shared->bands.items[own->band].first > own->first)
        own->band++;
    aw_band *band = &shared->bands.items[own->band];
    AW_TRY(aw_comm_agree(comm, band->weights ? AW_OK : weigh(own, band, error), error));
    double each = own->scheme->seconds[own->band], threads = own->threads;
    aw_comm_largest(comm, &threads, 1);
    int count = (int)fmin(comm->size * threads * fmax(ceil(turn_seconds / each), 4 * (threads > 1)),
                          band->end - own->first),
        columns = own->width;
    aw_in_parallel(threads_for(own, count * each),
                   (count - comm->rank + comm->size - 1) / comm->size, respond_once, own);
    aw_comm_sum(comm, (double *)(own->spectra + (size_t)own->first * columns), 2 * count * columns);
    shown->done += count;
    if (shown->done == band->end && !shared->keeps_weights) {
        aw_pool_clear(&band->pool);
        band->weights = NULL;
    }
    return AW_OK;
}

static aw_status archive_spectra(aw_integration *shown, aw_archive *archive, aw_error *error)
{
    const integration *own = (integration *)shown;
    return aw_integration_archive(shown, archive, own->spectra, sizeof *own->spectra * own->width,
                                  error);
}

/* The integral along x, of e^(−iqx). */
static aw_status sum_along(const integration *own, double *solved, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_rule *rule = &own->scheme->quadrature->along;
    const aw_columns *columns = &own->plan->solved;
    int rows = aw_model_rows(own->plan->model), panels = 0;
    aw_panel *cosines = NULL, *sines = NULL;
    AW_NEW(&scratch, cosines, rule->count);
    AW_NEW(&scratch, sines, rule->count);
    for (int row = 0; row < rows; row++)
        for (int c = 0; c < columns->count; c++) {
            if (!c || columns->items[c].station != columns->items[c - 1].station) {
                aw_oscillation along =
                    aw_passage_oscillation(&own->scheme->ground, columns->items[c].station, row);
                panels = aw_rule_weigh(rule, &own->scheme->ground, &along, cosines);
                along.order = 1;
                aw_rule_weigh(rule, &own->scheme->ground, &along, sines);
            }
            double sum = 0;
            for (int j = 0; j < AW_PANEL * panels; j++) {
                double complex value = own->spectra[(size_t)j * own->width + c];
                sum += cosines[j / AW_PANEL].k[j % AW_PANEL] * creal(value) +
                       sines[j / AW_PANEL].k[j % AW_PANEL] * cimag(value);
            }
            solved[(size_t)c * rows + row] = sum;
        }
    return AW_OK;
}

/* The spectra stay those of a force of no duration, as a checkpoint may yet hold them. */
static aw_status apply_drop(const integration *own, double *solved, double *force, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_model *model = own->plan->model;
    const aw_window *window = &own->scheme->window;
    int rows = aw_model_rows(model), columns = own->plan->solved.count;
    aw_signal signal;
    double complex *transform = NULL, *product = NULL;
    AW_TRY(aw_drop_signal(&scratch, window, model, own->spectra + columns, own->width, &signal,
                          error));
    AW_TRY(aw_window_transform(&scratch, window, model, &signal, &transform, error));
    AW_NEW(&scratch, product, own->shown.total);
    for (int c = 0; c < columns; c++) {
        for (int j = 0; j < own->shown.total; j++)
            product[j] = transform[j] * own->spectra[(size_t)j * own->width + c];
        aw_synthesise(own->scheme->quadrature->synthesis, product, 1, solved + (size_t)c * rows);
    }
    for (int row = 0; row < rows; row++)
        force[row] = model->loads.items->force * aw_signal_at(&signal, aw_model_row(model, row));
    return AW_OK;
}

static aw_status finish(aw_integration *shown, double *solved, double *of_plate, aw_error *error)
{
    const integration *own = (integration *)shown;
    const aw_model *model = own->plan->model;
    const aw_synthesis *synthesis = own->scheme->quadrature->synthesis;
    size_t columns = (size_t)own->plan->solved.count, rows = (size_t)aw_model_rows(model),
           each = rows * aw_analysis_of(model)->parts;
    if (own->scheme->ground.passage)
        AW_TRY(sum_along(own, solved, error));
    else if (aw_has_drop(model))
        AW_TRY(apply_drop(own, solved, of_plate, error));
    else
        for (size_t c = 0; c < columns; c++)
            aw_synthesise(synthesis, own->spectra + c, own->width, solved + c * each);
    for (size_t m = 0; m < AW_STIFFNESSES && aw_has_impedance(model); m++)
        aw_synthesise(synthesis, own->spectra + columns + m, own->width, of_plate + 2 * m * rows);
    for (size_t c = 0; c < columns; c++)
        if (!isfinite(solved[(c + 1) * each - 1]))
            return AW_FAIL("the solution is not finite at %s; check the units of the materials and "
                           "the loads, or use method: elements",
                           own->plan->solved.items[c].name);
    return AW_OK;
}

const aw_integrator aw_wavenumber_integrator = {start, advance, archive_spectra, finish};
