#include "methods/method.h"
#include "models.h"
#include "plan/accuracy.h"
#include "plan/band.h"
#include "plan/cost.h"
#include "plan/grid.h"
#include "plan/pml.h"
#include "plan/refine.h"
#include "plan/reflection.h"
#include "plan/sizing.h"

extern const aw_method aw_implicit_method;

#define RECEIVER "receivers: [{name: a, r: 2, z: 0}]\n"

static aw_planner *banded(aw_pool *pool, const char *keys, aw_fineness fineness)
{
    aw_planner *planner = aw_pool_allocate(pool, 1, sizeof *planner);
    aw_model *model = ground(pool, keys);
    model->time.max_frequency = model->time.step = NAN;
    *planner = (aw_planner){
        .model = model, .discretization = aw_implicit_method.discretization, .fineness = fineness};
    planner->open = aw_open_choices_of(model, planner->discretization);
    aw_plan_begin(planner);
    ASSERT_OK(aw_plan_band(planner, &error));
    return planner;
}

/* Sizes h + g·x make elements that grow by e^g, and ln(1 + gL/h)/g of them. */
TEST(lines_follow_a_graded_size)
{
    AW_SCRATCH(pool);
    aw_demand demand = {{0, 0}, 0.01, 0.5};
    const aw_sizing sizing = {
        .marks = {(double[]){0, 0.02 * expm1(6)}, 2}, .demands = {&demand, 1}, .slack = 0.03};
    aw_numbers lines;
    ASSERT_OK(aw_sizing_lines(&pool, &sizing, &lines, &error));
    assert_int_equal(lines.count, 13);
    for (int k = 1; k < 12; k++)
        ASSERT_NEAR((lines.items[k + 1] - lines.items[k]) / (lines.items[k] - lines.items[k - 1]),
                    exp(0.5), 0.01);
}

/* A Ricker pulse's power goes as f⁴ exp(-2f²), whose integral from f on has a closed form. */
TEST(the_spectrum_of_a_ricker_pulse_has_its_tail)
{
    AW_SCRATCH(pool);
    const aw_spectrum *s = &banded(&pool, RECEIVER, AW_FIRST_GUESS)->spectrum;
    for (int k = 1; k <= 4; k++) {
        double f = 0.5 * k, x = 2 * f * f,
               tail = erfc(sqrt(x)) + sqrt(x / M_PI) * exp(-x) * (2 + 4 * x / 3);
        ASSERT_NEAR(aw_spectrum_above(s, s->signal, 2 * M_PI * f) / tail, 1, 0.06);
    }
}

TEST(the_grid_holds_the_loads_rim_and_the_receivers)
{
    AW_SCRATCH(pool);
    aw_planner *planner = banded(&pool, RECEIVER, AW_FIRST_GUESS);
    ASSERT_OK(aw_plan_grid(planner, (aw_resources){1e10, 1e10}, &error));
    const aw_numbers *r = &planner->model->mesh.lines[0];
    int rims = 0;
    for (int k = 1; k < r->count; k++) {
        assert_true(r->items[k] > r->items[k - 1]);
        rims += r->items[k] == 0.5;
    }
    assert_true(rims == 1 && r->items[0] == 0 && r->items[r->count - 1] > 2);
    ASSERT_REFUSED(
        aw_plan_grid(banded(&pool, RECEIVER, AW_FIRST_GUESS), (aw_resources){1e6, 1e10}, &error),
        "GB of memory");
}

/* The error of a small element goes at least as its size to the order + 1. */
TEST(element_sizes_fall_with_the_tolerance_at_the_orders_rate)
{
    AW_SCRATCH(pool);
    const aw_planner *loose = banded(&pool, RECEIVER "tolerance: 1e-4", AW_FIRST_GUESS),
                     *tight = banded(&pool, RECEIVER "tolerance: 1e-6", AW_FIRST_GUESS);
    for (int order = 3; order <= AW_MAX_ORDER; order++)
        ASSERT_NEAR(log(100) / log(aw_mesh_crossing(loose, order) / aw_mesh_crossing(tight, order)),
                    order + 1, 0.15 * order);
}

TEST(a_companion_is_coarser_in_what_is_free_and_better_in_what_is_given)
{
    AW_SCRATCH(pool);
    const aw_planner *planner = banded(&pool, RECEIVER "pml: {reflection: 0.1}", AW_FIRST_GUESS);
    aw_fineness companion = aw_refine_companion(planner);
    assert_true(companion.replaced[AW_CAUSE_EDGE] && !companion.replaced[AW_CAUSE_MESH]);
    const aw_planner *other = banded(&pool, RECEIVER "pml: {reflection: 0.1}", companion);
    assert_true(isnan(other->model->pml.all.reflection) && companion.level[AW_CAUSE_MESH] < 0);
    assert_true(other->model->time.max_frequency < planner->model->time.max_frequency);
}

/* A well-resolved layer returns a normal wave with its design reflection. */
TEST(the_model_of_a_pml_gives_its_design_reflection)
{
    aw_incident_waves incident = {
        .basis = aw_basis_make(6), .count = 1, .s = {2 * M_PI * I}, .negligible = 1e-9};
    incident.waves[0][0].decay = incident.s[0];
    incident.waves[0][0].weight = 1;
    for (int power = 1; power <= 4; power++) {
        const aw_pml_profile profile = {.elements = 8,
                                        .thickness = 1,
                                        .reflection = pow(10, -power),
                                        .degree = 2,
                                        .speed = 1,
                                        .scale = 1};
        ASSERT_NEAR(aw_reflection(&incident, &profile, 1) / profile.reflection, 1, 1e-3);
    }
}

/* A normal wave that crosses the layer and returns keeps `reflection` of its amplitude. */
TEST(a_designed_pml_reflects_less_than_the_tolerance_and_costs_more_as_that_falls)
{
    double elements = 0;
    for (int power = 1; power <= 5; power += 2) {
        AW_SCRATCH(pool);
        aw_planner *planner =
            banded(&pool, AW_KEY(RECEIVER "tolerance: 1e-%d", power), AW_FIRST_GUESS);
        planner->model->mesh.order = planner->fineness.order = 4;
        double widths[2] = {1, 0};
        aw_mesh_facts facts = {.extent = {{0, 3}, {-3, 0}}, .loaded = {{0, 0.5}, {0, 0}}};
        facts.edge[AW_BOTTOM] =
            (__typeof__(facts.edge[0])){.cells = 4, .size = 0.5, .widths = widths};
        ASSERT_OK(aw_plan_pml(planner, &facts, &error));
        const aw_pml_profile *layer = &planner->model->pml.edge[AW_BOTTOM];
        assert_true(layer->reflection < pow(10, -power) && layer->speed >= 2 &&
                    layer->elements >= elements);
        elements = layer->elements;
    }
    assert_true(elements > 1);
}

/* Nested dissection takes n·log n memory, and each step's solve as much work. */
TEST(the_cost_grows_with_the_unknowns_and_the_steps)
{
    AW_SCRATCH(pool);
    const aw_planner *planner = banded(&pool, RECEIVER, AW_FIRST_GUESS);
    const aw_cost small = aw_cost_of(planner, (aw_problem_size){4, 1e4, 0, 100, 0, 1e4}, false),
                  wide = aw_cost_of(planner, (aw_problem_size){4, 4e4, 0, 200, 0, 1e4}, false),
                  slow = aw_cost_of(planner, (aw_problem_size){4, 1e4, 0, 100, 0, 2e4}, false);
    ASSERT_NEAR(small.unknowns / (2 * 401 * 401), 1, 0.01);
    ASSERT_NEAR((wide.memory - AW_IDLE_BYTES) / (small.memory - AW_IDLE_BYTES), 4.5, 0.7);
    ASSERT_NEAR(wide.seconds / small.seconds, 4.5, 0.7);
    ASSERT_NEAR(slow.seconds / small.seconds, 2, 0.05);
    ASSERT_REFUSED(aw_cost_check(planner, (aw_problem_size){4, 1e6, 0, 1000, 0, 10},
                                 (aw_resources){1e9, 1e9}, &error),
                   "memory");
}

TEST(refining_takes_the_cause_that_is_to_blame_and_leaves_the_others)
{
    AW_SCRATCH(pool);
    aw_planner *planner = banded(&pool, RECEIVER, AW_FIRST_GUESS);
    aw_fineness finer;
    aw_blame blame = {.part = {[AW_CAUSE_EDGE] = 9}, .goal = 0.4};
    assert_true(aw_refine_blamed(planner, &blame, 1, &finer));
    assert_true(pow(AW_LEVEL_GAIN, finer.level[AW_CAUSE_EDGE]) >= 9);
    assert_true(!finer.level[AW_CAUSE_TIME] && !finer.level[AW_CAUSE_MESH] && finer.scale[0] == 1);
    planner->open = AW_NOTHING_OPEN;
    assert_false(aw_refine_blamed(planner, &blame, 1, &finer));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_follow_a_graded_size),
        cmocka_unit_test(the_spectrum_of_a_ricker_pulse_has_its_tail),
        cmocka_unit_test(the_grid_holds_the_loads_rim_and_the_receivers),
        cmocka_unit_test(element_sizes_fall_with_the_tolerance_at_the_orders_rate),
        cmocka_unit_test(a_companion_is_coarser_in_what_is_free_and_better_in_what_is_given),
        cmocka_unit_test(the_model_of_a_pml_gives_its_design_reflection),
        cmocka_unit_test(
            a_designed_pml_reflects_less_than_the_tolerance_and_costs_more_as_that_falls),
        cmocka_unit_test(the_cost_grows_with_the_unknowns_and_the_steps),
        cmocka_unit_test(refining_takes_the_cause_that_is_to_blame_and_leaves_the_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
