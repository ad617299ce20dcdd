#include "element/tensor.h"

#include <stdbool.h>

enum { XI, ETA };

/* Clang unrolls these loops unasked, and when asked takes minutes over them under a sanitizer. */
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 9")
#endif

/* Applies a matrix, or its transpose, along one direction. */
AW_INLINE void contract(int n, const double *restrict matrix, bool transposed, int direction,
                        bool add, const aw_lanes *restrict in, aw_lanes *restrict out)
{
    int along = direction == XI ? 1 : n, across = direction == XI ? n : 1;
    for (int line = 0; line < n; line++) {
        aw_lanes x[AW_LINE];
        UNROLLED
        for (int j = 0; j < n; j++)
            x[j] = in[line * across + j * along];
        UNROLLED
        for (int i = 0; i < n; i++) {
            aw_lanes sum = add ? out[line * across + i * along] : (aw_lanes){0};
            UNROLLED
            for (int j = 0; j < n; j++)
                sum += matrix[transposed ? j * n + i : i * n + j] * x[j];
            out[line * across + i * along] = sum;
        }
    }
}

AW_INLINE void values(int n, const aw_tables *t, bool transposed, const aw_lanes *in, aw_lanes *out)
{
    aw_lanes half[AW_SQUARE];
    contract(n, t->xi->value, transposed, XI, false, in, half);
    contract(n, t->eta->value, transposed, ETA, false, half, out);
}

AW_INLINE void sample(int n, const aw_tables *t, const aw_lanes *nodal, aw_sampled *out)
{
    aw_lanes half[AW_SQUARE];
    contract(n, t->xi->value, false, XI, false, nodal, half);
    contract(n, t->eta->value, false, ETA, false, half, out->value);
    contract(n, t->eta->slope, false, ETA, false, half, out->eta);
    contract(n, t->xi->slope, false, XI, false, nodal, half);
    contract(n, t->eta->value, false, ETA, false, half, out->xi);
}

AW_INLINE void test(int n, const aw_tables *t, const aw_sampled *in, aw_lanes *nodal)
{
    aw_lanes half[AW_SQUARE];
    contract(n, t->eta->value, true, ETA, false, in->value, half);
    contract(n, t->eta->slope, true, ETA, true, in->eta, half);
    contract(n, t->xi->value, true, XI, false, half, nodal);
    contract(n, t->eta->value, true, ETA, false, in->xi, half);
    contract(n, t->xi->slope, true, XI, true, half, nodal);
}

/* Compiles a kernel for each size, so that its loops unroll. */
#define SIZE(n, kernel, ...)           \
    case n:                            \
        kernel(n, table, __VA_ARGS__); \
        break;
#define BY_SIZE(...)             \
    switch (table->n) {          \
        SIZE(2, __VA_ARGS__)     \
        SIZE(3, __VA_ARGS__)     \
        SIZE(4, __VA_ARGS__)     \
        SIZE(5, __VA_ARGS__)     \
        SIZE(6, __VA_ARGS__)     \
        SIZE(7, __VA_ARGS__)     \
        SIZE(8, __VA_ARGS__)     \
        SIZE(9, __VA_ARGS__)     \
    default:                     \
        __builtin_unreachable(); \
    }

AW_WIDEST void aw_tensor_values(const aw_tables *table, const aw_lanes *nodal,
                                aw_lanes *out){BY_SIZE(values, false, nodal, out)}

AW_WIDEST void aw_tensor_sample(const aw_tables *table, const aw_lanes *nodal,
                                aw_sampled *out){BY_SIZE(sample, nodal, out)}

AW_WIDEST void aw_tensor_test_values(const aw_tables *table, const aw_lanes *in,
                                     aw_lanes *nodal){BY_SIZE(values, true, in, nodal)}

AW_WIDEST void aw_tensor_test(const aw_tables *table, const aw_sampled *in, aw_lanes *nodal)
{
    BY_SIZE(test, in, nodal)
}
