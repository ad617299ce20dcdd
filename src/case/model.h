/* A case in SI. A key that it leaves out is NaN, -1 or NULL. Once validated it is constant, and
 * each plan fills in a copy of its own. Members below a blank line are derived from the keys above
 * it. */
#ifndef AW_CASE_MODEL_H
#define AW_CASE_MODEL_H

#include "base/warnings.h"
#include "case/analysis.h"
#include "case/edge.h"
#include "case/load.h"
#include "case/material.h"
#include "formats/curve_points.h"
#include "formats/elevations.h"
#include "text/node.h"

typedef AW_LIST(int) aw_choices;

enum { AW_AXISYMMETRIC, AW_PLANE_STRAIN, AW_3D };
enum { AW_CONDENSED, AW_NODAL };
enum { AW_FREE, AW_ABSORBING, AW_FIXED };
enum { AW_STRETCHED, AW_NEARLY, AW_DASHPOT, AW_SPLIT };
enum { AW_AVERAGE_ACCELERATION, AW_LINEAR_ACCELERATION, AW_TRAPEZOIDAL };

/* As a case spells them, with NULL after the last. */
extern const char *const aw_geometry_names[], *const aw_form_names[], *const aw_scheme_names[];
extern const char *const aw_edge_names[];

typedef struct {
    const char *file, *cp, *cs, *density, *poisson, *q;
    double from, to, reference_frequency;
    int block;
    struct {
        const char *material, *diameter;
    } hole;
} aw_profile_file;

/* One row of a profile, down to the depth `bottom`. Q is infinite without loss. */
typedef struct {
    double bottom, cp, cs, density, qp, qs, reference_frequency;
} aw_stratum;

typedef struct {
    const char *material, *to;
    double thickness, bond;
    struct {
        const char *file, *unit;
        aw_numbers origin;
    } surface;

    int index;                /* of the material */
    double level;             /* of its top; in 3D, the middle of the heights that it has */
    const aw_elevations *top; /* or NULL */
} aw_layer;

/* What a case spells inf. */
#define AW_NO_END 1e30

typedef struct {
    const char *material;
    aw_range r, x, y, z;

    int index;
} aw_region;

/* Along x, y or z. */
static inline aw_range aw_region_span(const aw_region *region, int axis)
{
    return axis == 2 ? region->z : axis ? region->y : region->x;
}

typedef struct {
    aw_range r, z;
    double size;
} aw_refinement;

/* One number, a list of them, or an even line. */
typedef struct {
    double value;
    aw_numbers list;
    double from, to;
    int count;
} aw_coordinate;

typedef struct {
    const char *name, *material;
    aw_coordinate r, z, x, y, azimuth;
    int grid;
    int at;             /* 0 for the top of its material's layer, and 1 for the bottom */
    int largest, least; /* quantities */
} aw_receiver;

/* The quantity by which a receiver's place is to be found; or -1. */
static inline int aw_receiver_seeks(const aw_receiver *receiver)
{
    return receiver->largest >= 0 ? receiver->largest : receiver->least;
}

/* One point of a receiver. */
typedef struct {
    const char *name;
    aw_point at;
    double azimuth; /* 0 on the axis */
    int material;   /* -1 for the default side of an interface */
    int receiver;
} aw_station;

/* A station as it lies from the axis of some loads. What it records is the sum over its views.
 * Loads that differ, on different axes, are solved apart, in groups. */
typedef struct {
    aw_point at;
    int material, group;
    double azimuth, share;
    /* A load that it lies on, where the exact answer is infinite or its gradient jumps; or NULL. */
    const aw_load *on_point, *on_rim;
} aw_view;

/* One azimuthal order of one group of loads, which is solved on a copy of the mesh. From order 1
 * on, ur, uz and χ go as cos(order·θ - phase), and uθ as sin(phase - order·θ). */
typedef struct {
    int group, order;
    double phase;
    bool circumferential; /* whether it has a uθ */
} aw_fourier_mode;

/* The guided modes of one wave and one azimuthal order, which are numbered together. */
typedef struct {
    int wave, order;
} aw_mode_family;

/* N = k1·ε^−k2·E^−k3, by a name or by its own numbers. */
typedef struct {
    const char *name, *material;
    int named_law;
    struct {
        int type;
        double k1, k2, k3;
        const char *unit;
    } law;
    double modulus;
} aw_criterion;

typedef struct {
    double passes, passes_per_year;
    AW_LIST(aw_criterion) criteria;
    struct {
        const char *material;
        double from, to;
    } thickness;
    struct {
        const char *material;
        double at, slope;
    } temperature;
} aw_design_keys;

typedef struct {
    const char *title;
    int geometry, formulation, analysis, method;
    double tolerance, budget;
    int error_check;
    aw_choices orders;
    AW_LIST(aw_material) materials;
    struct {
        AW_LIST(aw_layer) layers;
        AW_LIST(aw_region) regions;
        aw_profile_file profile;
        double radius, left, far;
        aw_range x, y, z;
        int top, bottom, side;
    } domain;
    AW_LIST(aw_load) loads;
    struct {
        int order;
        double size;
        AW_LIST(aw_refinement) refine;
        aw_numbers lines[2]; /* of the grid: r, then z */
        aw_numbers plan[2];  /* and in 3D, x and y */
        const char *file, *unit;
        aw_texts absorbing, fixed;
    } mesh;
    struct {
        int form;
        aw_pml_profile all, edge[AW_EDGES];
    } pml;
    struct {
        double duration, step, max_frequency, late_frequency;
        int scheme;
        double alpha, beta, gamma;
        int dispersion_correction;
    } time;
    struct {
        aw_numbers list;
        double from, to;
        int count, spacing; /* the second is 1 for equal ratios */
    } frequencies;
    double speed;
    struct {
        aw_choices waves;
        int count;
    } sought; /* the key modes */
    struct {
        double accuracy, wrap_around;
    } integration;
    AW_LIST(aw_receiver) receivers;
    struct {
        double interval;
        aw_range window;
        aw_choices quantities;
        int snapshots;
        aw_numbers snapshot_times;
        int energy, segy;
        double azimuth;
    } output;
    aw_design_keys design;

    aw_pool *pool;
    const char *file; /* the case's name in messages */
    const aw_node *root;
    bool
        is_trial; /* whether it is one of many variants, of which nothing is written or described */
    bool asks_energy, asks_snapshots; /* whether the case itself does, by those keys */
    AW_LIST(aw_stratum) strata;
    struct {
        const char *material;
        aw_numbers diameters; /* one for each stratum */
    } hole;
    aw_range known_depths; /* between which the strata's file gives the ground */
    aw_numbers hertz;      /* the frequencies, rising */
    AW_LIST(aw_mode_family) families;
    /* With a plate, one more lies beyond the count. It stands for the plate's own columns. */
    AW_LIST(aw_station) stations;
    bool seeks;  /* whether the places of some are still to be found */
    bool scouts; /* whether they only serve to find those, so that a load's rim may be blurred */
    AW_LIST(aw_view) views; /* station by station */
    int axes, groups;       /* `axes` is the views that each station has: 1, or one a load */
    bool off_axis;          /* whether any load has an axis of its own */
    bool eccentric; /* whether any is beside the axis of the ground, and so has every order */
    AW_LIST(aw_fourier_mode) modes; /* group by group */
    aw_texts curves;                /* the names that boundary loads press on */
    aw_warnings warnings;
    aw_texts notes;

    /* What a plan chooses and no key can say. A case has zeros. */
    struct {
        bool leapfrog;      /* explicit steps, with a diagonal mass */
        bool single;        /* whether those compute solids in single precision */
        bool as_if_checked; /* as in aw_recipe */
        int setback;        /* undamped elements between the domain and each PML */
        /* A checkpoint of format 1 goes on as it began: with each point source at one point, and
         * with the energy of a large run in the scheme's own time. */
        bool first_format;
    } chosen;
} aw_model;

static inline bool aw_given(double value)
{
    return !isnan(value);
}

static inline double aw_or(double value, double otherwise)
{
    return isnan(value) ? otherwise : value;
}

/* These two give x, y and z. */
static inline void aw_station_place(const aw_station *station, double out[3])
{
    out[0] = station->at.r * cos(station->azimuth);
    out[1] = station->at.r * sin(station->azimuth);
    out[2] = station->at.z;
}

static inline void aw_load_place(const aw_load *load, double out[3])
{
    out[0] = aw_or(load->x, 0);
    out[1] = aw_or(load->y, 0);
    out[2] = load->z;
}

/* The height of a layer's top. */
static inline double aw_layer_height(const aw_layer *layer, double x, double y)
{
    return layer->top ? aw_elevations_at(layer->top, x, y) : layer->level;
}

static inline bool aw_is_axisymmetric(const aw_model *model)
{
    return model->geometry == AW_AXISYMMETRIC;
}

static inline bool aw_is_plane(const aw_model *model)
{
    return model->geometry == AW_PLANE_STRAIN;
}

static inline bool aw_is_3d(const aw_model *model)
{
    return model->geometry == AW_3D;
}

static inline const aw_analysis *aw_analysis_of(const aw_model *model)
{
    return &aw_analyses[model->analysis > 0 ? model->analysis : 0];
}

static inline const char *aw_analysis_name(const aw_model *model)
{
    return aw_analysis_names[aw_analysis_of(model) - aw_analyses];
}

static inline bool aw_is_static(const aw_model *model)
{
    return !aw_analysis_of(model)->inertia;
}

static inline bool aw_is_timed(const aw_model *model)
{
    return aw_analysis_of(model)->timed;
}

/* A plate is its case's only load. */
static inline bool aw_has_plate(const aw_model *model)
{
    return model->loads.items->type == AW_PLATE;
}

static inline bool aw_has_drop(const aw_model *model)
{
    return aw_has_plate(model) && aw_given(model->loads.items->drop.mass);
}

static inline bool aw_has_impedance(const aw_model *model)
{
    return aw_has_plate(model) && !aw_is_timed(model);
}

/* Whether the result has any column. */
static inline bool aw_model_is_heard(const aw_model *model)
{
    return model->stations.count > 0 || aw_has_impedance(model) || aw_has_drop(model);
}

/* Whether the user gave a dotted key, whatever its default is or a plan has made of it. */
static inline bool aw_case_gives(const aw_model *model, const char *key)
{
    return aw_node_find(model->root, key);
}

/* A copy whose keys a plan may fill in. It shares the rest, so the case must outlast it. */
aw_status aw_model_copy(aw_pool *pool, const aw_model *model, aw_model **out, aw_error *error);

/* An edge's own keys of the PML or, with -1, those for all edges; and their place in the case. */
static inline const aw_pml_profile *aw_model_pml(const aw_model *model, int edge)
{
    return edge < 0 ? &model->pml.all : &model->pml.edge[edge];
}

static inline aw_phrase aw_pml_key(int edge)
{
    return aw_phrase_of(edge < 0 ? "pml" : "pml.%s", edge < 0 ? "" : aw_edge_names[edge]);
}

/* Whether the ground moves within the r-z plane alone, and alike at every azimuth. */
bool aw_model_is_planar(const aw_model *model);

/* The first of a station's views. */
static inline const aw_view *aw_station_view(const aw_model *model, int station)
{
    return &model->views.items[station * model->axes];
}

/* Whether the case leaves the grid's lines to the planner. */
static inline bool aw_model_leaves_lines(const aw_model *model)
{
    return !aw_given(model->mesh.size) && !model->mesh.file && !model->mesh.lines[0].count &&
           !model->mesh.lines[1].count && !model->mesh.plan[0].count && !model->mesh.plan[1].count;
}

/* Whether a run measures its error, which it does at the receivers. */
static inline bool aw_model_is_checked(const aw_model *model)
{
    return model->error_check != 0 && aw_model_is_heard(model);
}

/* The most estimated seconds that a solve may take. */
static inline double aw_model_budget(const aw_model *model)
{
    return aw_or(model->budget, 15 * 60);
}

/* Refuses the case at the line of a dotted key, or of the nearest key above it that is there. */
#define AW_REFUSE_AT(model, key, ...) \
    AW_REFUSE_NODE((model)->file, aw_node_nearest((model)->root, key), __VA_ARGS__)
#define AW_KEY(...) aw_phrase_of(__VA_ARGS__).text
#define AW_WARN(model, code, ...) \
    aw_warnings_add((model)->pool, &(model)->warnings, code, error, __VA_ARGS__)
#define AW_NOTE_OF(model, ...) aw_texts_add((model)->pool, &(model)->notes, error, __VA_ARGS__)

/* The material of that name; or -1, and the advice to give. */
int aw_model_find_material(const aw_model *model, const char *name, aw_phrase *advice);

/* The region that fills a point of a layered domain, or NULL; and the material there. What reaches
 * up to z = 0 goes on above it. */
const aw_region *aw_model_region_at(const aw_model *model, aw_point at);
int aw_model_material_at(const aw_model *model, aw_point at);

/* The same in 3D, where z is a level: see mesh/brick.h. */
int aw_model_material_in(const aw_model *model, const double at[3]);

/* Moves a point in 3D a hair's breadth, off any interface and into `material` or, with -1, to the
 * side of the greater coordinates. Returns the material there, or -1 if it touches no such one. */
int aw_model_step_into(const aw_model *model, const double at[3], int material, double out[3]);

/* The thickness of all layers; NaN if the last has none. */
double aw_model_depth(const aw_model *model);

/* Whether an edge of a layered domain is free, absorbing or fixed. Where domain.z leaves ground
 * out, it absorbs. */
int aw_model_edge_kind(const aw_model *model, int edge);

/* Sets a view's `on_point` and `on_rim`, as far as this load bears on them. */
void aw_view_meet(aw_view *view, const aw_load *load);

/* Where a view is, if the exact value of this quantity is infinite there or jumps; or NULL. */
const char *aw_view_singularity(const aw_model *model, const aw_view *view, int quantity);
const char *aw_station_singularity(const aw_model *model, int station, int quantity);

/* Whether the ground has one material. */
bool aw_model_is_uniform(const aw_model *model);

/* The relaxation terms of the average material that the ground has. */
double aw_model_mean_terms(const aw_model *model);

/* Whether any receiver records the quantity. `in_fluid` picks the default set. */
bool aw_model_records(const aw_model *model, int quantity, bool in_fluid);

/* Whether any records a gradient of the unknown, in the medium of the first load. */
bool aw_model_records_gradients(const aw_model *model);
/* The most derivatives of the displacement, in time and space, that any records. */
int aw_model_derivatives(const aw_model *model);

/* The result's rows, and the time or the frequency of one. */
int aw_model_rows(const aw_model *model);
double aw_model_row(const aw_model *model, int row);

/* Those of the time scheme that the case names or gives. */
typedef struct {
    double alpha, beta, gamma;
} aw_scheme_weights;
aw_scheme_weights aw_model_weights(const aw_model *model);

/* Whether elements take the reduced rule across the PML: see aw_basis_reduced(). */
bool aw_model_reduces_pml(const aw_model *model);

#endif
