/* Wittrick and Williams's count of the modes of flat layers, at real frequencies and wavenumbers.
 */
#ifndef AW_METHODS_MODES_COUNT_H
#define AW_METHODS_MODES_COUNT_H

#include "base/geometry.h"
#include "base/lanes.h"
#include "base/pool.h"

/* A layer; or, with no thickness, a bond whose stiffness is c44. */
typedef struct {
    double thickness; /* infinite in a half-space */
    double density, c11, c13, c33, c44, c66;
    bool fluid, isotropic;
} aw_lamina;

typedef struct {
    AW_LIST(aw_lamina) laminae; /* from the top down */
    bool love, fixed_bottom;
} aw_stack;

/* What the condensation leaves at a lamina: its lower face moves by transfer·(its upper face's
 * motion) + yielding·(the force on it). */
typedef struct {
    aw_lanes transfer[2][2], yielding[2][2];
} aw_condensed_face;

typedef struct {
    aw_lanes count; /* of the modes at k whose frequency is below ω */
    aw_lanes size;  /* of a determinant that has no poles, and vanishes at a mode */
} aw_tally;

/* `faces` is NULL, or gets one for each lamina and then one for the top. */
void aw_stack_count(const aw_stack *stack, const aw_lanes *omega, const aw_lanes *k, aw_tally *out,
                    aw_condensed_face *faces);

/* The phase speed above which a wave leaks into a half-space, or else one beyond all use; and the
 * speeds of the slowest and the fastest body wave. */
double aw_stack_ceiling(const aw_stack *stack);
aw_range aw_stack_speeds(const aw_stack *stack);

#endif
