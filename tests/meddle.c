/* A library to preload, which lists a program's operations on files under "out", and can kill it
 * at one of them or take its locks away.
 *   MEDDLE_LOG   the file for the list
 *   MEDDLE_KILL  the number of the line of that list at which the whole job is killed
 *   MEDDLE_FLOCK the errno with which flock() fails */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

enum { LINE = 256 };

static pid_t job;

__attribute__((constructor)) static void begin(void)
{
    job = getpgrp();
}

static void note(const char *operation, const char *path)
{
    const char *list = getenv("MEDDLE_LOG"), *last = getenv("MEDDLE_KILL"),
               *own = strstr(path, "/out");
    own = strncmp(path, "out", 3) == 0 ? path : own ? own + 1 : NULL;
    if (!list || !own)
        return;
    int before = errno, log = open(list, O_WRONLY | O_APPEND | O_CREAT, 0666);
    dprintf(log, "%-8s%-*.*s\n", operation, LINE - 9, LINE - 9, own);
    if (last && lseek(log, 0, SEEK_CUR) == LINE * strtol(last, NULL, 10))
        kill(-job, SIGKILL);
    close(log);
    errno = before;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
EXPORT int rename(const char *from, const char *to)
{
    note("rename", to);
    return NEXT(rename)(from, to);
}

EXPORT FILE *fopen(const char *path, const char *mode)
{
    if (*mode == 'w')
        note("write", path);
    return NEXT(fopen)(path, mode);
}

EXPORT int mkdir(const char *path, mode_t mode)
{
    note("mkdir", path);
    return NEXT(mkdir)(path, mode);
}

#define REMOVER(name)                 \
    EXPORT int name(const char *path) \
    {                                 \
        note("remove", path);         \
        return NEXT(name)(path);      \
    }
REMOVER(unlink)
REMOVER(remove)
REMOVER(rmdir)

EXPORT int fsync(int handle)
{
    char link[64], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", handle);
    if (readlink(link, path, sizeof path - 1) > 0)
        note("sync", path);
    return NEXT(fsync)(handle);
}

EXPORT int flock(int handle, int operation)
{
    const char *code = getenv("MEDDLE_FLOCK");
    if (!code)
        return NEXT(flock)(handle, operation);
    errno = (int)strtol(code, NULL, 10);
    return -1;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
