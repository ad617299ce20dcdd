/* The edges of a domain, and the PML on one of them. */
#ifndef AW_CASE_EDGE_H
#define AW_CASE_EDGE_H

#include <stdbool.h>

typedef enum { AW_SIDE, AW_LEFT, AW_BOTTOM, AW_TOP, AW_EDGES } aw_edge;

/* Whether the edge's normal is along r, and whether it points up its axis (+1) or down (-1). */
static inline bool aw_edge_is_radial(int edge)
{
    return edge == AW_SIDE || edge == AW_LEFT;
}

static inline double aw_edge_sign(int edge)
{
    return edge == AW_SIDE || edge == AW_TOP ? 1 : -1;
}

/* The layer on one edge, as the case's `pml` keys describe it. */
typedef struct {
    int elements;
    double thickness, reflection, degree, speed;
    double scale, scale_degree, shift, shift_degree, multiaxial;
} aw_pml_profile;

/* Whether its stretch starts with a jump, which only the implicit stretched form can take. */
static inline bool aw_pml_profile_jumps(const aw_pml_profile *p)
{
    return p->degree == 0 || (p->scale_degree == 0 && p->scale > 1);
}

#endif
