/* What a run is expected to cost. The constants are measured; see docs/performance.md. */
#ifndef AW_PLAN_COST_H
#define AW_PLAN_COST_H

#include "case/model.h"

typedef struct {
    int order;
    double cells, pml_cells; /* the first includes the second */
    double across;           /* the cells across the narrow way of the mesh */
    double terms;            /* of relaxation, in the average cell */
    double steps;
} aw_problem_size;

/* What a process takes before it solves anything. */
#define AW_IDLE_BYTES 1.2e8
#define AW_START_SECONDS 0.2

typedef struct {
    double unknowns;
    double memory, disk; /* in bytes, over all processes */
    double seconds;      /* on one core */
} aw_cost;

/* `outputs` adds what the model's snapshots, rows and energy take. */
aw_cost aw_cost_of(const aw_model *model, aw_problem_size problem, bool outputs);

/* The bytes that there are. */
typedef struct {
    double memory, disk;
} aw_resources;

/* Refuses a problem that will not fit, naming the keys that drive its size. */
aw_status aw_cost_check(const aw_model *model, aw_problem_size problem, aw_resources resources,
                        aw_error *error);

#endif
