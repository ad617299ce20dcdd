/* The clock and the machine's resources. */
#ifndef AW_BASE_SYSTEM_H
#define AW_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Seconds since some fixed moment. */
double aw_clock(void);

/* The bytes that this process may use: the least of RAM, its control group's and its own limit. */
double aw_memory_limit(void);

/* The bytes free on the disk where `path` is, or would be made. */
double aw_disk_free(const char *path);

/* The least limit of a process's control groups and of their parents; infinite if there is none.
 * `membership` lists them, as /proc/self/cgroup does. */
double aw_control_group_limit(const char *membership, const char *mount);

/* This process's share of the cores, with so many processes of its job on the machine. */
int aw_cores_allowed(int neighbours);

/* Whether that much more could be allocated now. */
bool aw_memory_has_room(size_t bytes);

#endif
