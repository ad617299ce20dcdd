/* Checksums and fingerprints. */
#ifndef AW_BASE_HASH_H
#define AW_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Folds bytes into a running hash, which may start from 0. It detects accidents, not forgery. */
uint64_t aw_hash(uint64_t hash, const void *bytes, size_t size);

#endif
