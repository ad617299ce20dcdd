#include "run/enlarged.h"

#include "methods/methods.h"
#include "methods/plane_mesh.h"
#include "plan/accuracy.h"
#include "plan/cost.h"
#include "plan/pml.h"
#include "run/run.h"
#include "solve/solver.h"

enum { FRAME_BYTES = 256 << 20 };

static aw_margin margin_for(const aw_plan *plan, double duration)
{
    const aw_model *model = plan->model;
    const aw_planner *planner = &plan->planner;
    aw_margin margin = {.absorbs = false};
    double crossing = aw_mesh_crossing(planner, model->mesh.order);
    for (int edge = 0; edge < AW_EDGES; edge++) {
        if (!plan->facts.edge[edge].cells)
            continue;
        int axis = !aw_edge_is_radial(edge);
        double speed = 0, fastest = 0, size = INFINITY;
        for (int m = 0; m < model->materials.count; m++) {
            if (!model->materials.items[m].unused)
                fastest = fmax(fastest, planner->waves[m].fastest[axis]);
            if (plan->facts.edge[edge].widths[m] > 0) {
                speed = fmax(speed, planner->waves[m].fastest[axis]);
                size = fmin(size,
                            crossing * aw_mesh_ground_speed(planner, m, axis, model->mesh.order));
            }
        }
        /* A mesh that was given goes on as it ends, for a change of size would itself reflect. So
         * does one whose step smaller elements would make unstable. */
        size = planner->open.lines && !model->chosen.leapfrog
                   ? size
                   : fmax(plan->facts.edge[edge].size, 0.5 * size);
        /* The slack covers the numerical precursors of a wave, and the correction's blur. */
        double time = 1.02 * duration + 6 / planner->band -
                      aw_plan_load_gap(planner, &plan->facts, edge) / fastest;
        margin.count[edge] = (int)fmin(fmax(ceil(speed * time / 2 / size), 1), 1e8);
        margin.thickness[edge] = margin.count[edge] * size;
    }
    return margin;
}

static aw_cost cost_for(const aw_plan *plan, const aw_plan *reference, double duration)
{
    aw_margin margin = margin_for(plan, duration);
    return aw_cost_of(&reference->planner, aw_plane_size(plan, &margin), true);
}

static aw_status check_resources(const aw_plan *plan, const aw_plan *reference, aw_error *error)
{
    double room = plan->resources.memory - aw_plan_cost(plan, true).memory - FRAME_BYTES;
    double low = 0, high = plan->model->time.duration;
    aw_cost cost = cost_for(plan, reference, high);
    if (cost.memory <= room && cost.unknowns < 5e8)
        return AW_OK;
    for (int i = 0; i < 40; i++) {
        aw_cost shorter = cost_for(plan, reference, (low + high) / 2);
        *(shorter.memory <= room && shorter.unknowns < 5e8 ? &low : &high) = (low + high) / 2;
    }
    return AW_REFUSE_AT(
        plan->model, "time.duration",
        "the enlarged domain needs about %.3g unknowns and %.3g GB of memory, and %.3g GB are "
        "left; a time.duration of %.2g s would fit, or use --against refined",
        cost.unknowns, cost.memory / 1e9, fmax(room, 0) / 1e9, 0.9 * low);
}

static aw_status enlarge(aw_pool *pool, const aw_context *context, const aw_plan *plan,
                         aw_comparison *out, aw_error *error)
{
    if (aw_is_3d(plan->model))
        return AW_REFUSE_AT(
            plan->model, "geometry",
            "with geometry: 3d an enlarged domain would be far too large; use --against refined");
    if (plan->method->integrator || aw_has_plate(plan->model))
        return AW_REFUSE_AT(
            plan->model, "analysis",
            "an enlarged domain is not built for %s; use --against refined or wavenumber",
            plan->method->integrator ? "analysis: harmonic" : "a plate");
    aw_model *model = NULL;
    AW_NEW(pool, model, 1);
    *model = *plan->model;
    AW_NEW(pool, out->plan, 1);
    *out->plan = *plan;
    out->plan->model = out->plan->planner.model = model;
    aw_methods_condense(out->plan);
    model->pml.form = AW_STRETCHED;
    model->output.energy = model->output.snapshots = model->output.snapshot_times.count = 0;
    if (aw_is_static(model)) {
        AW_TRY(aw_plane_far_margin(pool, plan, 100 * model->domain.far, &out->margin, error));
    } else {
        AW_TRY(check_resources(plan, out->plan, error));
        out->margin = margin_for(plan, model->time.duration);
    }
    aw_announce_reference(context, "the enlarged domain",
                          aw_cost_of(&out->plan->planner, aw_plane_size(plan, &out->margin), true));
    out->plan->mesh = plan->regular;
    out->plan->mesh.pool = pool;
    out->reference = NULL;
    return AW_OK;
}

/* A corrected run keeps a field for each time that it reports, so it reports as many as fit. */
static aw_status choose_times(aw_pool *pool, const aw_solution *solution, aw_comparison *out,
                              aw_error *error)
{
    const aw_space *space = solution->solver->space;
    double frame = 2.0 * (AW_PLANAR + !aw_model_is_planar(space->model)) * sizeof(double) *
                   space->points * space->mesh->regular_count;
    int rows = solution->result->rows;
    int stride =
        solution->solver->timeline.corrected ? (int)ceil(rows / fmax(FRAME_BYTES / frame, 24)) : 1;
    out->count = (rows - 1) / stride + 1;
    AW_NEW(pool, out->times, out->count);
    AW_NEW(pool, out->norms, 3 * (size_t)out->count);
    for (int i = 0; i < out->count; i++)
        out->times[i] = solution->result->times[i * stride];
    return AW_OK;
}

static aw_status begin_reference(aw_comparison *out, aw_solution *solution, aw_error *error)
{
    const aw_solver *solver = solution->solver;
    AW_TRY(
        aw_comm_agree(solver->comm, aw_mesh_extrude(&out->plan->mesh, &out->margin, error), error));
    AW_TRY(aw_solution_begin(&out->rounds->pool, solution->context, out->plan, solution, NULL,
                             &out->reference, error));
    AW_TRY(choose_times(&out->rounds->pool, solution, out, error));
    return aw_resampler_create(&out->rounds->pool, solver->timeline, out->times, out->count,
                               2 * aw_probe_displacements(solver->space, NULL, NULL), true,
                               &out->frames, error);
}

/* Takes the norms of the frames that are complete. */
static void measure(aw_comparison *out, const aw_solver *solver)
{
    size_t half = out->frames.width / 2;
    for (const double *frame = NULL; (frame = aw_resampler_take(&out->frames, solver->step));) {
        double squares[3] = {0};
        for (size_t i = 0; i < half; i++) {
            const double values[] = {frame[i], frame[half + i], frame[i] - frame[half + i]};
            for (int k = 0; k < 3; k++)
                squares[k] += values[k] * values[k];
        }
        aw_comm_sum(solver->comm, squares, 3);
        for (int k = 0; k < 3; k++)
            out->norms[k * out->count + out->frames.taken - 1] = sqrt(squares[k]);
    }
}

/* The two solvers hold the same regular elements in the same order on every process. */
static aw_status step_together(aw_verifier *self, aw_solution *solution, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_comparison *out = (aw_comparison *)self;
    if (!out->reference)
        AW_TRY(begin_reference(out, solution, error));
    aw_solution *const solutions[] = {solution, out->reference};
    const aw_solver *first = solution->solver;
    double *both = NULL;
    AW_NEW(&scratch, both, out->frames.width);
    while (first->step < first->timeline.steps) {
        bool wanted = aw_resampler_wants(&out->frames, first->step + 1);
        for (int k = 0; k < 2; k++) {
            AW_TRY(aw_solution_step(solutions[k], error));
            const aw_solver *solver = solutions[k]->solver;
            if (!wanted)
                continue;
            solver->stepper->field(solver); /* which brings the state up to date */
            aw_probe_displacements(solver->space, &solver->state,
                                   both + k * (out->frames.width / 2));
        }
        if (wanted)
            aw_resampler_push(&out->frames, first->step, both);
        measure(out, first);
        AW_TRY(aw_solution_between_steps(solution, error));
    }
    return aw_solution_finish(out->reference, error);
}

static aw_status archive_frames(const void *space, aw_archive *archive, double *frames, int count,
                                aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_layout layout;
    AW_TRY(aw_comm_agree(
        ((const aw_space *)space)->comm,
        aw_space_block_layout(&scratch, space, aw_displacement_lanes, &layout, error), error));
    for (int i = 0; i < 2 * count; i++)
        AW_TRY(archive->spread(archive, frames + i * layout.count, &layout, error));
    return AW_OK;
}

static aw_status archive_reference(aw_verifier *self, aw_solution *solution, aw_archive *archive,
                                   aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    AW_TRY(AW_ARCHIVE(archive, out->margin.count));
    AW_TRY(AW_ARCHIVE(archive, out->margin.thickness));
    if (archive->restoring)
        AW_TRY(begin_reference(out, solution, error));
    AW_TRY(archive->shared(archive, out->norms, 3 * sizeof *out->norms * out->count, error));
    AW_TRY(aw_resampler_archive(&out->frames, archive, archive_frames, solution->solver->space,
                                error));
    return aw_solution_archive(out->reference, archive, error);
}

static aw_status prepare(aw_verifier *self, aw_pool *pool, aw_context *context, const aw_plan *plan,
                         aw_error *error)
{
    return aw_comm_agree(&context->session->comm,
                         enlarge(pool, context, plan, (aw_comparison *)self, error), error);
}

aw_status aw_compare_enlarged(aw_comparison *out, aw_error *error)
{
    out->verifier = (aw_verifier){AW_FOR_ENLARGED, prepare, step_together, archive_reference};
    out->rounds->verifier = &out->verifier;
    return aw_rounds_solve(out->rounds, error);
}
