/* The effective matrix of the skeleton, spread over the processes by rows. */
#ifndef AW_METHODS_IMPLICIT_SKELETON_H
#define AW_METHODS_IMPLICIT_SKELETON_H

#include "methods/implicit/faces.h"
#include "solve/petsc.h"

/* It outlives a run, so that the next with the same pattern skips MUMPS's analysis. */
typedef struct {
    aw_pool pool;
    uint64_t pattern;
    aw_symmetry symmetry;
    Mat matrix;
    Vec right_side, solution, scale;
    PetscSF ghosts;
    aw_direct direct;
    bool reused;
} aw_skeleton;

/* Readies a matrix of zeros, with room for the space's elements and faces. */
aw_status aw_skeleton_begin(aw_skeleton *skeleton, const aw_faces *faces, aw_symmetry symmetry,
                            aw_error *error);

/* Adds a block, given column by column. If the matrix is symmetric, its lower triangle will do. */
aw_status aw_skeleton_add(aw_skeleton *skeleton, const aw_space *space, int size,
                          const aw_local *unknowns, const double *block, aw_error *error);
aw_status aw_skeleton_assemble(aw_skeleton *skeleton, aw_error *error);

/* Turns each process's share of the right-hand side into the solution, ghosts included. */
aw_status aw_skeleton_solve(aw_skeleton *skeleton, const aw_space *space, double *vector,
                            aw_error *error);
void aw_skeleton_clear(aw_skeleton *skeleton);

#endif
