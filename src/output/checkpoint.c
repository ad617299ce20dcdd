#include "output/checkpoint.h"

#include "base/file.h"
#include "base/hash.h"

#include <math.h>
#include <string.h>

enum { FORMAT_VERSION = 4, CHUNK = 1 << 21, BLOCKS = 1024 };
static const char mark[] = "axiwave checkpoint\n";

/* A failed read or write shows at the end, so that the processes stay in step. */
typedef struct {
    aw_archive archive;
    const aw_comm *comm;
    FILE *file; /* on the first process */
    double *chunk;
    bool cut_short;
} stream;

static void transfer(stream *s, void *bytes, size_t size)
{
    if (s->file && s->archive.restoring)
        s->cut_short = fread(bytes, 1, size, s->file) != size || s->cut_short;
    else if (s->file)
        fwrite(bytes, 1, size, s->file);
    if (s->archive.restoring)
        for (size_t at = 0; at < size; at += CHUNK)
            aw_comm_spread(s->comm, (char *)bytes + at,
                           (int)(size - at < CHUNK ? size - at : CHUNK));
}

static aw_status shared(aw_archive *self, void *bytes, size_t size, aw_error *error)
{
    (void)error;
    transfer((stream *)self, bytes, size);
    return AW_OK;
}

/* Neighbouring values mostly have near keys, so a chunk can pass over most blocks of them. */
typedef struct {
    size_t start, end;
    int64_t least, most; /* of the keys that are kept */
} block;

static void find_blocks(const aw_layout *layout, block blocks[BLOCKS])
{
    for (size_t b = 0; b < BLOCKS; b++) {
        block own = {layout->count * b / BLOCKS, layout->count * (b + 1) / BLOCKS, INT64_MAX, -1};
        for (size_t i = own.start; i < own.end; i++) {
            int64_t key = layout->keys[i];
            own.least = key >= 0 && key < own.least ? key : own.least;
            own.most = key > own.most ? key : own.most;
        }
        blocks[b] = own;
    }
}

static void copy_block(const stream *s, const block *own, double *values, const aw_layout *layout,
                       int64_t first, int count)
{
    if (own->most < first || own->least >= first + count)
        return;
    for (size_t i = own->start; i < own->end; i++) {
        int64_t at = layout->keys[i] - first;
        if (at < 0 || at >= count)
            continue;
        if (s->archive.restoring)
            values[i] = s->chunk[at];
        else
            s->chunk[at] = values[i];
    }
}

/* A chunk of keys at a time, so that no process ever holds a whole vector. */
static aw_status spread(aw_archive *self, double *values, const aw_layout *layout, aw_error *error)
{
    (void)error;
    stream *s = (stream *)self;
    block blocks[BLOCKS];
    find_blocks(layout, blocks);
    for (int64_t first = 0; first < layout->total; first += CHUNK) {
        int count = (int)(layout->total - first < CHUNK ? layout->total - first : CHUNK);
        if (self->restoring)
            transfer(s, s->chunk, count * sizeof *s->chunk);
        if (!self->restoring)
            for (int i = 0; i < count; i++)
                s->chunk[i] = -INFINITY;
        for (int b = 0; b < BLOCKS; b++)
            copy_block(s, &blocks[b], values, layout, first, count);
        if (!self->restoring) {
            aw_comm_largest(s->comm, s->chunk, count); /* where two hold a value, it is the same */
            transfer(s, s->chunk, count * sizeof *s->chunk);
        }
    }
    return AW_OK;
}

static uint64_t checksum(FILE *file, long size)
{
    char bytes[1 << 16];
    uint64_t hash = (uint64_t)size;
    rewind(file);
    for (size_t got = 1; size > 0 && got; size -= (long)got) {
        got = fread(bytes, 1, size < (long)sizeof bytes ? (size_t)size : sizeof bytes, file);
        hash = aw_hash(hash, bytes, got);
    }
    return hash;
}

static aw_status seal(FILE *file, const char *draft, const char *path, aw_error *error)
{
    if (fflush(file) == 0 && !ferror(file)) {
        uint64_t sum = checksum(file, ftell(file));
        fseek(file, 0, SEEK_END);
        fwrite(&sum, sizeof sum, 1, file);
    }
    AW_TRY(aw_file_close(file, path, error));
    return aw_file_replace(draft, path, error);
}

static aw_status begin_writing(aw_pool *pool, stream *s, const char *path, const char **draft,
                               aw_error *error)
{
    AW_NEW(pool, s->chunk, CHUNK);
    if (s->comm->rank != 0)
        return AW_OK;
    const uint32_t version = FORMAT_VERSION;
    AW_TRY(aw_pool_print(pool, draft, error, "%s.part", path));
    s->file = fopen(*draft, "w+be");
    if (!s->file)
        return aw_write_failed(path, error);
    fputs(mark, s->file);
    fwrite(&version, sizeof version, 1, s->file);
    return AW_OK;
}

aw_status aw_checkpoint_write(const aw_comm *comm, const char *path, aw_archiver content,
                              void *context, aw_error *error)
{
    AW_SCRATCH(scratch);
    stream s = {{false, FORMAT_VERSION, shared, spread}, comm, NULL, NULL, false};
    const char *draft = NULL;
    aw_status status = aw_comm_agree(comm, begin_writing(&scratch, &s, path, &draft, error), error);
    if (status == AW_OK)
        status = content(context, &s.archive, error);
    if (s.file && status == AW_OK)
        status = seal(s.file, draft, path, error);
    else if (s.file)
        fclose(s.file);
    if (draft)
        remove(draft);
    return aw_comm_agree(comm, status, error);
}

static aw_status damaged(const char *path, aw_error *error)
{
    return AW_REFUSE("%s: the checkpoint is damaged; run again without --resume", path);
}

static aw_status begin_reading(aw_pool *pool, stream *s, const char *path, aw_error *error)
{
    AW_NEW(pool, s->chunk, CHUNK);
    if (s->comm->rank != 0)
        return AW_OK;
    s->file = fopen(path, "rbe");
    if (!s->file)
        return AW_REFUSE("%s: there is no checkpoint to resume from; run without --resume", path);
    char start[sizeof mark] = "";
    uint32_t version = 0;
    uint64_t sum = 0;
    bool read =
        fread(start, sizeof mark - 1, 1, s->file) && fread(&version, sizeof version, 1, s->file);
    long body = ftell(s->file);
    read = read && strcmp(start, mark) == 0 && fseek(s->file, -(long)sizeof sum, SEEK_END) == 0;
    long size = ftell(s->file);
    if (!read || !fread(&sum, sizeof sum, 1, s->file) || sum != checksum(s->file, size))
        return damaged(path, error);
    s->archive.version = version;
    if (version < 1 || version == 2 || version > FORMAT_VERSION) /* no release wrote 2 */
        return AW_REFUSE(
            "%s: the checkpoint has format version %u, and this axiwave reads 1, 3 and %d; "
            "resume with the axiwave that wrote it",
            path, version, FORMAT_VERSION);
    return fseek(s->file, body, SEEK_SET) == 0 ? AW_OK : damaged(path, error);
}

aw_status aw_checkpoint_read(const aw_comm *comm, const char *path, aw_archiver content,
                             void *context, aw_error *error)
{
    AW_SCRATCH(scratch);
    stream s = {{true, 0, shared, spread}, comm, NULL, NULL, false};
    aw_status status = aw_comm_agree(comm, begin_reading(&scratch, &s, path, error), error);
    aw_comm_spread(comm, &s.archive.version, sizeof s.archive.version);
    if (status == AW_OK)
        status = content(context, &s.archive, error);
    if (s.file)
        fclose(s.file);
    return aw_comm_agree(comm, s.cut_short ? damaged(path, error) : status, error);
}
