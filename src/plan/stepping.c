#include "plan/stepping.h"

#include "base/limits.h"
#include "physics/stretch.h"
#include "physics/timeline.h"
#include "plan/accuracy.h"
#include "text/numbers.h"
#include <float.h>

#include <assert.h>

/* The largest of 1, 2 and 5 times a power of ten that is not above x. */
static double round_down(double x)
{
    double power = floor(log10(x) + 1e-9), lead = x / pow(10, power) + 1e-9;
    return aw_rounded((lead >= 5 ? 5 : lead >= 2 ? 2 : 1) * pow(10, power), 1);
}

/* The highest eigenvalue of one element of unit length and speed, for each order. */
static const double highest[] = {0, 12, 60, 170.2, 380.3, 738.9, 1306, 2149, 3347};

/* The longest step at which a scheme with β < γ/2 is stable. */
static double stable_step(const aw_model *model, const aw_mesh_facts *facts)
{
    aw_scheme_weights scheme = aw_model_weights(model);
    if (scheme.beta >= scheme.gamma / 2)
        return INFINITY;
    double frequency = facts->frequency;
    for (int edge = 0; edge < AW_EDGES; edge++) {
        const aw_pml_profile *p = &model->pml.edge[edge];
        if (facts->edge[edge].cells && p->elements > 0)
            frequency = fmax(frequency, 1.5 * p->speed * p->elements / p->thickness);
    }
    return 1 / (frequency * sqrt(highest[model->mesh.order] * (scheme.gamma / 2 - scheme.beta)));
}

/* The α formula adds the damping -c₁Δt²/12 at α = 1/12, which the PML's own must outweigh. The
 * worst place is the outer corner. */
static bool alpha_is_stable(const aw_planner *planner, const aw_mesh_facts *facts)
{
    const aw_model *model = planner->model;
    aw_absorber absorber = aw_absorber_of(model, facts->extent);
    double step = model->time.step;
    /* The nodal system also has the formula in its constitutive law, where it undoes the damping of
     * every frequency above √12/Δt. */
    if (planner->discretization->continuous_stress &&
        pow(facts->frequency * step, 2) * highest[model->mesh.order] > 12)
        for (int edge = 0; edge < AW_EDGES; edge++)
            if (facts->edge[edge].cells)
                return false;
    for (unsigned layers = 1; layers < 1U << AW_EDGES; layers++) {
        double at[2] = {facts->extent[0].high, 0};
        bool exists = model->pml.form == AW_STRETCHED;
        for (int edge = 0; edge < AW_EDGES && exists; edge++)
            if (layers >> edge & 1) {
                exists = facts->edge[edge].cells > 0;
                at[!aw_edge_is_radial(edge)] =
                    absorber.start[edge] + aw_edge_sign(edge) * absorber.profile[edge].thickness;
            }
        aw_inertia inertia =
            aw_stretch_inertia(aw_stretch_at(&absorber, exists ? layers : 0, at[0], at[1]));
        if (exists && inertia.b < fabs(inertia.weight[0]) * step * step / 12)
            return false;
    }
    return true;
}

static aw_status choose_scheme(const aw_planner *planner, const aw_mesh_facts *facts,
                               aw_error *error)
{
    aw_model *model = planner->model;
    bool stable = alpha_is_stable(planner, facts);
    if (model->time.scheme < 0 && !aw_given(model->time.beta)) {
        /* The correction undoes the trapezoidal rule exactly, and the α formula only nearly. */
        model->time.scheme =
            stable && !model->time.dispersion_correction ? AW_AVERAGE_ACCELERATION : AW_TRAPEZOIDAL;
    } else if (!stable && planner->discretization->continuous_stress &&
               model->time.scheme == AW_AVERAGE_ACCELERATION) {
        model->time.scheme = AW_TRAPEZOIDAL;
        AW_TRY(AW_WARN(model, "scheme-changed",
                       "at this step the alpha formula of average-acceleration makes the "
                       "nodal system grow in the PML, so the integral is taken by the "
                       "trapezoidal rule; a shorter time.step keeps the formula"));
    } else if (!stable && model->time.scheme != AW_TRAPEZOIDAL) {
        AW_TRY(AW_WARN(model, "unstable",
                       "at this step the scheme's alpha formula may be unstable in the PML's "
                       "corner; use time.scheme: trapezoidal, or a shorter time.step"));
    }
    if (aw_model_weights(model).gamma < 0.5)
        AW_TRY(AW_WARN(model, "unstable",
                       "a scheme with gamma below 1/2 is unstable; use 1/2 or more"));
    if (model->time.step > 1.3 * stable_step(model, facts))
        AW_TRY(AW_WARN(model, "unstable",
                       "this scheme is only conditionally stable, and the step looks too long for "
                       "the mesh; time.step %.3g s would do, or time.scheme: trapezoidal",
                       0.8 * stable_step(model, facts)));
    return AW_OK;
}

/* Rounding gathers in the mesh's highest modes like a random walk, and each derivative magnifies
 * it by the steps in a radian. A fluid is in double precision, and its pressure feels less of that.
 */
static void choose_precision(const aw_planner *p)
{
    aw_model *model = p->model;
    double steps = model->time.duration / model->time.step,
           slow = 1 / (p->centre * model->time.step);
    bool sound = aw_load_kind_of(model->loads.items).in_fluid && !p->gradients;
    for (int i = 0; i < model->views.count && sound; i++)
        sound = !model->mesh.file && !aw_is_3d(model) && model->views.items[i].material < 0 &&
                model->materials.items[aw_model_material_at(model, model->views.items[i].at)]
                    .medium.fluid;
    double rounding = 5 * FLT_EPSILON * sqrt(steps) *
                      pow(fmax(slow, 1), sound ? 0.5 : aw_model_derivatives(model));
    model->chosen.single = model->chosen.single && rounding < 0.25 * model->tolerance;
}

static double leap_for(const aw_planner *p)
{
    const aw_model *model = p->model;
    double step = 0.97 * p->limit, interval = model->output.interval;
    if (model->time.dispersion_correction)
        return aw_rounded(
            fmin(step, aw_timeline_longest_leap(model->time.duration,
                                                2 * M_PI * model->time.max_frequency)),
            3);
    step = fmin(step, aw_step_for(p, aw_plan_goal(p, AW_CAUSE_TIME, p->shares.step)));
    return interval / ceil(interval / step);
}

static aw_status check_leap(const aw_planner *p, aw_error *error)
{
    const aw_model *model = p->model;
    if (model->time.step > p->limit)
        return AW_REFUSE_AT(
            model, "time.step",
            "the step of %g s is above %.3g s, the stability limit of method: %s on this mesh; "
            "shorten it or remove it, or %s",
            model->time.step, p->limit, p->discretization->name, p->discretization->without_limit);
    if (aw_timeline_of(model).warp.stencil > AW_MAX_WARP_STENCIL)
        return AW_REFUSE_AT(
            model, "time.step",
            "over this duration the step leaves more dispersion than the correction can undo; "
            "make it %.2g s or less, or remove it",
            aw_timeline_longest_leap(model->time.duration, 2 * M_PI * model->time.max_frequency));
    return AW_OK;
}

double aw_plan_interval(const aw_planner *p)
{
    if (p->model->analysis == AW_MOVING)
        return round_down(
            fmin(fmax(1 / p->band, p->model->time.duration / 4000), p->model->time.duration / 200));
    return round_down(
        fmin(p->model->time.duration / 200,
             fmin(1 / p->safe_band, 2.5 / (2 * M_PI * p->model->time.max_frequency))));
}

static void choose_step(const aw_planner *p, const aw_mesh_facts *facts)
{
    aw_model *model = p->model;
    bool chosen = !aw_given(model->time.step);
    double duration = model->time.duration;
    model->time.dispersion_correction = aw_plan_is_corrected(model, p->discretization);
    double interval = aw_plan_interval(p);
    if (!chosen && !model->time.dispersion_correction)
        interval = model->time.step * ceil(duration / model->time.step / 10000);
    model->output.interval = aw_or(model->output.interval, interval);
    if (model->chosen.leapfrog) {
        model->time.step = chosen ? leap_for(p) : model->time.step;
        choose_precision(p);
    } else if (model->time.dispersion_correction) {
        /* The steps are fewest at ΩΔt = 2, and hardly more a little below it. */
        if (isfinite(p->late_band) && !aw_given(model->time.late_frequency))
            model->time.late_frequency = aw_rounded(p->late_band / (2 * M_PI), 3);
        model->time.step =
            aw_or(model->time.step, aw_rounded(1.9 / aw_timeline_last_band(model), 2));
    } else if (chosen) {
        double step = fmin(aw_step_for(p, aw_plan_goal(p, AW_CAUSE_TIME, p->shares.step)),
                           0.7 * stable_step(model, facts));
        model->time.step = model->output.interval / ceil(model->output.interval / step);
    }
}

aw_status aw_plan_check_rows(const aw_model *model, aw_error *error)
{
    double rows = model->time.duration / model->output.interval;
    double values = rows * model->stations.count *
                    (model->output.quantities.count ? model->output.quantities.count : 2);
    if (rows > AW_MAX_ROWS || values > AW_MAX_OUTPUT_VALUES)
        return AW_REFUSE_AT(model, "output.interval",
                            "this gives %.3g rows and %.3g values, past the limit of %d rows or %d "
                            "values; lengthen output.interval, or remove receivers",
                            rows, values, AW_MAX_ROWS, AW_MAX_OUTPUT_VALUES);
    return AW_OK;
}

aw_status aw_plan_time(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error)
{
    aw_model *model = planner->model;
    choose_step(planner, facts);
    assert(model->time.step > 0 && model->output.interval > 0);
    bool corrected = model->time.dispersion_correction && !model->chosen.leapfrog;
    if (aw_given(model->time.late_frequency) && !corrected)
        return AW_REFUSE_AT(model, "time.late_frequency",
                            "late_frequency serves only the implicit method with "
                            "dispersion_correction; remove it");
    double steps = aw_timeline_length(model->time.step, model->time.duration, corrected,
                                      aw_timeline_last_band(model));
    int most = corrected ? AW_MAX_CORRECTED_STEPS : AW_MAX_STEPS;
    if (steps > most)
        return AW_REFUSE_AT(
            model, "time.step",
            "the run needs %.3g steps, past the limit of %d%s; shorten time.duration, or %s", steps,
            most, corrected ? " with dispersion_correction" : "",
            corrected                ? "set time.dispersion_correction: false"
            : model->chosen.leapfrog ? planner->discretization->without_limit
                                     : "lengthen time.step");
    AW_TRY(aw_plan_check_rows(model, error));
    return model->chosen.leapfrog ? check_leap(planner, error)
                                  : choose_scheme(planner, facts, error);
}
