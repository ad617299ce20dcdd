#include "formats/drops_read.h"

#include "base/file.h"
#include "base/limits.h"
#include "formats/basins.h"
#include "formats/dynatest.h"
#include "formats/jils.h"
#include "formats/primax.h"
#include "formats/table_read.h"
#include "formats/table_summary.h"
#include "text/decode.h"

#include <stdlib.h>
#include <string.h>

static aw_status read_plain(const char *bytes, size_t size, const char *columns, aw_drops *out,
                            aw_error *error)
{
    aw_table *table = NULL;
    aw_status status = aw_table_parse(out->path, bytes, size, NULL, AW_ALL_BLOCKS, &table, error);
    if (status == AW_BAD_INPUT && error)
        aw_say(error,
               "%s. This is no Dynatest F25 or JILS file, nor a PRIMAX one, so it was read as a "
               "plain table of basins",
               error->message);
    AW_TRY(status);
    status = aw_table_drop_summaries(table, &out->pool, &out->warnings, error);
    if (status == AW_OK)
        status = aw_basins_read(table, columns, out, error);
    aw_table_destroy(table);
    return status;
}

/* The name of a format that is known by its first lines, and that has no reader; or NULL. */
static const char *unread_format(const char *text)
{
    const aw_phrase head = aw_phrase_of("%.300s", text + strspn(text, " \n\""));
    if (strncmp(head.text, "IKUAB", strlen("IKUAB")) == 0 || strstr(head.text, "KUAB FWD FILE"))
        return "KUAB";
    if (strstr(head.text, "PDDXVersion") || strstr(head.text, "[Pavement Deflection Data Exchange"))
        return "PDDX";
    return strncmp(head.text, "R80 ", strlen("R80 ")) == 0 ? "Dynatest R80" : NULL;
}

static aw_status fill(const char *name, const char *bytes, size_t size, const char *columns,
                      bool plain, aw_drops *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    char *text = NULL;
    AW_TRY(aw_pool_print(&out->pool, &out->path, error, "%s", name));
    AW_TRY(aw_decode(&scratch, name, bytes, size, &text, error));
    aw_plain_signs(text);
    aw_status (*own)(const aw_spreadsheet *, aw_drops *, aw_error *) =
        aw_is_dynatest(text)       ? aw_dynatest_read
        : aw_is_jils_history(text) ? aw_jils_read_histories
        : aw_is_jils_peaks(text)   ? aw_jils_read_peaks
        : aw_is_primax(text)       ? aw_primax_read
                                   : NULL;
    if (!own && unread_format(text))
        return AW_REFUSE(
            "%s:1: this is a deflectometer's file in the %s format, which axiwave cannot "
            "read; export a plain table from its program, with a row a drop, and the "
            "columns station, force (kN), d1 (um), d2 (um) and so on",
            name, unread_format(text));
    if (!own)
        return plain ? read_plain(bytes, size, columns, out, error) : AW_OK;
    if (columns)
        return AW_REFUSE(
            "%s:1: this is a deflectometer's own file, whose columns are known; remove --columns",
            name);
    aw_spreadsheet sheet;
    AW_TRY(own == aw_primax_read /* whose labels have blanks */
               ? aw_sheet_cut_at(&scratch, name, text, "\t;,", NULL, &sheet, error)
               : aw_sheet_cut(&scratch, name, text, NULL, &sheet, error));
    AW_TRY(own(&sheet, out, error));
    aw_drops_time_pulses(out);
    return AW_OK;
}

aw_status aw_drops_parse(const char *name, const char *bytes, size_t size, const char *columns,
                         bool plain, aw_drops **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    aw_status status = fill(name, bytes, size, columns, plain, *out, error);
    if (status != AW_OK || !(plain || (*out)->list.count || (*out)->histories.count)) {
        aw_drops_destroy(*out);
        *out = NULL;
    }
    return status;
}

aw_status aw_drops_read(const char *path, const char *columns, aw_drops **out, aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    *out = NULL;
    AW_TRY(aw_file_read(&scratch, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    return aw_drops_parse(path, bytes, size, columns, true, out, error);
}
