/* The generalised Maxwell law, in the one form that every method steps. These are macros, since the
 * methods call them on scalars and on vectors of each width and precision. `real` is the scalar
 * type. */
#ifndef AW_PHYSICS_RELAXATION_H
#define AW_PHYSICS_RELAXATION_H

#include "physics/medium.h"

/* One step of a term's memory h, for the input x: h ← decay·h + feed·x. The decay is close to 1, so
 * its complement is what gets rounded. */
#define AW_REMEMBER(real, stepped, h, x) \
    ((h) += (real)(stepped).feed * (x) - (real)(1 - (stepped).decay) * (h))

/* The `size` strains as the P and the shear moduli feel them, with `count` of the law's terms.
 * `memory` has `size` values for each term, which move on a step if `advance`. */
#define AW_RELAX(real, law, count, size, strain, memory, advance, felt_p, felt_s)          \
    do {                                                                                   \
        for (int i_ = 0; i_ < (size); i_++) {                                              \
            (felt_p)[i_] = (real)(law)->gain_p * (strain)[i_];                             \
            (felt_s)[i_] = (real)(law)->gain_s * (strain)[i_];                             \
        }                                                                                  \
        for (int k_ = 0; k_ < (count); k_++) {                                             \
            const aw_relaxation term_ = (law)->medium->terms.items[k_];                    \
            const aw_recurrence stepped_ = (law)->terms[k_];                               \
            _Pragma("GCC unroll 6") for (int i_ = 0; i_ < (size); i_++)                    \
            {                                                                              \
                (felt_p)[i_] += (real)term_.p * (memory)[k_ * (size) + i_];                \
                (felt_s)[i_] += (real)term_.s * (memory)[k_ * (size) + i_];                \
                if (advance)                                                               \
                    AW_REMEMBER(real, stepped_, (memory)[k_ * (size) + i_], (strain)[i_]); \
            }                                                                              \
        }                                                                                  \
    } while (0)

/* Turns a fluid's pressure, in `value`, into its compression: the same law, solved for its input.
 */
#define AW_COMPRESS(real, law, count, memory, value)                          \
    do {                                                                      \
        (value) *= (real)(1 / (law)->medium->c11);                            \
        for (int k_ = 0; k_ < (count); k_++)                                  \
            (value) -= (real)(law)->medium->terms.items[k_].p * (memory)[k_]; \
        (value) *= (real)(1 / (law)->gain_p);                                 \
    } while (0)

#endif
