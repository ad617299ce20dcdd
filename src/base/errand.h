/* A job in a forked copy of the process, for libraries that take one thread at a time. */
#ifndef AW_BASE_ERRAND_H
#define AW_BASE_ERRAND_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* All zeros is none. */
typedef struct {
    pid_t process; /* 0 once it has ended */
    void *answer;  /* memory that both processes see, which starts as zeros */
    size_t size;
} aw_errand;

/* The copy takes no signal, and dies with the process. If it cannot be made, there is no answer. */
void aw_errand_start(aw_errand *errand, size_t size, void (*job)(void *answer, void *context),
                     void *context);

/* Waits for a moment, and says whether it is still at work. */
bool aw_errand_is_busy(aw_errand *errand);

/* Stops it if need be, and frees the answer. */
void aw_errand_end(aw_errand *errand);

#endif
