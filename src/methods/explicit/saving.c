#include "methods/explicit/saving.h"

enum { WINDOW = 1 << 20 };

typedef struct {
    aw_leapfrog *leapfrog;
    const aw_body *body;
    aw_archive *archive;
    double *values;
    int64_t *keys;
} stage;

/* Copies numbers to the stage from `at` on, or back. */
static void copy(const stage *s, bool back, void *numbers, size_t count, size_t at)
{
    for (size_t i = 0; i < count; i++)
        if (back)
            aw_engine_put(&s->body->engine, numbers, i, s->values[at + i]);
        else
            s->values[at + i] = aw_engine_get(&s->body->engine, numbers, i);
}

static aw_status archive_vectors(const stage *s, aw_error *error)
{
    const aw_engine *e = &s->body->engine;
    const aw_layout layout = {s->body->keys, (size_t)e->size, s->leapfrog->key_total};
    void *vectors[] = {e->u, e->increment, e->second_difference[0]};
    for (int k = 0; k < AW_COUNT(vectors); k++) {
        copy(s, false, vectors[k], layout.count, 0);
        AW_TRY(s->archive->spread(s->archive, s->values, &layout, error));
        copy(s, true, vectors[k], layout.count, 0);
    }
    return AW_OK;
}

/* Copies the histories that have `count` keys from `first` on to the stage, or back. Returns how
 * many this process has. */
static size_t copy_histories(const stage *s, bool back, int64_t first, int64_t count)
{
    const aw_engine *e = &s->body->engine;
    size_t at = 0;
    for (int p = 0; p < e->packs.count; p++)
        for (int lane = 0; lane < e->packs.items[p].count; lane++) {
            const aw_pack *pack = &e->packs.items[p];
            int64_t start = s->body->history_keys[p * e->lanes + lane] - first;
            for (int64_t k = start < 0 ? -start : 0; k < pack->kind.histories && start + k < count;
                 k++) {
                size_t place = (size_t)k * e->lanes + lane;
                if (back)
                    aw_engine_put(e, pack->history, place, s->values[at]);
                else
                    s->values[at] = aw_engine_get(e, pack->history, place);
                s->keys[at++] = start + k;
            }
        }
    return at;
}

/* A window of keys at a time, as the histories of lossy ground may fill most of the memory. */
static aw_status archive_histories(const stage *s, aw_error *error)
{
    int64_t total = s->leapfrog->history_total;
    for (int64_t first = 0; first < total; first += WINDOW) {
        aw_layout layout = {s->keys, 0, total - first < WINDOW ? total - first : WINDOW};
        layout.count = copy_histories(s, false, first, layout.total);
        AW_TRY(s->archive->spread(s->archive, s->values, &layout, error));
        if (s->archive->restoring)
            copy_histories(s, true, first, layout.total);
    }
    return AW_OK;
}

static aw_status archive_links(const stage *s, aw_error *error)
{
    for (int back = 0; back < 2; back++) {
        size_t at = 0;
        for (int kind = 0; kind < AW_LINK_KINDS; kind++)
            for (int k = 0; k < s->leapfrog->links[kind].count; k++, at++) {
                aw_link *link = &s->leapfrog->links[kind].items[k];
                s->keys[at] = link->key;
                *(back ? &link->history : &s->values[at]) = back ? s->values[at] : link->history;
            }
        if (!back)
            AW_TRY(s->archive->spread(s->archive, s->values,
                                      &(aw_layout){s->keys, at, s->leapfrog->link_total}, error));
    }
    return AW_OK;
}

static aw_status make_room(aw_pool *pool, stage *s, aw_error *error)
{
    size_t count = WINDOW;
    for (int b = 0; b < AW_BODIES; b++)
        count += (size_t)s->leapfrog->bodies[b].engine.size;
    for (int kind = 0; kind < AW_LINK_KINDS; kind++)
        count += (size_t)s->leapfrog->links[kind].count;
    AW_NEW(pool, s->keys, count);
    AW_NEW(pool, s->values, count);
    return AW_OK;
}

aw_status aw_leapfrog_archive(aw_leapfrog *leapfrog, aw_archive *archive, aw_error *error)
{
    AW_SCRATCH(scratch);
    stage s = {leapfrog, NULL, archive};
    AW_TRY(aw_comm_agree(leapfrog->comm, make_room(&scratch, &s, error), error));
    AW_TRY(aw_archive_shares(archive, leapfrog->comm, &leapfrog->work, 1, error));
    AW_TRY(aw_archive_shares(archive, leapfrog->comm, &leapfrog->power, 1, error));
    for (s.body = leapfrog->bodies; s.body < leapfrog->bodies + AW_BODIES; s.body++) {
        double held = s.body->engine.packs.count;
        aw_comm_sum(leapfrog->comm, &held, 1);
        if (held == 0)
            continue;
        AW_TRY(archive_vectors(&s, error));
        AW_TRY(archive_histories(&s, error));
    }
    return archive_links(&s, error);
}
