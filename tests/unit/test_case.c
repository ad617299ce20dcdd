#include "base/buffer.h"
#include "case/case.h"
#include "case/write.h"
#include "models.h"

/* The factors are the units' legal definitions. */
static const struct {
    const char *unit, *si;
    double factor;
} units[] = {{"mm", "m", 1e-3},
             {"in", "m", 0.0254},
             {"ft", "m", 0.3048},
             {"mil", "m", 2.54e-5},
             {"mils", "m", 2.54e-5},
             {"us", "s", 1e-6},
             {"µs", "s", 1e-6},
             {"\u03bcs", "s", 1e-6},
             {"ms", "s", 1e-3},
             {"kHz", "Hz", 1e3},
             {"GPa", "Pa", 1e9},
             {"gpa", "Pa", 1e9},
             {"N/mm2", "Pa", 1e6},
             {"ksi", "Pa", 6894757.293168361},
             {"KN", "N", 1e3},
             {"lbf", "N", 4.4482216152605},
             {"kip", "N", 4448.2216152605},
             {"kg/m^3", "kg/m3", 1},
             {"kg/m³", "kg/m3", 1},
             {"g/cm3", "kg/m3", 1e3},
             {"pcf", "kg/m3", 16.018463373960138},
             {"lb/ft3", "kg/m3", 16.018463373960138},
             {"km/s", "m/s", 1e3},
             {"1/ms", "1/s", 1e3},
             {"%", "1", 0.01}};

TEST(any_number_with_any_unit_has_its_si_value)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 2000; trial++) {
        int k = trial % AW_COUNT(units);
        double number = pow(10, 16 * draw(&seed) - 8), value = 0;
        static const char *const signs[] = {"", "-", "\u2212"}, *const gaps[] = {"", " ", "\u00a0"};
        int sign = draw_below(&seed, 3);
        aw_phrase text =
            aw_phrase_of("%s%.17g%s%s", signs[sign], number,
                         gaps[*units[k].unit == '1' ? 1 : draw_below(&seed, 3)], units[k].unit);
        ASSERT_OK(aw_quantity_read(text.text, units[k].si, &value, &error));
        ASSERT_NEAR(value / (sign ? -number : number) / units[k].factor, 1, 1e-7);
    }
}

TEST(a_unit_that_could_mislead_is_refused)
{
    static const char *const faults[][3] = {
        {"5 kg", "m", "wrong dimension"},  {"40 Hz", "s", "wrong dimension"},
        {"5 tons", "N", "two ways"},       {"100 rad/s", "Hz", "in Hz"},
        {"1 000 m", "m", "not a known"},   {"0,35", "1", "decimal point"},
        {"1e999", "m", "finite"},          {"nan", "m", "finite"},
        {"2 furlongz", "m", "not a known"}};
    double value = 0;
    for (int i = 0; i < AW_COUNT(faults); i++)
        ASSERT_REFUSED(aw_quantity_read(faults[i][0], faults[i][1], &value, &error), faults[i][2]);
}

TEST(a_written_case_reads_back_to_the_last_bit)
{
    static const char *const names[] = {"null", "a: b", "béton #1", "1e3",
                                        "[x]",  "~",    "\"q\"",    "a.b"};
    uint64_t seed = 5;
    for (int trial = 0; trial < 300; trial++) {
        AW_SCRATCH(pool);
        const char *name = names[trial % AW_COUNT(names)], *text = NULL;
        double density = pow(10, 8 * draw(&seed)), poisson = draw(&seed) - 0.5,
               r = 1e-9 * draw(&seed);
        ASSERT_OK(aw_pool_print(
            &pool, &text, &error,
            "title: '%s'\nmaterials: {'%s': {density: %.17g, cs: 1, poisson: %.17g}}\ndomain: "
            "{layers: [{material: '%s'}]}\n"
            "loads: [{type: point, z: -1, force: 1, signal: {type: ricker, frequency: 1}}]\n"
            "time: {duration: 1, scheme: {alpha: 0.1, beta: 0.3, gamma: 0.6}}\noutput: {snapshots: "
            "[0.5]}\n"
            "receivers: [{name: '%s', r: [%.17g, 2], z: {from: 0, to: -1, count: 2}}]\n",
            name, name, density, poisson, name, name, r));
        ASSERT_OK(aw_model_write(model_of(&pool, text), &pool, &text, &error));
        const aw_model *back = model_of(&pool, text);
        assert_string_equal(back->title, name);
        assert_string_equal(back->materials.items[0].name, name);
        ASSERT_NEAR(back->materials.items[0].density, density, 0);
        ASSERT_NEAR(back->materials.items[0].poisson, poisson, 0);
        ASSERT_NEAR(back->stations.items[0].at.r, r, 0);
        ASSERT_NEAR(back->stations.items[1].at.z, -1, 0);
        ASSERT_NEAR(back->time.gamma, 0.6, 0);
        ASSERT_NEAR(back->output.snapshot_times.items[0], 0.5, 0);
    }
}

TEST(a_spreadsheets_error_is_no_way_to_remove_a_key)
{
    aw_case *subject = NULL;
    ASSERT_OK(aw_case_parse("{tolerance: 0.1, materials: {}, loads: [], time: {}}", NULL, &subject,
                            &error));
    ASSERT_OK(aw_case_set(subject, "tolerance", "#N/A", &error));
    ASSERT_REFUSED(aw_case_check(subject, &error), "'#N/A' is not a finite number");
    aw_case_destroy(subject);
}

TEST(aliases_that_multiply_and_deep_nesting_are_refused)
{
    AW_BUFFER(bomb);
    AW_BUFFER(deep);
    aw_buffer_print(&bomb, "a0: &a0 [x, x]\n");
    for (int i = 1; i < 30; i++)
        aw_buffer_print(&bomb, "a%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1);
    for (int i = 0; i < 100000; i++)
        aw_buffer_print(&deep, "[");
    aw_case *subject = NULL;
    ASSERT_REFUSED(aw_case_parse(bomb.text, NULL, &subject, &error), "aliases written out");
    ASSERT_REFUSED(aw_case_parse(deep.text, NULL, &subject, &error), "nested past the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_with_any_unit_has_its_si_value),
        cmocka_unit_test(a_unit_that_could_mislead_is_refused),
        cmocka_unit_test(a_written_case_reads_back_to_the_last_bit),
        cmocka_unit_test(a_spreadsheets_error_is_no_way_to_remove_a_key),
        cmocka_unit_test(aliases_that_multiply_and_deep_nesting_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
