#include "methods/wavenumber/integrator.h"

#include "base/threads.h"
#include "case/axes.h"
#include "methods/wavenumber/response.h"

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
    int band, first;         /* of the present turn */
} integration;

static int threads_for(const integration *own, double seconds)
{
    return (int)fmax(fmin(own->threads, seconds / thread_seconds), 1);
}

static aw_status transform_signals(const aw_scheme *scheme, aw_error *error)
{
    const aw_model *model = scheme->ground.model;
    const aw_load *loads = model->loads.items;
    aw_quadrature *shared = scheme->quadrature;
    double complex **signals = NULL;
    AW_NEW(&shared->pool, signals, model->loads.count);
    for (int i = 0; i < model->loads.count; i++)
        if (i && aw_signals_are_same(&loads[i - 1].signal.shape, &loads[i].signal.shape))
            signals[i] = signals[i - 1];
        else
            AW_TRY(aw_window_transform(&shared->pool, &scheme->window, model,
                                       &loads[i].signal.shape, &signals[i], error));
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
    *own = (integration){{.total = (int)scheme->window.frequencies}, plan, scheme, comm, threads};
    *out = &own->shown;
    own->threads = threads_for(own, aw_scheme_seconds(scheme));
    AW_NEW(pool, own->spectra, (size_t)own->shown.total * plan->columns.count);
    AW_TRY(
        aw_responders_create(pool, scheme, &plan->columns, own->threads, &own->responders, error));
    return scheme->quadrature->signals ? AW_OK : transform_signals(scheme, error);
}

static void weigh_one(int index, int thread, void *context)
{
    const integration *own = context;
    const aw_band *band = &own->scheme->quadrature->bands.items[own->band];
    (void)thread;
    aw_rule_weigh(&band->rule, &own->scheme->ground, index, band->weights[index]);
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
               own->spectra + (size_t)frequency * own->plan->columns.count);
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
        columns = own->plan->columns.count;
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
    int32_t total = shown->total;
    AW_TRY(AW_ARCHIVE(archive, total));
    AW_TRY(AW_ARCHIVE(archive, shown->done));
    if (total != shown->total || shown->done < 0 || shown->done > total)
        return AW_REFUSE("the checkpoint has other frequencies than this axiwave takes; run again "
                         "without --resume");
    return archive->shared(archive, own->spectra,
                           sizeof *own->spectra * shown->done * own->plan->columns.count, error);
}

static aw_status finish(aw_integration *shown, double *histories, aw_error *error)
{
    const integration *own = (integration *)shown;
    size_t columns = (size_t)own->plan->columns.count,
           rows = (size_t)aw_model_rows(own->plan->model);
    for (size_t c = 0; c < columns; c++) {
        aw_synthesise(own->scheme->quadrature->synthesis, own->spectra + c, columns,
                      histories + c * rows);
        if (!isfinite(histories[(c + 1) * rows - 1]))
            return AW_FAIL("the solution is not finite at %s; check the units of the materials and "
                           "the loads, or use method: elements",
                           own->plan->columns.items[c].name);
    }
    return AW_OK;
}

const aw_integrator aw_wavenumber_integrator = {start, advance, archive_spectra, finish};
