#include "case/validate_receivers.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "case/validate_place.h"

#include <stdlib.h>
#include <string.h>

/* 0 for a single number. */
static int length_of(const aw_coordinate *c)
{
    return c->list.items ? c->list.count : c->count > 0 ? c->count : 0;
}

static bool is_given(const aw_coordinate *c)
{
    return aw_given(c->value) || c->list.items || c->count > 0;
}

/* 0 if it is left out. */
static double coordinate_at(const aw_coordinate *c, int i)
{
    if (!length_of(c))
        return aw_or(c->value, 0);
    if (c->list.items)
        return c->list.items[i];
    return i && i == c->count - 1 ? c->to
                                  : c->from + (i ? (c->to - c->from) * i / (c->count - 1) : 0);
}

static aw_status check_seeking(const aw_model *model, const aw_receiver *receiver, const char *key,
                               bool cartesian, aw_error *error)
{
    const char *word = receiver->largest >= 0 ? "largest" : "least";
    if (receiver->largest >= 0 && receiver->least >= 0)
        return AW_REFUSE_AT(model, key, "'%s' has both largest and least; make it two receivers",
                            receiver->name);
    if (cartesian || is_given(&receiver->r) || is_given(&receiver->azimuth))
        return AW_REFUSE_AT(model, key,
                            "%s finds the place of '%s'; remove its r, azimuth, x and y", word,
                            receiver->name);
    if (model->mesh.file || model->domain.regions.count || model->domain.side == AW_FIXED ||
        aw_is_3d(model))
        return AW_REFUSE_AT(
            model, key,
            "%s searches flat layers without end, in no geometry: 3d; give '%s' a line of places",
            word, receiver->name);
    if (model->analysis == AW_HARMONIC && (receiver->least >= 0 || receiver->largest >= AW_EH))
        return AW_REFUSE_AT(model, key,
                            "analysis: harmonic has only the largest amplitude of a component; ask "
                            "for that, or give '%s' a place",
                            receiver->name);
    return AW_OK;
}

/* The layer at whose top or bottom a receiver stands, and that height. */
static aw_status find_face(const aw_model *model, const aw_receiver *receiver, const char *key,
                           int *material, double *z, aw_error *error)
{
    const aw_layer *found = NULL;
    aw_phrase advice;
    if (!receiver->material || is_given(&receiver->z))
        return AW_REFUSE_AT(
            model, key,
            "at stands in place of z, and needs material; give '%s' a material and no z",
            receiver->name);
    for (int i = 0; i < model->domain.layers.count && !model->strata.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        if (aw_model_find_material(model, layer->material, &advice) != *material)
            continue;
        if (found)
            return AW_REFUSE_AT(model, key,
                                "two layers are of '%s', so at is ambiguous for '%s'; give each "
                                "layer a material of its own, or give z",
                                receiver->material, receiver->name);
        found = layer;
    }
    if (!found)
        return AW_REFUSE_AT(model, key,
                            "no layer of domain.layers is of '%s', so '%s' cannot stand at it; "
                            "name a layer's material, or give z",
                            receiver->material, receiver->name);
    bool last = found == &model->domain.layers.items[model->domain.layers.count - 1];
    if (receiver->at && last && model->domain.bottom == AW_ABSORBING)
        return AW_REFUSE_AT(
            model, key,
            "the layer of '%s' goes on for ever, and has no bottom; use at: top, or give z",
            receiver->material);
    if (receiver->at ? !last && found[1].top : found->top != NULL)
        return AW_REFUSE_AT(model, key, "that face of '%s' is not level; give '%s' a z",
                            receiver->material, receiver->name);
    *material = found->index;
    *z = found->level - (receiver->at ? found->thickness : 0);
    return AW_OK;
}

/* The length that its lists share; 0 if it has none. */
static aw_status count_stations(const aw_model *model, const aw_receiver *receiver, const char *key,
                                int *count, aw_error *error)
{
    static const char *const names[] = {"r", "azimuth", "x", "y", "z"};
    const aw_coordinate *all[] = {&receiver->r, &receiver->azimuth, &receiver->x, &receiver->y,
                                  &receiver->z};
    bool cartesian = is_given(&receiver->x) || is_given(&receiver->y);
    if (cartesian && (is_given(&receiver->r) || is_given(&receiver->azimuth)))
        return AW_REFUSE_AT(model, key, "'%s' has two places; give r and azimuth, or x and y",
                            receiver->name);
    if (aw_receiver_seeks(receiver) >= 0)
        AW_TRY(check_seeking(model, receiver, key, cartesian, error));
    else if (!cartesian && !is_given(&receiver->r))
        return AW_REFUSE_AT(model, key,
                            "%s lacks the key 'r'; add it (the distance from the axis)%s", key,
                            !aw_is_plane(model) ? ", or x and y" : "");
    *count = 0;
    if (receiver->grid > 0) {
        *count = length_of(&receiver->x) * length_of(&receiver->y);
        return *count && !length_of(&receiver->z)
                   ? AW_OK
                   : AW_REFUSE_AT(model, key,
                                  "the grid '%s' needs lists of x and of y, at one height; give "
                                  "those, or remove grid",
                                  receiver->name);
    }
    for (int k = 0, longest = 0; k < AW_COUNT(names); k++) {
        int length = length_of(all[k]);
        if (all[k]->list.items && !length)
            return AW_REFUSE_AT(model, key, "'%s' has lists of no values of %s; fill them in",
                                receiver->name, names[k]);
        if (length && *count && length != *count)
            return AW_REFUSE_AT(
                model, key,
                "'%s' has lists of %d values of %s and %d of %s; give as many of each, "
                "or a single number for one",
                receiver->name, *count, names[longest], length, names[k]);
        longest = length ? k : longest;
        *count = length ? length : *count;
    }
    return AW_OK;
}

static aw_station station_of(const aw_receiver *receiver, int i)
{
    aw_station station = {receiver->name,
                          {coordinate_at(&receiver->r, i), coordinate_at(&receiver->z, i)},
                          coordinate_at(&receiver->azimuth, i)};
    if (!is_given(&receiver->r)) {
        int wide = receiver->grid > 0 ? length_of(&receiver->x) : 0;
        double x = coordinate_at(&receiver->x, wide ? i % wide : i),
               y = coordinate_at(&receiver->y, wide ? i / wide : i);
        station.at.r = hypot(x, y);
        station.azimuth = atan2(y, x);
    }
    station.azimuth = station.at.r == 0 ? 0 : station.azimuth;
    return station;
}

static aw_status add_stations(aw_model *model, int index, aw_error *error)
{
    const aw_receiver *receiver = &model->receivers.items[index];
    const aw_phrase key = aw_phrase_of("receivers.%d", index);
    int count = 0, material = -1;
    AW_TRY(count_stations(model, receiver, key.text, &count, error));
    if (!*receiver->name || strpbrk(receiver->name, "\n\r") || strlen(receiver->name) > 200)
        return AW_REFUSE_AT(model, key.text,
                            "this name cannot head a column; use one line of 1 to 200 characters");
    if (model->stations.count + (count ? count : 1) > AW_MAX_RECEIVERS)
        return AW_REFUSE_AT(model, key.text, "this passes the limit of %d receivers; remove some",
                            AW_MAX_RECEIVERS);
    if (receiver->material)
        AW_TRY(aw_validate_name(model, AW_KEY("%s.material", key.text), receiver->material,
                                &material, error));
    double face = NAN;
    if (receiver->at >= 0)
        AW_TRY(find_face(model, receiver, key.text, &material, &face, error));
    model->seeks = model->seeks || aw_receiver_seeks(receiver) >= 0;
    for (int i = 0; i < (count ? count : 1); i++) {
        aw_station station = station_of(receiver, i);
        station.at.z = aw_or(face, station.at.z);
        station.material = material;
        station.receiver = index;
        if (count)
            AW_TRY(aw_pool_print(model->pool, &station.name, error, "%s%d", receiver->name, i + 1));
        AW_APPEND(model->pool, model->stations, station);
    }
    return AW_OK;
}

static int by_name(const void *left, const void *right)
{
    const aw_station *a = left, *b = right;
    int order = strcmp(a->name, b->name);
    return order ? order : a->receiver - b->receiver;
}

/* A case that lists no quantities records those that its receivers seek, and the deflection. */
static aw_status record_sought(aw_model *model, aw_error *error)
{
    aw_choices *own = &model->output.quantities;
    AW_APPEND(model->pool, *own, AW_UZ);
    for (int i = 0; i < model->receivers.count; i++) {
        int quantity = aw_receiver_seeks(&model->receivers.items[i]);
        for (int k = 0; k < own->count; k++)
            quantity = own->items[k] == quantity ? -1 : quantity;
        if (quantity >= 0)
            AW_APPEND(model->pool, *own, quantity);
    }
    return AW_OK;
}

aw_status aw_validate_receivers(aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->receivers.count; i++)
        AW_TRY(add_stations(model, i, error));
    if (model->seeks && !model->output.quantities.items)
        AW_TRY(record_sought(model, error));
    AW_SCRATCH(scratch);
    int count = model->stations.count;
    aw_station *sorted = NULL;
    AW_NEW(&scratch, sorted, count);
    for (int i = 0; i < count; i++)
        sorted[i] = model->stations.items[i];
    qsort(sorted, (size_t)count, sizeof *sorted, by_name);
    for (int i = 1; i < count; i++)
        if (strcmp(sorted[i].name, sorted[i - 1].name) == 0)
            return AW_REFUSE_AT(model, AW_KEY("receivers.%d", sorted[i].receiver),
                                "two receivers are called '%s'; rename one", sorted[i].name);
    return AW_OK;
}
