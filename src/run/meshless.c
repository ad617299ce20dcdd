#include "run/meshless.h"

#include "methods/methods.h"
#include "run/run.h"

/* The reference's error is this share of the tolerance. */
static const double reference_share = 0.1;

static void release_case(void *subject)
{
    aw_case_destroy(subject);
}

/* The same ground, loads and receivers, with none of the case's own limits on the accuracy. */
static aw_status derive(aw_rounds *rounds, const aw_case *subject, aw_case **out, aw_error *error)
{
    static const char *const removed[] = {"time.max_frequency", "integration",      "orders",
                                          "error_check",        "output.snapshots", "output.energy",
                                          "output.segy"};
    double tolerance = 0;
    AW_TRY(aw_case_copy(subject, out, error));
    AW_TRY(aw_pool_adopt(&rounds->lasting, release_case, *out, error));
    rounds->subject = *out;
    for (int k = 0; k < AW_COUNT(removed); k++)
        if (aw_case_has(*out, removed[k]))
            AW_TRY(aw_case_set(*out, removed[k], "null", error));
    AW_TRY(aw_case_get_number(subject, "tolerance", &tolerance, error));
    AW_TRY(aw_case_set_number(*out, "tolerance", fmax(reference_share * tolerance, 1e-7), error));
    AW_TRY(aw_case_set(*out, "method", aw_methods_meshless_name(), error));
    aw_error cause;
    aw_status status = aw_case_check(*out, &cause);
    aw_say(error, "%s, and verify it against enlarged or refined", status ? cause.message : "");
    return status;
}

/* The reference takes a moment, so a checkpoint holds none of it. */
static aw_status archive_nothing(aw_verifier *self, aw_solution *solution, aw_archive *archive,
                                 aw_error *error)
{
    (void)self, (void)solution, (void)archive, (void)error;
    return AW_OK;
}

aw_status aw_compare_meshless(aw_comparison *out, aw_rounds *rounds, aw_error *error)
{
    aw_context *context = out->rounds->context;
    const aw_comm *comm = &context->session->comm;
    aw_case *subject = NULL;
    AW_TRY(aw_comm_agree(comm, aw_case_check(out->rounds->subject, error), error));
    AW_TRY(aw_comm_agree(comm, derive(rounds, out->rounds->subject, &subject, error), error));
    out->verifier = (aw_verifier){AW_FOR_MESHLESS, NULL, NULL, archive_nothing};
    out->rounds->verifier = &out->verifier;
    AW_TRY(aw_rounds_solve(out->rounds, error));
    double interval = out->rounds->plan->model->output.interval;
    if (aw_given(interval))
        AW_TRY(aw_comm_agree(comm, aw_case_set_number(subject, "output.interval", interval, error),
                             error));
    AW_TRY(aw_rounds_solve(rounds, error));
    out->reference = rounds->solution;
    const aw_result *reference = rounds->solution->result;
    if (!reference->estimate.met)
        AW_TRY(AW_WARN_IN(
            out->rounds->solution->result, "above-tolerance",
            "the reference's own error may be %.2g%%, so the misfits say little below that",
            100 * aw_result_error(reference, -1)));
    return aw_compare_receivers(&out->rounds->pool, out, error);
}
