/* Ground that a transform along it makes a problem in one dimension: layers, or rings. */
#ifndef AW_METHODS_WAVENUMBER_GROUND_H
#define AW_METHODS_WAVENUMBER_GROUND_H

#include "case/zones.h"
#include "methods/wavenumber/integrals.h"
#include "physics/moduli.h"

/* The wavenumbers of one panel, which fill the widest vector; and a kernel's values at them. */
enum { AW_PANEL = 8 };
typedef struct {
    _Alignas(AW_WIDEST_BYTES) double k[AW_PANEL];
} aw_panel;

typedef struct {
    _Alignas(AW_WIDEST_BYTES) double re[AW_PANEL];
    double im[AW_PANEL];
} aw_panel_values;

/* What the kernels are to be made for. */
typedef struct {
    double omega, sigma; /* the highest angular frequency, and the least real part of s */
    double folds;        /* the logarithm of the accuracy: what decays by this much is left out */
    double lowest;       /* the top of the lowest band, at which a lossy wave is slowest */
} aw_demands;

typedef struct aw_ground aw_ground;

typedef struct {
    const char *name;
    bool turned;    /* whether a station's field has r along its azimuth, and not along x */
    bool tractions; /* whether the components along z of its tensor are stresses */
    /* Finds the materials at the loads and the stations, or refuses one that lies wrongly. */
    aw_status (*locate)(aw_pool *pool, aw_ground *ground, aw_error *error);
    /* Readies the kernels, and lists the integrals. */
    aw_status (*build)(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error);
    /* The wavenumber beyond which the kernels have no pole and no branch point. */
    double (*last_pole)(const aw_ground *ground, aw_demands demands, void *work);
    /* Fills the ground's `extent_size` numbers, which say how much of it counts from the wavenumber
     * k on. Returns the expected seconds of one panel there. */
    double (*extent)(const aw_ground *ground, aw_demands demands, double k, int *extent);
    /* Fills what depends on the frequency alone, given each material's factors. */
    void (*tune)(const aw_ground *ground, double complex s, const aw_factors *factors, void *work);
    /* Then gives kernel i at out[i·stride]. */
    void (*evaluate)(const aw_ground *ground, const aw_panel *panel, const int *extent, void *work,
                     aw_panel_values *out, int stride);
} aw_ground_kind;

struct aw_ground {
    const aw_ground_kind *kind;
    const struct aw_wavenumber_kernels *kernels;
    aw_model *model;
    int *load_materials, *station_materials;
    unsigned *needs; /* of each station: see aw_integrals_needed() */
    aw_integrals list;
    double static_length; /* over which a static load's field can change slowly */
    int extent_size;
    size_t work_bytes; /* for one thread */
    int parts;         /* slices, or radial unknowns */
    void *own;
    struct aw_plate_terms *plate; /* or NULL */
    struct aw_passage *passage;   /* of moving loads; or NULL */
};

/* The zone at each load, and then at each station. Of two that meet there it takes the first. */
aw_status aw_ground_find_zones(aw_pool *pool, aw_ground *ground, const aw_zone *zones, int count,
                               bool radial, int **out, aw_error *error);

/* How far a station is taken to be from a load, where the true distance is `apart`: at an edge the
 * integral converges only as a power of the cut-off. `size` is the load's, or the model's. */
aw_status aw_ground_clearance(const aw_ground *ground, int station, double apart, double size,
                              aw_demands demands, double *out, aw_error *error);

/* The size of the box around the loads and the stations. */
double aw_ground_span(const aw_ground *ground);

/* The factors of every material at s. */
void aw_ground_factors(const aw_ground *ground, double complex s, aw_factors *out);

/* The kind's `last_pole`, in the elastic ground whose waves travel as this one's do. */
aw_status aw_ground_last_pole(const aw_ground *ground, aw_demands demands, double *out,
                              aw_error *error);

/* A search for poles takes wavenumbers in this ratio, up to so many times those of the slowest body
 * wave. A crack of a micrometre guides waves about as slow as that. */
#define AW_POLE_STEP 1.1
#define AW_SLOWEST_GUIDED 3000.0

/* The highest of those wavenumbers above `from` at which `has_slower` finds a mode, or `from`.
 * That sets a bit for each wavenumber of a panel which some mode exceeds. */
double aw_ground_search(double from, double to,
                        unsigned (*has_slower)(const aw_panel *panel, const void *context),
                        const void *context);

#endif
