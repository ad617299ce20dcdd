/* Progress, notes and signals: all that goes to standard error while the library works. */
#ifndef AW_CLI_CONSOLE_H
#define AW_CLI_CONSOLE_H

#include <axiwave/axiwave.h>
#include <sys/types.h>

typedef struct {
    bool speaks; /* whether this process shows notes and warnings */
    bool quiet, has_bar, bar_drawn;
    pid_t owner; /* forked workers draw no bar */
    double started, drawn;
    long first, total;
    char label[64]; /* of the solve that the bar is for */
} console;

/* Makes the first Ctrl-C or SIGTERM cancel through the options; a second ends the program.
 * So does the first, if the library is in a phase that cannot stop within a few seconds. */
aw_options console_open(console *out, bool first_process, bool speaks, bool quiet);
void console_close(console *shown);

#endif
