/* The fields at chosen times. Each process writes its own piece. */
#ifndef AW_OUTPUT_SNAPSHOTS_H
#define AW_OUTPUT_SNAPSHOTS_H

#include "output/folder.h"
#include "output/resampler.h"
#include "solve/stepper.h"

typedef struct {
    const aw_solver *solver;
    const char *stage;
    int fields;   /* of a state that a snapshot needs */
    int *pieces;  /* of each snapshot: a resumed run may have another number of processes */
    double *sums; /* of each snapshot: the sum of the low words of its pieces' checksums */
    aw_resampler frames;

} aw_snapshots;

/* `folder` is on the first process, and `stage` is its stage on all. Both may be NULL. */
aw_status aw_snapshots_create(aw_pool *pool, const aw_solver *solver, aw_folder *folder,
                              const char *stage, aw_snapshots *out, aw_error *error);

/* Collective. Takes in the solver's step, and writes the snapshots that it completes. */
aw_status aw_snapshots_observe(aw_snapshots *snapshots, aw_error *error);
aw_status aw_snapshots_archive(aw_snapshots *snapshots, aw_archive *archive, aw_error *error);

/* On the first process: stages the pieces, and the files that list them. */
aw_status aw_snapshots_stage(const aw_snapshots *snapshots, aw_folder *folder, aw_error *error);

#endif
