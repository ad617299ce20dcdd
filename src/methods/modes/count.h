/* Wittrick and Williams's count of the modes of flat layers, at real frequencies and wavenumbers.
 */
#ifndef AW_METHODS_MODES_COUNT_H
#define AW_METHODS_MODES_COUNT_H

#include "methods/modes/guide.h"

typedef struct {
    AW_LIST(aw_lamina) laminae; /* from the top down */
    bool love, fixed_bottom;
} aw_stack;

/* What the condensation leaves at a lamina: its lower face moves by transfer·(its upper face's
 * motion) + yielding·(the force on it). */
typedef struct {
    aw_lanes transfer[2][2], yielding[2][2];
} aw_condensed_face;

/* `faces` is NULL, or gets one for each lamina and then one for the top. */
void aw_stack_count(const aw_stack *stack, const aw_lanes *omega, const aw_lanes *k, aw_tally *out,
                    aw_condensed_face *faces);

/* The least speed along a lamina of the crests of any body wave, which may be an oblique one's. */
double aw_lamina_limit(const aw_lamina *own, bool love);

/* The stack must outlast it. */
aw_guide aw_stack_guide(const aw_stack *stack);

#endif
