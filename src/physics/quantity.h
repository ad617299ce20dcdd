/* What a receiver can record. */
#ifndef AW_PHYSICS_QUANTITY_H
#define AW_PHYSICS_QUANTITY_H

#include "physics/medium.h"

typedef enum {
    AW_UR,
    AW_UZ,
    AW_VR,
    AW_VZ,
    AW_AR,
    AW_AZ,
    AW_SRR,
    AW_STT,
    AW_SZZ,
    AW_SRZ,
    AW_ERR,
    AW_ETT,
    AW_EZZ,
    AW_ERZ,
    AW_P,
    AW_QUANTITIES
} aw_quantity;

/* The names, with NULL after the last. */
extern const char *const aw_quantity_names[AW_QUANTITIES + 1];

/* Whether two quantities are components of one vector or tensor. */
static inline bool aw_quantities_alike(int a, int b)
{
    return *aw_quantity_names[a] == *aw_quantity_names[b];
}

typedef struct {
    const char *unit;
    int time_derivatives, space_derivatives; /* of the displacement */
} aw_quantity_kind;

aw_quantity_kind aw_quantity_kind_of(int quantity);

/* A field's value and gradient at a point. */
typedef struct {
    double value, dr, dz;
} aw_jet;

/* The solution at a point. */
typedef struct {
    /* [time derivative][component]: ur and uz in a solid; in a fluid the potential χ, with
     * p = χ'' and u = -∇χ/ρ. */
    aw_jet field[3][2];

    /* In a medium that relaxes: a solid's stress, or a fluid's compression. */
    double carried[AW_TENSOR];
    double radius; /* 0 on the axis, and infinite in plane strain */
} aw_local_state;

/* A fluid's strain is given as its change of volume, shared evenly. */
void aw_quantities_at(const aw_medium *medium, const aw_local_state *state,
                      double out[AW_QUANTITIES]);

#endif
