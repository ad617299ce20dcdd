#include "text/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

aw_phrase aw_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        aw_phrase phrase = aw_phrase_of("%.*g", digits, value);
        double back = NAN;
        if (aw_scan_number(phrase.text, &back) && back == value)
            return phrase;
    }
    return aw_phrase_of("%.17g", value);
}

double aw_rounded(double value, int digits)
{
    aw_scan_number(aw_phrase_of("%.*g", digits, value).text, &value);
    return value;
}

aw_phrase aw_percent(double share)
{
    return aw_phrase_of(share < 0.99 ? "%.2g%%" : "%.0f%%", 100 * share);
}

aw_phrase aw_duration(double seconds)
{
    return seconds < 99 ? aw_phrase_of("%.2g s", seconds) : aw_phrase_of("%.0f min", seconds / 60);
}

aw_phrase aw_prefixed(double value, const char *unit)
{
    static const char *const prefixes[] = {"p", "n", "µ", "m", "", "k", "M", "G", "T"};
    double power = value != 0 && isfinite(value) ? floor(log10(fabs(value) * 1.00005) / 3) : 0;
    if (fabs(power) > 4 || !*unit)
        return aw_phrase_of("%.4g%s%s", value, *unit ? " " : "", unit);
    return aw_phrase_of("%.4g %s%s", value / pow(1000, power), prefixes[(int)power + 4], unit);
}

aw_phrase aw_readable(double value, const char *unit)
{
    static const char *const plain[] = {"m/s", "kg/m3", "1/s", "rad"};
    if (strcmp(unit, "K") == 0 || strcmp(unit, "dK") == 0)
        return aw_phrase_of("%.4g degC", *unit == 'K' ? value - 273.15 : value);
    for (size_t k = 0; k < sizeof plain / sizeof *plain; k++)
        if (strcmp(unit, plain[k]) == 0)
            return aw_phrase_of("%.4g %s", value, unit);
    return aw_prefixed(value, strcmp(unit, "1") == 0 ? "" : unit);
}

bool aw_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *skip_digits(const char *text)
{
    while (aw_is_digit(*text))
        text++;
    return text;
}

const char *aw_scan_number(const char *text, double *value)
{
    const char *start = text + (*text == '+' || *text == '-'), *end = skip_digits(start);
    bool digits = end > start;
    if (*end == '.') {
        digits = digits || aw_is_digit(end[1]);
        end = skip_digits(end + 1);
    }
    size_t mantissa = (size_t)(end - text);
    if (*end && strchr("eEdD", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (aw_is_digit(*exponent))
            end = skip_digits(exponent);
    }
    char copy[400];
    size_t length = (size_t)(end - text);
    if (!digits || length >= sizeof copy)
        return NULL;
    if (!value)
        return end;
    memcpy(copy, text, length);
    copy[mantissa] = 'e';
    copy[length] = '\0';
    AW_PLAIN_LOCALE;
    *value = strtod(copy, NULL);
    return isfinite(*value) ? end : NULL;
}
