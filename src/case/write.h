/* Walks the table of keys over a model, into libyaml's emitter. */
#ifndef AW_CASE_WRITE_H
#define AW_CASE_WRITE_H

#include "case/model.h"

/* The model as a case that gives it back exactly. */
aw_status aw_model_write(const aw_model *model, aw_pool *pool, const char **yaml, aw_error *error);

#endif
