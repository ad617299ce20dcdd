#include "text/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *aw_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *aw_json_string(const char *text)
{
    json_t *value = json_string(text);
    char *plain = value ? NULL : strdup(text);
    for (char *c = plain; c && *c; c++)
        *c = (char)(*c & 0x80 ? '?' : *c);
    value = plain ? json_string(plain) : value;
    free(plain);
    return value;
}

json_t *aw_json_texts(const aw_texts *texts)
{
    json_t *array = json_array();
    for (int i = 0; i < texts->count; i++)
        json_array_append_new(array, aw_json_string(texts->items[i]));
    return array;
}

static void release(void *value)
{
    json_decref(value);
}

aw_status aw_json_keep(aw_pool *pool, json_t *value, aw_error *error)
{
    return value ? aw_pool_adopt(pool, release, value, error) : AW_OUT_OF_MEMORY;
}

aw_status aw_json_text(aw_pool *pool, json_t *value, const char **text, aw_error *error)
{
    AW_PLAIN_LOCALE;
    char *dump = value ? json_dumps(value, JSON_INDENT(2) | JSON_REAL_PRECISION(12)) : NULL;
    aw_status status = dump ? aw_pool_print(pool, text, error, "%s\n", dump) : AW_OUT_OF_MEMORY;
    free(dump);
    json_decref(value);
    return status;
}

json_t *aw_json_of_node(const aw_node *node)
{
    if (!node || node->kind == AW_NOTHING || node->kind == AW_SCALAR)
        return node && node->kind == AW_SCALAR ? aw_json_string(node->text) : json_null();
    json_t *out = node->kind == AW_MAPPING ? json_object() : json_array();
    for (int i = 0; i < node->children.count; i++)
        if (node->kind == AW_MAPPING)
            json_object_set_new(out, node->children.items[i]->key,
                                aw_json_of_node(node->children.items[i]));
        else
            json_array_append_new(out, aw_json_of_node(node->children.items[i]));
    return out;
}
