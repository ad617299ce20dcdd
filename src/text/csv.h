/* Writing CSV. */
#ifndef AW_TEXT_CSV_H
#define AW_TEXT_CSV_H

#include "base/buffer.h"

/* Appends a CSV cell that a spreadsheet will take as text, never as a formula. */
void aw_buffer_cell(aw_buffer *buffer, const char *text);

#endif
