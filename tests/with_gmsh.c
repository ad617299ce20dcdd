/* with_gmsh CASE...: plans each case before, while and after the program uses Gmsh itself. */
#include <axiwave/axiwave.h>
#include <gmshc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect(bool holds, const char *what)
{
    if (!holds) {
        printf("not so: %s\n", what);
        exit(1);
    }
}

static void plan_all(aw_session *session, char **paths)
{
    static char first[2][8192];
    for (int k = 0; k < 2; k++) {
        aw_case *subject = NULL;
        aw_plan *plan = NULL;
        aw_error error = {""};
        expect(!aw_case_read(paths[k], &subject, &error) &&
                   !aw_plan_create(session, subject, &plan, &error),
               error.message);
        if (!*first[k])
            snprintf(first[k], sizeof first[k], "%s", aw_plan_description(plan));
        expect(strcmp(first[k], aw_plan_description(plan)) == 0, "the plan is the same");
        aw_plan_destroy(plan);
        aw_case_destroy(subject);
    }
}

static void in_a_new_session(char **paths)
{
    aw_session *session = NULL;
    expect(!aw_session_create(&session, NULL), "a session starts");
    plan_all(session, paths);
    aw_session_destroy(session);
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        double value;
    } options[] = {{"General.Verbosity", 2},         {"General.Terminal", 1},
                   {"Geometry.Tolerance", 1e-3},     {"Mesh.ElementOrder", 2},
                   {"Mesh.SubdivisionAlgorithm", 1}, {"Mesh.MshFileVersion", 2.2}};
    int code = 0;
    double value = 0;
    expect(count == 3, "two cases are given");
    in_a_new_session(words + 1);
#if GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= 9
    expect(!gmshIsInitialized(&code), "Gmsh is not started");
    gmshInitialize(0, NULL, 0, 0, &code);
#else
    gmshInitialize(0, NULL, 0, &code);
#endif
    for (size_t k = 0; k < sizeof options / sizeof *options; k++)
        gmshOptionSetNumber(options[k].name, options[k].value, &code);
    gmshModelAdd("mine", &code);
    gmshModelAdd("other", &code);
    gmshModelSetCurrent("mine", &code);
    in_a_new_session(words + 1);
    char *name = NULL, **names = NULL;
    size_t models = 0;
    gmshModelGetCurrent(&name, &code);
    gmshModelList(&names, &models, &code);
    expect(!code && strcmp(name, "mine") == 0 && models == 3, "the models are the program's");
    for (size_t k = 0; k < sizeof options / sizeof *options; k++) {
        gmshOptionGetNumber(options[k].name, &value, &code);
        expect(value == options[k].value, options[k].name);
    }
    gmshFinalize(&code);
    in_a_new_session(words + 1);
    puts("as it was left");
    return 0;
}
