/* Warnings: a text for people, with a code for programs. */
#ifndef AW_BASE_WARNINGS_H
#define AW_BASE_WARNINGS_H

#include "base/pool.h"

/* A code is a word that never changes; docs/commands.md lists them. */
typedef struct {
    const char *code, *text;
} aw_warning;

typedef AW_LIST(aw_warning) aw_warnings;

/* Appends the formatted text, unless the list has it already. `code` must be a literal. */
aw_status aw_warnings_add(aw_pool *pool, aw_warnings *list, const char *code, aw_error *error,
                          const char *format, ...) AW_PRINTF(5);

/* Whether a warning has that code. */
bool aw_warning_is(const aw_warning *warning, const char *code);

#endif
