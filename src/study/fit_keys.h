/* The free keys of a fit, and their bounds. */
#ifndef AW_STUDY_FIT_KEYS_H
#define AW_STUDY_FIT_KEYS_H

#include "base/hash.h"
#include "base/limits.h"
#include "base/pool.h"

/* A free key. The fit works on y: the logarithm of a positive value, or else the value over the
 * width of its range. */
typedef struct {
    const char *key;
    bool logarithmic;
    double width;
    double low, high, y;
    const char *unit;
} aw_free_key;

/* Reads KEY=LOW,HIGH into unknowns[index], whose key must differ from those before it. */
aw_status aw_free_key_read(aw_pool *pool, const aw_case *subject, const char *setting,
                           aw_free_key *unknowns, int index, aw_error *error);
double aw_free_key_value(const aw_free_key *unknown, double y);
double aw_free_key_y(const aw_free_key *unknown, double value);

/* A value of the key with its unit, for people to read. */
aw_phrase aw_free_key_text(const aw_free_key *unknown, double value);

/* The values at y or, if that is NULL, at the keys' own. */
typedef struct {
    double at[AW_MAX_FREE_KEYS];
} aw_free_values;
aw_free_values aw_free_keys_values(const aw_free_key *unknowns, int count, const double *y);

/* Gives the case the keys' own values. */
aw_status aw_free_keys_set(const aw_free_key *unknowns, int count, aw_case *subject,
                           aw_error *error);

/* Trials of the case in which the keys change. */
aw_status aw_free_keys_trials(aw_pool *pool, const aw_free_key *unknowns, int count,
                              aw_session *session, const aw_case *subject, aw_trials **out,
                              aw_error *error);

/* "lower" or "upper" if it sits on that bound; or NULL. */
const char *aw_free_key_bound(const aw_free_key *unknown);

/* Adds the keys and their bounds to a hash. */
uint64_t aw_free_keys_hash(uint64_t hash, const aw_free_key *unknowns, int count);

#endif
