#include "methods/modes/speeds.h"

#include "methods/modes/count.h"
#include "methods/modes/roots.h"

static aw_status stack_of(aw_pool *pool, const aw_elastic_layer *layers, int count, aw_stack *out,
                          aw_error *error)
{
    AW_NEW(pool, out->laminae.items, count);
    out->laminae.count = count;
    for (int i = 0; i < count; i++) {
        const aw_elastic_layer *own = &layers[i];
        double p = own->density * own->cp * own->cp, shear = own->density * own->cs * own->cs;
        if (!(own->cs > 0 && own->density > 0 && 3 * p > 4 * shear && isfinite(p) &&
              (i + 1 == count || (own->thickness > 0 && isfinite(own->thickness)))))
            return AW_REFUSE("layer %d is no solid with a thickness; check its numbers", i + 1);
        out->laminae.items[i] = (aw_lamina){i + 1 < count ? own->thickness : INFINITY,
                                            own->density,
                                            p,
                                            p - 2 * shear,
                                            p,
                                            shear,
                                            shear,
                                            false,
                                            true};
    }
    return count > 0 ? AW_OK : AW_REFUSE("there are no layers; give at least a half-space");
}

aw_status aw_modes_phase_speeds(const aw_elastic_layer *layers, int layer_count,
                                const aw_dispersion_point *points, int count, double *speeds,
                                aw_error *error)
{
    static const double slowest = 0.65,
                        accuracy = 1e-7; /* the first is of the slowest shear wave */
    AW_SCRATCH(scratch);
    aw_stack stack = {{0}};
    aw_bracket *brackets = NULL;
    AW_TRY(stack_of(&scratch, layers, layer_count, &stack, error));
    AW_NEW(&scratch, brackets, count);
    for (int love = 0; love < 2; love++) {
        stack.love = love;
        const aw_guide guide = aw_stack_guide(&stack);
        double least = slowest * guide.slowest, most = guide.ceiling * (1 - 1e-9);
        int own = 0;
        for (int i = 0; i < count; i++) {
            double omega = 2 * M_PI * points[i].frequency;
            if (!(omega > 0 && isfinite(omega)) || points[i].mode < 0 ||
                points[i].wave == AW_BOREHOLE)
                return AW_REFUSE(
                    "point %d has no frequency above 0, or no mode of flat layers; correct it",
                    i + 1);
            if ((points[i].wave == AW_LOVE) == love)
                brackets[own++] =
                    (aw_bracket){omega, {omega / least, omega / most}, points[i].mode};
        }
        aw_guide_find(&guide, false, accuracy, brackets, own);
        for (int i = count - 1; i >= 0; i--)
            if ((points[i].wave == AW_LOVE) == love) {
                own--;
                speeds[i] = brackets[own].fixed / brackets[own].root;
            }
    }
    return AW_OK;
}
