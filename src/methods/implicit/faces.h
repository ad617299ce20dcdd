/* The terms that live on edges: fluid-solid interfaces between fluid and solid, bonds between
 * layers, and dashpots. */
#ifndef AW_METHODS_IMPLICIT_FACES_H
#define AW_METHODS_IMPLICIT_FACES_H

#include "physics/medium.h"
#include "solve/state.h"

/* A node of a face has the planar components and the potential. The hoop component has faces of
 * its own, where it takes the first slot. */
enum {
    AW_FACE_SLOTS = AW_POTENTIAL + 1,
    AW_FACE_SIZE = AW_FACE_SLOTS * AW_LINE,
    AW_FACE_HISTORIES = 4
};

typedef struct {
    aw_point normal; /* a wall's, out of the fluid, times the quadrature's weight without r */
    aw_recurrence radius, along;   /* r̃, and the stretch along a wall */
    double damping[AW_FACE_SLOTS]; /* a dashpot's, for each kind of unknown, times the weight */
    double spring;                 /* a bond's stiffness, likewise */
} aw_face_point;

typedef struct {
    bool coupled, bonded;
    const aw_basis *rule;
    aw_local
        unknowns[AW_FACE_SIZE]; /* by node, and then by kind; a bond has those above and below */
    aw_face_point points[AW_LINE];
    double *history;
} aw_face;

typedef struct {
    const aw_space *space;
    const aw_newmark *scheme;
    AW_LIST(aw_face) list;
    double *history;
    aw_layout layout;
} aw_faces;

aw_status aw_faces_create(aw_pool *pool, const aw_space *space, const aw_newmark *scheme,
                          const aw_absorber *absorber, aw_faces *out, aw_error *error);

/* A face's part of the effective matrix, which is symmetric. */
void aw_face_matrix(const aw_faces *faces, const aw_face *face, double *matrix);

/* As for the elements. Recalling takes the forces from the right-hand side. */
void aw_faces_advance(const aw_faces *faces, const aw_state *state);
void aw_faces_recall(const aw_faces *faces, const aw_state *state, double *right_side);

#endif
