#include "study/journal.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/hash.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

bool aw_journal_get(const char *folder, const char *name, uint64_t key, void *bytes, size_t size)
{
    AW_SCRATCH(scratch);
    const char *path = NULL;
    char *stored = NULL;
    size_t found = 0;
    if (!folder || aw_pool_print(&scratch, &path, NULL, "%s/.axiwave/%s", folder, name) != AW_OK ||
        aw_file_read(&scratch, path, size + sizeof key, &stored, &found, NULL) != AW_OK ||
        found != size + sizeof key)
        return false;
    uint64_t seal = aw_hash(key, stored, size);
    if (memcmp(stored + size, &seal, sizeof seal) != 0)
        return false;
    memcpy(bytes, stored, size);
    return true;
}

aw_status aw_journal_put(const char *folder, const char *name, uint64_t key, const void *bytes,
                         size_t size, bool synced, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(entry);
    const char *path = NULL, *draft = NULL;
    if (!folder)
        return AW_OK;
    uint64_t seal = aw_hash(key, bytes, size);
    aw_buffer_append(&entry, bytes, size);
    aw_buffer_append(&entry, &seal, sizeof seal);
    AW_TRY(aw_pool_print(&scratch, &path, error, "%s/.axiwave/%s", folder, name));
    AW_TRY(aw_pool_print(&scratch, &draft, error, "%s.%ld", path, (long)getpid()));
    AW_TRY(entry.failed ? AW_OUT_OF_MEMORY : aw_file_write(draft, entry.text, entry.length, error));
    if (synced)
        return aw_file_replace(draft, path, error);
    return rename(draft, path) == 0 ? AW_OK : aw_write_failed(path, error);
}

void aw_journal_clear(const char *folder, const char *start, aw_texts kept)
{
    char hidden[PATH_MAX];
    aw_print(hidden, sizeof hidden, "%s/.axiwave", folder);
    DIR *listing = opendir(hidden);
    if (!listing)
        return;
    aw_texts_sort(&kept);
    for (struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
        const char *name = entry->d_name;
        if (strncmp(name, start, strlen(start)) == 0 && !aw_texts_hold(&kept, name))
            unlinkat(dirfd(listing), name, 0);
    }
    closedir(listing);
}
