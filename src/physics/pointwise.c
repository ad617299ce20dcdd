#include "physics/pointwise.h"

aw_status aw_law_create(aw_pool *pool, const aw_medium *medium, const aw_newmark *scheme,
                        aw_law *out, aw_error *error)
{
    *out = (aw_law){medium, scheme, medium->relaxed_p, medium->relaxed_s, NULL};
    AW_NEW(pool, out->terms, medium->terms.count);
    for (int k = 0; k < medium->terms.count; k++) {
        const aw_relaxation *term = &medium->terms.items[k];
        out->terms[k] = aw_relaxation_stepped(term->pole, scheme);
        out->gain_p += term->p * out->terms[k].gain;
        out->gain_s += term->s * out->terms[k].gain;
    }
    return AW_OK;
}

void aw_stretch_filters_set(aw_stretch_filters *filters, int lane, aw_stretch stretch,
                            bool axisymmetric, const aw_newmark *scheme)
{
    aw_lane_filter_set(&filters->r, lane, stretch.r, scheme);
    aw_lane_filter_set(&filters->z, lane, stretch.z, scheme);
    aw_lane_filter_set(&filters->radius, lane, stretch.radius, scheme);
    aw_lane_filter_set(&filters->over_r, lane, aw_filter_inverse(stretch.r), scheme);
    aw_lane_filter_set(&filters->over_z, lane, aw_filter_inverse(stretch.z), scheme);
    aw_lane_filter_set(&filters->over_radius, lane,
                       axisymmetric ? aw_filter_inverse(stretch.radius) : (aw_filter){0, 0, 0},
                       scheme);
    aw_inertia inertia = aw_stretch_inertia(stretch);
    filters->a[lane] = inertia.a;
    filters->b[lane] = inertia.b;
    filters->c[lane] = inertia.c;
    for (int k = 0; k < 3; k++) {
        filters->weight[k][lane] = inertia.weight[k];
        filters->keep[k][lane] = 1 - (1 - scheme->gamma) * scheme->step * inertia.pole[k];
        filters->damp[k][lane] = 1 / (1 + scheme->gamma * scheme->step * inertia.pole[k]);
    }
}
