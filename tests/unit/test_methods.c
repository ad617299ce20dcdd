/* Every method on a tiny case, so that the sanitizers see each. */
#include "base/status.h"
#include "check.h"
#include "methods/wavenumber/dispatch.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

static const char buried[] =
    "tolerance: 0.1\n"
    "error_check: false\n"
    "materials: {soil: {density: 1, cs: 1, poisson: 0.25, damping: 0.02}}\n"
    "domain: {top: absorbing, layers: [{material: soil}]}\n"
    "loads: [{type: point, z: -2, force: 1, signal: {type: ricker, frequency: 0.7}}]\n"
    "time: {duration: 2.6}\n"
    "receivers: [{name: near, r: 0.45, z: -1.6}]\n"
    "output: {snapshots: 0, energy: false, quantities: [uz], interval: 0.05}\n";

static aw_session *session;

/* `keys` has names and values in turn. */
static double peak_with(const char *const *keys)
{
    aw_case *subject = NULL;
    aw_result *result = NULL;
    ASSERT_OK(aw_case_parse(buried, NULL, &subject, &error));
    for (; *keys; keys += 2)
        ASSERT_OK(aw_case_set(subject, keys[0], keys[1], &error));
    ASSERT_OK(aw_run(session, subject, NULL, &result, &error));
    double peak = aw_result_peak(result, 0, NULL);
    aw_result_destroy(result);
    aw_case_destroy(subject);
    return peak;
}

#define PEAK(...) peak_with((const char *[]){__VA_ARGS__, NULL})

/* From tests/oracle/exact.py. */
static const double exact_peak = -0.087901;

TEST(the_methods_about_an_axis_give_the_exact_peak)
{
    ASSERT_NEAR(PEAK("method", "implicit") / exact_peak, 1, 0.02);
    ASSERT_NEAR(PEAK("method", "explicit") / exact_peak, 1, 0.02);
}

TEST(wavenumbers_give_the_exact_peak_in_layers_and_in_rings)
{
    ASSERT_NEAR(PEAK("method", "wavenumber", "error_check", "true") / exact_peak, 1, 0.002);
    ASSERT_NEAR(PEAK("method", "wavenumber", "materials.twin",
                     "{density: 1, cs: 1, poisson: 0.25, damping: 0.02}", "domain.regions",
                     "[{material: twin, r: [0, 0.2]}]", "loads.0.horizontal", "1",
                     "receivers.0.azimuth", "90 deg") /
                    exact_peak,
                1, 0.002);
}

/* A full space's displacement goes as one over its stiffness, if its speeds stay. */
TEST(trials_follow_their_values_and_outlast_their_source)
{
    aw_case *subject = NULL;
    aw_trials *trials = NULL;
    aw_result *first = NULL, *second = NULL;
    const char *const keys[] = {"materials.soil.rho", "loads.0.force"};
    ASSERT_OK(aw_case_parse(buried, NULL, &subject, &error));
    ASSERT_OK(aw_trials_create(session, subject, 2, keys, &trials, &error));
    aw_case_destroy(subject);
    ASSERT_OK(aw_trials_run(trials, (double[]){1, 1}, NULL, &first, &error));
    const aw_options like = {.like = aw_result_plan(first)};
    assert_int_equal(aw_trials_run(trials, (double[]){-1, 1}, &like, &second, NULL), AW_BAD_INPUT);
    ASSERT_OK(aw_trials_run(trials, (double[]){4, 2}, &like, &second, &error));
    aw_trials_destroy(trials);
    aw_result_destroy(first);
    ASSERT_NEAR(aw_result_peak(second, 0, NULL) / exact_peak, 0.5, 0.001);
    aw_result_destroy(second);
}

/* The values are z·kvp(n, z)/kv(n, z) of SciPy 1.10. */
TEST(the_slope_of_bessels_k_is_scipys)
{
    static const double z[AW_PANEL][2] = {{1e-06, 2e-06}, {0.5, 0.1}, {0.001, 3.9}, {3.99, 0},
                                          {0.01, 4.01},   {3, -5},    {0.2, 40},    {600, 90}};
    static const struct {
        int order;
        double values[AW_PANEL][2];
    } known[] = {{0,
                  {{-0.07564237306078, -0.006379913369553},
                   {-0.8971596664196, -0.1103786429089},
                   {-0.4940110261397, -3.929491954834},
                   {-4.464449194159, 0},
                   {-0.5032858322346, -4.038766163914},
                   {-3.488014758448, 5.015364986124},
                   {-0.6999064596422, -40.00312110268},
                   {-600.4997965749, -90.00003046309}}},
                 {1,
                  {{-0.999999999965, -5.582813649391e-11},
                   {-1.277030995349, -0.07737942006098},
                   {-0.5229021892, -3.810748970359},
                   {-4.565971815925, 0},
                   {-0.5310014760365, -3.922970294521},
                   {-3.536237309343, 4.95406281191},
                   {-0.7002807880714, -39.99063524272},
                   {-600.500610275, -89.99990861091}}},
                 {7,
                  {{-7, -3.333923238801e-13},
                   {-7.019967040285, -0.008300233355638},
                   {-5.479287856794, -0.03617059883285},
                   {-8.190579702127, 0},
                   {-5.371300261981, -0.0577799391686},
                   {-6.381213393744, 2.765351112954},
                   {-0.7187881134575, -39.38670033777},
                   {-600.539666702, -89.99406026991}}}};
    aw_panel_values in, out;
    for (int i = 0; i < AW_PANEL; i++) {
        in.re[i] = z[i][0];
        in.im[i] = z[i][1];
    }
    for (int k = 0; k < AW_COUNT(known); k++) {
        aw_wavenumber_kernels_here()->slope_of_k(known[k].order, &in, &out);
        for (int i = 0; i < AW_PANEL; i++)
            ASSERT_NEAR(cabs((out.re[i] + I * out.im[i]) /
                                 (known[k].values[i][0] + I * known[k].values[i][1]) -
                             1),
                        0, 1e-11);
    }
}

TEST(the_methods_in_3d_give_the_exact_peak)
{
    ASSERT_NEAR(PEAK("geometry", "3d", "mesh", "{order: 3, size: 0.5}", "pml.elements", "2") /
                    exact_peak,
                1, 0.1);
    ASSERT_NEAR(PEAK("geometry", "3d", "method", "finite-difference", "mesh.size", "0.14",
                     "pml.elements", "5") /
                    exact_peak,
                1, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_methods_about_an_axis_give_the_exact_peak),
        cmocka_unit_test(wavenumbers_give_the_exact_peak_in_layers_and_in_rings),
        cmocka_unit_test(trials_follow_their_values_and_outlast_their_source),
        cmocka_unit_test(the_slope_of_bessels_k_is_scipys),
        cmocka_unit_test(the_methods_in_3d_give_the_exact_peak),
    };
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable(); /* MPI never frees what it allocates as it starts */
#endif
    if (aw_session_create(&session, NULL) != AW_OK)
        return 1;
#ifdef __SANITIZE_ADDRESS__
    __lsan_enable();
#endif
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    aw_session_destroy(session);
    return failed;
}
