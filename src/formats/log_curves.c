#include "formats/log_curves.h"

#include "text/units.h"
#include "text/words.h"

#include <math.h>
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
    [AW_LOG_DEPTH] = {"m", {"depth", "dept", "md", "tvd", "z"}},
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

int aw_log_find(const aw_log *log, const char *name)
{
    size_t length = strlen(name);
    for (int k = 0; k < log->curves.count; k++) {
        const aw_curve *c = &log->curves.items[k];
        if (aw_same_word(c->name, name) ||
            (*c->unit && strlen(c->name) == length + 1 + strlen(c->unit) &&
             c->name[length] == '_' && c->unit == c->name + length + 1 &&
             aw_same_start(c->name, name, length)))
            return k;
    }
    return -1;
}

int aw_log_recognise(const aw_log *log, aw_log_meaning meaning)
{
    if (log->format == AW_LOG_LAS && meaning >= AW_LOG_POISSON)
        return meaning == AW_LOG_DEPTH ? 0 : -1;
    int found = -1;
    for (const char *const *name = meanings[meaning].names; *name && found < 0; name++)
        found = aw_log_find(log, *name);
    return found;
}

/* Logs write their units in capitals, and in a shorthand of their own. */
static const char *usual_unit(const char *unit)
{
    static const char *const spellings[][12] = {
        {"m", "meter", "meters", "metre", "metres"},
        {"ft", "f", "feet", "foot"},
        {"us/ft", "us/f", "usec/ft", "usec/f", "uspf", "us/feet", "µs/ft", "µs/f"},
        {"us/m", "usec/m", "uspm"},
        {"g/cm3", "g/c3", "g/cc", "gm/cc", "gr/cc", "gr/cm3", "gm/cm3", "gcc"},
        {"kg/m3", "k/m3"},
        {"m/s", "m/sec"},
        {"km/s", "km/sec"},
        {"ft/s", "f/s", "ft/sec"},
        {"cm"},
        {"", "-"}};
    for (int k = 0; k < AW_COUNT(spellings); k++)
        for (const char *const *spelling = spellings[k]; *spelling; spelling++)
            if (aw_same_word(unit, *spelling))
                return spellings[k][0];
    return unit;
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
    const char *unit = usual_unit(c->unit), *si = meanings[meaning].unit;
    double factor = 1;
    bool slowness =
        meaning <= AW_LOG_CS && *unit && aw_unit_factor(unit, "s/m", &factor, NULL) == AW_OK;
    bool needs_unit = *si != '1' && (log->format == AW_LOG_LAS || aw_same_start(c->name, "dt", 2));
    if (*unit ? !slowness &&
                    aw_quantity_read(aw_phrase_of("1 %s", unit).text, si, &factor, NULL) != AW_OK
              : needs_unit)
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
