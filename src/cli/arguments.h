/* The command line. */
#ifndef AW_CLI_ARGUMENTS_H
#define AW_CLI_ARGUMENTS_H

#include <axiwave/axiwave.h>
#include <stdio.h>

typedef enum {
    RUN,
    CHECK,
    MESH,
    VERIFY,
    SWEEP,
    FIT,
    BACKCALCULATE,
    DESIGN,
    LOG,
    PICK,
    INVERT,
    PLOT,
    REPORT,
    READ,
    SCHEMA,
    NO_COMMAND
} command;

typedef struct {
    const char **items;
    int count;
} words;

/* An option that was not given is NULL, or 0. */
typedef struct {
    command command;
    const char *target; /* the case, the folder to plot, or the file to read */
    const char *help, *version, *quiet, *resume, *revolve, *drift, *lag;
    const char *output, *against, *table, *data, *columns, *scale, *time_column, *time_unit,
        *reference, *format, *dispersion, *gain, *drops, *offsets, *sensors, *temperature, *pulse,
        *flag_above, *stations, *water_table, *wave, *first, *spacing, *interval, *speeds,
        *frequencies, *from, *to, *step;
    int workers, threads, block, iterations, layers, seed;
    aw_reference reference_kind; /* that `against` names */
    double checkpoint_seconds;
    words sets, vary, free, records;
    char **petsc;
    int petsc_count;
} arguments;

/* The caller frees `out` with free_arguments(), whatever the status. */
aw_status parse_arguments(int count, char **given, arguments *out, aw_error *error);
void free_arguments(arguments *parsed);
void print_help(command which, FILE *stream);

#endif
