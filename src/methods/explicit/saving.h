/* A leapfrog's state in a checkpoint, which holds doubles whatever its precision. */
#ifndef AW_METHODS_EXPLICIT_SAVING_H
#define AW_METHODS_EXPLICIT_SAVING_H

#include "methods/explicit/leapfrog.h"

/* Collective. */
aw_status aw_leapfrog_archive(aw_leapfrog *leapfrog, aw_archive *archive, aw_error *error);

#endif
