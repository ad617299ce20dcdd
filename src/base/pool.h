/* A pool owns memory and other resources, and releases them together, newest first. Code that
 * allocates from one can return at any failure without cleaning up. */
#ifndef AW_BASE_POOL_H
#define AW_BASE_POOL_H

#include "base/status.h"

typedef struct {
    struct aw_holding *newest;
    char *spare; /* what is left of the newest block of small allocations */
    size_t spare_size;
} aw_pool;

/* Zeroed, and aligned for any vector if it is 32 bytes or more. NULL when memory runs out. */
void *aw_pool_allocate(aw_pool *pool, size_t count, size_t size);

/* Has release(resource) called when the pool is cleared; at once, if that cannot be recorded. */
aw_status aw_pool_adopt(aw_pool *pool, void (*release)(void *), void *resource, aw_error *error);
void aw_pool_clear(aw_pool *pool);

aw_status aw_pool_print(aw_pool *pool, const char **out, aw_error *error, const char *format, ...)
    AW_PRINTF(4);

#define AW_NEW(pool, pointer, count)                                                         \
    do {                                                                                     \
        (pointer) = aw_pool_allocate(pool, (size_t)(count), sizeof(__typeof__(*(pointer)))); \
        if (!(pointer))                                                                      \
            return AW_OUT_OF_MEMORY;                                                         \
    } while (0)

/* Declares a pool that is cleared when its block is left. */
#define AW_SCRATCH(name) aw_pool name __attribute__((cleanup(aw_pool_clear))) = {0}

/* `items` is NULL in a list that was never given, and not in one that is merely empty. */
#define AW_LIST(type)            \
    struct {                     \
        __typeof__(type) *items; \
        int count;               \
    }

/* Makes room for one more in an array that began as NULL and has only grown this way. */
void *aw_pool_grow(aw_pool *pool, void *items, int count, size_t size);

#define AW_APPEND(pool, list, ...)                                                             \
    do {                                                                                       \
        void *grown_ =                                                                         \
            aw_pool_grow(pool, (list).items, (list).count, sizeof(__typeof__(*(list).items))); \
        if (!grown_)                                                                           \
            return AW_OUT_OF_MEMORY;                                                           \
        (list).items = grown_;                                                                 \
        (list).items[(list).count] = (__VA_ARGS__);                                            \
        (list).count++;                                                                        \
    } while (0)

typedef AW_LIST(double) aw_numbers;
typedef AW_LIST(const char *) aw_texts;

void aw_numbers_sort(const aw_numbers *numbers);
void aw_texts_sort(const aw_texts *texts);
bool aw_texts_hold(const aw_texts *sorted, const char *text);

/* Appends the formatted text, unless the list has it already. */
aw_status aw_texts_add(aw_pool *pool, aw_texts *list, aw_error *error, const char *format, ...)
    AW_PRINTF(4);

#endif
