/* Numbers triples of integers in the order in which they are first seen. */
#ifndef AW_MESH_KEYMAP_H
#define AW_MESH_KEYMAP_H

#include "base/pool.h"

typedef struct {
    int (*slots)[4]; /* the key, and its number plus 1 */
    size_t mask;
    int count;
} aw_keymap;

/* It holds at most `most` keys. */
aw_status aw_keymap_create(aw_pool *pool, size_t most, aw_keymap *out, aw_error *error);
int aw_keymap_number(aw_keymap *map, int a, int b, int c);

/* The number of a key, or -1 if it has none. */
int aw_keymap_find(const aw_keymap *map, int a, int b, int c);

/* The number of the k-th of the points that cut the edge from vertex a to b into n, either end
 * included. It is the same from both of the edge's cells. */
int aw_keymap_on_edge(aw_keymap *map, int a, int b, int k, int n);

#endif
