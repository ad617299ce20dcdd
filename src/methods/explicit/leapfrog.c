#include "methods/explicit/leapfrog.h"

#include "base/hash.h"

/* These two are on the vector of that name in the place's body. */
#define GET(vector, place)                                                              \
    aw_engine_get(aw_engine_at(leapfrog, place), aw_engine_at(leapfrog, place)->vector, \
                  (size_t)(place) / AW_BODIES)
#define ADD(vector, place, value)                                                       \
    aw_engine_put(aw_engine_at(leapfrog, place), aw_engine_at(leapfrog, place)->vector, \
                  (size_t)(place) / AW_BODIES, GET(vector, place) + (value))

static void pull_links(aw_leapfrog *leapfrog, aw_link_kind kind)
{
    for (int k = 0; k < leapfrog->links[kind].count; k++) {
        aw_link *link = &leapfrog->links[kind].items[k];
        double x = kind == AW_BY_VALUE    ? GET(u, link->from)
                   : kind == AW_BY_CHANGE ? GET(increment, link->from)
                                          : GET(force, link->from) * GET(inverse_mass, link->from);
        double force = link->factor * aw_recurrence_advance(&link->filter, x, &link->history);
        ADD(force, link->to, force);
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
static void apply_loads(const aw_leapfrog *leapfrog, const aw_nodal_force *load, double factor)
{
    if (factor != 0)
        for (int k = 0; k < load->entries.count; k++) {
            int place = load->entries.items[k].unknown;
            double force = -factor * load->entries.items[k].value,
                   second_difference = force * load->mobilities[k];
            if (place / AW_BODIES < aw_engine_at(leapfrog, place)->skeleton) {
                ADD(force, place, force);
                continue;
            }
            ADD(u, place, second_difference);
            ADD(increment, place, second_difference);
            ADD(second_difference[0], place, second_difference);
        }
}

/* A load's work in a step. */
static double work_of(const aw_leapfrog *leapfrog, const aw_nodal_force *load)
{
    const aw_source *source = load->source;
    double effort = source->in_fluid ? source->volume[1] / leapfrog->step : source->volume[0],
           felt = 0;
    if (effort != 0)
        for (int k = 0; k < load->own.count; k++) {
            int place = load->own.items[k].unknown;
            double second_difference = GET(second_difference[0], place);
            felt += load->own.items[k].value *
                    (source->in_fluid ? second_difference
                                      : GET(increment, place) - second_difference / 2);
        }
    return effort * felt * leapfrog->unit;
}

enum { MOST_PARTS = 128 };

aw_status aw_leapfrog_staff(aw_pool *pool, aw_leapfrog *leapfrog, int threads, aw_error *error)
{
    enum { IN_A_PART = 4000, FEWEST_PARTS = 2 }; /* numbers; and parts for a thread */
    int parts = 1 + (leapfrog->bodies[0].engine.size + leapfrog->bodies[1].engine.size) / IN_A_PART;
    leapfrog->parts = parts < MOST_PARTS ? parts : MOST_PARTS;
    threads = threads < leapfrog->parts / FEWEST_PARTS ? threads : leapfrog->parts / FEWEST_PARTS;
    leapfrog->room_size =
        (size_t)AW_WORK_ARRAYS * leapfrog->bodies->engine.points * AW_WIDEST_BYTES;
    AW_TRY(aw_team_create(pool, threads, &leapfrog->team, error));
    AW_NEW(pool, leapfrog->rooms, leapfrog->room_size * aw_team_size(leapfrog->team));
    return AW_OK;
}

typedef struct {
    const aw_leapfrog *leapfrog;
    bool rim, keep;
    double (*energies)[2]; /* of each part */
} job;

/* Where a part of so many things starts. */
static int start_of(const aw_leapfrog *leapfrog, int part, int count)
{
    return (int)((int64_t)count * part / leapfrog->parts);
}

static void step_packs(int part, int thread, void *context)
{
    const job *j = context;
    const aw_leapfrog *leapfrog = j->leapfrog;
    for (const aw_body *body = leapfrog->bodies; body < leapfrog->bodies + AW_BODIES; body++) {
        const aw_engine *e = &body->engine;
        int first = j->rim ? 0 : body->rim, count = (j->rim ? body->rim : e->packs.count) - first;
        for (int p = start_of(leapfrog, part, count); p < start_of(leapfrog, part + 1, count);
             p++) {
            aw_pack *pack = &e->packs.items[first + p];
            body->kernels->step_pack(e, pack, j->keep || body->keeps_all || pack->loaded,
                                     leapfrog->rooms + thread * leapfrog->room_size);
        }
    }
}

static void pass_skeleton(const aw_leapfrog *leapfrog, int part, bool assembling)
{
    for (const aw_body *body = leapfrog->bodies; body < leapfrog->bodies + AW_BODIES; body++) {
        int count = body->engine.skeleton / body->engine.lanes + 1;
        (assembling ? body->kernels->assemble : body->kernels->step_skeleton)(
            &body->engine, start_of(leapfrog, part, count), start_of(leapfrog, part + 1, count));
    }
}

static void assemble(int part, int thread, void *leapfrog)
{
    (void)thread;
    pass_skeleton(leapfrog, part, true);
}

static void step_skeleton(int part, int thread, void *leapfrog)
{
    (void)thread;
    pass_skeleton(leapfrog, part, false);
}

static void take_step(aw_leapfrog *leapfrog, int index, bool keep)
{
    aw_body *end = leapfrog->bodies + AW_BODIES;
    for (aw_body *body = leapfrog->bodies; body < end; body++) {
        void *last = body->engine.second_difference[0];
        body->engine.second_difference[0] = body->engine.second_difference[1];
        body->engine.second_difference[1] = last;
    }
    if (leapfrog->comm->size > 1)
        aw_team_run(leapfrog->team, leapfrog->parts, step_packs, &(job){leapfrog, true, keep});
    for (aw_body *body = leapfrog->bodies; body < end; body++)
        aw_halo_begin(&body->halo, body->engine.slots);
    aw_team_run(leapfrog->team, leapfrog->parts, step_packs, &(job){leapfrog, false, keep});
    for (aw_body *body = leapfrog->bodies; body < end; body++)
        aw_halo_end(&body->halo);
    aw_team_run(leapfrog->team, leapfrog->parts, assemble, leapfrog);
    for (int k = 0; k < leapfrog->forces.count; k++)
        apply_loads(leapfrog, &leapfrog->forces.items[k],
                    drive(leapfrog->forces.items[k].source, leapfrog->step, index) /
                        leapfrog->unit);
    for (aw_link_kind kind = 0; kind < AW_LINK_KINDS; kind++)
        pull_links(leapfrog, kind);
    aw_team_run(leapfrog->team, leapfrog->parts, step_skeleton, leapfrog);
    leapfrog->work += leapfrog->power / 2;
    leapfrog->power = 0;
    for (int k = 0; k < leapfrog->forces.count; k++)
        leapfrog->power += work_of(leapfrog, &leapfrog->forces.items[k]);
    leapfrog->work += leapfrog->power / 2;
}

void aw_leapfrog_advance(aw_leapfrog *leapfrog, int done, int count)
{
    for (int k = 1; k <= count; k++)
        take_step(leapfrog, done + k, k + 1 >= count);
}

/* The size of the last second difference over that of the displacement which caused it, in the body
 * where that is the larger. It scales the state down. */
static double measure_bend(const aw_leapfrog *leapfrog)
{
    double sums[AW_BODIES][2] = {{0}}, most = 0;
    for (int b = 0; b < AW_BODIES; b++) {
        const aw_engine *e = &leapfrog->bodies[b].engine;
        for (size_t i = 0; i < (size_t)e->size; i++) {
            double u = aw_engine_get(e, e->u, i) - aw_engine_get(e, e->increment, i),
                   second_difference = aw_engine_get(e, e->second_difference[0], i);
            sums[b][0] += leapfrog->bodies[b].counted[i] * u * u;
            sums[b][1] += leapfrog->bodies[b].counted[i] * second_difference * second_difference;
        }
    }
    aw_comm_sum(leapfrog->comm, *sums, 2 * AW_BODIES);
    double scale = 1 / sqrt(sums[0][0] > 0 ? sums[0][0] : sums[1][0]);
    for (int b = 0; b < AW_BODIES; b++) {
        const aw_engine *e = &leapfrog->bodies[b].engine;
        most = sums[b][0] > 0 ? fmax(most, sqrt(sums[b][1] / sums[b][0])) : most;
        for (size_t i = 0; i < (size_t)e->size; i++) {
            aw_engine_put(e, e->u, i, scale * aw_engine_get(e, e->u, i));
            aw_engine_put(e, e->increment, i, scale * aw_engine_get(e, e->increment, i));
        }
    }
    return most;
}

static void fill_with_noise(const aw_body *body, double size)
{
    for (int i = 0; i < body->engine.size; i++) {
        uint64_t bits =
            aw_hash(aw_hash(0, &body->keys[i], sizeof body->keys[i]), &size, sizeof size);
        aw_engine_put(&body->engine, body->engine.u, (size_t)i,
                      body->keys[i] < 0 ? 0 : size * ((double)(bits >> 40) / (1 << 23) - 1));
    }
}

/* At a step a little past the limit, the highest modes outgrow all others, as in Chebyshev's
 * iteration. The step follows what they show. */
double aw_leapfrog_limit(aw_leapfrog *leapfrog, const aw_model *model)
{
    double potential = 0; /* about that of a fluid which moves by 1 in the shortest waves */
    for (int m = 0; m < model->materials.count; m++) {
        const aw_medium *medium = &model->materials.items[m].medium;
        if (medium->fluid && !model->materials.items[m].unused)
            potential = fmax(potential, sqrt(medium->density * medium->c11) * leapfrog->step);
    }
    enum { ROUND = 6, LEAST_ROUNDS = 6, MOST_ROUNDS = 40 };
    for (int b = 0; b < AW_BODIES; b++)
        fill_with_noise(&leapfrog->bodies[b], b ? potential : 1);
    double highest = 0, boost = 1; /* the first is (ωΔt)² at the leapfrog's own step */
    for (int round = 0; round < MOST_ROUNDS; round++) {
        aw_leapfrog_advance(leapfrog, 0, round ? ROUND : 1);
        double last = highest;
        highest = measure_bend(leapfrog) / boost;
        if (round > LEAST_ROUNDS && fabs(highest / last - 1) < 0.002)
            break;
        boost = 4 / ((round ? 0.93 : 2) * highest);
        for (int b = 0; b < AW_BODIES; b++)
            leapfrog->bodies[b].engine.boost = boost;
    }
    return 2 * leapfrog->step / sqrt(highest);
}

/* The central difference falls short of the rate by an eighth of the step squared times the third
 * derivative. */
void aw_leapfrog_read(const aw_leapfrog *leapfrog, int place, double out[3])
{
    if (place == AW_NOWHERE) {
        out[0] = out[1] = out[2] = 0;
        return;
    }
    double increment = GET(increment, place), second_difference = GET(second_difference[0], place);
    out[0] = leapfrog->unit * (GET(u, place) - increment);
    out[1] = leapfrog->unit / leapfrog->step *
             (increment - second_difference / 2 -
              (second_difference - GET(second_difference[1], place)) / 8);
    out[2] = leapfrog->unit / (leapfrog->step * leapfrog->step) * second_difference;
}

static void add_energy(int part, int thread, void *context)
{
    const job *j = context;
    const aw_leapfrog *leapfrog = j->leapfrog;
    double sums[2] = {0, 0};
    for (const aw_body *body = leapfrog->bodies; body < leapfrog->bodies + AW_BODIES; body++) {
        const aw_engine *e = &body->engine;
        for (int p = start_of(leapfrog, part, e->packs.count);
             p < start_of(leapfrog, part + 1, e->packs.count); p++)
            if (!e->packs.items[p].kind.outside)
                body->kernels->add_energy(e, &e->packs.items[p], sums,
                                          leapfrog->rooms + thread * leapfrog->room_size);
    }
    j->energies[part][0] = sums[0];
    j->energies[part][1] = sums[1];
}

void aw_leapfrog_energy(const aw_leapfrog *leapfrog, double energy[2])
{
    double parts[MOST_PARTS][2] = {{0}};
    aw_team_run(leapfrog->team, leapfrog->parts, add_energy, &(job){leapfrog, .energies = parts});
    energy[0] = energy[1] = 0;
    for (int k = 0; k < 2 * leapfrog->parts; k++)
        energy[k % 2] += parts[k / 2][k % 2];
    for (int k = 0; k < 2; k++)
        energy[k] *= leapfrog->unit * leapfrog->unit / 2;
    for (int k = 0; k < leapfrog->links[AW_BY_VALUE].count; k++) {
        const aw_link *link = &leapfrog->links[AW_BY_VALUE].items[k];
        double to[3], from[3];
        if (!link->stores)
            continue;
        aw_leapfrog_read(leapfrog, link->to, to);
        aw_leapfrog_read(leapfrog, link->from, from);
        energy[1] += link->factor * to[0] * from[0] / 2;
    }
}
