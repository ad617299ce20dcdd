#include "output/checksum.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, suffix) == 0;
}

/* Fills the block, unless the file ends first. */
static size_t read_block(FILE *file, bool text, char *block, size_t size)
{
    size_t filled = 0;
    while (filled < size && !feof(file) && !ferror(file)) {
        size_t end = filled + fread(block + filled, 1, size - filled, file);
        if (!text || !memchr(block + filled, '\r', end - filled))
            filled = end;
        for (size_t at = filled; at < end; at++)
            if (block[at] != '\r')
                block[filled++] = block[at];
    }
    return filled;
}

uint64_t aw_checksum_of(const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return 0;
    bool text = !has_suffix(path, ".vtu") && !has_suffix(path, ".sgy");
    char block[1 << 16];
    if (!text || fread(block, 1, 3, file) != 3 || memcmp(block, "\xEF\xBB\xBF", 3) != 0)
        rewind(file);
    uint64_t hash = 0, length = 0;
    for (size_t got = sizeof block; got == sizeof block; length += got) {
        got = read_block(file, text, block, sizeof block);
        hash = aw_hash(hash, block, got);
    }
    bool failed = ferror(file);
    fclose(file);
    return failed ? 0 : aw_hash(hash, &length, sizeof length) | 1;
}

bool aw_file_ends_whole(const char *path)
{
    const char *ending = has_suffix(path, ".vtu")   ? "</VTKFile>\n"
                         : has_suffix(path, ".csv") ? "\n"
                                                    : "";
    char found[16] = "";
    size_t length = strlen(ending);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    bool read =
        fseek(file, -(long)length, SEEK_END) == 0 && fread(found, 1, length, file) == length;
    fclose(file);
    return read && strcmp(found, ending) == 0;
}
