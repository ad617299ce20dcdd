/* Formatted text, the same in every locale. */
#ifndef AW_BASE_PRINT_H
#define AW_BASE_PRINT_H

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>

#define AW_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Puts the thread in the C locale until the block is left, for libraries that read numbers. */
#define AW_PLAIN_LOCALE \
    locale_t callers_locale_ __attribute__((cleanup(aw_locale_restore), unused)) = aw_locale_plain()
locale_t aw_locale_plain(void);
void aw_locale_restore(locale_t *earlier);

/* snprintf(), except that text which does not fit is cut between characters. */
size_t aw_vprint(char *out, size_t size, const char *format, va_list arguments);
size_t aw_print(char *out, size_t size, const char *format, ...) AW_PRINTF(3);

/* A short text by value, for use as an argument. */
typedef struct {
    char text[256];
} aw_phrase;
aw_phrase aw_phrase_of(const char *format, ...) AW_PRINTF(1);

#endif
