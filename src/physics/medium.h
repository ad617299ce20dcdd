/* What a medium is: the unknowns of its nodes, what its points carry, and stress from strain. */
#ifndef AW_PHYSICS_MEDIUM_H
#define AW_PHYSICS_MEDIUM_H

#include "base/lanes.h"
#include "physics/kinematics.h"

#include <complex.h>

/* The kinds of a node's unknowns, as checkpoints number them: a solid's planar components, a
 * fluid's potential and the hoop component. Where a layer slides, the ground below it has
 * horizontal components of its own. */
enum { AW_POTENTIAL = AW_PLANAR, AW_RADIAL_BELOW, AW_AROUND, AW_AROUND_BELOW, AW_KINDS };

static inline int aw_medium_components(const aw_medium *medium, bool circumferential)
{
    return medium->fluid ? 1 : AW_PLANAR + circumferential;
}

/* The kind of unknown that one of those components is. */
static inline int aw_medium_kind(const aw_medium *medium, int component)
{
    return medium->fluid ? AW_POTENTIAL : component == AW_HOOP ? AW_AROUND : component;
}

static inline int aw_tensor_size(bool circumferential)
{
    return circumferential ? AW_TENSOR : AW_PLANAR_TENSOR;
}

/* How many values a point carries that do not follow from its fields. With memory, they are a
 * solid's stress, or a fluid's compression. */
static inline int aw_medium_carried(const aw_medium *medium, bool circumferential)
{
    return !medium->terms.count ? 0 : medium->fluid ? 1 : aw_tensor_size(circumferential);
}

/* The speed of shear waves, or of sound in a fluid. */
static inline double aw_medium_slow_speed(const aw_medium *medium)
{
    return sqrt((medium->fluid ? medium->c11 : medium->c44) / medium->density);
}

/* Stress from the strains as the P and the shear moduli feel them, for numbers or lanes. */
#define AW_HOOKE(circumferential, m, p, s, stress)                                             \
    do {                                                                                       \
        __typeof__((m)->c13) mixed_ = (m)->c13 + 2 * (m)->c44;                                 \
        __typeof__(*(p)) level_ = (m)->c11 * ((p)[AW_RR] + (p)[AW_TT]) + mixed_ * (p)[AW_ZZ] - \
                                  2 * (m)->c44 * (s)[AW_ZZ];                                   \
        (stress)[AW_RR] = level_ - 2 * (m)->c66 * (s)[AW_TT];                                  \
        (stress)[AW_TT] = level_ - 2 * (m)->c66 * (s)[AW_RR];                                  \
        (stress)[AW_ZZ] = mixed_ * ((p)[AW_RR] + (p)[AW_TT]) + (m)->c33 * (p)[AW_ZZ] -         \
                          2 * (m)->c44 * ((s)[AW_RR] + (s)[AW_TT]);                            \
        (stress)[AW_RZ] = (m)->c44 * (s)[AW_RZ];                                               \
        if (circumferential) {                                                                 \
            (stress)[AW_RT] = (m)->c66 * (s)[AW_RT];                                           \
            (stress)[AW_TZ] = (m)->c44 * (s)[AW_TZ];                                           \
        }                                                                                      \
    } while (0)

/* The same in a medium that may be graded, where `blend` is the share of its lower end. */
AW_INLINE void aw_graded_hooke(bool circumferential, const aw_medium *medium, aw_lanes blend,
                               const aw_lanes *p, const aw_lanes *s, aw_lanes *stress)
{
    const aw_medium *upper = medium->ends ? medium->ends : medium;
    AW_HOOKE(circumferential, upper, p, s, stress);
    if (!medium->ends)
        return;
    aw_lanes lower[AW_TENSOR];
    AW_HOOKE(circumferential, upper + 1, p, s, lower);
    for (int i = 0; i < aw_tensor_size(circumferential); i++)
        stress[i] += blend * (lower[i] - stress[i]);
}

/* For a blend of that type, or a vector of it. */
#define AW_GRADED_DENSITY(real, ends, blend) \
    ((real)(ends)[0].density + (blend) * (real)((ends)[1].density - (ends)[0].density))

AW_INLINE aw_lanes aw_graded_density(const aw_medium *medium, aw_lanes blend)
{
    const aw_medium *ends = medium->ends;
    return ends ? AW_GRADED_DENSITY(double, ends, blend) : medium->density + (aw_lanes){0};
}

/* The strain in 3D, from slopes[component][direction] along x, y and z. */
#define AW_STRAIN_IN_3D(slopes, strain)                    \
    do {                                                   \
        (strain)[AW_RR] = (slopes)[0][0];                  \
        (strain)[AW_TT] = (slopes)[1][1];                  \
        (strain)[AW_ZZ] = (slopes)[2][2];                  \
        (strain)[AW_RZ] = (slopes)[0][2] + (slopes)[2][0]; \
        (strain)[AW_RT] = (slopes)[0][1] + (slopes)[1][0]; \
        (strain)[AW_TZ] = (slopes)[1][2] + (slopes)[2][1]; \
    } while (0)

/* Which component of a tensor joins two of x, y and z. */
static inline int aw_tensor_index(int i, int j)
{
    return i == j ? i : i + j == 1 ? AW_RT : i + j == 2 ? AW_RZ : AW_TZ;
}

/* The stress of any solid that has no memory. */
void aw_medium_stress(const aw_medium *medium, const double strain[AW_TENSOR],
                      double stress[AW_TENSOR]);

/* The factors on the P and on the shear moduli at the Laplace variable s. */
void aw_medium_factors(const aw_medium *medium, double complex s, double complex *p,
                       double complex *shear);

/* The elastic medium whose waves travel as this one's do at the angular frequency `omega`. */
aw_medium aw_medium_frozen(const aw_medium *medium, double omega);

/* What a dashpot puts against the rate of one component, where plane waves leave along r or z. */
double aw_medium_impedance(const aw_model *model, const aw_medium *medium, bool radial,
                           int component);

/* The speed of the very highest frequencies, at which nothing has relaxed. */
double aw_medium_top_speed(const aw_medium *medium);

/* The larger of the two quality factors at `omega`; infinite without loss. */
double aw_medium_quality(const aw_medium *medium, double omega);

#endif
