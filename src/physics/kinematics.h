/* How the ground can move: the components of its displacement, the strain of their gradient, the
 * measure of a volume, and what is fixed on the axis. */
#ifndef AW_PHYSICS_KINEMATICS_H
#define AW_PHYSICS_KINEMATICS_H

#include "case/model.h"

/* The components of a solid's displacement. */
enum { AW_RADIAL, AW_VERTICAL, AW_COMPONENTS };

/* The order of the components of stress and strain. The last strain is the engineering shear. */
enum { AW_RR, AW_TT, AW_ZZ, AW_RZ, AW_TENSOR };

typedef struct {
    bool revolved;  /* about an axis; otherwise in plane strain */
    double measure; /* of the direction that the mesh leaves out: 2π, 2 with a mirror, or 1 */
    unsigned fixed_on_axis; /* a bit for each component; also on a plane of symmetry */
} aw_kinematics;

/* `mirrored` says that r = 0 is the axis, or a plane of symmetry. */
static inline aw_kinematics aw_kinematics_of(const aw_model *model, bool mirrored)
{
    bool revolved = aw_is_axisymmetric(model);
    return (aw_kinematics){revolved, revolved ? 2 * M_PI : 1 + mirrored, 1U << AW_RADIAL};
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

/* The strain of the components' values and gradients, for numbers or lanes. Each form of PML
 * stretches `hoop_strain` in its own way. */
#define AW_STRAIN_OF(u, hoop_strain, strain)                       \
    do {                                                           \
        (strain)[AW_RR] = (u)[AW_RADIAL].dr;                       \
        (strain)[AW_TT] = (hoop_strain);                           \
        (strain)[AW_ZZ] = (u)[AW_VERTICAL].dz;                     \
        (strain)[AW_RZ] = (u)[AW_RADIAL].dz + (u)[AW_VERTICAL].dr; \
    } while (0)

#endif
