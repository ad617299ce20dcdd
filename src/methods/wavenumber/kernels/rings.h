/* The response of concentric rings: one banded system for each azimuthal order, factorised as
 * L·D·Lᵀ. It needs no pivoting, as the ground is passive and s has a positive real part. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_RINGS_H
#define AW_METHODS_WAVENUMBER_KERNELS_RINGS_H

#include "methods/wavenumber/kernels/bessel.h"
#include "methods/wavenumber/radial.h"

/* The displacement and the traction at the radius r of one outgoing wave, K_n(νr) over its value
 * there. `level` is the factor of its horizontal gradient, and `vertical` its u_z. */
static void outgoing(const aw_moduli *m, int n, double r, vec k, cvec x, cvec level, cvec vertical,
                     cvec u[AW_COMPONENTS], cvec t[AW_COMPONENTS])
{
    cvec slope = times(log_slope_of_k(n, times(square_root(x), all(r))), all(1 / r));
    cvec twice_c66 = constant(2 * m->c66 / r);
    u[AW_RADIAL] = mul(level, slope);
    u[AW_VERTICAL] = vertical;
    u[AW_HOOP] = times(level, all(n / r));
    t[AW_RADIAL] = mul_sub(
        twice_c66, sub(u[AW_RADIAL], times(u[AW_HOOP], all(n))),
        mul_add(constant(m->c11), mul(level, x), mul(constant(m->c13), times(vertical, k))));
    t[AW_VERTICAL] = mul(constant(m->c44), sub(mul(vertical, slope), times(u[AW_RADIAL], k)));
    t[AW_HOOP] = mul(twice_c66, sub(times(u[AW_RADIAL], all(n)), u[AW_HOOP]));
}

/* The same of the shear wave that has no u_z. */
static void outgoing_shear(const aw_moduli *m, int n, double r, vec k, cvec x,
                           cvec u[AW_COMPONENTS], cvec t[AW_COMPONENTS])
{
    cvec twice_c66 = constant(2 * m->c66 / r);
    u[AW_RADIAL] = constant(n / r);
    u[AW_VERTICAL] = constant(0);
    u[AW_HOOP] = times(log_slope_of_k(n, times(square_root(x), all(r))), all(1 / r));
    t[AW_RADIAL] = mul(twice_c66, sub(times(u[AW_HOOP], all(n)), u[AW_RADIAL]));
    t[AW_VERTICAL] = times(constant(m->c44), -k * (n / r));
    t[AW_HOOP] =
        mul_add(twice_c66, sub(times(u[AW_RADIAL], all(n)), u[AW_HOOP]), mul(constant(m->c66), x));
}

/* Fills t[i][j], the traction j for a unit displacement i of a solid that goes on from r. */
static void solid_outside(const aw_tuned_rings *tuned, const aw_kinematics *kinematics, double r,
                          vec k, cvec t[AW_COMPONENTS][AW_COMPONENTS])
{
    const aw_moduli *m = &tuned->outside;
    int size = AW_PLANAR + kinematics->circumferential;
    cvec inertia = constant(m->density * tuned->s_squared), c11 = constant(m->c11),
         c44 = constant(m->c44);
    cvec a1 = add(times(c44, k * k), inertia), a2 = add(times(constant(m->c33), k * k), inertia),
         b = times(constant(m->c13 + m->c44), k), x[2], u[AW_COMPONENTS][AW_COMPONENTS];
    if (tuned->isotropic) {
        x[0] = plus(mul(inertia, inverse(c11)), k * k);
        x[1] = mul(a1, inverse(c44));
    } else {
        exponents_squared(c11, c44, a1, a2, b, inverse(mul(c11, c44)), x);
    }
    for (int i = 0; i < 2; i++) { /* either equation gives the polarisation, unless it vanishes */
        cvec first = mul_sub(c11, x[i], a1), second = neg(mul_sub(c44, x[i], a2));
        mask by_first = norm(first) > norm(second);
        outgoing(m, kinematics->order, r, k, x[i], choose(by_first, b, second),
                 choose(by_first, first, mul(b, x[i])), u[i], t[i]);
    }
    if (kinematics->circumferential)
        outgoing_shear(m, kinematics->order, r, k, mul(a1, inverse(constant(m->c66))), u[2], t[2]);
    for (int j = 0; j < size; j++) { /* Gauss and Jordan's elimination, with the largest pivot */
        for (int i = j + 1; i < size; i++) {
            mask swap = norm(u[i][j]) * (norm(u[j][0]) + norm(u[j][1]) + norm(u[j][2])) >
                        norm(u[j][j]) * (norm(u[i][0]) + norm(u[i][1]) + norm(u[i][2]));
            for (int c = 0; c < 2 * AW_COMPONENTS; c++) {
                cvec(*rows)[AW_COMPONENTS] = c < AW_COMPONENTS ? u : t,
                kept = rows[j][c % AW_COMPONENTS];
                rows[j][c % AW_COMPONENTS] = choose(swap, rows[i][c % AW_COMPONENTS], kept);
                rows[i][c % AW_COMPONENTS] = choose(swap, kept, rows[i][c % AW_COMPONENTS]);
            }
        }
        cvec over = inverse(u[j][j]);
        for (int c = 0; c < size; c++) {
            u[j][c] = mul(u[j][c], over);
            t[j][c] = mul(t[j][c], over);
        }
        for (int i = 0; i < size; i++) {
            cvec factor = u[i][j];
            for (int c = 0; c < size * (i != j); c++) {
                u[i][c] = mul_sub(factor, u[j][c], u[i][c]);
                t[i][c] = mul_sub(factor, t[j][c], t[i][c]);
            }
        }
    }
}

static void add_outside(const aw_rings *rings, const aw_radial_system *system,
                        const aw_tuned_rings *tuned, vec k, cvec *matrix)
{
    const aw_moduli *m = &tuned->outside;
    double r = rings->elements.items[rings->elements.count - 1].span.high;
    int size = tuned->fluid ? 1 : AW_PLANAR + system->kinematics.circumferential,
        first = system->unknowns - size;
    cvec t[AW_COMPONENTS][AW_COMPONENTS];
    if (tuned->fluid) {
        cvec x = plus(constant(m->density * tuned->s_squared * aw_reciprocal(m->c11)), k * k);
        t[0][0] = mul(log_slope_of_k(system->kinematics.order, times(square_root(x), all(r))),
                      constant(-tuned->s_squared / (m->density * r)));
    } else {
        solid_outside(tuned, &system->kinematics, r, k, t);
    }
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++) {
            cvec *entry = &matrix[system->rows[first + i] + first + j];
            *entry = sub(*entry, times(t[i][j], all(system->kinematics.measure * r)));
        }
}

/* Leaves L below the diagonal, and 1/D on it. */
static cvec *factorise(const aw_rings *rings, const aw_radial_system *system, void *work, vec k)
{
    const double complex(*tuned)[AW_POWERS] = (const void *)((char *)work + system->tuned);
    cvec *matrix = (cvec *)((char *)work + rings->tuned_bytes);
    for (int e = 0; e < aw_radial_entries(system); e++)
        matrix[e] = add(times(add(times(constant(tuned[e][2]), k), constant(tuned[e][1])), k),
                        constant(tuned[e][0]));
    if (!rings->held)
        add_outside(rings, system, work, k, matrix);
    for (int i = 0; i < system->unknowns; i++) {
        cvec *row = matrix + system->rows[i];
        int start = system->starts[i];
        for (int j = start + 1; j < i; j++) {
            const cvec *above = matrix + system->rows[j];
            cvec sums[2] = {row[j], constant(0)};
            for (int c = start > system->starts[j] ? start : system->starts[j]; c < j; c++) {
                sums[0].re -= row[c].re * above[c].re;
                sums[1].re += row[c].im * above[c].im;
                sums[0].im -= row[c].re * above[c].im;
                sums[1].im -= row[c].im * above[c].re;
            }
            row[j] = add(sums[0], sums[1]);
        }
        cvec pivot = row[i];
        for (int j = start; j < i; j++) {
            cvec factor = mul(row[j], matrix[system->rows[j] + j]);
            pivot = mul_sub(factor, row[j], pivot);
            row[j] = factor;
        }
        row[i] = inverse(pivot);
    }
    return matrix;
}

static void substitute(const aw_radial_system *system, const cvec *matrix,
                       const aw_functional *load, vec k, cvec *x)
{
    for (int i = 0; i < system->unknowns; i++) {
        const cvec *row = matrix + system->rows[i];
        int own = i - load->first;
        cvec sum = constant(0);
        if (own >= 0 && own < load->size)
            sum.re = load->weights[own][0] + load->weights[own][1] * k;
        for (int j = system->starts[i] > load->first ? system->starts[i] : load->first; j < i; j++)
            sum = mul_sub(row[j], x[j], sum);
        x[i] = sum;
    }
    for (int i = load->first; i < system->unknowns; i++)
        x[i] = mul(x[i], matrix[system->rows[i] + i]);
    for (int i = system->unknowns - 1; i > 0; i--) {
        const cvec *row = matrix + system->rows[i], own = x[i];
        for (int j = system->starts[i]; j < i; j++)
            x[j] = mul_sub(row[j], own, x[j]);
    }
}

static void evaluate_rings(const aw_rings *rings, const aw_panel *panel, void *work,
                           aw_panel_values *out, int stride)
{
    for (int pass = 0; pass < AW_PANEL / LANES * rings->systems.count; pass++) {
        const aw_radial_system *system = &rings->systems.items[pass / (AW_PANEL / LANES)];
        int lane = pass % (AW_PANEL / LANES) * LANES;
        if (!system->loads.count || !system->readings.count)
            continue;
        vec k = *(const vec *)(panel->k + lane);
        cvec *matrix = factorise(rings, system, work, k), *x = matrix + rings->most_entries;
        aw_panel_values *kernel = out + (size_t)system->first_kernel * stride;
        for (int i = 0; i < system->loads.count; i++) {
            substitute(system, matrix, &system->loads.items[i], k, x);
            for (int j = 0; j < system->readings.count; j++, kernel += stride) {
                const aw_functional *reading = &system->readings.items[j];
                cvec sum = constant(0);
                for (int c = 0; c < reading->size; c++)
                    sum = add(sum, times(x[reading->first + c],
                                         reading->weights[c][0] + reading->weights[c][1] * k));
                store(sum, kernel, lane);
            }
        }
    }
}

/* Wittrick and Williams's count, at wavenumbers that no body wave has. */
static unsigned rings_have_slower(const aw_rings *rings, const aw_panel *panel, void *work)
{
    unsigned found = 0;
    for (int lane = 0; lane < AW_PANEL; lane += LANES)
        for (int j = 0; j < rings->systems.count; j++) {
            const aw_radial_system *system = &rings->systems.items[j];
            const cvec *matrix = factorise(rings, system, work, *(const vec *)(panel->k + lane));
            for (int i = 0; i < system->unknowns; i++)
                found |= positive_lanes(-matrix[system->rows[i] + i].re, lane);
        }
    return found;
}

#endif
