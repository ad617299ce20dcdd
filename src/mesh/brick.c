#include "mesh/brick.h"

#include "mesh/locate.h"

#include <stdlib.h>

static int by_level(const void *left, const void *right)
{
    const aw_layer *a = left, *b = right;
    return (a->level > b->level) - (a->level < b->level);
}

/* A knot's `index` is its layer, or -1. */
static aw_status find_knots(aw_pool *pool, aw_brick *brick, aw_error *error)
{
    const aw_model *model = brick->model;
    aw_range z = aw_brick_extent(brick, 2);
    for (int i = 0; i < model->domain.layers.count; i++) {
        aw_layer layer = model->domain.layers.items[i];
        if (i && layer.level >= model->domain.layers.items[i - 1].level)
            return AW_REFUSE_AT(
                model, AW_KEY("domain.layers.%d", i),
                "the top of this layer crosses that of the one "
                "above; check the surfaces' heights and their unit, and the thicknesses");
        layer.index = i;
        brick->uneven = brick->uneven || layer.top;
        if (layer.top && (layer.level <= z.low || layer.level > z.high))
            return AW_REFUSE_AT(model, "domain.z",
                                "domain.z cuts through the surface of domain.layers.%d; widen it",
                                i);
        if (layer.level > z.low && layer.level <= z.high)
            AW_APPEND(pool, brick->knots, layer);
    }
    for (int k = -2; k < 2 * model->domain.regions.count; k++) {
        aw_range span = k < 0 ? z : model->domain.regions.items[k / 2].z;
        double level = k % 2 ? span.high : span.low;
        bool apart = level >= z.low && level <= z.high;
        for (int i = 0; i < brick->knots.count; i++)
            apart = apart && aw_are_apart(level, brick->knots.items[i].level);
        if (apart)
            AW_APPEND(pool, brick->knots, (aw_layer){.index = -1, .level = level});
    }
    qsort(brick->knots.items, (size_t)brick->knots.count, sizeof(aw_layer), by_level);
    return AW_OK;
}

static aw_status check_knots(const aw_brick *brick, const aw_layer *below, aw_error *error)
{
    const aw_layer *above = below + 1;
    aw_range x = aw_brick_extent(brick, 0), y = aw_brick_extent(brick, 1);
    for (const aw_layer *own = below; own <= above; own++)
        if (own->top)
            for (int k = 0; k < own->top->lines[0].count * own->top->lines[1].count; k++) {
                double east = fmax(
                    fmin(own->top->lines[0].items[k % own->top->lines[0].count], x.high), x.low);
                double north = fmax(
                    fmin(own->top->lines[1].items[k / own->top->lines[0].count], y.high), y.low);
                if (aw_layer_height(above, east, north) - aw_layer_height(below, east, north) <
                    0.01 * (above->level - below->level))
                    return AW_REFUSE_AT(
                        brick->model, AW_KEY("domain.layers.%d.surface", own->index),
                        "at x = %g m, y = %g m this surface crosses %s, or pinches out against it; "
                        "keep them apart",
                        east, north,
                        (own == below ? above : below)->index < 0
                            ? "the height of a region's face or of the domain's end"
                            : "the next layer's top");
            }
    return AW_OK;
}

aw_status aw_brick_create(aw_pool *pool, const aw_model *model, aw_brick *out, aw_error *error)
{
    *out = (aw_brick){model, {model->mesh.plan[0], model->mesh.plan[1], model->mesh.lines[1]}};
    for (int axis = 0; axis < 3; axis++) {
        out->all.high[axis] = out->regular.high[axis] = out->lines[axis].count - 1;
        for (int end = 0; end < 2; end++)
            out->kinds[axis][end] = aw_model_edge_kind(model, axis < 2 ? AW_SIDE
                                                              : end    ? AW_TOP
                                                                       : AW_BOTTOM);
    }
    AW_TRY(find_knots(pool, out, error));
    for (int k = 0; k + 1 < out->knots.count; k++)
        AW_TRY(check_knots(out, &out->knots.items[k], error));
    return AW_OK;
}

aw_status aw_brick_extrude(aw_pool *pool, aw_brick *brick, aw_error *error)
{
    const aw_model *model = brick->model;
    for (int axis = 0; axis < 3; axis++) {
        aw_numbers old = brick->lines[axis], *lines = &brick->lines[axis];
        int added[2] = {0, 0};
        double size[2] = {0, 0};
        for (int end = 0; end < 2; end++)
            if (brick->kinds[axis][end] == AW_ABSORBING) {
                const aw_pml_profile *p = brick->layers[axis][end] =
                    &model->pml.edge[axis < 2 ? AW_SIDE
                                     : end    ? AW_TOP
                                              : AW_BOTTOM];
                added[end] = p->elements + model->chosen.setback;
                size[end] = p->thickness / p->elements;
            }
        *lines = (aw_numbers){0};
        for (int i = -added[0], last = old.count - 1; i <= last + added[1]; i++)
            AW_APPEND(pool, *lines,
                      i < 0      ? old.items[0] + i * size[0]
                      : i > last ? old.items[last] + (i - last) * size[1]
                                 : old.items[i]);
        brick->regular.low[axis] += added[0];
        brick->regular.high[axis] += added[0];
        brick->all.high[axis] = lines->count - 1;
    }
    return AW_OK;
}

static int clamped(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

aw_box aw_box_within(aw_box box, aw_box other)
{
    for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = clamped(box.low[axis], other.low[axis], other.high[axis]);
        box.high[axis] = clamped(box.high[axis], box.low[axis], other.high[axis]);
    }
    return box;
}

double aw_brick_height(const aw_brick *brick, double x, double y, double level)
{
    const aw_layer *knot = brick->knots.items, *last = knot + brick->knots.count - 1;
    if (!brick->uneven || level <= knot->level || (level >= last->level && !last->top))
        return level;
    while (knot + 1 < last && level > knot[1].level)
        knot++;
    x = fmax(fmin(x, aw_brick_extent(brick, 0).high), aw_brick_extent(brick, 0).low);
    y = fmax(fmin(y, aw_brick_extent(brick, 1).high), aw_brick_extent(brick, 1).low);
    double share = (level - knot->level) / (knot[1].level - knot->level);
    return (1 - share) * aw_layer_height(knot, x, y) + share * aw_layer_height(knot + 1, x, y);
}

int aw_brick_material(const aw_brick *brick, const int cell[3])
{
    double centre[3];
    for (int axis = 0; axis < 3; axis++) {
        const double *at = brick->lines[axis].items + clamped(cell[axis], brick->regular.low[axis],
                                                              brick->regular.high[axis] - 1);
        centre[axis] = (at[0] + at[1]) / 2;
    }
    return aw_model_material_in(brick->model, centre);
}

void aw_brick_layers(const aw_brick *brick, const int cell[3], const aw_pml_profile *out[3])
{
    for (int axis = 0; axis < 3; axis++)
        out[axis] = cell[axis] < brick->regular.low[axis] - brick->model->chosen.setback
                        ? brick->layers[axis][0]
                    : cell[axis] >= brick->regular.high[axis] + brick->model->chosen.setback
                        ? brick->layers[axis][1]
                        : NULL;
}

void aw_brick_stretch(const aw_brick *brick, const int cell[3], const double at[3],
                      aw_filter out[3])
{
    const aw_pml_profile *layers[3];
    double depths[3];
    aw_brick_layers(brick, cell, layers);
    for (int axis = 0; axis < 3; axis++) {
        aw_range extent = aw_brick_extent(brick, axis);
        depths[axis] = fmax(extent.low - at[axis], at[axis] - extent.high) -
                       (layers[axis] ? brick->model->chosen.setback * layers[axis]->thickness /
                                           layers[axis]->elements
                                     : 0);
    }
    aw_stretch_in(layers, depths, out);
}

/* The cells along an axis that hold a coordinate, give or take `slack` of their size. */
static void find_along(const aw_brick *brick, int axis, const double at[3], double slack,
                       aw_box *found)
{
    const double *lines = brick->lines[axis].items;
    found->low[axis] = found->high[axis] = 0;
    for (int i = brick->regular.low[axis]; i < brick->regular.high[axis]; i++) {
        double low = axis < 2 ? lines[i] : aw_brick_height(brick, at[0], at[1], lines[i]);
        double high = axis < 2 ? lines[i + 1] : aw_brick_height(brick, at[0], at[1], lines[i + 1]);
        if (at[axis] < low - slack * (high - low) || at[axis] > high + slack * (high - low))
            continue;
        found->low[axis] = found->high[axis] ? found->low[axis] : i;
        found->high[axis] = i + 1;
    }
}

/* A surface between its heights is only a guess, so a point near it may count as on it. */
bool aw_brick_locate(const aw_brick *brick, const double at[3], int material, aw_spot *out)
{
    bool found = false;
    for (int loose = 0; loose <= brick->uneven && !found; loose++) {
        aw_box near;
        for (int axis = 0; axis < 3; axis++)
            find_along(brick, axis, at, loose && axis == 2 ? 0.02 : 1e-9, &near);
        AW_FOR_BOX (cell, near) {
            int own = aw_brick_material(brick, cell);
            if (material >= 0 ? own != material
                              : material < -1 && brick->model->materials.items[own].medium.fluid !=
                                                     (material == AW_ANY_FLUID))
                continue;
            found = true;
            for (int axis = 0; axis < 3; axis++) {
                const double *line = brick->lines[axis].items + cell[axis];
                double low = axis < 2 ? line[0] : aw_brick_height(brick, at[0], at[1], line[0]);
                double high = axis < 2 ? line[1] : aw_brick_height(brick, at[0], at[1], line[1]);
                out->cell[axis] = cell[axis];
                out->within[axis] = fmax(fmin(2 * (at[axis] - low) / (high - low) - 1, 1), -1);
            }
        }
    }
    return found;
}

/* Layers differ in their cost, so a cut across z is the last choice. */
aw_box aw_brick_part(const aw_brick *brick, int parts, int part)
{
    aw_box box = brick->all;
    while (parts > 1) {
        int axis = 0, half = parts / 2;
        double best = -1;
        for (int k = 0; k < 3; k++) {
            int count = box.high[k] - box.low[k];
            double merit = count * (k < 2 ? 1 : 0.5) * (count * half % parts ? 0.7 : 1);
            axis = merit > best ? k : axis;
            best = fmax(best, merit);
        }
        int cut =
            box.low[axis] + (int)lround((double)(box.high[axis] - box.low[axis]) * half / parts);
        *(part < half ? &box.high[axis] : &box.low[axis]) = cut;
        parts = part < half ? half : parts - half;
        part -= part < half ? 0 : half;
    }
    return box;
}
