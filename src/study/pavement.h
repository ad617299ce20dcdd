/* One structure of a design, and the critical strains that it has with any station's values. */
#ifndef AW_STUDY_PAVEMENT_H
#define AW_STUDY_PAVEMENT_H

#include "study/criteria.h"

typedef struct {
    const aw_criteria *criteria;
    int points[AW_MAX_CRITERIA]; /* each criterion's receivers; 0 if no layer has its material */
    aw_trials *trials[2];        /* without and with the check */
} aw_pavement;

/* The layer of a material: -1 if there is none. It refuses a material that several have. */
aw_status aw_pavement_layer(const aw_case *subject, const char *material, int *out,
                            aw_error *error);

/* Its trials take the keys' values. A `survey` of standing wheels has a few fixed receivers, along
 * the way that the critical place goes as the structure stiffens; otherwise each trial searches.
 * `subject` is changed, and `warnings` gets its own. */
aw_status aw_pavement_create(aw_pool *pool, aw_session *session, aw_case *subject,
                             const aw_criteria *criteria, aw_texts keys, bool survey,
                             aw_texts *warnings, aw_pavement *out, aw_error *error);

/* The magnitudes, with NaN for a criterion that has no layer. The result goes with the pool. */
aw_status aw_pavement_strains(aw_pool *pool, const aw_pavement *pavement, const double *values,
                              bool checked, const aw_options *options, double *strains,
                              aw_result **out, aw_error *error);

#endif
