#include "formats/las.h"

#include "base/limits.h"
#include "formats/log_curves.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

typedef struct {
    aw_pool *pool;
    aw_log *log;
    int line;
    char section;
    bool wrapped;
    double null, stop, step;
    const char *depth_unit; /* that of STRT */
} reader;

#define REFUSE(text, ...) AW_REFUSE("%s:%d: " text, in->log->path, in->line, ##__VA_ARGS__)

bool aw_is_las(const char *text)
{
    text += strspn(text, " \t\n");
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    return *text == '~' && text[1] && strchr("VWCvwc", text[1]);
}

/* Some writers use their language's decimal comma. */
static bool is_number(char *word, double *value)
{
    char *comma = strchr(word, ',');
    if (comma)
        *comma = '.';
    const char *end = aw_scan_number(word, value);
    return end && !*end;
}

static char *unbracketed(char *unit)
{
    size_t length = strlen(unit);
    if (length < 2 || !strchr("[(", *unit) || !strchr("])", unit[length - 1]))
        return unit;
    unit[length - 1] = '\0';
    return unit + 1;
}

/* A header's line is MNEMONIC.UNIT VALUE : DESCRIPTION. */
static aw_status read_header(reader *in, char *line, aw_error *error)
{
    char *dot = strchr(line, '.'), *colon = dot ? strchr(dot, ':') : NULL;
    if (!dot)
        return in->section == 'C'
                   ? REFUSE("this curve has no dot after its name; write NAME.UNIT : description")
                   : AW_OK;
    *dot = '\0';
    if (colon)
        *colon = '\0';
    char *name = aw_trim(line), *unit = dot + 1, *value = unit + strcspn(unit, " \t");
    if (*value)
        *value++ = '\0';
    unit = unbracketed(unit);
    value = aw_trim(value);
    if (in->section == 'C') {
        if (in->log->curves.count == AW_MAX_TABLE_COLUMNS)
            return REFUSE("the curves pass the limit of %d; export fewer", AW_MAX_TABLE_COLUMNS);
        AW_APPEND(in->pool, in->log->curves, (aw_curve){name, unit});
        return AW_OK;
    }
    value = *value || aw_same_word(name, "STRT") ? value : unit; /* as in "WRAP.NO" */
    double number = NAN;
    number = is_number(value, &number) ? number : NAN;
    if (aw_same_word(name, "VERS") && number >= 3)
        return REFUSE("this is LAS %s; export the log as LAS 2.0", value);
    in->wrapped = aw_same_word(name, "WRAP") ? aw_same_word(value, "YES") : in->wrapped;
    in->null = aw_same_word(name, "NULL") ? number : in->null;
    in->stop = aw_same_word(name, "STOP") ? number : in->stop;
    in->step = aw_same_word(name, "STEP") ? number : in->step;
    in->depth_unit = aw_same_word(name, "STRT") ? unit : in->depth_unit;
    return AW_OK;
}

/* In columns of a fixed width, a minus sign may be all that parts two numbers: 100.000-999.250.
 * Returns the length of the first. A date has no decimal point, and stays whole. */
static size_t first_number_in(const char *word)
{
    const char *end = aw_scan_number(word, NULL), *rest = end;
    while (rest && *rest == '-')
        rest = aw_scan_number(rest, NULL);
    return rest && !*rest && strchr(word, '.') ? (size_t)(end - word) : strlen(word);
}

static aw_status read_word(reader *in, char *word, aw_error *error)
{
    char *comma = strchr(word, ',');
    if (comma)
        *comma = '.';
    for (size_t length = 0; *word; word += length) {
        length = first_number_in(word);
        double value = NAN;
        if (aw_scan_number(word, &value) != word + length || value == in->null)
            value = NAN; /* the curves that are not used may hold text, such as a time of day */
        AW_APPEND(in->pool, in->log->values, value);
    }
    return AW_OK;
}

/* A wrapped row starts with its depth on a line of its own. */
static aw_status read_values(reader *in, char *line, aw_error *error)
{
    aw_log *log = in->log;
    int width = log->curves.count, before = log->values.count;
    if (!width)
        return REFUSE("there are data, but no ~Curve section names them; export the log again");
    const char *separators = strchr(line, '.') ? " \t,;" : " \t;";
    char *rest = NULL;
    for (char *word = strtok_r(line, separators, &rest); word;
         word = strtok_r(NULL, separators, &rest))
        AW_TRY(read_word(in, word, error));
    int count = log->values.count - before;
    if (!in->wrapped && count != width)
        return REFUSE("this row has %d columns, but the ~Curve section names %d curves; correct "
                      "that section, or export the log again",
                      count, width);
    if (in->wrapped && before % width + count > width)
        return REFUSE("this wrapped row does not have a column for each of the %d curves; correct "
                      "the ~Curve section, or export the log again",
                      width);
    if (before % width == 0 && count)
        AW_APPEND(in->pool, log->lines, in->line);
    return AW_OK;
}

static aw_status check_end(const reader *in, aw_error *error)
{
    aw_log *log = in->log;
    if (!log->lines.count || log->values.count % log->curves.count)
        return REFUSE("the log ends before %s; copy or export it again",
                      log->lines.count ? "its last row does" : "its ~ASCII section has a row");
    const aw_curve *index = log->curves.items;
    if (!*index->unit && in->depth_unit)
        log->curves.items->unit = in->depth_unit;
    double own = aw_log_metres(index->unit),
           stated = aw_log_metres(in->depth_unit ? in->depth_unit : "");
    if (fabs(stated / own - 1) > 1e-6)
        return aw_texts_add(
            in->pool, &log->warnings, error,
            "%s:%d: the depths are read in %s, as the curve %s says, but STRT is in "
            "%s; correct whichever unit is wrong",
            log->path, log->header_line, index->unit, index->name, in->depth_unit);
    double last = log->values.items[log->values.count - log->curves.count];
    if (fabs(last - in->stop) > 1.5 * fabs(in->step) + 0.01 && in->stop != in->null &&
        fabs(log->values.items[0] - in->stop) > 0.01)
        AW_TRY(aw_texts_add(
            in->pool, &log->warnings, error,
            "%s: the last row is at %g %s, but STOP is %g; check that the file is whole", log->path,
            last, index->unit, in->stop));
    return AW_OK;
}

aw_status aw_las_parse(aw_pool *pool, char *text, aw_log *out, aw_error *error)
{
    reader own = {pool, out, .null = NAN, .stop = NAN}, *in = &own;
    out->format = AW_LOG_LAS;
    text[strcspn(text, "\x1a")] = '\0'; /* DOS ends a file so */
    for (char *line; (line = strsep(&text, "\n"));) {
        if (++in->line > AW_MAX_TABLE_LINES)
            return REFUSE("the log passes the limit of %d lines; export a part",
                          AW_MAX_TABLE_LINES);
        line = aw_trim(line);
        if (*line == '~') {
            if (out->values.count && line[1] && strchr("AaCc", line[1]))
                return REFUSE("a second log starts here; keep one to a file");
            in->section = (char)(line[1] & ~0x20);
            out->header_line = in->section == 'C' ? in->line : out->header_line;
        } else if (*line && *line != '#' && in->section == 'A') {
            AW_TRY(read_values(in, line, error));
        } else if (*line && *line != '#' && in->section && strchr("VWC", in->section)) {
            AW_TRY(read_header(in, line, error));
        }
    }
    return check_end(in, error);
}
