/* aw_design(): finds the life of the stations that its folder lacks. */
#include "base/file.h"
#include "base/hash.h"
#include "study/design_table.h"
#include "study/handles.h"
#include "study/journal.h"
#include "text/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    aw_pool *pool;
    const aw_options *options;
    aw_designer own;
    aw_design_outcome outcome;
    aw_case *base;
    int corrected; /* the key that follows the temperature; or -1 */
    uint64_t identity;
    int current;
} designing;

static bool report_progress(long done, long total, void *context)
{
    const designing *d = context;
    (void)done, (void)total;
    return d->options->progress &&
           d->options->progress(d->current, d->own.road.stations.count, d->options->context);
}

static aw_phrase entry_of(uint64_t identity)
{
    return aw_phrase_of("life-%016" PRIx64, identity);
}

static aw_status find_values(const designing *d, const aw_road_station *station, double *values,
                             aw_life *life, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_designer *own = &d->own;
    aw_case *copy = NULL;
    for (int j = 0; j < own->fitted_count; j++)
        values[j] = station->values[own->fitted[j]];
    if (own->road.settings.count)
        AW_TRY(aw_owned_case(&scratch, d->base, &copy, error));
    for (int k = 0, j = own->fitted_count; k < own->road.settings.count && j < own->keys.count; k++)
        if (own->keys.items[j] == own->road.settings.items[k]) {
            AW_TRY(aw_case_set(copy, own->keys.items[j], station->settings[k], error));
            AW_TRY(aw_case_get_number(copy, own->keys.items[j], &values[j], error));
            j++;
        }
    if (d->corrected >= 0 && isnan(station->temperature))
        aw_life_remark(life, "it has no temperature, so its modulus is not corrected");
    else if (d->corrected >= 0)
        values[d->corrected] *=
            pow(10, own->criteria.temperature.slope *
                        (own->criteria.temperature.celsius - station->temperature));
    return AW_OK;
}

static aw_status solve_station(const designing *d, const aw_road_station *station, aw_life *out,
                               aw_error *error)
{
    double values[AW_MOST_DESIGN_KEYS + 1] = {0};
    AW_TRY(find_values(d, station, values, out, error));
    uint64_t identity = aw_hash(aw_hash(aw_hash(d->identity, values, sizeof values),
                                        &station->covariance, sizeof station->covariance),
                                out->message, strlen(out->message));
    if (aw_journal_get(d->options->folder, entry_of(identity).text, identity, out, sizeof *out)) {
        out->state = AW_LIFE_KEPT;
        return AW_OK;
    }
    AW_TRY(aw_life_find(&d->own, station, values, out, error));
    out->state = AW_LIFE_FOUND;
    out->identity = identity;
    return aw_journal_put(d->options->folder, entry_of(identity).text, identity, out, sizeof *out,
                          false, error);
}

static bool do_station(int index, void *record, void *context)
{
    designing *d = context;
    const aw_road_station *station = &d->own.road.stations.items[index];
    aw_life *life = record;
    aw_error error = {""};
    d->current = index;
    life->state = AW_LIFE_UNFITTED;
    aw_status status = isnan(*station->values) ? AW_OK : solve_station(d, station, life, &error);
    if (status != AW_OK) {
        life->state = status == AW_INTERRUPTED ? AW_LIFE_INTERRUPTED : AW_LIFE_FAILED;
        aw_life_remark(life, error.message);
    }
    return status == AW_INTERRUPTED;
}

static aw_status derive_base(designing *d, const aw_case *subject, aw_error *error)
{
    const char *analysis = aw_case_get_text(subject, "analysis");
    if (!aw_case_has(subject, "design"))
        return AW_REFUSE(
            "the case lacks the key 'design'; add its passes and criteria, as docs/case.md says");
    if (!analysis || !(aw_same_word(analysis, "static") || aw_same_word(analysis, "moving")))
        return AW_REFUSE("design takes the strains under wheels that stand or roll; give the case "
                         "analysis: static or analysis: moving, and the wheels as its loads");
    if (!aw_case_has(subject, "domain.layers"))
        return AW_REFUSE(
            "design needs layers with the names of their materials; give domain.layers");
    if (aw_case_has(subject, "receivers") || aw_case_has(subject, "output.quantities"))
        AW_TRY(aw_texts_add(d->pool, &d->outcome.notes, error,
                            "the case's own receivers and quantities are not used, as design finds "
                            "the critical places"));
    AW_TRY(aw_owned_lean_case(d->pool, subject, &d->base, error));
    AW_TRY(aw_case_set(d->base, "output.quantities", "[eh, ezz]", error));
    AW_TRY(aw_case_set(d->base, "receivers", "[{name: surface, r: 0, z: 0}]", error));
    if (aw_case_has(subject, "speed"))
        AW_TRY(aw_case_set(d->base, "time", "null", error));
    AW_TRY(aw_case_check(d->base, error));
    AW_TRY(aw_make_list(d->base, "design.criteria", NULL, error));
    AW_TRY(aw_make_list(d->base, "domain.layers", NULL, error));
    AW_TRY(aw_tighten(d->base, error));
    AW_TRY(aw_case_get_number(d->base, "tolerance", &d->own.tolerance, error));
    return aw_criteria_read(d->pool, d->base, &d->own.criteria, error);
}

/* The deflectometer's own load is no part of the pavement, and nor is the temperature of its day.
 */
static aw_status list_keys(designing *d, aw_error *error)
{
    aw_designer *own = &d->own;
    const aw_road *road = &own->road;
    const char *warmed = own->criteria.temperature.material;
    d->corrected = -1;
    for (int j = 0; j < road->key_count + road->settings.count; j++) {
        const char *key = j < road->key_count ? road->keys[j].key
                                              : road->settings.items[j - road->key_count],
                   *last = strrchr(key, '.');
        double value = NAN;
        if (aw_same_start(key, "loads.", strlen("loads.")) ||
            (last && aw_same_word(last, ".temperature")))
            continue;
        if (aw_case_get_number(d->base, key, &value, NULL) != AW_OK || isnan(value) ||
            own->keys.count == AW_MOST_DESIGN_KEYS)
            return AW_REFUSE(
                "--stations: each station has its own %s, and the case gives no number there to "
                "replace; add that key, and keep the survey's materials and layers",
                key);
        for (int k = 0; k < 3 && warmed; k++)
            if (aw_same_word(key, aw_phrase_of("materials.%s.%s", warmed,
                                               (const char *[]){"young", "E", "shear"}[k])
                                      .text) &&
                j < road->key_count)
                d->corrected = own->keys.count;
        if (j < road->key_count)
            own->fitted[own->fitted_count++] = j;
        AW_APPEND(d->pool, own->keys, key);
    }
    if (warmed && d->outcome.survey && d->corrected < 0)
        return AW_REFUSE("design.temperature corrects the fitted modulus of '%s', and the survey "
                         "fitted none; remove it, or free materials.%s.young",
                         warmed, warmed);
    return AW_OK;
}

static aw_status tell_of_stations(designing *d, aw_error *error)
{
    const aw_designer *own = &d->own;
    int failed = 0, cold = 0, count = own->road.stations.count;
    for (const aw_road_station *s = own->road.stations.items; s < own->road.stations.items + count;
         s++) {
        failed += isnan(*s->values) != 0;
        cold += isnan(s->temperature) && !isnan(*s->values);
    }
    if (failed)
        AW_TRY(aw_texts_add(
            d->pool, &d->outcome.warnings, error,
            "%d of %d stations have no moduli, as their fit failed, and so have no design", failed,
            count));
    if (d->corrected >= 0 && cold)
        AW_TRY(aw_texts_add(
            d->pool, &d->outcome.warnings, error,
            "%d of %d stations have no temperature, so their moduli are not corrected; "
            "backcalculate with --temperature surface or air, if the file has those",
            cold, count));
    if (d->corrected >= 0 && cold < count - failed)
        return aw_texts_add(
            d->pool, &d->outcome.notes, error,
            "%s is corrected from each station's temperature to %.4g degC, by %g decades a degree",
            own->keys.items[d->corrected], own->criteria.temperature.celsius,
            own->criteria.temperature.slope);
    if (own->criteria.temperature.material && !d->outcome.survey)
        return aw_texts_add(d->pool, &d->outcome.notes, error,
                            "design.temperature corrects the moduli of --stations, so the case's "
                            "own are taken as they are");
    if (!own->criteria.temperature.material && d->outcome.survey && cold < count - failed)
        return aw_texts_add(d->pool, &d->outcome.notes, error,
                            "the fitted moduli are taken as they were on the day; "
                            "design.temperature corrects them");
    return AW_OK;
}

/* Under an overlay each layer's number is one more. */
static aw_status alter(designing *d, aw_session *session, aw_error *error)
{
    static const char layers[] = "domain.layers.";
    aw_designer *own = &d->own;
    aw_case *subject = NULL;
    aw_texts keys = {0};
    int layer = 0;
    AW_TRY(aw_owned_case(d->pool, d->base, &subject, error));
    AW_TRY(aw_pavement_layer(subject, own->criteria.thickness.material, &layer, error));
    own->overlay = layer < 0;
    if (own->overlay)
        AW_TRY(aw_make_list(subject, "domain.layers",
                            json_pack("{s:s, s:f}", "material", own->criteria.thickness.material,
                                      "thickness", own->criteria.thickness.to / 3),
                            error));
    else if (!aw_case_has(subject, aw_phrase_of("%s%d.thickness", layers, layer).text))
        return AW_REFUSE(
            "design.thickness: the layer of '%s' goes on for ever; name one that has a thickness",
            own->criteria.thickness.material);
    for (int k = 0; k < own->keys.count; k++) {
        char *rest = NULL;
        long index = own->overlay && aw_same_start(own->keys.items[k], layers, strlen(layers))
                         ? strtol(own->keys.items[k] + strlen(layers), &rest, 10)
                         : 0;
        AW_TRY(rest ? aw_texts_add(d->pool, &keys, error, "%s%ld%s", layers, index + 1, rest)
                    : aw_texts_add(d->pool, &keys, error, "%s", own->keys.items[k]));
    }
    AW_TRY(aw_texts_add(d->pool, &keys, error, "%s%d.thickness", layers, own->overlay ? 0 : layer));
    return aw_pavement_create(d->pool, session, subject, &own->criteria, keys, d->outcome.survey,
                              NULL, &own->altered, error);
}

static aw_status prepare(designing *d, const aw_session *whole, const aw_case *subject,
                         const aw_design_options *how, aw_error *error)
{
    aw_designer *own = &d->own;
    aw_session *session = NULL;
    char digits[17];
    if (how->stations && d->options->folder && aw_file_is_same(how->stations, d->options->folder))
        return AW_REFUSE(
            "the design would replace the survey in %s; give it a folder of its own with -o",
            how->stations);
    AW_TRY(derive_base(d, subject, error));
    if (how->stations)
        AW_TRY(aw_road_read(d->pool, how->stations, &own->road, error));
    else
        AW_APPEND(d->pool, own->road.stations, (aw_road_station){"", "ok", "", NAN});
    AW_TRY(list_keys(d, error));
    AW_TRY(tell_of_stations(d, error));
    AW_TRY(aw_case_fingerprint(d->base, digits, error));
    d->identity = aw_hash(how->stations != NULL, digits, sizeof digits);
    for (int k = 0; k < own->keys.count; k++)
        d->identity = aw_hash(d->identity, own->keys.items[k], strlen(own->keys.items[k]));
    own->options = (aw_options){.progress = report_progress, .context = d};
    AW_TRY(aw_owned_session(d->pool, whole, how->workers, &session, error));
    if (own->criteria.thickness.material)
        AW_TRY(alter(d, session, error));
    aw_case *standing = NULL;
    AW_TRY(aw_owned_case(d->pool, d->base, &standing, error));
    AW_TRY(aw_pavement_create(d->pool, session, standing, &own->criteria, own->keys, how->stations,
                              &d->outcome.warnings, &own->standing, error));
    for (int c = 0; c < own->criteria.count; c++)
        if (!own->standing.points[c] && !own->altered.points[c])
            return AW_REFUSE("design.criteria.%d: no layer is of '%s'; name a layer's material", c,
                             own->criteria.laws[c].material);
    return AW_OK;
}

static aw_status deliver(const designing *d, aw_folder *folder, aw_error *error)
{
    aw_texts kept = {0};
    AW_TRY(aw_design_stage(&d->outcome, folder, error));
    AW_TRY(aw_folder_commit(folder, error));
    AW_NEW(d->pool, kept.items, d->own.road.stations.count);
    for (; kept.count < d->own.road.stations.count; kept.count++)
        AW_TRY(aw_pool_print(d->pool, &kept.items[kept.count], error, "%s",
                             entry_of(d->outcome.lives[kept.count].identity).text));
    aw_journal_clear(d->options->folder, "life-", kept);
    return AW_OK;
}

aw_status aw_design(aw_session *session, const aw_case *subject, const aw_design_options *how,
                    const aw_options *options, char **report, aw_error *error)
{
    static const char *const files[] = {"design.csv",   "design.json", "sections.csv",
                                        "stations.csv", "basins.csv",  "survey.json"};
    AW_SCRATCH(pool);
    how = how ? how : &(aw_design_options){0};
    designing d = {&pool, options ? options : &(aw_options){0},
                   .outcome = {&d.own, NULL, subject, how->stations}};
    aw_folder *folder = NULL;
    aw_life *lives = NULL;
    bool first = aw_session_rank(session) == 0;
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, prepare(&d, session, subject, how, error), error));
    int count = d.own.road.stations.count;
    AW_NEW(&pool, lives, count);
    d.outcome.lives = lives;
    if (first) {
        aw_tell_all(d.options, AW_NOTE, d.outcome.notes);
        aw_tell_all(d.options, AW_WARNING, d.outcome.warnings);
    }
    AW_TRY(
        aw_agree(session,
                 first && d.options->folder
                     ? aw_owned_folder(&pool, d.options->folder,
                                       how->stations ? AW_COUNT(files) : 2, files, &folder, error)
                     : AW_OK,
                 error));
    AW_TRY(aw_session_share(session, how->workers, count, do_station, &d, lives, sizeof *lives,
                            error));
    for (int i = 0; i < count; i++)
        if (lives[i].state == AW_LIFE_INTERRUPTED) {
            aw_say(error, "interrupted; run the same command again to do what is missing");
            return AW_INTERRUPTED;
        }
    AW_TRY(aw_agree(session, folder ? deliver(&d, folder, error) : AW_OK, error));
    AW_BUFFER(text);
    aw_status status = aw_design_report(&d.outcome, &text, error);
    AW_TRY(aw_hand_over_report(&text, report, error));
    return status;
}
