/* From a lattice of elements to a leapfrog: its packs, its masses and its halo. */
#ifndef AW_METHODS_EXPLICIT_ASSEMBLY_H
#define AW_METHODS_EXPLICIT_ASSEMBLY_H

#include "methods/explicit/leapfrog.h"

typedef struct {
    aw_pack_kind kind;
    int owner;
    int64_t first_history; /* the key of its first one */
} aw_lattice_cell;

/* This process's cells, and at least all others that touch them, in an order that all share. */
typedef struct aw_lattice {
    const aw_model *model;
    const aw_comm *comm;
    int dimensions;
    double step; /* 0 to find the limit, where only the highest frequencies count */
    AW_LIST(aw_lattice_cell) cells;
    int skeleton; /* how many unknowns this process has on the elements' boundaries */
    int64_t key_total, history_total;
    /* A cell's unknown at a node on its boundary; `skeleton` if it is held, or not this process's.
     */
    int (*unknown)(const struct aw_lattice *self, int cell, int node, int component);
    /* A number below `skeleton` for a node on a cell's boundary; `skeleton` if this process has no
     * unknown there. A process that has any cell at a node has all of its unknowns. */
    int (*node)(const struct aw_lattice *self, int cell, int node);
    /* The key of any node's component. */
    int64_t (*key)(const struct aw_lattice *self, int cell, int node, int component);
    /* Fills a cell's constants. */
    void (*measure)(const struct aw_lattice *self, int cell, double *constants);
} aw_lattice;

/* The scheme whose γ steps the filters and the memory. */
aw_newmark aw_lattice_scheme(const aw_lattice *lattice);

/* A filter as the kernels take it. */
void aw_lattice_filter(const aw_lattice *lattice, aw_filter filter, double out[AW_FILTER_SIZE]);

aw_status aw_leapfrog_assemble(aw_pool *pool, const aw_lattice *lattice, aw_leapfrog *out,
                               aw_error *error);

/* Adds a link, whose ends are given as the lattice's unknowns, unless this process lacks one.  The
 * factor is that of the quantity in SI. */
aw_status aw_leapfrog_link(aw_pool *pool, aw_leapfrog *leapfrog, aw_link_kind kind, aw_link link,
                           aw_error *error);

#endif
