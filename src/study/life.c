#include "study/life.h"

#include "study/handles.h"
#include "text/numbers.h"
#include "text/words.h"

#include <string.h>

void aw_life_remark(aw_life *life, const char *text)
{
    size_t used = strlen(life->message);
    aw_print(life->message + used, sizeof life->message - used, "%s%s", used ? "; " : "", text);
}

/* Returns the least of them. */
static double find_passes(const aw_designer *d, const double *values, const double *strains,
                          double *passes)
{
    double least = INFINITY;
    for (int c = 0; c < d->criteria.count; c++) {
        const aw_damage_law *law = &d->criteria.laws[c];
        double modulus = law->modulus;
        for (int k = 0; k < d->keys.count && law->key; k++)
            modulus = aw_same_word(d->keys.items[k], law->key) ? values[k] : modulus;
        passes[c] = isnan(strains[c]) ? NAN : aw_damage_law_passes(law, strains[c], modulus);
        least = fmin(least, passes[c]);
    }
    return least;
}

/* The logarithm of each criterion's passes is taken as linear in the keys' y, which are jointly
 * normal. A stiffer base goes with a softer asphalt, so this is far less than each bound alone. */
static aw_status find_low(const aw_designer *d, const aw_road_station *station, double *values,
                          const aw_result *checked, aw_life *out, aw_error *error)
{
    static const double step = 0.02, fifth_percentile = 1.6449;
    AW_SCRATCH(scratch);
    aw_options options = d->options;
    aw_result *result = NULL;
    double slopes[AW_MAX_FREE_KEYS][AW_MAX_CRITERIA] = {{0}}, strains[AW_MAX_CRITERIA];
    options.like = aw_result_plan(checked);
    for (int j = 0; j < d->fitted_count; j++) {
        const aw_free_key *key = &d->road.keys[d->fitted[j]];
        double own = values[j];
        values[j] = aw_free_key_value(key, aw_free_key_y(key, own) + step);
        AW_TRY(aw_pavement_strains(&scratch, &d->standing, values, false, &options, strains,
                                   &result, error));
        find_passes(d, values, strains, slopes[j]);
        values[j] = own;
        for (int c = 0; c < d->criteria.count; c++)
            slopes[j][c] = log(slopes[j][c] / out->passes[c]) / step;
    }
    out->low = INFINITY;
    for (int c = 0; c < d->criteria.count; c++) {
        double variance = 0;
        for (int j = 0; j < d->fitted_count && isfinite(out->passes[c]); j++)
            for (int k = 0; k < d->fitted_count; k++)
                variance += slopes[j][c] * station->covariance.at[d->fitted[j]][d->fitted[k]] *
                            slopes[k][c];
        out->low =
            isnan(variance) || isnan(out->low)
                ? NAN
                : fmin(out->low, out->passes[c] * exp(-fifth_percentile * sqrt(fabs(variance))));
    }
    return AW_OK;
}

/* The logarithm of the passes that a thickness gives, over those that are asked for. */
static aw_status margin_at(const aw_designer *d, double *values, double thickness, double *out,
                           aw_error *error)
{
    static const double most = 50;
    AW_SCRATCH(scratch);
    aw_result *result = NULL;
    double strains[AW_MAX_CRITERIA], passes[AW_MAX_CRITERIA];
    values[d->keys.count] = thickness;
    AW_TRY(aw_pavement_strains(&scratch, &d->altered, values, false, &d->options, strains, &result,
                               error));
    *out = fmin(log(find_passes(d, values, strains, passes) / d->criteria.passes), most);
    return AW_OK;
}

/* By false position, in Anderson and Björck's form, and rounded up to a tenth of a millimetre. */
static aw_status find_thickness(const aw_designer *d, double *values, aw_life *out, aw_error *error)
{
    static const double rounding = 1e-4, thinnest = 1e-3;
    enum { MOST_STEPS = 40 };
    double x[] = {d->criteria.thickness.from, d->criteria.thickness.to}, f[2] = {0, 0};
    out->thickness = x[0];
    if (x[0] == 0 && d->overlay && out->governs >= 0)
        f[0] = log(out->passes[out->governs] / d->criteria.passes);
    else
        AW_TRY(margin_at(d, values, fmax(x[0], thinnest), &f[0], error));
    if (f[0] >= 0)
        return AW_OK;
    AW_TRY(margin_at(d, values, x[1], &f[1], error));
    if (f[1] < 0) {
        out->thickness = INFINITY;
        aw_life_remark(
            out, aw_phrase_of("even the thickest layer, of %s, fails: it bears %s of the passes",
                              aw_prefixed(x[1], "m").text, aw_percent(exp(f[1])).text)
                     .text);
        return AW_OK;
    }
    double next = x[1];
    for (int step = 0; step < MOST_STEPS; step++) {
        double margin = 0;
        next = x[1] - f[1] * (x[1] - x[0]) / (f[1] - f[0]);
        if (step && fabs(next - x[1]) < rounding)
            break;
        AW_TRY(margin_at(d, values, fmax(next, 0.1 * thinnest), &margin, error));
        if ((margin < 0) != (f[1] < 0)) {
            x[0] = x[1];
            f[0] = f[1];
        } else {
            f[0] *= margin / f[1] < 1 ? 1 - margin / f[1] : 0.5;
        }
        x[1] = next;
        f[1] = margin;
    }
    out->thickness =
        fmin(aw_rounded(ceil(next / rounding) * rounding, 12), d->criteria.thickness.to);
    return AW_OK;
}

aw_status aw_life_find(const aw_designer *d, const aw_road_station *station, double *values,
                       aw_life *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_result *result = NULL;
    AW_TRY(aw_pavement_strains(&scratch, &d->standing, values, true, &d->options, out->strains,
                               &result, error));
    double least = find_passes(d, values, out->strains, out->passes);
    out->governs = -1;
    out->low = out->thickness = NAN;
    out->error = result ? aw_result_error(result, -1) : NAN;
    for (int c = d->criteria.count - 1; c >= 0; c--)
        out->governs = out->passes[c] == least ? c : out->governs;
    if (out->error > d->tolerance)
        aw_life_remark(out,
                       aw_phrase_of("the strains' estimated error is %s, above their tolerance",
                                    aw_percent(out->error).text)
                           .text);
    for (int c = 0; c < d->criteria.count; c++)
        if (out->strains[c] == 0)
            aw_life_remark(out,
                           aw_phrase_of("'%s' meets no %s", d->criteria.laws[c].name,
                                        d->criteria.laws[c].fatigue ? "tension" : "compression")
                               .text);
    if (result)
        AW_TRY(find_low(d, station, values, result, out, error));
    return d->criteria.thickness.material ? find_thickness(d, values, out, error) : AW_OK;
}
