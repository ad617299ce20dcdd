#include "case/strata.h"

#include "base/file.h"
#include "base/limits.h"
#include "formats/log_curves.h"
#include "formats/log_read.h"
#include "text/words.h"

#include <string.h>

/* In metres, between the sound samples on either side. */
static const double longest_gap = 2;

typedef struct {
    aw_model *model;
    aw_pool *pool;
    aw_log log;
    int rows;
    double *curves[AW_LOG_MEANINGS]; /* NULL where nothing gives one */
    bool sampled;                    /* whether the rows are values at depths, and not layers */
    double *ends;                    /* the depth at which each row's ground ends */
    int first, count;                /* the rows that are used */
} reader;

#define REFUSE_KEY(key, ...) AW_REFUSE_AT(in->model, AW_KEY("domain.profile.%s", key), __VA_ARGS__)
#define REFUSE_ROW(row, text, ...) \
    AW_REFUSE("%s:%d: " text, in->log.path, in->log.lines.items[row], ##__VA_ARGS__)

/* A key names a column or gives a value. Without it, a column of a usual name is taken. */
static aw_status find_property(reader *in, aw_log_meaning meaning, const char *given,
                               aw_error *error)
{
    int curve = -1;
    AW_TRY(aw_log_choose(in->pool, &in->log, meaning, given, &curve, error));
    if (curve >= 0)
        return aw_log_values(in->pool, &in->log, curve, meaning, &in->curves[meaning], error);
    if (!given)
        return AW_OK;
    double value = 0;
    const char *key = meaning == AW_LOG_DIAMETER ? "hole.diameter" : aw_log_meaning_name(meaning);
    if (aw_quantity_read(given, aw_log_meaning_unit(meaning), &value, NULL) != AW_OK) {
        aw_guess guess = {.word = given};
        for (int k = 0; k < in->log.curves.count; k++)
            aw_guess_offer(&guess, in->log.curves.items[k].name);
        return REFUSE_KEY(key, "'%s' is neither a column of %s nor a value of %s; %s", given,
                          in->log.path, key, aw_guess_advice(&guess).text);
    }
    if (meaning == AW_LOG_POISSON ? value <= -1 || value >= 0.5 : value <= 0)
        return REFUSE_KEY(key, "%s is %s, which no ground has; correct it", key, given);
    AW_NEW(in->pool, in->curves[meaning], in->rows);
    for (int row = 0; row < in->rows; row++)
        in->curves[meaning][row] = value;
    return AW_OK;
}

static aw_status find_properties(reader *in, aw_error *error)
{
    const aw_profile_file *keys = &in->model->domain.profile;
    const char *given[AW_LOG_PROPERTIES] = {keys->cp, keys->cs, keys->density, keys->poisson,
                                            keys->q};
    for (int k = 0; k <= (keys->q ? AW_LOG_Q : AW_LOG_DAMPING); k++)
        AW_TRY(find_property(in, k, given[k], error));
    if (keys->hole.diameter)
        AW_TRY(find_property(in, AW_LOG_DIAMETER, keys->hole.diameter, error));
    in->model->hole.material = keys->hole.material;
    double **curves = in->curves;
    if (!curves[AW_LOG_DENSITY])
        return REFUSE_KEY("file",
                          "%s has no density that axiwave knows by name; give the profile density, "
                          "as a column or a value",
                          in->log.path);
    if (!curves[AW_LOG_CP] + !curves[AW_LOG_CS] + !curves[AW_LOG_POISSON] > 1)
        return REFUSE_KEY("file",
                          "%s has no %s that axiwave knows by name; give the profile %s or "
                          "poisson, as a column or a value",
                          in->log.path, curves[AW_LOG_CP] ? "shear speed" : "P-wave speed",
                          curves[AW_LOG_CP]   ? "cs"
                          : curves[AW_LOG_CS] ? "cp"
                                              : "cs, and cp");
    if (!curves[AW_LOG_Q] && curves[AW_LOG_QS])
        curves[AW_LOG_Q] = curves[AW_LOG_QS];
    return AW_OK;
}

static void reverse_rows(reader *in)
{
    for (int a = 0, b = in->rows - 1; a < b; a++, b--) {
        for (int k = 0; k < AW_LOG_MEANINGS; k++)
            if (in->curves[k] && (k != AW_LOG_QS || in->curves[k] != in->curves[AW_LOG_Q])) {
                double kept = in->curves[k][a];
                in->curves[k][a] = in->curves[k][b];
                in->curves[k][b] = kept;
            }
        int line = in->log.lines.items[a];
        in->log.lines.items[a] = in->log.lines.items[b];
        in->log.lines.items[b] = line;
    }
}

/* A column called depth may hold the layers' tops, their bottoms or the depths of samples. Those
 * that are many, repeated at each step or evenly spaced are taken for samples. */
static aw_status interpret_depths(reader *in, const double *depths, int *kind, aw_error *error)
{
    enum { MOST_LAYERS = 60 };
    bool even = in->rows > 3, repeated = false;
    for (int row = 1; row < in->rows; row++) {
        even = even && fabs(depths[row] - depths[row - 1] - depths[1] + depths[0]) < 1e-3;
        repeated = repeated || depths[row] == depths[row - 1];
    }
    bool plain = in->log.format == AW_LOG_LAS || repeated || in->rows > MOST_LAYERS;
    aw_log_meaning otherwise = depths[0] == 0 ? AW_LOG_TOP : AW_LOG_BOTTOM;
    const char *ends = aw_log_meaning_name(otherwise);
    in->sampled = plain || even;
    if (plain)
        return AW_OK;
    if (even)
        return AW_WARN(in->model, "ambiguous-file",
                       "the depths of %s are taken for those of samples, so the first bed ends at "
                       "%g m; as the layers' %ss they would end it at %g m. Call that column '%s' "
                       "for layers, or 'sample depth' for samples",
                       in->log.path, (depths[0] + depths[1]) / 2, ends, depths[depths[0] == 0],
                       ends);
    *kind = otherwise;
    return AW_NOTE_OF(in->model,
                      "the depths of %s are taken as the layers' %ss; to say otherwise, call that "
                      "column top, bottom or sample depth",
                      in->log.path, ends);
}

static aw_status find_ends(reader *in, aw_error *error)
{
    int kind = AW_LOG_MEANINGS, curve = -1;
    while (kind > AW_LOG_DEPTH && curve < 0)
        AW_TRY(aw_log_choose(in->pool, &in->log, --kind, NULL, &curve, error));
    in->sampled = kind == AW_LOG_SAMPLE;
    kind = in->sampled ? AW_LOG_DEPTH : kind;
    if (curve < 0)
        return AW_REFUSE("%s:%d: no column is called thickness, depth, top or bottom; name one so",
                         in->log.path, in->log.header_line);
    AW_TRY(aw_log_values(in->pool, &in->log, curve, kind, &in->curves[kind], error));
    double *x = in->curves[kind];
    int last = in->rows - 1;
    if (kind != AW_LOG_THICKNESS)
        for (int row = 0, downward = x[0] <= 0 && x[last] <= 0; row <= last && downward; row++)
            x[row] = -x[row];
    if (kind != AW_LOG_THICKNESS && x[last] < x[0])
        reverse_rows(in);
    if (kind == AW_LOG_DEPTH && !in->sampled)
        AW_TRY(interpret_depths(in, x, &kind, error));
    AW_NEW(in->pool, in->ends, in->rows);
    for (int row = 0; row <= last; row++) {
        bool open = row == last && kind >= AW_LOG_BOTTOM && !(x[row] > 0);
        if (!open &&
            !(kind == AW_LOG_THICKNESS ? x[row] > 0 : x[row] >= (row ? x[row - 1] : -INFINITY)))
            return REFUSE_ROW(row, "the %s is missing, 0 or out of order; correct it",
                              aw_log_meaning_name(kind));
        in->ends[row] = open                       ? INFINITY
                        : kind == AW_LOG_THICKNESS ? (row ? in->ends[row - 1] : 0) + x[row]
                        : kind == AW_LOG_BOTTOM    ? x[row]
                        : row == last              ? (in->sampled ? x[row] : INFINITY)
                        : in->sampled              ? (x[row] + x[row + 1]) / 2
                                                   : x[row + 1];
    }
    return AW_OK;
}

static double value_at(const reader *in, int meaning, int row)
{
    return in->curves[meaning] ? in->curves[meaning][row] : NAN;
}

/* Poisson's ratio supplies a speed that a row lacks. */
static void complete_speeds(const reader *in, int row, double speeds[2])
{
    double poisson = value_at(in, AW_LOG_POISSON, row),
           ratio = sqrt((2 - 2 * poisson) / (1 - 2 * poisson));
    speeds[0] = aw_or(value_at(in, AW_LOG_CP, row), value_at(in, AW_LOG_CS, row) * ratio);
    speeds[1] = aw_or(value_at(in, AW_LOG_CS, row), speeds[0] / ratio);
}

static bool is_whole(const reader *in, int row)
{
    double speeds[2];
    complete_speeds(in, row, speeds);
    return aw_given(speeds[0] + speeds[1] + value_at(in, AW_LOG_DENSITY, row));
}

static aw_status choose_rows(reader *in, aw_error *error)
{
    const aw_profile_file *keys = &in->model->domain.profile;
    int first = 0, last = in->rows - 1;
    while (in->sampled && first <= last && !is_whole(in, first))
        first++;
    while (in->sampled && first < last && !is_whole(in, last))
        last--;
    if (first > last)
        return REFUSE_KEY("file",
                          "no row of %s has both its speeds and its density; give the profile "
                          "other columns, or values",
                          in->log.path);
    const double *depths = in->curves[AW_LOG_DEPTH];
    double top = in->sampled ? depths[first] : 0, bottom = in->sampled ? depths[last] : INFINITY;
    double slack = in->sampled && first < last ? (bottom - top) / (last - first) : 0;
    double from = aw_or(keys->from, top), to = aw_or(keys->to, bottom);
    if (from < top - slack || to > bottom + slack || from > to)
        return REFUSE_KEY(aw_given(keys->from) ? "from" : "to",
                          "the depths from %.7g to %.7g m are not within those that %s has values "
                          "for, %.7g to %.7g m; correct from and to",
                          from, to, in->log.path, top, bottom);
    if (first > 0 && !aw_given(keys->from))
        AW_TRY(AW_NOTE_OF(in->model, "%s lacks values above %.7g m, so the profile starts there",
                          in->log.path, top));
    if (last < in->rows - 1 && !aw_given(keys->to))
        AW_TRY(AW_NOTE_OF(in->model, "%s lacks values below %.7g m, so the profile ends there",
                          in->log.path, bottom));
    while (first < last && (in->ends[first] <= 0 ||
                            (in->sampled ? depths[first] < from - 1e-6 : in->ends[first] <= from)))
        first++;
    while (last > first && (in->sampled ? depths[last] > to + 1e-6 : in->ends[last - 1] >= to))
        last--;
    in->ends[last] = aw_or(keys->to, in->ends[last]);
    in->model->known_depths = (aw_range){from - slack, to + slack};
    in->first = first;
    in->count = last - first + 1;
    return AW_OK;
}

/* Fills a curve's short gaps with a straight line. */
static aw_status bridge(const reader *in, int meaning, aw_error *error)
{
    double *values = in->curves[meaning];
    const double *depths = in->curves[AW_LOG_DEPTH];
    int gaps = 0;
    double widest = 0, where = 0;
    for (int row = in->first; row < in->first + in->count; row++) {
        if (aw_given(values[row]))
            continue;
        int before = row, after = row;
        while (before > 0 && !aw_given(values[before]))
            before--;
        while (after < in->rows - 1 && !aw_given(values[after]))
            after++;
        double width = depths[after] - depths[before];
        if (width > longest_gap || !aw_given(values[before] + values[after])) {
            if (meaning <= AW_LOG_CS && in->curves[AW_LOG_POISSON]) {
                AW_TRY(AW_NOTE_OF(in->model, "from %.7g to %.7g m, %s is taken from poisson",
                                  depths[before], depths[after], aw_log_meaning_name(meaning)));
                row = after;
                continue;
            }
            return REFUSE_ROW(row,
                              "the %s has a gap from %.7g to %.7g m, and only those up to %g m are "
                              "bridged; leave it out with from and to, or fill it in",
                              aw_log_meaning_name(meaning), depths[before], depths[after],
                              longest_gap);
        }
        for (int k = before + 1; k < after; k++)
            values[k] = values[before] + (values[after] - values[before]) *
                                             (width > 0 ? (depths[k] - depths[before]) / width : 0);
        where = width >= widest ? depths[before] : where;
        widest = fmax(widest, width);
        gaps++;
    }
    return gaps ? AW_NOTE_OF(in->model,
                             "%d gap%s in the %s of %s bridged; the longest is from %.7g to %.7g m",
                             gaps, gaps > 1 ? "s" : "", aw_log_meaning_name(meaning), in->log.path,
                             where, where + widest)
                : AW_OK;
}

static aw_status add_stratum(const reader *in, int row, aw_error *error)
{
    double speeds[2], damping = value_at(in, AW_LOG_DAMPING, row);
    complete_speeds(in, row, speeds);
    double q = aw_or(value_at(in, AW_LOG_Q, row), damping > 0 ? 0.5 / damping : INFINITY);
    aw_stratum s = {in->ends[row],
                    speeds[0],
                    speeds[1],
                    value_at(in, AW_LOG_DENSITY, row),
                    q,
                    aw_or(value_at(in, AW_LOG_QS, row), q),
                    in->model->domain.profile.reference_frequency};
    if (!is_whole(in, row))
        return REFUSE_ROW(
            row,
            "this layer lacks its density, or two of cp, cs and Poisson's ratio; fill them in");
    if (!(3 * s.cp * s.cp > 4 * s.cs * s.cs))
        return REFUSE_ROW(row,
                          "no solid has cp = %.5g m/s with cs = %.5g m/s; correct the row, or "
                          "leave it out with from and to",
                          s.cp, s.cs);
    if (s.density < 100 || s.density > 25000 || s.cp < 20 || s.cp > 2e4 || (s.cs > 0 && s.cs < 5) ||
        fmin(s.qp, s.qs) <= 1)
        return REFUSE_ROW(row,
                          "no ground has cp = %.5g m/s, cs = %.5g m/s, a density of %.5g kg/m3 and "
                          "Q = %g; check the columns' units",
                          s.cp, s.cs, s.density, s.qs);
    AW_APPEND(in->model->pool, in->model->strata, s);
    double diameter = value_at(in, AW_LOG_DIAMETER, row);
    if (in->model->hole.material && !(diameter >= 0.01 && diameter <= 3))
        return REFUSE_ROW(row, "no hole has a diameter of %g m; check its unit", diameter);
    if (in->model->hole.material)
        AW_APPEND(in->model->pool, in->model->hole.diameters, diameter);
    return AW_OK;
}

static aw_status check_poisson_is_used(const reader *in, aw_error *error)
{
    bool used = !in->model->domain.profile.poisson;
    for (int row = in->first; row < in->first + in->count; row++)
        used = used || !aw_given(value_at(in, AW_LOG_CP, row) + value_at(in, AW_LOG_CS, row));
    return used ? AW_OK
                : AW_WARN(in->model, "no-effect",
                          "the profile's poisson has no effect, as every row has both "
                          "speeds; remove it");
}

aw_status aw_strata_warn_of_depths(aw_model *model, aw_error *error)
{
    aw_range known = model->known_depths, used = {INFINITY, -INFINITY};
    for (int k = 0; k < model->loads.count + model->stations.count; k++) {
        double depth =
            0 - (k < model->loads.count ? model->loads.items[k].z
                                        : model->stations.items[k - model->loads.count].at.z);
        used = (aw_range){fmin(used.low, depth), fmax(used.high, depth)};
    }
    if (!model->strata.count || (used.low >= known.low && used.high <= known.high))
        return AW_OK;
    bool all = used.high < known.low || used.low > known.high;
    return AW_WARN(
        model, "outside-profile",
        "%sthe loads and receivers lie outside the profile's depths, in ground that only "
        "repeats its %s row: they are from %.7g to %.7g m deep, and it goes from %.7g to "
        "%.7g m; check their z and its unit, and the profile's from and to",
        all ? "" : "some of ", used.low < known.low ? "first" : "last", used.low, used.high,
        fmax(known.low, 0), known.high);
}

aw_status aw_strata_read(aw_model *model, aw_error *error)
{
    AW_SCRATCH(scratch);
    reader in = {model, &scratch};
    aw_profile_file *keys = &model->domain.profile;
    char *bytes = NULL;
    size_t size = 0;
    AW_TRY(aw_file_read(&scratch, keys->file, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    AW_TRY(aw_log_parse(&scratch, keys->file, bytes, size, keys->block > 0 ? keys->block : 0, true,
                        &in.log, error));
    in.rows = in.log.lines.count;
    if (in.log.blocks > 1 && keys->block < 0)
        AW_TRY(AW_NOTE_OF(model,
                          "the profile is the first of the %d models in %s; block picks another",
                          in.log.blocks, keys->file));
    aw_status status = find_properties(&in, error);
    if (error)
        for (int i = 0; i < in.log.warnings.count && status == AW_BAD_INPUT; i++)
            aw_say(error, "%s. Note that %s", error->message, in.log.warnings.items[i]);
    AW_TRY(status);
    AW_TRY(find_ends(&in, error));
    for (int i = 0; i < in.log.warnings.count; i++)
        AW_TRY(AW_WARN(model, "ambiguous-file", "%s", in.log.warnings.items[i]));
    for (int i = 0; i < in.log.notes.count; i++)
        AW_TRY(AW_NOTE_OF(model, "%s", in.log.notes.items[i]));
    AW_TRY(choose_rows(&in, error));
    if (in.sampled)
        for (int k = 0; k < AW_LOG_PROPERTIES; k++)
            if (in.curves[k] && k != AW_LOG_POISSON)
                AW_TRY(bridge(&in, k, error));
    AW_TRY(check_poisson_is_used(&in, error));
    for (int row = in.first; row < in.first + in.count; row++)
        AW_TRY(add_stratum(&in, row, error));
    if (aw_given(keys->reference_frequency) && !in.curves[AW_LOG_Q] && !in.curves[AW_LOG_QS] &&
        !in.curves[AW_LOG_DAMPING] && !keys->q)
        return AW_REFUSE_AT(model, "domain.profile.reference_frequency",
                            "reference_frequency means nothing without Q; add q, or remove it");
    *keys = (aw_profile_file){.from = NAN, .to = NAN, .reference_frequency = NAN, .block = -1};
    return AW_OK;
}
