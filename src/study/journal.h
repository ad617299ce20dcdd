/* Work that an interrupted study need not do again, kept in its folder's hidden part. */
#ifndef AW_STUDY_JOURNAL_H
#define AW_STUDY_JOURNAL_H

#include "base/pool.h"
#include <stdint.h>

/* An entry holds only for its key: a hash of all that it depends on. False if there is none that is
 * whole, and then the bytes are unchanged. */
bool aw_journal_get(const char *folder, const char *name, uint64_t key, void *bytes, size_t size);
/* One that is not `synced` may be lost in a power cut, but is never misread. */
aw_status aw_journal_put(const char *folder, const char *name, uint64_t key, const void *bytes,
                         size_t size, bool synced, aw_error *error);

/* Removes the entries whose names start so, but for those in `kept`, which it sorts. */
void aw_journal_clear(const char *folder, const char *start, aw_texts kept);

#endif
