/* How the ground can move: the components of its displacement, the strain of their gradient, the
 * measure of a volume, and what is fixed on the axis. */
#ifndef AW_PHYSICS_KINEMATICS_H
#define AW_PHYSICS_KINEMATICS_H

#include "case/model.h"

/* The components of a solid's displacement. Only a circumferential mode has the last. */
enum { AW_RADIAL, AW_VERTICAL, AW_HOOP, AW_COMPONENTS, AW_PLANAR = AW_HOOP };

/* The order of the components of stress and strain, whose shears are engineering ones. Only a
 * circumferential mode has the last two. */
enum { AW_RR, AW_TT, AW_ZZ, AW_RZ, AW_RT, AW_TZ, AW_TENSOR, AW_PLANAR_TENSOR = AW_RT };

typedef struct {
    bool revolved;        /* about an axis; otherwise in plane strain */
    bool circumferential; /* as in aw_fourier_mode */
    int order;            /* azimuthal */
    double measure; /* of the direction that the mesh leaves out: 2π, π, 2 with a mirror, or 1 */
    /* A bit for each component; also on a plane of symmetry. At order 1 the hoop component has no
     * unknown of its own there, and equals the radial one. A scalar vanishes from order 1 on. */
    unsigned fixed_on_axis;
} aw_kinematics;

/* `mirrored` says that r = 0 is the axis, or a plane of symmetry. */
static inline aw_kinematics aw_kinematics_of(const aw_model *model, bool mirrored,
                                             const aw_fourier_mode *mode)
{
    bool revolved = aw_is_axisymmetric(model);
    int n = mode->order;
    return (aw_kinematics){revolved, mode->circumferential, n,
                           revolved ? (n ? M_PI : 2 * M_PI) : 1 + mirrored,
                           (n != 1) << AW_RADIAL | (n != 0) << AW_VERTICAL | 1U << AW_HOOP};
}

/* What multiplies a mode's values at an azimuth: first those of the r-z plane, then the others. */
typedef struct {
    double along, across;
} aw_pattern;

static inline aw_pattern aw_pattern_at(const aw_fourier_mode *mode, double azimuth)
{
    double angle = mode->phase - mode->order * azimuth, c = cos(angle), s = sin(angle);
    if (!mode->order)
        return (aw_pattern){1, 1};
    return (aw_pattern){fabs(c) < 1e-14 ? 0 : c, fabs(s) < 1e-14 ? 0 : s};
}

/* A volume is measure·radius·dr·dz. */
static inline double aw_kinematics_radius(const aw_kinematics *kinematics, double r)
{
    return kinematics->revolved ? r : 1;
}

/* The hoop strain of a unit of radial displacement, off the axis. */
static inline double aw_kinematics_hoop(const aw_kinematics *kinematics, double r)
{
    return kinematics->revolved ? 1 / r : 0;
}

/* The strain of the components' gradients, and of their values over r, for numbers or lanes. */
#define AW_STRAIN_OF(circumferential, n, u, over_r, strain)                                    \
    do {                                                                                       \
        (strain)[AW_RR] = (u)[AW_RADIAL].dr;                                                   \
        (strain)[AW_TT] = (over_r)[AW_RADIAL];                                                 \
        (strain)[AW_ZZ] = (u)[AW_VERTICAL].dz;                                                 \
        (strain)[AW_RZ] = (u)[AW_RADIAL].dz + (u)[AW_VERTICAL].dr;                             \
        if (circumferential) {                                                                 \
            (strain)[AW_TT] -= (n) * (over_r)[AW_HOOP];                                        \
            (strain)[AW_RT] = (u)[AW_HOOP].dr + (n) * (over_r)[AW_RADIAL] - (over_r)[AW_HOOP]; \
            (strain)[AW_TZ] = (u)[AW_HOOP].dz + (n) * (over_r)[AW_VERTICAL];                   \
        }                                                                                      \
    } while (0)

/* The transpose of that: the stress that works on each component's value over r. Unless the mode
 * has a uθ, only the radial one has any. */
#define AW_HOOP_TERMS_OF(circumferential, n, stress, hoop_terms)              \
    do {                                                                      \
        (hoop_terms)[AW_RADIAL] = (stress)[AW_TT];                            \
        if (circumferential) {                                                \
            (hoop_terms)[AW_RADIAL] += (n) * (stress)[AW_RT];                 \
            (hoop_terms)[AW_VERTICAL] = (n) * (stress)[AW_TZ];                \
            (hoop_terms)[AW_HOOP] = -(n) * (stress)[AW_TT] - (stress)[AW_RT]; \
        }                                                                     \
    } while (0)

#endif
