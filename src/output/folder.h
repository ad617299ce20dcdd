/* A result folder. Files are staged in its hidden part, .axiwave, and moved into place only once
 * all are written. A list there tells axiwave's files from the user's. One process holds it. */
#ifndef AW_OUTPUT_FOLDER_H
#define AW_OUTPUT_FOLDER_H

#include "base/pool.h"

struct aw_folder {
    aw_pool pool;
    const char *path, *hidden, *checkpoint;
    const char *stage_name, *stage;
    aw_texts own; /* the files of the result that is there, sorted */
    aw_texts staged;
    aw_texts made; /* the folders that opening it had to make */
    int lock;
    bool unguarded;  /* its file system has no locks */
    bool keep_stage; /* a checkpoint needs the snapshots in it */
};

/* Stages in a place that only runs of the same name share, and forgets what was staged so far. */
aw_status aw_folder_use_stage(aw_folder *folder, const char *name, aw_error *error);

/* Fails if `name` is there, and is not axiwave's. */
aw_status aw_folder_check(const aw_folder *folder, const char *name, aw_error *error);

/* Adds a file to the next commit, and gives the path to write it to. `path` may be NULL. */
aw_status aw_folder_stage(aw_folder *folder, const char *name, const char **path, aw_error *error);

#endif
