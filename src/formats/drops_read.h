/* Tells a deflectometer's file by its content, and reads it. */
#ifndef AW_FORMATS_DROPS_READ_H
#define AW_FORMATS_DROPS_READ_H

#include "formats/drops.h"

/* aw_drops_read() on bytes in memory. Unless `plain`, a file that is no deflectometer's own leaves
 * *out NULL. */
aw_status aw_drops_parse(const char *name, const char *bytes, size_t size, const char *columns,
                         bool plain, aw_drops **out, aw_error *error);

#endif
