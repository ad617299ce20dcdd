/* A result beside its reference, in a verification. */
#ifndef AW_RUN_COMPARISON_H
#define AW_RUN_COMPARISON_H

#include "mesh/extrude.h"
#include "run/rounds.h"

typedef struct {
    aw_verifier verifier;
    aw_rounds *rounds;
    aw_plan *plan;          /* of the reference */
    aw_solution *reference; /* NULL until it has begun */
    aw_margin margin;       /* of an enlarged domain */
    aw_resampler frames;    /* both solutions' displacements, against that domain */
    int count;
    double *times;
    double *norms; /* three columns: of the result, of the reference, and of their difference */
} aw_comparison;

/* Where the meshes differ the norms are over the receivers: those columns of the first one's kind.
 */
aw_status aw_compare_receivers(aw_pool *pool, aw_comparison *out, aw_error *error);

/* Says what the reference will cost. */
void aw_announce_reference(const aw_context *context, const char *what, aw_cost cost);

#endif
