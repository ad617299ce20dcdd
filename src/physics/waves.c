#include "physics/waves.h"
#include "base/lapack.h"
#include "physics/medium.h"

#include <math.h>

/* The root in x = ρv² of the orthotropic secular equation, by bisection. */
static double rayleigh_speed(const aw_medium *m)
{
    double low = 0, high = fmin(m->c44, m->c11);
    for (int i = 0; i < 50; i++) {
        double x = (low + high) / 2;
        double left = (m->c33 * (m->c11 - x) - m->c13 * m->c13) * sqrt(m->c44 - x);
        *(left > x * sqrt(m->c33 * m->c44 * (m->c11 - x)) ? &low : &high) = x;
    }
    return sqrt(high / m->density);
}

/* Takes in the three waves of one direction. Both x and y count as r. */
static void add_direction(const aw_medium *m, const double n[3], aw_waves *out)
{
    enum { ROOM = 30 };
    double matrix[9] = {0}, values[3], work[ROOM];
    int size = 3, room = ROOM, info = 0;
    for (int q = 0; q < 81; q++) {
        int i = q / 27, j = q / 9 % 3, k = q / 3 % 3, l = q % 3;
        matrix[3 * i + k] +=
            m->stiffness[aw_tensor_index(i, j)][aw_tensor_index(k, l)] * n[j] * n[l];
    }
    aw_dsyev("V", "U", &size, matrix, &size, values, work, &room, &info);
    for (int wave = 0; wave < 9; wave++) {
        int j = wave % 3, axis = j == 2;
        const double *p = matrix + wave - j, modulus = values[wave / 3];
        double flux = 0, speed = sqrt(modulus / m->density);
        for (int q = 0; q < 27; q++)
            flux += m->stiffness[aw_tensor_index(q / 9, j)][aw_tensor_index(q / 3 % 3, q % 3)] *
                    p[q / 9] * p[q / 3 % 3] * n[q % 3];
        double share = flux * n[j] / modulus;
        out->slowest[axis] = fmin(out->slowest[axis], speed / fabs(n[j]));
        out->fastest[axis] = fmax(out->fastest[axis], fabs(flux) / (m->density * speed));
        out->multiaxial[axis] = fmax(out->multiaxial[axis], -share / (1 - fmin(share, 0)));
        out->rayleigh = fmin(out->rayleigh, 0.92 * speed);
    }
}

/* The directions lie on a spiral over half of the sphere. */
static aw_waves general_waves(const aw_medium *m)
{
    enum { DIRECTIONS = 1500 };
    aw_waves out = {.slowest = {INFINITY, INFINITY}, .rayleigh = INFINITY};
    for (int k = 0; k < DIRECTIONS; k++) {
        double up = (k + 0.5) / DIRECTIONS, level = sqrt(1 - up * up),
               angle = (k + 0.5) * M_PI * (3 - sqrt(5));
        add_direction(m, (double[]){level * cos(angle), level * sin(angle), up}, &out);
    }
    return out;
}

aw_waves aw_waves_of(const aw_medium *m)
{
    if (m->general)
        return general_waves(m);
    if (m->fluid) {
        double c = sqrt(m->c11 / m->density);
        return (aw_waves){{c, c}, {c, c}, c, {0, 0}};
    }
    enum { ANGLES = 180 };
    aw_waves out = {.slowest = {INFINITY, INFINITY}, .rayleigh = rayleigh_speed(m)};
    for (int i = 0; i < ANGLES; i++) {
        double angle = M_PI / 2 * (i + 0.5) / ANGLES, n[2] = {cos(angle), sin(angle)};
        double rr = m->c11 * n[0] * n[0] + m->c44 * n[1] * n[1];
        double zz = m->c44 * n[0] * n[0] + m->c33 * n[1] * n[1];
        double rz = (m->c13 + m->c44) * n[0] * n[1], turn = atan2(2 * rz, rr - zz) / 2;
        for (int branch = 0; branch < 2; branch++) {
            /* The polarisation, and each axis's share k_i ∂ω/∂k_i of ω. */
            double pr = cos(turn + branch * M_PI / 2), pz = sin(turn + branch * M_PI / 2);
            double modulus = rr * pr * pr + 2 * rz * pr * pz + zz * pz * pz;
            double share =
                ((m->c11 * pr * pr + m->c44 * pz * pz) * n[0] * n[0] + rz * pr * pz) / modulus;
            double speed = sqrt(modulus / m->density);
            for (int axis = 0; axis < 2; axis++) {
                double q = axis ? 1 - share : share;
                out.slowest[axis] = fmin(out.slowest[axis], speed / n[axis]);
                out.fastest[axis] = fmax(out.fastest[axis], fabs(q) * speed / n[axis]);
                if (q < -1e-9)
                    out.multiaxial[axis] = fmax(out.multiaxial[axis], -q / (1 - q));
            }
        }
    }
    return out;
}
