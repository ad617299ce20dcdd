/* The weak form at one value s of the Laplace variable, in complex numbers. The ground beyond the
 * regular domain is stretched by one complex factor, which makes its growing rows a PML for every
 * frequency. A fluid's rows are multiplied by −s², so that the matrix is symmetric. */
#ifndef AW_SOLVE_STEADY_TERMS_H
#define AW_SOLVE_STEADY_TERMS_H

#include "physics/moduli.h"
#include "solve/space.h"

/* A symmetric matrix over some unknowns: row i has its columns up to i, from entries[i·size] on.
 * The first `inner` unknowns are an element's interior. */
typedef struct {
    int size, inner;
    aw_local unknowns[AW_ELEMENT_UNKNOWNS];
    double complex entries[AW_ELEMENT_UNKNOWNS * AW_ELEMENT_UNKNOWNS];
} aw_steady_block;

/* A cell's, with its interior eliminated. `factors` are those of its material. */
void aw_steady_cell(const aw_space *space, int cell, double complex s, aw_factors factors,
                    aw_steady_block *out);

/* Moves the interior's part of a right-hand side to the edges; and later finds the interior. */
void aw_steady_reduce(const aw_steady_block *block, double complex *vector);
void aw_steady_recover(const aw_steady_block *block, double complex *vector);

/* That of a bond, or of a wall between a fluid and a solid. Returns whether the edge is either. */
bool aw_steady_edge(const aw_space *space, int edge, double complex s, aw_steady_block *out);

#endif
