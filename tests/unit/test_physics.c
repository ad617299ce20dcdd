#include "check.h"
#include "element/basis.h"
#include "output/resampler.h"
#include "physics/coefficients.h"
#include "physics/constant_q.h"
#include "physics/drive.h"
#include "physics/medium.h"
#include "physics/pointwise.h"
#include "physics/waves.h"

TEST(gauss_rules_integrate_their_degrees_exactly)
{
    for (int order = 1; order <= AW_MAX_ORDER; order++)
        for (int reduced = 0; reduced < 2; reduced++) {
            aw_basis basis = reduced ? aw_basis_reduced(order) : aw_basis_make(order);
            int degree = 2 * (order - reduced);
            double sum = 0;
            for (int q = 0; q < basis.n; q++)
                sum += basis.weights[q] * pow(basis.points[q], degree);
            ASSERT_NEAR(sum, 2.0 / (degree + 1), 1e-14);
        }
    ASSERT_NEAR(aw_basis_make(4).nodes[3], sqrt(3.0 / 7), 1e-15);
}

static double transfer(aw_filter f, double s)
{
    return f.gain + f.weight / (f.pole + s);
}

TEST(synthetic_division_keeps_the_inertia)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        aw_filter f[3];
        for (int k = 0; k < 3; k++)
            f[k] = (aw_filter){1 + draw(&seed), 5 * draw(&seed), trial % 2 ? 2 : 3 * draw(&seed)};
        aw_inertia m = aw_stretch_inertia((aw_stretch){f[0], f[1], f[2]});
        double s = 0.5 + 4 * draw(&seed), sum = m.a * s * s + m.b * s + m.c, chain = 1;
        for (int k = 0; k < 3; k++) {
            chain /= s + m.pole[k];
            sum += m.weight[k] * chain;
        }
        ASSERT_NEAR(sum, s * s * transfer(f[0], s) * transfer(f[1], s) * transfer(f[2], s), 1e-10);
        ASSERT_NEAR(transfer(f[0], s) * transfer(aw_filter_inverse(f[0]), s), 1, 1e-14);
    }
}

/* Steps u'' + 6u' + 11u + 6∫u dt = sin t from rest with the PML's own inertia kernel, for which
 * s²(1 + 1/s)(1 + 2/s)(1 + 3/s) is that operator. Returns the error at t = 2. */
static double third_order_error(int steps, double alpha, double beta, bool trapezoidal)
{
    const aw_newmark scheme = aw_newmark_make(2.0 / steps, alpha, beta, 0.5, trapezoidal);
    const aw_law law = {.scheme = &scheme};
    aw_stretch_filters taps = {.a = {0}};
    aw_stretch_filters_set(&taps, 0, (aw_stretch){{1, 1, 0}, {1, 2, 0}, {1, 3, 0}}, true, &scheme);
    aw_lanes history[8] = {{0}};
    aw_quadrature_point point = {.law = &law, .filters = &taps, .history = history};
    double gain = aw_stretched_inertia(&point, 0, (aw_lanes){1}, AW_GAIN)[0], u = 0, v = 0, a = 0;
    for (int n = 1; n <= steps; n++) {
        point.history = history;
        double next =
            (sin(n * scheme.step) - aw_stretched_inertia(&point, 0, (aw_lanes){0}, AW_RECALL)[0]) /
            gain;
        AW_CORRECT(&scheme, next, u, v, a);
        point.predicted_u[0][0] = AW_PREDICT_U(&scheme, u, v, a);
        point.predicted_v[0][0] = AW_PREDICT_V(&scheme, v, a);
        point.history = history;
        aw_stretched_inertia(&point, 0, (aw_lanes){u}, AW_ADVANCE);
    }
    /* The residues of s / ((s² + 1)(s + 1)(s + 2)(s + 3)). */
    return fabs(u - (sin(2) / 10 - exp(-2) / 4 + 2 * exp(-4) / 5 - 3 * exp(-6) / 20));
}

TEST(each_scheme_solves_a_third_order_equation_to_second_order)
{
    const double schemes[3][2] = {{1.0 / 12, 0.25}, {1.0 / 24, 1.0 / 6}, {0, 0.25}};
    for (int k = 0; k < 3; k++) {
        double coarse = third_order_error(100, schemes[k][0], schemes[k][1], k == 2);
        ASSERT_NEAR(coarse, 0, 1e-5);
        ASSERT_NEAR(coarse / third_order_error(200, schemes[k][0], schemes[k][1], k == 2), 4, 0.1);
    }
}

/* An oscillator of 5 Hz after a Ricker pulse, at 4 steps a period for 100 periods. */
TEST(the_correction_removes_the_dispersion_of_large_steps)
{
    AW_SCRATCH(pool);
    const double omega = 10 * M_PI, times[] = {2, 7.77, 20};
    const aw_signal pulse = {.type = AW_RICKER, .frequency = 5, .delay = 0.5};
    const aw_timeline timeline = aw_timeline_make(0.05, 20, 0, true, 1.6 * omega);
    const aw_newmark scheme = aw_newmark_make(0.05, 0, 0.25, 0.5, true);
    aw_drive drive;
    aw_resampler rows;
    ASSERT_OK(aw_drive_create(&pool, &timeline, &pulse, &drive, &error));
    ASSERT_OK(aw_resampler_create(&pool, timeline, times, 3, 1, false, &rows, &error));
    double u = 0, v = 0, a = 0;
    for (int n = 1; n <= timeline.steps; n++) {
        double next = (aw_drive_at(&drive, n) + scheme.to_a * AW_PREDICT_U(&scheme, u, v, a)) /
                      (scheme.to_a + omega * omega);
        AW_CORRECT(&scheme, next, u, v, a);
        aw_resampler_push(&rows, n, &u);
    }
    double amplitude = 2 / (sqrt(M_PI) * 5) * exp(-1) / omega; /* the pulse's spectrum, over ω */
    for (int i = 0; i < 3; i++)
        ASSERT_NEAR(rows.rows[i], amplitude * sin(omega * (times[i] - 0.5)), 1e-4 * amplitude);
}

/* A thousand impulses at a time are summed term by term. */
TEST(the_fast_drive_of_a_long_signal_is_the_direct_sum)
{
    enum { COUNT = 40000, FEW = 1000 };
    static double times[COUNT], sizes[COUNT], fast[2000], direct[2000];
    double largest = 0;
    const aw_timeline timeline = aw_timeline_make(0.01, 8, 0.03, true, 190);
    assert_in_range(timeline.steps, 1500, 1999);
    for (int i = 0; i < COUNT; i++) {
        times[i] = 16 * pow((i + 0.5) / COUNT, 2) - timeline.lead;
        sizes[i] = sin(0.001 * i * i) + 0.1;
    }
    ASSERT_OK(aw_coefficients_add(&timeline, (aw_impulses){times, sizes, COUNT}, fast, &error));
    for (int i = 0; i < COUNT; i += FEW)
        ASSERT_OK(aw_coefficients_add(&timeline, (aw_impulses){times + i, sizes + i, FEW}, direct,
                                      &error));
    for (int n = 0; n <= timeline.steps; n++)
        largest = fmax(largest, fabs(direct[n]));
    assert_true(largest > 1);
    for (int n = 0; n <= timeline.steps; n++)
        ASSERT_NEAR(fast[n], direct[n], 1e-8 * largest);
}

static aw_medium crystal(double c11, double c13, double c33, double c44)
{
    return (aw_medium){.density = 1,
                       .c11 = c11,
                       .c13 = c13,
                       .c33 = c33,
                       .c44 = c44,
                       .relaxed_p = 1,
                       .relaxed_s = 1};
}

TEST(fitted_relaxation_has_the_asked_q_and_phase_speed)
{
    AW_SCRATCH(pool);
    aw_medium medium = crystal(3, 1, 3, 1);
    double misfit = 1;
    ASSERT_OK(aw_medium_fit_q(&pool, &medium, (aw_constant_q){40, 10, 100}, 5, 2000, 0.003, false,
                              &misfit, &error));
    double complex p = 0, s = 0;
    for (int k = 0; k < 15; k++) {
        aw_medium_factors(&medium, I * 5 * pow(1.5, k), &p, &s);
        ASSERT_NEAR(creal(p) / cimag(p), 40, 0.15);
        ASSERT_NEAR(creal(s) / cimag(s), 10, 0.04);
    }
    aw_medium_factors(&medium, 100 * I, &p, &s);
    ASSERT_NEAR(1 / creal(1 / csqrt(s)), 1, 3e-4);
}

TEST(only_media_with_backward_waves_need_multiaxial_damping)
{
    aw_medium poisson = crystal(3, 1, 3, 1), third = crystal(4, 7.5, 20, 2);
    aw_waves plain = aw_waves_of(&poisson), unstable = aw_waves_of(&third);
    ASSERT_NEAR(plain.rayleigh, sqrt(2 - 2 / sqrt(3)), 1e-12);
    ASSERT_NEAR(plain.multiaxial[0] + plain.multiaxial[1], 0, 0);
    /* Xie and others found that 0.1 is too little for their medium III, and used 0.25. */
    ASSERT_NEAR(fmax(unstable.multiaxial[0], unstable.multiaxial[1]), 0.25, 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gauss_rules_integrate_their_degrees_exactly),
        cmocka_unit_test(synthetic_division_keeps_the_inertia),
        cmocka_unit_test(each_scheme_solves_a_third_order_equation_to_second_order),
        cmocka_unit_test(the_correction_removes_the_dispersion_of_large_steps),
        cmocka_unit_test(the_fast_drive_of_a_long_signal_is_the_direct_sum),
        cmocka_unit_test(fitted_relaxation_has_the_asked_q_and_phase_speed),
        cmocka_unit_test(only_media_with_backward_waves_need_multiaxial_damping),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
