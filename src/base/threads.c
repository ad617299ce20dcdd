#include "base/threads.h"

#include "base/lanes.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>

/* A thread looks for work so many times before it gives way to others, and then before it sleeps.
 */
enum { MOST_THREADS = 256, EAGER_LOOKS = 2000, LOOKS = EAGER_LOOKS + 500, CACHE_LINE = 64 };

typedef struct {
    /* Its tasks that nobody has taken: the first in the low half, and their end in the high one. */
    _Alignas(CACHE_LINE) _Atomic uint64_t share;
    aw_team *team;
    pthread_t thread;
} member;

/* A job is over when its tasks are, so a thread that the system has put aside holds nobody up
 * unless it has taken one. */
struct aw_team {
    _Alignas(CACHE_LINE) atomic_int job;
    _Alignas(CACHE_LINE) atomic_int unfinished;
    _Alignas(CACHE_LINE) atomic_int sleepers, size;
    atomic_bool ending;
    aw_thread_task *task;
    void *context;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    member members[];
};

/* Its owner takes from the front of a share, and others from the back. Gives -1 for none. */
static int take(member *from, bool own)
{
    uint64_t share = atomic_load(&from->share);
    while ((uint32_t)share < share >> 32)
        if (atomic_compare_exchange_weak(&from->share, &share,
                                         own ? share + 1 : share - ((uint64_t)1 << 32)))
            return (int)(own ? (uint32_t)share : (share >> 32) - 1);
    return -1;
}

static void work(aw_team *team, int thread)
{
    int done = 0, size = team->size;
    for (int k = 0; k < size; k++) {
        member *from = &team->members[(thread + k) % size];
        for (int index = take(from, !k); index >= 0; index = take(from, !k), done++)
            team->task(index, thread, team->context);
    }
    if (done)
        atomic_fetch_sub(&team->unfinished, done);
}

static void pause_after(int looks)
{
    if (looks >= EAGER_LOOKS)
        sched_yield();
#ifdef __x86_64__
    _mm_pause();
#endif
}

static void wait_for_job(aw_team *team, int last)
{
    for (int looks = 0; looks < LOOKS && team->job == last; looks++)
        pause_after(looks);
    if (team->job != last)
        return;
    pthread_mutex_lock(&team->lock);
    team->sleepers++;
    while (team->job == last)
        pthread_cond_wait(&team->wake, &team->lock);
    team->sleepers--;
    pthread_mutex_unlock(&team->lock);
}

static void *serve(void *own)
{
    AW_FLUSH_SUBNORMALS;
    member *self = own;
    aw_team *team = self->team;
    for (int last = 0;;) {
        wait_for_job(team, last);
        last = team->job;
        if (team->ending)
            return NULL;
        work(team, (int)(self - team->members));
    }
}

static void announce(aw_team *team)
{
    team->job++;
    if (!team->sleepers)
        return;
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->wake);
    pthread_mutex_unlock(&team->lock);
}

static void end_team(void *own)
{
    aw_team *team = own;
    team->ending = true;
    announce(team);
    for (int k = 1; k < team->size; k++)
        pthread_join(team->members[k].thread, NULL);
    pthread_cond_destroy(&team->wake);
    pthread_mutex_destroy(&team->lock);
}

/* Signals stay with the caller's thread. */
aw_status aw_team_create(aw_pool *pool, int threads, aw_team **out, aw_error *error)
{
    sigset_t all, earlier;
    threads = threads < MOST_THREADS ? threads : MOST_THREADS;
    *out = NULL;
    if (threads < 2)
        return AW_OK;
    aw_team *team = aw_pool_allocate(pool, 1, sizeof *team + threads * sizeof(member));
    if (!team)
        return AW_OUT_OF_MEMORY;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->wake, NULL);
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &earlier);
    for (team->size = 1; team->size < threads; team->size++) {
        member *own = &team->members[team->size];
        own->team = team;
        if (pthread_create(&own->thread, NULL, serve, own) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    AW_TRY(aw_pool_adopt(pool, end_team, team, error));
    *out = team;
    return AW_OK;
}

int aw_team_size(const aw_team *team)
{
    return team ? team->size : 1;
}

void aw_team_run(aw_team *team, int count, aw_thread_task *task, void *context)
{
    if (!team) {
        for (int index = 0; index < count; index++)
            task(index, 0, context);
        return;
    }
    uint64_t size = (uint64_t)team->size;
    team->task = task;
    team->context = context;
    team->unfinished = count;
    for (uint64_t k = 0; k < size; k++)
        team->members[k].share = count * k / size | count * (k + 1) / size << 32;
    announce(team);
    work(team, 0);
    for (int looks = 0; team->unfinished; looks += looks < EAGER_LOOKS)
        pause_after(looks);
}

void aw_in_parallel(int threads, int count, aw_thread_task *task, void *context)
{
    AW_FLUSH_SUBNORMALS;
    AW_SCRATCH(scratch);
    aw_team *team = NULL;
    (void)aw_team_create(&scratch, threads < count ? threads : count, &team, NULL);
    aw_team_run(team, count, task, context);
}
