#include "run/companion.h"

#include "base/system.h"

#include <stddef.h>
#include <string.h>

/* A matrix up to this size stays with the session, for its analysis. */
enum { MOST_UNKNOWNS_KEPT = 50000 };

static void stop_running(aw_companions *companions)
{
    aw_pool_clear(&companions->running_pool);
    companions->running = NULL;
}

void aw_companions_clear(aw_companions *companions)
{
    stop_running(companions);
    aw_errand_end(&companions->ahead);
    aw_pool_clear(&companions->pool);
    *companions = (aw_companions){.given = companions->given};
}

static bool same(const aw_fineness *a, const aw_fineness *b)
{
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}

static aw_status add(aw_companions *companions, aw_companion value, int columns, aw_error *error)
{
    aw_companion *kept = NULL;
    AW_NEW(&companions->pool, kept, 1);
    *kept = value;
    AW_NEW(&companions->pool, kept->histories, (size_t)value.rows * columns);
    if (value.histories)
        memcpy(kept->histories, value.histories, sizeof(double) * value.rows * columns);
    AW_APPEND(&companions->pool, companions->known, kept);
    return AW_OK;
}

static aw_status keep(aw_companions *companions, aw_fineness fineness, const aw_solution *solution,
                      aw_error *error)
{
    const aw_result *result = solution->result;
    return add(companions,
               (aw_companion){fineness, solution->plan->model->time.max_frequency, result->rows,
                              true, result->histories},
               result->columns.count, error);
}

static aw_status prepare(aw_companions *companions, const aw_solution *solution,
                         aw_fineness fineness, aw_plan **out, aw_error *error)
{
    const aw_context *context = solution->context;
    const aw_recipe recipe = {
        .fineness = fineness, .like = context->options.like, .beside = solution->plan};
    stop_running(companions);
    return aw_prepare(&companions->running_pool, context->session, companions->given, &recipe, out,
                      error);
}

static aw_status begin(aw_companions *companions, aw_solution *solution, const aw_plan *plan,
                       aw_error *error)
{
    aw_context *context = solution->context;
    bool small = aw_plan_cost(plan, false).unknowns <= MOST_UNKNOWNS_KEPT;
    AW_TRY(aw_solution_begin(&companions->running_pool, context, plan, solution,
                             small ? &context->session->spare : NULL, &companions->running, error));
    context->count.factorizations += aw_solution_work(companions->running).factorizations;
    return AW_OK;
}

/* Leaves companions->running finished, or NULL if the solve cannot be had. */
static aw_status solve(aw_companions *companions, aw_solution *solution, aw_fineness fineness,
                       const char *purpose, aw_error *error)
{
    aw_context *context = solution->context;
    for (;;) {
        if (!companions->running) {
            aw_plan *plan = NULL;
            aw_status status = prepare(companions, solution, fineness, &plan, error);
            if (status != AW_OK)
                return status == AW_BAD_INPUT ? AW_OK : status;
            context->count.solves++;
            AW_TRY(begin(companions, solution, plan, error));
        }
        aw_solution *running = companions->running;
        aw_context_announce(context, AW_KEY("solve %d, %s", context->count.solves, purpose));
        aw_status status = aw_solution_finish(running, error);
        if (status != AW_OK && !running->grew)
            return status;
        fineness.instabilities = running->plan->planner.fineness.instabilities + 1;
        bool again = aw_solution_saw_growth(running) && running->plan->planner.has_safer_pml &&
                     fineness.instabilities < AW_MOST_INSTABILITIES;
        if (again || running->grew)
            stop_running(companions);
        if (!again)
            return AW_OK;
    }
}

static const aw_companion *find(const aw_companions *companions, const aw_fineness *fineness,
                                int rows)
{
    for (int k = 0; k < companions->known.count; k++) {
        const aw_companion *own = companions->known.items[k];
        if (same(&own->fineness, fineness) && own->rows == rows)
            return own;
    }
    return NULL;
}

typedef struct {
    aw_companions *companions;
    aw_solution *solution;
} errand_order;

typedef struct {
    bool solved;
    int solves, factorizations;
    double max_frequency, histories[];
} errand_answer;

/* This copy of the process tells nobody anything, and saves nothing. */
static void solve_ahead(void *answer, void *order)
{
    aw_companions *companions = ((errand_order *)order)->companions;
    aw_solution *solution = ((errand_order *)order)->solution;
    aw_context *context = solution->context;
    errand_answer *out = answer;
    aw_error ignored;
    context->options = (aw_options){.like = context->options.like};
    context->save = NULL;
    context->count.solves = context->count.factorizations = 0;
    stop_running(companions);
    if (solve(companions, solution, companions->ahead_of, "", &ignored) != AW_OK ||
        !companions->running)
        return;
    const aw_result *result = companions->running->result;
    memcpy(out->histories, result->histories,
           sizeof(double) * result->rows * result->columns.count);
    out->max_frequency = companions->running->plan->model->time.max_frequency;
    out->solves = context->count.solves;
    out->factorizations = context->count.factorizations;
    out->solved = true;
}

/* The explicit methods have threads of their own. */
void aw_companions_begin_ahead(aw_companions *companions, aw_solution *solution,
                               aw_fineness fineness)
{
    static const double least_seconds = 0.5, most_bytes = 1e9;
    const aw_session *session = solution->context->session;
    const aw_result *result = solution->result;
    const aw_cost cost = aw_plan_cost(solution->plan, false);
    aw_errand_end(&companions->ahead);
    if (!solution->solver || solution->plan->model->chosen.leapfrog || session->threads < 2 ||
        session->comm.size > 1 || cost.seconds < least_seconds ||
        cost.memory > fmin(most_bytes, session->memory / 8) ||
        find(companions, &fineness, result->rows))
        return;
    companions->ahead_of = fineness;
    aw_errand_start(&companions->ahead,
                    sizeof(errand_answer) + sizeof(double) * result->rows * result->columns.count,
                    solve_ahead, &(errand_order){companions, solution});
}

/* One that failed is solved again here, which tells why. */
static aw_status collect(aw_companions *companions, aw_solution *solution, const char *purpose,
                         aw_error *error)
{
    aw_context *context = solution->context;
    const aw_options *options = &context->options;
    errand_answer *answer = companions->ahead.answer;
    double start = aw_clock();
    aw_context_announce(context, AW_KEY("solve %d, %s", context->count.solves + 1, purpose));
    while (aw_errand_is_busy(&companions->ahead))
        if (options->progress && options->progress(0, 0, options->context))
            return aw_solution_interrupt(solution, error);
    if (answer->solved) {
        context->count.solves += answer->solves;
        context->count.factorizations += answer->factorizations;
        AW_TRY(add(companions,
                   (aw_companion){companions->ahead_of, answer->max_frequency,
                                  solution->result->rows, true, answer->histories},
                   solution->result->columns.count, error));
    }
    aw_errand_end(&companions->ahead);
    context->check_seconds += aw_clock() - start;
    return AW_OK;
}

aw_status aw_companions_solve(aw_companions *companions, aw_solution *solution,
                              aw_fineness fineness, const char *purpose, const aw_companion **out,
                              aw_error *error)
{
    int rows = solution->result->rows;
    if (companions->ahead.answer && same(&companions->ahead_of, &fineness))
        AW_TRY(collect(companions, solution, purpose, error));
    *out = find(companions, &fineness, rows);
    if (*out)
        return AW_OK;
    double start = aw_clock();
    if (!same(&companions->asked_for, &fineness))
        stop_running(companions);
    companions->asked_for = fineness;
    AW_TRY(solve(companions, solution, fineness, purpose, error));
    aw_status status = companions->running ? keep(companions, fineness, companions->running, error)
                                           : add(companions, (aw_companion){fineness, 0, rows},
                                                 solution->result->columns.count, error);
    AW_TRY(aw_comm_agree(&solution->context->session->comm, status, error));
    stop_running(companions);
    *out = companions->known.items[companions->known.count - 1];
    solution->context->check_seconds += aw_clock() - start;
    return AW_OK;
}

aw_status aw_companions_supersede(aw_companions *companions, const aw_solution *solution,
                                  aw_error *error)
{
    aw_companions_clear(companions);
    return aw_comm_agree(&solution->context->session->comm,
                         keep(companions, solution->plan->planner.fineness, solution, error),
                         error);
}

aw_status aw_companions_archive(aw_companions *companions, const aw_solution *solution,
                                aw_archive *archive, aw_error *error)
{
    int32_t count = companions->known.count, columns = solution->result->columns.count;
    AW_TRY(AW_ARCHIVE(archive, count));
    for (int k = 0; k < count; k++) {
        aw_companion own =
            archive->restoring ? (aw_companion){.rows = 0} : *companions->known.items[k];
        AW_TRY(archive->shared(archive, &own, offsetof(aw_companion, histories), error));
        if (archive->restoring)
            AW_TRY(add(companions, own, columns, error));
        AW_TRY(archive->shared(archive, companions->known.items[k]->histories,
                               sizeof(double) * own.rows * columns, error));
    }
    return AW_OK;
}

aw_status aw_companions_archive_running(aw_companions *companions, aw_solution *solution,
                                        aw_archive *archive, aw_error *error)
{
    const aw_comm *comm = &solution->context->session->comm;
    aw_fingerprint begun = "", planned = "";
    aw_fineness fineness = AW_FIRST_GUESS;
    if (companions->running) {
        fineness = companions->running->plan->planner.fineness;
        AW_TRY(aw_comm_agree(
            comm, aw_model_fingerprint(companions->running->plan->model, begun, error), error));
    }
    AW_TRY(AW_ARCHIVE(archive, begun));
    AW_TRY(AW_ARCHIVE(archive, companions->asked_for));
    AW_TRY(AW_ARCHIVE(archive, fineness));
    if (*begun && archive->restoring) {
        aw_plan *plan = NULL;
        AW_TRY(prepare(companions, solution, fineness, &plan, error));
        AW_TRY(aw_comm_agree(comm, aw_model_fingerprint(plan->model, planned, error), error));
        if (strcmp(begun, planned) == 0)
            AW_TRY(begin(companions, solution, plan, error));
    }
    return companions->running ? aw_solution_archive(companions->running, archive, error) : AW_OK;
}
