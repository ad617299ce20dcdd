#include "case/parse.h"

#include "base/limits.h"
#include "case/lookup.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    aw_model *model;
    const char *folder;
} parser;

#define REFUSE(node, ...) AW_REFUSE_NODE(in->model->file, node, __VA_ARGS__)

static aw_phrase range_of(const aw_key *key)
{
    if (key->low > 0 && key->high >= 1e30)
        return aw_phrase_of("above 0 (from %g to %g)", key->low, key->high);
    return aw_phrase_of("%s %g and %s %.8g", key->flags & AW_ABOVE ? "above" : "at least", key->low,
                        key->flags & AW_BELOW ? "below" : "at most", key->high);
}

static aw_status read_number(const parser *in, const aw_key *key, const char *name,
                             const aw_node *node, double *value, aw_error *error)
{
    const char *unit = key->unit ? key->unit : "1";
    bool per_length = key->flags & AW_PER_LENGTH && aw_is_plane(in->model);
    const char *word = node->text + strspn(node->text, "+-.");
    if (key->flags & AW_ENDLESS && (aw_same_word(word, "inf") || aw_same_word(word, "infinity"))) {
        *value = *node->text == '-' ? -AW_NO_END : AW_NO_END;
        return AW_OK;
    }
    aw_error cause;
    aw_status status = aw_quantity_read(
        node->text, per_length ? AW_KEY("%s/m|%s", unit, unit) : unit, value, &cause);
    if (status != AW_OK) {
        aw_node_say(error, in->model->file, node, "in %s, %s", name, cause.message);
        return status;
    }
    if (!aw_key_allows(key, *value))
        return REFUSE(node, "%s is %s, which is out of range; it must be %s", name, node->text,
                      range_of(key).text);
    return AW_OK;
}

static aw_status read_choice(const parser *in, const aw_key *key, const char *name,
                             const aw_node *node, int *value, aw_error *error)
{
    aw_guess guess = {.word = node->text};
    const char *const *choices = key->choices;
    for (*value = 0; choices[*value]; ++*value)
        if (aw_same_word(choices[*value], node->text))
            return AW_OK;
    for (int i = 0; choices[i]; i++)
        if (!aw_key_withholds(key, i))
            aw_guess_offer(&guess, choices[i]);
    return REFUSE(node, "%s cannot be '%s'; %s", name, node->text, aw_guess_advice(&guess).text);
}

static aw_status read_path(const parser *in, const aw_node *node, const char **value,
                           aw_error *error)
{
    bool absolute = *node->text == '/';
    AW_TRY(aw_pool_print(in->model->pool, value, error, "%s%s%s", absolute ? "" : in->folder,
                         absolute ? "" : "/", node->text));
    char *found = realpath(*value, NULL);
    /* A path typed on Windows. */
    for (char *c = (char *)*value; !found && (c = strchr(c, '\\')); found = realpath(*value, NULL))
        *c = '/';
    if (!found)
        return REFUSE(node, "there is no file %s; paths are relative to the case file", *value);
    *value = found;
    return aw_pool_adopt(in->model->pool, free, found, error);
}

static aw_status read_scalar(const parser *in, const aw_key *key, const char *name,
                             const aw_node *node, void *value, aw_error *error)
{
    static const char *const flags[] = {"false", "true", "no", "yes", "off", "on", NULL};
    double number = 0;
    switch (key->kind) {
    case AW_KEY_INTEGER:
        AW_TRY(read_number(in, key, name, node, &number, error));
        *(int *)value = (int)number;
        return number == floor(number)
                   ? AW_OK
                   : REFUSE(node, "%s is %s; give a whole number", name, node->text);
    case AW_KEY_FLAG:
        AW_TRY(read_choice(in, &(aw_key){.choices = flags}, name, node, value, error));
        *(int *)value %= 2;
        return AW_OK;
    case AW_KEY_CHOICE:
        return read_choice(in, key, name, node, value, error);
    case AW_KEY_TEXT:
        return aw_pool_print(in->model->pool, value, error, "%s", node->text);
    case AW_KEY_PATH:
        return read_path(in, node, value, error);
    default:
        return read_number(in, key, name, node, value, error);
    }
}

static aw_status read_value(const parser *in, const aw_key *key, const char *name,
                            const aw_node *node, void *base, aw_error *error);

static aw_status check_names(const parser *in, const aw_key *rows, const char *name,
                             const aw_node *node, aw_error *error)
{
    for (int i = 0; i < node->children.count; i++) {
        const aw_node *child = node->children.items[i], *first = aw_node_child(node, child->key);
        if (!aw_keys_row(rows, child->key, child->kind))
            return REFUSE(child, "unknown key '%s' in %s; %s", child->key, name,
                          aw_keys_advice(rows, child->key).text);
        if (first != child)
            return REFUSE(child, "the key '%s' is repeated (first on line %d); remove one",
                          child->key, first->line);
    }
    return AW_OK;
}

static bool is_required(const aw_model *model, const aw_key *row, const aw_node *group)
{
    return row->flags & AW_REQUIRED && !(row->flags & AW_IF_TRANSIENT && !aw_is_timed(model)) &&
           !(row->flags & AW_FOR_WAVES && aw_is_static(model)) &&
           !(row->unless && aw_node_child(group, row->unless));
}

static aw_status read_group(const parser *in, const aw_key *rows, const char *name,
                            const aw_node *node, void *base, aw_error *error)
{
    AW_TRY(check_names(in, rows, name, node, error));
    const aw_key *selector = NULL;
    for (const aw_key *row = rows; row->name; row++) {
        const aw_node *child = aw_node_child(node, row->name);
        if (child && aw_keys_row(rows, row->name, child->kind) != row)
            continue;
        int selected = selector ? *(int *)((char *)base + selector->offset) : 0;
        bool applies = !selector || !row->only || row->only >> selected & 1;
        aw_phrase path = rows == aw_case_key.keys ? aw_phrase_of("%s", row->name)
                                                  : aw_phrase_of("%s.%s", name, row->name);
        if (child && !applies)
            return REFUSE(child, "%s means nothing with %s: %s; remove it", path.text,
                          selector->name, selector->choices[selected]);
        if (child && row->flags & (AW_PLANE_ONLY | AW_2D_ONLY) && aw_is_3d(in->model))
            return REFUSE(child, "%s means nothing with geometry: 3d; remove it", path.text);
        if (child && row->flags & AW_3D_ONLY && !aw_is_3d(in->model))
            return REFUSE(child, "%s needs geometry: 3d; set that, or remove it", path.text);
        if (child && row->flags & AW_PLANE_ONLY && aw_is_axisymmetric(in->model))
            return REFUSE(
                child, "%s means nothing about an axis; remove it, or set geometry: plane-strain",
                path.text);
        if (child && row->flags & AW_AXIS_ONLY && aw_is_plane(in->model))
            return REFUSE(
                child, "%s means nothing in plane strain, where r is the horizontal place; use r",
                path.text);
        unsigned analyses = row->flags & AW_OF_ANALYSES;
        applies = applies && (!analyses || analyses & aw_analysis_of(in->model)->keys) &&
                  !(row->flags & AW_OF_LOADS && in->model->analysis == AW_MODES);
        if (child && !applies)
            return REFUSE(child, "%s means nothing with analysis: %s; remove it", path.text,
                          aw_analysis_name(in->model));
        applies = applies && !(row->flags & AW_2D_ONLY && aw_is_3d(in->model));
        if (!child && applies && is_required(in->model, row, node))
            return REFUSE(node, "%s lacks the key '%s'; add it (%s)", name, row->name, row->help);
        aw_node fallback = {.kind = AW_SCALAR, .text = row->fallback};
        if (child || (applies && row->fallback))
            AW_TRY(read_value(in, row, path.text, child ? child : &fallback, base, error));
        if (row->flags & AW_SELECTS)
            selector = row;
    }
    return AW_OK;
}

static aw_status read_list(const parser *in, const aw_key *key, const char *name,
                           const aw_node *node, aw_any_list *list, aw_error *error)
{
    /* One item may stand for a list of one. */
    bool lone = key->kind == AW_KEY_LIST && node->kind != AW_SEQUENCE;
    int most = key->high ? (int)key->high : AW_MAX_LIST_ITEMS;
    list->count = lone ? 1 : node->children.count;
    if (list->count > most)
        return REFUSE(node, "%s has %d items, past the limit of %d; remove some", name, list->count,
                      most);
    if (!list->count && key->flags & AW_REQUIRED)
        return REFUSE(node, "%s is empty; fill it in (%s)", name, key->help);
    AW_NEW(in->model->pool, list->items, (size_t)list->count * key->size);
    for (int i = 0; i < list->count; i++) {
        const aw_node *child = lone ? node : node->children.items[i];
        char *item = list->items + (size_t)i * key->size;
        aw_key_clear(key->keys, item);
        if (key->kind == AW_KEY_NAMED)
            AW_TRY(aw_pool_print(in->model->pool, (const char **)item, error, "%s", child->key));
        AW_TRY(read_value(in, key->keys,
                          key->kind == AW_KEY_NAMED ? AW_KEY("%s.%s", name, child->key)
                                                    : AW_KEY("%s.%d", name, i),
                          child, item, error));
    }
    return AW_OK;
}

static aw_status read_pair(const parser *in, const aw_key *key, const char *name,
                           const aw_node *node, aw_range *pair, aw_error *error)
{
    aw_node *const *ends = node->children.items;
    if (node->children.count != 2 || ends[0]->kind != AW_SCALAR || ends[1]->kind != AW_SCALAR)
        return REFUSE(node, "%s must be two numbers; write [a, b], with decimal points", name);
    AW_TRY(read_number(in, key, name, ends[0], &pair->low, error));
    return read_number(in, key, name, ends[1], &pair->high, error);
}

static aw_status read_value(const parser *in, const aw_key *key, const char *name,
                            const aw_node *node, void *base, aw_error *error)
{
    static const char *const shapes[] = {[AW_SCALAR] = "a single value",
                                         [AW_SEQUENCE] = "a list",
                                         [AW_MAPPING] = "keys with values"};
    void *value = (char *)base + key->offset;
    if (node->kind == AW_NOTHING && key->kind == AW_KEY_TEXT && !(key->flags & AW_REQUIRED) &&
        *key->name)
        return AW_OK;
    if (node->kind == AW_NOTHING && key->kind != AW_KEY_GROUP)
        return REFUSE(node, "%s has no value; give one, or remove it", name);
    if (key->kind == AW_KEY_LIST)
        return read_list(in, key, name, node, value, error);
    if (node->kind != aw_key_shape(key) && node->kind != AW_NOTHING)
        return REFUSE(node, "%s is %s; give it %s%s%s%s", name, shapes[node->kind],
                      shapes[aw_key_shape(key)], key->help ? " (" : "", key->help ? key->help : "",
                      key->help ? ")" : "");
    if (key->kind == AW_KEY_NAMED)
        return read_list(in, key, name, node, value, error);
    if (key->kind == AW_KEY_GROUP)
        return read_group(in, key->keys, name, node, value, error);
    if (key->kind == AW_KEY_PAIR)
        return read_pair(in, key, name, node, value, error);
    return read_scalar(in, key, name, node, value, error);
}

aw_status aw_keys_parse(aw_model *model, const char *folder, aw_error *error)
{
    const parser in = {model, folder};
    aw_key_clear(&aw_case_key, model);
    AW_TRY(read_value(&in, &aw_case_key, aw_case_key.name, model->root, model, error));
    if (!model->loads.items) { /* whoever looks at the first load finds one that is nothing */
        AW_NEW(model->pool, model->loads.items, 1);
        aw_key_clear(aw_keys_row(aw_case_key.keys, "loads", AW_SEQUENCE)->keys, model->loads.items);
        model->loads.items->type = AW_POINT;
    }
    /* These two groups have defaults even when they are left out. A static run has no PML. */
    static const char *const implied[] = {"output", "pml"};
    const aw_node empty = {.kind = AW_MAPPING, .text = ""};
    for (int i = 0; i < (aw_is_timed(model) ? 2 : 1); i++)
        if (!aw_node_child(model->root, implied[i]))
            AW_TRY(read_value(&in, aw_keys_row(aw_case_key.keys, implied[i], AW_MAPPING),
                              implied[i], &empty, model, error));
    return AW_OK;
}
