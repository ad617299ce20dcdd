#include "methods/differences/ground.h"

static aw_status add_plane(aw_pool *pool, aw_ground *ground, int axis, double x, aw_error *error)
{
    aw_range extent = ground->extent[axis];
    if (x > extent.low && x < extent.high && aw_are_apart(x, extent.low) &&
        aw_are_apart(x, extent.high))
        AW_APPEND(pool, ground->planes[axis], x);
    return AW_OK;
}

aw_status aw_ground_create(aw_pool *pool, const aw_model *model, aw_ground *out, aw_error *error)
{
    const aw_range z = {aw_or(model->domain.z.low, -aw_model_depth(model)),
                        aw_or(model->domain.z.high, 0)};
    *out = (aw_ground){.model = model,
                       .extent = {model->domain.x, model->domain.y, z},
                       .omega = 2 * M_PI * model->time.max_frequency / 3};
    for (int i = 1; i < model->domain.layers.count; i++)
        AW_TRY(add_plane(pool, out, 2, model->domain.layers.items[i].level, error));
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < model->domain.regions.count; i++) {
            aw_range span = aw_region_span(&model->domain.regions.items[i], axis);
            AW_TRY(add_plane(pool, out, axis, span.low, error));
            AW_TRY(add_plane(pool, out, axis, span.high, error));
        }
        aw_numbers_sort(&out->planes[axis]);
    }
    return AW_OK;
}

int aw_ground_material(const aw_ground *ground, const double at[3])
{
    double inside[3];
    for (int axis = 0; axis < 3; axis++) {
        aw_range extent = ground->extent[axis];
        double rim = 1e-8 * fmax(fabs(extent.low), fabs(extent.high));
        inside[axis] = fmax(fmin(at[axis], extent.high - rim), extent.low + rim);
    }
    return aw_model_material_in(ground->model, inside);
}

/* The first plane beyond x, upwards or downwards; infinite if there is none. */
static double next_plane(const aw_ground *ground, int axis, double x, bool up)
{
    const aw_numbers *planes = &ground->planes[axis];
    for (int k = 0; k < planes->count; k++) {
        double plane = planes->items[up ? k : planes->count - 1 - k];
        if ((up ? plane > x : plane < x) && aw_are_apart(plane, x))
            return plane;
    }
    return up ? INFINITY : -INFINITY;
}

double aw_ground_piece_end(const aw_ground *ground, int axis, aw_range span)
{
    double plane = next_plane(ground, axis, span.low, true);
    return plane < span.high && aw_are_apart(plane, span.high) ? plane : span.high;
}

bool aw_ground_is_all(const aw_ground *ground, const aw_range box[3], int material)
{
    double middle[3];
    for (int axis = 0; axis < 3; axis++) {
        double end = aw_ground_piece_end(ground, axis, box[axis]);
        middle[axis] = (box[axis].low + box[axis].high) / 2;
        if (end == box[axis].high)
            continue;
        aw_range first[] = {box[0], box[1], box[2]}, rest[] = {box[0], box[1], box[2]};
        first[axis].high = rest[axis].low = end;
        return aw_ground_is_all(ground, first, material) &&
               aw_ground_is_all(ground, rest, material);
    }
    return aw_ground_material(ground, middle) == material;
}

/* Moves one face of the room out to the next plane, if it still holds one material then. */
static bool widen(const aw_ground *ground, const double at[3], double reach, int face,
                  aw_range room[3])
{
    int axis = face / 2;
    bool up = face % 2;
    aw_range wider[] = {room[0], room[1], room[2]};
    double *end = up ? &wider[axis].high : &wider[axis].low, before = *end;
    *end = fmax(fmin(next_plane(ground, axis, before, up), at[axis] + reach), at[axis] - reach);
    if (*end == before || !aw_ground_is_all(ground, wider, aw_ground_material(ground, at)))
        return false;
    room[axis] = wider[axis];
    return true;
}

void aw_ground_room(const aw_ground *ground, const double at[3], double reach, aw_range out[3])
{
    for (int axis = 0; axis < 3; axis++)
        out[axis] = (aw_range){at[axis], at[axis]};
    for (bool widened = true; widened;) {
        widened = false;
        for (int face = 0; face < 6; face++)
            widened |= widen(ground, at, reach, face, out);
    }
}
