/* What a load does to one azimuthal order. */
#ifndef AW_PHYSICS_ACTION_H
#define AW_PHYSICS_ACTION_H

#include "physics/kinematics.h"

/* The load's work on a mode's field is force·u + stress·strain + sound·4πχ/ρ. */
typedef struct {
    double force[AW_COMPONENTS], stress[AW_TENSOR], sound;
    double size; /* of what was added up to give those; far less than it is rounding */
} aw_action;

/* That of a load at a point. `mirrored` moves it to the other side of the axis. */
aw_action aw_action_of_source(const aw_model *model, const aw_load *load,
                              const aw_fourier_mode *mode, bool mirrored);

/* That of a disk, for each metre along r, at a distance r from the axis. */
aw_action aw_action_of_disk(const aw_model *model, const aw_load *load, const aw_fourier_mode *mode,
                            double r);

#endif
