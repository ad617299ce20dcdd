/* Bounded least squares, by MINPACK's Levenberg-Marquardt. */
#ifndef AW_STUDY_SEARCH_H
#define AW_STUDY_SEARCH_H

#include "base/limits.h"
#include "study/fit_keys.h"

typedef struct {
    aw_free_key keys[AW_MAX_FREE_KEYS]; /* their y is the best point so far */
    int count, size;
    double *residuals, *jacobian; /* there; the second by y, column by column */
    const aw_free_key *held;      /* one of the keys, which is not to move; or NULL */
    double enough;                /* a move of y that is as good as none */
    int iterations_left;
    bool settled;

    /* Fills the residuals at y or, with `steps`, one vector for each key, with that one moved by
     * its step. A step of 0 asks for nothing. */
    aw_status (*evaluate)(void *context, const double *y, const double *steps, double *residuals,
                          aw_error *error);
    void (*moved)(void *context); /* after each move; or NULL */
    void *context;
} aw_search;

/* Goes on until it has settled, or has no iterations left. *travel is how far it went. */
aw_status aw_search_descend(aw_search *search, double *travel, aw_error *error);

#endif
