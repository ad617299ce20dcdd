#include "case/lookup.h"

#include "text/numbers.h"
#include "text/words.h"

#include <string.h>

void aw_key_clear(const aw_key *key, void *base)
{
    void *value = (char *)base + key->offset;
    if (key->kind == AW_KEY_NUMBER)
        *(double *)value = NAN;
    else if (key->kind <= AW_KEY_CHOICE)
        *(int *)value = -1;
    else if (key->kind <= AW_KEY_PATH)
        *(const char **)value = NULL;
    else if (key->kind == AW_KEY_PAIR)
        *(aw_range *)value = (aw_range){NAN, NAN};
    else if (key->kind != AW_KEY_GROUP)
        *(aw_any_list *)value = (aw_any_list){NULL, 0};
    else
        for (const aw_key *row = key->keys; row->name; row++)
            aw_key_clear(row, value);
}

bool aw_key_is_given(const aw_key *key, const void *base)
{
    const void *value = (const char *)base + key->offset;
    if (key->kind == AW_KEY_NUMBER || key->kind == AW_KEY_PAIR)
        return aw_given(*(const double *)value);
    if (key->kind <= AW_KEY_CHOICE)
        return *(const int *)value >= 0;
    if (key->kind != AW_KEY_GROUP)
        return *(const char *const *)value != NULL;
    for (const aw_key *row = key->keys; row->name; row++)
        if (aw_key_is_given(row, value))
            return true;
    return false;
}

aw_node_kind aw_key_shape(const aw_key *key)
{
    if (key->kind == AW_KEY_GROUP || key->kind == AW_KEY_NAMED)
        return AW_MAPPING;
    return key->kind == AW_KEY_LIST || key->kind == AW_KEY_PAIR ? AW_SEQUENCE : AW_SCALAR;
}

const aw_key *aw_keys_row(const aw_key *rows, const char *name, aw_node_kind shape)
{
    const aw_key *found = NULL;
    for (const aw_key *row = rows; row->name; row++)
        if ((aw_same_word(row->name, name) || (row->alias && aw_same_word(row->alias, name))) &&
            (!found || aw_key_shape(row) == shape))
            found = row;
    return found;
}

aw_phrase aw_keys_advice(const aw_key *rows, const char *name)
{
    if (strchr(name, ':') || strchr(name, '='))
        return aw_phrase_of("write a colon and a space between a key and its value");
    aw_guess guess = {.word = name};
    for (const aw_key *row = rows; row->name; row++)
        if (row == rows || strcmp(row->name, row[-1].name) != 0)
            aw_guess_offer(&guess, row->name);
    return aw_guess_advice(&guess);
}

/* Steps from a list to one item. A new item may only follow the last of a plain list. */
static aw_status find_item(const aw_model *model, const char *whole, const char **path,
                           const aw_key *key, const char **value, aw_error *error)
{
    const aw_any_list *list = (const aw_any_list *)*value;
    int count = list ? list->count : 0;
    aw_phrase word = aw_phrase_of("%.*s", (int)strcspn(*path, "."), *path);
    aw_guess guess = {.word = word.text};
    for (int i = 0; i < count + (key->kind == AW_KEY_LIST); i++) {
        const char *item = i < count ? list->items + (size_t)i * key->size : NULL;
        aw_phrase index = aw_phrase_of("%d", i);
        const char *name =
            item && key->kind == AW_KEY_NAMED ? *(const char *const *)item : index.text;
        size_t length = strlen(name);
        if (aw_same_start(name, *path, length) && (!(*path)[length] || (*path)[length] == '.')) {
            *value = item;
            *path += length;
            return AW_OK;
        }
        if (key->kind == AW_KEY_NAMED)
            aw_guess_offer(&guess, name);
    }
    return AW_REFUSE_AT(
        model, whole, "unknown key '%s': %s has no '%s'; %s", whole, key->name, word.text,
        key->kind == AW_KEY_NAMED ? aw_guess_advice(&guess).text
                                  : AW_KEY("it has %d items, counted from 0", count));
}

aw_status aw_keys_find(const aw_model *model, const char *path, const aw_key **found,
                       const void **value, aw_error *error)
{
    static const aw_key end_of_pair = {.name = "", .kind = AW_KEY_NUMBER};
    const aw_key *key = &aw_case_key;
    const char *at = (const char *)model;
    for (const char *rest = path; *rest; rest += *rest == '.') {
        aw_phrase word = aw_phrase_of("%.*s", (int)strcspn(rest, "."), rest);
        if (key->kind == AW_KEY_LIST || key->kind == AW_KEY_NAMED) {
            AW_TRY(find_item(model, path, &rest, key, &at, error));
            key = key->keys;
            continue;
        }
        rest += strcspn(rest, ".");
        if (key->kind == AW_KEY_PAIR && (!strcmp(word.text, "0") || !strcmp(word.text, "1"))) {
            at = at && *word.text == '1' ? at + sizeof(double) : at;
            key = &end_of_pair;
            continue;
        }
        aw_node_kind shape = !*rest ? AW_SCALAR : aw_is_digit(rest[1]) ? AW_SEQUENCE : AW_MAPPING;
        const aw_key *row =
            key->kind == AW_KEY_GROUP ? aw_keys_row(key->keys, word.text, shape) : NULL;
        if (!row)
            return AW_REFUSE_AT(model, path, "unknown key '%s' in %s; %s", word.text, path,
                                key->kind == AW_KEY_GROUP
                                    ? aw_keys_advice(key->keys, word.text).text
                                    : "remove it");
        key = row;
        at = at ? at + row->offset : NULL;
    }
    *found = key;
    *value = at;
    return AW_OK;
}

const aw_key *aw_keys_of_material(void)
{
    return aw_keys_row(aw_case_key.keys, "materials", AW_MAPPING)->keys->keys;
}

const char *aw_keys_material_spelling(const char *name)
{
    const aw_key *row = aw_keys_row(aw_keys_of_material(), name, AW_SCALAR);
    return row && row->alias && aw_same_word(row->alias, name) ? row->name : name;
}

bool aw_keys_hold_temperature(const char *path)
{
    const char *last = strrchr(path, '.');
    return last && (aw_same_word(last, ".temperature") || aw_same_word(last, ".reference"));
}
