#include "base/file.h"

#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

aw_status aw_file_read(aw_pool *pool, const char *path, size_t limit, char **bytes, size_t *size,
                       aw_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return AW_REFUSE("%s: cannot open it (%s); check the path", path, strerror(errno));
    struct stat about;
    bool large = fstat(fileno(file), &about) == 0 && (size_t)about.st_size > limit;
    AW_BUFFER(content);
    char block[1 << 15];
    for (size_t got = 1; got && !large && !content.failed; large = content.length > limit) {
        got = fread(block, 1, sizeof block, file);
        aw_buffer_append(&content, block, got);
    }
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return AW_REFUSE("%s: cannot read it (%s); check the path", path, strerror(cause));
    if (large)
        return AW_REFUSE("%s: it is larger than the limit of %zu MB; check that it is the right "
                         "file, or cut it down",
                         path, limit >> 20);
    *size = content.length;
    return aw_buffer_keep(&content, pool, (const char **)bytes, error);
}

aw_status aw_write_failed(const char *path, aw_error *error)
{
    bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    return AW_FAIL("%s: cannot write it (%s); %s", path, strerror(errno),
                   full ? "free some disk space, or ask for fewer snapshots"
                        : "choose a folder that you may write to, with -o");
}

aw_status aw_file_write(const char *path, const void *bytes, size_t size, aw_error *error)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return aw_write_failed(path, error);
    fwrite(bytes, 1, size, file);
    return aw_file_close(file, path, error);
}

aw_status aw_file_close(FILE *file, const char *path, aw_error *error)
{
    bool whole = !ferror(file);
    int cause = errno;
    if (fclose(file) == 0 && whole)
        return AW_OK;
    errno = whole ? errno : cause;
    return aw_write_failed(path, error);
}

bool aw_file_exists(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0;
}

void aw_file_remove_tree(const char *path)
{
    FTS *tree = fts_open((char *[]){(char *)path, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    if (!tree)
        return;
    for (FTSENT *entry = fts_read(tree); entry; entry = fts_read(tree))
        if (entry->fts_info != FTS_D)
            remove(entry->fts_path);
    fts_close(tree);
}

static void remove_tree(void *path)
{
    aw_file_remove_tree(path);
}

aw_status aw_file_private_folder(aw_pool *pool, const char **path, aw_error *error)
{
    const char *parent = getenv("TMPDIR");
    AW_TRY(aw_pool_print(pool, path, error, "%s/axiwave-XXXXXX",
                         parent && *parent ? parent : P_tmpdir));
    if (!mkdtemp((char *)*path))
        return AW_FAIL(
            "%s: cannot make a temporary folder (%s); set TMPDIR to a folder that you may write to",
            *path, strerror(errno));
    return aw_pool_adopt(pool, remove_tree, (char *)*path, error);
}

void aw_file_start_sync(const char *path)
{
    int handle = open(path, O_RDONLY | O_CLOEXEC);
    if (handle >= 0) {
        sync_file_range(handle, 0, 0, SYNC_FILE_RANGE_WRITE);
        close(handle);
    }
}

aw_status aw_file_sync(const char *path, aw_error *error)
{
    int handle = open(path, O_RDONLY | O_CLOEXEC);
    if (handle < 0)
        return errno == EACCES ? AW_OK : aw_write_failed(path, error);
    bool synced = fsync(handle) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
    aw_status status = synced ? AW_OK : aw_write_failed(path, error);
    close(handle);
    return status;
}

aw_status aw_file_replace(const char *draft, const char *path, aw_error *error)
{
    char folder[2 * PATH_MAX];
    aw_print(folder, sizeof folder, "%s", path);
    AW_TRY(aw_file_sync(draft, error));
    if (rename(draft, path) != 0)
        return aw_write_failed(path, error);
    return aw_file_sync(dirname(folder), error);
}

aw_status aw_file_copy(const char *from, const char *to, aw_error *error)
{
    FILE *in = fopen(from, "rbe"), *out = in ? fopen(to, "wbe") : NULL;
    char block[1 << 16];
    if (out)
        for (size_t got = 1; got && !ferror(out);) {
            got = fread(block, 1, sizeof block, in);
            fwrite(block, 1, got, out);
        }
    aw_status status = out ? aw_file_close(out, to, error) : aw_write_failed(to, error);
    if (in && ferror(in))
        status = aw_write_failed(to, error);
    if (in)
        fclose(in);
    return status;
}

bool aw_file_is_same(const char *one, const char *other)
{
    struct stat a, b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
