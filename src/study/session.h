#ifndef AW_STUDY_SESSION_H
#define AW_STUDY_SESSION_H

#include "solve/skeleton.h"

struct aw_session {
    aw_team team;
    MPI_Comm verdicts; /* apart from the team's, which a stranded process may still be using */
    double memory;     /* the bytes that the team's machines have together */
    aw_grid_cache grids;
    aw_skeleton skeleton,
        spare; /* of the solve that may be delivered, and of those that check it */
};

/* The options that PETSc was given and has not used, or "". */
aw_phrase aw_session_unused_options(void);

#endif
