#include "arrays/stored.h"

#include "base/file.h"
#include "base/limits.h"
#include "text/json.h"

#include <math.h>
#include <string.h>

static double number_of(const json_t *place, const char *key)
{
    return json_number_value(json_object_get(place, key));
}

/* The first version gave r alone. */
static double along(const json_t *place)
{
    return number_of(place, number_of(place, "x") != 0 || number_of(place, "y") != 0 ? "x" : "r");
}

static int column_of(const aw_table *table, const char *stem, int number, const char *quantity)
{
    int column = -1;
    const aw_phrase name = aw_phrase_of("%s%d.%s", stem, number, quantity);
    return aw_table_find_column(table, name.text, &column, NULL) == AW_OK ? column : -1;
}

typedef struct {
    aw_phrase stem;
    const char *quantity;
    int count;
} family;

static family largest_family(const aw_table *table)
{
    family best = {.quantity = ""};
    for (int c = 1; c < aw_table_column_count(table); c++) {
        const char *name = aw_table_column_name(table, c), *dot = strrchr(name, '.');
        if (!dot || dot == name || dot[-1] != '1')
            continue;
        family own = {aw_phrase_of("%.*s", (int)(dot - name - 1), name), dot + 1};
        while (column_of(table, own.stem.text, own.count + 1, own.quantity) >= 0)
            own.count++;
        bool usual = strstr(" p uz vz az ", aw_phrase_of(" %s ", own.quantity).text);
        if (own.count > best.count || (own.count == best.count && usual))
            best = own;
    }
    return best;
}

static aw_status read_line(aw_pool *pool, const aw_table *table, const json_t *model, aw_shot *out,
                           bool *guided, aw_error *error)
{
    const family line = largest_family(table);
    const json_t *source = json_array_get(json_object_get(model, "loads"), 0), *first = NULL;
    double *times = NULL;
    int rows = aw_table_row_count(table);
    AW_NEW(pool, times, rows);
    AW_TRY(aw_table_numbers(table, 0, NULL, times, error));
    *out = (aw_shot){{0}, rows, *times, (times[rows - 1] - *times) / (rows - 1)};
    *guided = true;
    for (int number = 1; number <= line.count; number++) {
        const json_t *at = json_object_get(json_object_get(model, "receivers"),
                                           aw_phrase_of("%s%d", line.stem.text, number).text);
        aw_shot_trace trace = {
            hypot(hypot(along(at) - along(source), number_of(at, "y") - number_of(source, "y")),
                  number_of(at, "z") - number_of(source, "z"))};
        first = first ? first : at;
        *guided =
            *guided && along(at) == along(first) && number_of(at, "y") == number_of(first, "y");
        AW_NEW(pool, trace.values, rows);
        AW_TRY(aw_table_numbers(table, column_of(table, line.stem.text, number, line.quantity),
                                NULL, trace.values, error));
        AW_APPEND(pool, out->traces, trace);
    }
    return AW_OK;
}

aw_status aw_stored_line_read(aw_pool *pool, const char *folder, aw_shot *out, bool *guided,
                              aw_error *error)
{
    const char *path = NULL;
    char *bytes = NULL;
    size_t size = 0;
    aw_table *table = NULL;
    AW_TRY(aw_folder_verify(folder, "summary.json", error));
    AW_TRY(aw_folder_verify(folder, "receivers.csv", error));
    AW_TRY(aw_pool_print(pool, &path, error, "%s/summary.json", folder));
    AW_TRY(aw_file_read(pool, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    json_t *summary = json_loadb(bytes, size, 0, NULL);
    if (!summary)
        return AW_REFUSE("%s: axiwave did not write this; run the case again", path);
    AW_TRY(aw_json_keep(pool, summary, error));
    AW_TRY(aw_pool_print(pool, &path, error, "%s/receivers.csv", folder));
    AW_TRY(aw_table_read(path, 0, &table, error));
    aw_status status =
        aw_table_row_count(table) < 2 || strcmp(aw_table_column_name(table, 0), "time") != 0
            ? AW_REFUSE("%s: the result has no histories; pick a transient one", folder)
            : read_line(pool, table, json_object_get(summary, "model"), out, guided, error);
    aw_table_destroy(table);
    return status;
}
