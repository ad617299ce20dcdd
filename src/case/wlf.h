/* The shift of relaxation times with temperature, by Williams, Landel and Ferry. */
#ifndef AW_CASE_WLF_H
#define AW_CASE_WLF_H

#include "case/model.h"

/* What multiplies the times at a temperature in kelvins; 1 without wlf. */
aw_status aw_wlf_shift(const aw_model *model, const aw_material *m, double temperature,
                       double *shift, aw_error *error);

/* Shifts the medium's terms to the material's temperature. */
aw_status aw_wlf_apply(const aw_model *model, aw_material *m, aw_error *error);

#endif
