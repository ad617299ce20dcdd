#include "text/units.h"

#include "text/decode.h"
#include "text/numbers.h"
#include "text/unit_names.h"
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

/* A unit, rewritten for UDUNITS. */
typedef struct {
    char text[1024];
    unsigned kinds; /* a bit for each aw_name_kind among its names */
    bool imperial, metric;
    const char *doubt;
} reading;

static bool has(const reading *r, aw_name_kind kind)
{
    return r->kinds >> kind & 1;
}

static size_t word_length(const char *c)
{
    if (*c == '-' && !c[1])
        return 1;
    return strcspn(c, "0123456789 ./*^()-");
}

/* The power that follows a name, as in m3, m^3, m**3, m-3 and "m cubed". */
static const char *read_power(const char *c, int *power)
{
    const char *digits = c + (*c == '^' ? 1 : strncmp(c, "**", 2) == 0 ? 2 : 0);
    bool negative = *digits == '-';
    if (aw_is_digit(digits[negative])) {
        *power *= (negative ? -1 : 1) * (digits[negative] - '0');
        return digits + negative + 1;
    }
    int spelt = aw_same_start(c, " squared", 8) ? 2 : aw_same_start(c, " cubed", 6) ? 3 : 1;
    *power *= spelt;
    return c + (spelt == 2 ? 8 : spelt == 3 ? 6 : 0);
}

static void write_name(reading *r, const aw_unit_name *name, const char *word, bool other,
                       bool short_ton)
{
    const char *meaning = other && name->other ? name->other : name->meaning.text;
    if (name->kind == AW_NAME_TON && short_ton)
        meaning = strpbrk(word, "fF") ? "2000 lbf" : "2000 lb";
    r->kinds |= other && name->other ? 0 : 1U << name->kind;
    r->doubt = name->doubt ? name->doubt : r->doubt;
    r->imperial = r->imperial || name->imperial;
    r->metric = r->metric || (!name->imperial && name->kind != AW_NAME_TON);
    size_t length = strlen(r->text);
    aw_print(r->text + length, sizeof r->text - length, "(%s)", meaning);
}

/* `other` takes the names' second meanings. */
static reading translate(const char *unit, bool other, bool short_ton)
{
    reading r = {.text = ""};
    const char *join = "";
    int power = 1;
    for (const char *c = unit; *c;) {
        size_t length = word_length(c), used = strlen(r.text);
        aw_phrase word = aw_phrase_of("%.*s", length ? (int)length : 1, c);
        c += strlen(word.text);
        if (*word.text == '/' || aw_same_word(word.text, "per")) {
            join = *join ? "/" : "1/";
        } else if (aw_same_word(word.text, "sq") || aw_same_word(word.text, "square")) {
            power = 2;
        } else if (aw_same_word(word.text, "cu") || aw_same_word(word.text, "cubic")) {
            power = 3;
        } else if (*word.text == '(' || (*word.text == '1' && !used)) {
            aw_print(r.text + used, sizeof r.text - used, "%s%s", join, word.text);
            join = *word.text == '(' ? "" : ".";
        } else if (length || *word.text == ')') {
            aw_print(r.text + used, sizeof r.text - used, "%s", length ? join : ")");
            aw_unit_name name = aw_unit_name_of(word.text);
            if (length)
                write_name(&r, &name, word.text, other, short_ton);
            c = read_power(c, &power);
            used = strlen(r.text);
            aw_print(r.text + used, sizeof r.text - used, power == 1 ? "" : "^%d", power);
            join = ".";
            power = 1;
        } else if (!strchr(" .*-", *word.text)) {
            return (reading){.text = "?"};
        }
    }
    return strchr(join, '/') || power != 1 || !*r.text ? (reading){.text = "?"} : r;
}

/* A mass may stand for its weight, and in a density a weight for its mass. */
static double weighed_ratio(const reading *r, const char *target)
{
    static const double gravity = 9.80665;
    if (target && has(r, AW_NAME_ANGLE) != (strcmp(target, "rad") == 0) &&
        strcmp(target, "1/s") != 0)
        return NAN;
    double factor = ratio(r->text, target);
    if (!isnan(factor) || !target)
        return factor;
    if (strcmp(target, "kg/m3") == 0)
        return ratio(r->text, "N/m3") / gravity;
    if (has(r, AW_NAME_MASS) || has(r, AW_NAME_TON))
        return ratio(r->text, aw_phrase_of("(%s).s2/m", target).text) * gravity;
    return NAN;
}

/* *doubt is set where the unit fits, but in two ways. */
static double lenient_ratio(const char *unit, const char *target, const char **doubt)
{
    double factor = NAN;
    if (is_plain(unit))
        for (int other = 0; other < 2 && isnan(factor); other++) {
            reading r = translate(unit, other, false);
            if (has(&r, AW_NAME_TON) && r.imperial == r.metric)
                r.doubt = "t or tf for metric tons, or kips for short ones";
            else if (has(&r, AW_NAME_TON) && r.imperial)
                r = translate(unit, other, true);
            if (has(&r, AW_NAME_CYCLE) && target && strcmp(target, "1/s") == 0)
                r.doubt = "1/s or rad/s, as this is an angular rate";
            factor = weighed_ratio(&r, target);
            *doubt = isnan(factor) ? NULL : r.doubt;
        }
    return factor;
}

bool aw_is_unit(const char *text)
{
    AW_PLAIN_LOCALE;
    pthread_once(&database_once, read_database);
    const char *doubt = NULL;
    return database && !isnan(lenient_ratio(aw_unit_plain_text(text).text, NULL, &doubt));
}

static const char *wanted(const char *target)
{
    static const char *const kinds[][2] = {
        {"m", "a length, such as m, mm, in or ft"},
        {"s", "a time, such as s, ms or us"},
        {"Hz", "a frequency, such as Hz or kHz"},
        {"Pa", "a pressure, such as Pa, MPa, GPa, psi or ksi"},
        {"N", "a force, such as N, kN, lbf or kip"},
        {"m/s", "a speed, such as m/s, km/s or ft/s, or a slowness, such as us/ft"},
        {"kg/m3", "a density, such as kg/m3, g/cm3 or pcf, or a unit weight, such as kN/m3"},
        {"Pa/m", "a stiffness over an area, such as MPa/mm, MN/m3 or pci"},
        {"rad", "an angle, such as deg or rad"},
        {"1", "a plain number"},
    };
    for (int i = 0; i < AW_COUNT(kinds); i++)
        if (strcmp(kinds[i][0], target) == 0)
            return kinds[i][1];
    return target;
}

/* The commonest units spare a run the database. */
static bool is_common(const char *unit, const char *target, double *factor)
{
    static const struct {
        const char *unit, *target;
        double factor;
    } common[] = {{"m", "m", 1},       {"mm", "m", 1e-3},   {"cm", "m", 1e-2},  {"km", "m", 1e3},
                  {"in", "m", 0.0254}, {"ft", "m", 0.3048}, {"s", "s", 1},      {"ms", "s", 1e-3},
                  {"us", "s", 1e-6},   {"Hz", "Hz", 1},     {"kHz", "Hz", 1e3}, {"Pa", "Pa", 1},
                  {"kPa", "Pa", 1e3},  {"MPa", "Pa", 1e6},  {"GPa", "Pa", 1e9}, {"N", "N", 1},
                  {"kN", "N", 1e3},    {"MN", "N", 1e6},    {"GN", "N", 1e9}};
    for (int k = 0; k < AW_COUNT(common); k++)
        if (strcmp(unit, common[k].unit) == 0 && strcmp(target, common[k].target) == 0) {
            *factor = common[k].factor;
            return true;
        }
    return false;
}

aw_status aw_unit_factor(const char *unit, const char *target, double *factor, aw_error *error)
{
    if (is_common(unit, target, factor))
        return AW_OK;
    AW_PLAIN_LOCALE;
    pthread_once(&database_once, read_database);
    if (!database)
        return AW_FAIL("the database of units is missing; install libudunits2-data, or correct "
                       "UDUNITS2_XML_PATH");
    aw_phrase first = aw_phrase_of("%.*s", (int)strcspn(target, "|"), target);
    aw_phrase plain = aw_unit_plain_text(unit);
    if (strcmp(target, "Hz") == 0 && strcasestr(unit, "rad"))
        return AW_REFUSE("'%s' is an angular rate; give the frequency in Hz", unit);
    for (const char *rest = target; *rest; rest += *rest == '|') {
        int length = (int)strcspn(rest, "|");
        const char *doubt = NULL;
        *factor = lenient_ratio(plain.text, aw_phrase_of("%.*s", length, rest).text, &doubt);
        if (doubt)
            return AW_REFUSE("the unit '%s' can be read in two ways; write %s", unit, doubt);
        if (!isnan(*factor))
            return AW_OK;
        rest += length;
    }
    return AW_REFUSE(aw_is_unit(unit) ? "the unit '%s' has the wrong dimension; give %s"
                                      : "'%s' is not a known unit; give %s",
                     unit, wanted(first.text));
}

bool aw_unit_is_temperature(const char *unit, double *factor, double *offset)
{
    static const struct {
        const char *names[3];
        double factor, offset;
    } scales[] = {{{"C", "celsius", "℃"}, 1, 273.15},
                  {{"F", "fahrenheit", "℉"}, 5.0 / 9, 459.67 * 5 / 9},
                  {{"K", "kelvin", "kelvins"}, 1, 0}};
    static const char *const degrees[] = {"degrees", "degree", "deg", "°", "˚"};
    aw_phrase plain = aw_unit_plain_text(unit);
    const char *name = plain.text;
    for (int k = 0; k < AW_COUNT(degrees) && name == plain.text; k++)
        name += aw_same_start(name, degrees[k], strlen(degrees[k])) ? strlen(degrees[k]) : 0;
    name += strspn(name, " _.");
    for (int k = 0; k < 3 * AW_COUNT(scales); k++)
        if (aw_same_word(name, scales[k / 3].names[k % 3])) {
            *factor = scales[k / 3].factor;
            *offset = scales[k / 3].offset;
            return true;
        }
    return false;
}

static aw_status read_temperature(const char *text, const char *unit, bool difference,
                                  double *value, aw_error *error)
{
    double factor = 1, offset = 0;
    if ((*unit || !difference) && !aw_unit_is_temperature(unit, &factor, &offset))
        return AW_REFUSE("'%s' has no unit of temperature; write %g degC, %g degF or %g K", text,
                         *value, *value, *value);
    *value = aw_rounded(*value * factor + (difference ? 0 : offset), 15);
    return AW_OK;
}

/* Lengths in inches come with fractions, as in 8 1/2", and after feet, as in 5' 6". Returns the
 * unit that is left. */
static const char *read_inches(const char *rest, double *value)
{
    double part = 0, whole = 0;
    const char *feet = rest + strspn(rest, " ");
    feet += *feet == '\'' ? 1 : aw_same_start(feet, "ft", 2) ? 2 : strlen(feet);
    feet += strspn(feet, " -");
    if (aw_is_digit(*feet) && (feet = aw_scan_number(feet, &part)) &&
        (strchr(feet, '"') || strcasestr(feet, "in"))) {
        *value = 12 * *value + copysign(part, *value);
        rest = feet;
    }
    bool mixed = (*rest == ' ' || *rest == '-') && aw_is_digit(rest[1]);
    const char *slash = mixed ? aw_scan_number(rest + 1, &part) : rest, *unit = NULL;
    if (!slash || *slash != '/' || !aw_is_digit(slash[1]) ||
        !(unit = aw_scan_number(slash + 1, &whole)) || !*unit || whole < 2)
        return rest;
    *value = mixed ? *value + copysign(part / whole, *value) : *value / whole;
    return unit;
}

aw_status aw_quantity_read(const char *text, const char *unit, double *value, aw_error *error)
{
    aw_phrase copy = aw_phrase_of("%s", text);
    aw_plain_signs(copy.text);
    const char *start = aw_trim(copy.text), *rest = aw_scan_number(start, value);
    if (!rest || strlen(text) >= sizeof copy.text - 4)
        return AW_REFUSE("'%s' is not a finite number; write one such as 0.35, 1e-8 or 150 mm",
                         start);
    if (*rest == ',' && aw_is_digit(rest[1]))
        return AW_REFUSE("'%s' has a comma in it; write a decimal point, and no commas in numbers",
                         start);
    bool spaced = *rest == ' ';
    copy = aw_unit_plain_text(rest);
    aw_phrase tail = aw_phrase_of("%s%s", spaced ? " " : "", copy.text);
    rest = strcmp(unit, "m") == 0 ? read_inches(tail.text, value) : tail.text;
    rest += strspn(rest, " ");
    if (strcmp(unit, "K") == 0 || strcmp(unit, "dK") == 0)
        return read_temperature(text, rest, *unit == 'd', value, error);
    double factor = 1;
    if (*rest && strcmp(unit, "m/s") == 0 && aw_unit_factor(rest, "s/m", &factor, NULL) == AW_OK) {
        *value = 1 / *value;
        factor = 1 / factor;
    } else if (*rest) {
        AW_TRY(aw_unit_factor(rest, unit, &factor, error));
    }
    /* Rounding to 15 digits makes 150 mm the very same number as 0.15. */
    if ((factor != 1 || !isfinite(*value)) &&
        !aw_scan_number(aw_phrase_of("%.15g", *value * factor).text, value))
        return AW_REFUSE("'%s' is too large; check its unit", text);
    return AW_OK;
}
