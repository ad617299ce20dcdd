#include "text/node.h"

#include "base/limits.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

void aw_node_say(aw_error *error, const char *file, const aw_node *node, const char *format, ...)
{
    char text[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    aw_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    if (node->setting)
        aw_say(error, "%s:%d: with %s: %s", file, node->line,
               aw_phrase_of("%s", node->setting).text, text);
    else
        aw_say(error, "%s:%d: %s", file, node->line, text);
}

static aw_status copy_text(aw_pool *pool, const char **text, aw_error *error)
{
    if (!*text)
        return AW_OK;
    char *copy = NULL;
    size_t size = strlen(*text) + 1;
    AW_NEW(pool, copy, size);
    *text = memcpy(copy, *text, size);
    return AW_OK;
}

aw_status aw_node_copy(aw_pool *pool, const aw_node *node, aw_node **out, aw_error *error)
{
    aw_node *copy = NULL;
    AW_NEW(pool, copy, 1);
    *copy = (aw_node){node->kind, node->line, node->setting, node->key, node->text, {NULL, 0}};
    AW_TRY(copy_text(pool, &copy->setting, error));
    AW_TRY(copy_text(pool, &copy->key, error));
    AW_TRY(copy_text(pool, &copy->text, error));
    for (int i = 0; i < node->children.count; i++) {
        aw_node *child = NULL;
        AW_TRY(aw_node_copy(pool, node->children.items[i], &child, error));
        AW_APPEND(pool, copy->children, child);
    }
    *out = copy;
    return AW_OK;
}

aw_node *aw_node_child(const aw_node *node, const char *key)
{
    if (node->kind == AW_MAPPING)
        for (int i = 0; i < node->children.count; i++)
            if (aw_same_word(node->children.items[i]->key, key))
                return node->children.items[i];
    return NULL;
}

/* The list position that starts a path, or -1. */
static long position(const char *path)
{
    size_t digits = strspn(path, "0123456789");
    return digits && digits < 9 && (!path[digits] || path[digits] == '.') ? strtol(path, NULL, 10)
                                                                          : -1;
}

aw_node *aw_node_step(const aw_node *node, const char **path)
{
    aw_node *found = NULL;
    size_t length = 0;
    long index = position(*path);
    if (node->kind == AW_SEQUENCE && index >= 0 && index < node->children.count) {
        found = node->children.items[index];
        length = strcspn(*path, ".");
    }
    /* A material's name may hold dots, so the longest key wins; then the one in the same case. */
    if (node->kind == AW_MAPPING)
        for (int i = 0; i < node->children.count; i++) {
            const char *key = node->children.items[i]->key;
            size_t n = strlen(key);
            if (aw_same_start(key, *path, n) && (!(*path)[n] || (*path)[n] == '.') &&
                (n > length || (n == length && strncmp(key, *path, n) == 0))) {
                found = node->children.items[i];
                length = n;
            }
        }
    if (found)
        *path += length + ((*path)[length] == '.');
    return found;
}

const aw_node *aw_node_find(const aw_node *root, const char *path)
{
    do
        root = aw_node_step(root, &path);
    while (root && *path);
    return root;
}

const aw_node *aw_node_nearest(const aw_node *root, const char *path)
{
    for (const aw_node *next = root; next; next = *path ? aw_node_step(root, &path) : NULL)
        root = next;
    return root;
}

static void stamp(aw_node *node, int line)
{
    node->line = line;
    for (int i = 0; i < node->children.count; i++)
        stamp(node->children.items[i], line);
}

static aw_status add_child(aw_pool *pool, const char *file, aw_node *parent, const char **path,
                           const aw_node *value, aw_node **out, aw_error *error)
{
    int length = (int)strcspn(*path, ".");
    long index = position(*path);
    if (parent->kind == AW_NOTHING || parent->kind == AW_SCALAR)
        *parent = (aw_node){.kind = index >= 0 ? AW_SEQUENCE : AW_MAPPING,
                            .line = parent->line,
                            .setting = value->setting,
                            .key = parent->key};
    if (parent->kind == AW_SEQUENCE && index != parent->children.count)
        return AW_REFUSE_NODE(file, value,
                              "'%.*s' is no position in a list of %d; positions count from 0",
                              length, *path, parent->children.count);
    AW_NEW(pool, *out, 1);
    **out = (aw_node){.line = parent->line, .setting = value->setting};
    if (parent->kind == AW_MAPPING)
        AW_TRY(aw_pool_print(pool, &(*out)->key, error, "%.*s", length, *path));
    AW_APPEND(pool, parent->children, *out);
    *path += length + ((*path)[length] == '.');
    return AW_OK;
}

aw_status aw_node_put(aw_pool *pool, const char *file, aw_node *root, const char *path,
                      aw_node *value, aw_error *error)
{
    stamp(value, aw_node_nearest(root, path)->line);
    if (!*path || *path == '.' || path[strlen(path) - 1] == '.' || strstr(path, ".."))
        return AW_REFUSE_NODE(
            file, value,
            "this is not a key; write a dotted path such as domain.layers.0.thickness");
    aw_node *parent = root, *node = root;
    for (int depth = 0; *path; depth++) {
        if (depth == AW_MAX_CASE_DEPTH)
            return AW_REFUSE_NODE(file, value, "the key is nested too deeply; check it");
        parent = node;
        node = aw_node_step(parent, &path);
        if (!node && value->kind == AW_NOTHING)
            return AW_OK;
        if (!node)
            AW_TRY(add_child(pool, file, parent, &path, value, &node, error));
    }
    value->key = node->key;
    *node = *value;
    int kept = 0;
    for (int i = 0; i < parent->children.count; i++)
        if (parent->children.items[i] != node || node->kind != AW_NOTHING)
            parent->children.items[kept++] = parent->children.items[i];
    parent->children.count = kept;
    return AW_OK;
}
