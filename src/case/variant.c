#include "case/variant.h"

#include "case/case.h"
#include "case/lookup.h"
#include "case/validate.h"

#include <string.h>

typedef struct {
    const char *key;
    const aw_key *row;
    const double *value;
} place;

/* A list that each variant needs a copy of, as validation or a key may change its items. `holder`
 * is the list that its header lies in, or -1 for the model. */
typedef struct {
    int holder;
    size_t offset;
    const char *items;
    size_t bytes;
} owned_list;

struct aw_variants {
    aw_model *parsed; /* but for the parts that no key changes, which are validated */
    AW_LIST(place) places;
    AW_LIST(owned_list) lists;
};

static bool lies_in(const void *value, const void *start, size_t bytes)
{
    return (const char *)value >= (const char *)start &&
           (const char *)value < (const char *)start + bytes;
}

static bool is_varied(const aw_variants *v, const void *start, size_t bytes)
{
    for (int k = 0; k < v->places.count; k++)
        if (lies_in(v->places.items[k].value, start, bytes))
            return true;
    return false;
}

static aw_status find_lists(aw_pool *pool, aw_variants *v, const aw_key *key, const char *base,
                            int holder, aw_error *error)
{
    const char *value = base + key->offset;
    if (key->kind == AW_KEY_GROUP)
        for (const aw_key *row = key->keys; row->name; row++)
            AW_TRY(find_lists(pool, v, row, value, holder, error));
    const aw_any_list *list = (const aw_any_list *)value;
    if (key->kind <= AW_KEY_GROUP || !list->count)
        return AW_OK;
    const char *start = holder < 0 ? (const char *)v->parsed : v->lists.items[holder].items;
    AW_APPEND(pool, v->lists,
              (owned_list){holder, (size_t)(value - start), list->items, list->count * key->size});
    holder = v->lists.count - 1;
    for (int i = 0; i < list->count; i++)
        AW_TRY(find_lists(pool, v, key->keys, list->items + i * key->size, holder, error));
    return AW_OK;
}

/* Whether a key lies in an item of one of the model's lists, or in a list within that. */
static aw_status is_item_varied(aw_variants *v, const char *list, void *item, size_t bytes,
                                bool *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_variants within = {item};
    const aw_key *row = aw_keys_row(aw_case_key.keys, list, AW_SEQUENCE);
    AW_TRY(find_lists(&scratch, &within, row->keys, item, -1, error));
    *out = is_varied(v, item, bytes);
    for (int i = 0; i < within.lists.count; i++)
        *out = *out || is_varied(v, within.lists.items[i].items, within.lists.items[i].bytes);
    return AW_OK;
}

/* The materials, the records and the profile that no key changes are taken as they were read. */
static aw_status keep_settled(aw_pool *pool, aw_variants *v, const aw_case *subject,
                              aw_error *error)
{
    aw_model *settled = NULL, *parsed = v->parsed;
    bool varied = false;
    AW_TRY(aw_case_model(subject, pool, &settled, error));
    for (int m = 0; m < parsed->materials.count; m++) {
        aw_material *own = &parsed->materials.items[m];
        AW_TRY(is_item_varied(v, "materials", own, sizeof *own, &varied, error));
        *own = varied ? *own : settled->materials.items[m];
        own->settled = !varied;
    }
    for (int i = 0; i < parsed->loads.count; i++) {
        aw_load *own = &parsed->loads.items[i];
        AW_TRY(is_item_varied(v, "loads", own, sizeof *own, &varied, error));
        if (!varied && own->signal.shape.type == AW_RECORD)
            *own = settled->loads.items[i];
    }
    if (!is_varied(v, &parsed->domain.profile, sizeof parsed->domain.profile)) {
        parsed->strata = settled->strata;
        parsed->hole = settled->hole;
        parsed->known_depths = settled->known_depths;
    }
    return AW_OK;
}

aw_status aw_variants_create(aw_pool *pool, const aw_case *subject, int count,
                             const char *const *keys, aw_variants **out, aw_error *error)
{
    aw_variants *v = NULL;
    AW_NEW(pool, v, 1);
    *out = v;
    AW_TRY(aw_case_parse_model(subject, pool, &v->parsed, error));
    v->parsed->is_trial = true;
    for (int k = 0; k < count; k++) {
        place own = {NULL};
        AW_TRY(aw_pool_print(pool, &own.key, error, "%s", keys[k]));
        AW_TRY(aw_keys_find(v->parsed, own.key, &own.row, (const void **)&own.value, error));
        if (own.row->kind != AW_KEY_NUMBER || !own.value || !aw_given(*own.value))
            return AW_REFUSE_AT(
                v->parsed, own.key,
                "the case gives no real number for %s; add one, or choose another key", own.key);
        AW_APPEND(pool, v->places, own);
    }
    AW_TRY(keep_settled(pool, v, subject, error));
    return find_lists(pool, v, &aw_case_key, (const char *)v->parsed, -1, error);
}

static aw_status set_values(const aw_variants *v, const double *values, const void *original,
                            size_t bytes, char *copy, aw_error *error)
{
    for (int k = 0; k < v->places.count; k++) {
        const place *own = &v->places.items[k];
        if (!lies_in(own->value, original, bytes))
            continue;
        if (!isfinite(values[k]) || (own->row->unit && !aw_key_allows(own->row, values[k])))
            return AW_REFUSE_AT(v->parsed, own->key, "%s is %g, which is out of range", own->key,
                                values[k]);
        memcpy(copy + ((const char *)own->value - (const char *)original), &values[k],
               sizeof *values);
    }
    return AW_OK;
}

aw_status aw_variant_model(aw_pool *pool, const aw_variants *v, const double *values,
                           aw_model **out, aw_error *error)
{
    char **copies = NULL;
    AW_NEW(pool, *out, 1);
    AW_NEW(pool, copies, v->lists.count);
    **out = *v->parsed;
    (*out)->pool = pool;
    AW_TRY(set_values(v, values, v->parsed, sizeof **out, (char *)*out, error));
    for (int i = 0; i < v->lists.count; i++) {
        const owned_list *list = &v->lists.items[i];
        AW_NEW(pool, copies[i], list->bytes);
        memcpy(copies[i], list->items, list->bytes);
        char *holder = list->holder < 0 ? (char *)*out : copies[list->holder];
        ((aw_any_list *)(holder + list->offset))->items = copies[i];
        AW_TRY(set_values(v, values, list->items, list->bytes, copies[i], error));
    }
    return aw_validate(*out, error);
}
