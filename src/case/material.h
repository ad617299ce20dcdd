/* A material, as the case gives it and as the equations see it. */
#ifndef AW_CASE_MATERIAL_H
#define AW_CASE_MATERIAL_H

#include "base/geometry.h"
#include "base/pool.h"

/* Adds p·s/(s + pole) to the factor on the P moduli, and s likewise to that on the shear ones. */
typedef struct {
    double pole, p, s;
} aw_relaxation;

/* The P moduli are c11, c33 and c13 + 2 c44; the shear moduli are c44 and c66. A fluid's bulk
 * modulus is its c11, c13 and c33. */
typedef struct aw_medium {
    bool fluid;
    double density, c11, c13, c33, c44, c66;
    /* In 3D a solid may have any stiffness, in the order of physics/kinematics.h with x for r and y
     * for θ. Its memory is then the same for all moduli, and those above only hint at its speeds.
     */
    bool general;
    double stiffness[6][6];
    double relaxed_p, relaxed_s; /* the factors at s = 0 */
    AW_LIST(aw_relaxation) terms;
    /* A graded medium is ends[0] at heights.high and ends[1] at heights.low, with the memory above.
     * Its own moduli are then those of the slower end. */
    const struct aw_medium *ends;
    aw_range heights;
} aw_medium;

typedef AW_LIST(aw_range) aw_ranges;
enum { AW_SOLID, AW_FLUID };

typedef struct {
    double modulus, time;
} aw_prony_term;

typedef struct {
    const char *name;
    int type;
    double density, cp, cs, poisson, young, shear, bulk, c11, c13, c33, c44, c66;
    double q, qp, qs, damping, reference_frequency, q_tolerance;
    struct {
        double long_term;
        AW_LIST(aw_prony_term) terms;
        const char *file, *unit;
        int block;
    } prony;
    struct {
        aw_ranges p, s; /* each is (τε, τσ) */
    } zener;
    struct {
        const char *file, *unit;
        int block;
        double delta, alpha, beta, gamma;
    } dynamic_modulus;
    struct {
        const char *unit;
        AW_LIST(aw_numbers) matrix;
    } stiffness;
    double temperature;
    struct {
        double reference, c1, c2;
    } wlf;

    aw_medium medium; /* constant Q joins it in the planner, which knows the band */
    bool profiled;    /* a bed of domain.profile */
    bool settled;     /* it was validated for an earlier variant of the case */
    bool hidden;      /* it stands for a graded layer or a void, and no key names it */
    bool hollow;      /* a void; the rest is a copy of some ground, for the planner */
    bool unused;      /* no layer and no region names it, so it must change nothing */
    double q_misfit;
    struct {
        aw_range hertz; /* at the material's temperature; zeros if there is no curve */
        double misfit, phase_misfit;
    } curve; /* how the Prony series matches the dynamic modulus that it stands for */
} aw_material;

static inline void aw_medium_set_isotropic(aw_medium *medium, double p_modulus, double shear)
{
    medium->c11 = medium->c33 = p_modulus;
    medium->c13 = p_modulus - 2 * shear;
    medium->c44 = medium->c66 = shear;
}

static inline void aw_medium_set_from_shear(aw_medium *medium, double shear, double poisson)
{
    aw_medium_set_isotropic(medium, shear * (2 - 2 * poisson) / (1 - 2 * poisson), shear);
}

/* How much of the lower end a graded medium has at a height. */
static inline double aw_medium_blend(const aw_medium *medium, double z)
{
    return fmax(fmin((medium->heights.high - z) / (medium->heights.high - medium->heights.low), 1),
                0);
}

/* The uniform medium that any medium is at a height. */
static inline aw_medium aw_medium_at(const aw_medium *medium, double z)
{
    aw_medium out = *medium;
    if (!medium->ends)
        return out;
    const aw_medium *a = medium->ends, *b = a + 1;
    double w = aw_medium_blend(medium, z);
    out.ends = NULL;
    out.density = a->density + w * (b->density - a->density);
    out.c11 = a->c11 + w * (b->c11 - a->c11);
    out.c13 = a->c13 + w * (b->c13 - a->c13);
    out.c33 = a->c33 + w * (b->c33 - a->c33);
    out.c44 = a->c44 + w * (b->c44 - a->c44);
    out.c66 = a->c66 + w * (b->c66 - a->c66);
    return out;
}

static inline bool aw_material_has_q(const aw_material *m)
{
    return !isnan(m->q) || !isnan(m->qp);
}

#endif
