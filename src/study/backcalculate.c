/* aw_backcalculate(): fits the basins that its folder lacks. */
#include "base/hash.h"
#include "study/conditions.h"
#include "study/handles.h"
#include "study/journal.h"
#include "study/survey_table.h"
#include "text/words.h"

#include <inttypes.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    aw_pool *pool;
    const aw_backcalculate_options *how;
    const aw_options *options;
    aw_case *base;
    aw_basins basins;
    aw_free_key keys[AW_MAX_FREE_KEYS];
    aw_basin_fitter fitter;
    aw_conditions conditions;
    int current;
} surveyor;

static bool report_progress(long done, long total, void *context)
{
    const surveyor *s = context;
    (void)done, (void)total;
    return s->options->progress &&
           s->options->progress(s->current, s->basins.count, s->options->context);
}

/* All that a basin's outcome depends on. */
static aw_status identify(const surveyor *s, const aw_basin *basin, const aw_case *subject,
                          uint64_t *out, aw_error *error)
{
    /* The first version whose stations still hold. Raise it only when they no longer do. */
    static const char since[] = "0.1.0";
    char digits[17];
    AW_TRY(aw_case_fingerprint(subject, digits, error));
    uint64_t hash = aw_hash(aw_hash(0, since, strlen(since)), digits, sizeof digits);
    hash =
        aw_hash(aw_hash(hash, &basin->force, sizeof basin->force), basin->used, sizeof basin->used);
    hash = aw_hash(hash, basin->measured, sizeof basin->measured);
    if (s->how->pulse)
        hash = aw_hash(hash, s->fitter.pulses, sizeof s->fitter.pulses);
    if (s->how->flag_above)
        hash = aw_hash(hash, &s->fitter.flag_above, sizeof s->fitter.flag_above);
    *out = aw_free_keys_hash(hash, s->keys, s->fitter.count);
    return AW_OK;
}

static aw_phrase entry_of(uint64_t identity)
{
    return aw_phrase_of("basin-%016" PRIx64, identity);
}

static int sensors_in_use(const aw_basin *basin)
{
    int count = 0;
    for (int k = 0; k < basin->sensors; k++)
        count += basin->used[k];
    return count;
}

/* What a release kept stands. It gains the covariance, and ranges that cover the pulse. */
static void take_earlier(const surveyor *s, const aw_basin *basin, aw_basin_outcome *out)
{
    const aw_basin_outcome fresh = *out;
    if (!aw_journal_get(s->options->folder, entry_of(out->identity).text, out->identity, out,
                        offsetof(aw_basin_outcome, covariance)))
        return;
    out->state = AW_BASIN_KEPT;
    for (int j = 0; j < s->fitter.count && !isnan(*s->fitter.pulses) && isnan(basin->pulse); j++) {
        out->keys[j].low = fmin(out->keys[j].low, fresh.keys[j].low);
        out->keys[j].high = fmax(out->keys[j].high, fresh.keys[j].high);
    }
}

static aw_status solve_basin(const surveyor *s, const aw_basin *basin, aw_basin_outcome *out,
                             aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case *subject = NULL;
    uint64_t identity = 0;
    if (!(basin->force > 0))
        return AW_REFUSE("line %d gives no load; correct it, or remove it", basin->drop->line);
    if (sensors_in_use(basin) < s->fitter.count)
        return AW_REFUSE("only %d sensors are left for %d free keys; check line %d, or free fewer",
                         sensors_in_use(basin), s->fitter.count, basin->drop->line);
    AW_TRY(aw_basin_case(&scratch, s->base, basin, &subject, error));
    AW_TRY(aw_conditions_apply(&s->conditions, basin, subject, error));
    AW_TRY(identify(s, basin, subject, &identity, error));
    if (aw_journal_get(s->options->folder, entry_of(identity).text, identity, out, sizeof *out)) {
        out->state = AW_BASIN_KEPT;
        return AW_OK;
    }
    AW_TRY(aw_basin_fit(&s->fitter, basin, subject, out, error));
    out->state = AW_BASIN_SOLVED;
    out->identity = identity;
    take_earlier(s, basin, out);
    return aw_journal_put(s->options->folder, entry_of(identity).text, identity, out, sizeof *out,
                          false, error);
}

static bool do_basin(int index, void *record, void *context)
{
    surveyor *s = context;
    aw_basin_outcome *outcome = record;
    aw_error error = {""};
    s->current = index;
    aw_status status = solve_basin(s, &s->basins.items[index], outcome, &error);
    if (status != AW_OK) {
        outcome->state = status == AW_INTERRUPTED ? AW_BASIN_INTERRUPTED : AW_BASIN_FAILED;
        aw_print(outcome->message, sizeof outcome->message, "%s", error.message);
    }
    return status == AW_INTERRUPTED;
}

/* The file's load replaces the disk's, so the case need not give one. */
static aw_status derive_base(surveyor *s, const aw_case *subject, aw_error *error)
{
    static const char *const settings[][2] = {
        {"receivers", "null"}, {"design", "null"},    {"output.quantities", "[uz]"},
        {"loads.0.x", "null"}, {"loads.0.y", "null"}, {"loads.0.azimuth", "null"},
        {"loads.0.r", "null"}};
    const aw_drop *drop = s->basins.items->drop;
    double force = NAN, pressure = NAN;
    AW_TRY(aw_owned_lean_case(s->pool, subject, &s->base, error));
    for (int k = 0; k < AW_COUNT(settings); k++)
        AW_TRY(aw_case_set(s->base, settings[k][0], settings[k][1], error));
    if (aw_case_check_key(s->base, "", NULL) != AW_OK && !isnan(drop->radius)) {
        aw_case *plated = NULL;
        AW_TRY(aw_owned_case(s->pool, s->base, &plated, error));
        if (aw_case_set_number(plated, "loads.0.radius", drop->radius, NULL) == AW_OK &&
            aw_case_check_key(plated, "", NULL) == AW_OK)
            s->base = plated;
    }
    AW_TRY(aw_conditions_find(s->pool, s->base, s->how, &s->conditions, error));
    AW_TRY(aw_tighten(s->base, error));
    AW_TRY(aw_case_get_number(s->base, "loads.0.force", &force, error));
    AW_TRY(aw_case_get_number(s->base, "loads.0.pressure", &pressure, error));
    if (isnan(force) && isnan(pressure) && aw_case_check(s->base, NULL) != AW_OK)
        AW_TRY(aw_case_set(s->base, "loads.0.force", "1", error));
    return aw_case_check(s->base, error);
}

static aw_status read_keys(surveyor *s, aw_error *error)
{
    const aw_drop *drop = s->basins.items->drop;
    for (int k = 0; k < drop->settings; k++)
        AW_TRY(aw_case_check_key(s->base, drop->keys[k], error));
    for (int j = 0; j < s->how->free_count; j++) {
        AW_TRY(aw_free_key_read(s->pool, s->base, s->how->free[j], s->keys, j, error));
        bool given = aw_same_start(s->keys[j].key, "loads.0.", 8) &&
                     !aw_same_start(s->keys[j].key, "loads.0.signal", 14);
        for (int k = 0; k < drop->settings; k++)
            given = given || aw_same_word(drop->keys[k], s->keys[j].key);
        if (given)
            return AW_REFUSE("--free %s: the data gives this at each station; fix it, or take it "
                             "out of --columns",
                             s->keys[j].key);
    }
    return AW_OK;
}

/* Planning one case also loads what it needs once, before the workers are forked. */
static aw_status check_case(surveyor *s, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_basin sample = s->basins.items[0];
    aw_drop bare = *sample.drop;
    aw_case *subject = NULL;
    aw_plan *plan = NULL;
    double radius = NAN;
    bare.settings = 0;
    sample.drop = &bare;
    for (int k = 0; k < sample.sensors; k++)
        sample.used[k] = sample.used[k] || (!sensors_in_use(&sample) && !isnan(sample.offsets[k]));
    AW_TRY(aw_basin_case(&scratch, s->base, &sample, &subject, error));
    AW_TRY(aw_owned_plan(&scratch, s->fitter.session, subject, &plan, error));
    AW_TRY(aw_case_get_number(subject, "loads.0.radius", &radius, error));
    if (aw_case_has(subject, "speed") || aw_case_has(subject, "frequencies") ||
        aw_case_has(subject, "loads.0.drop"))
        return AW_REFUSE("backcalculate fits the peaks under the file's force, in a static or a "
                         "transient case; remove speed, frequencies or drop, or use axiwave fit");
    if (isnan(radius) || !(fabs(aw_plan_peak_load(plan, 0)) > 0) ||
        !isnan(aw_plan_peak_load(plan, 1)))
        return AW_REFUSE("backcalculate needs a case about an axis whose one load is a disk, of "
                         "any force but 0; change its loads or its geometry");
    for (int i = 0; i < aw_plan_warning_count(plan); i++)
        AW_TRY(
            aw_texts_add(s->pool, &s->conditions.warnings, error, "%s", aw_plan_warning(plan, i)));
    return AW_OK;
}

static aw_status prepare(surveyor *s, const aw_session *session, const aw_case *subject, bool first,
                         aw_error *error)
{
    const aw_backcalculate_options *how = s->how;
    aw_drops *drops = NULL;
    if (!how->data || how->free_count < 1 || how->free_count > AW_MAX_FREE_KEYS)
        return AW_REFUSE("backcalculate needs --data FILE, and from 1 to %d of --free KEY=LOW,HIGH",
                         AW_MAX_FREE_KEYS);
    AW_TRY(aw_owned_drops(s->pool, how->data, how->columns, &drops, error));
    if (first)
        for (int i = 0; aw_drops_warning(drops, i); i++)
            aw_tell(s->options, AW_WARNING, aw_drops_warning(drops, i));
    AW_TRY(aw_survey_basins(s->pool, drops, how, &s->basins, error));
    AW_TRY(derive_base(s, subject, error));
    if (first && (aw_case_has(subject, "receivers") || aw_case_has(subject, "output.quantities")))
        aw_tell(
            s->options, AW_NOTE,
            "the case's own receivers and quantities are not used, as backcalculate fits the "
            "deflections at the file's sensors; for strains, run the case with a station's moduli");
    AW_TRY(read_keys(s, error));
    s->fitter = (aw_basin_fitter){
        NULL, s->keys, how->free_count, {.progress = report_progress, .context = s}};
    AW_TRY(aw_owned_session(s->pool, session, how->workers, &s->fitter.session, error));
    AW_TRY(
        aw_conditions_settle(s->pool, s->base, how, s->basins, &s->fitter, &s->conditions, error));
    AW_TRY(check_case(s, error));
    if (first) {
        aw_tell_all(s->options, AW_NOTE, s->conditions.notes);
        aw_tell_all(s->options, AW_WARNING, s->conditions.warnings);
    }
    for (int i = 0; aw_drops_warning(drops, i); i++)
        AW_APPEND(s->pool, s->conditions.warnings, aw_drops_warning(drops, i));
    return AW_OK;
}

static aw_status deliver(const surveyor *s, const aw_survey_outcome *survey, aw_folder *folder,
                         aw_error *error)
{
    aw_texts kept = {0};
    AW_TRY(aw_survey_stage(survey, folder, error));
    AW_TRY(aw_folder_commit(folder, error));
    AW_NEW(s->pool, kept.items, s->basins.count);
    for (; kept.count < s->basins.count; kept.count++)
        AW_TRY(aw_pool_print(s->pool, &kept.items[kept.count], error, "%s",
                             entry_of(survey->outcomes[kept.count].identity).text));
    aw_journal_clear(s->options->folder, "basin-", kept);
    return AW_OK;
}

/* A basin that equals one of this run has found its outcome in the folder, but it was not there
 * before. */
static aw_status count_twins_as_solved(aw_basin_outcome *outcomes, int count, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_texts solved = {0};
    for (int i = 0; i < count; i++)
        if (outcomes[i].state == AW_BASIN_SOLVED) {
            AW_APPEND(&scratch, solved, NULL);
            AW_TRY(aw_pool_print(&scratch, &solved.items[solved.count - 1], error, "%s",
                                 entry_of(outcomes[i].identity).text));
        }
    aw_texts_sort(&solved);
    for (int i = 0; i < count; i++)
        if (outcomes[i].state == AW_BASIN_KEPT &&
            aw_texts_hold(&solved, entry_of(outcomes[i].identity).text))
            outcomes[i].state = AW_BASIN_SOLVED;
    return AW_OK;
}

aw_status aw_backcalculate(aw_session *session, const aw_case *subject,
                           const aw_backcalculate_options *how, const aw_options *options,
                           char **report, aw_error *error)
{
    static const char *const files[] = {"stations.csv", "basins.csv", "sections.csv",
                                        "survey.json"};
    AW_SCRATCH(pool);
    surveyor s = {&pool, how, options ? options : &(aw_options){0}};
    aw_folder *folder = NULL;
    aw_basin_outcome *outcomes = NULL;
    bool first = aw_session_rank(session) == 0;
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, prepare(&s, session, subject, first, error), error));
    AW_NEW(&pool, outcomes, s.basins.count);
    AW_TRY(aw_agree(
        session,
        first && s.options->folder
            ? aw_owned_folder(&pool, s.options->folder, AW_COUNT(files), files, &folder, error)
            : AW_OK,
        error));
    AW_TRY(aw_session_share(session, how->workers, s.basins.count, do_basin, &s, outcomes,
                            sizeof *outcomes, error));
    for (int i = 0; i < s.basins.count; i++)
        if (outcomes[i].state == AW_BASIN_INTERRUPTED) {
            aw_say(error, "interrupted; run the same command again to do what is missing");
            return AW_INTERRUPTED;
        }
    AW_TRY(aw_agree(session, count_twins_as_solved(outcomes, s.basins.count, error), error));
    const aw_survey_outcome survey = {s.basins, outcomes, s.keys,       how->free_count,
                                      subject,  how,      &s.conditions};
    AW_TRY(aw_agree(session, folder ? deliver(&s, &survey, folder, error) : AW_OK, error));
    AW_BUFFER(text);
    aw_status status = aw_survey_report(&survey, &text, error);
    AW_TRY(aw_hand_over_report(&text, report, error));
    return status;
}
