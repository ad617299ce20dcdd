/* The explicit kernels, for the AW_REAL and the AW_VECTOR_BITS of the file that includes this. */
#include "base/target.h"

#if AW_HAS_WIDTH

#include "methods/explicit/kernels/plane.h"
#include "methods/explicit/kernels/volume.h"

#include <assert.h>

static void gather(const aw_engine *engine, const aw_pack *pack, const real *vector, vec *element)
{
    int inner = engine->inner, points = engine->points;
    const vec *interior = (const vec *)(vector + pack->interior);
    const int *nodes = engine->nodes, *at = pack->skeleton;
    for (int c = 0; c < pack->kind.components; c++, element += points) {
        for (int k = inner; k < points; k++, at += LANES) {
            vec lanes = {0};
            _Pragma("GCC unroll 16") for (int lane = 0; lane < LANES; lane++) lanes[lane] =
                vector[at[lane]];
            element[nodes[k]] = lanes;
        }
        for (int k = 0; k < inner; k++)
            element[nodes[k]] = *interior++;
    }
}

static double total(vec lanes)
{
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}

static double dot(int count, const vec *a, const vec *b)
{
    vec sum = {0};
    for (int q = 0; q < count; q++)
        sum += a[q] * b[q];
    return total(sum);
}

/* A fluid's histories at a point follow all others. */
static vec *fluid_memory(const aw_engine *engine, const aw_pack *pack, int q)
{
    return (vec *)pack->history + pack->kind.histories -
           (engine->points - q) * pack->law->medium->terms.count;
}

/* The compression under a pressure: physics/fluid.h. */
static vec compression(const aw_law *law, vec pressure, const vec *memory)
{
    AW_COMPRESS(real, law, law->medium->terms.count, memory, pressure);
    return pressure;
}

/* A fluid's memory is part of its inertia. It takes in the last step's pressure, and adds what it
 * would compress without a new one. */
static void remember_pressure(const aw_engine *engine, const aw_pack *pack, vec *room, vec *force)
{
    const aw_law *law = pack->law;
    const vec *volumes = pack->constants;
    real per_step = (real)(1 / (engine->step * engine->step));
    gather(engine, pack, engine->second_difference[1], room);
    for (int q = 0; q < engine->points; q++) {
        vec *memory = fluid_memory(engine, pack, q),
            now = compression(law, room[q] * per_step, memory);
        for (int k = 0; k < law->medium->terms.count; k++)
            AW_REMEMBER(real, law->terms[k], memory[k], now);
        force[q] += volumes[q] * compression(law, (vec){0}, memory);
        ((vec *)pack->carried)[q] = now;
    }
}

static void step_pack(const aw_engine *engine, aw_pack *pack, bool keep, void *arrays)
{
    int inner = engine->inner, points = engine->points, count = pack->kind.components * points;
    vec *u = arrays, *force = u + count, *room = force + count;
    worker w = {engine, pack, NULL, pack->history, keep ? pack->carried : NULL};
    gather(engine, pack, engine->u, u);

    (engine->dimensions == 3 ? volume_forces : plane_forces)(&w, u, room, force);
    if (keep && !pack->kind.outside)
        pack->energy = dot(count, u, force);
    bool lossy_fluid = pack->law->medium->fluid && pack->law->medium->terms.count;
    if (lossy_fluid)
        remember_pressure(engine, pack, room, force);
    assert(w.history == (lossy_fluid ? fluid_memory(engine, pack, 0)
                                     : (vec *)pack->history + pack->kind.histories));

    const int *nodes = engine->nodes;
    const vec *inverse_mass = pack->inverse_mass;
    vec *restrict slots = (vec *)((real *)engine->slots + pack->slots);
    vec *restrict own = (vec *)((real *)engine->u + pack->interior);
    vec *restrict increment = (vec *)((real *)engine->increment + pack->interior);
    vec *restrict second_difference =
        (vec *)((real *)engine->second_difference[0] + pack->interior);
    real boost = (real)engine->boost;
    for (int c = 0; c < pack->kind.components; c++, force += points) {
        for (int k = 0; k < inner; k++, second_difference++) {
            vec a = boost * inverse_mass[k] * force[nodes[k]];
            *own++ += *increment++ += a;
            if (keep)
                *second_difference = a;
        }
        for (int k = inner; k < points; k++)
            *slots++ = force[nodes[k]];
    }
}

/* Block by block, so that the further slots are in the cache with their neighbours. The slots are
 * read in no order that the processor could foresee, so they are sent for. */
static void assemble(const aw_engine *engine, int from, int to)
{
    const real *restrict slots = engine->slots;
    real *restrict force = engine->force;
    const int *more = engine->more.items, *pairs = *engine->pairs;
    enum { BLOCK = 256 };
    int last = to * LANES < engine->skeleton ? to * LANES : engine->skeleton, k = 0;
    for (int beyond = engine->more.count; k < beyond;) {
        int middle = (k + beyond) / 4 * 2;
        if (more[middle] < from * LANES)
            k = middle + 2;
        else
            beyond = middle;
    }
    for (int start = from * LANES; start < last; start += BLOCK) {
        int end = start + BLOCK < last ? start + BLOCK : last;
        int ahead = end + BLOCK < engine->skeleton ? BLOCK : 0;
        for (int i = start; i < end; i++) {
            __builtin_prefetch(slots + pairs[2 * (i + ahead) + i % 2]);
            force[i] = slots[pairs[2 * i]] + slots[pairs[2 * i + 1]];
        }
        for (; k < engine->more.count && more[k] < end; k += 2)
            force[more[k]] += slots[more[k + 1]];
    }
}

static void step_skeleton(const aw_engine *engine, int from, int to)
{
    const vec *force = engine->force, *inverse_mass = engine->inverse_mass;
    vec *restrict u = engine->u, *restrict increment = engine->increment,
                  *restrict second_difference = engine->second_difference[0];
    real boost = (real)engine->boost;
    for (int i = from; i < to; i++)
        u[i] += increment[i] += second_difference[i] = boost * inverse_mass[i] * force[i];
}

static void add_energy(const aw_engine *engine, const aw_pack *pack, double energy[2], void *arrays)
{
    int points = engine->points, count = pack->kind.components * points;
    const vec *volumes = pack->constants;
    vec *rate = arrays, *second_difference = rate + count, *room = second_difference + count,
        sum = {0};
    double squared = engine->step * engine->step;
    gather(engine, pack, engine->increment, rate);
    gather(engine, pack, engine->second_difference[0], second_difference);
    for (int q = 0; q < count; q++)
        rate[q] -= (real)0.5 * second_difference[q];
    if (!pack->law->medium->fluid) {
        const aw_medium *medium = pack->law->medium;
        for (int q = 0; q < points; q++) {
            vec speed = {0};
            for (int k = q; k < count; k += points)
                speed += rate[k] * rate[k];
            if (medium->ends)
                speed *= AW_GRADED_DENSITY(real, medium->ends, blend_of(engine, pack)[q]);
            sum += volumes[q] * speed;
        }
        energy[0] += (medium->ends ? 1 : medium->density) * total(sum) / squared;
        energy[1] += pack->energy;
        return;
    }
    for (int q = 0; q < points; q++)
        sum += volumes[q] * second_difference[q] *
               compression(pack->law, second_difference[q] * (real)(1 / squared),
                           fluid_memory(engine, pack, q));
    energy[1] += total(sum) / squared;
    (engine->dimensions == 3 ? volume_forces : plane_forces)(&(worker){engine, pack}, rate, room,
                                                             second_difference);
    energy[0] += dot(count, rate, second_difference) / squared;
}

const aw_kernels AW_KERNELS = {LANES, step_pack, assemble, step_skeleton, add_energy};

#endif
