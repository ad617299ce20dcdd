/* Independent tasks, side by side. */
#ifndef AW_BASE_THREADS_H
#define AW_BASE_THREADS_H

#include "base/pool.h"

/* `thread` is the number, from 0, of the one that does it. */
typedef void aw_thread_task(int index, int thread, void *context);

/* Threads that wait between many short jobs. NULL stands for the caller's thread alone. */
typedef struct aw_team aw_team;

/* It has at most that many threads, with the caller's. They end with the pool. */
aw_status aw_team_create(aw_pool *pool, int threads, aw_team **out, aw_error *error);
int aw_team_size(const aw_team *team);

/* Does tasks 0 to count - 1. Each thread starts on the same share of them in every job, so that its
 * cache stays warm, and then helps the others. */
void aw_team_run(aw_team *team, int count, aw_thread_task *task, void *context);

/* The same for one job, with threads that have ended when it returns. */
void aw_in_parallel(int threads, int count, aw_thread_task *task, void *context);

#endif
