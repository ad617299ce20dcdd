#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

struct aw_holding {
    struct aw_holding *older;
    void (*release)(void *);
    void *resource;
};

enum { VECTOR = 64, BLOCK = 16384, PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* Under AddressSanitizer every allocation is its own, so that overruns show. */
#ifdef __SANITIZE_ADDRESS__
enum { SMALL = 1 };
#else
enum { SMALL = 1024 };
#endif

static char *align(char *address, size_t alignment)
{
    return address + (alignment - (uintptr_t)address % alignment) % alignment;
}

static char *allocate_block(aw_pool *pool, size_t bytes)
{
    struct aw_holding *holding = calloc(1, sizeof *holding + VECTOR + bytes);
    if (!holding)
        return NULL;
    holding->older = pool->newest;
    pool->newest = holding;
    return align((char *)(holding + 1), VECTOR);
}

/* A step runs through several large arrays side by side. Huge pages spare it the page tables, and
 * starts that differ within a page keep the arrays out of one another's sets of the cache. */
static char *allocate_large(aw_pool *pool, size_t bytes)
{
    char *start = allocate_block(pool, bytes + 2 * PAGE);
    if (!start)
        return NULL;
    start = align(start, PAGE);
    madvise(start, bytes, MADV_HUGEPAGE);
    return start + (uintptr_t)start / PAGE % 61 * VECTOR;
}

void *aw_pool_allocate(aw_pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        return NULL;
    if (bytes >= SMALL)
        return bytes >= HUGE_PAGE && SMALL > 1 ? allocate_large(pool, bytes)
                                               : allocate_block(pool, bytes);
    if (pool->spare_size < bytes + VECTOR) {
        pool->spare = allocate_block(pool, BLOCK);
        pool->spare_size = pool->spare ? BLOCK : 0;
        if (!pool->spare)
            return NULL;
    }
    char *start = align(pool->spare, bytes >= VECTOR / 2 ? VECTOR : 8);
    pool->spare_size -= (size_t)(start + bytes - pool->spare);
    pool->spare = start + bytes;
    return start;
}

void *aw_pool_grow(aw_pool *pool, void *items, int count, size_t size)
{
    bool full = count == 0 || (count >= 4 && (count & (count - 1)) == 0);
    if (!full)
        return items;
    void *larger = aw_pool_allocate(pool, count ? 2 * (size_t)count : 4, size);
    if (larger && count)
        memcpy(larger, items, (size_t)count * size);
    return larger;
}

aw_status aw_pool_adopt(aw_pool *pool, void (*release)(void *), void *resource, aw_error *error)
{
    struct aw_holding *holding = malloc(sizeof *holding);
    if (!holding) {
        release(resource);
        return AW_OUT_OF_MEMORY;
    }
    *holding = (struct aw_holding){pool->newest, release, resource};
    pool->newest = holding;
    return AW_OK;
}

void aw_pool_clear(aw_pool *pool)
{
    struct aw_holding *holding = pool->newest;
    *pool = (aw_pool){0};
    while (holding) {
        struct aw_holding *older = holding->older;
        if (holding->release)
            holding->release(holding->resource);
        free(holding);
        holding = older;
    }
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void aw_numbers_sort(const aw_numbers *numbers)
{
    if (numbers->count)
        qsort(numbers->items, (size_t)numbers->count, sizeof(double), ascending);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void aw_texts_sort(const aw_texts *texts)
{
    if (texts->count)
        qsort(texts->items, (size_t)texts->count, sizeof *texts->items, by_text);
}

bool aw_texts_hold(const aw_texts *sorted, const char *text)
{
    return sorted->count &&
           bsearch(&text, sorted->items, (size_t)sorted->count, sizeof text, by_text);
}

static char *print(aw_pool *pool, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t size = aw_vprint(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = aw_pool_allocate(pool, size, 1);
    if (text)
        aw_vprint(text, size, format, arguments);
    return text;
}

aw_status aw_pool_print(aw_pool *pool, const char **out, aw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *out = print(pool, format, arguments);
    va_end(arguments);
    return *out ? AW_OK : AW_OUT_OF_MEMORY;
}

aw_status aw_texts_add(aw_pool *pool, aw_texts *list, aw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = print(pool, format, arguments);
    va_end(arguments);
    if (!text)
        return AW_OUT_OF_MEMORY;
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0)
            return AW_OK;
    AW_APPEND(pool, *list, text);
    return AW_OK;
}
