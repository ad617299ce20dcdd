#include "cli/plot.h"

#include "cli/reference.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

aw_status become_plotter(const arguments *given, aw_error *error)
{
    /* The scripts lie at a fixed place from the program, in the build tree or once installed. */
    static const char *const places[] = {"python", AW_PACKAGE_FROM_BIN};
    char program[PATH_MAX] = "", script[2 * PATH_MAX] = "";
    const char *folder =
        readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? dirname(program) : ".";
    for (int k = 0; k < 2 && access(script, R_OK) != 0; k++)
        snprintf(script, sizeof script, "%s/%s/axiwave/plots/command.py", folder, places[k]);
    if (access(script, R_OK) != 0) {
        snprintf(error->message, sizeof error->message, "%.1500s is missing; install axiwave again",
                 script);
        return AW_FAILED;
    }
    const char *chosen = getenv("AXIWAVE_PYTHON"), *python = chosen && *chosen ? chosen : AW_PYTHON;
    const char *line[16] = {python, "-B", script}, **next = line + 3;
    if (given->reference) {
        aw_status status = reference_as_input(given->reference, error);
        if (status != AW_OK)
            return status;
        *next++ = "--reference=/dev/stdin";
    }
    const char *const passed[][2] = {
        {"--format", given->format}, {"--gain", given->gain}, {"--dispersion", given->dispersion}};
    char settings[3][PATH_MAX + 16];
    for (int k = 0; k < 3; k++)
        if (passed[k][1]) {
            snprintf(settings[k], sizeof settings[k], "%s=%s", passed[k][0], passed[k][1]);
            *next++ = settings[k];
        }
    if (given->command == REPORT)
        *next++ = "--report";
    if (given->revolve)
        *next++ = "--revolve";
    *next++ = "--";
    *next = given->target;
    execvp(python, (char *const *)line);
    snprintf(error->message, sizeof error->message,
             "plots need Python, and %.1000s does not start (%s); install python3-matplotlib and "
             "python3-vtk9, or name a Python that has them in AXIWAVE_PYTHON",
             python, strerror(errno));
    return AW_FAILED;
}
