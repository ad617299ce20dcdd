/* What the explicit kernels do to arrays over an element's points, with an element in each lane. */
#ifndef AW_METHODS_EXPLICIT_KERNELS_VECTORS_H
#define AW_METHODS_EXPLICIT_KERNELS_VECTORS_H

#include "methods/explicit/engine.h"
#include "physics/relaxation.h"

typedef AW_REAL real;
typedef real vec __attribute__((vector_size(AW_VECTOR_BITS / 8)));
enum { LANES = sizeof(vec) / sizeof(real) };

#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 9")
#endif

/* On Lobatto's nodes the derivative turns even functions into odd ones, which halves the work. A
 * row of `m` has the factors of the even parts, and from its end those of the odd ones. */
AW_INLINE void folded_line(int n, const real *restrict m, int along, bool add,
                           const vec *restrict in, vec *restrict out)
{
    vec x[AW_LINE];
    UNROLLED
    for (int j = 0; j < (n + 1) / 2; j++) {
        vec first = in[j * along], last = in[(n - 1 - j) * along];
        x[n - 1 - j] = first - last;
        x[j] = 2 * j + 1 == n ? first : first + last;
    }
    UNROLLED
    for (int i = 0; i < (n + 1) / 2; i++) {
        vec even = m[i * n] * x[0], odd = m[i * n + n - 1] * x[n - 1];
        UNROLLED
        for (int j = 1; j < (n + 1) / 2; j++) {
            even += m[i * n + j] * x[j];
            if (2 * j + 1 < n)
                odd += m[i * n + n - 1 - j] * x[n - 1 - j];
        }
        vec *first = &out[i * along], *last = &out[(n - 1 - i) * along];
        if (2 * i + 1 == n) {
            *first = add ? *first + odd : odd;
            continue;
        }
        *first = add ? *first + (odd + even) : odd + even;
        *last = add ? *last + (odd - even) : odd - even;
    }
}

AW_INLINE void plain_line(int n, const real *restrict m, bool add, const vec *restrict in,
                          vec *restrict out)
{
    for (int i = 0; i < n; i++) {
        vec sum = add ? out[i] : (vec){0};
        UNROLLED
        for (int j = 0; j < n; j++)
            sum += m[i * n + j] * in[j];
        out[i] = sum;
    }
}

AW_INLINE void folded_lines(int n, const real *m, int along, bool add, int count, const vec *in,
                            vec *out)
{
    for (int start = 0; start < count; start += n * along)
        for (int q = start; q < start + along; q++)
            folded_line(n, m, along, add, in + q, out + q);
}

AW_INLINE void lines(int n, const aw_engine *engine, const aw_pack_kind *kind, int direction,
                     bool transposed, int count, const vec *in, vec *out)
{
    bool jacobi = kind->on_axis && direction == 0;
    const real *m = engine->slopes[jacobi][transposed];
    if (jacobi)
        for (int q = 0; q < count; q += n)
            plain_line(n, m, transposed, in + q, out + q);
    else if (direction == 0)
        folded_lines(n, m, 1, transposed, count, in, out);
    else if (direction == 1)
        folded_lines(n, m, n, transposed, count, in, out);
    else
        folded_lines(n, m, n * n, transposed, count, in, out);
}

#define SIZE(n, transposed)                                                                        \
    case n:                                                                                        \
        lines(n, engine, kind, direction, transposed, kind->components * engine->points, in, out); \
        break
#define BY_SIZE(transposed)      \
    switch (engine->n) {         \
        SIZE(2, transposed);     \
        SIZE(3, transposed);     \
        SIZE(4, transposed);     \
        SIZE(5, transposed);     \
        SIZE(6, transposed);     \
        SIZE(7, transposed);     \
        SIZE(8, transposed);     \
        SIZE(9, transposed);     \
    default:                     \
        __builtin_unreachable(); \
    }

/* The derivative of every component along one direction of the element. */
static void differentiate(const aw_engine *engine, const aw_pack_kind *kind, int direction,
                          const vec *in, vec *out)
{
    BY_SIZE(false)
}

/* Adds the transpose of that. */
static void integrate(const aw_engine *engine, const aw_pack_kind *kind, int direction,
                      const vec *in, vec *out)
{
    BY_SIZE(true)
}

/* A pack at work. Each filter and each memory takes the next of its histories. */
typedef struct {
    const aw_engine *engine;
    const aw_pack *pack;
    const vec *filters;
    vec *history;
    vec *carried; /* or NULL, if the step is not kept */
} worker;

/* A filter's places are the points, or the nodes along its own direction. */
static inline int tap_places(const worker *w)
{
    return w->pack->kind.separable ? w->engine->n : w->engine->points;
}

AW_INLINE void filter_run(const vec *coefficients, bool inverse, int count, int stride,
                          const vec *in, vec *out, vec *history)
{
    vec gain = coefficients[inverse], decay = coefficients[2], feed = coefficients[3];
    for (int k = 0; k < count; k++) {
        vec h = history[k], x = inverse ? (in[k * stride] - h) * gain : in[k * stride];
        out[k * stride] = inverse ? x : gain * x + h;
        history[k] = decay * h + feed * x;
    }
}

AW_INLINE void filter_all(worker *w, int which, int direction, bool inverse, int arrays,
                          const vec *in, vec *out)
{
    int places = tap_places(w), count = arrays * w->engine->points, n = w->engine->n;
    int along = !w->pack->kind.separable || direction == 0 ? 1 : direction == 1 ? n : n * n;
    const vec *filters = w->filters + which * places * AW_FILTER_SIZE;
    vec *history = w->history;
    w->history += count;
    if (along == 1) {
        for (int k = 0, run = count / places; k < places; k++, history += run)
            filter_run(filters + k * AW_FILTER_SIZE, inverse, run, places, in + k, out + k,
                       history);
        return;
    }
    for (int q = 0; q < count;)
        for (int k = 0; k < places; k++, q += along)
            filter_run(filters + k * AW_FILTER_SIZE, inverse, along, 1, in + q, out + q,
                       history + q);
}

/* Applies the pack's filter `which`, that changes along `direction`, to arrays that follow one
 * another. It returns where the result is: in `out`, or in `in` if the filter is the identity. */
static vec *stretch(worker *w, int which, int direction, int arrays, vec *in, vec *out)
{
    if (!(w->pack->kind.stretched >> which & 1))
        return in;
    filter_all(w, which, direction, false, arrays, in, out);
    return out;
}

/* The same with its inverse. */
static vec *unstretch(worker *w, int which, int direction, int arrays, vec *in, vec *out)
{
    if (!(w->pack->kind.stretched >> which & 1))
        return in;
    filter_all(w, which, direction, true, arrays, in, out);
    return out;
}

/* A stepped medium, in the kernels' precision. */
typedef struct {
    real c11, c13, c33, c44, c66, inverse_density;
    int terms;
    const aw_law *law;
} moduli;

/* `m` is the law's medium, or an end of that. */
static inline moduli moduli_of(const aw_law *law, const aw_medium *m)
{
    return (moduli){(real)m->c11,
                    (real)m->c13,
                    (real)m->c33,
                    (real)m->c44,
                    (real)m->c66,
                    (real)(1 / m->density),
                    law->medium->terms.count,
                    law};
}

static inline const vec *blend_of(const aw_engine *engine, const aw_pack *pack)
{
    return (const vec *)pack->constants + pack->kind.constants - engine->points;
}

/* One point's strain as the P and the shear moduli feel it. It moves the memory on. */
AW_INLINE void remember_strain(const moduli *m, int size, bool lossy, const vec *strain,
                               vec **history, vec *p, vec *s)
{
    if (lossy) {
        AW_RELAX(real, m->law, m->terms, size, strain, *history, true, p, s);
        *history += m->terms * size;
    } else
        for (int i = 0; i < size; i++)
            p[i] = s[i] = strain[i];
}

#endif
