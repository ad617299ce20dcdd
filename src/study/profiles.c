#include "study/profiles.h"

#include "study/statistics.h"

#include <cminpack.h>
#include <math.h>

enum { UNKNOWNS = AW_OF_A_LAYER * AW_MOST_LAYERS, ROWS = AW_MOST_POINTS + UNKNOWNS };

/* The half-space has no thickness. */
static int unknowns_of(int layers)
{
    return AW_OF_A_LAYER * layers - 1;
}

/* Steele, Lea and Flood's SplitMix, which is the same on every machine. */
static double uniform(uint64_t *state)
{
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return ((double)((z ^ z >> 31) >> 11) + 0.5) * 0x1p-53;
}

static double normal(uint64_t *state)
{
    double size = sqrt(-2 * log(uniform(state)));
    return size * cos(2 * M_PI * uniform(state));
}

int aw_site_layers(const aw_sounding *curve, const aw_site *site, aw_elastic_layer *out)
{
    static const double in_water = 1500;
    int n = site->layers, count = 0;
    double top = 0;
    for (int i = 0; i < n; i++) {
        double cs = exp(site->values[i]), h = i + 1 < n ? exp(site->values[n + i]) : INFINITY,
               poisson = 0.2 + 0.29 / (1 + exp(-site->values[2 * n - 1 + i])),
               dry = fmin(fmax(curve->water_table - top, 0), h);
        const aw_elastic_layer own = {dry, cs * sqrt((2 - 2 * poisson) / (1 - 2 * poisson)), cs,
                                      fmin(1700 * pow(cs / 100, 0.125), 2600)};
        if (dry > 0)
            out[count++] = own;
        if (dry < h)
            out[count++] = (aw_elastic_layer){h - dry, fmax(own.cp, in_water), cs, own.density};
        top += h;
    }
    return count;
}

double aw_site_vs30(const aw_site *site)
{
    double left = 30, time = 0;
    for (int i = 0; i < site->layers; i++) {
        double h = i + 1 < site->layers ? fmin(exp(site->values[site->layers + i]), left) : left;
        time += h / exp(site->values[i]);
        left -= h;
    }
    return 30 / time;
}

/* What is expected of a value before the curve is seen, given the values before it. A layer is more
 * often stiffer than the one above it than softer, they thicken with depth, and neighbours
 * have somewhat alike Poisson's ratios. */
static double expected(const aw_sounding *curve, const aw_site *site, int k, double *deviation)
{
    int n = site->layers;
    *deviation = k == 0 ? 0.5 : k < n ? 0.45 : k < 2 * n - 1 ? 0.7 : k < 2 * n ? 1.3 : 1;
    if (k < n)
        return k ? site->values[k - 1] + 0.2 : log(1.1 * curve->top_speed);
    if (k >= 2 * n - 1)
        return k < 2 * n ? 0 : 0.5 * site->values[k - 1];
    double first = curve->shortest / 3,
           growth = pow(fmax(curve->longest / 2 / first, 2), 1.0 / (n - 0.5));
    return log(first * pow(growth, k - n) * (k == n ? growth : growth - 1));
}

/* The points' residuals, and then the values'. A mode that does not exist counts as worse than one
 * that is about to leak. */
static void judge(const aw_sounding *curve, aw_site *site, double *residuals)
{
    aw_elastic_layer layers[AW_MOST_LAYERS + 1];
    int count = aw_site_layers(curve, site, layers), n = site->layers;
    aw_error error;
    bool solved =
        aw_phase_speeds(layers, count, curve->points, curve->count, residuals, &error) == AW_OK;
    for (int i = 0; i < curve->count; i++) {
        double seen = log(curve->points[i].speed);
        residuals[i] = !solved ? 1e6
                       : isnan(residuals[i])
                           ? 3 + fabs(site->values[n - 1] - seen) / curve->noise[i]
                           : (log(residuals[i]) - seen) / curve->noise[i];
    }
    for (int k = 0; k < unknowns_of(n); k++) {
        double deviation = 1, off = site->values[k] - expected(curve, site, k, &deviation);
        residuals[curve->count + k] = off / deviation * (k && k < n && off < 0 ? 2 : 1);
    }
    site->misfit = aw_sum_of_squares(residuals, curve->count);
    site->cost = aw_sum_of_squares(residuals, curve->count + unknowns_of(n));
}

static void differentiate(const aw_sounding *curve, aw_site site, const double *residuals,
                          double *slopes)
{
    static const double step = 1e-3;
    int rows = curve->count + unknowns_of(site.layers);
    for (int k = 0; k < unknowns_of(site.layers); k++) {
        aw_site moved = site;
        moved.values[k] += step;
        judge(curve, &moved, slopes + k * rows);
        for (int i = 0; i < rows; i++)
            slopes[k * rows + i] = (slopes[k * rows + i] - residuals[i]) / step;
    }
}

typedef struct {
    const aw_sounding *curve;
    int steps_left;
} descent;

static int answer(void *context, int rows, int count, const double *values, double *residuals,
                  double *slopes, int stride, int wanted)
{
    descent *d = context;
    aw_site site = {(count + 1) / AW_OF_A_LAYER};
    (void)rows, (void)stride;
    for (int k = 0; k < count; k++)
        site.values[k] = values[k];
    if (wanted == 1)
        judge(d->curve, &site, residuals);
    else
        differentiate(d->curve, site, residuals, slopes);
    return wanted == 1 || d->steps_left-- ? 0 : -1;
}

aw_site aw_site_descend(const aw_sounding *curve, int layers, uint64_t seed)
{
    aw_site site = {layers};
    double residuals[ROWS], slopes[ROWS * UNKNOWNS], room[5 * UNKNOWNS + ROWS], deviation = 0;
    int order[UNKNOWNS], rows = curve->count + unknowns_of(layers);
    for (int k = 0; k < unknowns_of(layers); k++) {
        site.values[k] = expected(curve, &site, k, &deviation);
        site.values[k] += 0.6 * deviation * normal(&seed);
    }
    site.values[layers - 1] = fmax(site.values[layers - 1], site.values[0] + 0.2);
    lmder1(answer, &(descent){curve, 25}, rows, unknowns_of(layers), site.values, residuals, slopes,
           rows, 1e-3, order, room, 5 * UNKNOWNS + ROWS);
    judge(curve, &site, residuals);
    return site;
}

/* The Cholesky factor of JᵀJ, which the expectations keep positive definite. */
static void find_shape(const aw_sounding *curve, aw_site site, double shape[][UNKNOWNS])
{
    double residuals[ROWS] = {0}, slopes[ROWS * UNKNOWNS] = {0};
    int rows = curve->count + unknowns_of(site.layers);
    judge(curve, &site, residuals);
    differentiate(curve, site, residuals, slopes);
    for (int i = 0; i < unknowns_of(site.layers); i++)
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int row = 0; row < rows; row++)
                sum += slopes[i * rows + row] * slopes[j * rows + row];
            for (int k = 0; k < j; k++)
                sum -= shape[i][k] * shape[j][k];
            shape[i][j] = i == j ? sqrt(fmax(sum, 0.1)) : sum / shape[j][j];
        }
}

/* The steps have the shape of the valley at the start. Their size is tuned before any site is kept.
 */
void aw_site_walk(const aw_sounding *curve, aw_site start, uint64_t seed, aw_site *kept)
{
    enum { TUNING = 600, APART = 30 };
    double shape[UNKNOWNS][UNKNOWNS] = {{0}}, residuals[ROWS], size = 0.4, move[UNKNOWNS] = {0};
    aw_site here = start;
    int count = unknowns_of(here.layers);
    judge(curve, &here, residuals);
    find_shape(curve, here, shape);
    for (int step = -TUNING; step < APART * AW_WALK_KEPT; step++) {
        aw_site tried = here;
        for (int i = count - 1; i >= 0; i--) {
            move[i] = size * normal(&seed);
            for (int j = i + 1; j < count; j++)
                move[i] -= shape[j][i] * move[j];
            move[i] /= shape[i][i];
            tried.values[i] += move[i];
        }
        judge(curve, &tried, residuals);
        bool taken = 2 * log(uniform(&seed)) < here.cost - tried.cost;
        here = taken ? tried : here;
        if (step < 0)
            size *= exp(0.05 * (taken - 0.25));
        else
            kept[step / APART] = here;
    }
}
