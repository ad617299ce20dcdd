/* Writing CSV. */
#ifndef AW_TEXT_CSV_H
#define AW_TEXT_CSV_H

#include "base/buffer.h"

/* Appends a CSV cell that a spreadsheet will take as text, never as a formula. */
void aw_buffer_cell(aw_buffer *buffer, const char *text);

/* Appends a comma and the number; for NaN, an empty cell. */
void aw_buffer_next_number(aw_buffer *buffer, double value);

#endif
