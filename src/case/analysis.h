/* What a case asks for: a history in time, or one static answer. */
#ifndef AW_CASE_ANALYSIS_H
#define AW_CASE_ANALYSIS_H

#include <stdbool.h>

typedef struct {
    const char *first_column; /* of its result */
    bool timed;   /* whether it takes time, pml and the loads' signals, and has many rows */
    bool inertia; /* whether it has waves */
} aw_analysis;

/* As a case spells them, with NULL after the last; and the analyses in the same order. */
extern const char *const aw_analysis_names[];
extern const aw_analysis aw_analyses[];

#endif
