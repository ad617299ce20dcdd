#include "methods/wavenumber/panels.h"

#include "methods/wavenumber/kernels/table.h"

/* Gauss's rule. */
static const double points[AW_PANEL] = {-0.9602898564975363, -0.7966664774136267,
                                        -0.5255324099163290, -0.1834346424956498,
                                        0.1834346424956498,  0.5255324099163290,
                                        0.7966664774136267,  0.9602898564975363},
                    weights[AW_PANEL] = {0.1012285362903763, 0.2223810344533745, 0.3137066458778873,
                                         0.3626837833783620, 0.3626837833783620, 0.3137066458778873,
                                         0.2223810344533745, 0.1012285362903763};

/* It integrates an oscillation of this many radians to about 1e-9. */
static const double most_radians = 8;

/* The integrals are ended smoothly, by erfc((k − middle)/width)/2. That blurs the load over a
 * length of 1/width, which a station must not feel across its clearance. */
typedef struct {
    double start, middle, end, width;
} taper;

static taper taper_of(const aw_rule *rule, const aw_oscillation *o)
{
    double root = sqrt(rule->folds + 1 + o->power), width = 2 * root / o->clearance;
    return (taper){rule->poles.last, rule->poles.last + root * width,
                   rule->poles.last + 2 * root * width, width};
}

static double reach_of(const aw_oscillation *o)
{
    return fabs(o->offset) + o->radius;
}

/* A polynomial converges within the ellipse, of size ρ, that has the panel's ends as its foci and
 * no singularity inside. Its error goes as ρ⁻⁸, and as ρ⁻¹⁶ where the panel has no oscillation. */
static double panel_width(const aw_rule *rule, double k, double reach)
{
    static const double lost_per_radian = 0.65; /* of those 16, across the panel */
    const aw_poles *p = &rule->poles;
    double rho = exp(rule->folds / AW_PANEL), in_line = 2 / ((rho + 1 / rho) / 2 - 1);
    double apart = fmax(fmax(p->nearest, fmin(k, p->last) * p->slope) + fmin(k, p->last) * p->loss,
                        p->least),
           width = 0;
    for (int pass = 0; pass < 3; pass++) {
        double own =
            exp(rule->folds / (2 * AW_PANEL - fmin(lost_per_radian * width * reach, AW_PANEL)));
        double allowed = 4 * apart / (own - 1 / own);
        width = pass ? fmin(allowed, (width + allowed) / 2) : allowed;
    }
    /* Static fields have singularities that lie off the axis by less than their wavenumber. */
    static const double most_growth = 2.5;
    in_line = fmin(in_line, most_growth);
    static const double radians = 11; /* that a polynomial follows, times ρ */
    return fmin(fmin(fmax(width, in_line * (k - p->last)), in_line * (k + p->nearest / 2)),
                radians / (rho * p->length));
}

static double pieces_of(const aw_oscillation *o, const taper *t, double low, double high)
{
    static const double most_widths = 2; /* of the taper, in one piece */
    return ceil((high - low) * fmax(reach_of(o) / most_radians,
                                    high > t->start ? 1 / (most_widths * t->width) : 1e-300));
}

static void fill_panel(double low, double high, aw_panel *out)
{
    for (int i = 0; i < AW_PANEL; i++)
        out->k[i] = (low + high) / 2 + (high - low) / 2 * points[i];
}

aw_status aw_rule_lay(aw_pool *pool, const aw_integrals *list, int most, aw_rule *rule,
                      aw_error *error)
{
    const aw_oscillation *all = list->oscillations.items;
    double end = 0, reach = 0;
    for (int i = 0; i < list->oscillations.count; i++) {
        end = fmax(end, taper_of(rule, &all[i]).end);
        reach = fmax(reach, reach_of(&all[i]));
    }
    aw_numbers edges = {0};
    AW_APPEND(pool, edges, 0);
    for (double k = 0; k < end || edges.count == 1;) {
        k += panel_width(rule, k, reach);
        AW_APPEND(pool, edges, k);
        if (edges.count > most)
            return AW_OK;
    }
    rule->edges = edges.items;
    rule->count = edges.count - 1;
    AW_NEW(pool, rule->panels, rule->count);
    AW_NEW(pool, rule->lengths, list->oscillations.count);
    for (int p = 0; p < rule->count; p++)
        fill_panel(rule->edges[p], rule->edges[p + 1], &rule->panels[p]);
    for (int i = 0; i < list->oscillations.count; i++) {
        const taper t = taper_of(rule, &all[i]);
        rule->lengths[i] = rule->count;
        while (rule->edges[rule->lengths[i] - 1] >= t.end)
            rule->lengths[i]--;
        rule->points += AW_PANEL * (rule->lengths[i] + t.end * reach_of(&all[i]) / most_radians);
    }
    return AW_OK;
}

/* An oscillation at the points of one piece, with their weights and the taper. */
static void sample(const aw_ground *ground, const aw_oscillation *o, const taper *t, double low,
                   double high, aw_panel *at, aw_panel *out)
{
    fill_panel(low, high, at);
    ground->kernels->oscillate(o, ground->list.along_line, at, out);
    for (int i = 0; i < AW_PANEL; i++)
        out->k[i] *= (high - low) / 2 * weights[i] *
                     (high > t->start ? erfc((at->k[i] - t->middle) / t->width) / 2 : 1);
}

/* Adds each point's value, times each of Lagrange's polynomials but for its constant factor. */
AW_WIDEST static void add_products(const aw_panel *at, const aw_panel *values, double middle,
                                   double half, aw_panel sums[AW_PANEL])
{
    aw_panel x, below[AW_PANEL], above = *values;
    for (int q = 0; q < AW_PANEL; q++) {
        x.k[q] = (at->k[q] - middle) / half;
        below[0].k[q] = 1;
    }
    for (int i = 1; i < AW_PANEL; i++)
        for (int q = 0; q < AW_PANEL; q++)
            below[i].k[q] = below[i - 1].k[q] * (x.k[q] - points[i - 1]);
    for (int i = AW_PANEL - 1; i >= 0; i--)
        for (int q = 0; q < AW_PANEL; q++) {
            sums[i].k[q] += below[i].k[q] * above.k[q];
            above.k[q] *= x.k[q] - points[i];
        }
}

/* A plate's kernels tend to a constant, and its pairs fall only as 1/k². So what the taper cuts off
 * their known integral goes to the last point. */
static void add_tail(const aw_oscillation *o, int count, aw_panel *out)
{
    double rest = o->order == o->spread_order ? M_PI / (2 * o->radius * (2 * o->order + 1)) : 0;
    for (int i = 0; i < count * AW_PANEL; i++)
        rest -= out[i / AW_PANEL].k[i % AW_PANEL];
    out[count - 1].k[AW_PANEL - 1] += rest;
}

int aw_rule_weigh(const aw_rule *rule, const aw_ground *ground, const aw_oscillation *o,
                  aw_panel *out)
{
    int p = 0;
    const taper t = taper_of(rule, o);
    double factors[AW_PANEL];
    for (int i = 0; i < AW_PANEL; i++) {
        factors[i] = 1;
        for (int j = 0; j < AW_PANEL; j++)
            factors[i] *= i == j ? 1 : points[i] - points[j];
    }
    for (; p < rule->count && rule->edges[p] < t.end; p++) {
        double low = rule->edges[p], high = rule->edges[p + 1], top = fmin(high, t.end);
        long pieces = (long)pieces_of(o, &t, low, top);
        aw_panel at, values, sums[AW_PANEL] = {{{0}}};
        if (pieces == 1 && top == high) {
            sample(ground, o, &t, low, high, &at, &out[p]);
            continue;
        }
        double step = (top - low) / (double)pieces;
        for (long piece = 0; piece < pieces; piece++) {
            sample(ground, o, &t, low + step * (double)piece, low + step * (double)(piece + 1), &at,
                   &values);
            add_products(&at, &values, (low + high) / 2, (high - low) / 2, sums);
        }
        for (int i = 0; i < AW_PANEL; i++) {
            double sum = 0;
            for (int q = 0; q < AW_PANEL; q++)
                sum += sums[i].k[q];
            out[p].k[i] = sum / factors[i];
        }
    }
    if (o->spread == AW_PLATE_PAIR)
        add_tail(o, p, out);
    return p;
}
