#include "mesh/keymap.h"

#include "base/hash.h"

#include <assert.h>

aw_status aw_keymap_create(aw_pool *pool, size_t most, aw_keymap *out, aw_error *error)
{
    size_t size = 16;
    while (size < most + most / 2)
        size *= 2;
    *out = (aw_keymap){.mask = size - 1};
    AW_NEW(pool, out->slots, size);
    return AW_OK;
}

static int *slot_of(const aw_keymap *map, int a, int b, int c)
{
    const int key[4] = {a, b, c, 0};
    for (size_t at = aw_hash(0, key, sizeof key);; at++) {
        int *slot = map->slots[at & map->mask];
        if (!slot[3] || (slot[0] == a && slot[1] == b && slot[2] == c))
            return slot;
    }
}

int aw_keymap_number(aw_keymap *map, int a, int b, int c)
{
    int *slot = slot_of(map, a, b, c);
    if (!slot[3]) {
        slot[0] = a;
        slot[1] = b;
        slot[2] = c;
        slot[3] = ++map->count;
        assert((size_t)map->count <= map->mask);
    }
    return slot[3] - 1;
}

int aw_keymap_find(const aw_keymap *map, int a, int b, int c)
{
    return slot_of(map, a, b, c)[3] - 1;
}

int aw_keymap_on_edge(aw_keymap *map, int a, int b, int k, int n)
{
    if (k == 0 || k == n)
        return aw_keymap_number(map, k ? b : a, k ? b : a, 0);
    return a < b ? aw_keymap_number(map, a, b, k) : aw_keymap_number(map, b, a, n - k);
}
