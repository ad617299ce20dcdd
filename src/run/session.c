#include "run/session.h"

#include "base/system.h"
#include "solve/petsc.h"

#include <axiwave/axiwave_mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool given_options; /* to aw_start() */

const char *aw_version(void)
{
    return AW_VERSION;
}

static void stop_libraries(void)
{
    int stopped = 0;
    MPI_Finalized(&stopped);
    if (stopped)
        return;
    if (aw_petsc_is_running())
        aw_petsc.PetscFinalize();
    MPI_Finalize();
}

static bool has_launcher(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

/* A process on its own needs no daemon, no network and no map of the machine's devices. Looking for
 * them takes Open MPI ten times as long as the rest of its start. Nor does it need Open MPI's
 * folder in /tmp, which all such processes share: one that ends removes it under one that starts.
 */
static void start_mpi(void)
{
    static const char *const lone[][2] = {
        {"OMPI_MCA_ess_singleton_isolated", "1"},
        {"OMPI_MCA_orte_create_session_dirs", "0"},
        {"OMPI_MCA_pml", "ob1"},
        {"OMPI_MCA_btl", "self"},
#if OMPI_MAJOR_VERSION < 5
        {"OMPI_MCA_osc", "pt2pt"},
#else
        {"OMPI_MCA_osc", "^ucx"},
#endif
        {"OMPI_MCA_coll", "basic,self,libnbc"},
        {"OMPI_MCA_mpi_warn_on_fork", "0"},
        {"HWLOC_PLUGINS_PATH", ""},
        {"HWLOC_SYNTHETIC", "core:1 pu:1"}
    };
    bool alone = !has_launcher(), ours[AW_COUNT(lone)];
    for (int i = 0; i < AW_COUNT(lone); i++)
        ours[i] = alone && !getenv(lone[i][0]) && setenv(lone[i][0], lone[i][1], 1) == 0;
    MPI_Init(NULL, NULL);
    for (int i = 0; i < AW_COUNT(lone); i++)
        if (ours[i])
            unsetenv(lone[i][0]);
    atexit(stop_libraries);
}

aw_status aw_start(int count, char **words, aw_error *error)
{
    AW_PLAIN_LOCALE;
    int started = 0, stopped = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&stopped);
    AW_TRY(aw_petsc_load(error));
    if (stopped || *aw_petsc.PetscFinalizeCalled)
        return AW_FAIL("MPI or PETSc has been finalised; use axiwave before that");
    if (*aw_petsc.PetscInitializeCalled)
        return count ? AW_REFUSE("PETSc has started already; call aw_start() before any session")
                     : AW_OK;
    if (!started)
        start_mpi();
    else /* the caller's other processes may never call */
        *aw_petsc.PETSC_COMM_WORLD = MPI_COMM_SELF;
    /* PETSc keeps the arguments for as long as it runs. */
    static char **arguments;
    arguments = calloc((size_t)count + 4, sizeof *arguments);
    if (!arguments)
        return AW_OUT_OF_MEMORY;
    arguments[0] = "axiwave";
    arguments[count + 1] = "-no_signal_handler";
    arguments[count + 2] = "-skip_petscrc"; /* or a stray file in the folder would set options */
    for (int i = 0; i < count; i++)
        arguments[i + 1] = words[i];
    given_options = count > 0;
    count += 3;
    if (aw_petsc.PetscInitialize(&count, &arguments, NULL, NULL))
        return AW_REFUSE("PETSc could not start; check the options after --");
    return AW_OK;
}

bool aw_session_has_options(void)
{
    return given_options || aw_petsc_has_solver_options();
}

aw_phrase aw_session_unused_options(void)
{
    PetscInt count = 0;
    char **names = NULL, **values = NULL;
    aw_phrase unused = {""};
    if (!aw_petsc_is_running() || aw_petsc.PetscOptionsLeftGet(NULL, &count, &names, &values))
        return unused;
    for (PetscInt i = 0; i < count; i++)
        if (strncmp(names[i], "log_", 4) != 0 && strncmp(names[i], "options_", 8) != 0)
            unused = aw_phrase_of("%s -%s", unused.text, names[i]);
    aw_petsc.PetscOptionsLeftRestore(NULL, &count, &names, &values);
    return unused;
}

/* The processes on one machine share its memory, and the cores that they are allowed. */
static void share_machine(aw_session *session)
{
    const aw_comm *comm = &session->comm;
    int neighbours = 1;
    if (comm->size > 1) {
        MPI_Comm machine = MPI_COMM_NULL;
        MPI_Comm_split_type(comm->mpi, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
        MPI_Comm_size(machine, &neighbours);
        MPI_Comm_free(&machine);
    }
    session->memory = aw_memory_limit() / neighbours;
    aw_comm_sum(comm, &session->memory, 1);
    session->cores = session->threads = aw_cores_allowed(neighbours);
}

static void join(aw_session *session, MPI_Comm comm)
{
    MPI_Comm_dup(comm, &session->comm.mpi);
    MPI_Comm_dup(comm, &session->verdicts);
    MPI_Comm_rank(comm, &session->comm.rank);
    MPI_Comm_size(comm, &session->comm.size);
}

/* With MPI_COMM_NULL, the session is of this process, and MPI need not have started. */
static aw_status create(MPI_Comm comm, aw_session **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    (*out)->comm = (aw_comm){MPI_COMM_NULL, 0, 1};
    if (comm != MPI_COMM_NULL)
        join(*out, comm);
    share_machine(*out);
    return AW_OK;
}

aw_status aw_session_create_on(MPI_Comm comm, aw_session **out, aw_error *error)
{
    *out = NULL;
    AW_TRY(aw_start(0, NULL, error));
    return create(comm, out, error);
}

aw_status aw_session_create_deferred(bool alone, aw_session **out, aw_error *error)
{
    int started = 0;
    MPI_Initialized(&started);
    bool whole_job = !alone && (started || has_launcher());
    if (whole_job && !started)
        start_mpi();
    return create(whole_job ? MPI_COMM_WORLD : MPI_COMM_NULL, out, error);
}

aw_status aw_session_start_solvers(aw_session *session, aw_error *error)
{
    AW_TRY(aw_comm_agree(&session->comm, aw_start(0, NULL, error), error));
    if (session->comm.mpi == MPI_COMM_NULL)
        join(session, MPI_COMM_SELF);
    return AW_OK;
}

aw_status aw_session_create(aw_session **out, aw_error *error)
{
    return aw_session_create_on(MPI_COMM_WORLD, out, error);
}

aw_status aw_session_create_alone(aw_session **out, aw_error *error)
{
    return aw_session_create_on(MPI_COMM_SELF, out, error);
}

void aw_session_destroy(aw_session *session)
{
    int stopped = 0;
    MPI_Finalized(&stopped);
    if (!session || stopped)
        return;
    aw_stepper_cache_clear(&session->cache);
    aw_stepper_cache_clear(&session->spare);
    aw_pool_clear(&session->grids.pool);
    if (session->comm.mpi != MPI_COMM_NULL) {
        MPI_Comm_free(&session->comm.mpi);
        MPI_Comm_free(&session->verdicts);
    }
    free(session);
}

int aw_session_rank(const aw_session *session)
{
    return session->comm.rank;
}

int aw_session_size(const aw_session *session)
{
    return session->comm.size;
}

void aw_session_set_threads(aw_session *session, int most)
{
    session->threads = most > 0 && most < session->cores ? most : session->cores;
}

int aw_session_threads(const aw_session *session)
{
    return session->threads;
}

aw_status aw_session_agree(aw_session *session, aw_status status, double seconds, bool *stranded,
                           aw_error *error)
{
    *stranded = false;
    if (session->comm.size == 1)
        return status;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(session->verdicts, &request);
    double deadline = aw_clock() + seconds;
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;
         usleep(500))
        if (status != AW_OK && aw_clock() > deadline) {
            *stranded = true;
            return status;
        }
    return aw_comm_agree(&session->comm, status, error);
}

void aw_session_abort(aw_session *session, aw_status status)
{
    if (session->comm.mpi == MPI_COMM_NULL)
        _exit((int)status);
    MPI_Abort(session->comm.mpi, (int)status);
}
