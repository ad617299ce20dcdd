/* The element of Kucukcoban and Kallivokas as they print it: M d'' + C d' + K d + G ∫d dt = f'.
 * A node's unknowns d are the velocity and the stress history S = ∫σ dt, both continuous. */
#ifndef AW_METHODS_NODAL_ELEMENT_H
#define AW_METHODS_NODAL_ELEMENT_H

#include "solve/space.h"

enum { AW_NODAL_UNKNOWNS = AW_PLANAR + AW_PLANAR_TENSOR, AW_NODAL_SIZE = 9 * AW_NODAL_UNKNOWNS };
enum { AW_NODAL_M, AW_NODAL_C, AW_NODAL_K, AW_NODAL_G, AW_NODAL_MATRICES };

/* Rows and columns go by node, and then by unknown. */
typedef struct {
    double entry[AW_NODAL_MATRICES][AW_NODAL_SIZE][AW_NODAL_SIZE];
} aw_nodal_matrices;

void aw_nodal_element(const aw_space *space, const aw_absorber *absorber, const aw_cell *cell,
                      aw_nodal_matrices *out);

#endif
