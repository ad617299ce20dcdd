/* Every method on a tiny case, so that the sanitizers see each. */
#include "base/status.h"
#include "check.h"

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
