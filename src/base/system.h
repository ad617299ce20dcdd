/* The clock and the machine's resources. */
#ifndef AW_BASE_SYSTEM_H
#define AW_BASE_SYSTEM_H

/* Seconds since some fixed moment. */
double aw_clock(void);

/* The bytes that this process may use: the least of RAM, its control group's and its own limit. */
double aw_memory_limit(void);

/* The bytes free on the disk where `path` is, or would be made. */
double aw_disk_free(const char *path);

#endif
