/* Finds rows in the table of keys, and their values in a model. */
#ifndef AW_CASE_LOOKUP_H
#define AW_CASE_LOOKUP_H

#include "case/keys.h"
#include "case/model.h"

/* The shape of YAML that a key takes. */
aw_node_kind aw_key_shape(const aw_key *key);

/* The row of that name, and if there are several the one that takes this shape; or NULL. */
const aw_key *aw_keys_row(const aw_key *rows, const char *name, aw_node_kind shape);

/* What to write in place of a name that is not among the rows. */
aw_phrase aw_keys_advice(const aw_key *rows, const char *name);

/* The row for a dotted path, and the place of its value in `model`, NULL if the path passes
 * through an item that is not there. */
aw_status aw_keys_find(const aw_model *model, const char *path, const aw_key **found,
                       const void **value, aw_error *error) __attribute__((nonnull(1)));

/* Marks every value under `key` as not given. `base` is what the key's offset counts from. */
void aw_key_clear(const aw_key *key, void *base);
bool aw_key_is_given(const aw_key *key, const void *base);

/* The rows of one material. */
const aw_key *aw_keys_of_material(void);

/* Whether a dotted path ends in a temperature, which is never a bare number. */
bool aw_keys_hold_temperature(const char *path);

/* The usual name of a material's key, such as young for E; or else `name` itself. */
const char *aw_keys_material_spelling(const char *name);

#endif
