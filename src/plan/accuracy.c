#include "plan/accuracy.h"

/* No error at one frequency is worse than a wave of the wrong phase. */
static double capped_square(double error)
{
    return fmin(error * error, 2);
}

double aw_mesh_error(const aw_planner *planner, const double *power, int order, double crossing)
{
    /* Ainsworth's relative error of the wavenumber, ½ (N!/(2N)!)² (kh)^2N / (2N + 1); and the first
     * Legendre term of a wave that the element cannot hold, (kh/2)^n / (2n - 1)!!. */
    int n = order + !planner->gradients;
    double dispersion = 0.5 * pow(tgamma(order + 1) / tgamma(2 * order + 1), 2) / (2 * order + 1);
    double interpolation = tgamma(n + 1) / tgamma(2 * n + 1), sum = 0;
    for (int b = 0; b < AW_BINS && planner->spectrum.omega[b] <= planner->band; b++) {
        double omega = planner->spectrum.omega[b], kh = omega * crossing, raised = 1;
        for (int k = 0; k < order; k++)
            raised *= kh;
        sum += power[b] * capped_square(omega * planner->travel * dispersion * raised * raised +
                                        interpolation * raised * (n > order ? kh : 1));
    }
    /* Both terms are for the slowest wave, along an axis, at the worst point. Measured errors on
     * layered sites are this part of them or less. */
    return 0.4 * sqrt(sum);
}

static double mesh_error_at(const aw_planner *planner, int order, double crossing)
{
    return aw_mesh_error(planner, planner->spectrum.response, order, crossing);
}

static double step_error_at(const aw_planner *planner, int unused, double step)
{
    (void)unused;
    return aw_step_error(planner, step);
}

/* The longest time at which a rising error stays within the goal. */
static double invert(double (*error_at)(const aw_planner *, int, double), const aw_planner *planner,
                     int order, double goal)
{
    double low = 1e-7 / planner->band, high = 40 / planner->band;
    for (int i = 0; i < 16; i++) {
        double middle = sqrt(low * high);
        *(error_at(planner, order, middle) <= goal ? &low : &high) = middle;
    }
    return low;
}

double aw_mesh_crossing(const aw_planner *planner, int order, double goal)
{
    return invert(mesh_error_at, planner, order, goal);
}

/* The error of a shear wave grows with λ/μ, which at order N costs its 2N-th root in size. */
double aw_mesh_speed(const aw_planner *planner, int material, int axis, int order)
{
    const aw_medium *medium = &planner->model->materials.items[material].medium;
    const aw_waves *waves = &planner->waves[material];
    double ratio = medium->fluid ? 0 : pow(waves->fastest[axis] / waves->slowest[axis], 2);
    return planner->slow[material][axis] / pow(1 + 0.15 * fmax(ratio - 3, 0), 0.5 / order);
}

double aw_step_error(const aw_planner *planner, double step)
{
    aw_newmark scheme = aw_model_scheme(planner->model);
    double lag = fmax(fabs(scheme.beta - 1.0 / 12) / 2, 1.0 / 48), sum = 0;
    for (int b = 0; b < AW_BINS && planner->spectrum.omega[b] <= planner->band; b++) {
        double omega = planner->spectrum.omega[b], x = omega * step;
        sum +=
            planner->spectrum.response[b] * capped_square((1 + omega * planner->travel) * x *
                                                          (lag * x + fabs(scheme.gamma - 0.5) / 2));
    }
    return sqrt(sum);
}

double aw_step_for(const aw_planner *planner, double goal)
{
    return invert(step_error_at, planner, 0, goal);
}

double aw_plan_expected_error(const aw_planner *planner, const aw_survey *survey,
                              const double *power)
{
    const aw_model *model = planner->model;
    double crossing = 0;
    for (int m = 0; m < model->materials.count; m++)
        for (int axis = 0; axis < 2; axis++)
            crossing = fmax(crossing, survey->largest[m][axis] /
                                          aw_mesh_speed(planner, m, axis, model->mesh.order));
    return hypot(aw_mesh_error(planner, power, model->mesh.order, crossing),
                 sqrt(aw_spectrum_above(&planner->spectrum, power, planner->band)));
}

aw_status aw_plan_judge_mesh(const aw_planner *planner, const aw_survey *survey, aw_error *error)
{
    aw_model *model = planner->model;
    if (planner->chose_mesh)
        return AW_OK;
    int order = model->mesh.order;
    double crossing = aw_mesh_crossing(planner, order, model->tolerance);
    for (int m = 0; m < model->materials.count; m++) {
        double allowed[2], worst = 0;
        for (int axis = 0; axis < 2; axis++) {
            allowed[axis] = crossing * aw_mesh_speed(planner, m, axis, order);
            worst = fmax(worst, survey->largest[m][axis] / allowed[axis]);
        }
        if (worst > 1.05)
            AW_TRY(AW_WARN(
                model,
                "the mesh is too coarse for the load: '%s' has elements of %.3g m at order %d; "
                "mesh.size %.3g m would do for a tolerance of %g, or a higher mesh.order",
                model->materials.items[m].name, fmax(survey->largest[m][0], survey->largest[m][1]),
                order, 0.95 * fmin(allowed[0], allowed[1]), model->tolerance));
    }
    if (survey->rim_size > 3 * planner->rim_size)
        AW_TRY(AW_WARN(model,
                       "the mesh is too coarse beside the load's rim, %.3g m, for receivers near "
                       "it; mesh.refine with size %.3g m there would do",
                       survey->rim_size, planner->rim_size));
    return AW_OK;
}
