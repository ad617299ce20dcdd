#include "base/system.h"

#include "base/file.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

double aw_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double aw_memory_limit(void)
{
    static const char *const groups[] = {"/sys/fs/cgroup/memory.max",
                                         "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    for (int i = 0; i < AW_COUNT(groups); i++) {
        AW_SCRATCH(scratch);
        char *text = NULL;
        size_t size = 0;
        if (!aw_file_read(&scratch, groups[i], 1 << 16, &text, &size, NULL) &&
            strtoull(text, NULL, 10))
            limit = fmin(limit, (double)strtoull(text, NULL, 10));
    }
    struct rlimit own;
    if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)own.rlim_cur);
    return limit;
}

double aw_disk_free(const char *path)
{
    char existing[PATH_MAX];
    aw_print(existing, sizeof existing, "%s%s", *path == '/' ? "/" : "./", path);
    struct statvfs disk;
    while (statvfs(existing, &disk) != 0) {
        char *slash = strrchr(existing, '/');
        if (!slash)
            return INFINITY;
        *slash = '\0';
    }
    return disk.f_blocks ? (double)disk.f_bavail * (double)disk.f_frsize : INFINITY;
}
