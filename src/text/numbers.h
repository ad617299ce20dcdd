/* Numbers as text, the same in every locale. */
#ifndef AW_TEXT_NUMBERS_H
#define AW_TEXT_NUMBERS_H

#include "base/print.h"

#include <stdbool.h>

/* The shortest decimal that reads back as exactly `value`. */
aw_phrase aw_exact(double value);

/* Writes what "%.12g" does, several times faster, with no NUL. Returns its end. */
enum { AW_TWELVE_DIGITS_BYTES = 24 };
char *aw_twelve_digits(double value, char *out);

/* The number that reads as `value` does with that many digits. */
double aw_rounded(double value, int digits);

/* Four digits with an SI prefix: "404.7 µm". */
aw_phrase aw_prefixed(double value, const char *unit);

/* The same for a case's value in any SI unit. Those that are not written with a prefix get none,
 * and a temperature is in degrees Celsius. */
aw_phrase aw_readable(double value, const char *unit);

/* A time to wait, with two digits or more: "0.42 s", "12 min". */
aw_phrase aw_duration(double seconds);

/* A share with two digits or more: "0.42%", "140%". */
aw_phrase aw_percent(double share);

/* Reads the decimal number that starts `text`, with E or D before its exponent. Returns what
 * follows it, or NULL if there is no finite number. `value` may be NULL. */
const char *aw_scan_number(const char *text, double *value);

bool aw_is_digit(char c);

#endif
