/* The solves that check a solution, and are never delivered. Every call is collective. */
#ifndef AW_RUN_COMPANION_H
#define AW_RUN_COMPANION_H

#include "base/errand.h"
#include "run/solution.h"

typedef struct {
    aw_fineness fineness;
    double max_frequency;
    int32_t rows;
    int32_t solved; /* 0 if it did not fit, or grew whatever its PML */
    double *histories;
} aw_companion;

/* They are kept by their fineness, so a run that resumes, or asks again, solves none twice. */
typedef struct {
    aw_given_case *given;
    aw_pool pool;
    AW_LIST(aw_companion *) known;
    aw_pool running_pool;
    aw_solution *running;  /* or NULL */
    aw_fineness asked_for; /* of that one, which may have needed a safer PML */
    aw_errand ahead;       /* one that is solved beside the solution */
    aw_fineness ahead_of;
} aw_companions;

void aw_companions_clear(aw_companions *companions);

/* Starts a companion on a spare core while its solution is stepped, where that repays itself. It is
 * the same solve that would follow otherwise. */
void aw_companions_begin_ahead(aw_companions *companions, aw_solution *solution,
                               aw_fineness fineness);

/* The solve of the solution's case at another fineness. `purpose` is for the progress. */
aw_status aw_companions_solve(aw_companions *companions, aw_solution *solution,
                              aw_fineness fineness, const char *purpose, const aw_companion **out,
                              aw_error *error);

/* Forgets them all, and keeps a solution that a finer one is to replace. */
aw_status aw_companions_supersede(aw_companions *companions, const aw_solution *solution,
                                  aw_error *error);

/* The finished ones; and the running one, which must end a checkpoint. If that one's plan is no
 * longer the same, it begins anew. */
aw_status aw_companions_archive(aw_companions *companions, const aw_solution *solution,
                                aw_archive *archive, aw_error *error);
aw_status aw_companions_archive_running(aw_companions *companions, aw_solution *solution,
                                        aw_archive *archive, aw_error *error);

#endif
