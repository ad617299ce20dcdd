/* A table's text, cut into cells. */
#ifndef AW_FORMATS_SHEET_H
#define AW_FORMATS_SHEET_H

#include "base/pool.h"

typedef struct {
    int line, width;  /* the width leaves out empty cells at the end */
    const char *text; /* the whole line, up to '\n' */
    const char **cells;
    bool labelled; /* whether its first cell is a name, even if that starts like a comment */
} aw_row;

/* Whether a cell can head a column of a keyed table. `alone` says that its row has no other. */
typedef bool (*aw_key_test)(const char *cell, bool alone);

typedef struct {
    char separator;       /* ' ' is any run of blanks */
    aw_key_test keyed;    /* NULL for a table of numbers */
    bool gaps;            /* whether any row has an empty cell */
    AW_LIST(aw_row) rows; /* blank lines are left out */
} aw_spreadsheet;

/* Cuts the text at the separator that gives it the most rows of numbers or, if `keyed`, at the
 * one that gives the widest header of keys. */
aw_status aw_sheet_cut(aw_pool *pool, const char *name, char *text, aw_key_test keyed,
                       aw_spreadsheet *out, aw_error *error);

/* The same, at one of these separators. */
aw_status aw_sheet_cut_at(aw_pool *pool, const char *name, char *text, const char *separators,
                          aw_key_test keyed, aw_spreadsheet *out, aw_error *error);

static inline const char *aw_row_cell(const aw_row *row, int column)
{
    return column < row->width ? row->cells[column] : "";
}

/* Whether a cell is a number, with either decimal mark and any grouping of thousands. */
bool aw_cell_is_number(const char *cell);
int aw_row_numbers(const aw_row *row);

/* The number of a cell that holds one, alone or before a unit; or "". */
aw_phrase aw_cell_number_part(const char *cell);

/* What a program writes in place of a number that it does not have. */
bool aw_cell_is_placeholder(const char *cell);
bool aw_row_is_comment(const aw_row *row);

/* Whether a comment would pass for a row whose label starts with its mark, as #5 does. */
bool aw_row_may_be_labelled(const aw_row *row);

/* A line of dashes or the like, as under a header. */
bool aw_row_is_rule(const aw_row *row);

/* Whether at least half of the row's cells look like keys. */
bool aw_row_holds_keys(const aw_row *row, aw_key_test is_key);

#endif
