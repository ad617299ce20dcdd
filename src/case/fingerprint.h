/* What tells one case from another, for checkpoints and sweeps. */
#ifndef AW_CASE_FINGERPRINT_H
#define AW_CASE_FINGERPRINT_H

#include "case/model.h"

/* Changes with any key, and with the content of any file that the model reads, but not with that
 * file's place. */
typedef char aw_fingerprint[17];
aw_status aw_model_fingerprint(const aw_model *model, aw_fingerprint digits, aw_error *error);

#endif
