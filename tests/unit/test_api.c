#include "base/file.h"
#include "check.h"

#include <malloc.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

/* A slow push on a half-space: the centre sinks by Boussinesq's 2(1 - ν²)pa/E = 1.875 mm. */
static const char push[] =
    "tolerance: 0.03\n"
    "materials: {soil: {density: 1, young: 1 GPa, poisson: 0.25}}\n"
    "domain: {layers: [{material: soil}]}\n"
    "loads: [{type: disk, radius: 1, pressure: 1 MPa, signal: {type: ricker, frequency: 10}}]\n"
    "time: {duration: 0.2}\n"
    "receivers: [{name: centre, r: 0, z: 0}]\n"
    "output: {snapshots: 2}\n";

static aw_session *session;

static aw_case *parsed(void)
{
    aw_case *subject = NULL;
    ASSERT_OK(aw_case_parse(push, NULL, &subject, &error));
    return subject;
}

static double peak_of(const aw_case *subject, const aw_options *options)
{
    aw_result *result = NULL;
    ASSERT_OK(aw_run(session, subject, options, &result, &error));
    double peak = aw_result_peak(result, aw_result_find_column(result, "centre.uz"), NULL);
    aw_result_destroy(result);
    return peak;
}

TEST(a_case_from_a_string_gives_the_static_answer_and_follows_its_keys)
{
    aw_case *subject = parsed();
    ASSERT_NEAR(peak_of(subject, NULL), -1.875e-3, 2e-5);
    ASSERT_OK(aw_case_set(subject, "materials.soil.young", "2 GPa", &error));
    ASSERT_REFUSED(aw_case_set(subject, "loads.7.radius", "1", &error), "no position");
    ASSERT_NEAR(peak_of(subject, NULL), -0.9375e-3, 1e-5);
    aw_case_destroy(subject);
}

/* Beside the disk, the surface sinks by nearly P(1 - ν²)/(πEr). */
TEST(a_survey_gives_the_modulus_of_a_half_space)
{
    char path[] = "/tmp/axiwave-basins-XXXXXX", *report = NULL;
    FILE *file = fdopen(mkstemp(path), "w");
    fprintf(file, "force (MN),d1 (um),d2 (um),r1 (m),r2 (m)\n1,%f,%f,0,20\n",
            2 * 0.9375 / (M_PI * 3e-3), 0.9375 / (M_PI * 3e-3 * 20));
    fclose(file);
    aw_case *subject = parsed();
    ASSERT_OK(aw_case_set(subject, "analysis", "static", &error));
    ASSERT_OK(aw_case_set(subject, "time", "null", &error));
    ASSERT_OK(aw_case_set(subject, "loads.0.signal", "null", &error));
    const aw_backcalculate_options how = {path, (const char *[]){"materials.soil.young=1e8,1e10"},
                                          1};
    ASSERT_OK(aw_backcalculate(session, subject, &how, NULL, &report, &error));
    ASSERT_NEAR(strtod(strstr(report, "soil.young") + 10, NULL), 3e9, 1e7);
    remove(path);
    free(report);
    aw_case_destroy(subject);
}

static void count_solve(const char *text, void *solves)
{
    *(int *)solves += strncmp(text, "solve ", 6) == 0;
}

TEST(a_result_gives_its_error_and_a_plan_that_nearby_cases_can_follow)
{
    aw_case *subject = parsed();
    aw_result *checked = NULL, *like = NULL;
    int solves = 0;
    aw_options options = {.solving = count_solve, .context = &solves};
    ASSERT_OK(aw_run(session, subject, &options, &checked, &error));
    assert_true(solves >= 2 && aw_result_error(checked, -1) == aw_result_error(checked, 1));
    assert_true(aw_result_error(checked, -1) > 0 && aw_result_error(checked, -1) < 0.03);
    ASSERT_OK(aw_case_set(subject, "materials.soil.young", "1.25 GPa", &error));
    options = (aw_options){.like = aw_result_plan(checked)};
    ASSERT_OK(aw_run(session, subject, &options, &like, &error));
    ASSERT_NEAR(aw_result_peak(like, 1, NULL), -1.5e-3, 2e-5);
    assert_true(aw_result_error(like, -1) < 0.03);
    aw_result_destroy(like);
    ASSERT_OK(aw_case_set(subject, "error_check", "false", &error));
    ASSERT_OK(aw_run(session, subject, &options, &like, &error));
    assert_true(isnan(aw_result_error(like, -1)));
    aw_result_destroy(like);
    aw_result_destroy(checked);
    aw_case_destroy(subject);
}

static bool cancel_at_step_20(long done, long total, void *context)
{
    (void)total, (void)context;
    return done == 20;
}

/* Under the sanitizers this also takes every kind of element through a checkpoint. */
TEST(a_cancelled_run_resumes_to_the_same_answer)
{
    static const char *const settings[][2] = {
        {"title", "plain"},
        {"error_check", "false"}, /* the check adds no kind of element, only time */
        {"materials.soil",
         "{density: 1, young: 1 GPa, poisson: 0.25, q: 20, reference_frequency: 10}"},
        {"materials.water", "{type: fluid, density: 1, cp: 2e4, q: 50, reference_frequency: 10}"},
        {"domain.regions", "[{material: water, r: [1.5, 2]}]"},
        {"pml.form", "nearly"},
        {"pml.form", "dashpot"}};
    AW_SCRATCH(pool);
    aw_case *subject = parsed();
    aw_options options = {.progress = cancel_at_step_20};
    ASSERT_OK(aw_file_private_folder(&pool, &options.folder, &error));
    for (int k = 0; k < AW_COUNT(settings); k++) {
        ASSERT_OK(aw_case_set(subject, settings[k][0], settings[k][1], &error));
        assert_int_equal(aw_run(session, subject, &options, NULL, NULL), AW_INTERRUPTED);
        double resumed = peak_of(subject, &(aw_options){.folder = options.folder, .resume = true});
        ASSERT_NEAR(resumed / peak_of(subject, NULL), 1, 1e-10);
    }
    aw_case_destroy(subject);
}

#ifndef __SANITIZE_ADDRESS__
static double bytes_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* The meshes alternate, so MUMPS's analysis is run every time. */
TEST(a_thousand_runs_leak_nothing)
{
    aw_case *subject = parsed();
    ASSERT_OK(aw_case_set(subject, "pml",
                          "{elements: 2, thickness: 2, reflection: 0.01, degree: 2, scale: 1}",
                          &error));
    ASSERT_OK(aw_case_set(subject, "time", "{duration: 0.2, step: 0.02}", &error));
    ASSERT_OK(aw_case_set(subject, "domain",
                          "{radius: 2, layers: [{material: soil, thickness: 2}]}", &error));
    ASSERT_OK(aw_case_set(subject, "mesh.order", "2", &error));
    double settled = 0;
    for (int run = 0; run < 1000; run++) {
        ASSERT_OK(aw_case_set_number(subject, "mesh.size", run % 2 ? 1 : 0.7, &error));
        ASSERT_OK(aw_case_set(subject, "error_check", run % 10 ? "false" : "true", &error));
        assert_true(peak_of(subject, NULL) != 0);
        settled = run == 99 ? bytes_in_use() : settled;
    }
    ASSERT_NEAR(bytes_in_use(), settled, 16384);
    aw_case_destroy(subject);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_case_from_a_string_gives_the_static_answer_and_follows_its_keys),
        cmocka_unit_test(a_result_gives_its_error_and_a_plan_that_nearby_cases_can_follow),
        cmocka_unit_test(a_survey_gives_the_modulus_of_a_half_space),
        cmocka_unit_test(a_cancelled_run_resumes_to_the_same_answer),
#ifndef __SANITIZE_ADDRESS__
        cmocka_unit_test(a_thousand_runs_leak_nothing),
#endif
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
