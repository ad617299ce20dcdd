/* The processes that compute, and what they keep from run to run. */
#ifndef AW_RUN_SESSION_H
#define AW_RUN_SESSION_H

#include "mesh/generate.h"
#include "solve/stepper.h"

struct aw_session {
    aw_comm comm;
    MPI_Comm verdicts;  /* apart from `comm`, which a stranded process may still be using */
    double memory;      /* the bytes that its machines have together */
    int cores, threads; /* that this process has to itself, and that a solve may use */
    aw_grid_cache grids;
    aw_stepper_cache cache,
        spare; /* of the solve that may be delivered, and of those that check it */
};

/* Collective. Starts what a mesh needs, if that was deferred. */
aw_status aw_session_start_solvers(aw_session *session, aw_error *error);

/* The options that PETSc was given and has not used, or "". */
aw_phrase aw_session_unused_options(void);

/* Whether the user has given PETSc any. */
bool aw_session_has_options(void);

#endif
