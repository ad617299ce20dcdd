/* What the planner must know of a method. Each fills one in; one without a mesh only its start. */
#ifndef AW_PLAN_DISCRETIZATION_H
#define AW_PLAN_DISCRETIZATION_H

#include "plan/fineness.h"

typedef struct {
    int order;
    double cells, pml_cells; /* the first includes the second */
    double across;           /* the cells across the narrow way of the mesh */
    double terms;            /* of relaxation, in the average cell */
    double steps;
} aw_problem_size;

/* What a process takes before it solves anything. */
#define AW_IDLE_BYTES 1.2e8

typedef struct {
    double unknowns;
    double memory, disk;    /* in bytes, over all processes */
    double seconds;         /* on one core */
    double frame, snapshot; /* the bytes of one snapshot in memory, and on the disk */
} aw_cost;

/* The bytes that there are. */
typedef struct {
    double memory, disk;
} aw_resources;

struct aw_edge_needs;
struct aw_planner;
struct aw_volume;

typedef struct {
    const char *name;
    int number; /* from 1; checkpoints hold it */
    /* Without a mesh, every cause of error is refined by levels, and may have its own name and key.
     */
    bool by_levels;
    struct {
        const char *name, *key;
    } causes[AW_CAUSES];

    bool leapfrog; /* explicit steps, with a diagonal mass and a stability limit */
    /* Stresses that are unknowns too, in the source paper's pairs. They have a fixed order, a PML
     * with no shift and no multi-axial damping, and no correction of the step's dispersion. */
    bool continuous_stress;
    /* If not 0, the error falls as this power of the spacing, and there is no order to choose. */
    int fixed_rate;
    int setback; /* the undamped cells by which a companion moves a PML that the case has placed */

    /* For the user: the way round a stability limit; and why an element may not meet the axis in a
     * corner alone, or NULL if it may. */
    const char *without_limit, *axis_objection;

    aw_cost (*cost)(const aw_model *model, aw_problem_size problem);
    /* In 3D, gives the model the lines of its grid. */
    aw_status (*lay_grid)(const struct aw_volume *volume, aw_error *error);
    /* Completes an edge's profile, which holds what the case gives. */
    aw_status (*design_pml)(struct aw_planner *planner, const struct aw_edge_needs *needs,
                            aw_pml_profile *profile, aw_error *error);
} aw_discretization;

#endif
