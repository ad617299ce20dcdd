#include "methods/modes/layers.h"

#include "methods/modes/count.h"

static aw_status add_graded(aw_pool *pool, const aw_medium *medium, aw_factors factors,
                            aw_recipe how, aw_stack *out, aw_error *error)
{
    static const double doubling = 0.1, radians = 0.35, gauss_point = 0.2113248654051871;
    const aw_medium *ends = medium->ends;
    double height = medium->heights.high - medium->heights.low;
    for (double z = medium->heights.high; z > medium->heights.low + 1e-12 * height;) {
        const aw_medium here = aw_medium_at(medium, z);
        double change = fmax(fmax(fabs(ends[0].c44 - ends[1].c44) / here.c44,
                                  fabs(ends[0].c33 - ends[1].c33) / here.c33),
                             1),
               h = fmin(doubling * height / change,
                        radians * aw_medium_slow_speed(&here) / how.cut_for),
               left = z - medium->heights.low;
        h = left < 2 * h ? left / ceil(left / h) : h;
        const aw_moduli points[] = {aw_moduli_at(medium, z - gauss_point * h, factors),
                                    aw_moduli_at(medium, z - (1 - gauss_point) * h, factors)};
        for (int half = 0; half < 2; half++)
            AW_APPEND(
                pool, out->laminae,
                aw_lamina_of(aw_moduli_mix(points[half], points[!half], AW_NEARER_GAUSS_POINT),
                             h / 2, false, false, how.lossy));
        z -= h;
    }
    return AW_OK;
}

aw_status aw_layers_guide(aw_pool *pool, const aw_model *model, aw_recipe how, aw_guide *guide,
                          aw_error *error)
{
    int count = model->domain.layers.count;
    aw_stack *out = NULL;
    AW_NEW(pool, out, 1);
    *out = (aw_stack){.love = how.family.wave == AW_LOVE,
                      .fixed_bottom = model->domain.bottom == AW_FIXED};
    for (int i = 0; i < count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        const aw_material *m = &model->materials.items[layer->index];
        const aw_factors factors = aw_material_factors(m, I * how.omega);
        bool isotropic = !aw_given(m->c11) && !m->medium.ends,
             above = !i && model->domain.top == AW_ABSORBING,
             below = i + 1 == count && model->domain.bottom == AW_ABSORBING;
        if (above)
            AW_APPEND(pool, out->laminae,
                      aw_lamina_of(aw_moduli_at(&m->medium, 0, factors), INFINITY, m->medium.fluid,
                                   isotropic, how.lossy));
        if (m->medium.ends)
            AW_TRY(add_graded(pool, &m->medium, factors, how, out, error));
        if (below || (!above && !m->medium.ends))
            AW_APPEND(
                pool, out->laminae,
                aw_lamina_of(
                    aw_moduli_at(&m->medium, m->medium.ends ? m->medium.heights.low : 0, factors),
                    below ? INFINITY : layer->thickness, m->medium.fluid, isotropic, how.lossy));
        if (aw_given(layer->bond))
            AW_APPEND(pool, out->laminae, (aw_lamina){.c44 = layer->bond});
    }
    *guide = aw_stack_guide(out);
    return AW_OK;
}

/* Inverse iteration finds it even where the mode lies far deeper, and hardly moves the top. */
aw_status aw_layers_ellipticity(const aw_guide *guide, double omega, double k, double *out,
                                aw_error *error)
{
    enum { ITERATIONS = 12 };
    AW_SCRATCH(scratch);
    const aw_stack *stack = guide->ground;
    int count = stack->laminae.count, top = 0;
    aw_condensed_face *faces = NULL;
    double(*x)[2] = NULL; /* at each lamina's top, and then at the bottom */
    aw_tally tally;
    AW_NEW(&scratch, faces, count + 1);
    AW_NEW(&scratch, x, count + 1);
    aw_stack_count(stack, &(aw_lanes){omega, omega, omega, omega}, &(aw_lanes){k, k, k, k}, &tally,
                   faces);
    while (top < count && stack->laminae.items[top].fluid)
        top++;
    double largest = 1;
    for (int pass = 0; pass < ITERATIONS; pass++) {
        for (int i = 0; i <= count; i++) {
            bool idle = (i == count || stack->laminae.items[i].fluid) &&
                        (!i || stack->laminae.items[i - 1].fluid);
            x[i][0] = idle ? 0 : pass ? x[i][0] / largest : 1 + sin(i);
            x[i][1] = pass ? x[i][1] / largest : 1.3 + cos(i);
        }
        for (int i = count - 1; i >= 0; i--)
            for (int j = 0; j < 2; j++)
                x[i][j] += faces[i].transfer[0][j][0] * x[i + 1][0] +
                           faces[i].transfer[1][j][0] * x[i + 1][1];
        largest = 0;
        for (int i = 0; i <= count; i++) {
            const aw_condensed_face *own = &faces[i ? i - 1 : count];
            const double force[] = {x[i][0], x[i][1]};
            for (int j = 0; j < 2; j++) {
                x[i][j] =
                    own->yielding[j][0][0] * force[0] + own->yielding[j][1][0] * force[1] +
                    (i ? own->transfer[j][0][0] * x[i - 1][0] + own->transfer[j][1][0] * x[i - 1][1]
                       : 0);
                largest = fmax(largest, fabs(x[i][j]));
            }
        }
    }
    *out = top < count ? fabs(x[top][0] / x[top][1]) : NAN;
    return AW_OK;
}
