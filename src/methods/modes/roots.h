/* Closes in on many roots at once, each in a lane of its own. */
#ifndef AW_METHODS_MODES_ROOTS_H
#define AW_METHODS_MODES_ROOTS_H

#include "methods/modes/guide.h"

/* Between two values of k at one ω, or of ω at one k. At the first of the ends the count is at most
 * `index`, and at the second it is more. */
typedef struct {
    double fixed, ends[2];
    int index;
    double root;
} aw_bracket;

/* Fills each root to that relative accuracy; NaN where the ends are not as they should be. */
void aw_guide_find(const aw_guide *guide, bool along_omega, double accuracy, aw_bracket *brackets,
                   int count);

#endif
