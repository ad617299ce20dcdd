/* Text and numbers, the same in every locale. */
#ifndef AW_BASE_TEXT_H
#define AW_BASE_TEXT_H

#include "base/pool.h"

#include <locale.h>
#include <stdarg.h>
#include <stdint.h>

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

/* The shortest decimal that reads back as exactly `value`. */
aw_phrase aw_exact(double value);

/* The number that reads as `value` does with that many digits. */
double aw_rounded(double value, int digits);

/* Four digits with an SI prefix: "404.7 µm". */
aw_phrase aw_prefixed(double value, const char *unit);

/* A share with two digits or more: "0.42%", "140%". */
aw_phrase aw_percent(double share);

/* Reads the decimal number that starts `text`, with E or D before its exponent. Returns what
 * follows it, or NULL if there is no finite number. `value` may be NULL. */
const char *aw_scan_number(const char *text, double *value);

bool aw_is_digit(char c);
bool aw_is_space(char c);
char *aw_trim(char *text);

/* Compare without regard to ASCII case, or to the difference between '-', '_' and ' '. */
bool aw_same_start(const char *a, const char *b, size_t length);
bool aw_same_word(const char *a, const char *b);

/* Collects candidates for a word that was not recognised. Start from {.word = word}. */
typedef struct {
    const char *word, *nearest;
    int distance, count;
    aw_phrase all;
} aw_guess;
void aw_guess_offer(aw_guess *guess, const char *candidate);

/* "did you mean 'x'?", or "use one of: ..." if none is near. */
aw_phrase aw_guess_advice(const aw_guess *guess);

/* Growing text. A failed allocation shows once, in aw_buffer_keep(). */
typedef struct {
    char *text;
    size_t length, capacity;
    bool failed;
} aw_buffer;
#define AW_BUFFER(name) aw_buffer name __attribute__((cleanup(aw_buffer_free))) = {0}
void aw_buffer_append(aw_buffer *buffer, const void *bytes, size_t size);
void aw_buffer_print(aw_buffer *buffer, const char *format, ...) AW_PRINTF(2);

/* Appends a CSV cell that a spreadsheet will take as text, never as a formula. */
void aw_buffer_cell(aw_buffer *buffer, const char *text);

/* Hands the text to the pool, and empties the buffer. */
aw_status aw_buffer_keep(aw_buffer *buffer, aw_pool *pool, const char **out, aw_error *error);
void aw_buffer_free(aw_buffer *buffer);

/* Folds bytes into a running hash, which may start from 0. It detects accidents, not forgery. */
uint64_t aw_hash(uint64_t hash, const void *bytes, size_t size);

#endif
