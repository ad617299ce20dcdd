#include "study/fit_keys.h"

#include "study/handles.h"
#include "study/settings.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

double aw_free_key_value(const aw_free_key *unknown, double y)
{
    return unknown->logarithmic ? exp(y) : y * unknown->width;
}

double aw_free_key_y(const aw_free_key *unknown, double value)
{
    return unknown->logarithmic ? log(value) : value / unknown->width;
}

aw_phrase aw_free_key_text(const aw_free_key *unknown, double value)
{
    return aw_readable(value, unknown->unit);
}

aw_status aw_free_key_read(aw_pool *pool, const aw_case *subject, const char *setting,
                           aw_free_key *unknowns, int index, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_free_key *u = &unknowns[index];
    aw_texts ends;
    aw_case *copy = NULL;
    double start = NAN, bounds[2];
    AW_TRY(aw_split_setting(pool, setting, "--free KEY=LOW,HIGH", &u->key, &ends, error));
    AW_TRY(aw_case_get_number(subject, u->key, &start, error));
    if (ends.count != 2)
        return AW_REFUSE(
            "--free %s: this needs two bounds; write KEY=LOW,HIGH, with decimal points", setting);
    if (isnan(start))
        return AW_REFUSE(
            "--free %s: the case gives no value to start from; add the key, or use --set", setting);
    AW_TRY(aw_owned_case(&scratch, subject, &copy, error));
    for (int k = 0; k < 2; k++) {
        AW_TRY(aw_case_set(copy, u->key, ends.items[k], error));
        AW_TRY(aw_case_get_number(copy, u->key, &bounds[k], error));
    }
    const char *unit = aw_case_key_unit(subject, u->key);
    if (!(bounds[0] < bounds[1]))
        return AW_REFUSE("--free %s: the first bound, %s, is not below the second, %s; swap them",
                         setting, aw_readable(bounds[0], unit).text,
                         aw_readable(bounds[1], unit).text);
    if (start < bounds[0] || start > bounds[1])
        return AW_REFUSE("--free %s: the start, %s, is outside the bounds %s and %s; widen "
                         "them, or change the start with --set",
                         setting, aw_readable(start, unit).text, aw_readable(bounds[0], unit).text,
                         aw_readable(bounds[1], unit).text);
    for (int j = 0; j < index; j++)
        if (aw_same_word(unknowns[j].key, u->key))
            return AW_REFUSE("--free %s: this key is free twice; remove one", setting);
    double width = bounds[1] - bounds[0];
    *u = bounds[0] > 0
             ? (aw_free_key){u->key, true, width, log(bounds[0]), log(bounds[1]), log(start)}
             : (aw_free_key){u->key,       false, width, bounds[0] / width, bounds[1] / width,
                             start / width};
    u->unit = unit;
    return AW_OK;
}

aw_free_values aw_free_keys_values(const aw_free_key *unknowns, int count, const double *y)
{
    aw_free_values values = {{0}};
    for (int j = 0; j < count; j++)
        values.at[j] = aw_free_key_value(&unknowns[j], y ? y[j] : unknowns[j].y);
    return values;
}

aw_status aw_free_keys_set(const aw_free_key *unknowns, int count, aw_case *subject,
                           aw_error *error)
{
    for (const aw_free_key *u = unknowns; u < unknowns + count; u++)
        AW_TRY(aw_case_set_number(subject, u->key, aw_free_key_value(u, u->y), error));
    return AW_OK;
}

aw_status aw_free_keys_trials(aw_pool *pool, const aw_free_key *unknowns, int count,
                              aw_session *session, const aw_case *subject, aw_trials **out,
                              aw_error *error)
{
    const char *keys[AW_MAX_FREE_KEYS] = {NULL};
    for (int j = 0; j < count; j++)
        keys[j] = unknowns[j].key;
    return aw_owned_trials(pool, session, subject, count, keys, out, error);
}

const char *aw_free_key_bound(const aw_free_key *unknown)
{
    double near = fmin(2e-3, 0.01 * (unknown->high - unknown->low));
    return unknown->y < unknown->low + near    ? "lower"
           : unknown->y > unknown->high - near ? "upper"
                                               : NULL;
}

uint64_t aw_free_keys_hash(uint64_t hash, const aw_free_key *unknowns, int count)
{
    for (const aw_free_key *u = unknowns; u < unknowns + count; u++)
        hash = aw_hash(aw_hash(hash, u->key, strlen(u->key)), (double[]){u->low, u->high},
                       2 * sizeof(double));
    return hash;
}
