/* aw_case_schema(): the table of keys as a JSON Schema. */
#include "case/analysis.h"
#include "case/keys.h"
#include "text/json.h"

#include <string.h>

static json_t *schema_of(const aw_key *key);

static json_t *either(json_t *first, json_t *second)
{
    return json_pack("{s:[o, o]}", "anyOf", first, second);
}

static json_t *number_of(const aw_key *key)
{
    json_t *out = json_pack("{s:[s, s], s:s}", "type",
                            key->kind == AW_KEY_INTEGER ? "integer" : "number", "string", "pattern",
                            key->flags & AW_ENDLESS ? "^\\s*[-+−]?\\.?([0-9]|[Ii]nf)"
                                                    : "^\\s*[-+−]?\\.?[0-9]");
    if (key->low > -1e29)
        json_object_set_new(
            out, key->flags & AW_ABOVE || key->low == 1e-30 ? "exclusiveMinimum" : "minimum",
            json_real(key->low == 1e-30 ? 0 : key->low));
    if (key->high < 1e29)
        json_object_set_new(out, key->flags & AW_BELOW ? "exclusiveMaximum" : "maximum",
                            json_real(key->high));
    return out;
}

/* What a key needs only with some other key's value is left to `axiwave check`. */
static json_t *group_of(const aw_key *key)
{
    json_t *properties = json_object(), *required = json_array();
    for (const aw_key *row = key->keys; row->name; row++) {
        json_t *own = schema_of(row), *other = json_object_get(properties, row->name);
        own = other ? either(json_incref(other), own) : own;
        bool unit = row->unit && strcmp(row->unit, "1") != 0;
        json_object_set_new(
            own, "description",
            json_string(aw_phrase_of(unit ? "%s (%s)" : "%s", row->help, row->unit).text));
        if (row->alias)
            json_object_set(properties, row->alias, own);
        json_object_set_new(properties, row->name, own);
        if (row->flags & AW_REQUIRED &&
            !(row->flags & (AW_OF_ANALYSES | AW_OF_LOADS | AW_2D_ONLY)) && !row->unless &&
            !row->only && !row->alias)
            json_array_append_new(required, json_string(row->name));
    }
    return json_pack("{s:[s, s], s:o, s:o, s:b}", "type", "object", "null", "properties",
                     properties, "required", required, "additionalProperties", false);
}

static json_t *schema_of(const aw_key *key)
{
    json_t *names = NULL;
    switch (key->kind) {
    case AW_KEY_NUMBER:
    case AW_KEY_INTEGER:
        return number_of(key);
    case AW_KEY_FLAG:
        return json_pack("{s:[b, b, s, s, s, s]}", "enum", true, false, "yes", "no", "on", "off");
    case AW_KEY_CHOICE:
        names = json_array();
        for (const char *const *name = key->choices; *name; name++)
            if (!aw_key_withholds(key, (int)(name - key->choices)))
                json_array_append_new(names, json_string(*name));
        return json_pack("{s:o}", "enum", names);
    case AW_KEY_PAIR:
        return json_pack("{s:s, s:o, s:i, s:i}", "type", "array", "items", number_of(key),
                         "minItems", 2, "maxItems", 2);
    case AW_KEY_GROUP:
        return group_of(key);
    case AW_KEY_LIST: /* one item may stand for a list of one */
        return either(json_pack("{s:s, s:o}", "type", "array", "items", schema_of(key->keys)),
                      schema_of(key->keys));
    case AW_KEY_NAMED:
        return json_pack("{s:s, s:o}", "type", "object", "additionalProperties",
                         schema_of(key->keys));
    default:
        return json_pack("{s:[s, s, s]}", "type", "string", "number", "null");
    }
}

aw_status aw_case_schema(char **json, aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *text = NULL;
    json_t *schema = json_pack("{s:s, s:s}", "$schema", "http://json-schema.org/draft-07/schema#",
                               "title", "An axiwave case");
    *json = NULL;
    json_object_update_new(schema, schema_of(&aw_case_key));
    AW_TRY(aw_json_text(&scratch, schema, &text, error));
    *json = strdup(text);
    return *json ? AW_OK : AW_OUT_OF_MEMORY;
}
