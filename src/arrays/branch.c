#include "arrays/branch.h"

#include <complex.h>
#include <math.h>

static const double ratio = 1.02; /* of one frequency to the last */

typedef struct {
    double length, gap, spread; /* the shortest line, the widest of the least gaps, and Σ(x − x̄)² */
    double slowest;             /* a slower wave has not crossed the line when a record ends */
    double noise;               /* the mean square coherence of noise alone */
    aw_range hertz;
} limits;

typedef struct {
    int row, before; /* its frequency's number, and the peak before it in the best chain */
    double hertz, k, coherence, score;
} peak;
typedef AW_LIST(peak) peaks;

static limits limits_of(const aw_shot *shots, int count, aw_range hertz)
{
    limits out = {.length = INFINITY, .hertz = hertz};
    for (const aw_shot *shot = shots; shot < shots + count; shot++) {
        const aw_shot_trace *traces = shot->traces.items;
        int n = shot->traces.count;
        double gap = INFINITY, sum = 0, squares = 0,
               end = shot->start + shot->samples * shot->interval;
        for (int j = 0; j < n; j++) {
            gap = j ? fmin(gap, traces[j].offset - traces[j - 1].offset) : gap;
            sum += traces[j].offset;
            squares += traces[j].offset * traces[j].offset;
        }
        out.length = fmin(out.length, traces[n - 1].offset - traces->offset);
        out.gap = fmax(out.gap, fmax(gap, 0.2 * out.length / n));
        out.spread += (squares - sum * sum / n) / count;
        out.slowest = fmax(out.slowest, traces[n - 1].offset / end);
        out.noise += 1.0 / n / count;
        out.hertz =
            (aw_range){fmax(out.hertz.low, 2 / end), fmin(out.hertz.high, 0.4 / shot->interval)};
    }
    return out;
}

/* The phase of what follows the blow, with its mean taken off and its end tapered. */
static double complex phase_of(const aw_shot *shot, const double *values, double hertz)
{
    int first = (int)fmin(fmax(-shot->start / shot->interval, 0), shot->samples - 1);
    double complex sum = 0, turns = 0, turn = 1,
                   step = cexp(-2 * M_PI * I * hertz * shot->interval);
    double mean = 0, taper = 0.2 * (shot->samples - first);
    for (int i = first; i < shot->samples; i++) {
        double share = fmin((shot->samples - i) / taper, 1),
               weight = share * share * (3 - 2 * share);
        sum += weight * values[i] * turn;
        turns += weight * turn;
        mean += values[i] / (shot->samples - first);
        turn *= step;
    }
    sum -= mean * turns;
    return sum == 0 ? 0 : sum / cabs(sum);
}

static double weight_of(const aw_shot *shot, int j)
{
    const aw_shot_trace *own = &shot->traces.items[j];
    return sqrt(own[j + 1 < shot->traces.count].offset - own[-(j > 0)].offset);
}

/* A wave spreads from the source with the phase of Hankel's function. */
static aw_status add_power(const aw_shot *shot, double hertz, double step, int count, double *power,
                           aw_error *error)
{
    AW_SCRATCH(scratch);
    double complex *beam = NULL;
    double total = 0;
    const aw_shot_trace *traces = shot->traces.items;
    AW_NEW(&scratch, beam, count);
    for (int j = 0; j < shot->traces.count; j++) {
        double x = traces[j].offset, weight = weight_of(shot, j);
        double complex own = weight * phase_of(shot, traces[j].values, hertz);
        total += weight;
        for (int i = 0; i < count; i++)
            beam[i] += own * cexp(I * (i * step * x - 1 / (8 * i * step * x + 4 / M_PI)));
    }
    for (int i = 0; i < count; i++)
        power[i] += pow(cabs(beam[i]) / total, 2);
    return AW_OK;
}

/* What share of a wave shows at a wavenumber that is `apart` from its own. */
static double side_lobe(const aw_shot *shot, double apart)
{
    double complex sum = 0;
    double total = 0;
    for (int j = 0; j < shot->traces.count; j++) {
        sum += weight_of(shot, j) * cexp(I * apart * shot->traces.items[j].offset);
        total += weight_of(shot, j);
    }
    return cabs(sum) / total;
}

/* A peak that the strongest one's side lobe could make is left out. */
static aw_status add_peaks(aw_pool *pool, const aw_shot *shots, int count, const limits *line,
                           aw_range speeds, peak at, peaks *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    double omega = 2 * M_PI * at.hertz, step = 2 * M_PI / line->length / 12, *power = NULL,
           most = fmin(omega / fmax(speeds.low, line->slowest), 0.98 * 2 * M_PI / line->gap),
           least = fmax(omega / speeds.high, 2 * M_PI / line->length);
    int steps = (int)(most / step) + 2;
    AW_NEW(&scratch, power, steps);
    for (int s = 0; s < count; s++)
        AW_TRY(add_power(&shots[s], at.hertz, step, steps, power, error));
    int top = 0;
    for (int i = 1; i < steps; i++)
        top = power[i] > power[top] ? i : top;
    for (int i = 1; i + 1 < steps; i++) {
        if (i != top && sqrt(power[i] / power[top]) < 1.4 * side_lobe(shots, (i - top) * step))
            continue;
        at.k = step * (i + 0.5 * (power[i - 1] - power[i + 1]) /
                               (power[i - 1] - 2 * power[i] + power[i + 1]));
        at.coherence = sqrt(power[i] / count);
        if (power[i] > power[i - 1] && power[i] >= power[i + 1] && at.k >= least && at.k <= most &&
            power[i] / count > fmax(0.1, 2 * line->noise))
            AW_APPEND(pool, *out, at);
    }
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
        own->score = own->k > above[own->row]
                         ? gain + own->coherence * own->coherence - fmax(0.15, 3 * line->noise)
                         : -INFINITY;
        best = own->score > (best < 0 ? 0 : all.items[best].score) ? i : best;
    }
    return best;
}

static double deviation_of(const peak *own, const limits *line)
{
    double reach = 2 * M_PI / own->k / line->length;
    return hypot(sqrt(-2 * log(fmin(own->coherence, 1)) / line->spread) / own->k,
                 0.01 + 0.08 * reach * reach);
}

/* A notch in the spectrum throws a few picks off, so each is read from a line through its
 * neighbours, on which those that stray have little weight. Their scatter enters its range. */
static aw_picked picked(peaks all, int last, const peak *own, const limits *line)
{
    static const double reach = 7, straying = 0.015;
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
    return (aw_picked){own->hertz, speed, speed / factor, speed * factor, own->coherence};
}

/* The strongest branch may be a higher mode, so a clear one that is slower takes its place. That
 * may begin at lower frequencies, but must run beside it for a while. */
aw_status aw_branch_find(aw_pool *pool, const aw_shot *shots, int count, aw_range speeds,
                         aw_range hertz, aw_branch *out, aw_error *error)
{
    static const double clear = 2.5;
    enum { FEWEST_BESIDE = 5 };
    AW_SCRATCH(scratch);
    const limits line = limits_of(shots, count, hertz);
    peaks all = {0};
    double *above = NULL;
    int rows = (int)fmax(log(line.hertz.high / line.hertz.low) / log(ratio) + 1, 0);
    AW_NEW(&scratch, above, rows + 1);
    for (int row = 0; row < rows; row++)
        AW_TRY(add_peaks(&scratch, shots, count, &line, speeds,
                         (peak){row, -1, line.hertz.low * pow(ratio, row)}, &all, error));
    *out = (aw_branch){0};
    for (int last = link_peaks(all, &line, above); last >= 0 && all.items[last].score > clear;
         last = link_peaks(all, &line, above)) {
        int beside = 0;
        for (int i = last; i >= 0; i = all.items[i].before)
            beside += above[all.items[i].row] > 0;
        if (out->count && beside < FEWEST_BESIDE)
            break;
        out->count = 0;
        for (int row = 0; row < rows; row++)
            above[row] = INFINITY;
        for (int i = last; i >= 0; i = all.items[i].before) {
            AW_APPEND(pool, *out, picked(all, last, &all.items[i], &line));
            above[all.items[i].row] = all.items[i].k + 2 * 2 * M_PI / line.length;
            for (int row = 0; all.items[i].before < 0 && row < all.items[i].row; row++)
                above[row] = 0;
        }
    }
    return AW_OK;
}
