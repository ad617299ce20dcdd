/* aw_invert(): from a dispersion curve to an ensemble of profiles, and their Vs30. */
#include "study/handles.h"
#include "study/profiles.h"
#include "text/numbers.h"
#include "text/words.h"

#include <stdlib.h>

enum { FEWEST_POINTS = 5, STARTS = 12, CHOICES = 7, WALKS = 12, KEPT = WALKS * AW_WALK_KEPT };

typedef struct {
    aw_pool *pool;
    const aw_invert_options *how;
    const aw_options *options;
    aw_sounding curve;
    aw_site *found, *kept, starts[WALKS], best;
    double depth, misfit, vs30[3], speeds[AW_MOST_POINTS];
    aw_texts warnings;
} inversion;

static aw_status take_points(inversion *in, const aw_dispersion_point *read, int count,
                             aw_error *error)
{
    static const double guessed_noise = 0.02, least_noise = 0.002;
    const aw_invert_options *how = in->how;
    aw_sounding *curve = &in->curve;
    aw_dispersion_point *points = NULL;
    aw_wave wave = how->wave && aw_same_word(how->wave, "love") ? AW_LOVE : AW_RAYLEIGH;
    if (count < FEWEST_POINTS || count > AW_MOST_POINTS)
        return AW_REFUSE("%s:1: the curve has %d points; give from %d to %d", how->curve, count,
                         FEWEST_POINTS, AW_MOST_POINTS);
    AW_NEW(in->pool, points, count);
    *curve = (aw_sounding){points, count, .shortest = INFINITY, .water_table = INFINITY};
    for (int i = 0; i < count; i++) {
        double wavelength = read[i].speed / read[i].frequency,
               spread = log(read[i].high / read[i].low);
        if (read[i].wave == AW_BOREHOLE)
            return AW_REFUSE(
                "%s: these are the waves of a hole, and invert is for flat layers; use "
                "axiwave fit with analysis: modes",
                how->curve);
        if (how->wave && read[i].wave != AW_ANY_WAVE && read[i].wave != wave)
            return AW_REFUSE("--wave is %s, and %s labels its points otherwise; remove --wave",
                             how->wave, how->curve);
        points[i] = read[i];
        points[i].wave = read[i].wave == AW_ANY_WAVE ? wave : read[i].wave;
        curve->noise[i] = isfinite(spread) ? fmax(spread / 3.92, least_noise) : guessed_noise;
        curve->top_speed = wavelength < curve->shortest ? read[i].speed : curve->top_speed;
        curve->shortest = fmin(curve->shortest, wavelength);
        curve->longest = fmax(curve->longest, wavelength);
    }
    in->depth = curve->longest / 2;
    return AW_OK;
}

static aw_status prepare(inversion *in, aw_error *error)
{
    const aw_invert_options *how = in->how;
    aw_dispersion_point *read = NULL;
    int count = 0;
    if (!how || !how->curve)
        return AW_REFUSE("there is no curve to invert; give its file");
    if (how->wave && !aw_same_word(how->wave, "rayleigh") && !aw_same_word(how->wave, "love"))
        return AW_REFUSE("--wave is '%s'; use rayleigh or love", how->wave);
    if (how->layers && (how->layers < 2 || how->layers > AW_MOST_LAYERS))
        return AW_REFUSE("--layers is %d; give from 2 to %d, with the half-space", how->layers,
                         AW_MOST_LAYERS);
    AW_TRY(aw_dispersion_read(how->curve, how->columns, how->block, &read, &count, error));
    aw_status status = take_points(in, read, count, error);
    free(read);
    AW_TRY(status);
    if (how->water_table &&
        (aw_quantity_read(how->water_table, "m", &in->curve.water_table, NULL) != AW_OK ||
         !(in->curve.water_table >= 0)))
        return AW_REFUSE("--water-table is '%s'; give its depth, such as \"2 m\"",
                         how->water_table);
    return AW_OK;
}

static bool is_cancelled(const inversion *in, int done, int total)
{
    return in->options->progress && in->options->progress(done, total, in->options->context);
}

static uint64_t seed_of(const inversion *in, int task)
{
    return ((uint64_t)in->how->seed << 32) + (uint64_t)task;
}

static bool descend(int index, void *record, void *context)
{
    const inversion *in = context;
    *(aw_site *)record = aw_site_descend(
        &in->curve, in->how->layers ? in->how->layers : 2 + index / STARTS, seed_of(in, index));
    return is_cancelled(in, index + 1, STARTS * CHOICES);
}

static bool walk(int index, void *record, void *context)
{
    const inversion *in = context;
    aw_site_walk(&in->curve, in->starts[index], seed_of(in, STARTS * CHOICES + index), record);
    return is_cancelled(in, index + 1, WALKS);
}

static aw_status check_done(const aw_site *sites, int count, aw_error *error)
{
    for (int i = 0; i < count; i++)
        if (!sites[i].layers) {
            aw_say(error, "interrupted; run the same command again");
            return AW_INTERRUPTED;
        }
    return AW_OK;
}

static int cheapest_first(const void *left, const void *right)
{
    const aw_site *a = left, *b = right;
    return (a->cost > b->cost) - (a->cost < b->cost);
}

/* Picks that lie within a tenth of each other in frequency err together, and so count as one. */
static int count_neighbours(const aw_sounding *curve, const aw_dispersion_point *own)
{
    int count = 0;
    for (const aw_dispersion_point *p = curve->points; p < curve->points + curve->count; p++)
        count += p->wave == own->wave && p->mode == own->mode &&
                 fabs(log(p->frequency / own->frequency)) < 0.1;
    return count;
}

/* The noise is the scatter about the closest fit, or the file's own range where that is wider. */
static void rescale_noise(inversion *in)
{
    static const double least_noise = 0.005;
    aw_sounding *curve = &in->curve;
    qsort(in->found, (size_t)STARTS * CHOICES, sizeof *in->found, cheapest_first);
    double scale =
        sqrt(in->found->misfit / fmax(curve->count - 1.5 * fmin(in->found->layers, 5), 1));
    for (int i = 0; i < curve->count; i++)
        curve->noise[i] =
            fmax(scale * curve->noise[i],
                 isfinite(log(curve->points[i].high / curve->points[i].low))
                     ? curve->noise[i] * sqrt(count_neighbours(curve, &curve->points[i]))
                     : least_noise);
}

/* The walks start from the fits that are about as good as the best, whatever their layers, since
 * the curve seldom tells how many there are. The simplest of the closest is shown as the best. */
static void choose_starts(inversion *in)
{
    static const double about_as_good = 5, for_a_layer = 2;
    int good = 0;
    qsort(in->found, (size_t)STARTS * CHOICES, sizeof *in->found, cheapest_first);
    in->best = *in->found;
    for (; good < STARTS * CHOICES && in->found[good].cost <= in->found->cost + about_as_good;
         good++)
        if (in->found[good].cost + for_a_layer * in->found[good].layers <
            in->best.cost + for_a_layer * in->best.layers)
            in->best = in->found[good];
    for (int i = 0; i < WALKS; i++)
        in->starts[i] = in->found[i * good / WALKS];
}

static aw_status warn(inversion *in, const char *text, aw_error *error)
{
    const char *kept = NULL;
    AW_TRY(aw_pool_print(in->pool, &kept, error, "%s", text));
    AW_APPEND(in->pool, in->warnings, kept);
    return AW_OK;
}

static aw_status conclude(inversion *in, aw_error *error)
{
    static const double poor = 0.05;
    const aw_sounding *curve = &in->curve;
    aw_elastic_layer layers[AW_MOST_LAYERS + 1];
    aw_numbers all = {0};
    for (int i = 0; i < KEPT; i++)
        AW_APPEND(in->pool, all, aw_site_vs30(&in->kept[i]));
    aw_numbers_sort(&all);
    for (int k = 0; k < 3; k++)
        in->vs30[k] = all.items[(int)(KEPT * (double[]){0.5, 0.025, 0.975}[k])];
    AW_TRY(aw_phase_speeds(layers, aw_site_layers(curve, &in->best, layers), curve->points,
                           curve->count, in->speeds, error));
    int missing = 0;
    for (int i = 0; i < curve->count; i++) {
        missing += isnan(in->speeds[i]) != 0;
        in->misfit += isnan(in->speeds[i]) ? 0 : pow(in->speeds[i] / curve->points[i].speed - 1, 2);
    }
    in->misfit = sqrt(in->misfit / (curve->count - missing));
    if (missing)
        AW_TRY(warn(in,
                    aw_phrase_of("the best profile traps no mode at %d of the points; check their "
                                 "modes, and under a stiff top fit a transient run",
                                 missing)
                        .text,
                    error));
    if (!(in->misfit <= poor))
        AW_TRY(warn(in,
                    aw_phrase_of("the best profile misses the curve by %.2g%%, so Vs30 may be "
                                 "wrong; look for points on another mode",
                                 100 * in->misfit)
                        .text,
                    error));
    if (in->depth < 30)
        AW_TRY(warn(in,
                    aw_phrase_of("the curve resolves the ground to %.3g m, so Vs30 is "
                                 "extrapolated; measure wavelengths up to 60 m",
                                 in->depth)
                        .text,
                    error));
    return AW_OK;
}

/* A model from 1 is one of the ensemble's. The half-space has no thickness. */
static void print_site(const inversion *in, const aw_site *site, int model, aw_buffer *text)
{
    aw_elastic_layer layers[AW_MOST_LAYERS + 1];
    int count = aw_site_layers(&in->curve, site, layers);
    for (int i = 0; i < count; i++) {
        if (model)
            aw_buffer_print(text, "%d,%.6g,", model, aw_site_vs30(site));
        if (i + 1 < count)
            aw_buffer_print(text, "%.6g", layers[i].thickness);
        aw_buffer_print(text, ",%.6g,%.6g,%.6g\n", layers[i].cp, layers[i].cs, layers[i].density);
    }
}

static aw_status deliver(const inversion *in, aw_folder *folder, aw_error *error)
{
    AW_BUFFER(profile);
    AW_BUFFER(ensemble);
    AW_BUFFER(fitted);
    const char *facts = NULL;
    aw_buffer_print(&profile, "thickness,cp,cs,density\n");
    print_site(in, &in->best, 0, &profile);
    aw_buffer_print(&ensemble, "model,vs30,thickness,cp,cs,density\n");
    for (int i = 0; i < KEPT; i++)
        print_site(in, &in->kept[i], i + 1, &ensemble);
    aw_buffer_print(&fitted, "wave,mode,frequency,phase_speed,noise,fitted\n");
    for (int i = 0; i < in->curve.count; i++) {
        const aw_dispersion_point *p = &in->curve.points[i];
        aw_buffer_print(&fitted, "%s,%d,%.9g,%.9g,%.4g", aw_wave_name(p->wave), p->mode,
                        p->frequency, p->speed, in->curve.noise[i]);
        aw_buffer_print(&fitted, isnan(in->speeds[i]) ? ",\n" : ",%.9g\n", in->speeds[i]);
    }
    if (profile.failed || ensemble.failed || fitted.failed)
        return AW_OUT_OF_MEMORY;
    AW_TRY(aw_json_text(
        in->pool,
        json_pack("{s:s, s:o, s:i, s:o, s:{s:f, s:f, s:f}, s:f, s:o, s:o}", "version", aw_version(),
                  "curve", aw_json_string(in->how->curve), "seed", in->how->seed, "water_table",
                  aw_json_number(in->curve.water_table), "vs30", "value", in->vs30[0], "low",
                  in->vs30[1], "high", in->vs30[2], "depth", in->depth, "misfit",
                  aw_json_number(in->misfit), "warnings", aw_json_texts(&in->warnings)),
        &facts, error));
    AW_TRY(aw_folder_put(folder, "profile.csv", profile.text, error));
    AW_TRY(aw_folder_put(folder, "ensemble.csv", ensemble.text, error));
    AW_TRY(aw_folder_put(folder, "fitted.csv", fitted.text, error));
    AW_TRY(aw_folder_put(folder, "invert.json", facts, error));
    return aw_folder_commit(folder, error);
}

/* The search is made twice, as the first only finds how noisy the curve is. */
aw_status aw_invert(aw_session *session, const aw_invert_options *how, const aw_options *options,
                    char **report, aw_error *error)
{
    static const char *const files[] = {"profile.csv", "ensemble.csv", "fitted.csv", "invert.json"};
    AW_SCRATCH(pool);
    AW_BUFFER(text);
    inversion in = {&pool, how, options ? options : &(aw_options){0}};
    aw_folder *folder = NULL;
    bool first = aw_session_rank(session) == 0;
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, prepare(&in, error), error));
    AW_TRY(aw_agree(
        session,
        first && in.options->folder
            ? aw_owned_folder(&pool, in.options->folder, AW_COUNT(files), files, &folder, error)
            : AW_OK,
        error));
    AW_NEW(&pool, in.found, STARTS * CHOICES);
    AW_NEW(&pool, in.kept, KEPT);
    for (int pass = 0; pass < 2; pass++) {
        AW_TRY(aw_session_share(session, how->workers, STARTS * CHOICES, descend, &in, in.found,
                                sizeof *in.found, error));
        AW_TRY(check_done(in.found, STARTS * CHOICES, error));
        (pass ? choose_starts : rescale_noise)(&in);
    }
    AW_TRY(aw_session_share(session, how->workers, WALKS, walk, &in, in.kept,
                            AW_WALK_KEPT * sizeof *in.kept, error));
    AW_TRY(check_done(in.kept, KEPT, error));
    AW_TRY(conclude(&in, error));
    if (first)
        aw_tell_all(in.options, AW_WARNING, in.warnings);
    AW_TRY(aw_agree(session, folder ? deliver(&in, folder, error) : AW_OK, error));
    aw_buffer_print(&text,
                    "Vs30 %.4g m/s, with a 95%% range of %.4g to %.4g m/s\nthe best profile has %d "
                    "layers and a misfit of %.2g%%; the curve resolves to %.3g m\n",
                    in.vs30[0], in.vs30[1], in.vs30[2], in.best.layers, 100 * in.misfit, in.depth);
    return aw_hand_over_report(&text, report, error);
}
