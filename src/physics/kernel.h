/* The weak form at one point, for any medium in any form of PML. */
#ifndef AW_PHYSICS_KERNEL_H
#define AW_PHYSICS_KERNEL_H

#include "physics/nearly.h"

typedef enum { AW_FORM_PLAIN, AW_FORM_STRETCHED, AW_FORM_NEARLY } aw_form;

/* `in` and `out` have one for each of the medium's components. Callers give `fluid`,
 * `circumferential`, `form` and `pass` as constants, so that each has code of its own. */
AW_INLINE void aw_kernel(aw_quadrature_point *point, bool fluid, bool circumferential, aw_form form,
                         const aw_value_gradient *in, aw_value_gradient *out, aw_pass pass)
{
    if (form == AW_FORM_PLAIN)
        fluid ? aw_fluid_plain(point, circumferential, in, out, pass)
              : aw_solid_plain(point, circumferential, in, out, pass);
    else if (form == AW_FORM_STRETCHED)
        fluid ? aw_fluid_stretched(point, circumferential, in, out, pass)
              : aw_solid_stretched(point, circumferential, in, out, pass);
    else
        fluid ? aw_fluid_nearly(point, circumferential, in, out, pass)
              : aw_solid_nearly(point, circumferential, in, out, pass);
}

/* How many histories a point has. The kernel is their one list: each filter that it applies takes
 * the next, so this counts what it takes. */
int aw_kernel_histories(const aw_medium *medium, bool circumferential, aw_form form);

#endif
