/* Leapfrog over spectral elements: the steps, the loads, the energy and the state. It knows
 * nothing of the mesh, which assembly.h takes from a lattice. */
#ifndef AW_METHODS_EXPLICIT_LEAPFROG_H
#define AW_METHODS_EXPLICIT_LEAPFROG_H

#include "base/archive.h"
#include "base/threads.h"
#include "methods/explicit/engine.h"
#include "methods/explicit/halo.h"
#include "solve/loads.h"

/* What a link's force is proportional to, in the order in which they act: the displacement of a
 * wall or across a bond, the rate at a dashpot, and a fluid's pressure. */
typedef enum { AW_BY_VALUE, AW_BY_CHANGE, AW_BY_BEND, AW_LINK_KINDS } aw_link_kind;

/* A term of the skeleton's force that no element has: factor·filter(from). */
typedef struct {
    int to, from; /* places */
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
} aw_nodal_force;

/* The solids, or the fluids. A fluid's pressure is a second derivative of its unknown, which would
 * magnify a float's rounding too much, so fluids are always in double precision. */
typedef struct {
    aw_engine engine;
    const aw_kernels *kernels;
    aw_halo halo;
    int rim;               /* how many packs others wait for */
    bool keeps_all;        /* whether each step needs the last one's second difference */
    int64_t *keys;         /* of the vectors' numbers, as in aw_layout */
    bool *counted;         /* whether this process is the first that has a number */
    int64_t *history_keys; /* the first of each pack's lanes */
} aw_body;

/* A place is the index in a body's vectors, times AW_BODIES, plus that body's number. */
enum { AW_BODIES = 2, AW_NOWHERE = -1 };

typedef struct {
    aw_body bodies[AW_BODIES];
    const aw_comm *comm;
    aw_team *team;
    char *rooms; /* one for each thread */
    size_t room_size;
    int parts; /* into which the work is cut, whatever the number of threads */
    AW_LIST(aw_link) links[AW_LINK_KINDS];
    AW_LIST(aw_nodal_force) forces;
    double step;
    double unit;        /* of the vectors' numbers, which keeps floats within their range */
    double work, power; /* this process's share: up to the last step, and in that step */
    int *slot;          /* each of the lattice's cells' pack·lanes + lane; -1 on other processes */
    int *rank;          /* each of an element's nodes' position in engine.nodes */
    int *places;        /* of the unknowns of the lattice's skeleton, and of its zero */
    int64_t key_total, history_total, link_total;
} aw_leapfrog;

static inline const aw_engine *aw_engine_at(const aw_leapfrog *leapfrog, int place)
{
    return &leapfrog->bodies[place % AW_BODIES].engine;
}

/* The place of a component of an interior node of one of the lattice's cells. */
static inline int aw_leapfrog_interior(const aw_leapfrog *leapfrog, bool fluid, int cell, int node,
                                       int component)
{
    const aw_engine *e = &leapfrog->bodies[fluid].engine;
    int index = e->packs.items[leapfrog->slot[cell] / e->lanes].interior +
                (component * e->inner + leapfrog->rank[node]) * e->lanes +
                leapfrog->slot[cell] % e->lanes;
    return index * AW_BODIES + fluid;
}

/* Gives it up to that many threads, as far as its size repays them. No result depends on that. */
aw_status aw_leapfrog_staff(aw_pool *pool, aw_leapfrog *leapfrog, int threads, aw_error *error);

/* Collective, as is the next. Takes the steps from after `done`. The last is kept, so that it can
 * be read. */
void aw_leapfrog_advance(aw_leapfrog *leapfrog, int done, int count);

/* The longest stable step. It needs a leapfrog of no step, which it leaves useless. */
double aw_leapfrog_limit(aw_leapfrog *leapfrog, const aw_model *model);

/* u, v and a at a place, at the last step. */
void aw_leapfrog_read(const aw_leapfrog *leapfrog, int place, double out[3]);

/* This process's share of the kinetic and the strain energy. */
void aw_leapfrog_energy(const aw_leapfrog *leapfrog, double energy[2]);

#endif
