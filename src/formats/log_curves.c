#include "formats/log_curves.h"

#include "base/geometry.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first name is axiwave's own, and an earlier one is preferred. */
static const struct {
    const char *unit, *names[24];
} meanings[AW_LOG_MEANINGS] = {
    [AW_LOG_CP] = {"m/s",
                   {"cp", "vp", "dtco", "dtc", "dt", "dtp", "dt4p", "dtcomp", "ac", "sonic", "pvel",
                    "velp", "p wave velocity", "p wave speed", "p velocity",
                    "compressional velocity"}},
    [AW_LOG_CS] = {"m/s",
                   {"cs", "vs", "dtsm", "dts", "dtsh", "dt4s", "dtshear", "acs", "svel", "vels",
                    "s wave velocity", "s wave speed", "s velocity", "shear velocity",
                    "shear wave velocity", "shear wave speed"}},
    [AW_LOG_DENSITY] = {"kg/m3",
                        {"density", "rho", "rhob", "rhoz", "zden", "den", "dens", "denb",
                         "bulk density", "mass density", "unit weight"}},
    [AW_LOG_POISSON] = {"1",
                        {"poisson", "nu", "ν", "poisson's ratio", "poisson ratio", "poissons ratio",
                         "pr"}},
    [AW_LOG_Q] = {"1", {"q", "qp"}},
    [AW_LOG_QS] = {"1", {"qs"}},
    [AW_LOG_DAMPING] = {"1", {"damping", "damping ratio"}},
    [AW_LOG_DIAMETER] = {"m", {"diameter"}},
    [AW_LOG_DEPTH] = {"m", {"depth", "dept", "md", "tvd", "z"}},
    [AW_LOG_SAMPLE] = {"m", {"sample depth", "sampled depth"}},
    [AW_LOG_TOP] = {"m", {"top", "top depth", "depth top", "depth to top", "from", "depth from"}},
    [AW_LOG_BOTTOM] = {"m",
                       {"bottom", "base", "bottom depth", "depth bottom", "depth to bottom", "to",
                        "depth to"}},
    [AW_LOG_THICKNESS] = {"m", {"thickness", "h", "thk", "thick", "layer thickness", "dz"}}};

const char *aw_log_meaning_name(aw_log_meaning meaning)
{
    return meanings[meaning].names[0];
}

const char *aw_log_meaning_unit(aw_log_meaning meaning)
{
    return meanings[meaning].unit;
}

/* Logs write their units in capitals, and in a shorthand of their own. */
static const char *usual_unit(const char *unit)
{
    static const char *const spellings[][12] = {
        {"m", "meter", "meters", "metre", "metres", "м", "М", "метр", "метер", "ì",
         "Ì"} /* the last two: a lone м of code page 1251, taken for 1252 */,
        {"ft", "f", "feet", "foot"},
        {"us/ft", "us/f", "usec/ft", "usec/f", "uspf", "us/feet", "µs/ft", "µs/f"},
        {"us/m", "usec/m", "uspm", "мкс/м", "МКС/М"},
        {"g/cm3", "g/c3", "g/cc", "gm/cc", "gr/cc", "gr/cm3", "gm/cm3", "gcc", "г/см3", "Г/СМ3"},
        {"kg/m3", "k/m3", "k/m", "кг/м3"},
        {"m/s", "m/sec", "м/с"},
        {"km/s", "km/sec", "км/с"},
        {"ft/s", "f/s", "ft/sec"},
        {"cm", "см"},
        {"in", "inch", "inches"},
        {"", "-"}};
    for (int k = 0; k < AW_COUNT(spellings); k++)
        for (const char *const *spelling = spellings[k]; *spelling; spelling++)
            if (aw_same_word(unit, *spelling))
                return spellings[k][0];
    return unit;
}

/* What turns a number in the unit into one in `si`; NaN if nothing does. A unit may start with a
 * multiple, as 0.1IN does. */
static double factor_of(const char *unit, const char *si)
{
    double multiple = 1, factor = NAN;
    const char *rest = aw_scan_number(unit, &multiple);
    bool multiplied = rest && *rest && *rest != '/';
    unit = usual_unit(multiplied ? rest : unit);
    if (!*unit || aw_quantity_read(aw_phrase_of("1 %s", unit).text, si, &factor, NULL) != AW_OK)
        return NAN;
    return multiplied ? multiple * factor : factor;
}

double aw_log_metres(const char *unit)
{
    return factor_of(unit, "m");
}

static bool is_gap(const aw_log *log, aw_log_meaning meaning, double value)
{
    if (meaning >= AW_LOG_DEPTH)
        return false;
    bool zero = log->format != AW_LOG_LAS &&
                (meaning == AW_LOG_CS || meaning == AW_LOG_DAMPING || meaning == AW_LOG_POISSON);
    return value < (meaning == AW_LOG_POISSON ? -1 : 0) || (value == 0 && !zero) ||
           value == 999.25 || value == 9999 || value == 9999.25 || value >= 99999;
}

aw_status aw_log_values(aw_pool *pool, const aw_log *log, int curve, aw_log_meaning meaning,
                        double **out, aw_error *error)
{
    const aw_curve *c = &log->curves.items[curve];
    const char *si = meanings[meaning].unit;
    bool slowness = meaning <= AW_LOG_CS && !isnan(factor_of(c->unit, "s/m"));
    bool needs_unit = *si != '1' && (log->format == AW_LOG_LAS || aw_same_start(c->name, "dt", 2));
    double factor =
        *usual_unit(c->unit) || needs_unit ? factor_of(c->unit, slowness ? "s/m" : si) : 1;
    if (isnan(factor))
        return AW_REFUSE(
            "%s:%d: %s is taken for the %s, but its unit is '%s'; give it one such as %s",
            log->path, log->header_line, c->name, meanings[meaning].names[0], c->unit,
            meaning <= AW_LOG_CS ? "m/s or us/ft" : si);
    AW_NEW(pool, *out, log->lines.count);
    for (int row = 0; row < log->lines.count; row++) {
        double value = log->values.items[(size_t)row * log->curves.count + curve];
        if (isinf(value))
            return AW_REFUSE(
                "%s:%d: the %s is not a plain number; correct it, and put any unit in the header",
                log->path, log->lines.items[row], c->name);
        (*out)[row] = is_gap(log, meaning, value) ? NAN
                      : slowness && value != 0    ? 1 / (value * factor)
                                                  : value * factor;
    }
    return AW_OK;
}

static bool is_called(const aw_curve *c, const char *name)
{
    size_t length = strlen(name);
    return aw_same_word(c->name, name) ||
           (*c->unit && strlen(c->name) == length + 1 + strlen(c->unit) && c->name[length] == '_' &&
            c->unit == c->name + length + 1 && aw_same_start(c->name, name, length));
}

/* The curve that is the n-th of its name, from 1; or -1. */
static int find_nth(const aw_log *log, const char *name, long n)
{
    for (int k = 0; k < log->curves.count; k++)
        if (is_called(&log->curves.items[k], name) && --n == 0)
            return k;
    return -1;
}

/* How well a curve would serve for a meaning. */
typedef struct {
    int curve, nth;
    const char *name;
    int values; /* that are no gaps */
    bool unfit, unitless;
} candidate;

/* A cable's speed is also called CS. In a table, values that no ground has are refused later. */
static aw_status judge(const aw_log *log, aw_log_meaning meaning, candidate *c, aw_error *error)
{
    static const aw_range possible[] = {
        [AW_LOG_CP] = {150, 2e4}, [AW_LOG_CS] = {30, 1e4}, [AW_LOG_DENSITY] = {100, 25000}};
    AW_SCRATCH(scratch);
    const char *unit = log->curves.items[c->curve].unit;
    double *values = NULL;
    int within = 0;
    aw_status status = aw_log_values(&scratch, log, c->curve, meaning, &values, NULL);
    if (status == AW_FAILED)
        return AW_OUT_OF_MEMORY;
    c->unfit = status != AW_OK || (meaning <= AW_LOG_CS && strcasestr(unit, "/h")) ||
               (meaning <= AW_LOG_CS && strcasestr(unit, "/min"));
    c->unitless = !*unit;
    for (int row = 0; row < log->lines.count && status == AW_OK; row++) {
        c->values += !isnan(values[row]);
        within += meaning > AW_LOG_DENSITY || log->format != AW_LOG_LAS ||
                  (values[row] >= possible[meaning].low && values[row] <= possible[meaning].high);
    }
    c->unfit = c->unfit || 2 * within < c->values;
    return AW_OK;
}

typedef AW_LIST(candidate) candidates;

static aw_status list_candidates(aw_pool *pool, const aw_log *log, aw_log_meaning meaning,
                                 candidates *out, aw_error *error)
{
    for (const char *const *name = meanings[meaning].names; *name; name++)
        for (int nth = 1; find_nth(log, *name, nth) >= 0; nth++) {
            candidate c = {find_nth(log, *name, nth), nth, *name};
            AW_TRY(judge(log, meaning, &c, error));
            AW_APPEND(pool, *out, c);
        }
    return AW_OK;
}

/* The first that fits, unless a later one has over twice its values; or NULL. */
static const candidate *best_of(const candidates *all)
{
    const candidate *best = NULL;
    for (const candidate *c = all->items; c < all->items + all->count; c++)
        if (!c->unfit && (!best || c->values > 2 * best->values))
            best = c;
    return best;
}

static aw_status warn_of_twin(aw_pool *pool, aw_log *log, aw_log_meaning meaning, const char *name,
                              int nth, aw_error *error)
{
    if (find_nth(log, name, 2) < 0)
        return AW_OK;
    const char *shown = log->curves.items[find_nth(log, name, nth)].name;
    int other = nth == 1 ? 2 : 1;
    return aw_texts_add(
        pool, &log->warnings, error,
        "%s:%d: more than one curve is called %s, and number %d of them is taken "
        "for the %s; %s",
        log->path, log->header_line, shown, nth, meanings[meaning].names[0],
        meaning > AW_LOG_Q
            ? "rename the other"
            : aw_phrase_of("give the profile %s: %s:%d to confirm that, or %s:%d for another",
                           meanings[meaning].names[0], shown, nth, shown, other)
                  .text);
}

static aw_status recognise(aw_pool *pool, aw_log *log, aw_log_meaning meaning, int *curve,
                           aw_error *error)
{
    AW_SCRATCH(scratch);
    candidates all = {0};
    AW_TRY(list_candidates(&scratch, log, meaning, &all, error));
    const candidate *best = best_of(&all);
    /* A curve that only lacks its unit, or a table's only column, is to be refused for its fault.
     */
    if (!best && all.count && (all.items->unitless || log->format != AW_LOG_LAS))
        best = all.items;
    for (const candidate *c = all.items; c < (best ? best : all.items + all.count); c++) {
        const aw_curve *own = &log->curves.items[c->curve];
        AW_TRY(aw_texts_add(
            pool, best ? &log->notes : &log->warnings, error,
            "%s: %s is not taken for the %s, as %s%s%s", log->path, own->name,
            meanings[meaning].names[0],
            c->unfit    ? aw_phrase_of("its unit, '%s', or its values do not fit", own->unit).text
            : c->values ? "most of it is gaps"
                        : "it is empty",
            best ? "; it is read from " : "", best ? log->curves.items[best->curve].name : ""));
    }
    *curve = best ? best->curve : -1;
    return best ? warn_of_twin(pool, log, meaning, best->name, best->nth, error) : AW_OK;
}

aw_status aw_log_choose(aw_pool *pool, aw_log *log, aw_log_meaning meaning, const char *name,
                        int *curve, aw_error *error)
{
    *curve = name ? find_nth(log, name, 1) : -1;
    if (*curve >= 0)
        return warn_of_twin(pool, log, meaning, name, 1, error);
    if (name) {
        const char *colon = strrchr(name, ':');
        char *end = NULL;
        long nth = colon ? strtol(colon + 1, &end, 10) : 0;
        if (nth > 0 && !*end)
            *curve = find_nth(log, aw_phrase_of("%.*s", (int)(colon - name), name).text, nth);
        return AW_OK;
    }
    if (log->format != AW_LOG_LAS || meaning < AW_LOG_POISSON)
        return recognise(pool, log, meaning, curve, error);
    *curve = meaning == AW_LOG_DEPTH ? 0 : -1;
    return AW_OK;
}
