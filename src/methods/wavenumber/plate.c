#include "methods/wavenumber/plate.h"

/* The terms of even order meet the first three kernels, and those of odd order the others. */
enum { VERTICAL, ALONG, ACROSS, ROCKING, TWISTING, KERNELS };

/* The distance from the plate to the nearest change of the ground. */
static double clear_depth(const aw_model *model)
{
    const aw_load *plate = model->loads.items;
    double least = plate->radius;
    for (int i = 0; i <= model->domain.layers.count; i++) {
        double level = i < model->domain.layers.count ? model->domain.layers.items[i].level
                                                      : -aw_model_depth(model);
        if (aw_given(level) && aw_are_apart(level, plate->z))
            least = fmin(least, fabs(level - plate->z));
    }
    return least;
}

aw_status aw_plate_integrals(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error)
{
    /* The terms that the accuracy needs, and those that the waves across the plate do. */
    static const double per_fold = 0.6, per_radian = 0.5;
    const aw_model *model = ground->model;
    double a = model->loads.items->radius, depth = clear_depth(model),
           speed = aw_medium_slow_speed(&model->materials.items[*ground->load_materials].medium),
           count = ceil(per_fold * demands.folds + per_radian * demands.omega * a / speed +
                        sqrt(a / depth) - 1);
    if (count > AW_MOST_PLATE_TERMS)
        return AW_REFUSE_AT(model, "loads.0.radius",
                            "the plate is too wide, beside the waves or the layer under it, for "
                            "method: wavenumber; check its unit, or use method: elements");
    AW_NEW(pool, ground->plate, 1);
    int n = ground->plate->count = (int)count, kernels = aw_has_impedance(model) ? KERNELS : 1;
    AW_NEW(pool, ground->plate->integrals, KERNELS * n * n);
    for (int i = 0; i < kernels * n * n; i++) {
        int kind = i % kernels, row = i / kernels / n, column = i / kernels % n,
            odd = kind >= ROCKING;
        bool pressed = kind == VERTICAL || kind == ROCKING;
        int first =
            aw_layers_kernel(ground->own, 1, 0, model->stations.count, !pressed && kind != ALONG,
                             pressed ? AW_FORCE_W : AW_FORCE_U, &ground->list.kernels);
        const aw_oscillation pair = {a,
                                     a,
                                     fmin(3 * a * exp(-demands.folds / 3), 2 * depth),
                                     2 * row + odd,
                                     0,
                                     AW_PLATE_PAIR,
                                     2 * column + odd};
        if (column <= row)
            AW_TRY(aw_integrals_find(
                pool, &ground->list, first + (pressed ? AW_OUT_W : AW_OUT_U), &pair,
                &ground->plate->integrals[(kind * n + row) * n + column], error));
    }
    return AW_OK;
}

static double complex flexibility(const aw_plate_terms *plate, const double complex *integrals,
                                  int kind, int i, int j)
{
    return integrals[plate->integrals[(kind * plate->count + (i > j ? i : j)) * plate->count +
                                      (i > j ? j : i)]];
}

/* Only the first term moves the plate as a whole, so the others are eliminated, from the last on.
 * Returns the flexibility that is left. The lower triangle keeps the multipliers. */
static double complex condense(int size, double complex matrix[][2 * AW_MOST_PLATE_TERMS])
{
    for (int last = size - 1; last > 0; last--) {
        double complex over = aw_reciprocal(matrix[last][last]);
        for (int i = last - 1; i >= 0; i--) {
            double complex factor = matrix[last][i] * over;
            for (int j = 0; j <= i; j++)
                matrix[i][j] -= factor * matrix[last][j];
            matrix[last][i] = factor;
        }
    }
    return matrix[0][0];
}

/* A sideways traction has terms that point one way, and then terms that turn twice around. */
static double complex sideways(const aw_plate_terms *plate, const double complex *integrals, int i,
                               int j)
{
    int n = plate->count, own = i < n ? i : i - n + 1, other = j < n ? j : j - n + 1;
    return (flexibility(plate, integrals, ALONG, own, other) +
            ((i < n) == (j < n) ? 1 : -1) * flexibility(plate, integrals, ACROSS, own, other)) /
           2;
}

void aw_plate_solve(const aw_ground *ground, const double complex *integrals,
                    double complex stiffnesses[AW_STIFFNESSES], double complex *shares)
{
    const aw_plate_terms *plate = ground->plate;
    double a = ground->model->loads.items->radius;
    const struct {
        int kind;
        double lever;
    } motions[AW_STIFFNESSES] = {
        {VERTICAL, 1}, {ROCKING, 2 * a * a / 9}, {TWISTING, 4 * a * a / 9}, {ALONG, 1}};
    double complex matrix[2 * AW_MOST_PLATE_TERMS][2 * AW_MOST_PLATE_TERMS];
    matrix[0][0] = 0;
    for (int m = aw_has_impedance(ground->model) ? AW_STIFFNESSES - 1 : 0; m >= 0; m--) {
        int kind = motions[m].kind, size = kind == ALONG ? 2 * plate->count - 1 : plate->count;
        for (int i = 0; i < size; i++)
            for (int j = 0; j <= i; j++)
                matrix[i][j] = kind == ALONG ? sideways(plate, integrals, i, j)
                                             : flexibility(plate, integrals, kind, i, j);
        stiffnesses[m] = 2 * M_PI * motions[m].lever * aw_reciprocal(condense(size, matrix));
    }
    for (int i = 0; i < plate->count; i++) {
        shares[i] = i == 0;
        for (int j = 0; j < i; j++)
            shares[i] -= matrix[i][j] * shares[j];
    }
}
