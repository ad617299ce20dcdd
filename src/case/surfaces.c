#include "case/surfaces.h"

#include "text/units.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status read_surface(aw_model *model, int index, aw_error *error)
{
    aw_layer *layer = &model->domain.layers.items[index];
    aw_elevations *grid = NULL;
    double metres = 1;
    aw_error cause;
    if (layer->surface.unit && aw_unit_factor(layer->surface.unit, "m", &metres, &cause) != AW_OK)
        return REFUSE(AW_KEY("domain.layers.%d.surface.unit", index), "%s", cause.message);
    if (!index && model->domain.top != AW_FREE)
        return REFUSE("domain.layers.0.surface",
                      "under an absorbing top the first layer has no surface; remove one");
    AW_NEW(model->pool, grid, 1);
    AW_TRY(aw_elevations_read(model->pool, layer->surface.file, metres, grid, error));
    if (layer->surface.origin.items && layer->surface.origin.count != 3)
        return REFUSE(AW_KEY("domain.layers.%d.surface.origin", index),
                      "an origin needs three numbers; write [x, y, z], as the map gives them");
    if (layer->surface.origin.items)
        aw_elevations_move(grid, layer->surface.origin.items);
    layer->top = grid;
    layer->level = (grid->range.low + grid->range.high) / 2;
    return AW_OK;
}

/* A thickness counts from where the layers above would end if they were flat. */
aw_status aw_surfaces_read(aw_model *model, aw_error *error)
{
    double flat = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        aw_layer *layer = &model->domain.layers.items[i];
        layer->level = flat;
        if (layer->surface.file)
            AW_TRY(read_surface(model, i, error));
        if (layer->top && isnan(flat)) {
            flat = layer->level;
            layer[-1].thickness = -flat;
            for (int k = 0; k < i - 1; k++)
                layer[-1].thickness -= model->domain.layers.items[k].thickness;
            if (!(layer[-1].thickness > 0))
                return REFUSE(AW_KEY("domain.layers.%d", i - 1),
                              "this layer lacks a thickness, or the layers cross; add one, or "
                              "lower the next surface");
        }
        flat -= layer->thickness;
    }
    return AW_OK;
}

/* The box on the map that holds the loads and the receivers. */
static void find_footprint(const aw_model *model, aw_range box[2])
{
    box[0] = box[1] = (aw_range){INFINITY, -INFINITY};
    for (int k = 0; k < model->loads.count + model->stations.count; k++) {
        double at[3];
        if (k < model->loads.count)
            aw_load_place(&model->loads.items[k], at);
        else
            aw_station_place(&model->stations.items[k - model->loads.count], at);
        for (int axis = 0; axis < 2; axis++)
            box[axis] = (aw_range){fmin(box[axis].low, at[axis]), fmax(box[axis].high, at[axis])};
    }
}

/* A hill may stand beside a survey, but no further away than the two are wide. */
static aw_status check_place(aw_model *model, int index, const aw_range footprint[2],
                             aw_error *error)
{
    const aw_layer *layer = &model->domain.layers.items[index];
    const double *origin =
        layer->surface.origin.items ? layer->surface.origin.items : (double[3]){0};
    aw_range map[2];
    double gap = 0, width = 0, middle[2];
    for (int axis = 0; axis < 2; axis++) {
        const aw_numbers *lines = &layer->top->lines[axis];
        map[axis] = (aw_range){lines->items[0], lines->items[lines->count - 1]};
        middle[axis] = (map[axis].low + map[axis].high) / 2;
        gap = hypot(gap, fmax(fmax(map[axis].low - footprint[axis].high,
                                   footprint[axis].low - map[axis].high),
                              0));
        width = fmax(width,
                     map[axis].high - map[axis].low + footprint[axis].high - footprint[axis].low);
    }
    if (gap == 0)
        return AW_OK;
    aw_error text;
    aw_say(&text,
           "the loads and the receivers lie %.7g m off the grid of %s, which covers x from %.9g to "
           "%.9g m and y from %.9g to %.9g m, so the ground is flat where they are; give "
           "surface.origin, the map's coordinates of the model's origin in metres, such as "
           "[%.9g, %.9g, %.6g] for the middle of the grid, at the height of its foot",
           gap, layer->surface.file, map[0].low, map[0].high, map[1].low, map[1].high,
           origin[0] + middle[0], origin[1] + middle[1],
           origin[2] + (index ? 0 : layer->top->range.low));
    return gap > width ? REFUSE(AW_KEY("domain.layers.%d.surface", index), "%s", text.message)
                       : AW_WARN(model, "off-grid", "%s", text.message);
}

aw_status aw_surfaces_check_place(aw_model *model, aw_error *error)
{
    aw_range footprint[2];
    find_footprint(model, footprint);
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].top)
            AW_TRY(check_place(model, i, footprint, error));
    return AW_OK;
}

aw_range aw_layer_thicknesses(const aw_model *model, int index)
{
    const aw_layer *layer = &model->domain.layers.items[index];
    const aw_layer bottom = {.level = -aw_model_depth(model)};
    const aw_layer *faces[] = {layer, index + 1 < model->domain.layers.count ? layer + 1 : &bottom};
    if (isnan(faces[1]->level) || (!faces[0]->top && !faces[1]->top))
        return (aw_range){layer->thickness, layer->thickness};
    const aw_range x = model->domain.x, y = model->domain.y;
    aw_range found = {INFINITY, -INFINITY};
    for (int face = 0; face < 2; face++) {
        const aw_elevations *grid = faces[face]->top;
        int columns = grid ? grid->lines[0].count : 0,
            count = grid ? columns * grid->lines[1].count : 0;
        for (int k = 0; k < count; k++) {
            double east = fmax(fmin(grid->lines[0].items[k % columns], x.high), x.low),
                   north = fmax(fmin(grid->lines[1].items[k / columns], y.high), y.low),
                   own = aw_layer_height(faces[0], east, north) -
                         aw_layer_height(faces[1], east, north);
            found = (aw_range){fmin(found.low, own), fmax(found.high, own)};
        }
    }
    return found;
}

aw_status aw_surfaces_warn(aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_phrase key = aw_phrase_of("domain.layers.%d.thickness", i);
        double given = model->domain.layers.items[i].thickness;
        aw_range real = aw_layer_thicknesses(model, i);
        if (aw_case_gives(model, key.text) && (real.low < given / 2 || real.high > 2 * given))
            AW_TRY(AW_WARN(model, "layer-thickness",
                           "%s is %g m, but under the surfaces that layer is from %.4g to %.4g m "
                           "thick, as a thickness counts from z = 0; if the heights are above sea "
                           "level, give the height of the model's origin in surface.origin",
                           key.text, given, real.low, real.high));
    }
    return AW_OK;
}
