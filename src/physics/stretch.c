#include "physics/stretch.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* One layer's stretch at `depth` into it, and the integrals of κ - 1 and d up to there. */
typedef struct {
    aw_filter stretch;
    double extra_length, damping_integral, multiaxial;
} layer_point;

static layer_point point_in_layer(const aw_pml_profile *p, double depth)
{
    assert(p->thickness > 0 && p->reflection > 0 && p->reflection <= 1);
    double x = fmin(fmax(depth / p->thickness, 0), 1);
    double total = p->speed * log(1 / p->reflection) / 2;
    double damping = (p->degree + 1) * total / p->thickness * pow(x, p->degree);
    double rise = (p->scale - 1) * pow(x, p->scale_degree);
    return (layer_point){{1 + rise, damping, p->shift * pow(1 - x, p->shift_degree)},
                         rise * x * p->thickness / (p->scale_degree + 1),
                         total * pow(x, p->degree + 1),
                         p->multiaxial};
}

/* Multi-axial damping: each of `count` directions lends a share of its damping to the others. What
 * is borrowed keeps its lenders' frequency shift, so that nothing jumps from layer to corner. */
static void share_damping(const layer_point *own, int count, aw_filter *out)
{
    double lent = 0, shift = 0;
    for (int d = 0; d < count; d++) {
        lent += own[d].multiaxial * own[d].stretch.weight;
        shift += own[d].multiaxial * own[d].stretch.weight * own[d].stretch.pole;
    }
    for (int d = 0; d < count; d++) {
        out[d] = own[d].stretch;
        double kept = (1 - own[d].multiaxial) * out[d].weight;
        if (lent > 0)
            out[d] =
                (aw_filter){out[d].gain, kept + lent, (kept * out[d].pole + shift) / (kept + lent)};
    }
}

aw_stretch aw_stretch_at(const aw_absorber *absorber, unsigned layers, double r, double z)
{
    layer_point along_r = {.stretch = {1, 0, 0}}, along_z = along_r;
    for (int edge = 0; edge < AW_EDGES; edge++)
        if (layers >> edge & 1) {
            bool radial = aw_edge_is_radial(edge);
            double depth = aw_edge_sign(edge) * ((radial ? r : z) - absorber->start[edge]);
            *(radial ? &along_r : &along_z) = point_in_layer(&absorber->profile[edge], depth);
        }
    aw_filter shared[2];
    share_damping((layer_point[]){along_r, along_z}, 2, shared);
    aw_stretch out = {shared[0], shared[1], {1, 0, 0}};
    double lent_to_r = along_z.multiaxial * along_z.stretch.weight;
    if (absorber->axisymmetric)
        out.radius = (aw_filter){r + along_r.extra_length, along_r.damping_integral + lent_to_r * r,
                                 out.r.pole};
    return out;
}

void aw_stretch_in(const aw_pml_profile *const layers[3], const double depths[3], aw_filter out[3])
{
    layer_point own[3];
    for (int d = 0; d < 3; d++)
        own[d] =
            layers[d] ? point_in_layer(layers[d], depths[d]) : (layer_point){.stretch = {1, 0, 0}};
    share_damping(own, 3, out);
}

aw_inertia aw_stretch_inertia(aw_stretch stretch)
{
    const aw_filter factors[3] = {stretch.r, stretch.z, stretch.radius};
    aw_inertia out;
    double numerator[6] = {1}; /* from the highest power of s down */
    for (int k = 0; k < 3; k++) {
        aw_filter f = factors[k];
        out.pole[k] = f.weight != 0 ? f.pole : 0;
        for (int i = k + 1; i >= 0; i--)
            numerator[i] = f.gain * numerator[i] +
                           (i ? (f.gain * out.pole[k] + f.weight) * numerator[i - 1] : 0);
    }
    for (int k = 2; k >= 0; k--) {
        for (int i = 1; i <= k + 3; i++)
            numerator[i] -= out.pole[k] * numerator[i - 1];
        out.weight[k] = numerator[k + 3];
    }
    out.a = numerator[0];
    out.b = numerator[1];
    out.c = numerator[2];
    return out;
}

aw_absorber aw_absorber_of(const aw_model *model, const aw_range extent[2])
{
    aw_absorber absorber = {.axisymmetric = aw_is_axisymmetric(model),
                            .start = {[AW_SIDE] = extent[0].high,
                                      [AW_LEFT] = extent[0].low,
                                      [AW_BOTTOM] = extent[1].low,
                                      [AW_TOP] = extent[1].high}};
    memcpy(absorber.profile, model->pml.edge, sizeof absorber.profile);
    if (model->chosen.setback)
        for (int edge = 0; edge < AW_EDGES; edge++) {
            const aw_pml_profile *p = &absorber.profile[edge];
            absorber.start[edge] +=
                aw_edge_sign(edge) * model->chosen.setback * p->thickness / p->elements;
        }
    return absorber;
}
