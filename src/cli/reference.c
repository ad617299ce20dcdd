#include "cli/reference.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *unit_of(const aw_table *table, int column)
{
    return aw_column_unit(aw_table_column_name(table, column));
}

/* Fills the times, and then each column in its place. */
static aw_status read_in_si(const aw_table *table, double *values, aw_error *error)
{
    size_t rows = (size_t)aw_table_row_count(table);
    int time_column = 0;
    aw_status status = aw_table_times(table, NULL, NULL, values, &time_column, error);
    for (int c = 0; status == AW_OK && c < aw_table_column_count(table); c++)
        if (unit_of(table, c))
            status = aw_table_numbers(table, c, unit_of(table, c), values + (c + 1) * rows, error);
    return status;
}

static void write_copy(const aw_table *table, const double *values, FILE *copy)
{
    size_t rows = (size_t)aw_table_row_count(table);
    fputs("time", copy);
    for (int c = 0; c < aw_table_column_count(table); c++)
        if (unit_of(table, c)) {
            fputs(",\"", copy);
            for (const char *letter = aw_table_column_name(table, c); *letter; letter++)
                fprintf(copy, *letter == '"' ? "%c\"" : "%c", *letter);
            fputc('"', copy);
        }
    for (size_t row = 0; row < rows; row++) {
        fprintf(copy, "\n%.12g", values[row]);
        for (int c = 0; c < aw_table_column_count(table); c++)
            if (unit_of(table, c))
                fprintf(copy, ",%.12g", values[(c + 1) * rows + row]);
    }
}

static aw_status cannot_copy(const char *path, aw_error *error)
{
    snprintf(error->message, sizeof error->message,
             "%.1000s: cannot keep a working copy (%s); free some memory, or space in /tmp", path,
             strerror(errno));
    return AW_FAILED;
}

aw_status reference_as_input(const char *path, aw_error *error)
{
    aw_table *table = NULL;
    aw_status status = aw_table_read(path, 0, &table, error);
    if (status != AW_OK)
        return status;
    double *values = calloc((size_t)aw_table_row_count(table) * (aw_table_column_count(table) + 1),
                            sizeof *values);
    FILE *copy = values ? tmpfile() : NULL;
    status = copy ? read_in_si(table, values, error) : cannot_copy(path, error);
    if (copy && status == AW_OK) {
        write_copy(table, values, copy);
        if (ferror(copy) || fseek(copy, 0, SEEK_SET) != 0 || dup2(fileno(copy), STDIN_FILENO) < 0)
            status = cannot_copy(path, error);
    }
    if (copy && fileno(copy) != STDIN_FILENO)
        fclose(copy);
    free(values);
    aw_table_destroy(table);
    return status;
}
