/* A state on the half-plane that the snapshots show, summed over its azimuthal orders. */
#ifndef AW_OUTPUT_SECTION_H
#define AW_OUTPUT_SECTION_H

#include "solve/probe.h"

/* The factors of cos nθ and of sin nθ in ur, uz, uθ and p. */
enum { AW_SECTION_TERMS = 4 };
typedef struct {
    float of[2][AW_SECTION_TERMS];
} aw_harmonic;

/* This process's elements, each at evenly spaced points. */
typedef struct {
    AW_LIST(const aw_cell *) cells;
    size_t points;
    aw_reading *readings;
    aw_harmonic *harmonics; /* [order's place in the model's `orders`][point]; see below */
} aw_section;

/* How many orders have harmonics: none, unless the field changes around the axis. */
int aw_section_orders(const aw_model *model);

aw_status aw_section_read(aw_pool *pool, const aw_space *space, const aw_state *state,
                          aw_section *out, aw_error *error);

#endif
