/* Builds the node tree from libyaml's events, so that every limit holds while reading. */
#ifndef AW_TEXT_YAML_READER_H
#define AW_TEXT_YAML_READER_H

#include "text/node.h"

/* Parses one document, writing out its aliases and merges. `setting` may be NULL. */
aw_status aw_node_parse(aw_pool *pool, const char *file, const char *setting, const char *text,
                        aw_node **out, aw_error *error);

#endif
