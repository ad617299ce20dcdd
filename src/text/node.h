/* A case's YAML as a tree that remembers where each value came from. */
#ifndef AW_TEXT_NODE_H
#define AW_TEXT_NODE_H

#include "base/pool.h"

typedef enum { AW_NOTHING, AW_SCALAR, AW_SEQUENCE, AW_MAPPING } aw_node_kind;

typedef struct aw_node {
    aw_node_kind kind;
    int line;
    const char *setting; /* the KEY=VALUE that made it, if it is not from the file */
    const char *key;     /* its name in the mapping that holds it */
    const char *text;    /* of a scalar */
    AW_LIST(struct aw_node *) children;
} aw_node;
aw_status aw_node_copy(aw_pool *pool, const aw_node *node, aw_node **out, aw_error *error);

/* A mapping's value for a key, in any case; or NULL. */
aw_node *aw_node_child(const aw_node *node, const char *key);

/* The child that the start of a dotted path names, or NULL. On success *path moves past it. */
aw_node *aw_node_step(const aw_node *node, const char **path);

/* The node at a dotted path, which must not be empty; or NULL. */
const aw_node *aw_node_find(const aw_node *root, const char *path);

/* The deepest node that exists along a dotted path. */
const aw_node *aw_node_nearest(const aw_node *root, const char *path);

/* Puts `value` at the path, making the mappings on the way. AW_NOTHING removes what is there. */
aw_status aw_node_put(aw_pool *pool, const char *file, aw_node *root, const char *path,
                      aw_node *value, aw_error *error);

/* Sets the message to "FILE:LINE: " and the text. */
void aw_node_say(aw_error *error, const char *file, const aw_node *node, const char *format, ...)
    AW_PRINTF(4);
#define AW_REFUSE_NODE(file, node, ...) (aw_node_say(error, file, node, __VA_ARGS__), AW_BAD_INPUT)

#endif
