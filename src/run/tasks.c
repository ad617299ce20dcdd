/* Independent tasks, over a session's processes or over forked copies of one. */
#include "run/session.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORKERS = 1024 };

typedef struct {
    atomic_int next;
    _Alignas(16) char records[];
} board;

/* A record is published whole, so that a worker that dies leaves none. */
static void work(board *shared, int count, aw_task task, void *context, char *records, size_t size)
{
    for (int index = 0; (index = atomic_fetch_add(&shared->next, 1)) < count;) {
        if (task(index, records + index * size, context))
            atomic_store(&shared->next, count);
        memcpy(shared->records + index * size, records + index * size, size);
    }
}

/* Forked workers inherit the started libraries, which take longer to start than a small case. */
static aw_status share_locally(int workers, int count, aw_task task, void *context, char *records,
                               size_t size, aw_error *error)
{
    size_t bytes = sizeof(board) + count * size;
    board *shared = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return AW_OUT_OF_MEMORY;
    pid_t children[MOST_WORKERS], parent = getpid();
    int started = 0;
    for (; started + 1 < workers && started + 1 < count && started < MOST_WORKERS; started++) {
        children[started] = fork();
        if (children[started] < 0)
            break;
        if (children[started] == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            if (getppid() == parent)
                work(shared, count, task, context, records, size);
            _exit(0);
        }
    }
    work(shared, count, task, context, records, size);
    for (int i = 0; i < started; i++)
        while (waitpid(children[i], NULL, 0) < 0 && errno == EINTR)
            continue;
    memcpy(records, shared->records, count * size);
    munmap(shared, bytes);
    return AW_OK;
}

aw_status aw_session_share(aw_session *session, int workers, int count, aw_task task, void *context,
                           void *records, int size, aw_error *error)
{
    const aw_comm *comm = &session->comm;
    char *bytes = memset(records, 0, (size_t)count * size);
    if (comm->size == 1)
        return share_locally(workers, count, task, context, bytes, (size_t)size, error);
    for (int index = comm->rank;
         index < count && !task(index, bytes + (size_t)index * size, context);)
        index += comm->size;
    for (int index = 0; index < count; index++)
        MPI_Bcast(bytes + (size_t)index * size, size, MPI_BYTE, index % comm->size, comm->mpi);
    return AW_OK;
}
