#include "output/folder.h"

#include "base/buffer.h"
#include "base/file.h"
#include "output/checksum.h"
#include "text/words.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A result without this file is not complete, so it is the first to go and the last to come. */
static const char seal[] = "summary.json";

typedef struct {
    char text[2 * PATH_MAX];
} long_path;

static long_path join(const char *folder, const char *name)
{
    long_path path;
    aw_print(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

static long_path parent_of(const char *root, const char *name)
{
    long_path path = join(root, name);
    *strrchr(path.text, '/') = '\0';
    return path;
}

/* Where a file waits if its folder is on another file system than the stage. */
static long_path beside(const aw_folder *folder, const char *name)
{
    const char *slash = strrchr(name, '/');
    return join(parent_of(folder->path, name).text,
                aw_phrase_of(".axiwave-%s", slash ? slash + 1 : name).text);
}

/* Syncs each folder that holds some of the files, which come folder by folder. */
static aw_status sync_parents(const char *root, const aw_texts *files, aw_error *error)
{
    for (int i = 0; i < files->count; i++) {
        long_path parent = parent_of(root, files->items[i]);
        if (strchr(files->items[i], '/') &&
            (!i || strcmp(parent.text, parent_of(root, files->items[i - 1]).text) != 0))
            AW_TRY(aw_file_sync(parent.text, error));
    }
    return aw_file_sync(root, error);
}

/* A list of files, one a line. A line that starts with '#' names the stage that they came from,
 * and one that starts with '/', which every release skips, holds a checksum and its file's name. */
static aw_status read_list(aw_folder *folder, const char *name, aw_texts *files, const char **stage,
                           aw_error *error)
{
    char *text = NULL, *rest = NULL;
    size_t size = 0;
    *files = (aw_texts){0};
    if (aw_file_read(&folder->pool, join(folder->hidden, name).text, 1 << 28, &text, &size, NULL) !=
        AW_OK)
        return AW_OK;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (*line == '/' || strstr(line, "..")) /* a list can never reach outside the folder */
            continue;
        if (*line != '#')
            AW_APPEND(&folder->pool, *files, line);
        else if (stage)
            *stage = line + 1;
    }
    aw_texts_sort(files);
    return AW_OK;
}

static void remove_files(const aw_folder *folder, const aw_texts *files, const aw_texts *spared)
{
    for (int i = 0; i < files->count; i++) {
        if (aw_texts_hold(spared, files->items[i]))
            continue;
        long_path path = join(folder->path, files->items[i]);
        unlink(path.text);
        if (strchr(files->items[i], '/')) {
            *strrchr(path.text, '/') = '\0';
            rmdir(path.text);
        }
    }
}

/* Carries out the journal, if there is one. Doing so again, or after half of it, is harmless. */
static aw_status replay(aw_folder *folder, aw_error *error)
{
    aw_texts files, plots, none = {0};
    const char *stage_name = NULL;
    AW_TRY(read_list(folder, "files", &folder->own, NULL, error));
    AW_TRY(read_list(folder, "commit", &files, &stage_name, error));
    if (!stage_name)
        return AW_OK;
    long_path stage = join(folder->hidden, stage_name);
    if (aw_texts_hold(&folder->own, seal) &&
        (!aw_texts_hold(&files, seal) || aw_file_exists(join(stage.text, seal).text)))
        unlink(join(folder->path, seal).text);
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < files.count; i++) {
            if ((strcmp(files.items[i], seal) == 0) != pass)
                continue;
            long_path from = join(stage.text, files.items[i]),
                      to = join(folder->path, files.items[i]);
            if (!aw_file_exists(from.text) || rename(from.text, to.text) == 0)
                continue;
            /* What could not be moved has a copy beside its place, until that is moved instead. */
            if (errno != EXDEV ||
                (rename(beside(folder, files.items[i]).text, to.text) != 0 && errno != ENOENT))
                return aw_write_failed(to.text, error);
        }
    AW_TRY(sync_parents(folder->path, &files, error));
    remove_files(folder, &folder->own, &files);
    AW_TRY(read_list(folder, "plots", &plots, NULL, error));
    remove_files(folder, &plots, &none);
    unlink(join(folder->hidden, "plots").text);
    unlink(folder->checkpoint);
    folder->own = files;
    if (rename(join(folder->hidden, "commit").text, join(folder->hidden, "files").text) != 0)
        return aw_write_failed(folder->hidden, error);
    return AW_OK;
}

static aw_status make_folders(aw_folder *folder, aw_error *error)
{
    long_path path = join(folder->hidden, "");
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.text, 0777) == 0)
            AW_TRY(aw_texts_add(&folder->pool, &folder->made, error, "%s", path.text));
        else if (errno != EEXIST)
            return aw_write_failed(folder->path, error);
        *slash = '/';
    }
    return AW_OK;
}

/* The lock is on the hidden folder itself, and goes with the process however that ends. */
static aw_status lock(aw_folder *folder, aw_error *error)
{
    AW_TRY(make_folders(folder, error));
    int handle = open(folder->hidden, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (handle < 0 || access(folder->path, W_OK) != 0) {
        aw_status status = aw_write_failed(folder->path, error);
        if (handle >= 0)
            close(handle);
        return status;
    }
    /* A run that was just killed may still be finishing its commit. */
    for (int tries = 0; flock(handle, LOCK_EX | LOCK_NB) != 0; tries++) {
        folder->unguarded = errno != EWOULDBLOCK && errno != EINTR;
        if (folder->unguarded)
            break;
        if (tries == 25) {
            close(handle);
            return AW_REFUSE(
                "%s: another run is writing to this folder; wait for it, or choose another with -o",
                folder->path);
        }
        usleep(20000);
    }
    folder->lock = handle;
    return AW_OK;
}

static aw_status open_folder(aw_folder *folder, const char *path, int count,
                             const char *const *names, aw_error *error)
{
    if (!*path || strlen(path) > PATH_MAX - 100)
        return AW_REFUSE("'%s' cannot be a folder's name; choose another with -o",
                         aw_phrase_of("%s", path).text);
    AW_TRY(aw_pool_print(&folder->pool, &folder->path, error, "%s", path));
    AW_TRY(aw_pool_print(&folder->pool, &folder->hidden, error, "%s/.axiwave", path));
    AW_TRY(
        aw_pool_print(&folder->pool, &folder->checkpoint, error, "%s/checkpoint", folder->hidden));
    AW_TRY(lock(folder, error));
    AW_TRY(replay(folder, error));
    for (int i = 0; i < count; i++)
        AW_TRY(aw_folder_check(folder, names[i], error));
    return aw_folder_use_stage(folder, "files", error);
}

aw_status aw_folder_open(const char *path, int count, const char *const *names, aw_folder **out,
                         aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    (*out)->lock = -1;
    aw_status status = open_folder(*out, path, count, names, error);
    if (status != AW_OK) {
        aw_folder_destroy(*out);
        *out = NULL;
    }
    return status;
}

aw_status aw_folder_check(const aw_folder *folder, const char *name, aw_error *error)
{
    long_path path = join(folder->path, name);
    struct stat about;
    if (lstat(path.text, &about) == 0 ? !aw_texts_hold(&folder->own, name) || S_ISDIR(about.st_mode)
                                      : errno == ENOTDIR)
        return AW_REFUSE("%s: axiwave did not write this, and will not replace it; move it, or "
                         "choose another folder with -o",
                         path.text);
    return AW_OK;
}

aw_status aw_folder_use_stage(aw_folder *folder, const char *name, aw_error *error)
{
    if (folder->stage && !folder->keep_stage)
        aw_file_remove_tree(folder->stage);
    AW_TRY(aw_pool_print(&folder->pool, &folder->stage_name, error, "stage-%s", name));
    AW_TRY(aw_pool_print(&folder->pool, &folder->stage, error, "%s/%s", folder->hidden,
                         folder->stage_name));
    folder->staged = (aw_texts){0};
    folder->keep_stage = aw_file_exists(folder->stage) && aw_file_exists(folder->checkpoint);
    return mkdir(folder->stage, 0777) == 0 || errno == EEXIST
               ? AW_OK
               : aw_write_failed(folder->path, error);
}

static aw_status make_parent(const char *root, const char *name, aw_error *error)
{
    long_path path = parent_of(root, name);
    if (strchr(name, '/') &&
        ((mkdir(path.text, 0777) != 0 && errno != EEXIST) || access(path.text, W_OK) != 0))
        return aw_write_failed(path.text, error);
    return AW_OK;
}

aw_status aw_folder_stage(aw_folder *folder, const char *name, const char **path, aw_error *error)
{
    if (!*name || strchr("/#.", *name) || strstr(name, "..") || strchr(name, '\n'))
        return AW_REFUSE("'%s' is no name for a file of a result; use a plain one", name);
    const char *whole = NULL;
    AW_TRY(aw_folder_check(folder, name, error));
    AW_TRY(make_parent(folder->stage, name, error));
    AW_TRY(aw_pool_print(&folder->pool, &whole, error, "%s/%s", folder->stage, name));
    AW_APPEND(&folder->pool, folder->staged, whole + strlen(folder->stage) + 1);
    if (path)
        *path = whole;
    return AW_OK;
}

aw_status aw_folder_put(aw_folder *folder, const char *name, const char *text, aw_error *error)
{
    const char *path = NULL;
    AW_TRY(aw_folder_stage(folder, name, &path, error));
    return aw_file_write(path, text, strlen(text), error);
}

static void remove_stages(const aw_folder *folder)
{
    DIR *listing = opendir(folder->hidden);
    if (!listing)
        return;
    for (struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (strncmp(entry->d_name, "stage-", 6) == 0)
            aw_file_remove_tree(join(folder->hidden, entry->d_name).text);
    closedir(listing);
}

/* Only trying tells, as two mounts of one disk look alike. */
static bool is_across_mounts(const aw_folder *folder, const char *name)
{
    /* The two mounts are compared before the name is looked for. */
    return rename(join(folder->stage, ".none").text, beside(folder, name).text) != 0 &&
           errno == EXDEV;
}

/* Sees that a staged file is on the disk, and that one rename can put it in place. */
static aw_status secure(const aw_folder *folder, const char *name, aw_error *error)
{
    long_path staged = join(folder->stage, name), copy = beside(folder, name);
    if (!aw_file_exists(staged.text))
        return AW_FAIL("%s: this part of the result has gone; run again without --resume",
                       staged.text);
    AW_TRY(aw_folder_check(folder, name, error));
    AW_TRY(make_parent(folder->path, name, error));
    if (!is_across_mounts(folder, name))
        return aw_file_sync(staged.text, error);
    AW_TRY(aw_file_copy(staged.text, copy.text, error));
    AW_TRY(aw_file_sync(copy.text, error));
    return aw_file_sync(parent_of(folder->path, name).text, error);
}

static aw_status secure_all(const aw_folder *folder, aw_error *error)
{
    aw_status status = AW_OK;
    for (int i = 0; i < folder->staged.count && status == AW_OK; i++)
        status = secure(folder, folder->staged.items[i], error);
    for (int i = 0; i < folder->staged.count && status != AW_OK; i++)
        unlink(beside(folder, folder->staged.items[i]).text);
    AW_TRY(status);
    return sync_parents(folder->stage, &folder->staged, error);
}

aw_status aw_folder_commit(aw_folder *folder, aw_error *error)
{
    AW_BUFFER(journal);
    aw_buffer_print(&journal, "#%s\n", folder->stage_name);
    for (int i = 0; i < folder->staged.count; i++) {
        const char *name = folder->staged.items[i];
        aw_file_start_sync(join(folder->stage, name).text);
        aw_buffer_print(&journal, "%s\n/%016" PRIx64 " %s\n", name,
                        aw_checksum_of(join(folder->stage, name).text), name);
    }
    if (journal.failed)
        return AW_OUT_OF_MEMORY;
    long_path draft = join(folder->stage, ".commit"), final = join(folder->hidden, "commit");
    AW_TRY(aw_file_write(draft.text, journal.text, journal.length, error));
    aw_file_start_sync(draft.text);
    AW_TRY(secure_all(folder, error));
    /* Many renames are not one. A process of its own makes them, so that killing the run cannot
     * stop them halfway. */
    folder->keep_stage = true;
    pid_t helper = fork();
    if (helper == 0)
        _exit(setsid() < 0 || aw_file_replace(draft.text, final.text, NULL) ||
              replay(folder, NULL) != AW_OK);
    while (helper > 0 && waitpid(helper, NULL, 0) < 0 && errno == EINTR)
        continue;
    if (aw_file_exists(draft.text))
        AW_TRY(aw_file_replace(draft.text, final.text, error));
    AW_TRY(replay(folder, error));
    remove_stages(folder);
    folder->made.count = 0;
    if (!folder->own.count) {
        unlink(join(folder->hidden, "files").text);
        rmdir(folder->hidden);
        rmdir(folder->path);
        return AW_OK;
    }
    return aw_folder_use_stage(folder, "files", error);
}

static aw_status refuse_damaged(const char *path, const char *how, aw_error *error)
{
    return AW_REFUSE("%s: this file %s since axiwave wrote it; restore it from a copy, or run the "
                     "command that made it again",
                     path, how);
}

aw_status aw_folder_verify(const char *path, const char *start, aw_error *error)
{
    AW_SCRATCH(scratch);
    char none[] = "", *list = NULL, *rest = NULL;
    size_t size = 0;
    if (aw_file_read(&scratch, join(path, ".axiwave/files").text, 1 << 28, &list, &size, NULL) !=
        AW_OK)
        list = none;
    bool summed = strstr(list, "\n/");
    for (char *line = strtok_r(list, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *name = line;
        uint64_t sum = *line == '/' ? strtoull(line + 1, &name, 16) : 0;
        name = aw_trim(name);
        if (*line == '#' || (summed && !sum) || strstr(name, "..") ||
            (start && strncmp(name, start, strlen(start)) != 0))
            continue;
        const long_path file = join(path, name);
        if (!aw_file_exists(file.text) && summed && !start)
            return refuse_damaged(file.text, "has been deleted", error);
        if (aw_file_exists(file.text) &&
            (sum ? aw_checksum_of(file.text) != sum : !aw_file_ends_whole(file.text)))
            return refuse_damaged(file.text, "has been cut short or changed", error);
    }
    const long_path named = join(path, start ? start : "receivers.csv");
    struct stat about;
    if (!summed && stat(named.text, &about) == 0 && S_ISREG(about.st_mode) &&
        !aw_file_ends_whole(named.text))
        return refuse_damaged(named.text, "has been cut short", error);
    return AW_OK;
}

void aw_folder_destroy(aw_folder *folder)
{
    if (!folder)
        return;
    if (folder->lock >= 0) {
        if (folder->stage && !folder->keep_stage)
            aw_file_remove_tree(folder->stage);
        for (int i = folder->made.count - 1; i >= 0; i--)
            rmdir(folder->made.items[i]);
        close(folder->lock);
    }
    aw_pool_clear(&folder->pool);
    free(folder);
}
