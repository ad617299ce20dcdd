/* The reference that is finer in every way: mesh, step and PML. */
#include "study/verify.h"

static void refine(aw_model *model, const aw_plan *from)
{
    const aw_model *coarse = from->model;
    model->tolerance = fmax(coarse->tolerance / 15, 1e-7);
    model->formulation = AW_CONDENSED;
    model->output.energy = model->output.segy = model->output.snapshots =
        model->output.snapshot_times.count = 0;
    model->output.interval = coarse->output.interval;

    /* A given mesh may be finer than the tolerance asks, so it is kept, at a higher order. */
    int order = coarse->mesh.order;
    model->mesh.order = (int)fmin(order + (from->planner.chose_mesh ? 1 : 2), AW_MAX_ORDER);
    for (int m = 0;
         m < model->materials.count && !from->planner.chose_mesh && order + 2 > AW_MAX_ORDER; m++)
        if (from->survey.largest[m][0] > 0)
            model->mesh.size = fmin(model->mesh.size, 0.6 * fmax(from->survey.largest[m][0],
                                                                 from->survey.largest[m][1]));

    aw_layer *last =
        model->mesh.file ? NULL : &model->domain.layers.items[model->domain.layers.count - 1];
    bool own_lines = model->mesh.lines[0].count || model->mesh.lines[1].count;
    if (own_lines && !aw_given(model->mesh.size))
        model->mesh.lines[0] = model->mesh.lines[1] = (aw_numbers){0};
    if (last && model->domain.side == AW_ABSORBING) {
        model->domain.radius = 1.3 * coarse->domain.radius;
        model->domain.left *= 1.3;
    }
    if (last && model->domain.bottom == AW_ABSORBING)
        last->thickness = coarse->domain.layers.items[model->domain.layers.count - 1].thickness -
                          0.3 * from->survey.extent[1].low;

    const aw_profile open = {-1, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    model->pml.form = AW_STRETCHED;
    model->pml.all = open;
    for (int edge = 0; edge < AW_EDGES; edge++)
        model->pml.edge[edge] = open;

    model->time.scheme = AW_TRAPEZOIDAL;
    model->time.alpha = model->time.beta = model->time.gamma = model->time.step = NAN;
    model->time.dispersion_correction = true;
    model->time.max_frequency = from->planner.chose_band ? NAN : 2 * coarse->time.max_frequency;
}

/* The meshes differ, so the norms are over the receivers: those columns of the first one's kind. */
static aw_status measure(aw_pool *pool, aw_comparison *out, aw_error *error)
{
    const aw_result *result = out->trial->result;
    const aw_column *columns = result->columns.items;
    out->count = result->rows;
    out->times = result->times;
    AW_NEW(pool, out->norms, 3 * (size_t)out->count);
    for (int c = 0; c < result->columns.count; c++)
        for (int row = 0;
             row < result->rows && aw_quantities_alike(columns[c].quantity, columns[0].quantity);
             row++) {
            double own = aw_result_history(result, c)[row],
                   other = aw_result_history(out->reference->result, c)[row];
            const double values[] = {own, other, own - other};
            for (int k = 0; k < 3; k++)
                out->norms[k * out->count + row] =
                    hypot(out->norms[k * out->count + row], values[k]);
        }
    return AW_OK;
}

static aw_status prepare(aw_escort *self, aw_pool *pool, aw_errand *errand, const aw_plan *plan,
                         aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    out->reference = NULL;
    if (!plan->columns.count)
        return AW_REFUSE_AT(plan->model, "receivers",
                            "a refined run is compared at the receivers; add some");
    const aw_recipe recipe = {.lessons = plan->planner.lessons,
                              .folder = errand->options.folder,
                              .adjust = refine,
                              .from = plan};
    AW_TRY(aw_prepare(pool, errand->session, out->subject, &recipe, &out->plan, error));
    aw_announce_reference(errand, "the refined run",
                          aw_cost_of(out->plan->model, out->plan->job, true));
    return AW_OK;
}

/* The reference begins once the case is solved, and anew if its plan is no longer the same. */
static aw_status archive_reference(aw_escort *self, aw_trial *trial, aw_archive *archive,
                                   aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    aw_fingerprint begun = "";
    if (out->reference)
        memcpy(begun, out->plan->planned, sizeof begun);
    AW_TRY(AW_ARCHIVE(archive, begun));
    if (memcmp(begun, out->plan->planned, sizeof begun) != 0)
        return AW_OK;
    if (archive->restoring)
        AW_TRY(aw_trial_begin(out->pool, trial->errand, out->plan, trial, &out->reference, error));
    return aw_resume_archive(out->reference, archive, error);
}

aw_status aw_compare_refined(aw_errand *errand, aw_comparison *out, aw_error *error)
{
    out->escort = (aw_escort){AW_FOR_REFINED, prepare, NULL, archive_reference};
    AW_TRY(aw_solve_case(out->pool, errand, out->subject, &out->escort, &out->trial, error));
    if (!out->reference)
        AW_TRY(aw_trial_begin(out->pool, errand, out->plan, out->trial, &out->reference, error));
    else
        aw_errand_note(errand, AW_KEY("resuming the refined run from step %d of %d",
                                      out->reference->solver->step,
                                      out->reference->solver->timeline.steps));
    AW_TRY(aw_trial_finish(out->reference, error));
    return measure(out->pool, out, error);
}
