#include "case/validate_receivers.h"

#include "base/limits.h"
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
    if (!cartesian && !is_given(&receiver->r))
        return AW_REFUSE_AT(model, key,
                            "%s lacks the key 'r'; add it (the distance from the axis)%s", key,
                            !aw_is_plane(model) ? ", or x and y" : "");
    *count = 0;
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
        double x = coordinate_at(&receiver->x, i), y = coordinate_at(&receiver->y, i);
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
    for (int i = 0; i < (count ? count : 1); i++) {
        aw_station station = station_of(receiver, i);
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

aw_status aw_validate_receivers(aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->receivers.count; i++)
        AW_TRY(add_stations(model, i, error));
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
