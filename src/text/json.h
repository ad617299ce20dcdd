/* Jansson's values, owned by pools. */
#ifndef AW_TEXT_JSON_H
#define AW_TEXT_JSON_H

#include "text/node.h"

#include <jansson.h>

/* JSON has no infinity and no NaN, so they become null. */
json_t *aw_json_number(double value);

/* Bytes that are not UTF-8, as a path may hold, become '?'. */
json_t *aw_json_string(const char *text);
json_t *aw_json_texts(const aw_texts *texts);

/* A tree of YAML, with each value as the text that was written. */
json_t *aw_json_of_node(const aw_node *node);

/* These take over `value`. If it is NULL, building it ran out of memory. */
aw_status aw_json_keep(aw_pool *pool, json_t *value, aw_error *error);
aw_status aw_json_text(aw_pool *pool, json_t *value, const char **text, aw_error *error);

#endif
