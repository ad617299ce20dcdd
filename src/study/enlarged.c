/* The reference without a PML: the same mesh, continued so far that no echo returns in time. */
#include "plan/accuracy.h"
#include "study/verify.h"

enum { FRAME_BYTES = 256 << 20 };

static aw_margin margin_for(const aw_plan *plan, double duration)
{
    const aw_model *model = plan->model;
    const aw_planner *planner = &plan->planner;
    aw_margin margin = {.absorbs = false};
    double crossing =
        aw_mesh_crossing(planner, model->mesh.order, AW_MESH_SHARE * model->tolerance);
    for (int edge = 0; edge < AW_EDGES; edge++) {
        if (!plan->survey.edge[edge].cells)
            continue;
        int axis = !aw_edge_is_radial(edge);
        double speed = 0, fastest = 0, size = INFINITY;
        for (int m = 0; m < model->materials.count; m++) {
            fastest = fmax(fastest, planner->waves[m].fastest[axis]);
            if (plan->survey.edge[edge].widths[m] > 0) {
                speed = fmax(speed, planner->waves[m].fastest[axis]);
                size = fmin(size, crossing * aw_mesh_speed(planner, m, axis, model->mesh.order));
            }
        }
        /* A mesh that was given goes on as it ends, for a change of size would itself reflect. */
        size = planner->chose_mesh ? size : fmax(plan->survey.edge[edge].size, 0.5 * size);
        /* The slack covers the numerical precursors of a wave, and the correction's blur. */
        double time = 1.02 * duration + 6 / planner->band -
                      aw_plan_load_gap(planner, &plan->survey, edge) / fastest;
        margin.count[edge] = (int)fmin(fmax(ceil(speed * time / 2 / size), 1), 1e8);
        margin.thickness[edge] = margin.count[edge] * size;
    }
    return margin;
}

static aw_cost cost_for(const aw_plan *plan, const aw_model *reference, double duration)
{
    aw_margin margin = margin_for(plan, duration);
    return aw_cost_of(reference, aw_prepare_job(plan, &margin), true);
}

static aw_status check_room(const aw_plan *plan, const aw_model *reference, aw_error *error)
{
    double room = plan->room.memory - aw_cost_of(plan->model, plan->job, true).memory - FRAME_BYTES;
    double low = 0, high = reference->time.duration;
    aw_cost cost = cost_for(plan, reference, high);
    if (cost.memory <= room && cost.unknowns < 5e8)
        return AW_OK;
    for (int i = 0; i < 40; i++) {
        aw_cost trial = cost_for(plan, reference, (low + high) / 2);
        *(trial.memory <= room && trial.unknowns < 5e8 ? &low : &high) = (low + high) / 2;
    }
    return AW_REFUSE_AT(
        reference, "time.duration",
        "the enlarged domain needs about %.3g unknowns and %.3g GB of memory, and %.3g GB are "
        "left; a time.duration of %.2g s would fit, or use --against refined",
        cost.unknowns, cost.memory / 1e9, fmax(room, 0) / 1e9, 0.9 * low);
}

static aw_status enlarge(aw_pool *pool, const aw_errand *errand, const aw_plan *plan, aw_plan **out,
                         aw_error *error)
{
    aw_model *model = NULL;
    AW_NEW(pool, model, 1);
    *model = *plan->model;
    model->formulation = AW_CONDENSED;
    model->pml.form = AW_STRETCHED;
    model->output.energy = model->output.snapshots = model->output.snapshot_times.count = 0;
    AW_TRY(check_room(plan, model, error));
    aw_announce_reference(errand, "the enlarged domain",
                          cost_for(plan, model, model->time.duration));
    AW_NEW(pool, *out, 1);
    **out = *plan;
    (*out)->model = model;
    (*out)->mesh = plan->regular;
    (*out)->mesh.pool = pool;
    aw_margin margin = margin_for(plan, model->time.duration);
    return aw_mesh_extrude(&(*out)->mesh, &margin, error);
}

/* A corrected run keeps a field for each time that it reports, so it reports as many as fit. */
static aw_status choose_times(aw_pool *pool, const aw_trial *trial, aw_comparison *out,
                              aw_error *error)
{
    const aw_space *space = trial->solver->space;
    double frame = 4.0 * sizeof(double) * space->points * space->mesh->regular_count;
    int rows = trial->result->rows;
    int stride =
        trial->solver->timeline.corrected ? (int)ceil(rows / fmax(FRAME_BYTES / frame, 24)) : 1;
    out->count = (rows - 1) / stride + 1;
    AW_NEW(pool, out->times, out->count);
    AW_NEW(pool, out->norms, 3 * (size_t)out->count);
    for (int i = 0; i < out->count; i++)
        out->times[i] = trial->result->times[i * stride];
    return AW_OK;
}

/* The two solvers hold the same regular elements in the same order on every process. */
static aw_status step_together(aw_trial *const trials[2], aw_comparison *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_solver *first = trials[0]->solver;
    size_t half = aw_probe_displacements(first->space, NULL, NULL);
    double *both = NULL;
    aw_resampler frames;
    AW_NEW(&scratch, both, 2 * half);
    AW_TRY(aw_resampler_create(&scratch, first->timeline, out->times, out->count, 2 * half, true,
                               &frames, error));
    while (first->step < first->timeline.steps) {
        bool wanted = aw_resampler_wants(&frames, first->step + 1);
        for (int k = 0; k < 2; k++) {
            AW_TRY(aw_trial_step(trials[k], error));
            if (wanted)
                aw_probe_displacements(trials[k]->solver->space, &trials[k]->solver->state,
                                       both + k * half);
        }
        if (wanted)
            aw_resampler_push(&frames, first->step, both);
        for (const double *frame = NULL; (frame = aw_resampler_take(&frames, first->step));)
            for (size_t i = 0; i < half; i++) {
                const double values[] = {frame[i], frame[half + i], frame[i] - frame[half + i]};
                for (int k = 0; k < 3; k++)
                    out->norms[k * out->count + frames.taken - 1] += values[k] * values[k];
            }
    }
    aw_team_sum(first->space->team, out->norms, 3 * out->count);
    for (int i = 0; i < 3 * out->count; i++)
        out->norms[i] = sqrt(out->norms[i]);
    return AW_OK;
}

static aw_status prepare(aw_escort *self, aw_pool *pool, aw_errand *errand, const aw_plan *plan,
                         aw_error *error)
{
    return aw_team_agree(&errand->session->team,
                         enlarge(pool, errand, plan, &((aw_comparison *)self)->plan, error), error);
}

static aw_status accompany(aw_escort *self, aw_pool *pool, aw_trial *trial, aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    AW_TRY(aw_trial_begin(pool, trial->errand, out->plan, false, &out->reference, error));
    AW_TRY(choose_times(pool, trial, out, error));
    AW_TRY(step_together((aw_trial *[]){trial, out->reference}, out, error));
    return aw_trial_finish(out->reference, error);
}

aw_status aw_compare_enlarged(aw_pool *pool, aw_errand *errand, aw_comparison *out, aw_error *error)
{
    out->escort = (aw_escort){prepare, accompany};
    return aw_solve_case(pool, errand, out->subject, &out->escort, &out->trial, error);
}
