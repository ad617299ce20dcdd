/* The history of the energy and of the work.
 *
 * They are quadratic, so a corrected run cannot bring them back to true time as signals. It brings
 * the fields back, and takes the energy of those: at every row, from a store of all steps, or if
 * that would be too large, at some rows. An uncorrected run takes the energy at the steps. */
#ifndef AW_OUTPUT_ENERGY_H
#define AW_OUTPUT_ENERGY_H

#include "output/resampler.h"
#include "output/result.h"
#include "solve/stepper.h"

typedef struct {
    const aw_solver *solver;
    aw_result *result;
    double *store;       /* c_n of the carried values and u, for every step; or NULL */
    aw_resampler frames; /* in place of the store: the states at some rows */
    aw_resampler series; /* with either: each load's effort and rate. Without: energies and work */
    int parts;           /* of a row's interval, in the first case */
    double *values;
} aw_energy_log;

/* Whether a model's energy needs a store, and that would be too large. */
bool aw_energy_outgrows_store(const aw_model *model, const aw_mesh *mesh);

/* All but the first are collective. They do nothing for a result without energy. */
aw_status aw_energy_create(aw_pool *pool, const aw_solver *solver, aw_result *result,
                           aw_energy_log *out, aw_error *error);
void aw_energy_observe(aw_energy_log *log, const aw_port *ports, double work);
aw_status aw_energy_archive(aw_energy_log *log, aw_archive *archive, aw_error *error);
aw_status aw_energy_finish(aw_energy_log *log, const aw_options *options, aw_error *error);

#endif
