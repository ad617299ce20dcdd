#include "methods/explicit/saving.h"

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

static aw_status archive_histories(const stage *s, aw_error *error)
{
    const aw_engine *e = &s->body->engine;
    for (int back = 0; back < 2; back++) {
        size_t at = 0;
        for (int p = 0; p < e->packs.count; p++) {
            const aw_pack *pack = &e->packs.items[p];
            copy(s, back, pack->history, (size_t)pack->kind.histories * e->lanes, at);
            for (int k = 0; k < pack->kind.histories; k++)
                for (int lane = 0; lane < e->lanes; lane++)
                    s->keys[at++] =
                        lane < pack->count ? s->body->history_keys[p * e->lanes + lane] + k : -1;
        }
        if (!back)
            AW_TRY(s->archive->spread(s->archive, s->values,
                                      &(aw_layout){s->keys, at, s->leapfrog->history_total},
                                      error));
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
    size_t count = 0;
    for (int b = 0; b < AW_BODIES; b++) {
        const aw_engine *e = &s->leapfrog->bodies[b].engine;
        count += (size_t)e->size;
        for (int p = 0; p < e->packs.count; p++)
            count += (size_t)e->packs.items[p].kind.histories * e->lanes;
    }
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
