#include "case/case.h"

#include "base/limits.h"
#include "case/lookup.h"
#include "case/parse.h"
#include "case/validate.h"
#include "text/decode.h"
#include "text/json.h"
#include "text/numbers.h"
#include "text/words.h"
#include "text/yaml_reader.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

/* Text pasted from a web page indents with no-break spaces, which YAML takes for letters. */
static void mend_spaces(char *text)
{
    char *end = text;
    for (const char *c = text; *c; c++) {
        bool structural = end == text || strchr("\n :,-{[", end[-1]);
        if (structural && strncmp(c, "\u00A0", 2) == 0) {
            *end++ = ' ';
            c++;
        } else {
            *end++ = *c;
        }
    }
    *end = '\0';
}

/* libyaml refuses a tab even where it indents nothing: on a blank line, or before a comment. */
static void mend_idle_tabs(char *text)
{
    for (char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, "\n");
        size_t blanks = strspn(line, " \t");
        if (strchr("#\n", line[blanks]))
            memset(line, ' ', blanks);
    }
}

/* A key has one name in the tree, so that a setting finds it however either spells it. */
static void respell(const aw_node *root)
{
    const aw_node *materials = aw_node_child(root, "materials");
    if (materials)
        for (int m = 0; m < materials->children.count; m++) {
            const aw_node *material = materials->children.items[m];
            if (material->kind == AW_MAPPING)
                for (int k = 0; k < material->children.count; k++)
                    material->children.items[k]->key =
                        aw_keys_material_spelling(material->children.items[k]->key);
        }
}

static aw_status respell_path(aw_pool *pool, const aw_node *root, const char **path,
                              aw_error *error)
{
    const char *rest = *path;
    const aw_node *materials = aw_node_step(root, &rest);
    if (!materials || materials != aw_node_child(root, "materials") ||
        !aw_node_step(materials, &rest))
        return AW_OK;
    return aw_pool_print(pool, path, error, "%.*s%s", (int)(rest - *path), *path,
                         aw_keys_material_spelling(rest));
}

static aw_status fill(aw_case *subject, const char *file, const char *folder, char *text,
                      aw_error *error)
{
    char *absolute = realpath(folder, NULL);
    aw_status status =
        aw_pool_print(&subject->pool, &subject->folder, error, "%s", absolute ? absolute : folder);
    free(absolute);
    AW_TRY(status);
    AW_TRY(aw_pool_print(&subject->pool, &subject->file, error, "%s", file));
    mend_spaces(text);
    mend_idle_tabs(text);
    AW_TRY(aw_node_parse(&subject->pool, file, NULL, text, &subject->root, error));
    respell(subject->root);
    return AW_OK;
}

/* Hands out a case that was filled, or frees one that was not. */
static aw_status finish(aw_case *filled, aw_status status, aw_case **out, aw_error *error)
{
    *out = status == AW_OK ? malloc(sizeof **out) : NULL;
    if (*out) {
        **out = *filled;
        return AW_OK;
    }
    aw_pool_clear(&filled->pool);
    return status != AW_OK ? status : AW_OUT_OF_MEMORY;
}

aw_status aw_case_read(const char *path, aw_case **out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case subject = {.root = NULL};
    char *text = NULL;
    const char *copy = NULL;
    *out = NULL;
    AW_TRY(aw_decode_file(&scratch, path, AW_MAX_CASE_BYTES, &text, error));
    AW_TRY(aw_pool_print(&scratch, &copy, error, "%s", path));
    return finish(&subject, fill(&subject, path, dirname((char *)copy), text, error), out, error);
}

aw_status aw_case_parse(const char *text, const char *folder, aw_case **out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case subject = {.root = NULL};
    char *plain = NULL;
    *out = NULL;
    if (strlen(text) > AW_MAX_CASE_BYTES)
        return AW_REFUSE("case:1: it is larger than the limit of %d MB; use files for tables",
                         AW_MAX_CASE_BYTES >> 20);
    AW_TRY(aw_decode(&scratch, "case", text, strlen(text), &plain, error));
    return finish(&subject, fill(&subject, "case", folder ? folder : ".", plain, error), out,
                  error);
}

static aw_status duplicate(const aw_case *original, aw_case *copy, aw_error *error)
{
    AW_TRY(aw_pool_print(&copy->pool, &copy->file, error, "%s", original->file));
    AW_TRY(aw_pool_print(&copy->pool, &copy->folder, error, "%s", original->folder));
    return aw_node_copy(&copy->pool, original->root, &copy->root, error);
}

aw_status aw_case_copy(const aw_case *original, aw_case **out, aw_error *error)
{
    aw_case copy = {.root = NULL};
    return finish(&copy, duplicate(original, &copy, error), out, error);
}

void aw_case_destroy(aw_case *subject)
{
    if (subject)
        aw_pool_clear(&subject->pool);
    free(subject);
}

/* A path may hold " #" or ": ", so it is no YAML unless it is quoted or removes the key. */
static bool is_bare_path(const char *key, const char *text)
{
    const char *last = strrchr(key, '.');
    return last && (aw_same_word(last, ".file") || aw_same_word(last, ".path")) &&
           !strchr("\"'", *text) && (strstr(text, " #") || strstr(text, ": "));
}

static aw_status copy_with(const aw_case *original, const char *key, const char *value,
                           aw_case *copy, aw_error *error)
{
    AW_TRY(duplicate(original, copy, error));
    const char *setting = NULL;
    char *text = NULL;
    aw_node *node = NULL;
    AW_TRY(aw_pool_print(&copy->pool, &setting, error, "%s=%s", key, value));
    AW_TRY(aw_decode(&copy->pool, copy->file, value, strlen(value), &text, error));
    bool path = is_bare_path(key, text);
    AW_TRY(aw_node_parse(&copy->pool, copy->file, setting, path ? "null" : text, &node, error));
    /* To YAML a spreadsheet's #N/A is a comment, which would remove the key. */
    if (node->kind == AW_NOTHING && (path || *aw_trim(text) == '#'))
        *node = (aw_node){.kind = AW_SCALAR, .setting = setting, .text = aw_trim(text)};
    /* Removing a key that is not there is harmless, but a misspelt one must not pass. */
    aw_error unknown;
    if (node->kind == AW_NOTHING && aw_case_check_key(original, "", NULL) == AW_OK &&
        aw_case_check_key(original, key, &unknown) != AW_OK)
        return AW_REFUSE("%s", unknown.message);
    AW_TRY(respell_path(&copy->pool, copy->root, &key, error));
    AW_TRY(aw_node_put(&copy->pool, copy->file, copy->root, key, node, error));
    respell(copy->root);
    return AW_OK;
}

/* Changing a copy keeps the case whole on failure, and its memory flat over many changes. */
aw_status aw_case_set(aw_case *subject, const char *key, const char *value, aw_error *error)
{
    aw_case changed = {.root = NULL};
    aw_status status = copy_with(subject, key, value, &changed, error);
    aw_pool_clear(status == AW_OK ? &subject->pool : &changed.pool);
    if (status == AW_OK)
        *subject = changed;
    return status;
}

aw_status aw_case_set_number(aw_case *subject, const char *key, double value, aw_error *error)
{
    const char *unit = aw_keys_hold_temperature(key) ? " K" : "";
    return aw_case_set(subject, key, AW_KEY("%s%s", aw_exact(value).text, unit), error);
}

aw_status aw_case_parse_model(const aw_case *subject, aw_pool *pool, aw_model **out,
                              aw_error *error)
{
    aw_model *model = NULL;
    aw_node *root = NULL;
    AW_NEW(pool, model, 1);
    AW_TRY(aw_node_copy(pool, subject->root, &root, error));
    AW_TRY(aw_pool_print(pool, &model->file, error, "%s", subject->file));
    model->pool = pool;
    model->root = root;
    *out = model;
    return aw_keys_parse(model, subject->folder, error);
}

aw_status aw_case_model(const aw_case *subject, aw_pool *pool, aw_model **out, aw_error *error)
{
    AW_TRY(aw_case_parse_model(subject, pool, out, error));
    return aw_validate(*out, error);
}

static aw_status look_up(const aw_case *subject, const char *key, const char **unit, double *number,
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = NULL;
    const aw_key *row = NULL;
    const void *value = NULL;
    AW_TRY(aw_case_parse_model(subject, &scratch, &model, error));
    AW_TRY(aw_keys_find(model, key, &row, &value, error));
    *unit = row->kind == AW_KEY_NUMBER ? row->unit : NULL;
    *number = *unit && value ? *(const double *)value : NAN;
    return AW_OK;
}

aw_status aw_case_check_key(const aw_case *subject, const char *key, aw_error *error)
{
    const char *unit = NULL;
    double number = NAN;
    return look_up(subject, key, &unit, &number, error);
}

const char *aw_case_key_unit(const aw_case *subject, const char *key)
{
    const char *unit = NULL;
    double number = NAN;
    return look_up(subject, key, &unit, &number, NULL) == AW_OK ? unit : NULL;
}

bool aw_case_has(const aw_case *subject, const char *key)
{
    return *key && aw_node_find(subject->root, key);
}

aw_status aw_case_get_number(const aw_case *subject, const char *key, double *value,
                             aw_error *error)
{
    const char *unit = NULL;
    AW_TRY(look_up(subject, key, &unit, value, error));
    if (!unit)
        return AW_REFUSE_AT(subject, key,
                            "%s does not hold a real number; choose a key that does, such as a "
                            "modulus or a thickness",
                            key);
    return AW_OK;
}

const char *aw_case_get_text(const aw_case *subject, const char *key)
{
    const aw_node *node = *key ? aw_node_find(subject->root, key) : NULL;
    return node && node->kind == AW_SCALAR ? node->text : NULL;
}

aw_status aw_case_as_json(const aw_case *subject, const char *key, char **json, aw_error *error)
{
    json_t *tree = aw_json_of_node(*key ? aw_node_find(subject->root, key) : subject->root);
    *json = json_dumps(tree, JSON_ENCODE_ANY);
    json_decref(tree);
    return *json ? AW_OK : AW_OUT_OF_MEMORY;
}
