#include "study/fit_data.h"

#include "study/handles.h"
#include "study/settings.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

typedef struct {
    int model, table;
} pairing;

typedef AW_LIST(pairing) pairings;

static int plan_column(const aw_plan *plan, const char *name, aw_guess *guess)
{
    int alike = -1;
    for (int c = 0; c < aw_plan_column_count(plan); c++) {
        if (strcmp(aw_plan_column_name(plan, c), name) == 0)
            return c;
        alike =
            aw_same_word(aw_unmarked(aw_plan_column_name(plan, c)), aw_unmarked(name)) ? c : alike;
        if (guess)
            aw_guess_offer(guess, aw_plan_column_name(plan, c));
    }
    return alike;
}

static aw_status pair_as_told(aw_pool *pool, const char *columns, const aw_plan *plan,
                              const aw_table *table, pairings *pairs, aw_error *error)
{
    aw_texts items, names;
    AW_TRY(aw_split_list(pool, columns, &items, error));
    for (int i = 0; i < items.count; i++) {
        aw_guess guess = {.word = items.items[i]};
        names = (aw_texts){&items.items[i], 1};
        if (strchr(guess.word, '='))
            AW_TRY(aw_split_setting(pool, items.items[i], "--columns d0.uz=D1,...", &guess.word,
                                    &names, error));
        pairing pair = {plan_column(plan, guess.word, &guess), 0};
        if (pair.model < 0)
            return AW_REFUSE("--columns: the receivers have no column '%s'; %s", guess.word,
                             aw_guess_advice(&guess).text);
        AW_TRY(aw_table_find_column(table, names.items[0], &pair.table, error));
        AW_APPEND(pool, *pairs, pair);
    }
    return AW_OK;
}

static aw_status pair_by_name(aw_pool *pool, const char *path, const aw_plan *plan,
                              const aw_table *table, pairings *pairs, aw_error *error)
{
    aw_guess theirs = {.word = ""}, ours = {.word = ""};
    for (int k = 0; k < aw_table_column_count(table); k++) {
        const char *name = aw_table_column_name(table, k);
        pairing pair = {plan_column(plan, name + (*name == '\''), k ? NULL : &ours), k};
        if (aw_table_is_deflectometers(table) && k >= 2)
            pair.model = plan_column(plan, aw_phrase_of("d%d.uz", k - 1).text, NULL);
        aw_guess_offer(&theirs, *name ? name : aw_phrase_of("%d", k + 1).text);
        if (pair.model >= 0)
            AW_APPEND(pool, *pairs, pair);
    }
    if (!pairs->count)
        return AW_REFUSE(
            "%s:%d: the data (%s) shares no column with the receivers (%s); pair them, "
            "as in --columns d0.uz=D1",
            path, aw_table_header_line(table), theirs.all.text, ours.all.text);
    return AW_OK;
}

/* The sign that makes a deflectometer's first sensor go down under the force. */
static aw_status find_sign(const aw_table *table, double *sign, aw_error *error)
{
    AW_SCRATCH(scratch);
    int rows = aw_table_row_count(table);
    double *values = NULL, along = 0;
    AW_NEW(&scratch, values, 2 * (size_t)rows);
    AW_TRY(aw_table_numbers(table, 1, NULL, values, error));
    AW_TRY(aw_table_numbers(table, 2, NULL, values + rows, error));
    for (int row = 0; row < rows; row++)
        along += values[row] * values[rows + row];
    *sign = along < 0 ? 1 : -1;
    return AW_OK;
}

/* A scale with a unit says what the numbers mean. A plain one multiplies what the header says. A
 * deflectometer's file has no such header: any scale replaces its own sign, and any but 1 and -1
 * its units. */
static aw_status read_column(const aw_fit_options *how, const aw_table *table, int column,
                             const char *unit, double sign, double *values, aw_fit_data *data,
                             aw_error *error)
{
    bool implied = aw_table_is_deflectometers(table);
    double scale = sign, stated = 1;
    aw_error cause;
    bool plain = !how->scale || aw_quantity_read(how->scale, "1", &scale, NULL) == AW_OK;
    const char *own =
        implied && (!plain || fabs(scale) != 1) ? "" : aw_table_column_unit(table, column);
    if (!plain && aw_quantity_read(how->scale, unit, &scale, &cause) != AW_OK)
        return AW_REFUSE("--scale: %s", cause.message);
    if (scale == 0)
        return AW_REFUSE(
            "--scale is zero; give the size of one unit of the data, such as \"-1 mil\"");
    if (!plain && *own && !aw_quantity_read(aw_phrase_of("1 %s", own).text, unit, &stated, NULL) &&
        fabs(fabs(scale) / stated - 1) > 1e-6)
        return AW_REFUSE(
            "%s:%d: the header gives '%s' in %s, which --scale %s contradicts; use --scale 1 or -1",
            how->data, aw_table_header_line(table), aw_table_column_name(table, column), own,
            how->scale);
    AW_TRY(aw_table_numbers(table, column, plain && *own ? unit : NULL, values, error));
    data->scale = plain || !*own ? scale : copysign(1, scale);
    data->stated = *own;
    for (int row = 0; row < aw_table_row_count(table); row++)
        values[row] *= scale;
    return AW_OK;
}

static aw_status set_weights(const aw_fit_options *how, aw_fit_data *data, aw_error *error)
{
    const aw_texts *names = &data->names;
    for (int c = 0; c < names->count; c++) {
        double peak = 0;
        for (int k = 0; k < names->count; k++)
            if (strcmp(aw_column_unit(names->items[c]), aw_column_unit(names->items[k])) == 0)
                for (int row = 0; row < data->rows; row++)
                    peak = fmax(peak, fabs(data->values[k * data->rows + row]));
        if (peak == 0)
            return AW_REFUSE(
                "%s:1: the data for %s is all zero within the run; check the columns and the times",
                how->data, data->names.items[c]);
        data->weights[c] = 1 / peak;
    }
    return AW_OK;
}

/* Each of the data's frequencies becomes the case's own. */
static aw_status match_frequencies(const aw_fit_options *how, const aw_plan *plan,
                                   const aw_table *table, double *rows, aw_error *error)
{
    static const double rounding = 1e-4;
    int column = 0;
    if (aw_table_find_column(table, "frequency", &column, NULL) != AW_OK)
        column = 0;
    AW_TRY(aw_table_numbers(table, column, *aw_table_column_unit(table, column) ? "Hz" : NULL, rows,
                            error));
    for (int i = 0; i < aw_table_row_count(table); i++) {
        int best = 0;
        for (int row = 1; row < aw_plan_row_count(plan); row++)
            best = fabs(aw_plan_row(plan, row) - rows[i]) < fabs(aw_plan_row(plan, best) - rows[i])
                       ? row
                       : best;
        if (!(fabs(rows[i] / aw_plan_row(plan, best) - 1) <= rounding))
            return AW_REFUSE("%s: the data has a row at %g Hz, and the case has not; add it to the "
                             "case's frequencies",
                             how->data, rows[i]);
        rows[i] = aw_plan_row(plan, best);
    }
    return AW_OK;
}

/* Fills the times, and finds the rows that fall within the run. */
static aw_status find_rows(const aw_fit_options *how, const aw_plan *plan, const aw_table *table,
                           double duration, double *times, int *first, int *end, aw_error *error)
{
    int rows = aw_table_row_count(table), column = 0;
    *first = 0;
    *end = rows;
    if (isnan(duration) && (how->drift || how->lag || how->time_column || how->time_unit))
        return AW_REFUSE("--drift, --lag, --time-column and --time-unit mean nothing in a "
                         "case without time, as with analysis: static; remove them");
    if (strcmp(aw_plan_first_column(plan), "frequency") == 0)
        return match_frequencies(how, plan, table, times, error);
    if (isnan(duration))
        return rows == 1 ? AW_OK
                         : AW_REFUSE("%s:1: a static case is fitted to one row, and this has %d; "
                                     "keep one, or use axiwave backcalculate for a survey",
                                     how->data, rows);
    AW_TRY(aw_table_times(table, how->time_column, how->time_unit, times, &column, error));
    while (*first < rows && times[*first] < 0)
        ++*first;
    while (*end > *first && times[*end - 1] > duration * (1 + 1e-9))
        --*end;
    if (*end - *first < 4 || (*end - *first < rows / 100))
        return AW_REFUSE("%s:1: the data runs from %g s to %g s, and only %d of its rows fall "
                         "within the run's %g s; give --time-unit if its times are not seconds",
                         how->data, times[0], times[rows - 1], *end - *first, duration);
    return AW_OK;
}

aw_status aw_fit_data_read(aw_pool *pool, const aw_fit_options *how, const aw_plan *plan,
                           double duration, aw_fit_data *out, aw_error *error)
{
    aw_table *table = NULL;
    pairings pairs = {0};
    AW_TRY(aw_owned_table(pool, how->data, false, how->block, &table, error));
    AW_TRY(how->columns ? pair_as_told(pool, how->columns, plan, table, &pairs, error)
                        : pair_by_name(pool, how->data, plan, table, &pairs, error));
    int rows = aw_table_row_count(table), first = 0, end = 0;
    double *times = NULL, *values = NULL;
    AW_NEW(pool, times, rows);
    AW_NEW(pool, values, rows);
    AW_TRY(find_rows(how, plan, table, duration, times, &first, &end, error));
    *out = (aw_fit_data){.rows = end - first,
                         .size = (end - first) * pairs.count,
                         .times = times + first,
                         .first_column = aw_plan_first_column(plan),
                         .drift = how->drift,
                         .most_lag = how->lag ? 0.1 * duration : 0};
    AW_NEW(pool, out->values, out->size);
    AW_NEW(pool, out->weights, pairs.count);
    double sign = 1;
    if (aw_table_is_deflectometers(table))
        AW_TRY(find_sign(table, &sign, error));
    for (int c = 0; c < pairs.count; c++) {
        const char *name = NULL;
        AW_TRY(aw_pool_print(pool, &name, error, "%s",
                             aw_plan_column_name(plan, pairs.items[c].model)));
        AW_APPEND(pool, out->names, name);
        AW_TRY(read_column(how, table, pairs.items[c].table, aw_column_unit(name), sign, values,
                           out, error));
        memcpy(out->values + c * out->rows, values + first, (size_t)out->rows * sizeof *values);
    }
    return set_weights(how, out, error);
}
