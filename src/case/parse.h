/* Walks the table of keys over the node tree. */
#ifndef AW_CASE_PARSE_H
#define AW_CASE_PARSE_H

#include "case/model.h"

/* Fills a model from a tree, checking each key by itself. Paths are relative to `folder`. */
aw_status aw_keys_parse(aw_model *model, const char *folder, aw_error *error);

#endif
