#include "arrays/branch.h"

#include "arrays/beam.h"

#include <math.h>
#include <stdlib.h>

static const double ratio = 1.02; /* of one frequency to the last */

typedef struct {
    double length, gap, spread; /* the shortest line, the widest of the least gaps, and Σ(x − x̄)² */
    double slowest;             /* a slower wave has not crossed the line when a record ends */
    double noise;               /* the mean square coherence of noise alone */
    double middle;              /* of the nearest line, from its source; infinite in a hole */
    aw_range hertz;
} limits;

typedef struct {
    int row, before; /* its frequency's number, and the peak before it in the best chain */
    double hertz, k, coherence, strength, score;
    bool barred;
} peak;
typedef AW_LIST(peak) peaks;

static limits limits_of(const aw_array *shots, int count, aw_range hertz)
{
    limits out = {.length = INFINITY, .middle = INFINITY, .hertz = hertz};
    for (const aw_array *shot = shots; shot < shots + count; shot++) {
        const double *x = shot->distances;
        int n = shot->count;
        double gap = INFINITY, sum = 0, squares = 0,
               end = shot->start + shot->samples * shot->interval;
        for (int j = 0; j < n; j++) {
            gap = j ? fmin(gap, x[j] - x[j - 1]) : gap;
            sum += x[j];
            squares += x[j] * x[j];
        }
        out.length = fmin(out.length, x[n - 1] - x[0]);
        out.gap = fmax(out.gap, fmax(gap, 0.2 * out.length / n));
        out.spread += (squares - sum * sum / n) / count;
        out.middle = fmin(out.middle, shot->guided ? INFINITY : sum / n);
        out.slowest = fmax(out.slowest, x[n - 1] / end);
        out.noise += shot->computed ? fmin(1.0 / n, 0.1) / count : 1.0 / n / count;
        out.hertz =
            (aw_range){fmax(out.hertz.low, 2 / end), fmin(out.hertz.high, 0.4 / shot->interval)};
    }
    return out;
}

/* A peak that the strongest one's side lobe could make is left out, and so is a frequency that has
 * not finished arriving. */
static aw_status add_peaks(aw_pool *pool, const aw_array *shots, int count, const limits *line,
                           aw_range speeds, peak at, peaks *out, aw_error *error)
{
    static const double most_late = 0.05;
    AW_SCRATCH(scratch);
    double omega = 2 * M_PI * at.hertz, step = 2 * M_PI / line->length / 12, *power = NULL,
           most = fmin(omega / fmax(speeds.low, line->slowest), 0.98 * 2 * M_PI / line->gap),
           least = fmax(omega / speeds.high, 2 * M_PI / line->length);
    int steps = (int)(most / step) + 2;
    AW_NEW(&scratch, power, steps);
    for (int s = 0; s < count; s++) {
        aw_beam beam;
        AW_TRY(aw_beam_form(&scratch, &shots[s], at.hertz, &beam, error));
        at.barred |= shots[s].computed && beam.late > most_late * beam.strength;
        at.strength += beam.strength;
        for (int i = 0; i < steps; i++)
            power[i] += pow(aw_beam_coherence(&beam, i * step), 2);
    }
    int top = 0;
    for (int i = 1; i < steps; i++)
        top = power[i] > power[top] ? i : top;
    for (int i = 1; i + 1 < steps; i++) {
        if (!(power[i] > power[i - 1] && power[i] >= power[i + 1]) ||
            (i != top && sqrt(power[i] / power[top]) < 1.4 * aw_side_lobe(shots, (i - top) * step)))
            continue;
        at.k = step * (i + aw_vertex(&power[i]));
        at.coherence = sqrt(power[i] / count);
        if (at.k >= least && at.k <= most && power[i] / count > fmax(0.1, 2 * line->noise))
            AW_APPEND(pool, *out, at);
    }
    return AW_OK;
}

/* Far below the peak of its spectrum, a computed record holds only the solver's error. */
static aw_status bar_faint(const aw_array *shots, int count, const limits *line, peaks all,
                           aw_error *error)
{
    static const double faintest = 3e-3, apart = 1.2;
    double strongest = 0;
    for (int row = 0; line->hertz.low * pow(apart, row) < line->hertz.high; row++) {
        AW_SCRATCH(scratch);
        double strength = 0;
        for (int s = 0; s < count; s++) {
            aw_beam beam;
            AW_TRY(
                aw_beam_form(&scratch, &shots[s], line->hertz.low * pow(apart, row), &beam, error));
            strength += beam.strength;
        }
        strongest = fmax(strongest, strength);
    }
    for (int i = 0; i < all.count; i++)
        all.items[i].barred |= all.items[i].strength < faintest * strongest;
    return AW_OK;
}

/* The chain with the most coherence above the noise's, and its last peak; or −1. Along one mode the
 * wavenumber rises, at a group speed that is no less than a third of the phase speed. */
static int link_peaks(peaks all, const limits *line, const double *above)
{
    enum { WIDEST_GAP = 5 };
    int best = -1;
    for (int i = 0; i < all.count; i++) {
        peak *own = &all.items[i];
        double gain = 0, slack = fmin(0.2 * 2 * M_PI / line->length / own->k + 0.01, 0.06);
        own->before = -1;
        for (int j = i - 1; j >= 0 && all.items[j].row >= own->row - WIDEST_GAP; j--) {
            const peak *other = &all.items[j];
            double apart = log(own->hertz / other->hertz), slower = log(own->k / other->k) - apart,
                   jump = fmax(fmax(-slower - 0.1 * apart, slower - 2 * apart), 0) / slack,
                   score = other->score - 0.5 * jump * jump - 0.05 * (own->row - other->row - 1);
            if (apart > 0 && jump < 1 && score > gain) {
                gain = score;
                own->before = j;
            }
        }
        own->score = own->k > above[own->row] && !own->barred
                         ? gain + own->coherence * own->coherence - fmax(0.15, 3 * line->noise)
                         : -INFINITY;
        best = own->score > (best < 0 ? 0 : all.items[best].score) ? i : best;
    }
    return best;
}

/* A wave with one more cycle in each spacing gives the same peaks. That is ruled out only if, where
 * the chain starts, the crests of such a wave would be well behind its energy. */
static bool may_be_alias(peaks all, int last, const limits *line)
{
    enum { SPAN = 10 };
    int first = last, later = last;
    while (all.items[first].before >= 0)
        first = all.items[first].before;
    while (all.items[later].row > all.items[first].row + SPAN)
        later = all.items[later].before;
    const peak *a = &all.items[first], *b = &all.items[later];
    return (a->k + b->k) / 2 + 2 * M_PI / line->gap <
           1.25 * (b->k - a->k) / log(b->hertz / a->hertz);
}

/* The last peak of the best chain that is clear, and is no alias; or −1. */
static int next_chain(peaks all, const limits *line, const double *above)
{
    static const double clear = 2.5;
    for (;;) {
        int last = link_peaks(all, line, above);
        if (last < 0 || !(all.items[last].score > clear))
            return -1;
        if (!may_be_alias(all, last, line))
            return last;
        for (int i = last; i >= 0; i = all.items[i].before)
            all.items[i].barred = true;
    }
}

static double deviation_of(const peak *own, const limits *line)
{
    double reach = 2 * M_PI / own->k / line->length;
    return hypot(sqrt(-2 * log(fmin(own->coherence, 1)) / line->spread) / own->k,
                 0.01 + 0.08 * reach * reach);
}

/* Within a few wavelengths of the source, body waves make the surface wave seem slow, by up to this
 * share. */
static double near_field(const peak *own, const limits *line)
{
    static const double clear = 2.5, for_a_wavelength = 0.15;
    return for_a_wavelength * fmax(clear - line->middle * own->k / (2 * M_PI), 0);
}

/* A notch in the spectrum throws a few picks off, so each is read from a line through its
 * neighbours, on which those that stray have little weight. Their scatter enters its range. */
static aw_picked picked(peaks all, int last, const peak *own, const limits *line, bool computed)
{
    static const double straying = 0.015;
    double reach = computed ? 2 : 7;
    double level = log(own->hertz / own->k), slope = 0, scatter = 0;
    for (int pass = 0; pass < 6; pass++) {
        double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0, squares = 0;
        for (int i = last; i >= 0; i = all.items[i].before) {
            const peak *other = &all.items[i];
            double x = (other->row - own->row) / reach,
                   off = log(other->hertz / other->k) - level - slope * x,
                   w = fmax(1 - x * x, 0) * pow(other->coherence, 4) /
                       (1 + (pass ? pow(off / straying, 2) : 0));
            n += w, sx += w * x, sy += w * off, sxx += w * x * x, sxy += w * x * off,
                squares += w * off * off;
        }
        double turn = (n * sxy - sx * sy) / (n * sxx - sx * sx + 1e-6 * n * n);
        level += (sy - turn * sx) / n;
        slope += turn;
        scatter = sqrt(squares / n);
    }
    double speed = 2 * M_PI * exp(level),
           factor = exp(1.96 * hypot(deviation_of(own, line), scatter));
    return (aw_picked){own->hertz, speed, speed / factor,
                       speed * factor * (1 + near_field(own, line)), own->coherence};
}

static int lowest_first(const void *left, const void *right)
{
    const aw_picked *a = left, *b = right;
    return (a->frequency > b->frequency) - (a->frequency < b->frequency);
}

/* The strongest branch may be a higher mode, so a clear one that is slower takes its place. That
 * may begin at lower frequencies, but must run beside it for a while. */
aw_status aw_branch_find(aw_pool *pool, const aw_array *shots, int count, aw_range speeds,
                         aw_range hertz, aw_branch *out, aw_error *error)
{
    enum { FEWEST_BESIDE = 5 };
    AW_SCRATCH(scratch);
    const limits line = limits_of(shots, count, hertz);
    peaks all = {0};
    double *above = NULL;
    int rows = (int)fmax(log(line.hertz.high / line.hertz.low) / log(ratio) + 1, 0);
    for (int s = 0; s < count; s++)
        if (shots[s].computed && aw_array_ringing(&shots[s]))
            return AW_REFUSE("the record ends while waves still arrive; lengthen time.duration");
    AW_NEW(&scratch, above, rows + 1);
    for (int row = 0; row < rows; row++)
        AW_TRY(add_peaks(&scratch, shots, count, &line, speeds,
                         (peak){row, -1, line.hertz.low * pow(ratio, row)}, &all, error));
    if (shots->computed)
        AW_TRY(bar_faint(shots, count, &line, all, error));
    *out = (aw_branch){.wavelengths = {line.gap, line.length}};
    for (int last = next_chain(all, &line, above); last >= 0;
         last = next_chain(all, &line, above)) {
        int beside = 0;
        for (int i = last; i >= 0; i = all.items[i].before)
            beside += above[all.items[i].row] > 0;
        if (out->points.count && beside < FEWEST_BESIDE)
            break;
        out->points.count = 0;
        for (int row = 0; row < rows; row++)
            above[row] = INFINITY;
        for (int i = last; i >= 0; i = all.items[i].before) {
            AW_APPEND(pool, out->points, picked(all, last, &all.items[i], &line, shots->computed));
            above[all.items[i].row] = all.items[i].k + 2 * 2 * M_PI / line.length;
            for (int row = 0; all.items[i].before < 0 && row < all.items[i].row; row++)
                above[row] = 0;
        }
    }
    if (!out->points.count)
        return AW_REFUSE("no clear wave from %.3g to %.3g m long, which is what the line measures, "
                         "runs along it; %s",
                         line.gap, line.length,
                         shots->computed ? "use a longer line or record, or closer receivers"
                                         : "check the offsets and their order, or widen --speeds "
                                           "and --frequencies");
    qsort(out->points.items, (size_t)out->points.count, sizeof *out->points.items, lowest_first);
    return AW_OK;
}

aw_status aw_array_pick(const aw_array *array, aw_picked **points, int *count, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_range any = {0, INFINITY};
    aw_branch branch;
    *points = NULL;
    *count = 0;
    AW_TRY(aw_array_check(array, error));
    AW_TRY(aw_branch_find(&scratch, array, 1, any, any, &branch, error));
    *points = calloc((size_t)branch.points.count, sizeof **points);
    if (!*points)
        return AW_OUT_OF_MEMORY;
    for (*count = 0; *count < branch.points.count; ++*count)
        (*points)[*count] = branch.points.items[*count];
    return AW_OK;
}
