/* The planner fills in whatever a model leaves out, and warns of what it gives that looks too
 * coarse or unstable. docs/planner.md explains the rules. Its stages run in the order below. */
#ifndef AW_PLAN_PLAN_H
#define AW_PLAN_PLAN_H

#include "physics/waves.h"
#include "plan/cost.h"
#include "plan/spectrum.h"

/* What an earlier run of the same case showed. It starts as zeros. */
typedef struct {
    int caution;              /* how often the PML made the waves grow */
    double observed[AW_BINS]; /* the receivers' power, in the bins of aw_spectrum */
} aw_lessons;

typedef struct {
    aw_model *model;
    aw_lessons lessons;
    aw_spectrum spectrum;
    double centre, band; /* angular frequencies: the signals' typical and the highest resolved */
    double travel;       /* for how long a wave gathers phase error */
    bool gradients;      /* whether receivers record stress or strain */
    aw_waves *waves;     /* of each material */
    double (*slow)[2]; /* the speed whose wavelength a material's elements resolve, along r and z */
    aw_numbers marks[2];                    /* the grid lines that the geometry demands */
    double rim_size;                        /* the elements that a disk's rim needs, or infinite */
    bool frozen;                            /* whether the grid is another plan's */
    bool chose_band, chose_mesh, chose_pml; /* rather than the case */
} aw_planner;

/* What the planner needs to know of the regular domain's mesh. */
typedef struct {
    aw_range extent[2];
    aw_range loaded[2]; /* the box around the curves that loads press on */
    bool mirrored;
    double terms; /* of relaxation, in the average cell */
    struct {
        int cells;
        double size;      /* of its largest cell, across it */
        double *widths;   /* how much of it each material takes */
    } edge[AW_EDGES];     /* the absorbing ones have cells */
    double (*largest)[2]; /* each material's largest cell along r and z; 0 if it has none */
    double rim_size;      /* the largest cell beside a disk's rim */
    double frequency;     /* the largest of speed·√(1/width² + 1/height²) */
} aw_survey;

/* The band to resolve, and the materials within it. */
aw_status aw_plan_band(aw_model *model, const aw_lessons *lessons, aw_planner *out,
                       aw_error *error);

/* The order; and for a layered domain its size and its grid lines, unless they would not fit. */
aw_status aw_plan_grid(aw_planner *planner, aw_room room, aw_error *error);
aw_status aw_plan_judge_mesh(const aw_planner *planner, const aw_survey *survey, aw_error *error);
aw_status aw_plan_pml(aw_planner *planner, const aw_survey *survey, aw_error *error);
aw_status aw_plan_time(aw_planner *planner, const aw_survey *survey, aw_error *error);

/* Before the stages: takes over another plan's choices, apart from its grid. */
void aw_plan_inherit(aw_model *model, const aw_model *like);

/* In place of aw_plan_grid(): stretches another plan's grid over this model's geometry. */
aw_status aw_plan_grid_like(aw_planner *planner, const aw_planner *like, aw_room room,
                            aw_error *error);

/* The error that the mesh and the band are expected to leave in a response of this power. */
double aw_plan_expected_error(const aw_planner *planner, const aw_survey *survey,
                              const double *power);

/* And the error that the PML is expected to. */
double aw_plan_expected_reflection(const aw_planner *planner, const aw_survey *survey,
                                   const double *power);

/* The distance from an edge of the regular domain to the nearest load. */
double aw_plan_load_gap(const aw_planner *planner, const aw_survey *survey, int edge);

/* The least number of two digits that is not below x, which is positive. */
double aw_rounded_up(double x);

/* Gives `profile` the values of `defaults` that it lacks. */
void aw_profile_fill(aw_profile *profile, const aw_profile *defaults);

#endif
