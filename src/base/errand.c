#include "base/errand.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

void aw_errand_start(aw_errand *errand, size_t size, void (*job)(void *answer, void *context),
                     void *context)
{
    sigset_t all, earlier;
    pid_t parent = getpid();
    void *answer = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (answer == MAP_FAILED)
        return;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &earlier);
    pid_t process = fork();
    if (process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() == parent)
            job(answer, context);
        _exit(0);
    }
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    *errand = (aw_errand){process > 0 ? process : 0, answer, size};
}

bool aw_errand_is_busy(aw_errand *errand)
{
    enum { MICROSECONDS = 3000 };
    if (errand->process && waitpid(errand->process, NULL, WNOHANG) != 0)
        errand->process = 0;
    if (errand->process)
        usleep(MICROSECONDS);
    return errand->process != 0;
}

void aw_errand_end(aw_errand *errand)
{
    if (errand->process && kill(errand->process, SIGKILL) == 0)
        waitpid(errand->process, NULL, 0);
    if (errand->answer)
        munmap(errand->answer, errand->size);
    *errand = (aw_errand){0};
}
