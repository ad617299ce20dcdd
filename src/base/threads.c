#include "base/threads.h"

#include "base/lanes.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MOST_THREADS = 256 };

typedef struct {
    atomic_int next_task, next_thread;
    int count;
    void (*task)(int index, int thread, void *context);
    void *context;
} team;

static void *work(void *shared)
{
    AW_FLUSH_SUBNORMALS;
    team *t = shared;
    int thread = atomic_fetch_add(&t->next_thread, 1);
    for (int index = 0; (index = atomic_fetch_add(&t->next_task, 1)) < t->count;)
        t->task(index, thread, t->context);
    return NULL;
}

void aw_in_parallel(int threads, int count, void (*task)(int index, int thread, void *context),
                    void *context)
{
    team t = {.count = count, .task = task, .context = context};
    pthread_t others[MOST_THREADS];
    int started = 0;
    while (started + 1 < threads && started + 1 < count && started < MOST_THREADS &&
           pthread_create(&others[started], NULL, work, &t) == 0)
        started++;
    work(&t);
    for (int i = 0; i < started; i++)
        pthread_join(others[i], NULL);
}
