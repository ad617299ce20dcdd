#include "methods/explicit/assembly.h"
#include "methods/explicit/dispatch.h"

#include <string.h>

typedef struct {
    int neighbour, next;
} sharer;

typedef struct {
    aw_pool *pool, *scratch;
    const aw_lattice *lattice;
    aw_leapfrog *leapfrog;
    aw_body *body;
    bool fluid; /* which that is */
    aw_law *laws;
    double *constants, *masses;
    int *taken;   /* how many slots each unknown of the skeleton has so far */
    int *sharing; /* each node's first entry in `sharers`, from 1 */
    AW_LIST(sharer) sharers;
    int slot_count;
} builder;

aw_newmark aw_lattice_scheme(const aw_lattice *lattice)
{
    return (aw_newmark){.step = lattice->step, .gamma = 0.5};
}

void aw_lattice_filter(const aw_lattice *lattice, aw_filter filter, double out[AW_FILTER_SIZE])
{
    aw_newmark scheme = aw_lattice_scheme(lattice);
    aw_recurrence own = aw_filter_stepped(filter, &scheme);
    memcpy(out, (double[]){own.gain, own.gain != 0 ? 1 / own.gain : 0, own.decay, own.feed},
           AW_FILTER_SIZE * sizeof *out);
}

static aw_status new_numbers(const builder *b, void **out, size_t count, aw_error *error)
{
    *out = aw_pool_allocate(b->pool, count + AW_WIDEST_BYTES, aw_engine_width(&b->body->engine));
    return *out ? AW_OK : AW_OUT_OF_MEMORY;
}

/* In the form that kernels/vectors.h takes. */
static aw_status tabulate_slopes(const builder *b, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    int n = e->n;
    for (int k = 0; k < 4; k++) {
        int jacobi = k / 2, rows = k % 2 ? 1 : n, columns = k % 2 ? n : 1;
        const aw_basis basis = jacobi ? aw_basis_jacobi(n - 1, 0) : aw_basis_lobatto(n - 1);
        AW_TRY(new_numbers(b, &e->slopes[jacobi][k % 2], (size_t)n * n, error));
        for (int q = 0; q < n * n; q++) {
            int j = q % n;
            const double *row = basis.at_points.slope + q / n * rows;
            double own = row[j * columns], other = row[(n - 1 - j) * columns];
            aw_engine_put(e, e->slopes[jacobi][k % 2], (size_t)q,
                          jacobi || 2 * j + 1 == n ? own
                          : 2 * j < n              ? (own + other) / 2
                                                   : (other - own) / 2);
        }
    }
    return AW_OK;
}

static aw_status order_nodes(const builder *b, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    AW_NEW(b->pool, e->nodes, e->points);

    for (int count = 0, inside = 1; inside >= 0; inside--) {
        for (int node = 0; node < e->points; node++) {
            bool own = true;
            for (int d = 0, rest = node; d < e->dimensions; d++, rest /= e->n)
                own = own && rest % e->n % (e->n - 1);
            if (own == inside)
                e->nodes[b->leapfrog->rank[node] = count++] = node;
        }
        e->inner = inside ? count : e->inner;
    }
    return AW_OK;
}

/* The lattice's unknown of a cell's k-th slot. */
static int unknown_at(const builder *b, int cell, int k)
{
    const aw_engine *e = &b->body->engine;
    int outer = e->points - e->inner;
    return b->lattice->unknown(b->lattice, cell, e->nodes[e->inner + k % outer], k / outer);
}

static int *sharing_at(const builder *b, int cell, int k)
{
    const aw_engine *e = &b->body->engine;
    return &b->sharing[b->lattice->node(b->lattice, cell,
                                        e->nodes[e->inner + k % (e->points - e->inner)])];
}

/* None, in the other body. */
static int slots_of(const builder *b, int cell)
{
    const aw_pack_kind *kind = &b->lattice->cells.items[cell].kind;
    bool own = b->laws[kind->material].medium->fluid == b->fluid;
    return own * kind->components * (b->body->engine.points - b->body->engine.inner);
}

static void number_skeleton(const builder *b)
{
    for (int cell = 0; cell < b->lattice->cells.count; cell++)
        for (int k = 0; k < slots_of(b, cell); k++) {
            int unknown = unknown_at(b, cell, k);
            if (unknown != b->lattice->skeleton && b->leapfrog->places[unknown] == AW_NOWHERE)
                b->leapfrog->places[unknown] = b->body->engine.skeleton++ * AW_BODIES + b->fluid;
        }
}

static int neighbour_of(const aw_halo *halo, int rank)
{
    int k = 0;
    while (k < halo->neighbours.count && halo->neighbours.items[k].rank != rank)
        k++;
    return k;
}

/* Finds who shares each node, and counts the slots that each of them will send. */
static aw_status find_sharers(builder *b, aw_error *error)
{
    const aw_lattice *lattice = b->lattice;
    aw_halo *halo = &b->body->halo;
    for (int cell = 0; cell < lattice->cells.count; cell++) {
        int owner = lattice->cells.items[cell].owner;
        for (int k = 0;
             owner != lattice->comm->rank && k < b->body->engine.points - b->body->engine.inner;
             k++) {
            int *first = sharing_at(b, cell, k), other = neighbour_of(halo, owner), at = *first;
            if (first == b->sharing + lattice->skeleton)
                continue;
            if (other == halo->neighbours.count)
                AW_APPEND(b->pool, halo->neighbours, (aw_neighbour){.rank = owner});
            for (int slot = k; slot < slots_of(b, cell);
                 slot += b->body->engine.points - b->body->engine.inner)
                halo->neighbours.items[other].count +=
                    unknown_at(b, cell, slot) != lattice->skeleton;
            while (at && b->sharers.items[at - 1].neighbour != other)
                at = b->sharers.items[at - 1].next;
            if (at)
                continue;
            AW_APPEND(b->scratch, b->sharers, (sharer){other, *first});
            *first = b->sharers.count;
        }
    }
    return AW_OK;
}

static aw_status enter_cell(const builder *b, int cell, const aw_pack_kind *kind, int *open,
                            int *open_count, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    int k = 0;
    while (k < *open_count && memcmp(&e->packs.items[open[k]].kind, kind, sizeof *kind) != 0)
        k++;
    if (k == *open_count) {
        open[(*open_count)++] = e->packs.count;
        AW_APPEND(b->pool, e->packs, (aw_pack){*kind, &b->laws[kind->material]});
    }
    b->leapfrog->slot[cell] = open[k] * e->lanes + e->packs.items[open[k]].count;
    if (++e->packs.items[open[k]].count == e->lanes)
        open[k] = open[--*open_count];
    return AW_OK;
}

static aw_status form_packs(const builder *b, aw_error *error)
{
    const aw_lattice *lattice = b->lattice;
    int *open = NULL, open_count = 0;
    AW_NEW(b->scratch, open, lattice->cells.count);

    for (int rim = 1; rim >= 0; rim--) {
        b->body->rim = b->body->engine.packs.count;
        for (int cell = 0; cell < lattice->cells.count; cell++) {
            if (lattice->cells.items[cell].owner != lattice->comm->rank ||
                b->leapfrog->slot[cell] >= 0 || !slots_of(b, cell))
                continue;
            bool shared = false;
            if (rim && b->sharers.count)
                for (int k = 0; !shared && k < slots_of(b, cell); k++)
                    shared = *sharing_at(b, cell, k);
            if (shared == rim)
                AW_TRY(enter_cell(b, cell, &lattice->cells.items[cell].kind, open, &open_count,
                                  error));
        }
    }
    return AW_OK;
}

/* The packs' numbers lie in the order in which a step takes them. */
static aw_status allocate_numbers(const builder *b, aw_error *error)
{
    const aw_engine *e = &b->body->engine;
    aw_pack *end = e->packs.items + e->packs.count;
    size_t vectors = 0;
    void *numbers = NULL;
    for (const aw_pack *pack = e->packs.items; pack < end; pack++)
        vectors +=
            (size_t)pack->kind.constants + pack->kind.histories + pack->kind.carried + e->inner;
    AW_TRY(new_numbers(b, &numbers, vectors * e->lanes, error));
    for (aw_pack *pack = e->packs.items; pack < end; pack++) {
        void **parts[] = {&pack->constants, &pack->history, &pack->carried, &pack->inverse_mass};
        const int sizes[] = {pack->kind.constants, pack->kind.histories, pack->kind.carried,
                             e->inner};
        for (int k = 0; k < AW_COUNT(parts); k++) {
            *parts[k] = numbers;
            numbers = (char *)numbers + aw_engine_width(e) * e->lanes * sizes[k];
        }
    }
    return AW_OK;
}

static aw_status allocate_packs(builder *b, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    size_t lanes = (size_t)e->lanes, size = (e->skeleton / lanes + 1) * lanes, slots = lanes;
    for (aw_pack *pack = e->packs.items; pack < e->packs.items + e->packs.count; pack++) {
        size_t outer = (size_t)pack->kind.components * (e->points - e->inner) * lanes;
        pack->interior = (int)size;
        pack->slots = (int)slots;
        size += (size_t)pack->kind.components * e->inner * lanes;
        slots += outer;
        if (slots > INT32_MAX / 2 || size > INT32_MAX / 2)
            return AW_FAIL("one process cannot number this many unknowns; use more processes");
        AW_NEW(b->pool, pack->skeleton, outer);
        for (size_t k = 0; k < outer; k++)
            pack->skeleton[k] = e->skeleton;

        b->body->keeps_all |= pack->law->medium->fluid && pack->law->medium->terms.count;
    }
    e->size = (int)size;
    b->slot_count = (int)slots;
    for (int k = 0; k < b->body->halo.neighbours.count; k++) {
        aw_neighbour *other = &b->body->halo.neighbours.items[k];
        other->first = b->slot_count;
        b->slot_count += other->count;
        other->count = 0;
    }
    return AW_OK;
}

static aw_status allocate_vectors(const builder *b, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    void **whole[] = {&e->u, &e->increment, &e->second_difference[0], &e->second_difference[1]};
    for (int k = 0; k < AW_COUNT(whole); k++)
        AW_TRY(new_numbers(b, whole[k], (size_t)e->size, error));
    AW_TRY(new_numbers(b, &e->force, (size_t)e->skeleton, error));
    AW_TRY(new_numbers(b, &e->inverse_mass, (size_t)e->skeleton, error));
    AW_TRY(new_numbers(b, &e->slots, (size_t)b->slot_count, error));
    AW_NEW(b->pool, e->pairs, e->skeleton + 1);
    AW_NEW(b->pool, b->body->keys, e->size);
    AW_NEW(b->pool, b->body->counted, e->size);
    AW_NEW(b->pool, b->body->history_keys, (size_t)e->packs.count * e->lanes);
    memset(b->body->keys, -1, (size_t)e->size * sizeof *b->body->keys);
    return AW_OK;
}

/* A node's mass in the cell that was measured last. */
static double mass_at(const builder *b, int cell, int node)
{
    const aw_pack_kind *kind = &b->lattice->cells.items[cell].kind;
    const aw_law *law = &b->laws[kind->material];
    const aw_medium *medium = law->medium;
    double inertia = medium->fluid ? 1 / (medium->c11 * law->gain_p) : medium->density;
    if (medium->ends)
        inertia = AW_GRADED_DENSITY(double, medium->ends,
                                    b->constants[kind->constants - b->body->engine.points + node]);
    return inertia * b->constants[node];
}

/* The first element's constants also fill the spare lanes. */
static void fill_lane(const builder *b, int cell)
{
    aw_leapfrog *leapfrog = b->leapfrog;
    const aw_engine *e = &b->body->engine;
    const aw_pack *pack = &e->packs.items[leapfrog->slot[cell] / e->lanes];
    size_t lanes = (size_t)e->lanes, lane = (size_t)leapfrog->slot[cell] % lanes;
    for (int k = 0; k < pack->kind.constants; k++) {
        aw_engine_put(e, pack->constants, k * lanes + lane, b->constants[k]);
        if (!lane)
            for (size_t spare = (size_t)pack->count; spare < lanes; spare++)
                aw_engine_put(e, pack->constants, k * lanes + spare, b->constants[k]);
    }
    for (int k = 0; k < e->inner; k++) {
        aw_engine_put(e, pack->inverse_mass, k * lanes + lane,
                      -e->step * e->step / mass_at(b, cell, e->nodes[k]));
        for (int c = 0; c < pack->kind.components; c++) {
            int place = aw_leapfrog_interior(leapfrog, b->fluid, cell, e->nodes[k], c) / AW_BODIES;
            b->body->keys[place] = b->lattice->key(b->lattice, cell, e->nodes[k], c);
            b->body->counted[place] = true;
        }
    }
    b->body->history_keys[leapfrog->slot[cell]] = b->lattice->cells.items[cell].first_history;
}

/* Gives a cell's k-th slot its place, and sends it to those that share its unknown. */
static aw_status place_slot(const builder *b, int cell, int k, int unknown, int *slot,
                            aw_error *error)
{
    aw_leapfrog *leapfrog = b->leapfrog;
    const aw_engine *e = &b->body->engine;
    aw_neighbour *neighbours = b->body->halo.neighbours.items;
    if (leapfrog->slot[cell] < 0) {
        aw_neighbour *other =
            &neighbours[neighbour_of(&b->body->halo, b->lattice->cells.items[cell].owner)];
        *slot = other->first + other->count++;
        return AW_OK;
    }
    const aw_pack *pack = &e->packs.items[leapfrog->slot[cell] / e->lanes];
    int own = k * e->lanes + leapfrog->slot[cell] % e->lanes;
    pack->skeleton[own] = unknown;
    *slot = pack->slots + own;
    for (int at = *sharing_at(b, cell, k); at; at = b->sharers.items[at - 1].next)
        AW_APPEND(b->pool, neighbours[b->sharers.items[at - 1].neighbour].sent, *slot);
    return AW_OK;
}

static aw_status add_cell(const builder *b, int cell, aw_error *error)
{
    aw_leapfrog *leapfrog = b->leapfrog;
    aw_engine *e = &b->body->engine;
    int outer = e->points - e->inner;

    bool measured = leapfrog->slot[cell] >= 0 && slots_of(b, cell);
    if (measured) {
        b->lattice->measure(b->lattice, cell, b->constants);
        fill_lane(b, cell);
    }
    for (int k = 0; k < slots_of(b, cell); k++) {
        int place = leapfrog->places[unknown_at(b, cell, k)], unknown = place / AW_BODIES;
        int node = e->nodes[e->inner + k % outer], slot = 0;
        if (place == AW_NOWHERE)
            continue;
        if (!measured)
            b->lattice->measure(b->lattice, cell, b->constants);
        measured = true;
        AW_TRY(place_slot(b, cell, k, unknown, &slot, error));
        b->masses[unknown] += mass_at(b, cell, node);
        if (!b->taken[unknown]) {
            b->body->keys[unknown] = b->lattice->key(b->lattice, cell, node, k / outer);
            b->body->counted[unknown] = leapfrog->slot[cell] >= 0;
        }
        if (b->taken[unknown]++ < 2) {
            e->pairs[unknown][b->taken[unknown] - 1] = slot;
            continue;
        }
        AW_APPEND(b->scratch, e->more, unknown);
        AW_APPEND(b->scratch, e->more, slot);
    }
    return AW_OK;
}

/* Each unknown's further slots keep their order. It uses up `taken`. */
static aw_status sort_further_slots(const builder *b, aw_error *error)
{
    aw_engine *e = &b->body->engine;
    int *sorted = NULL;
    AW_NEW(b->pool, sorted, e->more.count);
    for (int i = 0, start = 0; i < e->skeleton; i++) {
        int further = b->taken[i] > 2 ? b->taken[i] - 2 : 0;
        b->taken[i] = start;
        start += 2 * further;
    }
    for (const int *at = e->more.items; at < e->more.items + e->more.count; at += 2) {
        memcpy(sorted + b->taken[*at], at, 2 * sizeof *at);
        b->taken[*at] += 2;
    }
    e->more.items = sorted;
    return AW_OK;
}

static aw_status begin(builder *b, aw_error *error)
{
    const aw_lattice *lattice = b->lattice;
    int most = 0, n = lattice->model->mesh.order + 1;
    for (int cell = 0; cell < lattice->cells.count; cell++)
        most = lattice->cells.items[cell].kind.constants > most
                   ? lattice->cells.items[cell].kind.constants
                   : most;
    bool single = lattice->model->chosen.single && !b->fluid;
    b->body->kernels = aw_kernels_for(single);
    b->body->engine = (aw_engine){.dimensions = lattice->dimensions,
                                  .n = n,
                                  .points = (int)pow(n, lattice->dimensions),
                                  .single = single,
                                  .lanes = b->body->kernels->lanes,
                                  .boost = 1,
                                  .step = b->leapfrog->step};
    b->body->halo = (aw_halo){lattice->comm, aw_engine_width(&b->body->engine), b->fluid};
    AW_TRY(order_nodes(b, error));
    number_skeleton(b);
    AW_NEW(b->scratch, b->constants, most);
    AW_NEW(b->scratch, b->masses, b->body->engine.skeleton);
    AW_NEW(b->scratch, b->taken, b->body->engine.skeleton);
    AW_NEW(b->scratch, b->sharing, lattice->skeleton + 1);
    return tabulate_slopes(b, error);
}

static aw_status assemble_body(builder b, aw_error *error)
{
    AW_SCRATCH(scratch);
    b.scratch = &scratch;
    AW_TRY(begin(&b, error));
    AW_TRY(find_sharers(&b, error));
    AW_TRY(form_packs(&b, error));
    AW_TRY(allocate_packs(&b, error));
    AW_TRY(allocate_numbers(&b, error));
    AW_TRY(allocate_vectors(&b, error));
    for (int cell = 0; cell < b.lattice->cells.count; cell++)
        AW_TRY(add_cell(&b, cell, error));
    AW_TRY(sort_further_slots(&b, error));
    const aw_engine *e = &b.body->engine;
    for (int i = 0; i < e->skeleton; i++)
        aw_engine_put(e, e->inverse_mass, (size_t)i, -e->step * e->step / b.masses[i]);
    return aw_halo_ready(b.pool, &b.body->halo, error);
}

aw_status aw_leapfrog_assemble(aw_pool *pool, const aw_lattice *lattice, aw_leapfrog *out,
                               aw_error *error)
{
    const aw_model *model = lattice->model;
    *out = (aw_leapfrog){.comm = lattice->comm,
                         .unit = 1,
                         .step = lattice->step > 0 ? lattice->step : model->time.step,
                         .key_total = lattice->key_total,
                         .history_total = lattice->history_total};
    aw_newmark *scheme = NULL;
    aw_law *laws = NULL;
    AW_NEW(pool, scheme, 1);
    AW_NEW(pool, laws, model->materials.count);
    AW_NEW(pool, out->rank, pow(model->mesh.order + 1, lattice->dimensions));
    AW_NEW(pool, out->slot, lattice->cells.count);
    AW_NEW(pool, out->places, lattice->skeleton + 1);
    memset(out->slot, -1, (size_t)lattice->cells.count * sizeof *out->slot);
    memset(out->places, AW_NOWHERE, ((size_t)lattice->skeleton + 1) * sizeof *out->places);
    *scheme = aw_lattice_scheme(lattice);
    for (int m = 0; m < model->materials.count; m++)
        AW_TRY(aw_law_create(pool, &model->materials.items[m].medium, scheme, &laws[m], error));
    for (int fluid = 0; fluid < AW_BODIES; fluid++)
        AW_TRY(assemble_body((builder){pool, NULL, lattice, out, &out->bodies[fluid], fluid, laws},
                             error));
    return aw_leapfrog_staff(pool, out, 1, error);
}

aw_status aw_leapfrog_link(aw_pool *pool, aw_leapfrog *leapfrog, aw_link_kind kind, aw_link link,
                           aw_error *error)
{
    link.to = leapfrog->places[link.to];
    link.from = leapfrog->places[link.from];
    if (link.factor == 0 || link.to == AW_NOWHERE || link.from == AW_NOWHERE)
        return AW_OK;
    const aw_engine *e = aw_engine_at(leapfrog, link.to);
    size_t to = (size_t)link.to / AW_BODIES;
    link.factor /= pow(e->step, kind);
    link.stores = link.stores && leapfrog->bodies[link.to % AW_BODIES].counted[to];
    if (kind == AW_BY_CHANGE) /* the rate at the step has half of the new second difference */
        aw_engine_put(e, e->inverse_mass, to,
                      1 / (1 / aw_engine_get(e, e->inverse_mass, to) - link.factor / 2));
    AW_APPEND(pool, leapfrog->links[kind], link);
    return AW_OK;
}
