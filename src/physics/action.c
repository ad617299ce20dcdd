#include "physics/action.h"

/* Adds a strength that acts at an azimuth. */
static void add_at(const aw_strength *strength, const aw_fourier_mode *mode, double azimuth,
                   double weight, aw_action *sum)
{
    static const int pairs[AW_TENSOR][2] = {
        [AW_RR] = {AW_RADIAL, AW_RADIAL},     [AW_TT] = {AW_HOOP, AW_HOOP},
        [AW_ZZ] = {AW_VERTICAL, AW_VERTICAL}, [AW_RZ] = {AW_RADIAL, AW_VERTICAL},
        [AW_RT] = {AW_RADIAL, AW_HOOP},       [AW_TZ] = {AW_HOOP, AW_VERTICAL}};
    double c = cos(azimuth), s = sin(azimuth);
    const double units[AW_COMPONENTS][3] = {
        [AW_RADIAL] = {c, s, 0}, [AW_VERTICAL] = {0, 0, 1}, [AW_HOOP] = {-s, c, 0}};
    aw_pattern pattern = aw_pattern_at(mode, azimuth);
    sum->sound += weight * pattern.along * strength->sound;
    sum->size += fabs(weight * strength->sound);
    for (int i = 0; i < 3; i++) {
        sum->size += fabs(weight * strength->force[i]);
        for (int k = 0; k < AW_COMPONENTS; k++)
            sum->force[k] += weight * (k == AW_HOOP ? pattern.across : pattern.along) *
                             units[k][i] * strength->force[i];
        for (int j = 0; j < 3; j++) {
            sum->size += fabs(weight * strength->moment[i][j]);
            for (int k = 0; k < AW_TENSOR; k++)
                sum->stress[k] += weight * (k >= AW_RT ? pattern.across : pattern.along) *
                                  units[pairs[k][0]][i] * units[pairs[k][1]][j] *
                                  strength->moment[i][j];
        }
    }
}

static aw_action without_rounding(aw_action action)
{
    double noise = 1e-13 * action.size;
    for (int k = 0; k < AW_TENSOR; k++) {
        action.stress[k] = fabs(action.stress[k]) > noise ? action.stress[k] : 0;
        if (k < AW_COMPONENTS)
            action.force[k] = fabs(action.force[k]) > noise ? action.force[k] : 0;
    }
    action.sound = fabs(action.sound) > noise ? action.sound : 0;
    return action;
}

/* This many even steps around the axis average a load's own orders with the mode's, exactly. */
static int steps_around(const aw_load *load, const aw_fourier_mode *mode)
{
    return mode->order + (load->order > 2 ? load->order : 2) + 2;
}

aw_action aw_action_of_source(const aw_model *model, const aw_load *load,
                              const aw_fourier_mode *mode, bool mirrored)
{
    aw_action sum = {.size = 0};
    aw_strength strength = aw_load_strength(load, 0);
    if (load->eccentric || !aw_is_axisymmetric(model)) {
        add_at(&strength, mode, load->bearing + (mirrored && load->eccentric ? M_PI : 0), 1, &sum);
        return without_rounding(sum);
    }
    /* The pole at an azimuth has its mirror image half a turn on. */
    int count = steps_around(load, mode), poles = load->order > 0 ? load->order : 0;
    for (int k = 0; k < count; k++) {
        double azimuth = 2 * M_PI * k / count;
        double weight = cos(poles * (azimuth - aw_or(load->direction, 0) + (mirrored ? M_PI : 0)));
        add_at(&strength, mode, azimuth, weight / count, &sum);
    }
    return without_rounding(sum);
}

/* Half the angle that a disk covers of the circle of radius r about the axis. */
static double half_arc(const aw_load *load, double r)
{
    double a = load->radius, c = load->centre;
    if (r <= a - c || c == 0)
        return M_PI;
    return acos(fmax(fmin((r * r + c * c - a * a) / (2 * r * c), 1), -1));
}

aw_action aw_action_of_disk(const aw_model *model, const aw_load *load, const aw_fourier_mode *mode,
                            double r)
{
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    aw_action sum = {.size = 0};
    double a = load->radius, area = aw_is_axisymmetric(model) ? M_PI * a * a : 2 * a;
    const aw_strength whole = aw_load_strength(load, area);
    if (!aw_is_axisymmetric(model)) {
        add_at(&whole, mode, 0, 1 / area, &sum);
        return sum;
    }
    double half = half_arc(load, r), twist = 2 * whole.torque / (a * a);
    int panels = (int)ceil(steps_around(load, mode) * (half < M_PI ? 2 * half : 1));
    for (int k = 0; k < 3 * panels; k++) {
        int panel = k / 3;
        double azimuth = load->bearing + half * (2 * (panel + nodes[k % 3]) / panels - 1);
        aw_strength here = whole;
        here.force[0] -= twist * (r * sin(azimuth) - load->centre * sin(load->bearing));
        here.force[1] += twist * (r * cos(azimuth) - load->centre * cos(load->bearing));
        add_at(&here, mode, azimuth, 2 * half * r * weights[k % 3] / (panels * area), &sum);
    }
    return without_rounding(sum);
}
