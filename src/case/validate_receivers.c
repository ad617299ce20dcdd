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

static double coordinate_at(const aw_coordinate *c, int i)
{
    if (aw_given(c->value))
        return c->value;
    if (c->list.items)
        return c->list.items[i];
    return i && i == c->count - 1 ? c->to
                                  : c->from + (i ? (c->to - c->from) * i / (c->count - 1) : 0);
}

static aw_status add_stations(aw_model *model, int index, aw_error *error)
{
    const aw_receiver *receiver = &model->receivers.items[index];
    const aw_phrase key = aw_phrase_of("receivers.%d", index);
    int along_r = length_of(&receiver->r), along_z = length_of(&receiver->z);
    int count = along_r > along_z ? along_r : along_z, material = -1;
    if ((along_r && along_z && along_r != along_z) || (!along_r && !aw_given(receiver->r.value)) ||
        (!along_z && !aw_given(receiver->z.value)))
        return AW_REFUSE_AT(model, key.text,
                            "'%s' has lists of %d values of r and %d of z; give as many of each, "
                            "or a single number for one",
                            receiver->name, along_r, along_z);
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
        aw_station station = {receiver->name,
                              {coordinate_at(&receiver->r, i), coordinate_at(&receiver->z, i)},
                              material,
                              index};
        if (count)
            AW_TRY(aw_pool_print(model->pool, &station.name, error, "%s%d", receiver->name, i + 1));
        AW_TRY(aw_validate_inside(model, key.text, AW_KEY("receiver '%s'", station.name),
                                  station.at, error));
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
