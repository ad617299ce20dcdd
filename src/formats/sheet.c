#include "formats/sheet.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "text/words.h"

#include <string.h>
#include <unistd.h>

bool aw_cell_is_number(const char *cell)
{
    const char *c = cell + (*cell == '+' || *cell == '-');
    size_t length = strspn(c, "0123456789.,");
    while (length && c[length] == ' ' && strspn(c + length + 1, "0123456789") == 3)
        length += 1 + strspn(c + length + 1, "0123456789.,");
    if (!length || c[length - 1] == ',' || strcspn(c, "0123456789") >= length)
        return false;
    /* A second mark must group thousands; a date such as 13.05.2019 does not. */
    const char *mark = strpbrk(c, ".,");
    for (const char *next = NULL; mark && (next = strpbrk(mark + 1, ".,")); mark = next)
        if (next - mark != 4 || (*next == *mark && strspn(next + 1, "0123456789") != 3))
            return false;
    c += length;
    if (*c && strchr("eEdD", *c)) {
        c += 1 + (c[1] == '+' || c[1] == '-');
        return *c && !c[strspn(c, "0123456789")];
    }
    return !*c;
}

bool aw_cell_is_placeholder(const char *cell)
{
    static const char *const words[] = {"nan", "inf", "-inf", "n/a", "na", "#n/a", "null"};
    for (int i = 0; i < AW_COUNT(words); i++)
        if (aw_same_word(cell, words[i]))
            return true;
    return *cell == '#' && !strchr(cell, ' ') && strchr("!?", cell[strlen(cell) - 1]);
}

bool aw_row_is_comment(const aw_row *row)
{
    return !row->labelled && *row->cells[0] && strchr("#%!", *row->cells[0]) &&
           !aw_cell_is_placeholder(row->cells[0]);
}

bool aw_row_may_be_labelled(const aw_row *row)
{
    const char *first = row->cells[0];
    return aw_row_is_comment(row) && first[1] && !strchr("#%! ", first[1]) &&
           2 * aw_row_numbers(row) >= row->width && aw_row_numbers(row) >= 2;
}

bool aw_row_is_rule(const aw_row *row)
{
    return strspn(row->text, "-=_ \t,;|") == strcspn(row->text, "\n");
}

aw_phrase aw_cell_number_part(const char *cell)
{
    aw_phrase part = aw_phrase_of("%.*s", (int)strspn(cell, "+-0123456789., eEdD"), cell);
    size_t length = strlen(part.text);
    while (length && !aw_cell_is_number(part.text))
        part.text[--length] = '\0';
    const char *rest = cell + length + strspn(cell + length, " ");
    return *rest && strchr("+-0123456789.,", *rest) ? aw_phrase_of("%s", "") : part;
}

int aw_row_numbers(const aw_row *row)
{
    int count = 0;
    for (int i = 0; i < row->width; i++)
        count += aw_cell_is_number(row->cells[i]);
    return count;
}

bool aw_row_holds_keys(const aw_row *row, aw_key_test is_key)
{
    int keys = 0;
    for (int i = 0; i < row->width; i++)
        keys += is_key(row->cells[i], row->width == 1);
    return 2 * keys >= row->width && keys > 0;
}

enum { FOLD = '\v' }; /* stands for a line's end inside a cell */

/* A spreadsheet quotes a cell whose text is on several lines. */
static void fold_cells(char *text)
{
    enum { LONGEST = 200 };
    for (char *open = strchr(text, '"'); open; open = strchr(open + 1, '"')) {
        char *close = memchr(open + 1, '"', strnlen(open + 1, LONGEST));
        if (!close || (open > text && !strchr(",;\t\n", open[-1])) || !strchr(",;\t\n", close[1]) ||
            close[-1] == '\n')
            continue;
        for (; open < close; open++)
            *open = (char)(*open == '\n' ? FOLD : *open);
    }
}

typedef struct {
    aw_pool *pool;
    const char **cells;
    int count;
    bool numeric, failed;
} line_cells;

static void add_cell(const char *bytes, size_t size, line_cells *line)
{
    if (line->count == AW_MAX_TABLE_COLUMNS + 1)
        return;
    char *cell = aw_pool_allocate(line->pool, size + 1, 1);
    line->failed = line->failed || !cell;
    if (!cell)
        return;
    for (size_t i = 0; i < size; i++)
        cell[i] = (char)(bytes[i] == FOLD ? ' ' : bytes[i]);
    cell = aw_trim(cell);
    size = strlen(cell);
    if (line->numeric && size > 1 && *cell == '\'' && cell[size - 1] == '\'') {
        cell[size - 1] = '\0';
        cell++;
    }
    line->cells[line->count++] = cell;
}

static void cut_at_blanks(const char *text, const char *end, line_cells *line)
{
    while ((text += strspn(text, " \t")) < end) {
        const char *quote = *text == '"' ? memchr(text + 1, '"', (size_t)(end - text - 1)) : NULL;
        size_t size = quote ? (size_t)(quote - text - 1) : strcspn(text, " \t\n");
        add_cell(text + (quote != NULL), size, line);
        text = quote ? quote + 1 : text + size;
    }
}

/* A quote closes a cell only before a separator or the line's end, and two quotes are one. */
static const char *unquote(const char *c, const char *end, const char *blanks, char separator,
                           aw_buffer *cell)
{
    for (; c < end; c++) {
        const char *next = c + 1 + (*c == '"' ? strspn(c + 1, blanks) : 0);
        if (*c == '"' && (next >= end || *next == separator))
            return next;
        aw_buffer_append(cell, c, 1);
        c += *c == '"' && c[1] == '"';
    }
    return end;
}

static void cut_at(char separator, const char *text, const char *end, line_cells *line)
{
    const char *blanks = separator == '\t' ? " " : " \t";
    for (; text < end; text++) {
        text += strspn(text, blanks);
        if (*text == '"') {
            AW_BUFFER(cell);
            text = unquote(text + 1, end, blanks, separator, &cell);
            line->failed = line->failed || cell.failed;
            add_cell(cell.text, cell.length, line);
        } else {
            size_t size = strcspn(text, (char[]){separator, '\n', '\0'});
            add_cell(text, size, line);
            text += size;
        }
    }
}

/* Each line is parsed alone, so that a stray quote in a title cannot swallow the data. */
static aw_status cut(aw_pool *pool, const char *name, const char *text, int most,
                     aw_spreadsheet *sheet, aw_error *error)
{
    line_cells line = {.pool = pool, .numeric = !sheet->keyed};
    AW_NEW(pool, line.cells, AW_MAX_TABLE_COLUMNS + 1);
    for (int number = 1; *text && sheet->rows.count < most; number++) {
        size_t size = strcspn(text, "\n");
        line.count = 0;
        if (sheet->separator == ' ')
            cut_at_blanks(text, text + size, &line);
        else
            cut_at(sheet->separator, text, text + size, &line);
        if (line.failed)
            return AW_OUT_OF_MEMORY;
        while (line.count && !*line.cells[line.count - 1])
            line.count--;
        if (line.count > AW_MAX_TABLE_COLUMNS)
            return AW_REFUSE(
                "%s:%d: this line passes the limit of %d columns; keep only those that you need",
                name, number, AW_MAX_TABLE_COLUMNS);
        if (line.count) {
            for (int k = 0; k < line.count; k++)
                sheet->gaps = sheet->gaps || !*line.cells[k];
            aw_row row = {number, line.count, text, NULL};
            AW_NEW(pool, row.cells, line.count);
            memcpy(row.cells, line.cells, (size_t)line.count * sizeof *row.cells);
            AW_APPEND(pool, sheet->rows, row);
        }
        for (size_t i = 0; i < size; i++)
            number += text[i] == FOLD;
        text += size + (text[size] == '\n');
    }
    return AW_OK;
}

static double merit(const aw_spreadsheet *sheet)
{
    aw_key_test keyed = sheet->keyed;
    double total = 0;
    for (int i = 0; i < sheet->rows.count; i++) {
        const aw_row *row = &sheet->rows.items[i];
        if (keyed && aw_row_holds_keys(row, keyed)) {
            /* Keys hold no blanks, but for one before a unit or in a material's name. */
            int keys = 0;
            for (int k = 0; k < row->width; k++)
                keys += *row->cells[k] && !strchr("([", *row->cells[k]) &&
                        (sheet->separator != ' ' || strchr(row->cells[k], '.'));
            return keys;
        }
        int numbers = keyed ? 0 : aw_row_numbers(row), filled = 0;
        for (int k = 0; k < row->width; k++)
            filled += *row->cells[k] != '\0';
        /* Commas cut "0,1 2,5" into two numbers and a scrap; a true separator leaves no scraps. */
        total += numbers >= 2 ? (double)numbers / filled : 0;
    }
    return total;
}

static bool heads_labels(const char *cell)
{
    static const char *const words[] = {"station", "sta", "chainage", "location", "point", "test",
                                        "site",    "id",  "no",       "number",   "name",  "label",
                                        "layer",   "bed", "stratum",  "title"};
    cell = aw_unmarked(cell);
    size_t length = strcspn(cell, " _.([");
    for (int k = 0; k < AW_COUNT(words); k++)
        if (length == strlen(words[k]) && aw_same_start(cell, words[k], length))
            return true;
    return false;
}

/* In a first column of names, #5 is one. Where that column holds values, such as times, the mark
 * makes the row a comment. */
static void find_labels(aw_spreadsheet *sheet)
{
    aw_row *rows = sheet->rows.items, *end = rows + sheet->rows.count;
    int width = 0, numbered = 0;
    bool headed = false;
    for (const aw_row *row = rows; row < end; row++) {
        width = !width && aw_row_may_be_labelled(row) ? row->width : width;
        numbered += aw_cell_is_number(row->cells[0]) && aw_row_numbers(row) >= 2;
    }
    if (width)
        for (const aw_row *row = rows; row < end; row++)
            headed = headed ||
                     (row->width >= width && !aw_row_numbers(row) && heads_labels(row->cells[0]));
    if (headed || (!numbered && !sheet->keyed))
        for (aw_row *row = rows; row < end; row++)
            row->labelled = aw_row_may_be_labelled(row);
}

aw_status aw_sheet_cut(aw_pool *pool, const char *name, char *text, aw_key_test keyed,
                       aw_spreadsheet *out, aw_error *error)
{
    return aw_sheet_cut_at(pool, name, text, ";\t|, ", keyed, out, error);
}

aw_status aw_sheet_cut_at(aw_pool *pool, const char *name, char *text, const char *separators,
                          aw_key_test keyed, aw_spreadsheet *out, aw_error *error)
{
    int lines = 0;
    for (const char *c = strchr(text, '\n'); c; c = strchr(c + 1, '\n'))
        if (++lines > AW_MAX_TABLE_LINES)
            return AW_REFUSE("%s:%d: the table passes the limit of %d lines; thin it out, or cut "
                             "it to the part that you need",
                             name, lines, AW_MAX_TABLE_LINES);
    fold_cells(text);
    *out = (aw_spreadsheet){.separator = *separators, .keyed = keyed};
    double best = 0;
    for (const char *separator = separators; *separator; separator++) {
        AW_SCRATCH(scratch);
        aw_spreadsheet trial = {.separator = *separator, .keyed = keyed};
        AW_TRY(cut(&scratch, name, text, 500, &trial, error));
        /* Blanks also cut a table with tabs, but lose its gaps; so then they must do far better. */
        double found = merit(&trial);
        if (found >
            (*separator == ' ' && out->separator == '\t' && out->gaps && !keyed ? 2 : 1.02) *
                best) {
            best = found;
            out->separator = *separator;
            out->gaps = trial.gaps;
        }
    }
    AW_TRY(cut(pool, name, text, AW_MAX_TABLE_LINES + 1, out, error));
    find_labels(out);
    return AW_OK;
}
