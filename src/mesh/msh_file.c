#include "mesh/msh_file.h"

#include "base/file.h"
#include "base/limits.h"
#include "text/decode.h"
#include "text/numbers.h"
#include "text/words.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The end of the first section called `mark`, or 0. */
static size_t end_of(const char *bytes, size_t size, const char *mark)
{
    const char *found = memmem(bytes, size, mark, strlen(mark));
    return found ? (size_t)(found - bytes) + strlen(mark) : 0;
}

/* Gmsh runs as a script any file that does not start as a mesh does. */
static aw_status read_vetted(aw_pool *pool, const char *path, char **bytes, size_t *size,
                             bool *old_format, bool *has_names, aw_error *error)
{
    static const char start[] = "$MeshFormat";
    AW_TRY(aw_file_read(pool, path, AW_MAX_MESH_BYTES, bytes, size, error));
    const char *line = *bytes + strcspn(*bytes, "\n"), *flag = line + strcspn(line, " ");
    bool binary = strncmp(*bytes, start, strlen(start)) == 0 && strncmp(flag, " 1 ", 3) == 0;
    if (!binary && aw_decode(pool, path, *bytes, *size, bytes, NULL) == AW_OK) {
        *bytes = aw_trim(*bytes);
        *size = strlen(*bytes);
    }
    double version = 0;
    if (strncmp(*bytes, "$NOD", 4) == 0)
        return AW_REFUSE("%s:1: this is mesh format 1; save it as format 2.2 or 4.1", path);
    if (strncmp(*bytes, start, strlen(start)) != 0 ||
        !aw_scan_number(*bytes + strlen(start) + strspn(*bytes + strlen(start), " \r\n"), &version))
        return AW_REFUSE("%s:1: this is not a Gmsh mesh, as it does not start with $MeshFormat; "
                         "mesh a .geo file first, with gmsh -2 FILE.geo",
                         path);
    if (version < 2 || (version >= 3 && version < 4) || version > 4.1)
        return AW_REFUSE("%s:2: this is mesh format %g; save it as format 2.2 or 4.1", path,
                         version);
    size_t elements = end_of(*bytes, *size, "$EndElements");
    size_t names = end_of(*bytes, *size, "$EndPhysicalNames");
    if (!elements ||
        (!end_of(*bytes, *size, "$EndNodes") && !end_of(*bytes, *size, "$EndParametricNodes")))
        return AW_REFUSE("%s:1: the file is truncated, or holds no mesh, as it has no "
                         "$EndElements; mesh it and save it again",
                         path);
    *old_format = version < 3;
    *has_names = names > 0;
    *size = elements > names ? elements : names; /* what follows is results, not mesh */
    (*bytes)[(*size)++] = '\n';
    return AW_OK;
}

/* A damaged file can crash Gmsh's reader, so a child process tries it first. */
static bool reader_survives(const aw_gmsh *gmsh, const char *path)
{
    pid_t child = fork();
    int code = 0;
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        gmsh->Merge(path, &code);
        _exit(0);
    }
    while (child > 0 && waitpid(child, &code, 0) < 0 && errno == EINTR)
        continue;
    return code == 0;
}

aw_status aw_gmsh_merge_safely(const aw_gmsh *gmsh, const char *path, bool *may_drop_groups,
                               aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    bool old_format = false, has_names = false;
    AW_TRY(read_vetted(&scratch, path, &bytes, &size, &old_format, &has_names, error));
    *may_drop_groups = old_format && has_names;
    /* Gmsh also runs NAME.opt beside NAME, and picks a reader by the name; so it gets a copy. */
    const char *folder = NULL, *copy = NULL;
    AW_TRY(aw_file_private_folder(&scratch, &folder, error));
    AW_TRY(aw_pool_print(&scratch, &copy, error, "%s/mesh.msh", folder));
    AW_TRY(aw_file_write(copy, bytes, size, error));
    int code = !reader_survives(gmsh, copy);
    if (!code)
        gmsh->Merge(copy, &code);
    if (code)
        return AW_REFUSE(
            "%s:1: the file is damaged or truncated, and Gmsh cannot read it; save the mesh again",
            path);
    return AW_OK;
}
