/* Flat layers as the kernels see them: a stack of slices, from the top down. With u_r = U·J₁(kr)
 * and u_z = W·J₀(kr), the tractions are σ_rz = T·J₁ and σ_zz = S·J₀. Horizontally polarised shear
 * waves have their displacement and their traction in the places of U and T. */
#ifndef AW_METHODS_WAVENUMBER_SLICES_H
#define AW_METHODS_WAVENUMBER_SLICES_H

#include "methods/wavenumber/ground.h"

/* The last three have no thickness. */
typedef enum {
    AW_SOLID_SLICE,
    AW_FLUID_SLICE,
    AW_SLIP,
    AW_SOURCE_LEVEL,
    AW_RECEIVER_LEVEL
} aw_slice_kind;

typedef struct {
    aw_slice_kind kind;
    int material, level;      /* the second counts the levels of its kind */
    bool isotropic, in_fluid; /* the second is a level's */
    double thickness;         /* infinite in a half-space */
    double bond;
    double heights[2]; /* of a graded slice: see aw_layers_tune() */
    aw_speeds speeds;
} aw_slice;

/* A kernel is one of a receiver level's U, W, T and S, for one of a source level's inputs. */
enum { AW_OUT_U, AW_OUT_W, AW_OUT_T, AW_OUT_S, AW_OUTPUTS };
enum { AW_FORCE_U, AW_FORCE_W, AW_JUMP_U, AW_JUMP_W, AW_INPUTS };

typedef struct {
    int slice;
    int kernels[2][AW_INPUTS]; /* the first of each input's, without and with shear; or -1 */
} aw_source_level;

static inline bool aw_source_level_has(const aw_source_level *source, bool shear)
{
    for (int input = 0; input < AW_INPUTS; input++)
        if (source->kernels[shear][input] >= 0)
            return true;
    return false;
}

typedef struct {
    AW_LIST(aw_slice) slices;
    AW_LIST(aw_source_level) sources;
    int receiver_levels, first_receiver, last_receiver; /* the last two are slices */
    bool fixed_bottom;
    bool times_k;         /* whether the kernels are multiplied by k, as Hankel's integrands are */
    int *layers, *levels; /* of each load, and then of each station */
} aw_layers;

/* What a slice is at one frequency. */
typedef struct {
    aw_moduli moduli;
    double complex inertia;              /* ρs² */
    double complex p_squared, s_squared; /* ρs²/c11 and ρs²/c44 */
    double complex over_c33_c44, over_inertia;
} aw_tuned_slice;

/* A thread's work has those, and then this much for each slice. */
enum { AW_SLICE_WORK = 7 * sizeof(aw_panel_values) };

static inline size_t aw_layers_tuned_bytes(const aw_layers *layers)
{
    return ((size_t)layers->slices.count * sizeof(aw_tuned_slice) / AW_WIDEST_BYTES + 1) *
           AW_WIDEST_BYTES;
}

/* The first kernel of a load's input at a station, which is counted in *kernels when it is new. */
int aw_layers_kernel(aw_layers *layers, int loads, int load, int station, bool shear, int input,
                     int *kernels);

/* Cuts the layers at the loads and the stations, and graded ones as finely as is demanded.
 * `nearest` is the least clearance of a station. */
aw_status aw_layers_slice(aw_pool *pool, const aw_ground *ground, const aw_zone *zones,
                          aw_demands demands, double nearest, aw_layers *out, aw_error *error);

void aw_layers_tune(const aw_ground *ground, double complex s, const aw_factors *factors,
                    void *work);

#endif
