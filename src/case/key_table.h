/* Tables whose header holds keys of a case, as a sweep's does. */
#ifndef AW_CASE_KEY_TABLE_H
#define AW_CASE_KEY_TABLE_H

#include <stdbool.h>

/* Their aw_key_test. */
bool aw_looks_like_key(const char *cell, bool alone);

#endif
