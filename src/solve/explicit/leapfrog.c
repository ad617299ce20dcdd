#include "solve/explicit/leapfrog.h"

#include "base/hash.h"

static void add_to(const aw_engine *e, void *numbers, int index, double value)
{
    aw_engine_put(e, numbers, (size_t)index, aw_engine_get(e, numbers, (size_t)index) + value);
}

static void pull_links(aw_leapfrog *frog, aw_link_kind kind)
{
    const aw_engine *e = &frog->engine;
    const void *from = kind == AW_BY_VALUE ? e->u : kind == AW_BY_CHANGE ? e->change : e->force;
    for (int k = 0; k < frog->links[kind].count; k++) {
        aw_link *link = &frog->links[kind].items[k];
        double x = aw_engine_get(e, from, (size_t)link->from);
        x *= kind == AW_BY_BEND ? aw_engine_get(e, e->mobility, (size_t)link->from) : 1;
        add_to(e, e->force, link->to,
               link->factor * aw_recurrence_advance(&link->filter, x, &link->history));
    }
}

/* What multiplies a load's entries at a step. In a fluid the signal is a volume's acceleration. */
static double drive(aw_source *source, double step, int index)
{
    double signal = aw_drive_at(&source->drive, index), *volume = source->volume;
    if (!source->in_fluid)
        return volume[0] = signal;
    volume[0] += step * (volume[1] + step / 2 * volume[2]);
    volume[1] += step / 2 * (volume[2] + signal);
    volume[2] = signal;
    return volume[0];
}

/* The interiors have taken their step already, and the skeleton has not. */
static void push(const aw_leapfrog *frog, const aw_push *load, double factor)
{
    const aw_engine *e = &frog->engine;
    for (int k = 0; k < load->entries.count && factor != 0; k++) {
        aw_load_entry entry = load->entries.items[k];
        double force = -factor * entry.value, bend = force * load->mobilities[k];
        if (entry.unknown < e->skeleton) {
            add_to(e, e->force, entry.unknown, force);
            continue;
        }
        add_to(e, e->u, entry.unknown, bend);
        add_to(e, e->change, entry.unknown, bend);
        add_to(e, e->bend[0], entry.unknown, bend);
    }
}

/* A load's work in a step. */
static double work_of(const aw_leapfrog *frog, const aw_push *load)
{
    const aw_engine *e = &frog->engine;
    const aw_source *source = load->source;
    double effort = source->in_fluid ? source->volume[1] / e->step : source->volume[0], felt = 0;
    for (int k = 0; k < load->own.count && effort != 0; k++) {
        size_t at = (size_t)load->own.items[k].unknown;
        double bend = aw_engine_get(e, e->bend[0], at);
        felt += load->own.items[k].value *
                (source->in_fluid ? bend : aw_engine_get(e, e->change, at) - bend / 2);
    }
    return effort * felt * frog->unit;
}

static void take_step(aw_leapfrog *frog, int index, bool keep)
{
    aw_engine *e = &frog->engine;
    void *last = e->bend[0];
    e->bend[0] = e->bend[1];
    e->bend[1] = last;
    for (int p = 0; p <= e->packs.count; p++) {
        if (p == frog->rim)
            aw_halo_begin(&frog->halo, e->slots);
        if (p < e->packs.count)
            frog->kernels->step_pack(e, &e->packs.items[p], keep || e->packs.items[p].loaded);
    }
    aw_halo_end(&frog->halo);
    frog->kernels->assemble(e);
    for (int k = 0; k < frog->pushes.count; k++)
        push(frog, &frog->pushes.items[k],
             drive(frog->pushes.items[k].source, e->step, index) / frog->unit);
    for (aw_link_kind kind = 0; kind < AW_LINK_KINDS; kind++)
        pull_links(frog, kind);
    frog->kernels->step_skeleton(e);
    frog->work += frog->power / 2;
    frog->power = 0;
    for (int k = 0; k < frog->pushes.count; k++)
        frog->power += work_of(frog, &frog->pushes.items[k]);
    frog->work += frog->power / 2;
}

void aw_leapfrog_advance(aw_leapfrog *frog, int done, int count)
{
    for (int k = 1; k <= count; k++)
        take_step(frog, done + k, frog->keeps_all || k + 1 >= count);
}

/* The size of the last bend over that of the displacement which caused it. It scales the state
 * down to 1. */
static double measure_bend(const aw_leapfrog *frog)
{
    const aw_engine *e = &frog->engine;
    double sums[2] = {0, 0};
    for (size_t i = 0; i < (size_t)e->size; i++) {
        double u = aw_engine_get(e, e->u, i) - aw_engine_get(e, e->change, i),
               bend = aw_engine_get(e, e->bend[0], i);
        sums[0] += frog->counted[i] * u * u;
        sums[1] += frog->counted[i] * bend * bend;
    }
    aw_comm_sum(frog->comm, sums, 2);
    for (size_t i = 0; i < (size_t)e->size && sums[0] > 0; i++) {
        aw_engine_put(e, e->u, i, aw_engine_get(e, e->u, i) / sqrt(sums[0]));
        aw_engine_put(e, e->change, i, aw_engine_get(e, e->change, i) / sqrt(sums[0]));
    }
    return sqrt(sums[1] / sums[0]);
}

/* At a step a little past the limit, the highest modes outgrow all others, as in Chebyshev's
 * iteration. The step follows what they show. */
double aw_leapfrog_limit(aw_leapfrog *frog)
{
    enum { ROUND = 6, LEAST_ROUNDS = 6, MOST_ROUNDS = 60 };
    aw_engine *e = &frog->engine;
    for (int i = 0; i < e->size; i++) {
        uint64_t bits = aw_hash(0, &frog->keys[i], sizeof frog->keys[i]) * 0x9E3779B97F4A7C15U;
        bits = (bits ^ bits >> 29) * 0xBF58476D1CE4E5B9U;
        aw_engine_put(e, e->u, (size_t)i,
                      frog->keys[i] < 0 ? 0 : (double)(bits >> 40) / (1 << 23) - 1);
    }
    double highest = 0; /* (ωΔt)² at the engine's own step */
    for (int round = 0; round < MOST_ROUNDS; round++) {
        aw_leapfrog_advance(frog, 0, round ? ROUND : 1);
        double found = measure_bend(frog) / e->boost, last = highest;
        highest = fmax(found, round > 2 ? highest : 0);
        if (round > LEAST_ROUNDS && highest < 1.002 * last)
            break;
        e->boost = 4 / (round ? 0.93 * highest : 2 * highest);
    }
    return 2 * e->step / sqrt(highest);
}

/* The central difference falls short of the rate by an eighth of the step squared times the third
 * derivative. */
void aw_leapfrog_read(const aw_leapfrog *frog, int place, double out[3])
{
    const aw_engine *e = &frog->engine;
    size_t at = (size_t)place;
    double change = aw_engine_get(e, e->change, at), bend = aw_engine_get(e, e->bend[0], at);
    out[0] = frog->unit * (aw_engine_get(e, e->u, at) - change);
    out[1] =
        frog->unit / e->step * (change - bend / 2 - (bend - aw_engine_get(e, e->bend[1], at)) / 8);
    out[2] = frog->unit / (e->step * e->step) * bend;
}

void aw_leapfrog_energy(const aw_leapfrog *frog, double energy[2])
{
    const aw_engine *e = &frog->engine;
    energy[0] = energy[1] = 0;
    for (int p = 0; p < e->packs.count; p++)
        if (!e->packs.items[p].kind.outside)
            frog->kernels->add_energy(e, &e->packs.items[p], energy);
    for (int k = 0; k < 2; k++)
        energy[k] *= frog->unit * frog->unit / 2;
    for (int k = 0; k < frog->links[AW_BY_VALUE].count; k++) {
        const aw_link *link = &frog->links[AW_BY_VALUE].items[k];
        double to[3], from[3];
        if (!link->stores)
            continue;
        aw_leapfrog_read(frog, link->to, to);
        aw_leapfrog_read(frog, link->from, from);
        energy[1] += link->factor * to[0] * from[0] / 2;
    }
}
