/* How failures travel: a status, with its message in the caller's `error`. */
#ifndef AW_BASE_STATUS_H
#define AW_BASE_STATUS_H

#include "base/print.h"

#include <axiwave/axiwave.h>

#define AW_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define AW_TRY(call)               \
    do {                           \
        aw_status tried_ = (call); \
        if (tried_ != AW_OK)       \
            return tried_;         \
    } while (0)

/* Sets the message. The arguments may include the message so far. */
void aw_say(aw_error *error, const char *format, ...) AW_PRINTF(2);

#define AW_REFUSE(...) (aw_say(error, __VA_ARGS__), AW_BAD_INPUT)
#define AW_FAIL(...) (aw_say(error, __VA_ARGS__), AW_FAILED)
#define AW_OUT_OF_MEMORY AW_FAIL("out of memory; close other programs, or make the model smaller")

#define AW_NO_ROOM_TO(what)                       \
    AW_FAIL("there is not enough memory to " what \
            "; raise the limit that ulimit -v or -d, or the job, sets")

#endif
