/* The data of a leapfrog over spectral elements of any dimension, as its kernels see them.
 *
 * The mass is diagonal. A vector holds the skeleton (the unknowns on the elements' boundaries), one
 * slot that stays zero, and then each pack's interior unknowns, lane by lane. An element writes its
 * forces on the skeleton into slots of its own, and each unknown adds up its slots in the order of
 * the cells. So the result does not depend on the lanes or on the processes, even in its rounding.
 *
 * The numbers are floats or doubles. After step n the vectors hold u(n+1), u(n+1) - u(n), and
 * u(n+1) - 2 u(n) + u(n-1). In a stretched PML they hold w = ε_r ε_z (r̃/r) u in place of u. */
#ifndef AW_METHODS_EXPLICIT_ENGINE_H
#define AW_METHODS_EXPLICIT_ENGINE_H

#include "base/pool.h"
#include "element/basis.h"
#include "physics/medium.h"
#include "physics/pointwise.h"

/* What the elements of a pack share. It is compared as bytes. */
typedef struct {
    int material, components;
    int order;   /* azimuthal */
    int aligned; /* whether ξ and η run along the coordinates, each on its own */
    int on_axis; /* whether the side ξ = -1 is, and ξ has the Jacobi rule */
    int revolved;
    int form;           /* of the PML, as the case names it */
    unsigned stretched; /* a bit for each filter that is not the identity */
    int separable;      /* whether each filter changes along its own direction alone */
    int outside;        /* beyond the regular domain */

    int constants, histories, carried; /* how many numbers an element has of each */
} aw_pack_kind;

/* An element's constants are its volume at each node, and then its shape and its filters. A filter
 * has AW_FILTER_SIZE numbers at each place: the gain, its inverse, the decay and the feed. In a
 * graded solid the last are the blend at each node. */
enum { AW_FILTER_SIZE = 4 };

/* As many elements as a vector has lanes. Spare lanes stay at rest. */
typedef struct {
    aw_pack_kind kind;
    const aw_law *law;
    int count;
    bool loaded;         /* whether a load acts on its interior, whose work needs every step kept */
    int interior, slots; /* where its own start, in a vector and among the slots */
    int *skeleton;       /* [component][boundary node][lane] */
    void *constants, *history, *carried;
    void *inverse_mass; /* at the interior nodes: see aw_engine */
    double energy;      /* u·Ku, at the last step that was kept */
} aw_pack;

typedef struct {
    int dimensions, n, points;
    int inner, *nodes; /* an element's nodes, of which the first `inner` are interior */
    bool single;
    int lanes;
    void *slopes[2][2]; /* the derivative's matrix: [Jacobi's rule][transposed] */
    double step;
    double boost; /* multiplies the inverse mass, as a longer step would */

    int skeleton, size;
    void *u, *increment, *second_difference[2]; /* `second_difference` is that of the last two steps
                                                   that were kept */
    void *force, *inverse_mass; /* of the skeleton: Ku less the loads, and -Δt²/mass */
    void *slots;
    int (*pairs)[2];   /* the first two slots of each unknown of the skeleton */
    AW_LIST(int) more; /* then an unknown and a further slot of it, in turn, by rising unknowns */

    AW_LIST(aw_pack) packs; /* those on the rim first */
} aw_engine;

/* A kernel's `room` holds this many arrays over an element's points. */
enum { AW_WORK_ARRAYS = 24 };

static inline double aw_engine_get(const aw_engine *engine, const void *numbers, size_t index)
{
    return engine->single ? ((const float *)numbers)[index] : ((const double *)numbers)[index];
}

static inline void aw_engine_put(const aw_engine *engine, void *numbers, size_t index, double value)
{
    if (engine->single)
        ((float *)numbers)[index] = (float)value;
    else
        ((double *)numbers)[index] = value;
}

static inline size_t aw_engine_width(const aw_engine *engine)
{
    return engine->single ? sizeof(float) : sizeof(double);
}

/* The kernels of one precision and one width of vectors. */
typedef struct {
    int lanes;
    /* Takes the step of a pack's interior, and fills its slots. With `keep`, it also leaves the
     * second difference, the carried values and the energy. */
    void (*step_pack)(const aw_engine *engine, aw_pack *pack, bool keep, void *room);
    /* These two take the skeleton's vectors, of `lanes` unknowns, from one number up to another. */
    void (*assemble)(const aw_engine *engine, int from, int to);
    void (*step_skeleton)(const aw_engine *engine, int from, int to);
    /* Adds twice a pack's kinetic and strain energy, at the last step. */
    void (*add_energy)(const aw_engine *engine, const aw_pack *pack, double energy[2], void *room);
} aw_kernels;

#endif
