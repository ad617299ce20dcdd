/* Quantities with units, through UDUNITS-2. Messages here say what and how, but not where. */
#ifndef AW_TEXT_UNITS_H
#define AW_TEXT_UNITS_H

#include <axiwave/axiwave.h>

/* What turns a number in `unit` into one in `target`. A target is an SI unit, "1" for a pure
 * number, or several joined by '|', of which the first that fits is taken. */
aw_status aw_unit_factor(const char *unit, const char *target, double *factor, aw_error *error);

/* Whether the unit is one of temperature. A number in it is then factor·number + offset kelvins.
 * aw_quantity_read() takes "K" for a temperature, which needs its unit, and "dK" for a difference.
 */
bool aw_unit_is_temperature(const char *unit, double *factor, double *offset);

/* Whether the text is a unit of anything. */
bool aw_is_unit(const char *text);

#endif
