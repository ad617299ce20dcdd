/* Leapfrog over spectral elements: the steps, the loads, the energy and the state. It knows
 * nothing of the mesh, which assembly.h takes from a lattice. */
#ifndef AW_SOLVE_EXPLICIT_LEAPFROG_H
#define AW_SOLVE_EXPLICIT_LEAPFROG_H

#include "base/archive.h"
#include "solve/explicit/engine.h"
#include "solve/explicit/halo.h"
#include "solve/loads.h"

/* What a link's force is proportional to, in the order in which they act: the displacement of a
 * wall or across a bond, the rate at a dashpot, and a fluid's pressure. */
typedef enum { AW_BY_VALUE, AW_BY_CHANGE, AW_BY_BEND, AW_LINK_KINDS } aw_link_kind;

/* A term of the skeleton's force that no element has: factor·filter(from). */
typedef struct {
    int to, from;
    double factor;
    aw_recurrence filter;
    double history;
    int64_t key; /* for checkpoints */
    bool stores; /* whether this process counts its energy, as a spring's */
} aw_link;

/* A load, with the same entries on every process that shares their unknowns. */
typedef struct {
    AW_LIST(aw_load_entry) entries;
    AW_LIST(aw_load_entry) own; /* this process's share of those */
    double *mobilities;         /* of the entries */
    aw_source *source;
} aw_push;

typedef struct {
    aw_engine engine;
    const aw_kernels *kernels;
    const aw_comm *comm;
    aw_halo halo;
    int rim; /* how many packs others wait for */
    AW_LIST(aw_link) links[AW_LINK_KINDS];
    int64_t link_total;
    AW_LIST(aw_push) pushes;
    bool keeps_all;     /* whether each step needs the last one's bend */
    double unit;        /* of the vectors' numbers, which keeps floats within their range */
    double work, power; /* this process's share: up to the last step, and in that step */
    int *slot;          /* each of the lattice's cells' pack·lanes + lane; -1 on other processes */
    int *place;         /* each of an element's nodes' place in engine.nodes */
    int64_t *keys;      /* of the vectors' numbers, as in aw_layout */
    bool *counted;      /* whether this process is the first that has a number */
    int64_t key_total, *history_keys, history_total; /* the second: where each slot's start */
} aw_leapfrog;

/* Where the vectors hold a component of an interior node of one of the lattice's cells. */
static inline int aw_leapfrog_interior(const aw_leapfrog *frog, int cell, int node, int component)
{
    const aw_engine *e = &frog->engine;
    return e->packs.items[frog->slot[cell] / e->lanes].interior +
           (component * e->inner + frog->place[node]) * e->lanes + frog->slot[cell] % e->lanes;
}

/* Collective, as is the next. Takes the steps from after `done`. The last is kept, so that it can
 * be read. */
void aw_leapfrog_advance(aw_leapfrog *frog, int done, int count);

/* The longest stable step. It needs a leapfrog of no step, which it leaves useless. */
double aw_leapfrog_limit(aw_leapfrog *frog);

/* One number's u, v and a at the last step. */
void aw_leapfrog_read(const aw_leapfrog *frog, int place, double out[3]);

/* This process's share of the kinetic and the strain energy. */
void aw_leapfrog_energy(const aw_leapfrog *frog, double energy[2]);

#endif
