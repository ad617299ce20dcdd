#include "physics/waves.h"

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

aw_waves aw_waves_of(const aw_medium *m)
{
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
