/* The two references of a verification. */
#ifndef AW_STUDY_VERIFY_H
#define AW_STUDY_VERIFY_H

#include "study/run.h"

typedef struct {
    aw_escort escort;
    aw_rounds *rounds;
    aw_plan *plan;       /* of the reference */
    aw_trial *reference; /* NULL until it has begun */
    aw_margin margin;    /* of an enlarged domain */
    aw_resampler frames; /* both solutions' displacements, against that domain */
    int count;
    double *times;
    double *norms; /* three columns: of the result, of the reference, and of their difference */
} aw_comparison;

/* These solve the rounds as a run does, and fill in the rest. */
aw_status aw_compare_enlarged(aw_comparison *out, aw_error *error);
aw_status aw_compare_refined(aw_comparison *out, aw_error *error);

/* Says what the reference will cost. */
void aw_announce_reference(const aw_errand *errand, const char *what, aw_cost cost);

#endif
