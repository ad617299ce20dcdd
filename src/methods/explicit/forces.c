#include "methods/explicit/forces.h"

#include <stdlib.h>

typedef struct {
    int64_t key;
    double value;
} keyed;

static int by_key(const void *left, const void *right)
{
    const keyed *a = left, *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->value > b->value) - (a->value < b->value);
}

/* Every process gets all entries, in an order that does not depend on who had which. */
static aw_status gather_all(aw_pool *pool, const aw_leapfrog *leapfrog, const aw_nodal_force *load,
                            keyed **all, int *total, aw_error *error)
{
    const aw_comm *comm = leapfrog->comm;
    int *sizes = NULL, *starts = NULL, bytes = load->own.count * (int)sizeof(keyed);
    AW_NEW(pool, sizes, comm->size);
    AW_NEW(pool, starts, comm->size + 1);
    MPI_Allgather(&bytes, 1, MPI_INT, sizes, 1, MPI_INT, comm->mpi);
    for (int r = 0; r < comm->size; r++)
        starts[r + 1] = starts[r] + sizes[r];
    *total = starts[comm->size] / (int)sizeof(keyed);
    AW_NEW(pool, *all, *total);
    keyed *own = *all + starts[comm->rank] / (int)sizeof(keyed);
    for (int k = 0; k < load->own.count; k++)
        own[k] = (keyed){
            leapfrog->bodies[load->source->in_fluid].keys[load->own.items[k].unknown / AW_BODIES],
            load->own.items[k].value};
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, *all, sizes, starts, MPI_BYTE, comm->mpi);
    qsort(*all, (size_t)*total, sizeof **all, by_key);
    return AW_OK;
}

static int by_key_alone(const void *left, const void *right)
{
    const keyed *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

static aw_status share(aw_pool *pool, const aw_leapfrog *leapfrog, aw_nodal_force *load,
                       aw_error *error)
{
    AW_SCRATCH(scratch);
    keyed *all = NULL;
    int total = 0, distinct = 0;
    AW_TRY(gather_all(&scratch, leapfrog, load, &all, &total, error));
    for (int k = 0; k < total; k++)
        if (distinct && all[distinct - 1].key == all[k].key)
            all[distinct - 1].value += all[k].value;
        else
            all[distinct++] = all[k];
    const aw_body *body = &leapfrog->bodies[load->source->in_fluid];
    if (distinct)
        for (int i = 0; i < body->engine.size; i++) {
            const keyed *found =
                bsearch(&(keyed){body->keys[i]}, all, (size_t)distinct, sizeof *all, by_key_alone);
            if (found)
                AW_APPEND(pool, load->entries,
                          (aw_load_entry){i * AW_BODIES + load->source->in_fluid, found->value});
        }
    return AW_OK;
}

/* Also marks the pack whose interior holds the unknown. */
static double inverse_mass_at(aw_engine *e, int unknown)
{
    if (unknown < e->skeleton)
        return aw_engine_get(e, e->inverse_mass, (size_t)unknown);
    aw_pack *pack = e->packs.items;
    while (pack + 1 < e->packs.items + e->packs.count && pack[1].interior <= unknown)
        pack++;
    pack->loaded = true;
    return aw_engine_get(e, pack->inverse_mass,
                         (size_t)((unknown - pack->interior) % (e->inner * e->lanes)));
}

static aw_status create(aw_pool *pool, aw_leapfrog *leapfrog, aw_source *source, int steps,
                        const int *places, aw_error *error)
{
    aw_nodal_force load = {.source = source};
    for (int k = 0; k < source->entries.count; k++) {
        aw_load_entry entry = source->entries.items[k];
        AW_APPEND(pool, load.own,
                  (aw_load_entry){places ? places[entry.unknown] : entry.unknown, entry.value});
    }
    AW_TRY(share(pool, leapfrog, &load, error));
    double peak = 0;
    for (int n = 1; n <= steps; n++)
        peak = fmax(peak, fabs(aw_drive_at(&source->drive, n)));
    peak *= source->in_fluid ? leapfrog->step * leapfrog->step : 1;
    AW_NEW(pool, load.mobilities, load.entries.count);
    for (int k = 0; k < load.entries.count; k++) {
        load.mobilities[k] = inverse_mass_at(&leapfrog->bodies[source->in_fluid].engine,
                                             load.entries.items[k].unknown / AW_BODIES);
        leapfrog->unit =
            fmax(leapfrog->unit, fabs(peak * load.mobilities[k] * load.entries.items[k].value));
    }
    AW_APPEND(pool, leapfrog->forces, load);
    return AW_OK;
}

aw_status aw_nodal_forces_create(aw_pool *pool, aw_leapfrog *leapfrog, aw_source *sources,
                                 int count, int steps, const int *places, aw_error *error)
{
    leapfrog->unit = 0;
    for (int i = 0; i < count; i++)
        AW_TRY(aw_comm_agree(leapfrog->comm,
                             create(pool, leapfrog, &sources[i], steps, places, error), error));
    aw_comm_largest(leapfrog->comm, &leapfrog->unit, 1);
    leapfrog->unit = leapfrog->unit > 0 ? exp2(round(log2(leapfrog->unit))) : 1;
    return AW_OK;
}
