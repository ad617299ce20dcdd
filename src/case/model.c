#include "case/model.h"

#include "base/limits.h"
#include "base/system.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

int aw_model_find_material(const aw_model *model, const char *name, aw_phrase *advice)
{
    int alike = -1, matches = 0;
    for (int i = 0; i < model->materials.count; i++) {
        if (strcmp(model->materials.items[i].name, name) == 0)
            return i;
        if (aw_same_word(model->materials.items[i].name, name)) {
            alike = i;
            matches++;
        }
    }
    if (matches == 1)
        return alike;
    aw_guess guess = {.word = name};
    for (int i = 0; i < model->materials.count; i++)
        aw_guess_offer(&guess, model->materials.items[i].name);
    *advice = aw_guess_advice(&guess);
    return -1;
}

int aw_model_material_at(const aw_model *model, aw_point at)
{
    at.z = fmin(at.z, -DBL_MIN);
    for (int i = model->domain.regions.count - 1; i >= 0; i--) {
        const aw_region *region = &model->domain.regions.items[i];
        if (at.r >= region->r.low && at.r < region->r.high && !(at.z < region->z.low) &&
            !(at.z > region->z.high))
            return region->index;
    }
    const aw_layer *layer = model->domain.layers.items,
                   *last = layer + model->domain.layers.count - 1;
    for (double depth = -at.z; layer < last && depth > layer->thickness; layer++)
        depth -= layer->thickness;
    return layer->index;
}

double aw_model_depth(const aw_model *model)
{
    double depth = 0;
    for (int i = 0; i < model->domain.layers.count; i++)
        depth += model->domain.layers.items[i].thickness;
    return depth;
}

int aw_model_edge_kind(const aw_model *model, int edge)
{
    if (edge == AW_TOP)
        return model->domain.z.high < 0 ? AW_ABSORBING : model->domain.top;
    if (edge == AW_BOTTOM)
        return model->domain.z.low > -aw_model_depth(model) * (1 - 1e-12) ? AW_ABSORBING
                                                                          : model->domain.bottom;
    return model->domain.side;
}

static bool coincide(aw_point a, aw_point b)
{
    return hypot(a.r - b.r, a.z - b.z) <= 1e-9 * hypot(a.r, a.z);
}

const char *aw_model_singularity(const aw_model *model, const aw_station *station, int quantity)
{
    aw_point at = station->at;
    bool gradient = aw_quantity_kind_of(quantity).space_derivatives > 0;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (coincide(at, (aw_point){load->r, load->z}))
            return "a point source, where the exact answer is infinite";
        if (gradient && coincide(at, (aw_point){copysign(load->radius, at.r), load->z}))
            return "the load's rim, where the exact stress jumps";
    }
    /* A fluid's pressure is finite at a corner, and the axis makes none. */
    for (int k = 0; k < 4 * model->domain.regions.count && gradient && quantity != AW_P; k++) {
        const aw_region *region = &model->domain.regions.items[k / 4];
        aw_point corner = {k % 2 ? region->r.high : region->r.low,
                           k / 2 % 2 ? region->z.high : region->z.low};
        if ((corner.r != 0 || aw_given(model->domain.left)) && coincide(at, corner))
            return "a region's corner, where the exact stress is infinite";
    }
    return NULL;
}

bool aw_model_records(const aw_model *model, int quantity, bool in_fluid)
{
    const aw_choices *asked = &model->output.quantities;
    if (!asked->items)
        return quantity == AW_UR || quantity == AW_UZ || (quantity == AW_P && in_fluid);
    for (int i = 0; i < asked->count; i++)
        if (asked->items[i] == quantity)
            return true;
    return false;
}

int aw_model_rows(const aw_model *model)
{
    return (int)floor(model->time.duration / model->output.interval * (1 + 1e-9)) + 1;
}

aw_newmark aw_model_scheme(const aw_model *model)
{
    double step = model->time.step;
    if (aw_given(model->time.beta))
        return aw_newmark_make(step, model->time.alpha, model->time.beta, model->time.gamma, false);
    if (model->time.scheme == AW_LINEAR_ACCELERATION)
        return aw_newmark_make(step, 1.0 / 24, 1.0 / 6, 0.5, false);
    return aw_newmark_make(step, 1.0 / 12, 0.25, 0.5, model->time.scheme == AW_TRAPEZOIDAL);
}

bool aw_model_is_corrected(const aw_model *model)
{
    aw_newmark scheme = aw_model_scheme(model);
    if (model->time.dispersion_correction >= 0)
        return model->time.dispersion_correction;
    return !aw_given(model->time.step) && scheme.beta == 0.25 && scheme.gamma == 0.5 &&
           model->formulation != AW_NODAL;
}

/* The rule raises the mesh's highest frequency, which a conditionally stable scheme cannot bear.
 * The paper's pairs and its unshifted layer keep the paper's rule. */
bool aw_model_reduces_pml(const aw_model *model)
{
    aw_newmark scheme = aw_model_scheme(model);
    return model->mesh.order > 2 && model->pml.all.shift != 0 && model->pml.form == AW_STRETCHED &&
           scheme.beta >= scheme.gamma / 2;
}

aw_timeline aw_model_timeline(const aw_model *model)
{
    double lead = 0;
    for (int i = 0; i < model->loads.count; i++)
        lead = fmax(lead, aw_signal_lead(&model->loads.items[i].signal.shape));
    /* A pulse that peaks long after a short run must not stretch it. */
    return aw_timeline_make(model->time.step, model->time.duration,
                            fmin(lead, model->time.duration), model->time.dispersion_correction,
                            2 * M_PI * model->time.max_frequency);
}

aw_absorber aw_model_absorber(const aw_model *model, const aw_range extent[2])
{
    aw_absorber absorber = {.axisymmetric = aw_is_axisymmetric(model),
                            .start = {[AW_SIDE] = extent[0].high,
                                      [AW_LEFT] = extent[0].low,
                                      [AW_BOTTOM] = extent[1].low,
                                      [AW_TOP] = extent[1].high}};
    memcpy(absorber.profile, model->pml.edge, sizeof absorber.profile);
    for (int edge = 0; edge < AW_EDGES && model->setback; edge++) {
        const aw_profile *p = &absorber.profile[edge];
        absorber.start[edge] += aw_edge_sign(edge) * model->setback * p->thickness / p->elements;
    }
    return absorber;
}

aw_status aw_model_fingerprint(const aw_model *model, aw_fingerprint digits, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model pathless = *model;
    uint64_t hash = 0;
    pathless.mesh.file = NULL;
    AW_NEW(&scratch, pathless.loads.items, model->loads.count);
    for (int i = 0; i < model->loads.count; i++) {
        const aw_signal *signal = &model->loads.items[i].signal.shape;
        size_t size = (size_t)signal->times.count * sizeof(double);
        hash = aw_hash(aw_hash(hash, signal->times.items, size), signal->values, size);
        pathless.loads.items[i] = model->loads.items[i];
        pathless.loads.items[i].signal.path = NULL;
    }
    if (model->mesh.file) {
        char *bytes = NULL;
        size_t size = 0;
        AW_TRY(aw_file_read(&scratch, model->mesh.file, AW_MAX_MESH_BYTES, &bytes, &size, error));
        hash = aw_hash(hash, bytes, size);
    }
    const char *yaml = NULL;
    AW_TRY(aw_model_write(&pathless, &scratch, &yaml, error));
    aw_print(digits, sizeof(aw_fingerprint), "%016" PRIx64, aw_hash(hash, yaml, strlen(yaml)));
    return AW_OK;
}
