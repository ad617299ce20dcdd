#include "formats/table_layout.h"

#include "formats/table_header.h"
#include "text/numbers.h"

#include <math.h>
#include <string.h>

typedef struct {
    int first, end, rows; /* among the sheet's rows */
} block_span;

/* The width of the data, and its first column of numbers, from the fullest rows. */
typedef struct {
    int width, lead, numbers;
} pattern;

static pattern find_pattern(const aw_spreadsheet *sheet, bool mostly_numbers)
{
    /* Boyer and Moore's vote finds the shape that most rows of numbers share. */
    pattern best = {0, 0, 0};
    int votes = 0;
    for (int i = 0; i < sheet->rows.count; i++) {
        const aw_row *row = &sheet->rows.items[i];
        pattern own = {row->width, 0, aw_row_numbers(row)};
        if (own.numbers < 2 || (mostly_numbers && 2 * own.numbers <= own.width))
            continue;
        while (!aw_cell_is_number(row->cells[own.lead]))
            own.lead++;
        if (votes == 0)
            best = own;
        votes += own.width == best.width && own.lead == best.lead ? 1 : -1;
    }
    return best;
}

static bool starts_with_number(const aw_row *row, pattern p)
{
    return !aw_row_is_comment(row) && aw_cell_is_number(aw_row_cell(row, p.lead));
}

static bool is_full_data(const aw_row *row, pattern p)
{
    return starts_with_number(row, p) && 2 * aw_row_numbers(row) > p.numbers;
}

/* Digits with no word among them: a row that a slip or another separator has spoilt. Dates and
 * times of day are titles. */
static bool looks_like_data(const aw_row *row)
{
    int digits = 0, letters = 0;
    for (const char *c = row->text; *c && *c != '\n' && letters < 3; c++) {
        digits += aw_is_digit(*c);
        letters = (unsigned char)*c >= 'A' && *c != '|' ? letters + 1 : 0;
    }
    const char *first = row->cells[0];
    size_t length = strspn(first, "0123456789.-/:");
    int marks = 0;
    for (size_t i = 1; i < length; i++)
        marks += first[i] == ':' ? 2 : !aw_is_digit(first[i]);
    return digits && letters < 3 && marks < 2 && !aw_row_is_comment(row);
}

/* A damaged row stays in the data, so that using it gives an error rather than a shorter table. */
static bool continues_data(const aw_spreadsheet *sheet, int i, pattern p)
{
    const aw_row *row = &sheet->rows.items[i];
    int numbers = aw_row_numbers(row);
    bool enclosed = i + 1 < sheet->rows.count && is_full_data(row + 1, p);
    if (starts_with_number(row, p))
        return enclosed || row->width <= p.width ||
               (2 * numbers > p.numbers &&
                (row->width <= p.width + 2 || aw_cell_is_number(row->cells[p.lead + 1])));
    if (row->line == row[-1].line + 1 && looks_like_data(row) &&
        strpbrk(row->cells[0], "0123456789") && !(enclosed && !numbers && row->width > 1))
        return true;
    if (aw_row_is_comment(row) || !numbers || row->width > p.width)
        return false;
    const char *lead = aw_row_cell(row, p.lead);
    /* A row's number may have a remark, as in "4 (half-space)". */
    const char *rest = aw_scan_number(lead, NULL);
    bool remarked = rest && rest[strspn(rest, " ")] == '(' && row->line == row[-1].line + 1;
    return !*lead || aw_cell_is_placeholder(lead) ||
           ((enclosed || remarked) && 2 * numbers >= p.numbers);
}

/* A damaged first row must not pass for a header or a title. */
static bool is_damaged_start(const aw_spreadsheet *sheet, int i, pattern p)
{
    const aw_row *row = &sheet->rows.items[i];
    if (aw_row_is_comment(row))
        return false;
    bool headed = i > 0 && row[-1].width >= p.width && !aw_row_numbers(row - 1) &&
                  row[-1].line + 1 == row->line;
    if (row->line + 1 == row[1].line && looks_like_data(row) &&
        aw_scan_number(aw_row_cell(row, p.lead), NULL) && row->width < p.width)
        return headed || (i > 0 && looks_like_data(row - 1)) ||
               (sheet->separator != ' ' &&
                memchr(row->text, sheet->separator, strcspn(row->text, "\n")));
    if (row->width != p.width || aw_row_numbers(row) != p.numbers - 1)
        return false;
    return headed || !*row->cells[p.lead] || aw_cell_is_placeholder(row->cells[p.lead]);
}

static double rough_value(const char *cell)
{
    aw_phrase copy = aw_phrase_of("%s", cell);
    char *comma = strchr(copy.text, ',');
    if (comma)
        *comma = '.';
    double value = NAN;
    aw_scan_number(copy.text, &value);
    return value;
}

static aw_status find_blocks(aw_pool *pool, const aw_spreadsheet *sheet, pattern p,
                             block_span **spans, int *count, aw_error *error)
{
    AW_LIST(block_span) blocks = {0};
    const aw_row *rows = sheet->rows.items;
    for (int i = 0; i < sheet->rows.count; i++) {
        if (!is_full_data(&rows[i], p) &&
            !(starts_with_number(&rows[i], p) && rows[i].width == p.width))
            continue;
        block_span span = {i, i + 1, 1};
        while (span.first > (blocks.count ? blocks.items[blocks.count - 1].end : 0) &&
               is_damaged_start(sheet, span.first - 1, p))
            span.first--;
        for (int next = i + 1; next < sheet->rows.count; next++) {
            if (aw_row_is_comment(&rows[next]))
                continue;
            /* After a gap, a first column that falls back to its start begins a new record. */
            const aw_row *last = &rows[span.end - 1];
            double start = rough_value(aw_row_cell(&rows[i], p.lead));
            bool restarts = rows[next].line > last->line + 1 &&
                            rough_value(aw_row_cell(&rows[next], p.lead)) == start &&
                            rough_value(aw_row_cell(last, p.lead)) > start;
            if (restarts || !continues_data(sheet, next, p))
                break;
            span.end = next + 1;
            span.rows++;
        }
        /* A lone line of numbers of another width is part of a title or a note. */
        if (span.rows > 1 || rows[i].width == p.width)
            AW_APPEND(pool, blocks, span);
        i = span.end - 1;
    }
    *spans = blocks.items;
    *count = blocks.count;
    return AW_OK;
}

/* Takes every row from the first block on that could be data, so that none is lost in silence. */
static aw_status join_blocks(aw_table *table, const aw_spreadsheet *sheet, pattern p,
                             const block_span *blocks, int count, aw_error *error)
{
    const aw_row *rows = sheet->rows.items;
    int first = blocks[0].first;
    while (first > 1 && 2 * aw_row_numbers(&rows[first - 1]) > p.numbers &&
           rows[first - 2].width >= p.width)
        first--;
    table->width = p.width;
    for (int i = first; i < sheet->rows.count; i++) {
        int numbers = aw_row_numbers(&rows[i]);
        if (!table->commented_line && aw_row_may_be_labelled(&rows[i]) && rows[i].width == p.width)
            table->commented_line = rows[i].line;
        bool adjacent = i && rows[i].line == rows[i - 1].line + 1;
        if (!aw_row_is_comment(&rows[i]) &&
            (2 * numbers > p.numbers || (numbers && (adjacent || i < blocks[count - 1].end))))
            AW_APPEND(&table->pool, table->rows, rows[i]);
    }
    if (!table->rows.count)
        AW_APPEND(&table->pool, table->rows, rows[first]);
    return aw_header_find(table, sheet, first, error);
}

aw_status aw_table_lay_out(aw_table *table, const aw_spreadsheet *sheet, int block, aw_error *error)
{
    pattern p = find_pattern(sheet, true);
    p = p.width ? p : find_pattern(sheet, false);
    block_span *blocks = NULL;
    int count = 0;
    if (p.width)
        AW_TRY(find_blocks(&table->pool, sheet, p, &blocks, &count, error));
    if (!count)
        return AW_REFUSE("%s:1: there are no rows of two or more numbers here; separate the "
                         "columns with commas, semicolons, tabs or spaces",
                         table->path);
    if (block == AW_ALL_BLOCKS)
        return join_blocks(table, sheet, p, blocks, count, error);
    if (block > count || block < 0 || (block == 0 && count > 1))
        return AW_REFUSE("%s:%d: the file has %d block%s of numbers; choose one with `block`, from "
                         "1 to %d, or remove the text between them",
                         table->path, sheet->rows.items[blocks[count > 1].first].line, count,
                         count > 1 ? "s" : "", count);
    block_span span = blocks[block ? block - 1 : 0];
    table->width = p.width;
    for (int i = span.first; i < span.end; i++)
        if (!aw_row_is_comment(&sheet->rows.items[i]))
            AW_APPEND(&table->pool, table->rows, sheet->rows.items[i]);
    /* A later block without a header of its own has the first block's. */
    bool bare = block > 1 && blocks[block - 2].end == span.first;
    AW_TRY(aw_header_find(table, sheet, bare ? blocks[0].first : span.first, error));
    if (block > 1 && !*table->names[table->width - 1] && !*table->names[0])
        AW_TRY(aw_header_find(table, sheet, blocks[0].first, error));
    return AW_OK;
}
