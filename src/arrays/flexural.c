#include "arrays/flexural.h"

#include "arrays/beam.h"
#include "base/buffer.h"
#include "text/numbers.h"

enum { BINS = 10, TRIED = 60, MOST_STEPS = 6 };

typedef struct {
    double hertz[BINS], slowness[BINS], weight[BINS];
} curve;

static void print_ring(const aw_medium *own, double softer, aw_buffer *text)
{
    if (own->fluid)
        aw_buffer_print(text, "{type: fluid, density: %.17g, bulk: %.17g}", own->density, own->c11);
    else
        aw_buffer_print(
            text, "{density: %.17g, c11: %.17g, c13: %.17g, c33: %.17g, c44: %.17g, c66: %.17g}",
            own->density, own->c11, own->c13 + 2 * own->c44 * (1 - softer), own->c33,
            own->c44 * softer, own->c66 * softer);
}

/* The mode's slownesses, where the rock's shear slowness is `factor` times its own. */
static aw_status find_mode(aw_session *session, const aw_sonde *sonde, const curve *seen,
                           double factor, double *out, aw_error *error)
{
    AW_BUFFER(text);
    int last = sonde->ring_count - 1;
    aw_buffer_print(&text, "{analysis: modes, modes: {count: 1}, orders: [%d], frequencies: [",
                    sonde->tool.order);
    for (int i = 0; i < BINS; i++)
        aw_buffer_print(&text, "%.17g, ", seen->hertz[i]);
    aw_buffer_print(&text, "], materials: {");
    for (int k = 0; k <= last; k++) {
        const aw_medium own = aw_sonde_ring(sonde, k);
        aw_buffer_print(&text, "m%d: ", k);
        print_ring(&own, k == last ? 1 / (factor * factor) : 1, &text);
        aw_buffer_print(&text, ", ");
    }
    aw_buffer_print(&text, "}, domain: {layers: [{material: m%d}], regions: [", last);
    for (int k = 0; k < last; k++)
        aw_buffer_print(&text, "{material: %s, r: [%.17g, %.17g]}, ",
                        sonde->model->materials.items[sonde->rings[k].material].hollow
                            ? "void"
                            : aw_phrase_of("m%d", k).text,
                        sonde->rings[k].span.low, sonde->rings[k].span.high);
    aw_buffer_print(&text, "]}}");
    aw_case *hole = NULL;
    aw_result *modes = NULL;
    AW_TRY(text.failed ? AW_OUT_OF_MEMORY : aw_case_parse(text.text, NULL, &hole, error));
    aw_status status = aw_run(session, hole, NULL, &modes, error);
    for (int i = 0; i < BINS && status == AW_OK; i++) {
        const aw_dispersion_point point = {AW_BOREHOLE, 0, seen->hertz[i],
                                           .order = sonde->tool.order};
        bool trapped = false;
        out[i] = 1 / aw_plan_phase_speed(aw_result_plan(modes), &point, &trapped);
    }
    aw_result_destroy(modes);
    aw_case_destroy(hole);
    return status;
}

/* The compressional wave, and that of a collar, are taken off the front. */
static aw_status mute(aw_pool *pool, const aw_sonde *sonde, const aw_arrival *shear,
                      aw_array *traces, aw_error *error)
{
    double *values = NULL, period = 1 / sonde->tool.frequency;
    AW_NEW(pool, values, (size_t)traces->count * traces->samples);
    for (int j = 0; j < traces->count; j++)
        for (int i = 0; i < traces->samples; i++) {
            double arrival =
                       shear->time + shear->model * (traces->distances[j] - *traces->distances),
                   share = fmin(fmax((i * traces->interval - arrival) / period + 1.3, 0) / 0.6, 1);
            size_t at = (size_t)j * traces->samples + i;
            values[at] = traces->values[at] * share * share * (3 - 2 * share);
        }
    traces->values = values;
    return AW_OK;
}

/* The frequencies at which the record is strong. */
static aw_status choose_band(const aw_sonde *sonde, const aw_array *traces, curve *out,
                             aw_error *error)
{
    static const double weakest = 0.25, step = 0.06;
    double strengths[TRIED], most = 0;
    aw_range band = {INFINITY, 0};
    for (int i = 0; i < TRIED; i++) {
        AW_SCRATCH(scratch);
        aw_beam beam;
        AW_TRY(
            aw_beam_form(&scratch, traces, step * (i + 1) * sonde->tool.frequency, &beam, error));
        strengths[i] = beam.strength;
        most = fmax(most, beam.strength);
    }
    for (int i = 0; i < TRIED; i++)
        if (strengths[i] >= weakest * most)
            aw_range_include(&band, step * (i + 1) * sonde->tool.frequency);
    for (int i = 0; i < BINS; i++)
        out->hertz[i] =
            aw_rounded(band.low * pow(1.05 * band.high / band.low, i / (BINS - 1.0)), 5);
    return AW_OK;
}

/* Each frequency's slowness is the peak of its coherence near the expected one. One at which two
 * waves mix, or which is still arriving at the end, has little weight. */
static aw_status measure(const aw_array *traces, const double *expected, curve *out,
                         double *coherence, aw_error *error)
{
    static const double reach = 0.3, purest = 1e-3;
    double total = 0;
    *coherence = 0;
    for (int i = 0; i < BINS; i++) {
        AW_SCRATCH(scratch);
        aw_beam beam;
        double found[TRIED + 1], step = 2 * reach * expected[i] / TRIED;
        int top = 0;
        AW_TRY(aw_beam_form(&scratch, traces, out->hertz[i], &beam, error));
        for (int k = 0; k <= TRIED; k++) {
            found[k] = aw_beam_coherence(&beam, 2 * M_PI * out->hertz[i] *
                                                    ((1 - reach) * expected[i] + k * step));
            top = found[k] > found[top] ? k : top;
        }
        total += beam.strength;
        if (top == 0 || top == TRIED)
            continue;
        out->slowness[i] = (1 - reach) * expected[i] + step * (top + aw_vertex(&found[top]));
        out->weight[i] = beam.strength / (1 - found[top] + purest + beam.late / beam.strength);
        *coherence += beam.strength * found[top] * found[top];
    }
    *coherence /= total;
    return AW_OK;
}

aw_status aw_flexural_fit(aw_session *session, const aw_sonde *sonde, const aw_array *traces,
                          aw_arrival *out, aw_error *error)
{
    static const double nudge = 0.01, settled = 2e-4;
    AW_SCRATCH(scratch);
    aw_array muted = *traces;
    curve seen = {{0}};
    double mode[BINS], nudged[BINS], slopes[BINS], factor = 1;
    AW_TRY(mute(&scratch, sonde, out, &muted, error));
    AW_TRY(choose_band(sonde, &muted, &seen, error));
    AW_TRY(find_mode(session, sonde, &seen, 1, mode, error));
    AW_TRY(measure(&muted, mode, &seen, &out->coherence, error));
    if (!(out->coherence > 0))
        return AW_OK;
    AW_TRY(find_mode(session, sonde, &seen, exp(nudge), nudged, error));
    for (int i = 0; i < BINS; i++)
        slopes[i] = log(nudged[i] / mode[i]) / nudge;
    for (int step = 0; step < MOST_STEPS && factor > 0.8 && factor < 1.4; step++) {
        double along = 0, size = 0;
        if (step)
            AW_TRY(find_mode(session, sonde, &seen, factor, mode, error));
        for (int i = 0; i < BINS; i++)
            if (seen.weight[i] > 0) {
                along += seen.weight[i] * slopes[i] * log(seen.slowness[i] / mode[i]);
                size += seen.weight[i] * slopes[i] * slopes[i];
            }
        factor *= exp(along / size);
        if (fabs(along / size) < (step ? 10 : 1) * settled) {
            out->slowness = factor * out->model;
            break;
        }
    }
    return AW_OK;
}
