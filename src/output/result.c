#include "output/result.h"

#include "case/quantity.h"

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
    for (int row = 0; row < result->rows; row++)
        result->times[row] = aw_model_row(model, row);
    const aw_range window = model->output.window;
    result->end_row = result->rows;
    while (result->end_row > 1 && result->times[result->end_row - 1] > window.high * (1 + 1e-9))
        result->end_row--;
    while (result->first_row + 1 < result->end_row &&
           result->times[result->first_row] < window.low * (1 - 1e-9))
        result->first_row++;
    bool derived = false;
    for (int c = 0; c < columns->count; c++) {
        aw_column column = columns->items[c];
        result->received += column.station < model->stations.count;
        derived = derived || (column.quantity >= AW_EH && column.quantity < AW_QUANTITIES);
        AW_TRY(aw_pool_print(&result->pool, &column.name, error, "%s", column.name));
        AW_APPEND(&result->pool, result->columns, column);
    }
    result->solved = result->histories;
    result->of_plate = result->histories + (size_t)result->rows * result->received;
    if (derived)
        AW_NEW(&result->pool, result->solved, (size_t)result->rows * result->solved_columns.count);
    for (int i = 0; i < model->warnings.count; i++)
        AW_TRY(
            AW_WARN_IN(result, model->warnings.items[i].code, "%s", model->warnings.items[i].text));
    return AW_OK;
}

aw_status aw_result_create(const aw_model *model, const aw_columns *columns,
                           const aw_columns *solved, aw_result **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    (*out)->solved_columns = *solved;
    return fill(*out, model, columns, error);
}

void aw_result_derive(aw_result *result)
{
    const aw_column *solved = result->solved_columns.items;
    size_t rows = (size_t)result->rows;
    for (int c = 0, first = 0; c < result->received && result->solved != result->histories; c++) {
        const aw_column *own = &result->columns.items[c];
        int parts[AW_MOST_PARTS], count = aw_quantity_parts(own->quantity, parts),
                                  places[AW_MOST_PARTS];
        while (solved[first].station < own->station)
            first++;
        for (int i = 0; i < count; i++)
            for (places[i] = first; solved[places[i]].quantity != parts[i];)
                places[i]++;
        for (size_t row = 0; row < rows; row++) {
            double values[AW_MOST_PARTS] = {0};
            for (int i = 0; i < count; i++)
                values[i] = result->solved[places[i] * rows + row];
            result->histories[c * rows + row] = aw_quantity_from_parts(own->quantity, values);
        }
    }
}

bool aw_result_is_complex(const aw_result *result, int column)
{
    const aw_column *own = &result->columns.items[column];
    return column + 1 < result->columns.count && own[1].station == own->station &&
           own[1].quantity == own->quantity;
}

const char *aw_result_first_column(const aw_result *result)
{
    return result->first_column;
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
    int peak = result->first_row;
    for (int row = peak + 1; row < result->end_row; row++)
        peak = fabs(history[row]) > fabs(history[peak]) || isnan(history[peak]) ? row : peak;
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
