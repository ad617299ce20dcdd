/* A leapfrog's state in a checkpoint, which holds doubles whatever its precision. */
#ifndef AW_SOLVE_EXPLICIT_SAVING_H
#define AW_SOLVE_EXPLICIT_SAVING_H

#include "solve/explicit/leapfrog.h"

/* Collective. */
aw_status aw_leapfrog_archive(aw_leapfrog *frog, aw_archive *archive, aw_error *error);

#endif
