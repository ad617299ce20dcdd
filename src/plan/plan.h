/* The planner fills in whatever a model leaves out, as finely as it is told to. docs/planner.md
 * explains the rules. Its stages run in the order band, grid, pml, stepping. */
#ifndef AW_PLAN_PLAN_H
#define AW_PLAN_PLAN_H

#include "physics/waves.h"
#include "plan/discretization.h"
#include "plan/fineness.h"
#include "plan/spectrum.h"

/* The shares of the tolerance that the first guess allows each error. */
typedef struct {
    double band, loss, step, waves, near, pml;
    double headroom; /* that is added to the band, as a share of it */
} aw_tolerance_shares;

/* Below this order, elements lock in thin layers and at high Poisson's ratios. */
enum { AW_LEAST_ORDER = 4 };

typedef struct aw_planner {
    aw_model *model;
    const aw_discretization *discretization;
    const aw_discretization *rival; /* that may yet prove faster; or NULL */
    aw_fineness fineness;
    aw_open_choices open;
    bool safe; /* whether to rely on the prediction, as no check will follow */
    aw_tolerance_shares shares;
    double tolerance; /* that it aims at */
    aw_spectrum spectrum;
    double centre, band; /* angular frequencies: the signals' typical, and the highest expected */
    double safe_band;    /* the highest if no check were to follow */
    double late_band;    /* the highest at the end of the record; or infinite, if no lower */
    double travel;       /* for how long a wave gathers phase error */
    double quality;      /* the highest Q of any material */
    double fading;       /* the least time over Q that a metre takes a shear wave, or sound */
    double spread;       /* in a static run, how far stiff layers spread a load */
    double nearest, farthest; /* distances from a load to a receiver */
    bool gradients;           /* whether receivers record stress or strain */
    aw_waves *waves;          /* of each material */
    double (*slow)[2]; /* the speed whose wavelength a material's elements resolve, along r and z */
    double slowest[2], fastest; /* of all materials that the ground has */
    double floor[2];            /* the speed below which waves are left unresolved */
    aw_numbers marks[2];        /* the grid lines that the geometry demands */
    int cuts;                   /* the parts into which each side of a cell is cut again */
    bool frozen;                /* whether the grid is another plan's */
    bool has_safer_pml;         /* whether there is a safer PML to try */
    const char *method_reason;
    double limit; /* of an explicit method's step: an estimate, until it is found */
} aw_planner;

/* What the planner needs to know of the regular domain's mesh. */
typedef struct {
    aw_range extent[2];
    aw_range loaded[2]; /* the box around the curves that loads press on */
    bool mirrored;

    bool grazes_axis; /* whether a cell meets the axis in a corner alone */
    double terms;     /* of relaxation, in the average cell */
    struct {
        int cells;
        double gap;       /* in 3D, the least way from a load to it and back to a receiver */
        double size;      /* of its largest cell, across it */
        double *widths;   /* how much of it each material takes */
    } edge[AW_EDGES];     /* the absorbing ones have cells */
    double (*largest)[2]; /* each material's largest cell along r and z; 0 if it has none */
    double frequency;     /* the largest of speed·√(1/width² + 1/height²) */
} aw_mesh_facts;

/* Those of a plan that no check will follow. */
extern const aw_tolerance_shares aw_safe_shares;

/* Readies a planner that has its model, discretization, fineness and open choices. It removes the
 * keys that the fineness replaces. */
void aw_plan_begin(aw_planner *planner);

void aw_plan_adopt(aw_planner *planner, const aw_discretization *discretization);

/* time.dispersion_correction, or what it comes to if that and the step are left to the planner. */
bool aw_plan_is_corrected(const aw_model *model, const aw_discretization *discretization);

aw_open_choices aw_open_choices_of(const aw_model *model, const aw_discretization *discretization);

/* Before the stages: takes over another plan's choices, apart from its grid. */
void aw_plan_inherit(aw_model *model, const aw_model *like);

/* Gives the mesh the order of its level, and `cuts`. */
void aw_plan_set_order(aw_planner *planner);

/* The least number of two digits that is not below x, which is positive. */
double aw_rounded_up(double x);

/* The error that one cause may have: its share of the tolerance, at its level. */
double aw_plan_goal(const aw_planner *planner, aw_cause cause, double share);

/* Gives `profile` the values of `defaults` that it lacks. */
void aw_pml_profile_fill(aw_pml_profile *profile, const aw_pml_profile *defaults);

#endif
