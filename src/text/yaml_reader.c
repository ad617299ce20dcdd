#include "text/yaml_reader.h"

#include "base/limits.h"
#include "text/numbers.h"
#include "text/words.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    const char *name;
    const aw_node *node;
    long size;
} anchor;

typedef struct {
    aw_pool *pool;
    const char *file, *setting, *text;
    yaml_parser_t parser;
    yaml_event_t event;
    AW_LIST(anchor) anchors;
    long size; /* in nodes, with a long text counted as several */
} reader;

#define REFUSE_LINE(at, ...) \
    AW_REFUSE_NODE(in->file, (&(aw_node){.line = (at), .setting = in->setting}), __VA_ARGS__)

static int line_of(const reader *in)
{
    return (int)in->event.start_mark.line + 1;
}

static aw_status explain_syntax(const reader *in, aw_error *error)
{
    const yaml_parser_t *parser = &in->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        return AW_OUT_OF_MEMORY;
    bool unreadable = parser->error == YAML_READER_ERROR;
    const char *start = in->text;
    int line = 1;
    for (const char *c = start; *c; c++) {
        if (unreadable ? c >= in->text + parser->problem_offset
                       : line > (int)parser->problem_mark.line)
            break;
        if (*c == '\n') {
            start = c + 1;
            line++;
        }
    }
    if (memchr(start, '\t', strspn(start, " \t")))
        return REFUSE_LINE(line, "this line is indented with a tab; indent with spaces");
    if (parser->problem && strstr(parser->problem, "escape"))
        return REFUSE_LINE(
            line,
            "a backslash inside double quotes starts an escape; use single quotes, or / in a path");
    aw_phrase context = {""};
    if (parser->context)
        context = aw_phrase_of(" %s from line %zu", parser->context, parser->context_mark.line + 1);
    return REFUSE_LINE(line,
                       "this is not YAML (%s%s); check the indents, brackets and colons, and quote "
                       "any text that holds ': '",
                       parser->problem ? parser->problem : "unreadable", context.text);
}

static aw_status next(reader *in, aw_error *error)
{
    yaml_event_delete(&in->event);
    return yaml_parser_parse(&in->parser, &in->event) ? AW_OK : explain_syntax(in, error);
}

static aw_status grow(reader *in, long size, aw_error *error)
{
    in->size += size;
    if (in->size > AW_MAX_CASE_NODES)
        return REFUSE_LINE(line_of(in),
                           "with its aliases written out the case passes the limit of %d values; "
                           "use {from, to, count} for receivers and files for tables",
                           AW_MAX_CASE_NODES);
    return AW_OK;
}

static int depth_of(const aw_node *node)
{
    int deepest = 0;
    for (int i = 0; i < node->children.count; i++) {
        int depth = 1 + depth_of(node->children.items[i]);
        deepest = depth > deepest ? depth : deepest;
    }
    return deepest;
}

static aw_status check_depth(const reader *in, int depth, aw_error *error)
{
    if (depth > AW_MAX_CASE_DEPTH)
        return REFUSE_LINE(line_of(in),
                           "this is nested past the limit of %d levels; check the brackets",
                           AW_MAX_CASE_DEPTH);
    return AW_OK;
}

static aw_status read_alias(reader *in, int depth, aw_node **out, aw_error *error)
{
    const char *name = (const char *)in->event.data.alias.anchor;
    for (int i = in->anchors.count - 1; i >= 0; i--) {
        const anchor *known = &in->anchors.items[i];
        if (strcmp(known->name, name) == 0) {
            AW_TRY(grow(in, known->size, error));
            AW_TRY(check_depth(in, depth + depth_of(known->node), error));
            AW_TRY(aw_node_copy(in->pool, known->node, out, error));
            (*out)->key = NULL;
            return AW_OK;
        }
    }
    return REFUSE_LINE(line_of(in),
                       "*%s names nothing that is complete above it; mark the original with &%s",
                       name, name);
}

static aw_status read_scalar(reader *in, aw_node *node, aw_error *error)
{
    const char *text = (const char *)in->event.data.scalar.value;
    bool empty = !*text || strcmp(text, "~") == 0 || aw_same_word(text, "null");
    node->kind =
        empty && in->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE ? AW_NOTHING : AW_SCALAR;
    if (strlen(text) < in->event.data.scalar.length) /* libyaml's text may hold zero bytes */
        return REFUSE_LINE(
            node->line,
            "a backslash inside double quotes starts an escape; use single quotes, or / in a path");
    AW_TRY(grow(in, (long)in->event.data.scalar.length / 64, error));
    return aw_pool_print(in->pool, &node->text, error, "%s", text);
}

static aw_status read_node(reader *in, int depth, aw_node **out, aw_error *error);

static aw_status add_entry(reader *in, aw_node *mapping, aw_node *value, aw_error *error)
{
    if (mapping->children.count == AW_MAX_MAPPING_KEYS)
        return REFUSE_LINE(value->line, "this mapping passes the limit of %d keys; remove some",
                           AW_MAX_MAPPING_KEYS);
    AW_APPEND(in->pool, mapping->children, value);
    return AW_OK;
}

/* YAML's `<<`: the keys of a mapping, or of several, that this one does not give itself. */
static aw_status merge(reader *in, aw_node *mapping, const aw_node *source, aw_error *error)
{
    if (source->kind != AW_MAPPING && source->kind != AW_SEQUENCE)
        return REFUSE_LINE(source->line, "<< needs a mapping; write <<: *name");
    for (int i = 0; i < source->children.count; i++) {
        aw_node *child = source->children.items[i];
        if (source->kind == AW_SEQUENCE)
            AW_TRY(merge(in, mapping, child, error));
        else if (!aw_node_child(mapping, child->key))
            AW_TRY(add_entry(in, mapping, child, error));
    }
    return AW_OK;
}

static aw_status check_entry(const reader *in, const aw_node *mapping, const aw_node *value,
                             aw_error *error)
{
    int count = mapping->children.count;
    const aw_node *before = count ? mapping->children.items[count - 1] : NULL;
    if (value->kind == AW_NOTHING && aw_is_digit(*value->key) && before &&
        before->kind == AW_SCALAR && aw_scan_number(before->text, NULL))
        return REFUSE_LINE(value->line,
                           "inside braces the comma in '%s,%s' ends the value; write a decimal "
                           "point (%s.%s), or no comma if it groups thousands",
                           before->text, value->key, before->text, value->key);
    for (int i = 0; i < count; i++)
        if (strcmp(mapping->children.items[i]->key, value->key) == 0)
            return REFUSE_LINE(value->line,
                               "the key '%s' is repeated (first on line %d); remove one",
                               value->key, mapping->children.items[i]->line);
    return AW_OK;
}

static aw_status read_mapping(reader *in, int depth, aw_node *node, aw_error *error)
{
    aw_node inherited = {.kind = AW_SEQUENCE};
    for (;;) {
        AW_TRY(next(in, error));
        if (in->event.type == YAML_MAPPING_END_EVENT)
            return merge(in, node, &inherited, error);
        aw_node *key = NULL, *value = NULL;
        AW_TRY(read_node(in, depth + 1, &key, error));
        if (!key->text)
            return REFUSE_LINE(key->line, "a key must be a plain word; check the brackets");
        AW_TRY(next(in, error));
        AW_TRY(read_node(in, depth + 1, &value, error));
        value->key = key->text;
        value->line = key->line;
        if (strcmp(key->text, "<<") == 0) {
            AW_APPEND(in->pool, inherited.children, value);
            continue;
        }
        AW_TRY(check_entry(in, node, value, error));
        AW_TRY(add_entry(in, node, value, error));
    }
}

/* Whether "A,B" reads as one number with a decimal comma, as "0,3" and "-1,25 m" do. */
static bool is_split_number(const aw_node *a, const aw_node *b)
{
    if (a->kind != AW_SCALAR || b->kind != AW_SCALAR)
        return false;
    const char *whole = a->text + (*a->text == '-'),
               *rest = b->text + strspn(b->text, "0123456789");
    return *whole && !whole[strspn(whole, "0123456789")] && rest > b->text && *rest != '.';
}

/* [1,2,3] is three numbers. [0,3, 0,6] is too, to YAML, but its spaces say that it means two. */
static aw_status read_sequence(reader *in, int depth, aw_node *node, aw_error *error)
{
    int split = 0;
    bool spaced = false;
    for (size_t end = 0;; end = in->event.end_mark.index) {
        AW_TRY(next(in, error));
        if (in->event.type == YAML_SEQUENCE_END_EVENT)
            break;
        bool tight = in->event.start_mark.index == end + 1;
        int count = node->children.count;
        aw_node *item = NULL;
        AW_TRY(read_node(in, depth + 1, &item, error));
        AW_APPEND(in->pool, node->children, item);
        const aw_node *before = count ? node->children.items[count - 1] : NULL;
        spaced = spaced || (before && !tight && before->line == item->line);
        if (before && tight && !split && is_split_number(before, item))
            split = count;
    }
    if (!split || !spaced)
        return AW_OK;
    const aw_node *a = node->children.items[split - 1], *b = node->children.items[split];
    return REFUSE_LINE(b->line,
                       "inside brackets the comma in '%s,%s' ends the value; write a decimal point "
                       "(%s.%s), or a space after the comma if they are two",
                       a->text, b->text, a->text, b->text);
}

/* Reads the node that the current event starts. */
static aw_status read_node(reader *in, int depth, aw_node **out, aw_error *error)
{
    yaml_event_type_t type = in->event.type;
    if (type == YAML_ALIAS_EVENT)
        return read_alias(in, depth, out, error);
    long size_before = in->size;
    AW_TRY(check_depth(in, depth, error));
    AW_TRY(grow(in, 1, error));
    aw_node *node = NULL;
    AW_NEW(in->pool, node, 1);
    *node = (aw_node){.kind = type == YAML_MAPPING_START_EVENT ? AW_MAPPING : AW_SEQUENCE,
                      .line = line_of(in),
                      .setting = in->setting};
    *out = node;
    /* The three kinds of event all begin with their anchor. */
    const char *name = (const char *)in->event.data.scalar.anchor;
    if (name)
        AW_TRY(aw_pool_print(in->pool, &name, error, "%s", name));
    AW_TRY(type == YAML_SCALAR_EVENT          ? read_scalar(in, node, error)
           : type == YAML_MAPPING_START_EVENT ? read_mapping(in, depth, node, error)
                                              : read_sequence(in, depth, node, error));
    if (name && in->anchors.count == AW_MAX_ANCHORS)
        return REFUSE_LINE(node->line, "this passes the limit of %d anchors; remove some",
                           AW_MAX_ANCHORS);
    if (name)
        AW_APPEND(in->pool, in->anchors, (anchor){name, node, in->size - size_before});
    return AW_OK;
}

static aw_status read_stream(reader *in, aw_node **out, aw_error *error)
{
    AW_NEW(in->pool, *out, 1);
    **out = (aw_node){.line = 1, .setting = in->setting};
    for (;;) {
        AW_TRY(next(in, error));
        if (in->event.type == YAML_STREAM_END_EVENT)
            return AW_OK;
        if (in->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        aw_node *root = NULL;
        AW_TRY(next(in, error));
        AW_TRY(read_node(in, 0, &root, error));
        if (root->kind != AW_NOTHING && (*out)->kind != AW_NOTHING)
            return REFUSE_LINE(root->line,
                               "a second document starts here; keep one case in a file");
        if (root->kind != AW_NOTHING)
            *out = root;
    }
}

aw_status aw_node_parse(aw_pool *pool, const char *file, const char *setting, const char *text,
                        aw_node **out, aw_error *error)
{
    reader in = {.pool = pool, .file = file, .setting = setting, .text = text};
    if (!yaml_parser_initialize(&in.parser))
        return AW_OUT_OF_MEMORY;
    yaml_parser_set_input_string(&in.parser, (const unsigned char *)text, strlen(text));
    aw_status status = read_stream(&in, out, error);
    yaml_event_delete(&in.event);
    yaml_parser_delete(&in.parser);
    return status;
}
