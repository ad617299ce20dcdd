/* aw_sonic_log(): solves the stations that its folder lacks. */
#include "base/hash.h"
#include "base/limits.h"
#include "study/handles.h"
#include "study/journal.h"
#include "study/log_table.h"
#include "text/numbers.h"

#include <string.h>

typedef struct {
    aw_pool *pool;
    const aw_options *options;
    const aw_session *whole;
    int workers;
    aw_logger logger;
    aw_sonic_outcome log;
    int current;
} logging;

static bool report_progress(long done, long total, void *context)
{
    const logging *l = context;
    (void)done, (void)total;
    return l->options->progress &&
           l->options->progress(l->current, l->log.count, l->options->context);
}

static aw_status keep(const char *path, uint64_t identity, const aw_log_station *station,
                      const aw_buffer *traces, aw_error *error)
{
    static const char *const files[] = {"receivers.csv"};
    AW_SCRATCH(scratch);
    aw_folder *folder = NULL;
    AW_TRY(traces->failed ? AW_OUT_OF_MEMORY
                          : aw_owned_folder(&scratch, path, 1, files, &folder, error));
    aw_journal_clear(path, "picks", (aw_texts){0});
    AW_TRY(aw_folder_put(folder, *files, traces->text, error));
    AW_TRY(aw_folder_commit(folder, error));
    return aw_journal_put(path, "picks", identity, station, sizeof *station, false, error);
}

static aw_status solve_station(logging *l, aw_log_station *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(traces);
    aw_case *subject = NULL;
    aw_tool tool;
    const char *path = NULL;
    char digits[17];
    AW_TRY(aw_log_case_at(&scratch, &l->logger, aw_log_depth(&l->log, l->current), &subject, &tool,
                          error));
    AW_TRY(aw_case_fingerprint(subject, digits, error));
    uint64_t identity = aw_hash(l->logger.tool.checked, digits, sizeof digits);
    if (l->options->folder)
        AW_TRY(aw_pool_print(&scratch, &path, error, "%s/%s", l->options->folder,
                             aw_log_traces_folder(&l->log, l->current).text));
    if (path && aw_folder_verify(path, NULL, NULL) == AW_OK &&
        aw_journal_get(path, "picks", identity, out, sizeof *out)) {
        out->state = AW_STATION_KEPT;
        return AW_OK;
    }
    aw_session *own = NULL; /* as a session keeps every mesh that it has made */
    AW_TRY(aw_owned_session(&scratch, l->whole, l->workers, &own, error));
    AW_TRY(aw_log_station_solve(&l->logger, own, subject, &tool,
                                &(aw_options){.progress = report_progress, .context = l}, out,
                                &traces, error));
    out->state = AW_STATION_SOLVED;
    return path ? keep(path, identity, out, &traces, error) : AW_OK;
}

static bool do_station(int index, void *record, void *context)
{
    logging *l = context;
    aw_log_station *station = record;
    aw_error error = {""};
    l->current = index;
    aw_status status = solve_station(l, station, &error);
    if (status != AW_OK) {
        station->state = status == AW_INTERRUPTED ? AW_STATION_STOPPED : AW_STATION_FAILED;
        aw_print(station->message, sizeof station->message, "%s", error.message);
    }
    return status == AW_INTERRUPTED;
}

static aw_status read_length(const char *option, const char *text, double *out, aw_error *error)
{
    if (!text)
        return AW_REFUSE("log needs %s; give --from DEPTH --to DEPTH --step LENGTH", option);
    return aw_quantity_read(text, "m", out, NULL) == AW_OK && *out >= 0 && isfinite(*out)
               ? AW_OK
               : AW_REFUSE("%s is '%s'; give a length that is not negative, such as \"6 in\"",
                           option, text);
}

static aw_status list_depths(logging *l, const aw_log_options *how, aw_error *error)
{
    static const double shortest = 1e-3;
    const aw_tool *tool = &l->logger.tool;
    double ends[2] = {0, 0};
    AW_TRY(read_length("--from", how->from, &ends[0], error));
    AW_TRY(read_length("--to", how->to, &ends[1], error));
    AW_TRY(read_length("--step", how->step, &l->log.step, error));
    if (l->log.step < shortest)
        return AW_REFUSE("--step is '%s'; give a length of 1 mm or more, such as \"6 in\"",
                         how->step);
    for (int k = 0; k < 2; k++)
        if (ends[k] < tool->shallowest || ends[k] > tool->deepest)
            return AW_REFUSE("%s is %.7g m, outside the profile, which goes from %.7g to %.7g m; "
                             "correct it or its unit",
                             k ? "--to" : "--from", ends[k], tool->shallowest, tool->deepest);
    double count = floor(fabs(ends[1] - ends[0]) / l->log.step + 1e-6) + 1;
    if (count > AW_MAX_SWEEP_CASES)
        return AW_REFUSE("this gives %.3g stations, past the limit of %d; lengthen --step", count,
                         AW_MAX_SWEEP_CASES);
    l->log.from = ends[0];
    l->log.step = copysign(l->log.step, ends[1] - ends[0]);
    l->log.count = (int)count;
    l->log.feet = strpbrk(how->from, "fF'") != NULL;
    return AW_OK;
}

/* The error of the picks covers the mesh and its extent only if each solve may choose them. */
static aw_status drop_keys(logging *l, aw_case *base, aw_error *error)
{
    static const char *const chosen[] = {"mesh",
                                         "pml",
                                         "domain.z",
                                         "domain.radius",
                                         "time.step",
                                         "time.max_frequency",
                                         "time.late_frequency",
                                         "integration"};
    static const char *const unwritten[][2] = {
        {"output.snapshots", "0"}, {"output.energy", "false"}, {"output.segy", "false"}};
    for (int k = 0; k < AW_COUNT(chosen); k++)
        if (aw_case_has(base, chosen[k])) {
            AW_TRY(aw_texts_add(l->pool, &l->log.notes, error,
                                "%s is dropped, as log chooses that for each solve", chosen[k]));
            AW_TRY(aw_case_set(base, chosen[k], "null", error));
        }
    for (int k = 0; k < AW_COUNT(unwritten); k++) {
        const char *given = aw_case_get_text(base, unwritten[k][0]);
        if (aw_case_has(base, unwritten[k][0]) &&
            !(given && strcasecmp(given, unwritten[k][1]) == 0))
            AW_TRY(aw_texts_add(l->pool, &l->log.notes, error,
                                "%s is dropped, as a log keeps only its traces", unwritten[k][0]));
        AW_TRY(aw_case_set(base, unwritten[k][0], unwritten[k][1], error));
    }
    return AW_OK;
}

static aw_status derive_base(logging *l, const aw_case *subject, aw_error *error)
{
    static const double fewest_samples = 5, usual_samples = 20; /* in a central period */
    aw_logger *logger = &l->logger;
    aw_case *base = NULL;
    double interval = NAN;
    AW_TRY(aw_case_tool(subject, &logger->tool, error));
    AW_TRY(aw_case_get_number(subject, "tolerance", &logger->tolerance, error));
    AW_TRY(aw_case_get_number(subject, "output.interval", &interval, error));
    if (interval * logger->tool.frequency > 1 / fewest_samples)
        return AW_REFUSE("output.interval is too long to pick a wave of %.3g Hz; give at most "
                         "%.2g s, or remove it",
                         logger->tool.frequency, 1 / (fewest_samples * logger->tool.frequency));
    logger->windowed = aw_case_has(subject, "output.window");
    AW_TRY(aw_owned_case(l->pool, subject, &base, error));
    logger->base = base;
    AW_TRY(drop_keys(l, base, error));
    AW_TRY(aw_make_list(base, "loads", NULL, error));
    AW_TRY(aw_make_list(base, "receivers", NULL, error));
    if (!aw_case_has(base, "output.quantities"))
        AW_TRY(aw_case_set(base, "output.quantities", "[p]", error));
    if (isnan(interval))
        AW_TRY(aw_case_set_number(base, "output.interval",
                                  aw_rounded(1 / (usual_samples * logger->tool.frequency), 1),
                                  error));
    return aw_case_set(base, "error_check", "false", error);
}

/* Every station is validated first, so that a fault of the input costs no work. */
static aw_status prepare(logging *l, const aw_session *whole, const aw_case *subject,
                         const aw_log_options *how, aw_error *error)
{
    AW_TRY(derive_base(l, subject, error));
    AW_TRY(list_depths(l, how, error));
    for (int i = 0; i < l->log.count; i++) {
        AW_SCRATCH(scratch);
        aw_case *moved = NULL;
        aw_tool tool;
        aw_error cause;
        aw_status status =
            aw_log_case_at(&scratch, &l->logger, aw_log_depth(&l->log, i), &moved, &tool, &cause);
        if (status != AW_OK) {
            aw_say(error, "with the array at %.7g m: %s", aw_log_depth(&l->log, i), cause.message);
            return status;
        }
    }
    l->whole = whole;
    l->workers = how->workers;
    return AW_OK;
}

static aw_status conclude(logging *l, aw_error *error)
{
    int warned = 0, first = 0, blank = 0;
    for (int i = l->log.count - 1; i >= 0; i--) {
        aw_log_station *own = &l->log.stations[i];
        bool solved = own->state == AW_STATION_SOLVED || own->state == AW_STATION_KEPT;
        if (own->state == AW_STATION_STOPPED) {
            aw_say(error, "interrupted; run the same command again to do what is missing");
            return AW_INTERRUPTED;
        }
        if (own->state == AW_STATION_LOST)
            aw_print(own->message, sizeof own->message, "its worker died; check the memory");
        warned += solved && *own->message;
        first = solved && *own->message ? i : first;
        blank += solved && isnan(own->arrivals[l->logger.tool.order ? AW_SHEAR : 0].slowness);
    }
    if (blank)
        AW_TRY(
            aw_texts_add(l->pool, &l->log.warnings, error,
                         "%d of %d stations have no %s, as the wave is not coherent or the record "
                         "ends before it; look at their traces",
                         blank, l->log.count, l->logger.tool.order ? "DTS" : "DTC"));
    return warned ? aw_texts_add(l->pool, &l->log.warnings, error,
                                 "%d of %d stations have a warning, the first at %.7g m: %s",
                                 warned, l->log.count, aw_log_depth(&l->log, first),
                                 l->log.stations[first].message)
                  : AW_OK;
}

static aw_status deliver(const logging *l, aw_folder *folder, aw_error *error)
{
    AW_TRY(aw_log_stage(&l->log, folder, error));
    return aw_folder_commit(folder, error);
}

aw_status aw_sonic_log(aw_session *session, const aw_case *subject, const aw_log_options *how,
                       const aw_options *options, char **report, aw_error *error)
{
    static const char *const files[] = {"log.csv", "log.las", "log.json"};
    AW_SCRATCH(pool);
    AW_BUFFER(text);
    logging l = {&pool, options ? options : &(aw_options){0}, .log = {&l.logger, subject}};
    aw_folder *folder = NULL;
    bool first = aw_session_rank(session) == 0;
    how = how ? how : &(aw_log_options){0};
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, prepare(&l, session, subject, how, error), error));
    if (first)
        aw_tell_all(l.options, AW_NOTE, l.log.notes);
    AW_TRY(aw_agree(
        session,
        first && l.options->folder
            ? aw_owned_folder(&pool, l.options->folder, AW_COUNT(files), files, &folder, error)
            : AW_OK,
        error));
    AW_NEW(&pool, l.log.stations, l.log.count);
    AW_TRY(aw_session_share(session, how->workers, l.log.count, do_station, &l, l.log.stations,
                            sizeof *l.log.stations, error));
    AW_TRY(conclude(&l, error));
    if (first)
        aw_tell_all(l.options, AW_WARNING, l.log.warnings);
    AW_TRY(aw_agree(session, folder ? deliver(&l, folder, error) : AW_OK, error));
    aw_status status = aw_log_report(&l.log, &text, error);
    AW_TRY(aw_hand_over_report(&text, report, error));
    return status;
}
