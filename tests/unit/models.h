/* Small models for the tests of one part. */
#ifndef AW_TESTS_MODELS_H
#define AW_TESTS_MODELS_H

#include "case/case.h"
#include "check.h"

static inline aw_model *model_of(aw_pool *pool, const char *text)
{
    aw_case *subject = NULL;
    aw_model *model = NULL;
    ASSERT_OK(aw_case_parse(text, NULL, &subject, &error));
    ASSERT_OK(aw_case_model(subject, pool, &model, &error));
    aw_case_destroy(subject);
    return model;
}

/* Ground with λ = 2, μ = 1 and ρ = 1, and a fluid. `keys` are added to the case. */
static inline aw_model *ground(aw_pool *pool, const char *keys)
{
    const char *text = NULL;
    ASSERT_OK(aw_pool_print(
        pool, &text, &error,
        "materials:\n"
        "  soil: {density: 1, cp: 2, cs: 1}\n"
        "  water: {type: fluid, density: 0.5, cp: 0.8}\n"
        "domain: {layers: [{material: soil}]}\n"
        "loads: [{type: disk, radius: 0.5, force: 1, signal: {type: ricker, frequency: 1}}]\n"
        "time: {duration: 4, step: 0.1, max_frequency: 3}\n%s",
        keys));
    return model_of(pool, text);
}

#endif
