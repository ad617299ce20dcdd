#include "cli/arguments.h"

#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define REFUSE(...) (snprintf(error->message, sizeof error->message, __VA_ARGS__), AW_BAD_INPUT)

static const struct {
    const char *name, *usage, *purpose, *example;
} commands[] = {
    [RUN] = {"run", "CASE [-o DIR] [--resume]", "Solve a case.",
             "run pavement.yaml --set \"domain.layers.0.thickness=200 mm\""},
    [CHECK] = {"check", "CASE", "Validate a case; print it in SI, with the plan and its cost.",
               "check pavement.yaml --set tolerance=0.001"},
    [MESH] = {"mesh", "CASE -o FILE.msh", "Write the mesh, for viewing in Gmsh.",
              "mesh pavement.yaml -o pavement.msh"},
    [VERIFY] = {"verify", "CASE [-o DIR] [--against enlarged|refined|wavenumber] [--resume]",
                "Measure a result's error against a second solution.",
                "verify pavement.yaml --against refined"},
    [SWEEP] = {"sweep", "CASE [-o DIR] [--vary KEY=V1,V2,...]... [--table FILE] [-j N]",
               "Solve many variants of a case.",
               "sweep pavement.yaml --vary \"materials.base.young=200 MPa,400 MPa\" -j 2"},
    [FIT] = {"fit",
             "CASE [-o DIR] --data FILE --free KEY=LOW,HIGH... [--drift] [--lag] [--resume] [-j N]",
             "Find the values that explain measured histories, or a dispersion curve.",
             "fit pavement.yaml --data drop.csv --columns d0.uz=D1 --scale \"-1 mil\" \\\n"
             "      --free \"materials.subgrade.young=20 MPa,400 MPa\""},
    [BACKCALCULATE] = {"backcalculate", "CASE [-o DIR] --data FILE --free KEY=LOW,HIGH... [-j N]",
                       "Find the moduli at every station of a deflectometer's survey.",
                       "backcalculate road.yaml --data road.f25 \\\n"
                       "      --free \"materials.subgrade.young=20 MPa,400 MPa\""},
    [DESIGN] = {"design", "CASE [--stations DIR] [-o DIR] [-j N]",
                "Find a pavement's life, and the thickness or the overlay that it needs.",
                "design overlay.yaml --stations results/road"},
    [LOG] = {"log", "CASE --from DEPTH --to DEPTH --step LENGTH [-o DIR] [-j N]",
             "Move a sonic tool along its hole, and pick the slownesses.",
             "log sonic-log.yaml --from 1201 --to 1204 --step \"6 in\" -j 2"},
    [PICK] = {"pick", "RECORD... [--offsets LIST | --first R --spacing DR] [--interval T] [-o DIR]",
              "Pick a dispersion curve from the records of a line.", "pick shot-1.dat shot-2.dat"},
    [INVERT] = {"invert",
                "CURVE [--layers N] [--water-table DEPTH] [--wave WAVE] [--seed N] [-o DIR] [-j N]",
                "Find the profiles of shear speed that explain a dispersion curve, and Vs30.",
                "invert curve.csv --water-table \"2 m\""},
    [REPORT] = {"report", "DIR",
                "Write a result or a study as one page for a client, into DIR/report.html.",
                "report results/overlay"},
    [READ] = {"read", "FILE", "Print a table, a log or a deflectometer's file as CSV in SI.",
              "read road.f25"},
    [PLOT] = {"plot", "DIR", "Draw a result, into DIR/plots.", "plot results/pavement"},
    [SCHEMA] = {"schema", "", "Print a JSON Schema of the case, for editors.",
                "schema > axiwave.schema.json"},
};

typedef enum { FLAG, TEXT, WHOLE, COUNTED, SECONDS, LIST } option_kind;

#define IN(which) (1U << (which))
#define AT(member) offsetof(arguments, member)
enum { CASES = IN(PICK) - 1, ANYWHERE = 2 * IN(NO_COMMAND) - 1 };

static const struct {
    const char *name, *letter, *value;
    option_kind kind;
    unsigned commands;
    size_t offset;
    const char *help;
} options[] = {
    {"--output", "-o", "PATH", TEXT, (CASES & ~IN(CHECK)) | IN(PICK) | IN(INVERT), AT(output),
     "where to write; a folder defaults to results/<case>"},
    {"--resume", NULL, "", FLAG, IN(RUN) | IN(VERIFY) | IN(FIT), AT(resume),
     "go on from the folder's checkpoint"},
    {"--checkpoint-every", NULL, "TIME", SECONDS, IN(RUN) | IN(VERIFY) | IN(SWEEP),
     AT(checkpoint_seconds), "the time between checkpoints; 3 min by default"},
    {"--against", NULL, "KIND", TEXT, IN(VERIFY), AT(against),
     "enlarged (default), refined or wavenumber"},
    {"--vary", NULL, "KEY=V1,V2", LIST, IN(SWEEP), AT(vary),
     "the values of one key; several multiply"},
    {"--table", NULL, "FILE", TEXT, IN(SWEEP), AT(table),
     "a table with keys in its header and a case in each row"},
    {"--data", NULL, "FILE", TEXT, IN(FIT), AT(data),
     "the measured histories, or a dispersion curve"},
    {"--data", NULL, "FILE", TEXT, IN(BACKCALCULATE), AT(data),
     "a Dynatest F25, PRIMAX or JILS file, or a table of basins"},
    {"--free", NULL, "KEY=LOW,HIGH", LIST, IN(FIT) | IN(BACKCALCULATE), AT(free),
     "a key to fit, and its bounds; the case gives its start"},
    {"--columns", NULL, "d0.uz=D1,...", TEXT, IN(FIT), AT(columns),
     "the data's column for each of the model's; a curve's as for invert"},
    {"--drops", NULL, "WHICH", TEXT, IN(BACKCALCULATE), AT(drops),
     "last (default), mean or all, at each station"},
    {"--offsets", NULL, "\"0,8,12 in\"", TEXT, IN(BACKCALCULATE), AT(offsets),
     "the sensors' distances, if the file lacks them"},
    {"--sensors", NULL, "1,2,3", TEXT, IN(BACKCALCULATE), AT(sensors),
     "those to fit; all by default"},
    {"--columns", NULL, "KEY=NAME,...", TEXT, IN(BACKCALCULATE) | IN(READ), AT(columns),
     "a table's column for station, force, radius, d1, ... or a key"},
    {"--temperature", NULL, "WHICH", TEXT, IN(BACKCALCULATE), AT(temperature),
     "the file's to use: asphalt (default), surface, air or none"},
    {"--pulse", NULL, "LOW,HIGH", TEXT, IN(BACKCALCULATE), AT(pulse),
     "where the pulse's duration lies; the file's, or else 15% either way"},
    {"--flag-above", NULL, "MISFIT", TEXT, IN(BACKCALCULATE), AT(flag_above),
     "that at which a station is flagged; 10% by default"},
    {"--stations", NULL, "DIR", TEXT, IN(DESIGN), AT(stations),
     "a folder of backcalculate, to design each of its stations"},
    {"--from", NULL, "DEPTH", TEXT, IN(LOG), AT(from),
     "of the array's middle at the first station"},
    {"--to", NULL, "DEPTH", TEXT, IN(LOG), AT(to), "and at the last"},
    {"--step", NULL, "LENGTH", TEXT, IN(LOG), AT(step), "between the stations"},
    {"--offsets", NULL, "\"5,7,9 m\"", TEXT, IN(PICK), AT(offsets),
     "each trace's distance from the source"},
    {"--first", NULL, "R", TEXT, IN(PICK), AT(first), "that of the first trace"},
    {"--spacing", NULL, "DR", TEXT, IN(PICK), AT(spacing), "and that between traces"},
    {"--interval", NULL, "T", TEXT, IN(PICK), AT(interval),
     "between the rows of a table without times"},
    {"--speeds", NULL, "LOW,HIGH", TEXT, IN(PICK), AT(speeds),
     "where to search; 30 to 4000 m/s by default"},
    {"--frequencies", NULL, "LOW,HIGH", TEXT, IN(PICK), AT(frequencies),
     "where to search; all that the record holds by default"},
    {"--layers", NULL, "N", WHOLE, IN(INVERT), AT(layers),
     "with the half-space; by default 2 to 8 are tried"},
    {"--water-table", NULL, "DEPTH", TEXT, IN(INVERT), AT(water_table),
     "below it, cp is at least 1500 m/s"},
    {"--wave", NULL, "WAVE", TEXT, IN(INVERT), AT(wave),
     "rayleigh (default) or love, if the file does not say"},
    {"--seed", NULL, "N", COUNTED, IN(INVERT), AT(seed), "of the search; 0 by default"},
    {"--columns", NULL, "KEY=NAME,...", TEXT, IN(INVERT), AT(columns),
     "a table's column for frequency, wavelength, speed, slowness, ..."},
    {"--drift", NULL, "", FLAG, IN(FIT), AT(drift), "also fit a linear baseline for each column"},
    {"--lag", NULL, "", FLAG, IN(FIT), AT(lag), "also fit one shift in time for all columns"},
    {"--scale", NULL, "QUANTITY", TEXT, IN(FIT), AT(scale),
     "what one unit of the data is, such as \"-1 mil\""},
    {"--time-column", NULL, "NAME", TEXT, IN(FIT), AT(time_column),
     "the data's times; by default 'time', or the first"},
    {"--time-unit", NULL, "UNIT", TEXT, IN(FIT), AT(time_unit),
     "their unit, if the header gives none; s by default"},
    {"--block", NULL, "N", WHOLE, IN(FIT) | IN(INVERT) | IN(READ), AT(block),
     "which block or history of a file with several"},
    {"--iterations", NULL, "N", WHOLE, IN(FIT), AT(iterations), "the most to try; 60 by default"},
    {"--jobs", "-j", "N", WHOLE,
     IN(SWEEP) | IN(FIT) | IN(BACKCALCULATE) | IN(DESIGN) | IN(LOG) | IN(INVERT), AT(workers),
     "the number of local workers"},
    {"--threads", NULL, "N", WHOLE, CASES & ~IN(CHECK) & ~IN(MESH), AT(threads),
     "the most threads, over all workers; by default the cores"},
    {"--reference", NULL, "FILE", TEXT, IN(PLOT), AT(reference),
     "a table to lay over the result, named as in receivers.csv"},
    {"--dispersion", NULL, "FILE", TEXT, IN(PLOT), AT(dispersion),
     "measured phase speeds, or a result of modes, to lay over the image"},
    {"--gain", NULL, "KIND", TEXT, IN(PLOT), AT(gain),
     "of the gather: trace (default), agc or none"},
    {"--format", NULL, "KIND", TEXT, IN(PLOT), AT(format), "png (default), svg or pdf"},
    {"--revolve", NULL, "", FLAG, IN(PLOT), AT(revolve), "also write and draw a 3D cut-away"},
    {"--set", NULL, "KEY=VALUE", LIST, CASES, AT(sets),
     "change a key of the case; null removes it"},
    {"--quiet", "-q", "", FLAG, ANYWHERE, AT(quiet), "show no progress and no notes"},
    {"--help", "-h", "", FLAG, ANYWHERE, AT(help), "show this"},
    {"--version", NULL, "", FLAG, ANYWHERE, AT(version), "show the version"},
};

void print_help(command which, FILE *stream)
{
    if (which == NO_COMMAND) {
        fputs("Usage: axiwave COMMAND ...\nWaves in the ground, with their measured "
              "error.\n\nCommands:\n",
              stream);
        for (int c = 0; c < COUNT(commands); c++)
            fprintf(stream, "  %-15s%s\n", commands[c].name, commands[c].purpose);
    } else {
        fprintf(stream, "Usage: axiwave %s %s\n%s\n", commands[which].name, commands[which].usage,
                commands[which].purpose);
    }
    fputs("\nOptions:\n", stream);
    for (int k = 0; k < COUNT(options); k++)
        if (options[k].commands & IN(which)) {
            int used = fprintf(stream, "  %s%s%s %s", options[k].letter ? options[k].letter : "",
                               options[k].letter ? ", " : "", options[k].name, options[k].value);
            fprintf(stream, "%*s%s\n", used < 27 ? 27 - used : 1, "", options[k].help);
        }
    if (which < PICK)
        fprintf(stream, "  %-25s%s\n", "-- OPTIONS", "pass the rest to PETSc");
    fprintf(stream,
            "\nExample:\n  axiwave %s\n\n%sExit status: 0 done, 2 bad input, 3 the computation "
            "failed, 130 interrupted.\n",
            commands[which == NO_COMMAND ? RUN : which].example,
            which == NO_COMMAND ? "axiwave COMMAND --help describes a command.\n" : "");
}

static aw_status store(int k, const char *value, arguments *out, aw_error *error)
{
    void *place = (char *)out + options[k].offset;
    char *end = NULL;
    long number = strtol(value, &end, 10);
    switch (options[k].kind) {
    case LIST:
        ((words *)place)->items[((words *)place)->count++] = value;
        return AW_OK;
    case WHOLE:
    case COUNTED:
        *(int *)place = (int)number;
        return *end || end == value || number < (options[k].kind == WHOLE) ||
                       number > (options[k].kind == WHOLE ? 1000000 : INT_MAX)
                   ? REFUSE("%s is '%s'; give a whole number from %d", options[k].name, value,
                            options[k].kind == WHOLE)
                   : AW_OK;
    case SECONDS:
        return aw_quantity_read(value, "s", place, NULL) != AW_OK || *(double *)place <= 0
                   ? REFUSE("%s is '%s'; give a time, such as \"5 min\"", options[k].name, value)
                   : AW_OK;
    default:
        if (options[k].kind == TEXT && *(const char **)place)
            return REFUSE("%s is given twice; remove one", options[k].name);
        *(const char **)place = value;
        return AW_OK;
    }
}

/* Takes "--name VALUE", "--name=VALUE", "-j N" or "-jN", and moves *at past what it used. */
static aw_status take_option(int count, char **given, int *at, arguments *out, aw_error *error)
{
    const char *word = given[*at],
               *name = out->command == NO_COMMAND ? "" : commands[out->command].name;
    size_t length = word[1] == '-' ? strcspn(word, "=") : 2;
    for (int k = 0; k < COUNT(options); k++) {
        const char *spelling = word[1] == '-' ? options[k].name : options[k].letter;
        if (!spelling || strlen(spelling) != length || strncmp(word, spelling, length) != 0 ||
            !(options[k].commands & IN(out->command)) || (options[k].kind == FLAG && word[length]))
            continue;
        if (options[k].kind == FLAG || word[length])
            return store(k, word + length + (word[length] == '='), out, error);
        if (*at + 1 == count)
            return REFUSE("%s needs a value; write %s %s", word, word, options[k].value);
        aw_status status = store(k, given[++*at], out, error);
        /* One --free or --vary may be followed by several settings. */
        while (options[k].kind == LIST && out->target && *at + 1 < count &&
               *given[*at + 1] != '-' && strchr(given[*at + 1], '='))
            status = store(k, given[++*at], out, error);
        return status;
    }
    return REFUSE("unknown option '%s'; see axiwave %s%s--help%s", word, name, *name ? " " : "",
                  word[1] == '-' ? "" : " (PETSc's options go after --)");
}

static aw_status take_word(const char *word, arguments *out, aw_error *error)
{
    if (out->command == PICK) {
        out->records.items[out->records.count++] = word;
        out->target = *out->records.items;
        return AW_OK;
    }
    if (out->command != NO_COMMAND) {
        if (out->target)
            return REFUSE("'%s' is one argument too many; quote a value that holds a space, as in "
                          "--set \"KEY=150 mm\"",
                          word);
        out->target = word;
        return AW_OK;
    }
    for (int c = 0; c < COUNT(commands); c++)
        if (strcmp(word, commands[c].name) == 0)
            out->command = (command)c;
    if (strcmp(word, "help") == 0)
        out->help = word;
    else if (out->command == NO_COMMAND)
        return REFUSE("unknown command '%s'; use run, check, mesh, verify, sweep, fit, "
                      "backcalculate, design, log, pick, invert, plot, report, read or schema",
                      word);
    return AW_OK;
}

aw_status parse_arguments(int count, char **given, arguments *out, aw_error *error)
{
    const char **room = calloc(4 * (size_t)count, sizeof *room);
    *out = (arguments){.command = NO_COMMAND, .sets = {room, 0}};
    if (!room)
        return REFUSE("out of memory");
    out->records.items = room + 3 * (size_t)count;
    out->vary.items = room + count;
    out->free.items = room + 2 * (size_t)count;
    for (int at = 1; at < count && !out->petsc; at++) {
        aw_status status = AW_OK;
        if (strcmp(given[at], "--") == 0) {
            out->petsc = given + at + 1;
            out->petsc_count = count - at - 1;
        } else {
            status = given[at][0] == '-' && given[at][1]
                         ? take_option(count, given, &at, out, error)
                         : take_word(given[at], out, error);
        }
        if (status != AW_OK)
            return status;
    }
    if (out->help || out->version)
        return AW_OK;
    if (out->command == NO_COMMAND)
        return REFUSE("there is no command; try axiwave run CASE, or see axiwave --help");
    if (out->command == SCHEMA)
        return out->target
                   ? REFUSE("schema takes no argument; write axiwave schema > %s", out->target)
                   : AW_OK;
    if (!out->target || (out->command == MESH && !out->output))
        return REFUSE("something is missing; write axiwave %s %s", commands[out->command].name,
                      commands[out->command].usage);
    static const char *const references[] = {[AW_AGAINST_ENLARGED] = "enlarged",
                                             [AW_AGAINST_REFINED] = "refined",
                                             [AW_AGAINST_WAVENUMBER] = "wavenumber"};
    while (out->against && strcmp(out->against, references[out->reference_kind]) != 0)
        if (++out->reference_kind == COUNT(references))
            return REFUSE("--against is '%s'; use enlarged, refined or wavenumber", out->against);
    return AW_OK;
}

void free_arguments(arguments *parsed)
{
    free((void *)parsed->sets.items);
}
