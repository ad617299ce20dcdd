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

/* The twelve digits of a positive number, and its decimal exponent. False near a tie, where only
 * exact arithmetic can tell, and beyond the powers of ten that are at hand. */
static bool find_digits(double size, long long *digits, int *exponent)
{
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    enum { MOST = sizeof tens / sizeof *tens - 1 };
    if (!(size > 1e-50 && size < 1e11))
        return false;
    *exponent = (int)floor(ilogb(size) * (M_LN2 / M_LN10));
    int power = 11 - *exponent;
    for (; power > MOST; power -= MOST)
        size *= tens[MOST];
    size *= tens[power];
    if (size >= 1e12) {
        size /= 10;
        ++*exponent;
    }
    *digits = (long long)(size + 0.5);
    return fabs(size - (double)*digits) < 0.498 && size > 1e11 + 1 && size < 1e12 - 1;
}

char *aw_twelve_digits(double value, char *out)
{
    long long digits = 0;
    int exponent = 0, count = 12;
    char text[12];
    if (!find_digits(fabs(value), &digits, &exponent))
        return out + aw_print(out, AW_TWELVE_DIGITS_BYTES, "%.12g", value);
    for (int k = count - 1; k >= 0; k--, digits /= 10)
        text[k] = (char)('0' + digits % 10);
    while (text[count - 1] == '0')
        count--;
    if (value < 0)
        *out++ = '-';
    int whole = exponent < -4 ? 1 : exponent + 1; /* the digits before the point */
    for (int k = whole > 0 ? 0 : whole - 1; k < count || k < whole; k++) {
        if (k == whole)
            *out++ = '.';
        *out++ = (char)(k >= 0 && k < count ? text[k] : '0');
    }
    if (exponent >= -4)
        return out;
    const char tail[] = {'e', '-', (char)('0' - exponent / 10), (char)('0' - exponent % 10)};
    return mempcpy(out, tail, sizeof tail);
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
