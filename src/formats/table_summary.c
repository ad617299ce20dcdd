#include "formats/table_summary.h"

#include "formats/table_numbers.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

/* The word may end in a mark or a remark, as "Total:" and "Mean (all)" do. */
static bool is_summary_word(const char *cell)
{
    static const char *const words[] = {"total",
                                        "totals",
                                        "subtotal",
                                        "grand total",
                                        "sum",
                                        "Σ",
                                        "mean",
                                        "average",
                                        "averages",
                                        "avg",
                                        "weighted average",
                                        "weighted mean",
                                        "median",
                                        "min",
                                        "minimum",
                                        "max",
                                        "maximum",
                                        "std",
                                        "stdev",
                                        "std dev",
                                        "standard deviation",
                                        "total thickness",
                                        "summe",
                                        "gesamt",
                                        "mittelwert",
                                        "moyenne",
                                        "promedio",
                                        "итого",
                                        "Итого",
                                        "合计",
                                        "平均"};
    aw_phrase word = aw_phrase_of("%.*s", (int)strcspn(cell, ":.(="), cell);
    for (int k = 0; k < AW_COUNT(words); k++)
        if (aw_same_word(aw_trim(word.text), words[k]))
            return true;
    return false;
}

static double number_at(const aw_table *table, int row, int column)
{
    const aw_row *own = &table->rows.items[row];
    double value = NAN;
    return aw_cell_is_number(aw_row_cell(own, column)) &&
                   aw_table_cell_number(table, own, column, &value, NULL) == AW_OK
               ? value
               : NAN;
}

/* Within what rounding to three digits does. */
static bool is_sum_or_mean(const aw_table *table, int row, int column)
{
    double sum = 0, value = number_at(table, row, column);
    for (int above = 0; above < row; above++)
        sum += number_at(table, above, column);
    return fabs(value - sum) <= 5e-3 * fabs(sum) || fabs(value * row - sum) <= 5e-3 * fabs(sum);
}

static bool is_summary(const aw_table *table, int row)
{
    const aw_row *own = &table->rows.items[row];
    if (row > 0)
        for (int k = 0; k < own->width; k++)
            if (!aw_cell_is_number(own->cells[k]) && is_summary_word(own->cells[k]))
                return true;
    if (row < 2 || row + 1 < table->rows.count || !isnan(number_at(table, row, 0)) ||
        isnan(number_at(table, row - 1, 0)))
        return false;
    int matches = 0, changing = 0;
    for (int k = 1; k < own->width; k++) {
        if (isnan(number_at(table, row, k)))
            continue;
        if (!is_sum_or_mean(table, row, k))
            return false;
        matches++;
        changing += number_at(table, row, k) != number_at(table, row - 1, k);
    }
    return matches > 0 && changing > 0;
}

aw_status aw_table_drop_summaries(aw_table *table, aw_pool *pool, aw_texts *said, aw_error *error)
{
    for (int row = table->rows.count - 1; row > 0; row--) {
        aw_row *own = &table->rows.items[row];
        if (!is_summary(table, row))
            continue;
        AW_TRY(aw_texts_add(pool, said, error, "%s:%d: this row sums up others, and is left out",
                            table->path, own->line));
        memmove(own, own + 1, (size_t)(--table->rows.count - row) * sizeof *own);
    }
    return AW_OK;
}
