#include "plan/guided.h"

/* Each speed is a fixed point, which this many rounds find closely enough. */
enum { ROUNDS = 12 };

static const aw_medium *medium_of(const aw_model *model, int layer)
{
    return &model->materials.items[model->domain.layers.items[layer].index].medium;
}

/* The modulus of a thin sheet in plane strain, E/(1 − ν²). */
static double sheet_modulus(const aw_medium *m)
{
    return m->c11 - m->c13 * m->c13 / m->c33;
}

/* The mass that a layer of fluid adds to a unit of a wall's area, at the wavenumber k. */
static double added_mass(const aw_model *model, int layer, double k)
{
    if (layer < 0 || layer >= model->domain.layers.count)
        return 0;
    bool open = layer + 1 == model->domain.layers.count && model->domain.bottom == AW_ABSORBING;
    double depth = open ? INFINITY : model->domain.layers.items[layer].thickness;
    return medium_of(model, layer)->density / (k * tanh(k * aw_or(depth, INFINITY)));
}

/* Of the solid layers from `first` to before `end`, about their neutral plane. */
static double bending_speed(const aw_model *model, int first, int end, double omega)
{
    double moments[3] = {0}, mass = 0, top = 0;
    for (int i = first; i < end; i++) {
        double bottom = top + model->domain.layers.items[i].thickness;
        for (int n = 1; n <= 3; n++)
            moments[n - 1] +=
                sheet_modulus(medium_of(model, i)) * (pow(bottom, n) - pow(top, n)) / n;
        mass += medium_of(model, i)->density * (bottom - top);
        top = bottom;
    }
    double rigidity = moments[2] - moments[1] * moments[1] / moments[0], k = 1 / top;
    for (int round = 0; round < ROUNDS; round++)
        k = pow(omega * omega *
                    (mass + added_mass(model, first - 1, k) + added_mass(model, end, k)) / rigidity,
                0.25);
    return omega / k;
}

/* A pressure p of wavenumber k moves the face of a half-space by 2p/(k·E/(1 − ν²)). */
static double crack_speed(const aw_model *model, int layer, double omega)
{
    double softness = 2 / sheet_modulus(medium_of(model, layer - 1)) +
                      2 / sheet_modulus(medium_of(model, layer + 1));
    return cbrt(omega * model->domain.layers.items[layer].thickness /
                (medium_of(model, layer)->density * softness));
}

/* The slowness of the long wave and the material's own add as squares. */
static void slow_down(aw_planner *p, int material, int axis, double speed)
{
    double *slow = &p->slow[material][axis];
    if (speed > 0)
        *slow = fmin(*slow, 1 / hypot(1 / speed, 1 / p->waves[material].slowest[axis]));
}

static void find_in_layers(aw_planner *p, double omega)
{
    const aw_model *model = p->model;
    const aw_layer *layers = model->domain.layers.items;
    int count = model->domain.layers.count, first = 0;
    for (int end = 0; end <= count; end++) {
        if (end < count && !medium_of(model, end)->fluid)
            continue;
        bool loose = (first > 0 || model->domain.top == AW_FREE) &&
                     (end < count || model->domain.bottom == AW_FREE);
        double speed = loose && first < end ? bending_speed(model, first, end, omega) : 0;
        for (int i = first; i < end; i++)
            slow_down(p, layers[i].index, 0, speed);
        if (first < end && end + 1 < count && !medium_of(model, end + 1)->fluid)
            slow_down(p, layers[end].index, 0, crack_speed(model, end, omega));
        first = end + 1;
    }
}

/* Lamé's thick cylinder gives the stiffness of a wall that has a fluid on both sides. */
static void find_in_pipe(aw_planner *p, const aw_region *wall)
{
    const aw_model *model = p->model;
    const aw_medium *solid = &model->materials.items[wall->index].medium;
    double a = wall->r.low, b = wall->r.high, z = model->loads.items->z;
    if (solid->fluid || !(a > 0) || b >= AW_NO_END || !aw_given(z) || z < wall->z.low ||
        z > wall->z.high)
        return;
    int inside = aw_model_material_at(model, (aw_point){a * (1 - 1e-6), z}),
        outside = aw_model_material_at(model, (aw_point){b * (1 + 1e-6), z});
    const aw_medium *fluid = &model->materials.items[inside].medium;
    if (!fluid->fluid || !model->materials.items[outside].medium.fluid)
        return;
    double stiffness =
        solid->c66 * (b * b - a * a) / (solid->c66 / (solid->c11 - solid->c66) * a * a + b * b);
    slow_down(p, inside, 1, sqrt(stiffness / fluid->density));
}

void aw_plan_guided_waves(aw_planner *planner)
{
    /* These waves slow down as they grow longer, and their energy outruns their crests. So they are
     * taken at this share of the signals' central frequency. */
    static const double low_share = 0.5;
    const aw_model *model = planner->model;
    if (model->mesh.file || aw_is_3d(model))
        return;
    find_in_layers(planner, low_share * planner->centre);
    for (int i = 0; i < model->domain.regions.count && aw_is_axisymmetric(model); i++)
        find_in_pipe(planner, &model->domain.regions.items[i]);
}
