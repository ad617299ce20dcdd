/* The shear slowness from a dipole's or a quadrupole's wave, which is slower by its dispersion. */
#ifndef AW_ARRAYS_FLEXURAL_H
#define AW_ARRAYS_FLEXURAL_H

#include "arrays/sonde.h"

/* Fits the rock's shear slowness, from out->model, so that the hole's slowest mode of the tool's
 * order has the slownesses that the traces show. It sets the slowness and the coherence. */
aw_status aw_flexural_fit(aw_session *session, const aw_sonde *sonde, const aw_array *traces,
                          aw_arrival *out, aw_error *error);

#endif
