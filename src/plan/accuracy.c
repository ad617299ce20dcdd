#include "plan/accuracy.h"

#include <float.h>

/* No error at one frequency is worse than a wave of the wrong phase. */
static double capped_square(double error)
{
    return fmin(error * error, 2);
}

double aw_oblique_part(const aw_model *model, int power)
{
    if (!aw_is_3d(model) || !aw_model_is_uniform(model) || !model->stations.count)
        return 1;
    const aw_medium *medium = &model->materials.items[model->domain.layers.items->index].medium;
    if (medium->general || medium->c11 != medium->c33 || medium->c44 != medium->c66 ||
        model->domain.top != AW_ABSORBING || model->domain.bottom != AW_ABSORBING ||
        model->domain.side != AW_ABSORBING)
        return 1;
    double worst = 0;
    for (int k = 0; k < model->loads.count * model->stations.count; k++) {
        const aw_load *load = &model->loads.items[k % model->loads.count];
        const aw_station *s = &model->stations.items[k / model->loads.count];
        double x = fabs(s->at.r * cos(s->azimuth) - aw_or(load->x, 0)),
               y = fabs(s->at.r * sin(s->azimuth) - aw_or(load->y, 0)), z = fabs(s->at.z - load->z),
               way = hypot(hypot(x, y), z);
        worst = fmax(worst,
                     way > 0 ? pow(x / way, power) + pow(y / way, power) + pow(z / way, power) : 1);
    }
    return worst;
}

static double mesh_error(const aw_planner *planner, int order, double crossing)
{
    /* Ainsworth's relative error of the wavenumber, ½ (N!/(2N)!)² (kh)^2N / (2N + 1); and the first
     * Legendre term of a wave that the element cannot hold, (kh/2)^n / (2n - 1)!!. */
    int n = order + !planner->gradients;
    double dispersion = 0.5 * pow(tgamma(order + 1) / tgamma(2 * order + 1), 2) / (2 * order + 1);
    double interpolation = tgamma(n + 1) / tgamma(2 * n + 1), sum = 0;
    dispersion *= aw_oblique_part(planner->model, 2 * order + 2);
    dispersion /= aw_is_3d(planner->model) ? order : 1; /* a diagonal mass leaves this part */
    interpolation *= aw_oblique_part(planner->model, n);
    for (int b = 0; b < AW_BINS && planner->spectrum.omega[b] <= planner->band; b++) {
        double omega = planner->spectrum.omega[b], kh = omega * crossing, raised = 1;
        for (int k = 0; k < order; k++)
            raised *= kh;
        double radians = fmin(omega * planner->travel, 4 * planner->quality);
        sum += planner->spectrum.response[b] *
               capped_square(radians * dispersion * raised * raised +
                             interpolation * raised * (n > order ? kh : 1));
    }
    /* Both terms are for the slowest wave, along an axis, at the worst point. Measured errors on
     * layered sites are this part of them or less. */
    return 0.4 * sqrt(sum);
}

static double step_error(const aw_planner *planner, int unused, double step)
{
    (void)unused;
    aw_scheme_weights scheme = aw_model_weights(planner->model);
    scheme.beta = planner->model->chosen.leapfrog ? 0 : scheme.beta;
    double lag = fmax(fabs(scheme.beta - 1.0 / 12) / 2, 1.0 / 48), sum = 0;
    for (int b = 0; b < AW_BINS && planner->spectrum.omega[b] <= planner->band; b++) {
        double omega = planner->spectrum.omega[b], x = omega * step;
        sum +=
            planner->spectrum.response[b] * capped_square((1 + omega * planner->travel) * x *
                                                          (lag * x + fabs(scheme.gamma - 0.5) / 2));
    }
    return sqrt(sum);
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

double aw_mesh_crossing(const aw_planner *planner, int order)
{
    if (aw_is_static(planner->model))
        return INFINITY;
    /* A margin is expensive in 3D, so the elements are made for the companion, of one order less.
     */
    if (aw_is_3d(planner->model) && !planner->safe && order > 1)
        return invert(mesh_error, planner, order - 1, planner->tolerance);
    return invert(mesh_error, planner, order, planner->shares.waves * planner->tolerance);
}

double aw_mesh_faded_crossing(const aw_planner *planner, int order, double further)
{
    aw_planner far = *planner;
    double *response = far.spectrum.response, total = DBL_MIN;
    for (int b = 0; b < AW_BINS; b++)
        total += response[b] *= exp(-fmin(far.spectrum.omega[b] * far.fading * further, 100));
    for (int b = 0; b < AW_BINS; b++)
        response[b] /= total;
    return aw_mesh_crossing(&far, order);
}

/* The error of a shear wave grows with λ/μ, which at order N costs its 2N-th root in size. */
double aw_mesh_speed(const aw_planner *planner, int material, int axis, int order)
{
    const aw_medium *medium = &planner->model->materials.items[material].medium;
    const aw_waves *waves = &planner->waves[material];
    double ratio = medium->fluid ? 0 : pow(waves->fastest[axis] / waves->slowest[axis], 2);
    double speed = planner->slow[material][axis] / pow(1 + 0.15 * fmax(ratio - 3, 0), 0.5 / order);
    return speed * planner->fineness.scale[axis];
}

double aw_mesh_ground_speed(const aw_planner *planner, int material, int axis, int order)
{
    /* One order gains far more than a level on waves that are resolved, so their elements give some
     * of it back. On those that are not, it gains less. */
    int level = planner->fineness.level[AW_CAUSE_MESH];
    return fmax(aw_mesh_speed(planner, material, axis, order) * pow(1.09, level),
                planner->floor[axis] * planner->fineness.scale[axis] * pow(0.85, level));
}

double aw_step_for(const aw_planner *planner, double goal)
{
    return invert(step_error, planner, 0, goal);
}
