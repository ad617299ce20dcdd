#include "case/model.h"

#include "case/quantity.h"
#include "text/words.h"

#include <float.h>
#include <string.h>

const char *const aw_geometry_names[] = {"axisymmetric", "plane-strain", "3d", NULL};
const char *const aw_form_names[] = {"stretched", "nearly", "dashpot", "split", NULL};
const char *const aw_scheme_names[] = {"average-acceleration", "linear-acceleration", "trapezoidal",
                                       NULL};
const char *const aw_edge_names[] = {"side", "left", "bottom", "top", NULL};

#define COPY_LIST(list)                                        \
    do {                                                       \
        copy->list = (__typeof__(copy->list)){0};              \
        for (int i = 0; i < model->list.count; i++)            \
            AW_APPEND(pool, copy->list, model->list.items[i]); \
    } while (0)

aw_status aw_model_copy(aw_pool *pool, const aw_model *model, aw_model **out, aw_error *error)
{
    aw_model *copy = NULL;
    AW_NEW(pool, copy, 1);
    *copy = *model;
    copy->pool = pool;
    *out = copy;
    COPY_LIST(materials);
    COPY_LIST(domain.layers);
    COPY_LIST(orders);
    COPY_LIST(modes);
    COPY_LIST(warnings);
    COPY_LIST(notes);
    return AW_OK;
}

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
        if (!model->materials.items[i].hidden && !model->materials.items[i].profiled)
            aw_guess_offer(&guess, model->materials.items[i].name);
    *advice = aw_guess_advice(&guess);
    return -1;
}

const aw_region *aw_model_region_at(const aw_model *model, aw_point at)
{
    at.z = fmin(at.z, -DBL_MIN);
    for (int i = model->domain.regions.count - 1; i >= 0; i--) {
        const aw_region *region = &model->domain.regions.items[i];
        if (at.r >= region->r.low && at.r < region->r.high && !(at.z < region->z.low) &&
            !(at.z > region->z.high))
            return region;
    }
    return NULL;
}

int aw_model_material_at(const aw_model *model, aw_point at)
{
    const aw_region *region = aw_model_region_at(model, at);
    if (region)
        return region->index;
    const aw_layer *layer = model->domain.layers.items,
                   *last = layer + model->domain.layers.count - 1;
    for (double depth = -at.z; layer < last && depth > layer->thickness; layer++)
        depth -= layer->thickness;
    return layer->index;
}

int aw_model_material_in(const aw_model *model, const double at[3])
{
    const aw_layer *layer = model->domain.layers.items;
    for (int i = model->domain.regions.count - 1; i >= 0; i--) {
        const aw_region *region = &model->domain.regions.items[i];
        const aw_range box[] = {region->x, region->y, region->z};
        bool inside = true;
        for (int axis = 0; axis < 3; axis++) {
            bool open = axis == 2 && box[axis].high >= layer->level && !layer->top;
            inside =
                inside && !(at[axis] < box[axis].low) && (open || !(at[axis] >= box[axis].high));
        }
        if (inside)
            return region->index;
    }
    for (int i = 1; i < model->domain.layers.count && at[2] < layer[1].level; i++)
        layer++;
    return layer->index;
}

int aw_model_step_into(const aw_model *model, const double at[3], int material, double out[3])
{
    double breadth = 1e-8 * hypot(hypot(at[0], at[1]), at[2]) + 1e-13;
    for (int corner = 0; corner < 8; corner++) {
        for (int axis = 0; axis < 3; axis++)
            out[axis] = at[axis] + (corner >> axis & 1 ? -breadth : breadth);
        int found = aw_model_material_in(model, out);
        if (material < 0 || found == material)
            return found;
    }
    return -1;
}

bool aw_model_is_uniform(const aw_model *model)
{
    int used = 0;
    for (int m = 0; m < model->materials.count; m++)
        used += !model->materials.items[m].unused;
    return used == 1;
}

double aw_model_mean_terms(const aw_model *model)
{
    double terms = 0, used = 0;
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused) {
            terms += model->materials.items[m].medium.terms.count;
            used++;
        }
    return terms / used;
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
        return model->domain.z.high < 0 &&
                       !(model->domain.layers.count && model->domain.layers.items->top)
                   ? AW_ABSORBING
                   : model->domain.top;
    if (edge == AW_BOTTOM)
        return model->domain.z.low > -aw_model_depth(model) * (1 - 1e-12) ? AW_ABSORBING
                                                                          : model->domain.bottom;
    return model->domain.side;
}

static bool coincide(aw_point a, aw_point b)
{
    return hypot(a.r - b.r, a.z - b.z) <= 1e-9 * hypot(a.r, a.z);
}

void aw_view_meet(aw_view *view, const aw_load *load)
{
    if (!aw_load_is_disk(load) && coincide(view->at, (aw_point){load->centre, load->z}))
        view->on_point = load;
    if (!load->eccentric &&
        coincide(view->at, (aw_point){copysign(load->radius, view->at.r), load->z}))
        view->on_rim = load;
}

const char *aw_view_singularity(const aw_model *model, const aw_view *view, int quantity)
{
    aw_point at = view->at;
    bool gradient = aw_quantity_kind_of(quantity).space_derivatives > 0;
    if (view->on_point)
        return view->on_point->eccentric
                   ? "a point source, or its circle about the axis, where the orders have no sum"
                   : "a point source, where the exact answer is infinite";
    if (gradient && view->on_rim)
        return "the load's rim, where the exact stress jumps";
    /* A fluid's pressure is finite at a corner, and the axis makes none. */
    if (gradient && quantity != AW_P)
        for (int k = 0; k < 4 * model->domain.regions.count; k++) {
            const aw_region *region = &model->domain.regions.items[k / 4];
            aw_point corner = {k % 2 ? region->r.high : region->r.low,
                               k / 2 % 2 ? region->z.high : region->z.low};
            if ((corner.r != 0 || aw_given(model->domain.left)) && coincide(at, corner))
                return "a region's corner, where the exact stress is infinite";
        }
    return NULL;
}

const char *aw_station_singularity(const aw_model *model, int station, int quantity)
{
    const char *where = NULL;
    for (int k = 0; k < model->axes && !where && station < model->stations.count; k++)
        where = aw_view_singularity(model, aw_station_view(model, station) + k, quantity);
    return where;
}

bool aw_model_is_planar(const aw_model *model)
{
    if (aw_is_axisymmetric(model))
        for (int i = 0; i < model->loads.count; i++)
            if (!aw_load_is_symmetric(&model->loads.items[i]))
                return false;
    return true;
}

bool aw_model_records(const aw_model *model, int quantity, bool in_fluid)
{
    const aw_choices *asked = &model->output.quantities;
    if (!asked->items)
        return quantity == AW_UR || quantity == AW_UZ || (quantity == AW_P && in_fluid) ||
               (quantity == AW_UT &&
                (model->off_axis || aw_is_3d(model) || !aw_model_is_planar(model)));
    for (int i = 0; i < asked->count; i++)
        if (asked->items[i] == quantity || aw_quantity_is_made_of(asked->items[i], quantity))
            return true;
    return false;
}

/* A fluid's pressure is its unknown, and its motion the gradient. */
bool aw_model_records_gradients(const aw_model *model)
{
    bool sound = aw_load_kind_of(model->loads.items).in_fluid;
    for (int q = 0; q < AW_QUANTITIES; q++) {
        bool gradient = sound ? q != AW_P : aw_quantity_kind_of(q).space_derivatives > 0;
        if (gradient && aw_model_records(model, q, false))
            return true;
    }
    return false;
}

int aw_model_derivatives(const aw_model *model)
{
    int most = 0;
    for (int q = 0; q < AW_QUANTITIES; q++) {
        int own =
            aw_quantity_kind_of(q).time_derivatives + aw_quantity_kind_of(q).space_derivatives;
        most = own > most && aw_model_records(model, q, false) ? own : most;
    }
    return most;
}

int aw_model_rows(const aw_model *model)
{
    if (!aw_given(model->time.duration))
        return model->hertz.count ? model->hertz.count : 1;
    return (int)floor(model->time.duration / model->output.interval * (1 + 1e-9)) + 1;
}

double aw_model_row(const aw_model *model, int row)
{
    return model->hertz.count ? model->hertz.items[row] : row ? row * model->output.interval : 0;
}

aw_scheme_weights aw_model_weights(const aw_model *model)
{
    if (aw_given(model->time.beta))
        return (aw_scheme_weights){model->time.alpha, model->time.beta, model->time.gamma};
    if (model->time.scheme == AW_LINEAR_ACCELERATION)
        return (aw_scheme_weights){1.0 / 24, 1.0 / 6, 0.5};
    return (aw_scheme_weights){1.0 / 12, 0.25, 0.5};
}

/* The rule raises the mesh's highest frequency, which a conditionally stable scheme cannot bear.
 * The paper's pairs and its unshifted layer keep the paper's rule. */
bool aw_model_reduces_pml(const aw_model *model)
{
    aw_scheme_weights scheme = aw_model_weights(model);
    return model->mesh.order > 2 && model->pml.all.shift != 0 && model->pml.form == AW_STRETCHED &&
           scheme.beta >= scheme.gamma / 2 && !model->chosen.leapfrog;
}
