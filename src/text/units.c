#include "text/units.h"

#include "text/decode.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <pthread.h>
#include <string.h>
#include <udunits2.h>

/* Read once and never changed: reading it takes as long as a small run. */
static ut_system *database;
static pthread_once_t database_once = PTHREAD_ONCE_INIT;

static void read_database(void)
{
    ut_error_message_handler handler = ut_set_error_message_handler(ut_ignore);
    database = ut_read_xml(NULL);
    ut_set_error_message_handler(handler);
}

/* Engineers' spellings that UDUNITS lacks, or takes for something else ("KN" is a knot). They are
 * tried in any case, and only if the unit does not fit as written. */
static const char *const spellings[][2] = {
    {"pcf", "lb/ft3"},
    {"psf", "lbf/ft2"},
    {"ksf", "kip/ft2"},
    {"pci", "lb/in3"},
    {"kips", "kip"},
    {"kip", "kip"},
    {"mils", "mil"},
    {"mil", "mil"},
    {"psi", "psi"},
    {"ksi", "ksi"},
    {"lbf", "lbf"},
    {"g/cc", "g/cm3"},
    {"gpa", "GPa"},
    {"mpa", "MPa"},
    {"kpa", "kPa"},
    {"pa", "Pa"},
    {"kn", "kN"},
    {"n", "N"},
    {"hz", "Hz"},
    {"khz", "kHz"},
    {"ms", "ms"},
    {"s", "s"},
    {"kg/m3", "kg/m3"},
    {"fps", "ft/s"},
    {"m/s", "m/s"},
    {"mm", "mm"},
    {"cm", "cm"},
    {"m", "m"},
    {"km", "km"},
    {"um", "um"},
    {"µm", "um"},
    {"us", "us"},
    {"µs", "us"},
    {"in", "in"},
    {"ft", "ft"},
    {"mm/s", "mm/s"},
    {"km/s", "km/s"},
    {"ft/s", "ft/s"},
    {"kn/m", "kN/m"},
    {"g/cm3", "g/cm3"},
    {"lb/ft3", "lb/ft3"},
    {"kg/m^3", "kg/m3"},
    {"kg/m³", "kg/m3"},
    {"g", "standard_free_fall"},
    {"microstrain", "ppm"},
    {"µε", "ppm"},
    {"secs", "s"},
    {"msecs", "ms"},
    {"-", "1"},
};

/* UDUNITS also reads "1 000 m" as a product and "s @ 3" as an offset, which no user means. */
static bool is_plain(const char *unit)
{
    if (strncmp(unit, "1/", 2) == 0 || strcmp(unit, "1") == 0)
        unit++;
    int run = 0;
    for (const char *c = unit; *c; c++) {
        run = aw_is_digit(*c) ? run + 1 : 0;
        bool bare = c == unit || strchr(" *./(", c[-1]) || (c[-1] == '-' && c - 1 == unit);
        if (run > 1 || (run && bare && !(c > unit + 1 && strncmp(c - 2, "**", 2) == 0)))
            return false;
    }
    return strlen(unit) < 64 && !strpbrk(unit, "@:,+\n\t") && !strstr(unit, "since");
}

/* NaN unless `unit` is a multiple of `target`. With no target, 1 if it is a unit at all. */
static double ratio(const char *unit, const char *target)
{
    if (!is_plain(unit))
        return NAN;
    ut_error_message_handler handler = ut_set_error_message_handler(ut_ignore);
    ut_unit *from = ut_parse(database, unit, UT_UTF8);
    ut_unit *to = target ? ut_parse(database, target, UT_UTF8) : NULL;
    cv_converter *converter = from && to ? ut_get_converter(from, to) : NULL;
    double factor = from && !target ? 1 : NAN;
    /* Reciprocal units convert too, as seconds to hertz; they do not keep zero. */
    if (converter && cv_convert_double(converter, 0) == 0)
        factor = cv_convert_double(converter, 1);
    cv_free(converter);
    ut_free(from);
    ut_free(to);
    ut_set_error_message_handler(handler);
    return factor > 0 && isfinite(factor) ? factor : NAN;
}

static double lenient_ratio(const char *unit, const char *target)
{
    /* Capitals turn ms and mm into megaseconds and megametres, which nobody means; and µ into Μ. */
    bool capitalised = strcmp(unit, "Ms") == 0 || strcmp(unit, "Mm") == 0;
    double factor = capitalised ? NAN : ratio(unit, target);
    bool greek = strncmp(unit, "\u039C", 2) == 0 || strncmp(unit, "\u03BC", 2) == 0;
    aw_phrase word = aw_phrase_of("%s%s", greek ? "µ" : "", unit + 2 * greek);
    /* UDUNITS knows raised digits, but not a raised minus. */
    static const char *const powers[] = {"⁻¹", "⁻²", "⁻³"};
    for (int k = 0; isnan(factor) && k < AW_COUNT(powers); k++) {
        const char *power = strstr(unit, powers[k]);
        if (power)
            return lenient_ratio(aw_phrase_of("%.*s-%d%s", (int)(power - unit), unit, k + 1,
                                              power + strlen(powers[k]))
                                     .text,
                                 target);
    }
    for (int i = 0; isnan(factor) && i < AW_COUNT(spellings); i++)
        if (aw_same_word(word.text, spellings[i][0]))
            factor = ratio(spellings[i][1], target);
    return factor;
}

bool aw_is_unit(const char *text)
{
    AW_PLAIN_LOCALE;
    pthread_once(&database_once, read_database);
    return database && *text && !isnan(lenient_ratio(text, NULL));
}

static const char *wanted(const char *target)
{
    static const char *const kinds[][2] = {
        {"m", "a length, such as m, mm, in or ft"},
        {"s", "a time, such as s, ms or us"},
        {"Hz", "a frequency, such as Hz or kHz"},
        {"Pa", "a pressure, such as Pa, MPa, GPa, psi or ksi"},
        {"N", "a force, such as N, kN, lbf or kip"},
        {"m/s", "a speed, such as m/s, km/s or ft/s"},
        {"kg/m3", "a density, such as kg/m3, g/cm3 or pcf"},
        {"1", "a plain number"},
    };
    for (int i = 0; i < AW_COUNT(kinds); i++)
        if (strcmp(kinds[i][0], target) == 0)
            return kinds[i][1];
    return target;
}

aw_status aw_unit_factor(const char *unit, const char *target, double *factor, aw_error *error)
{
    AW_PLAIN_LOCALE;
    pthread_once(&database_once, read_database);
    if (!database)
        return AW_FAIL("the database of units is missing; install libudunits2-data, or correct "
                       "UDUNITS2_XML_PATH");
    aw_phrase first = aw_phrase_of("%.*s", (int)strcspn(target, "|"), target);
    aw_phrase trimmed = aw_phrase_of("%s", unit); /* UDUNITS allows no spaces around a unit */
    aw_plain_signs(trimmed.text);
    unit = aw_trim(trimmed.text);
    /* UDUNITS counts a radian as 1, and so would be out by 2π. */
    if (strcmp(target, "Hz") == 0 && (strstr(unit, "rad") || strstr(unit, "rpm") ||
                                      strstr(unit, "cps") || strstr(unit, "cycle")))
        return AW_REFUSE("'%s' is an angular rate; give the frequency in Hz", unit);
    for (const char *rest = target; *rest; rest += *rest == '|') {
        int length = (int)strcspn(rest, "|");
        *factor = lenient_ratio(unit, aw_phrase_of("%.*s", length, rest).text);
        if (!isnan(*factor))
            return AW_OK;
        rest += length;
    }
    return AW_REFUSE(aw_is_unit(unit) ? "the unit '%s' has the wrong dimension; give %s"
                                      : "'%s' is not a known unit; give %s",
                     unit, wanted(first.text));
}

aw_status aw_quantity_read(const char *text, const char *unit, double *value, aw_error *error)
{
    aw_phrase copy = aw_phrase_of("%s", text);
    aw_plain_signs(copy.text);
    char *start = aw_trim(copy.text), *rest = (char *)aw_scan_number(start, value);
    if (!rest || strlen(text) >= sizeof copy.text - 4)
        return AW_REFUSE("'%s' is not a finite number; write one such as 0.35, 1e-8 or 150 mm",
                         start);
    if (*rest == ',' && aw_is_digit(rest[1]))
        return AW_REFUSE("'%s' has a comma in it; write a decimal point, and no commas in numbers",
                         start);
    rest = aw_trim(rest);
    double factor = 1;
    if (*rest)
        AW_TRY(aw_unit_factor(*rest == '/' ? aw_phrase_of("1%s", rest).text : rest, unit, &factor,
                              error));
    /* Rounding to 15 digits makes 150 mm the very same number as 0.15. */
    if (factor != 1 && !aw_scan_number(aw_phrase_of("%.15g", *value * factor).text, value))
        return AW_REFUSE("'%s' is too large; check its unit", start);
    return AW_OK;
}
