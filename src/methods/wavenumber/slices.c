#include "methods/wavenumber/slices.h"

#include <stdlib.h>

typedef struct {
    int layer, rank; /* the second orders those at one height */
    double z;
    int index; /* of a load, or past the loads of a station */
} mark;

typedef struct {
    aw_pool *pool;
    const aw_model *model;
    aw_demands demands;
    double nearest;
    aw_layers *out;
} slicer;

static int downwards(const void *left, const void *right)
{
    const mark *a = left, *b = right;
    if (a->layer != b->layer)
        return a->layer - b->layer;
    return aw_are_apart(a->z, b->z) ? (a->z < b->z) - (a->z > b->z) : a->rank - b->rank;
}

static aw_status add_uniform(const slicer *s, int material, double thickness, double z,
                             double other_z, aw_error *error)
{
    const aw_material *m = &s->model->materials.items[material];
    const aw_medium here = aw_medium_at(&m->medium, z);
    aw_speeds speeds = aw_speeds_of(&here, aw_material_factors(m, I * s->demands.lowest));
    if (s->demands.omega > s->demands.lowest)
        speeds.fast = aw_speeds_of(&here, aw_material_factors(m, I * s->demands.omega)).fast;
    AW_APPEND(s->pool, s->out->slices,
              (aw_slice){here.fluid ? AW_FLUID_SLICE : AW_SOLID_SLICE, material,
                         .isotropic = !m->medium.ends && !aw_given(m->c11), .thickness = thickness,
                         .heights = {z, other_z}, .speeds = speeds});
    return AW_OK;
}

/* The error of a graded slice goes as the fourth power of its thickness, over the least of the
 * length in which the stiffness doubles, the wavelength, and the distance from a load. */
static double graded_thickness(const slicer *s, const aw_medium *medium, double z)
{
    static const double lengths = 4, most = 0.7, radians = 3;
    const aw_medium here = aw_medium_at(medium, z), *a = medium->ends, *b = a + 1;
    double length = (medium->heights.high - medium->heights.low) /
                    fmax(fmax(fabs(a->c44 - b->c44) / here.c44, fabs(a->c33 - b->c33) / here.c33),
                         fmax(fabs(a->c11 - b->c11) / here.c11, 1));
    length = fmin(length, radians * aw_medium_slow_speed(&here) / s->demands.omega);
    for (int i = 0; i < s->model->loads.count; i++)
        length = fmin(length, s->nearest + fabs(z - s->model->loads.items[i].z));
    return length * fmin(lengths * exp(-s->demands.folds / 4), most);
}

/* Adds what lies between two heights of a layer. Beyond its ends a graded layer is uniform. */
static aw_status add_between(const slicer *s, int material, double top, double bottom,
                             aw_error *error)
{
    static const double gauss_point = 0.2113248654051871;
    const aw_medium *medium = &s->model->materials.items[material].medium;
    if (isfinite(top) && isfinite(bottom) && !aw_are_apart(top, bottom))
        return AW_OK;
    if (!medium->ends)
        return add_uniform(s, material, top - bottom, 0, 0, error);
    const aw_range graded = medium->heights;
    if (top > graded.high && (isinf(top) || aw_are_apart(top, graded.high)))
        AW_TRY(add_uniform(s, material, top - fmax(graded.high, bottom), top, top, error));
    double z = fmin(top, graded.high), end = fmax(bottom, graded.low);
    while (z > end && aw_are_apart(z, end)) {
        double h = graded_thickness(s, medium, z);
        h = z - end < 2 * h ? (z - end) / ceil((z - end) / h) : h;
        const double points[] = {z - gauss_point * h, z - (1 - gauss_point) * h};
        for (int half = 0; half < 2; half++)
            AW_TRY(add_uniform(s, material, h / 2, points[half], points[!half], error));
        z -= h;
    }
    if (bottom < graded.low && (isinf(bottom) || aw_are_apart(bottom, graded.low)))
        AW_TRY(add_uniform(s, material, fmin(graded.low, top) - bottom, bottom, bottom, error));
    return AW_OK;
}

static aw_status add_level(const slicer *s, const mark *own, bool again, int material,
                           aw_error *error)
{
    aw_layers *out = s->out;
    bool source = own->index < s->model->loads.count;
    if (!again) {
        aw_source_level level = {out->slices.count, {{-1, -1, -1, -1}, {-1, -1, -1, -1}}};
        AW_APPEND(s->pool, out->slices,
                  (aw_slice){source ? AW_SOURCE_LEVEL : AW_RECEIVER_LEVEL, material,
                             source ? out->sources.count : out->receiver_levels++,
                             .in_fluid = s->model->materials.items[material].medium.fluid});
        if (source)
            AW_APPEND(s->pool, out->sources, level);
        else
            out->last_receiver = level.slice;
        if (out->receiver_levels == 1)
            out->first_receiver = out->last_receiver;
    }
    out->levels[own->index] = out->slices.items[out->slices.count - 1].level;
    return AW_OK;
}

/* A station at the height of a load records above it, unless that is the top of their layer. */
static void list_marks(const aw_model *model, const aw_zone *zones, const int *layers, mark *marks)
{
    int loads = model->loads.count, count = loads + model->stations.count + aw_has_plate(model);
    for (int i = 0; i < count; i++) {
        const aw_range span = zones[layers[i]].span;
        double z = i < loads ? model->loads.items[i].z : model->stations.items[i - loads].at.z;
        bool on_top = isfinite(span.high) && !aw_are_apart(z, span.high);
        marks[i] = (mark){layers[i], (i < loads) != on_top, fmax(fmin(z, span.high), span.low), i};
    }
    qsort(marks, (size_t)count, sizeof *marks, downwards);
}

aw_status aw_layers_slice(aw_pool *pool, const aw_ground *ground, const aw_zone *zones,
                          aw_demands demands, double nearest, aw_layers *out, aw_error *error)
{
    const aw_model *model = ground->model;
    const slicer s = {pool, model, demands, nearest, out};
    int count = model->loads.count + model->stations.count + aw_has_plate(model),
        layers = model->domain.layers.count;
    mark *marks = NULL;
    AW_NEW(pool, marks, count);
    AW_NEW(pool, out->levels, count);
    list_marks(model, zones, out->layers, marks);
    for (int i = 0, next = 0; i < layers; i++) {
        int material = zones[i].material;
        double z = zones[i].span.high, bond = model->domain.layers.items[i].bond;
        for (; next < count && marks[next].layer == i; next++) {
            const mark *own = &marks[next];
            bool again = next && downwards(own - 1, own) == 0;
            if (!again)
                AW_TRY(add_between(&s, material, z, own->z, error));
            AW_TRY(add_level(&s, own, again, material, error));
            z = own->z;
        }
        AW_TRY(add_between(&s, material, z, zones[i].span.low, error));
        if (i + 1 < layers && model->materials.items[material].medium.fluid !=
                                  model->materials.items[zones[i + 1].material].medium.fluid)
            bond = 0;
        if (aw_given(bond))
            AW_APPEND(pool, out->slices, (aw_slice){AW_SLIP, material, .bond = bond});
    }
    return AW_OK;
}

int aw_layers_kernel(aw_layers *layers, int loads, int load, int station, bool shear, int input,
                     int *kernels)
{
    int *first = &layers->sources.items[layers->levels[load]].kernels[shear][input];
    if (*first < 0) {
        *first = *kernels;
        *kernels += AW_OUTPUTS * layers->receiver_levels;
    }
    return *first + AW_OUTPUTS * layers->levels[loads + station];
}

void aw_layers_tune(const aw_ground *ground, double complex s, const aw_factors *factors,
                    void *work)
{
    const aw_layers *layers = ground->own;
    aw_tuned_slice *out = work;
    for (int i = 0; i < layers->slices.count; i++) {
        const aw_slice *slice = &layers->slices.items[i];
        const aw_medium *medium = &ground->model->materials.items[slice->material].medium;
        if (slice->kind == AW_SLIP || slice->kind == AW_SOURCE_LEVEL ||
            (slice->kind == AW_RECEIVER_LEVEL && !medium->fluid))
            continue;
        aw_moduli m = aw_moduli_at(medium, slice->heights[0], factors[slice->material]);
        if (slice->heights[0] != slice->heights[1])
            m = aw_moduli_mix(m, aw_moduli_at(medium, slice->heights[1], factors[slice->material]),
                              AW_NEARER_GAUSS_POINT);
        double complex inertia = m.density * s * s;
        out[i] = (aw_tuned_slice){m, inertia, inertia * aw_reciprocal(m.c11)};
        if (medium->fluid) {
            out[i].over_inertia = aw_reciprocal(inertia);
        } else {
            out[i].s_squared = inertia * aw_reciprocal(m.c44);
            out[i].over_c33_c44 = aw_reciprocal(m.c33 * m.c44);
        }
    }
}
