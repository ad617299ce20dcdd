#include "output/result.h"

#include <stdlib.h>
#include <string.h>

static aw_status fill(aw_result *result, const aw_model *model, const aw_columns *columns,
                      aw_error *error)
{
    result->first_column = aw_analysis_of(model)->first_column;
    result->rows = aw_model_rows(model);
    AW_NEW(&result->pool, result->times, result->rows);
    AW_NEW(&result->pool, result->histories, (size_t)result->rows * columns->count);
    if (model->output.energy)
        AW_NEW(&result->pool, result->energy, 4 * (size_t)result->rows);
    for (int row = 1; row < result->rows; row++)
        result->times[row] = row * model->output.interval;
    for (int c = 0; c < columns->count; c++) {
        aw_column column = columns->items[c];
        AW_TRY(aw_pool_print(&result->pool, &column.name, error, "%s", column.name));
        AW_APPEND(&result->pool, result->columns, column);
    }
    for (int i = 0; i < model->warnings.count; i++)
        AW_TRY(
            AW_WARN_IN(result, model->warnings.items[i].code, "%s", model->warnings.items[i].text));
    return AW_OK;
}

aw_status aw_result_create(const aw_model *model, const aw_columns *columns, aw_result **out,
                           aw_error *error)
{
    *out = calloc(1, sizeof **out);
    return *out ? fill(*out, model, columns, error) : AW_OUT_OF_MEMORY;
}

void aw_result_destroy(aw_result *result)
{
    if (result)
        aw_pool_clear(&result->pool);
    free(result);
}

int aw_result_row_count(const aw_result *result)
{
    return result->rows;
}

int aw_result_column_count(const aw_result *result)
{
    return result->columns.count;
}

const char *aw_result_column_name(const aw_result *result, int column)
{
    return result->columns.items[column].name;
}

int aw_result_find_column(const aw_result *result, const char *name)
{
    for (int c = 0; c < result->columns.count; c++)
        if (strcmp(result->columns.items[c].name, name) == 0)
            return c;
    return -1;
}

const double *aw_result_times(const aw_result *result)
{
    return result->times;
}

const double *aw_result_history(const aw_result *result, int column)
{
    return column >= 0 && column < result->columns.count
               ? result->histories + (size_t)column * result->rows
               : NULL;
}

double aw_result_peak(const aw_result *result, int column, double *time)
{
    const double *history = aw_result_history(result, column);
    if (!history)
        return NAN;
    int peak = 0;
    for (int row = 1; row < result->rows; row++)
        peak = fabs(history[row]) > fabs(history[peak]) ? row : peak;
    if (time)
        *time = result->times[peak];
    return history[peak];
}

const double *aw_result_energy(const aw_result *result, aw_energy_kind kind)
{
    return result->energy ? result->energy + (size_t)kind * result->rows : NULL;
}

double aw_result_error(const aw_result *result, int column)
{
    const aw_estimate *estimate = &result->estimate;
    if (!estimate->stations || column < -1 || column >= result->columns.count)
        return NAN;
    return estimate->stations[column < 0 ? estimate->worst : result->columns.items[column].station];
}

const aw_plan *aw_result_plan(const aw_result *result)
{
    return result->plan;
}

int aw_result_warning_count(const aw_result *result)
{
    return result->warnings.count;
}

const char *aw_result_warning(const aw_result *result, int index)
{
    return result->warnings.items[index].text;
}

const char *aw_result_warning_code(const aw_result *result, int index)
{
    return result->warnings.items[index].code;
}

const char *aw_result_summary(const aw_result *result)
{
    return result->summary;
}

const char *aw_result_report(const aw_result *result)
{
    return result->report;
}
