#include "cli/console.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 3 };

static volatile sig_atomic_t interrupted;

static double now(void)
{
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return (double)moment.tv_sec + 1e-9 * (double)moment.tv_nsec;
}

/* Wrappers such as timeout pass one signal on twice, so only a later one means "now". */
static void interrupt(int number)
{
    static volatile time_t first;
    (void)number;
    if (interrupted && time(NULL) > first + 1)
        _exit(AW_INTERRUPTED);
    first = interrupted ? first : time(NULL);
    if (!interrupted)
        alarm(PATIENCE_SECONDS);
    interrupted = 1;
}

/* Nothing is lost that a checkpoint could have held, and a commit has a process of its own. */
static void stop_waiting(int number)
{
    static const char words[] =
        "\ninterrupted where no checkpoint can be written; any earlier one is kept\n";
    (void)number;
    (void)!write(STDERR_FILENO, words, sizeof words - 1);
    _exit(AW_INTERRUPTED);
}

static bool answer(void)
{
    if (interrupted)
        alarm(0);
    return interrupted;
}

static void console_clear(console *shown)
{
    if (shown->bar_drawn)
        fputs("\r\033[K", stderr);
    shown->bar_drawn = false;
}

static void draw(console *shown, long done, long total, double time)
{
    enum { WIDTH = 30 };
    if (!total) {
        fprintf(stderr, "\r%ld runs, %.0f s\033[K", done, time - shown->started);
        return;
    }
    int filled = (int)(WIDTH * done / total);
    fprintf(stderr, "\r[%.*s%*s] %3ld%%", filled, "##############################", WIDTH - filled,
            "", 100 * done / total);
    if (done > shown->first) {
        long left = (long)((time - shown->started) * (double)(total - done) /
                               (double)(done - shown->first) +
                           0.5);
        fprintf(stderr, "  %ld:%02ld left", left / 60, left % 60);
    }
    fprintf(stderr, "  %s\033[K", shown->label);
}

static void show_solve(const char *text, void *context)
{
    console *shown = context;
    snprintf(shown->label, sizeof shown->label, "%s", text);
    shown->total = -1;
    shown->drawn = 0;
}

static bool show_progress(long done, long total, void *context)
{
    console *shown = context;
    if (!shown->has_bar)
        return answer();
    double time = now();
    if (total != shown->total || done < shown->first) {
        shown->started = time;
        shown->first = done;
        shown->total = total;
    }
    if (time > shown->drawn + 0.1 && getpid() == shown->owner) {
        draw(shown, done, total, time);
        shown->drawn = time;
        shown->bar_drawn = true;
    }
    return answer();
}

static void show_note(aw_note_kind kind, const char *text, void *context)
{
    console *shown = context;
    if (!shown->speaks || (shown->quiet && kind == AW_NOTE))
        return;
    console_clear(shown);
    fprintf(stderr, "%s: %s\n", kind == AW_NOTE ? "note" : "warning", text);
}

aw_options console_open(console *out, bool first_process, bool speaks, bool quiet)
{
    *out = (console){.speaks = speaks,
                     .quiet = quiet,
                     .owner = getpid(),
                     .total = -1,
                     .has_bar = first_process && !quiet && isatty(STDERR_FILENO)};
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGALRM, stop_waiting);
    return (aw_options){
        .progress = show_progress, .note = show_note, .context = out, .solving = show_solve};
}

void console_close(console *shown)
{
    alarm(0);
    console_clear(shown);
}
