/* A rigid plate in the steps: its ties, its mass, and a mass that falls on it. */
#ifndef AW_METHODS_IMPLICIT_PLATE_H
#define AW_METHODS_IMPLICIT_PLATE_H

#include "methods/implicit/skeleton.h"
#include "solve/plate.h"

typedef struct {
    aw_plate_ties ties;
    double *yielding, compliance; /* the skeleton's and the plate's, to a unit force in one step */
    struct {
        double fallen, speed, acceleration; /* downwards */
        double gone;                        /* 1 once it has left the spring */
    } mass;
    double *forces; /* of a drop, at each step; or NULL */
} aw_stepped_plate;

/* Adds the ties and the plate's mass to the matrix. */
aw_status aw_plate_assemble(aw_pool *pool, const aw_solver *solver, aw_skeleton *skeleton,
                            aw_stepped_plate *out, aw_error *error);

/* Collective. Readies a drop, once the matrix is factorised. */
aw_status aw_plate_start(const aw_solver *solver, aw_skeleton *skeleton, aw_stepped_plate *plate,
                         aw_error *error);

/* Adds what the plate's momentum does at the next step. */
void aw_plate_recall(const aw_solver *solver, const aw_stepped_plate *plate, double *right_side);

/* Collective. Finds a drop's force at this step, and adds it to a solution that lacks it. */
void aw_plate_strike(const aw_solver *solver, aw_stepped_plate *plate, double *solution);

aw_status aw_plate_archive(const aw_solver *solver, aw_stepped_plate *plate, aw_archive *archive,
                           aw_error *error);

#endif
