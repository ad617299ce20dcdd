#ifndef AW_TESTS_CHECK_H
#define AW_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* cmocka needs the headers above. */
#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka does not tell analysers that a failure never returns. */
#define FAIL(...)              \
    do {                       \
        fail_msg(__VA_ARGS__); \
        abort();               \
    } while (0)

#define ASSERT_NEAR(value, expected, margin)                           \
    do {                                                               \
        double value_ = (value), expected_ = (expected);               \
        if (!(fabs(value_ - expected_) <= (margin)))                   \
            FAIL("%s is %.15g, not %.15g", #value, value_, expected_); \
    } while (0)

/* For a call that takes `&error`. */
#define ASSERT_OK(call)                           \
    do {                                          \
        aw_error error = {""};                    \
        if ((call) != AW_OK)                      \
            FAIL("%s: %s", #call, error.message); \
    } while (0)

#define ASSERT_REFUSED(call, words)                                          \
    do {                                                                     \
        aw_error error = {""};                                               \
        if ((call) != AW_BAD_INPUT || !strstr(error.message, words))         \
            FAIL("%s said '%s', without '%s'", #call, error.message, words); \
    } while (0)

/* A seeded generator, so that a property that fails does so every time. */
static inline double draw(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / 9007199254740992.0;
}

static inline int draw_below(uint64_t *seed, int count)
{
    return (int)(draw(seed) * count);
}

#endif
