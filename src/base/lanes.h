/* Kernels work on four elements at once, one in each lane of a vector. */
#ifndef AW_BASE_LANES_H
#define AW_BASE_LANES_H

enum { AW_LANES = 4 };
enum { AW_WIDEST_BYTES = 64 }; /* of any vector */
typedef double aw_lanes __attribute__((vector_size(AW_LANES * sizeof(double))));

#define AW_INLINE static inline __attribute__((always_inline))

/* Compiles a function once for each vector width; the loader picks the widest that runs. */
#if defined(__x86_64__) && !defined(__clang__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define AW_WIDEST __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define AW_WIDE_KERNELS 1
#else
#define AW_WIDE_KERNELS 0
#define AW_WIDEST
#endif

/* The widest that this processor has and that AXIWAVE_VECTORS allows: 128, 256 or 512. */
int aw_vector_bits(void);

#ifdef __x86_64__
#include <xmmintrin.h>

/* Ahead of a wave the solution decays through the subnormal numbers, which are very slow. */
static inline unsigned aw_flush_subnormals(void)
{
    unsigned earlier = _mm_getcsr();
    _mm_setcsr(earlier | 0x8040);
    return earlier;
}

static inline void aw_restore_subnormals(const unsigned *earlier)
{
    _mm_setcsr(*earlier);
}
#define AW_FLUSH_SUBNORMALS                                                     \
    unsigned earlier_ __attribute__((cleanup(aw_restore_subnormals), unused)) = \
        aw_flush_subnormals()
#else
#define AW_FLUSH_SUBNORMALS (void)0
#endif

#endif
