#include "base/system.h"

#include "base/file.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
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

/* The least of the limits in a control group's folder and in those above it. */
static double least_on_the_way_up(const char *mount, char *group, const char *file)
{
    double limit = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        AW_SCRATCH(scratch);
        char path[2 * PATH_MAX], *text = NULL;
        size_t size = 0;
        *end = '\0';
        aw_print(path, sizeof path, "%s%s/%s", mount, group, file);
        if (!aw_file_read(&scratch, path, 1 << 16, &text, &size, NULL) && strtoull(text, NULL, 10))
            limit = fmin(limit, (double)strtoull(text, NULL, 10));
    }
    return limit;
}

double aw_control_group_limit(const char *membership, const char *mount)
{
    AW_SCRATCH(scratch);
    char *text = NULL, *rest = NULL, first_version[PATH_MAX];
    size_t size = 0;
    aw_print(first_version, sizeof first_version, "%s/memory", mount);
    double limit = fmin(least_on_the_way_up(mount, (char[]){""}, "memory.max"),
                        least_on_the_way_up(first_version, (char[]){""}, "memory.limit_in_bytes"));
    if (aw_file_read(&scratch, membership, 1 << 20, &text, &size, NULL) != AW_OK)
        return limit;
    /* Each line is NUMBER:CONTROLLERS:GROUP, with no controllers in the second version. */
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!controllers[1])
            limit = fmin(limit, least_on_the_way_up(mount, group, "memory.max"));
        else if (strstr(controllers, "memory"))
            limit = fmin(limit, least_on_the_way_up(first_version, group, "memory.limit_in_bytes"));
    }
    return limit;
}

double aw_memory_limit(void)
{
    double limit = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                        aw_control_group_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
    struct rlimit own;
    for (int k = 0; k < 2; k++)
        if (getrlimit(k ? RLIMIT_DATA : RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
            limit = fmin(limit, (double)own.rlim_cur);
    return limit;
}

/* A container's quota of processor time is QUOTA PERIOD, or "max". */
static double cores_in_quota(void)
{
    AW_SCRATCH(scratch);
    char *text = NULL, *rest = NULL;
    size_t size = 0;
    if (aw_file_read(&scratch, "/sys/fs/cgroup/cpu.max", 1 << 8, &text, &size, NULL) != AW_OK)
        return INFINITY;
    double quota = (double)strtol(text, &rest, 10), period = (double)strtol(rest, NULL, 10);
    return quota > 0 && period > 0 ? ceil(quota / period) : INFINITY;
}

int aw_cores_allowed(int neighbours)
{
    cpu_set_t set;
    double all = (double)sysconf(_SC_NPROCESSORS_ONLN),
           own = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : all;
    return (int)fmax(fmin(own, cores_in_quota()) / neighbours, 1);
}

bool aw_memory_has_room(size_t bytes)
{
    void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block != MAP_FAILED && munmap(block, bytes) == 0;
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
