#include "cli/console.h"
#include "cli/plot.h"

#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const arguments *given;
    aw_session *session;
    aw_case *subject;
    console shown;
    bool first; /* the process that prints */
} program;

/* Before MPI has started, only the launcher's environment tells which process this is. */
static bool is_first_process(void)
{
    const char *rank = getenv("OMPI_COMM_WORLD_RANK");
    rank = rank ? rank : getenv("PMI_RANK");
    return !rank || strcmp(rank, "0") == 0;
}

static aw_status load_case(program *p, aw_error *error)
{
    aw_status status = aw_case_read(p->given->target, &p->subject, error);
    for (int i = 0; i < p->given->sets.count && status == AW_OK; i++) {
        const char *setting = p->given->sets.items[i], *sign = strchr(setting, '=');
        char key[1024];
        if (!sign) {
            snprintf(error->message, sizeof error->message,
                     "--set %.1000s has no value; write --set KEY=VALUE", setting);
            return AW_BAD_INPUT;
        }
        snprintf(key, sizeof key, "%.*s", (int)(sign - setting), setting);
        status = aw_case_set(p->subject, key, sign + 1, error);
    }
    return status;
}

static aw_status show_plan(const program *p, aw_error *error)
{
    aw_plan *plan = NULL;
    aw_status status = aw_plan_create(p->session, p->subject, &plan, error);
    if (status == AW_OK && p->given->command == MESH)
        status = aw_plan_write_mesh(p->session, plan, p->given->output, error);
    if (status == AW_OK && p->first) {
        if (p->given->command == MESH)
            printf("mesh: %s\n", p->given->output);
        else
            fputs(aw_plan_description(plan), stdout);
        fflush(stdout);
        for (int i = 0; i < aw_plan_warning_count(plan); i++)
            fprintf(stderr, "warning: %s\n", aw_plan_warning(plan, i));
    }
    aw_plan_destroy(plan);
    return status;
}

static aw_status dispatch(const program *p, const aw_options *options, aw_result **result,
                          char **report, aw_error *error)
{
    const arguments *a = p->given;
    if (a->command == RUN)
        return aw_run(p->session, p->subject, options, result, error);
    if (a->command == VERIFY)
        return aw_verify(p->session, p->subject, a->reference_kind, options, result, error);
    if (a->command == SWEEP) {
        const aw_sweep_options how = {.vary = a->vary.items,
                                      .vary_count = a->vary.count,
                                      .table = a->table,
                                      .workers = a->workers};
        return aw_sweep(p->session, p->subject, &how, options, report, error);
    }
    if (a->command == BACKCALCULATE) {
        const aw_backcalculate_options how = {.data = a->data,
                                              .free = a->free.items,
                                              .free_count = a->free.count,
                                              .drops = a->drops,
                                              .offsets = a->offsets,
                                              .sensors = a->sensors,
                                              .columns = a->columns,
                                              .workers = a->workers,
                                              .temperature = a->temperature,
                                              .pulse = a->pulse,
                                              .flag_above = a->flag_above};
        return aw_backcalculate(p->session, p->subject, &how, options, report, error);
    }
    if (a->command == PICK) {
        const aw_pick_options how = {a->records.items, a->records.count, a->offsets,
                                     a->first,         a->spacing,       a->interval,
                                     a->speeds,        a->frequencies};
        return aw_pick(p->session, &how, options, report, error);
    }
    if (a->command == INVERT) {
        const aw_invert_options how = {a->target, a->columns, a->water_table, a->wave,
                                       a->block,  a->layers,  a->seed,        a->workers};
        return aw_invert(p->session, &how, options, report, error);
    }
    if (a->command == LOG)
        return aw_sonic_log(p->session, p->subject,
                            &(aw_log_options){a->from, a->to, a->step, a->workers}, options, report,
                            error);
    if (a->command == DESIGN)
        return aw_design(p->session, p->subject, &(aw_design_options){a->stations, a->workers},
                         options, report, error);
    const aw_fit_options how = {.data = a->data,
                                .free = a->free.items,
                                .free_count = a->free.count,
                                .columns = a->columns,
                                .scale = a->scale,
                                .time_column = a->time_column,
                                .time_unit = a->time_unit,
                                .block = a->block,
                                .workers = a->workers,
                                .iterations = a->iterations,
                                .drift = a->drift,
                                .lag = a->lag};
    return aw_fit(p->session, p->subject, &how, options, report, error);
}

/* The picks of a result go beside it. */
static void name_folder(const arguments *a, char *folder, size_t size)
{
    char path[PATH_MAX];
    struct stat facts;
    snprintf(path, sizeof path, "%s", a->target);
    const char *name = basename(path), *dot = strrchr(name, '.');
    if (a->command == PICK && stat(a->target, &facts) == 0 && S_ISDIR(facts.st_mode))
        snprintf(folder, size, "results/%.*s-picks", NAME_MAX, name);
    else
        snprintf(folder, size, "results/%.*s", (int)(dot && dot > name ? dot - name : NAME_MAX),
                 name);
}

static aw_status compute(program *p, aw_error *error)
{
    const arguments *a = p->given;
    char folder[PATH_MAX];
    name_folder(a, folder, sizeof folder);
    /* In a sweep each process has its own cases to warn of. */
    aw_options options =
        console_open(&p->shown, p->first, p->first || a->command == SWEEP, a->quiet);
    options.folder = a->output ? a->output : folder;
    options.resume = a->resume;
    options.checkpoint_seconds = a->checkpoint_seconds;
    aw_result *result = NULL;
    char *report = NULL;
    aw_status status = dispatch(p, &options, &result, &report, error);
    console_close(&p->shown);
    if (p->first && (result || report))
        printf("%sresults: %s\n", result ? aw_result_report(result) : report, options.folder);
    aw_result_destroy(result);
    free(report);
    return status;
}

/* One process reports a failure, wherever it happened. */
static aw_status settle(const program *p, aw_status status, aw_error *error)
{
    enum { PATIENCE_SECONDS = 20 };
    bool stranded = false;
    status = aw_session_agree(p->session, status, PATIENCE_SECONDS, &stranded, error);
    fflush(stdout);
    if (status != AW_OK && (p->first || stranded))
        fprintf(stderr, "%s\n", error->message);
    if (stranded)
        aw_session_abort(p->session, status);
    return status;
}

static aw_status work_on_case(const arguments *given, aw_error *error)
{
    program p = {.given = given};
    aw_status status =
        given->petsc_count ? aw_start(given->petsc_count, given->petsc, error) : AW_OK;
    if (status == AW_OK)
        status = aw_session_create_deferred(false, &p.session, error);
    if (status != AW_OK) {
        fprintf(stderr, "%s\n", error->message);
        return status;
    }
    aw_session_set_threads(p.session, given->threads);
    p.first = aw_session_rank(p.session) == 0;
    status = settle(&p, given->command >= PICK ? AW_OK : load_case(&p, error), error);
    if (status == AW_OK)
        status = settle(&p,
                        given->command == CHECK || given->command == MESH ? show_plan(&p, error)
                                                                          : compute(&p, error),
                        error);
    aw_case_destroy(p.subject);
    aw_session_destroy(p.session);
    return status;
}

static void print_note(aw_note_kind kind, const char *text, void *context)
{
    (void)context;
    fprintf(stderr, "%s: %s\n", kind == AW_NOTE ? "note" : "warning", text);
}

static aw_status print_file(const arguments *given, aw_error *error)
{
    char *text = NULL;
    aw_status status =
        given->command == SCHEMA
            ? aw_case_schema(&text, error)
            : aw_read_as_csv(given->target, &(aw_read_options){given->columns, given->block},
                             &(aw_options){.note = print_note}, &text, error);
    if (status != AW_OK) {
        fprintf(stderr, "%s\n", error->message);
    } else if (fputs(text, stdout) < 0 || fflush(stdout) != 0) {
        perror("the output could not be written");
        status = AW_FAILED;
    }
    free(text);
    return status;
}

int main(int count, char **line)
{
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size then shows as a failed write */
    arguments given;
    aw_error error = {""};
    aw_status status = parse_arguments(count, line, &given, &error);
    if (status == AW_OK && !given.help && !given.version && given.command < PLOT) {
        status = work_on_case(&given, &error);
    } else if (!is_first_process()) {
        status = AW_OK; /* or the launcher might end the first before it has spoken */
    } else if (status == AW_OK && given.help) {
        print_help(given.command, stdout);
    } else if (status == AW_OK && given.version) {
        printf("axiwave %s\n", aw_version());
    } else if (status == AW_OK && given.command >= READ) {
        status = print_file(&given, &error);
    } else {
        status = status == AW_OK ? become_plotter(&given, &error) : status;
        fprintf(stderr, "axiwave: %s\n", error.message);
    }
    free_arguments(&given);
    return (int)status;
}
